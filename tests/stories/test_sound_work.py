"""Days with mishaps but no fault. Each ends accepted, in a project that is complete."""

import pytest
from site_rig import Job, logged
from story_rig import (
    BAR,
    BARS,
    FAIL,
    PAIR,
    ROD,
    crew_of,
    design,
    findings,
    finish,
    meet,
    one_hole,
    only,
    outcome,
)

from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects

DONE = "accepted", True


def test_steel_hit_on_a_pair(site, time):
    design(site, **PAIR)
    job = Job(site, {}, mark="B1").until("drill").answer("hit_steel", 2).until()
    time.passes(days=5)
    job.until()
    assert outcome(site, job.anchor(3)) == DONE


def test_weekend_pause(site, time):
    design(site, **BARS)
    job = Job(site, {}, mark="B1").until("inject")
    time.passes(days=3)
    job.until(temperature=8)
    time.passes(days=5)
    assert outcome(site, only(job)) == DONE


def test_frosty_morning_then_warm(site, time):
    design(site, **BARS)
    job = Job(site, {}, mark="B1").until("objection", temperature=2).answer("leave")
    time.passes(hours=5)
    job = Job(site, {}, mark="B1").until(temperature=9)
    time.passes(days=5)
    assert outcome(site, only(job)) == DONE


def test_frosty_morning_then_paper(site, time):
    design(site, **BARS)
    Job(site, {}, mark="B1").until("objection", temperature=2).answer("leave")
    time.passes(hours=3)
    ids = logged(site, count=2, temperature=9, set_at=time.wall.isoformat())
    time.passes(days=5)
    assert outcome(site, ids[0]) == DONE


def test_frosty_morning_then_paper_with_only_the_day(site, time):
    design(site, **BAR)
    one_hole(site).until("objection", temperature=2).answer("leave")
    time.passes(days=2)
    ids = logged(site, temperature=9, set_at="2026-03-03")
    time.passes(days=5)
    assert outcome(site, ids[0]) == DONE


def test_dead_tablet(site, tablets, time):
    design(site)
    crew = crew_of(site, tablets)
    anchor = only(one_hole(crew).until("inject"))
    time.passes(minutes=20)
    finish(site, anchor, time.wall)
    time.passes(days=5)
    meet(site, crew)
    assert outcome(site, anchor) == DONE


def test_expired_cartridge_put_aside(site, time):
    design(site)
    job = one_hole(site).until("label", batch="L1", expiry="2025-01")
    job.answer("cartridge", batch="L2", expiry="2027-01").until()
    time.passes(days=5)
    assert outcome(site, only(job)) == DONE


def test_replacement_after_a_failure(site, time):
    design(site, **PAIR)
    ids = logged(site, count=2)
    proofs.record_test(site, ids[0], FAIL)
    reviews.reject(site, ids[:1], "Failed")
    job = one_hole(site).until()
    time.passes(days=5)
    assert outcome(site, only(job)) == DONE


def test_witnessed_overhead(site, time):
    design(site, direction="overhead")
    projects.configure(site, "Depot", {"witness": "all"})
    job = one_hole(site).until(direction="overhead", witness="Site office")
    time.passes(days=5)
    assert outcome(site, only(job)) == DONE


def test_work_before_its_schedule(site, tablets, time):
    crew = tablets()
    ids = logged(crew, **ROD | PAIR)
    meet(site, crew)
    design(site, **PAIR)
    assert outcome(site, ids[0]) == DONE


def test_deepened_hole(site, time):
    design(site)
    job = one_hole(site).until("inject")
    design(site, embedment=200, tension=80)
    job.answer("mend:embedment", embedment=200).until()
    time.passes(days=5)
    assert outcome(site, only(job)) == DONE


def test_frost_long_after_the_cure(site, time):
    design(site, **BARS)
    first = only(one_hole(site).until())
    time.passes(days=3)
    job = one_hole(site).until("objection", temperature=2).answer("leave")
    time.passes(days=1)
    job.answer("take_up").until()
    time.passes(days=5)
    assert outcome(site, first) == DONE


def test_second_half_of_a_plate_on_a_cooler_day(site, time):
    design(site, **PAIR)
    first = one_hole(site).until()
    time.passes(hours=1)
    first.until()
    time.passes(days=1)
    second = one_hole(site).until(temperature=12)
    time.passes(minutes=20)
    second.answer("colder", coldest=8)
    time.passes(days=5)
    assert outcome(site, only(first)) == DONE


@pytest.mark.parametrize("route", ["named", "next planned", "late sync"])
@pytest.mark.parametrize("cold", ["temperature", "cartridge_temperature"])
def test_a_reading_that_stopped_the_run_gives_way_to_the_form(site, tablets, time, route, cold):
    design(site)
    crew = crew_of(site, tablets) if route == "late sync" else site
    job = one_hole(crew).until("objection", **{cold: -8}).answer("leave")
    time.passes(hours=3)
    if route == "next planned":
        logged(site, set_at=time.wall.isoformat(), **{cold: 20})
    else:
        finish(site, only(job), time.wall, **{cold: 20})
    time.passes(days=5)
    if crew is not site:
        meet(site, crew)
    assert outcome(site, only(job)) == DONE, findings(site, only(job))
