"""What callers of `check` rely on: its keys, its refusals and its verdict."""

from dataclasses import replace

import pytest
from design.design_support import PE_510, PE_510_FILE, codes, resistance, run, tabulated

from siteapp.catalog.reader import read_product
from siteapp.design.check import check
from siteapp.design.result import MODE_NAMES, CheckResult, verdict
from siteapp.model.description import Description
from siteapp.model.errors import InputError

BAR = {"element": "Ø16", "embedment": 125}
KEYS = {
    "ok", "refusals", "warnings", "assumed", "method", "utilisation", "governing",
    "tension_resistance", "shear_resistance", "required_embedment", "development_length",
    "anchor_tensions", "modes", "recommended_tension", "recommended_shear", "gamma_load",
    "bars_needed", "displacements", "further",
}  # fmt: skip


def edited(old, new):
    text = PE_510_FILE.read_text(encoding="utf-8")
    assert old in text
    return read_product(text.replace(old, new))


def test_the_keys():
    result = run(**BAR, tension=1, shear_x=1, edge_right=100)
    assert set(result) == KEYS
    assert set(result["modes"]) == set(MODE_NAMES) - {"yield", "bond_splitting"}
    for mode in result["modes"].values():
        assert set(mode) == {"action", "resistance", "utilisation", "working"}
        assert set(mode["working"][0]) == {"symbol", "expression", "value", "unit", "source"}


def test_without_loads_it_gives_resistances():
    result = tabulated(edge_front=128, embedment=128, thickness=200)
    assert (result["ok"], result["utilisation"], result["governing"]) == (True, 0, None)
    assert result["shear_resistance"] == pytest.approx(5.8 * 1.19)


def test_a_product_without_a_method_has_no_check():
    assert check(Description.read(BAR), replace(PE_510, method=None)) is None


def test_a_blank_embedment_is_bad_input():
    with pytest.raises(InputError, match="embedment"):
        run(element="Ø16")


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"moment_x": 1}, ["moment"]),
        ({"moment_y": -1}, ["moment"]),
        ({"torsion": 0.1}, ["torsion"]),
        ({"lever_arm": 20}, ["lever_arm"]),
        ({"positions": [[-100, -50], [100, -50], [0, 100]]}, ["layout"]),
        ({"positions": [[0, 0], [200, 0]]}, ["eccentricity"]),
        ({"seismic": "C1"}, ["seismic"]),
        ({"working_life": 100}, ["working_life"]),
        ({"temperature_range": "IV"}, ["temperature_range"]),
        ({"concrete": "C55/67"}, ["concrete"]),
        ({"edge_left": 49}, ["edge_min"]),
        ({"element": "M12"}, ["element"]),
        ({"drilling": "diamond", "torsion": 1}, ["drilling", "torsion"]),
    ],
)
def test_what_is_not_covered_is_refused_by_name(fields, expected):
    result = run(**BAR | fields)
    assert codes(result["refusals"]) == expected
    assert set(result) == KEYS
    assert (result["ok"], result["utilisation"], result["modes"]) == (False, None, {})
    assert verdict(CheckResult.from_json(result)).startswith("Refused: ")


def test_zeros_are_not_refused():
    assert run(**BAR, moment_x=0, torsion=0, lever_arm=0)["ok"]


@pytest.mark.parametrize(
    ("tension", "line"),
    [
        (0, "No load stated. Design resistance: 32.7 kN in tension and 36.9 kN in shear."),
        (16.35, "Passes at 50 %: concrete cone governs."),
        (32.7, "Passes at 100 %: concrete cone governs."),
        (32.71, "Overloaded at 101 %: concrete cone governs."),
    ],
)
def test_the_verdict(tension, line):
    assert verdict(CheckResult.from_json(tabulated(tension=tension))) == line


def test_the_values_come_from_the_products_file():
    weaker = edited("31.4, 35.9, 61.0", "31.4, 30.0, 61.0")
    assert resistance(tabulated(product=weaker), "bond") == 30


def test_a_lopsided_factor_table_is_named():
    broken = edited("f_hef_v = [0.87, ", "f_hef_v = [")
    with pytest.raises(InputError, match="f_hef_v"):
        run(broken, **BAR, edge_front=100)
