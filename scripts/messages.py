"""Brings locale/ up to date with the source, and fails if a message has no translation. Needs gettext."""

import os
import re
import sys
from itertools import product
from pathlib import Path

import polib
from django.conf import settings
from django.core.management import call_command
from django.core.management.commands import makemessages

ROOT = Path(__file__).resolve().parent.parent
NOT_SHOWN = ["tests", "benchmarks", "docs", "node_modules", "dist"]
_STRING = r"""(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"""
_JS_CALL = re.compile(rf"\b[np]?gettext\(\s*{_STRING}(?:\s*[,+]\s*{_STRING})*")


class CallsOnly(makemessages.BuildFile):
    """xgettext loses its way in template literals and skips messages, so it is given only the calls."""

    is_templatized = True

    def preprocess(self) -> None:
        calls = _JS_CALL.findall(Path(self.path).read_text(encoding="utf-8"))
        Path(self.work_path).write_text("".join(f"{call});\n" for call in calls), encoding="utf-8")


class Extract(makemessages.Command):
    # A guess at a translation would be a wrong word shown with confidence.
    msgmerge_options = ["-q", "--backup=none", "--update", "--no-fuzzy-matching"]


def extract(locale: str, domain: str) -> polib.POFile:
    command = Extract()
    if domain == "djangojs":
        command.build_file_class = CallsOnly
    call_command(
        command, locale=[locale], domain=domain, ignore_patterns=NOT_SHOWN, no_obsolete=True, verbosity=0
    )
    return polib.pofile(str(ROOT / "locale" / locale / "LC_MESSAGES" / f"{domain}.po"), wrapwidth=0)


def save(catalogue: polib.POFile, locale: str) -> None:
    """Sorted, with no date and no line numbers, so that the file changes only when its messages do."""
    catalogue.header, catalogue.metadata_is_fuzzy = "", []
    catalogue.metadata = {
        "Language": locale,
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=UTF-8",
        "Content-Transfer-Encoding": "8bit",
        "Plural-Forms": catalogue.metadata["Plural-Forms"],
    }
    for entry in catalogue:
        entry.occurrences = []
    catalogue.sort(key=lambda entry: (entry.msgid, entry.msgctxt or ""))
    catalogue.save()


def main() -> int:
    os.chdir(ROOT)
    settings.configure()
    missing = 0
    locales = sorted(folder.name for folder in (ROOT / "locale").iterdir() if folder.is_dir())
    for locale, domain in product(locales, ("django", "djangojs")):
        catalogue = extract(locale, domain)
        for entry in catalogue.untranslated_entries():
            print(f"{entry.occurrences[0][0]}: no translation of {entry.msgid!r}")
            missing += 1
        save(catalogue, locale)
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
