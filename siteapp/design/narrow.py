"""Narrow members under a table method.

Between opposite edges the methods multiply their edge factors, while the lost areas really add
up. The maker's figures are kept, but no load passes on concrete that is not there.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from siteapp.design.case import Case
from siteapp.design.factors import psi_s
from siteapp.design.geometry import edges_of, grid_of, has_opposite_edges, projected_share
from siteapp.design.result import Mode, Outcome, resistance_text
from siteapp.design.terms import least
from siteapp.design.working import BARE, Working, lines_of
from siteapp.model.notes import Citation, Note

_SOURCE = Citation("EN 1992-4, projected area of the cone", "practice")
_TOLERATED = 1.05  # how far the factors may pass the projected area before it counts
_FULL = 1 + 1e-9
_SUFFIX = {"bond": "p", "cone": "c", "splitting": "sp"}
_WAY_OUT = "Have the engineer check it to the full EN 1992-4 method"


@dataclass(slots=True)
class Zone:
    """The factors that a method gave one mode for spacing and edges, and its s_cr in mm."""

    factors: list[float]
    s_cr: float


def guard_narrow(
    case: Case,
    w: Working,
    outcome: Outcome,
    zones: dict[str, Zone],
    *,
    pryout_from: tuple[str, ...],
    combine: Callable[[Working, dict[str, Mode]], dict[str, Mode]],
) -> None:
    """Warns of the resistance on the true area, and refuses a load that exceeds it.

    Pry-out follows the weakest of the modes in `pryout_from`. `combine` gives the interactions.
    """
    if not has_opposite_edges(edges_of(case.stated)):
        return
    modes = outcome.modes
    reduced = _on_true_area(case, w, modes, zones)
    if not reduced:
        return
    assert outcome.tension_resistance
    tension = min(outcome.tension_resistance, *map(float, reduced.values()))
    excess = max(modes[name].resistance / float(value) for name, value in reduced.items())
    left = f"{resistance_text(tension)} in tension"
    if any(name in reduced for name in pryout_from):
        reduced["pryout"] = _pryout(w, modes, reduced, pryout_from)
        left += f" and {resistance_text(reduced['pryout'])} in pry-out"
    outcome.further["Narrow member"] = lines_of(*reduced.values())
    message = (
        f"In so narrow a member the edge factors count up to {100 * (excess - 1):.0f} % more "
        f"concrete than there is. On the true area the resistance is {left}. {_WAY_OUT}."
    )
    case.warnings.append(Note("narrow_member", message, str(_SOURCE)))

    weaker = {
        name: Mode(modes[name].action, float(value), modes[name].action / float(value))
        for name, value in reduced.items()
    }
    # An interaction that the narrowness leaves as it was is an ordinary overload.
    raised = [
        mode
        for name, mode in combine(BARE, modes | weaker).items()
        if mode.utilisation > modes[name].utilisation
    ]
    if any(mode.utilisation > _FULL for mode in (*weaker.values(), *raised)):
        message = (
            f"So narrow a member does not carry this load: its true area gives {left}, or less "
            f"under tension and shear together. {_WAY_OUT}, or lower the load."
        )
        case.refusals.append(Note("narrow_member", message, str(_SOURCE)))


def _on_true_area(
    case: Case, w: Working, modes: dict[str, Mode], zones: dict[str, Zone]
) -> dict[str, float]:
    """Resistances in kN with EN 1992-4's area and ψ_s in place of the method's factors.

    A mode is included only if the method overstates it by more than _TOLERATED.
    """
    grid, edges = grid_of(case.stated), edges_of(case.stated)
    assert grid, "an irregular layout is refused before this"
    nearest = w.name("c", min(edges.values()))
    reduced = {}
    for name, zone in zones.items():
        x, s_cr = _SUFFIX[name], float(zone.s_cr)
        area = w.put(f"A_{x}/nA⁰", projected_share(grid, edges, s_cr), _SOURCE)
        disturbed = w.put(f"ψ_s,{x}", psi_s(nearest, w.name(f"c_cr,{x}", s_cr / 2)), _SOURCE)
        counted = w.name(f"Πf_{x}", math.prod(map(float, zone.factors)))
        excess = w.put(f"k_{x}", counted / (area * disturbed), _SOURCE)
        if excess > _TOLERATED:
            makers = w.name(f"N_Rd,{x},g", modes[name].resistance)
            reduced[name] = w.put(f"N′_Rd,{x},g", makers / excess, _SOURCE, "kN")
    return reduced


def _pryout(
    w: Working, modes: dict[str, Mode], reduced: dict[str, float], names: tuple[str, ...]
) -> float:
    makers = {name: w.name(f"N_Rd,{_SUFFIX[name]},g", modes[name].resistance) for name in names}
    share = least(*(reduced.get(name, makers[name]) for name in names)) / least(*makers.values())
    return w.put(
        "V′_Rd,cp,g", w.name("V_Rd,cp,g", modes["pryout"].resistance) * share, _SOURCE, "kN"
    )
