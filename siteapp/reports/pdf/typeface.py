"""Which font prints each character, how wide a text is, and where its lines break."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from pathlib import Path

from fontTools.pens.basePen import NullPen
from fontTools.ttLib import TTFont
from fpdf import FPDF

from siteapp.catalog.catalog import DATA
from siteapp.model.text import printable, quoted

POINT = 25.4 / 72
_STAND_IN = "\N{REPLACEMENT CHARACTER}"
_MOST_NAMED = 12


class Face:
    """One font file."""

    def __init__(self, name: str, path: Path) -> None:
        self.name, self.path = name, path
        with path.open("rb") as file:
            font = TTFont(file, fontNumber=0)
            self._names: dict[int, str] = font.getBestCmap()
            self._glyphs = font.getGlyphSet()
            self._em: int = font["head"].unitsPerEm

    def width(self, character: str) -> float | None:
        """The character's width in ems, or None if this font cannot draw it."""
        try:
            glyph = self._glyphs[self._names[ord(character)]]
            # A damaged outline would otherwise fail only when the finished PDF is written.
            glyph.draw(NullPen())
            return float(glyph.width / self._em)
        except Exception:
            return None


@lru_cache(maxsize=2)
def _shipped(name: str) -> Face:
    return Face(name, DATA / "fonts" / f"{name}.ttf")


def _tried(name: str, path: Path) -> Face:
    """Loads a user's font and embeds it in a throwaway PDF, so that a broken one raises now."""
    face = Face(name, path)
    trial = FPDF()
    trial.render_color_fonts = False
    trial.add_font(name, fname=path)
    trial.output()
    return face


class Typeface:
    """DejaVu Sans with the user's fonts behind it. Sizes are points, widths mm."""

    def __init__(self, fallbacks: Sequence[Path] = ()) -> None:
        self._broken: list[Path] = []
        self._missing: set[str] = set()
        self._right_to_left = False
        faces = [_shipped("DejaVuSans")]
        for number, path in enumerate(fallbacks):
            try:
                faces.append(_tried(f"fallback{number}", path))
            except Exception:  # fontTools raises whatever the damage leads it to
                self._broken.append(path)
        self._faces = {False: faces, True: [_shipped("DejaVuSans-Bold"), *faces]}
        # Records repeat most of their words, so each is measured once.
        self._glyph = lru_cache(maxsize=None)(self._find_glyph)
        self._ems = lru_cache(maxsize=8192)(self._measure)
        self.runs = lru_cache(maxsize=4096)(self._runs)
        self.wrap = lru_cache(maxsize=4096)(self._wrap)

    def width(self, text: str, size: float, bold: bool = False) -> float:
        return self._ems(text, bold) * size * POINT

    def fit(
        self, text: str, width: float, size: float, least: float, bold: bool = False
    ) -> tuple[str, float]:
        """One line and its size: shrunk as far as `least`, and then cut short with "…"."""
        text = printable(text)
        if (needed := self.width(text, size, bold)) <= width:
            return text, size
        if (shrunk := int(10 * size * width / needed) / 10) >= least:
            return text, shrunk
        return self._head(text, width - self.width("…", least, bold), least, bold) + "…", least

    @property
    def warnings(self) -> list[str]:
        found = [
            f"The font {quoted(path.name)} cannot be read and was not used. "
            "Replace it with a TrueType or OpenType file."
            for path in self._broken
        ]
        if self._missing:
            named = [f"{c} (U+{ord(c):04X})" for c in sorted(self._missing)[:_MOST_NAMED]]
            more = len(self._missing) - len(named)
            found.append(
                f"No font has {', '.join(named)}{f' and {more} more' if more else ''}, so "
                f"{_STAND_IN} is printed instead. Add a font that has them to the fonts folder "
                "in the data folder."
            )
        if self._right_to_left:
            found.append("Right-to-left text is printed letter by letter from left to right.")
        return found

    def _find_glyph(self, character: str, bold: bool) -> tuple[Face, str, float]:
        self._right_to_left |= unicodedata.bidirectional(character) in ("R", "AL")
        for face in self._faces[bold]:
            if (ems := face.width(character)) is not None:
                return face, character, ems
        self._missing.add(character)
        return self._glyph(_STAND_IN, bold)

    def _measure(self, text: str, bold: bool) -> float:
        return sum([self._glyph(character, bold)[2] for character in text])

    def _runs(self, text: str, bold: bool) -> list[tuple[Face, str]]:
        """The text in pieces of one font each: fpdf2's text() has no fallback of its own."""
        if text.isascii():
            return [(self._faces[bold][0], text)]
        glyphs = (self._glyph(character, bold) for character in text)
        return [
            (face, "".join(glyph[1] for glyph in run))
            for face, run in groupby(glyphs, key=lambda glyph: glyph[0])
        ]

    def _wrap(self, text: str, width: float, size: float, bold: bool = False) -> tuple[str, ...]:
        """Lines that break at spaces, and inside a word only if it is longer than a line."""
        room = width / (size * POINT)
        space = self._ems(" ", bold)
        lines: list[str] = []
        used = room
        for word in printable(text).split():
            ems = self._ems(word, bold)
            if used + space + ems <= room:
                lines[-1] += " " + word
                used += space + ems
                continue
            while word:
                lines.append(word if ems <= room else self._head(word, width, size, bold))
                word = word[len(lines[-1]) :]
            used = self._ems(lines[-1], bold)
        return tuple(lines)

    def _head(self, text: str, width: float, size: float, bold: bool) -> str:
        """As much of the text as fits, and never nothing."""
        room = width / (size * POINT)
        for count, character in enumerate(text):
            room -= self._glyph(character, bold)[2]
            if room < 0:
                return text[: max(count, 1)]
        return text
