"""EPCON G5's tables of anchor resistances, one value per size."""

import pytest
from design.design_support import resistance, run

from siteapp.catalog.catalog import DATA, load_product

G5 = load_product(DATA / "products" / "epcon-g5.toml")
# The tables' h_ef and c_min
SIZES = {
    "M8": (80, 40), "M10": (90, 45), "M12": (110, 55), "M16": (125, 65), "M20": (170, 85),
    "M24": (210, 105), "M27": (240, 120), "M30": (280, 140), "M33": (300, 150), "M36": (330, 165),
    "M39": (360, 180), "T8": (80, 40), "T10": (90, 45), "T12": (110, 55), "T13": (110, 55),
    "T16": (125, 63), "T20": (170, 85), "T25": (210, 105), "T28": (270, 135), "T32": (300, 150),
    "T40": (400, 200),
}  # fmt: skip
COMMON = ["M8", "M10", "M12", "M16", "M20", "M24", "M30"]
ELEMENTS = {
    "FE460": [name for name in SIZES if name[0] == "T"],
    "8.8": [name for name in SIZES if name[0] == "M"],
    "5.8": COMMON,
    "SUS316": COMMON,
}
CC_METHOD = """
FE460 bond 14.8 20.8 30.5 33.0 46.2 78.5 121.2 174.5 188.1 278.8
FE460 cone 26.3 31.4 42.5 42.5 51.4 81.6 112.0 163.3 191.3 294.5
FE460 steel_tension 15.4 24.1 34.7 40.7 61.7 96.4 150.6 188.9 246.7 385.4
FE460 edge 2.6 3.4 5.1 5.2 6.9 12.4 18.9 30.0 37.4 65.2
FE460 steel_shear 11.1 17.3 25.0 29.3 44.4 69.4 108.4 136.0 177.6 277.5
FE460 pryout 52.7 62.9 84.9 84.9 102.9 163.2 224.0 326.6 382.5 588.9
5.8 bond 15.3 26.7 33.8 45.5 59.1 90.1 150.1
5.8 cone 26.3 31.4 42.5 51.4 81.6 112.0 172.5
5.8 steel_tension 13.2 20.9 30.3 54.4 84.9 122.4 181.2
5.8 edge 2.6 3.4 5.1 7.3 12.4 18.7 32.6
5.8 steel_shear 9.5 15.0 21.9 39.2 61.2 88.1 130.5
5.8 pryout 52.7 62.9 84.9 102.9 163.2 224.0 344.9
8.8 bond 15.3 26.7 33.8 45.5 59.1 90.1 110.3 150.1 174.6 202.2 248.2
8.8 cone 26.3 31.4 42.5 51.4 81.6 112.0 136.9 172.5 191.3 220.6 251.4
8.8 steel_tension 19.5 30.9 45.0 83.7 130.7 188.3 227.7 278.8 345.1 404.8 486.9
8.8 edge 2.6 3.4 5.1 7.3 12.4 18.7 24.3 32.6 45.3 54.7 64.9
8.8 steel_shear 14.1 22.3 32.4 60.3 94.1 135.6 164.0 200.8 248.4 291.5 350.6
8.8 pryout 37.6 44.9 60.7 73.5 116.5 160.0 195.5 246.4 273.2 315.2 359.2
SUS316 bond 15.3 26.7 33.8 45.5 59.1 90.1 150.1
SUS316 cone 26.3 31.4 42.5 51.4 81.6 112.0 172.5
SUS316 steel_tension 15.3 24.3 35.4 65.8 102.7 148.0 130.7
SUS316 edge 2.6 3.4 5.1 7.3 12.4 18.7 32.6
SUS316 steel_shear 9.2 14.6 21.2 39.5 61.6 88.8 78.4
SUS316 pryout 52.7 62.9 84.9 102.9 163.2 224.0 344.9
"""
SUMMARY = """
FE460 N_Rd 15.4 24.1 34.7 40.7 61.7 96.4 150.6 188.9 246.7 385.4
FE460 N_rec 11.0 17.2 24.8 29.1 44.0 68.8 107.5 134.9 176.2 275.3
FE460 V_Rd 11.1 17.3 25.0 29.3 44.4 69.4 108.4 136.0 177.6 277.5
FE460 V_rec 7.9 12.4 17.8 20.9 31.7 49.6 77.4 97.1 126.9 198.2
5.8 N_Rd 13.2 20.9 30.3 54.4 84.9 122.4 181.2
5.8 N_rec 9.4 14.9 21.7 38.9 60.7 87.4 129.5
5.8 V_Rd 9.5 15.0 21.9 39.2 61.2 88.1 130.5
5.8 V_rec 6.8 10.7 15.6 28.0 43.7 62.9 93.2
8.8 N_Rd 19.5 30.9 45.0 45.5 59.1 90.1 110.3 150.1 174.6 202.2 248.2
8.8 N_rec 13.9 22.1 32.1 32.5 42.2 64.3 78.8 107.2 124.7 144.4 177.3
8.8 V_Rd 14.1 22.3 32.4 60.3 94.1 135.6 164.0 200.8 248.4 291.5 350.6
8.8 V_rec 10.0 15.9 23.1 43.1 67.2 96.8 117.1 143.4 177.5 208.2 250.4
SUS316 N_Rd 15.3 24.3 35.4 65.8 59.1 90.1 150.1
SUS316 N_rec 11.0 17.4 25.3 47.0 42.2 64.3 107.2
SUS316 V_Rd 9.2 14.6 21.2 39.5 61.6 88.8 78.4
SUS316 V_rec 6.6 10.4 15.2 28.2 44.0 63.4 56.0
"""
CHARACTERISTIC = """
FE460 N_Rk 23.1 36.1 52.0 61.1 92.5 144.5 225.8 283.3 370.0 578.1
FE460 V_Rk 13.9 21.7 31.2 36.6 55.5 86.7 135.5 170.0 222.0 346.9
5.8 N_Rk 19.8 31.3 45.5 81.6 127.4 183.6 271.9
5.8 V_Rk 11.9 18.8 27.3 49.0 76.4 110.1 163.1
8.8 N_Rk 29.3 46.4 67.4 81.8 106.3 162.1 198.5 270.2 314.3 364.0 446.7
8.8 V_Rk 17.6 27.8 40.5 75.4 117.6 169.4 205.0 250.9 310.6 364.3 438.2
SUS316 N_Rk 23.8 37.7 54.8 102.1 106.3 162.1 270.2
SUS316 V_Rk 14.3 22.6 32.9 61.2 95.6 137.7 156.8
"""
# Where the summary tables show more than the least of the CC method's modes in tension
OVERSTATED = {
    "FE460": ELEMENTS["FE460"],
    "5.8": ["M16", "M20", "M24", "M30"],
    "8.8": ["M8", "M10", "M12"],
    "SUS316": ["M12", "M16", "M30"],
}
HALF = 0.05 + 1e-9


def table(text):
    lines = (line.split() for line in text.strip().splitlines())
    return {(steel, name): [float(cell) for cell in cells] for steel, name, *cells in lines}


def anchor(element="M16", **fields):
    """Under the conditions of the maker's tables, but for `fields`."""
    steel = "FE460" if element[0] == "T" else "8.8"
    typical = {"embedment": SIZES[element][0], "steel": steel, "concrete": "C25/30"}
    return run(G5, element=element, **typical | fields)


@pytest.mark.parametrize(("steel", "mode"), table(CC_METHOD))
def test_the_cc_methods_tables(steel, mode):
    found = [
        anchor(name, steel=steel, edge_front=SIZES[name][1] if mode == "edge" else None)
        for name in ELEMENTS[steel]
    ]
    assert [resistance(r, mode) for r in found] == pytest.approx(table(CC_METHOD)[steel, mode])


@pytest.mark.parametrize("steel", ELEMENTS)
@pytest.mark.parametrize(
    ("row", "key", "gamma"),
    [("N_Rd", "tension_resistance", 1), ("N_rec", "recommended_tension", 1.4)],
)
def test_the_summary_in_tension_holds_only_where_it_is_the_least_mode(steel, row, key, gamma):
    modes = (table(CC_METHOD)[steel, mode] for mode in ("bond", "cone", "steel_tension"))
    for name, cell, *each in zip(ELEMENTS[steel], table(SUMMARY)[steel, row], *modes, strict=True):
        found = anchor(name, steel=steel)[key]
        assert found == pytest.approx(min(each) / gamma)
        if name in OVERSTATED[steel]:
            assert found < cell - 0.1
        else:
            # A recommended load comes from a design value that was not yet rounded.
            assert found == pytest.approx(cell, abs=HALF + HALF / gamma if gamma > 1 else HALF)


@pytest.mark.parametrize("steel", ELEMENTS)
def test_the_summary_in_shear(steel):
    found = [anchor(name, steel=steel) for name in ELEMENTS[steel]]
    design, recommended = (table(SUMMARY)[steel, row] for row in ("V_Rd", "V_rec"))
    assert [r["shear_resistance"] for r in found] == pytest.approx(design)
    assert [r["recommended_shear"] for r in found] == pytest.approx(
        recommended, abs=HALF * 2.4 / 1.4
    )


@pytest.mark.parametrize("steel", ELEMENTS)
def test_characteristic_loads_are_design_values_times_the_printed_factors(steel):
    rows = (table(CHARACTERISTIC)[steel, row] for row in ("N_Rk", "V_Rk"))
    for name, n_rk, v_rk in zip(ELEMENTS[steel], *rows, strict=True):
        result = anchor(name, steel=steel)
        stainless = 2 if name == "M30" else 1.55
        gamma_n, gamma_v = (stainless, stainless) if steel == "SUS316" else (1.5, 1.25)
        by_bond = int(name[1:]) >= {"8.8": 16, "SUS316": 20}.get(steel, 99)
        mode, gamma_n = ("bond", 1.8) if by_bond else ("steel_tension", gamma_n)
        for cell, found, gamma in ((n_rk, mode, gamma_n), (v_rk, "steel_shear", gamma_v)):
            assert gamma * resistance(result, found) == pytest.approx(cell, abs=HALF * (1 + gamma))
