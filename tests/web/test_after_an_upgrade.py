"""In the sample of format 0001, Heavier/1 showed as cured at 156 %."""

from upgrade.old_logs import WAYS
from web.office import follow, submit, text_of
from web_rig import client, served


async def test_the_supervisor_is_shown_each_change_with_its_reason(site, time, tmp_path):
    WAYS["log"](site, tmp_path)
    time.passes(days=200)
    async with served(site) as address, client(address, "supervisor") as office:
        board = await office.get("/dashboard", project="Heavier")
        listed = await follow(office, board, "Standing changed at the upgrade: 1")
        assert "Minimum curing time passed → On hold" in text_of(listed) and "156" in listed.page
        record = await follow(office, listed, "Heavier/1")
        await submit(office, await follow(office, record, "Reject"), "Reject", text="Too short")
        assert "upgrade" not in text_of(await office.get("/dashboard", project="Heavier"))
