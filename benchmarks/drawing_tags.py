"""Reading tags, for one sheet and for a set: python -m benchmarks.drawing_tags [SHEET.pdf]

The sheet is the example's P&ID unless one is given. Times are processor time, with that of child processes.
A set is uploaded through the API and read to the end. Needs Linux or macOS.
"""

import io
import os
import resource
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import process_time
from typing import Any

import pypdfium2

from drawings.reading.lettering import tags_among
from drawings.reading.pdf_text import texts_on
from hazop.methods import tags
from jobs.child import peak_megabytes

MOST_RATIO, MOST_GROWTH, MOST_MEGABYTES = 3, 12, 500
RUNS = 7
EXAMPLE = Path(__file__).parents[1] / "drawings" / "example" / "PID-100.pdf"


def seconds(work: Callable[[], Any]) -> float:
    def used() -> float:
        return process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start = used()
    work()
    return used() - start


def bare(sheet: Path) -> None:
    characters = pypdfium2.PdfDocument(sheet)[0].get_textpage()
    characters.get_text_range()
    for index in range(characters.count_chars()):
        characters.get_charbox(index)


def read(sheet: Path) -> None:
    tags.mentions.cache_clear()
    tags.listed.cache_clear()
    page = pypdfium2.PdfDocument(sheet)[0]
    tags_among(texts_on(page), *page.get_size())


def set_of(sheet: Path, count: int) -> bytes:
    document, content = pypdfium2.PdfDocument.new(), io.BytesIO()
    for _each in range(count):
        document.import_pages(pypdfium2.PdfDocument(sheet), [0])
    document.save(content)
    return content.getvalue()


def main(sheet: Path) -> int:
    pairs = [(seconds(lambda: read(sheet)), seconds(lambda: bare(sheet))) for _run in range(RUNS)]
    ours, theirs = map(min, zip(*pairs, strict=True))
    print(f"One sheet: {ours * 1000:.1f} ms, {ours / theirs:.1f} times bare extraction (target {MOST_RATIO})")

    import django

    django.setup()
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.core.management import call_command
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from accounts.models import User
    from drawings.services.reading import read_waiting
    from hazop.models import Node
    from hazop.services.studies import new_study
    from hazop.services.writer import writing

    call_command("migrate", verbosity=0)
    user, client = User.objects.create_user("facilitator"), Client(SERVER_NAME="localhost")
    client.force_login(user)
    with new_study(user, {"title": "Set"}) as writer:
        study, node = writer.study, writer.create(Node, {"title": "Node"})

    def queries_of_a_save(text: str) -> int:
        with CaptureQueriesContext(connection) as queries, writing(user, study.id) as writer:
            writer.update(node, {"title": text})
        return len(queries)

    def upload(content: bytes) -> None:
        answer = client.post(
            "/api/v1/drawings/", {"study": study.id, "file": SimpleUploadedFile("set.pdf", content)}
        )
        assert answer.status_code == 201, answer.content
        read_waiting()

    before, ten, hundred = queries_of_a_save("P-101"), set_of(sheet, 10), set_of(sheet, 100)
    small, large = seconds(lambda: upload(ten)), seconds(lambda: upload(hundred))
    after = queries_of_a_save("V-101")
    child = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    print(f"100 sheets: {large:.1f} s, {large / small:.1f} times 10 sheets (target {MOST_GROWTH})")
    print(f"Peak memory: server {peak_megabytes():.0f} MB, child {child:.0f} MB (target {MOST_MEGABYTES})")
    print(f"A save: {before} queries with no tags, {after} with {study.drawingtag_set.count()}")
    is_small = max(peak_megabytes(), child) < MOST_MEGABYTES
    return (
        0
        if ours <= MOST_RATIO * theirs and large <= MOST_GROWTH * small and is_small and after <= before
        else 1
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(GUIDEWORD_HOME=folder, DATABASE_URL="", DJANGO_SETTINGS_MODULE="guideword.settings")
        status = main(Path(sys.argv[1]) if sys.argv[1:] else EXAMPLE)
    sys.exit(status)
