"""Decisions, notes, corrections, batches and proof tests, without scripts."""

import pytest
from site_rig import Job
from web.office import follow, logged, press, submit, text_of
from web_rig import client, served

from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.review import reviews

TEST = {"load": "11,5", "hold": "60", "movement": "0,1", "gauge": "G-7", "result": "pass"}


@pytest.fixture
async def address(site):
    async with served(site) as address:
        yield address


@pytest.fixture
async def office(address):
    async with client(address, "supervisor") as visitor:
        yield visitor


@pytest.fixture
async def crew(address):
    async with client(address, "installer") as visitor:
        yield visitor


def statuses(site):
    return [summary.status for summary in records.summaries(site, Search())]


async def test_a_hold_needs_a_reason_to_be_released(site, office, crew):
    (anchor,) = logged(site)
    record = await crew.get(f"/r/{anchor}")
    assert "/accept" not in record.page and "/correct" not in record.page
    await submit(crew, await follow(crew, record, "Hold"), "Put on hold", text="It turns")
    held = await follow(office, await office.get("/dashboard"), "On hold: 1")
    assert "It turns" in text_of(held)
    record = await follow(office, held, "L1/1")
    for act in ("Accept", "Release"):
        refused = await press(office, await follow(office, record, act), act, text=" ")
        assert refused.status == 400 and statuses(site) == ["on_hold"]
    await submit(office, await follow(office, record, "Release"), "Release", text="Only the nut")
    done = await submit(office, await follow(office, record, "Accept"), "Accept")
    assert "Saved. Accepted" in text_of(done) and statuses(site) == ["accepted"]


@pytest.mark.parametrize(
    ("act", "button", "typed", "wrong"),
    [
        ("note", "Send", {"text": "Look here"}, {"text": "Look here" * 99}),
        ("inspect", "Record", {"text": "No rust", "result": "sound"}, {"result": ""}),
        ("correct", "Record", {"text": "Misread", "batch": "L2217"}, {"bit": "wide"}),
        ("test", "Record", TEST, {"load": "heavy"}),
    ],
)
async def test_a_bad_entry_is_kept_and_a_double_one_stored_once(
    site, office, act, button, typed, wrong
):
    (anchor,) = logged(site)
    before, form = records.find(site, anchor), await office.get(f"/anchors/{anchor}/{act}")
    refused = await press(office, form, button, **typed | wrong)
    assert refused.status == 400 and 'role="alert">' in refused.page
    for name, value in (typed | wrong).items():
        kept = f">{value}</textarea>" if name == "text" else f'value="{value}"'
        assert kept in refused.page
    for _ in range(2):
        assert "Saved." in text_of(await submit(office, refused, button, **typed))
    assert len(records.find(site, anchor).events) == len(before.events) + 1


async def test_notes_pass_both_ways(site, office, crew):
    (anchor,) = logged(site)
    note = f"/anchors/{anchor}/note"
    await submit(crew, await crew.get(note), "Send", text="Rebar was near")
    listed = await follow(office, await office.get("/dashboard"), "Note for the supervisor: 1")
    asked = await follow(office, listed, "Rebar was near")
    await submit(office, await office.get(note), "Send", text="Send a photo")
    await submit(office, asked, "Mark as read")
    record = await follow(crew, await crew.get("/"), "Send a photo")
    await submit(crew, record, "Mark as read")
    assert "Send a photo" not in (await crew.get("/")).page


async def test_ticked_anchors_are_decided_together_or_not_at_all(site, office):
    first, second, _ = logged(site, 3)
    assert "Tick at least one" in (await office.get("/review/decide", act="accept")).page
    reviews.hold(site, [second], "Cracked")
    ticked = f"anchor={first}&anchor={second}"
    form = await office.ask("GET", f"/review/decide?act=accept&{ticked}")
    assert "L1/2 is on hold" in (await press(office, form, "Accept 2")).page
    assert statuses(site) == ["cured", "on_hold", "cured"]
    form = await office.ask("GET", f"/review/decide?act=reject&{ticked}")
    assert "Rejected: 2." in (await submit(office, form, "Reject 2", text="Too near")).page
    assert statuses(site) == ["rejected", "rejected", "cured"]


async def test_all_that_match_is_more_than_a_page_but_only_what_was_shown(site, office):
    logged(site, 60)
    logged(site, mark="M1", location="Cellar")
    listed = await follow(office, await office.get("/dashboard"), "Roof: 60")
    assert "51 to 60 of 60" in text_of(await follow(office, listed, "Next"))
    form = await office.get("/review/decide", act="accept", all=1, location="Roof")
    logged(site, mark="L2")
    changed = await press(office, form, "Accept 60", text="Walked the roof")
    assert changed.status == 409 and "Walked the roof" in changed.page
    assert "accepted" not in statuses(site)
    await submit(office, changed, "Accept 61")
    assert statuses(site) == ["accepted"] * 61 + ["cured"]


async def test_a_batch_is_traced_and_held(site, office):
    anchor = logged(site, 2)[0]
    logged(site, mark="M1", batch="K9")
    logged(site, project="Yard")
    traced = await follow(office, await office.get(f"/r/{anchor}"), "Trace L2211")
    assert "3 anchors in all projects" in text_of(traced)
    assert (await press(office, traced, "Hold the whole batch")).status == 400
    assert "On hold: 3" in text_of(await submit(office, traced, "Hold the whole", text="Recall"))
    assert statuses(site) == ["on_hold", "on_hold", "cured", "on_hold"]


async def test_a_failed_proof_test_widens_the_sample(site, office, crew):
    logged(site, 20)
    lots = await submit(office, await office.get("/proofs", project="Depot"), "Draw 3")
    assert "BS 8539" in lots.page and "3 of 20 to test: 3 due" in lots.page
    assert "Proof tests due (3)" in (await crew.get("/")).page
    form = await follow(office, lots, "Test L1/")
    assert "Test load" in form.page
    done = await submit(office, form, "Record", **TEST | {"result": "fail", "load": "60"})
    for words in ("On hold", "FAILED", "3 more drawn", "yields the steel"):
        assert words in text_of(done)
    assert "1 failed, 5 due" in (await follow(office, done, "Other proof tests")).page


async def test_no_test_is_offered_or_taken_before_cure(site, crew):
    path = f"/anchors/{Job(site).until().anchor(1)}/test"
    form = await crew.get(path)
    assert "must not be tested" in form.page and "Record the test" not in form.page
    assert (await crew.post(path, **TEST)).status == 409
