"""Joins a page's ES modules into one, because a browser pays for each file, even one that it has kept.

Each module becomes a function that runs when it is first imported, so their order and scopes stay as they
were. Only the forms of `import` and `export` that Guideword uses are known here, at the start of a line.
"""

import json
import posixpath
import re
from collections.abc import Callable, Iterable

_IMPORT = re.compile(r'^(import|export) (?:(\{[^}]*\}|\* as \w+) from )?"(\.[^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (default )?((?:async )?function\*?|class|const) (\w+)", re.MULTILINE)
_UNKNOWN = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)
_AWAITS = re.compile(r"^(?:[^\s/].*[ (])?await .*", re.MULTILINE)

# Modules are shared with any joined later, which `$loader` fetches in place of a dynamic import.
_START = """const $modules = (globalThis.guidewordModules ??= {});
const $root = new URL(%s, import.meta.url).href;
const $define = (path, run) => { $modules[path] ??= { run }; };
const $need = (path) => ($modules[path].exports ??= $modules[path].run());
const $loader = (from) => async (name) => {
  const path = new URL(name, $root + from).href.slice($root.length);
  if (!$modules[path]) await import(`${$root}joined/${path}`);
  return $need(path);
};
"""


class Unjoinable(ValueError):
    """A module uses a form that cannot be kept, such as an exported variable."""


def join(entry: str, read: Callable[[str], str], along: Iterable[str] = ()) -> str:
    """A script that runs `entry`, to be served at `joined/ENTRY` beside the modules' own paths.

    `along` are modules that it will import by name as it runs.
    """
    defined: dict[str, str] = {}

    def add(path: str, importers: tuple[str, ...]) -> None:
        if path in importers:
            raise Unjoinable(f"{path} imports itself, through {importers[-1]}")
        if path not in defined:
            imported, defined_as = _as_function(path, read(path), may_wait=path == entry)
            for each in imported:
                add(each, (*importers, path))
            defined[path] = defined_as

    for path in (entry, *along):
        add(path, ())
    start = _START % json.dumps("../" * (entry.count("/") + 1))
    return f"{start}{''.join(defined.values())}await $need({json.dumps(entry)});\n"


def _as_function(path: str, source: str, *, may_wait: bool) -> tuple[list[str], str]:
    imported: list[str] = []
    needs: list[str] = []
    exported: list[str] = []

    def importing(found: re.Match[str]) -> str:
        verb, names, relative = found.groups()
        imported.append(posixpath.normpath(posixpath.join(posixpath.dirname(path), relative)))
        module = f"$need({json.dumps(imported[-1])})"
        if names and verb == "export":
            pairs = re.findall(r"(\w+)(?: as (\w+))?", names)
            exported.extend(f"{alias or name}: {module}.{name}" for name, alias in pairs)
        bound = names and verb == "import" and names.removeprefix("* as ").replace(" as ", ": ")
        needs.append(f"const {bound} = {module};" if bound else f"{module};")
        return ""

    def exporting(found: re.Match[str]) -> str:
        default, keyword, name = found.groups()
        exported.append(f"default: {name}" if default else name)
        return f"{keyword} {name}"

    body = _EXPORT.sub(exporting, _IMPORT.sub(importing, source.replace("\r\n", "\n")))
    if unknown := _UNKNOWN.search(body) or (not may_wait and _AWAITS.search(body)):
        raise Unjoinable(f"{path}: {unknown[0]}")
    name = json.dumps(path)
    body = re.sub(
        r"(?<![\w.])import\(", f"$loader({name})(", body.replace("import.meta.url", f"($root + {name})")
    )
    run = f"{'async ' * may_wait}() => {{\n{''.join(needs)}{body}return {{ {', '.join(exported)} }};\n}}"
    return imported, f"$define({name}, {run});\n"
