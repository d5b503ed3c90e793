"""Long work in the background. Its state is in files, so any server process can show or stop it."""

import json
import re
import secrets
import shutil
import threading
import time
import traceback
from collections.abc import Callable
from concurrent import futures
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from siteapp.model.errors import (
    CancelledError,
    NotFoundError,
    RefusedError,
    SiteError,
    StorageError,
)
from siteapp.model.notes import Json
from siteapp.services.accounts import downloads
from siteapp.services.files import make_folder, write_whole
from siteapp.services.progress import Progress, Watch
from siteapp.services.site import Site

# Unfinished jobs of one user, and of everyone. Threads share one interpreter with the requests,
# so a process works on only two at once, and the rest wait.
MOST_OF_ONE, MOST_IN_ALL, _AT_ONCE = 3, 8, 2
_BEAT_SECONDS, _SILENT_SECONDS, _CLOSING_SECONDS = 0.5, 60, 10
_STATE, _CANCEL = ".state", ".cancel"
_GONE = "That work is no longer kept. Start it again."

# A job's work. It is given a folder of its own, and returns what the job's page is to show.
Work = Callable[[Path, Progress], Json]


@dataclass(slots=True)
class Job:
    token: str
    title: str = "Starting"
    project: str | None = None
    # "running", "done", "cancelled" or "failed"
    state: str = "running"
    words: str = "Waiting for its turn"
    share: float = 0
    result: Json = field(default_factory=dict)
    started: float = 0


def folder_of(site: Site, token: str) -> Path:
    folder = site.folder / "jobs" / downloads.own_name(site, token)
    if not re.fullmatch("[0-9a-f]{32}", token) or not folder.is_dir():
        raise NotFoundError(_GONE)
    return folder


def _read(folder: Path) -> Job:
    job, silent = Job(folder.name[-32:]), True
    with suppress(OSError, ValueError, TypeError):
        silent = time.time() - folder.stat().st_mtime > _SILENT_SECONDS
        job = Job(**json.loads((folder / _STATE).read_bytes()))
    if job.state == "running" and silent:
        job.state, job.words = "failed", "The server stopped before it had finished."
    elif job.state == "running" and (folder / _CANCEL).exists():
        job.words = "Cancelling"
    return job


def _write(folder: Path, job: Job) -> None:
    """Saves the job's state. That renews the folder's time, which tells others the job is alive."""
    write_whole(folder / _STATE, json.dumps(asdict(job)).encode())


def find(site: Site, token: str) -> Job:
    return _read(folder_of(site, token))


def own(site: Site) -> list[Job]:
    """The signed-in user's jobs, the newest first."""
    folders = (site.folder / "jobs").glob(downloads.own_name(site, "*"))
    return sorted(map(_read, folders), key=lambda job: -job.started)


def cancel(site: Site, token: str) -> None:
    write_whole(folder_of(site, token) / _CANCEL, b"")


def offer(site: Site, path: Path) -> Json:
    """Moves a finished file to the downloads, so that its hour begins only now."""
    token, kept = downloads.reserve(site, path.name)
    path.replace(kept)
    return {"download": token, "name": kept.name, "bytes": kept.stat().st_size}


def _require_room(site: Site) -> None:
    """Raises RefusedError if too many jobs are running. The new job's folder exists already and is
    counted, so two processes cannot both take the last place."""
    folders = (site.folder / "jobs").glob("*")
    busy = [folder.name for folder in folders if _read(folder).state == "running"]
    if sum(name.startswith(downloads.own_name(site, "")) for name in busy) > MOST_OF_ONE:
        raise RefusedError(f"You have {MOST_OF_ONE} jobs running. Wait for one, or cancel one.")
    if len(busy) > MOST_IN_ALL:
        raise RefusedError("The server is busy with other long work. Try again in a minute.")


class Workshop:
    """The jobs that this process carries out."""

    def __init__(self) -> None:
        self._pool = futures.ThreadPoolExecutor(_AT_ONCE, "job")
        self._keepers: list[threading.Thread] = []
        self._lock = threading.Lock()
        self._closed = False

    def start(
        self, site: Site, title: str, project: str | None, work: Work, patience: float = 0
    ) -> str:
        """Starts a job and gives its token. The token is the site's tap, so a second press finds
        the first one's job. It waits up to `patience` seconds, so that short work needs no progress
        page."""
        job = Job(site.tap or secrets.token_hex(16), title, project, started=time.time())
        make_folder(root := site.folder / "jobs")
        downloads.sweep(root)
        folder = root / downloads.own_name(site, job.token)
        with self._lock:
            if self._closed:
                raise RefusedError("The server is stopping. Try again once it is back.")
            try:
                folder.mkdir()
            except FileExistsError:
                return job.token
            except OSError as error:
                raise StorageError(f"The work could not be started: {error.strerror}.") from None
            try:
                _require_room(site)
                _write(folder, job)
            except SiteError:
                shutil.rmtree(folder, ignore_errors=True)
                raise
            watch = Watch(job.words)
            doing = self._pool.submit(work, folder, watch)
            keeper = threading.Thread(target=self._keep, args=(folder, job, watch, doing))
            keeper.start()
            self._keepers = [keeper, *(other for other in self._keepers if other.is_alive())]
        keeper.join(patience)
        return job.token

    def _keep(self, folder: Path, job: Job, watch: Watch, doing: futures.Future[Json]) -> None:
        """Saves the job's progress and outcome, and passes on a cancel. It runs in a thread of its
        own, since the work may be silent for long."""
        while not doing.cancelled() and futures.wait([doing], _BEAT_SECONDS).not_done:
            if self._closed or (folder / _CANCEL).exists():
                watch.cancelled = True
                doing.cancel()
            job.words, job.share = watch.words, watch.share
            with suppress(StorageError):
                _write(folder, job)
        try:
            job.result, job.state, job.words = doing.result(), "done", "Finished"
        except (CancelledError, futures.CancelledError):
            why = "The server was stopped" if self._closed else "Cancelled"
            job.state, job.words = "cancelled", f"{why}. Nothing was stored or written."
        except SiteError as error:
            job.state, job.words = "failed", str(error)
        except Exception:
            traceback.print_exc()
            job.state, job.words = "failed", "It failed. The server's output has the cause."
        with suppress(StorageError):
            _write(folder, job)

    def close(self) -> None:
        with self._lock:
            self._closed = True
        end = time.monotonic() + _CLOSING_SECONDS
        for keeper in self._keepers:
            keeper.join(max(0, end - time.monotonic()))
        self._pool.shutdown(wait=False, cancel_futures=True)
