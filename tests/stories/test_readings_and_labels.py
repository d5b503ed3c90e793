"""What one hole, label or reading has shown is not lost on the way to the next."""

import pytest
from site_rig import PE_510, Job, logged
from story_rig import (
    HELD,
    PAIR,
    anchors_of,
    design,
    finish,
    meet,
    outcome,
    send,
    status,
)

from siteapp.model.errors import InputError
from siteapp.services.review import reviews
from siteapp.services.work import runs


def monday(site, time, tap):
    design(site, **PE_510, steel=None, tension=10)
    job = Job(site, {}, mark="B1").until("cartridge", temperature=25)
    time.passes(days=3)
    if tap == "leave":
        job.answer("leave")
    elif tap == "temperature":
        job.usual(temperature=25)
    time.passes(minutes=20)
    return job.anchor(1)


@pytest.mark.parametrize("tap", ["control", "leave", "temperature"])
def test_a_tap_on_monday_does_not_freshen_fridays_cleaning(site, time, tap):
    anchor = monday(site, time, tap)
    finish(site, anchor, time.wall)
    time.passes(days=3)
    assert outcome(site, anchor) == HELD


@pytest.mark.parametrize("tap", ["control", "leave"])
def test_a_tap_on_monday_does_not_freshen_fridays_temperature(site, time, tap):
    anchor = monday(site, time, tap)
    finish(site, anchor, time.wall, temperature=None, cleaning="CAC")
    time.passes(hours=11)
    assert outcome(site, anchor) == HELD


def test_an_expired_label_that_syncs_after_the_paper_still_counts(site, tablets, time):
    design(site)
    send(site, crew := tablets())
    anchor = Job(crew, {}, mark="B1").until("label", expiry="2025-03").anchor(1)
    set_at = time.wall
    time.passes(hours=3)
    finish(site, anchor, set_at)  # The same batch, 2027-03.
    meet(site, crew)
    assert outcome(site, anchor) == HELD


def topped_up(site, time, first, second):
    design(site, count=3)
    job = Job(site, {}, mark="B1").until("set", **first)
    job.answer("ran_out", 3, **second).until()
    time.passes(hours=2)
    return job.anchor(3)


def test_mending_the_first_expiry_keeps_the_second_cartridge_expired(site, time):
    anchor = topped_up(site, time, {"expiry": "2072-03"}, {"batch": "M500", "expiry": "2025-03"})
    assert status(site, anchor) == "on_hold"
    with pytest.raises(InputError, match="two cartridges, L2211 and M500"):
        reviews.correct(site, [anchor], {"expiry": "2027-03"}, "2072 was a typo")
    assert reviews.correct(site, anchors_of(site), {"expiry": "2027-03"}, "2072 was a typo") == 3
    assert outcome(site, anchor) == HELD


@pytest.mark.parametrize("recalled", ["L2211", "L2212"])
@pytest.mark.parametrize(("first", "batch"), [(0, "L2211"), (2, "L2211, L2212")])
def test_mending_the_first_batch_keeps_the_second(site, time, recalled, first, batch):
    anchor = topped_up(site, time, {"batch": "L2121"}, {"batch": "L2212", "expiry": "2027-03"})
    with pytest.raises(InputError, match="two cartridges, L2121 and L2212"):
        reviews.correct(site, [anchor], {"batch": "L2211"}, "L2121 was a typo")
    reviews.correct(site, anchors_of(site)[first:], {"batch": batch}, "L2121 was a typo")
    reviews.hold_batch(site, recalled, "Recalled by the maker")
    assert outcome(site, anchor) == HELD


def test_a_cartridge_of_another_product_is_not_offered_again(site, time):
    design(site, count=2)
    job = Job(site, {}, mark="B1", count=1).until()
    job.answer("change:product", product="wit-pe-1000")
    assert job.record().status == "on_hold"
    again = job.again().until("cartridge")
    assert "same_cartridge" not in [choice.id for choice in again.step.offered]


def test_the_same_cartridge_keeps_its_corrected_label(site, time):
    design(site, count=2)
    job = Job(site, {}, mark="B1", count=1).until(batch="L2121")
    reviews.correct(site, [job.anchor(1)], {"batch": "L2211"}, "L2121 was a typo")
    anchor = job.again().until().record().id
    time.passes(hours=1)
    reviews.hold_batch(site, "L2211", "Recalled by the maker")
    assert status(site, anchor) == "on_hold"


def test_a_cold_reading_at_the_next_hole_of_the_plate_counts_for_the_cure(site, time):
    design(site, **PE_510 | PAIR | {"steel": None, "tension": 10})
    job = Job(site, {}, mark="B1").until("inject", temperature=25)
    job.answer("inject:some", 1).answer("set")
    time.passes(hours=5)
    job.until(temperature=6)
    assert job.record(2).cure_min == 60 * 60
    time.passes(hours=6)
    assert job.record(1).status == "curing"


def test_a_thin_slab_seen_at_the_next_hole_of_the_plate_holds_the_first(site, time):
    design(site, **PAIR)
    job = Job(site, {}, mark="B1").until("inject").answer("inject:some", 1).answer("set")
    job.answer("change:thickness", 2, thickness=130)
    assert job.step.title == "STOP"
    job.answer("leave")
    time.passes(hours=2)
    assert outcome(site, job.anchor(1)) == HELD


def test_a_replacement_does_not_take_last_weeks_temperature_from_paper(site, time):
    logged(site, **PE_510, temperature=25, set_at="2026-02-23T08:00Z")
    job = Job(site, run=runs.latest(site).id).answer("abandon", note="It is bent")
    job.until(temperature=6)
    time.passes(hours=11)
    assert job.record(2).status == "curing", job.seen


@pytest.mark.parametrize("batch", ["not recorded", "unreadable", "no label"])
def test_other_words_for_an_unknown_batch(site, batch):
    design(site)
    (anchor,) = logged(site, batch=batch)
    assert outcome(site, anchor) == HELD


def test_a_recall_that_names_two_batches_finds_each(site):
    design(site)
    (anchor,) = logged(site)
    assert reviews.hold_batch(site, "L2211, L2212", "Recalled by the maker") == 1
    reviews.release_batch(site, "L2212", "Cleared by the maker")
    assert outcome(site, anchor) == HELD
