"""Tells a log from a copy of it, by where its file is. A copy must write under a new name."""

import platform
from pathlib import Path

from siteapp.model.text import printable

# Every process on one PostgreSQL database is the same device, wherever it runs.
_SERVER = "server"


def home_of(path: Path | None) -> str:
    """The host's name, the path and the file's number on its disk, on a line each."""
    if path is None:
        return _SERVER
    return "\n".join(map(printable, (platform.node(), str(path.absolute()), _number(path))))


def _number(path: Path) -> str:
    return str(path.stat().st_ino or "")  # Some file systems number every file 0.


def is_same_file(stored: str, now: str) -> bool:
    """Whether two results of `home_of` name the same file. Two of the three parts must agree,
    because each can change alone: macOS renames its host with the network, a folder is moved, a
    memory card numbers its files anew. A copy differs in its number, and in its host or its
    path."""
    before, after = stored.split("\n"), now.split("\n")
    if len(before) != len(after) or now == _SERVER:
        # Format 0001 stored the host and the path, on one line.
        return stored == " ".join(after[:2])
    return sum(old == new != "" for old, new in zip(before, after, strict=True)) >= 2
