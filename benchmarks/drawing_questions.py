"""How much of what is taken out of a study is asked about again: python -m benchmarks.drawing_questions

Each cause that names a tag is taken out in turn, with its rows. It is asked about again only if a question
that was not there before points at it: see `points_at`. No other study is in sight, so no precedent helps.

- The flash drum: the example's P&ID and its finished worksheet. A language model wrote both, and the rules.
- The separator: a published worksheet, as the example words it. The rules were tuned on these two.
- Any worksheets named on the command line, in a format that can be imported.

A study with no drawing is given a list of the tags that it names, so none of its tags can be in no row.
`--show` prints each cause with the question that points at it.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

LEAST_ASKED, MOST_IDLE = 0.9, 10


def points_at(point: Any, cause: Any, coverage: Any) -> bool:
    """It names a tag of the cause, and any failure or deviation that it names is the cause's own."""
    from drawings.methods.effects import failures_of

    if point.tag not in coverage.cited.tags_in(cause.text) or point.code.endswith("guards_nothing"):
        return False
    own = failures_of(coverage.kind_of(point.tag), point.tag, cause.text)
    if point.group == "effect":
        is_there = (point.nodes[0], point.words["deviation"]) == (
            cause.deviation.node_id,
            cause.deviation.text,
        )
        return is_there and point.failures[0] in own
    return not point.failures or any(asked.mode in each.words for asked in point.failures for each in own)


def measure(name: str, study: Any, *, show: bool) -> bool:
    from django.db import transaction

    from drawings.services.coverage import Coverage
    from drawings.services.questions import questions_of

    def points(questions: list[Any]) -> list[Any]:
        return [point for each in questions for point in each.points or [each]]

    coverage = Coverage(study)
    questions = questions_of(coverage)
    idle = {each.id for each in points(questions)}
    most, most_points = (
        max(sum(node in each.nodes for each in some) for node in coverage.cited.nodes)
        for some in (questions, points(questions))
    )
    causes = [each for each in study.cause_set.order_by("id") if coverage.cited.tags_in(each.text)]
    count = 0
    for cause in causes:
        with transaction.atomic():
            study.cause_set.filter(pk=cause.id).delete()
            new = [each for each in points(questions_of(Coverage(study))) if each.id not in idle]
            transaction.set_rollback(True)
        asked = next((each.text for each in new if points_at(each, cause, coverage)), "")
        count += bool(asked)
        if show or not asked:
            print(f"    {cause.deviation.text}: {cause.text} → {asked or 'NOT ASKED'}")
    for each in questions if show else ():
        print(f"    idle: {each.text}")
    print(f"{name}: {count} of {len(causes)} asked about again (target {LEAST_ASKED:.0%})")
    print(f"  at most {most} questions on a finished node (target {MOST_IDLE}), with {most_points} points")
    return count >= LEAST_ASKED * len(causes) and most <= MOST_IDLE


def with_its_tags_listed(user: Any, study_id: int) -> Any:
    from drawings.reading.found import FoundTag
    from drawings.services.coverage import Coverage
    from drawings.services.tags import store_list
    from hazop.services.writer import writing

    with writing(user, study_id) as writer:
        named = Coverage(writer.study).not_on_drawing
        store_list(writer, "tags.csv", b"", [FoundTag(str(tag), None, tag.is_instrument) for tag in named])
    return writer.study


def main(files: list[Path], *, show: bool) -> int:
    import django

    django.setup()
    from django.core.management import call_command

    from accounts.models import User
    from drawings.example import flash_drum
    from drawings.services.reading import read_waiting
    from hazop.extensions import EXAMPLES
    from hazop.services.studies import new_study
    from importing.reading import Choices
    from importing.saving import import_file
    from importing.sources import Source

    call_command("migrate", verbosity=0)
    user = User.objects.create_user("facilitator")
    with new_study(user, flash_drum.FLASH_DRUM.values()) as drum:
        flash_drum.fill(drum, finished=True)
    read_waiting()
    with new_study(user, EXAMPLES["separator"].values()) as separator:
        EXAMPLES["separator"].fill(separator)
    others = {"Separator": separator.study.id}
    others |= {
        f.name: import_file(user, Source(f.name, f.read_bytes(), Choices(), None))["study"] for f in files
    }
    studies = {"Flash drum": drum.study} | {
        name: with_its_tags_listed(user, pk) for name, pk in others.items()
    }
    met = [measure(name, study, show=show) for name, study in studies.items()]
    return 0 if all(met) else 1


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--show", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(GUIDEWORD_HOME=folder, DATABASE_URL="", DJANGO_SETTINGS_MODULE="guideword.settings")
        status = main(options.files, show=options.show)
    sys.exit(status)
