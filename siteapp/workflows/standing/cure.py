"""How long an anchor has to cure: the longest that any version of its facts gives."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from siteapp.model.facts import Colder
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.work import CLEANING
from siteapp.workflows.standing.versions import Version
from siteapp.workflows.times import covers, longest_cure, times_at

# No release is older, so a device that shows an earlier time has a wrong clock.
EARLIEST = datetime(2026, 1, 1, tzinfo=UTC)
# A paper form that is entered later than this more likely has a wrong year. General practice.
_OLDEST_PAPER = timedelta(days=5 * 365)


def set_the_cure(hole: Hole) -> None:
    work, versions = hole.work, hole.as_built
    if work.set_at:
        hole.set_at = max(version.set_at or work.set_at for version in versions)
    if not work.injected_at or wrong_time(hole) or set(stale_steps(hole)) - {CLEANING}:
        return
    times = [pair for version in versions for pair in _times(hole, version)]
    cures, initials = ([pair[place] for pair in times] for place in (0, 1))
    if None not in cures:
        hole.cure_min = max(filter(None, cures))
        hole.initial_cure_min = None if None in initials else max(filter(None, initials))


def _times(hole: Hole, version: Version) -> Iterator[tuple[float | None, float | None]]:
    """Each cure and initial cure that the version gives."""
    plan, product = version.plan, version.product
    if unknown_conditions(hole, version) or not version.checked:
        yield None, None
    yield plan.cure_min, plan.initial_cure_min
    for reading, _ in hole.work.reported(Colder) if product and plan.cure_min else ():
        assert product
        if reading.temperature < product.bands[0].coldest:
            yield None, None
        elif covers(product, reading.temperature):
            times = times_at(product, plan.facts, reading.temperature, reading.temperature)
            yield times.cure, times.initial_cure


def unknown_conditions(hole: Hole, version: Version) -> list[str]:
    """The fields that the cure goes by, that should be known by now, and are not."""
    if hole.injected_at:
        wanted = ["temperature", "hole"]
    else:
        wanted = ["temperature"] if "temperature" in hole.done else []
    return [name for name in wanted if name not in version.facts]


def stale_steps(hole: Hole) -> list[str]:
    """What was too old at injection, unless a supervisor has since said how it really was."""
    corrected = {name for one in hole.work.changes if one.saw is not None for name in one.values}
    # The cure does not go by the cartridge's temperature.
    return [key for key in hole.work.stale if key not in (*corrected, "cartridge_temperature")]


def wrong_time(hole: Hole) -> datetime | None:
    """The time of injecting or setting, if it cannot be right."""
    work = hole.work
    entered = work.set_by.at if work.set_by else work.injected_at
    for version in hole.as_built:
        moment = version.set_at or min(filter(None, (work.set_at, work.injected_at)), default=None)
        if moment is None or entered is None or moment >= EARLIEST:
            continue
        # Work from before this app can be entered from paper, on a device whose clock is right.
        typed = version.set_at is not None or (work.from_paper and not work.injection)
        if not typed or entered < EARLIEST or entered - moment > _OLDEST_PAPER:
            return moment
    return None


def longest(hole: Hole) -> float | None:
    """In minutes, the longest cure in its product's table. None without the product file."""
    products = [version.product for version in hole.as_built]
    return max(map(longest_cure, filter(None, products))) if all(products) else None


def hard_at(hole: Hole) -> datetime | None:
    """When the mortar has cured, or where that is unknown, is sure to have."""
    return hole.cured_at or hole.after(longest(hole))
