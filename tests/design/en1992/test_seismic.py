"""Seismic design and displacements, against Tables C16 to C25 of the ETA."""

from math import pi, sqrt

import pytest
from design.design_support import codes, resistance
from design.en1992.support import m16
from pytest import approx

SLAB = {"edge_front": 100, "tension": 5, "shear_y": -2}
# α_eq for one anchor and for a group, and what else multiplies the static resistance.
FACTORS = {
    "steel_tension": (1, 1, 1),
    "bond": (1, 0.85, 1),
    "cone": (0.85, 0.75, 1),
    "splitting": (1, 0.85, 1),
    "steel_shear": (1, 0.85, 0.7 * 0.5),
    "pryout": (0.85, 0.75, 0.5),
    "edge": (1, 0.85, 0.5),
}


@pytest.mark.parametrize("columns", [1, 2])
def test_c1_scales_the_static_resistances(columns):
    """In C20/25 the ETA's bond for C1 is that of cracked concrete."""
    layout = SLAB | {"columns": columns, "spacing_x": 150}
    static, shaken = m16(**layout), m16(**layout, seismic="C1")
    for mode, factors in FACTORS.items():
        expected = resistance(static, mode) * factors[columns - 1] * factors[2]
        assert resistance(shaken, mode) == approx(expected), mode
    assert "confirm_seismic" in codes(shaken["warnings"])
    assert "gap_filled: false" in shaken["assumed"]


def test_the_concrete_is_cracked_and_its_class_does_not_raise_the_bond():
    result = m16(seismic="C2", cracked=False, concrete="C50/60")
    assert resistance(result, "bond") == approx(3.5 * pi * 16 * 125 / 1000 / 1.5)
    assert resistance(result, "cone") == approx(0.85 * 7.7 * sqrt(50) * 125**1.5 / 1000 / 1.5)
    assert "seismic_cracked" in codes(result["warnings"])


def test_both_interactions_are_straight():
    modes = m16(seismic="C1", gap_filled=True, tension=10, shear_x=10)["modes"]
    cone = 0.85 * 7.7 * sqrt(20) * 125**1.5 / 1000 / 1.5
    assert modes["steel_interaction"]["utilisation"] == approx(0.12 + 10 / (0.7 * 50.4))
    assert modes["concrete_interaction"]["utilisation"] == approx(10 / cone + 10 / (2 * cone))


def test_a_displacement_limit_scales_the_resistances_in_c2():
    free = m16(**SLAB, seismic="C2")
    held = m16(**SLAB, seismic="C2", displacement_limit=0.2)
    assert list(free["displacements"].values()) == [0.27, 0.51, 3.0, 6.6]
    for mode in FACTORS:
        share = 0.2 / (3.0 if mode in ("steel_shear", "pryout", "edge") else 0.27)
        assert resistance(held, mode) == approx(share * resistance(free, mode))
    loose = m16(seismic="C2", displacement_limit=9)
    assert resistance(loose, "steel_shear") == approx(0.35 * 50.4)


def test_a_limit_that_cannot_be_checked_is_named():
    assert codes(m16(displacement_limit=1)["warnings"]) == ["displacement_limit_unused"]


def test_the_displacements_of_rebar():
    result = m16(element="Ø16", steel=None, columns=2, spacing_x=200, tension=20, shear_x=10)
    tau = 10_000 / (pi * 16 * 125)
    expected = {"δ_N0": 0.090 * tau, "δ_N∞": 0.116 * tau, "δ_V0": 0.04 * 5, "δ_V∞": 0.06 * 5}
    assert result["displacements"] == approx(expected)
    assert result["further"]["Displacements"]


@pytest.mark.parametrize(
    "fields", [{}, {"element": "IG-M10"}, {"element": "Ø16", "steel": None, "seismic": "C1"}]
)
def test_other_displacements_are_not_available(fields):
    result = m16(**fields)
    assert result["displacements"] == {}
    assert any(line.startswith("displacements: not available") for line in result["assumed"])
