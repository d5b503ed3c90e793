"""What no table method covers. They all take every anchor of a grid to carry the same load."""

import math

from siteapp.design.case import Case
from siteapp.design.geometry import centroid, grid_of
from siteapp.model.notes import Citation, Note
from siteapp.model.numbers import figure

_FULL_METHOD = "Use a product that is designed to the full EN 1992-4 method."
_UNEVEN = {
    "moment_x": ("moment", "a moment about x"),
    "moment_y": ("moment", "a moment about y"),
    "torsion": ("torsion", "torsion"),
    "lever_arm": ("lever_arm", "shear with a lever arm"),
}
_OFF_CENTRE = 0.5  # mm; positions typed in whole millimetres can miss the centre by this


def refuse_uneven_loading(case: Case, source: Citation) -> None:
    def refuse(code: str, what: str, way_out: str = _FULL_METHOD) -> None:
        message = f"The design method of {case.product.name} does not cover {what}. {way_out}"
        case.refusals.append(Note(code, message, str(source)))

    stated = case.stated
    for name, (code, what) in _UNEVEN.items():
        if getattr(stated, name):
            refuse(code, what)
    if not stated.positions:
        return
    x, y = centroid(stated.positions)
    if grid_of(stated) is None:
        refuse("layout", "an irregular layout", "Set the anchors in full rows and columns.")
    elif math.hypot(x, y) > _OFF_CENTRE:
        refuse(
            "eccentricity",
            "an eccentric load",
            f"The load acts at [0, 0] and the anchors' centroid is at [{figure(x)}, {figure(y)}]. "
            "Centre the positions on the load.",
        )
