"""What the title block and the general notes give once for the whole table."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from siteapp.catalog.catalog import Catalog
from siteapp.model.errors import InputError
from siteapp.model.notes import Values
from siteapp.model.text import printable, quoted
from siteapp.schedule.clues.materials import read_class
from siteapp.schedule.files.sheet import Line
from siteapp.schedule.result import CHECK, MOST_NOTES
from siteapp.schedule.vocabulary import pattern, plain, sounds_like

_SENTENCES = re.compile(r"[;\n|]|(?<=[a-z0-9]{3})\.\s+(?=[A-Z][a-z])|\s[-–—]\s")
_CLASS = re.compile(r"\bR?C ?[0-9]{2} ?/ ?[0-9]{2,3}\b|\bf ?['’′]c ?=? ?[0-9]{2} ?MPa")
_LONGEST = 400
# The most words in a product's name with its maker's, and the fewest letters that are no mere code.
_NAME_WORDS, _LEAST_NAME = 5, 5


@dataclass(slots=True)
class Given:
    # The values for the lines that have none of their own.
    values: Values = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def given_by(lines: list[Line], catalog: Catalog, present: set[str | None]) -> Given:
    """The fields that no column is `present` for, and that these lines give one value of.

    A value counts only if every word beside it is known to leave it true of the whole table. "New
    concrete C32/40" and "PE 1000 at the lift pit" give nothing.
    """
    found: dict[str, dict[str, str]] = {}
    sure: set[str] = set()
    by_default: set[str] = set()
    for line in lines[:MOST_NOTES]:
        for text in _labelled(line):
            for name in ("drawing", "revision"):
                if said := pattern(f"titled_{name}").search(text):
                    found.setdefault(name, {})[said["value"].rstrip(".,")] = text
                    sure.add(name)
            for sentence in _SENTENCES.split(text):
                values, rest = _materials(sentence, catalog)
                for name, value in values:
                    found.setdefault(name, {})[value] = sentence.strip()
                    if pattern("of_the_table").fullmatch(plain(rest) + " "):
                        sure.add(name)
                        by_default.update([name] * sounds_like("unless_noted", rest))
    given = Given()
    for name, own in found.items():
        if name in sure and len(own) == 1 and (name not in present or name in by_default):
            ((given.values[name], text),) = own.items()
            start = CHECK * (name not in ("drawing", "revision"))
            given.notes.append(f"{start}{quoted(text)} gives the {name} of each line without one.")
    return given


def kind_of_elements(texts: list[str]) -> str:
    """The M or Ø of a table whose titles and headers speak only of rods, or only of bars."""
    text = " ".join(texts)[:5000]
    rods, bars = (sounds_like(name, text) for name in ("table_of_rods", "table_of_bars"))
    return "" if rods == bars else "M" if rods else "Ø"


def _labelled(line: Line) -> Iterator[str]:
    """Each cell's text, after its label if the cell before it is one."""
    label = ""
    for cell in filter(None, line.cells):
        text = printable(str(cell))[:_LONGEST]
        yield f"{label} {text}".strip()
        is_label = text.endswith(":") or not (label or re.search("[0-9:]", text))
        label = text.removesuffix(":") + ":" if is_label else ""


def _materials(sentence: str, catalog: Catalog) -> tuple[list[tuple[str, str]], str]:
    """The products, concretes and steels that a sentence names, and its other words."""
    values, words, rest, start = [], sentence.split(), [], 0
    while start < len(words):
        for end in range(min(len(words), start + _NAME_WORDS), start, -1):
            name = " ".join(words[start:end]).strip(".,:()")
            if len(name) >= _LEAST_NAME and (product := catalog.get(name)):
                values.append(("product", product.id))
                start = end
                break
        else:
            rest.append(words[start])
            start += 1
    text = " ".join(rest)
    for said in _CLASS.findall(text):
        with suppress(InputError):
            values.append(("concrete", read_class(said, "")))
    if sounds_like("of_steel", text):
        grades = pattern("titled_steel").findall(text)
        values += (("steel", grade.replace(",", ".")) for grade in grades)
        text = pattern("titled_steel").sub(" ", text)
    return values, _CLASS.sub(" ", text)
