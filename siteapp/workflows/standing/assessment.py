"""The plan and the design check for one set of values, as the rules and the steps read them."""

from functools import lru_cache
from typing import Any

from siteapp.catalog.product import Product
from siteapp.design.approval import resolve
from siteapp.design.case import Case
from siteapp.design.check import check
from siteapp.design.result import BAR_METHOD, Check, CheckResult, Outcome
from siteapp.model.allowances import Allowances
from siteapp.model.description import BAR_USES, TEXTS
from siteapp.model.errors import InputError
from siteapp.model.notes import PRACTICE, Note, Values
from siteapp.workflows.fields import MEASURED, OF_THE_WORK, described, is_loaded
from siteapp.workflows.plan.plan import make_plan
from siteapp.workflows.plan.result import Plan

_NOT_IN_A_PLAN = frozenset(("project", "mark", "location", *TEXTS, *OF_THE_WORK))
_NOT_IN_A_CHECK = _NOT_IN_A_PLAN | {*MEASURED, "young_concrete", "count", "cartridge", "dispenser"}
_MOST_KEPT = 4096


def worst_of(*checks: CheckResult | None) -> CheckResult | None:
    """The worst of the checks, or None if there is none. Of equally bad ones, the first."""
    return max(filter(None, checks), key=lambda one: one.badness, default=None)


# Most anchors are like many others, so results are kept by the values that they rest on.
Key = tuple[tuple[str, Any], ...]


def _key(facts: Values, ignored: frozenset[str]) -> Key:
    if "positions" in facts:
        facts = facts | {"positions": tuple(map(tuple, facts["positions"]))}
    return tuple(sorted(pair for pair in facts.items() if pair[0] not in ignored))


def plan_for(facts: Values, product: Product, allowances: Allowances) -> Plan:
    """The plan for these values. Values that make no sense give a refused plan, not an error."""
    return _plan(_key(facts, _NOT_IN_A_PLAN), product, allowances)


def check_for(facts: Values, product: Product) -> CheckResult | None:
    """The design check for these values. None if the product has no design method, or if no load is
    stated and an input is missing."""
    return _check(_key(facts, _NOT_IN_A_CHECK), product)


def yield_force_for(facts: Values, product: Product) -> float | None:
    """The design force in kN at which a plate's bars yield. None where the values do not tell."""
    from siteapp.design.laps import yield_force

    try:
        return yield_force(resolve(described(facts), product))
    except InputError:
        return None


def unknown_mortar(facts: Values) -> Plan:
    """The refused plan of work that was done with a mortar of which only the name is known."""
    message = (
        f"{facts['product']} is not a known mortar, so its times and its approval are unknown. "
        "Have the supervisor add a pack card and correct the product, or ask the engineer."
    )
    return Plan.blank(facts, None, Note("unknown_mortar", message, str(PRACTICE)))


@lru_cache(_MOST_KEPT)
def _plan(key: Key, product: Product, allowances: Allowances) -> Plan:
    if not product.revision:
        return unknown_mortar(dict(key))
    try:
        return make_plan(described(dict(key)), product, allowances).without_its_case()
    except (InputError, ArithmeticError) as error:
        refusal = Note("incomplete", f"No plan can be made: {error}", product.document)
        return Plan.blank(dict(key), product.name, refusal)


@lru_cache(_MOST_KEPT)
def _check(key: Key, product: Product) -> CheckResult | None:
    facts = dict(key)
    try:
        checked = check(described(facts), product, working=False)
    except (InputError, ArithmeticError) as error:
        lacking = Note("incomplete", f"No check can be made: {error}", product.document)
        case = Case(product, described({}), "", 0, 0, refusals=[lacking])
        method = BAR_METHOD if facts.get("use") in BAR_USES else product.method
        checked = Check(method or "", case, Outcome()) if is_loaded(facts) else None
    return checked.result() if checked else None
