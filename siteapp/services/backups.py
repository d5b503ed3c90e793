"""Checking the log, copying it, and bringing a copy back."""

import os
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlmodel import Session

from siteapp.model.errors import InputError, NotAllowedError, RefusedError, StorageError
from siteapp.model.text import printable
from siteapp.services import upgrade
from siteapp.services.files import make_folder
from siteapp.services.products import product_files
from siteapp.services.site import Site
from siteapp.store import accounts, journal, peers, verification
from siteapp.store.backend import copies
from siteapp.store.backend.engines import is_sqlite, url_of
from siteapp.store.database import Database
from siteapp.store.lists import cache
from siteapp.store.tables import Table

_MOST_FAULTS = 100
_SQLITE = b"SQLite format 3\0"


@dataclass(frozen=True, slots=True)
class Findings:
    problems: list[str]
    # Whether every problem is in the lists, which can be made again from the journal.
    repairable: bool
    # The number and the hash of each device's last entry.
    heads: dict[str, tuple[int, str]]
    photos_awaited: int


def _require_owner(site: Site) -> None:
    if site.user:
        raise NotAllowedError("This is done on the server itself.")


@contextmanager
def _scratch(site: Site) -> Iterator[Path]:
    """A path for a working copy of a log, removed afterwards. It is in the data folder if possible,
    since the system's temporary folder may be too small."""
    make_folder(site.folder)
    try:
        scratch = TemporaryDirectory(prefix=".checking-", dir=site.folder)
    except OSError:
        scratch = TemporaryDirectory(prefix="siteapp-checking-")  # Ours is read-only, or full.
    with scratch as folder:
        yield Path(folder) / "copy.sqlite"


def _findings(copy: Database) -> Findings:
    with copy.write() as session:
        problems = verification.file_faults(session)
        if not problems:
            faults = (*islice(verification.journal_faults(session), _MOST_FAULTS),)
            problems = [*faults, *islice(verification.photo_faults(session), _MOST_FAULTS)]
        repairable = not problems
        problems += verification.list_faults(session)
        heads = {head.branch: (head.seq, head.hash) for head in journal.heads(session)}
        return Findings(problems, repairable, heads, len(peers.photos_awaited(session)))


def verify(site: Site) -> Findings:
    """Checks the journal, the photos and the lists, on a snapshot so that work can go on
    meanwhile."""
    _require_owner(site)
    with _scratch(site) as path:
        copies.snapshot(site.database.engine, path)
        with closing(Database(str(path))) as copy:
            copy.name = f"{site.database.name}, in a copy,"
            return _findings(copy)


def repair_lists(site: Site) -> None:
    _require_owner(site)
    with site.database.write() as session:
        cache.rebuild(session)


def _is_the_log(site: Site, path: Path) -> bool:
    url = url_of(site.location)
    own = Path(url.database or "")
    with suppress(OSError):
        return is_sqlite(url) and path.samefile(own)
    return False


def _is_empty(session: Session) -> bool:
    return not (journal.length(session) or accounts.accounts(session) or peers.devices(session))


def backup(site: Site, path: Path, replace: bool = False) -> None:
    _require_owner(site)
    database = site.database
    if _is_the_log(site, path):
        raise InputError("That is the log itself. Name another file.")
    if os.path.lexists(path):
        name = printable(str(path))
        if not replace:
            raise RefusedError(f"{name} is there already. --replace writes over it.")
        with database.read() as session:
            # A mistyped --db, or a disk that is not mounted, gives a new and empty log.
            if _is_empty(session):
                raise RefusedError(f"The log {database.name} is empty, so {name} is left as it is.")
    copies.snapshot(database.engine, path)


def restore(site: Site, path: Path, replace: bool = False) -> Path | None:
    """Replaces the log with a backup. Gives the path where the old log was put, if there was
    one."""
    _require_owner(site)
    if _is_the_log(site, path):
        raise InputError("That is the log itself. Name a backup.")
    with _scratch(site) as scratch:
        try:
            with path.open("rb") as file:
                if file.read(len(_SQLITE)) != _SQLITE:
                    raise InputError(f"{printable(str(path))} is not a backup of a log.")
        except OSError as error:
            raise InputError(f"{printable(str(path))}: {error.strerror}.") from None
        try:
            shutil.copyfile(path, scratch)
        except OSError as error:
            raise StorageError(f"The backup could not be checked: {error.strerror}.") from None
        try:
            copy = Database(str(scratch))
        except StorageError as error:
            raise StorageError(str(error).replace(str(scratch), printable(str(path)))) from None
        with closing(copy):
            copy.name = printable(str(path))
            if not (found := _findings(copy)).repairable:
                raise StorageError(f"The backup is damaged. {found.problems[0]} Nothing changed.")
            aside, entries = _put_aside(site, replace)
            with copy.read() as source, site.database.write() as target:
                if journal.length(target) != entries:
                    raise RefusedError(
                        "The log is being written to. Close the app and the server, then restore "
                        "again. Nothing changed."
                    )
                tables = Table.metadata.sorted_tables
                copies.replace_rows(source.connection(), target.connection(), tables)
                # The log that was backed up may have written on under its name.
                device = site.database.rename(target)
            site.database.device = device
    upgrade.finish(site)
    product_files.receive_all(site)
    return aside


def _put_aside(site: Site, replace: bool) -> tuple[Path | None, int]:
    """Saves the present log to a file beside it. Gives that file, or None if the log is empty, and
    the journal's length, by which the caller can tell whether anyone has written since."""
    url, damaged, entries = url_of(site.location), False, 0
    own = Path(url.database or "") if is_sqlite(url) else None
    try:
        with site.database.read() as session:
            if _is_empty(session):
                return None, 0
            entries = journal.length(session)
            damaged = bool(own and verification.file_faults(session))
    except StorageError:
        if own is None or not os.path.lexists(own):
            raise
        damaged = True
    if not replace:
        raise RefusedError(
            "There is a log here already. --replace puts it aside and restores the backup in its "
            "place, and --db restores to another file."
        )
    name = f"{own.stem if own else 'siteapp'}-replaced-{site.clock.now():%Y%m%d-%H%M%S-%f}.sqlite"
    aside = (own.parent if own else site.folder) / name
    if own and damaged:
        site.close()
        try:
            own.rename(aside)
            with suppress(FileNotFoundError):  # Half a transaction belongs with its file.
                Path(f"{own}-journal").rename(f"{aside}-journal")
        except OSError as error:
            raise StorageError(f"The log could not be put aside: {error.strerror}.") from None
        return aside, 0
    copies.snapshot(site.database.engine, aside)
    return aside, entries
