"""How much of what is taken out of a study is asked about again: python -m benchmarks.drawing_questions

Each cause that names a tag is taken out in turn, with its rows. It is asked about again if a new question
names one of its tags. No other study is in sight, so no precedent helps. The data:

- The flash drum: the example's P&ID and its finished worksheet. The language model that wrote the rules
  wrote both, and some rules were added after a first measurement, so it flatters them.
- The separator: a published worksheet, as the example words it. It has no drawing, so its tags are given as a
  list of those that it names, and none of them can be in no row.
"""

import os
import sys
import tempfile
from typing import Any

LEAST_ASKED, MOST_IDLE = 0.9, 10


def measure(name: str, study: Any) -> bool:
    from django.db import transaction

    from drawings.services.coverage import Coverage
    from drawings.services.questions import questions_of

    coverage = Coverage(study)
    idle = {each.id: each for each in questions_of(coverage)}
    most_idle = max(sum(node in each.nodes for each in idle.values()) for node in coverage.cited.nodes)
    causes = [each for each in study.cause_set.order_by("id") if coverage.cited.tags_in(each.text)]
    print(f"{name}: at most {most_idle} questions on a finished node (target {MOST_IDLE})")

    def is_asked_again(taken: list[Any]) -> bool:
        with transaction.atomic():
            study.cause_set.filter(pk__in=[each.id for each in taken]).delete()
            asked = {each.tag for each in questions_of(Coverage(study)) if each.id not in idle}
            transaction.set_rollback(True)
        return not asked.isdisjoint(coverage.cited.tags_in(taken[0].text))

    singly = sum(is_asked_again([each]) for each in causes)
    texts = {each.text: [other for other in causes if other.text == each.text] for each in causes}
    missed = [text for text, repeats in texts.items() if not is_asked_again(repeats)]
    print(f"  asked again: {singly} of {len(causes)} (target {LEAST_ASKED:.0%})")
    print(f"  taken out with its repeats under other deviations: {len(texts) - len(missed)} of {len(texts)}")
    for text in missed:
        print(f"    not asked: {text}")
    return singly >= LEAST_ASKED * len(causes) and most_idle <= MOST_IDLE


def main() -> int:
    import django

    django.setup()
    from django.core.management import call_command

    from accounts.models import User
    from drawings.example import flash_drum
    from drawings.reading.found import FoundTag
    from drawings.services.coverage import Coverage
    from drawings.services.reading import read_waiting
    from drawings.services.tags import store_list
    from hazop.extensions import EXAMPLES
    from hazop.services.studies import new_study

    call_command("migrate", verbosity=0)
    user = User.objects.create_user("facilitator")
    with new_study(user, flash_drum.FLASH_DRUM.values()) as drum:
        flash_drum.fill(drum, finished=True)
    read_waiting()
    with new_study(user, EXAMPLES["separator"].values()) as separator:
        EXAMPLES["separator"].fill(separator)
        named = Coverage(separator.study).not_on_drawing
        store_list(separator, "tags.csv", b"", [FoundTag(str(tag), None, tag.is_instrument) for tag in named])
    met = [measure("Flash drum", drum.study), measure("Separator", separator.study)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(GUIDEWORD_HOME=folder, DATABASE_URL="", DJANGO_SETTINGS_MODULE="guideword.settings")
        status = main()
    sys.exit(status)
