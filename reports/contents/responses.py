"""A sheet for each recommendation, on which an owner with no account can answer."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from hazop.models import Recommendation
from reports.contents import blocks
from reports.contents.blocks import narrow, subheading, table, wide
from reports.contents.form_columns import consequence_cell, own_cell, safeguard_name
from reports.contents.registers import citing, row_numbers
from reports.contents.source import RowEntry, Source
from reports.document import Block, Line, Section, Words

_MOST_SCENARIOS = 8


def responses_section(source: Source) -> Section:
    cited = citing(source, "recommendations") if source.for_print else {}
    sheets = (_sheet(source, source.recommendations[key], rows) for key, rows in cited.items())
    return blocks.section("responses", (block for sheet in sheets for block in sheet))


def _sheet(source: Source, recommendation: Recommendation, rows: Sequence[RowEntry]) -> Iterator[Block]:
    form = source.form
    yield Words(type="sheet", text=f"{recommendation.shown_number}: {blocks.brief(recommendation.text, 60)}")
    own = [each for each in form.own("recommendation") if not each.hidden]
    yield blocks.facts(
        [
            (_("Recommendation"), blocks.strong(recommendation.text)),
            (form.label("owner"), recommendation.owner),
            (form.label("due"), blocks.day(recommendation.due)),
            (_("Status"), source.status_names[recommendation.status]),
            *((each.label, own_cell(each, recommendation.extra)) for each in own),
            (_("Checklist"), blocks.bullets(source.questions_citing.get(recommendation.id, []))),
            (_("Further scenarios"), row_numbers(rows[_MOST_SCENARIOS:])),
        ]
    )
    columns = [
        narrow(form.label("number"), 15, centred=False),
        wide(f"{source.node_word}, {source.deviation_word}", 30),
    ]
    columns += [
        wide(source.cause_word),
        wide(source.consequence_word),
        wide(form.label("safeguards")),
        narrow(_("Risk"), 20),
    ]
    scenarios = table(columns, (_scenario(source, row) for row in rows[:_MOST_SCENARIOS]))
    yield from blocks.titled(subheading(_("Why it was made")), scenarios | {"small": True})
    yield subheading(_("Response"))
    yield blocks.facts(
        [
            (_("Decision"), "     ".join(f"☐ {each}" for each in (_("Accepted"), _("Done"), _("Rejected")))),
            (
                _("What was done, or why not"),
                f"{recommendation.response}{_room(2 if recommendation.response else 7)}",
            ),
            (_("Evidence"), _room(3)),
            (_("Name, date and signature"), _room(2)),
            (_("Verified by"), _room(2)),
        ]
    )


def _scenario(source: Source, row: RowEntry) -> Line:
    risk = source.standing_cell(source.referred_to(row))
    safeguards = blocks.bullets([safeguard_name(source.safeguards[each]) for each in row.safeguards])
    if result := source.lopa_results.get(source.referred_to(row).id):
        risk["note"] = f"{risk.get('note', '')} LOPA: {blocks.lopa_verdict(result)['text']}".strip()
    place = {"text": blocks.brief(row.node), "items": [["", row.deviation]]}
    return [row.number, place, row.cause, consequence_cell(source, row), safeguards, risk]  # type: ignore[list-item]


def _room(lines: int) -> str:
    return "\n\u00a0" * lines
