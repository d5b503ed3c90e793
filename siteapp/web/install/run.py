"""The first page and the guided run. It draws the steps that it is given, and holds no rule."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from aiohttp import web

from siteapp.model.description import Description
from siteapp.model.errors import InputError, NotAllowedError, RefusedError, StaleAnswerError
from siteapp.model.notes import Json
from siteapp.model.search import Search
from siteapp.model.text import printable
from siteapp.services import records
from siteapp.services.schedule import projects
from siteapp.services.work import photos, runs
from siteapp.web.forms import Input, description_inputs, inputs_for, typed_fields
from siteapp.web.guard import wants_json
from siteapp.web.routes import Routes, Visit, redirect
from siteapp.web.templates import html
from siteapp.workflows.run.offline import usual_choice
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import ANSWER_FIELDS, Answer, Choice, numbers
from siteapp.workflows.wording.questions import FOR_A_RUN

routes = Routes()
_RUN = "/runs/{run:[0-9a-f]{32}}"
_NOTES = 5
_LONGEST_WAIT = timedelta(days=30)


@routes.on("GET", "/")
def home(visit: Visit) -> web.Response:
    site = visit.site
    unfinished = [(run, runs.step_of(site, run)) for run in runs.unfinished(site)]
    curing = records.count(site, Search(status="curing"))
    return visit.render(
        "install/home.html",
        unfinished=unfinished,
        last=runs.latest(site),
        curing=curing,
        notes=list(records.search(site, Search(flag="reply"), _NOTES + 1, steps=False)),
        most_notes=_NOTES,
        to_test=records.count(site, Search(flag="test")),
    )


@routes.on("GET", "/install")
def install_form(visit: Visit, problem: str = "") -> web.Response:
    site, values = visit.site, typed_fields(visit.form if problem else visit.request.query)
    if like := values.pop("like", None):
        values = runs.load(site, printable(str(like))).specified
    elif not problem and (last := runs.latest(site)):
        values = {k: v for k, v in last.specified.items() if k in ("project", "location")} | values
    context = {"inputs": description_inputs(visit, FOR_A_RUN, values), "problem": problem}
    known = [project.name for project in projects.projects(site)]
    return visit.render("install/install.html", 400 if problem else 200, projects=known, **context)


@routes.on("POST", "/install")
def install(visit: Visit) -> web.Response:
    try:
        run = runs.start(visit.site, Description.read(typed_fields(visit.form)), visit.tap)
    except InputError as error:
        if wants_json(visit.request):
            raise
        return install_form(visit, str(error))
    return go_to(visit, run.id)


def go_to(visit: Visit, run: str) -> web.Response:
    url = f"/runs/{run}"
    return web.json_response({"url": url}) if wants_json(visit.request) else redirect(url)


def _asked(visit: Visit, run: Run, choice: Choice) -> list[Input]:
    facts = run.anchors[choice.anchor_ids[0]].facts if choice.anchor_ids else {}
    # The witness is whoever is signed in.
    names = [name for name in choice.asks if name != "witness"]
    return inputs_for(visit, names, {}, ANSWER_FIELDS, facts)


def _steps(visit: Visit, message: str = "") -> Json:
    run, steps = runs.steps_ahead(visit.site, visit.path("run"))
    return {
        "run": run,
        "steps": steps,
        "now": visit.site.clock.now(),
        "message": message,
        "asked": partial(_asked, visit, run),
        "usual_choice": usual_choice,
        "numbers": numbers,
    }


def _shown(visit: Visit, message: str = "") -> web.Response:
    context = _steps(visit, message)
    if not wants_json(visit.request):
        return visit.render("install/run.html", **context)
    steps = html("install/steps.html", **visit.context, **context)
    return web.json_response({"url": f"/runs/{visit.path('run')}", "html": steps, "says": message})


@routes.on("GET", _RUN)
def run_page(visit: Visit) -> web.Response:
    """The run's page. A poll whose `seen` still matches the current step gets an empty 204."""
    if seen := visit.query("seen"):
        run = runs.load(visit.site, visit.path("run"))
        step = runs.step_of(visit.site, run)
        if seen == html("install/seen.html", step=step):
            return web.Response(status=204)
    return _shown(visit)


def _act(visit: Visit, act: Callable[[], object]) -> web.Response:
    try:
        act()
    except StaleAnswerError as error:
        return _shown(visit, str(error))
    except NotAllowedError as error:
        if visit.site.supervises or visit.text("choice") != "witnessed":
            raise
        # The outbox would keep a 403 and send it for ever, ahead of every later tap.
        raise RefusedError(str(error)) from None
    return _shown(visit) if wants_json(visit.request) else go_to(visit, visit.path("run"))


def _made_at(visit: Visit) -> datetime:
    """When the tap was made. A phone sends the tap's age in ms, which holds even if its clock is
    wrong."""
    age = visit.text("age")
    seconds = int(age) / 1000 if age.isascii() and age.isdigit() and len(age) < 14 else 0
    return visit.site.now() - min(timedelta(seconds=seconds), _LONGEST_WAIT)


@routes.on("POST", f"{_RUN}/answer")
def answer(visit: Visit) -> web.Response:
    values = {name: visit.text(name) for name in ANSWER_FIELDS if name in visit.form}
    anchor_ids = tuple(visit.texts("anchor")) if "picked" in visit.form else None
    waited = printable(visit.text("waited"))[:120] or None
    token, choice = visit.text("token"), visit.text("choice")
    given = Answer(token, choice, values, anchor_ids, _made_at(visit), visit.tap, waited)
    return _act(visit, partial(runs.answer, visit.site, visit.path("run"), given, None))


@routes.on("POST", f"{_RUN}/undo")
def undo(visit: Visit) -> web.Response:
    return _act(visit, partial(runs.undo, visit.site, visit.path("run"), visit.text("token"), None))


@routes.on("POST", f"{_RUN}/again")
def again(visit: Visit) -> web.Response:
    return go_to(visit, runs.same_again(visit.site, visit.path("run"), None, visit.tap).id)


@routes.on("POST", f"{_RUN}/photo", limit=photos.LARGEST_PHOTO + 100_000)
def photo(visit: Visit) -> web.Response:
    about = visit.path("run"), visit.texts("anchor"), visit.text("title")
    photos.attach(visit.site, *about, visit.file("photo")[1], _made_at(visit))
    if wants_json(visit.request):
        return web.json_response({"says": "The photo is saved."})
    return go_to(visit, visit.path("run"))
