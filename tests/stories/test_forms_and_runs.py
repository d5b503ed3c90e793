"""A form that finishes a run comes to the same, whether the run syncs before it or after."""

import pytest
from site_rig import PE_510, PE_1000, logged
from story_rig import (
    BAR,
    HELD,
    ROD,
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
    status,
)

from siteapp.services.review import reviews


@pytest.mark.parametrize("synced", ["before", "after"])
def test_a_form_sets_nothing_before_the_runs_last_step(site, time, tablets, synced):
    design(site, **BAR)
    crew = crew_of(site, tablets)
    job = one_hole(crew).until("drill")
    time.passes(minutes=30)
    job.until("inject")
    if synced == "before":
        meet(site, crew)
    finish(site, only(job), "2026-03-01T08:30Z")
    meet(site, crew)
    time.passes(hours=1)
    assert status(site, only(job)) == "curing"


def test_no_mortar_at_the_mouth_outlasts_a_silent_form(site, time):
    design(site)
    job = one_hole(site).until("set").answer("refill")
    finish(site, only(job), time.wall)
    time.passes(hours=2)
    assert outcome(site, only(job)) == HELD


@pytest.mark.parametrize("synced", ["before", "after"])
def test_a_marked_rod_keeps_its_grade(site, time, tablets, synced):
    design(site, steel="8.8")
    crew = crew_of(site, tablets)
    time.passes(hours=2)
    job = one_hole(crew).until("inject")
    if synced == "before":
        meet(site, crew)
    time.passes(minutes=5)
    design(site, steel="A4-70")
    time.passes(minutes=5)
    finish(site, only(job), time.wall)
    meet(site, crew)
    time.passes(hours=2)
    assert outcome(site, only(job)) == HELD


def test_an_unscheduled_runs_steel_outlasts_the_first_import_and_a_form(site, time):
    job = one_hole(site, **ROD).until("inject")
    time.passes(minutes=10)
    set_at = time.wall
    time.passes(hours=3)
    design(site, steel="A4-70")
    finish(site, only(job), set_at)
    assert outcome(site, only(job)) == HELD


def test_an_unscheduled_runs_product_outlasts_the_first_import_and_a_form(site, time):
    job = one_hole(site, **PE_510).until("inject")
    time.passes(minutes=10)
    set_at = time.wall
    time.passes(hours=3)
    design(site, **BAR | {"product": "wit-uh-300", "embedment": 160})
    finish(site, only(job), set_at)
    assert outcome(site, only(job)) == HELD


def test_a_tablet_that_never_saw_a_new_product_keeps_the_old_one(site, time, tablets):
    design(site, **BAR)
    crew = crew_of(site, tablets)
    time.passes(hours=2)
    design(site, **BAR | {"product": "wit-uh-300"})
    time.passes(hours=2)
    job = one_hole(crew).until("inject")
    meet(site, crew)
    time.passes(minutes=5)
    finish(site, only(job), time.wall)
    time.passes(hours=2)
    assert outcome(site, only(job)) == HELD


def test_a_short_hole_that_syncs_late(site, time, tablets):
    design(site)
    crew = crew_of(site, tablets)
    job = one_hole(crew).until("drill").answer("change:hole_depth", hole_depth=80)
    finish(site, only(job), time.wall)
    meet(site, crew)
    time.passes(hours=2)
    assert outcome(site, only(job)) == HELD


def test_skipped_cleaning_that_syncs_late(site, time, tablets):
    design(site)
    crew = crew_of(site, tablets)
    job = one_hole(crew).until("drill").usual().answer("not_done")
    finish(site, only(job), time.wall)
    meet(site, crew)
    time.passes(hours=2)
    assert outcome(site, only(job)) == HELD


def test_a_form_an_hour_after_the_injection(site, time):
    design(site)
    job = one_hole(site).until("set")
    time.passes(hours=1)
    finish(site, only(job), time.wall)
    assert status(site, only(job)) == "on_hold"


def test_a_form_that_states_the_lines_own_cleaning_after_a_weekend(site, time):
    design(site, cleaning="CAC")
    job = one_hole(site).until("inject")
    time.passes(days=3)
    finish(site, only(job), time.wall, cleaning="CAC")
    time.passes(hours=2)
    assert status(site, only(job)) == "cured"


def test_a_form_that_states_the_cleaning_after_a_tap_on_monday(site, time):
    design(site)
    job = one_hole(site).until("inject")
    time.passes(days=3)
    job.usual()
    finish(site, only(job), time.wall, cleaning="CAC")
    time.passes(hours=2)
    assert status(site, only(job)) == "cured"


@pytest.mark.parametrize("late", [False, True])
def test_a_hand_pump_that_the_run_confirmed_outlasts_a_revision_and_a_form(
    site, time, tablets, late
):
    design(site, cleaning="MAC", tension=20)
    crew = crew_of(site, tablets)
    time.passes(hours=2)
    design(site, cleaning="CAC", cracked=True, tension=20)
    time.passes(hours=2)
    job = one_hole(crew).until("cartridge")
    assert any(key.startswith("clean-MAC") for key in job.seen)
    time.passes(minutes=10)
    set_at = time.wall
    time.passes(hours=3)
    if not late:
        meet(site, crew)
    finish(site, only(job), set_at)
    meet(site, crew)
    assert_not_loadable(site, only(job))


@pytest.mark.parametrize("batch", ["L2211", "L2211, L2212"])
def test_a_form_with_two_batches_keeps_the_expiry_that_the_run_read(site, time, batch):
    design(site)
    job = one_hole(site).until("label", expiry="2025-03")
    finish(site, only(job), time.wall, batch=batch)
    time.passes(hours=3)
    assert_not_loadable(site, only(job))


def test_a_corrected_batch_takes_the_expiry_that_the_run_read(site, time):
    design(site)
    job = one_hole(site).until("label", expiry="2025-03")
    finish(site, only(job), time.wall, batch="L2121")
    time.passes(hours=3)
    reviews.correct(site, [only(job)], {"batch": "L2211"}, "Typo")
    assert_not_loadable(site, only(job))


def drilled_then_paper(site, tablets, time, sync_first, **revised):
    design(site)
    crew = crew_of(site, tablets)
    anchor = only(one_hole(crew).until("inject"))
    time.passes(minutes=10)
    design(site, **revised)
    time.passes(minutes=20)
    if sync_first:
        meet(site, crew)
    finish(site, anchor, time.wall)
    time.passes(hours=3)
    meet(site, crew)
    return anchor


@pytest.mark.parametrize("sync_first", [True, False])
def test_the_drilled_depth_is_judged_whenever_the_tablet_syncs(site, tablets, time, sync_first):
    anchor = drilled_then_paper(site, tablets, time, sync_first, embedment=200, tension=80)
    assert "overloaded" in findings(site, anchor), record(site, anchor)["built"]


@pytest.mark.parametrize("sync_first", [True, False])
def test_the_drilled_depth_counts_under_a_later_load(site, tablets, time, sync_first):
    anchor = drilled_then_paper(site, tablets, time, sync_first, embedment=200)
    reviews.release(site, [anchor], "One hole: the tablet died, and they finished on paper")
    design(site, embedment=200, tension=80)
    assert outcome(site, anchor) == HELD


def test_the_drilled_method_counts_after_a_late_sync(site, tablets, time):
    bar = PE_1000 | {"steel": None, "embedment": 160, "tension": 10}
    design(site, **bar, drilling="diamond")
    crew = crew_of(site, tablets)
    anchor = only(one_hole(crew).until("drill").usual())
    time.passes(minutes=10)
    design(site, **bar, drilling="hammer")
    time.passes(minutes=20)
    finish(site, anchor, time.wall)
    time.passes(days=5)
    meet(site, crew)
    assert outcome(site, anchor) == HELD


@pytest.mark.parametrize("stop", [("inject",), ()], ids=["broke off", "finished"])
def test_the_drilled_depth_counts_where_the_office_had_the_runs_start(site, tablets, time, stop):
    design(site)
    job = one_hole(crew := crew_of(site, tablets))
    meet(site, crew)
    anchor = only(job.until(*stop))
    time.passes(minutes=10)
    design(site, embedment=200)
    time.passes(minutes=20)
    finish(site, anchor, time.wall)
    time.passes(hours=3)
    meet(site, crew)
    assert findings(site, anchor) == {"conflict"}
    reviews.release(site, [anchor], "One hole, entered on the tablet and from paper")
    design(site, embedment=200, tension=80)
    assert outcome(site, anchor) == HELD, record(site, anchor)["built"]["embedment"]


def test_the_drilled_depth_counts_where_a_whole_run_crosses_a_form(site, tablets, time):
    design(site)
    anchor = only(one_hole(crew := crew_of(site, tablets)).until())
    time.passes(minutes=10)
    design(site, embedment=200)
    time.passes(minutes=20)
    finish(site, anchor, time.wall)
    time.passes(hours=3)
    meet(site, crew)
    reviews.release(site, [anchor], "One hole")
    design(site, embedment=200, tension=80)
    assert outcome(site, anchor) == HELD


def test_a_load_that_a_stopped_run_stated_outlasts_a_form(site, time):
    design(site)
    job = one_hole(site, tension=80).answer("leave")
    (anchor,) = logged(site, set_at="2026-03-02T08:00Z")
    assert anchor == only(job)
    time.passes(days=5)
    assert outcome(site, anchor) == HELD
