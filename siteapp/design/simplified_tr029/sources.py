"""Where the method's formulas come from. Tabulated values are cited by the product's file."""

from siteapp.model.notes import Citation


def _section(name: str, basis: str = "sheet") -> Citation:
    return Citation(f"Simplified TR 029 method, {name}", basis)


SCOPE = _section("conditions of use")
TENSION = _section("tension loading")
SHEAR = _section("shear loading")
STRENGTH = _section("influence of concrete strength")
DEPTH = _section("influence of embedment depth")
EDGE_DISTANCE = _section("influence of edge distance")
SPACING = _section("influence of anchor spacing")
REINFORCEMENT = _section("influence of reinforcement")
CRITICAL = _section("setting details")
ANGLE = _section("influence of the angle to the edge")
THICKNESS = _section("influence of base material thickness")
F_4 = _section("f_4 for one anchor")

F_4_ROW = _section("f_4 per anchor, for each spacing up to 3 c", "reading")
EDGE = _section("concrete edge, on the nearest row only", "reading")
CREEP = _section("which is silent on sustained load", "practice")
INTERACTION = Citation("EN 1992-4; the sheet's section on combined loads is missing", "practice")
NO_THICKNESS_FACTOR = Citation(
    "Splitting takes no thickness factor: c_cr,sp already holds the thickness", "reading"
)
