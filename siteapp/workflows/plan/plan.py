"""From a description to everything that the installer needs to know."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from siteapp.catalog.product import Product
from siteapp.design.approval import resolve
from siteapp.design.case import Case
from siteapp.model.allowances import Allowances
from siteapp.model.description import Description
from siteapp.model.names import either
from siteapp.model.notes import PRACTICE, Json, Note, Values
from siteapp.workflows.plan.instructions import instructions_for
from siteapp.workflows.plan.kit import cite, kit_for
from siteapp.workflows.plan.mortar import cartridges_for, mortar_for, settle_dispenser
from siteapp.workflows.plan.result import PLAN_FIELDS, CitedText, Plan
from siteapp.workflows.plan.times import settle_times

# Refusals that another product may well lift.
_OF_THE_PRODUCT = ("element", "drilling", "hole", "cracked", "seismic", "embedment_max")
# Nobody should work from these while anything is refused.
_FIGURES = (
    "brush", "brush_min", "piston_plug", "plug", "mixer_extension", "mortar_ml", "counted_ml",
    "fill_mark", "empty_mm", "cartridges", "working_min", "initial_cure_min", "cure_min",
    "max_torque",
)  # fmt: skip

YOUNG_CONCRETE = Note(
    "young_concrete",
    "The concrete is younger than 21 days. Bond values hold for mature concrete: "
    "have the engineer agree before you go on.",
    str(PRACTICE),
)


@dataclass(frozen=True, slots=True, kw_only=True)
class WorkedPlan(Plan):
    """A plan that was made just now, so that the product's other values can still be looked up."""

    case: Case

    def without_its_case(self) -> Plan:
        return Plan(**{name: getattr(self, name) for name in PLAN_FIELDS})

    def to_json(self) -> Json:
        """The plan as JSON. People work from it, so a refused plan has no figures and no steps."""
        withheld: Json = (
            {} if self.ok else dict.fromkeys(_FIGURES) | {"tools": [], "kit": [], "steps": []}
        )
        return Plan.to_json(self) | withheld


def make_plan(
    stated: Description,
    product: Product,
    allowances: Allowances,
    catalog: Iterable[Product] = (),
) -> WorkedPlan:
    """The plan for a description. Where it is refused, `catalog` is searched for a product that
    would do."""
    case = resolve(stated, product)
    # A pack card approves nothing, so it is never offered as a way out.
    others = [other for other in catalog if other.id != product.id and not other.is_card]
    # Working out the rest settles further facts of the case, and may refuse it.
    work = _work(case, allowances, others) if case.diameter else {"sources": {}}
    if stated.young_concrete:
        case.warnings.append(YOUNG_CONCRETE)
    _name_other_products(case, allowances, others)
    work["sources"] |= {f"{name}_min": limit.source for name, limit in case.least.items()}
    facts, least = case.facts, {name: limit.value for name, limit in case.least.items()}
    return WorkedPlan(
        case=case,
        ok=not case.refusals,
        refusals=tuple(case.refusals),
        warnings=tuple(case.warnings),
        assumed=tuple(case.assumed.values()),
        product=product.id,
        product_name=product.name,
        maker=product.maker,
        document=product.document,
        revision=product.revision,
        element=case.element,
        embedment=case.embedment,
        hole_depth=case.hole_depth,
        drilling=facts.get("drilling"),
        bit=facts.get("bit"),
        cleaning=facts.get("cleaning"),
        drilling_allowed=tuple(case.value("drillings", ())),
        bit_allowed=tuple(case.value("bits", ())),
        cleaning_allowed=tuple(case.cleanings),
        cleaning_ruled_out={way: why.message for way, why in case.cleanings_ruled_out.items()},
        cartridge=facts.get("cartridge"),
        dispenser=facts.get("dispenser"),
        edge_min=least.get("edge"),
        spacing_min=least.get("spacing"),
        thickness_min=least.get("thickness"),
        cover_min=least.get("cover"),
        cartridge_temperatures=_cartridge_temperatures(case),
        times_citation=product.bands_citation,
        fill_citation=product.steps.get("fill", PRACTICE),
        facts=_facts(case),
        allowances=allowances,
        **work,
    )


def _cartridge_temperatures(case: Case) -> CitedText | None:
    least, most = case.find("cartridge_temperature_min"), case.find("cartridge_temperature_max")
    if least and most:
        return CitedText(f"{least.value:g} to {most.value:g} °C", least.citation)
    return None


def _facts(case: Case) -> Values:
    """The facts of the case for the plan, without a steel that only stood in for an unstated
    one."""
    known = case.stated.steel or case.facts["kind"] == "rebar"
    facts = {name: value for name, value in case.facts.items() if known or name != "steel"}
    return facts | {"times_follow_air": bool(case.value("times_follow_air"))}


def _work(case: Case, allowances: Allowances, others: list[Product]) -> dict[str, Any]:
    """The fields of a plan that can be worked out only if the product has the stated size."""
    times = settle_times(case, others)
    settle_dispenser(case)
    mortar = mortar_for(case)
    count = case.settle("count", len(case.stated.layout))
    cartridges = cartridges_for(case, mortar, count, allowances.discard_ml)
    case.assumed["discard"] = f"discard: {allowances.discard_ml:g} ml per cartridge (a setting)"
    kit = kit_for(case, cartridges, allowances)
    regime = case.regime
    brushed = regime is not None and any(action == "brush" for action, _ in regime.passes)
    return {
        "brush": case.value("brush") if brushed else None,
        "brush_min": case.value("brush_min") if brushed else None,
        "piston_plug": kit.plug,
        "plug": case.value("plug") if kit.plug else None,
        "mixer_extension": kit.extension,
        "kit": tuple(CitedText(*tool) for tool in kit.tools),
        "mortar_ml": mortar and mortar.ml,
        "counted_ml": mortar and mortar.counted_ml,
        "fill_mark": mortar and mortar.fill_mark,
        "empty_mm": mortar.empty_mm if mortar else case.embedment * (1 - case.value("fill_share")),
        "cartridges": cartridges,
        "working_min": times and times.working,
        "initial_cure_min": times and times.initial_cure,
        "cure_min": times and times.cure,
        "max_torque": kit.torque and kit.torque.value,
        "steps": tuple(instructions_for(case, kit, mortar, times)),
        "sources": {
            "drilling": str(cite(case, "drillings")),
            "bit": str(cite(case, "bits")),
            "cleaning": str(cite(case, "cleanings")),
            "brush": str(cite(case, "brush_min")),
            "piston_plug": str(cite(case, "plug_from_bit")),
            "dispenser": str(cite(case, "reach")),
            "mortar_ml": mortar.source if mortar else str(PRACTICE),
            "cartridges": str(cite(case, "cartridges")),
            "times": times.source if times else str(case.product.bands_citation),
            "max_torque": str(cite(case, "torque")),
        },
    }


def _name_other_products(case: Case, allowances: Allowances, others: list[Product]) -> None:
    first = next((n for n, r in enumerate(case.refusals) if r.code in _OF_THE_PRODUCT), None)
    if first is None:
        return
    general = case.stated.but(steel=None, bit=None, cartridge=None, dispenser=None, use=None)
    if names := [other.name for other in others if make_plan(general, other, allowances).ok]:
        note = case.refusals[first]
        message = f"{note.message} With the engineer's consent, {either(names)} would do."
        case.refusals[first] = replace(note, message=message)
