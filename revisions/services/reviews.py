"""Keeping track, in a revalidation, of which rows have been confirmed or changed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import Count, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from hazop.methods.fingerprints import digest, rating_facts
from hazop.models import Change, Row, Study
from hazop.services.bulk import batches
from hazop.services.errors import Forbidden
from hazop.services.kinds import Values, kind_of
from hazop.services.writer import Writer
from revisions.models import Review
from revisions.services.kinds import signature

_TEXTS = ("cause__text", "consequence", "detection", "notes", "alarp", "extra")


def fingerprints(rows: QuerySet[Row]) -> Iterator[tuple[str, str]]:
    """Each row's key, and a digest of what the team entered in it.

    A safeguard counts by its identity: rewording one must not pass for a review of every row that cites it.
    """
    cited = defaultdict(list)
    for name in ("safeguards", "recommendations"):
        through = kind_of(Row).link_table(name)[0]
        for row_id, key in through.objects.filter(row__in=rows).values_list("row", f"{name[:-1]}__key"):
            cited[row_id].append(f"{name} {key}")
    for row_id, key, ratings, *texts in rows.values_list("id", "key", "ratings", *_TEXTS):
        entered = {stage: rating_facts(rating) for stage, rating in ratings.items()}
        yield key, digest([texts, entered, sorted(cited[row_id])])


def follow_reviews(writer: Writer, changes: Sequence[Change]) -> None:
    if not writer.study.origin:
        for change in changes:
            if change.kind == "revalidation":
                writer.derive([(writer.study, {"origin": {"title": change.after["origin_title"]}})])
        if not writer.study.origin:
            return
    touched: dict[str, set[int]] = defaultdict(set)
    orphaned = []
    for change in changes:
        if change.kind == "review" and change.after and "confirmed" in change.after:
            touched["pk"].add(change.record_id)
        elif change.kind in ("row", "cause") and change.action == Change.Action.UPDATE:
            touched["row" if change.kind == "row" else "row__cause"].add(change.record_id)
        elif change.kind == "review" and change.action == Change.Action.DELETE:
            orphaned.append(change.before["row"])
    if any(Row.objects.filter(pk__in=batch).exists() for batch in batches(orphaned)):
        raise Forbidden(_("A review stays with its row."))
    for field, ids in touched.items():
        for batch in batches(sorted(ids)):
            _update_states(writer, Review.objects.filter(**{f"{field}__in": batch}))


def _update_states(writer: Writer, reviews: QuerySet[Review]) -> None:
    now = dict(fingerprints(Row.objects.filter(pk__in=reviews.values("row"))))
    signed = {"reviewed_by": signature(writer.user), "reviewed_on": timezone.localdate().isoformat()}
    moved = []
    for review in reviews.select_related("row"):
        state = Review.State.CONFIRMED if review.confirmed else Review.State.PENDING
        if now[review.row.key] != review.baseline:
            state = Review.State.CHANGED
        if state != review.state:
            # The log holds JSON.
            review.reviewed_on = kind_of(Review).read(review, "reviewed_on")
            unsigned = {"reviewed_by": "", "reviewed_on": None}
            moved.append(
                (review, {"state": state.value} | (unsigned if state == Review.State.PENDING else signed))
            )
    writer.derive(moved)


def progress(study: Study | int) -> Values:
    reviews = Review.objects.filter(study=study).values_list("state").annotate(Count("id"))
    counts: dict[str, Any] = dict.fromkeys(Review.State.values, 0) | dict(reviews)
    return counts | {"added": Row.objects.filter(study=study).count() - sum(counts.values())}


def next_to_review(study: Study) -> Row | None:
    pending = Row.objects.filter(study=study, review__state=Review.State.PENDING)
    return pending.order_by(*Row.WORKSHEET_ORDER).first()
