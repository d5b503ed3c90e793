"""Checking the log, copying it, and bringing a copy back."""

import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from siteapp.model.errors import InputError, NotAllowedError, RefusedError, StorageError
from siteapp.model.text import printable
from siteapp.services.files import make_folder
from siteapp.services.site import Site
from siteapp.store import accounts, checking, copies, journal, lists, peers
from siteapp.store.database import Database
from siteapp.store.engines import is_sqlite, url_of
from siteapp.store.tables import Table

_MOST_FAULTS = 100
_SQLITE = b"SQLite format 3\0"


@dataclass(frozen=True, slots=True)
class Findings:
    problems: list[str]
    # Whether they are all in the lists, which can be made again.
    repairable: bool
    # The number and the hash of each device's last entry.
    heads: dict[str, tuple[int, str]]
    photos_awaited: int


def _require_owner(site: Site) -> None:
    if site.user:
        raise NotAllowedError("This is done on the server itself.")


@contextmanager
def _scratch(site: Site) -> Iterator[Path]:
    """In the data folder: a temporary one may be too small for a log."""
    make_folder(site.folder)
    with TemporaryDirectory(prefix=".checking-", dir=site.folder) as folder:
        yield Path(folder) / "copy.sqlite"


def _findings(copy: Database) -> Findings:
    with copy.write() as session:
        problems = checking.file_faults(session)
        if not problems:
            faults = (*islice(checking.journal_faults(session), _MOST_FAULTS),)
            problems = [*faults, *islice(checking.photo_faults(session), _MOST_FAULTS)]
        repairable = not problems
        problems += checking.list_faults(session)
        heads = {head.branch: (head.seq, head.hash) for head in journal.heads(session)}
        return Findings(problems, repairable, heads, len(peers.photos_awaited(session)))


def verify(site: Site) -> Findings:
    """On a snapshot, so that work goes on meanwhile."""
    _require_owner(site)
    with _scratch(site) as path:
        copies.snapshot(site.database, path)
        with closing(Database(str(path))) as copy:
            return _findings(copy)


def repair_lists(site: Site) -> None:
    _require_owner(site)
    with site.database.write() as session:
        lists.rebuild(session)


def _is_the_log(site: Site, path: Path) -> bool:
    url = url_of(site.location)
    own = Path(url.database or "")
    return is_sqlite(url) and path.exists() and own.exists() and path.samefile(own)


def backup(site: Site, path: Path, replace: bool = False) -> None:
    _require_owner(site)
    database = site.database
    if _is_the_log(site, path):
        raise InputError("That is the log itself. Name another file.")
    if path.exists() and not replace:
        raise RefusedError(f"{printable(str(path))} is there already. --replace writes over it.")
    copies.snapshot(database, path)


def restore(site: Site, path: Path, replace: bool = False) -> Path | None:
    """Gives where the log that it replaced was put, if there was one."""
    _require_owner(site)
    if _is_the_log(site, path):
        raise InputError("That is the log itself. Name a backup.")
    with _scratch(site) as scratch:
        try:
            with path.open("rb") as file:
                if file.read(len(_SQLITE)) != _SQLITE:
                    raise InputError(f"{printable(str(path))} is not a backup of a log.")
            shutil.copyfile(path, scratch)
        except OSError as error:
            raise InputError(f"{printable(str(path))}: {error.strerror}.") from None
        try:
            copy = Database(str(scratch))
        except StorageError as error:
            raise StorageError(str(error).replace(str(scratch), printable(str(path)))) from None
        with closing(copy):
            if not (found := _findings(copy)).repairable:
                raise StorageError(f"The backup is damaged. {found.problems[0]} Nothing changed.")
            aside = _put_aside(site, replace)
            with copy.read() as source, site.database.write() as target:
                tables = Table.metadata.sorted_tables
                copies.replace_rows(source.connection(), target.connection(), tables)
                # The log that was backed up may have written on under its name.
                device = site.database.rename(target)
            site.database.device = device
    return aside


def _put_aside(site: Site, replace: bool) -> Path | None:
    url, damaged = url_of(site.location), False
    own = Path(url.database or "") if is_sqlite(url) else None
    try:
        with site.database.read() as session:
            if not (journal.length(session) or accounts.accounts(session)):
                return None
            damaged = bool(own and checking.file_faults(session))
    except StorageError:
        if own is None:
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
        except OSError as error:
            raise StorageError(f"The log could not be put aside: {error.strerror}.") from None
    else:
        copies.snapshot(site.database, aside)
    return aside
