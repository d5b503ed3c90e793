"""Reads the cells of each line of the schedule into fields, or into all of their problems."""

import re
from itertools import pairwise

from siteapp.catalog.catalog import Catalog
from siteapp.model.description import LOADS, Description
from siteapp.model.errors import InputError
from siteapp.model.notes import Values
from siteapp.model.text import quoted, search_key
from siteapp.schedule.files.sheet import Line
from siteapp.schedule.result import NEEDED, Problem, Reading, Row
from siteapp.schedule.values import CellReader, Wrong

_LAYOUT = {"columns", "rows", "spacing_x", "spacing_y", "positions"}
# These fields differ from row to row and cannot contradict another, so `_together` skips them.
_FREE = {"mark", "location", "count", *LOADS}
_NEED_A_DIRECTION = ("edge_left", "edge_right", "edge_back", "shear_x", "torsion")


class Rows:
    def __init__(self, columns: list[CellReader], catalog: Catalog, reading: Reading) -> None:
        self._columns = [column for column in columns if column.source.usable]
        self._reading = reading
        self._products = {product.id: product for product in catalog}
        sources = [column.source for column in columns]
        self._headers = {source.field: source.header for source in reversed(sources)}
        self._unusable = {source.field for source in sources if not source.usable}
        self._per_anchor = [s for s in sources if s.meaning.per_anchor and s.field in LOADS]
        self._undirected = [
            s for s in sources if (s.field, s.meaning.kind) == ("shear_y", "undirected")
        ]
        self._marks: dict[str, int] = {}
        self._contradictions: dict[tuple[object, ...], str] = {}

    def read(self, line: Line) -> None:
        fields, wrong = self._cells(line)
        failed = self._unusable.union(name for name, _, _ in wrong)
        found = [(header, message) for _, header, message in wrong]
        # The message for M12x160 asks for the embedment already.
        if any(name == "element" and "embedment" in message for name, _, message in wrong):
            failed.add("embedment")
        for name in NEEDED:
            if name not in fields and name not in failed and name in self._headers:
                found.append((self._headers[name], f"it is empty, but the {name} must be stated."))
        if "mark" in fields:
            first = self._marks.setdefault(search_key(fields["mark"]), line.number)
            if first != line.number:
                message = (
                    f"the mark {quoted(fields['mark'])} is used twice: row {first} has it too."
                )
                found.append((self._headers["mark"], message))
        found += self._together(line, fields, failed)
        if found:
            self._reading.problems += [Problem(line.number, *problem) for problem in found]
        elif not failed and all(name in fields for name in NEEDED):
            if "steel" in fields:
                named = self._products[fields["product"]].steel_named(fields["steel"])
                fields["steel"] = named or fields["steel"]
            self._reading.rows.append(Row(line.number, fields))

    def _cells(self, line: Line) -> tuple[Values, list[tuple[str, str, str]]]:
        fields: Values = {}
        wrong = []
        for column in self._columns:
            source = column.source
            value = column(line.at(source.index))
            if value is None:
                continue
            if isinstance(value, Wrong):
                wrong.append((source.field, source.header, value.message))
            elif fields.setdefault(source.field, value) != value:
                message = (
                    f"two columns give the {source.field}, as {quoted(fields[source.field])} and "
                    f"{quoted(value)}. Delete or rename one of them."
                )
                wrong.append((source.field, source.header, message))
        return fields, wrong

    def _together(self, line: Line, fields: Values, failed: set[str]) -> list[tuple[str, str]]:
        """The header and message of each conflict between cells that are valid on their own."""
        found = []
        apart = _FREE | _LAYOUT if failed & _LAYOUT else _FREE
        stated = tuple(item for item in fields.items() if item[0] not in apart)
        if stated not in self._contradictions:
            try:
                Description.read(dict(stated))
                self._contradictions[stated] = ""
            except InputError as error:
                self._contradictions[stated] = str(error)
        if message := self._contradictions[stated]:
            name = next((w for w in re.findall(r"\w+", message) if w in self._headers), "")
            name = name or ("spacing_y" if "spacing_y" in message else "")
            name = name or ("spacing_x" if "spacing_x" in message else "columns")
            found.append((self._headers.get(name, name), message.removeprefix(f"{name}: ")))
        for source in self._per_anchor:
            group = fields.get("columns", 1) * fields.get("rows", 1) > 1
            if fields.get(source.field) and (group or len(fields.get("positions", ())) > 1):
                message = "it is per anchor, but this row is a group. Give the whole group's load."
                found.append((source.header, message))
        for source in self._undirected:
            sheared = fields.get("shear_y") and line.at(source.index)
            if sheared and any(fields.get(name) for name in _NEED_A_DIRECTION):
                message = "its direction matters on this row. Give it as shear_x and shear_y."
                found.append((source.header, message))
        return found


def misaligned(line: Line, width: int, separator: str) -> str:
    """Why a CSV row's cells may not be under their headers, if they may not."""
    if line.width <= width:
        return ""
    split_number = separator == "," and any(
        re.fullmatch(r"-?[0-9.]+ [0-9]+.*", f"{left} {right}")
        for left, right in pairwise(line.cells)
    )
    if len(line.cells) <= width and not split_number:
        return ""
    return (
        f"it has {line.width} cells, but the header has {width}. Put quotation marks round any "
        f"value with a {'comma' if separator == ',' else 'separator'} in it, or head every column."
    )
