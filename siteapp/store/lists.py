"""Keeps the tables for lists and search in step with the journal."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sqlalchemy import bindparam, delete, select
from sqlmodel import Session

from siteapp.model.events import Event, canonical
from siteapp.model.notes import Json
from siteapp.model.text import search_key
from siteapp.store import books, journal
from siteapp.store.books import LINK
from siteapp.store.rows import keys_of, row_of, tallies_of
from siteapp.store.sql import chunks, table_of, upsert
from siteapp.store.tables import AnchorRow, KeyRow, LinkRow, ProjectRow, TallyRow, WordRow
from siteapp.workflows import streams
from siteapp.workflows.book import Book
from siteapp.workflows.project import project_settings

LISTS = (ProjectRow, LinkRow, AnchorRow, KeyRow, WordRow, TallyRow)
ANCHOR, _KEY, _TALLY = table_of(AnchorRow), table_of(KeyRow), table_of(TallyRow)
_NAMES: Any = bindparam("names", expanding=True)
_ROWS = select(ANCHOR).where(ANCHOR.c.id.in_(_NAMES))
_LINKED = {
    column: select(LINK.c.fixing, LINK.c.plate, LINK.c.anchor).where(LINK.c[column].in_(_NAMES))
    for column in ("stream", "fixing", "anchor")
}
_KEY_COLUMNS, _TALLY_COLUMNS = ("key", "project", "anchor"), ("project", "kind", "key", "state")
_DROP_KEY = delete(_KEY).where(*(_KEY.c[n] == bindparam(f"old_{n}") for n in _KEY_COLUMNS))


def update(session: Session, events: Sequence[Event]) -> None:
    """After these events were added to the journal, in any order and from any device."""
    link(session, events)
    at_hand: journal.Streams = {}
    for event in events:
        at_hand.setdefault(event.stream, []).append(event)
    relist(session, at_hand, at_hand)


def links_of(events: Iterable[Event]) -> Iterator[Json]:
    for event in events:
        if new := event.payload.get("new"):
            place = {"stream": event.stream, "fixing": streams.of_fixing(*event.payload["of"])}
            yield from ({"anchor": one["id"], "plate": one["plate"], **place} for one in new)


def link(session: Session, events: Iterable[Event]) -> None:
    upsert(session, LinkRow, list(links_of(events)), "keep")


def relist(session: Session, names: Iterable[str], at_hand: journal.Streams | None = None) -> None:
    by: dict[str, list[str]] = {"stream": [], "fixing": [], "anchor": [], "project": []}
    for name in names:
        kind, _, rest = name.partition(":")
        if streams.is_run(name):
            by["stream"].append(name)
        elif kind in by:
            by[kind].append(rest if kind == "anchor" else name)
        elif name == streams.RECALLS:
            keys = [f"batch:{e.payload['batch']}" for e in journal.streams(session, [name])[name]]
            by["anchor"] += session.connection().scalars(
                select(_KEY.c.anchor).where(_KEY.c.key.in_(keys))
            )
    projects = journal.streams(session, by.pop("project")).values()
    upsert(session, ProjectRow, [project_row(events) for events in projects], "replace")
    connection = session.connection()
    places = {
        tuple(row)
        for column, found in by.items()
        for some in chunks(found)
        for row in connection.execute(_LINKED[column], {"names": some}).all()
    }
    for some in chunks(anchor for _, _, anchor in sorted(places)):
        write_rows(session, books.shelf(session, some, at_hand=at_hand).book())


def project_row(events: list[Event]) -> Json:
    name, settings = project_settings(events)
    return {"key": search_key(name), "name": name, "settings": canonical(settings)}


def write_rows(session: Session, book: Book) -> None:
    connection = session.connection()
    found = (connection.execute(_ROWS, {"names": some}).all() for some in chunks(book.holes))
    before = {row[0]: row._asdict() for rows in found for row in rows}
    rows = [row for hole in book.holes.values() if (row := row_of(hole)) != before.get(hole.id)]
    old = [before[row["id"]] for row in rows if row["id"] in before]
    upsert(session, AnchorRow, rows, "replace")

    had, has = (set().union(*map(keys_of, some)) for some in (old, rows))
    if gone := [{f"old_{n}": v for n, v in zip(_KEY_COLUMNS, k, strict=True)} for k in had - has]:
        connection.execute(_DROP_KEY, gone)
    upsert(session, KeyRow, [dict(zip(_KEY_COLUMNS, k, strict=True)) for k in has - had], "keep")

    known = {row["phrase"] for row in before.values()}
    phrases = {row["phrase"]: row["words"] for row in rows if row["phrase"] not in known}
    words = [
        {"word": w, "phrase": phrase} for phrase, text in phrases.items() for w in text.split()
    ]
    upsert(session, WordRow, words, "keep")

    tally = Counter(key for row in rows for key in tallies_of(row))
    tally.subtract(key for row in old for key in tallies_of(row))
    changes = [dict(zip(_TALLY_COLUMNS, k, strict=True), anchors=n) for k, n in tally.items() if n]
    upsert(session, TallyRow, changes, "add")


def rebuild(session: Session) -> None:
    """Throw the lists away, and make them again from the journal alone."""
    for model in LISTS:
        session.connection().execute(delete(table_of(model)))
    names = journal.stream_names(session, "")
    for some in chunks(names):
        link(session, (e for events in journal.streams(session, some).values() for e in events))
    relist(session, (name for name in names if not name.startswith(streams.ANCHOR)))
