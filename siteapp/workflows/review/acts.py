"""Builds the events of a supervisor's acts. A decision or a correction names the events that its
author could see."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime

from siteapp.model.batches import batch_key, batches_in, names_a_batch
from siteapp.model.errors import InputError, RefusedError
from siteapp.model.events import bodies, facts
from siteapp.model.events.event import Entry, Event, in_order, set_aside, stamp, withdrawn
from siteapp.model.events.facts import State
from siteapp.model.names import either
from siteapp.model.notes import Values
from siteapp.model.numbers import duration
from siteapp.workflows import streams
from siteapp.workflows.context import Context
from siteapp.workflows.fields import CORRECTABLE, LABEL, MAKE, OF_THE_PLATE, described
from siteapp.workflows.records.record import STATUSES
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.paper import moment_set
from siteapp.workflows.schedule.fixing import changes_in_words
from siteapp.workflows.standing import cure
from siteapp.workflows.standing.decisions import fingerprint, in_sight
from siteapp.workflows.standing.findings import notes_of


def require_as_seen(anchor: Anchor, seen: Mapping[str, str] | None) -> None:
    """Raises RefusedError if the anchor has changed since the supervisor was shown it. `seen` has
    each anchor's fingerprint from that time, by id."""
    if seen and seen.get(anchor.id, now := fingerprint(anchor)) != now:
        raise RefusedError(f"{anchor.label} has changed since it was shown. Look at it again.")


def _require(anchor: Anchor, now: datetime, verb: str, *statuses: str) -> str:
    if (status := anchor.status(now)) not in statuses:
        raise RefusedError(f"{anchor.label} cannot be {verb}: {STATUSES[status].lower()}.")
    return status


def _require_reason(anchor: Anchor, reason: str | None) -> None:
    if not reason:
        what = "rejected" if anchor.review.rejected else "on hold"
        raise InputError(f"{anchor.label} is {what}. Give the reason for releasing it.")


def acceptance(
    anchor: Anchor, now: datetime, reason: str | None, longest: float
) -> bodies.Accepted | None:
    """The event that accepts a cured anchor, or None if it is accepted already.

    If its curing time is unknown, the longest in the product's table must have passed, or `longest`
    minutes where the product file is missing.
    """
    status = _require(anchor, now, "accepted", "cured", "curing", "on_hold", "rejected", "accepted")
    if status == "accepted":
        return None
    minutes = cure.longest(anchor) or longest
    cured_at = anchor.cured_at or anchor.after(minutes)
    if cured_at and not anchor.cured_at and now < cured_at:
        raise RefusedError(
            f"{anchor.label} cannot be accepted yet: its cure is unknown, and the product's "
            f"longest curing time, {duration(minutes)}, has not passed."
        )
    if cured_at is None:
        raise RefusedError(f"{anchor.label} cannot be accepted: it is not set.")
    if now < cured_at:
        raise RefusedError(f"{anchor.label} cannot be accepted: its curing time has not passed.")
    if status not in ("cured", "curing"):
        _require_reason(anchor, reason)
    covers = tuple(finding.seen for finding in anchor.findings)
    says = f"Accepted: {reason}" if reason else "Accepted"
    return bodies.Accepted(reason, in_sight(anchor), covers, set_at=anchor.set_at, says=says)


def rejection(anchor: Anchor, now: datetime, reason: str) -> bodies.Rejected | None:
    """The event that rejects the anchor, or None if it is already rejected for this reason.

    A second rejection with another reason is stored, because someone on another device may be
    lifting the first.
    """
    said = (event.body for event in anchor.review.events if isinstance(event.body, bodies.Rejected))
    if anchor.review.rejected and any(body.reason == reason for body in said):
        return None
    _require(
        anchor, now, "rejected", "rejected", "in_progress", "curing", "cured", "on_hold", "accepted"
    )
    return bodies.Rejected(reason, in_sight(anchor), says=f"Rejected: {reason}")


def release(anchor: Anchor, reason: str) -> bodies.Released | None:
    if not anchor.releasable:
        return None
    covers = tuple(finding.seen for finding in anchor.open)
    return bodies.Released(reason, in_sight(anchor), covers, says=f"Hold released: {reason}")


def hold(anchor: Anchor, reason: str) -> bodies.Held | None:
    says = f"Put on hold: {reason}"
    if anchor.state == State.ABANDONED or any(note.message == says for note in anchor.holds):
        return None
    return bodies.Held(says=says)


def correction(
    anchor: Anchor, values: Values, reason: str, context: Context, batches: set[str]
) -> bodies.Corrected:
    """The event that corrects a set anchor's values. `batches` are the `sole_batches` of all the
    anchors that are corrected together with this one."""
    if anchor.set_at is None or anchor.state == State.ABANDONED:
        raise InputError(f"No. {anchor.number} is not set, so its run can still be changed there.")
    for name in (name for name in values if name not in CORRECTABLE):
        # A slip on a form can be put back to the line's value. Any other value is a new design.
        if values[name] != anchor.specified.get(name):
            raise InputError(f"{name} belongs to the design. Import a revised schedule instead.")
    depth = anchor.facts.get("hole_depth") or anchor.work.assumed.get("hole_depth")
    if depth and depth < values.get("embedment", 0):
        values = {"hole_depth": values["embedment"]} | values
    gone = ("columns", "rows") if "positions" in values else ()
    described({name: value for name, value in anchor.facts.items() if name not in gone} | values)
    reading = facts.Reading(values)
    if "product" in values:
        reading.file = context.file_of(context.as_used(values["product"]))
    if "set_at" in values:
        reading.set_at = moment_set(values["set_at"], context)
        _require_values_of_that_time(anchor, reading.set_at, values)
    before = anchor.facts | {"set_at": stamp(anchor.set_at)}
    says = f"Corrected: {changes_in_words(before, anchor.facts | values, values)}. Reason: {reason}"
    kept = _other_cartridges(anchor, values, batches)
    saw = tuple(dict.fromkeys(one.event for one in anchor.work.changes if one.event not in kept))
    saw += tuple(dict.fromkeys(event for seen, event in anchor.slab if seen.keys() & values.keys()))
    return bodies.Corrected(
        saw, anchors=(anchor.id,), facts=(reading, facts.Remark(says)), says=says
    )


def _require_values_of_that_time(anchor: Anchor, moment: datetime, corrected: Values) -> None:
    """Raises InputError if a corrected time of setting leaves it unclear how the anchor was built.

    What a paper form left out was taken from the line as it was on the form's date. If the line
    differed at the corrected time, the correction must state those fields too.
    """
    work = anchor.work
    if not (anchor.fixing and work.from_paper and work.set_by is work.opening):
        return
    revisions = anchor.fixing.revisions
    then = ([one for one in revisions if one[0].at <= moment] or revisions[:1])[-1][1].line
    said = {*work.readings, *corrected, *(name for one in work.changes for name in one.values)}
    taken = (name for name in (*MAKE, *OF_THE_PLATE) if name not in said and name in then.specified)
    if unclear := [name for name in taken if then.specified[name] != work.fixed.get(name)]:
        raise InputError(
            f"The line was another at that time. Correct {either(unclear, 'and')} as well, to say "
            f"how no. {anchor.number} was built."
        )


def sole_batches(anchors: Iterable[Anchor]) -> set[str]:
    """The keys of the batches of those anchors that were filled from one cartridge only."""
    return {batch_key(anchor.batches[0]) for anchor in anchors if len(anchor.batches) == 1}


def _other_cartridges(anchor: Anchor, values: Values, of_the_others: set[str]) -> set[str]:
    """The ids of the events about a hole's second cartridge, if the correction is of the first
    cartridge's label and so must leave them standing. Otherwise an empty set.

    A hole may have been topped up from a second cartridge. The correction then means the batch that
    it names, or else the one that the other corrected anchors have (`of_the_others`). Raises
    InputError if that does not tell which.
    """
    later = [one for one in anchor.work.changes if one.saw is None and one.values.get("batch")]
    first, last = (
        one.facts.get("batch") or "" for one in (anchor.as_built[0], anchor.as_built[-1])
    )
    both = {batch_key(first), batch_key(last)}
    if not later or not values.keys() & set(LABEL) or len(both) == 1:
        return set()
    named = {batch_key(batch) for batch in batches_in(values.get("batch", ""))}
    meant = both & named or both & of_the_others
    if len(named) > 1 or meant == {batch_key(last)}:
        return set()
    if meant == {batch_key(first)} or not names_a_batch(first):
        return {one.event for one in later}
    raise InputError(
        f"No. {anchor.number} was filled from two cartridges, {first} and {last}. To correct it, "
        "give the batch whose expiry is wrong, or both batches with a comma between them."
    )


def require_withdrawable(event: Event, stream: Iterable[Event], anchors: Iterable[Anchor]) -> None:
    """Raises RefusedError if the event is taken back already, or is of a kind that cannot be
    withdrawn. `anchors` are those that the event is about."""
    ordered = in_order(stream)
    aside = set_aside(ordered)
    if event.id in aside | withdrawn(ordered, aside):
        raise RefusedError("That entry has been taken back already.")
    offered = (one.id for anchor in anchors for one in anchor.review.withdrawable)
    if not isinstance(event.body, bodies.Recalled | bodies.Malformed) and event.id not in offered:
        raise RefusedError(
            f"“{event.says or event.kind}” cannot be withdrawn. Only a test, an inspection, a "
            "note, a hold, a recall or a problem that was reported after setting can. A fact is "
            "corrected, and a decision is followed by another."
        )


def closings(before: Iterable[Anchor], after: Mapping[str, Anchor], why: str) -> Iterator[Entry]:
    """A Closed entry for the history of each anchor that has lost findings, because a supervisor's
    act has taken their cause away."""
    for anchor in before:
        left = {finding.key for finding in after[anchor.id].findings}
        if gone := [finding for finding in anchor.findings if finding.key not in left]:
            decided = (e.id for e in anchor.review.events if isinstance(e.body, bodies.Decision))
            keys, notes = tuple(dict.fromkeys(one.key for one in gone)), notes_of(gone)
            says = f"Closed: {' '.join(note.message for note in notes)} {why}"
            closed = bodies.Closed(keys, notes, why, tuple(decided), says=says)
            yield Entry(streams.of_anchor(anchor.id), closed)
