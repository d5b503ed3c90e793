"""Every product against one load and one site: how deep, how much mortar, how long to cure."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, replace

from siteapp.catalog.product import Product
from siteapp.design.approval import resolve
from siteapp.design.check import check
from siteapp.design.result import MODE_NAMES, Check, percent
from siteapp.design.sizing import at_depth, least_embedment
from siteapp.model.allowances import Allowances
from siteapp.model.description import BAR_USES, Description
from siteapp.model.errors import InputError
from siteapp.model.names import element_kind
from siteapp.model.notes import Json, Note
from siteapp.model.numbers import duration, figure
from siteapp.workflows.plan.plan import make_plan
from siteapp.workflows.plan.result import Plan
from siteapp.workflows.wording.plan_text import Line, Section, note_lines

_USUAL_ROD = "8.8"
_FIGURES = ("embedment", "mortar_ml", "working_min", "cure_min", "cleaning", "drilling")


@dataclass(frozen=True, slots=True)
class Option:
    product: str
    name: str
    element: str | None = None
    steel: str | None = None
    utilisation: float | None = None
    # The plan at the least embedment that passes. None for a product that is ruled out.
    plan: Plan | None = None
    refusals: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()
    assumed: tuple[str, ...] = ()

    def to_json(self) -> Json:
        content = asdict(replace(self, plan=None))
        del content["plan"]
        figures = {name: getattr(self.plan, name, None) for name in _FIGURES}
        return {"ok": not self.refusals, **figures, **content}


def compare(
    stated: Description, products: Iterable[Product], allowances: Allowances
) -> list[Option]:
    """One option for each product: those that suit first, the shallowest at the top. Without an
    element, each product gets its smallest rod or bar that passes."""
    # A named bar in an anchorage or lap is a demand by itself, since it is taken at yield.
    if not (stated.loaded or (stated.has_demand and stated.element)):
        raise InputError("State a load, such as tension, to compare the products under.")
    general = stated.but(bit=None, cartridge=None, dispenser=None, hole_depth=None)
    options = [_best(general, product, allowances) for product in products]
    return sorted(options, key=lambda one: one.plan.embedment if one.plan else float("inf"))


def _best(stated: Description, product: Product, allowances: Allowances) -> Option:
    failures = []
    for candidate in _candidates(stated, product):
        option = _try(candidate, product, allowances)
        if not option.refusals:
            return option
        failures.append(option)
    # What rules out every size is the real obstacle. Failing that, the size that came nearest.
    nearest = min(failures, key=lambda one: (one.utilisation is None, one.utilisation or 0))
    everywhere = set.intersection(*({note.code for note in one.refusals} for one in failures))
    reasons = tuple(note for note in nearest.refusals if note.code in everywhere)
    return Option(product.id, product.name, refusals=reasons or nearest.refusals)


def _candidates(stated: Description, product: Product) -> Iterator[Description]:
    sizes = [one for one in product.elements if element_kind(one) != "sleeve"] or product.elements
    if stated.use in BAR_USES:
        sizes = [one for one in sizes if element_kind(one) == "rebar"] or sizes
    for element in [stated.element] if stated.element else sizes:
        one = stated.but(product=product.id, element=element)
        if stated.steel or stated.use not in BAR_USES:
            one = one.but(steel=_steel(stated.steel, product, element))
        uses = product.find("uses", {"element": element, "kind": element_kind(element)})
        for use in uses.value if uses and not stated.use else [stated.use]:
            yield one.but(use=use)


def _steel(typed: str | None, product: Product, element: str) -> str | None:
    """The steel to try with this product. A maker's own rod of the typed grade, such as HIT-V 8.8,
    stands for that grade."""
    steels = product.steels_for(element)
    if not steels or (typed and product.steel_named(typed) in steels):
        return typed
    grade = typed or _USUAL_ROD
    return next((s for s in steels if s.split()[-1] == grade), typed or steels[0])


def _try(stated: Description, product: Product, allowances: Allowances) -> Option:
    def ruled_out(notes: Iterable[Note], utilisation: float | None = None) -> Option:
        return Option(product.id, product.name, utilisation=utilisation, refusals=tuple(notes))

    if product.is_card and stated.use not in BAR_USES:
        return ruled_out([Note("method", "A pack card claims no resistance.", product.document)])
    probe = resolve(stated.but(embedment=100), product)
    if not probe.diameter:
        return ruled_out(probe.refusals)
    stated = stated.but(embedment=probe.value("embedment_min", probe.diameter))
    if refusals := make_plan(stated, product, allowances).case.refusals:
        return ruled_out(refusals)
    depth = least_embedment(stated, product)
    checked = check(at_depth(stated, depth) if depth else stated, product, working=False)
    if checked is None:
        return ruled_out([Note("method", "Its file names no design method.", product.document)])
    if depth is None:
        return ruled_out(_why_not(checked), checked.utilisation)
    plan = make_plan(at_depth(stated, depth), product, allowances)
    if not plan.ok:
        return ruled_out(plan.case.refusals, checked.utilisation)
    return Option(
        product.id,
        product.name,
        stated.element,
        stated.steel or checked.case.facts["steel"],
        checked.utilisation,
        plan,
        warnings=tuple(dict.fromkeys((*plan.case.warnings, *checked.case.warnings))),
        assumed=tuple(checked.case.assumed.values()),
    )


def _why_not(checked: Check) -> list[Note]:
    no_room = [note for note in checked.case.warnings if note.code == "no_room"]
    if no_room and checked.case.stated.use in BAR_USES:
        return no_room
    if not checked.governing:
        return checked.refusals
    case = checked.case
    message = (
        f"{case.element} in {case.facts['steel']} fails at every embedment that fits. "
        f"At {figure(case.embedment)} mm, {MODE_NAMES[checked.governing]} governs."
    )
    return [Note("overloaded", message, case.product.document)]


def comparison_sections(options: list[Option]) -> list[Section]:
    sections = []
    for option in options:
        if (plan := option.plan) is None:
            sections.append((f"{option.name}: ruled out", note_lines(option.refusals)))
            continue
        cure = duration(plan.cure_min) if plan.cure_min else "state the temperature"
        lines = [
            Line("Element", f"{option.element}, {option.steel}"),
            Line("Embedment", f"{plan.embedment} mm, at {percent(option.utilisation or 0)}"),
            Line("Hole", f"{plan.drilling} drilling, {plan.cleaning}"),
            Line("Mortar", f"{figure(plan.mortar_ml or 0)} ml a hole"),
            Line("Curing time", cure),
            *(Line("Warning", note.message, note.source) for note in option.warnings),
            Line("Assumed", "; ".join(option.assumed)),
        ]
        sections.append((option.name, lines))
    return sections
