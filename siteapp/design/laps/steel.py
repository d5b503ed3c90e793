"""The bar's strength, and the force at which it yields."""

import math
import re

from siteapp.catalog.product import Cited
from siteapp.design.case import Case
from siteapp.design.laps import sources
from siteapp.design.working import Working

GAMMA_S = 1.15
_USUAL_GRADE = "B500B"
# The yield strength in MPa within a grade's name, as in B500B, 460B or BSt 500 S.
_STRENGTH = re.compile(r"(?<![0-9.])([45][0-9]0|600)(?![0-9.])")


def _of_the_grade(case: Case, steel: str) -> Cited | None:
    if cited := case.find("f_yk", steel=steel):
        return cited
    named = _STRENGTH.search(steel)
    return Cited(int(named[1]), sources.GRADE, {}) if named else None


def settle_strength(case: Case) -> Cited | None:
    """f_yk in MPa, from the product's file or else from the grade's name. None if neither tells.

    An unstated grade is the worst that the product has: the weakest under a load, and otherwise the
    strongest, since a stronger bar at yield needs more length.
    """
    if case.stated.steel:
        return _of_the_grade(case, case.facts["steel"])
    grades = case.product.steels_for(case.element) or (_USUAL_GRADE,)
    known = {grade: cited for grade in grades if (cited := _of_the_grade(case, grade))}
    if not known:
        return None
    worst, which = (min, "weakest") if case.stated.tension else (max, "strongest")
    grade = worst(known, key=lambda name: known[name].value)
    if len(grades) > 1:
        case.settle("steel", grade, f"the product's {which} grade")
    elif case.product.is_card:
        case.settle("steel", grade, "the usual grade")
    return known[grade]


def area_of(phi: float, w: Working) -> float:
    """A_s of one bar in mm²."""
    return w.put("A_s", w.name("π", math.pi) * phi**2 / 4, sources.YIELD, "mm²")


def design_strength(f_yk: Cited, w: Working) -> float:
    """f_yd in MPa."""
    gamma = w.put("γ_s", GAMMA_S, sources.YIELD)
    return w.put("f_yd", w.read("f_yk", f_yk, "MPa") / gamma, sources.YIELD, "MPa")
