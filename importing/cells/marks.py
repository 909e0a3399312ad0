"""Text that is struck out, hidden, a comment or in a box. Readers mark it, and `put` takes it out."""

import re

from importing.cells.sheet import Sheet, tidy

# Unicode sets these aside for a program's own use.
STRUCK, HIDDEN, COMMENT, BOX, _END = "\ufdd0\ufdd1\ufdd2\ufdd3\ufdd4"
_MARKS = re.compile("[\ufdd0-\ufdd4]")
_MARKED = {mark: re.compile(f"{mark}([^{_END}]*){_END}") for mark in (STRUCK, HIDDEN, COMMENT, BOX)}
_BETWEEN_STRUCK = re.compile(f"({STRUCK}[^{_END}]*){_END}([\\s•]*){STRUCK}")
_EMPTIED_LINE = re.compile(r"(?:[•*–-]|\d{1,3}[.)])?[\s;,]*")
_RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")


def unmarked(text: str) -> str:
    return _MARKS.sub("", text)


def marked(text: str, mark: str) -> str:
    return f"{mark}{unmarked(text)}{_END}" if text.strip() else text


def raised(text: str) -> str:
    """
    >>> "10" + raised("-2"), "1" + raised("st"), "10" + raised("-2.5")
    ('10⁻²', '1st', '10^-2.5')
    """
    if re.fullmatch(r"[\d+−–\s-]+", text):
        return text.translate(_RAISED)
    return f"^{text}" if any(map(str.isdigit, text)) else text


def put(sheet: Sheet, row: int, column: int, text: str) -> None:
    if _END not in text:
        sheet.rows[row][column] = text
        return
    # A word may be struck out in several runs.
    while (joined := _BETWEEN_STRUCK.sub(r"\1\2", text)) != text:
        text = joined
    remark, found = sheet.remark(row, column), {}
    for mark, pattern in _MARKED.items():
        found[mark] = tidy(unmarked("\n".join(pattern.findall(text))))
        text = pattern.sub("", text)
    lines = (re.sub(r"(?<=\S) {2,}", " ", line) for line in unmarked(text).split("\n"))
    rest = tidy("\n".join(line for line in lines if not _EMPTIED_LINE.fullmatch(line.strip())))
    remark.struck, remark.hidden, remark.box = found[STRUCK], found[HIDDEN], found[BOX]
    remark.comment = found[COMMENT] or remark.comment
    sheet.rows[row][column] = rest.strip(";, ") or remark.struck if remark.struck else rest
