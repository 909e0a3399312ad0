"""FURIA: screening of accident scenarios from physical data, after Fleming and Garcia."""

from fuzzyrisk.furia.defaults import default_definition
from fuzzyrisk.furia.errors import FuriaError
from fuzzyrisk.furia.model import (
    BANDS,
    FiredRule,
    Furia,
    HeldInput,
    Screening,
    band_of,
    checked_input,
    default_model,
)
from fuzzyrisk.furia.monotonicity import MonotonicityFlag
from fuzzyrisk.furia.schema import ACCIDENTS, INPUTS, Definition, inputs_needed
from fuzzyrisk.furia.substances import Property, Substance, find_substance, names_a_solution

__all__ = [
    "ACCIDENTS",
    "BANDS",
    "INPUTS",
    "Definition",
    "FiredRule",
    "Furia",
    "FuriaError",
    "HeldInput",
    "MonotonicityFlag",
    "Property",
    "Screening",
    "Substance",
    "band_of",
    "checked_input",
    "default_definition",
    "default_model",
    "find_substance",
    "inputs_needed",
    "names_a_solution",
]
