"""Studies for benchmarks.sites. A few are imported, and the rest are copies made by SQL, index and all."""

import random
from typing import Any

from django.db import connection, transaction

from accounts.models import User
from archive import import_archive
from hazop.models import Membership, Site, Study
from hazop.models.safeguards import CRITERIA
from hazop.services.kinds import KINDS
from impact.index.keeping import keep_up
from impact.models import Bookmark, Entry, Mention

# Only the studies with hits have these.
WORD, TAGS = "polymerisation", ("PSV-90001", "LAH-90002")
_WORDS = (
    "pump valve level pressure flow tank line seal filter heater cooler vent drain feed header steam fire "
    "release overflow trips fails blocked leak rupture vapour liquid damage loss containment operator"
)
_COPIED = ("node", "deviation", "cause", "row", "safeguard", "recommendation", "lopa_scenario")
_STRIDE = 10_000_000
_SHARED = ("user_id", "site_id", "external_id")


def _document(rows: int, *, with_hits: bool) -> dict[str, Any]:
    """One row in 40 has a LOPA. With hits, the word is in ten rows, and the tags in two scenarios each."""
    dice = random.Random(rows)

    def text(tag: str = "") -> str:
        return f"{' '.join(dice.choices(_WORDS.split(), k=6))} {tag}".strip()

    def many(prefix: str, one_in: int, values: Any) -> list[dict[str, Any]]:
        return [{"key": f"{prefix}{n}"} | values(n) for n in range(max(rows // one_in, 1))]

    def safeguard(n: int) -> dict[str, Any]:
        tag = TAGS[n] if with_hits and n < len(TAGS) else f"PSV-{n + 100}"
        return {"text": text(tag), "tag": tag, "pfd": 0.1, "criteria": list(CRITERIA)}

    def cited(n: int) -> list[str]:
        own = [f"s{n // 40 % 2}"] if n % 40 == 0 and n < 160 else []
        return [*own, f"s{2 + n % (rows // 10 - 2)}"]

    def row(n: int) -> dict[str, Any]:
        rating = {"likelihood": str(n % 5 + 1), "severity": {"overall": "4"}}
        return {
            "cause": f"c{n // 2}",
            "consequence": text(WORD if with_hits and n < 10 else ""),
            "ratings": {"current": rating},
            "safeguards": cited(n),
            "recommendations": [f"a{n // 20}"] if n % 20 == 0 else [],
        }

    def scenario(n: int) -> dict[str, Any]:
        return {"row": f"r{n * 40}", "initiating_frequency": 0.01, "layers": cited(n * 40)}

    records = {
        "safeguard": many("s", 10, safeguard),
        "recommendation": many("a", 20, lambda n: {"text": text(), "owner": f"Owner {n % 7}"}),
        "node": many("n", 200, lambda n: {"title": text(f"V-{n + 100}")}),
        "deviation": many("d", 10, lambda n: {"node": f"n{n // 20}", "text": text()}),
        "cause": many("c", 2, lambda n: {"deviation": f"d{n // 5}", "text": text(f"FV-{n % 300 + 100}")}),
        "row": many("r", 1, row),
        "lopa_scenario": many("l", 40, scenario),
    }
    return {"format": "guideword", "version": 1, "study": {"title": "Unit"}, "records": records}


def import_study(user: User, site: Site, rows: int, *, with_hits: bool = False) -> int:
    study = import_archive(user, _document(rows, with_hits=with_hits))
    Study.objects.filter(pk=study.id).update(site_id=site.id)
    keep_up()
    return study.id


def copy_study(study_id: int, numbers: range) -> None:
    """A copy's ids are those of the original, plus its number times a stride."""
    tables: list[tuple[Any, str]] = [(Study, "id = %s"), (Bookmark, "id = %s")]
    for model in (Membership, *(KINDS[name].model for name in _COPIED), Entry):
        tables.append((model, "study_id = %s"))
    tables.append((Mention, "entry_id IN (SELECT id FROM impact_entry WHERE study_id = %s)"))
    for kind in (KINDS[name] for name in _COPIED):
        owners = f"SELECT id FROM {kind.model._meta.db_table} WHERE study_id = %s"
        tables += [(table, f"{own} IN ({owners})") for table, own, _other in map(kind.link_table, kind.links)]
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # The cluster is the benchmark's own. Checking each foreign key would take minutes.
            cursor.execute("SET LOCAL session_replication_role = replica")
        for model, chosen in tables:
            names = [field.column for field in model._meta.concrete_fields]
            moved = [n for n in names if n == "id" or (n.endswith("_id") and n not in _SHARED)]
            columns = ", ".join(f'"{name}"' for name in names)
            for number in numbers:
                values = ", ".join(f'"{n}" + {number * _STRIDE}' if n in moved else f'"{n}"' for n in names)
                table = model._meta.db_table
                cursor.execute(
                    f"INSERT INTO {table} ({columns}) SELECT {values} FROM {table} WHERE {chosen}", [study_id]
                )
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")
