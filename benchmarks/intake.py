"""Taking in synced events, against a bulk insert of the same rows in the same batches."""

import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from sites import empty, guided

from siteapp.services import exchange
from siteapp.services.site import Site
from siteapp.store import journal, wire

RUNS, ROUNDS = 250, 5


def batches_of(site: Site) -> list[list[list[object]]]:
    found, after = [], 0
    with site.database.read() as session:
        while items := exchange.batch(session, site.database.device, after):
            found.append(items)
            after = items[-1][2]
    return found


def bulk_insert(site: Site, batches: list) -> float:
    """One executemany and one commit a batch, through SQLAlchemy's Core. The rows are ready."""
    ready = [[wire.unpacked(item)[0] | {"branch": item[1]} for item in some] for some in batches]
    site.database.ping()
    started = time.perf_counter()
    for rows in ready:
        with site.database.write() as session:
            session.connection().execute(journal.EVENT.insert(), rows)
    return time.perf_counter() - started


def taking_in(site: Site, batches: list) -> float:
    """Checking each hash and its chain, inserting, and bringing every list up to date."""
    site.now()
    started = time.perf_counter()
    for items in batches:
        exchange.take(site, items)
    return time.perf_counter() - started


def measure() -> dict[str, float]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        source = empty(folder / "source")
        for mark in range(RUNS):
            guided(source, f"B{mark}")
        batches, rounds = batches_of(source), []
        for turn in range(ROUNDS):
            bare, ours = empty(folder / f"bare{turn}"), empty(folder / f"ours{turn}")
            rounds.append((bulk_insert(bare, batches), taking_in(ours, batches)))
    count = sum(map(len, batches))
    bare, ours = (1e6 * statistics.median(side) / count for side in zip(*rounds, strict=True))
    print(f"{count} events of guided runs: bulk insert {bare:.0f} µs each, taken in {ours:.0f} µs")
    return {"intake": ours / bare}


if __name__ == "__main__":
    print(measure())
