"""A product as the rest of the app sees it: typed values, each with its citation."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from siteapp.model.errors import InputError
from siteapp.model.notes import PRACTICE, Citation, Json, Note
from siteapp.model.text import name_key

Conditions = Mapping[str, frozenset[Any]]
Facts = Mapping[str, object]

_MOST_KEPT = 2048  # answers per key


def holds(conditions: Conditions, facts: Facts) -> bool:
    return all(facts.get(name) in allowed for name, allowed in conditions.items())


@dataclass(frozen=True, slots=True)
class Cited:
    """One value of a product file. Its type is that of its key in keys.VALUES."""

    value: Any
    citation: Citation
    conditions: Conditions


@dataclass(frozen=True, slots=True)
class Band:
    """One row of a table of times, in °C and minutes, for dry concrete."""

    coldest: float
    warmest: float
    working: float
    cure: float
    initial_cure: float | None = None

    @property
    def span(self) -> str:
        start = "" if self.coldest == self.warmest else f"{self.coldest:g} to "
        return f"{start}{self.warmest:g} °C"


@dataclass(frozen=True, slots=True)
class Regime:
    """A way of cleaning: (action, times) for each pass."""

    passes: tuple[tuple[str, int], ...]
    citation: Citation
    # The deepest hole that it may clean, in mm.
    depth_max: float | None = None
    # Other passes for deeper holes, each with the depth in mm beyond which they hold, in order.
    deeper: tuple[tuple[float, "Regime"], ...] = ()

    def at(self, hole_depth: float) -> "Regime":
        return next((one for beyond, one in reversed(self.deeper) if hole_depth > beyond), self)


@dataclass(frozen=True, slots=True)
class Steel:
    name: str
    aliases: tuple[str, ...]
    elements: tuple[str, ...]
    citation: Citation


@dataclass(frozen=True, slots=True)
class OwnStep:
    """An instruction that only this product's sheet has."""

    key: str
    before: str
    title: str
    text: str
    citation: Citation
    conditions: Conditions


@dataclass(frozen=True, slots=True)
class Chemical:
    name: str
    aliases: tuple[str, ...]
    resistance: str
    meaning: str
    citation: Citation


class _Index:
    """The values of one key. Look-ups are cached by the facts that their conditions name."""

    def __init__(self, cells: tuple[Cited, ...]) -> None:
        self._cells = cells
        self._names = tuple({name for cited in cells for name in cited.conditions})
        self._answers: dict[tuple[object, ...], Cited | None] = {}

    def find(self, facts: Facts) -> Cited | None:
        asked = tuple(map(facts.get, self._names))
        try:
            return self._answers[asked]
        except KeyError:
            if len(self._answers) >= _MOST_KEPT:
                self._answers.clear()
            found = next((cited for cited in self._cells if holds(cited.conditions, facts)), None)
            self._answers[asked] = found
            return found


@dataclass(frozen=True, eq=False)
class Product:
    id: str
    name: str
    maker: str
    document: str
    aliases: tuple[str, ...]
    method: str | None
    revision: str
    elements: tuple[str, ...]
    steels: tuple[Steel, ...]
    bands: tuple[Band, ...]
    bands_citation: Citation
    regimes: Mapping[str, Regime]
    steps: Mapping[str, Citation]
    own_steps: tuple[OwnStep, ...]
    warnings: tuple[tuple[Conditions, Note], ...]
    chemicals: tuple[Chemical, ...]
    values: Mapping[str, tuple[Cited, ...]]
    # The file itself, which goes into the journal when it is first used.
    text: str = field(default="", repr=False)
    # Whether it is a pack card, which has no steels, limits or resistances: see card.py.
    is_card: bool = False
    # The revisions of other cards of this mortar that differ, and that no later card replaced.
    rivals: tuple[str, ...] = ()
    _indexes: dict[str, _Index] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def unknown(cls, name: str) -> "Product":
        """Stands for a mortar that work was done with, and of which only the name is known. It has
        no file, and covers nothing."""
        return cls(name, name, "", "", (), None, "", (), (), (), PRACTICE, {}, {}, (), (), (), {})

    def find(self, key: str, facts: Facts) -> Cited | None:
        """The value that holds for these facts. Loading made sure that at most one does."""
        index = self._indexes.get(key)
        if index is None:
            if key not in self.values:
                return None
            index = self._indexes[key] = _Index(self.values[key])
        return index.find(facts)

    def need(self, key: str, facts: Facts) -> Cited:
        if cited := self.find(key, facts):
            return cited
        asked = {name for cited in self.values.get(key, ()) for name in cited.conditions}
        case = ", ".join(f"{name} {facts.get(name)}" for name in sorted(asked | {"element"}))
        raise InputError(f"The product file of {self.name} has no {key} for {case}.")

    def steels_for(self, element: str) -> tuple[str, ...]:
        return tuple(steel.name for steel in self.steels if element in steel.elements)

    def steel_named(self, typed: str) -> str | None:
        return self._steel_names.get(name_key(typed))

    @cached_property
    def _steel_names(self) -> dict[str, str]:
        # In reverse, so that the first steel to claim a name keeps it.
        return {
            name_key(name): steel.name
            for steel in reversed(self.steels)
            for name in (steel.name, *steel.aliases)
        }

    def to_json(self) -> Json:
        return {
            "id": self.id,
            "name": self.name,
            "maker": self.maker,
            "document": self.document,
            "elements": list(self.elements),
            "steels": list(dict.fromkeys(steel.name for steel in self.steels)),
            "method": self.method,
            "revision": self.revision,
            "card": self.is_card,
        }
