"""Work that was written down on paper, entered for one planned or unfinished anchor."""

from dataclasses import replace

from aiohttp import web

from siteapp.model.description import Description
from siteapp.model.fields import FIELDS
from siteapp.services import records
from siteapp.services.work import runs
from siteapp.web.forms import inputs_for
from siteapp.web.guard import status_of
from siteapp.web.routes import Routes, Visit, redirect
from siteapp.web.supervise.acts import MENDABLE
from siteapp.web.templates import link
from siteapp.workflows.wording.questions import PAPER_HELP, paper_fields

routes = Routes()


@routes.on("GET", "/anchors/{id}/paper")
def paper_form(visit: Visit, problem: str = "", status: int = 200) -> web.Response:
    """The paper form. Its boxes start empty, so that only what the paper says is stated."""
    record = records.find(visit.site, visit.path("id"))
    needed, others = paper_fields(record)
    values = visit.form if problem else {"installer": visit.site.name}
    optional = [
        replace(one, hint=f"So far: {FIELDS[one.name].show(record.built[one.name])}")
        if one.name in record.built
        else one
        for one in inputs_for(visit, others, values, facts=record.built)
    ]
    return visit.render(
        "install/paper.html",
        status,
        problem=problem,
        record=record,
        help=PAPER_HELP,
        needed=inputs_for(visit, needed, values, facts=record.built),
        optional=optional,
    )


@routes.on("POST", "/anchors/{id}/paper")
def enter_paper(visit: Visit) -> web.Response:
    site = visit.site.with_tap(visit.tap)
    record = records.find(site, visit.path("id"))
    needed, others = paper_fields(record)
    try:
        stated = Description.read({name: visit.text(name) for name in (*needed, *others)})
        runs.log_work(site, stated, record.id)
    except MENDABLE as error:
        return paper_form(visit, str(error), status_of(error))
    return redirect(link(f"/r/{record.id}", saved="paper"))
