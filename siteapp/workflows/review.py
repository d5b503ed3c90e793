"""What is said of an anchor beside its run: decisions, holds, notes, inspections and tests."""

from collections.abc import Sequence
from datetime import datetime

from siteapp.model.dates import local
from siteapp.model.errors import InputError, RefusedError
from siteapp.model.events import Event, set_aside, stamp
from siteapp.model.notes import Json, Note
from siteapp.model.numbers import duration
from siteapp.model.text import search_key
from siteapp.workflows.record import STATUSES
from siteapp.workflows.run.hole import Hole

# Events that only a supervisor may write.
DECISIONS = ("accepted", "rejected", "released", "amended", "inspected", "sampled", "voided")


def apply_review(hole: Hole, events: Sequence[Event]) -> None:
    # Of two decisions made without sight of each other, the rejection counts.
    if not events:
        return
    ordered = sorted(events, key=lambda e: (e.order, e.kind == "rejected", e.device, e.id))
    void = set_aside(ordered)
    hole.events += tuple(ordered)
    hole.review.events = tuple(event for event in ordered if event.id not in void)
    for event in hole.review.events:
        _apply(hole, event)


def _apply(hole: Hole, event: Event) -> None:
    review, payload, kind = hole.review, event.payload, event.kind
    for note in payload.get("deviations", ()):
        hole.deviates(Note(**note))
    for note in payload.get("releases", ()) if kind in DECISIONS else ():
        words = f"Released by {event.who}, {local(event.at, event.zone)}: {payload['reason']}"
        review.released[Note(**note)] = words
    if kind in ("accepted", "rejected", "released"):
        review.rejected = kind == "rejected"
        review.note_for = None if review.note_for == "supervisor" else review.note_for
        review.accepted_at = event.at if kind == "accepted" else None
        review.accepted_as_set = payload.get("set_at")
        review.accepted_with = frozenset(review.released)
    elif kind == "note":
        review.note_for = payload["to"]
    elif kind == "sampled":
        review.sampled = True
    elif kind == "tested":
        review.tests += (payload["test"] | {"at": stamp(event.at), "who": event.who},)


def recalled(batches: Sequence[str], project: str, recalls: Sequence[Event]) -> list[Event]:
    """A recall also reaches anchors that are set, or synced, after it."""
    keys = set(map(search_key, batches)) if recalls else set()
    return [
        event
        for event in recalls
        if event.payload["batch"] in keys
        and event.payload["project"] in (None, search_key(project))
    ]


def label_of(hole: Hole) -> str:
    return f"{hole.specified['mark']}/{hole.number}"


def _require(hole: Hole, now: datetime, verb: str, *statuses: str) -> str:
    if (status := hole.status(now)) not in statuses:
        raise RefusedError(f"{label_of(hole)} cannot be {verb}: {STATUSES[status].lower()}.")
    return status


def _releasing(hole: Hole, reason: str | None) -> Json:
    """It names what it releases, so that a deviation which arrives later still holds."""
    if not reason:
        what = "rejected" if hole.review.rejected else "on hold"
        raise InputError(f"{label_of(hole)} is {what}. Give the reason for releasing it.")
    return {"releases": [note.to_json() for note in hole.holds], "reason": reason}


def acceptance(hole: Hole, now: datetime, reason: str | None, longest: float) -> Json | None:
    """None where there is nothing to do. An unknown cure takes the product's `longest` minutes."""
    status = _require(hole, now, "accepted", "cured", "curing", "on_hold", "rejected", "accepted")
    if status == "accepted":
        return None
    cured_at = hole.cured_at or hole.after(longest)
    if cured_at and not hole.cured_at and now < cured_at:
        raise RefusedError(
            f"{label_of(hole)} cannot be accepted yet: its cure is unknown, and the product's "
            f"longest curing time, {duration(longest)}, has not passed."
        )
    if cured_at is None or now < cured_at:
        raise RefusedError(f"{label_of(hole)} cannot be accepted: its curing time has not passed.")
    payload = {"reason": reason} if status in ("cured", "curing") else _releasing(hole, reason)
    says = f"Accepted: {reason}" if reason else "Accepted"
    return payload | {"says": says, "set_at": stamp(hole.set_at)}


def rejection(hole: Hole, now: datetime, reason: str | None) -> Json | None:
    if hole.review.rejected:
        return None
    _require(hole, now, "rejected", "in_progress", "curing", "cured", "on_hold", "accepted")
    if not reason:
        raise InputError("Give the reason for the rejection.")
    return {"reason": reason, "says": f"Rejected: {reason}"}


def release(hole: Hole, now: datetime, reason: str | None) -> Json | None:
    if hole.status(now) not in ("on_hold", "rejected"):
        return None
    return _releasing(hole, reason) | {"says": f"Hold released: {reason}"}


def hold(hole: Hole, reason: str, source: str) -> Json | None:
    """`source` has the time in it, so that a second hold is not taken for one already released."""
    message = f"Put on hold: {reason}"
    if hole.state == "abandoned" or any(note.message == message for note in hole.holds):
        return None
    return {"deviations": [Note("held", message, source).to_json()], "says": message}
