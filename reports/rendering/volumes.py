"""Dividing a very large report into volumes, each small enough to lay out in memory."""

from collections.abc import Iterator

from reports.document import Block, Line, Section, Words, is_band, plain

# In cells, with their text counted in. Typst needs about 750 MB for this many.
LARGEST_VOLUME = 36_000
# Of that, for each of several volumes: the others are held in memory meanwhile.
_SHARE = 0.45
_LETTERS_PER_CELL = 60
_PICTURE_BYTES_PER_CELL = 1000
_BLOCK = 4
_HEADINGS = ("sheet", "page", "heading")

Volume = list[tuple[str, Section]]


def split_into_volumes(sections: Volume, continued: str) -> list[Volume]:
    """A section that runs on keeps its number, and repeats its headings."""
    volumes: list[Volume] = [[]]
    blocks_of = (block for _number, section in sections for block in section["blocks"])
    if sum(map(_weight, blocks_of)) <= LARGEST_VOLUME:
        return [sections]
    load = 0.0
    for number, section in sections:
        blocks: list[Block] = []
        volumes[-1].append((number, section | {"blocks": blocks}))
        last_heading: list[Block] = []
        for block in section["blocks"]:
            for index, (piece, weight) in enumerate(_pieces(block)):
                follows_heading = not blocks or blocks[-1]["type"] in (*_HEADINGS, "subheading")
                if load > LARGEST_VOLUME * _SHARE and not follows_heading:
                    blocks = [] if piece["type"] in _HEADINGS else list(last_heading)
                    title = f"{section['title']} {continued}"
                    volumes.append([(number, section | {"title": title, "blocks": blocks})])
                    load = 0
                    blocks.append(_with_its_band(piece, block) if index else piece)
                elif index and blocks[-1]["type"] == "table" and piece["type"] == "table":
                    blocks[-1]["lines"] += piece["lines"]
                else:
                    blocks.append(piece)
                load += weight
            if block["type"] in ("sheet", "page", "heading"):
                last_heading = [Words(type="heading", text=f"{block['text']} {continued}")]
    return volumes


def _weight(block: Block) -> float:
    if block["type"] == "table":
        return sum(map(_line_weight, block["lines"]))
    pictures = block["pictures"] if block["type"] == "pictures" else []
    return _BLOCK + sum(len(each["image"]["data"]) for each in pictures) / _PICTURE_BYTES_PER_CELL


def _line_weight(line: Line) -> float:
    return len(line) + sum(map(len, map(plain, line))) / _LETTERS_PER_CELL


def _pieces(block: Block) -> Iterator[tuple[Block, float]]:
    """A table comes apart wherever no cell spans the cut, and never just under a band."""
    if block["type"] != "table":
        yield block, _weight(block)
        return
    lines: list[Line] = []
    weight, reach = 0.0, 0
    for index, line in enumerate(block["lines"]):
        lines.append(line)
        weight += _line_weight(line)
        reach = max(
            reach, index + max((cell.get("down", 1) for cell in line if isinstance(cell, dict)), default=1)
        )
        if reach == index + 1 and not is_band(line):
            yield block | {"lines": lines}, weight
            lines, weight = [], 0
    if lines:
        yield block | {"lines": lines}, weight


def _with_its_band(piece: Block, whole: Block) -> Block:
    if piece["type"] != "table" or whole["type"] != "table" or is_band(piece["lines"][0]):
        return piece
    band: list[Line] = []
    for line in whole["lines"]:
        if line is piece["lines"][0]:
            break
        band = [line] if is_band(line) else band
    return piece | {"lines": band + piece["lines"]}
