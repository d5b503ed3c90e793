"""A record's photos, on pages of their own behind it."""

import io
from collections.abc import Callable

from PIL import Image

from siteapp.model.dates import local
from siteapp.reports.paper import DARK, Box, Paper
from siteapp.workflows.record import Photo, Record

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
