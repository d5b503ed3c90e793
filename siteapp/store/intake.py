"""Taking in another log's events. Doing it twice, or in another order, gives the same journal."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError
from sqlmodel import Session

from siteapp.model.errors import UNREADABLE, DamagedError
from siteapp.model.events.bodies import Photographed
from siteapp.model.events.event import Event
from siteapp.model.notes import Json
from siteapp.store import journal, peers
from siteapp.store.journal import EVENT, Head
from siteapp.store.lists import cache
from siteapp.store.sql import chunks


@dataclass(slots=True)
class Intake:
    new: list[Event] = field(default_factory=list)
    # Events that follow one which this log lacks. Their sender still has them.
    early: int = 0


def take_in(session: Session, arriving: Sequence[tuple[Json, Event]]) -> Intake:
    heads: dict[str, list[Head]] = {}
    for head in journal.heads(session):
        heads.setdefault(head.device, []).append(head)
    reach = {device: max(head.seq for head in own) for device, own in heads.items()}
    known = _known(session, [e.id for _, e in arriving if e.seq <= reach.get(e.device, 0)])
    for _, event in arriving:
        if known.get(event.id, event.hash) != event.hash:
            raise DamagedError(f"Entry {event.seq} of device {event.device} differs from ours.")
    intake = Intake()
    rows: list[Json] = []
    try:
        for row, event in sorted(arriving, key=lambda pair: pair[1].seq):
            if event.id in known:
                continue
            own = heads.setdefault(event.device, [])
            if (branch := _carried_on(own, event) or _begun(session, own, event, rows)) is None:
                intake.early += 1
                continue
            row["branch"], known[event.id] = branch, event.hash
            rows.append(row)
            intake.new.append(event)
        journal.insert(session, rows)
        bodies = (event.body for event in intake.new)
        peers.await_photos(session, {one.photo for one in bodies if isinstance(one, Photographed)})
        cache.update(session, intake.new)
    except (*UNREADABLE, IntegrityError):
        raise DamagedError(
            "An entry does not fit the log, so none of this batch was taken."
        ) from None
    return intake


def _known(session: Session, ids: list[str]) -> dict[str, str]:
    query, connection = select(EVENT.c.id, EVENT.c.hash), session.connection()
    found = (connection.execute(query.where(EVENT.c.id.in_(some))) for some in chunks(ids))
    return {name: hash_ for rows in found for name, hash_ in rows}


def _carried_on(own: list[Head], event: Event) -> str | None:
    """The chain that the event continues, or None. That chain's head in `own` is moved on."""
    for place, head in enumerate(own):
        if head.hash == event.previous and head.seq + 1 == event.seq:
            own[place] = Head(head.branch, head.device, event.seq, event.hash)
            return head.branch
    return None


def _begun(session: Session, own: list[Head], event: Event, rows: list[Json]) -> str | None:
    """The name of the new chain that the event begins, or None if the event before it is missing. A
    chain begins with a device's first event, or where a copy of its log went its own way."""
    if event.seq > 1 or event.previous:
        if not any(head.seq >= event.seq for head in own):
            return None
        journal.insert(session, rows)
        rows.clear()
        if journal.branch_holding(session, own, event.seq - 1, event.previous) is None:
            return None
    # The number is padded with zeros, so that a chain sorts after the one that it branches off.
    branch = f"{event.device}~{event.seq:010}~{event.hash[:8]}" if own else event.device
    own.append(Head(branch, event.device, event.seq, event.hash))
    return branch
