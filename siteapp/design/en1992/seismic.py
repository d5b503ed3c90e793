"""What seismic design changes: a factor on every resistance, and straight interactions."""

from siteapp.design.case import Case
from siteapp.design.en1992 import sources
from siteapp.design.result import Mode, verify
from siteapp.design.terms import lesser, product
from siteapp.design.working import Working
from siteapp.model.notes import Note

# α_eq for one anchor, and for a group.
_TENSION = {
    "steel_tension": (1, 1),
    "bond": (1, 0.85),
    "cone": (0.85, 0.75),
    "splitting": (1, 0.85),
}
_SHEAR = {"steel_shear": (1, 0.85), "pryout": (0.85, 0.75), "edge": (1, 0.85)}

_CONFIRM = Note(
    "confirm_seismic",
    "The seismic factors rest on one secondary source. "
    "The responsible engineer must confirm this check against the standard, EN 1992-4.",
    str(sources.SEISMIC),
)
_CRACKED = Note(
    "seismic_cracked",
    "Seismic design takes the concrete as cracked, although it is stated to be non-cracked.",
    str(sources.SEISMIC),
)
_LIMIT_UNUSED = Note(
    "displacement_limit_unused",
    "The displacement limit was not checked: it counts in seismic category C2 only.",
    str(sources.SEISMIC),
)


def seismic_factors(case: Case, w: Working, count: int) -> dict[str, float]:
    """What each mode's resistance is multiplied by. Empty for static design."""
    category, limit = case.facts["seismic"], case.stated.displacement_limit
    if limit and category != "C2":
        case.warnings.append(_LIMIT_UNUSED)
    if category == "none":
        if case.stated.seismic is None:
            case.assumed["seismic"] = "seismic: none"
        return {}
    case.warnings.append(_CONFIRM)
    if not case.facts["cracked"]:
        case.warnings.append(_CRACKED)
    gap = case.need("alpha_gap_filled" if case.settle("gap_filled", False) else "alpha_gap")
    on_tension: list[float] = []
    on_shear = [w.read("α_gap", gap)]
    if category == "C2" and limit:
        for factors, load in ((on_tension, "N"), (on_shear, "V")):
            moved = w.read(f"δ_{load},DLS", case.need(f"delta_{load.lower()}_dls"), "mm")
            share = lesser(1.0, w.name("δ_limit", limit) / moved)
            factors.append(w.put(f"α_δ,{load}", share, sources.SEISMIC))
    elif category == "C2":
        case.assumed["displacement_limit"] = "displacement_limit: none"
    return {
        mode: product([w.put("α_eq", alphas[count > 1], sources.SEISMIC), *factors])
        for table, factors in ((_TENSION, on_tension), (_SHEAR, on_shear))
        for mode, alphas in table.items()
    }


def seismic_interactions(w: Working, modes: dict[str, Mode]) -> dict[str, Mode]:
    def highest(symbol: str, *names: str) -> float:
        return w.name(symbol, max(modes[name].utilisation for name in names if name in modes))

    steel = highest("β_N,s", "steel_tension") + highest("β_V,s", "steel_shear")
    pulled = highest("β_N,max", "bond", "cone", "splitting")
    concrete = pulled + highest("β_V,max", "pryout", "edge")
    source = sources.SEISMIC
    return {
        "steel_interaction": verify(w, "β_NV,s", w.put("Σ_s", steel, source), 1, source),
        "concrete_interaction": verify(w, "β_NV,c", w.put("Σ_c", concrete, source), 1, source),
    }
