"""The design check: what the approval covers, then the product's own method."""

from collections.abc import Callable
from dataclasses import dataclass

from siteapp.catalog.product import Product
from siteapp.design import simplified_en
from siteapp.design.approval import resolve
from siteapp.design.case import Case
from siteapp.design.result import Check, Outcome
from siteapp.design.working import BARE, SHOWN, Working
from siteapp.model.description import Description


@dataclass(frozen=True, slots=True)
class Method:
    # Runs on a refused case too, so that the user learns of every obstacle at once.
    refuse_uncovered: Callable[[Case], None]
    calculate: Callable[[Case, Working], Outcome]


METHODS = {
    "simplified-en-1992-4": Method(simplified_en.refuse_uncovered, simplified_en.calculate),
}


def check(stated: Description, product: Product, *, working: bool = True) -> Check | None:
    """None where the product's method is not implemented. InputError if a needed field is blank."""
    name = product.method or ""
    method = METHODS.get(name)
    if method is None:
        return None
    case = resolve(stated, product)
    method.refuse_uncovered(case)
    outcome = Outcome()
    if not case.refusals:
        if case.facts["kind"] != "rebar":
            stated.require("steel")
        outcome = method.calculate(case, SHOWN if working else BARE)
    return Check(name, case.refusals, case.warnings, list(case.assumed.values()), outcome)
