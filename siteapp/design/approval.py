"""Whether the product's document covers a description, and the way out where it does not."""

import math
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter
from typing import Any

from siteapp.catalog.product import Cited, Product, holds
from siteapp.design.case import Case
from siteapp.design.cleaning import cleaning_depths, settle_cleaning
from siteapp.design.distances import Rules, check_distances, distance_rules
from siteapp.design.gaps import gaps_in, refuse_or_point_out
from siteapp.model.description import BAR_USES, Description
from siteapp.model.names import CLASS_BELOW, either, element_kind
from siteapp.model.notes import PRACTICE, Note

# All that _settle is told of a description. A field that it needs must be listed here.
_CHOICES = (
    "element", "steel", "use", "concrete", "cracked", "working_life", "temperature_range",
    "seismic", "hole", "direction", "drilling", "drilling_aid", "bit", "cleaning",
)  # fmt: skip
_choices_of = attrgetter(*_CHOICES)
_THE_ENGINEERS = ("steel", "concrete", "cracked", "seismic")
ADD_TO_THE_CARD = "If the pack covers it, a supervisor can add it to the card."


@dataclass(frozen=True, slots=True)
class _Settled:
    """What follows from the choices, whatever the lengths and loads. Shared: never change it."""

    case: Case
    # The embedment, and the hole depths in order, beyond which the same choices are settled
    # differently.
    use_depth: float
    cleaning_depths: tuple[float, ...]
    # The embedment's limits, and where its refusal stands among the others.
    shortest: Cited | None
    deepest: Cited | None
    place: int
    distances: Rules
    # The limits that the product's file lacks.
    gaps: tuple[str, ...] = ()


def resolve(stated: Description, product: Product) -> Case:
    """Fill in the defaults, and collect every refusal that holds for plan and check alike."""
    element, embedment = stated.element, stated.embedment
    if not (element and embedment):
        stated.require("element", "embedment")
    assert element and embedment
    hole_depth = stated.hole_depth or embedment
    if element not in product.elements:
        case = Case(product, stated, element, embedment, hole_depth)
        case.facts.update(element=element, kind=element_kind(element))
        message = f"{product.name} does not cover {element}. Use {either(product.elements)}."
        if product.is_card:
            message = f"The pack card of {product.name} has no {element}. {ADD_TO_THE_CARD}"
        case.refuse("element", message)
        return case
    choices = _choices_of(stated)
    settled = _settle(product, choices, 0, 0)
    if embedment > settled.use_depth:
        settled = _settle(product, choices, math.inf, 0)
    if (depths := settled.cleaning_depths) and hole_depth > depths[0]:
        alike = next((depth for depth in depths if hole_depth <= depth), math.inf)
        settled = _settle(product, choices, settled.case.embedment, alike)
    case = settled.case.copy_for(stated, embedment, hole_depth)
    shortest, deepest = settled.shortest, settled.deepest
    if shortest and (embedment < shortest.value or (deepest and embedment > deepest.value)):
        _refuse_embedment(case, shortest, deepest)
        case.refusals.insert(settled.place, case.refusals.pop())
    check_distances(case, settled.distances)
    if settled.gaps:
        refuse_or_point_out(case, settled.gaps)
    return case


@lru_cache(maxsize=2048)
def _settle(
    product: Product, choices: tuple[Any, ...], embedment: float, hole_depth: float
) -> _Settled:
    """What follows from a description's choices. Cached, since a schedule repeats a few.

    Each depth stands for all that are settled alike: it is 0, infinite, or one of the result's
    `cleaning_depths`.
    """
    stated = Description(**dict(zip(_CHOICES, choices, strict=True)))
    assert stated.element
    case = Case(product, stated, stated.element, embedment, hole_depth)
    case.facts.update(element=case.element, kind=element_kind(case.element))
    case.diameter = case.need("diameter").value
    if stated.use in BAR_USES and case.facts["kind"] != "rebar":
        message = f"Only a reinforcing bar has an anchorage or lap length, and {case.element} is"
        case.refuse("use", f"{message} none. Use rebar, or check it as an anchor.")
    if product.is_card:
        return _settle_a_card(case)
    _steel(case)
    use_depth = _use(case)
    _concrete(case)
    _service(case)
    _listed(case, "hole", "holes", "a {} hole", "dry")
    _listed(case, "direction", "directions", "the direction {}", "down")
    _drilling(case)
    shortest, deepest = case.need("embedment_min"), case.find("embedment_max")
    place, depths = len(case.refusals), cleaning_depths(case)
    settle_cleaning(case)
    case.warnings += [note for when, note in product.warnings if holds(when, case.facts)]
    case.choices = frozenset(case.facts.items())
    rules = distance_rules(case)
    return _Settled(case, use_depth, depths, shortest, deepest, place, rules, gaps_in(case, rules))


def _settle_a_card(case: Case) -> _Settled:
    """A pack card says how to install. Whether the mortar suits the steel, the concrete and the
    distances is the engineer's design, so none of that is approved or refused."""
    case.facts |= {name: getattr(case.stated, name) for name in _THE_ENGINEERS}
    case.settle("direction", "down")
    _listed(case, "hole", "holes", "a {} hole", "dry")
    _drilling(case)
    settle_cleaning(case)
    case.warnings += [note for _, note in case.product.warnings]
    if case.facts["direction"] == "overhead":
        message = "Read the pack: it must allow overhead use. If it does not, ask the engineer."
        case.warnings.append(Note("card_overhead", message, str(PRACTICE)))
    return _Settled(case, math.inf, (), None, None, 0, Rules())


def _listed(case: Case, name: str, key: str, phrase: str, usual: object) -> None:
    """Settles the field `name`, and refuses a value that the product's list `key` lacks.

    Where the product has no such list, only `usual` is covered.
    """
    cited = case.find(key)
    allowed = cited.value if cited else (usual,)
    value = case.settle(name, usual if usual in allowed else allowed[0])
    if value not in allowed and case.product.is_card:
        message = f"The pack card of {case.product.name} does not have {phrase.format(value)}."
        case.refuse(name, f"{message} {ADD_TO_THE_CARD}", cited)
    elif value not in allowed:
        case.refuse(
            name,
            f"{case.product.name} with {case.element} does not cover {phrase.format(value)}. "
            f"It covers {phrase.format(either(allowed))}.",
            cited,
        )


def _steel(case: Case) -> None:
    steels = case.product.steels_for(case.element)
    typed = case.stated.steel
    named = case.product.steel_named(typed) if typed else None
    if named in steels:
        case.facts["steel"] = named
    elif typed is None and case.facts["kind"] == "rebar":
        case.settle("steel", steels[0], "the sheet's grade")
    else:
        # Installing needs no grade. The product's first stands in; a check asks for the real one.
        case.facts["steel"] = steels[0]
        if typed:
            case.refuse(
                "steel",
                f"{case.product.name} does not cover {case.element} in {typed}. "
                f"Use {either(steels)}.",
            )


def _use(case: Case) -> float:
    """Settles the use, and gives the deepest embedment in mm at which the first is the default."""
    uses = case.value("uses")
    if not uses:
        return math.inf
    if case.stated.use in BAR_USES and case.stated.use not in uses:
        _use_of_a_bar(case, uses)
        return math.inf
    deepest = case.find("embedment_max", use=uses[0])
    fits = deepest is None or case.embedment <= deepest.value
    _listed(case, "use", "uses", "use as {}", uses[0] if fits else uses[-1])
    if case.facts["use"] not in uses:
        case.facts["use"] = uses[0]
    return deepest.value if deepest else math.inf


def _use_of_a_bar(case: Case, uses: tuple[str, ...]) -> None:
    """An anchorage or a lap is installed as the product's rebar connection, where it has one."""
    case.facts["use"] = "connection" if "connection" in uses else uses[0]
    in_other_sizes = any("connection" in cited.value for cited in case.product.values["uses"])
    if "connection" not in uses and in_other_sizes and case.facts["kind"] == "rebar":
        message = (
            f"{case.product.name} has no rebar connection in {case.element}. Use another size."
        )
        case.refuse("use", message, case.find("uses"))


def _concrete(case: Case) -> None:
    name, stated = case.product.name, case.stated.concrete
    if stated in CLASS_BELOW and stated not in case.value("concretes", ()):
        below = CLASS_BELOW[stated]
        case.stated = case.stated.but(concrete=below)
        case.assumed["concrete"] = f"concrete: {stated} is checked as {below}, the next class down"
    unapproved = case.find("concretes_unapproved")
    if unapproved and case.stated.concrete in unapproved.value:
        concrete = case.settle("concrete", None)
        message = f"{name} has factors for {concrete} but no approval. Ask the engineer."
        case.warnings.append(Note("concrete_unapproved", message, str(unapproved.citation)))
    else:
        _listed(case, "concrete", "concretes", "{}", "C20/25")
    covered = case.need("covers_cracked")
    if case.settle("cracked", covered.value) and not covered.value:
        message = f"{name} does not cover cracked concrete. Use a product that does."
        case.refuse("cracked", message, covered)
    elif case.stated.cracked is None and not covered.value:
        message = f"{name} covers only non-cracked concrete. Have the engineer confirm that it is."
        case.warnings.append(Note("non_cracked_only", message, str(covered.citation)))


def _service(case: Case) -> None:
    _listed(case, "working_life", "working_lives", "a working life of {} years", 50)
    _listed(case, "temperature_range", "temperature_ranges", "temperature range {}", "I")
    category = case.facts["seismic"] = case.stated.seismic or "none"
    if category == "none":
        return
    steels = [case.facts["steel"]] if case.stated.steel else case.product.steels_for(case.element)
    found = [case.find("seismic_categories", steel=steel) for steel in steels]
    covering = [s for s, c in zip(steels, found, strict=True) if c and category in c.value]
    what = f"{case.product.name} with {case.element} {case.stated.steel or ''}".strip()
    if not covering:
        case.refuse(
            "seismic",
            f"{what} has no approval for seismic category {category}. "
            "Use a product, size and steel that has.",
            found[0],
        )
    elif len(covering) < len(steels):
        message = f"{what} is approved for {category} only in {either(covering)}."
        source = str(found[0].citation) if found[0] else case.product.document
        case.warnings.append(Note("seismic_steel", message, source))


def _drilling(case: Case) -> None:
    _listed(case, "drilling", "drillings", "{} drilling", "hammer")
    if case.find("cover_base"):
        case.settle("drilling_aid", case.facts["drilling"] == "diamond")
    if case.product.is_card and not case.find("bits"):
        case.facts["bit"] = case.stated.bit
        return
    bits = case.find("bits") or case.need("bits", drilling=case.value("drillings")[0])
    bit = case.settle("bit", case.value("bit_default", max(bits.value)))
    if len(bits.value) == 1:
        case.assumed.pop("bit", None)
    if bit not in bits.value:
        message = (
            f"A {bit:g} mm bit is not covered for {case.element}. Use {either(bits.value)} mm."
        )
        case.refuse("bit", message, bits)


def _refuse_embedment(case: Case, least: Cited, most: Cited | None) -> None:
    what = " ".join(filter(None, [case.element, case.stated.steel]))
    stated = f"An embedment of {case.embedment:g} mm"
    if most and least.value == most.value != case.embedment:
        message = f"{what} comes in one embedment only. Set it {least.value:g} mm deep."
        case.refuse("embedment", message, least)
    elif case.embedment < least.value:
        message = f"{stated} is too short for {what}. Go at least {least.value:g} mm deep."
        case.refuse("embedment_min", message, least)
    elif most:
        message = (
            f"{stated} is too deep for {what}. Stay within {most.value:g} mm, or go up a size."
        )
        case.refuse("embedment_max", message, most)
