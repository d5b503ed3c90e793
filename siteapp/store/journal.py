"""Reading and appending to the journal, from which all else is derived. No event is changed."""

import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, NamedTuple

import orjson
from sqlalchemy import bindparam, func, select
from sqlmodel import Session

from siteapp.model.errors import DamagedError, StorageError
from siteapp.model.events.bodies import Malformed
from siteapp.model.events.codec import encode
from siteapp.model.events.event import VERSION, Entry, Event, canonical, hash_of
from siteapp.model.events.payloads import body_of
from siteapp.model.notes import Json
from siteapp.store.sql import chunks, starting, table_of, upsert
from siteapp.store.tables import EventRow, HeadRow

Streams = dict[str, list[Event]]
EVENT, _HEAD = table_of(EventRow), table_of(HeadRow)
_NAMES: Any = bindparam("names", expanding=True)
# What is hashed and sent, in the order of Event's fields.
COLUMNS = tuple(column.name for column in EVENT.columns if column.name != "branch")
_EVENTS = select(*(EVENT.c[name] for name in COLUMNS))
_OF_STREAMS = _EVENTS.where(EVENT.c.stream.in_(_NAMES))
_LAST_ORDERS = (
    select(EVENT.c.stream, func.max(EVENT.c.stream_order))
    .where(EVENT.c.stream.in_(_NAMES))
    .group_by(EVENT.c.stream)
)
_SIZES = select(EVENT.c.stream, func.count()).where(EVENT.c.stream.in_(_NAMES)).group_by("stream")
_HEAD_OF = select(_HEAD.c.seq, _HEAD.c.hash).where(_HEAD.c.branch == bindparam("device"))
_LENGTH = select(func.sum(_HEAD.c.seq))


@dataclass(frozen=True, slots=True)
class Author:
    """Who writes, on which device, and when."""

    device: str
    who: str
    at: datetime
    zone: str


class Head(NamedTuple):
    branch: str
    device: str
    seq: int
    hash: str


def append(session: Session, author: Author, entries: Sequence[Entry]) -> list[Event]:
    connection, at = session.connection(), author.at.astimezone(UTC)
    seq, previous = connection.execute(_HEAD_OF, {"device": author.device}).first() or (0, "")
    orders = last_orders(session, {entry.stream for entry in entries})
    rows, events = [], []
    for stream, body in entries:
        seq, orders[stream], text = seq + 1, orders.get(stream, 0) + 1, canonical(encode(body))
        row = {
            "id": secrets.token_hex(16), "device": author.device, "seq": seq, "stream": stream,
            "stream_order": orders[stream], "kind": body.kind, "version": VERSION,
            "who": author.who, "at": at, "zone": author.zone, "payload": text,
            "previous": previous,
        }  # fmt: skip
        previous = row["hash"] = hash_of(row)
        events.append(event := event_of(row.values()))
        if isinstance(event.body, Malformed):
            raise StorageError(f"This entry could not be read back: {event.body.complaint}.")
        rows.append(row | {"branch": author.device})
    insert(session, rows)
    return events


def insert(session: Session, rows: Sequence[Json]) -> None:
    """Stores event rows and moves the heads on. The rows must continue their chains, in order."""
    if rows:
        upsert(session, EventRow, rows, "fail")
    last = {row["branch"]: row for row in rows}.values()
    upsert(
        session, HeadRow, [{name: row[name] for name in Head._fields} for row in last], "replace"
    )


def heads(session: Session) -> list[Head]:
    """The last event of each chain. A chain comes before any that branches off it."""
    query = select(*(_HEAD.c[name] for name in Head._fields))
    found = (Head(*row) for row in session.connection().execute(query))
    return sorted(found, key=lambda head: (len(head.branch), head.branch))


def branch_holding(session: Session, known: Iterable[Head], seq: int, hash_: str) -> str | None:
    """The chain, among `known`, that holds the event with that number and hash, or None."""
    query = select(EVENT.c.branch).where(EVENT.c.seq == seq, EVENT.c.hash == hash_)
    query = query.where(EVENT.c.branch.in_([head.branch for head in known]))
    branch: str | None = session.connection().scalar(query)
    return branch


def length(session: Session) -> int:
    """A number that grows with every event, whoever wrote it, and so shows that the log changed."""
    return int(session.connection().scalar(_LENGTH) or 0)


def last_orders(session: Session, names: Iterable[str]) -> dict[str, int]:
    found = (session.connection().execute(_LAST_ORDERS, {"names": some}) for some in chunks(names))
    return {stream: order for rows in found for stream, order in rows}


def streams(session: Session, names: Iterable[str], at_hand: Streams | None = None) -> Streams:
    """The events of the named streams. One that is wholly `at_hand` is not read and parsed
    again."""
    found: Streams = {}
    for some in chunks(names):
        if at_hand:
            sizes = session.connection().execute(_SIZES, {"names": some}).all()
            found |= {name: at_hand[name] for name, n in sizes if len(at_hand.get(name, ())) == n}
            if not (some := [name for name, _ in sizes if name not in found]):
                continue
        for row in _rows(session, _OF_STREAMS, {"names": some}):
            found.setdefault(row[3], []).append(event_of(row))
    return found


def event_named(session: Session, name: str) -> Event | None:
    return next(map(event_of, _rows(session, _EVENTS.where(EVENT.c.id == name))), None)


def stream_names(session: Session, prefix: str) -> list[str]:
    within = starting(EVENT.c.stream, prefix)
    query = select(EVENT.c.stream).where(within).distinct().order_by(EVENT.c.stream)
    return list(session.connection().scalars(query))


def chain(session: Session, branch: str, after: int, limit: int) -> list[Json]:
    """Up to `limit` stored rows of a chain, in order, beginning after the number `after`."""
    query = _EVENTS.where(EVENT.c.branch == branch, EVENT.c.seq > after)
    rows = _rows(session, query.order_by(EVENT.c.seq).limit(limit))
    return [dict(zip(COLUMNS, row, strict=True)) for row in rows]


def latest(session: Session, device: str, stream: str | None = None) -> Event | None:
    """The last event that a device wrote, in any stream or in one."""
    if stream:
        query = _EVENTS.where(EVENT.c.stream == stream).order_by(EVENT.c.stream_order.desc())
    else:
        query = _EVENTS.where(EVENT.c.branch == device).order_by(EVENT.c.seq.desc())
    return next(map(event_of, _rows(session, query.limit(1))), None)


def _rows(session: Session, query: Any, values: Json | None = None) -> Sequence[Any]:
    try:
        return session.connection().execute(query, values).all()
    except (ValueError, TypeError):  # a time that is none
        raise DamagedError from None


def event_of(row: Iterable[Any]) -> Event:
    """The event for a row whose values are in the order of COLUMNS."""
    values = tuple(row)
    id_, device, seq, stream, order, kind, version, who, at, zone, text, previous, hash_ = values
    if version > VERSION:
        raise StorageError("The log holds entries from a newer siteapp. Update this one.")
    payload = payload_of(text)
    body = body_of(kind, version, payload)
    # An event that arrived malformed is kept in the log. One whose hash no longer fits is damage.
    if isinstance(body, Malformed) and hash_of(dict(zip(COLUMNS, values, strict=True))) != hash_:
        raise DamagedError(f"Entry {seq} of device {device} is damaged.")
    return Event(
        id_, device, seq, stream, order, kind, version, who, at, zone, payload or {}, previous,
        hash_, body,
    )  # fmt: skip


def payload_of(text: str) -> Json | None:
    """The parsed payload, or None unless the text is a JSON object. orjson refuses NaN and
    infinity, and is several times as quick as the standard parser."""
    try:
        payload = orjson.loads(text)
    except ValueError:
        return None
    return payload if isinstance(payload, dict) else None
