"""What must hold for any case, tried on seeded random ones."""

import json
import math
import random
import re
from itertools import chain

import pytest
from design.cc.test_g5_resistances import G5, SIZES
from design.design_support import BARS, CLASSES, PE_510, codes, run
from design.simplified_tr029.test_re500_resistances import RE_500

from siteapp.model.description import EDGES

STUDS = [name for name in SIZES if name[0] == "M"]


def pe_510(pick):
    d = pick.choice(BARS)
    return d, {
        "element": f"Ø{d}",
        "embedment": pick.uniform(7.5, 20) * d,
        "steel": pick.choice(["B500B", "460A", "460B"]),
        "cracked": pick.random() < 0.5,
        "temperature_range": pick.choice(["I", "II", "III"]),
    }


def re_500(pick):
    d = pick.choice([8, 10, 12, 16, 20, 24, 27, 30])
    return 1.1 * d, {
        "element": f"M{d}",
        "embedment": pick.uniform(5, 20) * d,
        "steel": pick.choice(["HIT-V 5.8", "HIT-V 8.8", "HIT-V-R", "HIT-V-HCR"]),
        "temperature_range": pick.choice(["I", "II", "III"]),
    }


def g5(pick):
    name = pick.choice(list(SIZES))
    depth, least = SIZES[name]
    steel = "8.8" if name in STUDS else "FE460"
    return least / 4.5, {"element": name, "embedment": depth * pick.uniform(1, 2), "steel": steel}


def g5_connection(pick):
    d = pick.choice([10, 12, 13, 16, 20, 25, 28, 32, 40])
    fields = {"element": f"T{d}", "embedment": pick.uniform(15, 30) * d, "use": "connection"}
    return 1.2 * d, fields | {"shear_x": 0, "shear_y": 0}


KINDS = {pe_510: PE_510, re_500: RE_500, g5: G5, g5_connection: G5}
ANCHORS = pytest.mark.parametrize("kind", [pe_510, re_500, g5])
EVERY_KIND = pytest.mark.parametrize("kind", KINDS)


def cases(kind, count=100):
    """Cases that are covered, with room to bring any edge a third nearer."""
    pick = random.Random(kind.__name__)
    for _ in range(count):
        unit, own = kind(pick)
        yield {
            "product": KINDS[kind],
            "thickness": 1.3 * own["embedment"] + pick.uniform(60, 600),
            "concrete": pick.choice(CLASSES[1 if kind is pe_510 else 3 :]),
            "sustained": pick.random(),
            "gamma_c": pick.choice([1.2, 1.5, 1.8]),
            "columns": pick.randint(1, 4),
            "rows": pick.randint(1, 3),
            "spacing_x": pick.uniform(5, 40) * unit,
            "spacing_y": pick.uniform(5, 40) * unit,
            "tension": pick.choice([0, pick.uniform(0, 100)]),
            "shear_x": pick.choice([0, pick.uniform(-40, 40)]),
            "shear_y": pick.uniform(-40, 40),
            **{edge: 7 * unit * 12 ** pick.random() for edge in EDGES if pick.random() < 0.5},
            **own,
        }


def ratios(case):
    result = run(working=False, **case)
    assert set(codes(result["refusals"])) <= {"narrow_member"}
    return {name: mode["utilisation"] for name, mode in result["modes"].items()}


def swapped(case, *pairs):
    names = dict(pairs) | {b: a for a, b in pairs}
    return {names.get(name, name): value for name, value in case.items()}


def assert_no_better(worse, before):
    assert all(worse[name] >= ratio * (1 - 1e-9) for name, ratio in before.items())


@EVERY_KIND
def test_mirroring_changes_nothing(kind):
    for case in cases(kind):
        left_right = swapped(case, EDGES[:2]) | {"shear_x": -case["shear_x"]}
        front_back = swapped(case, EDGES[2:]) | {"shear_y": -case["shear_y"]}
        diagonal = swapped(
            case, ("edge_left", "edge_front"), ("edge_right", "edge_back"), ("columns", "rows"),
            ("spacing_x", "spacing_y"), ("shear_x", "shear_y"),
        )  # fmt: skip
        for mirrored in (left_right, front_back, diagonal):
            assert ratios(mirrored) == pytest.approx(ratios(case))


@EVERY_KIND
def test_weaker_concrete_never_helps(kind):
    for case in cases(kind):
        lower = CLASSES[CLASSES.index(case["concrete"]) - 1]
        cracked = [{"cracked": True}] if "cracked" in case else []
        for change in ({"concrete": lower}, {"gamma_c": 2}, *cracked):
            assert_no_better(ratios(case | change), ratios(case))
        assert_no_better(ratios(case), ratios(case | {"temperature_range": "I"}))


@ANCHORS
def test_a_nearer_edge_never_helps(kind):
    for case in cases(kind):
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


@pytest.mark.parametrize(
    "own",
    [
        {"element": "Ø16"},
        {"product": RE_500, "element": "M16", "steel": "HIT-V 5.8"},
        {"product": G5, "element": "T16", "thickness": 600, "columns": 4, "spacing_x": 300},
    ],
)
def test_the_methods_own_exception_between_side_edges(own):
    """The factors for side edges fall faster with c_1 than the rest rises."""
    beam = {"embedment": 125, "edge_left": 300, "edge_right": 300, "shear_y": -5, **own}
    assert ratios(beam | {"edge_front": 250})["edge"] < ratios(beam | {"edge_front": 400})["edge"]


@ANCHORS
def test_the_resistances_are_the_loads_that_just_pass(kind):
    for case in cases(kind):
        result = run(working=False, **case)
        pulled = case | {"tension": result["tension_resistance"], "shear_x": 0, "shear_y": 0}
        scale = result["shear_resistance"] / math.hypot(case["shear_x"], case["shear_y"])
        sheared = case | {name: case[name] * scale for name in ("shear_x", "shear_y")}
        assert max(ratios(pulled).values()) == pytest.approx(1)
        assert max(ratios(sheared | {"tension": 0}).values()) == pytest.approx(1)


@EVERY_KIND
def test_extremes_give_finite_numbers_or_a_refusal(kind):
    pick = random.Random(0)
    loads = [0, 5e-324, 1e-9, 100_000]
    extremes = {
        "tension": loads, "shear_x": [*loads, -100_000], "shear_y": [*loads, -5e-324],
        "thickness": [None, 10, 100_000], "embedment": [10, 10_000], "sustained": [0, 1],
        "gamma_c": [1, 3], "columns": [1, 33], "spacing_x": [1, 100_000], "lever_arm": [0, 1],
        **{edge: [1, 85, 100_000] for edge in EDGES},
    }  # fmt: skip
    for case in cases(kind, 200):
        case |= {name: pick.choice(extremes[name]) for name in pick.sample(list(extremes), 3)}
        result = run(**case)
        json.dumps(result, allow_nan=False)
        assert result["refusals"] or result["tension_resistance"] > 0
        assert all(mode["resistance"] > 0 for mode in result["modes"].values())


def by_hand(expression):
    """What a calculator makes of the numbers in a line of working."""
    text = expression.split(" = ")[-1].replace("°", " * degree")
    text = text.translate(str.maketrans({"·": "*", "−": "-", "^": "**", "√": "sqrt"}))
    return eval(
        text, {"sqrt": math.sqrt, "cos": math.cos, "sin": math.sin, "degree": math.pi / 180}
    )


@EVERY_KIND
def test_the_working_adds_up_and_changes_no_result(kind):
    for case in cases(kind):
        result = run(**case)
        workings = [mode["working"] for mode in result["modes"].values()]
        for line in chain(*workings, *result["further"].values()):
            assert by_hand(line["expression"]) == pytest.approx(line["value"], 3e-3, 2e-4), line
            assert re.search(r"\((sheet|reading|practice)\)$", line["source"])
        for mode in result["modes"].values():
            assert mode["utilisation"] in [line["value"] for line in mode["working"]]
            mode["working"] = []
        assert result | {"further": {}} == run(working=False, **case)
