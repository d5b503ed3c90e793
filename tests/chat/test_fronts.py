import pytest
from markupsafe import escape
from screens.glove import gloved
from site_rig import Job
from web_rig import browser, client, served

from siteapp.chat.guidance.entries import entries
from siteapp.model.search import Search
from siteapp.services import records

START = "start a run 1 M12 110 deep uh300 mark B1 project P"
# A list is tapped, and a text is typed.
RUN = (
    ["Down"], "20", ["Also 20 °C"], ["Dry"], ["21 days or more"], *[["Done"]] * 5,
    "batch L2 exp 3/27", ["Done"], ["Done"], ["Start injecting"], ["Set, mortar at the mouth"],
)  # fmt: skip


def set_anchors(site):
    return [(c.mark, c.status, c.batches) for c in records.summaries(site, Search())]


@pytest.mark.parametrize("size", [(40, 30), (80, 24)])
async def test_an_installation_through_the_chat_screen(site, size):
    async with gloved(site, size) as glove:
        await glove.tap("Ask")
        glove.app.screen.query_one("Input").value = START
        await glove.press("enter")
        await glove.tap("Yes")
        for said in RUN:
            if isinstance(said, list):
                await glove.tap(*said)
            else:
                await glove.tap("Keys")
                await glove.enter(said.upper())
            await glove.tap("Yes")
            assert ("3:00 working time left" in glove.text) == (said == ["Start injecting"])
    assert set_anchors(site) == [("B1", "curing", ["L2"])]


async def test_it_is_one_key_or_tap_from_a_run_and_reads_no_markup(site):
    Job(site).until("drill")
    async with gloved(site, (40, 30)) as glove:
        await glove.tap("Resume", "Ask", "Back")
        await glove.press("a", *"[/b]bit?", "enter")
        assert "[/b]bit" in glove.text
        assert "14 mm" in glove.text
        await glove.tap("Back to: Drill", "Done", "Yes", "Back")
        assert glove.step.key == "clean-CAC-1"


async def test_a_step_links_to_its_own_help_and_the_chat_keeps_earlier_turns(site):
    Job(site).until("set")
    async with gloved(site, (40, 30)) as glove:
        await glove.tap("Resume")
        await glove.press("h")
        await glove.tap("Can I hammer the bar in?")
        assert "WIT-UH 300: Push the rod in" in glove.text
        await glove.press("escape", "escape", "a")
        for text in ("cure time?", "torque?"):
            glove.app.screen.query_one("Input").value = text
            await glove.press("enter")
        shown = glove.text
        assert shown.index("30 min") < shown.index("40 Nm") < shown.index("Understood as")


async def test_the_help_page_has_every_entry(site):
    async with served(site) as address, client(address, "installer") as web:
        page = await (await web.get("/help")).text()
    assert all(escape(entry.title) in page for entry in entries().values())


async def test_an_installation_through_the_chat_page(site):
    async with served(site) as address, browser(address, "installer") as page:

        async def send(said):
            if isinstance(said, list):
                await page.wait_for_timeout(360)  # the guard against a bouncing glove
            else:
                await page.get_by_label("Ask, or say").fill(said)
            name = said[0] if isinstance(said, list) else "Send"
            async with page.expect_navigation():
                await page.get_by_role("button", name=name, exact=True).tap()

        await page.get_by_role("link", name="Ask").tap()
        for said in (START, *RUN):
            await send(said)
            await send(["Yes"])
            if said == ["Start injecting"]:
                assert (await page.locator(".countdown b").inner_text()).startswith("2:5")
        await page.reload()
        await send("<b>torque</b>")
        assert await page.locator("h1").inner_text() == "<b>torque</b>"
        await page.get_by_role("link", name="The run's own page").tap()
        await page.get_by_role("link", name="Ask").tap()
        await page.get_by_text("do not move or load before").wait_for()
    assert set_anchors(site) == [("B1", "curing", ["L2"])]


async def test_the_api_and_strangers(site):
    async with served(site) as address, client(address, "installer") as user:

        async def ask(who, **body):
            headers = {"X-CSRF-Token": who.csrf}
            return await who.ask("POST", "/api/v1/ask", json=body, headers=headers)

        first = await (await ask(user, text="cure time at 12", product="pe 1000")).json()
        second = await (await ask(user, text="wet", memory=first["memory"])).json()
        assert [one["values"]["cure_min"] for one in (first, second)] == [1680, 3360]
        assert (await ask(user, text="x" * 501)).status == 400
        assert (await user.post("/chat", text="", memory="{")).status == 200
        async with client(address) as stranger:
            assert (await ask(stranger, text="what is on hold")).status == 401
            assert (await stranger.get("/chat")).status == 303
