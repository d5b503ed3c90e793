"""The handover pack's proof tests: the rule, each lot, and each test."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime

from siteapp.model.dates import local
from siteapp.model.numbers import figure
from siteapp.reports.flow import Cell, Row, Setter
from siteapp.reports.pages import Part
from siteapp.reports.paper import DARK
from siteapp.reports.survey import Anchor, Survey
from siteapp.reports.table import WIDTH, Table, paragraph
from siteapp.workflows.proof import Lot, rule_in_words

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
            len(lot.cards),
            lot.required,
            *(len(lot.with_proof(state)) for state in ("passed", "failed", "due")),
            lot.to_draw,
        )
        for lot in lots
    )
    table = Table(setter, _TESTS)
    rows = [row for anchor in survey.anchors for row in _tests(table, anchor)]
    yield table.part(rows) if rows else paragraph(setter, "No test has been drawn or recorded.")


def _tests(table: Table, anchor: Anchor) -> Iterator[Row]:
    card = anchor.card
    for test in anchor.tests:
        failed = test["result"] == "fail"
        result = "FAILED" if failed else "Passed" if test["counts"] else "Does not count"
        why_not = [] if test["counts"] else [f"It does not count: {test['why_not']}."]
        words = " ".join([*why_not, *(note["message"] for note in test["warnings"])])
        yield table.row(
            card.label,
            result + ", not drawn" * (card.proof == "extra" and test["counts"]),
            f"{test['load']:g}",
            test["required"] and figure(math.ceil(10 * test["required"] - 1e-9) / 10),
            f"{test['hold']:g}",
            f"{test['movement']:g}",
            test["gauge"],
            f"{test['who']}, {local(datetime.fromisoformat(test['at']), card.zone)}",
            bold=failed,
            rule=not words,
        )
        if words:
            yield table.setter.row(Cell(20, WIDTH - 20, words, ink=DARK), rule=WIDTH)
    if card.proof == "due":
        yield table.row(card.label, "DUE", *[None] * 6, bold=True)
