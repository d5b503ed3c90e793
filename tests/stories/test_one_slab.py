"""What one hole shows of the concrete counts for its whole plate, whichever run it is in."""

import pytest
from site_rig import logged
from story_rig import (
    BARS,
    HELD,
    PAIR,
    ROD,
    design,
    findings,
    one_hole,
    outcome,
    record,
    regardless,
    status,
)

from siteapp.services.review import reviews

# The rod needs 125 + 2 × 18 = 161 mm of concrete.
TOO_THIN = 150


@pytest.mark.parametrize("then", ["waits", "is abandoned"])
def test_a_thin_slab_at_an_empty_hole_holds_the_mate_of_an_earlier_run(site, time, then):
    design(site, **PAIR)
    first = one_hole(site).until().anchor(1)
    time.passes(hours=2)
    job = one_hole(site).until("drill").answer("change:thickness", thickness=TOO_THIN)
    if then == "is abandoned":
        job.answer("abandon", note="Drilled through")
    assert status(site, first) == "on_hold"


def test_the_supervisors_own_measurement_settles_what_an_abandoned_hole_showed(site, time):
    design(site, **PAIR)
    first = one_hole(site).until().anchor(1)
    job = one_hole(site).until("drill").answer("change:thickness", thickness=TOO_THIN)
    job.answer("abandon", note="A void")
    time.passes(hours=2)
    reviews.correct(site, [first], {"thickness": 400}, "Measured at the slab's edge")
    assert status(site, first) == "cured"


def test_cracks_at_one_anchor_count_with_the_short_depth_of_its_mate(site):
    # Cracks leave 7.7 / 11 of a cone: 35.9 kN at 125 deep, and 29.6 kN at 110, against 32 each.
    design(site, **PAIR | {"tension": 64})
    (short,) = logged(site, count=1, embedment=110)
    assert status(site, short) == "cured"
    logged(site, count=1, cracked=True)
    assert outcome(site, short) == HELD


def test_without_a_schedule_a_rejected_anchors_description_still_tells_of_the_slab(site):
    pair = ROD | PAIR | {"count": 1}
    (first,) = logged(site, **pair | {"thickness": TOO_THIN})
    (mate,) = logged(site, **pair)
    reviews.reject(site, [first], "It broke through")
    assert status(site, mate) == "on_hold"


def test_a_colder_reading_in_a_later_run_lengthens_the_mates_cure(site, time):
    design(site, **BARS)
    first = one_hole(site).until().anchor(1)
    time.passes(hours=5)
    one_hole(site).until("drill", temperature=6)
    assert record(site, first)["cure_min"] == 60 * 60


def test_a_colder_form_lengthens_the_cure_only_of_a_mate_that_was_then_curing(site):
    design(site, **BARS | {"count": 4})
    (curing,) = logged(site, count=1, set_at="2026-03-01T08:00Z")
    logged(site, count=1, set_at="2026-03-01T18:00Z", temperature=6)
    (cured,) = logged(site, count=1, set_at="2026-03-01T05:00Z")
    logged(site, count=1, set_at="2026-03-01T18:00Z", temperature=6)
    assert [record(site, one)["cure_min"] for one in (curing, cured)] == [60 * 60, 12 * 60]


@pytest.mark.parametrize(("minutes", "expected"), [(1, "curing"), (120, "on_hold")])
def test_frost_at_an_empty_hole_holds_its_mate_unless_it_was_a_slip(site, time, minutes, expected):
    design(site, **BARS)
    first = one_hole(site).until().anchor(1)
    time.passes(hours=5)
    job = one_hole(site).until("objection", temperature=-2)
    assert findings(site, first) == {"cure_too_cold"}
    time.passes(minutes=minutes)
    job.answer("change:temperature", temperature=20)
    assert status(site, first) == expected


def test_a_mate_that_was_on_hold_meanwhile_has_the_longer_cure_too(site, time):
    design(site, **BARS)
    first = one_hole(site).until().anchor(1)
    reviews.hold(site, [first], "To be looked at")
    time.passes(hours=5)
    regardless(one_hole(site), temperature=6)
    time.passes(hours=10)
    reviews.release(site, [first], "Looked at")
    assert status(site, first) == "curing"
