"""From bytes to text, in whatever encoding a file was saved."""

import codecs
import re

from charset_normalizer import from_bytes

from importing.problems import ReadError, Warnings

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel writes on Windows, on a Mac and for MS-DOS. Statistics confuse these on short files.
_WESTERN = ("cp1252", "mac_roman", "cp850")
_USUAL = frozenset("áàâãäçéèêíñóôõöúüßÁÀÂÃÄÇÉÊÍÑÓÔÕÖÚÜºª°²³µ±×–—•“”‘’¿¡€£\xa0")
_MISPLACED = re.compile("[a-z][À-Þ]|[A-Za-z][–—•“‘¿¡£°±×µ][a-z]")
_DECLARED = re.compile(rb"<meta[^>]{0,200}charset=[\"']?([\w-]+)", re.IGNORECASE)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WESTERN_LETTER = re.compile("[À-ÿ]")
_SAMPLE = 200_000


def decode(content: bytes, chosen: str | None, warnings: Warnings) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    if content.startswith((b"%PDF", b"{\\rtf")):
        raise ReadError("unknown_format")
    encoding = chosen or _marked(content)
    if encoding is None and len(_CONTROL.findall(content[:4096].decode("latin-1"))) > 8:
        raise ReadError("unknown_format")
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeError as error:
        if encoding not in (None, "utf-8"):
            raise ReadError("damaged", detail=str(error)) from None
        text = content.decode("utf-8", errors="surrogateescape")
        if encoding or len(_WESTERN_LETTER.findall(text)) > len(_STRAY_BYTE.findall(text)):
            # UTF-8, with a few bytes from an editor that saved in Windows-1252.
            warnings.add("encoding_guessed", encoding="utf-8")
            text = _STRAY_BYTE.sub(
                lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text
            )
            return text.lstrip("\ufeff"), "utf-8"
        encoding = _legacy(content, warnings)
        text = content.decode(encoding, errors="replace")
    return text.lstrip("\ufeff"), encoding or "utf-8"


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 3 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _legacy(content: bytes, warnings: Warnings) -> str:
    if declared := _DECLARED.search(content[:4096]):
        try:
            content.decode(declared[1].decode())
        except (LookupError, UnicodeError):
            pass
        else:
            return declared[1].decode().lower()
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE]
    oddities = {encoding: _oddity(sample.decode(encoding, errors="replace")) for encoding in _WESTERN}
    encoding = min(oddities, key=oddities.__getitem__)
    is_mixed = any(letter.encode() in sample for letter in "ãçéáóíñ")
    if oddities[encoding] > 0.3 and not is_mixed and (match := from_bytes(sample).best()):
        encoding = match.encoding
    if encoding != "cp1252" or oddities[encoding] > 0.02 or is_mixed:
        warnings.add("encoding_guessed", encoding=encoding)
    return encoding


def _oddity(text: str) -> float:
    """The share of non-ASCII characters that Western European text would not have where they are."""
    foreign = re.findall("[^\x00-\x7f]", text)
    odd = sum(character not in _USUAL for character in foreign) + len(_MISPLACED.findall(text))
    return odd / max(len(foreign), 1)
