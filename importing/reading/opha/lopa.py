"""The LOPA data of an Open-PHA study."""

from importing.problems import Place, Warnings
from importing.reading.cell_reader import joined
from importing.reading.numbers import Number, as_reduction, read_number
from importing.reading.opha.fields import CATEGORIES, Record, label_of, part_of, records_of, text_of
from importing.reading.study import Factor, Lopa, Row, Safeguard


class LopaReader:
    def __init__(self, settings: Record, warnings: Warnings) -> None:
        self._warnings = warnings
        self.uses_credits = text_of(settings, "Lopa_Mode") == "Implicit"
        visibility = part_of(settings, "Column_Visibility")
        self._hidden = _hidden_columns(part_of(visibility, "Nodes_Children"))
        column = "Ipl_Credit" if self.uses_credits else "Pfd"
        self.hides_layers = "Safeguard_IDs" in self._hidden or column in _hidden_columns(
            part_of(visibility, "Safeguards_Children")
        )
        if self.uses_credits:
            warnings.add("credits_converted")

    def probability(self, record: Record, key: str, place: Place, extra: dict[str, str]) -> float | None:
        if not self.uses_credits:
            text = text_of(record, key)
            return self._checked(read_number(text, "probability"), text, key, place, extra)
        key = next((name for name in record if "Credit" in name and text_of(record, name)), key)
        text = text_of(record, key)
        return self._checked(
            as_reduction(text, in_credits=True) if text else Number(None), text, key, place, extra
        )

    def read(
        self, cause: Record, consequence: Record, row: Row, safeguards: list[Safeguard], place: Place
    ) -> None:
        lopa = Lopa(self._frequency(cause, "Frequency", place, row))
        lopa.enabling = self._factors(cause, "Enabling_Events", "", place, row)
        suffixes = {"": "", **{f"_{name}": category for name, category in CATEGORIES.items()}}
        targets = {}
        for suffix, category in suffixes.items():
            lopa.modifiers += self._factors(
                consequence, f"Conditional_Modifiers{suffix}", category, place, row
            )
            if target := self._frequency(consequence, f"Tmel{suffix}", place, row):
                targets[label_of(f"Tmel{suffix}")] = target
        lopa.tolerable_frequency = min(targets.values(), default=None)
        if len(set(targets.values())) > 1:
            row.extra |= {name: f"{target:g}" for name, target in targets.items()}
        # Open-PHA fills in a target for every rated row, so that alone does not make a LOPA scenario.
        is_required = text_of(consequence, "Lopa_Required") == "true"
        if is_required or lopa.initiating_frequency or lopa.enabling or lopa.modifiers:
            lopa.layers = [index for index in row.safeguards if safeguards[index].is_layer]
            row.lopa = lopa

    def _frequency(self, record: Record, key: str, place: Place, row: Row) -> float | None:
        text = text_of(record, key)
        return (
            self._checked(read_number(text, "frequency", ".,"), text, key, place, row.extra) if text else None
        )

    def _checked(
        self, number: Number, text: str, key: str, place: Place, extra: dict[str, str]
    ) -> float | None:
        if number.problem:
            number = number._replace(problem=number.problem.replace("broken", "not_a_number"))
            number.report(text, place._replace(column=label_of(key)), self._warnings, strict=False)
            extra[label_of(key)] = joined(extra.get(label_of(key), ""), text)
        return number.value

    def _factors(self, owner: Record, key: str, category: str, place: Place, row: Row) -> list[Factor]:
        factors = []
        for record in records_of(owner, key):
            text = next((text_of(record, name) for name in record if name.endswith("_Description")), "")
            value_key = next((name for name in record if name.endswith("_Probability")), "")
            probability = self.probability(record, value_key, place, row.extra)
            if self._hidden & {key, value_key * (not self.uses_credits)} and (
                text or probability is not None
            ):
                kept = text if probability is None else f"{text} ({probability:g})".strip()
                row.extra[label_of(key)] = joined(row.extra.get(label_of(key), ""), kept)
                if probability not in (None, 1):
                    self._warnings.add("hidden_factor", place._replace(column=label_of(key)), text=kept)
            elif text or probability is not None:
                factors.append(Factor(text, probability, category))
        return factors


def _hidden_columns(visibility: Record) -> set[str]:
    hidden = {key for key, shown in visibility.items() if shown in (False, "false")}
    for key in visibility:
        hidden |= _hidden_columns(part_of(visibility, key))
    return hidden
