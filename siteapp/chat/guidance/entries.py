"""The guidance entries in data/guidance. docs/chat.md says what each key means."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

from siteapp.catalog.catalog import DATA
from siteapp.model.errors import NotFoundError
from siteapp.model.notes import Json


@dataclass(frozen=True, slots=True, eq=False)
class Entry:
    id: str
    subject: str
    title: str
    text: str
    cues: str
    signs: Sequence[str] = ()
    steps: Sequence[str] = ()
    figures: Sequence[str] = ()
    engineer: bool = False
    hold: bool = False
    backed: bool = False
    # What a product's own sheet says, by the product's id: its `text` and its `source`.
    sheets: Json = field(default_factory=dict)


@cache
def entries() -> dict[str, Entry]:
    """Every entry by its id, in the order of the help list."""
    files = (tomllib.loads(path.read_text("utf-8")) for path in (DATA / "guidance").glob("*.toml"))
    return {
        entry["id"]: Entry(subject=file["subject"], **entry)
        for file in sorted(files, key=lambda file: file["order"])
        for entry in file["entry"]
    }


@cache
def samples() -> dict[str, list[str]]:
    """Ways in which each entry is asked for, by its id, and under other names the questions that
    need no guidance. They are plain text, since there are thousands, and only the search needs
    them."""
    found: dict[str, list[str]] = {}
    for path in sorted((DATA / "guidance" / "asked").glob("*.txt")):
        for line in path.read_text("utf-8").splitlines():
            if line.startswith("["):
                own = found.setdefault(line.strip("[]"), [])
            elif line and not line.startswith("#"):
                own.append(line)
    return found


def named(entry_id: str) -> Entry:
    if entry_id not in entries():
        raise NotFoundError("The help list has no such entry.")
    return entries()[entry_id]


def by_subject() -> dict[str, list[Entry]]:
    subjects: dict[str, list[Entry]] = {}
    for entry in entries().values():
        subjects.setdefault(entry.subject, []).append(entry)
    return subjects


def for_step(key: str) -> list[Entry]:
    """The entries that a step of a run links to. A step that has none gets those on its kit."""
    stage = {"refill": "set", "label": "cartridge", "end": "cure"}.get(key, key.partition("-")[0])
    found = [entry for entry in entries().values() if stage in entry.steps]
    return found or [entry for entry in entries().values() if "kit" in entry.steps]
