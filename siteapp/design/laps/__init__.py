"""EN 1992-1-1: the anchorage and lap lengths of post-installed bars, with any mortar.

The field `use` chooses this method, where the others are chosen by the product's file.
"""

import math

from siteapp.design.approval import resolve
from siteapp.design.case import Case
from siteapp.design.laps import sources
from siteapp.design.laps.lengths import Lengths, lengths_for
from siteapp.design.laps.scope import refuse_uncovered, state_limits
from siteapp.design.laps.steel import area_of, design_strength, settle_strength
from siteapp.design.result import Outcome, verify
from siteapp.design.working import BARE, Working, lines_of
from siteapp.model.notes import Note
from siteapp.model.numbers import at_least, figure

__all__ = ["calculate", "refuse_uncovered", "yield_force"]

_SLACK = 1e-9  # so that a load or a length typed as exactly the limit passes


def yield_force(case: Case) -> float | None:
    """The design force in kN at which the group yields. None if its size or grade is unknown."""
    if not case.diameter or (f_yk := settle_strength(case)) is None:
        return None
    one = area_of(case.diameter, BARE) * design_strength(f_yk, BARE) / 1000
    return len(case.stated.layout) * one


def calculate(case: Case, w: Working) -> Outcome:
    """The lengths, and the force that the embedment anchors. A case that is refused for its depth
    gets only the lengths, which do not depend on it."""
    state_limits(case)
    f_yk, count, load = settle_strength(case), len(case.stated.layout), case.stated.tension
    assert f_yk, "an unknown grade is refused before this"
    pushed = case.settle("compression", False)
    n, phi = w.name("n", count), w.name("φ", case.diameter)
    area, f_yd = area_of(phi, w), design_strength(f_yk, w)
    yielding = w.put("N_Rd,y,g", n * area * f_yd / 1000, sources.YIELD, "kN")
    outcome = Outcome()
    if load:
        action = w.name("N_Ed", load)
        sigma = w.put("σ_sd", 1000 * action / (n * area), sources.BASIC, "MPa")
        outcome.modes["yield"] = verify(w, "β_y", action, yielding, sources.VERIFICATION)
    else:
        case.assumed["tension"] = "tension: none, so each bar is taken at its design yield"
        action, sigma = yielding, w.put("σ_sd", f_yd, sources.BASIC, "MPa")
    lengths = lengths_for(case, w, phi, sigma)
    # Past yield no length is enough, and only more steel helps.
    if action <= yielding * (1 + _SLACK):
        outcome.development_length = float(lengths.design)
        outcome.required_embedment = float(lengths.required)
        outcome.further[f"{case.stated.use} length"] = lines_of(lengths.required)
        _warn_if_no_room(case, outcome.required_embedment)
    _refuse_too_short(case, lengths)
    if case.refusals:
        # Steel that yields is worth knowing of, since no other depth would mend it.
        if outcome.required_embedment is not None:
            outcome.modes.clear()
        return outcome
    anchored = _anchored(case, w, n, phi, lengths)
    outcome.modes["bond"] = verify(w, "β_b", action, anchored, sources.VERIFICATION)
    outcome.anchor_tensions = (0.0 if pushed else float(action) / count,) * count
    if not (pushed or case.product.is_card):
        outcome.tension_resistance = min(float(anchored), float(yielding))
    return outcome


def _anchored(case: Case, w: Working, n: float, phi: float, lengths: Lengths) -> float:
    """The force on the group in kN for which the embedment is just long enough."""
    length = w.name("l_v", case.embedment)
    if lengths.added is not None:
        length = length - lengths.added
    force = n * w.name("π", math.pi) * phi * lengths.f_bd * length / (1000 * lengths.factor)
    return w.put("N_Rd,b,g", force, sources.INVERTED, "kN")


def _refuse_too_short(case: Case, lengths: Lengths) -> None:
    """Refuses a bar below the part of the least length that needs no load. The part that grows
    with the load is always less than the design length, so the bond's check covers it."""
    if case.embedment >= lengths.shortest - _SLACK:
        return
    approved = case.value("embedment_min", 0)
    if approved < lengths.shortest:
        message = (
            f"An embedment of {figure(case.embedment)} mm is below the {at_least(lengths.shortest)}"
            f" mm that this {case.stated.use} needs whatever it carries. "
            f"Go at least {at_least(lengths.required)} mm deep."
        )
        case.refusals.append(Note("embedment_min", message, str(sources.SCOPE)))


def _warn_if_no_room(case: Case, required: float) -> None:
    """Warns if the required embedment would be refused, as for the cover or the thickness."""
    if required <= case.embedment + _SLACK:
        return
    longer = case.stated.but(embedment=math.ceil(required - _SLACK), hole_depth=None)
    other = resolve(longer, case.product)
    refuse_uncovered(other)
    if other.refusals:
        message = (
            f"The required embedment of {at_least(required)} mm does not fit here: "
            f"{other.refusals[0].message}"
        )
        case.warnings.append(Note("no_room", message, other.refusals[0].source))
