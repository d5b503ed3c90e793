"""Steel, bond, cone and splitting. Actions and resistances are those of the anchors in tension."""

from functools import partial

from siteapp.design.en1992 import formulas, sources
from siteapp.design.en1992.concrete import Concrete
from siteapp.design.en1992.forces import Tensions
from siteapp.design.en1992.inputs import Inputs
from siteapp.design.result import Mode, verify
from siteapp.design.terms import most, sum_of
from siteapp.design.working import Working

_HELD_DOWN = 0.8  # the compression, as a share of the tension, from which it helps the cone


def tension_modes(
    given: Inputs, w: Working, concrete: Concrete, tensions: Tensions
) -> tuple[dict[str, Mode], tuple[float, float]]:
    """The modes, and the characteristic resistances of bond and cone that they rest on."""
    group, e, checked = tensions.group, (tensions.e_x, tensions.e_y), sources.VERIFICATION
    one = given.material.n_rd_s
    if tensions.even:
        action = w.name("N_Ed", tensions.total)
        steel = w.put(
            "N_Rd,s,g",
            given.reduced("steel_tension", w.name("n", group.n) * one),
            sources.STEEL_TENSION,
            "kN",
        )
    else:
        each, source = partial(w.numbered, "N", tensions.each), sources.TENSIONS
        action = w.explain("ΣN_i", tensions.total, lambda: sum_of(each()), source, "kN")
        highest = w.explain("N_max", max(tensions.each), lambda: most(*each(), 0), source, "kN")
        steel = given.reduced("steel_tension", one * action / highest)
        steel = w.put("N_Rd,s,g", steel, sources.WHOLE_GROUP, "kN")

    gamma = w.put("γ_Mc", given.gamma_c * given.material.gamma_inst, sources.SAFETY)
    bond, cone = concrete.bond(group, e), concrete.cone(group, e, _psi_m(given, w, tensions))
    n_rd_p = w.put("N_Rd,p", given.reduced("bond", bond / gamma), sources.BOND, "kN")
    n_rd_c = w.put("N_Rd,c", given.reduced("cone", cone / gamma), sources.CONE, "kN")
    modes = {
        "steel_tension": verify(w, "β_N,s", action, steel, checked),
        "bond": verify(w, "β_N,p", action, n_rd_p, checked),
        "cone": verify(w, "β_N,c", action, n_rd_c, checked),
    }
    if split := concrete.splitting(group, e):
        split = w.put("N_Rd,sp", given.reduced("splitting", split / gamma), sources.SPLITTING, "kN")
        modes["splitting"] = verify(w, "β_N,sp", action, split, checked)
    return modes, (bond, cone)


def _psi_m(given: Inputs, w: Working, tensions: Tensions) -> float | None:
    if tensions.even or tensions.compression < _HELD_DOWN * tensions.total:
        return None
    if given.anchors.nearest < 1.5 * given.h_ef:
        return None
    z = w.put("z", tensions.z, sources.EQUILIBRIUM, "mm")
    return w.put("ψ_M,N", formulas.psi_m(z, given.h_ef), sources.CONE)
