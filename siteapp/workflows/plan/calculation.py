"""A design check with its least embedment and advice, for the Check screen and the calculation."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from siteapp.catalog.product import Product
from siteapp.design.approval import resolve
from siteapp.design.check import check
from siteapp.design.distances import Distance, distances_of
from siteapp.design.result import Check, CheckResult
from siteapp.design.sizing import at_depth, least_embedment, steel_fails
from siteapp.model.description import BAR_USES, Description
from siteapp.model.names import element_kind
from siteapp.model.numbers import at_least


@dataclass(frozen=True, slots=True)
class Calculation:
    stated: Description
    product: Product
    # The check's result, with its working and its advice.
    check: CheckResult
    # The stated edges, spacing and thickness, each against the least that the product allows.
    distances: tuple[Distance, ...] = ()


def calculate(stated: Description, product: Product) -> Calculation | None:
    """The check, with the least embedment and what would pass. None if the product's file names no
    design method."""
    if (checked := check(stated, product)) is None:
        return None
    required = checked.outcome.required_embedment
    # A refused check has not asked for the grade yet, and no other depth can be tried without it.
    searchable = stated.has_demand and bool(stated.steel or checked.case.facts["kind"] == "rebar")
    if required is None and searchable:
        required = least_embedment(stated, product)
    advice = [] if checked.ok or not searchable else _advice(checked, required)
    result = replace(checked.result(), required_embedment=required, advice=tuple(advice))
    return Calculation(stated, product, result, distances_of(checked.case))


def _advice(checked: Check, required: float | None) -> list[str]:
    stated, product = checked.case.stated, checked.case.product
    if not checked.case.diameter:
        return []
    advice = []
    passes = required is not None and _passes(at_depth(stated, required), product)
    if required is not None and passes:
        advice.append(_sentence(checked.case.element, stated, product, required))
    elif checked.modes:
        why = ": its steel is too weak" if steel_fails(checked) else ""
        advice.append(f"{checked.case.element} fails at every embedment{why}.")
    # A larger bar helps an anchorage or lap only under a stated load. At yield it is longer.
    if not checked.modes or (stated.use in BAR_USES and (passes or not stated.tension)):
        return advice
    for element in _larger(checked.case.element, product):
        other = stated.but(element=element, bit=None)
        if depth := least_embedment(other, product):
            return [*advice, _sentence(element, other, product, depth)]
    return [
        *advice,
        "No larger size passes. Try more anchors, wider spacing, more edge distance, a stronger "
        "steel or another product.",
    ]


def _passes(stated: Description, product: Product) -> bool:
    return bool((checked := check(stated, product, working=False)) and checked.ok)


def _larger(element: str, product: Product) -> Iterator[str]:
    alike = [one for one in product.elements if element_kind(one) == element_kind(element)]
    return iter(alike[alike.index(element) + 1 :])


def _sentence(element: str, stated: Description, product: Product, depth: float) -> str:
    words = f"{element} passes at an embedment of {at_least(depth)} mm"
    thickness = resolve(at_depth(stated, depth), product).least.get("thickness")
    if thickness and stated.thickness is None:
        words += f", in a member at least {at_least(thickness.value)} mm thick"
    return words + "."
