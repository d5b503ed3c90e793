"""What must hold for any case under the full EN 1992-4 method, tried on seeded random ones."""

import json
import math
import random
import re

import pytest
from design.en1992.by_hand import four_anchors, schedule
from design.en1992.support import UH_300, m16, run

from siteapp.model.description import EDGES, LOADS, Description

SEEDS = range(4)
CLASSES = ["C20/25", "C25/30", "C30/37", "C35/45", "C40/50", "C45/55", "C50/60"]


def cases(seed, count=25):
    """Cases that are covered, with room to bring any edge a third nearer."""
    pick = random.Random(seed)

    def sometimes(low, high):
        return pick.choice([0, pick.uniform(low, high)])

    for _ in range(count):
        element = pick.choice(UH_300.elements)
        d = UH_300.need("diameter", {"element": element}).value
        depth, step_x, step_y = (pick.uniform(7.5, 20) * d for _ in range(3))
        columns, rows = pick.randint(1, 3), pick.randint(1, 3)
        grid = {"columns": columns, "rows": rows, "spacing_x": step_x, "spacing_y": step_y}
        points = list(Description(**grid).layout)
        if len(points) > 2 and pick.random() < 0.5:
            points.remove(pick.choice(points))
            points = [(x + sometimes(-d, d) / 2, y + sometimes(-d, d) / 2) for x, y in points]
        seismic = not element.startswith("IG") and pick.random() < 0.2
        edges = {edge: 7 * d * 8 ** pick.random() for edge in EDGES if pick.random() < 0.5}
        yield {
            "element": element,
            "steel": pick.choice(UH_300.steels_for(element)),
            "embedment": depth,
            "thickness": depth + pick.uniform(80, 500),
            "concrete": pick.choice(CLASSES[1:]),
            "cracked": pick.random() < 0.5,
            "temperature_range": pick.choice(["I", "II", "III", "IV"]),
            "sustained": pick.random(),
            "gamma_c": pick.choice([1.2, 1.5, 1.8]),
            "seismic": "C1" if seismic else "none",
            "positions": points,
            "plate_x": (columns - 1) * step_x + pick.uniform(3, 12) * d,
            "plate_y": (rows - 1) * step_y + pick.uniform(3, 12) * d,
            "tension": sometimes(0, d / 4),
            "shear_x": sometimes(-d, d),
            "shear_y": pick.uniform(-d, d),
            "moment_x": sometimes(-1, 1) * d * d / 2000,
            "moment_y": sometimes(-1, 1) * d * d / 2000,
            "torsion": sometimes(-1, 1) * d / 10 if len(points) > 1 else 0,
            "lever_arm": 0 if edges or seismic else sometimes(d, 5 * d),
            **edges,
        }


def ratios(case):
    result = run(working=False, **case)
    assert result["refusals"] == []
    return {name: mode["utilisation"] for name, mode in result["modes"].items()}


def reflected(case, point, pairs, negated):
    names = dict(pairs) | {b: a for a, b in pairs}
    other = {names.get(name, name): value for name, value in case.items()}
    other["positions"] = [point(x, y) for x, y in case["positions"]]
    return other | {name: -other[name] for name in (*negated, "torsion")}


def assert_no_better(worse, before, but=()):
    for name in before.keys() - set(but):
        assert worse[name] >= before[name] * (1 - 1e-7), name


@pytest.mark.parametrize("moments", [False, True])
def test_four_anchors_agree_with_separate_arithmetic(moments):
    for fields, arguments in schedule(150, moments):
        assert ratios(fields) == pytest.approx(four_anchors(*arguments), rel=1e-5)


@pytest.mark.parametrize("seed", SEEDS)
def test_mirroring_changes_nothing(seed):
    turned = [
        ("edge_left", "edge_front"), ("edge_right", "edge_back"), ("shear_x", "shear_y"),
        ("moment_x", "moment_y"), ("plate_x", "plate_y"),
    ]  # fmt: skip
    for case in cases(seed):
        for mirrored in (
            reflected(case, lambda x, y: (-x, y), [EDGES[:2]], ["shear_x", "moment_y"]),
            reflected(case, lambda x, y: (x, -y), [EDGES[2:]], ["shear_y", "moment_x"]),
            reflected(case, lambda x, y: (y, x), turned, ["moment_x", "moment_y"]),
        ):
            assert ratios(mirrored) == pytest.approx(ratios(case))


@pytest.mark.parametrize("seed", SEEDS)
def test_weaker_concrete_or_worse_cleaning_never_helps(seed):
    for case in cases(seed):
        lower = CLASSES[CLASSES.index(case["concrete"]) - 1]
        changes = [{"concrete": lower}, {"cracked": True}, {"gamma_c": 2}]
        changes += [{"hole": "flooded"}, {"drilling": "hollow"}]
        for change in changes:
            assert_no_better(ratios(case | change), ratios(case))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_nearer_edge_never_helps(seed):
    for case in cases(seed):
        # A plate that stops short of every edge, so that the anchors' forces stay the same.
        xs, ys = zip(*case["positions"], strict=True)
        plate = {"plate_x": 2 * max(map(abs, xs)) + 40, "plate_y": 2 * max(map(abs, ys)) + 40}
        if abs(min(xs) + max(xs)) > 10 or abs(min(ys) + max(ys)) > 10:
            continue
        case |= plate | {"lever_arm": 0}
        for edge in EDGES:
            nearer = case | {edge: case[edge] / 1.5 if edge in case else 300}
            # The method's own exceptions: see the next two tests.
            excused = set()
            if sum(nearer.get(name, math.inf) < 1.5 * case["embedment"] for name in EDGES) > 2:
                excused |= {"cone", "pryout", "concrete_interaction"}
            if case["thickness"] < 1.5 * case.get(edge, 0):
                excused |= {"edge", "concrete_interaction"}
            assert_no_better(ratios(nearer), ratios(case), but=excused)


def test_the_methods_own_exception_between_four_near_edges():
    """The furthest of them sets h′_ef, and the cone's A / A⁰ rises faster than N⁰ falls."""
    pier = {"embedment": 300, "edge_right": 100, "edge_front": 100, "edge_back": 100, "tension": 5}
    near, far = (m16(**pier, edge_left=c)["modes"]["cone"]["resistance"] for c in (100, 110))
    # 7.7 √20 h′^1.5 · A / (3 h′)² · ψ_s / 1.5, with h′ = 100 / 1.5 and 110 / 1.5.
    assert (near, far) == pytest.approx((12.496, 12.169), rel=1e-3)


def test_the_methods_own_exception_for_a_long_row_in_a_thin_member():
    """There c_1 cancels but for the row's width, which grows less than d^α l_f^β ψ_s,V falls."""
    slab = {"columns": 5, "spacing_x": 300, "edge_left": 300, "shear_y": -5}
    near, far = (m16(**slab, edge_front=c)["modes"]["edge"]["resistance"] for c in (300, 400))
    assert near / far == pytest.approx((1950 * 0.9 * 1.564) / (2100 * 0.85 * 1.505), rel=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_plate_is_in_balance(seed):
    for case in cases(seed, 50):
        result = run(**case)
        lines = result["further"].get("Tension on each anchor", [])
        found = {line["symbol"]: line["value"] for line in lines}
        forces = list(zip(result["anchor_tensions"], case["positions"], strict=True))
        forces.append((-found.get("C_Ed", 0), (found.get("x_C", 0), found.get("y_C", 0))))
        assert min(result["anchor_tensions"]) >= 0
        assert [
            sum(n for n, _ in forces),
            sum(n * y for n, (_, y) in forces) / 1000,
            sum(-n * x for n, (x, _) in forces) / 1000,
        ] == pytest.approx([case["tension"], case["moment_x"], case["moment_y"]], abs=1e-5)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_resistances_are_the_loads_that_just_pass(seed):
    for case in cases(seed):
        unloaded = case | dict.fromkeys(LOADS, 0)
        pull = run(working=False, **unloaded | {"tension": 1})["tension_resistance"]
        assert max(ratios(unloaded | {"tension": pull}).values()) == pytest.approx(1)
        shear = {name: case[name] for name in ("shear_x", "shear_y", "torsion")}
        allowed = run(working=False, **unloaded | shear)["shear_resistance"]
        scale = allowed / math.hypot(case["shear_x"], case["shear_y"])
        scaled = {name: load * scale for name, load in shear.items()}
        assert max(ratios(unloaded | scaled).values()) == pytest.approx(1)


@pytest.mark.parametrize("seed", SEEDS)
def test_extremes_give_finite_numbers_or_a_refusal(seed):
    pick = random.Random(seed)
    loads = [0, 5e-324, 2e-9, 1e-4, 100_000]
    layouts = [[[0, 0]], [[0.3, 0]], [[40, 0]], [[-90, -90], [90, 90]], [[0, 0], [49_000, 1e-9]]]
    extremes = {
        **{name: [*loads, -100_000, -1e-7] for name in LOADS}, "tension": loads,
        "thickness": [None, 10, 100_000], "sustained": [0, 1], "gamma_c": [1, 3],
        "positions": layouts, "lever_arm": [0, 5e-324, 10_000],
        "plate_x": [None, 1, 100_000], "plate_y": [None, 100_000],
        **{edge: [None, 85, 100_000] for edge in EDGES},
    }  # fmt: skip
    for case in cases(seed, 60):
        case |= {name: pick.choice(extremes[name]) for name in pick.sample(list(extremes), 5)}
        result = run(**case)
        json.dumps(result, allow_nan=False)
        assert "equilibrium" not in [note["code"] for note in result["refusals"]]
        assert result["refusals"] or result["tension_resistance"] > 0


def by_hand(numbers):
    """What a calculator makes of the numbers in a line of working."""
    text = numbers.replace("°", " * degree")
    text = text.translate(str.maketrans({"·": "*", "−": "-", "^": "**", "√": "sqrt"}))
    names = {"sqrt": math.sqrt, "cos": math.cos, "sin": math.sin, "degree": math.pi / 180}
    return eval(text, names)


def adds_up(line):
    """To 0.1 %, or else to within what the rounding of its printed numbers allows."""
    numbers = line["expression"].split(" = ")[-1]
    value = by_hand(numbers)
    if value == pytest.approx(line["value"], rel=1e-3):
        return True
    allowed = 0
    for found in re.finditer(r"(?<![0-9.^])[0-9.]+", numbers):
        nudged = float(found[0]) + (5e-5 if float(found[0]) < 10 else 5e-3)
        allowed += abs(
            by_hand(f"{numbers[: found.start()]}{nudged}{numbers[found.end() :]}") - value
        )
    return abs(value - line["value"]) <= 1.1 * allowed


@pytest.mark.parametrize("seed", SEEDS)
def test_the_working_adds_up_and_changes_no_result(seed):
    for case in cases(seed):
        result = run(**case)
        parts = [mode["working"] for mode in result["modes"].values()]
        for line in (line for lines in (*parts, *result["further"].values()) for line in lines):
            assert adds_up(line), line
            assert re.search(r"\((sheet|reading|practice)\)$", line["source"])
        for mode in result["modes"].values():
            symbols = [line["symbol"] for line in mode["working"]]
            assert len(set(symbols)) == len(symbols), symbols
            assert mode["utilisation"] in [line["value"] for line in mode["working"]]
            mode["working"] = []
        assert result | {"further": {}} == run(working=False, **case)
