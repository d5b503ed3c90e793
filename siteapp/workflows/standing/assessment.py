"""The plan and the design check for one set of values, as the rules and the steps read them."""

from dataclasses import asdict, dataclass
from functools import lru_cache
from typing import Any

from siteapp.catalog.product import Product
from siteapp.design.case import Case
from siteapp.design.check import check
from siteapp.design.result import Check, Outcome
from siteapp.model.allowances import Allowances
from siteapp.model.errors import InputError
from siteapp.model.notes import PRACTICE, Citation, Json, Note
from siteapp.workflows.fields import MEASURED, OF_THE_WORK, described, is_loaded
from siteapp.workflows.plan.instructions import Instruction
from siteapp.workflows.plan.plan import make_plan

_NOT_IN_A_PLAN = frozenset(("project", "mark", "location", *OF_THE_WORK))
_NOT_IN_A_CHECK = _NOT_IN_A_PLAN | {*MEASURED, "young_concrete", "count", "cartridge", "dispenser"}
_MOST_KEPT = 4096
_BLANK: Json = {
    **dict.fromkeys((
        "drilling", "bit", "cleaning", "hole_depth", "cartridge", "dispenser", "brush", "brush_min",
        "plug", "piston_plug", "mixer_extension", "mortar_ml", "counted_ml", "fill_mark",
        "empty_mm", "working_min", "initial_cure_min", "cure_min", "max_torque",
        "cartridge_temperatures",
    )),
    **dict.fromkeys(("maker", "document", "revision"), ""),
    **{name: [] for name in ("refusals", "warnings", "assumed", "kit", "steps", "tools")},
    "ok": False,
    "cleaning_allowed": [],
    "sources": {"times": ""},
    "times_citation": asdict(PRACTICE),
    "fill_citation": asdict(PRACTICE),
    "facts": {"times_follow_air": False},
    "allowances": asdict(Allowances()),
}  # fmt: skip


def _notes(content: list[Json]) -> tuple[Note, ...]:
    return tuple(Note(**note) for note in content)


@dataclass(frozen=True, slots=True, eq=False)
class AnchorPlan:
    """Lengths are mm, volumes ml and times minutes. None is a figure that cannot be given."""

    product: str
    product_name: str
    refusals: tuple[Note, ...]
    warnings: tuple[Note, ...]
    steps: tuple[Instruction, ...]
    step_keys: frozenset[str]
    # The conditions by which the product's values were looked up, with defaults filled in.
    facts: Json
    drilling: str | None
    bit: float | None
    hole_depth: float | None
    cleaning: str | None
    cartridge_ml: float
    mortar_ml: float
    counted_ml: float
    working_min: float | None
    initial_cure_min: float | None
    cure_min: float | None
    max_torque: float | None
    allowances: Allowances
    # All of it, as `siteapp plan --json` and the records give it.
    content: Json

    @classmethod
    def of(cls, content: Json) -> "AnchorPlan":
        plan = _BLANK | content
        steps = tuple(
            Instruction(
                *(step[name] for name in ("key", "stage", "title", "text")),
                Citation(step["source"], step["basis"]),  # type: ignore[call-arg]
            )
            for step in plan["steps"]
        )
        figures = (
            "product", "product_name", "facts", "drilling", "bit", "hole_depth", "cleaning",
            "working_min", "initial_cure_min", "cure_min", "max_torque",
        )  # fmt: skip
        return cls(
            **{name: plan[name] for name in figures},
            refusals=_notes(plan["refusals"]),
            warnings=_notes(plan["warnings"]),
            steps=steps,
            step_keys=frozenset(step.key for step in steps),
            cartridge_ml=plan["cartridge"] or 0,
            mortar_ml=plan["mortar_ml"] or 0,
            counted_ml=plan["counted_ml"] or 0,
            allowances=Allowances(**plan["allowances"]),
            content=plan,
        )

    @classmethod
    def blank(cls, facts: Json, name: str | None = None, *refusals: Note) -> "AnchorPlan":
        """For values that nothing can be worked out for."""
        known = {key: facts.get(key) for key in ("product", "element", "embedment", "hole_depth")}
        refused = [note.to_json() for note in refusals]
        return cls.of(known | {"product_name": name or facts["product"], "refusals": refused})

    def has_step(self, key: str) -> bool:
        return key in self.step_keys

    def instruction(self, key: str) -> Instruction:
        """Work may have been done for which the sheet has no steps, and must still be recorded."""
        general = Instruction(key, key, key.capitalize(), "Follow the pack.", PRACTICE)
        return next((step for step in self.steps if step.key == key), general)


@dataclass(frozen=True, slots=True, eq=False)
class AnchorCheck:
    ok: bool
    # None if it was refused before any way of failing was worked out.
    utilisation: float | None
    refusals: tuple[Note, ...]
    # Higher for the worse of two checks. Without a load, the lower resistance is the worse.
    badness: tuple[bool, bool, float, float]
    # All of it but the working, as `siteapp check --json` and the records give it.
    content: Json

    @classmethod
    def of(cls, content: Json) -> "AnchorCheck":
        ok, used = content["ok"], content["utilisation"]
        badness = not ok, used is None, used or 0, -(content["tension_resistance"] or 0)
        return cls(ok, used, _notes(content["refusals"]), badness, content)

    @property
    def worked_out(self) -> bool:
        return bool(self.content["modes"])


def worst_of(*checks: AnchorCheck | None) -> AnchorCheck | None:
    """The first, of checks that are equally bad."""
    return max(filter(None, checks), key=lambda one: one.badness, default=None)


# Most anchors are like many others, so results are kept by the values that they rest on.
Key = tuple[tuple[str, Any], ...]


def _key(facts: Json, ignored: frozenset[str]) -> Key:
    if "positions" in facts:
        facts = facts | {"positions": tuple(map(tuple, facts["positions"]))}
    return tuple(sorted(pair for pair in facts.items() if pair[0] not in ignored))


def plan_for(facts: Json, product: Product, allowances: Allowances) -> AnchorPlan:
    """It never raises: values that make no sense give a plan that is refused."""
    return _plan(_key(facts, _NOT_IN_A_PLAN), product, allowances)


def check_for(facts: Json, product: Product) -> AnchorCheck | None:
    """None where the product has no method, or a check without a load lacks an input."""
    return _check(_key(facts, _NOT_IN_A_CHECK), product)


@lru_cache(_MOST_KEPT)
def _plan(key: Key, product: Product, allowances: Allowances) -> AnchorPlan:
    try:
        return AnchorPlan.of(make_plan(described(dict(key)), product, allowances).content)
    except (InputError, ArithmeticError) as error:
        refusal = Note("incomplete", f"No plan can be made: {error}", product.document)
        return AnchorPlan.blank(dict(key), product.name, refusal)


@lru_cache(_MOST_KEPT)
def _check(key: Key, product: Product) -> AnchorCheck | None:
    facts = dict(key)
    try:
        checked = check(described(facts), product, working=False)
    except (InputError, ArithmeticError) as error:
        lacking = Note("incomplete", f"No check can be made: {error}", product.document)
        case = Case(product, described({}), "", 0, 0, refusals=[lacking])
        checked = Check(product.method or "", case, Outcome()) if is_loaded(facts) else None
    return AnchorCheck.of(checked.to_json()) if checked else None
