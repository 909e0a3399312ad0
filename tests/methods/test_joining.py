import shutil
import subprocess

import pytest

from hazop.methods.joining import Unjoinable, join
from hazop.views import scripts

MODULES = {
    "js/page/main.js": 'import "../core/first.js";\n'
    'import {\n  twice as double,\n} from "../core/passes.js";\n'
    'import * as sums from "../core/sums.js";\nconst name = "main";\n'
    'const late = await import("../late.js");\n'
    "console.log(name, double(2), sums.name, late.default(),"
    ' import.meta.url.split("/").slice(-3).join());\n',
    "js/core/first.js": 'console.log("first");\n',
    "js/core/passes.js": 'export { twice } from "./sums.js";\n',
    "js/core/sums.js": 'console.log("once");\nexport const name = "sums";\nexport function twice(n) {\n'
    "  return 2 * n;\n}\n",
    "js/late.js": 'import { twice } from "./core/sums.js";\nexport default function late() {\n'
    "  return twice(5);\n}\n",
}


@pytest.mark.skipif(not shutil.which("node"), reason="It needs Node.js.")
def test_joined_modules_do_what_they_do_apart(tmp_path):
    joined = {f"joined/{each}": join(each, MODULES.get) for each in ("js/page/main.js", "js/late.js")}
    for path, text in (MODULES | joined | {"package.json": '{"type": "module"}'}).items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(text)
    apart, together = (
        subprocess.check_output(["node", tmp_path / start / "js/page/main.js"], text=True)
        for start in ("", "joined")
    )
    assert apart == together == "first\nonce\nmain 4 sums 10 js,page,main.js\n"


@pytest.mark.parametrize(
    "source", ["export let count = 0;", 'import main from "./a.js";', 'import "./a.js";', "await ready();"]
)
def test_what_would_change_its_meaning_is_not_joined(source):
    with pytest.raises(Unjoinable):
        join("a.js", {"a.js": 'import "./b.js";', "b.js": source}.get)


def test_the_worksheet_and_whatever_it_loads_later_can_be_joined():
    for entry in (scripts.WORKSHEET, "js/drawings/board.js"):
        assert scripts.script(entry), entry
