"""Kills a writer at random moments. Every entry that it confirmed must be there exactly once.

    python benchmarks/kills.py [COUNT] [--postgres] [--seed N]

The writer answers steps, attaches photos, imports schedules and takes in sync files. After each
SIGKILL the log is verified, and the next writer goes on with it. --postgres makes throwaway
databases on the server SITEAPP_TEST_POSTGRES. A killed process is not a power cut.
"""

import argparse
import json
import os
import random
import signal
import sys
import tempfile
import time
import traceback
from collections import Counter
from contextlib import closing
from itertools import count
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from office_rig import events, new_log
from site_rig import B1, FakeTime, Job, schedule, tablet
from web.web_support import picture

from siteapp.services import backups
from siteapp.services.site import Site
from siteapp.services.sync import sync_files
from siteapp.services.work import photos

KILLS_PER_LOG, FILES, LINES = 10, 4, 3
# A step is quick, so it takes more of them to be caught in one.
ACTS = ("step", "step", "step", "photo", "import", "sync")


class Bench:
    """All that a writer needs is made once, before the forks, so that a kill is cheap."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.files = folder, {}
        for number in range(FILES):
            with closing(tablet(folder / f"tablet-{number}", FakeTime())) as crew:
                job = Job(crew, mark=f"T{number}").until()
                photos.attach(crew, job.id, [job.anchor(1)], "Set", picture(size=(90, 9 + number)))
                schedule(crew, B1.replace("B1", f"S{number}"))
                sync_files.write_file(crew, path := crew.folder / "work.sync")
                self.files[path] = [event.id for event in events(crew)]
                self.catalog = crew.catalog

    def open(self, location: str) -> Site:
        site = Site(location, self.folder / "tablet-0", FakeTime().clock())
        site.catalog = self.catalog
        return site

    def write(self, location: str, name: str, say) -> None:
        """Says what each act will store before it begins, and says so again once it is done."""
        dice, site = random.Random(name), self.open(location)
        job = Job(site, mark=name)
        for number in count():
            act, key = dice.choice(ACTS), f"{name}-{number}"
            if act == "step":
                if job.step.idle:
                    job = job.again()
                say(act, [f"step {job.id} {len(job.run.turns)}"])
                job.usual()
            elif act == "photo":
                anchors, content = [job.anchor(1)], picture(size=(400, 200 + number))
                say(act, [f"Photo: {key}"])
                photos.attach(site, job.id, anchors, key, content)
            elif act == "import":
                marks = [f"{key}-{line}" for line in range(LINES)]
                say(act, marks)
                assert schedule(site, *(B1.replace("B1", mark) for mark in marks)).stored
            else:
                path = dice.choice(sorted(self.files))
                say(act, self.files[path])
                sync_files.read_file(site, path)
            say("done", [])

    def kill(self, location: str, name: str) -> list[list]:
        """What the writer said before it died."""
        dice, (reading, writing) = random.Random(f"kill {name}"), os.pipe()
        if (child := os.fork()) == 0:
            try:
                self.write(
                    location,
                    name,
                    lambda *said: os.write(writing, f"{json.dumps(said)}\n".encode()),
                )
            except BaseException:
                traceback.print_exc()
            finally:
                os._exit(1)
        os.close(writing)
        with os.fdopen(reading) as pipe:
            lines = [pipe.readline() for _ in range(dice.choice((0, 1, 1, 3, 3, 5, 7)))]
            time.sleep(dice.uniform(0, dice.choice((0.004, 0.012, 0.04))))
            os.kill(child, signal.SIGKILL)
            assert os.WIFSIGNALED(os.waitpid(child, 0)[1]), "the writer failed by itself"
            return [json.loads(line) for line in [*lines, *pipe] if line.endswith("\n")]


def stored(site: Site) -> Counter[str]:
    """Under the names that the writer gives to what it stores."""
    found, answers = Counter(), Counter()
    for event in events(site):
        payload = json.loads(event.payload)
        found[event.id] += 1
        if event.kind == "answered":
            answers[event.stream] += 1
            found[f"step {event.stream} {answers[event.stream]}"] += 1
        elif event.kind == "photo":
            found[payload["says"]] += 1
        elif event.kind == "scheduled":
            found[payload["line"]["specified"]["mark"]] += 1
    return found


def kill_on_one_log(bench: Bench, location: str, names: list[str], tally: Counter[str]) -> None:
    confirmed, begun = set(), set()
    for name in names:
        act, keys = "other", []
        for word, said in bench.kill(location, name):
            confirmed.update(keys if word == "done" else ())
            act, keys = ("other" if word == "done" else word), said
            begun.update(keys)
        tally[f"during_{act}"] += 1
        tally["hot_journals"] += Path(f"{location}-journal").exists()
        with closing(bench.open(location)) as site:
            found, problems = stored(site), backups.verify(site).problems
        own_steps = {key for key in found if key.startswith("step ") and key not in begun}
        runs = {key.split()[1] for key in begun if key.startswith("step ")}
        tally["lost"] += sum(not found[key] for key in confirmed)
        # An answer that is stored twice shows as one more than the writer ever began.
        tally["doubled"] += sum(found[key] > 1 for key in begun)
        tally["doubled"] += sum(key.split()[1] in runs for key in own_steps)
        tally["halved"] += act == "import" and len({found[key] for key in keys}) > 1
        tally["damaged"] += bool(problems)
    tally["confirmed"] += len(confirmed)


def measure(kills: int = 500, postgres: bool = False, seed: int = 0) -> dict[str, float]:
    tally = Counter(kills=kills, confirmed=0, lost=0, doubled=0, halved=0, damaged=0)
    start, names = time.monotonic(), [f"K{seed}-{number}" for number in range(kills)]
    with tempfile.TemporaryDirectory(prefix="siteapp-kills-") as folder:
        bench = Bench(Path(folder))
        for first in range(0, kills, KILLS_PER_LOG):
            with new_log(Path(folder, str(first)), postgres) as location:
                kill_on_one_log(bench, location, names[first : first + KILLS_PER_LOG], tally)
    return {**tally, "seconds": round(time.monotonic() - start, 1)}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("kills", nargs="?", type=int, default=500, metavar="COUNT")
    parser.add_argument("--postgres", action="store_true")
    parser.add_argument("--seed", type=int, default=0)
    print(json.dumps(result := measure(**vars(parser.parse_args()))))
    sys.exit(any(result[fault] for fault in ("lost", "doubled", "halved", "damaged")))
