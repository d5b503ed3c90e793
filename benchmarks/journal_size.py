"""Journal bytes per guided anchor, against the first release. Each side writes the same jobs.

    python benchmarks/journal_size.py [ANCHORS]

A job is 200 anchors of one product in a new log, each from the first question to the torque. Every
column of every event counts, as text. So what is stored once, such as the product file, is counted
and spread over those 200. The lists and indexes do not count, since they are made from the journal.
"""

import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from release import COMMIT, CURRENT, released, run_on
from sites import Crew, cured

from siteapp.services.work import runs

ANCHORS = 200
# The anchors in a run, and whether each later run is begun with "Same again".
JOBS = {
    "runs of 1, with Same again": (1, True),
    "runs of 1, each begun anew": (1, False),
    "runs of 4": (4, False),
    "runs of 20": (20, False),
}


def bytes_per_anchor(anchors: int, holes: int, again: bool) -> float:
    count = max(1, anchors // holes)
    with TemporaryDirectory() as folder:
        crew = Crew(Path(folder))
        run = crew.guided("B0", holes)
        for mark in range(1, count):
            if again:
                run = crew.finish(runs.same_again(crew.site, run.id, "Crew A"))
            else:
                crew.guided(f"B{mark}", holes)
        assert cured(crew.site) == count * holes
        crew.site.close()
        with closing(sqlite3.connect(crew.site.location)) as log:
            values = (value for row in log.execute("SELECT * FROM event") for value in row)
            size = sum(len(v if isinstance(v, bytes) else str(v).encode()) for v in values)
    return size / (count * holes)


def measure(anchors: int = ANCHORS) -> dict[str, float]:
    ratios: dict[str, float] = {}
    with TemporaryDirectory() as folder:
        if not (release := released(Path(folder))):
            return {}
        for name, (holes, again) in JOBS.items():
            before, now = (
                run_on(code, "journal_size.bytes_per_anchor", anchors, holes, again)
                for code in (release, CURRENT)
            )
            key = "journal_one" if holes == 1 else "journal_several"
            ratios[key] = max(now / before, ratios.get(key, 0))
            print(
                f"{name:28} {before:6.0f} bytes an anchor at {COMMIT}, {now:6.0f} now   "
                f"ratio {now / before:.2f}"
            )
    return ratios


if __name__ == "__main__":
    print(measure(*map(int, sys.argv[1:])))
