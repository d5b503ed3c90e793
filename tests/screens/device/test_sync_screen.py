import asyncio
import sys
import threading
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import pytest
from office_rig import listening
from screens.glove import SIZES, gloved
from site_rig import B1, UH_300, Job, logged, schedule, statuses, tablet
from web_rig import PASSWORD, served

from siteapp.model.people import User
from siteapp.screens.device import stick_picker
from siteapp.screens.parts import file_picker
from siteapp.screens.parts.progress import WorkingScreen
from siteapp.services.accounts import accounts
from siteapp.services.sync import auto_sync, office, sync_client, sync_files


@pytest.fixture(autouse=True)
def mounted(tmp_path, monkeypatch):
    (folder := tmp_path / "media" / "USB").mkdir(parents=True)
    monkeypatch.setattr(stick_picker, "MOUNTS", [folder.parent])
    monkeypatch.setattr(stick_picker.StickScreen, "last_folder", None)
    monkeypatch.setattr(auto_sync, "FIRST_SECONDS", 3600)
    return folder


@pytest.fixture
def crew(tmp_path, time):
    with closing(tablet(tmp_path / "tablet", time)) as made:
        yield made


async def reads(glove, words):
    async with asyncio.timeout(30):
        while words not in "\n".join([glove.text, *glove.labels]):
            await asyncio.sleep(0.02)
    await glove.settle()


async def test_the_office_is_set_by_touch_alone(site, crew):
    logged(crew, **UH_300), schedule(site, B1.replace("B1", "B2"))
    async with served(site) as address, gloved(crew, SIZES[0]) as glove:
        await glove.tap("Sync (3 unsent)", "Sync now")
        await glove.enter(address.upper())
        await glove.enter(office.enrol(site, "Tablet 1").replace("-", ""))
        await reads(glove, "Entries sent: 3.")
        assert "Nothing is unsent" in glove.text
        await glove.tap("Back")
        assert {"Sync", "From the schedule (4)"} <= set(glove.labels)
    assert statuses(site, status="cured") == {"B1/1": "cured"}


async def test_by_keyboard_a_wrong_token_is_told_and_the_address_is_kept(site, crew):
    async with served(site) as address, gloved(crew) as glove:
        await glove.press(*["down"] * 6, "enter", "enter", *"office", "enter")
        assert "is not a web address" in glove.text
        await glove.press("ctrl+u", *address, "enter", *"AAAA", "enter")
        await reads(glove, "does not know this device's token")
        await glove.press("down", "enter", "enter", *office.enrol(site, "Tablet 1"), "enter")
        await reads(glove, f"Office: {address}")


async def test_an_office_that_hangs_can_be_cancelled(crew):
    over = threading.Event()
    with listening(lambda _: over.wait()) as address:
        async with gloved(crew) as glove:
            await glove.tap("Sync", "Set the office")
            await glove.press(*address, "enter", "A", "enter")
            assert isinstance(glove.app.screen, WorkingScreen)
            await glove.tap("Cancel")
            await reads(glove, "Cancelled. What was exchanged is kept")
        over.set()


@pytest.mark.parametrize("size", SIZES[:2])
async def test_work_goes_by_stick_and_is_vouched_for(site, crew, mounted, size):
    logged(crew, **UH_300)
    (mounted / "damaged.sync").write_text("no")
    async with gloved(crew, size) as glove:
        await glove.tap("Sync", "Write to a stick", "USB/", "Write here")
        await reads(glove, "Entries: 3.")
    async with gloved(site, size) as glove:
        await glove.tap("Sync", "Take in from a stick", "damaged.sync", "I vouch for it")
        await reads(glove, "is not a sync file")
        await glove.tap("Take in from a stick", name := sync_files.own_name(crew))
        assert "is vouching for it" in glove.text
        await glove.tap("I vouch for it")
        await reads(glove, "New entries: 3.")
    assert [(one["who"], one["file"]) for one in sync_files.vouched(site)] == [("Crew A", name)]


async def test_the_app_syncs_by_itself_and_says_when_it_is_refused(site, crew, monkeypatch):
    monkeypatch.setattr(auto_sync, "FIRST_SECONDS", 0.01)
    monkeypatch.setattr(auto_sync, "EVERY_SECONDS", 0.1)
    async with served(site) as address:
        await asyncio.to_thread(sync_client.sync, crew, address, office.enrol(site, "Tablet 1"))
        async with gloved(crew) as glove:
            schedule(site, B1)
            await reads(glove, "From the schedule (4)")
            office.revoke(site, "Tablet 1")
            await reads(glove, "Sync: look!")
            await glove.tap("Sync")
            assert "revoked" in glove.text


async def test_another_crews_run_neither_rings_nor_is_offered_first(site, crew, mounted, time):
    job = Job(crew).until("set")
    sync_files.write_file(crew, mounted / "work.sync")
    sync_files.read_file(site, mounted / "work.sync")
    async with gloved(site) as glove:
        rung = []
        glove.app.bell = lambda: rung.append(True)
        time.passes(hours=1)
        await glove.tick()
        assert (rung, glove.app.focused.id) == ([], "install")
        await glove.tap("Runs on other devices", "Resume B14")
        assert glove.app.screen.run_id == job.id


async def test_someone_who_has_signed_in_gets_no_sync(site):
    accounts.add(site, "Site office", "supervisor", PASSWORD)
    async with gloved(site.as_user(User("Site office", "supervisor"))) as glove:
        assert glove.app.sync is None
        assert not any("Sync" in label for label in glove.labels)


@pytest.mark.skipif(sys.platform == "win32", reason="it would write to a real drive")
async def test_on_windows_a_stick_is_found_among_the_drives(crew, tmp_path, monkeypatch):
    # Here a drive is a folder with that name, in the working folder.
    (tmp_path / "E:\\").mkdir(exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(file_picker, "sys", SimpleNamespace(platform="win32"))
    logged(crew, **UH_300)
    async with gloved(crew) as glove:
        await glove.tap("Sync", "Write to a stick", "Drive E:", "Write here")
        await reads(glove, ".sync")
    assert len(list(Path("E:\\").glob("*.sync"))) == 1
