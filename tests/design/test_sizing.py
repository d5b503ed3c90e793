"""What would pass, and the products side by side."""

import math
import random

import pytest

from siteapp.catalog.catalog import Catalog
from siteapp.design.check import check
from siteapp.model.allowances import Allowances
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.workflows.plan.calculation import calculate
from siteapp.workflows.plan.comparison import compare

CATALOG = Catalog()
ROD = {"product": "wit-uh-300", "element": "M16", "steel": "8.8", "embedment": 100}
SOUND = {"concrete": "C25/30", "cracked": False, "sustained": 0}


def calculated(**fields):
    return calculate(Description.read(fields), CATALOG.find(fields["product"])).check.to_json()


def passes(fields, embedment):
    stated = Description.read(fields | {"embedment": embedment})
    return check(stated, CATALOG.find(fields["product"]), working=False).ok


def compared(**fields):
    return {o.product: o for o in compare(Description.read(fields), CATALOG, Allowances())}


def test_the_least_embedment_is_the_cone_formula_solved_for_it():
    depth = math.ceil((60_000 * 1.5 / (11 * math.sqrt(25))) ** (2 / 3))
    result = calculated(**ROD | SOUND, tension=60)
    assert result["required_embedment"] == depth == 139
    assert result["advice"][0] == (
        "M16 passes at an embedment of 139 mm, in a member at least 175 mm thick."
    )


def test_where_the_steel_fails_it_names_the_next_size():
    # Table C1: 125 kN / 1.5 for M16, and 196 kN / 1.5 for M20.
    result = calculated(**ROD | SOUND, tension=100)
    depth = math.ceil((100_000 * 1.5 / 55) ** (2 / 3))
    assert result["required_embedment"] is None
    assert result["advice"][0] == "M16 fails at every embedment: its steel is too weak."
    assert result["advice"][1].startswith(f"M20 passes at an embedment of {depth} mm")


def test_a_thin_member_leaves_no_size():
    result = calculated(**ROD | SOUND, tension=60, thickness=150)
    assert result["required_embedment"] is None
    assert result["advice"][-1].startswith("No larger size passes.")


def test_a_depth_that_only_just_fits_the_member_is_found():
    assert calculated(**ROD | SOUND, tension=60, thickness=176)["required_embedment"] == 139


def test_a_refusal_that_depth_mends_gets_advice_and_one_that_it_does_not_gets_none():
    assert "139 mm" in calculated(**ROD | SOUND | {"embedment": 50}, tension=60)["advice"][0]
    assert calculated(**ROD, tension=10, drilling="diamond")["advice"] == []
    assert calculated(**ROD | {"steel": None}, tension=10, drilling="diamond")["advice"] == []


def test_a_check_that_passes_or_has_no_load_needs_no_advice():
    assert calculated(**ROD | SOUND, tension=5)["required_embedment"] == 80
    assert (calculated(**ROD)["advice"], calculated(**ROD)["required_embedment"]) == ([], None)


@pytest.mark.parametrize(
    "fixing",
    [
        ROD,
        {"product": "wit-pe-510", "element": "Ø12", "embedment": 100},
        {"product": "hit-re-500", "element": "M12", "steel": "HIT-V 8.8", "embedment": 100},
        {"product": "epcon-g5", "element": "M12", "steel": "8.8", "embedment": 110},
        {"product": "wit-pe-1000", "element": "Ø12", "embedment": 200, "thickness": 330},
    ],
)
def test_the_search_agrees_with_trying_every_millimetre(fixing):
    dice = random.Random(3)
    for _ in range(4):
        fields = fixing | {"tension": dice.uniform(5, 30), "edge_left": dice.randint(80, 300)}
        least = next((mm for mm in range(40, 331) if passes(fields, mm)), None)
        assert calculated(**fields)["required_embedment"] == least


def test_all_five_are_compared_each_with_figures_or_a_reason():
    found = compared(element="M16", steel="8.8", tension=45, temperature=-3, **SOUND)
    assert len(found) == 5
    best = found["wit-uh-300"].to_json()
    assert best["embedment"] == math.ceil((45_000 * 1.5 / 55) ** (2 / 3)) == 115
    assert best["mortar_ml"] == pytest.approx(2 / 3 * math.pi * 9**2 * 115 / 1000, rel=1e-3)
    assert best["cure_min"] == 300
    reasons = {name: [note.code for note in one.refusals] for name, one in found.items()}
    assert reasons["wit-pe-510"] == reasons["wit-pe-1000"] == ["element"]
    assert reasons["hit-re-500"] == reasons["epcon-g5"] == ["temperature"]


def test_without_a_size_each_gets_its_smallest_and_the_shallowest_comes_first():
    found = compared(tension=20, temperature=20, cracked=True)
    assert [n.code for n in found["hit-re-500"].refusals] == ["cracked"]
    assert [n.code for n in found["epcon-g5"].refusals] == ["cracked"]
    # Ø8 yields at 50.3 mm² × 500 / 1.15 = 21.9 kN.
    assert found["wit-pe-1000"].element == "Ø8"
    depths = [one.plan.embedment for one in found.values() if one.plan]
    assert len(depths) == 3
    assert depths == sorted(depths)


def test_a_comparison_needs_a_load():
    with pytest.raises(InputError, match="State a load"):
        compared(element="M12")
