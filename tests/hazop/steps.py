"""Sending edits as a page does."""

import json

from hazop.models.records import new_key


class Tab:
    def __init__(self, member, study):
        self.member, self.client, self.study, self.name = member, member.pages(), study, new_key()

    def post(self, *steps, seen=10**9, edit_id=None, since=10**9, page=""):
        edit = {"id": edit_id or new_key(), "client": self.name, "seen": seen, "steps": steps, "page": page}
        form = {"user": self.member.user.username, "edits": json.dumps({"since": since, "edits": [edit]})}
        return self.client.post(f"/studies/{self.study['id']}/edits/", form, headers={"HX-Request": "true"})

    def send(self, *steps, **options):
        """Each step's result."""
        (results,) = self.post(*steps, **options).json()["results"].values()
        return results

    def statuses(self, *steps, **options):
        return [result["status"] for result in self.send(*steps, **options)]


def updating(row, **values):
    return {"op": "update", "kind": "row", "key": row["key"], "values": values}


def citing(row, text, **more):
    step = {"op": "cite", "kind": "row", "key": row["key"], "field": "safeguards", "target": new_key()}
    return step | {"text": text} | more
