"""A schedule is uploaded once, shown as a preview, and imported from the copy that was kept."""

from dataclasses import asdict
from pathlib import Path

from aiohttp import web

from siteapp.model.errors import InputError, NotFoundError, RefusedError
from siteapp.model.fields import read_fields
from siteapp.model.notes import Json
from siteapp.model.people import SUPERVISOR
from siteapp.model.text import printable
from siteapp.schedule.choices import HOLDS, Choices, read_columns
from siteapp.schedule.result import LARGEST_FILE
from siteapp.services import jobs
from siteapp.services.files import write_whole
from siteapp.services.progress import Progress
from siteapp.services.schedule import omissions, projects, schedules
from siteapp.services.schedule import schedule_text as text
from siteapp.services.schedule.preview import Preview
from siteapp.web.forms import inputs_for
from siteapp.web.guard import status_of
from siteapp.web.progress import begin
from siteapp.web.routes import FORM_BYTES, Routes, Visit, redirect
from siteapp.web.templates import link

routes = Routes()
_KEPT = "schedule"
_MOST_LINES, _MOST_ROWS, _MOST_OFFERED = 500, 200, 50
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


def _shown(preview: Preview, asked: Json) -> Json:
    """All that the preview's page shows and offers."""
    reading, sections = preview.reading, text.preview_sections(preview, _MOST_LINES)
    rows = text.rows_as_read(preview, _MOST_ROWS)
    remarks = dict.fromkeys(asked["harmless"], True)
    remarks |= dict.fromkeys(text.doubted_remarks(preview)[:_MOST_OFFERED], False)
    in_doubt = {p.column for p in reading.problems if p.blocks and p.column and not p.remark}
    columns = sorted(reading.columns, key=lambda column: column.header not in in_doubt)
    return {
        "asked": asked,
        "outcome": text.outcome(preview),
        "ok": preview.ok,
        "stored": preview.stored,
        "absent": len(preview.absent),
        "sound": len(reading.rows),
        "left_out": len(reading.entries) - len(reading.rows),
        "sections": [(title, [asdict(line) for line in lines]) for title, lines in sections],
        "pressing": sum(title in text.PRESSING for title, _ in sections),
        "rows": [asdict(row) for row in rows],
        "more_rows": len(reading.entries) - len(rows),
        "mortars": text.unknown_mortars(preview)[:_MOST_OFFERED],
        "remarks": list(remarks.items()),
        "sheets": reading.sheets,
        "columns": [(column.header, text.column_in_words(column)) for column in columns],
        "columns_in_doubt": bool(in_doubt),
        "holds": HOLDS,
    }


def _begin(visit: Visit, asked: Json, raw: bytes, dry_run: bool) -> web.Response:
    site, project = visit.site, asked["project"]

    choices = Choices(asked["columns"], tuple(asked["sheets"]), tuple(asked["harmless"]))

    def work(folder: Path, progress: Progress) -> Json:
        preview = schedules.import_schedule(
            site, project, raw, dry_run, asked["replace"], progress, choices, asked["skip"]
        )
        if dry_run:
            write_whole(folder / _KEPT, raw)
        return _shown(preview, asked | {"project": preview.project})

    return begin(visit, f"{'Preview' if dry_run else 'Import'} of {asked['name']}", project, work)


@routes.on("POST", "/import", SUPERVISOR, limit=LARGEST_FILE + FORM_BYTES)
def upload(visit: Visit) -> web.Response:
    try:
        if not (asked := read_fields({"project": visit.text("project")})):
            raise InputError("Name the project.")
        name, raw = visit.file("schedule")
        asked |= {"name": printable(name)[:80], "replace": bool(visit.text("replace"))}
        asked |= {"skip": False, "columns": {}, "sheets": [], "harmless": []}
        return _begin(visit, asked, raw, dry_run=True)
    except (InputError, RefusedError) as error:
        return import_form(visit, str(error), status_of(error))


def _previewed(visit: Visit) -> tuple[Json, bytes]:
    site, token = visit.site, visit.text("job")
    try:
        raw = (jobs.folder_of(site, token) / _KEPT).read_bytes()
        return jobs.find(site, token).result, raw
    except (NotFoundError, OSError):
        raise NotFoundError("That preview is no longer kept. Upload the schedule again.") from None


@routes.on("POST", "/import/again", SUPERVISOR)
def preview_again(visit: Visit) -> web.Response:
    shown, raw = _previewed(visit)
    asked = shown["asked"] | {name: bool(visit.text(name)) for name in ("replace", "skip")}
    return _begin(
        visit, asked | _chosen(visit, shown) if visit.text("choosing") else asked, raw, True
    )


def _chosen(visit: Visit, shown: Json) -> Json:
    """The columns, sheets and harmless remarks that the preview's form states."""
    asked, ticked = shown["asked"], visit.texts("harmless")
    headers = [header for header, _ in shown["columns"]]
    typed = ((header, visit.text(f"column{at}")) for at, header in enumerate(headers))
    columns = asked["columns"] | read_columns(f"{h}={held}" for h, held in typed if held)
    sheets, read = visit.texts("sheet"), [name for name, was in shown["sheets"].items() if was]
    if len(shown["sheets"]) > 1 and not sheets:
        raise InputError("Tick at least one sheet.")
    return {
        "columns": columns,
        "sheets": asked["sheets"] if sheets == read else sheets,
        "harmless": [said for at, (said, _) in enumerate(shown["remarks"]) if str(at) in ticked],
    }


@routes.on("POST", "/import/confirm", SUPERVISOR)
def confirm(visit: Visit) -> web.Response:
    """Imports the previewed file with the preview's options, so only what was shown is done."""
    shown, raw = _previewed(visit)
    if not shown["ok"]:
        raise NotFoundError("That preview has problems, and so nothing to import.")
    return _begin(visit, shown["asked"], raw, dry_run=False)


@routes.on("POST", "/import/dismiss", SUPERVISOR)
def dismiss(visit: Visit) -> web.Response:
    project = visit.text("project")
    omissions.dismiss(visit.site, project, visit.texts("line"), visit.text("reason"))
    return redirect(link("/dashboard", project=project))


@routes.on("GET", "/import/template.{kind:csv|xlsx}", SUPERVISOR)
def template_file(visit: Visit) -> web.Response:
    from siteapp.schedule.template import template

    kind = visit.path("kind")
    content = template("csv" if kind == "csv" else "xlsx")
    headers = {"Content-Disposition": f'attachment; filename="schedule.{kind}"'}
    return web.Response(body=content, content_type=_KINDS[kind], headers=headers)
