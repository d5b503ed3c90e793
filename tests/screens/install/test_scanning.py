"""A scanner that types or pastes a GS1 code into the terminal app."""

import pytest
from screens.glove import gloved
from site_rig import UH_300, Job, logged
from textual import events

CODE = "]d2010401234567890110L2211\x1d21778899\x1d17270900"


async def scan(glove, pasted=False):
    if pasted:
        glove.app.post_message(events.Paste(CODE))
    for sign in "" if pasted else CODE:
        key = "ctrl+right_square_bracket" if sign == "\x1d" else sign
        glove.app.post_message(events.Key(key, sign))
    await glove.settle()
    await glove.press("enter")


@pytest.mark.parametrize("pasted", [False, True])
async def test_a_scanned_cartridge_is_not_asked_for_its_expiry(site, pasted):
    job = Job(site).until("cartridge")
    async with gloved(site) as glove:
        await glove.tap("Resume", "Enter batch and expiry")
        await scan(glove, pasted)
        assert glove.step.key != "cartridge"
    record = job.until().record()
    assert (record.batches, record.built["expiry"]) == (("L2211",), "2027-09")


async def test_a_scan_in_the_search_box_lists_the_batch(site):
    logged(site, "B1", **UH_300)
    logged(site, "B2", **UH_300, batch="L22110")
    async with gloved(site) as glove:
        await glove.tap("Records")
        await scan(glove)
        assert [label[:4] for label in glove.labels if "M12" in label] == ["B1/1"]
