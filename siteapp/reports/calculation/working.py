"""Every step of a calculation, numbered so that a later mode can refer back to it."""

from dataclasses import replace

from siteapp.design.result import CheckResult
from siteapp.design.terms import Line
from siteapp.model.numbers import figure
from siteapp.reports.pdf.flow import Cell, Row, Setter
from siteapp.reports.pdf.pages import Part
from siteapp.reports.pdf.paper import DARK
from siteapp.reports.wording import capital, mode_name

# Where each column starts. The source takes the rest of the width.
_SYMBOL, _FORMULA, _VALUE, _UNIT, _SOURCE = 10, 29, 112, 133, 143
_SMALL = 6


def working(setter: Setter, width: float, check: CheckResult, document: str) -> list[Part]:
    chapters = [(mode_name(name), mode.working) for name, mode in check.modes.items()]
    chapters += [(capital(title), lines) for title, lines in check.further.items()]
    # One symbol can stand for different values in different modes, so a whole line is the key.
    printed: dict[Line, str] = {}
    parts = []
    for chapter, (title, lines) in enumerate(filter(lambda pair: pair[1], chapters), 1):
        rows: list[Row] = []
        earlier = []
        for line in lines:
            if line in printed:
                earlier.append(f"{line.symbol} = {_value(line)} [{printed[line]}]")
            else:
                printed[line] = f"{chapter}.{len(rows) + 1}"
                rows.append(_step(setter, width, printed[line], line, document))
        if earlier:
            words = Cell(_SYMBOL, width - _SYMBOL, f"From above: {'; '.join(earlier)}", ink=DARK)
            rows.insert(0, setter.row(words, rule=width))
        heading = setter.heading(
            width,
            Cell(0, _SYMBOL, str(chapter)),
            Cell(_SYMBOL, _VALUE - _SYMBOL, f"WORKING: {title}"),
            Cell(_VALUE, _UNIT - _VALUE - 1, "Value", right=True),
            Cell(_SOURCE, width - _SOURCE, "Source"),
        )
        parts.append(Part(heading, rows))
    return parts


def _value(line: Line) -> str:
    """A line's value as text, with the same digits as later formulas show for it."""
    value = line.value
    return f"{value:.4g}" if abs(value) >= 1e9 else figure(value, 4 if abs(value) < 10 else 2)


def _step(setter: Setter, width: float, number: str, line: Line, document: str) -> Row:
    """The formula, and below it the same with numbers, unless both fit on one line."""
    room, expression = _VALUE - _FORMULA - 1, line.expression
    formula, equals, numbers = expression.rpartition(" = ")
    if not equals or setter.typeface.width(expression, setter.size) <= room:
        # A value that is only read has nothing to work out.
        formula, numbers = "" if expression == _value(line) else expression, ""
    bold = line.symbol.startswith("β")
    row = setter.row(
        Cell(0, _SYMBOL, number, ink=DARK),
        Cell(_SYMBOL, _FORMULA - _SYMBOL - 1, line.symbol, bold),
        Cell(_FORMULA, room, formula),
        Cell(_VALUE, _UNIT - _VALUE - 1, _value(line), bold, right=True),
        Cell(_UNIT, _SOURCE - _UNIT - 1, line.unit),
    )
    if numbers:
        below = setter.row(Cell(_FORMULA, room, f"= {numbers}"))
        down = setter.row(Cell(_FORMULA, room, formula)).height - 0.25 * setter.em
        row.shapes += [shape._replace(y=shape.y + down) for shape in below.shapes]
        row.height = max(row.height, down + below.height)
    place = str(line.source).removeprefix(f"{document}, ")  # the title names the document
    source = replace(setter, size=_SMALL).row(Cell(_SOURCE, width - _SOURCE, place, ink=DARK))
    row.shapes += [shape._replace(y=shape.y + 0.4) for shape in source.shapes]
    row.height = max(row.height, source.height + 0.6)
    rule = setter.row(rule=width)
    row.shapes += [shape._replace(y=row.height - 0.04) for shape in rule.shapes]
    return row
