"""How long an anchor has to cure: the longest that any version of its facts gives."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta
from math import inf
from typing import NamedTuple

from siteapp.model.events.bodies import Answered
from siteapp.model.events.event import Event
from siteapp.model.events.facts import Colder
from siteapp.workflows.plan.times import covers, longest_cure, times_at
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.work import CLEANING
from siteapp.workflows.standing.versions import Version

# No release of this app is older, so a device that shows an earlier time has a wrong clock.
EARLIEST = datetime(2026, 1, 1, tzinfo=UTC)
# A paper form that is entered later than this more likely has a wrong year. General practice.
_OLDEST_PAPER = timedelta(days=5 * 365)
# Added to the time of a temperature that was stated afterwards, so that it also counts for another
# anchor on the plate whose reading has the very same time, as on one paper form.
_JUST_AFTER = timedelta(microseconds=1)


def set_the_cure(anchor: Anchor) -> None:
    """Fills in the anchor's time of setting and its cure, from its own facts."""
    work = anchor.work
    if work.set_at:
        anchor.set_at = max(version.set_at or work.set_at for version in anchor.as_built)
    if work.reports:
        anchor.colder = tuple((one.temperature, event) for one, event in work.reported(Colder))
    if work.injected_at and not wrong_time(anchor) and set(stale_steps(anchor)) <= {CLEANING}:
        _take_the_longest(anchor)


class _Temperature(NamedTuple):
    """How warm the concrete was at one hole, at some moment from `since` to `at`."""

    since: datetime
    at: datetime
    celsius: float
    event: Event
    account: Anchor


def cool_the_plate(accounts: Sequence[Anchor]) -> None:
    """Adds to each anchor's `colder` the colder readings at other holes of its plate, and lengthens
    its cure to match.

    A reading counts for an anchor whose own reading is older, until that anchor has cured. At a
    hole that is still empty, the run asks for a new reading.
    """
    readings = [one for anchor in accounts for one in _temperatures(anchor)]
    readings.sort(key=lambda one: (one.at, one.event.id))
    for mate in accounts:
        # Search from the start each time: a longer cure can take in a reading that fell after its
        # end before.
        while colder := next((one for one in readings if _cools(one, mate)), None):
            mate.colder += ((colder.celsius, colder.event),)
            if mate.cure_min is not None:
                _take_the_longest(mate)


def _cools(reading: _Temperature, mate: Anchor) -> bool:
    """Whether the reading counts for the mate, and has not been counted yet."""
    if reading.account is mate or reading.celsius >= mate.facts.get("temperature", inf):
        return False
    own = mate.done.get("temperature")
    moments = [own.since if own else None, mate.injected_at, mate.set_at]
    if reading.account.id != mate.id:
        moments.append(mate.work.earliest_set_at(mate.facts))  # A form may give only the day.
    read_at, end = min(filter(None, moments), default=None), hard_at(mate)
    within = read_at is not None and read_at < reading.at and (end is None or reading.since < end)
    return within and (reading.celsius, reading.event) not in mate.colder


def _temperatures(anchor: Anchor) -> Iterator[_Temperature]:
    """Each concrete temperature that the log has for this hole: read before injection, stated
    afterwards, or reported during the cure."""
    work, counting = anchor.work, [one.facts.get("temperature") for one in anchor.as_built]
    # A form that gives only the day may mean any time on it.
    earliest = work.earliest_set_at(anchor.facts) if work.from_paper else None
    for celsius, event, replaced_at in work.read_before_injection("temperature"):
        # The last reading may have been corrected away.
        if replaced_at or not work.injected_at or celsius in counting:
            on_paper = anchor.set_at if work.from_paper and event is work.set_by else None
            at = on_paper or event.at
            since = min(at, earliest) if on_paper and earliest else at
            yield _Temperature(since, at, celsius, event, anchor)
    stated = {change.event: change.values.get("temperature") for change in work.changes}
    for event in work.events if stated else ():
        if (celsius := stated.get(event.id)) is not None and celsius in counting:
            at = (anchor.set_at or event.at) + _JUST_AFTER
            # The installer may mean the time of setting, or now.
            live = isinstance(event.body, Answered) and event is not work.set_by
            since, until = min(at, earliest or at), max(at, event.at) if live else at
            yield _Temperature(since, until, celsius, event, anchor)
    for report, event in work.reported(Colder):
        # A cold night is reported the next morning, when the cure may seem to be over.
        since = min(event.at, anchor.set_at or event.at)
        yield _Temperature(since, event.at + _JUST_AFTER, report.temperature, event, anchor)


def _take_the_longest(anchor: Anchor) -> None:
    times = [pair for version in anchor.as_built for pair in _times(anchor, version)]
    cures, initials = zip(*times, strict=True)
    anchor.cure_min = None if None in cures else max(filter(None, cures))
    unknown = None in cures or None in initials
    anchor.initial_cure_min = None if unknown else max(filter(None, initials))


def _times(anchor: Anchor, version: Version) -> Iterator[tuple[float | None, float | None]]:
    """Each curing time and initial curing time that the version gives, in minutes: at its own
    temperature and at each colder one. None means unknown."""
    plan, product = version.plan, version.product
    if unknown_conditions(anchor, version) or not version.checked:
        yield None, None
    yield plan.cure_min, plan.initial_cure_min
    for temperature, _ in anchor.colder if product and plan.cure_min else ():
        assert product
        if temperature < product.bands[0].coldest:
            yield None, None
        elif covers(product, temperature):
            times = times_at(product, plan.facts, temperature, temperature)
            yield times.cure, times.initial_cure


def unknown_conditions(anchor: Anchor, version: Version) -> list[str]:
    """The fields that the cure goes by, that should be known by now, and are not."""
    if anchor.injected_at:
        wanted = ["temperature", "hole"]
    else:
        wanted = ["temperature"] if "temperature" in anchor.done else []
    return [name for name in wanted if name not in version.facts]


def stale_steps(anchor: Anchor) -> list[str]:
    """The keys of the steps whose answers were too old at injection, except those whose value a
    supervisor has since corrected."""
    if not anchor.work.stale:
        return []
    corrected = {name for one in anchor.work.changes if one.saw is not None for name in one.values}
    # The cure does not go by the cartridge's temperature.
    return [key for key in anchor.work.stale if key not in (*corrected, "cartridge_temperature")]


def wrong_time(anchor: Anchor) -> datetime | None:
    """The time of injecting or setting, if it cannot be right."""
    work = anchor.work
    entered = work.set_by.at if work.set_by else work.injected_at
    for version in anchor.as_built:
        moment = version.set_at or min(filter(None, (work.set_at, work.injected_at)), default=None)
        if moment is None or entered is None or moment >= EARLIEST:
            continue
        # Work from before this app can be entered from paper, on a device whose clock is right.
        typed = version.set_at is not None or (work.from_paper and not work.injection)
        if not typed or entered < EARLIEST or entered - moment > _OLDEST_PAPER:
            return moment
    return None


def longest(anchor: Anchor) -> float | None:
    """In minutes, the longest cure in its product's table. None without the product file."""
    products = [version.product for version in anchor.as_built]
    return max(map(longest_cure, filter(None, products))) if all(products) else None


def hard_at(anchor: Anchor) -> datetime | None:
    """When the mortar has cured. If the curing time is unknown, the product's longest is taken.
    None if the anchor is not set, or the product file is missing too."""
    return anchor.cured_at or anchor.after(longest(anchor))
