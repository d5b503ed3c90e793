"""Of what the site and the engineer each say, the worse counts, value by value."""

import pytest
from site_rig import logged
from story_rig import (
    HELD,
    ROD,
    design,
    one_hole,
    only,
    outcome,
    regardless,
)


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
