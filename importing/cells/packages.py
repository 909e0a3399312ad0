"""The parts of a zipped office file."""

import posixpath
import zipfile
from collections.abc import Iterator

from lxml import etree

from importing.limits import MEGABYTE


class Package:
    """Office finds a part whatever its letter case."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def read(self, name: str) -> bytes:
        return self.archive.read(self.names[name.lower()]) if name.lower() in self.names else b""

    def blocks(self, name: str) -> Iterator[bytes]:
        if name.lower() in self.names:
            with self.archive.open(self.names[name.lower()]) as stream:
                yield from iter(lambda: stream.read(MEGABYTE), b"")

    def tree(self, name: str) -> etree._Element:
        return parse(self.read(name) or b"<absent/>")

    def related(self, name: str) -> dict[str, tuple[str, str]]:
        """By id, the kind and the name of each part that `name` refers to."""
        folder, file = posixpath.split(name)
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/"),
            )
            for link in self.tree(f"{folder}/_rels/{file}.rels").iter("{*}Relationship")
        }


def parse(xml: bytes) -> etree._Element:
    return etree.fromstring(
        xml, etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    )


def name_of(element: etree._Element) -> str:
    """Without its namespace, which differs between versions of a format."""
    return str(element.tag).rpartition("}")[2]


def attribute(element: etree._Element | None, name: str, default: str = "") -> str:
    """In whichever namespace."""
    pairs = () if element is None else element.items()
    return next((str(value) for key, value in pairs if str(key).rpartition("}")[2] == name), default)


def is_on(switch: etree._Element | None) -> bool:
    """As in <strike/> and <strike val="0"/>."""
    return switch is not None and attribute(switch, "val") not in ("0", "false", "off")


def text_in(element: etree._Element, *tags: str) -> str:
    return "".join(part.text or "" for part in element.iter(*tags))
