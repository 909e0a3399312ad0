"""Fuzzy risk from any risk matrix, after Prado (2018, UNICAMP), section 3.2."""

from fuzzyrisk.defuzzify import DEFUZZIFIERS
from fuzzyrisk.model import Explanation, FiredRule, FuzzyMatrix
from fuzzyrisk.terms import SHAPES

__all__ = ["DEFUZZIFIERS", "SHAPES", "Explanation", "FiredRule", "FuzzyMatrix"]
