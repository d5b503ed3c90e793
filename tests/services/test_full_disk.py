"""When the disk fills, the cause is told, nothing is half written, and trying again works."""

import asyncio
import resource
import subprocess
import sys
from contextlib import closing, contextmanager

import pytest
from office_rig import environment, events
from site_rig import UH_300, Job, logged, shown, tablet
from sqlalchemy import event
from web_rig import served

from siteapp.model.errors import StorageError, UnreachableError
from siteapp.services import backups
from siteapp.services.sync import connection, office, sync_client, sync_files

# Python ignores the signal for a file that is too large, so the write fails as on a full disk.
LIMITED = (
    "import resource, sys, siteapp.cli; size = int(sys.argv.pop(1)); "
    f"resource.setrlimit({resource.RLIMIT_FSIZE}, (size, size)); sys.exit(siteapp.cli.main())"
)


@pytest.fixture
def crew(tmp_path, time):
    with closing(tablet(tmp_path / "tablet", time)) as made:
        yield made


@contextmanager
def full(site):
    """SQLite then fails with the very error that a full disk gives."""

    def limit(sqlite, _record):
        sqlite.execute("PRAGMA max_page_count = 1")  # which means: no more than it has

    engine = site.database.engine
    engine.dispose()
    event.listen(engine, "connect", limit)
    yield
    event.remove(engine, "connect", limit)
    engine.dispose()


@pytest.mark.sqlite
def test_during_a_step(site):
    job, answered = Job(site, count=12), 0
    with full(site), pytest.raises(StorageError, match="disk is full"):
        while True:
            token = job.step.token
            job.usual()
            answered += 1
    assert (job.step.token, len(job.run.turns)) == (token, 1 + answered)
    assert backups.verify(site).problems == []
    assert job.until().codes() == []


@pytest.mark.sqlite
@pytest.mark.parametrize("whose", ["office", "tablet"])
async def test_during_a_sync(site, crew, monkeypatch, whose):
    monkeypatch.setattr(connection, "_PAUSES", (0,))
    Job(crew).until(), Job(site, mark="C").until()
    written = [*events(crew), *events(site)]
    async with served(site) as address:
        where = crew, address, office.enrol(site, "Tablet 1")
        with (
            full(site if whose == "office" else crew),
            pytest.raises((StorageError, UnreachableError), match="disk is full"),
        ):
            await asyncio.to_thread(sync_client.sync, *where)
        assert sync_client.standing(crew).unsent >= len(written) // 2
        await asyncio.to_thread(sync_client.sync, *where)
    assert sorted(events(site)) == sorted(events(crew)) == sorted(written)
    assert backups.verify(site).problems == backups.verify(crew).problems == []


@pytest.mark.sqlite
def test_while_a_file_is_taken_in(site, crew):
    Job(crew).until()
    sync_files.write_file(crew, path := crew.folder / "work.sync")
    with full(site), pytest.raises(StorageError, match="disk is full"):
        sync_files.read_file(site, path)
    assert events(site) == []
    sync_files.read_file(site, path)
    assert shown(site) == shown(crew)


@pytest.mark.parametrize(
    "words", ["backup --replace -o old", "sync --to old", "export -o old.csv", "export -o old.xlsx"]
)
def test_while_a_file_is_written_the_old_one_stays(site, tmp_path, words):
    (folder := tmp_path / "stick").mkdir()
    logged(site, **UH_300)
    sync_files.write_file(site, path := folder / words.split()[-1])
    logged(site, count=20, **UH_300)
    before = path.read_bytes()
    done = subprocess.run(
        [sys.executable, "-B", "-c", LIMITED, "1000", *words.split()],
        env=environment(site),
        cwd=folder,
        capture_output=True,
        text=True,
        check=False,
    )
    assert (done.returncode, done.stdout) == (1, "")
    assert "was not written" in done.stderr and "Traceback" not in done.stderr
    assert (list(folder.iterdir()), path.read_bytes()) == ([path], before)
