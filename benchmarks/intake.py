"""Taking in the events of a guided job: against the first release.

    python benchmarks/intake.py [RUNS]

A job is 250 runs, each from the first question to the torque. One job has one anchor to a run, and
the other four. The release takes in each job as its own code wrote it, so the comparison is per
anchor. It is in processor time.
In each round two new processes share one core, so that other work on the machine slows both alike.
"""

import json
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

from release import COMMIT, CURRENT, released, run_on
from sites import Crew, cured, empty

from siteapp.services.site import Site
from siteapp.services.sync import exchange

RUNS, ROUNDS = 250, 5
ONE, SEVERAL = 1, 4  # anchors to a run


def batches_of(site: Site) -> list[list[list[object]]]:
    found, after = [], 0
    with site.database.read() as session:
        while items := exchange.batch(session, site.database.device, after):
            found.append(items)
            after = items[-1][2]
    return found


def write_job(folder: str, count: int, holes: int) -> None:
    """Leaves the job's events in the folder, in the batches that a sync would send."""
    crew = Crew(Path(folder) / "source")
    for mark in range(count):
        crew.guided(f"B{mark}", holes)
    (Path(folder) / "job.json").write_text(json.dumps(batches_of(crew.site)), "utf-8")


def read_job(folder: str | Path) -> list:
    return json.loads((Path(folder) / "job.json").read_text("utf-8"))


def taking_in(site: Site, batches: list, clock=time.perf_counter) -> float:
    """Checking each hash and its chain, inserting, and bringing every list up to date."""
    site.now()
    started = clock()
    for items in batches:
        exchange.take(site, items)
    return clock() - started


def start_together(meeting: Path) -> None:
    """Waits until the other side's process has left its mark in this folder too."""
    (meeting / str(os.getpid())).touch()
    deadline = time.monotonic() + 120
    while len(list(meeting.iterdir())) < 2:
        assert time.monotonic() < deadline, "the other side never became ready"
        time.sleep(0.002)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def seconds_per_anchor(folder: str, anchors: int, meeting: str) -> float:
    """One round. Another anchor is taken in first, so that loading the code is not timed."""
    with TemporaryDirectory(dir=folder) as name:
        crew = Crew(Path(name) / "first")
        crew.guided("First", 1)
        taking_in(empty(Path(name) / "warm"), batches_of(crew.site))
        site, batches = empty(Path(name) / "timed"), read_job(folder)
        start_together(Path(meeting))
        seconds = taking_in(site, batches, time.process_time)
        assert cured(site) == anchors
    return seconds / anchors


def against_release(sides: list[tuple[Path, Path]], count: int, holes: int) -> float:
    """Each side is its code and the folder of its job, the release first."""
    rounds = []
    for _ in range(ROUNDS):
        with TemporaryDirectory() as meeting, ThreadPoolExecutor(len(sides)) as pool:
            running = [
                pool.submit(run_on, code, "intake.seconds_per_anchor", job, count * holes, meeting)
                for code, job in sides
            ]
            rounds.append([1e6 * side.result() for side in running])
    before, now = sorted(rounds, key=lambda pair: pair[1] / pair[0])[ROUNDS // 2]
    print(
        f"runs of {holes}: {before:.0f} µs an anchor at {COMMIT}, {now:.0f} now   "
        f"ratio {now / before:.2f}"
    )
    return now / before


def measure(count: int = RUNS) -> dict[str, float]:
    with TemporaryDirectory() as name:

        def job(code: Path, holes: int) -> Path:
            folder = Path(mkdtemp(dir=name))
            run_on(code, "intake.write_job", folder, count, holes)
            return folder

        ratios = {}
        if release := released(Path(name) / "release"):
            for key, holes in (("intake_one", ONE), ("intake_several", SEVERAL)):
                sides = [(code, job(code, holes)) for code in (release, CURRENT)]
                ratios[key] = against_release(sides, count, holes)
    return ratios


if __name__ == "__main__":
    print(measure(*map(int, sys.argv[1:])))
