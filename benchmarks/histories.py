"""Makes up histories of three devices, and checks the judge's laws after every step of each.

    python benchmarks/histories.py [COUNT] [--seed N] [--processes N]

It prints what the histories exercised, and the shortest history for each kind of failure. The same
count, seed and code give the same histories. Processes share the work in batches of 250. The state
machine and its oracle are in tests/laws.
"""

import argparse
import re
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from laws.devices import three_devices
from laws.machine import search, shortened

# Each batch of histories has a seed of its own.
BATCH = 250

Failure = tuple[str, str, list[tuple]]


def kind(words: str) -> str:
    """Failures that differ only in their anchors and figures are of one kind."""
    law, _, rest = words.partition(":")
    return law + re.sub(r"\b[PSU]\b|\d+", "", rest)


def run_batch(count: int, seed: str) -> tuple[Counter[str], list[Failure]]:
    """The tally, and one failure of each kind as its words, its opening and its calls."""
    with three_devices() as devices:
        outcomes, failures = search(devices, count, seed, stop_at_first=False), []
        for opening, calls, error in {kind(str(f[2])): f for f in outcomes.failures}.values():
            calls, error = shortened(devices, opening, calls, error)
            words = str(error) if hasattr(error, "law") else f"{type(error).__name__}: {error}"
            failures.append((words, opening, calls))
    return outcomes.tally + Counter(failed=len(outcomes.failures)), failures


def main(count: int, seed: int, processes: int) -> int:
    start, tally, found = time.monotonic(), Counter(), []
    sizes = [min(BATCH, count - first) for first in range(0, count, BATCH)]
    seeds = [f"{seed}-{number}" for number in range(len(sizes))]
    with ProcessPoolExecutor(processes) as pool:
        for counted, failures in pool.map(run_batch, sizes, seeds):
            tally, found = tally + counted, found + failures
            print(f"{tally['histories']} histories, {tally['failed']} failed", file=sys.stderr)
    histories, failed = tally.pop("histories"), tally.pop("failed", 0)
    for name in sorted(tally):
        print(f"{name:32}{tally[name]:10,}")
    shortest = {kind(one[0]): one for one in sorted(found, key=lambda one: -len(one[2]))}
    for words, opening, calls in sorted(shortest.values()):
        print(f"\n{words}\n    From the opening {opening!r}: {calls}")
    print(f"\n{histories:,} histories in {time.monotonic() - start:.0f} s. {failed} failed.")
    return int(failed > 0)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("count", nargs="?", type=int, default=5000, metavar="COUNT")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--processes", type=int, default=1)
    sys.exit(main(**vars(parser.parse_args())))
