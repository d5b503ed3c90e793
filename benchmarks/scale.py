"""A log of 100,000 anchors against one of 10,000, and a step against a bare screen change.

    python benchmarks/scale.py [SMALL LARGE]

One anchor in five comes from a guided run of 20 holes. The others are entered from paper.
"""

import asyncio
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from sites import PROJECT, begun, filled, usual
from textual.app import App, ComposeResult
from textual.screen import Screen
from textual.widgets import Button, Static

from siteapp.model.search import Search
from siteapp.screens.app import SiteApp
from siteapp.screens.install.run import RunScreen
from siteapp.services import records
from siteapp.services.lookup import Lookup
from siteapp.services.review import dashboard
from siteapp.services.site import Site
from siteapp.services.work import runs

SIZES = (10_000, 100_000)
ROUNDS = 150
_EXPORT = """
import sys
from siteapp.cli import main
main(["export", "--db", sys.argv[1], "-o", sys.argv[2]])
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


def steps(site: Site) -> Iterator[None]:
    """Each turn saves one answer and works out the next step."""
    for mark in range(ROUNDS):
        run = begun(site, f"S{mark}")
        while not (step := runs.step_of(site, run)).idle:
            run = runs.answer(site, run.id, usual(step), "Crew A")
            yield


def acts(site: Site) -> dict[str, Callable[[], object]]:
    dice, lookup, stepping = random.Random(1), Lookup(site), steps(site)
    anchors = list(records.ids(site, Search()))

    def search() -> None:
        typed = (f"B{dice.randrange(300, 500)}", "level m12", "nothing", f"L{dice.randrange(20)}")
        for words in typed:
            records.summaries(site, Search(words=words, order="newest"), 21)

    return {
        "step": lambda: next(stepping),
        "lookup": lambda: (lookup.summary(one := dice.choice(anchors)), records.find(site, one)),
        "search": search,
        "dashboard": lambda: dashboard.dashboard(site, PROJECT),
    }


def timed(act: Callable[[], object]) -> float:
    started = time.perf_counter()
    act()
    return time.perf_counter() - started


class Watched:
    """Notes when a frame was last drawn."""

    drawn_at = 0.0

    def post_display_hook(self) -> None:
        self.drawn_at = time.perf_counter()


class BareScreen(Screen):
    def compose(self) -> ComposeResult:
        yield Static("Blow the hole out from the bottom, twice.")
        yield Button("Done")

    def on_button_pressed(self) -> None:
        self.app.switch_screen(BareScreen())


class Bare(Watched, App):
    def on_mount(self) -> None:
        self.push_screen(BareScreen())


class Ours(Watched, SiteApp):
    CSS_PATH = Path(sys.modules[SiteApp.__module__].__file__).with_suffix(".tcss")


async def pressed(app: Watched, button: Button) -> float:
    """From the press to the last frame that it causes."""
    await asyncio.sleep(0.05)
    started = time.perf_counter()
    button.press()
    await asyncio.sleep(0.2)
    return app.drawn_at - started


async def drawing(site: Site) -> tuple[float, float]:
    bare, ours, times = Bare(), Ours(site), []
    async with bare.run_test():
        changes = [await pressed(bare, bare.screen.query_one(Button)) for _ in range(40)]
    async with ours.run_test() as pilot:
        for mark in range(5):
            run = begun(site, f"D{mark}")
            while (step := runs.step_of(site, run)).key != "kit":
                run = runs.answer(site, run.id, usual(step), "Crew A")
            await ours.push_screen(screen := RunScreen(run))
            await pilot.pause(0.2)
            while screen.step.key != "cartridge":
                if buttons := screen.query("#choices Button"):
                    times.append(await pressed(ours, buttons.first()))
                else:
                    await pilot.pause(0.2)  # A pause of the machine has left it half drawn.
            await ours.pop_screen()
    return statistics.median(changes), statistics.median(times)


def export_memory(site: Site, suffix: str) -> int:
    command = [sys.executable, "-c", _EXPORT, site.location, str(site.folder / f"out{suffix}")]
    return int(subprocess.run(command, check=True, capture_output=True).stdout.split()[-1])


def measure(sizes: Sequence[int] = SIZES) -> dict[str, float]:
    with TemporaryDirectory() as folder:
        return compare([filled(Path(folder) / str(size), size) for size in sizes])


def compare(sites: list[Site]) -> dict[str, float]:
    ratios, (small, large) = {}, map(acts, sites)
    for name in small:
        pairs = [(timed(small[name]), timed(large[name])) for _ in range(ROUNDS)]
        before, after = map(statistics.median, zip(*pairs, strict=True))
        print(f"{name}: {1000 * before:.2f} ms, and {1000 * after:.2f} ms in the large log")
        ratios[name] = after / before
    change, step = asyncio.run(drawing(sites[1]))
    print(f"bare screen change {1000 * change:.1f} ms, step saved and drawn {1000 * step:.1f} ms")
    ratios["step_drawn"] = step / change
    for suffix in (".csv", ".xlsx"):
        before, after = (export_memory(site, suffix) for site in sites)
        print(f"export{suffix}: {before // 1000} MB, and {after // 1000} MB")
        ratios["export_memory"] = max(after / before, ratios.get("export_memory", 0))
    return ratios


if __name__ == "__main__":
    print(measure([int(size) for size in sys.argv[1:]] or SIZES))
