"""How a project stands, and its proof tests."""

from aiohttp import web

from siteapp.model.people import SUPERVISOR
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.review import proofs
from siteapp.services.review.dashboard import MOST_DAYS, MOST_LOCATIONS, dashboard
from siteapp.services.schedule import projects
from siteapp.web.records.records import whole_number
from siteapp.web.routes import Routes, Visit, redirect
from siteapp.web.templates import link
from siteapp.workflows.records.summary import Summary
from siteapp.workflows.review.proof_tests import rule_in_words

routes = Routes()
_MOST_WAITING = 1000
_LOTS_A_PAGE, _MOST_OF_A_LOT = 25, 20


@routes.on("GET", "/dashboard", SUPERVISOR)
def dashboard_page(visit: Visit) -> web.Response:
    site, name = visit.site, visit.query("project")
    known = [project.name for project in projects.projects(site)]
    if not name and len(known) != 1:
        return visit.render(
            "supervise/dashboards.html", boards=[dashboard(site, one) for one in known]
        )
    board = dashboard(site, name or known[0])
    waiting: dict[str | None, list[Summary]] = {}
    for summary in records.summaries(site, Search(board.project, flag="witness"), _MOST_WAITING):
        waiting.setdefault(summary.run, []).append(summary)
    return visit.render(
        "supervise/dashboard.html",
        board=board,
        waiting=waiting,
        others=len(known) > 1,
        most_locations=MOST_LOCATIONS,
        most_days=MOST_DAYS,
    )


@routes.on("GET", "/proofs", SUPERVISOR)
def lots(visit: Visit) -> web.Response:
    project = projects.project_named(visit.site, visit.query("project"))
    found, start = proofs.lots(visit.site, project.name), whole_number(visit.query("from"))
    found.sort(key=lambda lot: not (lot.to_draw or lot.with_proof("due")))
    drawn = visit.query("drawn")
    return visit.render(
        "supervise/proofs.html",
        project=project.name,
        rule=rule_in_words(project),
        lots=found[start : start + _LOTS_A_PAGE],
        later=start + _LOTS_A_PAGE if found[start + _LOTS_A_PAGE :] else None,
        most=_MOST_OF_A_LOT,
        to_draw=sum(lot.to_draw for lot in found),
        saved=drawn and f"Drawn at random: {whole_number(drawn)}.",
    )


@routes.on("POST", "/proofs/draw", SUPERVISOR)
def draw(visit: Visit) -> web.Response:
    drawn = proofs.draw(visit.site, visit.text("project"))
    return redirect(link("/proofs", project=visit.text("project"), drawn=len(drawn)))
