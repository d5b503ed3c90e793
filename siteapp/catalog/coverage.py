"""Tries a rule on every case that a product file covers, and says in which it is broken.

Sizes, steels, concretes, holes and the rest multiply to millions of cases. So a rule starts with
nothing chosen, and the search branches only on a fact that the rule really asks for.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from siteapp.catalog.keys import CONDITIONS
from siteapp.catalog.mistakes import Mistakes
from siteapp.catalog.product import Cited, Conditions, Product
from siteapp.model.fields import FIELDS
from siteapp.model.names import either, element_kind

Chosen = dict[str, Any]

# The order in which design/approval.py settles the facts. A list such as `holes` is looked up
# before the later facts are known, and a design check never knows the last two.
_ORDER = (
    "element", "kind", "steel", "use", "concrete", "cracked", "working_life", "temperature_range",
    "seismic", "hole", "direction", "drilling", "drilling_aid", "bit", "cleaning", "cartridge",
    "dispenser", "nothing",
)  # fmt: skip
_PLACE = {name: place for place, name in enumerate(_ORDER)}
assert _PLACE.keys() >= CONDITIONS.keys()
# For each fact: the key that lists what is covered, and what is covered without that key.
_LISTS: dict[str, tuple[str, tuple[object, ...]]] = {
    "use": ("uses", (None,)),
    "working_life": ("working_lives", (50,)),
    "temperature_range": ("temperature_ranges", ("I",)),
    "hole": ("holes", ()),
    "direction": ("directions", ()),
    "drilling": ("drillings", ()),
    "bit": ("bits", ()),
    "cartridge": ("cartridges", ()),
}
# How many values may be looked at in all.
_MOST_WORK = 10_000_000
_WORK_OF_A_CASE = 30
_MOST_PATTERNS, _MOST_NAMED = 60, 6


class TooManyCasesError(Exception):
    """The file's conditions make more cases than can be tried in a few seconds."""


class _NotChosenError(Exception):
    """A rule asked for a fact that is still open. The argument is its name."""


class _UnreadError(Exception):
    """A rule asked for a value that has a mistake, so nothing can be said of this case."""


class Cases:
    """The covered cases of a product. A rule is given this, and sees one case at a time."""

    def __init__(self, product: Product, mistakes: Mistakes) -> None:
        self.product, self._unread = product, mistakes.unread
        self._chosen: Chosen = {}
        self._cells: dict[tuple[str, str], list[Cited]] = {}
        self._work = 0

    def __getitem__(self, name: str) -> Any:
        if name == "kind":
            return element_kind(self["element"])
        if name not in self._chosen:
            raise _NotChosenError(name)
        return self._chosen[name]

    def find(self, key: str, before: str = "cartridge", **other: Any) -> Cited | None:
        """The value for this case, as found when only the facts before `before` are settled.

        `other` replaces facts, each by a value or by a function of the case.
        """
        element = self["element"]
        if (key, element) not in self._cells:
            self._cells[key, element] = [
                cell
                for cell in self.product.values.get(key, ())
                if element in cell.conditions.get("element", (element,))
            ]
        cells = self._cells[key, element]
        self._work += len(cells)
        for cell in cells:
            if self._holds(cell.conditions, before, other):
                return cell
        if any(self._holds(one, "nothing", other) for one in self._unread.get(key, ())):
            raise _UnreadError
        return None

    def value(self, key: str, before: str = "cartridge", **other: Any) -> Any:
        cited = self.find(key, before, **other)
        return cited.value if cited else None

    def _holds(self, conditions: Conditions, before: str, other: Mapping[str, Any]) -> bool:
        still_open = None
        for name, allowed in conditions.items():
            if _PLACE[name] >= _PLACE[before]:
                return False
            try:
                fact = other[name] if name in other else self[name]
                if (fact(self) if callable(fact) else fact) not in allowed:
                    return False
            except _NotChosenError as error:
                still_open = still_open or error.args[0]
        if still_open:
            raise _NotChosenError(still_open)
        return True

    def options(self, name: str) -> Iterable[Any]:
        """What the file covers for one fact, given the others."""
        if name in _LISTS:
            key, usual = _LISTS[name]
            listed: tuple[Any, ...] = self.value(key, name) or usual
            return listed
        match name:
            case "element":
                return self.product.elements
            case "steel":
                return self.product.steels_for(self["element"])
            case "concrete":
                keys = ("concretes", "concretes_unapproved")
                return [one for key in keys for one in self.value(key, name) or ()]
            case "cracked":
                return (False, True) if self.value("covers_cracked", name) else (False,)
            case "seismic":
                return ("none", *(self.value("seismic_categories", "hole") or ()))
            case "drilling_aid":
                return (False, True) if self.find("cover_base", name) else (None,)
            case "cleaning":
                return [way for way in self.value("cleanings", name) or () if self._may_use(way)]
        return FIELDS[name].options

    def _may_use(self, way: str) -> bool:
        """Whether a way of cleaning is allowed at some depth, as design/cleaning.py decides it."""
        if (regime := self.product.regimes.get(way)) is None:
            return False
        every = (regime, *(deeper for _, deeper in regime.deeper))
        if not all(any(action == "pump" for action, _ in one.passes) for one in every):
            return True
        if self["bit"] > (self.value("pump_bit_max", "cleaning") or 0):
            return False
        anywhere = self.value("pump_cracked", "cleaning")
        return bool(anywhere) or not (self["cracked"] or self["seismic"] != "none")

    def where(self, is_broken: Callable[["Cases"], object]) -> str | None:
        """The cases in which a rule is broken, in words. None if there is none."""
        broken: list[Chosen] = []
        sound: list[Chosen] = []
        waiting: list[Chosen] = [{}]
        while waiting:
            chosen = self._chosen = waiting.pop()
            self._spend(_WORK_OF_A_CASE)
            try:
                try:
                    (broken if is_broken(self) else sound).append(chosen)
                except _NotChosenError as error:
                    waiting += reversed(self._branches(error.args[0]))
            except _UnreadError:
                sound.append(chosen)
        return _in_words(self._patterns(broken, sound)) if broken else None

    def _branches(self, name: str) -> list[Chosen]:
        try:
            return [self._chosen | {name: one} for one in dict.fromkeys(self.options(name))]
        except _NotChosenError as error:
            return self._branches(error.args[0])

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_WORK:
            raise TooManyCasesError

    def _patterns(self, broken: list[Chosen], sound: list[Chosen]) -> list[Chosen]:
        """The broken cases, each without the facts that make no difference to it."""
        patterns: list[Chosen] = []
        for case in broken:
            if len(patterns) == _MOST_PATTERNS:
                break
            if any(pattern.items() <= case.items() for pattern in patterns):
                continue
            pattern = case
            for name in case:
                wider = {n: fact for n, fact in pattern.items() if n != name}
                if not any(all(one.get(n, f) == f for n, f in wider.items()) for one in sound):
                    pattern = wider
            patterns.append(pattern)
        return patterns


def _in_words(patterns: list[Chosen]) -> str:
    """Such as "M10 or M12, cracked concrete; steel 8.8". Patterns that differ in one fact join."""
    groups = [{name: (fact,) for name, fact in pattern.items()} for pattern in patterns]
    for name in _ORDER:
        joined: dict[object, dict[str, tuple[Any, ...]]] = {}
        for group in groups:
            rest = (name in group, frozenset((n, f) for n, f in group.items() if n != name))
            if joined.setdefault(rest, group) is not group and name in group:
                joined[rest][name] += group[name]
        groups = list(joined.values())
    texts = [
        ", ".join(_phrase(name, group[name]) for name in _ORDER if name in group) or "every case"
        for group in groups
    ]
    more = len(texts) > _MOST_NAMED or len(patterns) == _MOST_PATTERNS
    return "; ".join(texts[:_MOST_NAMED]) + ("; and more" if more else "")


def _phrase(name: str, facts: tuple[Any, ...]) -> str:
    if name == "element":
        return either(facts)
    return f"{name} {either(str(f).lower() if isinstance(f, bool) else f for f in facts)}"
