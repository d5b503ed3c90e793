"""From a description to everything that the installer needs to know."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace

from siteapp.catalog.product import Product
from siteapp.design.approval import resolve
from siteapp.design.case import Case
from siteapp.model.allowances import Allowances
from siteapp.model.description import Description
from siteapp.model.names import either
from siteapp.model.notes import PRACTICE, Json, Note
from siteapp.workflows.plan.instructions import instructions_for
from siteapp.workflows.plan.kit import cite, kit_for
from siteapp.workflows.plan.mortar import cartridges_for, mortar_for, settle_dispenser
from siteapp.workflows.plan.times import settle_times

# Refusals that another product may well lift.
_OF_THE_PRODUCT = ("element", "drilling", "hole", "cracked", "seismic", "embedment_max")
# Nobody should work from these while anything is refused.
_FIGURES = (
    "brush", "brush_min", "piston_plug", "plug", "mixer_extension", "mortar_ml", "counted_ml",
    "fill_mark", "empty_mm", "cartridges", "working_min", "initial_cure_min", "cure_min",
    "max_torque",
)  # fmt: skip
_LIMITS = ("edge", "spacing", "thickness", "cover")

YOUNG_CONCRETE = Note(
    "young_concrete",
    "The concrete is younger than 21 days. Bond values hold for mature concrete: "
    "have the engineer agree before you go on.",
    str(PRACTICE),
)


@dataclass(frozen=True, slots=True)
class Plan:
    case: Case
    # Worked out as far as possible even after a refusal: work that is already done needs it.
    content: Json

    @property
    def ok(self) -> bool:
        return not self.case.refusals

    def to_json(self) -> Json:
        if self.ok:
            return self.content
        return self.content | dict.fromkeys(_FIGURES) | {"tools": [], "kit": [], "steps": []}


def make_plan(
    stated: Description,
    product: Product,
    allowances: Allowances,
    catalog: Iterable[Product] = (),
) -> Plan:
    """`catalog` is searched for a product that would do where this one is refused."""
    case = resolve(stated, product)
    others = [other for other in catalog if other.id != product.id]
    content: Json = dict.fromkeys(_FIGURES) | {"tools": [], "kit": [], "steps": [], "sources": {}}
    if case.diameter:
        content |= _work(case, allowances, others)
    if stated.young_concrete:
        case.warnings.append(YOUNG_CONCRETE)
    _name_other_products(case, allowances, others)
    facts = case.facts
    content["sources"] |= {f"{name}_min": limit.source for name, limit in case.least.items()}
    return Plan(
        case,
        {
            "ok": not case.refusals,
            "refusals": [note.to_json() for note in case.refusals],
            "warnings": [note.to_json() for note in case.warnings],
            "assumed": list(case.assumed.values()),
            "product": product.id,
            "product_name": product.name,
            "maker": product.maker,
            "document": product.document,
            "revision": product.revision,
            "element": case.element,
            "embedment": case.embedment,
            "hole_depth": case.hole_depth,
            **{name: facts.get(name) for name in ("drilling", "bit", "cleaning")},
            "drilling_allowed": list(case.value("drillings", ())),
            "bit_allowed": list(case.value("bits", ())),
            "cleaning_allowed": list(case.cleanings),
            "cleaning_ruled_out": {k: v.message for k, v in case.cleanings_ruled_out.items()},
            **{name: facts.get(name) for name in ("cartridge", "dispenser")},
            **{f"{n}_min": case.least[n].value if n in case.least else None for n in _LIMITS},
            **content,
            "cartridge_temperatures": _cartridge_temperatures(case),
            "times_citation": asdict(product.bands_citation),
            "fill_citation": asdict(product.steps.get("fill", PRACTICE)),
            "facts": _facts(case),
            "allowances": asdict(allowances),
        },
    )


def _cartridge_temperatures(case: Case) -> Json | None:
    least, most = case.find("cartridge_temperature_min"), case.find("cartridge_temperature_max")
    if least and most:
        return {"text": f"{least.value:g} to {most.value:g} °C", **asdict(least.citation)}
    return None


def _facts(case: Case) -> Json:
    """Without the grade that only stood in for an unstated one."""
    known = case.stated.steel or case.facts["kind"] == "rebar"
    facts = {name: value for name, value in case.facts.items() if known or name != "steel"}
    return facts | {"times_follow_air": bool(case.value("times_follow_air"))}


def _work(case: Case, allowances: Allowances, others: list[Product]) -> Json:
    times = settle_times(case, others)
    settle_dispenser(case)
    mortar = mortar_for(case)
    count = case.settle("count", len(case.stated.layout))
    cartridges = cartridges_for(case, mortar, count, allowances.discard_ml)
    case.assumed["discard"] = f"discard: {allowances.discard_ml:g} ml per cartridge (a setting)"
    kit = kit_for(case, cartridges, allowances)
    regime = case.product.regimes.get(case.facts["cleaning"])
    brushed = regime is not None and any(action == "brush" for action, _ in regime.passes)
    return {
        "brush": case.value("brush") if brushed else None,
        "brush_min": case.value("brush_min") if brushed else None,
        "piston_plug": kit.plug,
        "plug": case.value("plug") if kit.plug else None,
        "mixer_extension": kit.extension,
        "tools": [text for text, _ in kit.tools],
        "kit": [{"text": text, **asdict(citation)} for text, citation in kit.tools],
        "mortar_ml": mortar.ml,
        "counted_ml": mortar.counted_ml,
        "fill_mark": mortar.fill_mark,
        "empty_mm": mortar.empty_mm,
        "cartridges": cartridges,
        "working_min": times and times.working,
        "initial_cure_min": times and times.initial_cure,
        "cure_min": times and times.cure,
        "max_torque": kit.torque and kit.torque.value,
        "steps": [step.to_json() for step in instructions_for(case, kit, mortar, times)],
        "sources": {
            "drilling": str(cite(case, "drillings")),
            "bit": str(cite(case, "bits")),
            "cleaning": str(cite(case, "cleanings")),
            "brush": str(cite(case, "brush_min")),
            "piston_plug": str(cite(case, "plug_from_bit")),
            "dispenser": str(cite(case, "reach")),
            "mortar_ml": mortar.source,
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
