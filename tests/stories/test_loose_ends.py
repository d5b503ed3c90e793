"""What is easily forgotten: a line without a load, an empty hole, a test that came early."""

import pytest
from site_rig import PE_1000, Job, logged
from story_rig import (
    HELD,
    PASS,
    design,
    findings,
    last_event,
    meet,
    outcome,
    send,
    sign_off,
    status,
    still_open,
)

from siteapp.services import records
from siteapp.services.review import proofs, reviews

UNLOADED = {"tension": None, "drilling": "hammer", "hole": "dry"}
UNFILLED = "Abandoned holes not filled"


@pytest.mark.parametrize("concrete", ["C25/30", None], ids=["with a check", "without one"])
def test_a_near_edge_that_an_unloaded_line_lacks_is_held_and_a_far_one_is_not(site, concrete):
    design(site, **UNLOADED, count=2, concrete=concrete)
    (near,), (far,) = (logged(site, count=1, edge_left=edge) for edge in (80, 3000))
    assert [status(site, near), status(site, far)] == ["on_hold", "cured"]


@pytest.mark.parametrize(
    ("line", "change"),
    [
        (PE_1000 | {"steel": None, "embedment": 160}, {"drilling": "diamond"}),
        ({}, {"hole": "flooded"}),
    ],
)
def test_a_weaker_bond_than_an_unloaded_line_has_is_held(site, line, change):
    design(site, **UNLOADED | line)
    (anchor,) = logged(site, **change)
    assert "not_as_specified" in findings(site, anchor)


def with_an_empty_hole(site, time):
    design(site)
    job = Job(site, {}, mark="B1").until("drill").answer("hit_steel").until("fill")
    time.passes(hours=2)
    return job


def test_an_abandoned_hole_keeps_the_project_open_until_it_is_filled(site, time):
    job = with_an_empty_hole(site, time)
    sign_off(site)
    assert still_open(site) == [UNFILLED]
    job.answer("done")
    assert still_open(site) == []


def test_an_abandoned_hole_that_was_left_empty_needs_a_release(site, time):
    job = with_an_empty_hole(site, time).answer("not_done")
    sign_off(site)
    assert still_open(site) == [UNFILLED]
    assert records.find(site, job.anchor(1)).releasable
    reviews.release(site, [job.anchor(1)], "Grouted with the plate")
    assert still_open(site) == []


def test_a_proof_load_within_a_cure_that_turned_out_longer_is_held(site, time):
    design(site)
    anchor = Job(site, {}, mark="B1").until().anchor(1)
    time.passes(minutes=40)  # The cure is 30 min at 20 °C, and 120 min at 6 °C.
    proofs.record_test(site, anchor, PASS)
    time.passes(hours=2)
    reviews.correct(site, [anchor], {"temperature": 6}, "From the site diary")
    assert outcome(site, anchor) == HELD
    reviews.withdraw(site, last_event(site, anchor, "tested"), "It was another anchor")
    assert outcome(site, anchor) == ("accepted", True)


@pytest.mark.parametrize(("set_at", "expected"), [("08:02", set()), ("08:20", {"late"})])
def test_a_corrected_time_of_setting_is_held_against_the_working_time(site, time, set_at, expected):
    design(site)
    anchor = Job(site, {}, mark="B1").until().anchor(1)  # Injected at 08:00, with 3 min to set.
    time.passes(hours=2)
    reviews.correct(site, [anchor], {"set_at": f"2026-03-02T{set_at}Z"}, "From the site diary")
    assert findings(site, anchor) == expected


def test_the_replacement_of_a_hole_that_the_schedule_dropped_is_held(site, tablets, time):
    design(site, count=2)
    send(site, crew := tablets())
    job = Job(crew, {}, mark="B1").until("drill")
    design(site, count=1)
    job.answer("hit_steel", 2).until()
    time.passes(hours=2)
    meet(site, crew)
    assert [findings(site, job.anchor(number)) for number in (1, 3)] == [set(), {"withdrawn"}]
