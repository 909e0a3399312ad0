"""Two people make random edits, undos, repeats and changes of matrix. GUIDEWORD_MEETINGS=500 runs longer."""

import os
from itertools import count

from django.db import transaction
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from archive import export_archive, import_archive
from hazop.models import Membership, Safeguard, Study
from hazop.services.steps import apply_edit
from hazop.services.writer import writing
from lopa.models import ConsequenceGroup, EventTree, HumanTask, LopaScenario
from lopa.services import recalculation as lopa
from lopa.services.waiting import waiting_inputs
from sil.models import Device, SafetyFunction
from sil.services import recalculation as sil
from tests.lopa.meeting import DEVICES, EDITS, LAYERS, ROWS, furnish, link, unclaim, update, with_matrix

LONG_RUN = int(os.environ.get("GUIDEWORD_MEETINGS", "0"))
PASSING = ("met", "provisional", "pass", "not_required")
people = st.sampled_from([0, 1])
serial = count()


def records_of(study):
    """Inputs, results and signatures, by kind and key."""
    archive = export_archive(Study.objects.get(pk=study.id))
    found = {(kind, each["key"]): each for kind, records in archive["records"].items() for each in records}
    return found | {("study", "matrix"): archive["study"]["matrix_definition"]}


def differences(one, other):
    return [
        (key, name, one.get(key, {}).get(name), other.get(key, {}).get(name))
        for key in sorted(one.keys() | other.keys())
        for name in one.get(key, {}) | other.get(key, {})
        if one.get(key, {}).get(name) != other.get(key, {}).get(name)
    ]


class Meeting(RuleBasedStateMachine):
    def __init__(self, users):
        super().__init__()
        self.users, self.study = users, furnish(users[0])
        Membership.objects.create(study=self.study, user=users[1], role="facilitator")
        self.state, self.checked = records_of(self.study), None

    def send(self, who, step, name=None):
        """Whether it was taken. A refused text is discarded at once."""
        self.study.refresh_from_db()
        edit = {"id": name or f"edit{next(serial)}", "seen": self.study.sequence, "steps": [dict(step)]}
        (result,), _writer = apply_edit(self.users[who], self.study.id, f"tab{who}", edit)
        if waiting_inputs(self.study):
            self.send(who, step | {"op": "discard_refused"})
        before, self.state = self.state, records_of(self.study)
        assert result["status"] == "ok" or differences(before, self.state) == []
        return result["status"] == "ok"

    @rule(who=people, step=EDITS)
    def edit_twice(self, who, step):
        name = f"edit{next(serial)}"
        self.send(who, step, name)
        once = self.state
        self.send(who, step, name)
        assert differences(once, self.state) == []

    @rule(who=people, step=EDITS, redo=st.booleans())
    def edit_and_undo(self, who, step, redo):
        before = self.state
        self.send(who, step)
        after = self.state
        if after != before:
            assert self.send(who, {"op": "undo"})
            assert differences(before, self.state) == []
            if redo:
                assert self.send(who, {"op": "redo"})
                assert differences(after, self.state) == []

    @rule(who=people, verb=st.sampled_from(["undo", "redo"]))
    def undo_after_others(self, who, verb):
        self.send(who, {"op": verb})

    @rule(who=people)
    def close_and_let_the_other_reopen_and_undo(self, who):
        self.send(who, update("recommendation", "action", status="done"))
        self.edit_and_undo(1 - who, update("recommendation", "action", status="open"), False)

    @rule(who=people, change=st.sampled_from([10, "reverse the codes"]))
    def change_the_matrix(self, who, change):
        self.study.refresh_from_db()
        self.edit_twice(who, with_matrix(self.study, change))

    @rule(who=people, data=st.data())
    def make_it_worse(self, who, data):
        self.never_improves(who, data.draw(st.sampled_from(list(self.worse_steps()))))

    def never_improves(self, who, step):
        before = self.state
        self.send(who, step)
        for (kind, key), new in self.state.items():
            old = before.get((kind, key))
            if old and kind in ("lopa_scenario", "consequence_group", "safety_function"):
                old, new = old["result"], new["result"]
                assert old["verdict"] not in ("gap", "fail") or new["verdict"] not in PASSING, key
                needs = [(each.get("lopa") or each).get("rrf") for each in (old, new)]
                assert None in needs or needs[1] >= needs[0] * (1 - 1e-9), key
        rows = (each["row", "fire"]["ratings"]["current"]["frequency"] for each in (before, self.state))
        was, now = rows
        followed = any(kind == "frequency_link" and e["row"] == "fire" for (kind, _key), e in before.items())
        assert not (followed and was and now) or now >= was * (1 - 1e-9)

    def worse_steps(self):
        """Going back to the PFD that a justification was written about renews it, so that is left out."""
        self.study.refresh_from_db()
        yield with_matrix(self.study, 0.1)
        yield from (link("fire", tree="tree", outcome=outcome) for outcome in ("yes", "no"))
        yield update("human_task", "task", action={"procedures": "missing"})
        yield update("lopa_factor", "factor", probability=1)
        yield from (update("device", tag, lambda_du=9e-6) for tag in DEVICES)
        yield {"op": "delete", "kind": "device", "key": "XV-2"}
        for key in LAYERS:
            yield from (update("safeguard", key, pfd=0.9), update("safeguard", key, criteria=[]))
        for key in ROWS:
            if scenario := self.state.get(("lopa_scenario", key)):
                yield from (unclaim(key, each) for each in scenario["layers"])
                frequency = scenario["result"]["initiating_frequency"]
                # A typed frequency holds no layers, where one from a tree or a task may.
                if frequency and not (scenario["tree"] or scenario["task"]):
                    yield update("lopa_scenario", key, initiating_frequency=frequency * 2)

    @invariant()
    def results_hold(self):
        if self.state != self.checked:
            self.checked = self.state
            self.equal_a_recalculation_from_nothing()
            self.survive_export_and_import()
            self.agree_with_the_function()

    def equal_a_recalculation_from_nothing(self):
        with transaction.atomic():
            for model in (HumanTask, EventTree, LopaScenario, ConsequenceGroup, SafetyFunction, Device):
                model.objects.filter(study=self.study).update(result={})
            Safeguard.objects.filter(study=self.study).update(design={})
            with writing(self.users[0], self.study.id) as writer:
                lopa.recalculate_study(writer)
                sil.recalculate_study(writer)
            fresh = records_of(self.study)
            transaction.set_rollback(True)
        assert differences(self.state, fresh) == []

    def survive_export_and_import(self):
        copy = import_archive(self.users[0], export_archive(Study.objects.get(pk=self.study.id)))
        assert differences(self.state, records_of(copy)) == []

    def agree_with_the_function(self):
        function = self.state.get(("safety_function", "function"), {}).get("result", {})
        for (kind, key), each in self.state.items():
            if kind == "lopa_scenario" and each["sif"] == "trip" and function.get("verdict") == "fail":
                assert each["result"]["verdict"] not in PASSING, key


def test_each_way_of_making_it_worse_in_turn(owner, outsider):
    meeting = Meeting([owner.user, outsider.user])
    meeting.send(0, link("fire", tree="tree", outcome="no"))
    start = meeting.state
    for index, step in enumerate(list(meeting.worse_steps())):
        with transaction.atomic():
            meeting.never_improves(index % 2, step)
            transaction.set_rollback(True)
        meeting.state = start
    meeting.results_hold()


def test_a_random_meeting(owner, outsider):
    chosen = settings(
        max_examples=LONG_RUN or 6,
        stateful_step_count=25 if LONG_RUN else 10,
        derandomize=not LONG_RUN,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
        phases=["generate", "shrink"] if LONG_RUN else ["generate"],
    )
    run_state_machine_as_test(lambda: Meeting([owner.user, outsider.user]), settings=chosen)
