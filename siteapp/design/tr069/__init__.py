"""EOTA TR 069: post-installed rebar in tension. Resistances are those of the whole group."""

import math

from siteapp.design.case import Case
from siteapp.design.result import Outcome, verify
from siteapp.design.tr069 import sources
from siteapp.design.tr069.bond import bond_splitting
from siteapp.design.tr069.cone import cone
from siteapp.design.tr069.inputs import Inputs, gather
from siteapp.design.tr069.scope import refuse_uncovered, state_limits
from siteapp.design.working import Working

__all__ = ["calculate", "refuse_uncovered"]

_GAMMA_S = 1.15


def calculate(case: Case, w: Working) -> Outcome:
    state_limits(case)
    given = gather(case, w)
    tension, count = case.stated.tension or 0, given.grid.count
    action = w.name("N_Ed", tension)
    modes = {
        name: verify(w, ratio, action, resistance(given, w), sources.VERIFICATION)
        for name, ratio, resistance in (
            ("yield", "β_N,y", _yield),
            ("cone", "β_N,c", cone),
            ("bond_splitting", "β_N,sp", bond_splitting),
        )
    }
    return Outcome(
        modes=modes,
        tension_resistance=min(mode.resistance for mode in modes.values()),
        anchor_tensions=(tension / count,) * count,
    )


def _yield(given: Inputs, w: Working) -> float:
    source = sources.YIELD
    area = w.put("A_s", w.name("π", math.pi) * given.phi**2 / 4, source, "mm²")
    f_yk = w.read("f_yk", given.case.need("f_yk"), "MPa")
    per_bar = w.put("N_Rd,y", area * f_yk / (1000 * w.put("γ_s", _GAMMA_S, source)), source, "kN")
    return w.put("N_Rd,y,g", given.n * per_bar, source, "kN")
