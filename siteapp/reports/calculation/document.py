"""The design calculation: A4 pages that an engineer can check by hand."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from siteapp import __version__
from siteapp.design.result import CheckResult, verdict
from siteapp.model.notes import Note
from siteapp.model.numbers import figure
from siteapp.reports.calculation import tables
from siteapp.reports.calculation.drawing import drawing
from siteapp.reports.calculation.working import working
from siteapp.reports.pdf.flow import Cell, Row, Setter
from siteapp.reports.pdf.pages import Part, paginate
from siteapp.reports.pdf.paper import BLACK, DARK, PALE, WHITE, Box, Paper, Printed, Text
from siteapp.reports.wording import BASES, FOOT_NOTE, cited, method_name
from siteapp.workflows.plan.calculation import Calculation

_MARGIN, _WIDTH = 15, 184  # wider on the left, for a hole punch
_TOP, _BOTTOM = 17, 268
_SIZE = 7.5
_LABEL = 24


def calculation_pdf(calculation: Calculation, fonts: Sequence[Path] = ()) -> Printed:
    """The calculation as a PDF. `fonts` are tried in turn for characters that DejaVu Sans lacks."""
    paper = Paper("Design calculation", fonts)
    setter = Setter(paper.typeface, _SIZE, most_lines=None)
    stated, check = calculation.stated, calculation.check
    parts = [
        _title(setter, calculation),
        _verdict(setter, check),
        _notes(setter, "REFUSED", check.refusals, alarm=True),
        _listed(setter, "ADVICE", check.advice or ()),
        _notes(setter, "WARNINGS", check.warnings),
        tables.modes(setter, _WIDTH, check),
        tables.results(setter, _WIDTH, check),
        tables.distances(setter, _WIDTH, calculation),
        tables.inputs(setter, _WIDTH, stated),
        tables.assumptions(setter, _WIDTH, check),
        drawing(setter, _WIDTH, calculation),
        tables.anchors(setter, _WIDTH, stated, check),
        *working(setter, _WIDTH, check, calculation.product.document),
        tables.symbols(setter, _WIDTH, check),
    ]
    pages = paginate(parts, _BOTTOM - _TOP)
    for number, page in enumerate(pages, 1):
        paper.add_page()
        _frame(paper, calculation, f"Page {number} of {len(pages)}")
        for y, row in page:
            paper.draw(row.shapes, _MARGIN, _TOP + y)
    return paper.finish()


def _subject(calculation: Calculation) -> str:
    stated = calculation.stated
    count = f"{len(stated.layout)} × " if stated.layout[1:] else ""
    what = " ".join(filter(None, [stated.element, stated.steel]))
    return f"{calculation.product.name} · {count}{what}, {figure(stated.embedment or 0)} mm deep"


def _frame(paper: Paper, calculation: Calculation, page: str) -> None:
    """Draws the header and signature lines, which every page has so that it can be traced."""
    stated = calculation.stated
    words = ["DESIGN CALCULATION", stated.mark, _subject(calculation), stated.project]
    paper.line(_MARGIN, 13, " · ".join(filter(None, words)), _WIDTH - 26, 7, ink=DARK, least=6)
    paper.line(_MARGIN + _WIDTH - paper.typeface.width(page, 7), 13, page, 26, 7, ink=DARK)
    half = (_WIDTH - 8) / 2
    for x, role in ((_MARGIN, "Prepared by"), (_MARGIN + _WIDTH - half, "Checked by")):
        marks = (
            Text(21, 3, "name and signature", 7, ink=DARK),
            Text(half - 22, 3, "date", 7, ink=DARK),
        )
        paper.draw([Box(0, 0, half, 0.25), Text(0, 3, role, 7, bold=True), *marks], x, _BOTTOM + 8)
    paper.line(_MARGIN, 283, BASES, _WIDTH, 6.5, ink=DARK)
    paper.line(_MARGIN, 286, FOOT_NOTE, _WIDTH, 6.5, ink=DARK)


def _title(setter: Setter, calculation: Calculation) -> Part:
    stated, product = calculation.stated, calculation.product
    lines = [
        ("Project", stated.project),
        ("Mark", stated.mark),
        ("Location", stated.location),
        ("Product", f"{product.maker} {product.name}"),
        ("Document", f"{product.document}. Data revision {product.revision}"),
        ("Method", f"{method_name(calculation.check)}, calculated by siteapp {__version__}"),
    ]
    rows = [replace(setter, size=15).row(Cell(0, _WIDTH, _subject(calculation), bold=True))]
    rows += [
        setter.row(Cell(0, _LABEL, label, ink=DARK), Cell(_LABEL, _WIDTH - _LABEL, text))
        for label, text in lines
        if text
    ]
    return Part(None, rows)


def _verdict(setter: Setter, check: CheckResult) -> Part:
    words = verdict(check)
    if check.refusals:
        words = "Refused, so not verified."
        words += " The figures are for information only." if check.modes else ""
    ink, ground = (BLACK, PALE) if check.ok else (WHITE, BLACK)
    text = replace(setter, size=12).row(Cell(3, _WIDTH - 6, words, True, ink))
    band = Box(0, 0, _WIDTH, text.height + 4, ground)
    shapes = [shape._replace(y=shape.y + 2) for shape in text.shapes]
    return Part(None, [Row(band.height, [band, band._replace(ink=BLACK, line=0.3), *shapes])])


def _notes(setter: Setter, title: str, notes: Sequence[Note], alarm: bool = False) -> Part:
    return _listed(setter, title, [cited(n.message, n.source) for n in notes], alarm)


def _listed(setter: Setter, title: str, texts: Sequence[str], alarm: bool = False) -> Part:
    rows = [setter.row(Cell(0, 4, "•"), Cell(4, _WIDTH - 4, text, alarm)) for text in texts]
    return Part(setter.heading(_WIDTH, Cell(2 * alarm, _WIDTH - 4, title), alarm=alarm), rows)
