"""The Check screen, by touch."""

import pypdfium2
import pytest
from screens.glove import SIZES, gloved

from siteapp.screens.design.check import CheckScreen


async def open_check(glove):
    await glove.tap("Design check", "WIT-UH 300", "M16")
    await glove.enter(125)
    await glove.tap("8.8")


async def change(glove, label, value):
    narrow = glove.app.size.width < 70
    await glove.tap(*["Fields"] * narrow, label)
    await glove.enter(value)
    await glove.tap(*["Result"] * narrow)


@pytest.mark.parametrize("size", SIZES)
async def test_it_follows_the_fields_and_shows_the_working(site, size):
    async with gloved(site, size) as glove:
        await open_check(glove)
        assert "No load stated" in glove.text
        await change(glove, "Tension", 20)
        # 7.7 √20 × 125^1.5 / 1.5 = 32.08 kN
        assert "Passes at 62 %: concrete cone governs." in glove.text
        assert "▶ concrete cone" in glove.text
        await change(glove, "Tension", 40)
        assert "Overloaded at 125 %" in glove.text
        # Deeper, bond governs: 40 kN × 1.5 / (0.9 × 9 MPa × π × 16 mm) = 147.4 mm
        assert "M16 passes at an embedment of 148 mm" in glove.text
        await change(glove, "Edge front", 100)
        assert "━━━" in glove.text
        assert "Edges: front 100" in glove.text
        await glove.tap("Working", "Concrete cone")
        assert "7.7" in glove.text


async def test_bad_input_is_named_and_the_rest_is_kept(site):
    async with gloved(site) as glove:
        await open_check(glove)
        await change(glove, "Columns", 2)
        assert "spacing_x must be stated" in glove.text
        await change(glove, "Spacing x", 150)
        assert glove.text.count("●") == 2


async def test_it_compares_and_prints(site):
    async with gloved(site) as glove:
        await open_check(glove)
        await change(glove, "Tension", 20)
        await glove.tap("Compare", "All with M16")
        assert "WIT-PE 510: ruled out" in glove.text
        await glove.tap("Back", "PDF")
        assert "Saved" in glove.text
    (path,) = (site.folder / "printed").iterdir()
    assert "Passes at 62 %" in pypdfium2.PdfDocument(path)[0].get_textpage().get_text_range()


async def test_a_lap_has_its_own_fields_and_outlasts_a_change_of_product(site):
    bar = {"product": "wit-pe-510", "element": "Ø16", "embedment": 800, "use": "anchorage"}
    async with gloved(site, (120, 40)) as glove:
        await glove.app.push_screen(CheckScreen(bar | {"bond_conditions": "good"}))
        await glove.settle()
        await glove.tap("Product", "WIT-PE 1000")
        assert "needs f_bd" in glove.text
        await change(glove, "Design bond strength", "2,3")
        # The handbook's 756.1 mm, rounded up.
        assert "It needs 757 mm." in glove.text
