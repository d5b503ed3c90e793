"""The engineer's schedule: taking it in, and picking work from it."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from dataclasses import replace as changed
from itertools import count

from sqlmodel import Session

from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.events.bodies import Line
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Json, Values
from siteapp.model.search import Search
from siteapp.schedule.result import Problem, Reading
from siteapp.services.progress import Progress, silent
from siteapp.services.site import Site
from siteapp.services.writer import author_of, context_with
from siteapp.store import journal, products, rulings
from siteapp.store.journal import Author
from siteapp.store.lists import queries
from siteapp.store.sql import chunks
from siteapp.store.writing import in_project, write, write_files
from siteapp.workflows import streams
from siteapp.workflows.context import Context
from siteapp.workflows.records.summary import Summary
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.opening import refusals_of, specification
from siteapp.workflows.run.steps.pages import MENDS
from siteapp.workflows.schedule import revisions
from siteapp.workflows.schedule.fixing import fold_fixing
from siteapp.workflows.schedule.revisions import Change
from siteapp.workflows.schedule.shopping import Item, shopping_list
from siteapp.workflows.standing.versions import design_of

MOST_ANCHORS = 500_000
_AT_A_TIME = 200
_COLUMNS = MENDS | {"through_hole": "thickness", "thickness_min": "thickness"}


@dataclass(slots=True)
class Preview:
    project: str
    reading: Reading
    changes: list[Change] = field(default_factory=list)
    # Marks of the project's schedule that the file does not have, and that were left as they are.
    absent: list[str] = field(default_factory=list)
    stored: bool = False

    @property
    def ok(self) -> bool:
        return not self.reading.problems

    def to_json(self) -> Json:
        return {
            "ok": self.ok,
            "stored": self.stored,
            "fixings": [row.fields for row in self.reading.rows],
            "problems": [asdict(problem) for problem in self.reading.problems],
            "columns": [asdict(column) for column in self.reading.columns],
            "notes": self.reading.notes,
            "changes": [change.to_json() for change in self.changes],
            "absent": self.absent,
        }


def import_schedule(
    site: Site,
    project: str,
    raw: bytes,
    dry_run: bool = False,
    replace: bool = False,
    progress: Progress = silent,
) -> Preview:
    """Imports a whole schedule file or none of it, and gives what changed, or with `dry_run` what
    would. With `replace`, marks that the file lacks are taken off the schedule."""
    from siteapp.schedule.reader import read_schedule

    site.require_supervisor("import a schedule")
    project = Description.read({"project": project}).project or ""
    if not project:
        raise InputError("Name the project.")
    author = author_of(site, site.name or "unnamed")
    with site.database.read() as session:
        project = known.name if (known := queries.project(session, project)) else project
    reading = read_schedule(raw, site.catalog, lambda done, total: progress("Reading", done, total))
    preview = Preview(project, reading)
    context = context_with(site, author.at, count())
    lines = _planned(context, preview, progress)
    if preview.ok:
        with site.database.read() if dry_run else site.database.write() as session:
            if not dry_run:
                in_project(session, author, project)
                write_files(session, author, context.files.values())
            for some in chunks(
                _changes(site, session, author, context, preview, lines, replace), _AT_A_TIME
            ):
                progress("Comparing" if dry_run else "Storing", len(preview.changes), len(lines))
                if not dry_run:
                    write(session, author, [entry for one in some for entry in one.entries])
                for change in some:
                    change.entries.clear()
                preview.changes += some
        preview.stored = not dry_run
    return preview


def _planned(context: Context, preview: Preview, progress: Progress) -> dict[str, Line]:
    """The file's lines by the names of their streams. What a plan refuses is added to the preview's
    problems."""
    reading, lines, total = preview.reading, {}, 0
    for done, row in enumerate(reading.rows):
        if done % _AT_A_TIME == 0:
            progress("Checking", done, len(reading.rows))
        try:
            stated = Description.read(row.fields).but(project=preview.project)
            line = specification(stated, context)
            specified, refusals = line.specified, []
            total += specified["count"]
            if design_of(line, context.files).plan.refusals:
                refusals = refusals_of(specified, context.files[line.file], context)
        except InputError as error:
            reading.problems.append(Problem(row.number, None, str(error)))
            continue
        if total > MOST_ANCHORS:
            raise InputError(f"A schedule takes at most {MOST_ANCHORS} anchors. Split it.")
        lines[streams.of_fixing(preview.project, specified["mark"])] = line
        for note in refusals:
            name = _column_of(note.code, specified)
            message = f"{note.message} ({note.source})"
            reading.problems.append(Problem(row.number, name and reading.header_of(name), message))
    reading.problems.sort(key=lambda problem: problem.row or 0)
    return lines


def _column_of(code: str, specified: Values) -> str | None:
    if code in ("edge_min", "spacing_min"):
        named = [name for name in specified if name.startswith(code[:-3]) and FIELDS[name].unit]
        return min(named, key=specified.__getitem__, default="positions")
    name = _COLUMNS.get(code, code)
    return name if name in FIELDS else None


def _changes(
    site: Site,
    session: Session,
    author: Author,
    context: Context,
    preview: Preview,
    lines: dict[str, Line],
    replace: bool,
) -> Iterator[Change]:
    known = journal.stream_names(session, streams.of_fixing(preview.project, ""))
    for some in chunks([*lines, *(name for name in known if name not in lines)], _AT_A_TIME):
        evidence = rulings.evidence(session, some, by="fixing")
        ruling, changes = rulings.rule_on(evidence), {}
        anchors: dict[str, list[Anchor]] = {name: [] for name in some}
        for anchor_id, anchor in ruling.anchors.items():
            anchors[evidence.wanted[anchor_id]].append(anchor)
        for name, own in anchors.items():
            fixing = ruling.fixings.get(name)
            if name in lines:
                numbers = count(max((anchor.number for anchor in own), default=0) + 1)
                counting = changed(context_with(site, author.at, numbers), files=context.files)
                changes[name] = revisions.change_of(lines[name], fixing, own, counting)
            elif fixing and (change := revisions.removal(fixing, own)).kind == "removed":
                if replace:
                    changes[name] = change
                else:
                    preview.absent.append(change.mark)
        # The judge says what the revisions would do to anchors that are begun.
        if begun := [
            n for n, one in changes.items() if one.entries and any(a.run for a in anchors[n])
        ]:
            evidence.files |= context.files
            entries = (entry for name in begun for entry in changes[name].entries)
            after = rulings.rule_on(evidence.supposing(entries, author.who, author.at, author.zone))
            for name in begun:
                revisions.add_the_outcome(changes[name], anchors[name], after.anchors)
        yield from changes.values()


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
                    if design.plan.counted_ml:
                        lines.append((design.plan, design.specified, left[name]))
    return shopping_list(lines, site.settings.discard_ml)
