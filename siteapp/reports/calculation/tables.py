"""The tables of a calculation: what went in, and what came out."""

import math
from collections.abc import Sequence

from siteapp.design.distances import Distance
from siteapp.design.result import BAR_METHOD, CheckResult, percent, resistance_text
from siteapp.model.description import Description
from siteapp.model.fields import FIELDS
from siteapp.model.numbers import at_least, figure
from siteapp.reports.calculation.symbols import symbols_in
from siteapp.reports.pdf.flow import Cell, Row, Setter
from siteapp.reports.pdf.pages import Part
from siteapp.reports.pdf.paper import BLACK, DARK, MID, Box
from siteapp.reports.wording import capital, cited, mode_name
from siteapp.workflows.plan.calculation import Calculation

_IN_THE_TITLE = ("product", "project", "mark", "location")
_LABEL = 46
_GUTTER = 6
_SEARCHED = "The least whole mm at which this check passes, found by repeating it at other depths"


def inputs(setter: Setter, width: float, stated: Description) -> Part:
    pairs = [
        (FIELDS[name].label, "see Anchors" if name == "positions" else FIELDS[name].show(value))
        for name, value in stated.to_json().items()
        if name not in _IN_THE_TITLE
    ]
    return _pairs(setter, width, "INPUTS (loads are design values on the whole group)", pairs)


def assumptions(setter: Setter, width: float, check: CheckResult) -> Part:
    pairs = []
    for line in check.assumed:
        name, colon, value = line.partition(": ")
        label = FIELDS[name].label if name in FIELDS else capital(name.replace("_", " "))
        value = {"true": "yes", "false": "no"}.get(value, value)
        pairs.append((label, value) if colon else ("", line))
    return _pairs(setter, width, "ASSUMED, because it was not stated", pairs)


def _pairs(setter: Setter, width: float, title: str, pairs: Sequence[tuple[str, str]]) -> Part:
    """Labels and values in two columns, read downwards. A long value has a row to itself."""
    half = (width - _GUTTER) / 2

    def cells(x: float, room: float, label: str, value: str) -> list[Cell]:
        return [Cell(x, _LABEL - 2, label, ink=DARK), Cell(x + _LABEL, room - _LABEL, value)]

    short = [pair for pair in pairs if setter.typeface.width(pair[1], setter.size) < half - _LABEL]
    depth, rows = (len(short) + 1) // 2, []
    for place in range(depth):
        beside = zip((0, width - half), short[place::depth], strict=False)
        rows.append([cell for x, pair in beside for cell in cells(x, half, *pair)])
    rows += [cells(0, width, *pair) for pair in pairs if pair not in short]
    heading = setter.heading(width, Cell(0, width, title))
    return Part(heading, [setter.row(*row, rule=width) for row in rows])


def modes(setter: Setter, width: float, check: CheckResult) -> Part:
    def cells(name: str, action: str, resistance: str, share: str, bold: bool) -> list[Cell]:
        return [
            Cell(0, 62, name, bold),
            Cell(62, 25, action, bold, right=True),
            Cell(87, 27, resistance, bold, right=True),
            Cell(width - 20, 20, share, bold, right=True),
        ]

    rows, loaded = [], bool(check.utilisation)
    for name, mode in check.modes.items():
        bold, share = name == check.governing, mode.utilisation
        if name.endswith("interaction"):
            forces = f"sum {figure(min(mode.action, 9999), 2)}", f"limit {mode.resistance:g}"
        else:
            forces = f"{figure(mode.action)} kN", resistance_text(mode.resistance)
        shown = (*forces, percent(share)) if loaded else ("", forces[1], "")
        row = setter.row(*cells(mode_name(name), *shown, bold), rule=width)
        if loaded:
            frame = Box(120, 0.35 * setter.em, width - 140, 0.75 * setter.em)
            filled = frame._replace(width=frame.width * min(share, 1), ink=BLACK if bold else MID)
            row.shapes += [filled, frame._replace(line=0.15)]
        rows.append(row)
    titles = ("Action", "Resistance", "Utilisation") if loaded else ("", "Resistance", "")
    return Part(setter.heading(width, *cells("FAILURE MODES", *titles, True)), rows)


def results(setter: Setter, width: float, check: CheckResult) -> Part:
    lines = []
    for kind, force in check.resistances.items():
        lines.append((f"Design resistance, {kind}", resistance_text(force), _origin(check, force)))
        # A refused check recommends nothing, even where it gives figures.
        if not check.refusals:
            why = cited(f"Design resistance / {check.gamma_load:g}", check.gamma_load_source)
            lines.append(
                (f"Recommended load, {kind}", resistance_text(check.recommended[kind]), why)
            )
    for name, mm in reversed(check.lengths.items()):
        lines.append((name, f"{at_least(mm)} mm", _line_of(check, mm) or _SEARCHED))
    if check.bars_needed is not None:
        lines.append(("Bars needed", str(check.bars_needed), "n_req of the working, rounded up"))
    for symbol, length in check.displacements.items():
        lines.append((f"Displacement {symbol}", f"{figure(length, 3)} mm", _line_of(check, length)))
    rows = [
        setter.row(
            Cell(0, 62, label, ink=DARK),
            Cell(62, 25, value, right=True),
            Cell(93, width - 93, why, ink=DARK),
            rule=width,
        )
        for label, value, why in lines
    ]
    return Part(setter.heading(width, Cell(0, width, "RESULTS, for the whole group")), rows)


def _line_of(check: CheckResult, length: float) -> str:
    """Names the last line of the working that gives this length. Empty if none does."""
    found = [
        f"{line.symbol} in the working of {capital(title)}"
        for title, lines in check.further.items()
        for line in lines
        if line.value == length and line.unit == "mm"
    ]
    return found[-1] if found else ""


def _origin(check: CheckResult, force: float) -> str:
    """Says which failure mode a design resistance is that of."""
    for name, mode in check.modes.items():
        if math.isclose(mode.resistance, force) and not name.endswith("interaction"):
            return f"The least resistance of its modes: {mode_name(name).lower()}"
    if check.method == BAR_METHOD:
        return "N_Rd,y,g of the working, at which the bars yield"
    return "The load, growing in its stated direction, at which the first of its modes is full"


def distances(setter: Setter, width: float, calculation: Calculation) -> Part:
    """The edge distances, spacing and thickness, each against the least that is allowed."""

    def cells(label: str, stated: str, least: str, word: str, why: str, bold: bool) -> list[Cell]:
        return [
            Cell(0, 34, label, bold),
            Cell(34, 20, stated, bold, right=True),
            Cell(54, 20, least, bold, right=True),
            Cell(78, 24, word, bold),
            Cell(103, width - 103, why, bold and not stated[:1].isdigit()),
        ]

    rows = []
    for one in calculation.distances:
        stated = "none" if one.stated is None else f"{figure(one.stated)} mm"
        least = f"{at_least(one.least.value)} mm" if one.least else "not given"
        why = cited(one.working, one.least.source) if one.least and one.working else ""
        why = why or (one.least.source if one.least else "The product's data has no such limit")
        row = cells(one.label, stated, least, _kept(one), why, one.kept is False)
        rows.append(setter.row(*row, rule=width))
    titles = cells("LEAST DISTANCES", "Stated", "Least", "Result", "Working and source", True)
    return Part(setter.heading(width, *titles), rows)


def _kept(distance: Distance) -> str:
    if distance.kept is not None:
        return "Verified" if distance.kept else "TOO SMALL"
    return "Keep on site" if distance.least else "Not verified"


def symbols(setter: Setter, width: float, check: CheckResult) -> Part:
    pairs = symbols_in(check)
    half, depth, rows = (width - _GUTTER) / 2, (len(pairs) + 1) // 2, []
    for place in range(depth):
        cells = []
        for x, (symbol, meaning) in zip((0, width - half), pairs[place::depth], strict=False):
            cells += [Cell(x, 15, symbol), Cell(x + 16, half - 16, meaning, ink=DARK)]
        rows.append(setter.row(*cells, rule=width))
    return Part(setter.heading(width, Cell(0, width, "SYMBOLS")), rows)


def anchors(setter: Setter, width: float, stated: Description, check: CheckResult) -> Part:
    """Where each anchor of a group stands, and its tension."""
    layout, tensions = stated.layout, check.anchor_tensions
    pulled = stated.has_demand and len(tensions) == len(layout)
    entries = [
        (str(n + 1), figure(x), figure(y), figure(tensions[n], 2) if pulled else "")
        for n, (x, y) in enumerate(layout if layout[1:] or stated.positions else ())
    ]
    third = (width - 4 * _GUTTER) / 3
    step = (third - 7) / 3

    def row(beside: Sequence[Sequence[str]], ink: int = BLACK) -> Row:
        cells = []
        for column, (number, *values) in enumerate(beside):
            x = column * (third + 2 * _GUTTER)
            cells.append(Cell(x, 7, number, ink=DARK))
            cells += [
                Cell(x + 7 + place * step, step, value, ink=ink, right=True)
                for place, value in enumerate(values)
            ]
        return setter.row(*cells, rule=width)

    depth = max((len(entries) + 2) // 3, min(len(entries), 4))
    rows = [row(entries[place::depth]) for place in range(depth)]
    titles = ("No.", "x, mm", "y, mm", "N, kN" if pulled else "")
    names = row([titles] * len(entries[:: depth or 1]), DARK)
    title = "ANCHORS"
    if pulled and any(tensions):
        even = len(set(tensions)) == 1
        title += ": the tension is shared evenly" if even else ": N is N_1, N_2… of the working"
    heading = setter.heading(width, Cell(0, width, title))
    heading.shapes += [shape._replace(y=shape.y + heading.height) for shape in names.shapes]
    heading.height += names.height
    return Part(heading, rows)
