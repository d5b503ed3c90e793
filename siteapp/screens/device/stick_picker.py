"""Choosing a sync file on a stick, or the folder for one."""

import os
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.containers import Horizontal
from textual.widget import Widget

from siteapp.model.errors import InputError
from siteapp.model.text import printable
from siteapp.screens.parts.file_picker import FileScreen
from siteapp.screens.parts.paging import PER_PAGE
from siteapp.screens.parts.widgets import Tap, Words

# Where Linux and macOS mount a stick.
MOUNTS = ("/run/media", "/media", "/Volumes")


def _visible(folder: Path) -> list[Path]:
    paths = (path for path in folder.iterdir() if not path.name.startswith("."))
    return sorted(paths, key=lambda path: path.name.casefold())


def _first_folder() -> Path:
    for folder in map(Path, MOUNTS):
        if os.access(folder, os.R_OK) and folder.is_dir() and _visible(folder):
            return folder
    return Path.cwd()


class StickScreen(FileScreen):
    """With `new_name`, it gives that file in the chosen folder."""

    last_folder: ClassVar[Path | None] = None

    def __init__(self, new_name: str | None = None) -> None:
        super().__init__()
        self.empty = "No folder in this one." if new_name else "No sync file and no folder here."
        self._new_name, last = new_name, self.last_folder
        self._folder = last if last and os.access(last, os.R_OK) else _first_folder()

    def bar(self, title: str, *more: Tap) -> Horizontal:
        if not (name := self._new_name):
            return super().bar(title, *more)
        here = Tap("Write here", lambda: self.give(self._folder / name), "main", id="here")
        return super().bar("Which folder?", here)

    def give(self, result: Path | None) -> None:
        if result:
            StickScreen.last_folder = result.parent
        super().give(result)

    async def rows(self) -> list[Widget]:
        self.query_one(".heading", Words).say(printable(str(self._folder)))
        try:
            paths = _visible(self._folder)
        except OSError as error:
            raise InputError(f"This folder cannot be read: {error.strerror}.") from None
        found = [(p.name, p) for p in paths if p.suffix.lower() == ".sync" and not self._new_name]
        # Unlike Path's own, this answers no where permission is denied.
        found += [(f"▸ {p.name}/", p) for p in paths if os.path.isdir(p)]  # noqa: PTH112
        return [
            Tap(printable(label), partial(self.flow, self._open, path), "row")
            for label, path in found[self.start : self.start + PER_PAGE + 1]
        ]
