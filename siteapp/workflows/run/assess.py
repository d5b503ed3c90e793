"""What new facts mean for a hole: its plan, its check, and what stands against going on."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime

from siteapp.catalog.product import Product
from siteapp.design.case import Case
from siteapp.design.check import check
from siteapp.design.result import Check, Outcome
from siteapp.model.allowances import Allowances
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.events import canonical
from siteapp.model.fields import FIELDS
from siteapp.model.notes import PRACTICE, Json, Note
from siteapp.workflows.plan import make_plan
from siteapp.workflows.run.conformity import ENGINEERS, against_the_design, not_the_engineers
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.plates import as_one_plate, badness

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
    plan, checked, notes = _findings(hole, facts, context)
    if hole.plan and not (plan["steps"] and plan["cleaning"]):
        # The sheet has no steps for this, yet the work may have been done: keep the last ones.
        kept = ("ok", "refusals", "product", "product_name", "maker", "document", "revision")
        unknown = dict.fromkeys(("working_min", "initial_cure_min", "cure_min", "max_torque"))
        plan = hole.plan | {key: plan[key] for key in kept} | unknown
    if (asked or "temperature" in hole.done) and "temperature" not in facts:
        notes.append(_NO_TEMPERATURE)
    known = set(hole.deviations)
    if known.intersection(notes, hole.review.released):
        # Released, and gone since: if it comes back, it is new.
        known = {*hole.holds, *_findings(hole, hole.facts, context)[2], _NO_TEMPERATURE}
    notes = [note for note in dict.fromkeys(notes) if note not in known]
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


_NO_TEMPERATURE = cure_unknown("the concrete's temperature")


def _findings(hole: Hole, facts: Json, context: Context) -> tuple[Json, Json | None, list[Note]]:
    def worst(instead: Json) -> Json | None:
        members = (one | instead for one in (facts, *as_one_plate(hole, facts)))
        stated = ({k: v for k, v in one.items() if v is not None} for one in members)
        return max(
            filter(None, (context.work_out(one)[1] for one in stated)), key=badness, default=None
        )

    plan, checked = context.work_out(facts)[0], worst({})
    notes = [Note(**note) for note in plan["refusals"]]
    notes += against_the_design(facts, plan, checked, hole.design)
    if other := [name for name in ENGINEERS if facts.get(name) != hole.specified.get(name)]:
        as_drawn = worst({name: hole.specified.get(name) for name in ENGINEERS})
        if as_drawn and not as_drawn["ok"] and (checked is None or checked["ok"]):
            checked = as_drawn
            notes.append(not_the_engineers(other))
    return plan, checked, notes


def _longer_cure(hole: Hole, plan: Json) -> Json:
    longer = {}
    for name in ("cure_min", "initial_cure_min"):
        before, after = getattr(hole, name), plan[name]
        if before is not None and (after is None or after > before):
            longer[name] = after
    return longer
