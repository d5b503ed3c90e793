"""How long a schedule takes to read: by its rows, and against the reader of an earlier commit.

    python benchmarks/reading.py

Times are processor time, the least of several tries. The two readers take turns, so that the
ratios hold on a busy machine.
"""

import csv
import random
import sys
import tempfile
import time
from pathlib import Path

from release import CURRENT, released, run_on

# The last commit whose reader ignored what it did not understand.
EARLIER = "9514dc6"
SIZES, TRIES, MOST_RATIO = (5000, 50_000), 3, 1.5
HEADER = (
    "Mark,Location,Product,Size,Steel,Embedment,Qty,Drilling,Direction,Concrete,Cracked,Thickness,"
    "Columns,Rows,Spacing x,Spacing y,Edge front,Tension,Drawing,Remarks"
)
REMARKS = ("", "See detail {}", "Paint after fixing", "Agreed with the architect, RFI {}")

WORDS = (
    "north south stair landing frame post rail canopy plant gate kerb ramp screen duct riser door "
    "paint finish access scaffold agreed architect fabricator survey before after with near the"
)


def table(size: int, varied: bool) -> list[list[object]]:
    """With `varied`, the remark of nearly every row has other words."""
    chance = random.Random(size)
    rows: list[list[object]] = [list(HEADER.split(","))]
    for n in range(size):
        place, remark = f"Level {n % 30}, bay {n // 30}", chance.choice(REMARKS).format(n % 500)
        if varied:
            remark = " ".join(chance.sample(WORDS.split(), 5))
        rows.append([
            f"A{n}", place, "WIT-UH 300", chance.choice(("M12", "M16")), "8.8",
            chance.randrange(100, 200, 10), 4, "hammer", "down", "C30/37", "yes", 300, 2, 2, 200,
            200, chance.choice((150, 250)), chance.randrange(400) / 10, f"S-{n % 200}", remark,
        ])  # fmt: skip
    return rows


def save(rows: list[list[object]], path: Path) -> None:
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        return
    from xlsxwriter import Workbook

    with Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


def seconds(path: str, size: int) -> float:
    """One reading in a new process, so that no cache is warm."""
    from siteapp.catalog.catalog import Catalog
    from siteapp.schedule.reader import read_schedule

    raw, catalog = Path(path).read_bytes(), Catalog()
    start = time.process_time()
    reading = read_schedule(raw, catalog)
    spent = time.process_time() - start
    assert len(reading.rows) == size and not reading.problems
    return spent


def main() -> int:
    worst = 0.0
    with tempfile.TemporaryDirectory() as name:
        if not (earlier := released(Path(name) / "earlier", EARLIER)):
            return 1
        print(f"{'File':>12} {EARLIER:>9} {'now':>8} {'ratio':>6} {'a row':>8}")
        for kind in ("csv", "xlsx"):
            for size, varied in (*((size, False) for size in SIZES), (SIZES[0], True)):
                save(table(size, varied), path := Path(name) / f"{size}.{kind}")
                tries = [
                    [run_on(code, "reading.seconds", path, size) for code in (earlier, CURRENT)]
                    for _ in range(TRIES)
                ]
                then, now = map(min, zip(*tries, strict=True))
                # Varied remarks are shown, but the limit is for the usual file.
                worst = worst if varied else max(worst, now / then)
                each = f"{1e6 * now / size:5.0f} µs" + ", varied remarks" * varied
                print(f"{size:7} {kind:4} {then:7.2f} s {now:6.2f} s {now / then:6.2f} {each}")
    return int(worst > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
