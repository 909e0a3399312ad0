import pytest
from django.db import transaction

from dashboard.studies import figures_of, forget_studies
from hazop.models import Study


def rating(likelihood, severity, **more):
    return {"likelihood": likelihood, "severity": {"people": severity, "assets": "1"}, **more}


@pytest.fixture
def rows(owner, study):
    worst = {"before": rating("5", "5"), "current": rating("5", "2", frequency=0.0125)}
    return [owner.add_row(study["id"], ratings=each) for each in (worst, {"current": rating("1", "1")}, {})]


@pytest.fixture
def board(owner, study):
    return lambda path="": owner.get(f"studies/{study['id']}/dashboard/{path}")


def test_counts_by_stage_and_by_node(owner, rows, board):
    whole = board()
    assert (whole["counts"], whole["unrated"]) == ({"tolerable": 1, "moderate": 1, "intolerable": 0}, 1)
    assert whole["heat_maps"]["current"]["counts"][1] == [0, 0, 0, 0, 1]
    assert [each["incomplete"] for each in whole["heat_maps"].values()] == [2, 1, 3]
    assert whole["comparison"]["fuzzy"]["mean"] == pytest.approx(1.83, abs=0.005)
    one = board(f"?node={whole['by_node'][0]['id']}&stage=before")
    assert (one["rows"], one["counts"]["intolerable"]) == (1, 1)


@pytest.mark.parametrize(
    ("query", "numbers"),
    [
        ("", ["1.1.1.1", "2.1.1.1"]),
        ("limit=1&offset=1", ["2.1.1.1"]),
        ("likelihood=1&severity=1", ["2.1.1.1"]),
        ("stage=before&risk=intolerable", ["1.1.1.1"]),
        ("show=differing", ["1.1.1.1"]),
        ("show=incomplete", ["3.1.1.1"]),
    ],
)
def test_lists_of_rows(rows, board, query, numbers):
    assert [each["number"] for each in board(f"rows/?{query}")["results"]] == numbers


def test_kept_figures_follow_every_kind_of_edit(owner, study, rows, board):
    causes, deviations, nodes = (owner.list(name) for name in ("causes", "deviations", "nodes"))
    edits = [
        lambda: owner.update("rows", rows[2], ratings={"current": rating("4", "4")}),
        lambda: owner.update("deviations", deviations[0], parameter="Level"),
        lambda: owner.update("causes", causes[1], deviation=deviations[0]["id"]),
        lambda: owner.update("deviations", deviations[0], node=nodes[2]["id"]),
        lambda: owner.update("studies", study, matrix="apr-5x5"),
        lambda: owner.update("studies", study, method="apr"),
        lambda: owner.add_row(study["id"]),
        lambda: owner.delete("nodes", nodes[2]),
        lambda: owner.post(f"studies/{study['id']}/undo/"),
    ]
    for edit in edits:
        before = board()
        edit()
        followed = board()
        forget_studies()
        assert followed == board() != before


def test_an_edit_that_was_rolled_back_is_not_counted(owner, rows, board):
    with transaction.atomic():
        owner.update("rows", rows[2], ratings={"current": rating("5", "5")})
        assert board()["counts"]["intolerable"] == 1
        transaction.set_rollback(True)
    owner.update("rows", rows[0], notes="The same sequence number, for another change")
    assert board()["counts"]["intolerable"] == 0


def test_an_unchanged_study_is_not_read_again(study, rows, django_assert_num_queries):
    stored = Study.objects.get(pk=study["id"])
    figures_of(stored)
    # The nodes, and the end of the log.
    with django_assert_num_queries(2):
        assert figures_of(stored).rows == 3


def test_a_picture_is_sent_again_only_when_it_changes(owner, study, rows):
    path = f"studies/{study['id']}/dashboard/pictures/by-node/svg/"
    first = owner.call("GET", path)
    known = {"If-None-Match": first.headers["ETag"]}
    assert first.headers["Content-Type"] == "image/svg+xml"
    owner.update("rows", rows[0], consequence="Other words")
    assert owner.call("GET", path, headers=known).status == 304
    owner.delete("rows", rows[0])
    assert owner.call("GET", path, headers=known).status == 200


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("?stage=later", 400),
        ("?node=x", 400),
        ("rows/?likelihood=9&severity=1", 400),
        ("rows/?severity=1", 400),
        ("rows/?risk=dire", 400),
        ("pictures/by-colour/svg/", 404),
        ("pictures/by-node/gif/", 404),
        ("pictures/heat-map-after/png/", 404),
    ],
)
def test_refusals(owner, study, rows, path, status):
    assert owner.call("GET", f"studies/{study['id']}/dashboard/{path}").status == status


def test_only_members_see_it_and_only_its_own_nodes(owner, viewer, outsider, study, rows):
    page = f"/studies/{study['id']}/dashboard/"
    for url in (page, f"{page}by-node.svg"):
        assert (viewer.pages().get(url).status_code, outsider.pages().get(url).status_code) == (200, 404)
    for path in ("", "rows/", "pictures/by-node/svg/"):
        assert outsider.call("GET", f"{page[1:]}{path}").status == 404
    foreign = owner.create("nodes", study=owner.create("studies", title="Other")["id"], title="Elsewhere")
    assert owner.call("GET", f"{page[1:]}?node={foreign['id']}").status == 404


def test_the_page_opens_at_the_stage_that_the_team_rates(owner, study):
    page = f"/studies/{study['id']}/dashboard/"
    assert "No scenarios yet" in owner.pages().get(page).text
    owner.add_row(study["id"], consequence="<b>Fire</b>", ratings={"before": rating("5", "5")})
    assert "&lt;b&gt;Fire" in owner.pages().get(page).text


def test_a_study_rated_only_before_safeguards_is_charted_at_that_stage(owner, study, board):
    owner.add_row(study["id"], ratings={"before": rating("5", "5")})
    assert (board()["stage"], board()["unrated"], board("?stage=current")["unrated"]) == ("before", 0, 1)
    assert figures_of(Study.objects.get(pk=study["id"])).total.counts == [0, 0, 1]


def test_a_cross_reference_counts_nowhere(owner, rows, board):
    assert board()["rows"] == 3
    owner.update("rows", rows[2], same_as=rows[0]["id"])
    assert (board()["rows"], board()["unrated"]) == (2, 0)
    owner.delete("rows", rows[0])
    assert (board()["rows"], board()["unrated"]) == (2, 1)


def test_a_row_goes_in_the_cell_of_its_governing_category(owner, study, board):
    split = {"likelihood": "5", "likelihoods": {"people": "1"}, "severity": {"people": "4", "assets": "3"}}
    owner.add_row(study["id"], ratings={"current": split})
    assert board("rows/?likelihood=5&severity=3")["count"] == board()["counts"]["intolerable"] == 1


def test_an_fmea_is_ranked_by_rpn_and_a_cell_shows_its_worst_row(owner):
    study = owner.create("studies", title="Pump", method="fmea")
    for severity, detection in ((8, 1), (4, 9), (5, 10)):
        levels = {"severity": {"overall": severity}, "likelihood": 4, "detection": detection}
        owner.add_row(study["id"], ratings={"current": levels})
    listed = owner.get(f"studies/{study['id']}/dashboard/rows/")["results"]
    assert [each["rpn"] for each in listed] == [200, 144, 32]
    assert figures_of(Study.objects.get(pk=study["id"])).cell_classes("current")[3][3] == "intolerable"
    assert "Unfinished items" in owner.pages().get(f"/studies/{study['id']}/dashboard/").text


def test_it_leads_with_gaps_overdue_actions_and_unfinished_nodes(owner, study, rows, board):
    scenario = owner.create("lopa-scenarios", row=rows[0]["id"], initiating_frequency=0.1)
    owner.create("lopa-scenarios", row=rows[2]["id"])
    for status in ("open", "rejected"):
        owner.create(
            "recommendations", study=study["id"], text=status, due="2020-01-01", status=status, response="No"
        )
    node = owner.create("nodes", study=study["id"], title="Flare", library="continuous")
    decisions = board()["decisions"]
    assert scenario["result"]["verdict"] == "gap"
    assert decisions["verdicts"] == {"met": 0, "provisional": 0, "gap": 1, "incomplete": 1}
    firsts = [
        [each["text"] for each in decisions[name]["first"]] for name in ("gaps", "overdue", "unfinished")
    ]
    assert firsts == [["Overflow"], ["open"], ["Flare"]]
    narrowed = board(f"?node={node['id']}")["decisions"]
    assert [narrowed[name]["count"] for name in ("gaps", "overdue", "unfinished")] == [0, 0, 1]
    page = owner.pages().get(f"/studies/{study['id']}/dashboard/").text
    assert page.index(decisions["gaps"]["first"][0]["state"]) < page.index("map-current")
