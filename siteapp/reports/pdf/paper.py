"""A PDF that is drawn with text, boxes, lines and QR codes at given places. Lengths are mm.

Only fpdf2's text() is used. It is many times faster than cell() or table(), and it reads no
markup, so whatever a user typed stays text.
"""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from fpdf import FPDF
from PIL import Image

from siteapp import __version__
from siteapp.model.errors import NotFoundError
from siteapp.model.text import printable
from siteapp.reports.label_stock import A4
from siteapp.reports.pdf.typeface import Face, Typeface
from siteapp.reports.qr import modules

# Greys only, since these pages are photocopied.
BLACK, DARK, MID, LIGHT, PALE, WHITE = 0, 70, 110, 190, 235, 255
# Some viewers smooth an image as they enlarge it, which would blur one pixel per module.
_PIXELS_PER_MODULE = 4
_LIT = bytes.maketrans(b"\0\1", b"\xff\0")


@dataclass(frozen=True, slots=True)
class Printed:
    content: bytes
    pages: int
    warnings: list[str]


class Text(NamedTuple):
    """One line, from its left end on the baseline. Typeface.fit and .wrap make lines."""

    x: float
    y: float
    text: str
    size: float
    bold: bool = False
    ink: int = BLACK


class Box(NamedTuple):
    """A rectangle: filled, or outlined if `line` is a thickness. A thin filled box is a rule."""

    x: float
    y: float
    width: float
    height: float
    ink: int = BLACK
    line: float = 0


class Stroke(NamedTuple):
    """A line through points that are measured from (x, y), or with no thickness a filled shape."""

    x: float
    y: float
    points: Sequence[tuple[float, float]]
    line: float = 0.15
    ink: int = BLACK
    dash: float = 0


class Disc(NamedTuple):
    """A circle with its centre at (x, y). Filled, or outlined if `line` is a thickness."""

    x: float
    y: float
    radius: float
    ink: int = BLACK
    line: float = 0


Shape = Text | Box | Stroke | Disc


class Paper:
    def __init__(
        self, title: str, fonts: Sequence[Path] = (), page: tuple[float, float] = A4
    ) -> None:
        self.typeface = Typeface(fonts)
        self._pdf = FPDF(format=page)
        self._pdf.render_color_fonts = False
        self._pdf.set_auto_page_break(False)
        self._pdf.set_title(title)
        self._pdf.set_creator(f"siteapp {__version__}")
        self._embedded: set[Face] = set()
        self._font: tuple[Face, float] | None = None
        self._ink = BLACK

    def add_page(self) -> None:
        self._pdf.add_page()

    @property
    def pages(self) -> int:
        return self._pdf.pages_count

    def bookmark(self, title: str, level: int = 0, y: float = 0) -> None:
        """Adds a bookmark that leads to `y` mm from the top of the current page."""
        self._pdf.set_y(y)
        self._pdf.start_section(printable(title), level)

    def line(
        self,
        x: float,
        y: float,
        text: str,
        width: float,
        size: float,
        *,
        bold: bool = False,
        ink: int = BLACK,
        least: float = 5,
    ) -> None:
        """One line of any text, kept within `width`."""
        text, size = self.typeface.fit(text, width, size, min(least, size), bold)
        self.draw([Text(x, y, text, size, bold, ink)])

    def draw(self, shapes: Iterable[Shape], x: float = 0, y: float = 0) -> None:
        """Shapes whose places are measured from (x, y)."""
        for shape in shapes:
            if isinstance(shape, Text):
                self._text(shape, x + shape.x, y + shape.y)
            else:
                self._figure(shape, x + shape.x, y + shape.y)

    def code(self, text: str, x: float, y: float, side: float) -> None:
        """A QR code. `side` includes the quiet zone."""
        rows = modules(text)
        dark = b"".join(map(bytes, rows))
        image = Image.frombytes("1", (len(rows), len(rows)), dark.translate(_LIT), "raw", "1;8")
        pixels = len(rows) * _PIXELS_PER_MODULE
        self._pdf.image(image.resize((pixels, pixels)), x, y, side, side)

    def picture(self, jpeg: bytes, x: float, y: float, width: float, height: float) -> None:
        self._pdf.image(io.BytesIO(jpeg), x, y, width, height)

    def finish(self, *warnings: str) -> Printed:
        if not self._pdf.page:
            raise NotFoundError("There is nothing to print.")
        content = bytes(self._pdf.output())
        return Printed(content, self._pdf.pages_count, [*self.typeface.warnings, *warnings])

    def _text(self, shape: Text, x: float, y: float) -> None:
        self._use_ink(shape.ink)
        before = ""
        for face, run in self.typeface.runs(shape.text, shape.bold):
            if before:
                x += self.typeface.width(before, shape.size, shape.bold)
            self._use_font(face, shape.size)
            self._pdf.text(x, y, run)
            before = run

    def _figure(self, shape: Box | Stroke | Disc, x: float, y: float) -> None:
        if shape.line:
            self._pdf.set_draw_color(shape.ink)
            self._pdf.set_line_width(shape.line)
        else:
            self._use_ink(shape.ink)
        style = "D" if shape.line else "F"
        if isinstance(shape, Box):
            self._pdf.rect(x, y, shape.width, shape.height, style)
        elif isinstance(shape, Disc):
            side = 2 * shape.radius
            self._pdf.ellipse(x - shape.radius, y - shape.radius, side, side, style)
        else:
            self._pdf.set_dash_pattern(shape.dash, shape.dash / 2)
            points = [(x + across, y + down) for across, down in shape.points]
            self._pdf.polyline(points, polygon=not shape.line, style=style)
            self._pdf.set_dash_pattern()

    def _use_font(self, face: Face, size: float) -> None:
        if self._font != (face, size):
            if face not in self._embedded:
                self._pdf.add_font(face.name, fname=face.path)
                self._embedded.add(face)
            self._pdf.set_font(face.name, size=size)
            self._font = face, size

    def _use_ink(self, ink: int) -> None:
        # While the two colours are equal, fpdf2 does not repeat the colour for every line.
        if self._ink != ink:
            self._pdf.set_fill_color(ink)
            self._pdf.text_color = self._pdf.fill_color
            self._ink = ink
