"""An anchor that takes another's place takes over what was known and demanded there."""

import pytest
from site_rig import Job, logged
from story_rig import (
    HELD,
    PAIR,
    ROD,
    anchors_of,
    cone,
    design,
    meet,
    outcome,
    send,
    sign_off,
    status,
    still_open,
    utilisation,
)

from siteapp.services.review import reviews

NO_LOAD = {"tension": None, "sustained": None}


def complete(site):
    sign_off(site)
    return still_open(site) == []


@pytest.mark.parametrize("seen", [{"thickness": 140}, {"cracked": True}, {"concrete": "C20/25"}])
def test_a_bad_slab_outlasts_the_rejection_on_a_line_without_loads(site, seen):
    design(site, **PAIR | NO_LOAD)
    (measured,), (mate,) = logged(site, **seen), logged(site)
    assert status(site, measured) == "on_hold"
    reviews.reject(site, [measured], "The slab is not as drawn")
    (new,) = logged(site)
    assert outcome(site, new) == outcome(site, mate) == HELD


@pytest.mark.parametrize("load", [NO_LOAD, {"tension": 10}, {}])
@pytest.mark.parametrize(("depth", "ends"), [(80, "on_hold"), (125, "cured")])
def test_an_unscheduled_replacement_is_checked_under_its_plates_load(site, load, depth, ends):
    first, mate = logged(site, **ROD | PAIR)
    reviews.reject(site, [first], "Hit steel")
    again = ROD | PAIR | load | {"count": 1, "embedment": depth}
    (new,) = logged(site, **{name: value for name, value in again.items() if value is not None})
    assert (status(site, new), status(site, mate)) == (ends, ends)
    assert utilisation(site, new) == pytest.approx(75 / 2 / cone(depth), rel=0.01)


def test_a_hold_on_an_empty_hole_outlasts_its_rejection(site, time):
    design(site)
    job = Job(site, {}, mark="B1").until("drill").usual()
    reviews.hold(site, [job.anchor(1)], "A tendon runs here: no anchor until it is scanned")
    reviews.reject(site, [job.anchor(1)], "Fill that hole")
    (new,) = logged(site, set_at=time.wall.isoformat())
    time.passes(days=1)
    assert outcome(site, new) == HELD


@pytest.mark.parametrize("revisions", [[PAIR], [{"count": 1}, {"count": 2}]])
def test_a_hold_that_crosses_a_replanning_is_not_lost(site, tablets, revisions):
    design(site, count=2)
    send(site, crew := tablets())
    held = anchors_of(crew)[-1:]
    reviews.hold(crew, held, "A tendon runs here: do not drill")
    for changes in revisions:
        design(site, **changes)
    meet(site, crew)
    logged(site, count=2)
    assert not complete(site)
    assert reviews.release(site, held, "Scanned, and clear") == 1
    assert complete(site)


def test_a_hold_ends_with_an_anchor_that_is_no_longer_needed(site):
    design(site, count=2)
    reviews.hold(site, anchors_of(site)[-1:], "A tendon runs here: do not drill")
    design(site, count=1)
    logged(site)
    assert complete(site)


def test_a_plate_of_two_does_not_pass_for_one_of_four_without_loads(site):
    design(site, **PAIR | NO_LOAD | {"count": 4})
    anchors = logged(site, count=4)
    design(site, **PAIR | NO_LOAD | {"count": 4, "rows": 2, "spacing_y": 400})
    assert {status(site, anchor) for anchor in anchors} == {"on_hold"}
