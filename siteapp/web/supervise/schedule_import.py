"""A schedule is uploaded once, shown as a preview, and imported from the copy that was kept."""

from dataclasses import asdict
from pathlib import Path

from aiohttp import web

from siteapp.model.errors import InputError, NotFoundError, RefusedError
from siteapp.model.fields import read_fields
from siteapp.model.notes import Json
from siteapp.model.people import SUPERVISOR
from siteapp.model.text import printable
from siteapp.schedule.result import LARGEST_FILE
from siteapp.services import jobs
from siteapp.services.files import write_whole
from siteapp.services.progress import Progress
from siteapp.services.schedule import projects, schedules
from siteapp.services.schedule.schedule_text import outcome, preview_sections
from siteapp.web.forms import inputs_for
from siteapp.web.guard import status_of
from siteapp.web.progress import begin
from siteapp.web.routes import FORM_BYTES, Routes, Visit

routes = Routes()
_KEPT = "schedule"
_MOST_LINES = 500
_KINDS = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


@routes.on("GET", "/import", SUPERVISOR)
def import_form(visit: Visit, problem: str = "", status: int = 200) -> web.Response:
    typed = visit.form if problem else visit.request.query
    return visit.render(
        "supervise/import.html",
        status,
        problem=problem,
        input=inputs_for(visit, ["project"], typed)[0],
        replace=bool(typed.get("replace")),
        projects=[project.name for project in projects.projects(visit.site)],
        most=LARGEST_FILE // 1_000_000,
    )


def _begin(visit: Visit, asked: Json, raw: bytes, dry_run: bool) -> web.Response:
    site, project = visit.site, asked["project"]

    def work(folder: Path, progress: Progress) -> Json:
        preview = schedules.import_schedule(site, project, raw, dry_run, asked["replace"], progress)
        if dry_run and preview.ok:
            write_whole(folder / _KEPT, raw)
        sections = preview_sections(preview, _MOST_LINES)
        return {
            "asked": asked | {"project": preview.project},
            "outcome": outcome(preview),
            "ok": preview.ok,
            "stored": preview.stored,
            "absent": len(preview.absent),
            "sections": [(title, [asdict(line) for line in lines]) for title, lines in sections],
        }

    return begin(visit, f"{'Preview' if dry_run else 'Import'} of {asked['name']}", project, work)


@routes.on("POST", "/import", SUPERVISOR, limit=LARGEST_FILE + FORM_BYTES)
def upload(visit: Visit) -> web.Response:
    try:
        if not (asked := read_fields({"project": visit.text("project")})):
            raise InputError("Name the project.")
        name, raw = visit.file("schedule")
        asked |= {"name": printable(name)[:80], "replace": bool(visit.text("replace"))}
        return _begin(visit, asked, raw, dry_run=True)
    except (InputError, RefusedError) as error:
        return import_form(visit, str(error), status_of(error))


def _previewed(visit: Visit) -> tuple[Json, bytes]:
    site, token = visit.site, visit.text("job")
    try:
        raw = (jobs.folder_of(site, token) / _KEPT).read_bytes()
        return jobs.find(site, token).result["asked"], raw
    except (NotFoundError, OSError, KeyError):
        raise NotFoundError("That preview is no longer kept. Upload the schedule again.") from None


@routes.on("POST", "/import/again", SUPERVISOR)
def preview_again(visit: Visit) -> web.Response:
    asked, raw = _previewed(visit)
    return _begin(visit, asked | {"replace": bool(visit.text("replace"))}, raw, dry_run=True)


@routes.on("POST", "/import/confirm", SUPERVISOR)
def confirm(visit: Visit) -> web.Response:
    """Imports the previewed file with the preview's options, so only what was shown is done."""
    return _begin(visit, *_previewed(visit), dry_run=False)


@routes.on("GET", "/import/template.{kind:csv|xlsx}", SUPERVISOR)
def template_file(visit: Visit) -> web.Response:
    from siteapp.schedule.template import template

    kind = visit.path("kind")
    content = template("csv" if kind == "csv" else "xlsx")
    headers = {"Content-Disposition": f'attachment; filename="schedule.{kind}"'}
    return web.Response(body=content, content_type=_KINDS[kind], headers=headers)
