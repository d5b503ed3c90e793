"""The preview of a schedule in words, for every front to lay out in its own way."""

from collections import Counter

from siteapp.services.schedule.schedules import Preview
from siteapp.workflows.wording.plan_text import Line, Section


def outcome(preview: Preview) -> str:
    if problems := len(preview.reading.problems):
        return f"{problems} problem{'s' * (problems > 1)}. Nothing was imported."
    kinds = Counter(change.kind for change in preview.changes)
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
    problems = [
        Line(", ".join(filter(None, [f"Row {p.row}" if p.row else "", p.column])), p.message)
        for p in reading.problems
    ]
    columns = [
        Line(column.header, ", ".join(filter(None, [column.field or "IGNORED", column.how])))
        for column in reading.columns
    ]
    told = [c for c in changes if c.words or c.kind in ("changed", "removed")]
    sections = [
        ("PROBLEMS", problems),
        ("FAILS ITS DESIGN CHECK", [Line(c.mark, c.flag) for c in changes if c.flag]),
        ("Changes", [Line(c.mark, "; ".join([c.kind, *c.words])) for c in told]),
        ("Not in this file, and left as they are", [Line("", mark) for mark in preview.absent]),
        ("Columns", columns),
        ("How the file was read", [Line("", note) for note in reading.notes]),
    ]
    return [(title, _cut(lines, most)) for title, lines in sections if lines]


def _cut(lines: list[Line], most: int | None) -> list[Line]:
    if most is None or len(lines) <= most:
        return lines
    return [*lines[:most], Line("", f"{len(lines) - most} more. `siteapp import` lists them all.")]
