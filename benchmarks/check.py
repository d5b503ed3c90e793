"""Time per design check, against the bare arithmetic of the same four anchors. Both in one run.

    python benchmarks/check.py [LINES]

No two lines of the schedule have the same lengths and loads; size, concrete and hole make 60
choices. Each round loads the product anew, so it pays for filling whatever is kept between
checks. The bare arithmetic is handed its figures, and must give the same utilisation in every mode.
Times are processor time, and on both sides each batch of lines counts with its best round.
"""

import math
import sys
import time
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from design.en1992.by_hand import four_anchors, schedule

from siteapp.catalog.catalog import DATA, load_product
from siteapp.design.check import check
from siteapp.model.description import Description

ROUNDS = 7
BATCH = 250  # the two take turns, so that other work on the machine slows both alike
FILE = DATA / "products" / "wit-uh-300.toml"


def seconds(work: Callable[..., object], lines: list[tuple[object, ...]], **options: bool) -> float:
    start = time.process_time()
    for line in lines:
        work(*line, **options)
    return time.process_time() - start


def ratio_of(name: str, count: int, *, moments: bool) -> float:
    fields, arguments = map(list, zip(*schedule(count, moments), strict=True))
    stated, product = [Description.read(line) for line in fields], load_product(FILE)
    for line, plain in zip(stated, arguments, strict=True):
        modes, expected = check(line, product, working=False).modes, four_anchors(*plain)
        assert modes.keys() == expected.keys(), line
        assert all(math.isclose(modes[m].utilisation, expected[m], rel_tol=1e-5) for m in modes)

    starts = range(0, count, BATCH)
    best_bare, best_quick = dict.fromkeys(starts, math.inf), dict.fromkeys(starts, math.inf)
    for _ in range(ROUNDS):
        product = load_product(FILE)
        lines = [(line, product) for line in stated]
        for at in starts:
            batch = slice(at, at + BATCH)
            best_bare[at] = min(best_bare[at], seconds(four_anchors, arguments[batch]))
            best_quick[at] = min(best_quick[at], seconds(check, lines[batch], working=False))
    bare, quick = (sum(best.values()) / count for best in (best_bare, best_quick))
    ratio = quick / bare
    shown = seconds(check, lines[:BATCH]) / len(lines[:BATCH])
    print(
        f"{name:24} bare {1e6 * bare:5.1f} µs   check {1e6 * quick:6.1f} µs   ratio {ratio:.2f}   "
        f"with its working {1e3 * shown:.1f} ms"
    )
    return ratio


def measure(count: int = 10_000) -> dict[str, float]:
    plain = ratio_of("tension and shear", count, moments=False)
    return {"check": max(plain, ratio_of("with moments and torsion", count, moments=True))}


if __name__ == "__main__":
    print(measure(*map(int, sys.argv[1:])))
