"""Limits that a product's file leaves out. A limit that is not known is never taken as kept."""

from siteapp.design.case import Case
from siteapp.design.distances import Rules
from siteapp.design.scope import reaches_for
from siteapp.model.description import EDGES
from siteapp.model.notes import Note

# For each limit: its key in a product file, and its name.
_LIMITS = {
    "edge": ("edge_min", "least edge distance"),
    "spacing": ("spacing_min", "least spacing"),
    "thickness": ("thickness_margin", "least member thickness"),
    "embedment": ("embedment_max", "greatest embedment"),
}
# Keys that give a limit only together: with one alone, the limit would come out too small.
_PARTS = {
    "edge": ("cover_base", "cover_diameters"),
    "spacing": ("clear_spacing_min", "clear_spacing_diameters"),
}
# EN 1992-4 counts no edge beyond the greater of 10 embedments and 60 diameters.
_EDGE_DEPTHS, _EDGE_DIAMETERS = 10, 60
# EN 1992-4 covers bonded anchors up to this many diameters deep.
_USUAL_DIAMETERS = 20


def gaps_in(case: Case, rules: Rules) -> tuple[str, ...]:
    """The limits that the file does not give for these choices."""
    method, use = case.product.method, case.facts.get("use", "anchor")
    # A plan keeps to the tools' reach, but of the methods only TR 069 does.
    by_reach = method in (None, "tr-069") and "reach" in case.product.values
    if method == "tr-069" and not case.refusals:
        by_reach = bool(reaches_for(case))
    known = {
        "edge": "edge" in rules.fixed or rules.cover or rules.refusal,
        "spacing": "spacing" in rules.fixed,
        "thickness": rules.behind or rules.typical,
        "embedment": case.find("embedment_max") or by_reach,
    }
    # The other methods check a connection as an anchor, so it needs an anchor's limits.
    as_anchor = use == "anchor" or (use == "connection" and method not in (None, "cc"))
    if not as_anchor or method == "tr-069":
        # The approvals of rebar connections give neither: the member is designed as reinforced.
        known["thickness"] = True
        # TR 069 credits the whole embedment, so it needs an end to it.
        if method != "tr-069":
            known["embedment"] = True
    return tuple(name for name, given in known.items() if not given or _lacking_part(case, name))


def _lacking_part(case: Case, name: str) -> str | None:
    """The key that the file lacks, where it gives only a part of a limit's formula."""
    lacking = [key for key in _PARTS.get(name, ()) if not case.find(key)]
    return lacking[0] if len(lacking) == 1 else None


def refuse_or_point_out(case: Case, gaps: tuple[str, ...]) -> None:
    """Refuses a case that needs one of those limits, if its product has a design method. Without
    one nothing is claimed to pass, so the installer is told to read the pack. So too for an
    embedment that is within the method's own limit."""
    stated = case.stated
    reach = max(_EDGE_DEPTHS * case.embedment, _EDGE_DIAMETERS * case.diameter)
    needed = {
        "edge": any((getattr(stated, name) or reach) < reach for name in EDGES),
        "spacing": len(stated.layout) > 1,
        "thickness": stated.thickness is not None,
        "embedment": case.embedment > case.need("embedment_min").value,
    }
    usual = ("embedment",) * (case.embedment <= _USUAL_DIAMETERS * case.diameter)
    for name in (name for name in gaps if needed[name]):
        key, words = _LIMITS[name]
        if case.product.method is None or name in usual:
            case.unknown_limits += (words,)
            message = f"The product file gives no {words}: read it on the pack."
            case.warnings.append(Note(f"no_{key}", message, case.product.document))
            continue
        message = (
            f"The product file of {case.product.name} gives no {words} for {case.element}, and "
            f"this case needs it. Add {_lacking_part(case, name) or key} to the file."
        )
        case.refuse(f"no_{key}", message)


def refuse_seismic(case: Case) -> None:
    """For a method that has no seismic design. A file may still list a category, and the static
    resistances must not pass for it."""
    shaken = case.facts.get("seismic", "none") != "none"
    if shaken and all(note.code != "seismic" for note in case.refusals):
        message = f"The design method of {case.product.name} does not cover seismic action."
        case.refuse("seismic", f"{message} Use a product that is designed to the full EN 1992-4.")
