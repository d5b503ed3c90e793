"""Answers from the log. They say that a curing time has passed, never that an anchor is safe."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from siteapp.chat.language.question import Question
from siteapp.chat.records import search
from siteapp.chat.reply import UNKNOWN, Reply
from siteapp.model.dates import local
from siteapp.model.events.event import stamp
from siteapp.model.names import either
from siteapp.model.notes import Values
from siteapp.model.numbers import duration, spans
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.workflows.records.flags import FLAGS
from siteapp.workflows.records.record import STATUSES
from siteapp.workflows.records.summary import Summary, summary_of

_MOST_LINES, _MOST_LISTED = 15, 500
SOURCE = "The site's log"


def _selected(site: Site, q: Question, summaries: Iterable[Summary]) -> Iterable[Summary]:
    names = {site.catalog.find(name).name for name in q.said.get("product", ())}
    if names:
        summaries = (summary for summary in summaries if summary.product_name in names)
    if q.tagged("mine"):
        summaries = (summary for summary in summaries if summary.installer == site.name)
    if began := _day(site, q):
        summaries = (
            c for c in summaries if c.set_at and began <= c.set_at < began + timedelta(days=1)
        )
    return summaries


def _day(site: Site, q: Question) -> datetime | None:
    """The midnight that began "today" or "yesterday", or None if neither is asked about."""
    if not (q.tagged("today", "yesterday") and q.tagged("log")):
        return None
    now = site.now().astimezone(ZoneInfo(site.zone))
    midnight = now.replace(hour=0, minute=0, second=0, microsecond=0)
    return midnight - timedelta(days=bool(q.tagged("yesterday")))


def _wanted(q: Question) -> tuple[Search, str]:
    status = next(iter(q.after("status=")), "")
    if q.tagged("torque_due"):
        return Search(status="cured", due="torque", order="cure"), "Torque is due"
    if status in FLAGS:
        return Search(flag=status), FLAGS[status]
    order = "cure" if status == "curing" else "mark" if status else "newest"
    return Search(status=status or None, order=order), STATUSES.get(status, "In the log")


def _search(
    site: Site, q: Question, wanted: Search, places: list[str]
) -> tuple[list[Summary], str]:
    """The summaries that match, up to a limit, and their count as text: "12", "at least 40"."""
    if not (places or q.tagged("mine") or _day(site, q) or "product" in q.said):
        return records.summaries(site, wanted, _MOST_LISTED), str(records.count(site, wanted))
    words = [site.name or ""] * bool(q.tagged("mine"))
    if len(products := q.said.get("product", [])) == 1:
        words.append(site.catalog.find(products[0]).name)
    wanted = search.narrowed(site, replace(wanted, words=" ".join(words)), places)
    near = list(search.paged(site, wanted))
    summaries = _at(places, _selected(site, q, near))
    return summaries, f"at least {len(summaries)}" if len(near) == search.MOST_READ else str(
        len(summaries)
    )


def _at(places: list[str], summaries: Iterable[Summary]) -> list[Summary]:
    return [
        summary for summary in summaries if all(search.is_at(summary, place) for place in places)
    ]


def answer(site: Site, q: Question, found: search.Found, of_the_run: list[str]) -> Reply:
    if found.lacking or found.summaries == []:
        what = f"batch {found.batch}" if found.batch else either(found.lacking)
        line = f"The log has no {what}. Another device may have it."
        if not found.batch:
            return Reply(UNKNOWN, [f"{line} It is no product in the catalogue either."])
        return Reply().say(line, SOURCE, anchors=[])
    places, lacking = search.places_in(site, q, found)
    if lacking:
        line = f"Nothing in the log is at “{either(lacking)}”, so I cannot say how it stands."
        return Reply().say(line, SOURCE, anchors=[])
    (wanted, title), out = _wanted(q), Reply()
    if found.summaries is not None:
        summaries = _at(places, found.summaries)
        if found.batch and wanted.status:
            summaries = [summary for summary in summaries if summary.status == wanted.status]
        else:
            title = f"Batch {found.batch}" if found.batch else ""
        number = str(len(summaries))
    elif of_the_run and "it" in q.words and not places:
        summaries = [summary_of(record) for record in records.with_ids(site, of_the_run)]
        title, number = "In the log", str(len(summaries))
    elif q.tagged("released"):
        line = "A released anchor is listed as curing or cured. Ask for it by its mark."
        return Reply(UNKNOWN, [line])
    else:
        summaries, number = _search(site, q, wanted, places)
    if title:
        where = f" ({', '.join(places)})" if places else ""
        out.say(
            f"{title}{where}: {'no' if number == '0' else number} anchor{'s' * (number != '1')}."
        )
    elif not summaries:
        out.say(f"The log has no such anchor at {either(places)}.")
    elif q.tagged("load", "cure", "wait", "torque", "can", "status=cured"):
        out.say(_may_be_loaded(summaries))
    out.lines += listed(site, summaries[: search.MOST_READ], found.summaries is not None)
    out.sources.append(SOURCE)
    out.values["anchors"] = [entry_of(summary) for summary in summaries[:_MOST_LISTED]]
    return out


def _may_be_loaded(summaries: list[Summary]) -> str:
    """One sentence on whether the curing time has passed for all, some or none of them.

    Abandoned anchors are left out. An anchor with a caution does not count as passed, such as a
    sound one that waits for the rest of its plate.
    """
    summaries = [summary for summary in summaries if summary.status != "abandoned"]
    passed = [
        summary
        for summary in summaries
        if summary.status in ("cured", "accepted") and not summary.caution
    ]
    if summaries and len(passed) == len(summaries):
        return "Minimum curing time passed."
    return "Not all of them: see each." if passed else "No, do not load it."


def _standing(site: Site, summary: Summary) -> str:
    words = summary.headline
    if summary.status == "curing" and summary.cured_at:
        minutes = -((site.clock.now() - summary.cured_at).total_seconds() // 60)
        words += f", in {duration(minutes)}"
    return words


def listed(site: Site, summaries: list[Summary], in_full: bool) -> list[str]:
    groups: dict[tuple[object, ...], list[Summary]] = {}
    for summary in summaries:
        key = (
            summary.project,
            summary.mark,
            summary.location,
            summary.run,
            _standing(site, summary),
            *summary.batches,
        )
        groups.setdefault(key, []).append(summary)
    lines = []
    for group in list(groups.values())[:_MOST_LINES]:
        first = group[0]
        place = ", ".join(filter(None, [first.location, first.project]))
        numbers = spans(summary.number for summary in group)
        line = f"{first.mark} no. {numbers} ({place}): {_standing(site, first)}."
        if in_full and first.set_at:
            batch = f", batch {either(first.batches, 'and')}" if first.batches else ""
            line += (
                f" {first.what}{batch}, set {local(first.set_at, first.zone)} by {first.installer}."
            )
        if first.status == "on_hold":
            line += "".join(
                dict.fromkeys(f" {summary.concern}" for summary in group if summary.concern)
            )
        elif first.status == "curing" and in_full:
            (record,) = records.with_ids(site, [group[-1].id])
            if record.initial_cure_at:
                line += f" Formwork from {local(record.initial_cure_at, record.zone, up=True)}."
        lines.append(line)
    if len(groups) > _MOST_LINES:
        lines.append("…and more: see Records.")
    return lines


def entry_of(summary: Summary) -> Values:
    names = ("id", "project", "mark", "number", "location", "status", "batches")
    return {name: getattr(summary, name) for name in names} | {"cured_at": stamp(summary.cured_at)}


def facts_of(site: Site, summaries: list[Summary]) -> Values:
    """The as-built facts that these anchors share. Only the first _MOST_LINES are compared."""
    built = [
        record.built for record in records.with_ids(site, [c.id for c in summaries[:_MOST_LINES]])
    ]
    return {k: v for k, v in built[0].items() if all(other.get(k) == v for other in built)}
