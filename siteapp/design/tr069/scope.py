"""What the method does not cover, beyond what the product's approval rules out."""

from siteapp.design.case import Case
from siteapp.design.gaps import refuse_seismic
from siteapp.design.scope import refuse_out_of_reach, refuse_uneven_loading
from siteapp.design.tr069 import sources
from siteapp.model.names import either
from siteapp.model.notes import Note

_LEAST_DIAMETERS, _LEAST_LENGTH = 10, 100


def refuse_uncovered(case: Case) -> None:
    if case.stated.shear_x or case.stated.shear_y:
        message = (
            "EOTA TR 069 covers tension only. Shear across the joint is designed to EN 1992-1-1: "
            "have the engineer do that, and check the bars here without it."
        )
        case.refusals.append(Note("shear", message, str(sources.SCOPE)))
    refuse_uneven_loading(case, sources.SCOPE)
    refuse_seismic(case)
    if case.diameter:
        _refuse_unassessed(case)
        _refuse_too_short(case)
        refuse_out_of_reach(case)


def state_limits(case: Case) -> None:
    """Adds the two warnings that every TR 069 result carries: its source, and transverse stress."""
    confirm = (
        "The formulas of EOTA TR 069 were taken from one secondary source. "
        "The responsible engineer must confirm this check against the standard."
    )
    transverse = (
        "Transverse pressure is not counted, and transverse tension is out of scope. "
        "If the concrete is in tension across the bars, ask the engineer."
    )
    case.warnings += [
        Note("confirm_tr069", confirm, str(sources.SCOPE)),
        Note("transverse_stress", transverse, str(sources.SCOPE)),
    ]


def _refuse_unassessed(case: Case) -> None:
    """Refuses a size that is approved for installing but has no bond strength in the file."""
    if case.find("tau_rk"):
        return
    strengths = case.product.values["tau_rk"]
    assessed = [
        element
        for element in case.product.elements
        if any(element in cited.conditions.get("element", (element,)) for cited in strengths)
    ]
    if case.element not in assessed:
        message = (
            f"{case.product.name} has no resistance for {case.element}, so it cannot be checked. "
            f"Use {either(assessed)}."
        )
        case.refuse("element", message, strengths[0])


def _refuse_too_short(case: Case) -> None:
    """Refuses an embedment below the method's own least, where the product's file allows it."""
    least = max(_LEAST_DIAMETERS * case.diameter, _LEAST_LENGTH)
    if case.need("embedment_min").value <= case.embedment < least:
        message = (
            f"An embedment of {case.embedment:g} mm is too short for EOTA TR 069. "
            f"Go at least {least:g} mm deep."
        )
        case.refusals.append(Note("embedment_min", message, str(sources.SCOPE)))
