"""Whole cases, against arithmetic done separately from the sheet's formulas."""

import math

import pytest
from design.design_support import codes, resistance, run, shown, tabulated
from pytest import approx

PAIR = {"columns": 2, "spacing_x": 150}


def test_four_bars_in_a_corner():
    result = run(
        element="Ø16", embedment=200, concrete="C30/37", cracked=False, thickness=300,
        columns=2, rows=2, spacing_x=150, spacing_y=120, edge_front=130, edge_left=180,
        tension=40, shear_x=3, shear_y=-4, sustained=0.8,
    )  # fmt: skip

    def placed(s_cr):
        spacing = (1 + 150 / s_cr) / 2 * (1 + 120 / s_cr) / 2
        edges = (0.7 + 0.6 * 130 / s_cr) * (0.5 + 130 / s_cr) * min(1, 0.5 + 180 / s_cr)
        return 4 * spacing * edges

    bond = 35.9 * 1.04 * 1.6 * 0.8 * placed(7.3 * 16 * math.sqrt(0.8 * 12))
    cone = 32.7 * 1.22 * 1.6**1.5 * placed(600)
    splitting = 32.7 * 1.22 * 1.6**1.5 * placed(960) * (300 / 240) ** (2 / 3)
    corner = (0.5 + 180 / 390) * (0.7 + 0.2 * 180 / 130)
    edge = 5.8 * 1.22 * 1.08 * (1 + 150 / 390) * 1.215 * corner / math.sqrt(0.64 + 0.09)
    expected = {
        "steel_tension": 4 * 79.0, "bond": bond, "cone": cone, "splitting": splitting,
        "steel_shear": 4 * 36.9, "pryout": 2 * min(bond, cone), "edge": edge,
    }  # fmt: skip
    assert {mode: resistance(result, mode) for mode in expected} == approx(expected, rel=1e-3)
    assert result["tension_resistance"] == approx(splitting)
    assert result["shear_resistance"] == approx(edge, rel=1e-3)
    assert result["anchor_tensions"] == [10] * 4
    assert result["governing"] == "concrete_interaction"
    assert result["utilisation"] == approx((40 / splitting + 5 / edge) / 1.2, rel=1e-3)
    steel = result["modes"]["steel_interaction"]["utilisation"]
    assert steel == approx((10 / 79) ** 2 + (1.25 / 36.9) ** 2)
    assert not result["ok"]


def test_the_defaults_are_the_safe_ones_and_are_listed():
    result = run(element="Ø10", embedment=70)
    assert result["tension_resistance"] == approx(9.425 * 70 / 90 * 0.6 * 0.85, rel=1e-3)
    assert {
        "cracked: true", "sustained: 1", "dense_reinforcement: true", "gamma_c: 1.5",
        "edge_left: no edge", "thickness: 100 (the least allowed)",
    } <= set(result["assumed"])  # fmt: skip


def test_the_kinder_concrete_interaction_counts():
    modes = tabulated(tension=32.7 * 0.3, shear_x=65.4 * 0.2)["modes"]
    assert modes["concrete_interaction"]["utilisation"] == approx(0.3**1.5 + 0.2**1.5)
    modes = tabulated(tension=32.7 * 0.95, shear_x=65.4 * 0.23)["modes"]
    assert modes["concrete_interaction"]["utilisation"] == approx(1.18 / 1.2)


def test_an_interaction_does_not_excuse_a_single_overload():
    result = tabulated(tension=32.7 * 1.05, shear_x=0.1)
    assert (result["ok"], result["governing"]) == (False, "cone")


@pytest.mark.parametrize(
    ("fields", "concrete_tension", "edge"),
    [({"gamma_c": 1.8}, 1.5 / 1.8, 1.5 / 1.8), ({"dense_reinforcement": True}, 0.9, 1)],
)
def test_factors_from_outside_the_sheet(fields, concrete_tension, edge):
    before, after = tabulated(8, edge_front=60), tabulated(8, edge_front=60, **fields)
    expected = dict.fromkeys(["bond", "cone", "splitting", "pryout"], concrete_tension)
    expected |= {"edge": edge, "steel_tension": 1, "steel_shear": 1}
    assert {m: resistance(after, m) / resistance(before, m) for m in expected} == approx(expected)


@pytest.mark.parametrize(
    ("fields", "verified"),
    [
        ({"edge_left": 294}, True),
        ({"edge_left": 295}, False),
        ({"edge_left": 353, **PAIR}, True),
        ({"edge_left": 354, **PAIR}, False),
        ({"edge_left": 100, "splitting_reinforcement": True}, True),
        ({"edge_left": 100, "cracked": True}, True),
        ({"edge_left": 100, "cracked": True, "splitting_reinforcement": True}, False),
    ],
)
def test_when_splitting_is_verified(fields, verified):
    assert ("splitting" in tabulated(**fields)["modes"]) == verified


@pytest.mark.parametrize(
    ("fields", "expected"), [({"cracked": True}, 19.4), ({"temperature_range": "III"}, 35.9 / 2)]
)
def test_splitting_outside_its_table_starts_from_the_weaker_bond(fields, expected):
    found = shown(tabulated(edge_left=100, **fields), "splitting", "N⁰_Rd,sp")
    assert found == approx(expected, abs=0.05)


def test_a_near_edge_caps_what_thickness_adds_to_splitting():
    found = shown(tabulated(edge_left=60, thickness=900), "splitting", "f_h")
    assert found == approx((215 / 165) ** (2 / 3))


def test_every_further_edge_counts_and_a_narrow_member_is_flagged():
    result = tabulated(edge_left=150, edge_right=75, edge_front=100, edge_back=60)
    areas = math.prod(0.5 + c / 375 for c in (60, 75, 100, 150))
    assert resistance(result, "cone") == approx(32.7 * (0.7 + 0.3 * 60 / 187.5) * areas)
    assert codes(result["warnings"]) == ["narrow_member"]
    assert tabulated(edge_left=60, edge_front=60, **PAIR)["warnings"] == []


def test_only_two_anchors_of_the_nearest_row_resist_at_an_edge():
    lone = resistance(tabulated(edge_front=100), "edge")
    assert resistance(tabulated(edge_front=100, rows=3, spacing_y=150), "edge") == approx(lone)
    result = tabulated(edge_front=100, columns=4, spacing_x=150, rows=2, spacing_y=90, shear_y=-8)
    assert (result["modes"]["edge"]["action"], resistance(result, "edge")) == approx(
        (8, 1.5 * lone)
    )


def test_shear_that_points_away_from_an_edge_is_dropped():
    lone = resistance(tabulated(edge_front=100), "edge")
    assert "edge" not in tabulated(edge_front=100, shear_y=5)["modes"]
    result = tabulated(edge_front=100, shear_x=3, shear_y=4)
    assert (result["modes"]["edge"]["action"], resistance(result, "edge")) == approx((3, 2 * lone))
    assert result["shear_resistance"] == approx(2 * lone * 5 / 3)


def test_a_side_edge_can_govern_and_a_far_edge_is_left_out():
    both = tabulated(edge_front=600, edge_left=50, shear_y=-1)
    assert resistance(both, "edge") == approx(2 * resistance(tabulated(edge_front=50), "edge"))
    assert "edge" in tabulated(edge_front=1249)["modes"]
    assert "edge" not in tabulated(edge_front=1250)["modes"]


def test_positions_in_rows_and_columns_count_at_their_least_spacing():
    uneven = tabulated(positions=[[-200, 0], [-50, 0], [50, 0], [200, 0]], edge_front=100)
    assert uneven == tabulated(columns=4, spacing_x=100, edge_front=100)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"hole": "wet"}, []),
        ({"hole": "flooded"}, ["hole_not_tabulated"]),
        ({"drilling": "hollow"}, ["drilling_not_tabulated"]),
        ({"drilling": "air", "hole": "flooded"}, ["hole_not_tabulated", "drilling_not_tabulated"]),
    ],
)
def test_conditions_that_the_method_is_not_stated_for(fields, expected):
    assert codes(tabulated(**fields)["warnings"]) == expected
