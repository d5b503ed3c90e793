"""Comparing a file's lines with the log and storing them, in turns short enough for a tap to wait.

Each turn is one transaction. Most imports take only one, and so are stored whole or not at all.
"""

import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from sqlmodel import Session

from siteapp.model.errors import CancelledError, InputError, SiteError
from siteapp.model.events.bodies import Body, ColumnHolds, ColumnsChosen, LeftLine, LeftOut, Line
from siteapp.model.events.event import Entry
from siteapp.model.text import search_key
from siteapp.schedule.result import whole_sheet
from siteapp.services.progress import Progress
from siteapp.services.schedule.omissions import read_imports
from siteapp.services.schedule.preview import Preview
from siteapp.services.site import Site
from siteapp.services.writer import author_of, context_with
from siteapp.store import journal, rulings
from siteapp.store.journal import Author
from siteapp.store.sql import chunks
from siteapp.store.writing import in_project, write, write_files
from siteapp.workflows import streams
from siteapp.workflows.context import Context
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.schedule import imports, revisions
from siteapp.workflows.schedule.revisions import Change

AT_A_TIME = 200
# A turn ends at this many anchors, where each line counts as one more for its design check.
_TURN = 1200
# How many anchors a mark is taken to have where the file does not say.
_USUAL_COUNT = 5
# A process that waits for SQLite's lock tries again every 0.1 s, so a longer pause lets it in.
_PAUSE_SECONDS = 0.12


class Storing:
    """Fills in the preview's changes. `lines` are the sound lines, by the names of their streams.
    With `removing`, marks that the file lacks are taken off the schedule."""

    def __init__(
        self,
        site: Site,
        preview: Preview,
        lines: dict[str, Line],
        context: Context,
        removing: bool,
        progress: Progress,
    ) -> None:
        self._site, self._preview, self._lines = site, preview, lines
        self._files, self._removing, self._progress = context.files, removing, progress
        self._left = preview.left_out()
        if removing and not all(line.mark for line in self._left):
            raise InputError(
                "A line that is left out has no mark, so nothing says which marks the file lacks. "
                "Mend it, or import without taking marks off."
            )
        # A mark whose line was left out is still in the file, so it is never taken off.
        in_file = {*lines, *(streams.of_fixing(preview.project, one.mark) for one in self._left)}
        with site.database.read() as session:
            known = journal.stream_names(session, streams.of_fixing(preview.project, ""))
        self._turns = list(self._in_turns([*(n for n in known if n not in in_file), *lines]))

    def compare(self) -> None:
        # Under SQLite a long read would keep a writer from committing, so it takes turns too.
        for names in self._turns:
            author = self._author()
            with self._site.database.read() as session:
                self._preview.changes += self._turn(session, author, names, storing=False)

    def store(self) -> None:
        """If this fails in its first turn it raises, and nothing is stored. If it fails later, the
        preview says what was stored, and the project lists the import as not finished."""
        preview, last = self._preview, len(self._turns) - 1
        try:
            for number, names in enumerate(self._turns):
                if number:
                    time.sleep(_PAUSE_SECONDS)
                author = self._author()
                with self._site.database.write() as session:
                    if number == 0:
                        self._begin(session, author)
                    changes = self._turn(session, author, names, storing=True)
                    if number == last:
                        self._finish(session, author)
                preview.changes += changes
                preview.stored = True
        except (SiteError, KeyboardInterrupt) as error:
            if not preview.stored:
                raise
            cancelled = isinstance(error, CancelledError | KeyboardInterrupt)
            preview.stopped = "It was cancelled." if cancelled else str(error)

    def _author(self) -> Author:
        return author_of(self._site, self._site.name or "unnamed")

    def _in_turns(self, names: list[str]) -> Iterator[list[str]]:
        turn, size = list[str](), 0
        for name in names:
            line = self._lines.get(name)
            own = 1 + (line.specified["count"] if line else _USUAL_COUNT)
            if turn and size + own > _TURN:
                yield turn
                turn, size = [], 0
            turn.append(name)
            size += own
        yield turn

    def _note(self, session: Session, author: Author, bodies: Iterable[Body]) -> None:
        stream = streams.of_imports(self._preview.project)
        write(session, author, [Entry(stream, body) for body in bodies])

    def _begin(self, session: Session, author: Author) -> None:
        preview = self._preview
        in_project(session, author, preview.project)
        write_files(session, author, self._files.values())
        known = read_imports(session, preview.project)
        bodies = list(imports.listing(known, self._left))
        headers = {search_key(column.header) for column in preview.reading.columns}
        if columns := tuple(
            ColumnHolds(header, holds)
            for header, holds in preview.choices.columns.items()
            if known.columns.get(header) != holds and search_key(header) in headers
        ):
            bodies.append(ColumnsChosen(columns, says="Said what the schedule's columns hold"))
        if len(self._turns) > 1:
            last = self._lines[self._turns[-1][-1]].specified["mark"]
            entry = imports.unfinished(last, len(self._lines))
            if not any(one.line == entry for one in known.open):
                bodies.append(LeftOut((entry,), says="A long import was begun"))
        self._note(session, author, bodies)

    def _finish(self, session: Session, author: Author) -> None:
        known, reading = read_imports(session, self._preview.project), self._preview.reading
        if not known.open:
            return
        sound = {(row.sheet, row.number) for row in reading.rows}
        entries = [entry for entry in reading.entries if (entry.sheet, entry.number) in sound]
        marks = [row.fields["mark"] for row in reading.rows]
        lines = [LeftLine(mark, "", "", "") for mark in marks]
        lines += (LeftLine("", "", entry.text, "") for entry in entries)
        read = (name for name, was_read in reading.sheets.items() if was_read)
        lines += (LeftLine("", "", whole_sheet(name), "") for name in read)
        keys = set(map(imports.key_of, lines))
        self._note(session, author, imports.brought_in(known, keys, len(self._lines)))

    def _turn(
        self, session: Session, author: Author, names: list[str], storing: bool
    ) -> list[Change]:
        done: list[Change] = []
        for some in chunks(names, AT_A_TIME):
            so_far = min(len(self._preview.changes) + len(done), len(self._lines))
            self._progress("Storing" if storing else "Comparing", so_far, len(self._lines))
            changes = self._changes(session, author, list(some))
            if storing:
                write(session, author, [entry for one in changes for entry in one.entries])
            for change in changes:
                change.entries.clear()
            done += changes
        return done

    def _changes(self, session: Session, author: Author, names: list[str]) -> list[Change]:
        evidence = rulings.evidence(session, names, by="fixing")
        ruling, changes = rulings.rule_on(evidence), {}
        anchors: dict[str, list[Anchor]] = {name: [] for name in names}
        for anchor_id, anchor in ruling.anchors.items():
            anchors[evidence.wanted[anchor_id]].append(anchor)
        for name, own in anchors.items():
            fixing = ruling.fixings.get(name)
            if name in self._lines:
                numbers = count(max((anchor.number for anchor in own), default=0) + 1)
                counting = replace(context_with(self._site, author.at, numbers), files=self._files)
                changes[name] = revisions.change_of(self._lines[name], fixing, own, counting)
            elif fixing and (change := revisions.removal(fixing, own)).kind == "removed":
                if self._removing:
                    changes[name] = change
                else:
                    self._preview.absent.append(change.mark)
        # The judge says what the revisions would do to anchors that are begun.
        if begun := [
            n for n, one in changes.items() if one.entries and any(a.run for a in anchors[n])
        ]:
            evidence.files |= self._files
            entries = (entry for name in begun for entry in changes[name].entries)
            after = rulings.rule_on(evidence.supposing(entries, author.who, author.at, author.zone))
            for name in begun:
                revisions.add_the_outcome(changes[name], anchors[name], after.anchors)
        return list(changes.values())
