"""Finding what is wrong with a log. It works on a copy, whose lists it makes again."""

import hashlib
from collections.abc import Iterator

from sqlalchemy import select, text
from sqlmodel import Session

from siteapp.model.errors import UNREADABLE, StorageError
from siteapp.model.events.bodies import Photographed
from siteapp.model.events.event import hash_of
from siteapp.model.events.payloads import body_of
from siteapp.store import journal
from siteapp.store.journal import EVENT, Head
from siteapp.store.lists import cache
from siteapp.store.sql import table_of
from siteapp.store.tables import PhotoRow

_AT_A_TIME = 2000
_PHOTO = table_of(PhotoRow)


def file_faults(session: Session) -> list[str]:
    found = session.connection().scalars(text("PRAGMA integrity_check(5)"))
    return [f"The database file is damaged: {line}" for line in found if line != "ok"]


def journal_faults(session: Session) -> Iterator[str]:
    heads = journal.heads(session)
    listed = {head.branch for head in heads}
    for branch in session.connection().scalars(select(EVENT.c.branch).distinct()).all():
        if branch not in listed:
            yield f"Device {branch} has entries, but the log does not say where they end."
    for head in heads:
        try:
            yield from _chain_faults(session, head, heads)
        except UNREADABLE:
            yield f"An entry of device {head.branch} was edited, and cannot be read."


def _chain_faults(session: Session, head: Head, heads: list[Head]) -> Iterator[str]:
    seq, previous, of = 0, "", f"of device {head.branch}"
    while rows := journal.chain(session, head.branch, seq or -(2**31), _AT_A_TIME):
        for row in rows:
            if seq == 0 and head.branch != head.device and row["seq"] > 1:
                trunk = journal.branch_holding(session, heads, row["seq"] - 1, row["previous"])
                seq, previous = (row["seq"] - 1, row["previous"]) if trunk else (0, "")
            if row["seq"] != seq + 1:
                yield f"{_span(seq + 1, row['seq'] - 1)} {of} missing."
            elif row["previous"] != previous:
                yield f"Entry {row['seq']} {of} is out of its chain: reordered or replaced."
            if hash_of(row) != row["hash"] or row["device"] != head.device:
                yield f"Entry {row['seq']} {of} was edited or moved: its hash does not match."
            seq, previous = row["seq"], row["hash"]
        if seq <= 0:
            return
    if seq < head.seq:
        yield f"{_span(seq + 1, head.seq)} {of} missing from the end."
    elif (seq, previous) != (head.seq, head.hash):
        yield f"The last entry {of} is not the one that was written last."


def _span(first: int, last: int) -> str:
    return f"Entry {first}" if first >= last else f"Entries {first} to {last}"


def photo_faults(session: Session) -> Iterator[str]:
    connection, known = session.connection(), set()
    for name, content in connection.execute(select(_PHOTO).execution_options(yield_per=20)):
        known.add(name)
        if content and hashlib.sha256(content).hexdigest() != name:
            yield f"Photo {name[:16]} was changed."
    events = select(EVENT.c.version, EVENT.c.payload).where(EVENT.c.kind == Photographed.kind)
    bodies = (
        body_of(Photographed.kind, version, journal.payload_of(payload))
        for version, payload in connection.execute(events)
    )
    for name in {body.photo for body in bodies if isinstance(body, Photographed)} - known:
        yield f"Photo {name[:16]} is missing."


def list_faults(session: Session) -> Iterator[str]:
    connection, tables = session.connection(), [table_of(model) for model in cache.LISTS]
    for table in tables:
        connection.execute(
            text(f"CREATE TEMP TABLE was_{table.name} AS SELECT * FROM {table.name}")
        )
    try:
        cache.rebuild(session)
    except (*UNREADABLE, StorageError):
        yield "The lists cannot be made from the journal, because an entry is damaged."
        return
    for table in tables:
        # A tally that has come down to nothing stays, and so does a word that no anchor has now.
        only = " WHERE anchors != 0" if table.name == "tally" else ""
        was, now = (f"SELECT * FROM {prefix}{table.name}{only}" for prefix in ("was_", ""))
        sides = [(now, was)] if table.name == "word" else [(now, was), (was, now)]
        wrong = {
            tuple(row._mapping[column.name] for column in table.primary_key)
            for one, other in sides
            for row in connection.execute(text(f"{one} EXCEPT {other} LIMIT 1000"))
        }
        if wrong:
            example = " ".join(map(str, min(wrong, key=str)))
            yield (
                f"The table {table.name} disagrees with the journal in {len(wrong)} "
                f"row{'s' * (len(wrong) > 1)}, such as {example}."
            )
