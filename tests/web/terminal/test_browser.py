"""/terminal in Chromium, by touch."""

import os
import re
from datetime import UTC, datetime

import pypdfium2
import pytest
from playwright.async_api import expect
from site_rig import Job
from web.terminal.terminal_rig import EXPIRY, Finger, children, eventually, gone
from web_rig import PHONE, TABLET, browser, served

from siteapp.model.people import User
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.accounts import accounts
from siteapp.services.site import Site
from siteapp.services.work import runs

COUNT_RINGS = "window.rings = 0; navigator.vibrate = () => window.rings++;"


@pytest.fixture
def site(own_folder):
    """On the real clock, which is the only one that the app's process has."""
    site = Site(folder=own_folder)
    yield site
    site.close()


def authors(job):
    return {turn.who for turn in job.run.turns}


async def assert_fits(finger, *shapes):
    async def fits():
        lines, area = await finger.lines(), await page.locator(".xterm-screen").bounding_box()
        room = page.viewport_size
        inside = area["x"] >= 0 and area["x"] + area["width"] <= room["width"]
        inside &= area["y"] >= 0 and area["y"] + area["height"] <= room["height"]
        # The app has followed when its buttons reach the last column.
        followed = any(line[-1] == "╮" for line in lines)
        enough = any(len(lines[0]) >= columns and len(lines) >= rows for columns, rows in shapes)
        return inside and followed and enough and area["width"] > 0.8 * room["width"]

    page = finger.page
    await eventually(fits, 10)
    assert await page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("size", [PHONE, TABLET])
async def test_a_whole_run_by_touch_and_its_pdf(site, size):
    async with served(site) as address, browser(address, "installer", size) as page:
        finger = await Finger(page).open()
        await assert_fits(finger, (40, 30))
        await page.set_viewport_size({"width": size[1], "height": size[0]})
        await assert_fits(finger, (40, 30), (80, 24))
        await page.set_viewport_size({"width": size[0], "height": size[1]})
        await assert_fits(finger, (40, 30))

        await finger.tap("Install")
        await finger.see("Project")
        assert await page.evaluate("document.activeElement.inputMode") == "none"
        await page.get_by_role("button", name="Keyboard").tap()
        await page.get_by_label("Text").fill("Łódź [b]11")
        await page.get_by_role("button", name="OK").tap()
        await finger.see("Mark")
        await finger.enter("B11")
        await finger.tap("WIT-UH 300", "M12")
        await finger.enter(110)
        await finger.see("Anchors")
        await finger.enter(1)
        await finger.see("Location")
        await finger.tap("Start")
        job = Job(site, run=(await eventually(lambda: runs.unfinished(site)))[0].id)
        await finger.until(job)
        await expect(page.get_by_role("button", name="Keyboard")).to_be_disabled()

        await finger.at(job.step)
        await finger.tap("Print", "Install records")
        await finger.see("Ready")
        assert str(site.folder)[:20] not in "".join(await finger.lines())
        async with page.expect_download() as started:
            await finger.tap("Download")
        download = await started.value
        text = pypdfium2.PdfDocument(await download.path())[0].get_textpage().get_text_range()
        assert re.fullmatch(f"{address}/download/[0-9a-f]{{32}}", download.url)
        assert page.context.pages == [page]

        apps = children(os.getpid())
        await finger.see("Undo")
        await finger.tap("Back")
        await finger.tap("Quit")
        await page.wait_for_url("/")
        await gone(apps)
    (record,) = records.search(site, Search())
    assert (record.project, record.mark, record.status) == ("Łódź [b]11", "B11", "curing")
    assert (record.built["embedment"], record.batches) == (110, ("L2211",))
    assert authors(job) == {record.installer} == {"Crew B"}
    assert "B11" in text and download.suggested_filename == f"records-{record.id}.pdf"


async def test_a_lost_connection_counts_down_and_comes_back_to_the_step(site):
    job = Job(site).until("inject", expiry=EXPIRY)
    async with served(site, terminals=1) as address, browser(address, "installer") as page:
        await page.add_init_script(COUNT_RINGS)
        finger = await Finger(page).open()
        await finger.tap("Resume B14")
        await finger.until(job, "set")
        step, first = job.step, children(os.getpid())
        await finger.at(step)
        await page.evaluate(
            "import('/static/terminalview.js').then(v => v.terminal.write('\\x07'))"
        )
        await eventually(lambda: page.evaluate("rings == 1"))

        await page.context.set_offline(True)
        await expect(page.get_by_role("status")).to_contain_text("Reconnecting")
        await expect(page.get_by_role("timer")).to_contain_text("working time left")
        await finger.tap(step.choices[0].label.split()[0])
        await page.clock.set_fixed_time(step.rings_at.timestamp() + 6)
        await expect(page.get_by_role("timer")).to_contain_text("SET IT NOW")
        assert await page.evaluate("rings") == 2
        await page.clock.set_system_time(datetime.now(UTC))

        await page.context.set_offline(False)
        await finger.connected()
        await gone(first)
        assert job.step.token == step.token
        await finger.until(job)
        assert job.record().status == "curing"

        accounts.remove(site, "Crew B")
        await expect(page.get_by_role("link", name="Sign in")).to_be_visible(timeout=10_000)
        assert not children(os.getpid())


async def test_a_silent_connection_is_given_up_and_its_seat_taken_back(site):
    job, links = Job(site), []

    def relay(route):
        server, alive = route.connect_to_server(), [True]
        route.on_message(lambda message: alive and server.send(message))
        server.on_message(lambda message: alive and route.send(message))
        route.on_close(lambda *_: None)
        links.append(alive)

    async with served(site, terminals=1) as address, browser(address, "installer") as page:
        await page.route_web_socket(re.compile("/terminal/socket"), relay)
        finger = await Finger(page).open(f"?run={job.id}")
        first = children(os.getpid())
        links[0].clear()
        await expect(page.get_by_role("status")).to_contain_text("Waiting", timeout=10_000)
        await finger.connected()
        await finger.at(job.step)
        assert len(links) == 2 and children(os.getpid()).isdisjoint(first)


async def test_a_run_goes_from_the_phone_pages_to_the_terminal_and_back(site):
    async with served(site) as address, browser(address, "supervisor") as page:
        Job(site.as_user(User("Site office", "supervisor"))).until(expiry=EXPIRY)
        await page.reload()
        await page.get_by_role("button", name="Same again").tap()
        await page.wait_for_url(re.compile("/runs/"))
        job = Job(site, run=page.url.rpartition("/")[2])
        begun = job.step
        finger = await Finger(page).open()
        await finger.tap("Resume B14")
        await finger.until(job, "clean-CAC-1")
        await page.reload()
        await finger.at(job.step)
        await page.get_by_role("link", name="Pages").tap()
        await expect(page.locator(".step .heading")).to_contain_text(job.step.title)
    assert job.step.token != begun.token and authors(job) == {"Site office"}


async def test_swiping_settings_and_the_limit(site):
    for number in range(14):
        Job(site, mark=f"S{number:02}")
    async with served(site, terminals=1) as address, browser(address, "installer") as page:
        finger = await Finger(page).open()
        await finger.see("Resume S13")
        assert "Resume S00" not in "".join(await finger.lines())
        for _ in range(3):
            await finger.swipe(20, 5)
        await finger.see("Resume S00")
        for _ in range(3):
            await finger.swipe(5, 20)
        await finger.see("Resume S13")
        await finger.tap("Settings", "Theme")
        await finger.see("Theme: night")
        shown = "".join(await finger.lines())
        assert "Crew B" in shown and not re.search("zone|project|/", shown)
        assert not (site.folder / "settings.toml").exists()

        second = await page.context.new_page()
        await second.goto("/terminal")
        await expect(second.get_by_role("status")).to_contain_text("in use", timeout=10_000)
        apps = children(os.getpid())
        await page.close()
        await gone(apps)
        await second.get_by_role("button", name="Try again").tap()
        await Finger(second).see("Resume")


async def test_the_way_to_the_import_page(site):
    async with served(site) as address, browser(address, "supervisor") as page:
        finger = await Finger(page).open()
        await finger.tap("Supervise", "Import a schedule", "Open the import page")
        await page.wait_for_url("/import")
        await expect(page.locator("input[type=file]")).to_be_attached()
