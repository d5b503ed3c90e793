"""What this log knows of others: its office, the devices enrolled with it, and awaited photos."""

import json
from collections.abc import Iterable

from sqlalchemy import func, select
from sqlmodel import Session

from siteapp.model.events.event import canonical
from siteapp.model.notes import Json
from siteapp.store.sql import chunks, table_of, upsert
from siteapp.store.tables import DeviceRow, EventRow, PeerRow, PhotoRow

OFFICE, CONFIRMED, DEVICE = "office", "confirmed", "device:"
_FORMER_NAMES = "former names"
_PEER, _PHOTO = table_of(PeerRow).c, table_of(PhotoRow).c
_ARRIVED = func.length(_PHOTO.content) > 0


def get(session: Session, name: str) -> Json:
    found = session.connection().scalar(select(_PEER.content).where(_PEER.name == name))
    return dict(json.loads(found or "{}"))


def put(session: Session, name: str, changes: Json) -> None:
    content = canonical(get(session, name) | changes)
    upsert(session, PeerRow, [{"name": name, "content": content}], "replace")


def own_name(session: Session) -> str:
    """This log's device name, read afresh, since a restore by another process changes it."""
    return str(session.connection().scalar(select(table_of(DeviceRow).c.id)))


def retire_name(session: Session) -> None:
    """Remembers the name that the log is about to give up, and how far it wrote under it."""
    name, event = own_name(session), table_of(EventRow).c
    if last := session.connection().scalar(select(func.max(event.seq)).where(event.device == name)):
        put(session, _FORMER_NAMES, {name: last})


def former_names(session: Session) -> dict[str, int]:
    """This log's former device names, each with the number of the last entry written under it."""
    return get(session, _FORMER_NAMES)


def devices(session: Session) -> list[Json]:
    query = select(_PEER.content).where(_PEER.name.startswith(DEVICE)).order_by(_PEER.name)
    return [json.loads(content) for content in session.connection().scalars(query)]


def await_photos(session: Session, names: Iterable[str]) -> None:
    """Adds an empty row for each photo that the log lacks, which marks it as awaited."""
    upsert(session, PhotoRow, [{"hash": name, "content": b""} for name in names], "keep")


def photos_awaited(session: Session) -> list[str]:
    return list(session.connection().scalars(select(_PHOTO.hash).where(~_ARRIVED)))


def photos_held(session: Session, among: Iterable[str] | None = None) -> list[str]:
    query, connection = select(_PHOTO.hash).where(_ARRIVED), session.connection()
    if among is None:
        return list(connection.scalars(query))
    found = (connection.scalars(query.where(_PHOTO.hash.in_(some))) for some in chunks(among))
    return [name for names in found for name in names]
