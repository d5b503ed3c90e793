"""What was learnt at a hole outlasts another layout, a vague form and a crossing revision."""

from datetime import timedelta

import pytest
from site_rig import Job, logged
from story_rig import (
    BAR,
    BARS,
    FAIL,
    HELD,
    PAIR,
    anchors_of,
    crew_of,
    design,
    findings,
    finish,
    meet,
    objections,
    one_hole,
    only,
    outcome,
    record,
    regardless,
    schedule_file,
    status,
    still_open,
)

from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import schedules


@pytest.mark.parametrize("when", ["2026-03-02", "2026-03-02T15:00Z"])
def test_frost_on_a_form_reaches_a_mate_that_was_curing_that_day(site, time, when):
    design(site, **BARS)
    first = only(one_hole(site).until())  # 09:00 local time, 20 °C, so 12 h
    time.passes(days=1)
    (second,) = logged(site, count=1, set_at=when, temperature=2)
    reviews.reject(site, [second], "Too cold")
    one_hole(site).until()
    time.passes(days=5)
    assert outcome(site, first) == HELD


def test_a_form_does_not_set_a_replacement_before_the_run_gave_up_the_first_hole(site, time):
    design(site, **BAR)
    job = one_hole(site).until("drill")
    time.passes(minutes=10)
    job.usual()
    time.passes(minutes=10)
    job.answer("hit_steel")
    time.passes(hours=1)
    finish(site, job.anchor(2), time.wall - timedelta(days=1))
    assert status(site, job.anchor(2)) == "curing"


@pytest.mark.parametrize("same_form", [True, False])
def test_the_old_form_entered_again_for_a_replacement_is_pointed_out(site, time, same_form):
    design(site)
    (first,) = logged(site)
    time.passes(days=7)
    proofs.record_test(site, first, FAIL)
    reviews.reject(site, [first], "Pulled out")
    (second,) = logged(site, **{} if same_form else {"set_at": time.wall.isoformat()})
    assert ("entered_twice" in findings(site, second, "hints")) == same_form


def test_a_lower_load_on_the_form_does_not_hide_the_runs_after_a_revision(site, tablets, time):
    design(site)
    job = one_hole(crew := crew_of(site, tablets), tension=80)
    design(site, tension=44)
    time.passes(hours=1)
    finish(crew, only(job), time.wall, tension=40)
    meet(site, crew)
    time.passes(days=2)
    assert outcome(site, only(job)) == HELD


@pytest.mark.parametrize("revised", [PAIR, {"thickness": 400, "tension": 40}])
def test_a_thin_slab_outlasts_a_revision(site, time, revised):
    design(site, thickness=400)
    job = one_hole(site).until("drill").usual().answer("change:thickness", thickness=140)
    assert objections(job)
    reviews.reject(site, [only(job)], "The slab is only 140 thick")
    design(site, **revised)
    job = regardless(Job(site, {}, mark="B1"))
    time.passes(days=2)
    assert outcome(site, only(job)) == HELD


@pytest.mark.parametrize("synced_first", [True, False])
def test_a_recall_finds_the_cartridge_that_only_the_run_read(site, tablets, time, synced_first):
    design(site)
    job = one_hole(crew := crew_of(site, tablets)).until("inject")
    if synced_first:
        meet(site, crew)
    time.passes(minutes=5)
    finish(site, only(job), time.wall, batch="not recorded")
    reviews.release(site, [only(job)], "All cartridges on site are in date")
    meet(site, crew)
    reviews.hold_batch(site, "L2211", "The maker's recall")
    time.passes(days=2)
    assert outcome(site, only(job)) == HELD


def test_a_hold_on_a_begun_hole_outlasts_its_line_being_taken_off_and_put_back(site):
    design(site)
    first = only(one_hole(site).until("drill"))
    reviews.hold(site, [first], "A tendon runs here")
    schedules.import_schedule(site, "Depot", schedule_file(mark="B2"), replace=True)
    reviews.reject(site, [first], "Off the schedule")
    schedules.import_schedule(site, "Depot", schedule_file(), replace=True)
    (planned,) = set(anchors_of(site, "on_hold")) - {first}
    assert record(site, planned)["deviations"][0]["message"] == "Put on hold: A tendon runs here"
    assert still_open(site)


def test_a_release_lapses_when_a_crossing_revision_took_its_finding_away(site, tablets, time):
    design(site)
    (anchor,) = logged(site)
    design(site, tension=80)
    other = crew_of(site, tablets)
    reviews.release(other, [anchor], "Propped until the design is put right")
    design(site, tension=45)
    meet(site, other)
    assert not findings(site, anchor)
    time.passes(days=30)
    design(site, tension=80)
    assert status(site, anchor) == "on_hold"
    meet(site, other)
    reviews.release(other, [anchor], "Propped again")
    assert status(other, anchor) == "cured"
