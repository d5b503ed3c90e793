"""Where the method's formulas and figures come from.

The standard's own text was not available, so none of these has the basis "sheet".
"""

from siteapp.model.notes import Citation


def _part(name: str) -> Citation:
    return Citation(f"EN 1992-1-1 at second hand, {name}", "practice")


SCOPE = _part("post-installed bars")
YIELD = _part("yield")
BOND = _part("bond conditions")
BASIC = _part("basic anchorage length")
COVER = _part("effect of the cover")
ANCHORAGE = _part("anchorage length")
LAP = _part("lap length")
INVERTED = _part("the length's formula solved for the force")
VERIFICATION = _part("verification")

ENGINEER = Citation("The engineer's figure, as stated", "practice")
SAFE_SIDE = Citation("Not stated, so taken on the safe side", "practice")
GRADE = Citation("The strength in the name of the bar's grade", "practice")
NO_GAIN = Citation("A bar in compression gains nothing from its cover", "practice")
