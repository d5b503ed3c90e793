"""Ways in which a sync or a restore could cost someone's work."""

import asyncio
from contextlib import ExitStack, closing

import pytest
from site_rig import B1, UH_300, Job, logged, schedule, shown, statuses, tablet
from web.web_support import picture
from web_rig import served

from siteapp.model.errors import RefusedError
from siteapp.services import backups
from siteapp.services.site import Site
from siteapp.services.sync import exchange, office, sync_client, sync_files
from siteapp.services.work import photos
from siteapp.store.backend import copies


@pytest.fixture
def crews(tmp_path, time):
    with ExitStack() as stack:
        yield [stack.enter_context(closing(tablet(tmp_path / name, time))) for name in "ab"]


async def test_a_revision_that_came_by_stick_is_not_voided_by_an_installers_sync(site, crews):
    laptop, crew = crews
    async with served(site) as address:
        schedule(laptop, B1)
        await asyncio.to_thread(
            sync_client.sync, laptop, address, office.enrol(site, "L", "supervisor")
        )
        schedule(laptop, B1.replace(",45", ",40"))
        sync_files.write_file(laptop, path := laptop.folder / "work.sync")
        sync_files.read_file(crew, path)
        result = await asyncio.to_thread(sync_client.sync, crew, address, office.enrol(site, "T"))
        assert result.warnings == ["Another device's decisions must be sent from that device."]
        await asyncio.to_thread(sync_client.sync, laptop)
    assert {record["specified"]["tension"] for record in shown(site)} == {40}


async def test_an_office_does_not_sync_with_itself_even_after_a_restore(site, tmp_path, time):
    token = office.enrol(site, "Tablet 1")
    backups.backup(site, path := tmp_path / "backup")
    async with served(site) as address:
        with closing(Site(site.location, site.folder, time.clock())) as same:
            backups.restore(same, path, replace=True)
            with pytest.raises(RefusedError, match="this very log"):
                await asyncio.to_thread(sync_client.sync, same, address, token)
    assert site.supervises


def test_a_stick_with_the_only_copy_of_a_photo_is_not_written_over(site, crews):
    job = Job(crew := crews[0])
    photos.attach(crew, job.id, [job.anchor(1)], "Hole", picture())
    sync_files.write_file(crew, path := crew.folder / "work.sync")
    with crew.database.read() as session:
        exchange.take(site, exchange.batch(session, crew.database.device, 0))
    with pytest.raises(RefusedError, match="holds work that this log lacks"):
        sync_files.write_file(site, path)


def test_work_that_is_logged_during_a_restore_is_not_lost(site, tmp_path, monkeypatch):
    logged(site, "A", **UH_300)
    backups.backup(site, path := tmp_path / "backup")

    def and_then_work(database, aside, snapshot=copies.snapshot):
        snapshot(database, aside)
        logged(site, "B", **UH_300)

    monkeypatch.setattr(copies, "snapshot", and_then_work)
    with pytest.raises(RefusedError, match="being written to"):
        backups.restore(site, path, replace=True)
    assert list(statuses(site)) == ["A/1", "B/1"]


def test_a_log_that_only_enrols_devices_is_not_replaced_silently(site, crews, tmp_path):
    backups.backup(crews[0], path := tmp_path / "backup")
    office.enrol(site, "Tablet 1")
    with pytest.raises(RefusedError, match="--replace"):
        backups.restore(site, path)


@pytest.mark.sqlite
def test_a_token_is_read_as_it_looks(site, monkeypatch):
    monkeypatch.setattr(office.base64, "b32encode", lambda _: b"OIB2" * 6)
    office.enrol(site, "Tablet 1")
    assert office.device_of(site, "0182 " * 6).name == "Tablet 1"
