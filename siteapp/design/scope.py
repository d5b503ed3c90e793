"""What no table method covers. They all take every anchor of a grid to carry the same load."""

import math

from siteapp.catalog.product import Cited, holds
from siteapp.design.case import Case
from siteapp.design.geometry import centroid, grid_of
from siteapp.model.description import EDGES
from siteapp.model.names import either
from siteapp.model.notes import Citation, Note
from siteapp.model.numbers import figure

_FULL_METHOD = "Use a product that is designed to the full EN 1992-4 method."
_UNEVEN = {
    "moment_x": ("moment", "a moment about x"),
    "moment_y": ("moment", "a moment about y"),
    "torsion": ("torsion", "torsion"),
    "lever_arm": ("lever_arm", "shear with a lever arm"),
}
_TOOL = ("cartridge", "dispenser")
OFF_CENTRE = 0.5  # mm; positions typed in whole millimetres can miss the centre by this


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
    elif math.hypot(x, y) > OFF_CENTRE:
        refuse(
            "eccentricity",
            "an eccentric load",
            f"The load acts at [0, 0] and the anchors' centroid is at [{figure(x)}, {figure(y)}]. "
            "Centre the positions on the load.",
        )


def reaches_for(case: Case) -> list[Cited]:
    """How deep each approved tool can fill this hole."""
    return [
        cited
        for cited in case.product.values.get("reach", ())
        if holds({k: v for k, v in cited.conditions.items() if k not in _TOOL}, case.facts)
    ]


def refuse_out_of_reach(case: Case) -> None:
    """Refuses an embedment that no approved tool can fill, as it has no approved resistance."""
    reaches = reaches_for(case)
    if reaches and case.embedment > (most := max(reaches, key=lambda cited: cited.value)).value:
        message = (
            f"An embedment of {case.embedment:g} mm is too deep for {case.element} with a "
            f"{case.facts['bit']:g} mm bit and {case.facts['drilling']} drilling. "
            f"Stay within {most.value:g} mm."
        )
        case.refuse("embedment_max", message, most)


def assume_no_edges(case: Case) -> None:
    for name in EDGES:
        if getattr(case.stated, name) is None:
            case.assumed[name] = f"{name}: no edge"


def settle_thickness(case: Case, key: str) -> float:
    """The stated thickness, or the least allowed, which the product's file gives by `key`."""
    if "thickness" not in case.least:
        case.need(key)  # names what the file lacks
    least = round(case.least["thickness"].value, 6)
    shown = int(least) if least == int(least) else least
    thickness: float = case.settle("thickness", shown, "the least allowed")
    return thickness


def warn_of_creep(case: Case, source: Citation) -> None:
    """Warns that the method has no factor for sustained tension, unless none is sustained."""
    if case.settle("sustained", 1):
        message = (
            f"{case.product.name}'s method has no factor for sustained tension, so these figures "
            "allow nothing for creep. Have the engineer confirm any tension that lasts."
        )
        case.warnings.append(Note("sustained_tension", message, str(source)))


def warn_of_tables(case: Case) -> None:
    """Warns of a doubtful figure in the design tables, or a hole or drilling that they omit.

    These warnings concern only the check, not the plan.
    """
    if odd := case.find("odd_figure"):
        case.warnings.append(Note("odd_figure", odd.value, str(odd.citation)))
    for name, phrase in (("hole", "a {} hole"), ("drilling", "{} drilling")):
        listed = case.find(f"tabulated_{name}s")
        if listed and case.facts[name] not in listed.value:
            message = (
                f"The design method is stated for {phrase.format(either(listed.value))}, and "
                f"{phrase.format(case.facts[name])} may need a further installation factor, which "
                "is not applied. Have the engineer confirm it against the approval."
            )
            case.warnings.append(Note(f"{name}_not_tabulated", message, str(listed.citation)))
