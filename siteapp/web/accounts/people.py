"""The supervisor's settings: who has an account, and each project's own."""

from dataclasses import asdict

from aiohttp import web

from siteapp.model.errors import InputError
from siteapp.model.people import SUPERVISOR
from siteapp.reports.qr import modules
from siteapp.services.accounts import accounts
from siteapp.services.schedule import projects
from siteapp.web.forms import inputs_for
from siteapp.web.routes import OPTIONS, Routes, Visit, redirect
from siteapp.workflows.schedule.project import PROJECT_SETTINGS

routes = Routes()


def qr_path(text: str) -> tuple[int, str]:
    """The side of the code in modules, and its SVG path."""
    rows = modules(text)
    dark = ((x, y) for y, row in enumerate(rows) for x, on in enumerate(row) if on)
    return len(rows), "".join(f"M{x} {y}h1v1h-1z" for x, y in dark)


def own_address(visit: Visit) -> str:
    """The server's address for links and QR codes. Where the supervisor's browser has localhost,
    which no phone can use, it is the address that the server announced."""
    request, options = visit.request, visit.request.app[OPTIONS]
    local = request.host.startswith(("localhost", "127.", "[::1]", "0.0.0.0"))
    return options.proxy or (local and options.address) or f"{request.scheme}://{request.host}"


@routes.on("GET", "/people", SUPERVISOR)
def people(visit: Visit, problem: str = "") -> web.Response:
    context = {"people": accounts.people(visit.site), "name": visit.text("name") if problem else ""}
    return visit.render("accounts/people.html", 400 if problem else 200, problem=problem, **context)


@routes.on("POST", "/people/invite", SUPERVISOR)
def invite(visit: Visit) -> web.Response:
    try:
        token = accounts.invite(visit.site, visit.text("name"), visit.text("role"))
    except InputError as error:
        return people(visit, str(error))
    link = f"{own_address(visit)}/join/{token}"
    context = {"link": link, "code": qr_path(link), "days": accounts.INVITATION_LIFE.days}
    return visit.render("accounts/invitation.html", name=visit.text("name"), **context)


@routes.on("POST", "/people/remove", SUPERVISOR)
def remove(visit: Visit) -> web.Response:
    accounts.remove(visit.site, visit.text("name"))
    return redirect("/people")


@routes.on("GET", "/projects", SUPERVISOR)
def project_forms(visit: Visit, problem: str = "") -> web.Response:
    forms = []
    for project in projects.projects(visit.site):
        values = dict(visit.form) if project.name == visit.text("name") else asdict(project)
        forms.append((project.name, inputs_for(visit, PROJECT_SETTINGS, values, PROJECT_SETTINGS)))
    context = {"forms": forms, "problem": problem, "address": own_address(visit)}
    return visit.render("accounts/projects.html", 400 if problem else 200, **context)


@routes.on("POST", "/projects", SUPERVISOR)
def configure(visit: Visit) -> web.Response:
    typed = {name: visit.text(name) for name in PROJECT_SETTINGS if name in visit.form}
    try:
        projects.configure(visit.site, visit.text("name"), typed)
    except InputError as error:
        return project_forms(visit, str(error))
    return redirect("/projects")
