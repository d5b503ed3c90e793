"""The handover pack's tables: the register, the design checks, and the deviations."""

from collections.abc import Iterator
from dataclasses import replace

from siteapp.model.dates import local
from siteapp.model.fields import FIELDS
from siteapp.model.numbers import spans
from siteapp.reports.checks import check_section, needs_confirming
from siteapp.reports.flow import Cell, Row, Setter
from siteapp.reports.history import Entry
from siteapp.reports.pages import Part
from siteapp.reports.paper import DARK, Text
from siteapp.reports.survey import Anchor, Design, Survey
from siteapp.reports.table import WIDTH, Table, paragraph
from siteapp.reports.wording import SHORT_STATUSES, assumption, counted, share_text
from siteapp.workflows.card import Card
from siteapp.workflows.standing.completeness import labels

_REGISTER = (
    ("Anchor", 17), ("Id", 28), ("Location", 25), ("Product and size", 31), ("Batch", 14),
    ("Set", 16), (">As built", 14), ("Proof", 13), ("Status", 16), (">Page", 10),
)  # fmt: skip
_NAMES = 46


def register(setter: Setter, survey: Survey, first_record: int) -> Iterator[Part]:
    """`first_record` is the number of the page on which the records begin."""
    if not survey.anchors:
        yield paragraph(setter, "The project has no anchors.")
        return
    words = "As built is the utilisation. Page is that of the record, for an anchor that is begun."
    yield paragraph(setter, words)
    table = Table(replace(setter, size=6.5), _REGISTER)
    yield table.part(_registered(table, anchor, first_record) for anchor in survey.anchors)


def _registered(table: Table, anchor: Anchor, first_record: int) -> Row:
    card, status = anchor.card, SHORT_STATUSES[anchor.card.status]
    row = table.row(
        card.label,
        None,
        card.location,
        card.what,
        ", ".join(card.batches),
        card.set_at and local(card.set_at, card.zone).split()[0],
        anchor.as_built if anchor.utilisation is None else share_text(anchor.utilisation),
        card.proof,
        status.upper() if card.status in ("on_hold", "rejected") else status,
        None if anchor.page is None else first_record + anchor.page,
    )
    # An id is searched for, so a wide one shrinks rather than break.
    setter, ((_, x), (_, width)) = table.setter, _REGISTER[:2]
    size = setter.typeface.fit(card.id, width - 1.5, setter.size, 4)[1]
    row.shapes.insert(1, Text(x, 1.06 * setter.em, card.id, size))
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
    warnings = (note for check in checks if check for note in check["warnings"])
    rows = [
        *row("Anchors", f"{len(design.numbers)}: no. {spans(set(design.numbers))}"),
        *row("Inputs", " · ".join(inputs)),
        *row("Assumed", "; ".join(map(assumption, (design.as_designed or {}).get("assumed", ())))),
        *row("Worst as built", design.worst),
        section.heading,
        *section.rows,
    ]
    for message in dict.fromkeys(n["message"] for n in warnings if not needs_confirming(n)):
        rows += row("Warning", message)
    title = replace(setter, size=10).heading(WIDTH, Cell(0, WIDTH, f"Mark {design.mark}"))
    title.bookmark = design.mark
    return Part(title, rows, whole=True)


def decisions(setter: Setter, survey: Survey) -> Iterator[Part]:
    """Anchors with the same history share one entry."""
    alike: dict[tuple[str, tuple[Entry, ...]], list[Card]] = {}
    for anchor in survey.anchors:
        if anchor.history:
            alike.setdefault((anchor.card.status, anchor.history), []).append(anchor.card)
    words = (
        "Each deviation with its decision, what was built otherwise than specified, and any "
        "corrections, inspections and notes. A hint is worth a closer look, but is no hold."
    )
    none = "No deviation, correction, inspection, note or hint is recorded."
    yield paragraph(setter, words if alike else none)
    table = Table(setter, (("", 22), ("", WIDTH - 22)))
    # What is only a hint comes last, so that it does not bury the deviations.
    for key in sorted(alike, key=lambda key: all(entry.label == "Hint" for entry in key[1])):
        (status, history), cards = key, alike[key]
        names = "; ".join(labels(cards))
        rows = [table.row(entry.label, entry.text, bold=entry.stressed) for entry in history]
        if len(names) > 70:
            rows.insert(0, table.row("Anchors", names))
            names = counted(len(cards), "anchor")
        state = Cell(WIDTH - 30, 30, SHORT_STATUSES[status], right=True)
        yield Part(setter.heading(WIDTH, Cell(0, WIDTH - 32, names), state), rows, whole=True)
