"""The engineer's schedule: taking it in, and picking work from it."""

from itertools import count

from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.events.bodies import Line
from siteapp.model.fields import FIELDS
from siteapp.model.names import either
from siteapp.model.notes import Values
from siteapp.model.search import Search
from siteapp.model.text import quoted, search_key
from siteapp.schedule.choices import Choices
from siteapp.schedule.result import Problem, Reading
from siteapp.services.progress import Progress, silent
from siteapp.services.schedule.omissions import read_imports
from siteapp.services.schedule.preview import Preview
from siteapp.services.schedule.storing import AT_A_TIME, Storing
from siteapp.services.site import Site
from siteapp.services.writer import author_of, context_with
from siteapp.store import journal, products
from siteapp.store.lists import queries
from siteapp.store.sql import chunks
from siteapp.workflows import streams
from siteapp.workflows.context import Context
from siteapp.workflows.records.summary import Summary
from siteapp.workflows.run.opening import refusals_of, specification
from siteapp.workflows.run.steps.pages import MENDS
from siteapp.workflows.schedule.fixing import fold_fixing
from siteapp.workflows.schedule.shopping import Item, shopping_list
from siteapp.workflows.standing.versions import design_of
from siteapp.workflows.wording import plan_text
from siteapp.workflows.wording.record_text import schedule_lines

MOST_ANCHORS = 500_000
_COLUMNS = MENDS | {"through_hole": "thickness", "thickness_min": "thickness"}


def import_schedule(
    site: Site,
    project: str,
    raw: bytes,
    dry_run: bool = False,
    replace: bool = False,
    progress: Progress = silent,
    choices: Choices | None = None,
    skip_problems: bool = False,
) -> Preview:
    """Imports a schedule file, and gives what changed, or with `dry_run` what would.

    A file with a problem stores nothing, unless `skip_problems` asks for its sound lines. With
    `replace`, marks that the file lacks are taken off the schedule.
    """
    from siteapp.schedule.reader import read_schedule

    site.require_supervisor("import a schedule")
    project = Description.read({"project": project}).project or ""
    if not project:
        raise InputError("Name the project.")
    author, said = author_of(site, site.name or "unnamed"), choices or Choices()
    with site.database.read() as session:
        project = known.name if (known := queries.project(session, project)) else project
        remembered = read_imports(session, project).columns
    choices = Choices(remembered, said.sheets, said.harmless).with_columns(said.columns)
    reading = read_schedule(raw, site.catalog, lambda *done: progress("Reading", *done), choices)
    _require_headers(said, reading)
    preview = Preview(project, reading, choices, skip_problems)
    context = context_with(site, author.at, count())
    lines = _planned(context, preview, progress)
    if preview.ok:
        storing = Storing(site, preview, lines, context, replace, progress)
        if dry_run:
            storing.compare()
        else:
            storing.store()
    return preview


def _require_headers(said: Choices, reading: Reading) -> None:
    headers = {search_key(column.header): column.header for column in reading.columns}
    for header in said.columns:
        if search_key(header) not in headers:
            has = either(map(quoted, headers.values()), "and")
            raise InputError(f"The file has no column {quoted(header)}. It has {has}.")


def _planned(context: Context, preview: Preview, progress: Progress) -> dict[str, Line]:
    """The file's sound lines by the names of their streams. What a plan refuses is added to the
    preview's problems, and its row is taken out of the reading."""
    reading, lines, total, sound = preview.reading, {}, 0, []
    # Of two rows with one mark, nothing says that the first is the right one.
    twice = {search_key(line.mark) for line in preview.left_out()} if preview.skip_problems else ()
    for done, row in enumerate(reading.rows):
        if done % AT_A_TIME == 0:
            progress("Checking", done, len(reading.rows))
        wrong: list[tuple[str | None, str]] = []
        try:
            stated = Description.read(row.fields).but(project=preview.project)
            line = specification(stated, context)
            specified = line.specified
            total += specified["count"]
            if design_of(line, context.files).plan.refusals:
                for note in refusals_of(specified, context.files[line.file], context):
                    wrong.append(
                        (_column_of(note.code, specified), f"{note.message} ({note.source})")
                    )
        except InputError as error:
            wrong.append((None, str(error)))
        if total > MOST_ANCHORS:
            raise InputError(f"A schedule takes at most {MOST_ANCHORS} anchors. Split it.")
        if twice and search_key(row.fields["mark"]) in twice:
            wrong.append(("mark", "another row has this mark too, so both are left out."))
        reading.problems += (
            Problem(row.number, name and reading.header_of(name), message, row.sheet)
            for name, message in wrong
        )
        if not wrong:
            lines[streams.of_fixing(preview.project, specified["mark"])] = line
            sound.append(row)
    reading.rows = sound
    order = {name: place for place, name in enumerate(reading.sheets)}
    reading.problems.sort(key=lambda problem: (order.get(problem.sheet, 0), problem.row or 0))
    return lines


def _column_of(code: str, specified: Values) -> str | None:
    if code in ("edge_min", "spacing_min"):
        named = [name for name in specified if name.startswith(code[:-3]) and FIELDS[name].unit]
        return min(named, key=specified.__getitem__, default="positions")
    name = _COLUMNS.get(code, code)
    return name if name in FIELDS else None


def briefing(site: Site, project: str, mark: str) -> list[plan_text.Line]:
    """What the schedule says in words to whoever picks this mark."""
    name = streams.of_fixing(project, mark)
    with site.database.read() as session:
        fixing = fold_fixing(journal.streams(session, [name]).get(name, ()))
        left = read_imports(session, project).open
    lines = schedule_lines(fixing.specified) if fixing else []
    if any(search_key(o.line.mark) == search_key(mark) and not o.line.unfinished for o in left):
        words = "Another line for this mark could not be imported. Ask before you drill."
        lines.append(plan_text.Line("Left out", words))
    return lines


def work_left(site: Site, wanted: Search, limit: int) -> list[tuple[Summary, int]]:
    """For each mark that matches, its next planned anchor and how many are left."""
    now = site.now()
    with site.database.read() as session:
        search = Search(wanted.project, "planned", words=wanted.words)
        return [
            (queries.summaries(session, Search(project, "planned", mark=mark), now, 1)[0], left)
            for project, mark, left in queries.planned_marks(session, search, now, limit)
        ]


def shopping(site: Site, project: str) -> list[Item]:
    now, lines = site.now(), []
    with site.database.read() as session:
        marks = queries.planned_marks(session, Search(project, "planned"), now, None)
        for some in chunks(marks):
            left = {streams.of_fixing(project, mark): number for _, mark, number in some}
            for name, events in journal.streams(session, left).items():
                if fixing := fold_fixing(events):
                    design = design_of(fixing.line, products.files(session, [fixing.line.file]))
                    if design.plan.counted_ml or design.plan.ok:
                        lines.append((design.plan, design.specified, left[name]))
    return shopping_list(lines, site.settings.discard_ml)
