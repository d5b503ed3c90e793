"""Of what the site and the engineer each say, the worse counts, value by value."""

import pytest
from site_rig import logged
from story_rig import (
    HELD,
    PAIR,
    ROD,
    assert_not_loadable,
    design,
    findings,
    one_hole,
    only,
    outcome,
    regardless,
    sign_off,
    status,
    still_open,
)

from siteapp.services.review import reviews


def test_cracks_alone_overload_it(site):
    design(site)
    (one,) = logged(site, cracked=True)
    assert outcome(site, one) == HELD


@pytest.mark.parametrize("better", [{"tension": 32}, {"concrete": "C50/60"}])
def test_a_better_value_on_the_form_does_not_hide_its_cracks(site, better):
    design(site)
    (one,) = logged(site, cracked=True, **better)
    assert outcome(site, one) == HELD


def test_a_lower_load_in_a_run_does_not_hide_weak_concrete(site, time):
    design(site, tension=48)
    one = only(regardless(one_hole(site, concrete="C20/25", tension=34)))
    time.passes(hours=2)
    assert outcome(site, one) == HELD


def test_weak_concrete_alone_overloads_it(site):
    design(site, tension=48)
    one = only(regardless(one_hole(site, concrete="C20/25")))
    assert outcome(site, one) == HELD


def test_cracks_of_unscheduled_work_count_with_the_lines_concrete(site):
    # Cracks leave 7.7 / 11 of the cone: 35.9 kN in the line's C25/30, against 40.
    rod = {"element": "M24", "tension": 40}
    (one,) = logged(site, **ROD | rod | {"concrete": "C35/45", "cracked": True})
    design(site, **rod)
    assert outcome(site, one) == HELD


@pytest.mark.parametrize("tension", [20, None])
def test_a_kinder_concrete_on_the_form_does_not_allow_a_hand_pump(site, tension):
    design(site, cracked=True, tension=tension)
    (one,) = logged(site, cracked=False, cleaning="MAC")
    assert_not_loadable(site, one)


def test_an_unscheduled_replacement_with_kinder_design_values(site):
    pair = ROD | PAIR | {"seismic": "C2", "cracked": True, "tension": 30, "embedment": 200}
    first, _ = logged(site, **pair)
    assert status(site, first) == "cured"
    reviews.reject(site, [first], "Loose")
    (alone,) = logged(site, project="Yard", **pair | {"count": 1, "embedment": 100})
    assert findings(site, alone) == {"overloaded"}
    (third,) = logged(site, **pair | {"count": 1, "embedment": 100, "seismic": "none"})
    assert_not_loadable(site, third)


def test_an_unscheduled_replacement_does_not_fill_the_other_place(site):
    pair = ROD | PAIR
    first, second = logged(site, **pair)
    reviews.reject(site, [first], "Looks loose")
    logged(site, **pair | {"count": 1})
    reviews.release(site, [first], "It was the wrong anchor")
    reviews.reject(site, [second], "It pulled out")
    sign_off(site)
    assert still_open(site)
