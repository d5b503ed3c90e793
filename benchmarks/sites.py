"""Made-up logs for the benchmarks.

They are written through the services alone, so an earlier release can write the same jobs.
"""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path

from siteapp.model.description import Description
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.clock import Clock
from siteapp.services.site import Site
from siteapp.services.work import runs
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import Answer, Step

PROJECT = "Depot"
ROD = {"product": "wit-uh-300", "element": "M12", "steel": "8.8", "embedment": 110, "tension": 9}
_ANSWERS = {
    "direction": "down", "temperature": 20, "cartridge_temperature": 20, "hole": "dry",
    "young_concrete": False, "batch": "L2211", "expiry": "2099-01",
}  # fmt: skip
# Work before 2026 would be held for a wrong clock. 100,000 anchors take 250 days from here.
_FIRST_DAY = datetime(2026, 1, 5, tzinfo=UTC)
_PER_MARK, _MARKS_A_DAY = 20, 20
# A guided anchor takes about ten times as long to write as one from paper.
_GUIDED_EVERY = 5
_STEP, _CURE = timedelta(seconds=10), timedelta(hours=1)


def empty(folder: Path, clock: Clock | None = None) -> Site:
    site = Site(str(folder / "log.sqlite"), folder, clock)
    site.change_settings({"installer": "Crew A", "zone": "UTC"})
    return site


def begun(site: Site, mark: str, count: int = 4, **more: object) -> Run:
    fields = {"project": PROJECT, "mark": mark, "count": count, "installer": "Crew A"}
    return runs.start(site, Description.read(ROD | fields | more))


def usual(step: Step, **other: object) -> Answer:
    assert step.title != "STOP", step.notes
    answers = _ANSWERS | other
    if step.entry:
        return Answer(step.token, step.entry.id, {step.key: answers[step.key]})
    wanted = [c for c in step.choices if c.values == {step.key: answers.get(step.key, "")}]
    choice = (wanted or step.choices)[0]
    return Answer(step.token, choice.id, {name: answers[name] for name in choice.asks})


def cured(site: Site) -> int:
    """How many anchors are cured. A benchmark checks this, so that it times sound work."""
    return sum(1 for _ in records.ids(site, Search(status="cured")))


class Crew:
    """Works in a new log, on a clock of its own that starts in the past and skips every wait."""

    def __init__(self, folder: Path) -> None:
        self.now = _FIRST_DAY
        self.site = empty(folder, Clock(lambda: self.now, lambda: self.now.timestamp()))

    def finish(self, run: Run, **answers: object) -> Run:
        """Answers every step as usual, waits for the cure, and tightens the anchors."""
        run = self._until_idle(run, answers)
        self.now += _CURE
        return self._until_idle(run, answers)

    def _until_idle(self, run: Run, answers: dict[str, object]) -> Run:
        while not (step := runs.step_of(self.site, run)).idle:
            self.now += _STEP
            run = runs.answer(self.site, run.id, usual(step, **answers), "Crew A")
        return run

    def guided(self, mark: str, count: int = 4) -> Run:
        return self.finish(begun(self.site, mark, count))


def filled(folder: Path, anchors: int, projects: Sequence[str] = (PROJECT,)) -> Site:
    """Marks of 20 anchors: 400 anchors a day, 400 a location and 500 a batch.

    Every fifth mark is a guided run from the first question to the torque. The others are entered
    from paper. The projects take the marks in turn.
    """
    marks = anchors // _PER_MARK
    crew = Crew(folder)
    for mark in range(marks):
        crew.now = max(crew.now, _FIRST_DAY + timedelta(days=mark / _MARKS_A_DAY))
        name, batch = f"B{mark}", f"L{mark // 25}"
        place = {"project": projects[mark % len(projects)], "location": f"Level {mark // 20}"}
        if mark % _GUIDED_EVERY == 0:
            crew.finish(begun(crew.site, name, _PER_MARK, **place), batch=batch)
        else:
            paper = {
                "mark": name, "count": _PER_MARK, "installer": "Crew A", "temperature": 20,
                "hole": "dry", "batch": batch, "expiry": "2099-01",
                "set_at": crew.now.isoformat()[:19],
            }  # fmt: skip
            runs.log_work(crew.site, Description.read(ROD | place | paper))
    crew.site.close()
    site = Site(crew.site.location, folder)
    assert cured(site) == marks * _PER_MARK
    return site
