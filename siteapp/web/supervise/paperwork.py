"""Files that take long to make: the register, the handover pack, and many records or tags."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from aiohttp import web

from siteapp.model.errors import InputError, RefusedError
from siteapp.model.fields import Field, read_fields
from siteapp.model.notes import Json
from siteapp.model.numbers import Quantity
from siteapp.model.people import SUPERVISOR
from siteapp.reports.label_stock import DEFAULT, LAYOUTS, find_layout
from siteapp.services import jobs, records
from siteapp.services.files import write_whole
from siteapp.services.progress import Progress
from siteapp.services.schedule import projects
from siteapp.services.work import photos
from siteapp.web.forms import inputs_for
from siteapp.web.guard import status_of
from siteapp.web.progress import begin
from siteapp.web.records.records import search_of
from siteapp.web.routes import Routes, Visit, plain_name
from siteapp.workflows.records.record import Record

routes = Routes()
# A PDF is held in memory until it is whole.
MOST_PRINTED = 10_000


def _skip(most: int) -> dict[str, Field]:
    return {"skip": Field("Labels already used on the sheet", Quantity("", 0, most, whole=True))}


@routes.on("POST", "/export", SUPERVISOR)
def export(visit: Visit) -> web.Response:
    site, kind, named = visit.site, visit.text("kind"), visit.text("project")
    if kind not in ("csv", "xlsx", "json"):
        raise InputError("The register comes as csv, xlsx or json.")
    project = projects.project_named(site, named).name if named else None

    def work(folder: Path, progress: Progress) -> Json:
        from siteapp.reports.register import export_register

        path = folder / plain_name(f"register-{project or 'all'}.{kind}")
        export_register(site, project, path, progress)
        return jobs.offer(site, path)

    return begin(visit, f"Register of {project or 'all projects'}", project, work)


@routes.on("POST", "/handover", SUPERVISOR)
def handover(visit: Visit) -> web.Response:
    site = visit.site
    project = projects.project_named(site, visit.text("project")).name

    def work(folder: Path, progress: Progress) -> Json:
        from siteapp.reports.handover.document import write_handover

        path = folder / plain_name(f"handover-{project}.pdf")
        printed = write_handover(site, project, path, progress)
        return jobs.offer(site, path) | {"warnings": list(printed.warnings)}

    return begin(visit, f"Handover pack of {project}", project, work)


@routes.on("GET", "/print")
def print_form(visit: Visit, problem: str = "", status: int = 200) -> web.Response:
    wanted = search_of(visit)
    return visit.render(
        "supervise/print.html",
        status,
        problem=problem,
        wanted=wanted,
        total=records.count(visit.site, wanted),
        layouts=LAYOUTS,
        layout=visit.text("layout") or DEFAULT,
        skip=inputs_for(visit, ["skip"], visit.form, _skip(100))[0],
    )


@routes.on("POST", "/print")
def print_many(visit: Visit) -> web.Response:
    try:
        return _print(visit)
    except (InputError, RefusedError) as error:
        return print_form(visit, str(error), status_of(error))


def _print(visit: Visit) -> web.Response:
    from siteapp.reports.record.document import records_pdf
    from siteapp.reports.tags import tags_pdf

    site, wanted, layout = visit.site, search_of(visit), visit.text("layout") or DEFAULT
    what = "tags" if visit.text("what") == "tags" else "records"
    skip = read_fields({"skip": visit.text("skip")}, _skip(find_layout(layout).per_page - 1))
    if not (total := records.count(site, wanted)):
        raise InputError("No anchor matches.")
    if total > MOST_PRINTED:
        raise InputError(f"Narrow the list to {MOST_PRINTED} anchors, or use the command line.")

    def counted(progress: Progress) -> Iterator[Record]:
        for done, record in enumerate(records.search(site, wanted, steps=what == "records")):
            progress(what.capitalize(), done, total)
            yield record

    def work(folder: Path, progress: Progress) -> Json:
        if what == "tags":
            printed = tags_pdf(counted(progress), layout, site.fonts, int(skip.get("skip", 0)))
        else:
            printed = records_pdf(counted(progress), site.fonts, partial(photos.content_of, site))
        progress("Saving", 0, 0)
        write_whole(path := folder / f"{what}.pdf", printed.content)
        return jobs.offer(site, path) | {"warnings": list(printed.warnings)}

    return begin(visit, f"{what.capitalize()} to print: {total}", wanted.project, work)
