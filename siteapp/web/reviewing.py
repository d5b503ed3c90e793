"""Deciding on many anchors at once: lists to tick, and batches."""

import hashlib
from dataclasses import replace

from aiohttp import web

from siteapp.model.errors import InputError, RefusedError
from siteapp.model.ids import read_id
from siteapp.model.people import SUPERVISOR
from siteapp.services import projects, records, reviews
from siteapp.services.dashboard import dashboard
from siteapp.web.deciding import ACTS, DECISIONS, MENDABLE
from siteapp.web.guard import status_of
from siteapp.web.records import filters_of, search_of, whole_number
from siteapp.web.templates import link
from siteapp.web.visit import Routes, Visit, redirect
from siteapp.workflows.record import STATUSES

routes = Routes()
_PAGE = 50
_DONE = {"accept": "Accepted", "reject": "Rejected", "release": "Released"}


@routes.on("GET", "/review", SUPERVISOR)
def review(visit: Visit, problem: str = "") -> web.Response:
    site, wanted, start = visit.site, search_of(visit), whole_number(visit.query("from"))
    total, done = records.count(site, wanted), _DONE.get(visit.query("done"))
    places = list(dashboard(site, wanted.project).locations) if wanted.project else []
    if wanted.location is not None and wanted.location not in places:
        places.append(wanted.location)
    return visit.render(
        "review.html",
        400 if problem else 200,
        problem=problem,
        saved=done and f"{done}: {whole_number(visit.query('anchors'))}.",
        wanted=wanted,
        filters=filters_of(visit),
        projects=[project.name for project in projects.projects(site)],
        places=[(place or " ", place or "No location") for place in places],
        cards=records.cards(site, wanted, _PAGE, start),
        total=total,
        start=start,
        earlier=max(0, start - _PAGE) if start else None,
        later=start + _PAGE if start + _PAGE < total else None,
    )


def _chosen(visit: Visit) -> tuple[str, list[str]]:
    if (name := visit.query("act")) not in DECISIONS:
        raise InputError("Choose whether to accept, reject or release.")
    if visit.query("all"):
        return name, list(records.ids(visit.site, search_of(visit)))
    return name, list(dict.fromkeys(map(read_id, visit.request.query.getall("anchor", ()))))


def _fingerprint(anchors: list[str]) -> str:
    return hashlib.sha256(" ".join(anchors).encode()).hexdigest()


@routes.on("GET", "/review/decide", SUPERVISOR)
def decision_form(visit: Visit, problem: str = "", status: int = 200) -> web.Response:
    name, anchors = _chosen(visit)
    if not anchors:
        return review(visit, problem or "Tick at least one anchor.")
    return visit.render(
        "decide.html",
        status,
        problem=problem,
        act=ACTS[name],
        text=visit.text("text"),
        total=len(anchors),
        shown=records.with_ids(visit.site, anchors[:_PAGE]),
        counts=_counts(visit) if visit.query("all") else {},
        seen=_fingerprint(anchors),
        filters=filters_of(visit),
    )


@routes.on("POST", "/review/decide", SUPERVISOR)
def decide(visit: Visit) -> web.Response:
    name, anchors = _chosen(visit)
    try:
        # Nobody signs for an anchor that came to match while the page was open.
        if visit.text("seen") != _fingerprint(anchors):
            raise RefusedError("The list has changed since it was shown. This is how it is now.")
        done = DECISIONS[name](visit.site.with_tap(visit.tap), anchors, visit.text("text"))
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
    wanted, held = search_of(visit), visit.query("held")
    return visit.render(
        "batch.html",
        status,
        problem=problem,
        saved=f"Put on hold: {whole_number(held)}." if held and not problem else "",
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
