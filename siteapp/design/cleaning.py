"""Which ways of cleaning a hole are allowed, and why the others are not."""

import math

from siteapp.design.case import Case
from siteapp.model.notes import Note

CLEANING_NAMES = {
    "MAC": "the hand pump (MAC)",
    "CAC": "compressed air (CAC)",
    "SPCAC": "flushing and compressed air (SPCAC)",
    "HDB": "the hollow bit alone (HDB)",
}


def settle_cleaning(case: Case) -> None:
    listed = case.find("cleanings")
    if listed is None or case.facts["drilling"] not in case.value("drillings"):
        # The drilling or the hole is refused already, so no cleaning can be recommended.
        case.facts["cleaning"] = case.stated.cleaning
        return
    reasons = {name: _reasons(case, name, listed.value) for name in CLEANING_NAMES}
    case.cleanings = tuple(name for name in listed.value if not reasons[name])
    way_out = f"Use {CLEANING_NAMES[case.cleanings[0]]}." if case.cleanings else "Ask the maker."
    for name, found in reasons.items():
        if found:
            what = CLEANING_NAMES[name]
            message = f"{what[0].upper()}{what[1:]} is ruled out: {'; '.join(found)}. {way_out}"
            case.cleanings_ruled_out[name] = Note("cleaning", message, str(listed.citation))
    chosen = case.settle("cleaning", (case.cleanings or listed.value)[0])
    if chosen in case.cleanings_ruled_out:
        case.refusals.append(case.cleanings_ruled_out[chosen])


def cleaning_depth(case: Case) -> float:
    """The hole depth beyond which fewer ways of cleaning are allowed."""
    by_hand = any(_pumps(case, name) for name in case.product.regimes)
    return _pump_reach(case) if by_hand and case.find("pump_depth_diameters") else math.inf


def _pumps(case: Case, name: str) -> bool:
    return any(action == "pump" for action, _ in case.product.regimes[name].passes)


def _pump_reach(case: Case) -> float:
    return float(case.need("pump_depth_diameters").value * case.diameter)


def _reasons(case: Case, name: str, listed: tuple[str, ...]) -> list[str]:
    if name not in case.product.regimes:
        return [f"it is not covered for {case.product.name}"]
    if name not in listed:
        when_dry = case.find("cleanings", hole="dry")
        if when_dry and name in when_dry.value:
            return [f"the hole is {case.facts['hole']}"]
        return [f"it does not go with {case.facts['drilling']} drilling"]
    if not _pumps(case, name):
        return []
    widest = case.need("pump_bit_max").value
    deepest = _pump_reach(case)
    sound_only = not case.need("pump_cracked").value
    cracked = "the concrete is " + ("cracked" if case.stated.cracked else "taken as cracked")
    rules = (
        (case.facts["bit"] > widest, f"the bit is wider than {widest:g} mm"),
        (case.hole_depth > deepest, f"the hole is deeper than {deepest:g} mm"),
        (sound_only and case.facts["cracked"], cracked),
        (sound_only and case.facts["seismic"] != "none", "the design is seismic"),
    )
    return [reason for broken, reason in rules if broken]
