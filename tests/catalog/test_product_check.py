"""`product check`, the templates, the manual, and what happens where a file leaves a value out."""

import re
from pathlib import Path

import pytest

from siteapp.catalog.catalog import DATA
from siteapp.catalog.keys import CONDITIONS, SECTIONS, VALUES
from siteapp.catalog.reader import read_product
from siteapp.catalog.review import review_text
from siteapp.design.check import check
from siteapp.model.allowances import Allowances
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.workflows.plan.plan import make_plan

PAGE = (Path(__file__).parents[2] / "docs/product-files.md").read_text(encoding="utf-8")
TEMPLATES = {p.stem: p.read_text(encoding="utf-8") for p in (DATA / "templates").glob("*.toml")}
EN = TEMPLATES["en-1992-4"]


def without(text, key):
    value = r"(\[\[.*\]\]|\[[^\]]*\]|[^,\s]+)"
    return re.sub(rf"^{key} = .*|, {key} = {value}", "", text, flags=re.MULTILINE)


def plan(text, **fields):
    stated = Description(**{"element": "M16", "embedment": 125, "temperature": 20} | fields)
    return make_plan(stated, read_product(text), Allowances())


def cases(product):
    usual = {"element": product.elements[-1], "steel": product.steels[0].name, "embedment": 200}
    usual |= {"tension": 1, "shear_x": product.method != "tr-069", "hole": "wet"}
    near = {"edge_right": 90, "columns": 2, "spacing_x": 150, "thickness": 400}
    more = [{}, near, near | {"cracked": False}]
    if product.method == "en-1992-4":
        more += [{"lever_arm": 20}, {"seismic": "C1", "gap_filled": True}]
        more += [{"seismic": "C2", "displacement_limit": 3}]
    return [Description(**usual | one) for one in more]


@pytest.mark.parametrize("method", sorted(TEMPLATES))
def test_a_template_is_ok_and_without_any_key_is_named_or_still_works(method, command, tmp_path):
    path = tmp_path / "own.toml"
    assert command("product", "template", method, "-o", path)[0] == 0
    assert command("product", "check", path, "--json")[0] == 0
    whole = read_product(TEMPLATES[method])
    assert method == "none" or all(check(stated, whole).ok for stated in cases(whole))
    for key in whole.values:
        text = without(whole.text, key)
        if problems := review_text(text).problems:
            assert [problem.key for problem in problems] == [key]
            continue
        product = read_product(text)
        assert key not in product.values
        for stated in cases(product):
            refusals = make_plan(stated, product, Allowances()).refusals
            assert {note.code for note in refusals} <= {"seismic"}, key
            check(stated, product, working=False)


def test_a_dozen_mistakes_are_named_in_one_pass(command, tmp_path):
    text = EN
    slips = {
        "makr": ("maker =", "makr ="),
        "name": ('"Made-up en-1992-4"', '"G5"'),
        "times.bands[2].cure": ("cure = 100", "cure = 1"),
        "cleaning.CAC.passes[2].do": ('"brush"', '"scrub"'),
        "table[2].stroks": ("strokes =", "stroks ="),
        "fill_share": ("fill_share = 0.7", "fill_share = 0,7"),
        "bits": ("[[14], [18]]", "[[14], [16]]"),
        "table[4].torque": ("torque = [30, 60]", "torque = [30]"),
        "edge_min": ("edge_min = [50, 60]", 'edge_min = [50, "-"]'),
        "table[5].gamma_ms_n": ("gamma_ms_n = 1.5", "gamma_ms_n = 15"),
        "tau_rk": ("tau_rk = [2, 2]", 'tau_rk = ["-", 2]'),
        "table[8].rows[1].craked": ("cracked = false, k1", "craked = false, k1"),
    }
    for right, wrong in slips.values():
        text = text.replace(right, wrong, 1)
    (tmp_path / "own.toml").write_text(text, encoding="utf-8")
    status, told, _ = command("product", "check", tmp_path / "own.toml", "--json")
    assert (status, sorted(one["key"] for one in told["problems"])) == (2, sorted(slips))
    assert {"key": "tau_rk", "message": "is missing for M12, seismic C2."} in told["problems"]


@pytest.mark.parametrize("path", sorted((DATA / "products").glob("*.toml")), ids=lambda p: p.stem)
def test_the_shipped_files_are_ok(path, command):
    assert command("product", "check", path, "--json")[1]["problems"] == []


def test_the_manual_names_every_key_and_its_example_is_ok():
    keys = {*VALUES, *CONDITIONS}.union(*SECTIONS.values())
    assert keys - set(re.findall(r"`\[*(\w+)\]*`", PAGE)) == set()
    assert review_text(re.search(r"```toml\n(.*?)```", PAGE, re.DOTALL)[1]).problems == []


@pytest.mark.parametrize(
    ("key", "fields"),
    [
        ("edge_min", {"edge_left": 15}),
        ("spacing_min", {"columns": 2, "spacing_x": 20}),
        ("embedment_max", {"embedment": 321}),
    ],
)
def test_a_limit_that_is_left_out_is_never_a_pass(key, fields):
    assert [note.code for note in plan(without(EN, key), **fields).refusals] == [f"no_{key}"]
    assert "read the pack" in plan(without(TEMPLATES["none"], key), **fields).steps[0].text


@pytest.mark.parametrize(("key", "step"), [("plug_from_bit", "mixer"), ("torque", "cure")])
def test_without_a_plug_rule_or_a_torque_the_pack_must_be_read(key, step):
    steps = plan(without(EN, key), direction="overhead").steps
    assert "Read the pack" in next(one.text for one in steps if one.key == step)


def test_cleaning_varies_with_depth():
    titles = [plan(EN, embedment=depth).steps[1].title for depth in (240, 241)]
    assert titles == ["Blow 2 × (CAC 1/3)", "Blow 4 × (CAC 1/3)"]
    limited = EN.replace("[cleaning.CAC]", "[cleaning.CAC]\ndepth_max = 200")
    assert [plan(limited, embedment=depth).ok for depth in (200, 201)] == [True, False]


@pytest.mark.parametrize("line", ["reach = 1000", 'uses = ["connection"]'])
def test_no_other_key_stands_in_for_an_anchors_greatest_embedment(line):
    text = without(EN, "embedment_max").replace("strokes = 3", f"strokes = 3\n{line}")
    checked = check(Description(element="M16", steel="8.8", embedment=640), read_product(text))
    assert [note.code for note in checked.refusals] == ["no_embedment_max"]


@pytest.mark.parametrize("method", ["cc", "simplified-en-1992-4", "simplified-tr-029"])
def test_a_table_method_refuses_a_seismic_category_that_its_file_lists(method):
    text = TEMPLATES[method].replace("strokes = 3", 'strokes = 3\nseismic_categories = ["C1"]')
    stated = Description(element="M16", steel="8.8", embedment=125, seismic="C1")
    assert [note.code for note in check(stated, read_product(text)).refusals] == ["seismic"]


def with_table(text, lines):
    return f'{text}\n[[table]]\nsource = "Own"\nbasis = "sheet"\n{lines}\n'


def refusals(text, **fields):
    stated = Description(**{"element": "M16", "steel": "8.8", "embedment": 125} | fields)
    return check(stated, read_product(text)).refusals


def bar(**fields):
    return {"element": "Ø16", "steel": None, "embedment": 400} | fields


def test_a_size_without_temperature_ranges_has_only_the_first():
    text = with_table(EN, 'element = "M12"\ntemperature_ranges = ["I", "II"]')
    assert refusals(text) == refusals(text, element="M12", temperature_range="II") == []
    assert [note.code for note in refusals(text, temperature_range="II")] == ["temperature_range"]
    assert "temperature_ranges" in [one.key for one in review_text(text).warnings]


@pytest.mark.parametrize(
    ("key", "fields"),
    [
        ("cover_diameters", {"edge_left": 200}),
        ("clear_spacing_diameters", {"columns": 2, "spacing_x": 200}),
        ("embedment_max", {}),
    ],
)
def test_a_bar_is_refused_by_the_name_of_the_limit_that_is_left_out(key, fields):
    whole = TEMPLATES["tr-069"]
    assert refusals(whole, **bar(**fields)) == []
    (note,) = refusals(without(whole, key), **bar(**fields))
    assert f"Add {key} " in note.message


@pytest.mark.parametrize(
    ("key", "fields"),
    [
        ("thickness_bits", {"thickness": 156}),
        ("thickness_floor", {"element": "M12", "embedment": 60, "thickness": 95}),
    ],
)
def test_the_usual_thickness_holds_unless_the_file_says_there_is_none(key, fields):
    text = without(EN, key)
    assert [note.code for note in refusals(text, **fields)] == ["thickness_min"]
    assert refusals(with_table(text, f"{key} = 0"), **fields) == []


def test_a_shallow_anchor_gains_nothing_from_a_missing_pry_out_factor():
    whole = (DATA / "products/hit-re-500.toml").read_text(encoding="utf-8")
    stated = Description(element="M8", steel="HIT-V 5.8", embedment=40, shear_x=4)

    def pryout(text):
        return check(stated, read_product(text)).to_json()["modes"]["pryout"]["resistance"]

    assert pryout(without(without(whole, "k8_shallow"), "k8_shallow_below")) == pryout(whole)
    for key in ("k8_shallow", "k8_shallow_below"):
        with pytest.raises(InputError, match=f"no {key} "):
            pryout(without(whole, key))


@pytest.mark.parametrize(
    ("lines", "told"),
    [
        ("f_bd = 2.3\nalpha_lb = 1", []),
        ("f_bd = 2.3", ["alpha_lb is missing for every case"]),
        ("f_bd = 2.7\nalpha_lb = 1", ["f_bd is above that of a cast-in bar for concrete C20/25"]),
        ('element = "Ø12"\nf_bd = 2.3\nalpha_lb = 1', ["f_bd is missing for Ø16"]),
    ],
)
def test_a_files_own_bond_values_are_reviewed(lines, told):
    bare = "[[table]]".join(t for t in TEMPLATES["tr-069"].split("[[table]]") if "f_bd" not in t)
    review = review_text(with_table(bare, lines))
    found = [one for one in review.warnings if one.key in ("f_bd", "alpha_lb")]
    assert review.ok
    assert [f"{one.key} {one.message.split('. ')[0]}" for one in found] == told
