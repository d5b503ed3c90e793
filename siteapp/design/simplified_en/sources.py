"""Where the method's formulas come from. Tabulated values are cited by the product's file."""

from siteapp.model.notes import Citation


def _section(name: str, basis: str = "sheet") -> Citation:
    return Citation(f"Simplified EN 1992-4 method, {name}", basis)


SCOPE = _section("conditions of use")
STEEL_TENSION = _section("I.1 steel in tension")
BOND = _section("I.2 pull-out")
CONE = _section("I.3 concrete cone")
SPLITTING = _section("I.4 splitting")
STEEL_SHEAR = _section("II.1 steel in shear")
PRYOUT = _section("II.2 pry-out")
EDGE = _section("II.3 concrete edge")
VERIFICATION = _section("structural verification")

SPLITTING_BASE = _section("I.4, whose table is the lesser of pull-out and cone", "reading")
EDGE_THICKNESS = _section("II.3g, held to 1 as in its table", "reading")
DENSE = Citation("EN 1992-4, shell spalling; the simplified method omits it", "practice")
