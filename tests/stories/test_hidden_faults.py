"""A release or a correction never takes away a fault that it did not see."""

import pytest
from site_rig import logged
from story_rig import (
    BAR,
    BARS,
    HELD,
    PAIR,
    PASS,
    design,
    findings,
    one_hole,
    only,
    outcome,
)

from siteapp.services.products import pack_cards
from siteapp.services.review import proofs, reviews

CARD = {"name": "Fix 400", "maker": "Example", "bands": ["5,30,5,60"]}


def test_frost_does_not_wipe_out_an_early_proof_test(site, time):
    design(site, **BAR)
    job = one_hole(site).until()
    one = only(job)
    time.passes(hours=13)
    proofs.record_test(site, one, PASS | {"load": 11})
    reviews.correct(site, [one], {"temperature": 6}, "Diary")
    assert "early_test" in findings(site, one)
    job.answer("colder", coldest=2)
    assert "early_test" in findings(site, one)


def test_cold_below_the_range_shows_that_a_bar_was_pulled_within_its_cure(site):
    design(site, **BARS)
    (one,) = logged(site, count=1, set_at="2026-03-01T19:00Z")
    proofs.record_test(site, one, PASS | {"load": 6})
    logged(site, count=1, set_at="2026-03-01T20:00Z", temperature=4)
    assert findings(site, one) == {"cure_too_cold", "early_test"}


def test_a_colder_mate_does_not_wipe_out_an_early_torque(site, time):
    design(site, **PAIR | {"columns": 3, "count": 3})
    job = one_hole(site).until()
    time.passes(minutes=45)
    assert job.until().seen == ["torque"]
    logged(site, count=1, set_at="2026-03-02T08:10Z", temperature=-3)
    assert findings(site, only(job)) == {"early_torque"}
    logged(site, count=1, set_at="2026-03-02T08:15Z", temperature=-7)
    assert "early_torque" in findings(site, only(job))


def test_a_spacing_that_the_site_finds_holds_a_cards_anchor(site):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", tension=20)
    (one,) = logged(site, spacing_x=30)
    assert outcome(site, one) == HELD


@pytest.mark.parametrize(
    "harder",
    [{"seismic": "C2"}, {"cracked": True}, {"sustained": 1}, {"concrete": "C20/25"}],
    ids=str,
)
def test_a_release_of_a_cards_short_anchor_lapses_under_a_harder_design(site, time, harder):
    pack_cards.add(site, CARD)
    line = {"product": "Fix 400", "tension": 20}
    design(site, **line)
    (one,) = logged(site, embedment=90)
    reviews.accept(site, [one], "The engineer allows 90 for a static load in non-cracked C25/30")
    time.passes(days=1)
    design(site, **line | harder)
    assert outcome(site, one) == HELD


@pytest.mark.parametrize("then", ["wit-pe-510", "epcon-g5"])
def test_a_corrected_product_is_judged_by_the_passes_that_were_made(site, time, then):
    pack_cards.add(site, CARD | {"cleaning": "blow 1, brush 1, blow 1"})
    design(site, **BAR | {"product": "Fix 400"})
    job = one_hole(site).until()
    one = only(job)
    reviews.correct(site, [one], {"product": then}, "The other mortar was used")
    design(site, **BAR | {"product": then})
    time.passes(days=3)
    assert (outcome(site, one), findings(site, one)) == (HELD, {"not_done"})


def test_a_cards_anchor_close_to_its_neighbour_in_a_guided_run(site, time):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", tension=20)
    job = one_hole(site, spacing_x=30)
    while not job.step.idle:
        if job.step.title == "STOP":
            job.answer("record")
        else:
            job.usual()
    time.passes(days=1)
    assert outcome(site, only(job)) == HELD
