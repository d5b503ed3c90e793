"""Answers on the work in hand, from the log: what comes next, and proof tests."""

import re

from siteapp.chat.language.question import Question
from siteapp.chat.records import log, search
from siteapp.chat.reply import Option, Reply
from siteapp.model.dates import local
from siteapp.model.errors import RefusedError
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.review import proofs
from siteapp.services.schedule import schedules
from siteapp.services.site import Site
from siteapp.workflows.records.record import Record
from siteapp.workflows.standing.proof import SOURCE

_MOST_MARKS, _MOST_READ, _MOST_TESTED = 3, 200, 8
_LISTING = re.compile(
    r"\b(?:(?:which|what|any) (?:anchors|ones|bars|studs|rods|proof tests|pull tests|tests"
    r"|needs|is due)|anything|are due|outstanding)\b",
    re.IGNORECASE,
)


def coming_next(site: Site) -> Reply:
    """What waits for this user when no run is open, the most pressing first."""
    out = Reply()
    for title, wanted in (
        ("A note for you", Search(flag="reply", order="newest")),
        ("Torque is due", Search(status="cured", due="torque", order="cure")),
        ("Drawn for a proof test", Search(flag="test")),
    ):
        found = records.summaries(site, wanted, _MOST_READ)
        own = [one for one in found if one.installer == site.name or wanted.flag == "test"]
        if own:
            out.lines += [f"{title}:", *log.listed(site, own, False)[:_MOST_MARKS]]
    for summary, left in schedules.work_left(site, Search(), _MOST_MARKS):
        place = ", ".join(filter(None, [summary.location, summary.project]))
        out.say(f"To install: {summary.mark} ({place}), {left} × {summary.what}.")
        out.options.append(Option(f"Start {summary.mark}", f"start {summary.mark}"))
    if not out.lines:
        out.say("No run is open, and nothing is planned or due. Say “start a run”.")
    out.sources.append(log.SOURCE)
    return out


def proof_tests(site: Site, q: Question, found: search.Found) -> Reply | None:
    """The tests of the anchors that are named, and their test loads. With none named, those that
    are due, unless the question is a general one."""
    if found.summaries:
        out = Reply(sources=[log.SOURCE])
        shown = [one for one in found.summaries if one.status != "abandoned"]
        shown.sort(key=lambda one: one.proof is None)
        for record in records.with_ids(site, [one.id for one in shown[:_MOST_TESTED]]):
            _tests_of(site, record, out)
        out.lines += ["…and more: see Records."] * (len(shown) > _MOST_TESTED)
        return out
    listing = _LISTING.search(q.text) and not q.tagged("product", "how", "can", "why", "if")
    if found.lacking or not listing:
        return None
    out, failed = Reply(sources=[log.SOURCE]), bool({"failed", "fail", "fails"} & set(q.words))
    if failed:
        held = (
            one
            for status in ("on_hold", "rejected")
            for one in search.paged(site, Search(status=status))
        )
        listed = [one for one in held if one.proof == "failed"]
    else:
        listed = records.summaries(site, Search(flag="test"), _MOST_READ)
    title = "Failed a proof test, and not released" if failed else "Drawn for a proof test"
    out.say(f"{title}: {len(listed) or 'no'} anchor{'s' * (len(listed) != 1)}.")
    out.lines += log.listed(site, listed, False)
    out.values["anchors"] = [log.entry_of(one) for one in listed]
    return out


def _tests_of(site: Site, record: Record, out: Reply) -> None:
    words = []
    for test in record.review.tests:
        result = "FAILED" if test.failed else "passed"
        words.append(f"{result} at {test.load:g} kN, {local(test.at, record.zone)}.")
        words += [f"That does not count: {test.why_not}."] * (not test.counts)
    if record.review.proof in ("due", None):
        words.append(
            "It is drawn for a test." if record.review.proof else "It is not drawn for a test."
        )
    try:
        wanted = proofs.load_for(site, record.id)
    except RefusedError as error:
        words.append(str(error))
    else:
        words += [wanted.words, *(note.message for note in wanted.warnings())]
        out.sources.append(SOURCE)
        out.values.setdefault("proof_loads", {})[record.id] = wanted.load
    out.say(f"{record.label}: {' '.join(words)}")
