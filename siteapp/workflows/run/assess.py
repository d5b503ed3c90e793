"""What new facts mean for a hole: its plan, its check, and what stands against going on."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime

from siteapp.catalog.product import Product
from siteapp.design.case import Case
from siteapp.design.check import check
from siteapp.design.result import Check, Outcome, percent
from siteapp.model.allowances import Allowances
from siteapp.model.description import EDGES, Description
from siteapp.model.errors import InputError
from siteapp.model.events import canonical
from siteapp.model.fields import FIELDS
from siteapp.model.notes import PRACTICE, Json, Note
from siteapp.workflows.check_text import method_name
from siteapp.workflows.plan import make_plan
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.plates import DESIGN

_SMALLER_IS_WORSE = ("embedment", "thickness", "spacing_x", "spacing_y", *EDGES)
_LABELS = ("project", "mark", "location")
MENDS = {
    "embedment_min": "embedment",
    "embedment_max": "embedment",
    "reach": "dispenser",
    "cure_unknown": "temperature",
}


@dataclass(frozen=True, slots=True)
class Context:
    """All that an answer needs from outside the run."""

    now: datetime
    zone: str
    find: Callable[[str], Product]
    products: Iterable[Product]
    allowances: Allowances
    # The id and the number of one more anchor.
    new_anchor: Callable[[], tuple[str, int]]
    signed_in: bool = False
    # Most holes of a run are alike, so each description is worked out once.
    worked: dict[str, tuple[Json, Json | None]] = field(default_factory=dict)

    def design(self, specified: Json) -> Json:
        plan, checked = self.work_out(specified)
        return {
            "specified": specified,
            "as_designed": checked,
            "product_name": plan["product_name"],
        }

    def work_out(self, facts: Json) -> tuple[Json, Json | None]:
        key = canonical({name: value for name, value in facts.items() if name not in _LABELS})
        if key not in self.worked:
            stated = Description.read(facts)
            product = self.find(facts["product"])
            plan = make_plan(stated, product, self.allowances, self.products)
            self.worked[key] = plan.content, _check(stated, product)
        return self.worked[key]


def _check(stated: Description, product: Product) -> Json | None:
    """A check that lacks an input must not keep the work out of the log."""
    try:
        checked = check(stated, product, working=False)
    except InputError as error:
        lacking = Note("incomplete", f"No check can be made: {error}", product.document)
        case = Case(product, stated, "", 0, 0, refusals=[lacking])
        checked = Check(product.method or "", case, Outcome()) if stated.loaded else None
    return checked.to_json() if checked else None


def assess(hole: Hole, changes: Json, context: Context, asked: bool = False) -> Json:
    """The effect of changed facts. `asked` is "the temperature was"."""
    facts = {name: value for name, value in (hole.facts | changes).items() if value is not None}
    plan, checked = context.work_out(facts)
    if hole.plan and not (plan["steps"] and plan["cleaning"]):
        # The sheet has no steps for this, yet the work may have been done: keep the last ones.
        kept = ("ok", "refusals", "product", "product_name", "maker", "document", "revision")
        unknown = dict.fromkeys(("working_min", "initial_cure_min", "cure_min", "max_torque"))
        plan = hole.plan | {key: plan[key] for key in kept} | unknown
    notes = [Note(**note) for note in plan["refusals"]]
    notes += _against_the_design(facts, plan, checked, hole.design)
    if (asked or "temperature" in hole.done) and "temperature" not in facts:
        notes.append(cure_unknown("the concrete's temperature"))
    notes = [note for note in dict.fromkeys(notes) if note not in hole.deviations]
    effect: Json = {"facts": changes}
    if changed := {k: v for k, v in plan.items() if k not in hole.plan or hole.plan[k] != v}:
        effect["plan"] = changed
    if checked != hole.check:
        effect["check"] = checked
    if hole.injected_at:
        effect |= _longer_cure(hole, plan)
        return effect | ({"deviations": [note.to_json() for note in notes]} if notes else {})
    if notes or hole.objections:
        named = [MENDS.get(note.code, note.code) for note in notes]
        fields = [name for name in (*changes, *named, *hole.objected_fields) if name in FIELDS]
        effect["objections"] = [note.to_json() for note in notes]
        effect["objected_fields"] = list(dict.fromkeys(fields)) if notes and hole.plan else []
    return effect


def cure_unknown(what: str) -> Note:
    message = f"The cure is unknown without {what}. Establish it, or have the engineer decide."
    return Note("cure_unknown", message, str(PRACTICE))


def _longer_cure(hole: Hole, plan: Json) -> Json:
    longer = {}
    for name in ("cure_min", "initial_cure_min"):
        before, after = getattr(hole, name), plan[name]
        if before is not None and (after is None or after > before):
            longer[name] = after
    return longer


def _against_the_design(facts: Json, plan: Json, checked: Json | None, design: Json) -> list[Note]:
    specified, designed = design["specified"], design["as_designed"]
    notes = []
    if facts["product"] != specified["product"]:
        message = (
            f"{plan['product_name']} is not the product specified, {design['product_name']}. "
            "Use that, or have the engineer approve the change."
        )
        notes.append(Note("product", message, DESIGN))
    loaded = Description.read(facts).loaded
    if checked and checked["modes"]:
        # Such a refusal is a finding, like a length below l_b,min, not a gap in the method.
        notes += [Note(**note) for note in checked["refusals"]]
        if loaded:
            return notes + _overload(checked, designed)
    elif loaded and checked and designed:
        known = {note["code"] for note in (*designed["refusals"], *plan["refusals"])}
        notes += [Note(**note) for note in checked["refusals"] if note["code"] not in known]
    return notes + _unproven(facts, specified)


def _overload(checked: Json, designed: Json | None) -> list[Note]:
    if checked["ok"] or checked["utilisation"] <= 1:
        return []
    message = f"This makes {percent(checked['utilisation'])} of the design resistance"
    if designed and designed["ok"]:
        message += f", against {percent(designed['utilisation'])} as designed. Keep to the design."
    else:
        message += ". Have the engineer change the design."
    return [Note("overloaded", message, f"Design check, {method_name(checked)}")]


def _unproven(facts: Json, specified: Json) -> list[Note]:
    """Changes for the worse, where no check under load can show that they do no harm."""
    notes = []
    for name in ("element", "steel", *_SMALLER_IS_WORSE):
        built, wanted = facts.get(name), specified.get(name)
        if built is None or wanted is None or built == wanted:
            continue
        if name not in _SMALLER_IS_WORSE or built < wanted:
            show = FIELDS[name].show
            message = (
                f"{FIELDS[name].label} is {show(built)}, not the {show(wanted)} specified, and no "
                "check under load covers that. Keep to the design, or ask the engineer."
            )
            notes.append(Note("not_as_specified", message, DESIGN))
    if canonical(facts.get("positions")) != canonical(specified.get("positions")):
        message = "A hole has moved, and no check under load covers that. Ask the engineer."
        notes.append(Note("not_as_specified", message, DESIGN))
    return notes
