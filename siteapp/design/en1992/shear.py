"""Steel, pry-out and concrete edge. Actions and resistances are those of the whole group."""

import math
from itertools import combinations

from siteapp.design.en1992 import formulas, sources
from siteapp.design.en1992.concrete import CENTRED, Concrete
from siteapp.design.en1992.edge import edge_mode
from siteapp.design.en1992.forces import Shears
from siteapp.design.en1992.inputs import Inputs
from siteapp.design.en1992.material import bending
from siteapp.design.result import Mode, verify
from siteapp.design.terms import lesser, most, root, sum_of
from siteapp.design.working import Working

_TO_THE_FRONT = Shears(0.0, -1.0)


def shear_modes(
    given: Inputs,
    w: Working,
    concrete: Concrete,
    shears: Shears,
    beta_n: float,
    pulled: tuple[float, float] | None,
) -> tuple[dict[str, Mode], float]:
    """The modes, and the greatest shear that they allow, with any torsion growing in step.

    `beta_n` is the share of the steel that tension takes. `pulled` is bond and cone of all
    anchors under a centred tension, if that has been worked out already.
    """
    modes = {}
    size = math.hypot(shears.x, shears.y)
    action = w.name("V_Ed", size)
    one = _one_anchor(given, w, beta_n)
    if not shears.each:
        steel = w.name("n", given.anchors.n) * one
        steel = w.put("V_Rd,s,g", given.reduced("steel_shear", steel), sources.STEEL_SHEAR, "kN")
        if one:
            modes["steel_shear"] = verify(w, "β_V,s", action, steel, sources.VERIFICATION)
        anchors = given.anchors
        bond, cone = pulled or (concrete.bond(anchors, CENTRED), concrete.cone(anchors, CENTRED))
        pryout = _pryout(given, w, bond, cone)
        modes["pryout"] = verify(w, "β_V,cp", action, pryout, sources.VERIFICATION)
        allowed = lesser(steel, pryout)
        if found := edge_mode(given, w, shears if size else _TO_THE_FRONT, bool(size)):
            modes["edge"], ratio = found
            allowed = lesser(allowed, (size or 1) / ratio)
        return modes, float(allowed)

    each = [math.hypot(x, y) for x, y in shears.each]
    total = w.explain(
        "ΣV_i", sum(each), lambda: sum_of(w.numbered("V", each)), sources.SHEARS, "kN"
    )
    if one:
        highest = w.explain(
            "V_max", max(each), lambda: most(*w.numbered("V", each)), sources.SHEARS, "kN"
        )
        steel = given.reduced("steel_shear", one * total / highest)
        steel = w.put("V_Rd,s,g", steel, sources.WHOLE_GROUP, "kN")
        modes["steel_shear"] = verify(w, "β_V,s", total, steel, sources.VERIFICATION)
    if _oppose(shears):
        action, pryout = total, _pryout_alone(given, w, concrete, each, total)
    else:
        arm = abs(shears.torsion) / size**2
        e = (arm * abs(shears.y), arm * abs(shears.x))
        pryout = _pryout(given, w, concrete.bond(given.anchors, e), concrete.cone(given.anchors, e))
    modes["pryout"] = verify(w, "β_V,cp", action, pryout, sources.VERIFICATION)
    if found := edge_mode(given, w, shears, True):
        modes["edge"] = found[0]
    if not size:
        return modes, shear_modes(given, w, concrete, Shears(0.0, 0.0), beta_n, pulled)[1]
    return modes, size / max(mode.utilisation for mode in modes.values()) if one else 0.0


def _one_anchor(given: Inputs, w: Working, beta_n: float) -> float:
    """One anchor's design resistance of steel in shear, in kN, allowing for any lever arm.

    With a lever arm it is 0 where the tension leaves no steel for bending.
    """
    case, plain = given.case, given.material.v_rd_s
    if not case.stated.lever_arm:
        if case.stated.lever_arm is None:
            case.assumed["lever_arm"] = "lever_arm: none (the fixture lies on the concrete)"
        return plain
    source = sources.LEVER_ARM
    alpha_m = w.put("α_M", 2 if case.settle("restrained", False) else 1, source)
    if beta_n >= 1:
        return 0.0
    beta_n, lever = w.name("β_N,s", beta_n), w.name("l", case.stated.lever_arm)
    bent = formulas.v_lever(alpha_m, bending(case.product, case.facts, w), beta_n, lever)
    # A very short arm must not give more than no arm does, with its interaction.
    return w.put("V_Rd,s,M", lesser(bent, plain * root(1 - beta_n**2)), source, "kN")


def _pryout(given: Inputs, w: Working, bond: float, cone: float) -> float:
    v_rk = w.put("V_Rk,cp", given.material.k_8 * lesser(cone, bond), sources.PRYOUT, "kN")
    return w.put("V_Rd,cp", given.reduced("pryout", v_rk / given.gamma_c), sources.PRYOUT, "kN")


def _oppose(shears: Shears) -> bool:
    """Whether any two anchors' shears are more than a right angle apart."""
    rounding = 1e-9 * (shears.x**2 + shears.y**2) / len(shears.each) ** 2
    return any(a * c + b * d < -rounding for (a, b), (c, d) in combinations(shears.each, 2))


def _pryout_alone(
    given: Inputs, w: Working, concrete: Concrete, each: list[float], total: float
) -> float:
    anchors, resistances = given.anchors, []
    for index in range(anchors.n):
        alone = anchors.alone(w, index)
        bond, cone = concrete.bond(alone, CENTRED), concrete.cone(alone, CENTRED, None, anchors)
        resistances.append(_pryout(given, w, bond, cone))
    worst = max(range(anchors.n), key=lambda index: each[index] / float(resistances[index]))
    shear = w.put(f"V_{worst + 1}", each[worst], sources.PRYOUT_ALONE, "kN")
    return w.put("V_Rd,cp,g", resistances[worst] * total / shear, sources.WHOLE_GROUP, "kN")
