"""Sync through a file: gzip of JSON lines. It holds the whole journal, so any order will do."""

import base64
import gzip
import hashlib
import json
import os
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from siteapp.model.errors import (
    DamagedError,
    InputError,
    NewerReleaseError,
    NotAllowedError,
    RefusedError,
)
from siteapp.model.events.bodies import Vouched
from siteapp.model.events.event import stamp
from siteapp.model.notes import Json
from siteapp.model.text import printable
from siteapp.services.files import whole_file
from siteapp.services.progress import Progress, silent
from siteapp.services.site import Site
from siteapp.services.sync import exchange
from siteapp.services.sync.sync_client import Synced
from siteapp.services.work import photos
from siteapp.services.writer import author_of
from siteapp.store import journal, peers, wire

_MAGIC = "siteapp-sync"


def _require_own_device(site: Site) -> None:
    if site.user:
        raise NotAllowedError("A sync file is written and read on the device itself.")


def own_name(site: Site) -> str:
    """The name of this device's sync file. Each has its own, so one stick can go round them all."""
    return f"siteapp-{site.database.writing_as()[:8]}.sync"


def _line(content: object) -> bytes:
    return json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"


def write_file(site: Site, path: Path, progress: Progress = silent) -> Synced:
    _require_own_device(site)
    result = Synced()
    with site.database.read() as session:
        heads, names = journal.heads(session), peers.photos_held(session)
    _require_safe_to_replace(site, path)
    with whole_file(path) as raw, gzip.GzipFile("", "wb", 3, raw) as file:
        header = {_MAGIC: wire.FORMAT, "from": site.database.device, "heads": heads}
        file.write(_line(header))
        for head in heads:
            after = 0
            while after < head.seq:
                progress("Writing", result.sent, sum(one.seq for one in heads))
                with site.database.read() as session:
                    items = exchange.batch(session, head.branch, after)
                if not (items := [item for item in items if item[2] <= head.seq]):
                    break
                file.write(_line({"events": items}))
                after, result.sent = items[-1][2], result.sent + len(items)
        for name in names:
            progress("Writing photos", result.photos, len(names))
            file.write(_line({"photo": base64.b64encode(photos.require(site, name)).decode()}))
            result.photos += 1
        file.write(_line({"end": True}))
    return result


def _require_safe_to_replace(site: Site, path: Path) -> None:
    """Raises RefusedError unless this log holds all that the file at `path` does. A stick goes from
    tablet to tablet, and may hold the only copy of someone's work."""
    if not os.path.isfile(path) or not path.stat().st_size:  # noqa: PTH113 (that may raise)
        return
    try:
        theirs = exchange.read_heads(next(_lines(path))["heads"])
    except (DamagedError, InputError, NewerReleaseError, KeyError):
        raise RefusedError(f"{printable(str(path))} is there already. Name another file.") from None
    with site.database.read() as session:
        lacking, awaited = exchange.lacking(session, theirs), set(peers.photos_awaited(session))
    if lacking or (awaited and not awaited.isdisjoint(_photos_in(path))):
        raise RefusedError(
            f"{printable(str(path))} holds work that this log lacks. Take it in first, or write "
            "to another file."
        )


def _photos_in(path: Path) -> Iterator[str]:
    with suppress(DamagedError, InputError, TypeError, ValueError):
        for content in _lines(path):
            if "photo" in content:
                yield hashlib.sha256(base64.b64decode(content["photo"])).hexdigest()


def _lines(path: Path) -> Iterator[Json]:
    name, first = printable(str(path)), True
    try:
        with gzip.open(path) as file:
            for content in _parsed(file):
                if first and not isinstance(content.get(_MAGIC), int):
                    raise ValueError
                if first and content[_MAGIC] > wire.FORMAT:
                    raise NewerReleaseError(f"{name} is from a newer siteapp. Update this one.")
                first = False
                yield content
    except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
        raise InputError(f"{name}: {error.strerror}.") from None
    except (OSError, EOFError, ValueError, RecursionError, zlib.error):
        why = "is not a sync file" if first else "is cut short or damaged. Write it again"
        raise (InputError if first else DamagedError)(f"{name} {why}.") from None


def _parsed(file: IO[bytes] | gzip.GzipFile) -> Iterator[Json]:
    content: Any = None
    while line := file.readline(exchange.LARGEST_BATCH):
        if not isinstance(content := json.loads(line), dict):
            raise ValueError
        yield content
    if not (content and content.get("end")):
        raise EOFError


def read_file(site: Site, path: Path, progress: Progress = silent) -> Synced:
    """Takes in a sync file. No token proves where a file comes from, so whoever takes it in vouches
    for it, and the log says so."""
    _require_own_device(site)
    author_of(site)
    try:
        return _take(site, path, progress)
    except NewerReleaseError as error:
        kept = exchange.keep(site, path.read_bytes(), ".sync")
        raise NewerReleaseError(f"{error} The file is kept as {kept}.") from None


def _take(site: Site, path: Path, progress: Progress) -> Synced:
    # Read through once, so that a damaged file changes nothing.
    total = sum(1 for _ in _lines(path))
    lines, result, newer, early = _lines(path), Synced(), None, 0
    header = next(lines)
    theirs = exchange.read_heads(header.get("heads"))
    vouching: Json | None = {"file": printable(path.name)[:200], "heads": theirs}
    for done, content in enumerate(lines):
        progress("Taking in", done, total)
        if isinstance(items := content.get("events"), list):
            taken = exchange.take(site, items, vouching=vouching)
            vouching = None if taken.vouched else vouching
            result.received += len(taken.new)
            if taken.unreadable:
                result.warn(taken.unreadable)
            newer, early = newer or taken.newer, early + taken.early
        elif "photo" in content:
            try:
                result.photos += exchange.take_photo(site, base64.b64decode(content["photo"]))
            except (TypeError, ValueError):
                raise DamagedError("A photo in the file is damaged.") from None
    if newer:
        raise NewerReleaseError(f"Not all of the file could be read. {newer}")
    if early:
        raise DamagedError(f"{early} entries follow one that the file lacks, and were not taken.")
    if header[_MAGIC] < wire.FORMAT:
        result.warn("An earlier siteapp wrote this file. Update that device: it cannot read ours.")
    if header.get("from") != site.database.device:
        exchange.note_confirmed(site, theirs)
    return result


def vouched(site: Site) -> list[Json]:
    """Every file that was taken in, here or on a log that has synced with this one."""
    with site.database.read() as session:
        found = journal.streams(session, journal.stream_names(session, "files:"))
    events = sorted((e for stream in found.values() for e in stream), key=lambda e: e.at)
    files = ((event, event.body.file) for event in events if isinstance(event.body, Vouched))
    return [{"at": stamp(event.at), "who": event.who, "file": file} for event, file in files]
