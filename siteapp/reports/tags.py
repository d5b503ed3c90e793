"""Tags: labels with an anchor's QR code, to be fixed beside it."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from siteapp.model.dates import local
from siteapp.model.errors import InputError
from siteapp.model.numbers import figure
from siteapp.reports.label_stock import DEFAULT, LAYOUTS, Layout, find_layout
from siteapp.reports.pdf.paper import WHITE, Box, Paper, Printed
from siteapp.reports.pdf.typeface import POINT
from siteapp.reports.record.sections import STOPPED
from siteapp.workflows.records.record import STATUSES, Record

__all__ = ["DEFAULT", "LAYOUTS", "tags_pdf"]

# Printers place a sheet a millimetre or two off, so nothing is drawn nearer a label's edge.
_EDGE = 2.5
_LEAST = 4.5


def tags_pdf(
    records: Iterable[Record], layout: str = DEFAULT, fonts: Sequence[Path] = (), skip: int = 0
) -> Printed:
    """One label for each anchor. `skip` leaves the first labels of a part-used sheet empty."""
    stock = find_layout(layout)
    if not 0 <= skip < stock.per_page:
        allowed = f"between 0 and {stock.per_page - 1}" if stock.per_page > 1 else "0"
        raise InputError(f"skip must be {allowed} for this layout ({stock.description}).")
    paper = Paper("Anchor tags", fonts, stock.page)
    for place, record in enumerate(records, skip):
        if place == skip or place % stock.per_page == 0:
            paper.add_page()
        _label(paper, record, stock, *stock.corner(place % stock.per_page))
    return paper.finish()


def _label(paper: Paper, record: Record, stock: Layout, x: float, y: float) -> None:
    side = min(stock.height - 3, stock.width * 0.46)
    paper.code(record.tag, x + 1, y + (stock.height - side) / 2, side)
    left = x + 1 + side
    width = x + stock.width - _EDGE - left
    # The longest line, the time, takes about 12.5 ems, and all the lines together take 10.
    em = min(width / 12.5, (stock.height - 2 * _EDGE) / 10)
    size = round(em / POINT, 1)
    stopped = record.status in STOPPED
    top = y + (stock.height - em * (9.8 if stopped else 7.8)) / 2

    def line(below: float, text: str, scale: float = 1, bold: bool = False) -> None:
        paper.line(left, top + below * em, text, width, size * scale, bold=bold, least=_LEAST)

    built = record.built
    line(1.5, _short_label(paper, record, width), 1.8, bold=True)
    line(3.2, record.id, 1.15, bold=True)
    line(4.8, record.plan.product_name)
    line(6.1, f"{built['element']} × {figure(built['embedment'])} mm")
    when = f"Set {local(record.set_at, record.zone)}" if record.set_at else "Not set when printed"
    line(7.4, when)
    if stopped:
        paper.draw([Box(left, top + 8.1 * em, width, 1.7 * em)])
        words, inset = STATUSES[record.status].upper(), 0.4 * em
        paper.line(left + inset, top + 9.4 * em, words, width, size * 1.2, bold=True, ink=WHITE)


def _short_label(paper: Paper, record: Record, width: float) -> str:
    """The mark and number, fitted to `width` mm. A long mark is cut, but never the number."""
    number = f"/{record.number}"
    room = width - paper.typeface.width(number, _LEAST, bold=True) - 0.1
    return paper.typeface.fit(record.mark, room, _LEAST, _LEAST, bold=True)[0] + number
