"""Keeping track, in a revalidation, of which rows have been confirmed or changed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import Count, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from hazop.methods.fingerprints import additions, digest, rating_facts
from hazop.models import Change, Row, Study
from hazop.services.bulk import batches
from hazop.services.errors import Forbidden
from hazop.services.kinds import Values, kind_of
from hazop.services.signatures import earlier_states
from hazop.services.writer import Writer
from revisions.models import Review
from revisions.services.kinds import signature
from revisions.surroundings import surroundings

_TEXTS = ("cause__text", "consequence", "detection", "notes", "alarp", "extra")
# By kind, the way to it from a review, and the fields that matter. With none named, all do.
_RESTS_ON = {
    "row": ("row", ()),
    "cause": ("row__cause", ()),
    "deviation": ("row__cause__deviation", ("text", "node")),
    "safeguard": ("row__safeguards", ("text",)),
    "recommendation": ("row__recommendations", ("text",)),
}
_UNSIGNED = {"reviewed_by": "", "reviewed_on": None}


def fingerprints(rows: QuerySet[Row]) -> Iterator[tuple[str, str]]:
    """Each row's key, and a digest of what the team entered in it.

    A safeguard counts by its identity: rewording one must not pass for a review of every row that cites it.
    """
    cited = defaultdict(list)
    for name in ("safeguards", "recommendations"):
        through = kind_of(Row).link_table(name)[0]
        for row_id, key in through.objects.filter(row__in=rows).values_list("row", f"{name[:-1]}__key"):
            cited[row_id].append(f"{name} {key}")
    for row_id, key, same_as, ratings, *texts in rows.values_list(
        "id", "key", "same_as__key", "ratings", *_TEXTS
    ):
        entered = {stage: rating_facts(rating) for stage, rating in ratings.items()}
        yield key, digest([texts, entered, sorted(cited[row_id]), *additions(same_as=same_as)])


def follow_reviews(writer: Writer, changes: Sequence[Change]) -> None:
    if not writer.study.origin:
        for change in changes:
            if change.kind == "revalidation":
                writer.derive([(writer.study, {"origin": {"title": change.after["origin_title"]}})])
        if not writer.study.origin:
            return
    touched: dict[str, set[int]] = defaultdict(set)
    ticked, orphaned = set(), []
    for change in changes:
        if change.kind == "review" and change.action == Change.Action.DELETE:
            orphaned.append(change.before["row"])
        elif change.kind == "review" and not change.derived and change.touches("confirmed"):
            touched["pk"].add(change.record_id)
            if change.action == Change.Action.UPDATE:
                ticked.add(change.record_id)
        elif change.kind in _RESTS_ON and change.action == Change.Action.UPDATE:
            path, fields = _RESTS_ON[change.kind]
            if not fields or change.touches(*fields):
                touched[path].add(change.record_id)
    if any(Row.objects.filter(pk__in=batch).exists() for batch in batches(orphaned)):
        raise Forbidden(_("A review stays with its row."))
    for path, ids in touched.items():
        for batch in batches(sorted(ids)):
            reviews = Review.objects.filter(**{f"{path}__in": batch}).distinct()
            _update_states(writer, reviews, ticked if path == "pk" else set())


def _update_states(writer: Writer, found: QuerySet[Review], ticked: set[int]) -> None:
    """`ticked` are those that someone has just confirmed, or ceased to."""
    rows = Row.objects.filter(pk__in=found.values("row"))
    entered, around = dict(fingerprints(rows)), surroundings(rows)
    reviews = list(found.select_related("row"))
    earlier: dict[int, list[Values]] = {}

    def last_time(review: Review, **wanted: str) -> Values | None:
        if not earlier:
            earlier.update(earlier_states(writer, kind_of(Review), [each.id for each in reviews]))
        return next((each for each in earlier[review.id] if wanted.items() <= each.items()), None)

    signed = {"reviewed_by": signature(writer.user), "reviewed_on": timezone.localdate().isoformat()}
    moved = []
    for review in reviews:
        confirms = review.id in ticked and review.confirmed
        vouched = "" if review.id in ticked else review.vouched
        if confirms and writer.reverses:
            vouched = (last_time(review, state=Review.State.CONFIRMED) or {}).get("vouched", "")
        if review.confirmed and not vouched:
            vouched = around[review.row_id]
        confirmed = vouched == around[review.row_id]
        state = Review.State.CONFIRMED if confirmed else Review.State.PENDING
        if entered[review.row.key] != review.baseline:
            state = Review.State.CHANGED
        values: Values = {"vouched": vouched, "confirmed": confirmed, "state": state.value}
        if state != review.state:
            # A confirmation that comes back is still that of whoever gave it.
            comes_back = writer.reverses or (state == Review.State.CONFIRMED and not confirms)
            source = (comes_back and last_time(review, state=state.value)) or signed
            values |= _UNSIGNED if state == Review.State.PENDING else {name: source[name] for name in signed}
            # The log holds JSON.
            review.reviewed_on = kind_of(Review).read(review, "reviewed_on")
        moved.append((review, values))
    writer.derive(moved)


def progress(study: Study | int) -> Values:
    reviews = Review.objects.filter(study=study).values_list("state").annotate(Count("id"))
    counts: dict[str, Any] = dict.fromkeys(Review.State.values, 0) | dict(reviews)
    return counts | {"added": Row.objects.filter(study=study).count() - sum(counts.values())}


def next_to_review(study: Study) -> Row | None:
    pending = Row.objects.filter(study=study, review__state=Review.State.PENDING)
    return pending.order_by(*Row.WORKSHEET_ORDER).first()
