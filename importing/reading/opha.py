"""Open-PHA's .opha studies, in both tree orders."""

import re
from collections.abc import Iterator

from hazop.methods.matrix import OVERALL
from hazop.methods.presets import DEFAULT_PRESET, PRESETS
from hazop.methods.text import equipment_tag
from importing.reading.dates import readings_of
from importing.reading.levels import Scale
from importing.reading.limits import MAX_ROWS
from importing.reading.opha_lopa import LopaReader
from importing.reading.opha_matrix import read_criteria
from importing.reading.opha_records import CATEGORIES, Record, by_id, label_of, part_of, records_of, text_of
from importing.reading.phrases import closes_deviation, gives_a_reason, status_of
from importing.reading.preview import Choices, Reading
from importing.reading.problems import Place, ReadError, Warnings
from importing.reading.ratings import StudyScales
from importing.reading.row_details import joined
from importing.reading.study import (
    Cause,
    Deviation,
    Node,
    Participant,
    Rating,
    Recommendation,
    Row,
    Safeguard,
    Study,
)

_STAGES = {"before": "_Before_Safeguards", "current": "", "after": "_After_Recommendations"}
_SITE = ("Facility", "Facility_Location", "Site", "Plant", "Unit__Group", "Unit", "Sub__Unit")
_ROLES = ("Expertise", "Title", "Department")
_KINDS = ("Pha", "Lopa")
_READ_SECTIONS = re.compile(
    r"Nodes|Safeguards|Team_Members|Drawings|(?:Pha|Lopa)_(?:Recommendations|Comments)"
)
# References, results that Guideword calculates itself, and presentation.
_NOT_TEXT = re.compile(
    r"ID$|_I[Dd]|^(?:Tmel|Mel|Rrf|Lopa_Ratio|Lopa_Required|Node_Color|Frequency|Is_)|Credit"
)


def read_opha(document: Record, title: str, choices: Choices, reading: Reading, warnings: Warnings) -> None:
    reader = _Reader(document, title, choices, warnings)
    reading.study = reader.read()
    reading.levels = reader.scales.report(warnings)


def _other_texts(record: Record, *read: str) -> dict[str, str]:
    """The fields that have no place of their own in a study."""
    keys = (key for key, value in record.items() if value and key not in read and not _NOT_TEXT.search(key))
    return {label_of(key): text for key in keys if (text := text_of(record, key))}


def _as_lines(first: str, others: dict[str, str]) -> str:
    return "\n".join(filter(None, (first, *(f"{name}: {text}" for name, text in others.items()))))


class _Reader:
    def __init__(self, document: Record, title: str, choices: Choices, warnings: Warnings) -> None:
        self._document, self._warnings = document, warnings
        self._criteria = read_criteria(
            part_of(document, "Risk_Criteria"), Warnings() if choices.matrix else warnings
        )
        own = None if choices.matrix else self._criteria.matrix
        preset = choices.matrix or DEFAULT_PRESET
        self._study = Study(
            title, choices.method or "hazop", None if own else preset, own or PRESETS[preset]()
        )
        self.scales = StudyScales(self._study, choices)
        self._lopa = LopaReader(part_of(document, "Settings"), warnings)
        # By list and ID: the record's index in the study, and its texts that rows carry as extra columns.
        self._cited: dict[str, dict[str, tuple[int, dict[str, str]]]] = {}
        self._comments = {kind: by_id(document, f"{kind}_Comments") for kind in _KINDS}
        self._row_count = 0

    def read(self) -> Study:
        study, document = self._study, self._document
        overview = part_of(document, "Overview")
        study.title = text_of(overview, "Study_Name") or study.title
        study.site = ", ".join(filter(None, (text_of(overview, key) for key in _SITE)))
        study.assumptions = text_of(overview, "General_Notes")
        others = _other_texts(overview, "Study_Name", "General_Notes", "Project_Description", *_SITE)
        study.scope = _as_lines(text_of(overview, "Project_Description"), others)
        self._read_team()
        self._read_safeguards()
        for kind in _KINDS:
            self._read_recommendations(kind)
        drawings = by_id(document, "Drawings")
        study.nodes = [self._node(record, drawings) for record in records_of(document, "Nodes")]
        study.extra_columns = list(dict.fromkeys(name for row in study.rows for name in row.extra))
        for section in document:
            if not _READ_SECTIONS.fullmatch(section) and any(
                map(_other_texts, records_of(document, section))
            ):
                self._warnings.add("section_skipped", section=label_of(section))
        return study

    def _read_safeguards(self) -> None:
        cited = self._cited["Safeguard"] = {}
        for number, (key, record) in enumerate(by_id(self._document, "Safeguards").items(), start=1):
            text, tag = text_of(record, "Safeguard"), text_of(record, "Ipl_Tag")
            extra = _other_texts(record, "Safeguard", "Ipl_Tag", "Pfd")
            pfd = self._lopa.probability(record, "Pfd", Place("Safeguards", number), extra)
            is_layer = text_of(record, "Is_Ipl") == "true" and text_of(record, "Disabled") != "true"
            cited[key] = (len(self._study.safeguards) if text or tag else -1), extra
            if text or tag:
                self._study.safeguards.append(
                    Safeguard(text or tag, tag or equipment_tag(text), pfd, is_layer)
                )

    def _read_recommendations(self, kind: str) -> None:
        name = f"{kind}_Recommendation"
        cited = self._cited[name] = {}
        for number, (key, record) in enumerate(by_id(self._document, f"{name}s").items(), start=1):
            keys = [name + end for end in ("", "_Responsible_Party", "_Due_Date", "_Status", "_Comments")]
            text, owner, due, status, response = (text_of(record, key) for key in keys)
            extra = _other_texts(record, *keys)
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
        node.deviations = [self._deviation(deviation, node) for deviation in records_of(record, "Deviations")]
        return node

    def _deviation(self, record: Record, node: Node) -> Deviation:
        keys = ("Deviation", "Guide_Word", "Parameter", "Deviation_Comments")
        text, guide_word, parameter, comments = (text_of(record, key) for key in keys)
        deviation = Deviation(text or f"{guide_word} {parameter}".strip(), guide_word, parameter)
        deviation.notes = _as_lines(comments, _other_texts(record, *keys))
        previous = None
        for cause, consequence in _scenarios(record):
            self._row_count += 1
            if self._row_count > MAX_ROWS:
                raise ReadError("too_many_rows", limit=MAX_ROWS)
            row = self._row(cause, consequence, Place(node.title, self._row_count))
            cause_text = text_of(cause, "Cause")
            verdict = cause_text or row.consequence
            is_bare = not (row.ratings or row.safeguards or row.recommendations or row.lopa or row.extra)
            if is_bare and verdict and closes_deviation(verdict) and not deviation.causes:
                deviation.no_credible_cause = True
                remarks = (
                    verdict if gives_a_reason(verdict) else "",
                    row.consequence if cause_text else "",
                    row.notes,
                )
                deviation.notes = "\n".join(filter(None, (deviation.notes, *remarks)))
            elif verdict or row.notes or not is_bare:
                deviation.no_credible_cause = False
                if cause is not previous or not deviation.causes:
                    deviation.causes.append(Cause(cause_text))
                deviation.causes[-1].rows.append(row)
                previous = cause
        return deviation

    def _row(self, cause: Record, consequence: Record, place: Place) -> Row:
        row = Row(text_of(consequence, "Consequence"))
        row.extra = _other_texts(cause, "Cause") | _other_texts(consequence, "Consequence")
        for owner in (cause, consequence):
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
        fields = cause | {key: value for key, value in consequence.items() if value not in (None, "", "null")}
        for stage, suffix in _STAGES.items():
            if (rating := self._rating(fields, suffix, place)) != Rating():
                row.ratings[stage] = rating
        self._lopa.read(cause, consequence, row, self._study.safeguards, place)
        return row

    def _rating(self, fields: Record, suffix: str, place: Place) -> Rating:
        rating, criteria = Rating(), self._criteria

        def level(scale: Scale, codes: dict[str, str], key: str, slot: str) -> str | None:
            if key not in codes:
                self._warnings.add("reference_missing", place, list="Risk Criteria")
                return None
            scale.count(codes[key], place)
            code = scale.matches[codes[key]].code
            if code is None:
                rating.unmatched[slot] = codes[key]
            return code

        if key := text_of(fields, f"Likelihood_ID{suffix}"):
            rating.likelihood = level(self.scales.likelihood, criteria.likelihoods, key, "likelihood")
        for name in ("Consequence", *CATEGORIES):
            if key := text_of(fields, f"{name}_Severity_ID{suffix}"):
                category = CATEGORIES.get(name) or criteria.categories.get(key, OVERALL)
                self.scales.add_category(category)
                if code := level(self.scales.severity, criteria.severities, key, f"severity:{category}"):
                    rating.severity[category] = code
        printed = criteria.classes.get(text_of(fields, f"Risk_Rank_ID{suffix}"))
        severity = self.scales.matrix.worst(rating.severity.values())
        if printed and rating.likelihood and severity and self._study.preset is None:
            ours = self.scales.matrix.class_of(rating.likelihood, severity)
            if ours and ours != printed:
                self._warnings.add("risk_differs", place, text=printed, ours=ours)
        return rating


def _scenarios(deviation: Record) -> Iterator[tuple[Record, Record]]:
    """Each cause with each of its consequences, whichever holds the other."""
    for cause in records_of(deviation, "Causes"):
        for consequence in records_of(cause, "Consequences") or [{}]:
            yield cause, consequence
    for consequence in records_of(deviation, "Consequences"):
        for cause in records_of(consequence, "Causes") or [{}]:
            yield cause, consequence
