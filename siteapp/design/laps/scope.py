"""What the method does not cover, and what every result of it must say."""

import math

from siteapp.design.case import Case
from siteapp.design.geometry import centroid, edges_of
from siteapp.design.laps import sources
from siteapp.design.laps.steel import settle_strength
from siteapp.design.scope import OFF_CENTRE, refuse_out_of_reach
from siteapp.model.notes import Note

_ALONG_THE_BARS = "State only the force along the bars."
_UNCOVERED = {
    "shear_x": ("shear", "shear", "Have the engineer design the joint for it."),
    "shear_y": ("shear", "shear", "Have the engineer design the joint for it."),
    "moment_x": ("moment", "a moment", _ALONG_THE_BARS),
    "moment_y": ("moment", "a moment", _ALONG_THE_BARS),
    "torsion": ("torsion", "torsion", _ALONG_THE_BARS),
    "lever_arm": ("lever_arm", "shear with a lever arm", _ALONG_THE_BARS),
}
# For a product without a method of its own, the plan only warns that its file lacks these.
_GAPS = ("no_edge_min", "no_spacing_min")


def _refuse(case: Case, code: str, message: str) -> None:
    if all(note.code != code for note in case.refusals):
        case.refusals.append(Note(code, message, str(sources.SCOPE)))


def refuse_uncovered(case: Case) -> None:
    stated = case.stated
    what = f"The {stated.use} length to EN 1992-1-1"
    for name, (code, load, way_out) in _UNCOVERED.items():
        if getattr(stated, name):
            _refuse(case, code, f"{what} does not cover {load}. {way_out}")
    if stated.seismic not in (None, "none"):
        _refuse(case, "seismic", f"{what} does not cover seismic design. Ask the engineer.")
    if stated.tension and stated.positions and math.hypot(*centroid(stated.positions)) > OFF_CENTRE:
        message = f"{what} does not cover an eccentric load. Centre the positions on [0, 0]."
        _refuse(case, "eccentricity", message)
    if not case.diameter or case.facts["kind"] != "rebar":
        return
    if stated.f_bd is None and not case.find("f_bd"):
        holder = "a pack card" if case.product.is_card else "its product file"
        message = (
            f"{what} needs f_bd, the design bond strength from an approval to EAD 330087. For "
            f"{case.product.name}, {holder} gives none in this case. Have the engineer state f_bd."
        )
        _refuse(case, "f_bd", message)
    if settle_strength(case) is None:
        message = (
            f"The yield strength of {case.facts['steel']} is not known. State a grade that names "
            "it, such as B500B, or add f_yk to the product's file."
        )
        _refuse(case, "steel", message)
    refuse_out_of_reach(case)
    _refuse_without_concrete(case)
    for note in [note for note in case.warnings if note.code in _GAPS]:
        case.warnings.remove(note)
        key = note.code.removeprefix("no_")
        case.refuse(note.code, f"The product file gives no {key}, and this case needs it. Add it.")


def _refuse_without_concrete(case: Case) -> None:
    """Refuses bars that cut an edge or each other, which a pack card has no limit to rule out."""
    if any(edge <= case.diameter / 2 for edge in edges_of(case.stated).values()):
        _refuse(case, "edge_min", "The edge distance leaves the bar no cover. Move the bar.")
    if (spacing := case.stated.least_spacing) is not None and spacing <= case.diameter:
        _refuse(case, "spacing_min", "The spacing leaves no concrete between the bars.")


def state_limits(case: Case) -> None:
    """Adds the warnings of a result: what it rests on, and whose figures it uses."""

    def warn(code: str, message: str) -> None:
        case.warnings.append(Note(code, message, str(sources.SCOPE)))

    stated, name = case.stated, case.product.name
    warn(
        "confirm_en1992_1_1",
        "This length holds only where existing reinforcement takes the force on: the concrete's "
        "own resistance is not checked. Its formulas were taken from two secondary sources, and "
        "the responsible engineer must confirm both points.",
    )
    if stated.f_bd is not None:
        message = (
            f"f_bd = {stated.f_bd:g} MPa is the engineer's figure, not the maker's. The engineer "
            f"must confirm it for {name} with this bar, concrete and drilling."
        )
        if (own := case.find("f_bd")) and own.value < stated.f_bd:
            message += f" The product's file gives only {own.value:g} MPa."
        warn("engineers_f_bd", message)
    own = case.find("alpha_lb")
    if own and stated.alpha_lb is not None and stated.alpha_lb < own.value:
        message = f"The engineer's α_lb of {stated.alpha_lb:g} is below the file's {own.value:g}."
        warn("engineers_alpha_lb", f"{message} The engineer must confirm it.")
    if case.product.is_card:
        warn(
            "card_limits",
            "A pack card has no least cover or spacing and no greatest depth, so those are not "
            "verified. The engineer must confirm them.",
        )
