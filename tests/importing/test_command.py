import json

import pytest

from guideword.cli import main
from hazop.models import Study
from tests.importing.test_api import FILE


@pytest.fixture
def path(tmp_path):
    (tmp_path / "unit.csv").write_bytes(FILE)
    return str(tmp_path / "unit.csv")


def test_the_new_studys_id_is_printed(owner, path, capsys):
    assert main(["import", path, "--owner", "owner", "--matrix", "apr-5x5"]) == 0
    printed = capsys.readouterr()
    assert owner.get(f"studies/{int(printed.out)}/")["matrix"] == "apr-5x5"
    assert "warning: Row 3, column G" in printed.err


def test_a_dry_run_prints_the_rows_and_needs_no_database(path, capsys):
    assert main(["import", path, "--dry-run"]) == 0
    rows = json.loads(capsys.readouterr().out)
    assert [(row["number"], row["cause_text"]) for row in rows] == [
        ("1.1.1.1", "Valve sticks"),
        ("1.1.1.2", "Valve sticks"),
        ("2.1.1.1", "Trip"),
    ]
    assert [each["text"] for each in rows[0]["safeguards"]] == ["LAH-1", "Dyke"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["FILE"], "--owner"),
        (["FILE", "--owner", "nobody"], "no user"),
        (["absent.csv", "--dry-run"], "absent"),
    ],
)
def test_an_error_is_one_line(db, path, capsys, arguments, cause):
    assert main(["import", *(path if each == "FILE" else each for each in arguments)]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not Study.objects.exists()
