"""A description with its defaults filled in: what both the plan and the check start from."""

from dataclasses import dataclass, field
from typing import Any

from siteapp.catalog.product import Cited, Product, Regime
from siteapp.model.description import Description
from siteapp.model.notes import Note


@dataclass(frozen=True, slots=True)
class Limit:
    """A least distance in mm."""

    value: float
    source: str


class Default:
    """A field's default that is the same for every case, so that its words are made once."""

    __slots__ = ("name", "value", "words")

    def __init__(self, name: str, value: object) -> None:
        self.name, self.value, self.words = name, value, _assumption(name, value, "")


@dataclass(slots=True)
class Case:
    """A description with its defaults, limits and refusals, as approval.resolve makes it.

    After a refusal, the rest is still filled in as far as it can be.
    """

    product: Product
    stated: Description
    element: str
    embedment: float
    hole_depth: float
    # The conditions by which the product's values are looked up: drilling, bit, hole, steel…
    facts: dict[str, Any] = field(default_factory=dict)
    # 0 for an element that the product does not have; nothing else is then filled in.
    diameter: float = 0
    cleanings: tuple[str, ...] = ()
    cleanings_ruled_out: dict[str, Note] = field(default_factory=dict)
    # Least distances: "edge" and "spacing" to the axis, "cover" to the surface, and "thickness".
    least: dict[str, Limit] = field(default_factory=dict)
    refusals: list[Note] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
    assumed: dict[str, str] = field(default_factory=dict)
    # The limits that this case needs and the product's file lacks, in words, where that refuses
    # nothing. The Drill step says to read them on the pack.
    unknown_limits: tuple[str, ...] = ()
    # The facts before a method adds its own. They hold no length or load, so whatever follows
    # from them alone can be kept under this key.
    choices: frozenset[tuple[str, Any]] = frozenset()

    def copy_for(self, stated: Description, embedment: float, hole_depth: float) -> "Case":
        """A copy of this case for another description that makes the same choices."""
        return Case(
            self.product, stated, self.element, embedment, hole_depth, self.facts.copy(),
            self.diameter, self.cleanings, self.cleanings_ruled_out.copy(), self.least.copy(),
            self.refusals.copy(), self.warnings.copy(), self.assumed.copy(), (), self.choices,
        )  # fmt: skip

    def find(self, key: str, **other: object) -> Cited | None:
        """The product's value for this case, or for one that differs in `other`."""
        return self.product.find(key, self.facts | other if other else self.facts)

    def need(self, key: str, **other: object) -> Cited:
        return self.product.need(key, self.facts | other if other else self.facts)

    def value(self, key: str, default: Any = None) -> Any:
        cited = self.find(key)
        return cited.value if cited else default

    @property
    def regime(self) -> Regime | None:
        """The passes that clean this hole."""
        regime = self.product.regimes.get(self.facts["cleaning"])
        return regime and regime.at(self.hole_depth)

    def refuse(self, code: str, message: str, cited: Cited | None = None) -> None:
        source = str(cited.citation) if cited else self.product.document
        self.refusals.append(Note(code, message, source))

    def settle(self, name: str, default: Any, why: str = "") -> Any:
        """Gives a field's stated value, or else the default, which it lists as assumed."""
        value = getattr(self.stated, name)
        if value is None:
            value = default
            self.assumed[name] = _assumption(name, default, why)
        self.facts[name] = value
        return value

    def stated_or(self, default: Default) -> Any:
        """Does what `settle` does, but more quickly, for a default that never changes."""
        value = getattr(self.stated, default.name)
        if value is None:
            value = default.value
            self.assumed[default.name] = default.words
        self.facts[default.name] = value
        return value


def _assumption(name: str, value: object, why: str) -> str:
    shown = str(value).lower() if isinstance(value, bool) else value
    if isinstance(value, float):
        shown = f"{round(value, 2):g}"
    return f"{name}: {shown} ({why})" if why else f"{name}: {shown}"
