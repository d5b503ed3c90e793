"""Puts each jump of the clock into the log, and into every run that it could mislead."""

from dataclasses import replace
from datetime import datetime, timedelta

from sqlmodel import Session

from siteapp.model.events.bodies import ClockJumped
from siteapp.model.events.event import Entry
from siteapp.model.numbers import duration
from siteapp.model.search import Search
from siteapp.services.clock import TOLERANCE
from siteapp.services.device import Device
from siteapp.store import journal, peers
from siteapp.store.journal import Author
from siteapp.store.lists import queries
from siteapp.store.writing import write_to_run
from siteapp.workflows.plan.times import longest_cure

_TIMED = ("run_started", "answered")
_LARGE = timedelta(minutes=10)


def record_jumps(site: Device) -> None:
    if not site.clock_compared:
        _compare_with_the_log(site)
        site.clock_compared = True
    if jump := site.clock.jump():
        now = site.clock.now() + jump
        words = f"The clock jumped {'forward' if jump.days >= 0 else 'back'} by {_span(jump)}"
        with site.database.write() as session:
            if not _recorded_by_another(site, session, now, jump):
                _record(site, session, now, jump, words, timed=True)
        site.clock.accept(jump)
        site.notices.append(f"{words}. No cure is shortened by it.")


def _span(jump: timedelta) -> str:
    seconds = abs(jump.total_seconds())
    return f"{seconds:.0f} s" if seconds < 120 else duration(round(seconds / 60))


def _stream(site: Device) -> str:
    return f"device:{site.database.device}"


def _last_jump(site: Device, session: Session) -> tuple[ClockJumped, datetime] | None:
    last = journal.latest(session, site.database.device, _stream(site))
    return (last.body, last.at) if last and isinstance(last.body, ClockJumped) else None


def _recorded_by_another(site: Device, session: Session, now: datetime, jump: timedelta) -> bool:
    """Whether another program on this log has just recorded the same jump. Both see it, and
    counting it twice would add working time."""
    if (last := _last_jump(site, session)) is None or not last[0].timed:
        return False
    same = abs(timedelta(seconds=last[0].shift) - jump) < TOLERANCE
    return same and abs(now - last[1]) < timedelta(minutes=1) and abs(jump) > 2 * TOLERANCE


def _compare_with_the_log(site: Device) -> None:
    with site.database.read() as session:
        if _unwatched_jump(site, session) is None:
            return
    with site.database.write() as session:
        if (found := _unwatched_jump(site, session)) is None:
            return
        _record(site, session, site.clock.now(), *found, timed=False)
    site.notices.append(f"{found[1]}. Check the clock. No cure is shortened by it.")


def _unwatched_jump(site: Device, session: Session) -> tuple[timedelta, str] | None:
    now, device = site.clock.now(), site.database.device
    last = journal.latest(session, device)
    if last is None:
        return None
    if now < last.at - TOLERANCE:
        return now - last.at, f"The clock was {_span(now - last.at)} behind the last entry"
    noted = _last_jump(site, session)
    if noted is None or noted[0].reached is None:
        return None
    # The clock was behind, and has passed its furthest point while the app was closed. It may have
    # been put right meanwhile.
    if last.at < noted[0].reached <= now:
        gap = timedelta(seconds=noted[0].behind)
        return gap, f"The clock was {_span(gap)} behind, and may have been put right since"
    return None


def _record(
    site: Device, session: Session, now: datetime, jump: timedelta, words: str, timed: bool
) -> None:
    author = Author(site.database.device, "siteapp", now, site.zone)
    body = ClockJumped(jump.total_seconds(), timed, says=words)
    before, last = _last_jump(site, session), journal.latest(session, author.device)
    behind, reached = -jump.total_seconds(), now - jump
    if before and (furthest := before[0].reached) and last and last.at < furthest:
        behind, reached = behind + before[0].behind, max(reached, furthest)
    lag = replace(body, behind=behind, reached=reached if behind > TOLERANCE.seconds else None)
    journal.append(session, author, [Entry(_stream(site), lag)])
    runs: dict[str, dict[str, None]] = {}
    earlier = min(now, now - jump)
    searches = [Search(due="work"), Search(cured_after=earlier)]
    if jump > _LARGE:
        # A cure that seems over, or is unknown, may yet turn out to have been running.
        longest = timedelta(minutes=max(map(longest_cure, site.catalog)))
        searches += Search(status="cured", cured_after=earlier - longest), Search(status="curing")
        searches.append(Search(status="on_hold"))
    for search in searches:
        for anchor_id, run in queries.anchors(session, search, now):
            runs.setdefault(run or "", {})[anchor_id] = None
    former = peers.former_names(session)
    for run, events in journal.streams(session, runs).items():
        # This clock timed nothing in another device's run.
        steps, in_run = [e for e in events if e.kind in _TIMED], tuple(runs[run])
        if any(step.device == author.device for step in steps):
            write_to_run(session, author, run, replace(body, anchors=in_run))
        elif any(step.seq <= former.get(step.device, 0) for step in steps):
            # From before a restore or a copy, so perhaps by another clock: no time is vouched for.
            write_to_run(session, author, run, replace(body, anchors=in_run, timed=False))
