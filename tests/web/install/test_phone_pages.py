"""The phone pages in Chromium, by touch."""

import io

import pypdfium2
import pytest
from PIL import Image
from playwright.async_api import expect
from site_rig import UH_300, Job
from web.thumb import Thumb
from web.web_support import code_in, is_upright, picture, taken_sideways
from web_rig import PASSWORD, PHONE, TABLET, browser, served

from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.work import photos

CHECKED = "product=wit-uh-300&element=M12&steel=8.8&embedment=110&tension=18&edge_front=100"


@pytest.mark.parametrize("size", [PHONE, TABLET], ids=["phone", "tablet"])
async def test_a_whole_run_with_a_photo(site, time, size):
    async with served(site) as address, browser(address, "installer", size) as page:
        thumb = Thumb(page, time)
        await thumb.open("/")
        await thumb.tap("Install")
        await thumb.fill(**UH_300 | {"embedment": "deep"}, project="Depot", mark="B14", count=2)
        await thumb.tap("Start")
        await expect(page.get_by_role("alert")).to_contain_text("embedment")
        await thumb.fill(embedment="110,0")
        await thumb.tap("Start")
        await page.wait_for_url("/runs/*")
        job = Job(site, run=page.url.rpartition("/")[2])
        while not (step := job.step).idle:
            await thumb.sees(step.key)
            assert await thumb.faults() == [], step.key
            if step.key == "cartridge":
                await thumb.tap("Photo", "All")
                taken = {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": taken_sideways()}
                await page.get_by_label("Take a photo").set_input_files(taken)
                await thumb.tap("Attach it")
                await expect(page.locator("#saved")).to_have_text("The photo is saved.")
            if step.key == "set":
                await expect(thumb.countdown).to_have_text("3:00")
            await thumb.usual(step)
        await expect(page.locator(".instruction")).to_contain_text("before 2026-03-02 09:31")
        await page.go_back()
        await expect(page.get_by_role("heading", name="Crew B")).to_be_visible()
    found = list(records.search(site, Search()))
    assert [(r.status, r.installer, r.batches) for r in found] == [
        ("curing", "Crew B", ("L2211",))
    ] * 2
    assert {line.title for line in found[0].steps if not line.at} == {"Torque"}
    (photo,) = found[1].photos
    assert is_upright(photos.content_of(site, photo.hash))


async def test_every_page_suits_a_glove_and_a_screen_reader(site, time):
    wide = {"project": "W" * 80, "mark": "W" * 40, "location": "W" * 120}
    done = Job(site, count=2, tension=10, **wide).until(batch="W" * 40)
    photos.attach(site, done.id, [done.anchor(1)], "Set", picture(size=(1600, 900)))
    stopped = Job(site, **wide).until("objection", temperature=-30)
    tag = f"/r/{done.anchor(1)}"
    paths = [
        "/", "/install", f"/install?like={done.id}", f"/runs/{done.id}", f"/runs/{stopped.id}",
        "/board", "/records", tag, "/r/x", "/people", "/projects", "/nothing", "/plan?count=x",
        f"/plan?{CHECKED}", f"/check?{CHECKED}", "/compare?element=M12&tension=10",
    ]  # fmt: skip
    async with served(site) as address, browser(address, "supervisor") as page:
        thumb = Thumb(page, time)
        for path in paths:
            await page.goto(path)
            assert await thumb.faults() == [], path
        await page.goto("/plan")
        await thumb.fill(temperature="2,5")
        await page.get_by_role("button", name="Plus or minus").first.tap()
        await expect(page.locator("[name=temperature]")).to_have_value("-2,5")
        await page.context.clear_cookies()
        for path in (tag, "/r/x", "/sign-in", "/join/x"):
            await page.goto(path)
            assert await thumb.faults() == [], path
        # The inspection itself: too low, unlabelled, without number keys, and too wide.
        await page.goto("about:blank")
        viewport = '<meta name="viewport" content="width=device-width, initial-scale=1">'
        await page.set_content(f"{viewport}<h1>x</h1><input size=99><label>Depth, mm<input>")
        assert len(await thumb.faults()) == 5


async def test_a_printed_tag_and_an_invitation_lead_to_their_pages(site, time):
    record = Job(site).until().record()
    async with served(site) as address, browser(address, "supervisor") as page:
        thumb = Thumb(page, time)
        await thumb.tap("Project settings")
        await thumb.fill(url=address)
        async with page.expect_navigation():
            await thumb.tap("Save Depot")
        await page.goto(f"/r/{record.id}")
        pdf = await page.request.get(await thumb.control("Tag PDF").get_attribute("href"))
        tag = code_in(pypdfium2.PdfDocument(await pdf.body())[0].render(scale=3).to_pil())
        await thumb.tap("Home", "People")
        await thumb.fill(name="Crew C")
        await thumb.tap("Invite")
        invitation = code_in(Image.open(io.BytesIO(await page.locator(".qr").screenshot())))
        assert await thumb.faults() == []

        await page.context.clear_cookies()
        await page.goto(tag)
        await expect(page.locator("h1")).to_have_text("Curing until 2026-03-02 09:30 CET")
        await expect(page.locator("main")).not_to_contain_text("Crew A")
        await page.goto(invitation)
        assert await thumb.faults() == []
        await thumb.fill(password=PASSWORD)
        await thumb.tap("Join as installer")
        await expect(page.locator("h1")).to_have_text("Crew C")
        await page.goto(tag)
        await expect(page.locator("main")).to_contain_text("Crew A")
