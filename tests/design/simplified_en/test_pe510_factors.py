"""WIT-PE 510's tables of influence factors, read back from the working of whole checks."""

import math

import pytest
from design.design_support import CLASSES, resistance, shown, tabulated

# The ratios of Tables 5, 6, 11, 12, 16 and 17, without the two columns that are printed twice.
RATIOS = [step / 20 for step in (*range(2, 16), 18, 19, 20)]
BY_COUNT = {
    2: "55 58 60 63 65 68 70 73 75 78 80 83 85 88 95 98 100",
    3: "40 43 47 50 53 57 60 63 67 70 73 77 80 83 93 97 100",
    4: "33 36 40 44 48 51 55 59 63 66 70 74 78 81 93 96 100",
    5: "28 32 36 40 44 48 52 56 60 64 68 72 76 80 92 96 100",
}
# Ø32, 640 deep. Below a ratio of 0.25 its least distances can be in the way.
DEEP = {"bar": 32, "embedment": 640}
S_CR = {"bond": 7.3 * 32 * math.sqrt(11), "cone": 3 * 640, "splitting": 4.8 * 640}


def hundredths(text):
    return pytest.approx([int(figure) / 100 for figure in text.split()], abs=0.005 + 1e-9)


def from_column(start, text):
    return hundredths(" ".join(text.split()[start:]))


@pytest.mark.parametrize("mode", S_CR)
@pytest.mark.parametrize("count", BY_COUNT)
def test_spacing(mode, count):
    start = sum(ratio * S_CR[mode] < 150 for ratio in RATIOS)
    found = [
        shown(tabulated(**DEEP, columns=count, spacing_x=s, edge_back=500), mode, "f_sx")
        for s in (ratio * S_CR[mode] for ratio in RATIOS[start:])
    ]
    assert found == from_column(start, BY_COUNT[count])


@pytest.mark.parametrize("mode", S_CR)
@pytest.mark.parametrize(
    ("symbol", "row"),
    [
        ("f_cx,1", "73 75 76 78 79 81 82 84 85 87 88 90 91 93 97 99 100"),
        ("f_cx,2", BY_COUNT[2]),
        ("f_cy", BY_COUNT[2]),
    ],
)
def test_edge_distance(mode, symbol, row):
    start = sum(ratio * S_CR[mode] / 2 < 85 for ratio in RATIOS)
    found = [
        shown(tabulated(**DEEP, rows=2, spacing_y=200, edge_left=c, edge_back=c), mode, symbol)
        for c in (ratio * S_CR[mode] / 2 for ratio in RATIOS[start:])
    ]
    assert found == from_column(start, row)


@pytest.mark.parametrize("mode", ["bond", "cone", "splitting", "edge"])
def test_concrete_strength(mode):
    row = "102 104 107 108 109 110" if mode == "bond" else "112 122 132 141 150 158"
    found = [resistance(tabulated(concrete=name, edge_front=100), mode) for name in CLASSES]
    assert [value / found[2] for value in found] == hundredths(f"77 89 100 {row}")


def test_sustained_load():
    found = [resistance(tabulated(sustained=tenths / 10), "bond") / 35.9 for tenths in range(1, 11)]
    assert found == hundredths("100 100 100 100 100 100 90 80 70 60")


def test_thickness_in_splitting():
    # Ø8, 160 deep: h_min is 190, and an edge at 380 leaves the factor uncapped.
    ratios = [tenths / 10 for tenths in (*range(10, 25), 27, 28, 29)]
    found = [
        shown(tabulated(8, embedment=160, edge_left=380, thickness=190 * r), "splitting", "f_h")
        for r in ratios
    ]
    row = "100 107 113 119 125 131 137 142 148 153 159 164 169 174 179 194 199 200"
    assert found == hundredths(row)


def at_edge(symbol, **fields):
    return shown(tabulated(10, **{"edge_front": 100} | fields), "edge", symbol)


def test_embedment_at_an_edge():
    found = [
        shown(tabulated(32, embedment=32 * ratio, edge_front=100), "edge", "f_hef,V")
        for ratio in (*range(4, 13), 20)
    ]
    assert found == hundredths("87 91 94 97 100 102 105 107 108 108")


def test_spacing_at_an_edge():
    spacings = [*range(50, 100, 10), *range(100, 300, 20), 400]
    found = [at_edge("f_s,V", columns=2, spacing_x=s) for s in spacings]
    assert found == hundredths("117 120 123 127 130 133 140 147 153 160 167 173 180 187 193 200")


def test_distance_to_the_edge():
    ratios = [4, 8, 12, 15, 20, 30, 40, 50, 60, 100, 150, 199.999]
    found = [at_edge("f_c1,V", embedment=200, edge_front=10 * ratio) for ratio in ratios]
    assert found == hundredths("47 119 205 276 405 695 1022 1376 1754 3466 5952 8735")


@pytest.mark.parametrize("c_1", [85, 100, 190, 800])
def test_distances_off_the_table_follow_its_power_law(c_1):
    found = shown(tabulated(32, edge_front=c_1), "edge", "f_c1,V")
    assert found == pytest.approx(1.19 * (c_1 / 32 / 8) ** (4 / 3), rel=0.01)


def test_side_edge():
    found = [at_edge("f_c2,V", edge_left=c_2) for c_2 in range(100, 160, 10)]
    assert found == hundredths("75 80 85 90 95 100")


def test_load_direction():
    angles = [math.radians(degrees) for degrees in range(0, 100, 10)]
    found = [at_edge("f_α", shear_x=math.sin(a), shear_y=-math.cos(a)) for a in angles]
    assert found == hundredths("100 101 105 111 120 134 151 172 192 200")


def test_thickness_at_an_edge():
    found = [
        at_edge("f_h,V", embedment=200, edge_front=1200, thickness=120 * tenths)
        for tenths in range(2, 17)
    ]
    assert found == hundredths("37 45 52 58 63 68 73 77 82 86 89 93 97 100 100")
