"""Pack cards that are corrected, laps that are only partly checked, and lines left out."""

import pytest
from site_rig import FakeTime, logged, schedule
from story_rig import (
    HELD,
    PASS,
    ROD,
    counting,
    crew_of,
    design,
    findings,
    meet,
    objections,
    one_hole,
    only,
    outcome,
    send,
    sign_off,
    still_open,
)

from siteapp.model.errors import CancelledError
from siteapp.services.products import pack_cards
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import omissions

LAP = dict.fromkeys(ROD) | {
    "product": "wit-pe-1000", "element": "Ø12", "embedment": 950, "concrete": "C25/30",
    "use": "lap", "f_bd": 2.3, "alpha_lb": 1, "bond_conditions": "good", "lap_gap": 0,
    "end_cover": 30,
}  # fmt: skip
CARD = {"name": "Fix 400", "maker": "Example", "bands": ["5,30,5,60"]}


@pytest.mark.parametrize("news", [{"drilling": "diamond"}, {"hole": "flooded"}], ids=str)
def test_a_released_short_lap_is_held_when_its_f_bd_no_longer_holds(site, news):
    design(site, **LAP)
    (one,) = logged(site, embedment=875)
    assert findings(site, one) == {"overloaded"}
    reviews.accept(site, [one], "6 mm short; the engineer allows it")
    reviews.correct(site, [one], news, "The driller's sheet")
    assert outcome(site, one) == HELD


def test_a_short_lap_in_weaker_concrete_shows_both_faults(site):
    design(site, **LAP)
    (one,) = logged(site, embedment=875, concrete="C20/25")
    assert findings(site, one) == {"overloaded", "f_bd"}


@pytest.mark.parametrize(
    ("line", "found"),
    [
        ({"edge_front": 100}, {"edge_front": 10}),
        ({}, {"edge_front": 10}),
        ({"columns": 2, "spacing_x": 150, "count": 2}, {"spacing_x": 20}),
        ({"bit": 16}, {"bit": 35}),
        ({"thickness": 1200}, {"thickness": 955}),
    ],
    ids=str,
)
def test_a_cards_lap_is_held_for_what_its_check_does_not_verify(site, line, found):
    pack_cards.add(site, CARD)
    design(site, **LAP | {"product": "Fix 400"} | line)
    one = logged(site, **found)[0]
    assert outcome(site, one) == HELD


def test_a_short_lap_is_held_where_the_check_leaves_out_the_end_cover(site):
    design(site, **LAP | {"lap_gap": None, "end_cover": None})
    (one,) = logged(site, embedment=852)
    assert outcome(site, one) == HELD


def test_a_card_corrected_to_more_cleaning_holds_what_was_cleaned_less(site, time):
    pack_cards.add(site, CARD | {"cleaning": "blow 2"})
    design(site, product="Fix 400")
    one = only(one_hole(site).until())
    time.passes(hours=2)
    pack_cards.add(site, CARD | {"cleaning": "blow 4, brush 4, blow 4"})
    assert outcome(site, one) == HELD


def test_a_card_corrected_on_a_slower_clock_counts(site, tablets, time):
    slow = FakeTime()
    time.passes(minutes=10)
    pack_cards.add(site, CARD)
    design(site, product="Fix 400")
    crew = crew_of(site, tablets, slow)
    time.passes(minutes=5)
    slow.passes(minutes=5)
    pack_cards.add(crew, CARD | {"bands": ["5,30,5,600"]})
    send(crew, site)
    one = only(one_hole(site).until())
    time.passes(minutes=61)
    assert outcome(site, one) == ("curing", False)


@pytest.mark.parametrize("maker", ["Example", "Other"])
def test_a_card_that_did_not_see_another_does_not_shorten_its_cure(site, tablets, time, maker):
    other = tablets()
    pack_cards.add(site, CARD | {"bands": ["5,30,5,600"]})
    design(site, product="Fix 400")
    one = only(one_hole(site).until())
    time.passes(minutes=5)
    pack_cards.add(other, CARD | {"maker": maker})
    meet(site, other)
    time.passes(minutes=61)
    assert (outcome(site, one), findings(site, one)) == (HELD, {"conflict"})
    pack_cards.add(site, CARD | {"bands": ["5,30,5,600"]})
    assert outcome(site, one) == ("curing", False)


def test_the_same_card_from_two_devices_is_no_conflict(site, tablets, time):
    other = tablets()
    pack_cards.add(site, CARD)
    design(site, product="Fix 400")
    pack_cards.add(other, CARD | {"cartridge": 300})
    meet(site, other)
    (one,) = logged(site)
    assert outcome(site, one) == ("accepted", True)


def test_a_card_corrected_on_its_cure_is_not_undone_by_a_crossing_one(site, tablets, time):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400")
    other = crew_of(site, tablets)
    time.passes(minutes=5)
    pack_cards.add(site, CARD | {"bands": ["5,30,5,600"]})
    time.passes(minutes=5)
    pack_cards.add(other, CARD | {"cartridge": 300})
    meet(site, other)
    assert "conflict" in objections(one_hole(site))


def test_weak_concrete_under_a_cards_line_without_a_class(site):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", concrete=None)
    (one,) = logged(site, concrete="C12/15")
    assert outcome(site, one) == HELD


def test_a_cards_proof_test_goes_by_a_higher_load_that_the_site_stated(site):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", tension=10)
    (one,) = logged(site, tension=40)
    reviews.accept(site, [one], "The engineer confirms 40 kN")
    proofs.record_test(site, one, PASS | {"load": 11})
    assert counting(site, one) == [False]


def test_a_dismissed_line_is_listed_again_when_a_late_cell_changes(site):
    head = "mark,location,notes,product,element,steel,embedment,count,tension"
    good = "B1,L2,,UH 300,M16,8.8,125,1,10"
    bad = "B2," + "Level 2 north " * 4 + "," + "see the drawing " * 14 + ",UH 300,M16,8.8,{},1,{}"
    schedule(site, good, bad.format("tbc", 10), header=head, skip_problems=True)
    omissions.dismiss(site, "Depot", ["B2"], "Not needed")
    schedule(site, good, bad.format("9000", 80), header=head, skip_problems=True)
    assert "Schedule lines left out" in still_open(site)


def test_a_released_short_lap_is_held_when_it_was_cored_and_flushed(site):
    design(site, **LAP)
    (one,) = logged(site, embedment=875, concrete="C25/30")
    reviews.accept(site, [one], "6 mm short; the engineer allows it")
    reviews.correct(
        site, [one], {"element": "Ø12", "drilling": "diamond", "cleaning": "SPCAC"}, "Cored"
    )
    assert outcome(site, one) == HELD


def test_a_cards_bar_without_a_use_is_held_for_the_same(site):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", element="Ø12", steel=None, embedment=950, edge_front=100)
    (one,) = logged(site, edge_front=10)
    assert outcome(site, one) == HELD


def test_a_full_lap_is_held_when_flooded(site):
    design(site, **LAP)
    (one,) = logged(site)
    reviews.accept(site, [one])
    reviews.correct(site, [one], {"hole": "flooded"}, "The driller's sheet")
    assert findings(site, one) == {"f_bd"}


def test_a_released_short_card_lap_is_held_when_it_was_cored(site):
    pack_cards.add(site, CARD | {"drillings": "hammer, diamond"})
    design(site, **LAP | {"product": "Fix 400"})
    (one,) = logged(site, embedment=875)
    reviews.accept(site, [one], "6 mm short; the engineer allows it")
    reviews.correct(site, [one], {"drilling": "diamond"}, "Cored")
    assert outcome(site, one) == HELD


def test_an_unfinished_import_stays_open_after_a_file_with_only_its_last_mark(site):
    rows = [
        f"B{n},L2,UH 300,M16,8.8,125,{c},C25/30,no,0,45" for n, c in ((1, 1), (2, 1200), (3, 1))
    ]
    seen = []

    def progress(what, *_):
        seen.append(what)
        if seen.count("Storing") == 2:
            raise CancelledError("Cancelled")

    assert schedule(site, *rows, progress=progress).stopped
    schedule(site, rows[2])
    logged(site, "B1")
    logged(site, "B3")
    sign_off(site)
    assert still_open(site)
