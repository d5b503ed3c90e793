"""Whole G5 anchor cases, against arithmetic done separately from the sheet's formulas."""

import math

import pytest
from design.cc.test_g5_resistances import anchor
from design.design_support import codes, resistance
from pytest import approx


def test_six_deep_studs_in_a_corner():
    result = anchor(
        steel="5.8", embedment=200, concrete="C30/37", thickness=300, columns=3, rows=2,
        spacing_x=150, spacing_y=120, edge_front=130, edge_left=180, tension=40,
        shear_x=3, shear_y=-4,
    )  # fmt: skip
    placed = (0.5 + 150 / 800) ** 2 * (0.5 + 120 / 800) * (0.27 + 0.725 * 0.65)
    placed *= 0.27 + 0.725 * 0.9
    corner = (0.5 + 180 / 390) * (0.7 + 0.2 * 180 / 130)
    expected = {
        "steel_tension": 6 * 54.4,
        "bond": 6 * 45.5 * 1.1 * 1.6,
        "cone": 6 * 51.4 * 1.1 * 1.6 * placed,
        "steel_shear": 6 * 39.2,
        "pryout": 6 * 102.9 * 1.1 * placed,
        "edge": 7.3 * 1.1 * (390 + 300) / (3 * 65) * math.sqrt(2) * corner,
    }
    assert {mode: resistance(result, mode) for mode in expected} == approx(expected)
    assert result["utilisation"] == approx((40 / expected["cone"] + 5 / expected["edge"]) / 1.2)
    assert result["anchor_tensions"] == approx([40 / 6] * 6)
    assert result["required_embedment"] is None


def test_one_interaction_takes_steel_and_concrete_together():
    result = anchor(tension=45.5 * 0.7, shear_x=60.3 * 0.6)
    assert (result["ok"], result["governing"]) == (False, "concrete_interaction")
    assert result["utilisation"] == approx(1.3 / 1.2)
    assert "steel_interaction" not in result["modes"]
    assert not anchor(tension=45.5 * 1.05, shear_x=0.1)["ok"]


def test_thickness_and_spacing_count_only_so_far_at_an_edge():
    lone = 7.3 * (160 / 1.5 / 65) ** 1.5
    assert resistance(anchor(edge_front=400), "edge") == approx(lone)
    wide = anchor(edge_front=400, columns=2, spacing_x=900, rows=2, spacing_y=100)
    assert resistance(wide, "edge") == approx(2 * lone)
    assert "edge" not in anchor(edge_front=1250)["modes"]


def test_gamma_c_scales_the_concrete_only():
    before, after = anchor(edge_front=80), anchor(edge_front=80, gamma_c=1.8)
    for mode in before["modes"]:
        ratio = resistance(after, mode) / resistance(before, mode)
        assert ratio == approx(1 if "steel" in mode else 1.5 / 1.8)


def test_the_methods_own_exception_a_deeper_group_can_be_weaker():
    """Ψ_s and Ψ_c,N fall with the real embedment, and together faster than f_T rises."""
    corner = {"edge_left": 125, "edge_front": 125, "columns": 2, "spacing_x": 250}
    shallow, deep = anchor(**corner), anchor(**corner, embedment=250)
    assert resistance(deep, "cone") < resistance(shallow, "cone")


@pytest.mark.parametrize(
    ("element", "fields", "expected"),
    [
        ("M16", {"steel": "5.8"}, []),
        ("M16", {"steel": "5.8", "sustained": 0.5}, ["sustained_tension"]),
        ("M16", {}, ["odd_figure"]),
        ("M36", {}, ["largest_studs", "odd_figure"]),
        ("T8", {}, ["dense_reinforcement"]),
        ("T8", {"dense_reinforcement": False}, []),
    ],
)
def test_warnings(element, fields, expected):
    result = anchor(element, **{"cracked": False, "sustained": 0} | fields)
    assert codes(result["warnings"]) == expected


def test_the_defaults_are_listed():
    assert {
        "sustained: 1", "gamma_c: 1.5", "edge_left: no edge", "thickness: 320 (the least allowed)",
    } <= set(anchor(embedment=250)["assumed"])  # fmt: skip


def test_a_deep_stud_in_the_narrowest_member_passes_the_true_area():
    wall = {"embedment": 160, "edge_left": 40, "edge_right": 40}
    true = 26.3 * 2 * (80 / 320) * (0.7 + 0.3 / 4)
    result = anchor("M8", **wall, tension=true * 1.01)
    assert resistance(result, "cone") == approx(26.3 * 2 * (0.27 + 0.725 / 4) ** 2)
    assert codes(result["refusals"]) == ["narrow_member"]
    assert anchor("M8", **wall, tension=true)["ok"]


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"moment_y": 1}, "moment"),
        ({"torsion": 1}, "torsion"),
        ({"lever_arm": 20}, "lever_arm"),
        ({"positions": [[-100, -50], [100, -50], [0, 100]]}, "layout"),
        ({"cracked": True}, "cracked"),
        ({"seismic": "C1"}, "seismic"),
        ({"temperature_range": "II"}, "temperature_range"),
        ({"embedment": 124}, "embedment_min"),
        ({"embedment": 251}, "embedment_max"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(fields, code):
    result = anchor(**fields)
    assert (codes(result["refusals"]), result["modes"]) == ([code], {})
