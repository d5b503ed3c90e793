"""A lap's line demands the yield of its bar, even though it states no load."""

import pytest
from site_rig import logged
from story_rig import HELD, ROD, design, findings, objections, one_hole, outcome, record, status

from siteapp.services.products import pack_cards
from siteapp.services.review import proofs

# Ø12 at yield needs 1.5 × 3 × 434.8 / 2.3 + 30 = 881 mm.
LAP = dict.fromkeys(ROD) | {
    "product": "wit-pe-1000", "element": "Ø12", "embedment": 950, "concrete": "C25/30",
    "use": "lap", "f_bd": 2.3, "alpha_lb": 1, "bond_conditions": "good", "lap_gap": 0,
    "end_cover": 30,
}  # fmt: skip
CARD = {"name": "Grip 7", "maker": "Acme", "entered_by": "Ann", "bands": ["5, 40, 5, 60"]}


def built(site, line=None, **stated):
    design(site, **LAP | (line or {}))
    (one,) = logged(site, **stated)
    return one


def test_shorter_than_drawn_but_long_enough_is_sound(site):
    one = built(site, embedment=890)
    assert (status(site, one), findings(site, one)) == ("cured", set())
    assert round(record(site, one)["as_built"]["required_embedment"]) == 881


@pytest.mark.parametrize(
    ("stated", "finding"),
    [
        ({"embedment": 870}, "overloaded"),
        ({"embedment": 200}, "embedment_min"),
        # What the site says of the engineer's values can fail the bar, but never pass it.
        ({"embedment": 700, "f_bd": 4}, "design_values"),
        ({"embedment": 700, "tension": 10}, "design_values"),
        ({"embedment": 700, "use": "anchorage"}, "design_values"),
        ({"end_cover": 120}, "overloaded"),
        ({"f_bd": 2, "tension": 10}, "design_values"),
        # An edge that was not drawn does not earn the bar the gain from a deep cover.
        ({"embedment": 700, "edge_front": 200}, "overloaded"),
        # A thinner bar is long enough for its own yield, but does not carry the drawn one's.
        ({"element": "Ø10"}, "overloaded"),
        # The engineer's f_bd was given for another concrete, and for hammer drilling.
        ({"concrete": "C20/25"}, "f_bd"),
        ({"drilling": "diamond"}, "f_bd"),
    ],
)
def test_what_holds_it(site, stated, finding):
    one = built(site, **stated)
    assert status(site, one) == "on_hold"
    assert finding in findings(site, one)


def test_a_line_without_f_bd_is_held_even_if_the_site_has_one(site):
    one = built(site, {"f_bd": None}, f_bd=2.3)
    assert findings(site, one) == {"f_bd"}
    assert outcome(site, one) == HELD


def test_a_run_stops_before_a_bar_that_is_too_short(site):
    design(site, **LAP)
    job = one_hole(site, embedment=800)
    while job.step.title != "STOP" and not job.step.idle:
        job.usual()
    assert "overloaded" in objections(job)


def test_a_pack_card_is_judged_by_the_engineers_f_bd(site):
    card = {"product": pack_cards.add(site, CARD).id, "count": 3}
    sound = built(site, card, count=1)
    (shorter,), (short,) = (logged(site, embedment=depth, count=1) for depth in (890, 870))
    assert (findings(site, sound), findings(site, shorter)) == (set(), {"not_as_specified"})
    assert findings(site, short) == {"not_as_specified", "overloaded"}


def test_the_site_cannot_give_a_card_a_check_that_excuses_a_short_bar(site):
    line = dict.fromkeys(("use", "f_bd", "alpha_lb")) | {"tension": 20}
    line["product"] = pack_cards.add(site, CARD).id
    one = built(site, line, embedment=500, use="anchorage", f_bd=4)
    assert "not_as_specified" in findings(site, one)


@pytest.mark.parametrize(
    ("line", "load"),
    [({}, 113.1 * 500 / 1150 / 1.4), ({"compression": True, "tension": 40}, None)],
)
def test_the_proof_load_goes_by_the_tension_in_the_bar(site, line, load):
    found = proofs.load_for(site, built(site, line))
    assert found.load == (load and pytest.approx(1.5 * load, rel=1e-3))
