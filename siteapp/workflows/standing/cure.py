"""How long an anchor has to cure: the longest that any version of its facts gives."""

from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from siteapp.model.events.facts import Colder
from siteapp.workflows.plan.times import covers, longest_cure, times_at
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.work import CLEANING
from siteapp.workflows.standing.versions import Version

# No release is older, so a device that shows an earlier time has a wrong clock.
EARLIEST = datetime(2026, 1, 1, tzinfo=UTC)
# A paper form that is entered later than this more likely has a wrong year. General practice.
_OLDEST_PAPER = timedelta(days=5 * 365)


def set_the_cure(anchor: Anchor) -> None:
    work, versions = anchor.work, anchor.as_built
    if work.set_at:
        anchor.set_at = max(version.set_at or work.set_at for version in versions)
    if not work.injected_at or wrong_time(anchor) or set(stale_steps(anchor)) - {CLEANING}:
        return
    times = [pair for version in versions for pair in _times(anchor, version)]
    cures, initials = ([pair[place] for pair in times] for place in (0, 1))
    if None not in cures:
        anchor.cure_min = max(filter(None, cures))
        anchor.initial_cure_min = None if None in initials else max(filter(None, initials))


def _times(anchor: Anchor, version: Version) -> Iterator[tuple[float | None, float | None]]:
    """Each cure and initial cure that the version gives."""
    plan, product = version.plan, version.product
    if unknown_conditions(anchor, version) or not version.checked:
        yield None, None
    yield plan.cure_min, plan.initial_cure_min
    for reading, _ in anchor.work.reported(Colder) if product and plan.cure_min else ():
        assert product
        if reading.temperature < product.bands[0].coldest:
            yield None, None
        elif covers(product, reading.temperature):
            times = times_at(product, plan.facts, reading.temperature, reading.temperature)
            yield times.cure, times.initial_cure


def unknown_conditions(anchor: Anchor, version: Version) -> list[str]:
    """The fields that the cure goes by, that should be known by now, and are not."""
    if anchor.injected_at:
        wanted = ["temperature", "hole"]
    else:
        wanted = ["temperature"] if "temperature" in anchor.done else []
    return [name for name in wanted if name not in version.facts]


def stale_steps(anchor: Anchor) -> list[str]:
    """What was too old at injection, unless a supervisor has since said how it really was."""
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
    """When the mortar has cured, or where that is unknown, is sure to have."""
    return anchor.cured_at or anchor.after(longest(anchor))
