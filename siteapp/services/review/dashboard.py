"""How a project stands, read from tallies so that it takes no longer on a large one."""

from collections import Counter
from dataclasses import asdict, dataclass, field

from siteapp.model.notes import Json
from siteapp.services import upgrade
from siteapp.services.schedule.omissions import read_imports
from siteapp.services.schedule.projects import project_named
from siteapp.services.site import Site
from siteapp.store.lists import queries
from siteapp.workflows.records.flags import FLAGS
from siteapp.workflows.records.record import STATUSES
from siteapp.workflows.schedule.imports import Omission

MOST_LOCATIONS, MOST_DAYS = 50, 30
Counts = dict[str, int]


@dataclass(frozen=True, slots=True)
class Dashboard:
    project: str
    # Numbers of anchors by status, in the order of STATUSES: in all, by location, and by the day of
    # setting, the latest first.
    total: Counts
    locations: dict[str, Counts]
    days: dict[str, Counts]
    # How many anchors carry each flag, the most pressing first.
    flags: Counts
    # The anchors whose standing changed at an upgrade, until each is decided.
    upgraded: list[upgrade.Changed] = field(default_factory=list)
    # The schedule's lines that were left out of an import, until each is imported or dismissed.
    left_out: list[Omission] = field(default_factory=list)

    def to_json(self) -> Json:
        return asdict(self) | {"left_out": [one.to_json() for one in self.left_out]}


def _by_status(states: Counter[str], curing: int) -> Counts:
    states = states + Counter(curing=curing, cured=states["set"] - curing)
    return {status: states[status] for status in STATUSES if states[status]}


def dashboard(site: Site, name: str) -> Dashboard:
    project, now = project_named(site, name).name, site.now()
    with site.database.read() as session:
        total = queries.tallies(session, project, "all", 1).get("", Counter())
        places = queries.tallies(session, project, "location", MOST_LOCATIONS)
        days = queries.tallies(session, project, "day", MOST_DAYS, newest=True)
        flags = queries.tallies(session, project, "flag", len(FLAGS))
        curing = queries.curing(session, project, now)
        left_out = read_imports(session, project).open
    at_place: Counter[str] = Counter()
    on_day: Counter[str] = Counter()
    for place, day, number in curing:
        at_place[place] += number
        on_day[day] += number
    return Dashboard(
        project,
        _by_status(total, on_day.total()),
        {place: _by_status(states, at_place[place]) for place, states in places.items()},
        {day: _by_status(states, on_day[day]) for day, states in days.items()},
        {flag: flags[flag].total() for flag in FLAGS if flag in flags},
        upgrade.changes(site, project) if "upgraded" in flags else [],
        left_out,
    )
