"""HIT-RE 500's tables of resistances, one value per size."""

import pytest
from design.design_support import resistance, run, shown

from siteapp.catalog.catalog import DATA, load_product

RE_500 = load_product(DATA / "products" / "hit-re-500.toml")
TYPICAL = {8: 80, 10: 90, 12: 110, 16: 125, 20: 170, 24: 210, 27: 240, 30: 270}


def rod(size=16, **fields):
    """Under the conditions of the maker's tables, but for `fields`."""
    typical = {"element": f"M{size}", "embedment": TYPICAL[size], "steel": "HIT-V 5.8"}
    return run(RE_500, **typical | {"dense_reinforcement": False} | fields)


def across(read, **fields):
    results = [rod(size, **fields) for size in TYPICAL]
    return [None if result["refusals"] else read(result) for result in results]


def printed(text, rounding=0.05):
    figures = [None if figure == "-" else float(figure) for figure in text.split()]
    return pytest.approx(figures, abs=rounding + 1e-9)


@pytest.mark.parametrize(
    ("mode", "steel", "row"),
    [
        ("steel_tension", "HAS 5.8", "11.3 17.3 25.3 48.0 74.7 106.7 - -"),
        ("steel_tension", "HIT-V 5.8", "12.0 19.3 28.0 52.7 82.0 118.0 153.3 187.3"),
        ("steel_tension", "HAS 8.8", "- - - - - - 231.3 281.3"),
        ("steel_tension", "HIT-V 8.8", "19.3 30.7 44.7 84.0 130.7 188.0 244.7 299.3"),
        ("steel_tension", "HAS-R", "12.3 19.8 28.3 54.0 84.0 119.8 75.9 92.0"),
        ("steel_tension", "HIT-V-R", "13.9 21.9 31.6 58.8 92.0 132.1 80.4 98.3"),
        ("steel_tension", "HAS-HCR", "18.0 28.0 40.7 76.7 120.0 106.7 144.8 175.7"),
        ("steel_tension", "HIT-V-HCR", "19.3 30.7 44.7 84.0 130.7 117.6 152.9 187.1"),
        ("steel_shear", "HAS 5.8", "6.8 10.4 15.2 28.8 44.8 64.0 - -"),
        ("steel_shear", "HIT-V 5.8", "7.2 12.0 16.8 31.2 48.8 70.4 92.0 112.0"),
        ("steel_shear", "HAS 8.8", "- - - - - - 139.2 168.8"),
        ("steel_shear", "HIT-V 8.8", "12.0 18.4 27.2 50.4 78.4 112.8 147.2 179.2"),
        ("steel_shear", "HAS-R", "7.7 12.2 17.3 32.7 50.6 71.8 45.8 55.5"),
        ("steel_shear", "HIT-V-R", "8.3 12.8 19.2 35.3 55.1 79.5 48.3 58.8"),
        ("steel_shear", "HAS-HCR", "10.4 16.8 24.8 46.4 72.0 64.0 86.9 105.7"),
        ("steel_shear", "HIT-V-HCR", "12.0 18.4 27.2 50.4 78.4 70.9 92.0 112.0"),
    ],
)
def test_steel(mode, steel, row):
    assert across(lambda r: resistance(r, mode), steel=steel) == printed(row)


@pytest.mark.parametrize(
    ("temperature_range", "row"),
    [
        ("I", "13.4 18.8 27.6 31.4 48.3 67.9 82.4 103.0"),
        ("II", "10.9 15.3 22.4 25.4 39.1 55.0 66.7 83.4"),
        ("III", "6.8 9.6 14.0 15.9 24.5 34.4 41.8 52.3"),
    ],
)
def test_bond(temperature_range, row):
    found = across(lambda r: resistance(r, "bond"), temperature_range=temperature_range)
    assert found == printed(row)


@pytest.mark.parametrize("mode", ["cone", "splitting"])
def test_cone_and_splitting(mode):
    assert across(lambda r: resistance(r, mode)) == printed(
        "17.2 20.5 27.7 33.6 53.3 73.2 89.4 106.7"
    )


def test_edge():
    # At c = h_ef in a thick member, only f_hef and f_c are left.
    found = [
        resistance(rod(d, edge_front=h, thickness=900), "edge") / (0.05 * (h / d) ** (1.68 - 0.19))
        for d, h in TYPICAL.items()
    ]
    assert found == printed("5.9 8.6 11.6 18.7 27.0 36.6 44.5 53.0")


@pytest.mark.parametrize(
    ("key", "row"),
    [
        ("tension_resistance", "12.0 18.8 27.6 31.4 48.3 67.9 82.4 103.0"),
        ("shear_resistance", "7.2 12.0 16.8 31.2 48.8 70.4 92.0 112.0"),
        # M10 is printed as 13.5, from a bond resistance that was not yet rounded to 18.8.
        ("recommended_tension", "8.6 13.4 19.7 22.4 34.5 48.5 58.9 73.6"),
        ("recommended_shear", "5.1 8.6 12.0 22.3 34.9 50.3 65.7 80.0"),
    ],
)
def test_design_and_recommended_loads(key, row):
    assert across(lambda result: result[key]) == printed(row)


def test_characteristic_resistances():
    """The sheet prints no partial factors. 1.5, 2.1 and 1.25 lead back to its table."""

    def tension(result):
        concrete = min(resistance(result, "bond"), resistance(result, "cone"))
        return min(1.5 * resistance(result, "steel_tension"), 2.1 * concrete)

    row = "18.0 29.0 42.0 66.0 101.5 142.5 173.0 216.3"
    assert across(tension) == printed(row, 0.05 + 2.1 * 0.05)
    row = "9.0 15.0 21.0 39.0 61.0 88.0 115.0 140.0"
    assert across(lambda result: 1.25 * result["shear_resistance"]) == printed(row)


def test_the_tables_thickness_is_the_least_for_all_but_three_sizes():
    """For M16, M20 and M24 it is rounded up: 165, 220 and 270."""
    assumed = across(lambda r: next(a for a in r["assumed"] if a.startswith("thickness")))
    assert [float(text.split()[1]) for text in assumed] == [110, 120, 140, 161, 218, 266, 300, 340]


@pytest.mark.parametrize(("embedment", "k"), [(59, 1), (60, 2)])
def test_pryout(embedment, k):
    result = rod(8, embedment=embedment)
    assert shown(result, "pryout", "k") == k
    assert resistance(result, "pryout") == pytest.approx(k * 13.4 * embedment / 80)
