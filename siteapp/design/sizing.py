"""The least embedment that passes, found by running the product's own check at other depths."""

import math
from collections.abc import Callable
from functools import cache

from siteapp.catalog.product import Product
from siteapp.design.approval import resolve
from siteapp.design.check import check
from siteapp.design.result import Check
from siteapp.model.description import BAR_USES, Description

# Deeper is not always stronger: splitting, cover and the member's thickness all close in. So the
# whole range is sampled, and halving is trusted only between two neighbouring samples.
_SAMPLES = 24
_OF_THE_STEEL = ("steel_tension", "yield")
_DEEPEST_DIAMETERS = 80  # the end of the search where a document gives no greatest embedment


def at_depth(stated: Description, embedment: float) -> Description:
    """The description at another embedment, with the same extra hole depth beyond it."""
    beyond = stated.hole_depth and stated.embedment and stated.hole_depth - stated.embedment
    return stated.but(embedment=embedment, hole_depth=embedment + beyond if beyond else None)


def steel_fails(checked: Check) -> bool:
    return any(checked.modes[n].utilisation > 1 for n in _OF_THE_STEEL if n in checked.modes)


def least_embedment(stated: Description, product: Product) -> int | None:
    """The least embedment that passes, in whole mm, with all else as stated. None if none does."""
    if stated.use in BAR_USES:
        return _least_of_a_bar(stated, product)
    case = resolve(stated, product)
    if not case.diameter:
        return None
    stated = stated.but(use=case.facts.get("use"))
    shortest = math.ceil(case.need("embedment_min").value)
    reaches = [cited.value for cited in product.values.get("reach", ())]
    unbounded = max(reaches, default=_DEEPEST_DIAMETERS * case.diameter)
    deepest = math.floor(case.value("embedment_max", unbounded))

    @cache
    def checked(depth: int) -> Check | None:
        return check(at_depth(stated, depth), product, working=False)

    def passes(depth: int) -> bool:
        return bool((result := checked(depth)) and result.ok)

    def ruled_out(depth: int) -> bool:
        return not ((result := checked(depth)) and result.modes)

    samples = {shortest + (deepest - shortest) * n // _SAMPLES for n in range(_SAMPLES + 1)}
    samples.add(min(deepest, max(shortest, round(case.embedment))))
    failed = shortest - 1
    for depth in sorted(samples):
        if failed >= shortest and ruled_out(depth) and not ruled_out(failed):
            # The deepest that the member still takes may lie between the two.
            last = _first(ruled_out, failed, depth) - 1
            if passes(last):
                return _first(passes, failed, last)
        if passes(depth):
            return _first(passes, failed, depth)
        if (result := checked(depth)) and steel_fails(result):
            return None
        failed = depth
    return None


def _least_of_a_bar(stated: Description, product: Product) -> int | None:
    """An anchorage or lap needs no search: its length is the same at every depth."""
    checked = check(stated, product, working=False)
    if checked and checked.outcome.required_embedment is None and checked.case.diameter:
        # What refuses the stated depth, such as its cleaning, may allow a shallower one.
        shallow = at_depth(stated, checked.case.value("embedment_min", checked.case.diameter))
        checked = check(shallow, product, working=False)
    if not (checked and (required := checked.outcome.required_embedment)):
        return None
    depth = math.ceil(round(required, 9))
    there = check(at_depth(stated, depth), product, working=False)
    return depth if there and there.ok else None


def _first(holds: Callable[[int], bool], no: int, yes: int) -> int:
    """The least depth at which `holds` is true, by halving from a false `no` and a true `yes`."""
    while yes - no > 1:
        middle = (no + yes) // 2
        no, yes = (no, middle) if holds(middle) else (middle, yes)
    return yes
