"""Markdown as the blocks of a document. HTML stays text, and nothing is ever fetched."""

from collections.abc import Callable, Iterator, Mapping
from urllib.parse import unquote

from django.utils.translation import gettext as _
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode as Node

from reports.contents import blocks
from reports.document import Block, Cell, Image, Line, Table, Words
from reports.placeholders import PLACEHOLDER, filled_in, name_of, unknown

_PARSER = MarkdownIt("commonmark", {"html": False}).enable("table")
_LOOKS = {"strong": "b", "em": "i"}
_MOST_COLUMNS, _DEEPEST = 20, 5


class Markdown:
    """`picture_named` gives a picture, and its share of the page's width. `problems` are for the author."""

    def __init__(
        self, values: Mapping[str, str], picture_named: Callable[[str], tuple[Image, float] | None]
    ) -> None:
        self._values, self._picture_named = values, picture_named
        self._top_level = "h1"
        self.problems: list[str] = []

    def blocks(self, text: str) -> list[Block]:
        tree = Node(_PARSER.parse(text))
        self._top_level = min((each.tag for each in tree.children if each.type == "heading"), default="h1")
        if names := unknown(map(name_of, PLACEHOLDER.finditer(text))):
            self.problems.append(
                _("Unknown, and printed as typed: %(names)s") % {"names": ", ".join(names[:20])}
            )
        return [block for node in tree.children for block in self._block(node)]

    def _block(self, node: Node, depth: int = 0, look: str = "") -> Iterator[Block]:
        if node.type == "heading":
            if text := self._text(node).replace("\n", " "):
                yield (blocks.heading if node.tag == self._top_level else blocks.subheading)(text)
        elif node.type == "paragraph":
            yield from self._paragraph(node, depth, look)
        elif node.type in ("bullet_list", "ordered_list"):
            for count, item in enumerate(node.children, int(node.attrs.get("start", 1))):
                mark = f"{count}." if node.type == "ordered_list" else "–" if depth % 2 else "•"
                for block in (
                    each for child in item.children for each in self._block(child, depth + 1, look)
                ):
                    if mark and block["type"] == "paragraph" and not block.get("mark"):
                        block["mark"], mark = mark, ""
                    yield block
        elif node.type == "blockquote":
            yield from (each for child in node.children for each in self._block(child, depth + 1, "i"))
        elif node.type == "table":
            yield from self._table(node)
        elif node.content.strip():
            yield blocks.paragraph(node.content.rstrip())

    def _paragraph(self, node: Node, depth: int, look: str) -> Iterator[Block]:
        spans = [[filled_in(text, self._values), its_look] for text, its_look in self._spans(node, look)]
        if text := "".join(each[0] for each in spans).strip():
            words = Words(type="paragraph", text=text)
            if any(each[1] for each in spans):
                words["spans"] = spans
            yield words | {"depth": min(depth, _DEEPEST)} if depth else words
        for each in node.walk():
            if each.type == "image":
                name, caption = unquote(str(each.attrs["src"])), self._text(each)
                if found := self._picture_named(name):
                    yield blocks.picture(found[0], caption, found[1])
                else:
                    self.problems.append(_("The study has no picture “%(name)s”.") % {"name": name[:80]})
                    yield blocks.warning(f"[{caption}] {self.problems[-1]}".removeprefix("[] "))

    def _spans(self, node: Node, look: str) -> Iterator[tuple[str, str]]:
        for each in node.children:
            if each.type in ("softbreak", "hardbreak"):
                yield " " if each.type == "softbreak" else "\n", look
            elif each.type in ("text", "code_inline"):
                yield each.content, look
            elif each.type != "image":
                yield from self._spans(each, look + _LOOKS.get(each.type, ""))
                if each.type == "link" and each.markup != "autolink":
                    yield f" ({each.attrs['href']})", look

    def _text(self, node: Node) -> str:
        return filled_in("".join(text for text, _look in self._spans(node, "")), self._values).strip()

    def _table(self, node: Node) -> Iterator[Table]:
        """One that is too wide goes on below, with its first column again."""
        head, *rows = (row.children for part in node.children for row in part.children)
        lines: list[Line] = [[self._cell(each) for each in row] for row in rows] or [[""] * len(head)]
        columns = []
        for at, each in enumerate(head):
            longest = max(len(self._text(row[at])) for row in (head, *rows))
            is_centred = each.attrs.get("style") in ("text-align:center", "text-align:right")
            columns.append(blocks.wide(self._text(each), min(longest, 60) + 8, centred=is_centred))
        for start in range(1, max(len(head), 2), _MOST_COLUMNS):
            part = slice(start, start + _MOST_COLUMNS)
            yield blocks.table([columns[0], *columns[part]], ([line[0], *line[part]] for line in lines))

    def _cell(self, node: Node) -> Cell:
        looks = [look for text, look in self._spans(node, "") if text.strip()]
        return (
            blocks.strong(self._text(node))
            if looks and all("b" in each for each in looks)
            else self._text(node)
        )
