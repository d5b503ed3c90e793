"""What the reader of a preview is told about the file, beyond its columns."""

from collections.abc import Iterable

from siteapp.model.fields import FIELDS
from siteapp.model.names import either
from siteapp.model.numbers import spans
from siteapp.model.text import quoted
from siteapp.schedule.body import Body
from siteapp.schedule.columns import Source
from siteapp.schedule.files.sheet import Line, Sheet
from siteapp.schedule.result import CHECK, Reading
from siteapp.schedule.values import CellReader

_MOST_SHOWN = 8


def rows_named(numbers: Iterable[int]) -> str:
    """Row numbers as text, such as "rows 1–3, 7", cut short where there are many."""
    runs = spans(numbers).split(", ")
    more = f" and {len(runs) - _MOST_SHOWN} more" if len(runs) > _MOST_SHOWN else ""
    text = ", ".join(runs[:_MOST_SHOWN]) + more
    return f"row {text}" if text.isdigit() else f"rows {text}"


def passed_over(titles: list[Line], body: Body) -> list[str]:
    kinds = {"a title": titles, "a total": body.totals, "the header again": body.repeats}
    notes = [
        f"Passed over as {kind}: {rows_named(line.number for line in lines)}."
        for kind, lines in kinds.items()
        if lines
    ]
    notes += [
        f"Passed over as a note: row {line.number}, {quoted(line)}."
        for line in body.remarks[:_MOST_SHOWN]
    ]
    if rest := body.remarks[_MOST_SHOWN:]:
        notes.append(f"Passed over as notes too: {rows_named(line.number for line in rest)}.")
    return notes


def on_numbers(marks: set[str], columns: list[CellReader]) -> list[str]:
    notes = []
    if marks:
        names = ["comma" if mark == "," else "point" for mark in sorted(marks)]
        notes.append(f"Numbers have a decimal {either(names)}.")
    why = "by the file's decimal mark" if len(marks) == 1 else "as nothing else is plausible"
    for column in columns:
        if column.figures and (settled := column.figures.settled):
            text, value = next(iter(settled.items()))
            source = column.source
            notes.append(
                f"{CHECK}In {quoted(source.header)}, {quoted(text)} was read as "
                f"{FIELDS[source.field].show(value)}, {why}."
                + (f" {len(settled) - 1} more were settled so." if len(settled) > 1 else "")
            )
    return notes


def on_what_was_read(
    sheet: Sheet, body: Body, sources: list[Source], reading: Reading
) -> list[str]:
    notes = []
    if hidden := sheet.hidden_rows.intersection(line.number for line in body.fixings):
        notes.append(f"{CHECK}Hidden, but read like the others: {rows_named(hidden)}.")
    notes += [
        f"{CHECK}The column {quoted(source.header)} is hidden, but was read."
        for source in sources
        if source.index in sheet.hidden_columns
    ]
    if alone := [
        row.number
        for row in reading.rows
        if ("spacing_x" in row.fields or "spacing_y" in row.fields)
        and not row.fields.keys() & {"columns", "rows", "positions"}
    ]:
        notes.append(
            f"{CHECK}A spacing without columns or rows has no effect, so each anchor is checked "
            f"as if it stood alone: {rows_named(alone)}."
        )
    return notes
