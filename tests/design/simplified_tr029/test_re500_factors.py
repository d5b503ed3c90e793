"""HIT-RE 500's tables of influence factors, from the formulas printed beside them."""

import math

import pytest
from design.design_support import CLASSES, shown
from design.simplified_tr029.test_re500_resistances import printed, rod

TENTHS = [n / 10 for n in range(1, 11)]
# c/h_ef, one anchor, and a pair at s/h_ef = 0.75, 1.5 … 11.25
F_4 = """
0.50 0.35 0.27 0.35 0.35 0.35 0.35 0.35 0.35 0.35 0.35 0.35 0.35 0.35 0.35 0.35 0.35
0.75 0.65 0.43 0.54 0.65 0.65 0.65 0.65 0.65 0.65 0.65 0.65 0.65 0.65 0.65 0.65 0.65
1.00 1.00 0.63 0.75 0.88 1.00 1.00 1.00 1.00 1.00 1.00 1.00 1.00 1.00 1.00 1.00 1.00
1.25 1.40 0.84 0.98 1.12 1.26 1.40 1.40 1.40 1.40 1.40 1.40 1.40 1.40 1.40 1.40 1.40
1.50 1.84 1.07 1.22 1.38 1.53 1.68 1.84 1.84 1.84 1.84 1.84 1.84 1.84 1.84 1.84 1.84
1.75 2.32 1.32 1.49 1.65 1.82 1.98 2.15 2.32 2.32 2.32 2.32 2.32 2.32 2.32 2.32 2.32
2.00 2.83 1.59 1.77 1.94 2.12 2.30 2.47 2.65 2.83 2.83 2.83 2.83 2.83 2.83 2.83 2.83
2.25 3.38 1.88 2.06 2.25 2.44 2.63 2.81 3.00 3.19 3.38 3.38 3.38 3.38 3.38 3.38 3.38
2.50 3.95 2.17 2.37 2.57 2.77 2.96 3.16 3.36 3.56 3.76 3.95 3.95 3.95 3.95 3.95 3.95
2.75 4.56 2.49 2.69 2.90 3.11 3.32 3.52 3.73 3.94 4.15 4.35 4.56 4.56 4.56 4.56 4.56
3.00 5.20 2.81 3.03 3.25 3.46 3.68 3.90 4.11 4.33 4.55 4.76 4.98 5.20 5.20 5.20 5.20
3.25 5.86 3.15 3.38 3.61 3.83 4.06 4.28 4.51 4.73 4.96 5.18 5.41 5.63 5.86 5.86 5.86
3.50 6.55 3.51 3.74 3.98 4.21 4.44 4.68 4.91 5.14 5.38 5.61 5.85 6.08 6.31 6.55 6.55
3.75 7.26 3.87 4.12 4.36 4.60 4.84 5.08 5.33 5.57 5.81 6.05 6.29 6.54 6.78 7.02 7.26
4.00 8.00 4.25 4.50 4.75 5.00 5.25 5.50 5.75 6.00 6.25 6.50 6.75 7.00 7.25 7.50 7.75
4.25 8.76 4.64 4.90 5.15 5.41 5.67 5.93 6.18 6.44 6.70 6.96 7.22 7.47 7.73 7.99 8.25
4.50 9.55 5.04 5.30 5.57 5.83 6.10 6.36 6.63 6.89 7.16 7.42 7.69 7.95 8.22 8.49 8.75
4.75 10.35 5.45 5.72 5.99 6.27 6.54 6.81 7.08 7.36 7.63 7.90 8.17 8.45 8.72 8.99 9.26
5.00 11.18 5.87 6.15 6.43 6.71 6.99 7.27 7.55 7.83 8.11 8.39 8.66 8.94 9.22 9.50 9.78
5.25 12.03 6.30 6.59 6.87 7.16 7.45 7.73 8.02 8.31 8.59 8.88 9.17 9.45 9.74 10.02 10.31
5.50 12.90 6.74 7.04 7.33 7.62 7.92 8.21 8.50 8.79 9.09 9.38 9.67 9.97 10.26 10.55 10.85
"""


def row(mode, symbol, cases):
    return [shown(rod(8, **fields), mode, symbol) for fields in cases]


def factors(text):
    return printed(text, 0.005)


def test_concrete_strength():
    classes = [{"concrete": name} for name in CLASSES[2:]]
    assert row("bond", "f_B,p", classes) == factors("1 1.02 1.04 1.06 1.07 1.08 1.09")
    assert row("cone", "f_B", classes) == factors("1 1.1 1.22 1.34 1.41 1.48 1.55")


@pytest.mark.parametrize(("mode", "x", "c_cr"), [("cone", "N", 240), ("splitting", "sp", 361.6)])
def test_edge_distance_and_spacing(mode, x, c_cr):
    # No size allows an edge at a tenth of the critical distance.
    edges = [{"embedment": 160, "edge_left": share * c_cr} for share in TENTHS[1:]]
    pairs = [{"embedment": 160, "columns": 2, "spacing_x": share * 2 * c_cr} for share in TENTHS]
    halves = "0.60 0.65 0.70 0.75 0.80 0.85 0.90 0.95 1"
    assert row(mode, f"f_1,{x},left", edges) == factors("0.76 0.79 0.82 0.85 0.88 0.91 0.94 0.97 1")
    assert row(mode, f"f_2,{x},left", edges) == factors(halves)
    assert row(mode, f"f_3,{x},x", pairs) == factors(f"0.55 {halves}")


def test_the_critical_edge_distance_for_splitting():
    members = [{"embedment": 160, "thickness": h, "edge_left": 50} for h in (190, 240, 320, 900)]
    assert row("splitting", "c_cr,sp", members) == printed("361.6 304 160 160")


def test_reinforcement():
    depths = [{"embedment": h, "dense_reinforcement": True} for h in range(40, 120, 10)]
    assert row("cone", "f_re,N", depths) == factors("0.7 0.75 0.8 0.85 0.9 0.95 1 1")


def test_angle():
    angles = [math.radians(degrees) for degrees in [*range(0, 100, 10), 135, 180]]
    loads = [{"edge_front": 80, "shear_x": math.sin(a), "shear_y": -math.cos(a)} for a in angles]
    expected = "1 1.01 1.05 1.13 1.24 1.40 1.64 1.97 2.32 2.50 2.50 2.50"
    assert row("edge", "f_β", loads) == factors(expected)


def test_thickness():
    members = [{"edge_front": 750, "thickness": 750 * 0.15 * n} for n in range(1, 11)]
    assert row("edge", "f_h", members) == factors("0.32 0.45 0.55 0.63 0.71 0.77 0.84 0.89 0.95 1")


@pytest.mark.parametrize("line", F_4.strip().splitlines())
def test_f_4(line):
    ratio, expected = line.split(" ", 1)
    layouts = [{}, *({"columns": 2, "spacing_x": 80 * 0.75 * n} for n in range(1, 16))]
    cases = [{"edge_front": 80 * float(ratio), **layout} for layout in layouts]
    assert row("edge", "f_4", cases) == factors(expected)


def test_embedment_in_shear():
    results = [rod(12, embedment=12 * n, edge_front=80) for n in [4, 4.5, *range(5, 21)]]
    assert [shown(result, "edge", "f_hef") for result in results] == factors(
        "0.51 0.63 0.75 1.01 1.31 1.64 2.00 2.39 2.81 3.25 3.72 4.21 4.73 5.27 5.84 6.42 7.04 7.67"
    )


def test_edge_distance_in_shear():
    # The table starts at 4 d, and the least edge distance is 5 d.
    edges = [{"edge_front": 8 * n} for n in (6, 8, 10, 15, 20, 30, 40)]
    assert row("edge", "f_c", edges) == factors("0.71 0.67 0.65 0.60 0.57 0.52 0.50")
