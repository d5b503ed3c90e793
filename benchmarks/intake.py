"""Taking in the events of a guided job: against a bulk insert, and against the first release.

    python benchmarks/intake.py [RUNS]

The job is 250 runs of four anchors, each from the first question to the torque. The bulk insert
writes the same rows in the same batches. The release takes in the same job as its own code wrote
it, so that comparison is per anchor. It is in processor time, with a new process for each round.
"""

import json
import statistics
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from release import COMMIT, CURRENT, released, run_on
from sites import Crew, cured, empty

from siteapp.services import exchange
from siteapp.services.site import Site
from siteapp.store import journal, wire

RUNS, HOLES, ROUNDS = 250, 4, 5


def batches_of(site: Site) -> list[list[list[object]]]:
    found, after = [], 0
    with site.database.read() as session:
        while items := exchange.batch(session, site.database.device, after):
            found.append(items)
            after = items[-1][2]
    return found


def write_job(folder: str, count: int) -> None:
    """Leaves the job's events in the folder, in the batches that a sync would send."""
    crew = Crew(Path(folder) / "source")
    for mark in range(count):
        crew.guided(f"B{mark}", HOLES)
    (Path(folder) / "job.json").write_text(json.dumps(batches_of(crew.site)), "utf-8")


def read_job(folder: str | Path) -> list:
    return json.loads((Path(folder) / "job.json").read_text("utf-8"))


def bulk_insert(site: Site, batches: list) -> float:
    """One executemany and one commit a batch, through SQLAlchemy's Core. The rows are ready."""
    ready = [[wire.unpacked(item)[0] | {"branch": item[1]} for item in some] for some in batches]
    site.database.ping()
    started = time.perf_counter()
    for rows in ready:
        with site.database.write() as session:
            session.connection().execute(journal.EVENT.insert(), rows)
    return time.perf_counter() - started


def taking_in(site: Site, batches: list, clock=time.perf_counter) -> float:
    """Checking each hash and its chain, inserting, and bringing every list up to date."""
    site.now()
    started = clock()
    for items in batches:
        exchange.take(site, items)
    return clock() - started


def seconds_per_anchor(folder: str, count: int) -> float:
    """One round. Another anchor is taken in first, so that loading the code is not timed."""
    with TemporaryDirectory(dir=folder) as name:
        crew = Crew(Path(name) / "first")
        crew.guided("First", 1)
        taking_in(empty(Path(name) / "warm"), batches_of(crew.site))
        site = empty(Path(name) / "timed")
        seconds = taking_in(site, read_job(folder), time.process_time)
        assert cured(site) == count * HOLES
    return seconds / (count * HOLES)


def against_bulk_insert(folder: Path) -> float:
    batches, rounds = read_job(folder), []
    for turn in range(ROUNDS):
        bare, ours = empty(folder / f"bare{turn}"), empty(folder / f"ours{turn}")
        rounds.append((bulk_insert(bare, batches), taking_in(ours, batches)))
    count = sum(map(len, batches))
    bare, ours = (1e6 * statistics.median(side) / count for side in zip(*rounds, strict=True))
    print(f"{count} events of guided runs: bulk insert {bare:.0f} µs each, taken in {ours:.0f} µs")
    return ours / bare


def against_release(sides: list[tuple[Path, Path]], count: int) -> float:
    """Each side is its code and the folder of its job, the release first. They take turns."""
    rounds = [
        [run_on(code, "intake.seconds_per_anchor", job, count) for code, job in sides]
        for _ in range(ROUNDS)
    ]
    before, now = (1e6 * statistics.median(side) for side in zip(*rounds, strict=True))
    print(f"{count * HOLES} guided anchors: {before:.0f} µs each at {COMMIT}, {now:.0f} µs now")
    return statistics.median(now / before for before, now in rounds)


def measure(count: int = RUNS) -> dict[str, float]:
    with TemporaryDirectory() as name:
        ours, theirs = Path(name) / "ours", Path(name) / "theirs"
        run_on(CURRENT, "intake.write_job", ours, count)
        ratios = {"intake": against_bulk_insert(ours)}
        if code := released(Path(name) / "release"):
            run_on(code, "intake.write_job", theirs, count)
            ratios["intake_per_anchor"] = against_release([(code, theirs), (CURRENT, ours)], count)
    return ratios


if __name__ == "__main__":
    print(measure(*map(int, sys.argv[1:])))
