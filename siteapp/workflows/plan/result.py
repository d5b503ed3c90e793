"""A plan as the judge, the steps, the fronts and the reports read it."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any, NamedTuple

from siteapp.model.allowances import Allowances
from siteapp.model.notes import PRACTICE, Citation, Json, Note, Values, notes_from_json
from siteapp.workflows.plan.instructions import Instruction


class CitedText(NamedTuple):
    text: str
    citation: Citation

    def to_json(self) -> Json:
        return {"text": self.text, **asdict(self.citation)}


def _cited(content: Json) -> CitedText:
    return CitedText(content["text"], Citation(content["source"], content["basis"]))


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    """Lengths are mm, volumes ml, times minutes and torques Nm. None is a figure that cannot be
    given. After a refusal it is still worked out as far as possible, for work that is done."""

    product: str
    product_name: str
    element: str
    embedment: float
    ok: bool = False
    refusals: tuple[Note, ...] = ()
    warnings: tuple[Note, ...] = ()
    assumed: tuple[str, ...] = ()
    # The product file that it follows.
    maker: str = ""
    document: str = ""
    revision: str = ""
    # The hole.
    hole_depth: float | None = None
    drilling: str | None = None
    bit: float | None = None
    cleaning: str | None = None
    drilling_allowed: tuple[str, ...] = ()
    bit_allowed: tuple[float, ...] = ()
    cleaning_allowed: tuple[str, ...] = ()
    cleaning_ruled_out: dict[str, str] = field(default_factory=dict)
    # The least distances.
    edge_min: float | None = None
    spacing_min: float | None = None
    thickness_min: float | None = None
    cover_min: float | None = None
    # The kit. `cartridge` is its size.
    cartridge: float | None = None
    dispenser: str | None = None
    brush: str | None = None
    brush_min: float | None = None
    piston_plug: bool | None = None
    plug: str | None = None
    mixer_extension: bool | None = None
    kit: tuple[CitedText, ...] = ()
    # The mortar for one hole: see Mortar in mortar.py.
    mortar_ml: float | None = None
    counted_ml: float | None = None
    fill_mark: float | None = None
    empty_mm: float | None = None
    cartridges: int | None = None
    cartridge_temperatures: CitedText | None = None
    working_min: float | None = None
    initial_cure_min: float | None = None
    cure_min: float | None = None
    max_torque: float | None = None
    steps: tuple[Instruction, ...] = ()
    # Where each figure comes from, by its name.
    sources: dict[str, str] = field(default_factory=lambda: {"times": ""})
    times_citation: Citation = PRACTICE
    fill_citation: Citation = PRACTICE
    # The conditions by which the product's values were looked up, with defaults filled in.
    facts: Values = field(default_factory=lambda: {"times_follow_air": False})
    allowances: Allowances = field(default_factory=Allowances)
    # The judge asks for these several times for every anchor.
    _step_keys: frozenset[str] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_step_keys", frozenset(step.key for step in self.steps))

    @classmethod
    def blank(cls, facts: Values, name: str | None = None, *refusals: Note) -> "Plan":
        """A plan with no worked-out figures, for values that nothing can be worked out for."""
        known = {key: facts[key] for key in ("product", "element", "embedment")}
        name, depth = name or facts["product"], facts.get("hole_depth")
        return cls(**known, product_name=name, hole_depth=depth, refusals=refusals)

    @classmethod
    def from_json(cls, content: Json) -> "Plan":
        """Reads a plan that an earlier release stored. For a planned anchor it stored only a
        part."""
        names = set(PLAN_FIELDS)
        read = {key: _READERS.get(key, _as_it_is)(content[key]) for key in names & content.keys()}
        return cls(**read)

    def went_by(self, name: str) -> Any:
        """Its value for a field of the description, whether that was stated or assumed."""
        return self.facts.get(name, getattr(self, name, None))

    def has_step(self, key: str) -> bool:
        return key in self._step_keys

    def instruction(self, key: str) -> Instruction:
        """The step with that key, or a general one if the plan has none: work for which the sheet
        has no steps must still be recorded."""
        general = Instruction(key, key, key.capitalize(), "Follow the pack.", PRACTICE)
        return next((step for step in self.steps if step.key == key), general)

    def to_json(self) -> Json:
        content = {name: _written(getattr(self, name)) for name in PLAN_FIELDS}
        return content | {"tools": [tool.text for tool in self.kit]}


PLAN_FIELDS = tuple(one.name for one in fields(Plan) if one.init)


def _written(value: Any) -> Any:
    if hasattr(value, "to_json"):
        return value.to_json()
    if isinstance(value, tuple):
        return [_written(one) for one in value]
    return asdict(value) if isinstance(value, Citation | Allowances) else value


def _as_it_is(value: Any) -> Any:
    return tuple(value) if isinstance(value, list) else value


_READERS: dict[str, Any] = {
    "refusals": notes_from_json,
    "warnings": notes_from_json,
    "kit": lambda tools: tuple(map(_cited, tools)),
    "cartridge_temperatures": lambda covered: covered and _cited(covered),
    "steps": lambda steps: tuple(
        Instruction(step["key"], step["stage"], step["title"], *_cited(step)) for step in steps
    ),
    "times_citation": lambda citation: Citation(**citation),
    "fill_citation": lambda citation: Citation(**citation),
    "allowances": lambda allowances: Allowances(**allowances),
}
