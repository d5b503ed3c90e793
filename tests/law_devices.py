"""Three devices with real SQLite logs, which can be put back to a saved state in a millisecond."""

import random
import secrets
import sqlite3
import tempfile
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from unittest import mock

from site_rig import FakeTime, tablet
from sqlalchemy import event

from siteapp.services import exchange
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
        self.empty = self.save()

    def save(self):
        logs = [sqlite3.connect(":memory:") for _ in self.sites]
        for site, log in zip(self.sites, logs, strict=True):
            with closing(sqlite3.connect(site.location)) as source:
                source.backup(log)
        return logs, self.time.wall, self.time.steady

    def restore(self, saved):
        logs, self.time.wall, self.time.steady = saved
        for site, log in zip(self.sites, logs, strict=True):
            with closing(sqlite3.connect(site.location)) as target:
                _never_wait_for_the_disk(target)
                log.backup(target)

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
        for site in devices.sites:
            stack.callback(site.close)
        yield devices
