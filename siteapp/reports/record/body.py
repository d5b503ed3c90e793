"""The part of a record whose length varies, set in one size of type."""

from collections.abc import Iterable, Sequence

from siteapp.design.result import CheckResult
from siteapp.model.dates import local
from siteapp.model.events.event import set_aside
from siteapp.model.notes import Citation
from siteapp.reports.pdf.flow import Band, Cell, Column, Row, Section, Setter
from siteapp.reports.pdf.paper import DARK
from siteapp.reports.record import sections
from siteapp.reports.record.checks import check_section, needs_confirming
from siteapp.reports.record.sections import said
from siteapp.reports.wording import BASES, assumption, cited
from siteapp.workflows.plan.result import Plan
from siteapp.workflows.records.record import Record

WIDTH = 184
_LEFT, _RIGHT = 76, 103


def body(record: Record, setter: Setter) -> list[Band]:
    sources = list(dict.fromkeys(step.citation for step in record.steps))
    what = "WHAT, AS BUILT" if record.set_at else "WHAT"
    left = [
        _facts(setter, "where", "WHERE AND WHO", sections.where(record)),
        _facts(setter, "what", what, sections.what(record)),
        _facts(setter, "conditions", "CONDITIONS", sections.conditions(record)),
    ]
    right = [_steps(record, setter, sources), _sources(record, setter, sources)]
    # The cure goes where there is more room, which keeps the type as large as it can be.
    if Column(0, left).height <= Column(0, right).height:
        left.append(_facts(setter, "cure", "BATCH AND CURE", sections.cure(record)))
    else:
        right.insert(1, _facts(setter, "cure", "BATCH AND CURE", sections.cure(record), _RIGHT))
    checks, unbuilt = (record.as_designed, record.as_built), "" if record.set_at else "Not set"
    check = check_section(setter, WIDTH, *checks, sections.loads(record), unbuilt)
    return [
        [Column(0, [_deviations(record, setter)])],
        [Column(0, left), Column(WIDTH - _RIGHT, right)],
        [Column(0, [check, *_notes(record, setter)])],
    ]


def _section(setter: Setter, name: str, title: str, width: float, rows: list[Row]) -> Section:
    return Section(name, width, setter.heading(width, Cell(0, width, title)), rows, setter.em)


def _facts(
    setter: Setter, name: str, title: str, lines: Iterable[sections.Fact], width: float = _LEFT
) -> Section:
    split = 10.4 * setter.em
    rows = [
        setter.row(
            Cell(0, split - 1, label, ink=DARK),
            Cell(split, width - split, value, stressed),
            rule=width,
            keep=stressed,
        )
        for label, value, stressed in lines
    ]
    return _section(setter, name, title, width, rows)


def _deviations(record: Record, setter: Setter) -> Section:
    if not record.deviations:
        return _section(setter, "deviations", "DEVIATIONS: none recorded", WIDTH, [])
    indent, released = 2 + 2.8 * setter.em, record.review.released
    rows, room = [], WIDTH - indent - 2
    for number, note in enumerate(record.deviations, 1):
        mark = Cell(0, indent - 1.5, f"{number}.", True, right=True)
        row = setter.row(mark, Cell(indent, room, cited(note.message, note.source)))
        if note in released:
            # In the same row, so that neither is left off without the other.
            decision = setter.row(Cell(indent, room, released[note], bold=True))
            row.shapes += [shape._replace(y=shape.y + row.height) for shape in decision.shapes]
            row.height, row.cut = row.height + decision.height, row.cut or decision.cut
        rows.append(row)
    decided = sum(note in released for note in record.deviations)
    title = Cell(
        2, WIDTH - 4, f"DEVIATIONS: {len(rows)}" + f" ({decided} released)" * bool(decided)
    )
    heading = setter.heading(WIDTH, title, alarm=True)
    return Section("deviations", WIDTH, heading, rows, 1.2 * setter.em, framed=True)


def _steps(record: Record, setter: Setter, sources: Sequence[Citation]) -> Section:
    source_x = _RIGHT - 2.6 * setter.em
    time_x = source_x - 14.4 * setter.em

    def cells(step: str, time: str, source: str, bold: bool = False) -> list[Cell]:
        return [
            Cell(0, time_x - 2, step, bold),
            Cell(time_x, source_x - time_x, time, bold),
            Cell(source_x, _RIGHT - source_x, source, ink=DARK, right=True),
        ]

    rows = []
    for step in record.steps:
        words = f"{step.title}: {step.detail}" if step.detail else step.title
        if step.who and step.who != record.installer:
            words += f" (by {step.who})"
        time = local(step.at, record.zone, seconds=True) if step.at else "NOT CONFIRMED"
        source, open_ = f"[{sources.index(step.citation) + 1}]", step.at is None
        rows.append(setter.row(*cells(words, time, source, open_), rule=_RIGHT, keep=open_))
    title = "STEPS"
    if unconfirmed := sum(step.at is None for step in record.steps):
        title += f": {unconfirmed} of {len(rows)} not confirmed"
    heading = setter.heading(_RIGHT, *cells(title, "Site time", ""))
    rows = rows or [setter.row(Cell(0, _RIGHT, "No step has been recorded."))]
    return Section("steps", _RIGHT, heading, rows, setter.em)


def _sources(record: Record, setter: Setter, sources: Sequence[Citation]) -> Section:
    plan, indent = record.plan, 2.6 * setter.em
    document = f"{plan.product_name}: {plan.document}. Data revision {plan.revision}"
    rows = [setter.row(Cell(0, _RIGHT, document), keep=True)]
    for number, source in enumerate(sources, 1):
        place = str(source).removeprefix(f"{plan.document}, ")  # it is named just above
        mark = Cell(0, indent, f"[{number}]", ink=DARK)
        rows.append(setter.row(mark, Cell(indent, _RIGHT - indent, place)))
    if sources:
        rows.append(setter.row(Cell(0, _RIGHT, BASES, ink=DARK), entries=0))
    return _section(setter, "sources", "SOURCES", _RIGHT, rows)


def _notes(record: Record, setter: Setter) -> list[Section]:
    """The NOTES section in a list, which is empty if there is nothing to note.

    A warning that the plan and the checks share is printed once.
    """
    results: list[Plan | CheckResult] = [
        record.plan,
        *filter(None, (record.as_built, record.as_designed)),
    ]
    warnings = dict.fromkeys(
        cited(note.message, note.source)
        for result in results
        for note in result.warnings
        if result is record.plan or not needs_confirming(note)  # those stand under the verdict
    )
    # What was assumed in the design but found otherwise on site no longer holds.
    assumed = dict.fromkeys(line for result in results[:2] for line in result.assumed)
    split = 10.4 * setter.em

    def row(label: str, text: str, entries: int = 1) -> Row:
        cells = Cell(0, split - 1, label, ink=DARK), Cell(split, WIDTH - split, text)
        return setter.row(*cells, rule=WIDTH, entries=entries)

    rows = _review(record, setter, split)
    rows += [row("Closed", f"{note.message} {why}") for note, why in record.review.closed]
    rows += [row("Hint", note.message) for note in record.hints if note.code != "afterwards"]
    rows += [row("Warning", text) for text in warnings]
    rows += [row("Remark", text) for text in record.remarks]
    if record.photos:
        rows.append(row("Photos", f"{len(record.photos)}, behind this page"))
    if assumed:
        rows.append(row("Assumed", "; ".join(map(assumption, assumed)), len(assumed)))
    return [_section(setter, "notes", "NOTES", WIDTH, rows)] if rows else []


def _review(record: Record, setter: Setter, split: float) -> list[Row]:
    rows, void = [], set_aside(record.review.events)
    for event in record.review.events:
        if event.id not in void:
            label = "Proof test" if event.kind in ("sampled", "tested") else "Review"
            bold = event.kind == "rejected" and record.review.rejected
            cells = (
                Cell(0, split - 1, label, ink=DARK),
                Cell(split, WIDTH - split, said(event), bold),
            )
            rows.append(setter.row(*cells, rule=WIDTH, keep=event.kind != "note"))
    return rows
