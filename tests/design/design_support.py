"""Shorthand for the design tests."""

from siteapp.catalog.catalog import DATA, load_product
from siteapp.design.check import check
from siteapp.model.description import Description

PE_510_FILE = DATA / "products" / "wit-pe-510.toml"
PE_510 = load_product(PE_510_FILE)
BARS = [8, 10, 12, 14, 16, 20, 24, 25, 28, 32]
TYPICAL = [80, 90, 110, 125, 125, 170, 210, 210, 270, 300]
CLASSES = [
    "C12/15", "C16/20", "C20/25", "C25/30", "C30/37", "C35/45", "C40/50", "C45/55", "C50/60",
]  # fmt: skip
# The conditions of the maker's tables, which are kinder than the app's defaults.
AS_TABULATED = {"cracked": False, "sustained": 0, "dense_reinforcement": False}


def run(product=PE_510, working=True, **fields):
    return check(Description.read(fields), product, working=working).to_json()


def tabulated(bar=16, **fields):
    typical = {"element": f"Ø{bar}", "embedment": TYPICAL[BARS.index(bar)]}
    result = run(**typical | AS_TABULATED | fields)
    assert result["refusals"] == []
    return result


def resistance(result, mode):
    return result["modes"][mode]["resistance"]


def shown(result, mode, symbol):
    """The value of one line of a mode's working."""
    (line,) = [line for line in result["modes"][mode]["working"] if line["symbol"] == symbol]
    return line["value"]


def codes(notes):
    return [note["code"] for note in notes]
