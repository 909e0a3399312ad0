"""The task that reads a drawing, in a process of its own. It writes into the job's folder."""

import contextlib
import json
import os
import sys
from pathlib import Path
from typing import Any

from drawings.rendering import limits
from jobs.tasks import Outcome, Progress

# On top of any child's: a tenth of a busy core. With less, a loaded server would never finish a sheet.
_OCR_NICENESS = 5


def carry_out(job: dict[str, Any]) -> None:
    # Here, so that the server can name this task without loading PDFium.
    from drawings.rendering.documents import Unusable, open_document
    from drawings.rendering.painting import highlighted, save, write_tiles

    folder = Path(job["folder"])
    if "pattern" in job:
        from drawings.rendering.tags import tags_from

        found = tags_from(Path(job["source"]), job["format"], job["page"], job["pattern"])
        (folder / "tags").write_text(json.dumps(found))
        return
    document = open_document(Path(job["source"]), job["format"])
    sizes = document.sizes()
    if not sizes:
        raise Unusable("damaged")
    (folder / "sizes").write_text(json.dumps(sizes))
    page = job["page"]
    width, height = sizes[page - 1]
    if "marks" not in job:
        write_tiles(document.draw(page, (width, height)), folder)
        return
    scale = min(limits.PRINTED_SIDE / max(width, height), 1)
    image = document.draw(page, (max(round(width * scale), 1), max(round(height * scale), 1)))
    save(highlighted(image, job["marks"]), folder / "picture")


def _restrain() -> None:
    """For good, which is why this task gets a child of its own."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # macOS refuses a limit on memory, and a host may have set lower limits already.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CPU, (limits.MOST_SECONDS,) * 2)
            resource.setrlimit(resource.RLIMIT_AS, (limits.MOST_MEMORY,) * 2)


def draw(progress: Progress, job: dict[str, Any]) -> Outcome:
    from drawings.rendering.documents import Unusable

    _restrain()
    problem: tuple[Any, ...] = ()
    try:
        carry_out(job)
    except Unusable as error:
        problem = error.args
    except MemoryError:
        problem = ("heavy",)
    except Exception as error:
        # Decoders raise all manner of errors. Only the system's own carry a number.
        problem = ("storage" if getattr(error, "errno", None) else "damaged",)
    return Outcome({"problem": problem})


def scan(progress: Progress, source: str, file_format: str, page: int, pattern: str) -> Outcome:
    """One page by OCR, at a priority below that of reports."""
    if hasattr(os, "nice"):
        os.nice(_OCR_NICENESS)
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", OPENCV_FOR_THREADS_NUM="1")
    from drawings.rendering.tags import scanned_tags

    found = scanned_tags(Path(source), file_format, page, pattern, lambda done: progress(done, ""))
    return Outcome({"tags": found})
