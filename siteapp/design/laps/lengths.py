"""The anchorage or lap length of one bar, and the embedment that it takes. Lengths are mm."""

from dataclasses import dataclass

from siteapp.design.case import Case
from siteapp.design.geometry import edges_of
from siteapp.design.laps import sources
from siteapp.design.terms import least, most, root
from siteapp.design.working import Working
from siteapp.model.names import either
from siteapp.model.notes import Citation, Note

_ETA_1 = {"good": 1, "poor": 0.7}
_MOST_ALPHA_LB = 1.5
# No source says how an existing bar lies, so what is not stated is left out, with a warning.
_NOT_INCLUDED = {
    "lap_gap": "any clear gap to the existing bar beyond 4 φ",
    "end_cover": "the cover over the existing bar's end",
}


@dataclass(frozen=True, slots=True)
class Lengths:
    # The design bond strength in MPa, in the bar's bond conditions.
    f_bd: float
    # The design length over the basic one: α_2, times α_6 in a lap.
    factor: float
    # l_bd or l_0, with its minimum.
    design: float
    # What a lap's hole needs beyond l_0: the gap's share and the end cover. None in an anchorage.
    added: float | None
    # The embedment below which the bar is too short whatever it carries.
    shortest: float
    required: float


def lengths_for(case: Case, w: Working, phi: float, sigma: float) -> Lengths:
    """The lengths of a bar of diameter `phi` at the design stress `sigma`, in MPa."""
    f_bd = _bond_strength(case, w)
    basic = w.put("l_b,rqd", phi / 4 * sigma / f_bd, sources.BASIC, "mm")
    alpha_2, alpha_lb = _alpha_2(case, w, phi), _alpha_lb(case, w)
    if case.stated.use == "lap":
        source, alpha_6 = sources.LAP, _alpha_6(case, w)
        factor, added = alpha_2 * alpha_6, _added(case, w, phi)
        floor = w.put(
            "l_0,min", alpha_lb * most(0.3 * alpha_6 * basic, 15 * phi, 200), source, "mm"
        )
        design = w.put("l_0", most(factor * basic, floor), source, "mm")
        required, shortest = design + added, float(alpha_lb * max(15 * phi, 200) + added)
    else:
        source, share = sources.ANCHORAGE, 0.6 if case.facts["compression"] else 0.3
        factor, added = alpha_2, None
        floor = w.put("l_b,min", alpha_lb * most(share * basic, 10 * phi, 100), source, "mm")
        design = w.put("l_bd", most(factor * basic, floor), source, "mm")
        required, shortest = design, float(alpha_lb * max(10 * phi, 100))
    if approved := case.find("embedment_min"):
        required = most(required, w.read("l_v,min", approved, "mm"))
    return Lengths(f_bd, factor, design, added, shortest, w.put("l_req", required, source, "mm"))


def _stated_or_filed(case: Case, name: str) -> tuple[float, Citation] | None:
    """The engineer's value of a field, or else that of the product's file, with its source."""
    if (value := getattr(case.stated, name)) is not None:
        return value, sources.ENGINEER
    if cited := case.find(name):
        case.settle(name, cited.value, "from the product file")
        return cited.value, Citation(f"Product file: {cited.citation.source}", cited.citation.basis)
    return None


def _bond_strength(case: Case, w: Working) -> float:
    given = _stated_or_filed(case, "f_bd")
    assert given, "a case without f_bd is refused before this"
    eta_1 = w.put("η_1", _ETA_1[case.settle("bond_conditions", "poor")], sources.BOND)
    return w.put("f_bd", eta_1 * w.put("f_bd,good", *given, "MPa"), sources.BOND, "MPa")


def _alpha_lb(case: Case, w: Working) -> float:
    if given := _stated_or_filed(case, "alpha_lb"):
        return w.put("α_lb", *given)
    value = case.settle("alpha_lb", _MOST_ALPHA_LB, "the most that an approval asks")
    return w.put("α_lb", value, sources.SAFE_SIDE)


def _alpha_2(case: Case, w: Working, phi: float) -> float:
    """The gain from a deep cover. Every bar is given the cover of the worst one."""
    stated, source = case.stated, sources.COVER
    if case.facts["compression"]:
        return w.put("α_2", 1, sources.NO_GAIN)
    if not (edges := edges_of(stated)):
        case.assumed["cover"] = "cover: no edge is stated, so it gains nothing (α_2 = 1)"
        return w.put("α_2", 1, sources.SAFE_SIDE)
    covers = [w.name(f"c_{name.removeprefix('edge_')}", c) - phi / 2 for name, c in edges.items()]
    # A spacing counts even beside a single bar, since a schedule's line may be one bar of a row.
    if spacings := list(filter(None, (stated.least_spacing, stated.spacing_x, stated.spacing_y))):
        covers.append((w.name("s", min(spacings)) - phi) / 2)
    else:
        case.assumed["spacing"] = "spacing: no other bar is near"
    c_d = w.put("c_d", least(*covers) if covers[1:] else covers[0], source, "mm")
    return w.put("α_2", least(1, most(0.7, 1 - 0.15 * (c_d - phi) / phi)), source)


def _alpha_6(case: Case, w: Working) -> float:
    share = w.name("lapped", case.settle("lapped_share", 1, "all bars are lapped in one section"))
    rho = w.put("ρ_1", 100 * share, sources.LAP, "%")
    return w.put("α_6", least(1.5, most(1, root(rho / 25))), sources.LAP)


def _added(case: Case, w: Working, phi: float) -> float:
    def length(symbol: str, name: str) -> float:
        source = sources.LAP if getattr(case.stated, name) is None else sources.ENGINEER
        return w.put(symbol, case.settle(name, 0, "not stated, so not included"), source, "mm")

    if unstated := [name for name in _NOT_INCLUDED if getattr(case.stated, name) is None]:
        more = either(map(_NOT_INCLUDED.get, unstated), "and")
        message = (
            f"The hole must be deeper than this by {more}. "
            f"State {either(unstated, 'and')} to have that checked."
        )
        case.warnings.append(Note("lap_allowance", message, str(sources.LAP)))
    gap = length("e", "lap_gap")
    longer = w.put("Δl_0", most(0, gap - 4 * phi), sources.LAP, "mm")
    cover = length("c_end", "end_cover")
    return w.put("l_add", longer + cover, sources.LAP, "mm")
