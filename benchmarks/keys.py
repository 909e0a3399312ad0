"""The keys that one node takes in Chromium, against a spreadsheet: python -m benchmarks.keys

The typist knows only what the screen shows. It takes a grey word, a listed text or an earlier row's offer
whenever that is right and saves a key, and otherwise types on. The node is the first of its study, and the
typist has no abbreviations. keys_spreadsheet.py has the spreadsheet's rules, which count keys the same way.
With --no-shipped-words, only the study's own words complete.
"""

import sys
import tempfile
from pathlib import Path
from typing import Any

from playwright.sync_api import Page, sync_playwright

from benchmarks.keys_node import INTENT, TITLE, TypedRow, scenarios
from benchmarks.keys_spreadsheet import cells_of, spreadsheet_keys
from tests.browser.conftest import find_chromium
from tests.servers import PASSWORD, Server

TARGET = 0.7
_SCREEN = """async () => {
  await new Promise(requestAnimationFrame);
  const text = (selector, root = document) => root.querySelector(selector)?.textContent ?? "";
  const cell = document.querySelector("[data-cursor]").closest("td");
  const line = [...cell.parentElement.cells];
  const own = (each) => [...each.childNodes].filter((n) => n.nodeType === 3).map((n) => n.data).join("");
  const texts = (td) => [...td.querySelectorAll(".content, .entry")].map(own).filter(Boolean);
  return {
    typed: document.querySelector("textarea.editor").value,
    word: text(".ahead:not([hidden]) u"),
    grey: text(".ahead:not([hidden]) > span"),
    listed: [...document.querySelectorAll("[role=option]")].map((o) => [own(o), text(".detail", o)]),
    column: cell.dataset.column,
    line: Object.fromEntries(line.map((td) => [td.dataset.column, texts(td)])),
  };
}"""
_ORDER = ["cause", "consequence", "safeguards", "current.likelihood", "current.frequency", "current.severity"]


class Typist:
    def __init__(self, page: Page) -> None:
        self.page, self.keys = page, 0
        self.screen: dict[str, Any] = page.evaluate(_SCREEN)

    def press(self, key: str, times: int = 1) -> None:
        for _time in range(times):
            self.page.keyboard.press(key)
        self.keys += times
        self.screen = self.page.evaluate(_SCREEN)

    def record(self, scenario: TypedRow, above: TypedRow | None) -> None:
        if above and above[:2] == scenario[:2]:
            self.press("Alt+q")
        else:
            if above:
                self.press("Alt+c" if above.deviation == scenario.deviation else "Alt+b")
            self.enter(scenario.cause)
            self.reach("consequence")
        self.enter(scenario.consequence, scenario)
        self.add("safeguards", scenario.safeguards, "Alt+s")
        for column, level in (("likelihood", scenario.likelihood), ("severity", scenario.severity)):
            if self.screen["line"][f"current.{column}"] != [level]:
                self.reach(f"current.{column}")
                self.press(level)
        self.add("recommendations", scenario.recommendations, "Alt+r")

    def reach(self, column: str) -> None:
        while self.screen["column"] != column:
            self.press("Tab" if _ORDER.index(self.screen["column"]) < _ORDER.index(column) else "Shift+Tab")

    def add(self, column: str, texts: tuple[str, ...], key: str) -> None:
        lacking = [text for text in texts if text not in self.screen["line"][column]]
        for index, text in enumerate(lacking):
            self.press("Enter" if index else key)
            self.enter(text)

    def enter(self, text: str, scenario: TypedRow | None = None) -> None:
        """Leaves the text in the editor, or chosen in the list, for the next key to save."""
        while (typed := self.screen["typed"]).rstrip() != text:
            # A word that is taken brings a space, which gives way to a comma.
            typed = typed if text.startswith(typed) else typed.rstrip()
            rest, word, grey = text[len(typed) :], self.screen["word"], self.screen["grey"]
            assert text.startswith(typed), (typed, text)
            for place, (listed, offer) in enumerate(self.screen["listed"]):
                if listed == text and scenario and offer and _is_right(offer, scenario):
                    self.press("ArrowDown", place and place + 1)
                    return self.press("Alt+a")
                if listed == text and grey != rest and place + 1 < min(len(rest), 5):
                    return self.press("ArrowDown", place + 1)
            if _begins(rest, grey):
                self.press("End")
            elif _begins(rest, word):
                self.press("ArrowRight")
            else:
                self.press(rest[0])
        return None


def _begins(text: str, words: str) -> bool:
    return bool(words) and text.startswith(words) and text[len(words) :][:1] in " ,"


def _is_right(offer: str, scenario: TypedRow) -> bool:
    wanted = {f"S {scenario.severity}", *scenario.safeguards, *scenario.recommendations}
    return all(
        part in wanted or part.partition(" ")[2] in wanted for part in offer.split(": ", 1)[1].split(" · ")
    )


def stored(api: Any, study: int) -> list[TypedRow]:
    texts = {
        name: {each["id"]: each["text"] for each in api.list(name, study=study)}
        for name in ("safeguards", "recommendations")
    }
    found = []
    for row in api.list("rows", study=study):
        safeguards, recommendations = (
            tuple(sorted(texts[name][each] for each in row[name])) for name in texts
        )
        rating = row["ratings"]["current"]
        levels = rating["likelihood"], rating["severity"].get("overall")
        found.append(
            TypedRow(
                row["deviation_text"],
                row["cause_text"],
                row["consequence"],
                safeguards,
                *levels,
                recommendations,
            )
        )
    return found


def count_keys(server: Any, page: Page) -> int:
    study = server.api().create("studies", title="Keys")["id"]
    server.api().create("nodes", study=study, title=TITLE, design_intent=INTENT, library="continuous")
    page.goto(f"{server.url}/studies/{study}/")
    page.wait_for_selector("[data-cursor]")
    page.keyboard.press("Shift")
    page.wait_for_selector("[data-words=loaded]", state="attached")
    typist, node = Typist(page), scenarios()
    for scenario, above in zip(node, [None, *node], strict=False):
        typist.record(scenario, above)
    typist.press("Enter")
    page.wait_for_selector("#saving[data-state=saved]")
    wanted = [each._replace(safeguards=tuple(sorted(each.safeguards))) for each in node]
    wrong = [pair for pair in zip(stored(server.api(), study), wanted, strict=True) if pair[0] != pair[1]]
    if wrong:
        raise SystemExit(f"The stored node is not the one that was typed: {wrong[0]}")
    return typist.keys


def main() -> int:
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, sync_playwright() as playwright:
        server.add_users()
        browser = playwright.chromium.launch(executable_path=find_chromium())  # type: ignore[no-untyped-call]
        page = browser.new_page(viewport={"width": 1600, "height": 900}, locale="en-GB")
        page.goto(f"{server.url}/accounts/login/")
        page.fill("[name=login]", "owner")
        page.fill("[name=password]", PASSWORD)
        page.press("[name=password]", "Enter")
        page.wait_for_url(f"{server.url}/")
        if "--no-shipped-words" in sys.argv:
            page.route("**/words/*", lambda route: route.fulfill(body=""))
            page.route("**/suggestions/phrases/*", lambda route: route.fulfill(json={"results": []}))
        keys = count_keys(server, page)
    node = scenarios()
    letters, theirs = sum(len(text) for line in cells_of(node) for text in line), spreadsheet_keys(node)
    print(f"{len(node)} scenarios, {letters} characters. Guideword: {keys} keys. The spreadsheet: {theirs}.")
    verdict = "met" if keys / theirs <= TARGET else "MISSED"
    print(f"Keys, against the spreadsheet: {keys / theirs:.2f}   target at most {TARGET}   {verdict}")
    return int(keys / theirs > TARGET)


if __name__ == "__main__":
    sys.exit(main())
