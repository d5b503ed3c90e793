"""Where the method's formulas come from. The mortar's parameters are cited by the product's file.

The report's own text was not available, so none of these has the basis "sheet".
"""

from siteapp.model.notes import Citation


def _part(name: str) -> Citation:
    return Citation(f"EOTA TR 069 at second hand, {name}", "practice")


SCOPE = _part("scope")
YIELD = _part("yield")
CONE = _part("cone of EN 1992-4")
BOND_SPLITTING = _part("bond-splitting")
PULL_OUT = _part("pull-out limit")
VERIFICATION = _part("verification")

SIDE_COVER = Citation("Safe-side choice of c_max for EOTA TR 069", "practice")
