"""One reading of a project, from which every part of its handover pack is made.

Work may go on while a pack is written. Reading each anchor once keeps the cover, the tables and
the records in agreement all the same.
"""

import pickle
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime

from siteapp.design.result import CheckResult
from siteapp.model.description import TEXTS
from siteapp.model.events.event import canonical
from siteapp.model.notes import Values
from siteapp.model.text import search_key
from siteapp.reports.record.document import photo_page_count
from siteapp.reports.record.sections import OF_THE_DAY, Entry, history_of
from siteapp.reports.wording import check_outcome
from siteapp.workflows.records.record import ProofTest, Record
from siteapp.workflows.records.summary import Summary
from siteapp.workflows.schedule.imports import Imports
from siteapp.workflows.schedule.project import Project
from siteapp.workflows.standing.completeness import GONE, Outline

_NO_INPUT = ("project", "mark", "location", "count", *TEXTS, *OF_THE_DAY)


@dataclass(slots=True)
class SurveyedAnchor:
    outline: Outline
    # Its record's first page, counted from 0 among the records' pages. None if it was never begun.
    page: int | None
    # Each as wording.check_outcome gives it.
    as_designed: str | None
    as_built: str | None
    utilisation: float | None
    released: bool
    history: tuple[Entry, ...]
    tests: tuple[ProofTest, ...]

    @property
    def summary(self) -> Summary:
        return self.outline.summary


@dataclass(slots=True)
class Design:
    """One design of a mark. A mark that is not in a schedule may have one for each run."""

    mark: str
    product_name: str
    inputs: Values
    as_designed: CheckResult | None
    numbers: list[int] = field(default_factory=list)
    # Of its anchors that are set and not rejected: the worst check, and whose it is.
    as_built: CheckResult | None = None
    worst: str = ""
    any_set: bool = False


@dataclass(slots=True)
class Survey:
    project: Project
    at: datetime
    zone: str
    imports: Imports = field(default_factory=Imports)
    anchors: list[SurveyedAnchor] = field(default_factory=list)
    designs: dict[tuple[str, str], Design] = field(default_factory=dict)
    record_pages: int = 0
    # Compressed, since thousands are held until their pages are drawn.
    _packed: list[bytes] = field(default_factory=list)

    def add(self, record: Record) -> None:
        built, review = check_outcome(record.as_built), record.review
        judged = record.as_built if built in ("passes", "overloaded") else None
        anchor = SurveyedAnchor(
            outline=Outline.of(record),
            page=self.record_pages if record.run else None,
            as_designed=check_outcome(record.as_designed),
            as_built=built,
            utilisation=judged.utilisation if judged else None,
            released=any(note in review.released for note in record.deviations),
            history=history_of(record),
            tests=review.tests,
        )
        self.anchors.append(anchor)
        if record.status != "abandoned":
            self._add_design(record)
        if record.run:
            self.record_pages += 1 + photo_page_count(record)
            self._packed.append(zlib.compress(pickle.dumps(replace(record, events=())), 1))

    @property
    def begun(self) -> int:
        return len(self._packed)

    def records(self) -> Iterator[Record]:
        """The records of the anchors that were begun, without their events."""
        return (pickle.loads(zlib.decompress(packed)) for packed in self._packed)

    def _add_design(self, record: Record) -> None:
        inputs = {k: v for k, v in record.specified.items() if k not in _NO_INPUT}
        fresh = Design(record.mark, "", inputs, record.as_designed)
        design = self.designs.setdefault((search_key(record.mark), canonical(inputs)), fresh)
        design.numbers.append(record.number)
        if record.built["product"] == inputs["product"]:
            design.product_name = record.plan.product_name
        if record.status in GONE:
            return
        design.any_set |= record.set_at is not None
        check = record.as_built
        if check and (not design.as_built or check.badness > design.as_built.badness):
            design.as_built, design.worst = check, record.label
