"""The sample project, made by taking its runs through the real steps."""

import tomllib
from datetime import timedelta
from pathlib import Path

from siteapp.catalog.catalog import DATA
from siteapp.model.description import Description
from siteapp.model.notes import Json, Values
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.clock import Clock
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import schedules
from siteapp.services.site import Site
from siteapp.services.work import runs
from siteapp.workflows.run.steps.step import Answer, Step

_SECONDS_PER_STEP = 40


def demo_site(folder: Path) -> Site:
    """A site with the sample project, in a log of its own in `folder`. The user's log is
    untouched."""
    demo = tomllib.loads((DATA / "demo.toml").read_text(encoding="utf-8"))
    now, seconds = Clock().now(), 0.0
    past = Clock(lambda: now + timedelta(seconds=seconds), lambda: seconds)
    site = Site(str(folder / "demo.sqlite"), folder, past)
    who = demo["installer"]
    project, seconds = demo["project"], -60 * (demo["run"][0]["minutes_ago"] + 60)
    site.change_settings({"installer": demo["supervisor"]})
    schedules.import_schedule(site, project, demo["schedule"].encode())
    for job in demo["run"]:
        seconds = -60 * job["minutes_ago"]
        fields = {"project": project, "mark": job["mark"], "count": job["count"], "installer": who}
        run = runs.start(site, Description.read(fields))
        answers = job["answers"] | {"expiry": f"{now.year + 1}-06"}
        mishap = job.get("mishap")
        while not (step := runs.step_of(site, run)).idle:
            seconds += _SECONDS_PER_STEP
            given = _usual(step, answers)
            if mishap and mishap["step"] == step.key:
                given, mishap = Answer(step.token, mishap["choice"], {}, step.anchor_ids[-1:]), None
            run = runs.answer(site, run.id, given, who)
    seconds = 0
    _review(site, project, demo["review"], who)
    site.clock = Clock()
    return site


def _review(site: Site, project: str, review: Json, installer: str) -> None:
    def anchor_ids(mark: str) -> list[str]:
        return list(records.ids(site, Search(project, mark=mark)))

    drawn = proofs.draw(site, project)
    for test in review["tests"]:
        readings = dict(test)
        drawn.remove(summary := next(summary for summary in drawn if summary.mark == test["mark"]))
        del readings["mark"]
        proofs.record_test(site, summary.id, readings)
    reviews.accept(site, anchor_ids(review["accepted"]))
    site.change_settings({"installer": installer})
    reviews.note(site, anchor_ids(review["note"]["mark"])[:1], review["note"]["text"])


def _usual(step: Step, answers: Values) -> Answer:
    if step.entry and step.key in answers:
        return Answer(step.token, step.entry.id, {step.key: answers[step.key]})
    wanted = [c for c in step.choices if c.values == {step.key: answers.get(step.key, "")}]
    choice = (wanted or step.choices)[0]
    return Answer(step.token, choice.id, {name: answers[name] for name in choice.asks})
