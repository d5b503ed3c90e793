"""Where the method's formulas come from. Values of the approval are cited by the product's file.

No sheet prints these formulas, so all of them count as practice.
"""

from siteapp.model.notes import Citation


def _rule(name: str) -> Citation:
    return Citation(f"EN 1992-4, {name}", "practice")


PLATE = _rule("anchor forces under a rigid plate")
SHARING = _rule("shear shared equally, torsion by distance from the centroid")
SAFETY = _rule("partial factors")
STEEL_TENSION = _rule("steel in tension")
BOND = _rule("combined pull-out and concrete failure")
CONE = _rule("concrete cone")
NARROW = _rule("narrow members")
SPALLING = _rule("shell spalling in dense reinforcement")
SPLITTING = _rule("splitting")
STEEL_SHEAR = _rule("steel in shear")
LEVER_ARM = _rule("shear with a lever arm")
PRYOUT = _rule("pry-out")
PRYOUT_ALONE = _rule("pry-out of the worst anchor, with edges at half the spacing")
EDGE = _rule("concrete edge")
FRONT_ROW = _rule("shear on the row nearest the edge")
VERIFICATION = _rule("verification")
SEISMIC = _rule("seismic design, from one secondary source")

EQUILIBRIUM = Citation("Equilibrium of the rigid plate, found by iteration", "practice")
TENSIONS = Citation("From the tension on each anchor", "practice")
SHEARS = Citation("From the shear on each anchor", "practice")
PLAN = Citation("Squares on the anchors, cut at the edges, summed in strips", "practice")
WHOLE_GROUP = Citation("The load on the group at which its worst anchor is full", "practice")
UNDER_DESIGN_LOAD = Citation("Worst anchor under the design load, on the safe side", "practice")
NO_THICKNESS_FACTOR = Citation(
    "Splitting takes no thickness factor: c_cr,sp already holds the thickness", "practice"
)
