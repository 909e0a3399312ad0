"""The system's own Firefox, by WebDriver BiDi. Playwright can drive only a build of its own."""

import json
import re
import subprocess
import time
from contextlib import contextmanager, suppress
from itertools import count

from websockets.sync.client import connect

# With no DNS it can reach nothing but the test's server.
_PREFERENCES = {"network.dns.disabled": True, "network.proxy.type": 0, "intl.accept_languages": "en-GB"}
_KEYS = {"Tab": "\ue004", "Enter": "\ue006", "Control": "\ue009", "Alt": "\ue00a"}
_PATIENCE_SECONDS = 60


@contextmanager
def firefox(program, profile):
    profile.mkdir()
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in _PREFERENCES.items())
    (profile / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
    log = profile / "log"
    with log.open("w") as output, subprocess.Popen(command, stdout=output, stderr=output) as process:
        try:
            address = _until(lambda: re.search(r"ws://\S+", log.read_text()), "Firefox to start")[0]
            with connect(
                f"{address}/session", proxy=None, max_size=None, open_timeout=_PATIENCE_SECONDS
            ) as line:
                yield Tab(line)
        finally:
            process.terminate()


class Tab:
    def __init__(self, line):
        self._line, self._ids = line, count(1)
        self._ask("session.new", capabilities={})
        self._context = self._ask("browsingContext.create", type="tab")["context"]
        self._ask(
            "browsingContext.setViewport", context=self._context, viewport={"width": 1600, "height": 900}
        )

    def open(self, url):
        self._ask("browsingContext.navigate", context=self._context, url=url, wait="complete")

    def reload(self):
        self._ask("browsingContext.reload", context=self._context, wait="complete")

    def keys(self, *strokes):
        """As `sheets.keys`."""
        actions = []
        for stroke in strokes:
            for chord in [stroke[1:-1].split("+")] if stroke.startswith("<") else stroke:
                held = [_KEYS.get(key, key) for key in chord]
                actions += [{"type": "keyDown", "value": key} for key in held]
                actions += [{"type": "keyUp", "value": key} for key in reversed(held)]
        self._ask(
            "input.performActions",
            context=self._context,
            actions=[{"type": "key", "id": "keys", "actions": actions}],
        )

    def evaluate(self, expression):
        target = {"context": self._context}
        answer = self._ask("script.evaluate", expression=expression, target=target, awaitPromise=True)
        return answer.get("result", {}).get("value")

    def wait_for(self, selector, text=""):
        matching = f"[...document.querySelectorAll({json.dumps(selector)})]"
        test = f"{matching}.some(each => each.textContent.includes({json.dumps(text)}))"

        def is_there():
            # A page that is being left answers with an error.
            with suppress(RuntimeError):
                return self.evaluate(test)

        _until(is_there, f"“{text}” in {selector}")

    def _ask(self, method, **params):
        number = next(self._ids)
        self._line.send(json.dumps({"id": number, "method": method, "params": params}))
        while (answer := json.loads(self._line.recv(_PATIENCE_SECONDS))).get("id") != number:
            pass
        if answer["type"] == "error":
            raise RuntimeError(f"{method}: {answer['message']}")
        return answer["result"]


def _until(look, what):
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (found := look()):
        assert time.monotonic() < deadline, f"Waited in vain for {what}"
        time.sleep(0.1)
    return found
