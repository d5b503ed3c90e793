"""Paper work on one anchor, withdrawals, recalls, and decisions on what has since changed."""

import pytest
from site_rig import B1, UH_300, Job, logged, schedule, statuses
from web.office import follow, press, submit, text_of
from web.web_support import send, tap_on
from web_rig import client, served

from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects

CODE = "]d2010401234567890110L2211\x1d17270900"
WORK = {"installer": "Crew A", "batch": CODE, "expiry": "", "temperature": "20", "hole": "dry"}


@pytest.fixture
async def address(site):
    schedule(site, B1)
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


def standing(site):
    return list(statuses(site).values())


async def test_paper_goes_once_on_the_anchor_whose_tag_was_scanned(site, office):
    anchor = list(records.ids(site, Search()))[1]
    form = await follow(office, await office.get(f"/r/{anchor}"), "Enter from paper")
    assert "So far: 125 mm" in form.page
    refused = await press(office, form, "Save", **WORK, embedment="80", set_at="2026-03-09 10:00")
    assert refused.status == 400 and "in the future" in refused.page
    assert 'value="80"' in refused.page
    for _ in range(2):
        done = await submit(office, refused, "Save", **WORK, embedment="80", set_at="2026-03-01")
        assert "Saved." in text_of(done) and "Enter from paper" not in done.page
    assert standing(site) == ["planned", "on_hold", "planned", "planned"]
    record = records.find(site, anchor)
    assert (record.batches, record.built["expiry"]) == (("L2211",), "2027-09")


async def test_paper_finishes_a_run_that_was_left(site, time, crew):
    anchor = Job(site, {}, mark="B1", count=1).until("marks").anchor(1)
    time.passes(hours=3)
    form = await follow(crew, await crew.get(f"/r/{anchor}"), "Enter from paper")
    await submit(crew, form, "Save", installer="Crew B", batch=CODE, set_at="2026-03-02 09:30")
    assert standing(site) == ["cured", "planned", "planned", "planned"]
    assert "Resume" not in (await crew.get("/")).page


async def test_a_scan_answers_the_cartridge_step(site, crew):
    job = Job(site, {}, mark="B1", count=1).until("cartridge")
    assert (await send(crew, job, tap_on(job, batch="L2211", expiry=""))).status == 400
    assert (await send(crew, job, tap_on(job, batch=CODE, expiry=""))).status == 200
    record = job.until().record()
    assert (record.batches, record.built["expiry"]) == (("L2211",), "2027-09")


async def test_a_test_on_the_wrong_anchor_is_withdrawn_by_a_supervisor(site, office, crew):
    (anchor,) = logged(site)
    assert "Withdraw" not in (await office.get(f"/r/{anchor}")).page
    readings = {"load": 9, "hold": 5, "movement": 3, "gauge": "G-7", "result": "fail"}
    proofs.record_test(site, anchor, readings)
    (test,) = (event.id for event in records.find(site, anchor).events if event.kind == "tested")
    assert "Withdraw" not in (await crew.get(f"/r/{anchor}")).page
    form = await follow(office, await office.get(f"/r/{anchor}"), "Withdraw an entry")
    assert (await press(office, form, "Withdraw", text="It was B2/1")).status == 400
    refused = await press(office, form, "Withdraw", event=test, text=" ")
    assert refused.status == 400 and f'value="{test}" required checked' in refused.page
    assert standing(site)[0] == "on_hold"
    for _ in range(2):
        done = await submit(office, refused, "Withdraw", event=test, text="It was B2/1")
        assert "Saved." in text_of(done) and "It was B2/1" in done.page
    assert standing(site)[0] == "cured"


async def test_a_recall_waits_and_is_lifted_alone(site, office):
    traced = await office.get("/batch", batch=CODE)
    assert "Lift the recall" not in traced.page
    await submit(office, traced, "Hold the whole batch", text="Recalled")
    first, _, _ = (logged(site, embedment=depth)[0] for depth in (125, 80, 125))
    reviews.reject(site, [first], "Pulled out")
    assert standing(site)[:3] == ["rejected", "on_hold", "on_hold"]
    traced = await office.get("/batch", batch="l 2211")
    assert (await press(office, traced, "Lift the recall", text=" ")).status == 400
    lifted = await submit(office, traced, "Lift the recall", text="Cleared")
    assert "Lift the recall" not in lifted.page
    assert standing(site)[:3] == ["rejected", "on_hold", "cured"]


@pytest.mark.parametrize(("act", "after"), [("accept", "accepted"), ("release", "cured")])
async def test_all_that_match_leaves_out_a_rejected_anchor(site, office, act, after):
    first, second = logged(site, count=2)
    reviews.reject(site, [first], "Pulled out")
    reviews.hold(site, [second], "Check the nut")
    form = await office.get("/review/decide", act=act, all=1, batch="L2211")
    assert "left out: 1" in form.page
    await submit(office, form, f"{act.capitalize()} 1 anchor", text="Fine")
    assert standing(site)[:2] == ["rejected", after]
    form = await office.get("/review/decide", act=act, all=1, status="rejected")
    await submit(office, form, f"{act.capitalize()} 1 anchor", text="The wrong one was rejected")
    assert standing(site)[:2] == [after, after]


@pytest.mark.parametrize(("act", "after"), [("accept", "accepted"), ("release", "cured")])
@pytest.mark.parametrize(
    "path",
    [
        "/anchors/{0}/{1}",
        "/review/decide?act={1}&anchor={0}",
        "/review/decide?act={1}&all=1&flag=hold",
    ],
)
async def test_a_decision_covers_only_what_was_shown(site, office, path, act, after):
    anchors = logged(site)
    reviews.hold(site, anchors, "Check the nut")
    form = await office.ask("GET", path.format(anchors[0], act))
    reviews.inspect(site, anchors, "Cracked all round", sound=False)
    changed = await press(office, form, act.capitalize(), text="Only the nut")
    assert changed.status == 409 and standing(site)[0] == "on_hold"
    assert "Cracked all round" in changed.page and "Only the nut" in changed.page
    await submit(office, changed, act.capitalize(), text="The crack is in the screed")
    assert standing(site)[0] == after


async def test_the_proof_criteria_are_on_the_projects_form(site, office):
    form = await office.get("/projects")
    assert 'name="proof_hold" value="30"' in form.page
    await submit(office, form, "Save Depot", proof_hold="60", proof_movement="0,5")
    project = projects.project_named(site, "Depot")
    assert (project.proof_hold, project.proof_movement) == (60, 0.5)


async def test_a_tag_says_stop_while_its_plate_lacks_an_anchor(site, address):
    sound, bad = logged(site, "P1", **UH_300, columns=2, spacing_x=200)
    async with client(address) as stranger:
        assert '<h1 class="status">' in (await stranger.get(f"/r/{sound}")).page
        reviews.reject(site, [bad], "It turns")
        page = (await stranger.get(f"/r/{sound}")).page
    assert '<h1 class="status stop">' in page and "do not load its plate" in page
