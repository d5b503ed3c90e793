"""The simplified TR 029 method: a tabulated resistance per anchor, times influence factors."""

from functools import partial

from siteapp.design.case import Case
from siteapp.design.gaps import refuse_seismic
from siteapp.design.interaction import interactions
from siteapp.design.narrow import guard_narrow
from siteapp.design.result import Outcome
from siteapp.design.scope import refuse_uneven_loading, warn_of_creep, warn_of_tables
from siteapp.design.simplified_tr029 import sources
from siteapp.design.simplified_tr029.inputs import gather
from siteapp.design.simplified_tr029.shear import shear_modes
from siteapp.design.simplified_tr029.tension import tension_modes
from siteapp.design.working import Working

_combine = partial(interactions, source=sources.INTERACTION)


def refuse_uncovered(case: Case) -> None:
    refuse_uneven_loading(case, sources.SCOPE)
    refuse_seismic(case)


def calculate(case: Case, w: Working) -> Outcome:
    warn_of_creep(case, sources.CREEP)
    warn_of_tables(case)
    given = gather(case, w)
    tension, zones = tension_modes(given, w)
    shear = shear_modes(given, w, tension)
    modes = tension | shear
    count = given.grid.count
    outcome = Outcome(
        modes=modes | _combine(w, modes),
        tension_resistance=min(mode.resistance for mode in tension.values()),
        shear_resistance=min(mode.resistance for mode in shear.values()),
        anchor_tensions=((case.stated.tension or 0) / count,) * count,
    )
    guard_narrow(case, w, outcome, zones, pryout_from=("bond", "cone"), combine=_combine)
    return outcome
