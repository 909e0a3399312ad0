"""A small study that two people edit at random, and the edits that they may make."""

from copy import deepcopy

from hypothesis import strategies as st

from hazop.models import CRITERIA, Cause, Deviation, Node, Recommendation, Row, Safeguard
from hazop.services.studies import new_study
from lopa.models import ConsequenceGroup, EventTree, HumanTask, LopaFactor, LopaScenario
from sil.models import Device, SafetyFunction, VotingGroup

LAYERS = {
    "loop-a": ("Control loop LIC-1", "control_loop"),
    "loop-b": ("Control loop PIC-2", "control_loop"),
    "alarm": ("Alarm from LT-1", "alarm"),
    "relief": ("Relief valve PSV-1", "relief"),
    "trip": ("Trip SIF-1", "sif"),
}
ROWS = ("a", "b", "c")
DEVICES = ("PT-9", "XV-1", "XV-2")
FORK = {"yes": {"name": "Ignition", "probability": 0.2}, "no": {"name": "None", "rest": True}}


def furnish(user):
    """Rows a and b size one function. Row a starts a tree, from which scenario c starts."""
    with new_study(user, {"title": "Meeting"}) as writer:
        create = writer.create
        for key, (text, kind) in LAYERS.items():
            pfd = 0.008 if kind == "sif" else 0.1
            create(Safeguard, {"text": text, "layer_type": kind, "pfd": pfd, "criteria": list(CRITERIA)}, key)
        create(Recommendation, {"text": "Fit a dike", "proposed_pfd": 0.1, "response": "Built"}, "action")
        deviation = create(Deviation, {"node": create(Node, {"title": "Tank"}), "text": "More level"})
        for key in (*ROWS, "fire"):
            cause = create(Cause, {"deviation": deviation, "text": "Overfilling"}, key)
            rating = {"current": {"severity": {"people": "4"}, "frequency": 0.1}}
            create(Row, {"cause": cause, "ratings": rating, "recommendations": ["action"]}, key)
        create(HumanTask, {"name": "Line up", "opportunities_per_year": 10}, "task")
        create(EventTree, {"name": "Spill", "row": "a", "branches": FORK}, "tree")
        create(ConsequenceGroup, {"name": "Fire"}, "group")
        loops = {"initiating_event": "control_loop", "layers": ["loop-a", "loop-b"]}
        create(LopaScenario, {"row": "a", "sif": "trip", "group": "group"} | loops, "a")
        create(LopaScenario, {"row": "b", "sif": "trip", "task": "task", "layers": ["alarm", "relief"]}, "b")
        create(LopaScenario, {"row": "c", "tree": "tree", "outcome": "yes", "layers": ["relief"]}, "c")
        create(LopaFactor, {"scenario": "b", "probability": 0.5}, "factor")
        create(SafetyFunction, {"safeguard": "trip"}, "function")
        for tag in DEVICES:
            create(Device, {"tag": tag, "lambda_du": 1e-6, "lambda_dd": 0}, tag)
        tested = {"function": "function", "test_interval_h": 8760, "mrt_h": 0}
        create(VotingGroup, tested | {"role": "sensor", "devices": ["PT-9"]}, "sensor")
        create(VotingGroup, {"function": "function", "role": "logic_solver", "certified_pfd": 1e-4}, "solver")
        pair = {"role": "final_element", "devices": ["XV-1", "XV-2"], "voting": "1oo2", "beta": 0.1}
        create(VotingGroup, tested | pair, "valves")
    return writer.study


def update(kind, key, **values):
    return {"op": "update", "kind": kind, "key": key, "values": values}


def link(row, **values):
    return {"op": "link_frequency", "values": {"row": row, **values}}


def unclaim(scenario, layer):
    return {"op": "uncite", "kind": "lopa_scenario", "key": scenario, "field": "layers", "target": layer}


def with_matrix(study, change):
    definition = deepcopy(study.matrix_definition)
    levels = definition["severities"]
    moves = None
    if change == "reverse the codes":
        codes = [level["code"] for level in levels]
        for level, code in zip(levels, reversed(codes), strict=True):
            level["code"] = code
        moves = {"severities": dict(zip(codes, reversed(codes), strict=True))}
    else:
        for level in levels:
            level["tolerable_frequency"] = float(f"{level['tolerable_frequency'] * change:.3g}")
    return update("study", study.key, matrix_definition=definition) | {"moves": moves}


def _any(*choices):
    return st.sampled_from(choices)


def _updates(kind, keys, **fields):
    return [
        st.builds(lambda key, value, name=name: update(kind, key, **{name: value}), _any(*keys), values)
        for name, values in fields.items()
    ]


_layers = _any(*LAYERS)
_severities = _any("2", "4", "5").map(lambda level: {"current": {"severity": {"people": level}}})
EDITS = st.one_of(
    *_updates(
        "safeguard",
        LAYERS,
        pfd=_any(None, 0, 1e-4, 0.01, 0.1, 0.5),
        criteria=_any([], list(CRITERIA)),
        equipment=_any("", "LT-1", "lt 1, XV-1"),
        text=_any("Operator rounds", "Relief valve PSV-2", "Dike around TK-1"),
    ),
    *_updates(
        "lopa_scenario",
        ROWS,
        initiating_frequency=_any(None, 1e-4, 0.01, 2),
        initiating_event=_any("control_loop", "hose"),
        task=_any("task"),
        layers=st.lists(_layers, unique=True, max_size=4),
        sif=_any(None, "trip"),
        group=_any(None, "group"),
        justifications=st.dictionaries(_layers, _any(None, "Agreed", "Tested"), min_size=1, max_size=2),
    ),
    *_updates("cause", ROWS, text=_any("LT1 reads low", "XV-1/2 sticks", "TK-1 leaks")),
    *_updates("row", ROWS, ratings=_severities | _any({"current": {"frequency": 0.3}})),
    *_updates("lopa_factor", ["factor"], probability=_any(None, 0, 0.1, 1, "ten")),
    *_updates(
        "human_task", ["task"], action=_any({"stress": "high"}), name=_any("Answer the alarm", "Drain")
    ),
    *_updates(
        "event_tree",
        ["tree"],
        row=_any(*ROWS),
        task=_any("task"),
        branches=_any({"yes": {"probability": 0.5}}, {"yes": {"name": "PSV-1 fails"}}),
    ),
    *_updates("safety_function", ["function"], link_pfd=st.booleans()),
    *_updates("device", DEVICES, lambda_du=_any(None, 1e-8, 5e-6)),
    *_updates("voting_group", ["valves"], test_interval_h=_any(1, 4380), devices=_any(["XV-1"])),
    *_updates(
        "recommendation",
        ["action"],
        status=_any("open", "done", "verified"),
        proposed_for=_any(None, "trip"),
        text=_any("Write a procedure"),
    ),
    _any(*ROWS).map(lambda key: link(key, scenario=key)),
    _any("yes", "no").map(lambda outcome: link("fire", tree="tree", outcome=outcome)),
    _any(
        *(("row", "b"), ("lopa_scenario", "a"), ("safeguard", "relief"), ("device", "XV-2")),
        *(("event_tree", "tree"), ("human_task", "task"), ("safety_function", "function")),
    ).map(lambda record: {"op": "delete", "kind": record[0], "key": record[1]}),
)
