"""What the words of a schedule mean. The words themselves are in data/schedule.toml."""

import re
import tomllib
import unicodedata
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from siteapp.catalog.catalog import DATA
from siteapp.model.description import LOADS
from siteapp.model.fields import FIELDS, YES_NO
from siteapp.model.notes import Values
from siteapp.model.numbers import Quantity

_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LAST_WORD = re.compile(r"(.+?)(?:[\s_,/]+in)?[\s_,/]+([^\s_,/()\[\]]+)")
_BESIDE = ("filler", "of_loads", "of_others", "of_base", "of_lengths", "each", "per_plate")
_OF_THE_BASE = ("concrete", "cracked", "thickness", "edge_")
# In Australia, N* and V* are the design tension and shear.
_STARRED = re.compile(r"(?<![^\W_])([NVM])([xy]?) ?\*(?! ?m\b)")
_LONGEST_HEADER = 120
# The two columns of a bar schedule whose product is the count.
FACTORS = ("members", "each")
OF_THE_WORK = (
    "project", "installer", "batch", "expiry", "set_at",
    "temperature", "air_temperature", "cartridge_temperature",
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Meaning:
    field: str | None = None
    # The table that has its name: columns, loose, undirected, or one of FACTORS.
    kind: str = "columns"
    unit: str = ""
    per_anchor: bool = False
    per_plate: bool = False

    @property
    def measured(self) -> bool:
        """Whether its field is a length, a force or another quantity with a unit."""
        return bool(self.field and FIELDS[self.field].unit)


@cache
def _file() -> Values:
    return tomllib.loads((DATA / "schedule.toml").read_text(encoding="utf-8"))


def _listed(words: str) -> list[str]:
    return [word for word in words.split(", ") if word]


def plain(text: str) -> str:
    """Lower-case words without accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters)))


def _key(text: str) -> str:
    return re.sub("(?<=[aou])e", "", plain(text)).replace(" ", "")


@cache
def _words(name: str) -> frozenset[str]:
    return frozenset(map(_key, _listed(_file()["words"][name])))


@cache
def blanks() -> frozenset[str]:
    return frozenset(_listed(_file()["words"]["blank"].lower()))


def is_pieces(text: str) -> bool:
    return _key(text) in _words("pieces")


@cache
def dittos() -> frozenset[str]:
    words = _listed(_file()["words"]["ditto"])
    return frozenset(form for w in words for form in (w, w.upper(), w.title(), w.capitalize()))


def _joined(lines: str) -> str:
    """A pattern that is written over several lines, as one."""
    return lines.replace("\n", "")


@cache
def pattern(name: str) -> re.Pattern[str]:
    return re.compile(_joined(_file()["patterns"][name]))


@lru_cache(maxsize=8192)
def sounds_like(name: str, text: str) -> bool:
    return bool(pattern(name).search(plain(text)))


def claim_rules() -> list[Values]:
    return [
        {key: _joined(value) if isinstance(value, str) else value for key, value in rule.items()}
        for rule in _file()["claims"]
    ]


@cache
def _units() -> dict[str, str]:
    units = _file()["units"]
    return {word.lower(): unit for unit in units for word in (unit, *_listed(units[unit]))}


def unit_named(text: str) -> str | None:
    """The unit that the whole text names, as in "[cm]" or "in kN". Empty for "-" or "pcs"."""
    word = text.strip("()[]{} ").lower().removeprefix("in ")
    if word in _units():
        return _units()[word]
    return "" if word in blanks() or is_pieces(word) else None


@cache
def _values(name: str) -> dict[str, str]:
    tables = _file()["values"]
    table = tables.get(name, {}).items()
    shared = tables["yes_no"].items() if FIELDS[name].reader is YES_NO else ()
    return {_key(word): value for value, words in (*shared, *table) for word in _listed(words)}


def translated(name: str, text: str) -> str:
    """A value in the words that the field's own reader knows."""
    values = _values(name)
    return values.get(_key(text), text) if values and "?" not in text else text


@cache
def _names() -> dict[str, tuple[str, str]]:
    names = {
        _key(word): (name, "columns")
        for name, field in FIELDS.items()
        for word in (name, field.label)
    }
    for kind in ("columns", "loose", "undirected", *FACTORS):
        for name, words in _file()[kind].items():
            names |= {_key(word): (name, kind) for word in _listed(words)}
    return names


@lru_cache(maxsize=4096)
def read_header(header: str) -> Meaning:
    """The field and unit that a column's header names.

    Every word must be accounted for, so that "Tension (SLS)" is not taken for the tension.
    """
    if len(header) > _LONGEST_HEADER:
        return Meaning()
    text = " ".join(unicodedata.normalize("NFKC", re.sub("[⌀∅φΦϕ]", "Ø", header)).split())
    text, units = _STARRED.sub(r"\1Ed \2", text).strip(), set()
    for bracket in _BRACKETS.finditer(text):
        if (unit := unit_named(bracket[1])) is not None:
            units.add(unit)
            text = text.replace(bracket[0], " ").strip()
    if _key(text) not in _names():
        last = _LAST_WORD.fullmatch(text)
        if last and (unit := unit_named(last[2])):
            units.add(unit)
            text = last[1]
    elif text.endswith("%"):
        units.add("%")
    found = _named(plain(text).split())
    if not found:
        # Try without the brackets, as in "Cracked (Y/N)". That is unsafe for a quantity, whose
        # meaning a remark may change.
        found = _named(plain(_BRACKETS.sub(" ", text)).split())
        if found and isinstance(FIELDS[found.field or ""].reader, Quantity):
            found = None
    unit = " ".join(sorted(units - {""}))
    if found:
        return replace(found, unit=unit)
    return Meaning(unit=unit, per_anchor=sounds_like("per_anchor", header))


def _named(words: list[str]) -> Meaning | None:
    """The one field that all the words name, as in "Design tension NEd per anchor"."""
    found: set[tuple[str, str]] = set()
    beside: set[str] = set()
    start = 0
    while start < len(words):
        for end in range(min(len(words), start + 6), start, -1):
            key = _key(" ".join(words[start:end]))
            kinds = {kind for kind in _BESIDE if key in _words(kind)}
            if kinds and len(words) > 1:
                beside |= kinds
            elif key in _names():
                found.add(_names()[key])
            else:
                continue
            start = end
            break
        else:
            return None
    # In "Shear VEd,x" the name with a direction settles the one without.
    for vague in ("shear_y", "edge_front", "spacing_x"):
        others = found - {(vague, "undirected")}
        if any(name.startswith(vague.partition("_")[0]) for name, _ in others):
            found = others
    # In "Concrete edge distance" the concrete is only what the rest is measured on.
    if any(name.startswith(_OF_THE_BASE[1:]) for name, _ in found):
        found -= {("concrete", "columns")}
    # "Size and grade" heads call-outs.
    if any(name == "element" and kind == "columns" for name, kind in found):
        found -= {("steel", "loose")} if words[-1] == "grade" else set()
    if len({name for name, _ in found}) != 1:
        return None
    name, kind = min(found)
    if "of_base" in beside and not name.startswith(_OF_THE_BASE):
        return None
    if "of_lengths" in beside and not name.startswith(("embedment", "edge_", "spacing_")):
        return None
    if name == "count" and beside & {"each", "per_plate"}:
        return Meaning(name, "each")
    if ("of_others" if name in LOADS else "of_loads") in beside:
        return None
    return Meaning(name, kind, "", "each" in beside, "per_plate" in beside)
