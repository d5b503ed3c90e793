"""Changes at the office, each with the end that a careful supervisor would expect."""

import pytest
from site_rig import PAPER, Job, logged, schedule
from story_rig import (
    FAIL,
    PAIR,
    PASS,
    ROD,
    anchors_of,
    delivers_as_an_installer,
    design,
    findings,
    meet,
    send,
    sign_off,
    status,
    still_open,
)

from siteapp.model.description import Description
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects
from siteapp.services.work import runs

TENDON = "A tendon runs here: do not drill"


def test_a_released_failure_does_not_cover_a_load_above_the_one_it_failed_at(site):
    design(site, tension=10)
    (anchor,) = logged(site)
    proofs.draw(site, "Depot")
    proofs.record_test(site, anchor, FAIL)  # At 20 kN.
    reviews.release(site, [anchor], "It failed at 20 kN, and carries only 10")
    sign_off(site)
    assert still_open(site) == []
    design(site, tension=45)
    assert status(site, anchor) == "on_hold"


def test_a_light_retest_does_not_excuse_a_failure_under_a_higher_load(site):
    design(site, tension=10)
    (anchor,) = logged(site)
    proofs.draw(site, "Depot")
    proofs.record_test(site, anchor, FAIL | {"load": 8})
    reviews.release(site, [anchor], "The rig slipped. Test it again")
    proofs.record_test(site, anchor, PASS | {"load": 11})
    sign_off(site)
    design(site, tension=45)
    assert status(site, anchor) == "on_hold"


def test_carbon_steel_where_stainless_is_specified_is_held(site):
    design(site, steel="A4-70")
    (anchor,) = logged(site, steel="8.8")
    sign_off(site)
    assert status(site, anchor) == "on_hold"


def test_a_hold_is_not_lost_when_the_crew_hits_steel_and_moves_the_hole(site, tablets, time):
    design(site)
    send(site, crew := tablets())
    reviews.hold(site, anchors_of(site), TENDON)
    Job(crew, {}, mark="B1").until("drill").answer("hit_steel").until()
    time.passes(hours=2)
    meet(site, crew)
    sign_off(site)
    assert "On hold: do not load" in still_open(site)


def test_a_note_on_an_abandoned_hole_waits_for_the_supervisor(site, time):
    design(site)
    job = Job(site, {}, mark="B1").until("drill").answer("hit_steel").until()
    reviews.note(site, [job.anchor(1)], "We cut through a bar here. Is the slab all right?")
    time.passes(hours=2)
    sign_off(site)
    assert still_open(site) == ["Unanswered notes"]


@pytest.mark.parametrize("slip", ["replace", "count"])
def test_a_hold_outlasts_a_line_that_is_taken_off_and_put_back(site, slip):
    design(site, count=2)
    reviews.hold(site, anchors_of(site)[-1:], TENDON)
    if slip == "replace":
        other = "B2,Level 2,UH 300,M16,8.8,125,1,C25/30,no,0,45"
        assert schedule(site, other, replace=True).stored
        logged(site, "B2")
    else:
        design(site, count=1)
    design(site, count=2)
    logged(site, count=2)
    sign_off(site)
    assert "On hold: do not load" in still_open(site)


def test_a_plates_spare_anchor_does_not_stand_in_for_its_other_place(site, tablets):
    design(site, **PAIR)
    first, second = logged(site, count=2)
    reviews.reject(site, [first], "It turns by hand")
    send(site, crew := tablets())
    logged(crew)
    reviews.release(site, [first], "It was the nut that turned")
    meet(site, crew)
    reviews.reject(site, [second], "It pulled out")
    sign_off(site)
    assert still_open(site) == ["Planned, not installed"]


@pytest.mark.parametrize("seen", [{"cracked": True}, {"concrete": "C20/25"}], ids=str)
def test_rejecting_the_anchor_that_showed_poor_concrete_does_not_free_its_mate(site, seen):
    design(site, **PAIR | {"tension": 98})
    (showed,), (mate,) = logged(site, **seen), logged(site)
    assert status(site, mate) == "on_hold"
    reviews.reject(site, [showed], "The concrete is not as drawn")
    logged(site)
    sign_off(site)
    assert status(site, mate) == "on_hold"


def test_a_line_that_never_saw_the_work_does_not_drop_what_the_site_stated(site, tablets, time):
    design(site)
    time.passes(days=1)
    crew = tablets()
    (anchor,) = logged(crew, **ROD | {"cracked": True}, location="Level 2")
    assert status(crew, anchor) == "on_hold"
    meet(site, crew)
    assert status(site, anchor) == "on_hold"


def test_a_void_correction_for_the_worse_still_waits_for_a_supervisor(site, tablets):
    design(site)
    (anchor,) = logged(site)
    sign_off(site)
    send(site, crew := tablets())
    reviews.correct(crew, [anchor], {"embedment": 80}, "Measured: it is only 80 deep")
    assert status(crew, anchor) == "on_hold"
    delivers_as_an_installer(crew, site)
    assert status(site, anchor) == "on_hold"


def test_crossing_witness_rules_both_hold(site, tablets, time):
    design(site, direction="overhead")
    send(site, other := tablets())
    projects.configure(site, "Depot", {"witness": "overhead"})
    projects.configure(other, "Depot", {"witness": "sustained"})
    time.passes(hours=1)
    (anchor,) = logged(other, set_at="2026-03-02T08:30Z")
    time.passes(hours=2)
    meet(site, other)
    assert "no_witness" in findings(site, anchor)


def test_a_witness_rule_reaches_holes_that_are_not_injected_yet(site, time):
    design(site)
    job = Job(site, {}, mark="B1").until("drill")
    time.passes(minutes=10)
    projects.configure(site, "Depot", {"witness": "all"})
    time.passes(minutes=10)
    assert job.until("witness", "cartridge").step.key == "witness"


def test_a_release_lapses_when_a_plates_overload_goes_and_comes_back(site):
    design(site, **PAIR)
    (short,), (mate,) = logged(site, embedment=80), logged(site)
    reviews.release(site, [mate], "This one is sound. No. 1 will be replaced")
    reviews.reject(site, [short], "Too short")
    assert findings(site, mate) == set()
    logged(site, embedment=90)
    assert findings(site, mate) == {"group"}
    assert status(site, mate) == "on_hold"


def test_an_import_of_the_same_file_does_not_lift_the_hold_on_a_deleted_anchor(site, tablets):
    design(site, count=2)
    send(site, crew := tablets())
    design(site, count=1)
    _, deleted = logged(crew, count=2)
    meet(site, crew)
    assert findings(site, deleted) == {"withdrawn"}
    design(site, count=1)
    assert status(site, deleted) == "on_hold"


def test_a_lower_count_leaves_one_plate_that_can_be_finished(site):
    design(site, **PAIR | {"count": 4})
    first, _, third, _ = anchors_of(site)
    for anchor in (first, third):
        runs.log_work(site, Description.read(PAPER), anchor)
    design(site, **PAIR)
    reviews.reject(site, [third], "That plate is deleted")
    design(site, **PAIR)
    logged(site)
    sign_off(site)
    assert still_open(site) == []


def test_a_mark_that_both_devices_took_off_is_no_lasting_dispute(site, tablets):
    other = "B2,Level 2,UH 300,M16,8.8,125,1,C25/30,no,0,45"
    design(site)
    send(site, crew := tablets())
    design(crew, tension=40)
    for device in (site, crew):
        schedule(device, other, replace=True)
    meet(site, crew)
    schedule(site, other, replace=True)
    logged(site, "B2")
    sign_off(site)
    assert still_open(site) == []
