"""The installation record: one A4 page for each anchor, and behind it any photos."""

import io
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from PIL import Image

from siteapp.model.dates import local
from siteapp.model.numbers import figure
from siteapp.reports.pdf import flow
from siteapp.reports.pdf.flow import Band, Cell, Row, Section, Setter
from siteapp.reports.pdf.paper import BLACK, DARK, PALE, WHITE, Box, Paper, Printed, Text
from siteapp.reports.record.body import WIDTH, body
from siteapp.reports.record.sections import STOPPED
from siteapp.reports.wording import FOOT_NOTE
from siteapp.workflows.records.record import Photo, Record

# The JPEG with that hash, or None while it is on another device.
Pictures = Callable[[str], bytes | None]

_LEFT, _TOP, _WIDTH, _HEIGHT, _GAP = 15, 30, 89, 70, 6
_PER_PAGE = 6


def photo_page_count(record: Record) -> int:
    return -(-len(record.photos) // _PER_PAGE)


def photo_pages(
    paper: Paper, record: Record, pictures: Pictures, new_page: Callable[[], None]
) -> None:
    for number, photo in enumerate(record.photos):
        row, column = divmod(number % _PER_PAGE, 2)
        if row == column == 0:
            new_page()
            paper.line(_LEFT, 14, f"PHOTOS · ANCHOR {record.id}", 184, 7, ink=DARK)
            paper.line(_LEFT, 21, record.label, 184, 17, bold=True, least=7)
            paper.line(_LEFT, 286, f"Record digest (SHA-256): {record.digest}", 184, 6.5)
        x, y = _LEFT + column * (_WIDTH + _GAP), _TOP + row * (_HEIGHT + 14)
        _photo(paper, record, photo, pictures(photo.hash), x, y)


def _photo(
    paper: Paper, record: Record, photo: Photo, content: bytes | None, x: float, y: float
) -> None:
    if content is None:
        paper.draw([Box(x, y, _WIDTH, _HEIGHT, line=0.2)])
        paper.line(x + 4, y + 8, "This log does not have the photo yet.", _WIDTH - 8, 9)
    else:
        width, height = Image.open(io.BytesIO(content)).size
        scale = min(_WIDTH / width, _HEIGHT / height)
        paper.picture(content, x, y + _HEIGHT - height * scale, width * scale, height * scale)
    caption = f"{photo.title}, {local(photo.at, record.zone)}, {photo.who}"
    paper.line(x, y + _HEIGHT + 4, caption, _WIDTH, 8)
    paper.line(x, y + _HEIGHT + 7.5, f"SHA-256 {photo.hash}", _WIDTH, 5, ink=DARK)


_MARGIN = 15  # wider on the left, for a hole punch
_BODY_TOP, _BODY_BOTTOM = 45, 262
_CODE = 34
_LARGEST, _SMALLEST, _SIZE_STEP = 8.0, 5.0, 0.25
# What is left off first when the smallest type is not enough, and how many rows of it stay.
_SPARED = (
    ("sources", 1), ("notes", 3), ("check", 4), ("steps", 30), ("what", 8), ("conditions", 6),
    ("notes", 0), ("steps", 10), ("check", 3), ("deviations", 5), ("steps", 0), ("conditions", 0),
    ("what", 0), ("where", 0), ("cure", 0), ("sources", 0), ("check", 0), ("deviations", 0),
)  # fmt: skip


def records_pdf(
    records: Iterable[Record], fonts: Sequence[Path] = (), pictures: Pictures = lambda _: None
) -> Printed:
    """The records as one PDF. `fonts` are tried in turn for characters that DejaVu Sans lacks."""
    paper = Paper("Installation records", fonts)
    shortened = [record.id for record in records if not record_pages(paper, record, pictures)]
    return paper.finish(*shortening(shortened))


def record_pages(
    paper: Paper, record: Record, pictures: Pictures, new_page: Callable[[], None] | None = None
) -> bool:
    """Draws a record and its photos, and gives whether all of the record fitted on its page.

    `new_page` starts each page, for a document that frames its own.
    """
    new_page = new_page or paper.add_page
    new_page()
    _head(paper, record)
    bands = _fitted(paper, record)
    flow.draw(paper, bands, _MARGIN, _BODY_TOP)
    _foot(paper, record)
    photo_pages(paper, record, pictures, new_page)
    sections = (section for band in bands for column in band for section in column.sections)
    return not any(s.left_off or any(row.cut for row in s.rows) for s in sections)


def shortening(anchors: Sequence[str]) -> list[str]:
    """The warning for records that did not fit, if there are any."""
    more = f" and {len(anchors) - 5} more" if len(anchors) > 5 else ""
    words = (
        f"Not everything fits on the page of {', '.join(anchors[:5])}{more}. "
        "The page says where; siteapp show ID has all of it."
    )
    return [words] if anchors else []


def _fitted(paper: Paper, record: Record) -> list[Band]:
    """The body in the largest type that fits, or else in the smallest with rows left off."""
    room, size = _BODY_BOTTOM - _BODY_TOP, _LARGEST
    while True:
        setter = Setter(paper.typeface, size)
        bands = body(record, setter)
        needed = flow.height(bands)
        if needed <= room:
            return bands
        if size == _SMALLEST:
            break
        # Smaller type also wraps less, so the height falls faster than the size does.
        guess = int(size * (room / needed) ** 0.6 / _SIZE_STEP) * _SIZE_STEP
        size = max(min(guess, size - _SIZE_STEP), _SMALLEST)

    def notice(section: Section) -> Row:
        count = "1 entry is" if section.left_off == 1 else f"{section.left_off} entries are"
        words = f"{count} left off. See: siteapp show {record.id}"
        return setter.row(Cell(2 * section.framed, section.width - 4, words, bold=True))

    flow.shorten(bands, room, _SPARED, notice)
    return bands


def _head(paper: Paper, record: Record) -> None:
    # The quiet zone may reach into the margin: it is white as well.
    code_x = _MARGIN + WIDTH - _CODE + 2.5
    paper.code(record.tag, code_x, 9, _CODE)
    right = code_x - 1
    id_x = right - paper.typeface.width(record.id, 12, bold=True)
    paper.line(id_x, 14, "ANCHOR ID", 30, 7, ink=DARK)
    paper.draw([Text(id_x, 20.5, record.id, 12, bold=True)])
    room = id_x - _MARGIN - 5
    paper.line(_MARGIN, 14, "INSTALLATION RECORD · BONDED ANCHOR", room, 7, ink=DARK)
    paper.line(_MARGIN, 21, record.label, room, 17, bold=True, least=7)
    built = record.built
    what = f"{record.plan.product_name} · {built['element']} × {figure(built['embedment'])} mm"
    paper.line(_MARGIN, 26, f"{what} · {record.project}", right - _MARGIN, 9, least=6)

    stopped = record.status in STOPPED
    band = Box(_MARGIN, 28.5, right - _MARGIN, 13.5, BLACK if stopped else PALE)
    paper.draw([band, band._replace(ink=BLACK, line=0.3)])
    ink, room = WHITE if stopped else BLACK, band.width - 6
    paper.line(_MARGIN + 3, 35.6, record.headline, room, 16, bold=True, ink=ink)
    below = [f"Status as of {local(record.as_of, record.zone)} ({record.zone})"]
    if record.entered_afterwards:
        below.append("ENTERED AFTERWARDS")
    paper.line(_MARGIN + 3, 39.9, " · ".join(below), room, 7.5, ink=ink)


def _foot(paper: Paper, record: Record) -> None:
    half = (WIDTH - 8) / 2
    for x, role in ((_MARGIN, "Installer"), (_MARGIN + WIDTH - half, "Supervisor")):
        paper.draw(
            [
                Box(0, 0, half, 0.25),
                Text(0, 3, role, 7, bold=True),
                Text(18, 3, "name and signature", 7, ink=DARK),
                Text(half - 22, 3, "date", 7, ink=DARK),
            ],
            x,
            _BODY_BOTTOM + 11,
        )
    paper.line(_MARGIN, 282.5, f"Record digest (SHA-256): {record.digest}", WIDTH, 6.5)
    paper.line(_MARGIN, 286, FOOT_NOTE, WIDTH, 6.5, ink=DARK)
