"""Rebar connections: what a length carries, and the length and the bars that a load needs."""

import math

from siteapp.design.approval import resolve
from siteapp.design.case import Case
from siteapp.design.cc import sources
from siteapp.design.factors import gamma_factors
from siteapp.design.result import Outcome, verify
from siteapp.design.terms import least, most, product
from siteapp.design.working import Working, lines_of
from siteapp.model.notes import Note
from siteapp.model.numbers import at_least, figure

_TOO_SHORT = "embedment_min"
_SLACK = 1e-9  # so that a load or a length typed as exactly the limit passes


def refuse_uncovered(case: Case) -> None:
    if case.stated.shear_x or case.stated.shear_y:
        message = (
            f"The design method of {case.product.name} does not cover shear on a connection. "
            "Design the joint to EN 1992-1-1, and state only the tension in the bars."
        )
        case.refusals.append(Note("shear", message, str(sources.JOINT)))
    # A bar that is only too short still gets its figures: `calculate` refuses it again.
    if all(note.code == _TOO_SHORT for note in case.refusals):
        case.refusals.clear()


def calculate(case: Case, w: Working) -> Outcome:
    count, load = len(case.stated.layout), case.stated.tension or 0
    n, action = w.name("n", count), w.name("N_Sd", load)
    steel = w.read("N_Rd,s", case.need("n_rd_yield"), "kN")
    concrete = product([w.read("f_B", case.need("f_b")), *gamma_factors(case, w)])
    full = w.read("L_b,rqd", case.need("l_b_rqd"), "mm") / concrete
    full = w.put("L_b,y", full, sources.LENGTH, "mm")
    share = least(1, w.name("l_v", case.embedment) / full)
    per_bar = w.put("N_Rd", steel * share, sources.LENGTH_INVERTED, "kN")

    yielding = w.put("N_Rd,s,g", n * steel, sources.LENGTH, "kN")
    bond = w.put("N_Rd,b,g", n * per_bar, sources.LENGTH_INVERTED, "kN")
    outcome = Outcome(
        # Yield is first, so that it governs a bar that is long enough to reach it.
        modes={
            "yield": verify(w, "β_N,s", action, yielding, sources.LENGTH),
            "bond": verify(w, "β_N,b", action, bond, sources.LENGTH),
        },
        tension_resistance=float(bond),
        anchor_tensions=(load / count,) * count,
    )
    if load:
        bars = w.put("n_req", action / per_bar, sources.BAR_COUNT)
        outcome.bars_needed = max(1, math.ceil(float(bars) / (1 + _SLACK)))
        outcome.further["Bars needed"] = lines_of(bars)
    else:
        case.assumed["tension"] = "tension: none, so the lengths are those for the design yield"

    # The formula holds up to yield. Past it no length is enough, and only more bars help.
    carried = outcome.modes["yield"].utilisation <= 1 + _SLACK
    length = full
    if load and carried:
        force = w.put("F_Rd", action / n, sources.LENGTH, "kN")
        length = w.put("L_b", full * force / steel, sources.LENGTH, "mm")
    shortest = _least_embedment(case, w, length)
    outcome.further["Lengths"] = lines_of(shortest)
    if carried:
        required = w.put("l_req", most(length, shortest), sources.LENGTH_REQUIRED, "mm")
        outcome.further["Lengths"] = lines_of(required)
        outcome.development_length, outcome.required_embedment = float(length), float(required)
        _warn_if_no_room(case, float(required))
    return outcome


def _least_embedment(case: Case, w: Working, length: float) -> float:
    """l_b,min in mm. It also refuses a bar that is shorter than that."""
    floor = case.need("embedment_min")
    by_load = length * case.need("l_b_min_share").value * case.need("l_b_min_factor").value
    shortest = most(by_load, w.read("l_b,min,0", floor, "mm"))
    if case.embedment < float(shortest) - _SLACK:
        message = (
            f"An embedment of {figure(case.embedment)} mm is less than l_b,min for a connection in "
            f"{case.element}, whatever it carries. Go at least {at_least(shortest)} mm deep."
        )
        case.refuse(_TOO_SHORT, message, floor)
    return w.put("l_b,min", shortest, floor.citation, "mm")


def _warn_if_no_room(case: Case, required: float) -> None:
    """Warns if the required embedment would be refused, as for the thickness or the cover."""
    if required <= case.embedment + _SLACK:
        return
    longer = case.stated.but(
        embedment=math.ceil(required - _SLACK), hole_depth=None, use="connection"
    )
    if obstacles := resolve(longer, case.product).refusals:
        message = (
            f"The required embedment of {at_least(required)} mm does not fit here: "
            f"{obstacles[0].message} More bars or another size may need less."
        )
        case.warnings.append(Note("no_room", message, obstacles[0].source))
