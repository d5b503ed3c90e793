"""The full EN 1992-4 method for bonded anchors: any layout on a rigid plate, under any load."""

from siteapp.design.case import Case
from siteapp.design.en1992 import sources
from siteapp.design.en1992.concrete import Concrete
from siteapp.design.en1992.displacements import add_displacements
from siteapp.design.en1992.forces import share_loads
from siteapp.design.en1992.inputs import Inputs, gather
from siteapp.design.en1992.scope import refuse, refuse_uncovered
from siteapp.design.en1992.seismic import seismic_interactions
from siteapp.design.en1992.shear import shear_modes
from siteapp.design.en1992.tension import tension_modes
from siteapp.design.interaction import concrete_interaction, steel_interaction
from siteapp.design.result import Mode, Outcome
from siteapp.design.working import Working

__all__ = ["calculate", "refuse_uncovered"]


def calculate(case: Case, w: Working) -> Outcome:
    given, stated = gather(case, w), case.stated
    shared = share_loads(given, w)
    if shared is None:
        return Outcome()
    (tensions, shears), concrete = shared, Concrete(given, w)

    modes, pulled = tension_modes(given, w, concrete, tensions)
    tension_resistance = min([mode.resistance for mode in modes.values()])
    if tensions.compression and stated.tension and not (stated.moment_x or stated.moment_y):
        # A plate that pries puts more on the anchors than the load itself.
        tension_resistance *= stated.tension / tensions.total
    beta_n = modes["steel_tension"].utilisation
    shear, shear_resistance = shear_modes(
        given, w, concrete, shears, beta_n, pulled if tensions.even else None
    )
    modes |= shear
    if tensions.total and shear["pryout"].action:
        _add_interactions(given, w, modes)

    outcome = Outcome(modes, tension_resistance, shear_resistance, tensions.each)
    if tensions.working:
        outcome.further["Tension on each anchor"] = tensions.working
    if shears.working:
        outcome.further["Shear on each anchor"] = shears.working
    add_displacements(outcome, given, w, tensions, shears)
    return outcome


def _add_interactions(given: Inputs, w: Working, modes: dict[str, Mode]) -> None:
    if given.seismic:
        modes |= seismic_interactions(w, modes)
        return
    # With a lever arm, the resistance in bending allows for the tension already.
    if not given.case.stated.lever_arm:
        modes["steel_interaction"] = steel_interaction(w, modes, sources.VERIFICATION)
    elif "steel_shear" not in modes:
        message = (
            "The tension takes all of the steel, and leaves none to carry shear on a lever arm. "
            "Use a larger size, a stronger steel or more anchors."
        )
        refuse(given.case, "lever_arm_tension", message, sources.LEVER_ARM)
    modes["concrete_interaction"] = concrete_interaction(w, modes, sources.VERIFICATION)
