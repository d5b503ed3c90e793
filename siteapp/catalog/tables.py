"""The [[table]] entries of a product file: rows of values under named columns."""

from collections.abc import Mapping
from typing import Any

from siteapp.catalog.keys import CONDITIONS, SECTIONS, VALUES, ListOf
from siteapp.catalog.mistakes import Mistakes
from siteapp.catalog.product import Cited, Conditions
from siteapp.catalog.section import UNREAD, Section
from siteapp.model.notes import Citation

# For each name: its condition, and its headings. A heading that could not be read is None, and a
# set that could not be read at all has no headings.
Columns = Mapping[str, tuple[str, tuple[Any, ...]]]
_NO_VALUE = "-"
_IN_A_ROW = frozenset([*VALUES, *CONDITIONS])
_IN_A_TABLE = _IN_A_ROW | set(SECTIONS["table"])
# So many rows of one wrong length, and none that fits, show that the headings are at fault.
_ROWS_THAT_OUTVOTE = 3


def read_columns(section: Section) -> Columns:
    """Each named set of columns, as its condition and its headings.

    A product file defines one like this: `rods.element = ["M8", "M10"]`.
    """
    columns: dict[str, tuple[str, tuple[Any, ...]]] = {}
    for name in list(section.rest):
        heading = section.section(name)
        if len(heading.rest) != 1 and not heading.is_unread:
            section.wrong(name, f'must have one condition, such as {name}.element = ["M10"].')
        condition = next(iter(heading.expect(CONDITIONS).rest), "")
        values = heading.take_list(condition, CONDITIONS[condition]) if condition else (None,)
        read = [value for value in values if value is not None]
        if len(set(read)) < len(read) or not values:
            heading.wrong(condition, "must list each heading once.")
            values = tuple(None if v in values[:n] else v for n, v in enumerate(values))
        columns[name] = (condition, values if read else ())
    return columns


class Tables:
    """Collects every value, and refuses two that could hold at once."""

    def __init__(self, document: str, columns: Columns, known: Conditions) -> None:
        self._document = document
        self._columns = columns
        self._known = known
        self._strays: set[str] = set()
        self._rows: dict[str, list[tuple[Conditions, str]]] = {}
        # For each set of columns, the rows that have another length, and the sets that a row fits.
        self._misfits: dict[str, list[tuple[str, int]]] = {}
        self._fitted: set[str] = set()
        self.values: dict[str, list[Cited]] = {}

    def read(self, table: Section) -> None:
        table_is_sure = self._respell(table, _IN_A_TABLE)
        citation = table.citation(self._document)
        name = self._columns_of(table)
        shared = self.conditions(table)
        for row in [*table.sections("rows"), table]:
            sure = self._respell(row, _IN_A_ROW) and table_is_sure
            stated = {**shared, **self.conditions(row)}
            # A condition with a mistake is left out. The row then holds in more cases than were
            # meant, so it is not compared with others.
            conditions = {n: allowed for n, allowed in stated.items() if None not in allowed}
            sure = sure and len(conditions) == len(stated)
            for key in list(row.rest):
                held = self._add(row, key, name, conditions, citation)
                if sure and held is not None:
                    self._refuse_overlap(row, key, held)

    def finish(self, mistakes: Mistakes) -> None:
        """Names the rows that have too many or too few values for their columns."""
        for name, rows in self._misfits.items():
            axis, headings = self._columns[name]
            alike = len({length for _, length in rows}) == 1
            if alike and len(rows) >= _ROWS_THAT_OUTVOTE and name not in self._fitted:
                message = f"has {len(headings)} headings, but every row has {rows[0][1]} values."
                mistakes.add(f"columns.{name}.{axis}", message)
                continue
            for where, length in rows:
                mistakes.add(where, f"has {length} values for the {len(headings)} {name}.")

    def conditions(self, section: Section) -> Conditions:
        conditions = section.conditions()
        for name, known in self._known.items():
            for stray in sorted(conditions.get(name, known) - known - {None}):
                if stray not in self._strays:
                    section.wrong(name, f"no [[steel]] entry lists {stray}.")
                self._strays.add(stray)
                conditions[name] |= {None}
        return conditions

    def _columns_of(self, table: Section) -> str | None:
        """The name of the table's columns: None if it has none, and UNREAD if that is not known."""
        if "columns" not in table.rest:
            return None
        name: str | None = table.take("columns")
        if name is not None and name not in self._columns:
            table.wrong("columns", f"{name} is not defined under [columns].")
            return UNREAD
        return name if name and self._columns[name][1] else UNREAD

    def _respell(self, row: Section, known: frozenset[str]) -> bool:
        """Names the unknown keys, and reads each as what it stands for. Gives False if one of them
        may have been a condition, so that it is not known when the row holds."""
        sure = True
        for key in [key for key in row.rest if key not in known]:
            value = row.rest.pop(key)
            near = row.unknown(key, sorted(known - row.rest.keys()))
            if near in VALUES:
                # The guess may be wrong, so the value is not read: it is only not missed.
                row.rest[near] = UNREAD
            elif near and near not in CONDITIONS:
                row.rest[near] = value
            else:
                sure = False
        return sure

    def _add(
        self, row: Section, key: str, name: str | None, conditions: Conditions, citation: Citation
    ) -> Conditions | None:
        """Keeps a row's values for one key, and gives the cases in which they hold, if known."""
        raw, reader = row.rest.pop(key), VALUES[key]
        if name == UNREAD:
            row.mistakes.lose(key, conditions)
            return None
        if name is None:
            if isinstance(raw, list) and not isinstance(reader, ListOf):
                row.wrong(
                    key, "is a list, so its [[table]] needs columns, such as columns = 'rods'."
                )
                raw = UNREAD
            cells = [Cited(row.read(key, reader, raw), citation, conditions)]
        else:
            axis, headings = self._columns[name]
            if not _is_row(raw, isinstance(reader, ListOf)):
                if raw != _NO_VALUE and row.read(key, reader, raw) is None:
                    raw = UNREAD
                raw = [raw] * len(headings)
            elif len(raw) == len(headings):
                self._fitted.add(name)
            else:
                self._misfits.setdefault(name, []).append((row.where(key), len(raw)))
                row.mistakes.lose(key, conditions)
                return None
            rest = {k: v for k, v in conditions.items() if k != axis}
            if None in headings:
                row.mistakes.lose(key, rest)
            cells = [
                Cited(row.read(key, reader, cell), citation, {axis: frozenset([heading]), **rest})
                for heading, cell in zip(headings, raw, strict=True)
                if cell != _NO_VALUE and heading in conditions.get(axis, headings)
            ]
            covered = frozenset().union(*(cell.conditions[axis] for cell in cells))
            conditions = {**conditions, axis: covered - {None}}
        read = [cell for cell in cells if cell.value is not None]
        self.values.setdefault(key, []).extend(read)
        if len(read) == len(cells):
            return conditions
        for cell in cells:
            if cell.value is None:
                row.mistakes.lose(key, cell.conditions)
        return conditions if read else None

    def _refuse_overlap(self, row: Section, key: str, conditions: Conditions) -> None:
        for other, where in self._rows.setdefault(key, []):
            if all(conditions[n] & other[n] for n in conditions.keys() & other.keys()):
                row.wrong(key, f"holds in some of the same cases as {where}.")
                # One row that holds too widely overlaps many, and is named only once.
                self._rows[key].remove((other, where))
                return
        self._rows[key].append((conditions, row.where(key)))


def _is_row(raw: object, of_lists: bool) -> bool:
    """Whether this is one cell per column, rather than one value for them all."""
    return isinstance(raw, list) and (not of_lists or any(isinstance(c, list) for c in raw))
