"""What must hold for any case, tried on seeded random ones."""

import json
import math
import random
import re

import pytest
from design.design_support import BARS, CLASSES, run

from siteapp.model.description import EDGES

SEEDS = range(5)


def cases(seed, count=30):
    """Cases that are covered, with room to bring any edge a third nearer."""
    pick = random.Random(seed)
    for _ in range(count):
        d = pick.choice(BARS)
        depth = pick.uniform(7.5, 20) * d
        yield {
            "element": f"Ø{d}",
            "embedment": depth,
            "thickness": depth + pick.uniform(80, 600),
            "steel": pick.choice(["B500B", "460A", "460B"]),
            "concrete": pick.choice(CLASSES[1:]),
            "cracked": pick.random() < 0.5,
            "temperature_range": pick.choice(["I", "II", "III"]),
            "sustained": pick.random(),
            "gamma_c": pick.choice([1.2, 1.5, 1.8]),
            "columns": pick.randint(1, 4),
            "rows": pick.randint(1, 3),
            "spacing_x": pick.uniform(5, 40) * d,
            "spacing_y": pick.uniform(5, 40) * d,
            "tension": pick.choice([0, pick.uniform(0, 100)]),
            "shear_x": pick.choice([0, pick.uniform(-40, 40)]),
            "shear_y": pick.uniform(-40, 40),
            **{edge: 7 * d * 12 ** pick.random() for edge in EDGES if pick.random() < 0.5},
        }


def ratios(case):
    result = run(working=False, **case)
    assert result["refusals"] == []
    return {name: mode["utilisation"] for name, mode in result["modes"].items()}


def swapped(case, *pairs):
    names = dict(pairs) | {b: a for a, b in pairs}
    return {names.get(name, name): value for name, value in case.items()}


def assert_no_better(worse, before):
    assert all(worse[name] >= ratio * (1 - 1e-9) for name, ratio in before.items())


@pytest.mark.parametrize("seed", SEEDS)
def test_mirroring_changes_nothing(seed):
    for case in cases(seed):
        left_right = swapped(case, EDGES[:2]) | {"shear_x": -case["shear_x"]}
        front_back = swapped(case, EDGES[2:]) | {"shear_y": -case["shear_y"]}
        diagonal = swapped(
            case, ("edge_left", "edge_front"), ("edge_right", "edge_back"), ("columns", "rows"),
            ("spacing_x", "spacing_y"), ("shear_x", "shear_y"),
        )  # fmt: skip
        for mirrored in (left_right, front_back, diagonal):
            assert ratios(mirrored) == pytest.approx(ratios(case))


@pytest.mark.parametrize("seed", SEEDS)
def test_weaker_concrete_never_helps(seed):
    for case in cases(seed):
        lower = CLASSES[CLASSES.index(case["concrete"]) - 1]
        for change in ({"concrete": lower}, {"cracked": True}, {"gamma_c": 2}):
            assert_no_better(ratios(case | change), ratios(case))
        assert_no_better(ratios(case), ratios(case | {"temperature_range": "I"}))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_nearer_edge_never_helps(seed):
    for case in cases(seed):
        for edge in EDGES:
            nearer = case | {edge: case[edge] / 1.5 if edge in case else 300}
            before = ratios(case)
            if edge in case and any(
                s in case for s in (EDGES[2:] if edge in EDGES[:2] else EDGES[:2])
            ):
                # The method's own exception: see the next test.
                before.pop("edge", None)
                before.pop("concrete_interaction", None)
            assert_no_better(ratios(nearer), before)


def test_the_methods_own_exception_in_a_thin_narrow_member():
    """The factors for side edges and thickness fall faster with c_1 than f_c1,V rises."""
    beam = {"element": "Ø16", "embedment": 125, "edge_left": 300, "edge_right": 300, "shear_y": -5}
    assert ratios(beam | {"edge_front": 250})["edge"] < ratios(beam | {"edge_front": 400})["edge"]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_resistances_are_the_loads_that_just_pass(seed):
    for case in cases(seed):
        result = run(working=False, **case)
        pulled = case | {"tension": result["tension_resistance"], "shear_x": 0, "shear_y": 0}
        scale = result["shear_resistance"] / math.hypot(case["shear_x"], case["shear_y"])
        sheared = case | {name: case[name] * scale for name in ("shear_x", "shear_y")}
        assert max(ratios(pulled).values()) == pytest.approx(1)
        assert max(ratios(sheared | {"tension": 0}).values()) == pytest.approx(1)


@pytest.mark.parametrize("seed", SEEDS)
def test_extremes_give_finite_numbers_or_a_refusal(seed):
    pick = random.Random(seed)
    loads = [0, 5e-324, 1e-9, 100_000]
    extremes = {
        "tension": loads, "shear_x": [*loads, -100_000], "shear_y": [*loads, -5e-324],
        "thickness": [None, 10, 100_000], "embedment": [10, 10_000], "sustained": [0, 1],
        "gamma_c": [1, 3], "columns": [1, 33], "spacing_x": [1, 100_000], "lever_arm": [0, 1],
        **{edge: [1, 85, 100_000] for edge in EDGES},
    }  # fmt: skip
    for case in cases(seed, 60):
        case |= {name: pick.choice(extremes[name]) for name in pick.sample(list(extremes), 3)}
        result = run(**case)
        json.dumps(result, allow_nan=False)
        assert (
            result["refusals"] or min(result["tension_resistance"], result["shear_resistance"]) > 0
        )


def by_hand(expression):
    """What a calculator makes of the numbers in a line of working."""
    text = expression.split(" = ")[-1].replace("°", " * degree")
    text = text.translate(str.maketrans({"·": "*", "−": "-", "^": "**", "√": "sqrt"}))
    return eval(
        text, {"sqrt": math.sqrt, "cos": math.cos, "sin": math.sin, "degree": math.pi / 180}
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_the_working_adds_up_and_changes_no_result(seed):
    for case in cases(seed):
        result = run(**case)
        for mode in result["modes"].values():
            for line in mode["working"]:
                assert by_hand(line["expression"]) == pytest.approx(line["value"], 3e-3, 2e-4)
                assert re.search(r"\((sheet|reading|practice)\)$", line["source"])
            assert mode["utilisation"] in [line["value"] for line in mode["working"]]
            mode["working"] = []
        assert result == run(working=False, **case)
