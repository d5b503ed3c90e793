import compileall
import gc
import io
import json
import os
import shutil
import sqlite3
import subprocess
import tarfile
from pathlib import Path

import pytest
from argon2 import profiles
from site_rig import FakeTime, open_site
from sqlalchemy import Engine, event

from siteapp.cli import main
from siteapp.services.accounts.sessions import HASHER
from siteapp.store.backend import schema

RELEASE = "af4b899"


def pytest_collection_finish():
    """All that is imported by now stays, so the collector need not keep going through it."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


@event.listens_for(Engine, "checkout")
def _do_not_wait_for_the_disk(connection, record, _proxy):
    """No test cuts the power. Those that kill a writer start a process of its own, without this."""
    if isinstance(connection, sqlite3.Connection) and "flushes" not in record.info:
        record.info["flushes"] = connection.execute("PRAGMA synchronous").fetchone()[0]
        connection.execute("PRAGMA synchronous = OFF")


class SharedStatements(dict):
    """SQLAlchemy compiles each statement once for each engine, and most tests open several logs.
    A key's first part is the engine's dialect, which here counts only by its name."""

    def get(self, key):
        return super().get((key[0].name, *key[1:]))

    def __setitem__(self, key, compiled):
        super().__setitem__((key[0].name, *key[1:]), compiled)


STATEMENTS = SharedStatements()


@event.listens_for(Engine, "engine_connect")
def _compile_each_statement_once(connection):
    connection.execution_options(compiled_cache=STATEMENTS)


def pytest_configure():
    """The tests write thousands of small logs, which is quicker in memory than on a disk."""
    memory = Path("/dev/shm")
    if os.access(memory, os.W_OK) and shutil.disk_usage(memory).free > 4 * 10**9:
        os.environ.setdefault("PYTEST_DEBUG_TEMPROOT", str(memory))


@pytest.fixture(scope="session", autouse=True)
def quick_new_logs():
    """The migrations make the first new SQLite log. Later ones get the same statements directly."""
    migrate, statements, usual_head = schema.upgrade, [], ("head", schema.SCHEMA)

    def upgrade(connection, revision):
        plain = connection.connection.driver_connection
        usual = isinstance(plain, sqlite3.Connection) and (revision, schema.SCHEMA) == usual_head
        if not usual or plain.execute("SELECT 1 FROM sqlite_master").fetchall():
            migrate(connection, revision)
        elif statements:
            for statement in statements:
                plain.execute(statement)
        else:
            migrate(connection, revision)
            made = plain.execute("SELECT sql FROM sqlite_master WHERE sql NOT NULL ORDER BY rowid")
            statements.extend(sql for (sql,) in made)
            statements.append(f"INSERT INTO alembic_version VALUES ('{schema.SCHEMA}')")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(schema, "upgrade", upgrade)
        yield


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """No test ever sees the user's own log or settings."""
    monkeypatch.setenv("SITEAPP_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("SITEAPP_DB", raising=False)
    return tmp_path / "home"


@pytest.fixture(autouse=True)
def cheap_passwords(request, monkeypatch):
    """Argon2 at its real cost would take most of the time of the tests that sign in."""
    if "real_cost" not in request.node.name:
        monkeypatch.setattr(HASHER, "_parameters", profiles.CHEAPEST)


@pytest.fixture
def time():
    return FakeTime()


@pytest.fixture
def site(own_folder, time):
    site = open_site(own_folder, time)
    yield site
    site.close()


@pytest.fixture
def certificate(tmp_path):
    if not shutil.which("openssl"):
        pytest.skip("openssl is not on PATH")
    request = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 "
        "-subj /CN=siteapp -addext subjectAltName=IP:127.0.0.1 -out cert.pem -keyout key.pem"
    )
    subprocess.run(request.split(), cwd=tmp_path, check=True, capture_output=True)
    return tmp_path / "cert.pem", tmp_path / "key.pem"


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """A folder with the code of the release that wrote format 0001."""
    words = ["git", "archive", RELEASE, "siteapp", "data", "tests/site_rig.py"]
    root = Path(__file__).parents[1]
    try:
        archive = subprocess.run(words, cwd=root, capture_output=True, check=True).stdout
    except (FileNotFoundError, subprocess.CalledProcessError):
        pytest.skip(f"this copy of the repository does not have commit {RELEASE}")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    compileall.compile_dir(folder / "siteapp", quiet=1)
    return folder


@pytest.fixture
def command(capsys):
    """Runs `siteapp`, and gives its status, its output (read, with --json) and its errors."""

    def run(*words, **fields):
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in fields.items()]
        try:
            status = main([*map(str, words), *flags])
        except SystemExit as leaving:
            status = leaving.code
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in words and out else out, err

    return run
