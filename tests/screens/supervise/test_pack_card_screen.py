"""A pack card, typed in the app."""

from screens.glove import gloved

from siteapp.screens.supervise.pack_card import PackCardScreen


async def test_a_card_is_typed_queried_read_back_and_saved(site):
    async with gloved(site, (80, 40)) as glove:
        await glove.app.push_screen(PackCardScreen("Fix [b]400"))
        await glove.settle()

        async def typed(button, *values):
            await glove.tap(button)
            for value in values:
                glove.app.screen.query_one("Input").value = value
                await glove.press("enter")

        await typed("Maker", "Example")
        await typed("Add a row of the times", "5", "20", "10", "3")
        await glove.tap("Check and save")
        assert "Is it in hours?" in glove.text
        await glove.tap("5 to 20 °C", "Remove this row")
        await typed("Add a row of the times", "5", "20", "10", "3 h")
        await glove.tap("Cleaning", "blow 4, brush 4, blow 4", "Add a size")
        await typed("M12", "14")
        await glove.tap("Check and save")
        assert "working 10 min, cure 3 h" in glove.text
        assert site.catalog.get("Fix [b]400") is None
        await glove.tap("save")
    card = site.catalog.find("Fix [b]400")
    assert (card.bands[0].cure, card.regimes["CAC"].passes[1]) == (180, ("brush", 4))
