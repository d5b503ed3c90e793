"""Work picked from the schedule, and what it will take."""

from aiohttp import web

from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.ids import looks_like_tag, read_id
from siteapp.model.search import Search
from siteapp.model.text import printable
from siteapp.services import records
from siteapp.services.schedule import projects, schedules
from siteapp.services.work import runs
from siteapp.web.forms import inputs_for
from siteapp.web.guard import wants_json
from siteapp.web.install.run import go_to
from siteapp.web.records.records import search_of
from siteapp.web.routes import Routes, Visit, redirect
from siteapp.workflows.run.opening import MOST_IN_A_RUN
from siteapp.workflows.schedule.shopping import shopping_sections

routes = Routes()
_MOST_MARKS = 50


@routes.on("GET", "/schedule")
def work_left(visit: Visit) -> web.Response:
    if looks_like_tag(visit.query("words")):
        return redirect(f"/r/{read_id(visit.query('words'))}")
    wanted = search_of(visit)
    found = schedules.work_left(visit.site, wanted, _MOST_MARKS + 1)
    return visit.render(
        "install/schedule.html",
        wanted=wanted,
        found=found[:_MOST_MARKS],
        more=bool(found[_MOST_MARKS:]),
        projects=[project.name for project in projects.projects(visit.site)],
    )


@routes.on("GET", "/schedule/start")
def start_form(visit: Visit, problem: str = "") -> web.Response:
    given = visit.text if problem else visit.query
    project, mark = printable(given("project")), printable(given("mark"))
    wanted = Search(project, "planned", mark=mark)
    summaries = records.summaries(visit.site, wanted, 1) if project and mark else []
    if not summaries:
        raise InputError(problem or "The schedule has no anchors of that mark left to set.")
    left = records.count(visit.site, wanted)
    count = given("count") if problem else left if left <= MOST_IN_A_RUN else None
    context = {"summary": summaries[0], "left": left, "first": given("first"), "problem": problem}
    context["briefing"] = schedules.briefing(visit.site, project, mark)
    how_many = inputs_for(visit, ["count"], {"count": count})[0]
    return visit.render("install/start.html", 400 if problem else 200, how_many=how_many, **context)


@routes.on("POST", "/schedule/start")
def start(visit: Visit) -> web.Response:
    try:
        stated = Description.read({name: visit.text(name) for name in ("project", "mark", "count")})
        run = runs.start(visit.site, stated, visit.tap, visit.text("first") or None)
    except InputError as error:
        if wants_json(visit.request):
            raise
        return start_form(visit, str(error))
    return go_to(visit, run.id)


@routes.on("GET", "/shopping")
def shopping(visit: Visit) -> web.Response:
    site = visit.site
    project = projects.project_named(site, visit.query("project")).name
    sections = shopping_sections(schedules.shopping(site, project), site.settings.discard_ml)
    return visit.render("install/shopping.html", project=project, sections=sections)
