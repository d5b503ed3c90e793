"""Cold that is read at one hole counts for its plate, however it reaches the log."""

import pytest
from site_rig import Job, logged
from story_rig import (
    BAR,
    BARS,
    HELD,
    PAIR,
    assert_not_loadable,
    crew_of,
    design,
    findings,
    finish,
    meet,
    one_hole,
    only,
    outcome,
    record,
    regardless,
    status,
    still_open,
)

from siteapp.services.review import reviews


def two_runs(site, time):
    design(site, **BARS)
    first = only(one_hole(site).until())
    time.passes(hours=1)
    job = one_hole(site).until()
    time.passes(hours=4)
    return first, job


def test_colder_during_the_cure_lengthens_the_mates_cure(site, time):
    first, job = two_runs(site, time)
    job.answer("colder", coldest=6)
    time.passes(hours=8)
    assert status(site, only(job)) == "curing"
    assert status(site, first) == "curing"


def test_frost_during_the_cure_holds_the_mate(site, time):
    first, job = two_runs(site, time)
    job.answer("colder", coldest=-2)
    reviews.reject(site, [only(job)], "Frost")
    time.passes(days=2)
    one_hole(site).until()
    time.passes(days=2)
    assert outcome(site, first) == HELD


def test_a_temperature_changed_after_injection_reaches_the_mate(site, time):
    first, job = two_runs(site, time)
    job.answer("change:temperature", temperature=-2)
    time.passes(hours=8)
    assert status(site, first) == "on_hold"


def test_a_temperature_that_a_correction_supplies_reaches_the_mate(site):
    design(site, **BARS)
    (first,) = logged(site, count=1)
    (second,) = logged(site, count=1, set_at="2026-03-01T12:00Z", temperature=None)
    reviews.correct(site, [second], {"temperature": 2}, "From the diary")
    assert status(site, first) == "on_hold"


def test_a_finishing_forms_cold_reaches_the_mate(site, time):
    design(site, **BARS)
    first = only(one_hole(site).until())
    job = one_hole(site).until("drill")
    time.passes(hours=1)
    finish(site, only(job), time.wall, temperature=2)
    time.passes(hours=13)
    assert status(site, first) == "on_hold"


def test_a_replacement_does_not_take_a_warmth_that_frost_has_replaced(site, time):
    design(site, **BAR)
    job = one_hole(site).until()
    time.passes(hours=1)
    job.answer("colder", coldest=2).answer("abandon", note="Too cold")
    regardless(job, temperature=2)
    time.passes(hours=13)
    assert outcome(site, job.anchor(2)) == HELD


def test_frost_at_a_set_hole_reaches_the_empty_one_beside_it(site, time):
    design(site, **BARS)
    job = Job(site, {}, mark="B1").until("inject").answer("inject:some", 1).answer("set")
    time.passes(hours=1)
    regardless(job.answer("colder", coldest=2), temperature=2)
    time.passes(hours=13)
    assert status(site, job.anchor(2)) == "on_hold"


def test_an_undo_hours_later_does_not_lift_a_mates_frost(site, time):
    design(site, **BARS)
    first = only(one_hole(site).until())
    time.passes(hours=5)
    job = one_hole(site).until("objection", temperature=-2)
    assert status(site, first) == "on_hold"
    time.passes(hours=20)
    assert not job.step.undo
    assert status(site, first) == "on_hold"


def test_a_mates_frost_is_news_after_an_unknown_cure_was_released(site, time):
    design(site, **BARS)
    (first,) = logged(site, count=1, temperature=None)
    reviews.release(site, [first], "It was a mild day")
    logged(site, count=1, set_at="2026-03-01T10:00Z", temperature=-2)
    time.passes(days=30)
    assert status(site, first) == "on_hold"


def test_frost_reported_for_one_hole_of_a_run_holds_its_mate(site, time):
    design(site, **BARS)
    job = Job(site, {}, mark="B1").until()
    time.passes(hours=4)
    job.answer("colder", 2, coldest=-2)
    time.passes(hours=9)
    assert status(site, job.anchor(1)) == "on_hold"


def test_an_empty_hole_is_asked_again_once_its_plate_is_found_colder(site, time):
    design(site, **BARS)
    job = Job(site, {}, mark="B1").until("inject").answer("inject:some", 1).answer("set")
    time.passes(minutes=2)
    job.answer("colder", coldest=6)
    time.passes(seconds=5)
    assert (job.step.key, job.numbers) == ("temperature", [2])
    assert "Colder concrete was read on this plate" in job.step.notes[0].message
    job.until(temperature=6)
    assert record(site, job.anchor(2))["cure_min"] == 60 * 60


@pytest.mark.parametrize("coldest", [-2, 6])
@pytest.mark.parametrize("hours", [8, 16])
def test_a_cold_night_that_is_reported_next_morning_reaches_the_mate(site, time, coldest, hours):
    design(site, **BARS)
    first = one_hole(site).until()
    time.passes(minutes=5)
    second = one_hole(site).until()
    time.passes(hours=hours)
    # All of no. 1's twelve hours but the first five minutes were no. 2's as well.
    first.answer("colder", coldest=coldest)
    time.passes(hours=17 - hours)
    assert_not_loadable(site, only(first))
    assert_not_loadable(site, only(second))


def test_a_cold_night_reported_for_one_of_two_that_were_set_together(site, time):
    design(site, **BARS)
    job = Job(site, {}, mark="B1").until()
    assert job.record(1).set_at == job.record(2).set_at
    time.passes(hours=16)
    job.answer("colder", 1, coldest=-2)
    assert_not_loadable(site, job.anchor(2))


def test_the_cold_night_ends_in_a_complete_project(site, time):
    design(site, **BARS)
    first, second = one_hole(site).until(), one_hole(site).until()
    time.passes(hours=16)
    first.answer("colder", coldest=-2)
    reviews.reject(site, [only(first)], "It froze")
    time.passes(hours=6)
    one_hole(site).until()
    time.passes(hours=13)
    assert outcome(site, only(second)) == HELD, still_open(site)


@pytest.mark.parametrize("typed", ["2026-02-20T08:00Z", "2026-02-28T08:00Z"])
def test_a_corrected_date_puts_the_mates_frost_within_the_cure(site, typed):
    design(site, **BARS)
    (first,) = logged(site, count=1, set_at=typed)
    logged(site, count=1, set_at="2026-02-20T12:00Z", temperature=-2)
    reviews.correct(site, [first], {"set_at": "2026-02-20T08:00Z"}, "The day was mistyped")
    assert_not_loadable(site, first)


def test_an_undo_a_day_later_does_not_lift_an_early_torque(site, time):
    design(site, **PAIR)
    job = one_hole(site).until()
    time.passes(minutes=45)
    assert job.until().seen == ["torque"]
    logged(site, count=1, set_at="2026-03-02T08:10Z", temperature=-3)
    assert findings(site, only(job)) == {"early_torque"}
    time.passes(hours=24)
    assert not job.step.undo
    time.passes(days=3)
    assert_not_loadable(site, only(job))


@pytest.mark.parametrize("report_first", [True, False])
def test_frost_within_a_cure_that_a_mates_report_lengthens(site, time, report_first):
    design(site, **BARS | {"rows": 2, "spacing_y": 500, "count": 4})
    first, second = one_hole(site).until(), one_hole(site).until()
    time.passes(hours=16)
    if report_first:
        second.answer("colder", coldest=6)
        time.passes(minutes=5)
    one_hole(site).until("objection", temperature=2).answer("leave")
    if not report_first:
        time.passes(minutes=5)
        second.answer("colder", coldest=6)
    time.passes(days=5)
    assert status(site, only(second)) == "on_hold"
    assert status(site, only(first)) == "on_hold"


@pytest.mark.parametrize("set_at", ["2026-03-02T08:00Z", "2026-03-02"])
def test_frost_on_the_day_of_a_form(site, time, set_at):
    design(site, **BARS)
    job = one_hole(site).until()
    time.passes(hours=10)
    job.answer("colder", coldest=-2)
    time.passes(hours=14)
    (anchor,) = logged(site, count=1, set_at=set_at)
    time.passes(days=5)
    assert status(site, anchor) == "on_hold"


def test_two_forms_with_only_the_day(site, time):
    design(site, **BARS)
    (first,) = logged(site, count=1, set_at="2026-03-01", temperature=8)
    logged(site, count=1, set_at="2026-03-01", temperature=2)
    time.passes(days=5)
    assert status(site, first) == "on_hold"


def test_frost_read_by_a_second_tablet_at_the_same_anchor(site, tablets, time):
    design(site, **BAR)
    crew = crew_of(site, tablets)
    anchor = only(one_hole(site).until())
    time.passes(hours=5)
    one_hole(crew).until("objection", temperature=-2).answer("leave")
    time.passes(days=5)
    meet(site, crew)
    assert outcome(site, anchor) == HELD
