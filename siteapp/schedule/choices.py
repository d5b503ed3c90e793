"""What a supervisor has said about a file: its columns, its sheets, and text that is harmless."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.text import printable, quoted, search_key
from siteapp.schedule.vocabulary import OF_THE_WORK, Meaning, read_header

IGNORE = "ignore"
# What a column can be said to hold. "shear" has no direction, and acts towards the front edge.
HOLDS = {
    IGNORE: "Nothing that matters",
    **{name: one.label for name, one in FIELDS.items() if name not in OF_THE_WORK},
    "shear": "Shear towards the front edge",
}

header_key = lru_cache(maxsize=4096)(search_key)


@dataclass(frozen=True, slots=True)
class Choices:
    # For each header, the key in HOLDS of what its column holds.
    columns: Mapping[str, str] = field(default_factory=dict)
    # The sheets to read. Without any, all visible sheets that hold a schedule are read.
    sheets: tuple[str, ...] = ()
    # Remarks, bands and footnotes that were read and found harmless: each by its words or its row.
    harmless: tuple[str, ...] = ()

    def with_columns(self, columns: Mapping[str, str]) -> "Choices":
        """These choices with those columns too. Of two choices for one header the later counts."""
        both = {header_key(h): (h, held) for h, held in (*self.columns.items(), *columns.items())}
        return replace(self, columns=dict(both.values()))


def read_columns(typed: Iterable[str]) -> dict[str, str]:
    """The choices that were typed as HEADER=FIELD."""
    columns = {}
    for text in typed:
        header, _, name = printable(text).rpartition("=")
        held = name.strip().lower().replace(" ", "_").replace("-", "_")
        if not header.strip():
            raise InputError(f'{quoted(text)} is not HEADER=FIELD, such as "Anz.=count".')
        if held not in HOLDS:
            raise InputError(
                f"{quoted(name)} is not a field of a schedule. Give one such as count, tension "
                f"or remarks, or {IGNORE} for a column that does not matter."
            )
        columns[header.strip()] = held
    return columns


class Headings:
    """Gives the meaning of a header: the one that was chosen for it, or else the vocabulary's."""

    def __init__(self, columns: Mapping[str, str]) -> None:
        self._chosen = {header_key(h): held for h, held in columns.items() if held in HOLDS}

    def chosen(self, header: str) -> str | None:
        return self._chosen.get(header_key(header)) if self._chosen else None

    def __call__(self, header: str) -> Meaning:
        own = read_header(header)
        if (held := self.chosen(header)) is None:
            return own
        if held == IGNORE:
            return Meaning()
        meaning = read_header(held)
        return replace(meaning, unit=own.unit, per_anchor=own.per_anchor, per_plate=own.per_plate)


class Harmless:
    """Tells whether a text has been read and found harmless."""

    def __init__(self, said: Iterable[str], sheet: str) -> None:
        """`sheet` is empty unless several are read. A row is then named as in "Level 2:7"."""
        self._said = {search_key(text) for text in said}
        self._prefix = f"{sheet}:" if sheet else ""

    def name_of(self, row: int) -> str:
        return f"{self._prefix}{row}"

    def __call__(self, text: str, row: int) -> bool:
        names = (text, self.name_of(row)) if self._said else ()
        return any(search_key(name) in self._said for name in names)
