"""What a run, a form or the crew has stated is never dropped by what comes after it."""

import pytest
from site_rig import PE_510, PE_1000, FakeTime, Job, logged
from story_rig import (
    HELD,
    ROD,
    anchors_of,
    design,
    findings,
    finish,
    meet,
    outcome,
    regardless,
    send,
    status,
)

from siteapp.services.review import reviews


def test_a_form_with_only_the_day_keeps_that_mornings_readings(site, time):
    anchor = (
        Job(site, PE_510).until("inject", temperature=6, air_temperature=6, hole="wet").anchor(1)
    )
    time.passes(days=1, hours=6)
    finish(site, anchor, "2026-03-02")  # It says 20 °C and dry.
    assert status(site, anchor) == "curing"


def test_a_silent_form_does_not_warm_a_cartridge_that_stopped_the_run(site, time):
    design(site)
    job = Job(site, {}, mark="B1").until("objection", cartridge_temperature=-4)
    time.passes(minutes=10)
    set_at = time.wall
    time.passes(hours=3)
    finish(site, job.anchor(1), set_at)
    assert outcome(site, job.anchor(1)) == HELD


def test_a_temperature_that_comes_later_shows_that_the_rod_went_in_late(site, time):
    design(site)
    job = Job(site, {}, mark="B1").until("temperature").answer("state:none").answer("record")
    job.until("set")
    time.passes(minutes=12)  # There is no countdown. At 20 °C the mortar gels in 3 min.
    anchor = job.answer("set").anchor(1)
    time.passes(days=1)
    reviews.correct(site, [anchor], {"temperature": 20}, "From the site diary")
    assert outcome(site, anchor) == HELD


def test_a_hold_from_before_the_drill_tap_outlasts_the_paper(site, tablets, time):
    design(site)
    send(site, crew := tablets())
    job = Job(crew, {}, mark="B1").until("drill")
    anchor = job.answer("change:hole_depth", hole_depth=80).answer("record").anchor(1)
    assert status(crew, anchor) == "on_hold"
    time.passes(minutes=20)
    set_at = time.wall
    time.passes(hours=3)
    finish(site, anchor, set_at)
    meet(site, crew)
    assert outcome(site, anchor) == HELD


def test_a_tablet_that_syncs_after_the_paper_still_lengthens_the_cure(site, tablets, time):
    design(site, **PE_510, steel=None, tension=10)
    send(site, crew := tablets())
    anchor = Job(crew, {}, mark="B1").until("inject", temperature=6, air_temperature=6).anchor(1)
    time.passes(minutes=10)
    set_at = time.wall
    time.passes(hours=24)
    finish(site, anchor, set_at)  # The form says 20 °C.
    meet(site, crew)
    assert status(site, anchor) == "curing"


def test_a_tablet_that_syncs_after_the_paper_still_brings_its_mixer(site, tablets, time):
    design(site)
    send(site, crew := tablets())
    anchor = Job(crew, {}, mark="B1").until("mixer").answer("mixer:not_done").anchor(1)
    set_at = time.wall
    time.passes(hours=3)
    finish(site, anchor, set_at)
    meet(site, crew)
    assert outcome(site, anchor) == HELD


def test_a_short_hole_that_was_left_out_is_still_short_on_paper(site, time):
    design(site)
    job = Job(site, {}, mark="B1").until("drill")
    anchor = job.answer("change:hole_depth", hole_depth=80).answer("leave").anchor(1)
    time.passes(hours=3)
    assert logged(site, set_at="2026-03-02T08:30Z") == [anchor]
    assert outcome(site, anchor) == HELD


def test_a_rod_that_was_marked_keeps_its_grade_on_paper(site, time):
    design(site, steel="5.8", tension=0, shear_y=20)
    job = Job(site, {}, mark="B1").until("inject")
    time.passes(minutes=5)
    design(site, steel="8.8", tension=0, shear_y=45)
    time.passes(minutes=5)
    set_at = time.wall
    time.passes(hours=3)
    finish(site, job.anchor(1), set_at)
    assert job.record().built["steel"] == "5.8"
    assert outcome(site, job.anchor(1)) == HELD


def test_concrete_that_the_site_found_cracked_outlasts_the_first_import(site, time):
    built = {name: value for name, value in ROD.items() if name != "tension"}
    (anchor,) = logged(site, **built | {"cracked": True})
    design(site)
    assert status(site, anchor) == "on_hold"


def test_an_edge_that_the_crew_stated_outlasts_the_first_import(site, time):
    built = {name: value for name, value in ROD.items() if name != "tension"}
    job = Job(site, built, mark="B1", edge_left=80, thickness=400).until("drill")
    design(site, thickness=400)
    regardless(job)
    time.passes(hours=2)
    assert status(site, job.anchor(1)) == "on_hold"


@pytest.mark.parametrize("why", ["dirt", "weekend"])
def test_a_hollow_drilled_hole_is_really_cleaned_again(site, time, why):
    design(site, drilling="hollow", tension=30)
    job = Job(site, {}, mark="B1").until("cartridge")
    job.answer("reclean") if why == "dirt" else time.passes(days=3)
    told = []
    while job.step.key not in ("cartridge", "objection"):
        told.append(job.step.text)
        job.usual()
    assert sum(text.startswith("Blow out") for text in told) == 2


@pytest.mark.parametrize("batch", ["L2211, L2212", "L2211/L2212", "L2211 + L2212"])
def test_a_recall_finds_a_form_that_names_two_batches(site, batch):
    design(site)
    (anchor,) = logged(site, batch=batch)
    reviews.hold_batch(site, "L2212", "Recalled by the maker")
    assert findings(site, anchor) == {"recalled"}


@pytest.mark.parametrize("batch", ["?", "unknown", "n/a"])
def test_a_batch_that_the_form_gives_as_unknown_is_not_known(site, batch):
    design(site)
    (anchor,) = logged(site, batch=batch)
    assert findings(site, anchor) == {"label"}


def test_mending_the_first_batchs_typo_keeps_the_second_cartridge(site, time):
    design(site, count=3)
    job = Job(site, {}, mark="B1").until("set", batch="L2121")
    job.answer("ran_out", 3, batch="M500", expiry="2027-03").until()
    time.passes(hours=2)
    reviews.correct(site, anchors_of(site), {"batch": "L2211"}, "L2121 was a typo")
    reviews.hold_batch(site, "M500", "Recalled by the maker")
    assert status(site, job.anchor(3)) == "on_hold"
    assert sorted(job.record(3).batches) == ["L2211", "M500"]


def test_a_form_does_not_put_an_expired_batch_back_in_date(site, time):
    design(site)
    job = Job(site, {}, mark="B1").until("label", batch="L2211", expiry="2025-03")
    set_at = time.wall
    time.passes(hours=3)
    finish(site, job.anchor(1), set_at)  # L2211, 2027-03
    assert outcome(site, job.anchor(1)) == HELD


def test_a_clock_that_was_seen_to_go_back_does_not_cure_it_at_the_office(site, tablets, time):
    own = FakeTime()
    crew = tablets(own)
    job = Job(crew, PE_510).until("drill")
    own.jumps(days=-1)
    anchor = job.until().anchor(1)
    for clock in own, time:
        clock.passes(minutes=10)
    send(crew, site)
    assert status(site, anchor) == "curing"


def test_fridays_cleaning_is_stale_for_mondays_paper(site, time):
    design(site)
    anchor = Job(site, {}, mark="B1").until("cartridge").anchor(1)
    time.passes(days=3)
    set_at = time.wall
    time.passes(hours=3)
    finish(site, anchor, set_at)
    assert "stale" in findings(site, anchor)


def test_a_hole_that_turns_out_flooded_was_never_emptied(site, time):
    job = Job(site, PE_1000).until("set").answer("change:hole", hole="flooded").until()
    time.passes(days=2)
    assert status(site, job.anchor(1)) == "on_hold"


def test_a_form_with_only_the_day_does_not_lose_a_good_temperature(site, time):
    design(site)
    anchor = Job(site, {}, mark="B1").until("inject").anchor(1)
    time.passes(days=2)
    finish(site, anchor, "2026-03-02", temperature=None, hole=None)
    assert findings(site, anchor) == set()


def test_a_form_that_states_the_cleaning_after_a_weekend_is_sound(site, time):
    design(site)
    anchor = Job(site, {}, mark="B1").until("cartridge").anchor(1)
    time.passes(days=3)
    finish(site, anchor, time.wall, cleaning="CAC")
    assert findings(site, anchor) == set()
