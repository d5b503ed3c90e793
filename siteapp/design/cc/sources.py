"""Where the method's formulas come from. Tabulated values are cited by the product's file."""

from siteapp.model.notes import Citation


def _section(name: str, basis: str = "sheet") -> Citation:
    return Citation(f"CC method, {name}", basis)


SCOPE = _section("which loads all anchors of a group alike", "reading")
TENSION = _section("tension")
SHEAR = _section("shear")
COMBINED = _section("tension and shear together")
DEPTH = _section("influence of embedment depth")
EDGE_SPACING = _section("influence of spacing and edge distance in shear")

SPACING = _section("influence of spacing, at the real embedment", "reading")
EDGE_DISTANCE = _section("influence of an edge in tension, at the real embedment", "reading")
EDGE = _section("concrete edge, on the nearest row only", "reading")
BETWEEN_ANGLES = _section("direction of shear, at the next lower angle of the table", "reading")
EDGE_LIMITS = _section("whose c is held to h/1.5 and s to 3 c", "practice")
CREEP = _section("which is silent on sustained load", "practice")
DENSE = Citation("EN 1992-4, shell spalling; the CC method omits it", "practice")

LENGTH = Citation("Rebar connections, development length", "sheet")
LENGTH_INVERTED = Citation("Rebar connections, the formula for L_b, held to yield", "reading")
LENGTH_REQUIRED = Citation("Rebar connections, development length and least embedment", "reading")
BAR_COUNT = Citation("Rebar connections, example 2, rounded up", "reading")
JOINT = Citation("Rebar connections, design to EN 1992-1-1", "sheet")
