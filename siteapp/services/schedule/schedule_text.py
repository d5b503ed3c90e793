"""The preview of a schedule in words, for every front to lay out in its own way."""

from collections import Counter
from dataclasses import dataclass

from siteapp.model.description import TEXTS
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Values
from siteapp.schedule.result import Column, Entry, Problem
from siteapp.services.schedule.preview import Preview, place_of
from siteapp.workflows.wording.plan_text import Line, Section

# The sections that ask for something to be done, which come first.
PRESSING = ("PROBLEMS", "LEFT OUT", "FAILS ITS DESIGN CHECK")


@dataclass(frozen=True, slots=True)
class RowAsRead:
    name: str
    place: str
    # The fields of a sound row, and the cells of any other.
    read: str
    verdict: str
    sound: bool


def outcome(preview: Preview) -> str:
    reading = preview.reading
    if preview.stopped:
        stored = [change for change in preview.changes if change.kind != "removed"]
        upto = f", up to {stored[-1].mark}" if stored else ""
        removed = len(preview.changes) - len(stored)
        return (
            f"NOT FINISHED. {preview.stopped} The first {len(stored)} of {len(reading.rows)} lines "
            f"are stored{upto}.{f' Marks taken off: {removed}.' * bool(removed)} "
            "Import the file again to finish."
        )
    if not preview.ok:
        problems, sound = len(reading.problems), len(reading.rows)
        words = f"{problems} problem{'s' * (problems > 1)}. Nothing was imported."
        return f"{words} Sound lines: {sound} of {len(reading.entries)}."
    kinds = Counter(change.kind for change in preview.changes)
    kinds += Counter({"left out": len(reading.entries) - len(reading.rows)})
    lines = ", ".join(f"{number} {kind}" for kind, number in kinds.items())
    anchor_ids = sum(change.added for change in preview.changes)
    flagged = sum(bool(change.flag) for change in preview.changes)
    words = f"{'Imported' if preview.stored else 'Not imported yet'}. Lines: {lines}. "
    words += f"Anchors {'planned' if preview.stored else 'to plan'}: {anchor_ids}."
    if affected := sum(len(change.affected) for change in preview.changes):
        words += f" Anchors already begun that it affects: {affected}."
    return words + (f" Lines that fail their design check: {flagged}." if flagged else "")


def preview_sections(preview: Preview, most: int | None = None) -> list[Section]:
    """The preview as titled sections, each cut off after `most` lines."""
    reading, changes = preview.reading, preview.changes
    problems = [Line(problem.place, problem.message) for problem in reading.problems]
    columns = [Line(column.header, column_in_words(column)) for column in reading.columns]
    told = [c for c in changes if c.words or c.kind in ("changed", "removed")]
    sections = [
        ("LEFT OUT" if preview.ok else "PROBLEMS", problems),
        ("FAILS ITS DESIGN CHECK", [Line(c.mark, c.flag) for c in changes if c.flag]),
        ("Changes", [Line(c.mark, "; ".join([c.kind, *c.words])) for c in told]),
        ("Not in this file, and left as they are", [Line("", mark) for mark in preview.absent]),
        ("Columns", columns),
        ("How the file was read", [Line("", note) for note in reading.notes]),
    ]
    return [(title, _cut(lines, most)) for title, lines in sections if lines]


def sections_with_rows(preview: Preview, most: int | None, most_rows: int) -> list[Section]:
    """The preview's sections, with the rows as read after those that ask for something."""
    sections, rows = preview_sections(preview, most), rows_as_read(preview, most_rows)
    lines = [Line(f"{row.place}, {row.name}", f"{row.verdict}. {row.read}") for row in rows]
    if more := len(preview.reading.entries) - len(rows):
        lines.append(Line("", f"{more} more. Rows with a problem are shown first."))
    sections.insert(sum(title in PRESSING for title, _ in sections), ("Rows as read", lines))
    return sections


def column_in_words(column: Column) -> str:
    return ", ".join(filter(None, [column.field or "IGNORED", column.how]))


def rows_as_read(preview: Preview, most: int) -> list[RowAsRead]:
    """Each row with its verdict, in the file's order. Of too many, the unsound ones come first."""
    reading, troubles = preview.reading, preview.troubles()
    fields = {(row.sheet, row.number): row.fields for row in reading.rows}
    changes = {change.mark: change for change in preview.changes}

    def shown(entry: Entry) -> RowAsRead:
        name, place = entry.name or "No mark", place_of(entry)
        if (own := fields.get((entry.sheet, entry.number))) is None:
            causes = (_cause(p, entry) for p in troubles.get((entry.sheet, entry.number), ()))
            word = "LEFT OUT" if preview.ok else "PROBLEM"
            verdict = f"{word}: {', '.join(dict.fromkeys(causes))}"
            return RowAsRead(name, place, entry.text, verdict, False)
        verdict = "Not stored yet" if preview.stopped else "Sound"
        if change := changes.get(own["mark"]):
            verdict = change.kind.capitalize() + ", and FAILS ITS DESIGN CHECK" * bool(change.flag)
        return RowAsRead(name, place, _in_words(own), verdict, True)

    entries = reading.entries
    if len(entries) > most:
        entries = sorted(entries, key=lambda entry: (entry.sheet, entry.number) in fields)[:most]
    return [shown(entry) for entry in entries]


def _cause(problem: Problem, entry: Entry) -> str:
    if problem.row == entry.number:
        return problem.column or "see above"
    return problem.column or (f"the note in row {problem.row}" if problem.row else "see above")


def _in_words(fields: Values) -> str:
    count = f"{fields['count']} × " if "count" in fields else ""
    parts = [f"{count}{fields['element']} in {fields['product']}"]
    for name, field in FIELDS.items():
        if name in fields and name not in ("mark", "count", "element", "product"):
            value = field.show(fields[name])
            parts.append(f'{name} "{value}"' if name in TEXTS else f"{field.label.lower()} {value}")
    return ", ".join(parts)


def doubted_remarks(preview: Preview) -> list[str]:
    """The texts that are problems until someone says that they are harmless."""
    return list(dict.fromkeys(p.remark for p in preview.reading.problems if p.remark))


def unknown_mortars(preview: Preview) -> list[str]:
    return list(dict.fromkeys(p.mortar for p in preview.reading.problems if p.mortar))


def _cut(lines: list[Line], most: int | None) -> list[Line]:
    if most is None or len(lines) <= most:
        return lines
    return [*lines[:most], Line("", f"{len(lines) - most} more. `siteapp import` lists them all.")]
