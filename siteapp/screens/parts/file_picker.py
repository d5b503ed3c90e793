"""Choosing one of the device's files: a schedule, unless a subclass wants another kind."""

import os
import string
import sys
from functools import partial
from pathlib import Path

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widget import Widget

from siteapp.model.errors import InputError
from siteapp.model.fields import Field
from siteapp.model.text import printable, read_text
from siteapp.screens.parts.paging import PER_PAGE, ListScreen
from siteapp.screens.parts.widgets import Scroller, Tap, Words

# The last two cannot be read, but the reader then says how to save them.
_KINDS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_PATH = Field("File or folder", partial(read_text, limit=1000))


def drives() -> list[Path]:
    """The roots of the drives on Windows, where no folder leads to a stick. Elsewhere, none."""
    roots = [f"{letter}:\\" for letter in string.ascii_uppercase] if sys.platform == "win32" else []
    return [Path(root) for root in roots if os.path.isdir(root)]  # noqa: PTH112


class FileScreen(ListScreen[Path]):
    empty = "No schedule and no folder here."

    def __init__(self) -> None:
        super().__init__()
        self._folder = Path.cwd()

    def compose(self) -> ComposeResult:
        yield self.bar("Which file?")
        yield Words(classes="heading")
        yield Scroller()
        with Horizontal(classes="line"):
            yield Tap("Up", lambda: self.flow(self._open, self._folder / ".."), id="up")
            yield Tap("Home", lambda: self.flow(self._open, Path("~")), id="home")
            yield Tap("Type it", lambda: self.flow(self._type), id="type")

    def wants(self, path: Path) -> bool:
        return path.suffix.lower() in _KINDS

    async def rows(self) -> list[Widget]:
        self.query_one(".heading", Words).say(printable(str(self._folder)))
        try:
            # Office keeps a lock file, ~$name, beside each workbook that is open.
            paths = [p for p in self._folder.iterdir() if not p.name.startswith((".", "~$"))]
        except OSError as error:
            raise InputError(f"This folder cannot be read: {error.strerror}.") from None
        paths.sort(key=lambda path: path.name.casefold())
        # Unlike Path's methods, os.path's isfile and isdir answer no where permission is denied.
        found = [(f"▸ Drive {root}", root) for root in drives() if not self._is_on(root)]
        found += [(p.name, p) for p in paths if self.wants(p) and os.path.isfile(p)]  # noqa: PTH113
        found += [(f"▸ {p.name}/", p) for p in paths if os.path.isdir(p)]  # noqa: PTH112
        return [
            Tap(printable(label), partial(self.flow, self._open, path), "row")
            for label, path in found[self.start : self.start + PER_PAGE + 1]
        ]

    def _is_on(self, drive: Path) -> bool:
        return self._folder.is_relative_to(drive)

    async def _open(self, path: Path) -> None:
        try:
            path = path.expanduser().resolve()
            is_file, is_folder = path.is_file(), path.is_dir()
        except (OSError, RuntimeError):
            is_file = is_folder = False
        if is_file:
            self.give(path)
        elif is_folder:
            self._folder = path
            await self.turn(0)
        else:
            raise InputError(f"{printable(str(path))} is no file or folder that can be opened.")

    async def _type(self) -> None:
        if typed := str(await self.ask("path", _PATH, {}) or "").strip("\"'"):
            await self._open(Path(typed) if typed.startswith("~") else self._folder / typed)
