"""The handover pack's chapters: register, design checks, deviations and proof tests."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from siteapp.design.result import percent
from siteapp.model.dates import local
from siteapp.model.fields import FIELDS
from siteapp.model.numbers import figure, spans
from siteapp.reports.handover.survey import Design, Survey, SurveyedAnchor
from siteapp.reports.pdf.flow import Cell, Row, Setter
from siteapp.reports.pdf.pages import Part
from siteapp.reports.pdf.paper import DARK, Text
from siteapp.reports.pdf.table import WIDTH, Table, paragraph
from siteapp.reports.record.checks import check_section, needs_confirming
from siteapp.reports.record.sections import Entry
from siteapp.reports.wording import SHORT_STATUSES, assumption, counted
from siteapp.workflows.records.summary import Summary
from siteapp.workflows.review.proof_tests import Lot, rule_in_words
from siteapp.workflows.standing.completeness import labels

_REGISTER = (
    ("Anchor", 17), ("Id", 28), ("Location", 25), ("Product and size", 31), ("Batch", 14),
    ("Set", 16), (">As built", 14), ("Proof", 13), ("Status", 16), (">Page", 10),
)  # fmt: skip
_NAMES = 46


def register(setter: Setter, survey: Survey, first_record: int) -> Iterator[Part]:
    """The register chapter. `first_record` is the number of the page where the records begin."""
    if not survey.anchors:
        yield paragraph(setter, "The project has no anchors.")
        return
    words = "As built is the utilisation. Page is that of the record, for an anchor that is begun."
    yield paragraph(setter, words)
    table = Table(replace(setter, size=6.5), _REGISTER)
    yield table.part(_registered(table, anchor, first_record) for anchor in survey.anchors)


def _registered(table: Table, anchor: SurveyedAnchor, first_record: int) -> Row:
    summary, status = anchor.summary, SHORT_STATUSES[anchor.summary.status]
    row = table.row(
        summary.label,
        None,
        summary.location,
        summary.what,
        ", ".join(summary.batches),
        summary.set_at and local(summary.set_at, summary.zone).split()[0],
        anchor.as_built if anchor.utilisation is None else percent(anchor.utilisation),
        summary.proof,
        status.upper() if summary.status in ("on_hold", "rejected") else status,
        None if anchor.page is None else first_record + anchor.page,
    )
    # An id is searched for, so a wide one shrinks rather than break.
    setter, ((_, x), (_, width)) = table.setter, _REGISTER[:2]
    size = setter.typeface.fit(summary.id, width - 1.5, setter.size, 4)[1]
    row.shapes.insert(1, Text(x, 1.06 * setter.em, summary.id, size))
    return row


def design_checks(setter: Setter, survey: Survey) -> Iterator[Part]:
    words = (
        "The checks as they were stored with the schedule and the work. Loads are design values on "
        "the whole group. As built is the worst of a mark's anchors that are set and not rejected."
    )
    yield paragraph(setter, words if survey.designs else "There is no mark to check.")
    yield from (_design(setter, design) for design in survey.designs.values())


def _design(setter: Setter, design: Design) -> Part:
    def row(label: str, text: str) -> list[Row]:
        cells = Cell(0, _NAMES - 2, label, ink=DARK), Cell(_NAMES, WIDTH - _NAMES, text)
        return [setter.row(*cells, rule=WIDTH)] if text else []

    stated = design.inputs | {"product": design.product_name or design.inputs["product"]}
    inputs = [f"{f.label}: {f.show(stated[name])}" for name, f in FIELDS.items() if name in stated]
    checks = design.as_designed, design.as_built
    unbuilt = "" if design.any_set else "None is set"
    section = check_section(setter, WIDTH, *checks, unbuilt=unbuilt)
    warnings = (note for check in checks if check for note in check.warnings)
    rows = [
        *row("Anchors", f"{len(design.numbers)}: no. {spans(set(design.numbers))}"),
        *row("Inputs", " · ".join(inputs)),
        *row(
            "Assumed",
            "; ".join(map(assumption, design.as_designed.assumed if design.as_designed else ())),
        ),
        *row("Worst as built", design.worst),
        section.heading,
        *section.rows,
    ]
    for message in dict.fromkeys(n.message for n in warnings if not needs_confirming(n)):
        rows += row("Warning", message)
    title = replace(setter, size=10).heading(WIDTH, Cell(0, WIDTH, f"Mark {design.mark}"))
    title.bookmark = design.mark
    return Part(title, rows, whole=True)


def decisions(setter: Setter, survey: Survey) -> Iterator[Part]:
    """The chapter of deviations and decisions. Anchors with the same history share one entry."""
    alike: dict[tuple[str, tuple[Entry, ...]], list[Summary]] = {}
    for anchor in survey.anchors:
        if anchor.history:
            alike.setdefault((anchor.summary.status, anchor.history), []).append(anchor.summary)
    words = (
        "Each deviation with its decision, what was built otherwise than specified, and any "
        "corrections, inspections and notes. A hint is worth a closer look, but is no hold."
    )
    none = "No deviation, correction, inspection, note or hint is recorded."
    yield paragraph(setter, words if alike else none)
    table = Table(setter, (("", 22), ("", WIDTH - 22)))
    # What is only a hint comes last, so that it does not bury the deviations.
    for key in sorted(alike, key=lambda key: all(entry.label == "Hint" for entry in key[1])):
        (status, history), summaries = key, alike[key]
        names = "; ".join(labels(summaries))
        rows = [table.row(entry.label, entry.text, bold=entry.stressed) for entry in history]
        if len(names) > 70:
            rows.insert(0, table.row("Anchors", names))
            names = counted(len(summaries), "anchor")
        state = Cell(WIDTH - 30, 30, SHORT_STATUSES[status], right=True)
        yield Part(setter.heading(WIDTH, Cell(0, WIDTH - 32, names), state), rows, whole=True)


_LOTS = (
    ("Lot", 88), (">Set", 16), (">Required", 16), (">Passed", 16), (">Failed", 16), (">Due", 16),
    (">To draw", 16),
)  # fmt: skip
_TESTS = (
    ("Anchor", 20), ("Result", 26), (">Load, kN", 16), (">Needed", 15), (">Hold, s", 14),
    (">Moved, mm", 20), ("Gauge", 23), ("By and when", 50),
)  # fmt: skip


def proof_tests(setter: Setter, survey: Survey, lots: Sequence[Lot]) -> Iterator[Part]:
    yield paragraph(setter, f"{rule_in_words(survey.project)} The app draws the sample at random.")
    table = Table(setter, _LOTS)
    yield table.part(
        table.row(
            lot.name,
            len(lot.summaries),
            lot.required,
            *(len(lot.with_proof(state)) for state in ("passed", "failed", "due")),
            lot.to_draw,
        )
        for lot in lots
    )
    table = Table(setter, _TESTS)
    rows = [row for anchor in survey.anchors for row in _tests(table, anchor)]
    yield table.part(rows) if rows else paragraph(setter, "No test has been drawn or recorded.")


def _tests(table: Table, anchor: SurveyedAnchor) -> Iterator[Row]:
    summary = anchor.summary
    for test in anchor.tests:
        failed = test.failed
        result = "FAILED" if failed else "Passed" if test.counts else "Does not count"
        why_not = [] if test.counts else [f"It does not count: {test.why_not}."]
        words = " ".join([*why_not, *(note.message for note in test.warnings)])
        yield table.row(
            summary.label,
            result + ", not drawn" * (summary.proof == "extra" and test.counts),
            f"{test.load:g}",
            test.required and figure(math.ceil(10 * test.required - 1e-9) / 10),
            f"{test.hold:g}",
            f"{test.movement:g}",
            test.gauge,
            f"{test.who}, {local(test.at, summary.zone)}",
            bold=failed,
            rule=not words,
        )
        if words:
            yield table.setter.row(Cell(20, WIDTH - 20, words, ink=DARK), rule=WIDTH)
    if summary.proof == "due":
        yield table.row(summary.label, "DUE", *[None] * 6, bold=True)
