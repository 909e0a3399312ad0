"""Open-PHA's .opha studies, in both tree orders."""

import re
from collections.abc import Iterator

from hazop.methods.presets import DEFAULT_PRESET, PRESETS
from hazop.methods.tags import device_tag
from importing.limits import MAX_ROWS
from importing.problems import Place, ReadError, Warnings
from importing.reading.carried import with_its_codes
from importing.reading.cell_reader import joined
from importing.reading.dates import readings_of
from importing.reading.ledger import passed
from importing.reading.methods import method_of
from importing.reading.opha.accounts import Accounts
from importing.reading.opha.criteria import read_criteria
from importing.reading.opha.fields import (
    NOT_TEXT,
    Record,
    by_id,
    is_disabled,
    label_of,
    part_of,
    records_of,
    text_of,
)
from importing.reading.opha.lopa import LopaReader
from importing.reading.opha.ratings import RatingReader
from importing.reading.opha.supplement import SUPPLEMENT, Supplement
from importing.reading.phrases import closes_deviation, gives_a_reason, status_of
from importing.reading.ratings import StudyScales
from importing.reading.result import Reading
from importing.reading.standing import standing_of
from importing.reading.study import (
    Cause,
    Deviation,
    Node,
    Participant,
    Recommendation,
    Row,
    Safeguard,
    Study,
)
from importing.reading.worksheets import Setting

_SITE = ("Facility", "Facility_Location", "Site", "Plant", "Unit__Group", "Unit", "Sub__Unit")
_ROLES = ("Expertise", "Title", "Department")
# What each of a safeguard's marks says of Guideword's four criteria.
_CRITERIA = {
    "Safeguard_Independent": ("independent",),
    "Safeguard_Effective": ("specific", "dependable"),
    "Safeguard_Auditable": ("auditable",),
}
_FATE_OF_THE_REST = {"Team_Members": "team", "Drawings": "drawings"}
_OF_LOPA = ("initiating_frequency", "tolerable_frequency")
_KINDS = ("Pha", "Lopa")
_READ_SECTIONS = re.compile(
    r"Nodes|Safeguards|Team_Members|Drawings|(?:Pha|Lopa)_(?:Recommendations|Comments)"
)


def read_opha(document: Record, setting: Setting, reading: Reading, warnings: Warnings) -> None:
    reader = _Reader(document, setting, warnings)
    reading.study = reader.read()
    reading.ledger = reader.accounts.ledger()
    reading.levels = reader.scales.report(warnings)


def _other_texts(record: Record, *read: str) -> dict[str, str]:
    """The fields that have no place of their own in a study."""
    keys = (key for key, value in record.items() if value and key not in read and not NOT_TEXT.search(key))
    return {label_of(key): text for key in keys if (text := text_of(record, key))}


def _as_lines(first: str, others: dict[str, str]) -> str:
    return "\n".join(filter(None, (first, *(f"{name}: {text}" for name, text in others.items()))))


class _Reader:
    def __init__(self, document: Record, setting: Setting, warnings: Warnings) -> None:
        title, choices = setting[:2]
        self._document, self._warnings = document, warnings
        self._supplement = Supplement(document)
        carried = None if choices.matrix else self._supplement.matrix(setting.check)
        given = setting.matrix or carried
        self._criteria = read_criteria(
            part_of(document, "Risk_Criteria"), Warnings() if choices.matrix or given else warnings
        )
        self._trusts_ratings = carried is not None and carried[1] == (given or carried)[1]
        if setting.matrix and not self._trusts_ratings:
            warnings.add("matrix_differs")
        own = None if choices.matrix or given else self._criteria.matrix
        preset, matrix = given or (
            choices.matrix or DEFAULT_PRESET,
            PRESETS[choices.matrix or DEFAULT_PRESET](),
        )
        method = (
            choices.method
            or self._supplement.method
            or method_of(set(), [], text_of(part_of(document, "Overview"), "Pha_Type"))
        )
        self._study = Study(title, method, None if own else preset, own or matrix)
        choices = with_its_codes(choices, matrix) if given else choices
        self.scales = StudyScales(self._study, choices)
        self._lopa = LopaReader(part_of(document, "Settings"), warnings)
        is_own, criteria = self._study.preset is None, self._criteria
        self._ratings = RatingReader(
            criteria, self.scales, warnings, is_own=is_own, is_carried=self._trusts_ratings
        )
        codes = criteria.likelihoods | criteria.severities | criteria.classes
        self.accounts = Accounts(codes, uses_credits=self._lopa.uses_credits)
        self._matrix_fate = "matrix" if own or carried else passed("other_table")
        # The IDs that some row or node cites.
        self._linked: set[tuple[str, str]] = set()
        # By list and ID: the record's index in the study, and its texts that rows carry as extra columns.
        self._cited: dict[str, dict[str, tuple[int, dict[str, str]]]] = {}
        self._comments = {kind: by_id(document, f"{kind}_Comments") for kind in _KINDS}
        self._indexes: dict[str, int] = {}
        self._row_count = 0

    def read(self) -> Study:
        study, document = self._study, self._document
        overview = part_of(document, "Overview")
        study.title = text_of(overview, "Study_Name") or study.title
        study.site = ", ".join(filter(None, (text_of(overview, key) for key in _SITE)))
        study.assumptions = self._supplement.assumptions(text_of(overview, "General_Notes"))
        others = _other_texts(
            overview, "Study_Name", "Pha_Type", "General_Notes", "Project_Description", *_SITE
        )
        study.scope = _as_lines(text_of(overview, "Project_Description"), others)
        self._read_team()
        self._read_safeguards()
        self._indexes = {key: index for key, (index, _) in self._cited["Safeguard"].items() if index >= 0}
        for kind in _KINDS:
            self._read_recommendations(kind)
        drawings = by_id(document, "Drawings")
        study.nodes = [self._node(record, drawings) for record in self._live(document, "Nodes")]
        self._supplement.finish(study)
        study.extra_columns = list(dict.fromkeys(name for row in study.rows for name in row.extra))
        for section in document:
            if not _READ_SECTIONS.fullmatch(section) and any(
                map(_other_texts, records_of(document, section))
            ):
                self._warnings.add("section_skipped", section=label_of(section))
        self._enter_lists()
        return study

    def _enter_lists(self) -> None:
        """What no row or node cites has nowhere to go, but for a safeguard or a recommendation itself."""
        self.accounts.enter("Overview", (part_of(self._document, "Overview"), "scope"))
        for section, content in self._document.items():
            if not _READ_SECTIONS.fullmatch(section) and section not in ("Overview", SUPPLEMENT):
                fate = {"Risk_Criteria": self._matrix_fate, "Settings": passed("setting")}.get(section)
                self.accounts.pass_over(label_of(section), {section: content}, fate or passed("other_sheet"))
            elif section not in ("Nodes", "Overview", SUPPLEMENT):
                rest = "notes" if section.endswith("Comments") else _FATE_OF_THE_REST.get(section, "extra")
                for record in records_of(self._document, section):
                    is_kept = (
                        rest == "team" or (section.removesuffix("s"), text_of(record, "ID")) in self._linked
                    )
                    if (
                        not is_kept
                        and rest == "notes"
                        and (text := text_of(record, section.removesuffix("s")))
                    ):
                        self._warnings.add(
                            "remark_skipped", self.accounts.next_place(label_of(section)), text=text[:200]
                        )
                    if is_disabled(record) and section == "Safeguards":
                        self.accounts.pass_over(section, record, passed("disabled"))
                    else:
                        self.accounts.enter(
                            label_of(section), (record, rest if is_kept else passed("other_table"))
                        )

    def _live(self, owner: Record, key: str) -> list[Record]:
        """Open-PHA leaves a disabled record out of its reports and calculations."""
        for record in filter(is_disabled, records_of(owner, key)):
            text = text_of(record, "Node_Description") or text_of(record, key.removesuffix("s"))
            place = self.accounts.next_place("Disabled")
            self._warnings.add("record_disabled", place, text=text[:200], count=_rows_under(record))
            self.accounts.pass_over(place.sheet, record, passed("disabled"))
        return [record for record in records_of(owner, key) if not is_disabled(record)]

    def _read_safeguards(self) -> None:
        cited = self._cited["Safeguard"] = {}
        for number, (key, record) in enumerate(by_id(self._document, "Safeguards").items(), start=1):
            text, tag, place = (
                text_of(record, "Safeguard"),
                text_of(record, "Ipl_Tag"),
                Place("Safeguards", number),
            )
            if (original := self._supplement.original_of(record)) in cited:
                cited[key] = cited[original]
                continue
            if is_disabled(record):
                cited[key] = -1, {"Disabled safeguard": text or tag}
                self._warnings.add("safeguard_disabled", place, text=text or tag)
                continue
            extra = _other_texts(record, "Safeguard", "Ipl_Tag", "Pfd", *_CRITERIA)
            pfd = self._lopa.probability(record, "Pfd", place, extra)
            safeguard = Safeguard(
                text or tag, tag or device_tag(text), pfd, text_of(record, "Is_Ipl") == "true"
            )
            safeguard.unmet = tuple(
                each for name, met in _CRITERIA.items() if text_of(record, name) == "false" for each in met
            )
            if self._supplement.complete_safeguard(record, safeguard):
                extra.pop("Safeguard Type", None)
            elif safeguard.is_layer and safeguard.unmet:
                self._warnings.add("criterion_unmet", place, text=safeguard.text)
            elif safeguard.is_layer and pfd is not None and self._lopa.hides_layers:
                self._warnings.add("hidden_factor", place, text=safeguard.text)
                safeguard.is_layer = False
            elif standing_of(text):
                self._warnings.add("measure_weak", place, text=text[:200])
            cited[key] = (len(self._study.safeguards) if text or tag else -1), extra
            self._study.safeguards += [safeguard] * bool(text or tag)

    def _read_recommendations(self, kind: str) -> None:
        name = f"{kind}_Recommendation"
        cited = self._cited[name] = {}
        for number, (key, record) in enumerate(by_id(self._document, f"{name}s").items(), start=1):
            keys = [name + end for end in ("", "_Responsible_Party", "_Due_Date", "_Status", "_Comments")]
            text, owner, due, status, response = (text_of(record, key) for key in keys)
            extra = _other_texts(record, *keys, f"{name}_Pfd")
            proposed = self._lopa.probability(
                record, f"{name}_Pfd", Place(label_of(f"{name}s"), number), extra
            )
            by_day, by_month = readings_of(due)
            unread = {
                "date_unread": (2, due, by_month or by_day),
                "status_unread": (3, status, status_of(status)),
            }
            for code, (position, typed, value) in unread.items():
                if typed and value is None:
                    extra[label_of(keys[position])] = typed
                    self._warnings.add(code, Place(label_of(f"{name}s"), number), text=typed)
            cited[key] = (len(self._study.recommendations) if text else -1), extra
            if text:
                # LOPA recommendations count from 1 again, so only the first list keeps its numbers.
                kept = number if kind == _KINDS[0] else None
                new = Recommendation(
                    text, kept, owner, by_month or by_day, status_of(status) or "open", response
                )
                new.proposed_pfd = proposed
                self._supplement.complete_recommendation(record, new)
                self._study.recommendations.append(new)

    def _read_team(self) -> None:
        """What a participant has no field for, such as a telephone number, goes to the team's text."""
        lines = []
        for member in records_of(self._document, "Team_Members"):
            name = text_of(member, "Name")
            role = next((key for key in _ROLES if text_of(member, key)), _ROLES[0])
            if name:
                person = Participant(name, text_of(member, role), text_of(member, "Company"))
                self._study.participants.append(person)
            if rest := _other_texts(member, *(("Name", "Company", role) if name else ())):
                lines.append(", ".join(filter(None, (name, *rest.values()))))
        self._study.team = "\n".join(lines)

    def _node(self, record: Record, drawings: dict[str, Record]) -> Node:
        keys = ("Node_Description", "Intention", "Boundary", "Operating_Conditions")
        title, intent, boundaries, conditions = (text_of(record, key) for key in keys)
        cited = (drawings.get(text_of(link, "ID"), {}) for link in records_of(record, "Drawing_IDs"))
        names = "\n".join(filter(None, (", ".join(_other_texts(drawing).values()) for drawing in cited)))
        node = Node(
            title or self._study.title,
            intent,
            boundaries,
            _as_lines(conditions, _other_texts(record, *keys)),
            names,
        )
        self._linked |= {("Drawing", text_of(link, "ID")) for link in records_of(record, "Drawing_IDs")}
        node.deviations = [self._deviation(deviation, node) for deviation in self._live(record, "Deviations")]
        self.accounts.enter("Nodes", (record, "operating_conditions"))
        return node

    def _deviation(self, record: Record, node: Node) -> Deviation:
        keys = ("Deviation", "Guide_Word", "Parameter", "Deviation_Comments")
        text, guide_word, parameter, comments = (text_of(record, key) for key in keys)
        deviation = Deviation(text or f"{guide_word} {parameter}".strip(), guide_word, parameter)
        deviation.notes = _as_lines(comments, _other_texts(record, *keys))
        previous = None
        for cause, consequence in self._scenarios(record):
            self._row_count += 1
            if self._row_count > MAX_ROWS:
                raise ReadError("too_many_rows", limit=MAX_ROWS)
            row = self._row(cause, consequence, self.accounts.next_place(node.title))
            records = (record, "deviation_notes"), (cause, "extra"), (consequence, "extra")
            unused = {} if row.lopa else dict.fromkeys(_OF_LOPA, passed("recalculated"))
            self.accounts.enter(node.title, *records, instead=unused)
            cause_text = text_of(cause, "Cause")
            verdict = cause_text or row.consequence
            is_bare = not (row.ratings or row.safeguards or row.recommendations or row.lopa or row.extra)
            is_ours = self._supplement.has(cause)
            if is_bare and verdict and not is_ours and closes_deviation(verdict) and not deviation.causes:
                deviation.no_credible_cause = True
                remarks = (
                    verdict if gives_a_reason(verdict) else "",
                    row.consequence if cause_text else "",
                    row.notes,
                )
                deviation.notes = "\n".join(filter(None, (deviation.notes, *remarks)))
            elif verdict or row.notes or row.alarp or is_ours or not is_bare:
                deviation.no_credible_cause = False
                goes_on = (
                    self._supplement.goes_on(cause)
                    and deviation.causes[-1:]
                    and deviation.causes[-1].text == cause_text
                )
                if not deviation.causes or (cause is not previous and not goes_on):
                    deviation.causes.append(Cause(cause_text))
                deviation.causes[-1].rows += [row] * (bool(consequence) or not is_ours)
                previous = cause
        if not deviation.causes:
            self.accounts.enter(node.title, (record, "deviation_notes"))
        return deviation

    def _row(self, cause: Record, consequence: Record, place: Place) -> Row:
        row = Row(text_of(consequence, "Consequence"))
        row.extra = _other_texts(cause, "Cause") | _other_texts(consequence, "Consequence", "Alarp_Required")
        row.alarp = "\n".join(filter(None, map(self._alarp, records_of(consequence, "Alarp_Analysis"))))
        if text_of(consequence, "Alarp_Required") == "true" and not row.alarp:
            row.extra["Alarp Required"] = "true"
        for owner in (cause, consequence):
            lists = (key for key in owner if key.endswith("_IDs"))
            self._linked |= {
                (key[:-4], text_of(link, "ID")) for key in lists for link in records_of(owner, key)
            }
            for name, cited in self._cited.items():
                indexes = row.safeguards if name == "Safeguard" else row.recommendations
                for link in records_of(owner, f"{name}_IDs"):
                    if text_of(link, "ID") not in cited:
                        self._warnings.add("reference_missing", place, list=label_of(f"{name}s"))
                        continue
                    index, extra = cited[text_of(link, "ID")]
                    if index >= 0 and index not in indexes:
                        indexes.append(index)
                        for column, text in extra.items():
                            row.extra[column] = joined(row.extra.get(column, ""), text)
            for kind, comments in self._comments.items():
                for link in records_of(owner, f"{kind}_Comment_IDs"):
                    row.notes = joined(
                        row.notes, text_of(comments.get(text_of(link, "ID"), {}), f"{kind}_Comment")
                    )
        row.ratings = self._ratings.read(cause, consequence, place)
        self._lopa.read(cause, consequence, row, self._study.safeguards, place)
        if self._trusts_ratings:
            self._supplement.complete_row(cause, consequence, row, self.scales.matrix, self._indexes)
        return row

    def _alarp(self, record: Record) -> str:
        categories = by_id(part_of(self._document, "Risk_Criteria"), "Alarp_Analysis_Categories")
        category = text_of(
            categories.get(text_of(record, "Alarp_Analysis_Category_ID"), {}), "Alarp_Analysis_Category"
        )
        measure = ": ".join(filter(None, (category, text_of(record, "Alarp_Analysis_Description"))))
        others = _other_texts(record, "Alarp_Analysis_Description")
        return _as_lines(
            measure, {name.removeprefix("Alarp Analysis "): text for name, text in others.items()}
        )

    def _scenarios(self, deviation: Record) -> Iterator[tuple[Record, Record]]:
        """Each cause with each of its consequences, whichever holds the other."""
        for cause in self._live(deviation, "Causes"):
            for consequence in (
                self._live(cause, "Consequences") if records_of(cause, "Consequences") else [{}]
            ):
                yield cause, consequence
        for consequence in self._live(deviation, "Consequences"):
            for cause in self._live(consequence, "Causes") if records_of(consequence, "Causes") else [{}]:
                yield cause, consequence


def _rows_under(record: Record) -> int:
    children = [each for key in ("Deviations", "Causes", "Consequences") for each in records_of(record, key)]
    return sum(map(_rows_under, children)) if children else int("Cause" in record or "Consequence" in record)
