"""What Windows and macOS do differently, brought in on whichever system runs the tests."""

import os
import platform
import shutil
import sys
from contextlib import closing
from datetime import timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from site_rig import START, Job, tablet

from siteapp.model.errors import StorageError
from siteapp.services import backups, files, jobs
from siteapp.store.backend import disk

pytestmark = pytest.mark.sqlite


def call_the_host(monkeypatch, name):
    monkeypatch.setattr(platform, "node", lambda: name)


def store_home(site, home):
    with site.database.write() as session:
        session.connection().exec_driver_sql("UPDATE device SET home = ?", (home,))


def test_a_host_that_is_renamed_by_each_network_stays_one_device(site, time, monkeypatch):
    job, name = Job(site).until(), site.database.writing_as()
    for host in ("dhcp-17.site.example", "tablet.local"):
        call_the_host(monkeypatch, host)
        assert site.database.writing_as() == name
    time.jumps(hours=2)
    assert job.record().status == "curing"


def test_a_log_that_is_moved_stays_one_device_after_its_host_was_renamed(
    tmp_path, time, monkeypatch
):
    with closing(tablet(tmp_path / "first", time)) as site:
        name = site.database.writing_as()
        call_the_host(monkeypatch, "tablet.local")
        site.database.writing_as()
    (tmp_path / "first").rename(tmp_path / "second")
    with closing(tablet(tmp_path / "second", time)) as site:
        assert site.database.writing_as() == name


def test_a_copy_at_the_same_path_of_another_host_is_another_device(tmp_path, time, monkeypatch):
    with closing(tablet(folder := tmp_path / "log", time)) as site:
        name = site.database.writing_as()
    shutil.copytree(folder.rename(tmp_path / "original"), folder)
    call_the_host(monkeypatch, "another tablet")
    with closing(tablet(folder, time)) as copy:
        assert copy.database.writing_as() != name


@pytest.mark.parametrize(("host", "same"), [("tablet", True), ("another", False)])
def test_the_place_as_format_0001_noted_it_is_understood(site, monkeypatch, host, same):
    name = site.database.writing_as()
    store_home(site, f"tablet {site.location}")
    call_the_host(monkeypatch, host)
    assert (site.database.writing_as() == name) == same


def test_a_restored_log_still_guards_the_cures_that_it_timed(site, time, tmp_path):
    job = Job(site).until()
    backups.backup(site, tmp_path / "backup")
    backups.restore(site, tmp_path / "backup", replace=True)
    time.passes(minutes=10)
    time.jumps(hours=2)
    # WIT-UH 300 cures for 30 min at 20 °C.
    assert job.record().cured_at == START + timedelta(hours=2, minutes=30)


def test_sqlite_is_told_to_flush_the_drives_own_cache(site):
    with site.database.read() as session:
        assert session.connection().exec_driver_sql("PRAGMA fullfsync").scalar() == 1
        # 3 is EXTRA. conftest.py notes it before it turns that off.
        assert session.connection().info["flushes"] == 3


def test_on_macos_a_file_is_flushed_past_the_drives_cache(tmp_path, monkeypatch):
    asked = []
    fcntl = SimpleNamespace(
        F_FULLFSYNC=51, fcntl=lambda file, what: asked.append((os.fstat(file).st_size, what))
    )
    monkeypatch.setitem(sys.modules, "fcntl", fcntl)
    monkeypatch.setattr(disk, "sys", SimpleNamespace(platform="darwin"))
    files.write_whole(tmp_path / "file", b"12345")
    assert asked == [(5, 51)]


def held_open(monkeypatch, refuses):
    """As on Windows, where a file that someone reads cannot be replaced."""
    replace = Path.replace

    def unless_open(draft, target):
        if Path(target).exists() and refuses():
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", unless_open)


def test_a_job_that_ends_while_its_page_is_read_is_done(site, monkeypatch):
    refusals = [True] * 3
    held_open(monkeypatch, lambda: refusals and refusals.pop())
    with closing(jobs.Workshop()) as workshop:
        token = workshop.start(site, "Pack", None, lambda *_: {"pages": 3}, patience=20)
    job = jobs.find(site, token)
    assert (job.state, job.result, refusals) == ("done", {"pages": 3}, [])


def test_a_file_that_stays_open_is_named_and_left_as_it_was(tmp_path, monkeypatch):
    (path := tmp_path / "register.xlsx").write_bytes(b"old")
    held_open(monkeypatch, lambda: True)
    monkeypatch.setattr(disk, "_PAUSES", (0, 0))
    with pytest.raises(StorageError, match=r"register\.xlsx was not written: Access is denied"):
        files.write_whole(path, b"new")
    assert [(one.name, one.read_bytes()) for one in tmp_path.iterdir()] == [(path.name, b"old")]
