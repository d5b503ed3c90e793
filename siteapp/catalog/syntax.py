"""Parses a product file past its slips of TOML, so that the rest can be checked in one pass."""

import json
import re
import tomllib
from typing import Any

from siteapp.catalog.mistakes import Mistakes
from siteapp.catalog.section import UNREAD

_MOST_SLIPS = 20
_PLACE = re.compile(r" \(at line (\d+), column (\d+)\)$")
_KEY = re.compile(r"\s*([\w.-]+)\s*[=:]")
_KEYS_OF_A_ROW = re.compile(r"[{,]\s*([a-z]\w*)\s*=")
_HINT = 'Text needs straight "quotes", a number a decimal point and no unit, and a list commas.'
_STAND_IN = json.dumps(UNREAD)


def parse(text: str, mistakes: Mistakes) -> dict[str, Any] | None:
    """The file's content, with UNREAD for each value that is not valid TOML.

    None after a slip that leaves the shape of the rest in doubt, such as an unclosed bracket.
    """
    lines, mended = text.split("\n"), set[int]()
    while True:
        try:
            return tomllib.loads("\n".join(lines))
        except (ValueError, RecursionError) as error:
            place = _PLACE.search(str(error))
            reason = _PLACE.sub("", str(error))[:200]
        if place is None:
            mistakes.add("file", f"is not valid TOML: {reason}.")
            return None
        number = int(place[1])
        if number in mended:
            return None
        line, twice = lines[number - 1], reason.startswith("Cannot overwrite")
        key = _KEY.match(line)
        hint = "The key is given twice." if twice else _HINT
        mistakes.add(
            key[1][:60] if key else f"line {number}",
            f"is not valid TOML at line {number}, column {place[2]}: {reason}. {hint}",
        )
        stand_in = "" if twice and key else _stand_in(line)
        if stand_in is None or len(mended) == _MOST_SLIPS:
            return None
        lines[number - 1] = stand_in
        mended.add(number)


def _stand_in(line: str) -> str | None:
    """A valid line with the same keys and no values, if the line is complete in itself."""
    if line.count("[") != line.count("]") or line.count("{") != line.count("}"):
        return None
    if key := _KEY.match(line):
        # The keys in `rows = [...]` would be lost, and then be named as missing.
        return None if key[1] == "rows" else f"{key[1]} = {_STAND_IN}"
    if line.lstrip().startswith("{"):
        keys = dict.fromkeys(_KEYS_OF_A_ROW.findall(line))
        return "{" + ", ".join(f"{name} = {_STAND_IN}" for name in keys) + "},"
    return None
