"""Which ways of cleaning a hole are allowed, and why the others are not."""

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


def cleaning_depths(case: Case) -> tuple[float, ...]:
    """The hole depths beyond which the cleaning is settled differently, in order."""
    regimes = case.product.regimes.values()
    depths = {regime.depth_max for regime in regimes}
    depths |= {beyond for regime in regimes for beyond, _ in regime.deeper}
    depths.add(_pump_reach(case) if case.find("pump_depth_diameters") else None)
    return tuple(sorted(filter(None, depths)))


def _pumps(case: Case, name: str) -> bool:
    passes = case.product.regimes[name].at(case.hole_depth).passes
    return any(action == "pump" for action, _ in passes)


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
    if (most := case.product.regimes[name].depth_max) and case.hole_depth > most:
        return [f"the hole is deeper than {most:g} mm"]
    if not _pumps(case, name) or case.product.is_card:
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
