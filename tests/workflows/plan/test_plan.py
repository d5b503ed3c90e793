"""Expected values are the sheets' own, or worked out beside the test."""

import math
import random
import re

import pytest

from siteapp.catalog.catalog import Catalog
from siteapp.model.allowances import Allowances
from siteapp.model.description import Description
from siteapp.model.events.event import canonical
from siteapp.model.fields import FIELDS
from siteapp.workflows.plan.plan import make_plan
from siteapp.workflows.plan.result import Plan
from siteapp.workflows.wording.plan_text import plan_sections

CATALOG = Catalog()


def plan(product, element, embedment, **more):
    stated = Description.read({"element": element, "embedment": embedment, **more})
    return make_plan(stated, CATALOG.find(product), Allowances(), CATALOG).to_json()


def bore(bit, depth):
    return math.pi / 4 * bit**2 * depth / 1000


def test_a_cored_wet_hole_for_a_starter_bar():
    got = plan("wit-pe-1000", "T16", 400, drilling="diamond", hole="wet", temperature=12)
    assert (got["bit"], got["cleaning"], got["plug"]) == (20, "SPCAC", "VS20")
    assert got["fill_mark"] == pytest.approx(227.2)
    assert got["mortar_ml"] == pytest.approx(54.3, abs=0.05)
    assert (got["working_min"], got["initial_cure_min"], got["cure_min"]) == (60, 30 * 60, 56 * 60)
    passes = [step["title"].split()[0] for step in got["steps"] if step["stage"] == "clean"]
    assert passes == ["Flush", "Brush", "Flush", "Blow", "Brush", "Blow"]
    assert (got["brush_min"], got["cover_min"], got["max_torque"]) == (20.5, 30 + 0.02 * 400, None)


@pytest.mark.parametrize(
    ("product", "element", "conditions", "working", "cure"),
    [
        ("uh 300", "M12", {"temperature": "4,5"}, 15, 210),
        ("uh 300", "M12", {"temperature": -5, "hole": "flooded"}, 50, 600),
        ("uh 300", "M12", {"temperature": -0.5}, 25, 300),
        ("pe 510", "T12", {"temperature": 9.5}, 60, 3600),
        ("pe 510", "T12", {"temperature": 40, "hole": "wet"}, 8, 480),
        ("re 500", "M12", {"temperature": 20, "hole": "wet"}, 20, 720),
        ("g5", "M12", {"temperature": 18}, 15, 180),
        ("g5", "M12", {"temperature": 10, "air_temperature": 32}, 8.5, 360),
        ("g5", "M12", {"temperature": 20, "hole": "wet"}, 15, 240),
        ("pe 1000", "T12", {}, None, None),
    ],
)
def test_times_take_the_safe_side_between_bands(product, element, conditions, working, cure):
    got = plan(product, element, 120, **conditions)
    assert (got["ok"], got["working_min"], got["cure_min"]) == (True, working, cure)


@pytest.mark.parametrize(
    ("product", "element", "embedment", "more", "ml"),
    [
        ("pe 510", "T16", 200, {}, 20 * 1.66),
        ("pe 510", "T8", 100, {"bit": 10}, 10 * 0.81),
        ("uh 300", "M16", 125, {}, bore(18, 125) * 2 / 3),
        ("uh 300", "M16", 125, {"hole_depth": 145}, bore(18, 125) * 2 / 3 + bore(18, 20)),
        ("uh 300", "T8", 80, {}, 1.2 * (bore(12, 80) - bore(8, 80))),
        ("re 500", "M20", 170, {}, bore(24, 170) * 2 / 3),
        ("g5", "M16", 125, {}, bore(18, 125) / 2),
        ("g5", "T8", 80, {}, 1.2 * (bore(12, 80) - bore(8, 80))),
        ("pe 1000", "T12", 300, {}, 1.2 * (bore(16, 300) - bore(12, 300))),
    ],
)
def test_mortar_per_hole(product, element, embedment, more, ml):
    assert plan(product, element, embedment, **more)["mortar_ml"] == pytest.approx(ml)


def test_cartridges_allow_for_the_discard_and_for_filling_two_thirds():
    # 30 × 31.7 ml from 410 ml each; and 20 × 41.9 ml, although the table gives 33.2.
    assert plan("pe 1000", "T12", 300, count=30)["cartridges"] == 3
    assert plan("pe 510", "T16", 200, count=20)["cartridges"] == 3


@pytest.mark.parametrize(
    ("product", "element", "embedment", "more", "plug", "extension"),
    [
        ("uh 300", "M12", 110, {"direction": "overhead"}, False, False),
        ("uh 300", "M16", 110, {"direction": "overhead"}, True, True),
        ("uh 300", "M16", 250, {}, False, True),
        ("uh 300", "M16", 251, {"direction": "horizontal"}, True, True),
        ("pe 1000", "T8", 100, {}, False, False),
        ("pe 1000", "T10", 100, {}, True, True),
        ("re 500", "M8", 80, {"direction": "overhead"}, True, True),
    ],
)
def test_piston_plug_and_extension(product, element, embedment, more, plug, extension):
    got = plan(product, element, embedment, **more)
    assert (got["piston_plug"], got["mixer_extension"]) == (plug, extension)


@pytest.mark.parametrize(
    ("element", "embedment", "pair"),
    [
        ("T16", 700, (440, "hand")),
        ("T16", 701, (440, "pneumatic")),
        ("T16", 1400, (1400, "pneumatic")),
        ("T36", 400, (1400, "pneumatic")),
    ],
)
def test_the_simplest_dispenser_that_reaches(element, embedment, pair):
    got = plan("pe 1000", element, embedment)
    assert (got["cartridge"], got["dispenser"]) == pair


@pytest.mark.parametrize(
    ("product", "element", "more", "allowed"),
    [
        ("uh 300", "M12", {}, ["CAC"]),
        ("uh 300", "M12", {"cracked": False}, ["CAC", "MAC"]),
        ("uh 300", "M12", {"cracked": False, "hole_depth": 121}, ["CAC"]),
        ("uh 300", "M20", {"cracked": False}, ["CAC"]),
        ("uh 300", "M12", {"drilling": "hollow", "hole": "flooded"}, ["CAC"]),
        ("pe 1000", "T12", {}, ["CAC", "MAC"]),
        ("pe 1000", "T12", {"drilling": "hollow"}, ["HDB"]),
        ("re 500", "M12", {}, ["SPCAC"]),
    ],
)
def test_cleanings_allowed(product, element, more, allowed):
    got = plan(product, element, 120, **more)
    assert got["cleaning_allowed"] == allowed
    assert {*got["cleaning_ruled_out"], *allowed} == {"MAC", "CAC", "SPCAC", "HDB"}


@pytest.mark.parametrize(
    ("product", "element", "embedment", "more", "way_out"),
    [
        ("pe 510", "T16", 200, {"cleaning": "MAC"}, "deeper than 160 mm.*Use compressed air"),
        ("pe 510", "T16", 200, {"temperature": -2}, "WIT-UH 300 works down to -5 °C"),
        ("pe 510", "T16", 200, {"drilling": "diamond"}, "WIT-PE 1000 would do"),
        ("pe 510", "T16", 400, {}, "within 320 mm"),
        ("pe 510", "M16", 200, {}, "does not cover M16.*WIT-UH 300"),
        ("pe 510", "T16", 200, {"edge_left": 49}, "at least 50 mm"),
        ("uh 300", "M12", 110, {"cartridge_temperature": 4}, "Warm it to at least 5 °C"),
        ("uh 300", "M27", 200, {"steel": "A4-70"}, "does not cover M27 in A4-70"),
        ("uh 300", "M10", 100, {"seismic": "C2"}, "no approval for seismic category C2"),
        ("re 500", "M12", 110, {"hole": "flooded"}, "covers a dry or wet hole"),
        ("re 500", "M12", 110, {"cracked": True}, "does not cover cracked"),
        ("re 500", "M12", 120, {"steel": "HAS-R"}, "Set it 110 mm deep"),
        ("g5", "M12", 110, {"temperature": 20, "air_temperature": 33}, "Air at 33 °C is too warm"),
        ("pe 1000", "T12", 300, {"bit": 14}, "only 250 mm.*a 16 mm bit"),
        ("pe 1000", "T20", 600, {"dispenser": "hand"}, "only 500 mm.*pneumatic"),
        ("pe 1000", "T20", 1100, {"drilling": "hollow"}, "only 1000 mm.*hammer drilling"),
        ("pe 1000", "T20", 2100, {}, "shorter embedment"),
        ("pe 1000", "T36", 400, {"hole": "flooded"}, "does not cover a flooded hole"),
    ],
)
def test_refusals_give_reason_source_and_way_out(product, element, embedment, more, way_out):
    got = plan(product, element, embedment, **more)
    assert not got["ok"]
    assert any(re.search(way_out, n["message"]) and n["source"] for n in got["refusals"])
    assert (got["steps"], got["mortar_ml"], got["cure_min"]) == ([], None, None)


def test_an_unstated_steel_gets_the_lowest_torque():
    assert plan("uh 300", "M12", 110)["max_torque"] == 35
    assert plan("uh 300", "M12", 110, steel="8.8")["max_torque"] == 40


def test_any_description_gives_a_whole_plan_or_a_refusal():
    rng, fine = random.Random(4), 0
    optional = ("drilling", "cleaning", "hole", "direction", "cracked", "dispenser", "use")
    for _ in range(1500):
        product = rng.choice(list(CATALOG))
        more = {name: rng.choice(FIELDS[name].options) for name in rng.sample(optional, 2)}
        more |= rng.choice([{}, {"temperature": rng.uniform(-8, 43)}, {"bit": rng.randint(8, 40)}])
        got = plan(product.id, rng.choice(product.elements), rng.randint(60, 450), **more)
        assert "None" not in repr(plan_sections(Plan.from_json(got)))
        assert canonical(got)
        assert got["ok"] == (not got["refusals"]) == bool(got["steps"])
        assert all(step["source"] and step["basis"] for step in got["steps"])
        fine += got["ok"]
    assert fine > 150


def test_the_way_out_keeps_the_cartridge_that_is_at_hand():
    got = plan("wit-pe-1000", "T16", 300, cartridge=1400, dispenser="hand")
    assert "1400 ml cartridge in a pneumatic dispenser" in got["refusals"][0]["message"]
