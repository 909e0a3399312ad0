"""Finding rules by which a worse scenario gets a lower term."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from fuzzyrisk.furia.schema import MODULES, WORSE_WHEN_LOWER, Definition, condition, term_codes


@dataclass(frozen=True)
class MonotonicityFlag:
    """Two rules, one term of `variable` apart, of which the worse case concludes less.

    Each is an index into the module's list of rules.
    """

    module: str
    variable: str
    milder_rule: int
    worse_rule: int
    code: str = "not_monotonic"


def monotonicity_flags(definition: Definition) -> Iterator[MonotonicityFlag]:
    for module, (variables, output, _) in MODULES.items():
        rules = definition["rules"][module]
        index_of = {condition(module, rule): index for index, rule in enumerate(rules)}
        rank = term_codes(definition, output).index
        for axis, variable in enumerate(variables):
            codes = term_codes(definition, variable)
            next_worse = dict(pairwise(reversed(codes) if variable in WORSE_WHEN_LOWER else codes))
            for terms, milder in index_of.items():
                if terms[axis] not in next_worse:
                    continue
                worse = index_of[(*terms[:axis], next_worse[terms[axis]], *terms[axis + 1 :])]
                if rank(rules[worse]["then"]) < rank(rules[milder]["then"]):
                    yield MonotonicityFlag(module, variable, milder, worse)
