"""The process that reads a drawing. It takes one job as JSON, and writes into the job's folder."""

import contextlib
import json
import os
import sys
from pathlib import Path
from typing import Any

from drawings.rendering import limits
from drawings.rendering.documents import Unusable, open_document
from drawings.rendering.painting import highlighted, save, write_tiles


def carry_out(job: dict[str, Any]) -> None:
    folder = Path(job["folder"])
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
    """A meeting's edits come first, and the work ends even if the server has gone."""
    if sys.platform != "win32":
        import resource

        os.nice(5)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # macOS refuses a limit on memory, and a host may have set lower limits already.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CPU, (limits.MOST_SECONDS,) * 2)
            resource.setrlimit(resource.RLIMIT_AS, (limits.MOST_MEMORY,) * 2)


def main() -> None:
    _restrain()
    problem: tuple[Any, ...] = ()
    try:
        carry_out(json.load(sys.stdin))
    except Unusable as error:
        problem = error.args
    except MemoryError:
        problem = ("heavy",)
    except Exception as error:
        # Decoders raise all manner of errors. Only the system's own carry a number.
        problem = ("storage" if getattr(error, "errno", None) else "damaged",)
    json.dump(problem, sys.stdout)


if __name__ == "__main__":
    main()
