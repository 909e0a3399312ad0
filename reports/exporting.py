"""Exports as pages, the API and the command ask for them. The caller has checked who may read the study."""

import json
from dataclasses import replace
from typing import Any

from django.conf import settings
from django.http import QueryDict
from django.utils.translation import gettext as _

from accounts.models import User
from archive import export_archive
from hazop.methods.memory import collector_paused
from hazop.models import Row, StoredFile, Study
from hazop.services.errors import Missing
from jobs.background import start_job
from jobs.models import Job
from jobs.process import run_task
from jobs.tasks import File, Outcome, Progress, ignore_progress
from reports.building import build_document
from reports.kinds import only
from reports.models import Paper, ReportSettings
from reports.opha import left_out, write_opha
from reports.options import ARCHIVES, Options, check_format, format_labels, read_options
from reports.rendering import CONTENT_TYPES, file_name, write_file

# Up to this many rows a spreadsheet takes less time than starting a process does.
_FEW_ROWS = 500
_READING = 0.2


def options_for(study: Study, query: QueryDict, reader: User | None = None) -> Options:
    options = read_options(query, only(ReportSettings, study).language)
    return replace(options, reader=reader.id) if reader else options


def template_file(study: Study, *, starter: bool) -> File:
    """The study's Word template. With none, or if asked, one to start from."""
    from reports.rendering.word.starter import starter_template

    saved = only(ReportSettings, study)
    if starter or not saved.template:
        return starter_template(saved.paper or "a4")
    name = saved.template_name or "template.docx"
    return File(name, CONTENT_TYPES["docx"], StoredFile.read(study.id, saved.template))


def export_study(study: Study, format_name: str, options: Options) -> File:
    if (
        check_format(format_name) in ("xlsx", "csv")
        and not Row.objects.filter(study=study)[_FEW_ROWS:].exists()
    ):
        return make_file(study.id, format_name, options)
    return _file_of(run_task(_export, study.id, format_name, options))


def start_export(user: User, study: Study, format_name: str, options: Options) -> Job:
    title = [format_labels()[check_format(format_name)]]
    title += [] if format_name == "json" else [dict(settings.LANGUAGES)[options.language]]
    title += (
        []
        if format_name in (*ARCHIVES, "csv")
        else [str(Paper(options.paper).label)]
        if options.paper
        else []
    )
    title += [_("Extract")] * bool(options.extract)
    return start_job(user, " · ".join(title), _export, study.id, format_name, options, study=study)


def make_file(
    study_id: int, format_name: str, options: Options, progress: Progress = ignore_progress
) -> File:
    """In this process."""
    progress(0.05, _("Reading the study"))
    if format_name in ARCHIVES:
        study = Study.objects.filter(pk=study_id).first()
        if study is None:
            raise Missing
        if format_name == "opha":
            return opha_file(export_archive(study, with_files=False))
        return archive_file(export_archive(study), study.title)
    with collector_paused():
        # The document has no name here, so it is freed before the collector would search it.
        return write_file(
            build_document(
                study_id, options.language, formats=[format_name], sections=options.sections, options=options
            ),
            format_name,
            options,
            lambda part, step: progress(_READING + part * (1 - _READING), step),
        )


def archive_file(archive: dict[str, Any], title: str, revision: str = "") -> File:
    # An import tells this file by its opening.
    archive = {"format": archive["format"]} | archive
    content = json.dumps(archive, ensure_ascii=False, separators=(",", ":")).encode()
    return File(file_name(title, "json", revision), CONTENT_TYPES["json"], content)


def opha_file(archive: dict[str, Any], revision: str = "") -> File:
    name = file_name(archive["study"]["title"], "opha", revision)
    return File(name, CONTENT_TYPES["opha"], write_opha(archive))


def left_out_of_opha(study: Study) -> list[str]:
    return left_out(export_archive(study, with_files=False))


def _export(progress: Progress, study_id: int, format_name: str, options: Options) -> Outcome:
    return Outcome(file=make_file(study_id, format_name, options, progress))


def _file_of(outcome: Outcome) -> File:
    if outcome.file is None:
        raise Missing
    return outcome.file
