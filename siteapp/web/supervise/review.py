"""Deciding on many anchors at once: lists to tick, and batches."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from aiohttp import web

from siteapp.model.errors import InputError, RefusedError
from siteapp.model.ids import read_id
from siteapp.model.people import SUPERVISOR
from siteapp.services import records, upgrade
from siteapp.services.review import reviews
from siteapp.services.review.dashboard import dashboard
from siteapp.services.review.reviews import all_that_match
from siteapp.services.schedule import projects
from siteapp.web.guard import status_of
from siteapp.web.records.records import filters_of, search_of, whole_number
from siteapp.web.routes import Routes, Visit, redirect
from siteapp.web.supervise.acts import ACTS, DECISIONS, MENDABLE, decide_on
from siteapp.web.templates import link
from siteapp.workflows.records.record import STATUSES, Record
from siteapp.workflows.records.summary import Summary

routes = Routes()
_PAGE = 50
_DONE = {"accept": "Accepted", "reject": "Rejected", "release": "Released"}
_OF_A_BATCH = {
    "held": "Put on hold: {}. Anchors that get this batch later are held too.",
    "lifted": "Recall lifted: {}. Other holds and rejections stay.",
}


@routes.on("GET", "/review", SUPERVISOR)
def review(visit: Visit, problem: str = "") -> web.Response:
    site, wanted, start = visit.site, search_of(visit), whole_number(visit.query("from"))
    total, done = records.count(site, wanted), _DONE.get(visit.query("done"))
    places = list(dashboard(site, wanted.project).locations) if wanted.project else []
    if wanted.location is not None and wanted.location not in places:
        places.append(wanted.location)
    changes = upgrade.changes(site, wanted.project) if wanted.flag == "upgraded" else []
    return visit.render(
        "supervise/review.html",
        400 if problem else 200,
        problem=problem,
        saved=done and f"{done}: {whole_number(visit.query('anchors'))}.",
        wanted=wanted,
        filters=filters_of(visit),
        projects=[project.name for project in projects.projects(site)],
        places=[(place or " ", place or "No location") for place in places],
        summaries=records.summaries(site, wanted, _PAGE, start),
        changes={change.anchor: change.words for change in changes},
        total=total,
        start=start,
        earlier=max(0, start - _PAGE) if start else None,
        later=start + _PAGE if start + _PAGE < total else None,
    )


def _chosen(visit: Visit) -> tuple[str, Sequence[Summary | Record]]:
    if (name := visit.query("act")) not in DECISIONS:
        raise InputError("Choose whether to accept, reject or release.")
    if visit.query("all"):
        return name, all_that_match(visit.site, search_of(visit))
    ticked = dict.fromkeys(map(read_id, visit.request.query.getall("anchor", ())))
    return name, records.with_ids(visit.site, ticked)


def _fingerprint(anchors: Sequence[Summary | Record]) -> str:
    """A hash of which anchors these are, and of how each one stands."""
    return hashlib.sha256(" ".join(f"{one.id}:{one.seen}" for one in anchors).encode()).hexdigest()


@routes.on("GET", "/review/decide", SUPERVISOR)
def decision_form(visit: Visit, problem: str = "", status: int = 200) -> web.Response:
    name, anchors = _chosen(visit)
    everything = bool(visit.query("all"))
    left_out = records.count(visit.site, search_of(visit)) - len(anchors) if everything else 0
    if not anchors:
        lacks = (
            "These are all rejected. Tick each one." if left_out else "Tick at least one anchor."
        )
        return review(visit, problem or lacks)
    return visit.render(
        "supervise/decide.html",
        status,
        problem=problem,
        act=ACTS[name],
        text=visit.text("text"),
        total=len(anchors),
        shown=records.with_ids(visit.site, [one.id for one in anchors[:_PAGE]]),
        counts=Counter(one.status for one in anchors) if everything else {},
        left_out=left_out,
        seen=_fingerprint(anchors),
        filters=filters_of(visit),
    )


@routes.on("POST", "/review/decide", SUPERVISOR)
def decide(visit: Visit) -> web.Response:
    name, anchors = _chosen(visit)
    try:
        # Nobody signs for an anchor that came to match, or changed, while the page was open.
        if visit.text("seen") != _fingerprint(anchors):
            raise RefusedError("The list has changed since it was shown. This is how it is now.")
        site, seen = visit.site.with_tap(visit.tap), {one.id: one.seen for one in anchors}
        done = decide_on(site, name, list(seen), visit.text("text"), seen)
    except MENDABLE as error:
        return decision_form(visit, str(error), status_of(error))
    return redirect(link("/review", **filters_of(visit), done=name, anchors=done))


def _counts(visit: Visit) -> dict[str, int]:
    wanted = search_of(visit)
    statuses = [wanted.status] if wanted.status else STATUSES
    counts = {one: records.count(visit.site, replace(wanted, status=one)) for one in statuses}
    return {status: number for status, number in counts.items() if number}


@routes.on("GET", "/batch", SUPERVISOR)
def trace(visit: Visit, problem: str = "", status: int = 200) -> web.Response:
    wanted, saved = search_of(visit), ""
    for key, words in _OF_A_BATCH.items():
        if visit.query(key) and not problem:
            saved = words.format(whole_number(visit.query(key)))
    return visit.render(
        "supervise/batch.html",
        status,
        problem=problem,
        saved=saved,
        recalled=wanted.batch and reviews.is_recalled(visit.site, wanted.batch, wanted.project),
        wanted=wanted,
        counts=_counts(visit) if wanted.batch else {},
        projects=[project.name for project in projects.projects(visit.site)],
        text=visit.text("text"),
    )


@routes.on("POST", "/batch", SUPERVISOR)
def hold_batch(visit: Visit) -> web.Response:
    site, wanted = visit.site.with_tap(visit.tap), search_of(visit)
    try:
        held = reviews.hold_batch(site, wanted.batch or "", visit.text("text"), wanted.project)
    except MENDABLE as error:
        return trace(visit, str(error), status_of(error))
    return redirect(link("/batch", batch=wanted.batch, project=wanted.project, held=held))


@routes.on("POST", "/batch/release", SUPERVISOR)
def release_batch(visit: Visit) -> web.Response:
    site, wanted = visit.site.with_tap(visit.tap), search_of(visit)
    try:
        freed = reviews.release_batch(site, wanted.batch or "", visit.text("text"), wanted.project)
    except MENDABLE as error:
        return trace(visit, str(error), status_of(error))
    return redirect(link("/batch", batch=wanted.batch, project=wanted.project, lifted=freed))
