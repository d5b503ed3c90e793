"""A site with a clock that tests can set, and an installer who answers through the services."""

from datetime import UTC, datetime, timedelta

from siteapp.model.description import Description
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.clock import Clock
from siteapp.services.schedule import schedules
from siteapp.services.site import Site
from siteapp.services.work import runs
from siteapp.workflows.run.steps.step import Answer

START = datetime(2026, 3, 2, 8, 0, tzinfo=UTC)
UH_300 = {"product": "wit-uh-300", "element": "M12", "steel": "8.8", "embedment": 110}
PE_1000 = {"product": "wit-pe-1000", "element": "T16", "embedment": 400}
PE_510 = {"product": "wit-pe-510", "element": "T16", "embedment": 160}
USUAL = {
    "direction": "down",
    "temperature": 20,
    "air_temperature": 20,
    "cartridge_temperature": 20,
    "hole": "dry",
    "young_concrete": False,
    "batch": "L2211",
    "expiry": "2027-03",
}


class FakeTime:
    def __init__(self):
        self.wall, self.steady = START, 0.0

    def passes(self, **span):
        self.wall += timedelta(**span)
        self.steady += timedelta(**span).total_seconds()

    def jumps(self, **span):
        self.wall += timedelta(**span)

    def clock(self):
        return Clock(lambda: self.wall, lambda: self.steady)


def open_site(folder, time):
    site = Site(folder=folder, clock=time.clock())
    site.change_settings({"installer": "Crew A", "zone": "Europe/Warsaw"})
    return site


class Job:
    def __init__(self, site, fields=UH_300, run=None, **more):
        self.site = site
        stated = {"project": "Depot", "mark": "B14", "installer": "Crew A"} | fields | more
        self.id = run or runs.start(site, Description.read(stated)).id

    @property
    def run(self):
        return runs.load(self.site, self.id)

    @property
    def step(self):
        return runs.step_of(self.site, self.run)

    @property
    def numbers(self):
        return [hole.number for hole in self.step.anchors]

    def anchor(self, number):
        return next(hole.id for hole in self.run.anchors.values() if hole.number == number)

    def record(self, number=None):
        anchor = self.anchor(number) if number else next(iter(self.run.anchors))
        return records.find(self.site, anchor)

    def codes(self, number=None):
        return [note.code for note in self.record(number).deviations]

    def answer(self, choice, *numbers, **values):
        return self.answer_at(self.step, choice, values, tuple(map(self.anchor, numbers)) or None)

    def answer_at(self, step, choice, values, anchors=None):
        runs.answer(self.site, self.id, Answer(step.token, choice, values, anchors), "Crew A")
        return self

    def undo(self):
        runs.undo(self.site, self.id, self.step.token, "Crew A")
        return self

    def usual(self, **answers):
        return self._usual(self.step, USUAL | answers)

    def _usual(self, step, answers):
        if step.entry:
            return self.answer_at(step, "state", {step.key: answers[step.key]})
        wanted = [c for c in step.choices if c.values == {step.key: answers.get(step.key, "")}]
        assert step.title != "STOP", step.notes
        choice = (wanted or step.choices)[0]
        return self.answer_at(step, choice.id, {name: answers[name] for name in choice.asks})

    def until(self, *keys, **answers):
        """Answers as usual up to one of those steps, or else to the end."""
        self.seen = []
        while (step := self.step).key not in keys and not step.idle:
            self.seen.append(step.key)
            self._usual(step, USUAL | answers)
        assert not keys or step.key in keys, f"reached {step.key}"
        return self

    def again(self):
        return Job(self.site, run=runs.same_again(self.site, self.id, "Crew A").id)


PAPER = {
    "project": "Depot", "installer": "Crew A", "batch": "L2211", "expiry": "2027-03",
    "temperature": 20, "hole": "dry", "set_at": "2026-03-01T08:00Z",
}  # fmt: skip
HEADER = "mark,location,product,element,steel,embedment,count,concrete,cracked,sustained,tension"
B1 = "B1,Level 2,UH 300,M16,8.8,125,4,C25/30,no,0,45"


def schedule(site, *lines, header=HEADER, project="Depot", **options):
    return schedules.import_schedule(site, project, "\n".join([header, *lines]).encode(), **options)


def logged(site, mark="B1", **fields):
    """The ids of work that is entered from paper."""
    stated = Description.read(PAPER | {"mark": mark} | fields)
    return [record.id for record in runs.log_work(site, stated)]


def statuses(site, **wanted):
    return {summary.label: summary.status for summary in records.summaries(site, Search(**wanted))}


def tablet(folder, time, name="Crew A"):
    site = Site(str(folder / "log.sqlite"), folder, time.clock())
    site.change_settings({"installer": name, "zone": "Europe/Warsaw"})
    return site


def shown(site):
    """Every record, as two logs that hold the same events must agree on it."""
    return [record.to_json() for record in records.search(site, Search())]
