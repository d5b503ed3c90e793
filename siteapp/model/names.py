"""Elements, concrete classes and fixed choices, as people write them."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from siteapp.model.errors import InputError
from siteapp.model.text import name_key, quoted, read_text

# Cylinder strength f_ck to cube strength, EN 206.
CUBE_STRENGTH = {
    8: 10, 12: 15, 16: 20, 20: 25, 25: 30, 30: 37, 35: 45, 40: 50, 45: 55, 50: 60,
    55: 67, 60: 75, 70: 85, 80: 95, 90: 105, 100: 115,
}  # fmt: skip
# The classes that BS 8500 adds between those, each with the next class down.
CLASS_BELOW = {"C28/35": "C25/30", "C32/40": "C30/37"}

_SIZE = r"([1-9][0-9]?)(?:mm)?"
_BAR = r"(?:rebar|bar|starterbar)s?"
_ELEMENTS = (
    (re.compile(rf"igm{_SIZE}"), "IG-M"),
    (re.compile(rf"m{_SIZE}(?:rod|stud)?"), "M"),
    (re.compile(rf"(?:{_BAR})?[ø⌀∅φϕфthnyd]{_SIZE}(?:{_BAR})?"), "Ø"),
    (re.compile(rf"{_BAR}{_SIZE}"), "Ø"),
    (re.compile(rf"{_SIZE}{_BAR}"), "Ø"),
)


def either(options: Iterable[object], word: str = "or") -> str:
    """A list in a sentence: "a, b or c"."""
    texts = [f"{o:g}" if isinstance(o, float) else str(o) for o in options]
    return f" {word} ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def read_element(value: object) -> str:
    """The canonical name: M12, IG-M8 or Ø16."""
    text = re.sub(r"[\s\-‐–_]", "", read_text(value, 40).lower())
    for pattern, prefix in _ELEMENTS:
        if match := pattern.fullmatch(text):
            return prefix + match[1]
    if re.fullmatch(r".*[0-9][x×*][0-9]+(mm)?", text):
        raise InputError(
            f"{quoted(value)} may give the rod's length rather than its embedment. "
            "Give the size alone, such as M12, and state the embedment."
        )
    if text.startswith("#") or text.endswith(('"', "in", "inch")):
        raise InputError(f"{quoted(value)} is an inch size, which no approval here covers.")
    raise InputError(
        f"{quoted(value)} is not an element. Write M12 for a rod, IG-M8 for a sleeve, "
        "or Ø16 or T16 for rebar."
    )


def element_kind(element: str) -> str:
    """Whether a canonical element is a rod, a sleeve or rebar."""
    return {"M": "rod", "I": "sleeve", "Ø": "rebar"}[element[0]]


def corrosion_rank(steel: str) -> int:
    """A rank by resistance to corrosion: 0 for carbon steel, 1 for A2, 2 for A4 and 3 for HCR.

    Makers mark their A4 rods with a final R, or as 316.
    """
    name = steel.upper()
    if "HCR" in name:
        return 3
    if re.search(r"A ?[45]|316|[- ]R$", name):
        return 2
    return 1 if re.search(r"A ?[23]|304", name) else 0


def is_concrete_class(cylinder: int, cube: int) -> bool:
    return CUBE_STRENGTH.get(cylinder) == cube or f"C{cylinder}/{cube}" in CLASS_BELOW


def read_concrete(value: object) -> str:
    text = read_text(value, 40).upper().replace(" ", "")
    if match := re.fullmatch(r"(?:R?C)?([0-9]{1,3})[/\-_]([0-9]{1,3})", text):
        if is_concrete_class(int(match[1]), int(match[2])):
            return f"C{int(match[1])}/{int(match[2])}"
    elif re.fullmatch(r"[CG]?[0-9]{1,3}", text):
        raise InputError(
            f"{quoted(value)} may be the cube or the cylinder strength. "
            "Write both, such as C25/30 or C30/37."
        )
    raise InputError(f"{quoted(value)} is not a concrete class such as C25/30.")


def strengths(concrete: str) -> tuple[int, int]:
    """The cylinder and cube strength of a canonical class, in MPa."""
    cylinder, cube = concrete[1:].split("/")
    return int(cylinder), int(cube)


class OneOf:
    """Reads one of a fixed set of values, each with the other words that mean it."""

    def __init__(self, words: Mapping[Any, str]) -> None:
        self.values = tuple(words)
        self._by_word = {
            name_key(word): value
            for value, others in words.items()
            for word in [str(value), *filter(None, others.split(", "))]
        }

    def __call__(self, value: object) -> object:
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        text = str(value) if isinstance(value, bool) else read_text(value, 40)
        key = name_key(text)
        if key not in self._by_word or text.startswith("-"):
            options = (str(v).lower() if isinstance(v, bool) else v for v in self.values)
            raise InputError(f"{quoted(value)} is not {either(options)}.")
        return self._by_word[key]
