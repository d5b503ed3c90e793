"""From the engineer's schedule to a complete handover pack, in the terminal app."""

import asyncio

from job_rig import CODE, READINGS, SCHEDULE, assert_handed_over
from screens.glove import gloved

from siteapp.screens.parts.progress import WorkingScreen


async def test_a_whole_job(site, time, tmp_path, monkeypatch):
    (tmp_path / "rev A.csv").write_bytes(SCHEDULE)
    monkeypatch.chdir(tmp_path)
    async with gloved(site) as glove:

        async def finished():
            while isinstance(glove.app.screen, WorkingScreen):
                await asyncio.sleep(0.02)
            await glove.settle()

        async def tap(*labels):
            for label in labels:
                await glove.tap(label)
                await finished()

        async def type_in(*texts):
            for text in texts:
                glove.app.screen.query_one("Input").value = text
                await glove.press("enter")
                await finished()

        await tap("Supervise", "Import a schedule", "rev A.csv")
        await type_in("Depot")
        await tap("Import", "OK", "Back", "From the schedule", "B1: 2 left", "All 2")
        await glove.until("cartridge")
        await tap("Enter batch and expiry")
        await type_in(CODE)
        await glove.until()
        time.passes(hours=1)
        await glove.tick()
        assert glove.step.key == "torque"
        await tap(glove.step.choices[0].label, "Back")

        await tap("Supervise", "Proof tests", "Draw 2")
        for due, asked in ((2, 4), (1, 3)):
            await tap(f"{due} due", "Test B1", "Enter the readings")
            # The second test keeps the first one's gauge.
            await type_in(*list(READINGS.values())[:asked])
            await tap("pass", "Save the test", "OK")
        await tap("Back", "Cured, to accept: 2", "Tick all", "Accept", "Yes", "Back")
        await tap("Handover", "Handover pack")
    (pack,) = site.folder.glob("exported/handover-*.pdf")
    assert_handed_over(site, pack)
