"""Reading the table of routes, and sending its lines.

routes/ lists every route by app, with the least that it takes. test_routes.py tries each as a stranger,
an outsider (who is an administrator), a guest, a viewer, an editor, a facilitator, a read-only token, and a
reader and a manager of the study's site who are in no study. The facilitator manages the site too.

  METHOD  PATH  LEAST  [BODY]

PATH     Under /api/v1/ unless it starts with "/". "~/" is /studies/$study/.
         $row is the id of the study's row and $row_key its key, and so for each kind: see furnishing/.
LEAST    anyone, user, admin, guest, viewer, editor, facilitator, self (the facilitator's own), nobody,
         or the site's reader or manager.
BODY     JSON, or a form. In a form, "@NAME" is a file of furnishing.FILES.
METHOD   Besides those of HTTP:
         LIST     a GET that may answer others too, and then shows them nothing.
         FORM     a POST whose refusal may be a message, so it counts only if the change log grows.
         RECORDS  a collection of the kind given as BODY, which viewers read and LEAST writes.
                  A later line for the same method and path takes the place of an earlier one.
"""

import json
from dataclasses import dataclass
from pathlib import Path
from string import Template
from urllib.parse import parse_qsl, urlsplit

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import get_resolver, resolve

from hazop.services.kinds import KINDS
from tests.access.furnishing import FILES


@dataclass(frozen=True)
class Line:
    verb: str
    path: str
    least: str
    body: str = ""
    # For the POST of a collection, whose body is a record of this kind that exists already.
    kind: str = ""

    def __str__(self):
        return f"{self.verb} {self.path}"

    @property
    def method(self):
        return {"LIST": "GET", "FORM": "POST"}.get(self.verb, self.verb)

    @property
    def is_api(self):
        return self.path.startswith("/api/")

    @property
    def names(self):
        return Template(f"{self.path} {self.body}").get_identifiers()

    @property
    def match(self):
        return resolve(urlsplit(Template(self.path).substitute(dict.fromkeys(self.names, 1))).path)

    def send(self, client, names):
        path, body = (Template(text).substitute(names) for text in (self.path, self.body))
        if self.kind:
            kind = KINDS[self.kind]
            (record,) = kind.snapshots([kind.objects.get(pk=names[self.kind])])
            body = json.dumps({name: record[name] for name in kind.inputs} | {"study": names["study"]})
        if self.method == "POST" and not body.startswith("{") and (body or not self.is_api):
            return client.post(path, {name: _attached(value) for name, value in parse_qsl(body)})
        return client.generic(
            self.method, path, body or ("" if self.method == "GET" else "{}"), "application/json"
        )


def read_table():
    lines = {}
    files = sorted(Path(__file__).parent.glob("routes/*.txt"))
    for text in (line for file in files for line in file.read_text().splitlines()):
        if text and not text.startswith("#"):
            verb, path, *rest = text.split(maxsplit=3)
            path = path.replace("~/", "/studies/$study/") if path[0] in "/~" else f"/api/v1/{path}"
            for line in _collection(path, *rest) if verb == "RECORDS" else [Line(verb, path, *rest)]:
                lines[line.method, line.path] = line
    return list(lines.values())


def every_route(patterns=None):
    """Each view with a method, which only the API's views declare."""
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(pattern, "url_patterns"):
            yield from every_route(pattern.url_patterns)
        else:
            yield from ((pattern.name, method) for method in methods_of(pattern.callback) or [None])


def methods_of(view):
    if not hasattr(view, "cls"):
        return []
    offered = getattr(view, "actions", None) or dir(view.cls)
    return [
        name.upper()
        for name in view.cls.http_method_names
        if name in offered and name not in ("head", "options")
    ]


def _collection(path, writes, kind):
    item = f"{path}${kind}/"
    lines = [Line("LIST", path, "viewer"), Line("POST", path, writes, kind=kind), Line("GET", item, "viewer")]
    lines += [Line("PATCH", item, writes), Line("DELETE", item, writes)]
    return [line for line in lines if line.method in methods_of(line.match.func)]


def _attached(value):
    return SimpleUploadedFile(*FILES[value[1:]]) if value.startswith("@") else value
