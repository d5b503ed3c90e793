"""Walks a TOML document, so that every mistake can be named by its key."""

from collections.abc import Iterable
from typing import Any

from siteapp.catalog.keys import CONDITIONS, Reader
from siteapp.catalog.product import Conditions
from siteapp.model.errors import InputError
from siteapp.model.names import OneOf
from siteapp.model.notes import BASES, PRACTICE, Citation
from siteapp.model.text import printable, read_text

_NEEDED: Any = object()
_BASIS = OneOf(dict.fromkeys(BASES, ""))


def prose(value: object) -> str:
    return read_text(value, 600)


class Section:
    """One TOML table. Keys are taken out as they are read; what is left is a mistake."""

    def __init__(self, content: object, path: str = "") -> None:
        self.path = path
        if not isinstance(content, dict):
            raise InputError(f"{path}: must be a table of keys and values.")
        self.rest: dict[str, Any] = dict(content)

    def where(self, key: str) -> str:
        return f"{self.path}.{printable(key)}".lstrip(".")

    def error(self, key: str, message: str) -> InputError:
        return InputError(f"{self.where(key)}: {message}")

    def read(self, key: str, reader: Reader, value: object) -> Any:
        try:
            return reader(value)
        except InputError as error:
            raise self.error(key, str(error)) from None

    def take(self, key: str, reader: Reader = read_text, default: Any = _NEEDED) -> Any:
        if key in self.rest:
            return self.read(key, reader, self.rest.pop(key))
        if default is _NEEDED:
            raise self.error(key, "is missing.")
        return default

    def section(self, key: str) -> "Section":
        return Section(self.rest.pop(key, {}), self.where(key))

    def sections(self, key: str) -> list["Section"]:
        items = self.rest.pop(key, [])
        if not isinstance(items, list):
            raise self.error(key, f"must be a list of tables, such as [[{key}]].")
        return [Section(item, f"{self.where(key)}[{n}]") for n, item in enumerate(items, 1)]

    def citation(self, document: str) -> Citation:
        """The citation that the table's `source` and `basis` keys make.

        A `note` key is dropped: it is only for people who read the file.
        """
        basis = self.take("basis", _BASIS)
        self.take("note", prose, "")
        if basis == "practice":
            return Citation(self.take("source", prose, PRACTICE.source), basis)
        return Citation(f"{document}, {self.take('source', prose)}", basis)

    def conditions(self) -> Conditions:
        found = {}
        for name in [name for name in self.rest if name in CONDITIONS]:
            value = self.rest.pop(name)
            values = value if isinstance(value, list) else [value]
            found[name] = frozenset(self.read(name, CONDITIONS[name], v) for v in values)
        return found

    def unknown(self, key: str, known: Iterable[str] = ()) -> InputError:
        from difflib import get_close_matches

        near = get_close_matches(key, list(known), 1)
        return self.error(key, "is not a known key." + (f" Is it {near[0]}?" if near else ""))

    def done(self) -> None:
        for key in self.rest:
            raise self.unknown(key)
