"""How far the most loaded anchor moves, where the approval says."""

import math

from siteapp.design.en1992 import sources
from siteapp.design.en1992.forces import Shears, Tensions
from siteapp.design.en1992.inputs import Inputs
from siteapp.design.result import Outcome
from siteapp.design.working import Working, lines_of

_STATIC = ("δ_N0", "δ_N∞", "δ_V0", "δ_V∞")
_FACTORS = (("k_N0", "mm/MPa"), ("k_N∞", "mm/MPa"), ("k_V0", "mm/kN"), ("k_V∞", "mm/kN"))
_C2 = ("δ_N,DLS", "δ_N,ULS", "δ_V,DLS", "δ_V,ULS")


def add_displacements(
    outcome: Outcome, given: Inputs, w: Working, tensions: Tensions, shears: Shears
) -> None:
    found = given.material.displacements
    if not found:
        text = "displacements: not available (the document gives none for this case)"
        given.case.assumed["displacements"] = text
        return
    if given.seismic:
        moved = {symbol: w.read(symbol, one, "mm") for symbol, one in zip(_C2, found, strict=True)}
    else:
        source = sources.UNDER_DESIGN_LOAD
        pull = w.name("N_max", max(tensions.each))
        tau = w.put("τ_Ed", 1000 * pull / (given.material.girth * given.h_ef), source, "MPa")
        even = math.hypot(shears.x, shears.y) / given.anchors.n
        shear = max([math.hypot(x, y) for x, y in shears.each]) if shears.each else even
        shear = w.put("V_max", shear, source, "kN")
        moved = {}
        for index, cited in enumerate(found):
            (factor, unit), symbol = _FACTORS[index], _STATIC[index]
            value = w.read(factor, cited, unit) * (tau if index < 2 else shear)
            moved[symbol] = w.put(symbol, value, cited.citation, "mm")
    outcome.displacements = {symbol: float(value) for symbol, value in moved.items()}
    outcome.further["Displacements"] = lines_of(*moved.values())
