"""Adding a file's nodes to a study that exists, as one edit."""

from hazop.form import HOLDERS
from hazop.methods import tags
from hazop.methods.rating import ALL_INPUTS
from hazop.methods.text import fold
from hazop.models import Safeguard
from hazop.services.kinds import KINDS, Values
from hazop.services.own_columns import converted
from hazop.services.writer import Writer
from importing.problems import Problem
from importing.records.converting import Records
from importing.records.lopa import create_scenario

_CREATED = ("safeguard", "recommendation", "node", "deviation", "cause", "row")
# The study gives these.
_NOT_SENT = ("key", "position", "number", "label", "serial", "kept_number", "same_as")


def link_safeguards(study_id: int, records: Records) -> tuple[dict[str, str], list[Problem]]:
    """For each of the file's keys, that of the study's safeguard with its tag or its words."""
    known = [*Safeguard.objects.filter(study=study_id).order_by("-id")]
    by_tag = {tags.key(tag): each for each in known if (tag := each.tag or tags.device_tag(each.text))}
    by_text = {fold(each.text).rstrip(".;"): each for each in known}
    links, warnings = {}, []
    for values in records.by_kind["safeguard"]:
        same = by_tag.get(tags.key(values["tag"])) if values["tag"] else None
        same = same or by_text.get(fold(values["text"]).rstrip(".;"))
        if same and not (values["tag"] and same.tag and tags.key(values["tag"]) != tags.key(same.tag)):
            links[values["key"]] = same.key
            if values["pfd"] not in (None, same.pfd):
                warnings.append(
                    Problem(
                        "safeguard_kept", parameters={"text": same.text[:200], "value": f"{values['pfd']:g}"}
                    )
                )
    return links, [Problem("safeguards_linked", parameters={"count": len(links)})] * bool(links) + warnings


def add_records(writer: Writer, records: Records) -> list[Problem]:
    links, warnings = link_safeguards(writer.study.id, records)
    # What the file says has happened, such as an action that is done, is taken as it comes.
    writer.imports = True
    if (categories := records.study["matrix_definition"]["categories"]) != writer.study.matrix_definition[
        "categories"
    ]:
        writer.update(writer.study, {"matrix_definition": {"categories": categories}})
    _fit_own_columns(writer, records)
    keys: list[str] = [links.get(key) or key for key in records.tables["safeguard"]["key"]]
    with writer.buffered():
        # Asked now and all at once. Once records are written, each question would need the write lock.
        for name in _CREATED:
            writer.tables.find(KINDS[name], records.tables[name]["key"])
        writer.tables.find(KINDS["safeguard"], keys)
        for name in _CREATED:
            for values in records.by_kind[name]:
                if values["key"] not in links:
                    writer.create(KINDS[name].model, _inputs(values, links), values["key"])
        for values in records.by_kind["row"]:
            if values.get("same_as"):
                writer.update(writer.get(KINDS["row"], values["key"]), {"same_as": values["same_as"]})
        for row, lopa in records.lopa.items():
            # A new row has no scenario yet, and nobody need ask.
            writer.get(KINDS["row"], row)._state.fields_cache["lopa_scenario"] = None
            create_scenario(writer, row, lopa, keys)
    writer.settle()
    writer.imports = False
    return warnings


def _inputs(values: Values, links: dict[str, str]) -> Values:
    inputs = {
        name: value
        for name, value in values.items()
        if name not in _NOT_SENT and value not in ("", None, [], {})
    }
    if "ratings" in inputs:
        stages = inputs["ratings"].items()
        inputs["ratings"] = {
            stage: {name: rating[name] for name in ALL_INPUTS if name in rating} for stage, rating in stages
        }
    if "safeguards" in inputs:
        inputs["safeguards"] = [links.get(key, key) for key in inputs["safeguards"]]
    return inputs


def _fit_own_columns(writer: Writer, records: Records) -> None:
    """A column of the file goes into the study's own of that name, or else is added as text."""
    study, added = writer.study, []
    for on in HOLDERS:
        own = {
            fold(name): column
            for column in study.own_columns
            if column.on == on
            for name in (column.id, column.label)
        }
        for record in records.by_kind[on]:
            found = [(own.get(fold(name)), name, value) for name, value in record["extra"].items()]
            record["extra"] = {
                column.id if column else name: converted(column, value) if column else str(value)
                for column, name, value in found
            }
            added += [(on, name) for column, name, _ in found if column is None]
    if on_rows := [name for on, name in dict.fromkeys(added) if on == "row"]:
        writer.update(study, {"extra_columns": [*study.extra_columns, *on_rows]})
    if others := [{"id": name, "on": on, "type": "text"} for on, name in dict.fromkeys(added) if on != "row"]:
        writer.update(study, {"form": {"columns": study.current_form().as_json()["columns"] + others}})
