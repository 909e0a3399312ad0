"""The columns of a LOPA sheet, where a layer or a factor often has a column to itself."""

import re
from itertools import pairwise

from importing.reading.column import Column, having
from importing.reading.numbers import is_number
from importing.reading.tables import SourceTable

_SIGNS = ("initiating_frequency", "tolerable_frequency", "enabling", "modifier", "mitigated_frequency")
_NAMED_FACTORS = {"named_modifier": "modifier", "named_enabling": "enabling"}
_LAYERS = ("layer", "named_layer", "safeguard", "measure")


def settle_lopa_columns(table: SourceTable, columns: list[Column]) -> None:
    for column in having(columns, "initiating_frequency", "tolerable_frequency", "mitigated_frequency"):
        if column.stated and not any(is_number(text, "frequency") for text in column.stated):
            column.becomes("extra")
        elif column.stated and all(re.fullmatch("[2-9]", text) for text in column.stated):
            # Levels, under a heading such as "Target likelihood".
            column.becomes("extra")
    rates = [
        column
        for column in having(columns, "frequency", "rate")
        if column.sense in ("rate", "frequency") and (column.field == "frequency" or not column.stated)
    ]
    has_layers = having(columns, "layer", "layer_value", "layer_rrf") and (
        having(columns, "pfd", "layer_value", "layer_rrf")
        or any(each.holds_numbers("probability") for each in having(columns, "layer"))
    )
    has_factors = any(
        each.holds_numbers("probability") for each in having(columns, *_NAMED_FACTORS, "named_layer")
    )
    if not (having(columns, *_SIGNS) or (rates and (has_layers or has_factors))):
        for column in having(columns, "layer_value", "layer_credits"):
            column.becomes("extra")
        return
    for column in rates:
        is_unstaged = not column.meaning.stage and not having(columns, "initiating_frequency")
        if is_unstaged and not (having(columns, "likelihood") and column.sense == "frequency"):
            column.becomes("initiating_frequency")
        elif column.meaning.stage in ("mitigated", "residual") and having(columns, "initiating_frequency"):
            column.becomes("mitigated_frequency")
    for column in having(columns, *_NAMED_FACTORS):
        column.becomes(
            _NAMED_FACTORS[column.field]
            if column.holds_numbers("probability") or not column.stated
            else "extra"
        )
    _settle_layers(columns)


def _settle_layers(columns: list[Column]) -> None:
    """What stands right of the first result is what the scenario still needs, and earns no credit."""
    first_layer = min((each.index for each in having(columns, *_LAYERS, "layer_value")), default=0)
    for before, column in pairwise(columns):
        follows_a_layer = before.field in _LAYERS and (before.holds_words or not before.stated)
        follows_a_factor = before.field in ("enabling", "modifier") and before.holds_words
        is_a_value = column.field in ("likelihood", "frequency", "extra") and not column.meaning.stage
        is_a_value = is_a_value and column.holds_numbers("probability")
        if follows_a_layer and (column.field == "layer_value" or (is_a_value and column.field != "extra")):
            column.becomes("pfd")
        elif follows_a_layer and column.field == "calculated" and column.name.upper().startswith("RRF"):
            column.becomes("layer_rrf")
        elif follows_a_factor and is_a_value:
            column.becomes(f"{before.field}_probability")
    results = [
        each.index
        for each in having(columns, "mitigated_frequency", "calculated")
        if each.index > first_layer
    ]
    for column in having(columns, "layer", "named_layer", "layer_value"):
        if results and column.index > min(results):
            column.becomes("extra")
        elif column.field == "layer_value" or column.holds_numbers("probability"):
            column.becomes("layer_pfd")
        else:
            column.sense = "layer"
            column.becomes("safeguard")
