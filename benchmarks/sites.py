"""Made-up logs for the benchmarks."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

from siteapp.model.description import Description
from siteapp.services import runs
from siteapp.services.site import Site
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.step import Answer, Step

PROJECT = "Depot"
ROD = {"product": "wit-uh-300", "element": "M12", "steel": "8.8", "embedment": 110, "tension": 9}
_ANSWERS = {
    "direction": "down", "temperature": 20, "cartridge_temperature": 20, "hole": "dry",
    "young_concrete": False, "batch": "L2211", "expiry": "2099-01",
}  # fmt: skip
_PER_MARK = 20


def empty(folder: Path) -> Site:
    site = Site(str(folder / "log.sqlite"), folder)
    site.change_settings({"installer": "Crew A", "zone": "UTC"})
    return site


def filled(folder: Path, anchors: int) -> Site:
    """Marks of 20 anchors entered from paper: 200 anchors a day, 400 a location, 500 a batch."""
    site, today = empty(folder), datetime.now(UTC)
    for mark in range(anchors // _PER_MARK):
        day = today - timedelta(days=1 + mark // 10)
        fields = {
            "project": PROJECT, "mark": f"B{mark}", "location": f"Level {mark // 20}",
            "count": _PER_MARK, "installer": "Crew A", "temperature": 20, "hole": "dry",
            "batch": f"L{mark // 25}", "expiry": "2099-01", "set_at": day.isoformat()[:19],
        }  # fmt: skip
        runs.log_work(site, Description.read(ROD | fields))
    return site


def begun(site: Site, mark: str, count: int = 4) -> Run:
    fields = {"project": PROJECT, "mark": mark, "count": count, "installer": "Crew A"}
    return runs.start(site, Description.read(ROD | fields))


def usual(step: Step) -> Answer:
    if step.entry:
        return Answer(step.token, step.entry.id, {step.key: _ANSWERS[step.key]})
    wanted = [c for c in step.choices if c.values == {step.key: _ANSWERS.get(step.key, "")}]
    choice = (wanted or step.choices)[0]
    return Answer(step.token, choice.id, {name: _ANSWERS[name] for name in choice.asks})


def guided(site: Site, mark: str, count: int = 4) -> None:
    run = begun(site, mark, count)
    while not (step := runs.step_of(site, run)).idle:
        run = runs.answer(site, run.id, usual(step), "Crew A")
