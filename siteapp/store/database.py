"""Opening the database, bringing it up to date, and transactions that are whole or nothing."""

import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import SQLAlchemyError
from sqlmodel import Session, select

from siteapp.model.errors import InputError, StorageError
from siteapp.model.text import printable
from siteapp.store.tables import DeviceRow

# The newest migration. Knowing it here spares every ordinary start the import of Alembic.
SCHEMA = "0001"
_MIGRATIONS = Path(__file__).parent / "migrations"
_BUSY_SECONDS = 10


class Database:
    def __init__(self, location: str) -> None:
        """`location` is a file path or a database URL. A new file is created."""
        url = _url(location)
        self.name = printable(url.database or "") if _is_sqlite(url) else url.render_as_string()
        with self._explained("opened"):
            self.engine = _engine(url)
            self._migrate()
        with self.read() as session:
            self.device = session.exec(select(DeviceRow.id)).one()

    def close(self) -> None:
        self.engine.dispose()

    def ping(self) -> None:
        with self.read() as session:
            session.exec(select(DeviceRow.id)).one()

    def impatient(self) -> sqlite3.Connection | None:
        """A bare connection that fails where another would wait. None unless this is SQLite."""
        url = self.engine.url
        return sqlite3.connect(url.database or "", timeout=0) if _is_sqlite(url) else None

    @contextmanager
    def read(self) -> Iterator[Session]:
        with self._explained("read"), Session(self.engine) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """Committed to disk on leaving, or else rolled back."""
        with self._explained("written"), Session(self._writer) as session, session.begin():
            yield session

    @property
    def _writer(self) -> Engine:
        return self.engine.execution_options(begin="BEGIN IMMEDIATE")

    @contextmanager
    def _explained(self, verb: str) -> Iterator[None]:
        try:
            yield
        except (SQLAlchemyError, OSError) as error:
            cause = printable(str(getattr(error, "orig", None) or error))
            raise StorageError(f"The log {self.name} could not be {verb}: {cause}.") from error

    def _migrate(self) -> None:
        with self.engine.connect() as connection:
            if self._schema(connection) == SCHEMA:
                return
        from alembic import command
        from alembic.config import Config

        config = Config()
        config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
        with self._writer.begin() as connection:
            fresh = self._schema(connection) is None
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
            if fresh:
                insert = text("INSERT INTO device (id, home) VALUES (:id, '')")
                connection.execute(insert, {"id": secrets.token_hex(8)})

    def _schema(self, connection: Connection) -> str | None:
        tables = inspect(connection).get_table_names()
        if not tables:
            return None
        if not {"alembic_version", "event", "device"} <= set(tables):
            raise StorageError(f"{self.name} is another program's database. It was left as it is.")
        found = str(connection.scalar(text("SELECT version_num FROM alembic_version")))
        if found > SCHEMA:
            raise StorageError(f"{self.name} is from a newer siteapp. Update this one to open it.")
        return found


def _is_sqlite(url: URL) -> bool:
    return url.get_backend_name() == "sqlite"


def _url(location: str) -> URL:
    if "://" not in location:
        return URL.create("sqlite", database=str(Path(location).expanduser()))
    try:
        url = make_url(location)
    except (SQLAlchemyError, ValueError):
        raise InputError("The database is neither a file path nor a database URL.") from None
    if not _is_sqlite(url):
        raise InputError(f"{url.get_backend_name()} is not supported. Give a SQLite file's path.")
    return url


def _engine(url: URL) -> Engine:
    if url.database in (None, "", ":memory:"):
        raise InputError("The log must be a file, so that nothing is lost. Give its path.")
    Path(url.database or "").parent.mkdir(parents=True, exist_ok=True)
    engine = create_engine(url, connect_args={"timeout": _BUSY_SECONDS})

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _record: object) -> None:
        # The driver's own transactions begin too late. The journal mode stays the rollback
        # journal: most SQLite releases in the field have a rare corruption race under WAL.
        connection.isolation_level = None
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA synchronous = EXTRA")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A writer takes its lock first: the busy timeout cannot save a read that turns writer.
        connection.exec_driver_sql(connection.get_execution_options().get("begin", "BEGIN"))

    return engine
