"""The [[table]] entries of a product file: rows of values under named columns."""

from collections.abc import Mapping
from typing import Any

from siteapp.catalog.keys import CONDITIONS, VALUES, ListOf
from siteapp.catalog.product import Cited, Conditions
from siteapp.catalog.section import Section
from siteapp.model.notes import Citation

Columns = Mapping[str, tuple[str, tuple[Any, ...]]]
_NO_VALUE = "-"


def read_columns(section: Section) -> Columns:
    """Each named set of columns, as its condition and its headings.

    A product file defines one like this: `rods.element = ["M8", "M10"]`.
    """
    columns = {}
    for name in list(section.rest):
        heading = section.section(name)
        condition = next(iter(heading.rest), "")
        if condition not in CONDITIONS:
            raise heading.unknown(condition, CONDITIONS)
        values = heading.take(condition, ListOf(CONDITIONS[condition]))
        if len(set(values)) < len(values) or not values:
            raise heading.error(condition, "must list each heading once.")
        columns[name] = (condition, values)
        heading.done()
    return columns


class Tables:
    """Collects every value, and refuses two that could hold at once."""

    def __init__(self, document: str, columns: Columns, known: Conditions) -> None:
        self._document = document
        self._columns = columns
        self._known = known
        self._rows: dict[str, list[tuple[Conditions, str]]] = {}
        self.values: dict[str, list[Cited]] = {}

    def read(self, table: Section) -> None:
        citation = table.citation(self._document)
        name = table.take("columns", default=None)
        if name is not None and name not in self._columns:
            raise table.error("columns", f"{name} is not defined under [columns].")
        shared = self.conditions(table)
        for row in [*table.sections("rows"), table]:
            conditions = {**shared, **self.conditions(row)}
            for key in list(row.rest):
                if key not in VALUES:
                    raise row.unknown(key, [*VALUES, *CONDITIONS])
                self._add(row, key, name, conditions, citation)

    def conditions(self, section: Section) -> Conditions:
        conditions = section.conditions()
        for name, known in self._known.items():
            for stray in sorted(conditions.get(name, known) - known):
                raise section.error(name, f"no [[steel]] entry lists {stray}.")
        return conditions

    def _add(
        self, row: Section, key: str, name: str | None, conditions: Conditions, citation: Citation
    ) -> None:
        raw, reader = row.rest.pop(key), VALUES[key]
        if name is None:
            cells = [Cited(row.read(key, reader, raw), citation, conditions)]
        else:
            axis, headings = self._columns[name]
            if not _is_row(raw, isinstance(reader, ListOf)):
                raw = [raw] * len(headings)
            if len(raw) != len(headings):
                raise row.error(key, f"has {len(raw)} values for the {len(headings)} {name}.")
            cells = [
                Cited(row.read(key, reader, cell), citation, {axis: frozenset([heading]), **rest})
                for rest in [{k: v for k, v in conditions.items() if k != axis}]
                for heading, cell in zip(headings, raw, strict=True)
                if cell != _NO_VALUE and heading in conditions.get(axis, headings)
            ]
            covered = frozenset().union(*(cell.conditions[axis] for cell in cells))
            conditions = {**conditions, axis: covered}
        for other, where in self._rows.setdefault(key, []):
            if all(conditions[n] & other[n] for n in conditions.keys() & other.keys()):
                raise row.error(key, f"holds in some of the same cases as {where}.")
        self._rows[key].append((conditions, row.where(key)))
        self.values.setdefault(key, []).extend(cells)


def _is_row(raw: object, of_lists: bool) -> bool:
    """Whether this is one cell per column, rather than one value for them all."""
    return isinstance(raw, list) and (not of_lists or any(isinstance(c, list) for c in raw))
