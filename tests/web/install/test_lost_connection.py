"""Site Wi-Fi drops, in Chromium."""

import asyncio

import pytest
from playwright.async_api import expect
from site_rig import Job
from web.thumb import Thumb
from web.web_support import picture
from web_rig import PHONE, TABLET, browser, served


def answers(job):
    return [event.payload.get("step", event.kind) for event in job.record().events]


@pytest.mark.parametrize("size", [PHONE, TABLET], ids=["phone", "tablet"])
async def test_the_run_goes_on_without_a_connection(site, time, size):
    job = Job(site).until("mixer")
    before = answers(job)
    async with served(site) as address, browser(address, "installer", size) as page:
        thumb = Thumb(page, time)
        await thumb.open(f"/runs/{job.id}")
        await page.context.set_offline(True)
        await thumb.passes(600)
        await thumb.tap("Done", "Start injecting")
        injected_at = time.wall
        await expect(thumb.unsent).to_contain_text("UNSENT: 2. Kept on this phone.")
        await expect(thumb.countdown).to_have_text("3:00")
        await thumb.passes(150)
        await expect(thumb.countdown).to_have_text("0:30")
        await expect(page.get_by_role("timer")).to_contain_text("SET IT NOW")
        await thumb.tap("Set, mortar")
        set_at = time.wall
        await thumb.sees("cure")
        # When the page was drawn the cure would have ended at 09:30, which is now too early.
        await expect(page.locator(".step")).not_to_contain_text("09:30")
        await thumb.tap("Photo")
        taken = {"name": "a.png", "mimeType": "image/png", "buffer": picture("PNG")}
        await page.get_by_label("Take a photo").set_input_files(taken)
        await thumb.tap("Attach it")
        taken_at = time.wall
        await expect(thumb.unsent).to_contain_text("UNSENT: 4.")
        assert await thumb.faults() == []
        assert answers(job) == before

        await thumb.passes(900)
        await page.context.set_offline(False)
        await expect(thumb.unsent).to_be_hidden()
        await expect(page.locator(".instruction")).to_contain_text("before 2026-03-02 09:43")
    assert sorted(answers(job)) == sorted([*before, "mixer", "inject", "set", "photo"])
    record = job.record()
    assert job.run.anchors[record.id].injected_at == injected_at
    assert (record.set_at, record.photos[0].at, record.deviations) == (set_at, taken_at, ())


async def test_a_lost_reply_a_reload_a_bounce_and_a_second_page(site, time):
    job = Job(site).until("drill")
    before, path = answers(job), f"/runs/{job.id}"

    async def lose_the_reply(route):
        await route.fetch()
        await route.abort()

    async with served(site) as address, browser(address, "installer") as page:
        thumb = Thumb(page, time)
        await thumb.open(path)
        await page.route("**/answer", lose_the_reply)
        await thumb.tap("Done")
        await expect(thumb.unsent).to_contain_text("UNSENT: 1.")
        assert answers(job) == [*before, "drill"]

        await thumb.tap("Done")
        made_at = time.wall
        await expect(thumb.unsent).to_contain_text("UNSENT: 2.")
        await thumb.passes(60)
        await page.reload()
        await expect(thumb.unsent).to_contain_text("UNSENT: 2.")
        await expect(thumb.control("Done")).to_be_disabled()
        await page.unroute_all(behavior="ignoreErrors")
        await thumb.sees("clean-CAC-2")
        await expect(thumb.unsent).to_be_hidden()
        assert job.record().events[-1].at == made_at

        second = Thumb(await page.context.new_page(), time)
        await second.page.route("**/*?seen=*", lambda route: route.abort())
        await second.page.goto(path)
        await thumb.tap("Done")
        await thumb.sees("clean-CAC-3")
        await thumb.control("Done").tap()  # with no time passed: a bounce
        await second.tap("Done")
        await expect(second.page.get_by_role("alert")).to_contain_text("moved on")
        await second.sees("clean-CAC-3")
    assert answers(job) == [*before, "drill", "clean-CAC-1", "clean-CAC-2"]


async def test_a_returning_connection_spoils_neither_typing_nor_the_countdown(site, time):
    job = Job(site).until("clean-CAC-3")
    stored, released = asyncio.Event(), asyncio.Event()

    async def delay_the_reply(route):
        reply = await route.fetch()
        stored.set()
        await released.wait()
        await route.fulfill(response=reply)

    async with served(site) as address, browser(address, "installer") as page:
        thumb = Thumb(page, time)
        await thumb.open(f"/runs/{job.id}")
        await page.context.set_offline(True)
        await thumb.tap("Done")
        await thumb.fill(batch="L22")
        await page.context.set_offline(False)
        await expect(thumb.unsent).to_be_hidden()
        await expect(page.get_by_label("Batch").first).to_have_value("L22")
        while (step := job.step).key != "inject":
            await thumb.usual(step)

        await page.route("**/answer", delay_the_reply)
        await thumb.tap("Start injecting")
        await stored.wait()
        await thumb.passes(5)
        released.set()
        await expect(page.locator(".step:not([data-ahead]) .countdown b")).to_have_text("2:55")
