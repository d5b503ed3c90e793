"""The XML parts of a workbook, read within bounds."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import lru_cache
from xml.parsers import expat

from siteapp.model.errors import InputError
from siteapp.schedule.result import LARGEST_UNPACKED

DAMAGED = "The workbook is damaged or incomplete. Save it again, or ask for a new copy."
Attributes = dict[str, str]

_CHUNK = 1 << 18
_MOST_PARTS = 5000
_MOST_IN_A_SMALL_PART = 500_000
_BROKEN = (
    zipfile.BadZipFile, zlib.error, EOFError, OSError, LookupError, ValueError, OverflowError,
    NotImplementedError, expat.ExpatError,
)  # fmt: skip


@lru_cache(maxsize=512)
def local(tag: str) -> str:
    """An XML tag without its namespace prefix, which each writer chooses for itself."""
    return tag.rpartition(":")[2]


class Archive:
    def __init__(self, raw: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(raw))
        except _BROKEN:
            raise InputError(DAMAGED) from None
        parts = self._zip.infolist()
        # zipfile never unpacks more than a part's declared size, so that can be trusted.
        if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > LARGEST_UNPACKED:
            raise InputError(
                f"The workbook unpacks to more than {LARGEST_UNPACKED // 1_000_000} MB or "
                f"{_MOST_PARTS:,} parts. Save the schedule's sheet alone, or as CSV."
            )
        if any(part.flag_bits & 1 for part in parts):
            raise InputError("The file is encrypted. Save a copy without its password.")
        if any(part.compress_type not in (0, zipfile.ZIP_DEFLATED) for part in parts):
            raise InputError("The file is a ZIP archive, not a workbook. Unpack it first.")
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in parts}
        self.names = set(self._parts)

    def chunks(self, name: str) -> Iterator[bytes]:
        try:
            with self._zip.open(self._parts[name]) as part:
                while chunk := part.read(_CHUNK):
                    yield chunk
        except _BROKEN:
            raise InputError(DAMAGED) from None

    def parse(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> Iterator[float]:
        """Feeds the handlers, and pauses now and then with the share that is done."""
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_entities
        parser.StartElementHandler = start
        parser.EndElementHandler = end
        parser.CharacterDataHandler = text
        done = 0
        try:
            for chunk in self.chunks(name):
                parser.Parse(chunk)
                done += len(chunk)
                # Expat reads an unfinished tag again with each chunk, in quadratic time.
                if done - parser.CurrentByteIndex > 8 * _CHUNK:
                    raise InputError(DAMAGED)
                yield done / self._parts[name].file_size
            parser.Parse(b"", True)
        except _BROKEN:
            raise InputError(DAMAGED) from None

    def elements(self, name: str) -> list[tuple[str, Attributes]]:
        """Every element of a small part, in order."""
        found: list[tuple[str, Attributes]] = []
        for _ in self.parse(name, lambda tag, more: found.append((local(tag), more))):
            if len(found) > _MOST_IN_A_SMALL_PART:
                raise InputError("The workbook has too many styles or names. Save it as CSV.")
        return found

    def links(self, name: str) -> dict[str, tuple[str, str]]:
        """The parts that one part refers to: the kind and the name for each id."""
        folder, base = posixpath.split(name)
        listing = posixpath.join(folder, "_rels", f"{base}.rels")
        if listing not in self.names:
            return {}
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link["Target"]))[1:].lower(),
            )
            for _, link in self.elements(listing)
            if "Target" in link
        }


def _refuse_entities(*_: object) -> None:
    raise InputError(
        "The workbook declares XML entities, which no spreadsheet program does. "
        "Save it again as .xlsx or CSV."
    )
