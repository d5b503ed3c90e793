"""A pack card has no design check, so its line is all that is known to hold."""

import pytest
from site_rig import Job, logged, statuses
from story_rig import (
    HELD,
    PASS,
    design,
    findings,
    one_hole,
    only,
    outcome,
    status,
)

from siteapp.services.products import pack_cards
from siteapp.services.review import proofs, reviews

CARD = {"name": "Fix 400", "maker": "Example", "bands": ["5,30,5,60"]}
SLOWER = CARD | {"bands": ["5,30,5,600"]}


def test_work_begun_after_a_card_was_corrected_has_the_corrected_cure(site, time):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400")
    time.passes(hours=2)
    pack_cards.add(site, SLOWER)
    time.passes(days=1)
    anchor = only(one_hole(site).until())
    time.passes(minutes=61)
    assert outcome(site, anchor) == ("curing", False)


def test_a_corrected_card_reaches_unscheduled_work_and_its_lists(site, time):
    pack_cards.add(site, CARD)
    anchor = only(Job(site, {"product": "Fix 400", "element": "M12", "embedment": 110}).until())
    time.passes(minutes=30)
    pack_cards.add(site, SLOWER)
    time.passes(minutes=31)
    assert statuses(site) == {"B14/1": "curing"}
    assert outcome(site, anchor) == ("curing", False)


def test_a_released_substitute_without_a_check_is_held_under_a_higher_load(site, time):
    pack_cards.add(site, CARD)
    design(site, tension=5)
    (anchor,) = logged(site, product="Fix 400")
    assert findings(site, anchor) == {"product"}
    reviews.accept(site, [anchor], "The engineer allows Fix 400 for 5 kN")
    time.passes(days=1)
    design(site, tension=45)
    assert outcome(site, anchor) == HELD


@pytest.mark.parametrize("worse", [{"tension": 80}, {"shear_y": 60}, {"seismic": "C2"}], ids=str)
def test_a_harder_demand_from_the_site_holds_a_cards_anchor(site, worse):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", tension=10)
    (anchor,) = logged(site, **worse)
    assert outcome(site, anchor) == HELD


def test_a_gap_that_the_design_counts_on_and_is_not_filled_keeps_a_cards_project_open(site):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", shear_y=20, gap_filled=True)
    (anchor,) = logged(site, gap_filled=False)
    assert outcome(site, anchor)[1] is False


def test_a_wider_bit_than_scheduled_holds_the_anchor_of_a_card_without_sizes(site):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", bit=18)
    (anchor,) = logged(site, bit=28)
    assert outcome(site, anchor) == HELD


def test_a_cards_hole_that_leaves_no_concrete_behind_it_is_held(site):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", thickness=165)
    (anchor,) = logged(site, embedment=160)
    assert outcome(site, anchor) == HELD


def test_a_proof_load_past_yield_holds_a_cards_anchor(site):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", element="M12", steel="5.8", tension=10)
    (anchor,) = logged(site)
    # 84.3 mm² × 400 MPa is 33.7 kN.
    proofs.record_test(site, anchor, PASS | {"load": 40})
    assert outcome(site, anchor) == HELD


def test_an_acceptance_of_an_unknown_cure_lapses_when_the_longest_cure_grows(site, time):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400")
    (anchor,) = logged(site, temperature=None, set_at=time.wall.isoformat())
    time.passes(minutes=61)
    reviews.accept(site, [anchor], "The longest cure has passed")
    pack_cards.add(site, SLOWER)
    assert status(site, anchor) == "curing"


def test_a_gap_that_a_guided_run_left_unfilled_keeps_a_cards_project_open(site, time):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", shear_y=20, gap_filled=True)
    job = one_hole(site).until()
    time.passes(hours=2)
    job.until("gap")
    job.answer("not_done")
    assert outcome(site, only(job))[1] is False


@pytest.mark.parametrize(
    "found", [{"tension": 5}, {"bit": 18}, {"gap_filled": True}, {"embedment": 140}], ids=str
)
def test_what_is_known_to_be_no_worse_holds_nothing(site, found):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", tension=10, thickness=300)
    assert outcome(site, logged(site, **found)[0]) == ("accepted", True)
