"""What is still open in a project. It is complete when nothing is."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from siteapp.design.result import CheckResult
from siteapp.model.numbers import spans
from siteapp.model.text import search_key
from siteapp.workflows.records.record import PlateStanding, Record
from siteapp.workflows.records.summary import Summary, summary_of
from siteapp.workflows.review.proof_tests import lots_of
from siteapp.workflows.schedule.imports import Omission
from siteapp.workflows.schedule.project import Project
from siteapp.workflows.standing.plates import places_filled

# An anchor with one of these statuses is no part of the works.
GONE = ("rejected", "abandoned")
LEFT_OUT = "Schedule lines left out"
_LONGEST_LIST = 220


class Item(NamedTuple):
    words: str
    number: int
    # Which anchors, marks or lots: the first of them, if they are many.
    which: str


@dataclass(frozen=True, slots=True)
class Outline:
    """The part of a record that `open_items` needs. It is kept small, since the outlines of a whole
    project are in memory at once."""

    summary: Summary
    design_fails: bool
    built_fails: bool
    note_waiting: bool
    plate: PlateStanding
    scheduled: int | None
    disputed: bool
    gap_open: bool
    wedge_open: bool
    fill_open: bool
    unreadable: tuple[str, ...]
    # The words of every hold that someone has put on it, and of those that are still open.
    held_for: frozenset[str]
    still_held_for: frozenset[str]

    @classmethod
    def of(cls, record: Record) -> "Outline":
        def fails(check: CheckResult | None) -> bool:
            return check is not None and not check.ok

        # Without a schedule the "design" is only what was typed, and a correction puts that right.
        mended = record.scheduled is None and record.as_built and record.as_built.ok
        reader = record.review.note_for
        return cls(
            summary_of(record),
            fails(record.as_designed) and not mended,
            fails(record.as_built),
            # Nobody need read a note for the installer about a hole that was given up.
            reader == "supervisor" or (reader is not None and record.status != "abandoned"),
            record.plate,
            record.scheduled,
            record.disputed,
            record.gap_open,
            record.wedge_open,
            record.fill_open,
            record.unreadable,
            frozenset(note.message for note in record.deviations if note.code == "held"),
            frozenset(note.message for note in record.holds if note.code == "held"),
        )


def open_items(
    anchors: Sequence[Outline], project: Project, left_out: Sequence[Omission]
) -> list[Item]:
    """Each kind of thing that keeps the project from being complete, the most pressing first."""
    standing = [anchor for anchor in anchors if anchor.summary.status not in GONE]
    lots = lots_of((anchor.summary for anchor in anchors), project)
    to_draw = [f"{lot.name} ({lot.to_draw})" for lot in lots if lot.to_draw]
    plates = {anchor.plate.name: anchor.summary for anchor in standing if anchor.plate.lacks}
    of_marks: dict[str, list[PlateStanding]] = {}
    for anchor in standing:
        of_marks.setdefault(search_key(anchor.summary.mark), []).append(anchor.plate)
    have = Counter({mark: places_filled(own) for mark, own in of_marks.items()})
    unreadable = list(dict.fromkeys(entry for anchor in anchors for entry in anchor.unreadable))

    def those(words: str, applies: Callable[[Outline], object]) -> Item:
        return item_of(words, [anchor.summary for anchor in standing if applies(anchor)])

    def status(words: str, name: str) -> Item:
        return those(words, lambda anchor: anchor.summary.status == name)

    def marks(words: str, found: Iterable[Outline]) -> Item:
        names = list(dict.fromkeys(anchor.summary.mark for anchor in found))
        return Item(words, len(names), _listed(names, "mark"))

    short = (a for a in anchors if (a.scheduled or 0) > have[search_key(a.summary.mark)])
    noted = (anchor.summary for anchor in anchors if anchor.note_waiting)
    items = [
        status("On hold: do not load", "on_hold"),
        marks("Marks that fail their design check", (a for a in standing if a.design_fails)),
        those("Anchors that fail their check as built", lambda anchor: anchor.built_fails),
        marks("Marks with two rival revisions", (a for a in anchors if a.disputed)),
        item_of("Holds on anchors that were planned anew", _holds_left_behind(anchors)),
        Item("Entries that cannot be read", len(unreadable), _listed(unreadable, "id")),
        lines_item(LEFT_OUT, [one.name for one in left_out]),
        item_of("Plates that lack an anchor", list(plates.values())),
        marks("Marks that lack anchors: import the schedule again", short),
        status("Planned, not installed", "planned"),
        status("In progress", "in_progress"),
        those("Wedging not confirmed", lambda anchor: anchor.wedge_open),
        item_of("Abandoned holes not filled", [a.summary for a in anchors if a.fill_open]),
        status("Curing: do not load yet", "curing"),
        those("Gaps not filled yet", lambda anchor: anchor.gap_open),
        status("Cured, but not accepted", "cured"),
        those("Proof tests due", lambda anchor: anchor.summary.proof == "due"),
        Item("Proof tests still to draw", sum(x.to_draw for x in lots), _listed(to_draw, "lot")),
        item_of("Unanswered notes", list(noted)),
    ]
    return [item for item in items if item.number]


def _holds_left_behind(anchors: Sequence[Outline]) -> list[Summary]:
    """The undrilled anchors that were dropped with an open hold which no later anchor of their mark
    has. A hold may be synced only after an import has planned others in the held one's place."""

    def lost(old: Outline) -> bool:
        mark, number = old.summary.mark, old.summary.number
        later = [a for a in anchors if a.summary.mark == mark and a.summary.number > number]
        later = [anchor for anchor in later if anchor.summary.status not in GONE]
        return bool(later) and not any(old.still_held_for <= one.held_for for one in later)

    undrilled = (a for a in anchors if a.summary.status == "abandoned" and not a.summary.run)
    return [anchor.summary for anchor in undrilled if anchor.still_held_for and lost(anchor)]


def item_of(words: str, summaries: Sequence[Summary]) -> Item:
    return Item(words, len(summaries), _listed(labels(summaries), "mark"))


def lines_item(words: str, lines: Sequence[str]) -> Item:
    return Item(words, len(lines), _listed(lines, "line"))


def labels(summaries: Iterable[Summary]) -> list[str]:
    """One label for each mark, with its anchors' numbers, such as "B14/1–3, 7"."""
    numbers: dict[str, set[int]] = {}
    for summary in summaries:
        numbers.setdefault(summary.mark, set()).add(summary.number)
    return [f"{mark}/{spans(found)}" for mark, found in numbers.items()]


def _listed(names: Sequence[str], noun: str) -> str:
    shown: list[str] = []
    for name in names:
        if shown and len("; ".join([*shown, name])) > _LONGEST_LIST:
            break
        cut = len(name) > _LONGEST_LIST
        shown.append(f"{name[:_LONGEST_LIST].rpartition(', ')[0]} and more" if cut else name)
    more = len(names) - len(shown)
    return "; ".join(shown) + (f"; and {more} more {noun}{'s' * (more != 1)}" if more else "")
