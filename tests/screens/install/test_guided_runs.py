from datetime import timedelta

import pytest
from screens.glove import SIZES, gloved
from site_rig import START, UH_300, Job, open_site
from sqlalchemy import event

from siteapp.model.search import Search
from siteapp.services import records

CAC = ["Blow 2", "Brush 2", "Blow 2"]
MAC = ["Pump 4", "Brush 4", "Pump 4"]
SPCAC = ["Flush", "Brush 2", "Flush", *CAC]


def stored(site):
    return list(records.search(site, Search()))


@pytest.mark.parametrize(
    ("product", "element", "taps", "passes", "cure", "size"),
    [
        ("PE 510", "Ø12", ("Drilling", "hollow"), ["Vacuum"], 720, SIZES[0]),
        ("UH 300", "M12", (), CAC, 30, SIZES[1]),
        ("RE 500", "M12", (), SPCAC, 720, SIZES[2]),
        ("PE 1000", "Ø12", (), MAC, 720, SIZES[0]),
        ("G5", "M12", (), CAC, 120, SIZES[1]),
    ],
)
async def test_each_product_and_cleaning_by_touch(site, product, element, taps, passes, cure, size):
    async with gloved(site, size) as glove:
        await glove.describe(product, element, 120)
        await glove.tap(*taps, "Start")
        if passes == MAC:
            await glove.until("clean-CAC-1")
            await glove.tap("Use the hand pump")
        await glove.until(direction="down", batch="K7")
        assert "before 2026-03-02" in glove.text
    (record,) = stored(site)
    cleaned = [line.title.split(" (")[0] for line in record.steps if line.at and "/" in line.title]
    assert [title.removesuffix(" ×") for title in cleaned] == passes
    assert product in record.plan.product_name
    assert (record.status, record.cured_at) == ("curing", START + timedelta(minutes=cure))
    assert (record.built["element"], record.batches, record.installer) == (
        element,
        ("K7",),
        "Crew A",
    )
    assert record.built["expiry"] == "2027-03"
    assert {line.title for line in record.steps if not line.at} <= {"Torque"}


async def test_a_whole_run_by_keyboard_alone_on_a_new_device(own_folder, time):
    site = open_site(own_folder, time)
    site.change_settings({"installer": ""})
    async with gloved(site, SIZES[0]) as glove:
        await glove.press("enter", *"Crew B", "enter", *"[/P]", "enter", *"[M12]", "enter")
        await glove.press("enter", "down", "down", "enter", *"11 cm", "enter", "2", "enter")
        await glove.press("enter", "enter", *"12,5", "enter", *"14", "enter", *"20", "enter")
        await glove.press("tab", "enter")
        while glove.step.key != "cartridge":
            await glove.press("enter")
        await glove.press("enter", *"g[b]7", "enter", *"mar 2027", "enter")
        while not glove.step.idle:
            await glove.press("enter")
        assert "[M12] no. 1–2" in glove.text
    first, _ = stored(site)
    assert (first.project, first.mark, first.installer) == ("[/P]", "[M12]", "Crew B")
    assert (first.built["temperature"], first.built["hole"]) == (12.5, "wet")
    assert (first.batches, first.cure_min) == (("g[b]7",), 2 * 360)


async def test_a_repeat_anchor_takes_at_most_15_taps(site, time):
    Job(site, UH_300).until()
    time.passes(minutes=10)
    async with gloved(site, SIZES[0]) as glove:
        await glove.tap("Same again")
        await glove.until(temperature=18)
        time.passes(minutes=40)
        await glove.tick()
        await glove.until()
        assert glove.taps <= 15
    record = stored(site)[1]
    assert (record.status, record.plan.cleaning, record.batches) == ("cured", "CAC", ("L2211",))
    assert all(line.at for line in record.steps)


async def test_twenty_bars_take_at_most_3_taps_each(site):
    async with gloved(site) as glove:
        await glove.describe("PE 1000", "Ø16", 400, count=20)
        await glove.tap("Start")
        await glove.until()
        assert glove.taps <= 60
    assert [record.status for record in stored(site)] == ["curing"] * 20


async def test_a_resumed_countdown_is_right_and_rings_before_it_ends(site, time):
    Job(site).until("set")
    time.passes(seconds=100)
    async with gloved(open_site(site.folder, time)) as glove:
        bells = []
        glove.app.bell = lambda: bells.append(time.steady)
        await glove.tap("Resume B14: Set")
        assert glove.step.deadline - time.wall == timedelta(seconds=80)
        await glove.tick()
        assert ("working time left" in glove.text, bells) == (True, [])
        time.passes(seconds=40)
        await glove.tick()
        assert ("SET IT NOW" in glove.text, bells) == (True, [140])
        await glove.tap("Back")
        time.passes(seconds=41)
        await glove.tick()
        assert bells == [140, 181]
        await glove.tap("Resume")
        assert "TIME IS UP" in glove.text
        await glove.tap("It went in late")
        assert "ON HOLD" in glove.text


async def test_hitting_steel_and_undoing_a_wrong_tap(site):
    job = Job(site, count=3).until("drill")
    async with gloved(site, SIZES[0]) as glove:
        await glove.tap("Resume", "Done", "Undo", "Yes, undo it")
        assert "embedment 110" in glove.text
        await glove.tap("Problem", "Hit steel", "No. 2", "OK")
        await glove.tap("Problem", "A hole differs", "Hole depth", "No. 3", "OK")
        await glove.enter(130)
        await glove.until()
    assert [job.record(n).status for n in (1, 2, 3, 4)] == [
        "curing",
        "abandoned",
        "curing",
        "curing",
    ]
    assert job.record(3).built["hole_depth"] == 130


async def test_a_failed_write_is_shown_and_can_be_tried_again(site):
    job = Job(site).until("cartridge")
    engine = site.database.engine

    def refuse(connection, _record):
        connection.execute("PRAGMA query_only = ON")

    async with gloved(site) as glove:
        await glove.tap("Resume", "Enter batch")
        await glove.enter("K7")
        event.listen(engine, "connect", refuse)
        engine.dispose()
        await glove.enter("3/27")
        assert "NOT SAVED" in glove.text
        await glove.tap("Try again")
        assert job.step.key == "cartridge"
        event.remove(engine, "connect", refuse)
        engine.dispose()
        await glove.tap("Try again")
        assert glove.step.key == "marks"
    assert job.until().record().batches == ("K7",)


async def test_a_slip_on_the_keypad_is_named_and_not_stored(site):
    job = Job(site).until("temperature")
    async with gloved(site, SIZES[1]) as glove:
        await glove.tap("Resume")
        await glove.enter("125")
        assert "must be between -60 and 100 °C" in glove.text
        await glove.tap("⌫")
        await glove.enter(",5")
    assert job.record().built["temperature"] == 12.5
