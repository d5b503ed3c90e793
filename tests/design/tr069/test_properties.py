"""What must hold for any TR 069 case, tried on seeded random ones."""

import json
import math
import random

import pytest
from design.design_support import BARS, CLASSES, run

from siteapp.catalog.catalog import DATA, load_product
from siteapp.model.description import EDGES

PE_1000 = load_product(DATA / "products" / "wit-pe-1000.toml")
seeded = pytest.mark.parametrize("seed", range(4))


def cases(seed, count=30):
    """Cases that are covered, with room to bring any edge a third nearer."""
    pick = random.Random(seed)
    for _ in range(count):
        d = pick.choice(BARS)
        depth = pick.uniform(13, 30) * d
        yield {
            "element": f"Ø{d}",
            "embedment": depth,
            "drilling": pick.choice(["hammer", "hollow", "air", "diamond"]),
            "concrete": pick.choice(CLASSES[3:]),
            "cracked": pick.random() < 0.5,
            "sustained": pick.random(),
            "bond_conditions": pick.choice(["good", "poor"]),
            "k_m": pick.choice([0, 6, 12]),
            "k_tr": pick.uniform(0, 0.08),
            "columns": pick.randint(1, 4),
            "rows": pick.randint(1, 3),
            "spacing_x": pick.uniform(6, 60) * d,
            "spacing_y": pick.uniform(6, 60) * d,
            "tension": pick.uniform(0, 300),
            **{e: (120 + 0.12 * depth) * 8 ** pick.random() for e in EDGES if pick.random() < 0.5},
        }


def resistances(case):
    result = run(PE_1000, working=False, **case)
    assert result["refusals"] == []
    return {name: mode["resistance"] for name, mode in result["modes"].items()}


def swapped(case, *pairs):
    names = dict(pairs) | {b: a for a, b in pairs}
    return {names.get(name, name): value for name, value in case.items()}


def assert_no_better(worse, before):
    assert all(worse[name] <= force * (1 + 1e-9) for name, force in before.items())


@seeded
def test_mirroring_changes_nothing(seed):
    for case in cases(seed):
        mirrors = [swapped(case, EDGES[:2]), swapped(case, EDGES[2:])]
        # With both rows and columns, x is the row's direction by definition.
        if 1 in (case["columns"], case["rows"]):
            turned = *zip(EDGES[:2], EDGES[2:], strict=True), ("columns", "rows")
            mirrors.append(swapped(case, *turned, ("spacing_x", "spacing_y")))
        for mirrored in mirrors:
            assert resistances(mirrored) == pytest.approx(resistances(case))


@seeded
def test_worse_conditions_never_help(seed):
    for case in cases(seed):
        for change in (
            {"concrete": CLASSES[CLASSES.index(case["concrete"]) - 1]},
            {"cracked": True}, {"hole": "wet"}, {"hole": "flooded"}, {"gamma_c": 2},
            {"temperature_range": "II"}, {"working_life": 100}, {"sustained": 1},
            {"bond_conditions": "poor"}, {"k_m": 0},
        ):  # fmt: skip
            assert_no_better(resistances(case | change), resistances(case))


@seeded
def test_a_nearer_edge_never_helps(seed):
    for case in cases(seed):
        for edge in EDGES:
            nearer = case | {edge: case[edge] / 1.5 if edge in case else 300}
            before = resistances(case)
            if sum(nearer.get(name, math.inf) < 1.5 * case["embedment"] for name in EDGES) > 2:
                del before["cone"]  # the method's own exception: see the next test
            assert_no_better(resistances(nearer), before)


def test_the_methods_own_exception_in_a_narrow_member():
    """The reduced depth follows the farthest near edge, and the other edges then weigh less."""
    wall = {"element": "Ø16", "embedment": 300, "edge_left": 60, "edge_right": 60}
    wall |= {"columns": 4, "spacing_x": 100, "rows": 4, "spacing_y": 100}
    near, far = (resistances(wall | {"edge_front": c})["cone"] for c in (100, 200))
    assert near > far


@seeded
def test_extremes_give_finite_numbers_or_a_refusal(seed):
    pick = random.Random(seed)
    extremes = {
        "tension": [0, 5e-324, 100_000], "thickness": [10, 100_000], "embedment": [10, 10_000],
        "gamma_c": [1, 3], "columns": [1, 33], "spacing_x": [1, 100_000], "k_tr": [0, 1],
        "element": ["Ø22", "Ø34", "Ø36", "Ø40", "M12"], "hole": ["flooded"], "bit": [4, 200],
        "drilling_aid": [True, False], "working_life": [100], "temperature_range": ["II", "IV"],
        **{edge: [1, 100_000] for edge in EDGES},
    }  # fmt: skip
    for case in cases(seed, 100):
        case |= {name: pick.choice(extremes[name]) for name in pick.sample(list(extremes), 3)}
        result = run(PE_1000, **case)
        json.dumps(result, allow_nan=False)
        assert result["refusals"] or result["tension_resistance"] > 0


def by_hand(expression):
    signs = str.maketrans({"·": "*", "−": "-", "^": "**", "√": "sqrt"})
    return eval(expression.split(" = ")[-1].translate(signs), {"sqrt": math.sqrt})


@seeded
def test_the_working_adds_up_and_changes_no_result(seed):
    for case in cases(seed):
        result = run(PE_1000, **case)
        for mode in result["modes"].values():
            symbols = [line["symbol"] for line in mode["working"]]
            assert len(set(symbols)) == len(symbols)
            for line in mode["working"]:
                assert by_hand(line["expression"]) == pytest.approx(line["value"], 3e-3, 2e-4)
                assert line["source"].endswith(("(sheet)", "(reading)", "(practice)"))
            mode["working"] = []
        assert result == run(PE_1000, working=False, **case)
