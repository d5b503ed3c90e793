"""Walks a TOML document, so that every mistake can be named by its key."""

from collections.abc import Iterable
from typing import Any

from siteapp.catalog.keys import CONDITIONS, SECTIONS, VALUES, Reader
from siteapp.catalog.mistakes import Mistakes, nearest
from siteapp.model.errors import InputError
from siteapp.model.names import OneOf
from siteapp.model.notes import BASES, PRACTICE, Citation
from siteapp.model.text import printable, quoted, read_text

# Stands for a value whose mistake has been named already.
UNREAD = "\0unread"
_NEEDED: Any = object()
_BASIS = OneOf(dict.fromkeys(BASES, ""))


def prose(value: object) -> str:
    return read_text(value, 600)


class Section:
    """One TOML table. Keys are taken out as they are read.

    Where reading goes on after a mistake, the value that had it is None.
    """

    def __init__(self, content: object, mistakes: Mistakes, path: str = "") -> None:
        self.path, self.mistakes = path, mistakes
        # Nothing more is said of a section that is no table at all.
        self.is_unread = not isinstance(content, dict)
        if self.is_unread and content != UNREAD:
            mistakes.add(path, "must be a table of keys and values.")
        self.rest: dict[str, Any] = dict(content) if isinstance(content, dict) else {}

    def where(self, key: str) -> str:
        return f"{self.path}.{printable(key[:60])}".lstrip(".")

    def wrong(self, key: str, message: str) -> None:
        if not self.is_unread:
            self.mistakes.add(self.where(key), message)

    def expect(self, known: Iterable[str]) -> "Section":
        """Names every key but these as unknown. A misspelt one is then read as what it stands for,
        so that it is not also missed."""
        known = tuple(known)
        for key in [key for key in self.rest if key not in known]:
            value = self.rest.pop(key)
            lists = [name for name in known if isinstance(self.rest.get(name), list)]
            near = self.unknown(key, [n for n in known if n not in self.rest or n in lists])
            if near in lists and isinstance(value, list):
                self.rest[near] = [*self.rest[near], *value]
            elif near:
                self.rest.setdefault(near, value)
        return self

    def unknown(self, key: str, known: Iterable[str]) -> str | None:
        """Names a key as unknown here, and gives the known one that it probably stands for."""
        if key in SECTIONS["top"] and self.path and key not in ("name", "aliases", "steel"):
            self.wrong(key, "belongs at the top of the file, before the first [section].")
            self.mistakes.lose(key, {})
            return None
        if key in VALUES:
            self.wrong(key, "belongs in a [[table]].")
            self.mistakes.lose(key, {})
            return None
        near = nearest(key, known)
        self.wrong(key, "is not a known key." + (f" Is it {near}?" if near else ""))
        return near

    def read(self, key: str, reader: Reader, value: object) -> Any:
        if value == UNREAD:
            return None
        try:
            return reader(value)
        except InputError as error:
            message = str(error)
        self.wrong(key, message)
        return None

    def take(self, key: str, reader: Reader = read_text, default: Any = _NEEDED) -> Any:
        if key in self.rest:
            return self.read(key, reader, self.rest.pop(key))
        if default is not _NEEDED:
            return default
        if self.path or key not in self.mistakes.unread:
            self.wrong(key, "is missing.")
        return None

    def take_list(self, key: str, reader: Reader, default: Any = _NEEDED) -> tuple[Any, ...]:
        """The items of a list, with None for each that is wrong. What is no list counts as one
        wrong item."""
        items = self.take(key, _listed, default)
        return (None,) if items is None else tuple(self.read(key, reader, one) for one in items)

    def section(self, key: str) -> "Section":
        return Section(self.rest.pop(key, {}), self.mistakes, self.where(key))

    def sections(self, key: str) -> list["Section"]:
        items = self.rest.pop(key, [])
        if not isinstance(items, list):
            if items != UNREAD:
                self.wrong(key, f"must be a list of tables, such as [[{key}]].")
            items = [items if isinstance(items, dict) else UNREAD]
        where = self.where(key)
        return [Section(item, self.mistakes, f"{where}[{n}]") for n, item in enumerate(items, 1)]

    def citation(self, document: str) -> Citation:
        """The citation that the table's `source` and `basis` keys make.

        A `note` key is dropped: it is only for people who read the file.
        """
        stated = "basis" in self.rest
        basis = self.take("basis", _BASIS)
        self.take("note", prose, "")
        if basis == "practice" or (stated and basis is None):
            return Citation(self.take("source", prose, PRACTICE.source), "practice")
        return Citation(f"{document}, {self.take('source', prose)}", basis)

    def conditions(self) -> dict[str, frozenset[Any]]:
        found = {}
        for name in [name for name in self.rest if name in CONDITIONS]:
            value = self.rest.pop(name)
            values = value if isinstance(value, list) else [value]
            found[name] = frozenset(self.read(name, CONDITIONS[name], v) for v in values)
        return found


def _listed(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{quoted(value)} must be a list in [brackets].")
    return value
