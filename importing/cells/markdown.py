"""Markdown's pipe tables and the text between them. It is laid out as a web page is.

A library would follow the standard, which drops the cells beyond a header and anything in angle brackets.
"""

import re
from collections.abc import Iterator
from html import escape, unescape

from importing.cells.html_tables import read_html
from importing.cells.sheet import Sheet, check_extent, check_width
from importing.limits import MAX_COLUMNS, MAX_ROWS
from importing.problems import ReadError

_RULE = re.compile(r"(?=[^|\n]*\|)(?=[^-\n]*-)[ \t|:+-]{3,}")
_HEADER_AND_RULE = re.compile(
    r"^(?=[^|\n]*\|)[^\n]*\n(?=[^|\n]*\|)(?=[^-\n]*-)[ \t|:-]{3,}\r?$", re.MULTILINE
)
_PIPE = re.compile(r"(?<!\\)\|")
_TAG = re.compile(r"&lt;(/?(?:br|su[pb]|[subi]|del|strike|strong|em|[uo]l|li|p)) ?/?&gt;", re.IGNORECASE)
_ESCAPED = re.compile(r"\\([!-/:-@\[-`{-~])")
_INLINE = (
    (re.compile(r"~~(.{1,2000}?)~~"), r"<s>\1</s>"),
    (re.compile(r"(?<![\w*])(\*{1,3}|_{1,3})(?![\s*_])([^*_]{1,2000}?)(?<!\s)\1(?![\w*])"), r"\2"),
    (re.compile(r"`([^`]{1,2000})`"), r"\1"),
    (re.compile(r"\[([^\[\]]{1,500})\]\(#[^()]{0,200}\)"), r"\1"),
)


def is_markdown(text: str) -> bool:
    return (
        "|" in text
        and "-" in text
        and _HEADER_AND_RULE.search(re.sub("\r+\n?", "\n", text[:200_000])) is not None
    )


def read_markdown(text: str) -> Sheet:
    check_extent(text.count("\n") // 4, 1)
    lines = [line.strip() for line in text.splitlines()]
    rules = sum(bool(_RULE.fullmatch(line)) for line in lines)
    if sum("|" in line for line in lines) - 2 * rules > MAX_ROWS:
        raise ReadError("too_many_rows", limit=MAX_ROWS)
    check_extent(1, text.count("|") - text.count("\\|") - len(lines))
    for line in lines:
        if line.count("|") >= MAX_COLUMNS and not _RULE.fullmatch(line):
            check_width(sum(map(bool, map(str.strip, _PIPE.split(line)))))
    return read_html(f"<body>{''.join(_blocks(lines))}</table></body>")


def _blocks(lines: list[str]) -> Iterator[str]:
    in_table = False
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        if _RULE.fullmatch(line) or not line or re.fullmatch(r"([-=*_`~])\1{2,}\w*", line):
            continue
        if "|" in line and _RULE.fullmatch(following):
            yield "</table><table>" if in_table else "<table>"
            in_table = True
        if in_table and _PIPE.search(line):
            cells = _PIPE.split(re.sub(r"^\||(?<!\\)\|$", "", line))
            yield f"<tr>{''.join(f'<td>{_inline(cell)}</td>' for cell in cells)}</tr>"
            continue
        yield "</table>" * in_table
        in_table = line.startswith("|")
        if in_table:
            # A table that goes on after a heading, without its header.
            yield f"<table><tr>{''.join(f'<td>{_inline(cell)}</td>' for cell in _PIPE.split(line)[1:])}</tr>"
            continue
        tag = "h2" if line.startswith("#") or re.fullmatch("={3,}|-{3,}", following) else "p"
        yield f"<{tag}>{_inline(re.sub(r'^(?:#+|[>*-]) ', '', line))}</{tag}>"


def _inline(text: str) -> str:
    pieces = _ESCAPED.split(text)
    pieces[::2] = [_TAG.sub(r"<\1>", escape(_entities(piece), quote=False)) for piece in pieces[::2]]
    pieces[1::2] = [f"&#{ord(character)};" for character in pieces[1::2]]
    text = "".join(pieces)
    for pattern, replacement in _INLINE:
        text = pattern.sub(replacement, text)
    return text


def _entities(text: str) -> str:
    """Only with their semicolon: "P&notes" holds no "¬"."""
    return re.sub(r"&#?\w{1,10};", lambda entity: unescape(entity[0]), text)
