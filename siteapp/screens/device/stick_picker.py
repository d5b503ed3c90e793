"""Choosing a sync file on a stick, or the folder for one."""

import os
from pathlib import Path
from typing import ClassVar

from textual.containers import Horizontal

from siteapp.screens.parts.file_picker import FileScreen
from siteapp.screens.parts.widgets import Tap

# Where Linux and macOS mount a stick. On Windows, every folder lists the other drives.
MOUNTS = ("/run/media", "/media", "/Volumes")


def _first_folder() -> Path:
    for folder in map(Path, MOUNTS):
        if os.access(folder, os.R_OK) and folder.is_dir() and any(folder.glob("[!.]*")):
            return folder
    return Path.cwd()


class StickScreen(FileScreen):
    """Gives the chosen sync file or, with `new_name`, the path of that name in the chosen
    folder."""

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

    def wants(self, path: Path) -> bool:
        return path.suffix.lower() == ".sync" and not self._new_name
