import pypdfium2
import pytest
import zxingcpp
from PIL import Image
from screens.glove import SIZES, Glove, gloved
from site_rig import PE_1000, Job

from siteapp.screens.app import SiteApp
from siteapp.services import records
from siteapp.services.site import Site


async def test_a_plan_in_the_app_and_a_refusal_with_its_way_out(site):
    async with gloved(site, SIZES[0]) as glove:
        await glove.tap("Plan", "PE 1000", "Ø16")
        await glove.enter(400)
        await glove.tap("Drilling", "diamond", "Concrete temperature")
        await glove.enter("-2")
        assert "WIT-UH 300 works down to -5 °C" in glove.text
        await glove.tap("Concrete temperature")
        await glove.enter(12)
        await glove.tap("Hole:", "wet", "Show the plan")
        for line in ("Piston plug: VS20", "Fill mark: 227 mm", "Curing time: 56 h"):
            assert line in glove.text


async def test_a_colder_reading_from_the_board(site, time):
    job = Job(site, PE_1000).until()
    time.passes(hours=1)
    async with gloved(site) as glove:
        await glove.tap("Curing board (1)")
        assert "Load from 2026-03-02 21:00 CET" in glove.labels[2]
        await glove.tap("Colder")
        await glove.enter(7)
        await glove.tap("All of them")
        assert "Load from 2026-03-04 09:00 CET" in glove.labels[2]
    assert job.record().cure_min == 48 * 60


async def test_search_filter_scan_and_history(site):
    held = Job(site, mark="[@click=app.quit]x", location="Level 2").until().answer("disturbed")
    other = Job(site, PE_1000, mark="W1", count=25)
    async with gloved(site, SIZES[2]) as glove:
        await glove.tap("Records", "Next page")
        assert sum("/" in label for label in glove.labels) == 6
        await glove.tap("Any status", "On hold")
        (row,) = (label for label in glove.labels if "/" in label)
        assert row.startswith("[@click=app.quit]x/1")
        await glove.tap(row)
        assert "Moved or loaded too soon (Crew A)" in glove.text
        await glove.tap("Back", "Keys")
        await glove.enter("NOWHERE")
        assert "No anchor matches" in glove.text
        for record in (other.record(7), held.record()):
            glove.app.screen.query_one("#lookup").focus()
            await glove.settle()
            await glove.press(*record.tag, "enter")
            assert glove.app.screen.record.id == record.id
            await glove.press("escape")
        await glove.press(*"0000-0000-00001", "enter")
        assert "check character" in glove.text


def photograph(screen):
    """The screen's half blocks as a picture."""
    lines = ["".join(s.text for s in strip) for strip in screen._compositor.render_strips()][3:]
    picture = Image.new("L", (len(lines[0]), 2 * len(lines)))
    picture.putdata(
        [255 * (c not in dark) for line in lines for dark in ("█▀", "█▄") for c in line]
    )
    return picture.resize((picture.width * 8, picture.height * 8), Image.Resampling.NEAREST)


@pytest.mark.parametrize("size", SIZES)
async def test_the_code_on_the_screen_finds_the_record(site, size):
    record = Job(site, PE_1000).until().record()
    async with gloved(site, size) as glove:
        await glove.tap("Records", "B14/1", "QR code")
        (code,) = zxingcpp.read_barcodes(photograph(glove.app.screen))
    assert records.find(site, code.text).id == record.id


async def test_a_finished_run_prints_its_records(site):
    job = Job(site, count=2).until()
    async with gloved(site) as glove:
        await glove.tap("Curing board", "B14", "Print", "Install records")
        (path,) = (site.folder / "printed").iterdir()
        assert str(path) in glove.text
    pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(path)]
    assert [job.anchor(n) in page for n, page in enumerate(pages, 1)] == [True, True]


async def test_settings_are_kept(site):
    async with gloved(site, SIZES[0]) as glove:
        await glove.tap("Settings", "Theme", "night", "Mortar discarded")
        await glove.enter(45)
        assert glove.app.theme == "night"
    assert (Site().settings.theme, Site().settings.discard_ml) == ("night", 45)


async def test_a_log_that_cannot_be_opened_still_leaves_the_plan(tmp_path):
    (tmp_path / "log.sqlite").write_text("not a database" * 100)
    async with gloved(Site(str(tmp_path / "log.sqlite"))) as glove:
        assert "could not be opened" in glove.text
        await glove.tap("Plan", "G5", "M12")
        await glove.enter(110)
        assert "Bit 14 mm" in glove.text


@pytest.mark.parametrize("size", SIZES)
async def test_no_button_of_the_first_screen_moves_when_the_log_is_read(site, size, monkeypatch):
    for mark in "ABCDEF":
        Job(site, mark=mark)
    monkeypatch.setattr(SiteApp, "on_ready", lambda _: None)
    app = SiteApp(site)
    async with app.run_test(size=size) as pilot:
        await pilot.pause()
        first = {tap: tap.region for tap in app.screen.query("Taps Tap")}
        app._first_frame_is_out()
        await (glove := Glove(pilot)).settle()
        assert len([label for label in glove.labels if label.startswith("Resume")]) == 6
        assert len(first) == 10 and first == {tap: tap.region for tap in first}
        assert all(app.screen.region.contains_region(place) for place in first.values())
