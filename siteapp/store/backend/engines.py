"""Connecting to SQLite or PostgreSQL, so that writes take turns and are on disk once committed."""

from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import SQLAlchemyError

from siteapp.model.errors import InputError

BUSY_SECONDS = 30
_WRITERS_LOCK = 0x51_7E_A9_90  # any number, as long as every process takes the same


def is_sqlite(url: URL) -> bool:
    return url.get_backend_name() == "sqlite"


def url_of(location: str) -> URL:
    if "://" not in location:
        return URL.create("sqlite", database=str(Path(location).expanduser()))
    try:
        url = make_url(location)
    except (SQLAlchemyError, ValueError):
        raise InputError("The database is neither a file path nor a database URL.") from None
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if not is_sqlite(url):
        raise InputError(f"{url.get_backend_name()} is not supported. Use SQLite or PostgreSQL.")
    return url


def engine_for(url: URL) -> Engine:
    """The engine for that URL. A transaction that writes must set the execution option `writes`."""
    return _sqlite(url) if is_sqlite(url) else _postgresql(url)


def _sqlite(url: URL) -> Engine:
    if url.database in (None, "", ":memory:"):
        raise InputError("The log must be a file, so that nothing is lost. Give its path.")
    Path(url.database or "").parent.mkdir(parents=True, exist_ok=True)
    engine = create_engine(url, connect_args={"timeout": BUSY_SECONDS}, max_overflow=40)

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _record: object) -> None:
        # The driver's own transactions begin too late. The journal mode stays the rollback
        # journal: most SQLite releases in the field have a rare corruption race under WAL.
        connection.isolation_level = None
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA synchronous = EXTRA")
        connection.execute("PRAGMA fullfsync = ON")  # On macOS, fsync stops at the drive's cache.
        connection.execute("PRAGMA cache_size = -16000")
        # A long write then locks readers out only while it commits.
        connection.execute("PRAGMA cache_spill = OFF")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # A writer takes its lock first: the busy timeout cannot save a read that turns writer.
        writes = connection.get_execution_options().get("writes")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine


def _postgresql(url: URL) -> Engine:
    arguments = {"connect_timeout": 10, "client_encoding": "utf8"}
    try:
        from siteapp.store.backend.postgres import LimitedConnection
    except ImportError:
        raise InputError('PostgreSQL needs its driver: pip install ".[postgres]".') from None
    engine = create_engine(url, connect_args=arguments, pool_pre_ping=True)

    @event.listens_for(engine, "do_connect")
    def connect(_dialect: object, _record: object, given: Any, options: Any) -> Any:
        return LimitedConnection.connect(*given, **options)

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _record: object) -> None:
        connection.execute(f"SET TIME ZONE 'UTC'; SET lock_timeout = '{BUSY_SECONDS}s'")
        connection.commit()

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        # One writer at a time across all processes, as under SQLite, so that a chain has no gaps.
        if connection.get_execution_options().get("writes"):
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})")
        else:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")

    return engine
