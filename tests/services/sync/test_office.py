"""Sync by address, with a real server on loopback."""

import asyncio
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from site_rig import B1, UH_300, FakeTime, Job, logged, schedule, shown, statuses, tablet
from web.web_support import picture
from web_rig import client, served

from siteapp.model.errors import InputError, NotAllowedError, RefusedError, UnreachableError
from siteapp.services import backups
from siteapp.services.review import reviews
from siteapp.services.schedule import projects
from siteapp.services.site import Site
from siteapp.services.sync import exchange, office, sync_client
from siteapp.services.sync.connection import Line
from siteapp.services.work import photos


@pytest.fixture
def crew(tmp_path, time):
    made = tablet(tmp_path / "tablet", time)
    yield made
    made.close()


@pytest.fixture
async def address(site):
    async with served(site) as address:
        yield address


async def sync(crew, *where):
    return await asyncio.to_thread(sync_client.sync, crew, *where)


def entries(site):
    found = backups.verify(site)
    assert found.problems == []
    return found.heads


def batch_of(crew):
    with crew.database.read() as session:
        return {"format": 1, "events": exchange.batch(session, crew.database.device, 0)}


async def test_schedules_and_decisions_go_down_and_work_and_photos_up(site, crew, address, time):
    schedule(site, B1)
    await sync(crew, address, office.enrol(site, "Tablet 1").lower())
    job = Job(crew, {}, mark="B1", count=1).until()
    photos.attach(crew, job.id, [job.anchor(1)], "Set", picture())
    unsent = sync_client.standing(crew).unsent
    result = await sync(crew)
    assert (result.sent, result.photos, sync_client.standing(crew).unsent) == (unsent, 1, 0)
    assert photos.content_of(site, job.record().photos[0].hash)
    time.passes(hours=1)
    reviews.accept(site, [job.anchor(1)])
    assert (await sync(crew)).received == 1
    assert (job.record().status, shown(crew), entries(crew)) == (
        "accepted",
        shown(site),
        entries(site),
    )
    again = await sync(crew)
    assert (again.sent, again.received, again.photos) == (0, 0, 0)


@pytest.mark.parametrize("reply_lost", [False, True])
async def test_a_sync_that_is_cut_goes_on_where_it_was(
    site, crew, address, monkeypatch, reply_lost
):
    monkeypatch.setattr(exchange, "BATCH_EVENTS", 7)
    Job(crew).until(), Job(site, mark="C").until()
    total, where = sync_client.standing(crew).unsent, (address, office.enrol(site, "Tablet 1"))
    calls, cuts = [], 0

    def cut(line, what, content, real=Line.call):
        calls.append(what)
        if len(calls) < 3:
            return real(line, what, content)
        if reply_lost:
            real(line, what, content)
        raise UnreachableError

    monkeypatch.setattr(Line, "call", cut)
    while entries(site) != entries(crew):
        assert cuts < 12
        calls.clear()
        cuts += 1
        try:
            await sync(crew, *where)
        except UnreachableError:
            held = entries(site).get(crew.database.device, (0,))[0]
            assert sync_client.standing(crew).unsent >= total - held
    assert cuts > 3
    assert shown(site) == shown(crew)


async def test_one_batch_sent_five_times_at_once_to_two_processes(site, crew, address, time):
    Job(crew, count=3).until()
    token, batch = office.enrol(site, "Tablet 1"), batch_of(crew)
    second = Site(site.location, site.folder, time.clock())
    async with served(second) as other:
        with ThreadPoolExecutor(5) as pool:
            calls = [
                pool.submit(Line((address, other)[n % 2], token).call, "push", batch)
                for n in range(5)
            ]
            replies = await asyncio.gather(*map(asyncio.wrap_future, calls))
    second.close()
    assert sorted(reply["new"] for reply in replies) == [0, 0, 0, 0, len(batch["events"])]
    assert (entries(site), shown(site)) == (entries(crew), shown(crew))


async def test_a_revoked_token_is_refused_and_goes_to_no_other_address(site, crew, address):
    with pytest.raises(NotAllowedError):
        await sync(crew, address, "AAAA-BBBB")
    await sync(crew, address, office.enrol(site, "Tablet 1"))
    with pytest.raises(InputError, match="token"):
        await sync(crew, f"{address}/elsewhere")
    office.revoke(site, "tablet 1")
    logged(crew, **UH_300)
    with pytest.raises(NotAllowedError, match="revoked"):
        await sync(crew)
    assert (statuses(site), sync_client.standing(crew).unsent) == ({}, 3)


async def test_an_installers_device_cannot_send_a_decision(site, crew, address):
    schedule(site, B1), schedule(crew, B1.replace(",45", ",5"))
    reviews.accept(crew, anchors := logged(crew, "C", **UH_300))
    projects.configure(crew, "Depot", {"proof_least": 0})
    logged(crew, "D", **UH_300)
    result = await sync(crew, address, office.enrol(site, "Tablet 1", "installer"))
    assert "3 of its decisions are void" in result.words
    assert statuses(site, status="cured") == {"C/1": "cured", "D/1": "cured"}
    assert {record["specified"]["tension"] for record in shown(site) if record["mark"] == "B1"} == {
        45
    }
    assert (projects.projects(site)[0].proof_least, shown(crew)) == (3, shown(site))
    with pytest.raises(NotAllowedError):
        reviews.accept(crew, anchors)
    await sync(crew, address, office.enrol(site, "Tablet 1", "supervisor"))
    reviews.accept(crew, anchors)
    await sync(crew)
    assert statuses(site, status="accepted") == {"C/1": "accepted"}


async def test_the_office_notes_how_far_a_clock_is_off(site, tmp_path, address):
    (fast := FakeTime()).jumps(minutes=7)
    result = await sync(tablet(tmp_path / "fast", fast), address, office.enrol(site, "Tablet 1"))
    assert "7 min ahead" in result.words
    assert office.devices(site)[0].clock_offset == 420


async def test_a_log_rolled_back_in_place_gets_its_work_back_and_loses_none(site, crew, address):
    await sync(crew, address, office.enrol(site, "Tablet 1"))
    logged(crew, "A", **UH_300)
    shutil.copy(crew.location, old := crew.folder / "old.sqlite")
    logged(crew, "B", **UH_300), logged(crew, "C", **UH_300)
    await sync(crew)
    crew.close()
    shutil.copy(old, crew.location)
    logged(crew, "D", **UH_300)
    await sync(crew)
    assert list(statuses(site)) == ["A/1", "B/1", "C/1", "D/1"]
    assert (shown(crew), sync_client.standing(crew).unsent) == (shown(site), 0)
    assert sorted(entries(site).values()) == sorted(entries(crew).values())


async def test_a_newer_event_is_refused_and_kept_and_a_changed_one_refused(site, crew, address):
    logged(crew, **UH_300)
    line, newer, changed = Line(address, office.enrol(site, "T")), batch_of(crew), batch_of(crew)
    newer["events"][1][6], changed["events"][1][7] = 3, "Someone else"
    for batch, cause in ((newer, "newer siteapp"), (changed, "changed"), ({"format": 3}, "newer")):
        with pytest.raises(RefusedError, match=cause):
            await asyncio.to_thread(line.call, "push", batch)
    assert (statuses(site), len(list((site.folder / "kept").iterdir()))) == ({}, 1)


async def test_a_token_opens_the_api_but_no_page_and_a_session_does_not_sync(site, address):
    bearer = {"Authorization": f"Bearer {office.enrol(site, 'Tablet 1')}"}
    async with client(address) as device, client(address, "supervisor") as person:
        assert (await device.ask("GET", "/api/v1/anchors", headers=bearer)).status == 200
        assert (await device.ask("GET", "/records", headers=bearer)).status == 303
        assert (await person.post("/api/v1/sync/state")).status == 403
        assert 'id="token"' in (await person.post("/devices", name="Tablet 2")).page
