"""Where no whole check is made, whatever may be worse than the line still holds an anchor."""

import pytest
from site_rig import logged
from story_rig import (
    HELD,
    ROD,
    crew_of,
    design,
    findings,
    meet,
    one_hole,
    only,
    outcome,
    record,
    regardless,
    status,
)

from siteapp.services.products import pack_cards
from siteapp.services.review import reviews

LAP = dict.fromkeys(ROD) | {
    "product": "wit-pe-1000", "element": "Ø12", "embedment": 950, "concrete": "C25/30",
    "use": "lap", "f_bd": 2.3, "alpha_lb": 1, "bond_conditions": "good", "lap_gap": 0,
    "end_cover": 30,
}  # fmt: skip
PARTLY = LAP | {"lap_gap": None, "end_cover": None}
CARD = {"name": "Fix 400", "maker": "Example", "bands": ["5,30,5,60"]}


@pytest.mark.parametrize("said", [{}, {"lap_gap": 0, "end_cover": 0}], ids=str)
def test_site_lap_allowances_do_not_pass_a_short_bar(site, said):
    design(site, **LAP | {"lap_gap": None, "end_cover": None})
    (one,) = logged(site, embedment=860, **said)
    assert outcome(site, one) == HELD


@pytest.mark.parametrize("guided", [False, True])
def test_a_spacing_that_a_revision_adds_counts_for_a_set_bar(site, tablets, time, guided):
    line = LAP | {"edge_front": 150, "embedment": 650}
    design(site, **line)
    crew = crew_of(site, tablets)
    one = only(one_hole(crew).until()) if guided else logged(crew)[0]
    time.passes(days=3)
    assert status(crew, one) == "cured"
    design(site, **line | {"spacing_x": 60, "embedment": 800})
    meet(site, crew)
    shown = record(site, one)
    assert shown["as_designed"]["required_embedment"] > 650
    assert outcome(site, one) == HELD


@pytest.mark.parametrize("product", ["wit-uh-300", "Fix 400"])
def test_a_load_from_the_site_outlasts_a_rejection(site, tablets, time, product):
    pack_cards.add(site, CARD)
    design(site, product=product, tension=10)
    crew = crew_of(site, tablets)
    (first,) = logged(crew, tension=80)
    meet(site, crew)
    assert status(site, first) == "on_hold"
    reviews.reject(site, [first], "Bent rod")
    meet(site, crew)
    (second,) = logged(crew, set_at=time.wall.isoformat())
    time.passes(days=1)
    meet(site, crew)
    assert outcome(site, second) == HELD


@pytest.mark.parametrize("tension", [10, None])
def test_a_thin_member_holds_a_cards_anchor(site, tension):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", tension=tension)
    (one,) = logged(site, thickness=130)
    assert outcome(site, one) == HELD


def test_a_released_short_lap_is_held_when_the_line_gets_harder(site, time):
    line = LAP | {"lap_gap": None, "end_cover": None, "embedment": 950, "f_bd": 3}
    design(site, **line)
    (one,) = logged(site, embedment=860)
    reviews.accept(site, [one], "200 mm to spare for the gap and the cover")
    time.passes(days=1)
    design(site, **line | {"f_bd": 2.3})
    assert outcome(site, one) == HELD


def test_a_thin_member_in_a_guided_run_with_a_card(site, time):
    pack_cards.add(site, CARD)
    design(site, product="Fix 400", tension=None)
    one = only(regardless(one_hole(site, thickness=130)))
    time.passes(days=1)
    assert outcome(site, one) == HELD


def test_a_thin_member_holds_a_filed_product_without_a_load(site):
    design(site, tension=None)
    assert outcome(site, logged(site, thickness=130)[0]) == HELD


def test_release_lapses_when_lap_goes_to_full_yield(site, tablets, time):
    design(site, **PARTLY | {"tension": 20})
    crew = crew_of(site, tablets)
    (one,) = logged(crew, embedment=860)
    meet(site, crew)
    assert findings(site, one) == {"not_as_specified"}
    reviews.accept(site, [one], "Only 20 kN: ample to spare")
    time.passes(days=1)
    design(site, **PARTLY)
    meet(site, crew)
    assert outcome(site, one) == HELD


@pytest.mark.parametrize(("product", "edge"), [("Fix 400", 70), ("wit-uh-300", 45)])
def test_release_lapses_when_shear_turns(site, tablets, time, product, edge):
    pack_cards.add(site, CARD)
    line = {"product": product, "tension": 5, "edge_front": 250, "thickness": 300}
    design(site, **line, shear_y=20)
    crew = crew_of(site, tablets)
    (one,) = logged(crew, edge_front=edge)
    meet(site, crew)
    assert status(site, one) == "on_hold"
    reviews.accept(site, [one], "The shear acts away from the edge")
    time.passes(days=1)
    design(site, **line, shear_y=-20)
    meet(site, crew)
    assert outcome(site, one) == HELD


@pytest.mark.parametrize(
    ("line", "said"),
    [
        (
            PARTLY
            | {
                "product": "Fix 400",
                "lap_gap": 0,
                "end_cover": 30,
                "edge_front": 70,
                "drilling_aid": True,
            },
            {"drilling_aid": False},
        ),
        (
            {"columns": 2, "spacing_x": 200, "count": 2, "moment_y": 5},
            {"columns": 1, "rows": 2, "spacing_y": 400},
        ),
        (
            {
                "columns": 2,
                "rows": 2,
                "spacing_x": 200,
                "spacing_y": 200,
                "count": 4,
                "moment_x": 5,
            },
            {"columns": 4, "rows": 1, "spacing_x": 200},
        ),
    ],
    ids=["aid", "turned", "row"],
)
def test_card_differences(site, line, said):
    pack_cards.add(site, CARD)
    design(site, **{"product": "Fix 400"} | line)
    one = logged(site, **said, count=line.get("count", 1))[0]
    assert outcome(site, one) == HELD


def test_partly_checked_lap_in_poor_bond(site):
    design(site, **PARTLY | {"embedment": 1220})
    assert outcome(site, logged(site, bond_conditions="poor")[0]) == HELD


def test_unloaded_square_built_as_a_row(site):
    design(site, tension=None, columns=2, rows=2, spacing_x=200, spacing_y=200, count=4)
    one = logged(site, columns=4, rows=1, spacing_x=200, count=4)[0]
    assert outcome(site, one) == HELD


def test_card_revised_layout(site, tablets, time):
    pack_cards.add(site, CARD)
    line = {"product": "Fix 400", "count": 4, "spacing_x": 200, "moment_x": 5}
    design(site, **line, columns=4)
    crew = crew_of(site, tablets)
    one = logged(crew, count=4)[0]
    time.passes(days=1)
    design(site, **line, columns=2, rows=2, spacing_y=200)
    meet(site, crew)
    assert outcome(site, one) == HELD


def test_a_lap_without_its_drilling_aid(site):
    design(
        site,
        **PARTLY
        | {"lap_gap": 0, "end_cover": 30, "edge_front": 70, "drilling_aid": True, "count": 2},
    )
    a, b = logged(site, count=1)[0], logged(site, count=1, drilling_aid=False)[0]
    assert (status(site, a), status(site, b)) == ("cured", "on_hold")
