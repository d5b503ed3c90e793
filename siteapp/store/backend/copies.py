"""Copying a whole log while it is in use. A copy is always a SQLite file."""

import secrets
import sqlite3
from collections.abc import Iterable
from contextlib import closing, suppress
from pathlib import Path

from sqlalchemy import Connection, Engine, MetaData, Table, delete, select
from sqlalchemy.exc import SQLAlchemyError

from siteapp.model.errors import StorageError
from siteapp.model.text import printable
from siteapp.store.backend import disk, schema
from siteapp.store.backend.engines import BUSY_SECONDS, engine_for, is_sqlite, url_of

_PAGES_AT_A_TIME = 4000
_MOST_RESTARTS = 3


class _KeepsRestartingError(Exception):
    pass


def snapshot(log: Engine, path: Path) -> None:
    """Copies the log, as it stood at one moment, to `path`. The file is whole or not there."""
    draft = path.parent / f".siteapp-{secrets.token_hex(4)}.part"
    try:
        draft.touch(0o600)  # It holds password hashes.
        if is_sqlite(log.url):
            _copy_pages(Path(log.url.database or ""), draft)
        else:
            _copy_rows(log, draft)
        with draft.open("rb+") as file:
            disk.flush(file)
        disk.put_in_place(draft, path)
    except (OSError, sqlite3.Error, SQLAlchemyError) as error:
        cause = getattr(error, "strerror", None) or getattr(error, "orig", None) or error
        raise StorageError(printable(f"{path} was not written: {cause}.")) from None
    finally:
        for leftover in (draft, draft.with_name(f"{draft.name}-journal")):
            with suppress(OSError):
                leftover.unlink()


def _copy_pages(source: Path, target: Path) -> None:
    """Copies a SQLite log in steps, between which others may write. Each write restarts the copy,
    so a busy log is in the end copied in one go, while its writers wait."""
    steps: list[int] = []
    busy: list[int] = []

    def watch(status: int, remaining: int, total: int) -> None:
        (busy if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED) else steps).append(
            remaining
        )
        if len(busy) > 2:
            raise sqlite3.OperationalError("the log is locked")
        if len(steps) > _MOST_RESTARTS * (total // _PAGES_AT_A_TIME + 1):
            steps.clear()
            raise _KeepsRestartingError

    with (
        closing(sqlite3.connect(source, timeout=BUSY_SECONDS)) as reading,
        closing(sqlite3.connect(target)) as writing,
    ):
        try:
            reading.backup(writing, pages=_PAGES_AT_A_TIME, progress=watch)
        except _KeepsRestartingError:
            reading.backup(writing, progress=watch)


def _copy_rows(log: Engine, target: Path) -> None:
    """Copies a PostgreSQL log into a SQLite file. The copy has the log's own format, which before a
    migration is older than this release's."""
    engine = engine_for(url_of(str(target)))
    try:
        with log.connect() as source, engine.begin() as copy:
            schema.upgrade(copy, schema.format_of(source))
            (tables := MetaData()).reflect(copy)
            replace_rows(source, copy, tables.sorted_tables)
    finally:
        engine.dispose()


def replace_rows(source: Connection, target: Connection, tables: Iterable[Table]) -> None:
    for table in tables:
        target.execute(delete(table))
        at_a_time = 20 if table.name == "photo" else 1000
        rows = source.execute(select(table).execution_options(yield_per=at_a_time))
        for some in rows.mappings().partitions():
            target.execute(table.insert(), [dict(row) for row in some])
