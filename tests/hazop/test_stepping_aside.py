"""On SQLite a long write gives the lock back while it computes, and is still all or nothing."""

import math
import random
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from threading import Event

import pytest
from django.db import IntegrityError, OperationalError, connection, connections, transaction

from accounts.models import User
from guideword import environment
from hazop.models import Cause, Change, Deviation, Node, Row, Study
from hazop.services import steps
from hazop.services.bulk import execute_many, update_all
from hazop.services.columns import reserve_ids
from hazop.services.errors import Invalid
from hazop.services.studies import new_study
from hazop.services.writer import writing
from hazop.sqlite import journal
from impact.models import Entry
from tests.hazop.test_bulk_edits import by_key, random_steps, replayed
from tests.migrated import sqlite_template

pytestmark = pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL locks only the study.")


@pytest.fixture
def path(tmp_path, django_db_blocker, monkeypatch):
    """A database in a file, for every thread: one in memory never steps aside."""
    path, usual = shutil.copy(sqlite_template(), tmp_path / "own.sqlite3"), connections["default"]
    settings = environment.sqlite(path)
    settings["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
    monkeypatch.setitem(connections.settings, "default", usual.settings_dict | settings)
    connections["default"] = connections.create_connection("default")
    with django_db_blocker.unblock():
        yield path
        connections["default"].close()
    connections["default"] = usual


@pytest.fixture
def user(path):
    return User.objects.create_user("ana")


def make_study(user):
    with new_study(user, {"title": "Plant"}) as writer:
        return writer.study.id


def step_aside():
    """As the watcher does, when the time has come."""
    connection.journal._due_at = -math.inf
    connection.journal.step_aside_if_due()


def in_thread(work):
    def run():
        with closing(connections["default"]):
            return work()

    pool = ThreadPoolExecutor(1)
    working = pool.submit(run)
    pool.shutdown(wait=False)
    return working


def add_node(user, study, title="Other"):
    with writing(user, study) as writer:
        return writer.create(Node, {"title": title}).id


def titles(study):
    return list(Node.objects.filter(study=study).order_by("position").values_list("title", flat=True))


def test_others_save_meanwhile_and_see_nothing_until_the_end(user):
    long, other = make_study(user), make_study(user)
    with writing(user, long) as writer:
        node = writer.create(Node, {"title": "Tank"})
        step_aside()
        theirs = in_thread(lambda: add_node(user, other)).result()
        assert in_thread(lambda: titles(long)).result() == []
        deviation = writer.create(Deviation, {"node": node, "text": "More flow"})
        step_aside()
        assert titles(long) == ["Tank"]
    assert theirs != node.id
    assert Deviation.objects.get(pk=deviation.id).node.title == "Tank"
    assert titles(other) == ["Other"]
    assert by_key(long) == replayed(long)


def test_the_watcher_frees_the_lock_for_another_program(user, path):
    study = make_study(user)
    with writing(user, study) as writer, closing(sqlite3.connect(path, timeout=20)) as other:
        writer.create(Node, {"title": "Tank"})
        with other:
            other.execute("UPDATE accounts_user SET first_name = 'Ana'")
    assert (titles(study), User.objects.get().first_name) == (["Tank"], "Ana")


def test_a_save_in_the_same_study_waits_its_turn(user, monkeypatch):
    study, waits = make_study(user), Event()
    is_taken = journal.Claims.is_taken
    monkeypatch.setattr(journal.Claims, "is_taken", lambda *each: is_taken(*each) and not waits.set())
    with writing(user, study) as writer:
        writer.create(Node, {"title": "First"})
        step_aside()
        later = in_thread(lambda: add_node(user, study, "Second"))
        assert waits.wait(20)
        writer.create(Node, {"title": "Also first"})
    later.result()
    assert titles(study) == ["First", "Also first", "Second"]
    sequences = Change.objects.filter(study=study).order_by("id").values_list("sequence", flat=True)
    assert list(sequences) == [1, 2, 3, 4, 5]


def test_a_plain_transaction_is_refused_a_claimed_study(user):
    study = make_study(user)
    with writing(user, study):
        step_aside()
        with pytest.raises(OperationalError):
            in_thread(transaction.atomic()(lambda: add_node(user, study))).result()
    assert titles(study) == []


def test_a_refusal_takes_back_all_or_only_its_attempt(user):
    study = make_study(user)
    with writing(user, study) as writer:
        writer.create(Node, {"title": "Kept"})
        with suppress(Invalid), writer.attempt():
            writer.create(Node, {"title": "Taken back"})
            step_aside()
            writer.create(Node, {})
        step_aside()
    with suppress(Invalid), writing(user, study) as writer:
        writer.create(Node, {"title": "Never"})
        step_aside()
        writer.create(Node, {})
    add_node(user, study, "After")
    assert titles(study) == ["Kept", "After"]


def test_a_write_that_was_put_off_and_fails_leaves_nothing(user):
    study = make_study(user)

    def write():
        with writing(user, study) as writer:
            writer.create(Node, {"title": "Tank"})
            step_aside()
            execute_many('UPDATE "hazop_node" SET "title" = %s', [(None,), (None,)])
            # Even to a caller that carries on.
            with suppress(IntegrityError):
                titles(study)

    with pytest.raises(IntegrityError):
        write()
    add_node(user, study, "After")
    assert titles(study) == ["After"]


def test_a_write_that_would_not_repeat_alike_fails_the_whole(user):
    study = make_study(user)

    def write():
        with writing(user, study) as writer:
            writer.create(Node, {"title": "Tank"})
            User.objects.update(first_name="Everyone")
            step_aside()
            in_thread(lambda: User.objects.create(username="late")).result()

    with pytest.raises(OperationalError, match="accounts_user changed"):
        write()
    assert (titles(study), User.objects.filter(first_name="Everyone").count()) == ([], 0)


def test_of_two_that_need_each_others_study_one_soon_gives_up(user, monkeypatch):
    first, second, is_ready = make_study(user), make_study(user), Event()
    monkeypatch.setattr(journal, "_OUT_OF_ORDER_SECONDS", 0)

    def backwards():
        with writing(user, second):
            is_ready.set()
            add_node(user, first, "Backwards")

    with writing(user, first):
        step_aside()
        other = in_thread(backwards)
        assert is_ready.wait(20)
        add_node(user, second, "Forwards")
    assert isinstance(other.exception(), OperationalError)
    assert (titles(first), titles(second)) == ([], ["Forwards"])


def test_a_new_study_is_unseen_and_keeps_its_id(user):
    with new_study(user, {"title": "Long"}) as writer:
        step_aside()
        assert in_thread(Study.objects.count).result() == 0
        other = in_thread(lambda: make_study(user)).result()
        writer.create(Node, {"title": "Tank"})
    assert dict(Study.objects.values_list("id", "title")) == {writer.study.id: "Long", other: "Plant"}
    assert titles(writer.study.id) == ["Tank"]


def test_what_the_full_text_index_writes_by_itself_may_differ_in_a_repeat(user):
    """An upgrade indexes each study inside its repair. The index merges its parts when it has enough."""
    study = make_study(user)

    def index(numbers):
        for number in numbers:
            Entry.objects.create(study_id=study, kind="node", record_id=number, words="slug")

    with writing(user, study):
        index(range(20))
        step_aside()
        in_thread(lambda: index(range(20, 27))).result()
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM impact_words WHERE impact_words MATCH 'slug'")
        assert cursor.fetchone() == (27,)


@pytest.mark.parametrize("seed", range(2))
def test_stepping_aside_anywhere_changes_nothing(user, monkeypatch, seed):
    plain, long, other = (make_study(user) for _each in range(3))
    chance, sent = random.Random(seed), list(random_steps(random.Random(seed), 60))
    with writing(user, other) as writer:
        deviation = writer.create(Deviation, {"node": writer.create(Node, {"title": "Other"})})

    def apply(study, name, *sent):
        return steps.apply_edit(user, study, "tab", {"id": name, "seen": 10**9, "steps": sent})[0]

    def save_elsewhere():
        with writing(user, other) as writer:
            writer.create(Row, {"cause": writer.create(Cause, {"deviation": deviation.id})})

    def interrupted(execute, *arguments):
        if connection.journal and chance.random() < 0.08:
            step_aside()
            in_thread(save_elsewhere).result()
        return execute(*arguments)

    monkeypatch.setattr(journal, "pause_after", lambda held: 0)
    wanted = [each["status"] for each in apply(plain, "a", *sent)]
    with connection.execute_wrapper(interrupted):
        assert [each["status"] for each in apply(long, "a", *sent)] == wanted
        assert by_key(long) == by_key(plain) == replayed(long)
        apply(long, "b", {"op": "undo"})
        assert by_key(long) == {}
        apply(long, "c", {"op": "redo"})
    assert by_key(long) == by_key(plain) == replayed(long)
    assert Row.objects.filter(study=other).count() > 3
    assert by_key(other) == replayed(other)


def test_reserved_ids_are_nobody_elses(user):
    long, other = make_study(user), make_study(user)
    theirs = []

    def interrupted(execute, *arguments):
        answer = execute(*arguments)
        step_aside()
        theirs.append(in_thread(lambda: add_node(user, other)).result())
        return answer

    with writing(user, long), connection.execute_wrapper(interrupted):
        ours = [*reserve_ids(Node, 5), *reserve_ids(Node, 5)]
    assert len({*ours, *theirs}) == 10 + len(theirs)


def test_many_updates_reach_each_record_and_the_last_word_counts(user):
    with new_study(user, {"title": "Plant"}) as writer, writer.buffered():
        nodes = [writer.create(Node, {"title": "Old"}) for _each in range(230)]
    for node in nodes:
        node.title, node.boundaries = f"Node {node.position}", "100%s"
    update_all([Node(id=nodes[0].id, title="Overwritten"), *nodes], ["title", "boundaries"])
    assert titles(writer.study.id) == [f"Node {each}" for each in range(1, 231)]
    assert set(Node.objects.values_list("boundaries", flat=True)) == {"100%s"}
