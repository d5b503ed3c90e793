"""Paper work on one anchor, withdrawals, recalls, and decisions on what has since changed."""

import pytest
from screens.glove import gloved
from site_rig import B1, Job, logged, schedule, statuses

from siteapp.services import records
from siteapp.services.review import reviews
from siteapp.services.schedule import projects
from siteapp.services.settings import SETTINGS
from siteapp.workflows.schedule.project import PROJECT_SETTINGS

PHONE = (40, 30)
CODE = "(01)04012345678901(17)270900(10)L2211"


@pytest.fixture(autouse=True)
def planned(site):
    schedule(site, B1)


def standing(site):
    return list(statuses(site).values())


async def type_in(glove, *texts):
    for text in texts:
        glove.app.screen.query_one("Input").value = text
        await glove.press("enter")


async def test_paper_goes_on_the_anchor_whose_record_is_open(site):
    async with gloved(site, PHONE) as glove:
        await glove.tap("Supervise", "Anchors", "B1/2", "Actions", "Enter from paper")
        await type_in(glove, CODE, "2026-03-09 10:00")
        assert "Expiry: 2027-09" in glove.labels
        await glove.tap("Concrete temperature")
        await type_in(glove, "20")
        await glove.tap("Hole: ", "dry", "Embedment")
        await type_in(glove, "80")
        await glove.tap("Save the work")
        assert "NOT SAVED" in glove.text and "in the future" in glove.text
        await glove.tap("Set at")
        await type_in(glove, "2026-03-01 10:00")
        await glove.tap("Save the work")
        assert "On hold" in glove.text
        await glove.tap("Actions")
        assert "Enter from paper" not in glove.labels
    assert standing(site) == ["planned", "on_hold", "planned", "planned"]


async def test_paper_finishes_a_run_that_was_left(site, time):
    anchor = Job(site, {}, mark="B1", count=1).until("marks").anchor(1)
    time.passes(hours=3)
    async with gloved(site) as glove:
        await glove.tap("Records")
        await type_in(glove, anchor)
        await glove.tap("Actions", "Enter from paper")
        await type_in(glove, "L2211", "3/27", "2026-03-02 09:30")
        await glove.tap("Save the work", "Back", "Back")
        assert not [label for label in glove.labels if "Resume" in label]
    assert standing(site) == ["cured", "planned", "planned", "planned"]


async def test_one_of_two_holds_is_withdrawn(site):
    anchors = logged(site)
    reviews.hold(site, anchors, "Wrong [anchor]")
    reviews.hold(site, anchors, "It turns")
    async with gloved(site, PHONE) as glove:
        await glove.tap("Supervise", "On hold: 1", "B1/1", "Actions", "Withdraw an entry")
        await glove.tap("Wrong [anchor]")
        await type_in(glove, "It was B2/1")
        assert "Withdrawn" in glove.text and standing(site)[0] == "on_hold"
    (left,) = records.find(site, anchors[0]).deviations
    assert "It turns" in left.message


async def test_lifting_a_recall_leaves_other_holds(site):
    first, _, _ = (logged(site, embedment=depth)[0] for depth in (125, 80, 125))
    reviews.reject(site, [first], "Pulled out")
    async with gloved(site, PHONE) as glove:
        await glove.tap("Supervise", "Trace a batch")
        await type_in(glove, CODE)
        assert "Lift the recall" not in glove.labels
        await glove.tap("Hold the whole batch", "R", "OK")
        assert standing(site)[:3] == ["rejected", "on_hold", "on_hold"]
        await glove.tap("Lift the recall", "C", "OK")
        assert "Lift the recall" not in glove.labels
    assert standing(site)[:3] == ["rejected", "on_hold", "cured"]


async def test_a_batch_is_recalled_before_any_anchor_has_it(site):
    async with gloved(site) as glove:
        await glove.tap("Supervise", "Trace a batch")
        await type_in(glove, "l 2211")
        await glove.tap("Hold the whole batch", "R", "OK")
        assert "will be held" in glove.text
    logged(site)
    assert standing(site)[0] == "on_hold"


async def test_ticking_all_leaves_out_a_rejected_anchor(site):
    first, second = logged(site, count=2)
    reviews.reject(site, [first], "Pulled out")
    reviews.hold(site, [second], "Check the nut")
    async with gloved(site) as glove:
        await glove.tap("Supervise", "Anchors", "Tick all")
        assert "not ticked: 1" in glove.text
        await glove.tap("Release", "K", "OK")
        assert standing(site)[:2] == ["rejected", "cured"]
        await glove.tap("Filter", "Status", "Rejected", "Tick all", "Release", "K", "OK")
    assert standing(site)[:2] == ["cured", "cured"]


@pytest.mark.parametrize("way", [("Tick all",), ("B1/1", "Actions")])
@pytest.mark.parametrize("act", [("Release",), ("Accept", "Yes")])
async def test_a_decision_covers_only_what_was_shown(site, way, act):
    anchors = logged(site)
    reviews.hold(site, anchors, "Check the nut")
    async with gloved(site) as glove:
        await glove.tap("Supervise", "On hold: 1", *way, *act)
        reviews.inspect(site, anchors, "Cracked all round", sound=False)
        await glove.tap("K", "OK")
        assert "That did not work" in glove.text and standing(site)[0] == "on_hold"
        await glove.tap("OK")
        assert ("Cracked all round" if "Actions" in way else "0 of 1 ticked") in glove.text
        await glove.tap(way[-1], *act, "K", "OK")
    assert standing(site)[0] == {"Release": "cured", "Accept": "accepted"}[act[0]]


async def test_the_waiting_time_and_the_proof_criteria_are_settings(site):
    async with gloved(site, PHONE) as glove:
        await glove.tap("Settings", SETTINGS["stale_hours"].label)
        await type_in(glove, "2")
        await glove.tap("A project's settings", "Depot", PROJECT_SETTINGS["proof_hold"].label)
        await type_in(glove, "60")
        await glove.tap(PROJECT_SETTINGS["proof_movement"].label)
        await type_in(glove, "0,5")
    project = projects.project_named(site, "Depot")
    assert (site.settings.stale_hours, project.proof_hold, project.proof_movement) == (2, 60, 0.5)
