"""Shorthand for the tests of the full EN 1992-4 method."""

from dataclasses import replace

from siteapp.catalog.catalog import DATA, load_product
from siteapp.catalog.product import Cited
from siteapp.design.check import check
from siteapp.model.description import Description
from siteapp.model.notes import Citation

UH_300 = load_product(DATA / "products" / "wit-uh-300.toml")
# Without the defaults that bring in ψ_sus and ψ_re.
PLAIN = {"sustained": 0, "dense_reinforcement": False}
M16 = {"element": "M16", "steel": "8.8", "embedment": 125, **PLAIN}


def run(product=UH_300, working=True, **fields):
    return check(Description.read(fields), product, working=working).to_json()


def m16(**fields):
    """M16 in 8.8, 125 deep in cracked C20/25, unless the fields say otherwise."""
    result = run(**M16 | fields)
    assert result["refusals"] == []
    return result


def other_mortar(tau, tau_ucr):
    """The same steel in the mortar of a published example."""
    source = Citation("A published example", "sheet")
    bond = tuple(
        Cited(value, source, {"cracked": frozenset([cracked])})
        for cracked, value in ((True, tau), (False, tau_ucr))
    )
    return replace(
        UH_300, values={**UH_300.values, "tau_rk": bond, "psi_c": (Cited(1, source, {}),)}
    )
