"""Opening the database, bringing it up to date, and transactions that are whole or nothing."""

import secrets
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

from sqlalchemy import Connection, inspect, select, update
from sqlalchemy.exc import SQLAlchemyError
from sqlmodel import Session

from siteapp.model.errors import StorageError
from siteapp.model.text import printable
from siteapp.store import peers
from siteapp.store.backend import copies, schema
from siteapp.store.backend.engines import BUSY_SECONDS, engine_for, is_sqlite, url_of
from siteapp.store.backend.home import home_of, is_same_file
from siteapp.store.sql import table_of
from siteapp.store.tables import DeviceRow
from siteapp.workflows import streams

_DEVICE = table_of(DeviceRow)


class Database:
    def __init__(self, location: str, backups: Path | None = None) -> None:
        """`location` is a file path or a database URL. A new file is created. Before a migration
        the log is copied beside its file, or for PostgreSQL into `backups`."""
        url = url_of(location)
        self.path = Path(url.database or "") if is_sqlite(url) else None
        self.name = printable(str(self.path or url.set(query={}).render_as_string()))
        # Writers of one process queue here. SQLite's own waiting is not first come, first served.
        self._queue = threading.Lock()
        # Whether opening it brought it up from an earlier format.
        self.upgraded = False
        with self._explained("opened"):
            self.engine = engine_for(url)
            self._writer = self.engine.execution_options(writes=True)
            try:
                self._migrate(self.path.parent if self.path else backups or Path())
            except BaseException:
                self.close()
                raise
        self.device = self._identity()[0]

    def close(self) -> None:
        self.engine.dispose()

    def ping(self) -> None:
        self._identity()

    def impatient(self) -> sqlite3.Connection | None:
        """A bare connection that fails where another would wait. None unless this is SQLite."""
        return sqlite3.connect(self.path, timeout=0) if self.path else None

    @contextmanager
    def read(self) -> Iterator[Session]:
        with self._explained("read"), Session(self.engine) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """A write transaction: committed to disk when the block ends, or rolled back on an
        error."""
        if not self._queue.acquire(timeout=2 * BUSY_SECONDS):
            raise StorageError(f"The log {self.name} could not be written: it is busy.")
        try:
            with self._explained("written"), Session(self._writer) as session, session.begin():
                yield session
        finally:
            self._queue.release()

    def writing_as(self) -> str:
        """This log's name in the journal. A copy takes a new one before it first writes."""
        # Another process may have restored the log, or renamed it.
        self.device, stored = self._identity()
        if stored != (home := self._home()):
            with self.write() as session:
                device, stored = session.connection().execute(select(_DEVICE)).one()
                if is_same_file(stored, home):
                    session.connection().execute(update(_DEVICE).values(home=home))
                else:
                    device = self.rename(session)
            self.device = device
        return self.device

    def rename(self, session: Session) -> str:
        """Gives the log a new device name, and returns it. The caller sets `device` to that name
        once the transaction is committed."""
        peers.retire_name(session)
        device = secrets.token_hex(8)
        session.connection().execute(update(_DEVICE).values(id=device, home=self._home()))
        return device

    def _home(self) -> str:
        with self._explained("found"):
            return home_of(self.path)

    def _identity(self) -> tuple[str, str]:
        with self.read() as session:
            device, home = session.connection().execute(select(_DEVICE)).one()
        return device, home

    @contextmanager
    def _explained(self, verb: str) -> Iterator[None]:
        try:
            yield
        except (SQLAlchemyError, OSError) as error:
            cause = printable(str(getattr(error, "orig", None) or error))
            raise StorageError(f"The log {self.name} could not be {verb}: {cause}.") from error

    def _migrate(self, backups: Path) -> None:
        with self.engine.connect() as connection:
            if (found := self._schema(connection)) == schema.SCHEMA:
                return
        from siteapp.store.lists import cache, upgrade_changes

        if found:
            name = f"{self.path.stem if self.path else 'siteapp'}-format-{found}"
            backup = backups / f"{name}-{datetime.now(UTC):%Y%m%d-%H%M%S}.sqlite"
            copies.snapshot(self.engine, backup)
        with self.write() as session:
            connection = session.connection()
            if (found := self._schema(connection)) == schema.SCHEMA:
                return  # Another process was quicker.
            schema.upgrade(connection, "head")
            if found:
                cache.rebuild(session)
                cache.relist(session, map(streams.of_anchor, upgrade_changes.compare(session)))
                self.upgraded = True
            else:
                connection.execute(_DEVICE.insert(), {"id": "", "home": ""})
                self.rename(session)

    def _schema(self, connection: Connection) -> str | None:
        tables = inspect(connection).get_table_names()
        if not tables:
            return None
        if not {"alembic_version", "event", "device"} <= set(tables):
            raise StorageError(f"{self.name} is another program's database. It was left as it is.")
        found = schema.format_of(connection)
        if found > schema.SCHEMA:
            raise StorageError(f"{self.name} is from a newer siteapp. Update this one to open it.")
        return found
