"""Three devices with real SQLite logs, which can be put back to a saved state in a millisecond."""

import random
import secrets
import sqlite3
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from unittest import mock

from site_rig import FakeTime, tablet
from sqlalchemy import event

from siteapp.services.sync import exchange
from siteapp.store import journal

NAMES = ("Office", "Crew A", "Crew B")
MEMORY = Path("/dev/shm")


class Devices:
    def __init__(self, folder, dice):
        self.time, self.dice = FakeTime(), dice
        self.sites = [tablet(folder / name, self.time, name) for name in NAMES]
        for site in self.sites:
            event.listen(site.database.engine, "connect", _never_wait_for_the_disk)
            site.database.engine.dispose()
        # A second connection to each log, to copy it and to see what a service wrote.
        self.logs = [sqlite3.connect(site.location, isolation_level=None) for site in self.sites]
        for log in self.logs:
            _never_wait_for_the_disk(log)
        # What save() gave, under any name that the caller chooses.
        self.saved = {}
        self.empty = self.save()

    def save(self):
        copies = [sqlite3.connect(":memory:") for _ in self.logs]
        for log, copy in zip(self.logs, copies, strict=True):
            log.backup(copy)
        return copies, self.time.wall, self.time.steady, self.dice.getstate()

    def restore(self, saved):
        copies, self.time.wall, self.time.steady, dice = saved
        self.dice.setstate(dice)
        for log, copy in zip(self.logs, copies, strict=True):
            copy.backup(log)

    def events(self, device):
        """The kind of each event in a log, by its id."""
        return dict(self.logs[device].execute("SELECT id, kind FROM event"))

    def send(self, source, target):
        """Gives the target what it lacks, one device's chain at a time and in any order, so that
        an event often arrives before those that it saw."""
        with self.sites[target].database.read() as session:
            held = {head.branch: head.seq for head in journal.heads(session)}
        with self.sites[source].database.read() as session:
            ahead = [h.branch for h in journal.heads(session) if h.seq > held.get(h.branch, 0)]
            batches = [exchange.batch(session, branch, held.get(branch, 0)) for branch in ahead]
        self.dice.shuffle(batches)
        for batch in batches:
            taken = exchange.take(self.sites[target], batch)
            assert len(taken.new) == len(batch), "A device refused what another one wrote."


def _never_wait_for_the_disk(connection, _record=None):
    connection.execute("PRAGMA synchronous = OFF")


@contextmanager
def three_devices():
    """Ids and samples come from seeded dice meanwhile, so that a history can be played again."""
    dice = random.Random(0)
    seeded = {
        "token_hex": lambda size: dice.randbytes(size).hex(),
        "randbits": dice.getrandbits,
        "SystemRandom": lambda: dice,
    }
    with ExitStack() as stack:
        stack.enter_context(mock.patch.multiple(secrets, **seeded))
        folder = tempfile.TemporaryDirectory(dir=MEMORY if MEMORY.is_dir() else None)
        devices = Devices(Path(stack.enter_context(folder)), dice)
        for opened in (*devices.sites, *devices.logs):
            stack.callback(opened.close)
        yield devices
