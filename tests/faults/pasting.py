"""Killing the server during a paste that is long enough to step aside."""

import json
import random
import time
from concurrent.futures import ThreadPoolExecutor

from tests.pastes import pasted

_LINES = 1000
_KINDS = ("causes", "rows", "safeguards", "recommendations")


def kill_during_a_paste(meeting, cluster, times):
    """It is there whole or not at all, and once after it is sent again. The meeting goes on beside it."""
    chance, server = random.Random(9), meeting.servers[0]
    study = server.new_study()
    node = meeting.api.create("nodes", study=study["id"], title="Tank")
    deviation = meeting.api.create("deviations", node=node["id"], text="More flow")

    def paste(number):
        edit = {"id": f"paste{number}", "client": "paster", "seen": 10**9}
        edit["steps"] = list(pasted(deviation, f"p{number}x", _LINES))
        form = {"user": "teammate", "edits": json.dumps({"since": 10**9, "edits": [edit]})}
        with meeting.browser.at(server.url) as browser:
            answer = browser.post(f"/studies/{study['id']}/edits/", data=form, timeout=120)
        assert answer.status_code == 200

    def pastes_stored():
        pages = (server.api().call("GET", f"{kind}/?study={study['id']}&limit=1") for kind in _KINDS)
        (count,) = {page.body["count"] for page in pages}
        return count / _LINES

    start = time.monotonic()
    paste(0)
    seconds = time.monotonic() - start
    for number in range(1, times + 1):
        with ThreadPoolExecutor(1) as pool:
            sending = pool.submit(paste, number)
            time.sleep(chance.uniform(0.2, 1.1) * seconds)
            server.kill()
        server.start()
        assert pastes_stored() in ((number, number + 1) if sending.exception() else (number + 1,))
        paste(number)
        assert pastes_stored() == number + 1
        meeting.go_on()
