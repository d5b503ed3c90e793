"""The supervisor's path in Chromium, by touch, with each page inspected on the way."""

from playwright.async_api import expect
from site_rig import Job
from web.office import SCHEDULE, logged
from web.thumb import Thumb
from web_rig import browser, served

from siteapp.services.review import reviews
from siteapp.services.schedule import projects, schedules
from siteapp.web.supervise.acts import ACTS


async def test_from_the_schedule_to_the_handover_pack(site, time):
    projects.configure(site, "Depot", {"witness": "all"})
    async with served(site) as address, browser(address, "supervisor") as page:
        thumb = Thumb(page, time)

        async def go(*labels):
            for words in labels:
                async with page.expect_navigation():
                    await thumb.tap(words)
                assert await thumb.faults() == [], words

        await thumb.open("/")
        await go("Import a schedule")
        await thumb.fill(project="Depot")
        file = {"name": "rev-a.csv", "mimeType": "text/csv", "buffer": SCHEDULE.encode()}
        await page.get_by_label("Schedule: CSV").set_input_files(file)
        await go("Preview", "Import it")
        await expect(page.locator(".saved")).to_contain_text("Anchors planned: 12")
        await go("Home", "From the schedule", "W1 · 3 left")
        await thumb.fill(count=2)
        await go("Start")
        await expect(page.locator("h1")).to_contain_text("W1 no. 1")

        job = Job(site, {}, mark="B1", count=4).until("witness")
        await go("Home", "Dashboard", "Waiting for a witness")
        await thumb.tap("I witness this")
        await thumb.sees("cartridge")
        job.until()
        await thumb.passes(7200)
        await go("Home", "Dashboard", "Proof tests", "Draw 3", "Test B1/")
        await thumb.fill(load="11,5", hold=60, movement=0, gauge="G-7", result="pass")
        await go("Record the test", "Dashboard", "Cured, not yet accepted")
        await page.get_by_label("All 4 that match").tap()
        await go("Accept", "Accept 4 anchors")
        await expect(page.locator(".saved")).to_have_text("Accepted: 4.")
        await go("Dashboard")
        await thumb.tap("Hand over")
        await go("Handover pack")
        async with page.expect_download() as download:
            await thumb.tap("Download")
        assert (await download.value).suggested_filename == "handover-Depot.pdf"


async def test_the_widest_texts_fit_a_phone(site):
    project, mark, batch = "W" * 80, "W" * 40, "W" * 40
    anchor = logged(site, 6, project=project, mark=mark, location="W" * 120, batch=batch)[0]
    schedules.import_schedule(site, project, SCHEDULE.replace("B1", "M" * 40).encode())
    logged(site)
    reviews.hold(site, [anchor], "W" * 500)
    reviews.note(site, [anchor], "W" * 500)
    paths = [f"/anchors/{anchor}/{act}" for act in ACTS]
    paths += [f"/r/{anchor}?saved=note", "/dashboard", "/jobs", f"/batch?batch={batch}"]
    of_a_project = ("dashboard", "review", "proofs", "shopping", "schedule", "print")
    paths += [f"/{name}?project={project}" for name in of_a_project]
    paths += [
        f"/schedule/start?project={project}&mark={'M' * 40}",
        "/review/decide?act=reject&all=1",
    ]
    async with served(site) as address, browser(address, "supervisor") as page:
        for path in paths:
            assert (await page.goto(path)).ok, path
            assert await Thumb(page, None).faults() == [], path
