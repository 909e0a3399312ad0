"""The steps of a paste, as the grid sends them. The first line has a level that is refused."""


def pasted(deviation, name, lines):
    for line in range(lines):
        cause, row = f"{name}c{line}", {"kind": "row", "key": f"{name}r{line}"}
        yield {"op": "create", "kind": "cause", "key": cause, "values": {"deviation": deviation["key"]}}
        yield {"op": "update", "kind": "cause", "key": cause, "values": {"text": f"Cause {line}"}}
        yield row | {"op": "create", "values": {"cause": cause}}
        yield row | {
            "op": "update",
            "values": {"ratings": {"current": {"likelihood": "2" if line else "TBD"}}},
        }
        for field in ("safeguards", "recommendations"):
            yield row | {"op": "cite", "field": field, "target": f"{name}{line}", "text": f"{name} {line}"}
