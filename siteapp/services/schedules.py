"""The engineer's schedule: taking it in, and picking work from it."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from itertools import count

from sqlmodel import Session

from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Json
from siteapp.model.search import Search
from siteapp.schedule.reading import Problem, Reading
from siteapp.services.progress import Progress, silent
from siteapp.services.site import Site
from siteapp.services.writing import author_of, context_with, in_project, write
from siteapp.store import books, journal, queries
from siteapp.store.journal import Author, Entry
from siteapp.store.sql import chunks
from siteapp.workflows import scheduling, streams
from siteapp.workflows.card import Card
from siteapp.workflows.fixing import Fixing, fold_fixing
from siteapp.workflows.run.assess import MENDS
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.opening import specification
from siteapp.workflows.scheduling import Change
from siteapp.workflows.shopping import shopping_list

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
    """All or nothing. With `replace`, marks that the file lacks are taken off the schedule."""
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
    lines = _planned(site, author, preview, progress)
    if preview.ok:
        with site.database.read() if dry_run else site.database.write() as session:
            if not dry_run:
                in_project(session, author, project)
            for some in chunks(
                _changes(site, session, author, preview, lines, replace), _AT_A_TIME
            ):
                progress("Comparing" if dry_run else "Storing", len(preview.changes), len(lines))
                if not dry_run:
                    write(session, author, [Entry(*entry) for one in some for entry in one.entries])
                for change in some:
                    change.entries.clear()
                preview.changes += some
        preview.stored = not dry_run
    return preview


def _planned(site: Site, author: Author, preview: Preview, progress: Progress) -> dict[str, Json]:
    """Each line by its stream. What a plan refuses joins the file's problems."""
    reading, lines, total = preview.reading, {}, 0
    context = context_with(site, author.at, count())
    for done, row in enumerate(reading.rows):
        if done % _AT_A_TIME == 0:
            progress("Checking", done, len(reading.rows))
        if len(context.worked) > 2000:
            context.worked.clear()
        try:
            stated = Description.read(row.fields).but(project=preview.project)
            specified = specification(stated, context)
            total += specified["count"]
            line, refusals = scheduling.worked_out(specified, context)
        except InputError as error:
            reading.problems.append(Problem(row.number, None, str(error)))
            continue
        if total > MOST_ANCHORS:
            raise InputError(f"A schedule takes at most {MOST_ANCHORS} anchors. Split it.")
        lines[streams.of_fixing(preview.project, specified["mark"])] = line
        for note in refusals:
            name = _column_of(note["code"], specified)
            message = f"{note['message']} ({note['source']})"
            reading.problems.append(Problem(row.number, name and reading.header_of(name), message))
    reading.problems.sort(key=lambda problem: problem.row or 0)
    return lines


def _column_of(code: str, specified: Json) -> str | None:
    if code in ("edge_min", "spacing_min"):
        named = [name for name in specified if name.startswith(code[:-3]) and FIELDS[name].unit]
        return min(named, key=specified.__getitem__, default="positions")
    name = _COLUMNS.get(code, code)
    return name if name in FIELDS else None


def _marks(session: Session, names: list[str]) -> Iterator[tuple[str, Fixing | None, list[Hole]]]:
    for some in chunks(names, _AT_A_TIME):
        shelf = books.shelf(session, some, by="fixing")
        book = shelf.book()
        holes: dict[str, list[Hole]] = {}
        for anchor, hole in book.holes.items():
            holes.setdefault(shelf.wanted[anchor], []).append(hole)
        yield from ((name, book.fixings.get(name), holes.get(name, [])) for name in some)


def _changes(
    site: Site,
    session: Session,
    author: Author,
    preview: Preview,
    lines: dict[str, Json],
    replace: bool,
) -> Iterator[Change]:
    known = journal.stream_names(session, streams.of_fixing(preview.project, ""))
    for name, fixing, holes in _marks(session, [*lines, *(n for n in known if n not in lines)]):
        if name in lines:
            numbers = count(max((hole.number for hole in holes), default=0) + 1)
            context = context_with(site, author.at, numbers)
            yield scheduling.change_of(lines[name], fixing, holes, context)
        elif fixing and (change := scheduling.removal(fixing, holes)).kind == "removed":
            if replace:
                yield change
            else:
                preview.absent.append(change.mark)


def work_left(site: Site, wanted: Search, limit: int) -> list[tuple[Card, int]]:
    """For each mark that matches, its next planned anchor and how many are left."""
    now = site.now()
    with site.database.read() as session:
        search = Search(wanted.project, "planned", words=wanted.words)
        return [
            (queries.cards(session, Search(project, "planned", mark=mark), now, 1)[0], left)
            for project, mark, left in queries.planned_marks(session, search, now, limit)
        ]


def shopping(site: Site, project: str) -> list[Json]:
    now, lines = site.now(), []
    with site.database.read() as session:
        marks = queries.planned_marks(session, Search(project, "planned"), now, None)
        for some in chunks(marks):
            left = {streams.of_fixing(project, mark): number for _, mark, number in some}
            for name, events in journal.streams(session, left).items():
                if fixing := fold_fixing(events):
                    payload = fixing.latest.payload
                    lines.append(({key: payload[key] for key in ("plan", "specified")}, left[name]))
    return shopping_list(lines, site.settings.discard_ml)
