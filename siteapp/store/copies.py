"""Copying a whole log while it is in use. A copy is always a SQLite file."""

import os
import secrets
import sqlite3
from collections.abc import Iterable
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import Connection, MetaData, Table, delete, select, text
from sqlalchemy.exc import SQLAlchemyError

from siteapp.model.errors import StorageError
from siteapp.model.text import printable
from siteapp.store.disk import flush_folder
from siteapp.store.engines import BUSY_SECONDS, engine_for, url_of

if TYPE_CHECKING:
    from siteapp.store.database import Database

_PAGES_AT_A_TIME = 4000
_MOST_RESTARTS = 3


class _KeepsRestartingError(Exception):
    pass


def snapshot(database: "Database", path: Path) -> None:
    """As it stood at one moment. The file is there whole or not at all."""
    draft = path.parent / f".siteapp-{secrets.token_hex(4)}.part"
    try:
        draft.touch(0o600)  # It holds password hashes.
        if database.path:
            _copy_pages(database.path, draft)
        else:
            _copy_rows(database, draft)
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(path)
        flush_folder(path.parent)
    except (OSError, sqlite3.Error, SQLAlchemyError) as error:
        cause = getattr(error, "strerror", None) or getattr(error, "orig", None) or error
        raise StorageError(printable(f"{path} was not written: {cause}.")) from None
    finally:
        for leftover in (draft, draft.with_name(f"{draft.name}-journal")):
            with suppress(OSError):
                leftover.unlink()


def _copy_pages(source: Path, target: Path) -> None:
    """In steps, between which others may write. Each write starts it again, so a busy log is
    then copied in one go, and its writers wait."""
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


def _copy_rows(database: "Database", target: Path) -> None:
    """In the format that the log has, which before a migration is not this release's."""
    from siteapp.store.database import upgrade

    engine = engine_for(url_of(str(target)))
    try:
        with database.engine.connect() as source, engine.begin() as copy:
            upgrade(copy, str(source.scalar(text("SELECT version_num FROM alembic_version"))))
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
