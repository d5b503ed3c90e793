"""What the full method does not cover, or cannot work out from what was stated."""

from siteapp.design.case import Case
from siteapp.design.en1992 import sources
from siteapp.design.geometry import edges_of
from siteapp.design.terms import greater
from siteapp.model.notes import Citation, Note
from siteapp.model.numbers import at_least


def refuse(case: Case, code: str, message: str, source: Citation) -> None:
    case.refusals.append(Note(code, message, str(source)))


def far_edge(case: Case) -> float:
    """The distance in mm from which an edge is no longer verified in shear."""
    return greater(10.0 * case.embedment, 60.0 * case.diameter)


def refuse_uncovered(case: Case) -> None:
    stated = case.stated
    if (stated.moment_x or stated.moment_y) and not (stated.plate_x and stated.plate_y):
        message = "A moment presses the plate on the concrete. State plate_x and plate_y."
        refuse(case, "plate_needed", message, sources.PLATE)
    if stated.plate_x or stated.plate_y:
        _within_plate(case)
    if stated.torsion and len(stated.layout) == 1:
        message = "One anchor cannot carry torsion. Use two or more."
        refuse(case, "torsion", message, sources.SHARING)
    if stated.lever_arm:
        _lever_arm(case)


def _within_plate(case: Case) -> None:
    stated = case.stated
    xs, ys = zip(*stated.layout, strict=True)
    for name, size, at in (("plate_x", stated.plate_x, xs), ("plate_y", stated.plate_y, ys)):
        needed = 2 * max(map(abs, at)) + case.diameter
        if size and size < needed - 1e-6:
            message = (
                f"An anchor lies outside the plate, which is centred on [0, 0]. "
                f"{name} must be at least {at_least(needed)} mm, not {size:g}."
            )
            refuse(case, "outside_plate", message, sources.PLATE)


def _lever_arm(case: Case) -> None:
    far = far_edge(case)
    if any(c < far for c in edges_of(case.stated).values()):
        message = (
            "The formula for a concrete edge does not hold for shear with a lever arm. "
            f"Set the plate on the concrete, or keep every edge {at_least(far)} mm away."
        )
        refuse(case, "lever_arm_edge", message, sources.EDGE)
    if case.stated.seismic not in (None, "none"):
        case.refuse(
            "lever_arm_seismic",
            f"{case.product.name} has no seismic resistance in bending, so shear with a lever arm "
            "is not covered. Set the plate on the concrete.",
        )
