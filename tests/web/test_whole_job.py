"""From the engineer's schedule to a complete handover pack, by touch on a phone."""

from job_rig import CODE, READINGS, SCHEDULE, assert_handed_over
from playwright.async_api import expect
from site_rig import Job
from web.thumb import Thumb
from web_rig import browser, served


async def test_a_whole_job(site, time):
    async with served(site) as address, browser(address, "supervisor") as page:
        thumb = Thumb(page, time)

        async def go(*labels):
            for words in labels:
                async with page.expect_navigation():
                    await thumb.tap(words)

        await thumb.open("/")
        await go("Import a schedule")
        await thumb.fill(project="Depot")
        file = {"name": "rev-a.csv", "mimeType": "text/csv", "buffer": SCHEDULE}
        await page.get_by_label("Schedule: CSV").set_input_files(file)
        await go("Preview", "Import it")
        await expect(page.locator(".saved")).to_contain_text("Anchors planned: 2")
        await go("Home", "From the schedule", "B1 · 2 left", "Start")
        job = Job(site, run=page.url.rpartition("/")[2])
        while not (step := job.step).idle:
            if step.key != "cartridge":
                await thumb.usual(step)
                continue
            await thumb.sees("cartridge")
            await thumb.fill(batch="L2211")
            await expect(page.locator("[name=expiry]:invalid").first).to_be_visible()
            await thumb.fill(batch=CODE)
            await thumb.tap(step.choices[0].label)
            await thumb.sees("marks")
        await thumb.passes(3600)
        await page.reload()
        await thumb.sees("torque")
        await thumb.usual(job.step)

        await go("Home", "Dashboard", "Proof tests", "Draw 2")
        for _ in range(2):
            await go("Test B1/")
            await thumb.fill(**READINGS, result="pass")
            await go("Record the test", "Other proof tests")
        await go("Dashboard", "Cured, not yet accepted")
        await page.get_by_label("All 2 that match").tap()
        await go("Accept", "Accept 2 anchors", "Dashboard")
        await thumb.tap("Hand over")
        await go("Handover pack")
        async with page.expect_download() as download:
            await thumb.tap("Download")
        pack = (await (await download.value).path()).read_bytes()
    assert_handed_over(site, pack)
