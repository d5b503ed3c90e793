"""Reads the cells of each line of the schedule into fields, or into all of their problems."""

import re
from itertools import pairwise
from math import inf

from siteapp.catalog.catalog import Catalog
from siteapp.catalog.product import Product
from siteapp.model.description import LOADS, Description
from siteapp.model.errors import InputError
from siteapp.model.notes import Values
from siteapp.model.text import quoted, search_key
from siteapp.schedule.callouts import CallOut, spell_out, steel_of
from siteapp.schedule.files.sheet import Line
from siteapp.schedule.result import MOST_ON_A_ROW, NEEDED, Problem
from siteapp.schedule.texts.cells import keep
from siteapp.schedule.values import CellReader, Wrong
from siteapp.schedule.vocabulary import FACTORS, sounds_like

_LAYOUT = {"columns", "rows", "spacing_x", "spacing_y", "positions"}
# These fields differ from row to row and cannot contradict another, so `_together` skips them.
_FREE = {"mark", "location", "count", "remarks", *LOADS}
_NEED_A_DIRECTION = ("edge_left", "edge_right", "edge_back", "shear_x", "torsion")


class Rows:
    def __init__(
        self,
        columns: list[CellReader],
        catalog: Catalog,
        problems: list[Problem],
        sheet: str,
        marks: dict[str, tuple[str, int]],
        given: Values,
        usual: str,
    ) -> None:
        """What is wrong is added to `problems`, and the place of each new mark to `marks`.

        `given` holds for each row without its own value, and `usual` is the table's M or Ø.
        """
        self._given: Values = {n: given[n] for n in ("product", "concrete") if n in given}
        self._steel, self._usual = given.get("steel", ""), usual
        self._steels: dict[tuple[str, str], str] = {}
        self._columns = [
            (column, column.known, column.source.index, column.source.key)
            for column in columns
            if column.source.usable
        ]
        self._problems, self._sheet, self._marks = problems, sheet, marks
        self._products = {product.id: product for product in catalog}
        sources = [column.source for column in columns]
        self._headers = {source.key: source.header for source in reversed(sources)}
        self._factors = not self._headers.keys().isdisjoint(FACTORS)
        self._unusable = {source.field for source in sources if not source.usable}
        self._per_anchor = [s for s in sources if s.meaning.per_anchor and s.field in LOADS]
        self._undirected = [
            s for s in sources if (s.field, s.meaning.kind) == ("shear_y", "undirected")
        ]
        self._per_plate = all(s.meaning.per_plate for s in sources if s.field in LOADS)
        self._second_edge = any(
            (s.field, s.meaning.kind) == ("edge_left", "undirected") for s in sources
        )
        self._contradictions: dict[tuple[object, ...], str] = {}

    def read(self, line: Line) -> Values:
        """The fields that could be read. They are whole only if no problem was added."""
        fields, wrong = self._cells(line)
        for name, value in self._given.items():
            if all(name != own for own, _, _ in wrong):
                fields.setdefault(name, value)
        product = self._products.get(fields.get("product", ""))
        factors = [fields.pop(name, None) for name in FACTORS] if self._factors else []
        if isinstance(call := fields.get("element"), CallOut):
            try:
                spell_out(call, fields, product, self._usual)
            except InputError as error:
                # Without its product, nothing can be said of a bare diameter.
                if product or not call.element.isdecimal():
                    wrong.append(("element", self._headers["element"], Wrong(str(error))))
                fields.pop("element")
            if call.says_more:
                keep(fields, "remarks", f"Called out as {call.text}")
        if any(factors) and (why := self._multiplied(fields, *factors)):
            header = self._headers["members" if factors[0] else "each"]
            wrong.append(("count", header, Wrong(why)))
        failed = set(self._unusable)
        for name, header, one in wrong:
            failed.add(name)
            self._problems.append(Problem(line.number, header, one.message, mortar=one.mortar))
            # The message for M12x160 asks for the embedment already.
            if name == "element" and "embedment" in one.message:
                failed.add("embedment")
        failed.update(["element"] if call else ())
        found = [
            (self._headers[name], f"it is empty, but the {name} must be stated.")
            for name in NEEDED
            if name not in fields and name not in failed and name in self._headers
        ]
        if "mark" in fields:
            here = (self._sheet, line.number)
            if (first := self._marks.setdefault(search_key(fields["mark"]), here)) != here:
                where = f"row {first[1]}" + f" of {quoted(first[0])}" * (first[0] != self._sheet)
                message = f"the mark {quoted(fields['mark'])} is used twice: {where} has it too."
                found.append((self._headers["mark"], message))
        found += self._together(line, fields, failed)
        for header, message in found:
            self._problems.append(Problem(line.number, header, message))
        if product:
            self._name_steel(fields, product)
        return fields

    def _name_steel(self, fields: Values, product: Product) -> None:
        if self._steel and "steel" not in fields:
            # A note's grade of rod says nothing of the bars, nor its grade of bar of the rods.
            of_bars, bar = "50" in self._steel[:4], str(fields.get("element")).startswith("Ø")
            if of_bars == bar and (not bar or product.steel_named(self._steel)):
                fields["steel"] = self._steel
        if typed := fields.get("steel"):
            if (key := (product.id, typed)) not in self._steels:
                self._steels[key] = product.steel_named(typed) or ""
            fields["steel"] = self._steels[key] or steel_of(product, typed)
            if not self._steels[key] and fields["steel"] != typed:
                keep(fields, "remarks", f"Steel: {typed}")

    def _cells(self, line: Line) -> tuple[Values, list[tuple[str, str, Wrong]]]:
        fields: Values = {}
        wrong = []
        cells, width = line.cells, len(line.cells)
        for column, known, index, key in self._columns:
            cell = cells[index] if index < width else ""
            value = known[cell] if cell in known else column(cell)
            if value is None:
                continue
            if isinstance(value, Wrong):
                wrong.append((key, column.source.header, value))
            elif fields.setdefault(key, value) != value:
                first, second = (quoted(getattr(v, "text", v)) for v in (fields[key], value))
                message = (
                    f"two columns give the {column.source.field}, as {first} and {second}. "
                    "Delete or rename one of them."
                )
                wrong.append((key, column.source.header, Wrong(message)))
        return fields, wrong

    def _multiplied(self, fields: Values, members: int | None, each: int | None) -> str:
        """Works out the count from the members and the anchors in each, or gives why it cannot."""
        count, header = fields.get("count"), self._headers.get("count", "")
        on_a_plate = len(fields.get("positions", ())) or (
            fields.get("columns", 1) * fields.get("rows", 1)
        )
        in_plates = each == on_a_plate and not (count or 0) % on_a_plate
        if members and not each and on_a_plate > 1 and count in (None, members * on_a_plate):
            each = on_a_plate
        if members and each:
            if count not in (None, members * each):
                return f"{members} × {each} is {members * each}, but the count is {count}."
            if members * each > MOST_ON_A_ROW:
                return f"a row takes at most {MOST_ON_A_ROW:,} anchors. Split it."
            fields["count"] = members * each
        elif not count and (members or "members" in self._headers):
            return "the count needs both the number of members and the anchors in each."
        elif not count:
            fields["count"] = each
        elif (members or each) != 1 and not sounds_like("in_all", header) and not in_plates:
            return 'the count may be for each or for all. Head that for all "Total qty".'
        loaded = any(fields.get(name) for name in LOADS) and not self._per_anchor
        rods = not str(fields.get("element")).startswith("Ø")
        if each and each != on_a_plate and loaded and rods and not self._per_plate:
            return (
                f"the load may be on each anchor or on all {each}. Give their columns, rows and "
                'spacing, or head the load "per anchor".'
            )
        return ""

    def _together(self, line: Line, fields: Values, failed: set[str]) -> list[tuple[str, str]]:
        """The header and message of each conflict between cells that are valid on their own."""
        found = []
        apart = _FREE | _LAYOUT if failed & _LAYOUT else _FREE
        stated = tuple([item for item in fields.items() if item[0] not in apart])
        if (message := self._contradictions.get(stated)) is None:
            try:
                Description.read(dict(stated))
                message = ""
            except InputError as error:
                message = str(error)
            self._contradictions[stated] = message
        if message:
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
            others = [name for name in _NEED_A_DIRECTION if fields.get(name)] if sheared else []
            # EN 1992-4 measures c1 in the direction of the shear, and c2 across it. That is relied
            # on only where c1 is also the nearer edge.
            across = self._second_edge and others == ["edge_left"]
            if others and not (across and fields.get("edge_front", inf) <= fields["edge_left"]):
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
