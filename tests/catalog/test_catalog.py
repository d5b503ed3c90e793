import re
from pathlib import Path

import pytest

from siteapp.catalog.catalog import Catalog
from siteapp.model.errors import InputError

CATALOG = Catalog()
GUIDE = (Path(__file__).parents[2] / "docs/product-files.md").read_text(encoding="utf-8")
OWN = re.search(r"```toml\n(.*?)```", GUIDE, re.DOTALL)[1]


def test_all_five_products_load_whole():
    assert CATALOG.problems == []
    assert {product.id: len(product.elements) for product in CATALOG} == {
        "epcon-g5": 21, "hit-re-500": 8, "wit-pe-1000": 14, "wit-pe-510": 10, "wit-uh-300": 24,
    }  # fmt: skip


@pytest.mark.parametrize("typed", ["Würth WIT-PE 1000", "wuerth pe1000", "pe-1000", "WITPE1000"])
def test_a_product_is_found_as_people_write_it(typed):
    assert CATALOG.find(typed).id == "wit-pe-1000"


@pytest.mark.parametrize(
    "typed", ["RE 500 V3", "HIT-RE 500-SD", "PE 100", "PE 500", "G5 PRO", "G5+"]
)
def test_a_near_name_is_another_product(typed):
    with pytest.raises(InputError, match="not in the catalogue"):
        CATALOG.find(typed)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_guides_own_product_gives_a_plan(own_folder, command, encoding):
    (own_folder / "products").mkdir(parents=True)
    (own_folder / "products/own.toml").write_text(OWN, encoding=encoding, newline="\r\n")
    status, plan, _ = command("plan", "--json", product="EX 1", element="M12", embedment=100)
    assert (status, plan["bit"], plan["max_torque"]) == (0, 14, 40)


@pytest.mark.parametrize(
    ("right", "wrong", "named"),
    [
        ("torque =", "torqeu =", r"table\[2\].torqeu: is not a known key. Is it torque"),
        ("[20, 40]", "[20]", r"table\[2\].torque: has 1 values for the 2 rods"),
        ("[20, 40]", "[20, -40]", r"table\[2\].torque: .* must be between"),
        ("[[12], [14]]", "[[12], [12]]", "bits: a bit for M12 is no wider"),
        ("strokes = 3", "", "strokes: is missing"),
        ("cure = 60", "cure = 1", r"times.bands\[2\].cure: is shorter than the working time"),
        ('basis = "sheet"', 'basis = "guess"', r"steel\[1\].basis"),
        ('"EX 1"', '"G5"', "name: G5 already means EPCON G5"),
        ("format = 1", "format = ", "is not valid TOML"),
    ],
)
def test_a_mistake_is_named_by_file_and_key(tmp_path, right, wrong, named):
    assert right in OWN
    (tmp_path / "own.toml").write_text(OWN.replace(right, wrong, 1), encoding="utf-8")
    catalog = Catalog([tmp_path])
    (problem,) = catalog.problems
    assert re.search(f"own.toml: {named}", problem)
    assert len(list(catalog)) == 5
