"""A pack card, typed on a phone."""

from PIL import Image
from web_rig import browser, client, served


async def test_a_card_is_typed_queried_read_back_and_saved_with_its_photo(site, tmp_path):
    Image.new("RGB", (40, 30), "red").save(label := tmp_path / "label.png")
    async with served(site) as address, browser(address, "supervisor") as page:
        await page.goto("/products/new?name=Fix <b>400")
        await page.get_by_label("Maker").fill("Example")
        for column, value in {"From °C": "5", "To °C": "20", "Working": "10", "Cure": "3"}.items():
            await page.get_by_label(f"{column}, row 1").fill(value)
        await page.get_by_label("Bit for M12").fill("14")
        await page.get_by_role("button", name="Read it back").tap()
        assert "Is it in hours?" in await page.get_by_role("alert").inner_text()
        assert await page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        await page.get_by_label("Cure, row 1").fill("3 h")
        await page.get_by_role("button", name="Read it back").tap()
        await page.get_by_text("working 10 min, cure 3 h").wait_for()
        assert site.catalog.get("Fix <b>400") is None
        await page.get_by_label("Photo of the label").set_input_files(label)
        await page.get_by_role("button", name="save").tap()
        await page.get_by_text("The pack card of Fix <b>400 is saved.").wait_for()
        assert await page.get_by_alt_text("The label of Fix <b>400").count() == 1
        await page.get_by_role("link", name="Correct this card").tap()
        assert await page.get_by_label("Cure, row 1").input_value() == "180"
    card = site.catalog.find("Fix <b>400")
    assert (card.bands[0].cure, card.need("bits", {"element": "M12"}).value) == (180, (14,))
    assert card.bands_citation.source.endswith("from the pack, entered by Site office")


async def test_an_installer_reads_the_cards_and_adds_none(site):
    async with served(site) as address, client(address, "installer") as crew:
        assert "New pack card" not in (await crew.get("/products")).page
        typed = {"name": "X", "maker": "Y", "from": 5, "to": 9, "working": 5, "cure": 60}
        assert (await crew.post("/products/new", act="save", **typed)).status == 403
    assert site.catalog.get("X") is None
