"""A tap is recorded once, at the time at which it was made, whatever becomes of it on the way."""

import asyncio
import re
from datetime import timedelta

import pytest
from screens.glove import gloved
from site_rig import START, UH_300, Job
from web.web_support import JSON, send, tap_on
from web_rig import client, served

from siteapp.model.search import Search
from siteapp.services import records


@pytest.fixture
async def crew(site):
    async with served(site) as address, client(address, "installer") as visitor:
        yield visitor


def said(job, number=None):
    return [event.payload["says"] for event in job.record(number).events]


async def test_a_double_tap_and_a_resend_are_recorded_once(site, crew):
    job = Job(site).until("drill")
    before, tap = said(job), tap_on(job)
    replies = await asyncio.gather(*(send(crew, job, tap) for _ in range(4)))
    assert [(await reply.json())["says"] for reply in replies] == [""] * 4
    assert len(said(job)) == len(before) + 1
    job.undo()
    await send(crew, job, tap | {"waited": "Drill: Done"})
    assert (job.step.key, len(said(job))) == ("drill", len(before) + 2)


@pytest.mark.parametrize("waited", ["", "Inject: Start injecting"])
async def test_a_step_confirmed_on_two_pages_or_after_going_back_counts_once(site, crew, waited):
    job = Job(site).until("inject")
    first, second = tap_on(job), tap_on(job, waited=waited)
    await send(crew, job, first)
    before = said(job)
    reply = await (await send(crew, job, second)).json()
    assert "moved on" in reply["says"] and 'data-key="set"' in reply["html"]
    assert (said(job), job.codes()) == (before, [])


async def test_an_undo_sent_twice_takes_back_one_step(site, crew):
    job = Job(site).until("drill").usual()
    token = job.step.token
    for _ in range(2):
        await crew.post(f"/runs/{job.id}/undo", token=token)
    assert job.step.key == "drill"


async def test_start_and_same_again_sent_twice_open_one_run_each(site, crew):
    fields = UH_300 | {"project": "Depot", "mark": "B14", "tap": "a" * 32, "installer": "Other"}
    replies = await asyncio.gather(*(crew.post("/install", **fields) for _ in range(2)))
    (url,) = {reply.headers["Location"] for reply in replies}
    await asyncio.gather(*(crew.post(f"{url}/again", JSON, tap="b" * 32) for _ in range(2)))
    found = records.search(site, Search())
    assert [(r.label, r.installer) for r in found] == [("B14/1", "Crew B"), ("B14/2", "Crew B")]


async def test_a_colder_reading_sent_twice_is_recorded_once(site, crew):
    job = Job(site).until()
    for _ in range(2):
        await crew.post("/board/colder", line=job.anchor(1), coldest="4,5", tap="c" * 32)
    assert sum("4.5 °C" in words for words in said(job)) == 1


async def test_a_colder_reading_lengthens_the_cure(site, crew):
    job = Job(site).until()
    assert (await crew.post("/board/colder", coldest="4")).status == 400
    assert (await crew.post("/board/colder", line=job.anchor(1), coldest="4")).status == 303
    assert job.record().cure_min > 30


async def test_a_value_that_cannot_be_read_leaves_the_tap_free_to_try_again(site, crew):
    job = Job(site).until("temperature")
    tap = tap_on(job)
    assert (await send(crew, job, tap | {"temperature": "warm"})).status == 400
    assert (await send(crew, job, tap | {"temperature": "12,5"})).status == 200
    assert job.record().built["temperature"] == 12.5


@pytest.mark.parametrize(
    ("age", "minutes"), [("120000", 1), ("", 3), ("-5", 3), ("²", 3), ("9" * 13, 0)]
)
async def test_a_tap_keeps_its_time_between_the_last_answer_and_now(site, crew, time, age, minutes):
    job = Job(site).until("drill")
    time.passes(minutes=3)
    await send(crew, job, tap_on(job, age=age))
    assert job.record().events[-1].at == START + timedelta(minutes=minutes)


@pytest.mark.parametrize(("set_after", "codes"), [(60, []), (1800, ["missed_tap"])])
async def test_a_late_tap_is_judged_by_when_it_was_made(site, crew, time, set_after, codes):
    job = Job(site).until("set")
    tap = tap_on(job, waited="Set: Done", age=1000 * (3600 - set_after))
    time.passes(hours=1)
    before = len(said(job))
    for _ in range(2):
        await send(crew, job, tap)
    assert (job.codes(), len(said(job))) == (codes, before + 1)
    assert job.record().set_at == (None if codes else START + timedelta(seconds=set_after))


async def test_a_harmless_tap_that_no_longer_fits_is_noted_without_a_hold(site, crew):
    job = Job(site).until("temperature")
    tap = tap_on(job, temperature="7", waited="Concrete temperature: OK")
    job.until("drill")
    assert "no longer fitted" in (await (await send(crew, job, tap)).json())["says"]
    assert "(7) was tapped" in job.record().remarks[0]
    assert (job.codes(), job.step.key) == ([], "drill")


async def test_a_page_is_sent_the_step_again_only_when_it_has_changed(site, crew, time):
    job = Job(site).until("set")
    path = f"/runs/{job.id}"
    seen = re.search('data-seen="(.*?)"', (await crew.get(path)).page)[1]
    assert (await crew.get(path, seen=seen)).status == 204
    time.passes(hours=1)
    assert "The working time is over" in (await crew.get(path, seen=seen)).page


async def test_same_but_offers_the_description_and_not_the_installer(site, crew):
    page = (await crew.get("/install", like=Job(site, edge_left=90).id)).page
    assert 'name="edge_left" value="90"' in page and 'name="installer"' not in page


async def test_a_run_goes_from_the_phone_to_the_terminal_and_back(site, crew):
    reply = await crew.post("/install", **UH_300, project="Depot", mark="B14")
    job = Job(site, run=reply.headers["Location"].removeprefix("/runs/"))
    await send(crew, job, tap_on(job))
    async with gloved(site) as glove:
        await glove.tap("Resume")
        assert glove.step.token == job.step.token
        await glove.until("inject")
        assert f'value="{glove.step.token}"' in (await crew.get(f"/runs/{job.id}")).page
        await send(crew, job, tap_on(job))
        await glove.tick()
        assert glove.step.key == "set"
    await send(crew, job, tap_on(job))
    record = job.record()
    assert (record.status, record.installer, record.deviations) == ("curing", "Crew B", ())
    assert {event.who for event in record.events} == {"Crew A", "Crew B"}
