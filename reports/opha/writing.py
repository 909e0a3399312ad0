"""A study's archive as an Open-PHA document, with a supplement for what that has no field for."""

from collections import defaultdict
from datetime import date
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from hazop.methods import rating as rated
from hazop.methods.matrix import OVERALL, Matrix
from hazop.models import CRITERIA
from hazop.services.own_columns import value_text
from hazop.services.wording import matrix_in_language
from hazop.study_methods import METHODS
from reports.opha.criteria import Criteria, type_of
from reports.opha.shapes import STAGE_SUFFIXES, Record, blank_study, number, record, text

_HOURS_A_YEAR = 8760
# Open-PHA works these out itself whenever it opens a file, so a change in them is no edit.
_CALCULATED = (
    "Mel",
    "Lopa_Ratio",
    "Rrf",
    "Recommended_Sil",
    "Lopa_Risk",
    "Risk_Rank",
    "Consequences",
    "Alarp",
    "ID",
)
_WORDING = ("Safeguard", "Cause", "Consequence")


class Writing:
    def __init__(self, archive: Record) -> None:
        self._study, self._records = archive["study"], defaultdict(list, archive["records"])
        self._criteria = Criteria(Matrix(matrix_in_language(self._study["matrix_definition"])))
        self._children: dict[str, list[Record]] = defaultdict(list)
        for kind, parent in (
            ("deviation", "node"),
            ("cause", "deviation"),
            ("row", "cause"),
            ("lopa_factor", "scenario"),
        ):
            for each in self._records[kind]:
                self._children[f"{kind} {each[parent]}"].append(each)
        self._scenarios = {each["row"]: each for each in self._records["lopa_scenario"]}
        self._safeguards = {each["key"]: each for each in self._records["safeguard"]}
        self._proposals = {
            each["key"] for each in self._records["recommendation"] if each.get("proposed_pfd") is not None
        }
        self._labels = {
            each["id"]: each.get("label", each["id"])
            for each in (self._study.get("form") or {}).get("columns", [])
        }
        self._lists: dict[str, dict[str, Record]] = defaultdict(dict)
        self._entries: Record = {}

    def document(self, left_out: list[str]) -> Record:
        study, document = self._study, blank_study()
        for each in self._records["safeguard"]:
            self._safeguard(each, is_copy=False)
        for each in self._records["recommendation"]:
            self._recommendation(each)
        for each in self._records["participant"]:
            self._add(
                "Team_Members",
                f"member{each['key']}",
                Name=each["name"],
                Company=each["company"],
                Expertise=each["discipline"],
            )
        for each in self._records["node"]:
            self._node(each)
        listed = (
            "\n".join([_("Open-PHA has no place for:"), *(f"- {each}" for each in left_out)])
            if left_out
            else ""
        )
        about = {
            "Study_Name": study["title"],
            "Facility": study["site"],
            "Project_Description": study["scope"],
        }
        about |= {
            "Pha_Type": str(METHODS[study["method"]].short_label),
            "General_Notes": f"{study['assumptions']}\n\n{listed}".strip(),
        }
        document["Overview"] |= {name: text(value) for name, value in about.items()}
        document |= {name: [*records.values()] for name, records in self._lists.items()}
        document["Risk_Criteria"] = criteria = self._criteria.as_record()
        was = {
            name: criteria[name] for name in ("Likelihoods", "Severities", "Intersections", "Risk_Rankings")
        }
        matrix = {"preset": study["matrix"], "definition": study["matrix_definition"], "was": was}
        return document | {
            "Guideword": {
                "method": study["method"],
                "matrix": matrix,
                "left_out": text(listed),
                "records": self._entries,
            }
        }

    def _add(self, kind: str, key: str, **values: Any) -> Record:
        return self._lists[kind].setdefault(key, record(kind, key, **values))

    def _supplement(self, written: Record, **values: Any) -> None:
        was = {
            name: value
            for name, value in written.items()
            if not name.startswith(_CALCULATED) and name not in _WORDING
        }
        self._entries[written["ID"]] = {"was": was, **values}

    def _safeguard(self, values: Record, *, is_copy: bool) -> str:
        """Credit goes with the record in Open-PHA, so the rows in which a layer earns none cite a copy."""
        key, met = f"safeguard{values['key']}", values["criteria"]
        marks = {
            "Safeguard_Independent": {"independent"},
            "Safeguard_Effective": {"specific", "dependable"},
            "Safeguard_Auditable": {"auditable"},
        }
        written = self._add(
            "Safeguards",
            f"{key}uncredited" if is_copy else key,
            Safeguard=values["text"],
            Ipl_Tag=values["tag"],
            Safeguard_Type=values["layer_type"].replace("_", " "),
            Pfd=number(values["pfd"]),
            Is_Safeguard="true",
            Is_Ipl=str(self._is_layer(values) and not is_copy).lower(),
            **{name: str(needed <= {*met}).lower() if met else "null" for name, needed in marks.items()},
        )
        equipment = ", ".join(filter(None, (values["equipment"], *values.get("design_tags", ()))))
        about = (
            {"copies": key}
            if is_copy
            else {"criteria": met, "layer_type": values["layer_type"], "equipment": text(equipment)}
        )
        self._supplement(written, **about)
        return str(written["ID"])

    def _is_layer(self, safeguard: Record) -> bool:
        return len(safeguard["criteria"]) == len(CRITERIA)

    def _recommendation(self, values: Record) -> None:
        name = "Lopa_Recommendation" if values["key"] in self._proposals else "Pha_Recommendation"
        due = values["due"] and date.fromisoformat(values["due"])
        fields = {
            name: values["text"],
            f"{name}_Responsible_Party": values["owner"],
            f"{name}_Due_Date": due and f"{due.month:02}/{due.day:02}/{due.year}",
            f"{name}_Status": values["status"].replace("_", " ").title(),
            f"{name}_Comments": values["response"],
            f"{name}_Pfd": number(values.get("proposed_pfd")),
        }
        self._add(f"{name}s", f"action{values['key']}", **fields)
        self._entries[f"action{values['key']}"] = {"was": {}, "number": values["number"]}

    def _node(self, node: Record) -> None:
        drawings = [
            next(
                (key for key, each in self._lists["Drawings"].items() if each["Drawing"] == text(name)), None
            )
            or self._add("Drawings", f"drawing{len(self._lists['Drawings'])}", Drawing=name)["ID"]
            for name in filter(None, node["drawings"].split("\n"))
        ]
        self._add(
            "Nodes",
            f"node{node['key']}",
            Node_Description=node["title"],
            Intention=node["design_intent"],
            Boundary=node["boundaries"],
            Operating_Conditions=node["operating_conditions"],
            Drawing_IDs=drawings,
            Deviations=[*map(self._deviation, self._children[f"deviation {node['key']}"])],
        )

    def _deviation(self, deviation: Record) -> Record:
        causes = [
            each for cause in self._children[f"cause {deviation['key']}"] for each in self._causes(cause)
        ]
        if deviation["no_credible_cause"]:
            causes = [record("Causes", f"closed{deviation['key']}", Cause="No credible cause")]
        names = {
            "Deviation": "text",
            "Guide_Word": "guide_word",
            "Parameter": "parameter",
            "Deviation_Comments": "notes",
        }
        return record(
            "Deviations",
            f"deviation{deviation['key']}",
            Causes=causes,
            **{name: deviation[field] for name, field in names.items()},
        )

    def _causes(self, cause: Record) -> list[Record]:
        """A cause has one frequency in Open-PHA, so it is repeated where its rows start from several."""
        rows, causes = self._children[f"row {cause['key']}"], []
        runs = [(start, [*run]) for start, run in groupby(rows, self._start_of)] or [((None, []), [])]
        for at, ((frequency, enabling), run) in enumerate(runs):
            key = f"cause{cause['key']}" + f"part{at}" * bool(at)
            events = [
                record(
                    "Enabling_Events", f"{key}event{count}", EE_Description=name, EE_Probability=number(value)
                )
                for count, (name, value) in enumerate(enabling)
            ]
            consequences = [*map(self._consequence, run)]
            causes.append(
                record(
                    "Causes",
                    key,
                    Cause=cause["text"],
                    Frequency=number(frequency),
                    Enabling_Events=events,
                    Consequences=consequences,
                )
            )
            self._supplement(causes[-1], goes_on=bool(at))
        return causes

    def _start_of(self, row: Record) -> tuple[float | None, list[tuple[str, float | None]]]:
        scenario = self._scenarios.get(row["key"])
        return (
            (scenario["result"].get("initiating_frequency"), self._factors(scenario, "enabling"))
            if scenario
            else (None, [])
        )

    def _factors(self, scenario: Record, role: str) -> list[tuple[str, float | None]]:
        """Those of the category that governs. Where none does yet, only those of all."""
        governing = scenario["result"].get("governing")
        factors = (each for each in self._children[f"lopa_factor {scenario['key']}"] if each["role"] == role)
        return [
            (each["name"], _probability(each))
            for each in factors
            if not each["categories"] or governing in each["categories"]
        ]

    def _consequence(self, row: Record) -> Record:
        key, scenario = f"row{row['key']}", self._scenarios.get(row["key"])
        extra = {self._labels.get(name, name): value_text(value) for name, value in row["extra"].items()}
        remarks = {_("Means of detection"): row["detection"], **extra}
        notes = "\n".join(
            filter(None, (row["notes"], *(f"{name}: {value}" for name, value in remarks.items() if value)))
        )
        actions = {
            is_proposal: [
                f"action{each}" for each in row["recommendations"] if (each in self._proposals) == is_proposal
            ]
            for is_proposal in (False, True)
        }
        written = record(
            "Consequences",
            key,
            Consequence=row["consequence"],
            Safeguard_IDs=[self._cited(each, scenario) for each in row["safeguards"]],
            Pha_Recommendation_IDs=actions[False],
            Lopa_Recommendation_IDs=actions[True],
            Pha_Comment_IDs=[self._add("Pha_Comments", f"{key}note", Pha_Comment=notes)["ID"]]
            if notes
            else [],
            Alarp_Analysis=[record("Alarp_Analysis", f"{key}alarp", Alarp_Analysis_Description=row["alarp"])]
            * bool(row["alarp"]),
            Alarp_Required=str(bool(row["alarp"])).lower(),
            Lopa_Required=str(bool(scenario)).lower(),
            Tmel=number(scenario["result"].get("tolerable_frequency")) if scenario else "",
            Conditional_Modifiers=[
                record(
                    "Conditional_Modifiers",
                    f"{key}modifier{at}",
                    CM_Description=name,
                    CM_Probability=number(value),
                )
                for at, (name, value) in enumerate(self._factors(scenario, "modifier") if scenario else ())
            ],
            **self._ratings(row),
        )
        inputs = {
            stage: {name: each[name] for name in rated.ALL_INPUTS if name in each}
            for stage, each in row["ratings"].items()
        }
        about = {
            "ratings": inputs,
            "detection": text(row["detection"]),
            "notes": text(row["notes"]),
            "extra": {name: text(value) for name, value in extra.items()},
        }
        about |= {"lopa": self._lopa(scenario)} if scenario else {}
        about |= {"same_as": f"row{row['same_as']}"} if row.get("same_as") else {}
        self._supplement(written, **about, comment=text(notes))
        return written

    def _cited(self, key: str, scenario: Record | None) -> str:
        safeguard = self._safeguards[key]
        if scenario is None or not self._is_layer(safeguard):
            return f"safeguard{key}"
        is_broken = any(
            each["layer"] == key and not each["justified"]
            for each in scenario["result"].get("broken_rules", ())
        )
        is_credited = key in scenario["layers"] and key != scenario["sif"] and not is_broken
        return f"safeguard{key}" if is_credited else self._safeguard(safeguard, is_copy=True)

    def _ratings(self, row: Record) -> Record:
        """Each stage has its governing levels, on the scale of the category that governs now."""
        matrix, criteria = self._criteria.matrix, self._criteria
        governing = {stage: rated.governing(matrix, each) for stage, each in row["ratings"].items()}
        category = next(
            (governing[stage].category for stage in ("current", "before", "after") if stage in governing),
            OVERALL,
        )
        fields = {"Consequence_Type_ID": type_of(category) if governing else "null"}
        for stage, suffix in STAGE_SUFFIXES.items():
            _category, likelihood, severity, risk = governing.get(stage, (category, None, None, None))
            fields[f"Likelihood_ID{suffix}"] = criteria.likelihood_id(likelihood)
            fields[f"Consequence_Severity_ID{suffix}"] = criteria.severity_id(category, severity)
            fields[f"Risk_Rank_ID{suffix}"] = criteria.class_id(risk)
        return fields

    def _lopa(self, scenario: Record) -> Record:
        factors: Record = {"enabling": [], "modifier": []}
        for each in self._children[f"lopa_factor {scenario['key']}"]:
            stated = {"name": text(each["name"]), "probability": _probability(each)}
            factors[each["role"]] += [
                stated | {"category": category} for category in each["categories"] or [""]
            ]
        is_control = scenario["control_system_is_cause"] or scenario["initiating_event"].get("control_system")
        return factors | {
            "initiating_frequency": scenario["result"].get("initiating_frequency"),
            "layers": [{"ID": f"safeguard{each}"} for each in scenario["layers"]],
            "sif": scenario["sif"] and f"safeguard{scenario['sif']}",
            "justifications": {
                f"safeguard{key}": text(reason) for key, reason in self._standing_justifications(scenario)
            },
            "cause_tags": text(scenario["cause_tags"]),
            "control_system_is_cause": bool(is_control),
        }

    def _standing_justifications(self, scenario: Record) -> list[tuple[str, str]]:
        """One that has lapsed would be renewed by an import."""
        unjustified = {
            each["layer"] for each in scenario["result"].get("broken_rules", ()) if not each["justified"]
        }
        return [(key, reason) for key, reason in scenario["justifications"].items() if key not in unjustified]


def _probability(factor: Record) -> float | None:
    hours = factor["hours_a_year"]
    return factor["probability"] if hours is None else min(hours / _HOURS_A_YEAR, 1)
