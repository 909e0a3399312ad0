"""What a file says of the study as a whole."""

from importing.reading.column import having
from importing.reading.meanings import STUDY_FIELDS
from importing.reading.sheets import Candidate
from importing.reading.title_block import TitleBlock
from importing.reading.worksheet import Worksheet

_COVER_LINES = 60


def read_cover(candidates: list[Candidate]) -> TitleBlock:
    block, cover = TitleBlock(), candidates[0]
    if cover.verdict == "no_header" and not cover.sheet.hidden:
        for index in range(min(_COVER_LINES, len(cover.sheet.rows))):
            block.read(cover.sheet, index)
    return block


def study_details(worksheets: list[Worksheet], cover: TitleBlock) -> dict[str, str]:
    """From columns, else from title blocks, else from a cover, else from a document's first heading."""
    about: dict[str, str] = {}
    for table, columns in worksheets:
        for column in having(columns, *STUDY_FIELDS):
            if column.values:
                about.setdefault(
                    column.field,
                    column.values[0]
                    if not table.is_verbatim
                    else next(filter(None, (line[column.index] for line in table.lines))),
                )
    blocks = [block for table, _ in worksheets for block in table.all_blocks]
    for block in (*blocks, cover):
        about = {field: block.details[field] for field in STUDY_FIELDS if field in block.details} | about
    if systems := {
        block.details["system"] for block in blocks if block.details.get("system", block.node) != block.node
    }:
        about.setdefault("scope", "\n".join(sorted(systems)))
    headings = [each for block in blocks[:1] for each in block.unread if each.is_heading]
    if headings and "title" not in about:
        about["title"] = headings[0].text
        if blocks[0].node or headings[1:]:
            blocks[0].unread.remove(headings[0])
            blocks[0].labelled.append((headings[0].at, "title", headings[0].text))
    return {field: str(text) for field, text in about.items()}


def titles_in(worksheets: list[Worksheet], cover: TitleBlock) -> list[str]:
    blocks = [cover, *worksheets[0].table.all_blocks[:1]]
    texts = [each.text for block in blocks for each in block.unread if len(each.text) < 100]
    return [*(table.sheet.name for table, _ in worksheets), *texts]
