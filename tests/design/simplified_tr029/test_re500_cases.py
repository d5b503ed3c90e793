"""Whole RE 500 cases, against arithmetic done separately from the sheet's formulas."""

import math

import pytest
from design.design_support import codes, resistance, run
from design.simplified_tr029.test_re500_resistances import RE_500, rod
from pytest import approx

from siteapp.model.errors import InputError


def test_six_rods_in_a_corner():
    result = rod(
        embedment=200, concrete="C30/37", thickness=300, temperature_range="II", columns=3, rows=2,
        spacing_x=150, spacing_y=120, edge_front=130, edge_left=180, tension=40,
        shear_x=3, shear_y=-4,
    )  # fmt: skip

    def placed(c_cr):
        edges = math.prod((0.7 + 0.3 * c / c_cr) * (1 + c / c_cr) / 2 for c in (130, 180))
        return 6 * edges * (0.5 + 150 / (4 * c_cr)) ** 2 * (0.5 + 120 / (4 * c_cr))

    f_b = math.sqrt(37 / 25)
    bond = 25.4 * 1.48**0.1 * 1.6 * placed(300)
    cone = 33.6 * f_b * 1.6**1.5
    edge = 3 * 18.7 * f_b / math.hypot(0.8, 0.6 / 2.5) * 0.65**1.5 * (0.5 + 75 / 390) ** 2
    edge *= 0.05 * 12.5**1.68 * (16 / 130) ** 0.19 * (0.5 + 180 / 390) * (0.7 + 0.2 * 180 / 130)
    expected = {
        "steel_tension": 6 * 52.7, "bond": bond, "cone": cone * placed(300),
        "splitting": cone * placed(4.6 * 200 - 1.8 * 300), "steel_shear": 6 * 31.2,
        "pryout": 2 * bond, "edge": edge,
    }  # fmt: skip
    assert {mode: resistance(result, mode) for mode in expected} == approx(expected)
    assert (result["tension_resistance"], result["shear_resistance"]) == approx((bond, edge))
    modes = result["modes"]
    assert modes["steel_interaction"]["action"] == approx((40 / 316.2) ** 2 + (5 / 187.2) ** 2)
    kinder = min((40 / bond) ** 1.5 + (5 / edge) ** 1.5, (40 / bond + 5 / edge) / 1.2)
    assert modes["concrete_interaction"]["utilisation"] == approx(kinder)
    assert result["required_embedment"] is None


def test_the_defaults_are_the_safe_ones_and_are_listed():
    result = run(RE_500, element="M8", steel="HIT-V 8.8", embedment=80)
    assert result["tension_resistance"] == approx(13.4 * 0.9)
    assert {
        "sustained: 1", "dense_reinforcement: true", "gamma_c: 1.5", "edge_left: no edge",
        "thickness: 110 (the least allowed)", "temperature_range: I",
    } <= set(result["assumed"])  # fmt: skip
    assert codes(result["warnings"]) == ["non_cracked_only", "sustained_tension"]
    assert rod(cracked=False, sustained=0)["warnings"] == []


def test_a_rod_needs_its_steel():
    with pytest.raises(InputError, match="steel"):
        rod(steel=None)


def test_gamma_c_scales_the_concrete_only():
    before, after = rod(edge_front=80), rod(edge_front=80, gamma_c=1.8)
    for mode in before["modes"]:
        ratio = resistance(after, mode) / resistance(before, mode)
        assert ratio == approx(1 if "steel" in mode else 1.5 / 1.8)


def test_only_the_nearest_row_resists_and_all_of_the_shear_counts():
    lone = resistance(rod(edge_front=100), "edge")
    assert resistance(rod(edge_front=100, rows=3, spacing_y=150), "edge") == approx(lone)
    assert resistance(rod(edge_front=100, columns=2, spacing_x=900), "edge") == approx(2 * lone)
    away = rod(edge_front=100, shear_x=3, shear_y=4)["modes"]["edge"]
    assert (away["action"], away["resistance"]) == approx((5, 2.5 * lone))
    assert "edge" not in rod(edge_front=1250)["modes"]


def test_a_narrow_member_is_held_to_its_true_area():
    wall = {"embedment": 250, "thickness": 600, "edge_left": 80, "edge_right": 80}
    share = 80 / 375
    true = 31.4 * 2 * share * (0.7 + 0.3 * share)
    result = rod(**wall, tension=true * 1.01)
    makers = 31.4 * 2 * ((0.7 + 0.3 * share) * (1 + share) / 2) ** 2
    assert (result["tension_resistance"], result["utilisation"] < 1) == (approx(makers), True)
    assert (result["ok"], codes(result["refusals"])) == (False, ["narrow_member"])
    assert rod(**wall, tension=true)["ok"]


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"moment_x": 1}, "moment"),
        ({"torsion": 1}, "torsion"),
        ({"lever_arm": 20}, "lever_arm"),
        ({"positions": [[-100, -50], [100, -50], [0, 100]]}, "layout"),
        ({"positions": [[0, 0], [200, 0]]}, "eccentricity"),
        ({"cracked": True}, "cracked"),
        ({"seismic": "C1"}, "seismic"),
        ({"steel": "HAS-R", "embedment": 150}, "embedment"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(fields, code):
    result = rod(**fields)
    assert (codes(result["refusals"]), result["modes"]) == ([code], {})
