"""The journal is the truth. Events are only ever appended."""

import json
import secrets
from collections.abc import Collection
from dataclasses import dataclass
from datetime import UTC, datetime

from sqlmodel import Session, col, func, select

from siteapp.model.errors import StorageError
from siteapp.model.events import VERSION, Event, canonical
from siteapp.model.notes import Json
from siteapp.store.tables import EventRow


@dataclass(frozen=True, slots=True)
class Author:
    """Who writes, on which device, and when."""

    device: str
    who: str
    at: datetime
    zone: str


def append(session: Session, author: Author, stream: str, kind: str, payload: Json) -> Event:
    head = select(EventRow.seq, EventRow.hash).where(EventRow.device == author.device)
    seq, previous = session.exec(head.order_by(col(EventRow.seq).desc()).limit(1)).first() or (
        0,
        "",
    )
    text = canonical(payload)
    event = Event(
        id=secrets.token_hex(16),
        device=author.device,
        seq=seq + 1,
        stream=stream,
        order=last_order(session, stream) + 1,
        kind=kind,
        version=VERSION,
        who=author.who,
        at=author.at.astimezone(UTC),
        zone=author.zone,
        payload=json.loads(text),
        previous=previous,
    ).sealed()
    fields: Json = event.to_json() | {"at": event.at, "payload": text}
    session.add(EventRow(stream_order=fields.pop("order"), **fields))
    session.flush()
    return event


def last_order(session: Session, stream: str) -> int:
    query = select(func.max(EventRow.stream_order)).where(EventRow.stream == stream)
    return session.exec(query).one() or 0


def streams(session: Session, names: Collection[str]) -> dict[str, list[Event]]:
    found: dict[str, list[Event]] = {}
    query = select(EventRow).where(col(EventRow.stream).in_(names))
    for row in session.exec(query.order_by(col(EventRow.stream_order))):
        found.setdefault(row.stream, []).append(_event(row))
    return found


def latest(session: Session, device: str, stream: str | None = None) -> Event | None:
    """The last event that a device wrote, in any stream or in one."""
    if stream:
        query = select(EventRow).where(EventRow.stream == stream)
        query = query.order_by(col(EventRow.stream_order).desc())
    else:
        query = select(EventRow).where(EventRow.device == device)
        query = query.order_by(col(EventRow.seq).desc())
    row = session.exec(query.limit(1)).first()
    return _event(row) if row else None


def _event(row: EventRow) -> Event:
    if row.version > VERSION:
        raise StorageError("The log holds entries from a newer siteapp. Update this one.")
    try:
        payload = json.loads(row.payload)
    except ValueError:
        raise StorageError(f"Entry {row.seq} of device {row.device} is damaged.") from None
    return Event(
        row.id, row.device, row.seq, row.stream, row.stream_order, row.kind, row.version,
        row.who, row.at, row.zone, payload, row.previous, row.hash,
    )  # fmt: skip
