"""What is still open in a project, and what a reader must know although it is decided."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from siteapp.model.numbers import spans
from siteapp.reports.survey import GONE, Anchor, Survey
from siteapp.workflows.card import Card
from siteapp.workflows.proof import Lot

_FAILING = ("refused", "overloaded")
_LONGEST_LIST = 220


class Item(NamedTuple):
    words: str
    number: int
    # Which anchors, marks or lots: the first of them, if they are many.
    which: str


def open_items(survey: Survey, lots: Sequence[Lot]) -> list[Item]:
    """The most pressing first."""
    standing = [anchor for anchor in survey.anchors if anchor.card.status not in GONE]
    failing = list(dict.fromkeys(a.card.mark for a in standing if a.as_designed in _FAILING))
    to_draw = [f"{lot.name} ({lot.to_draw})" for lot in lots if lot.to_draw]

    def status(words: str, name: str) -> Item:
        return _item(words, standing, lambda anchor: anchor.card.status == name)

    items = [
        status("On hold: do not load", "on_hold"),
        Item("Marks that fail their design check", len(failing), _listed(failing, "mark")),
        _item("Anchors that fail their check as built", standing, lambda a: a.as_built in _FAILING),
        status("Planned, not installed", "planned"),
        status("In progress", "in_progress"),
        status("Curing: do not load yet", "curing"),
        status("Cured, but not accepted", "cured"),
        _item("Proof tests due", standing, lambda anchor: anchor.card.proof == "due"),
        Item("Proof tests still to draw", sum(x.to_draw for x in lots), _listed(to_draw, "lot")),
        _item(
            "Unanswered notes",
            survey.anchors,
            lambda anchor: anchor.note_waiting and anchor.card.status != "abandoned",
        ),
    ]
    return [item for item in items if item.number]


def exceptions(survey: Survey) -> list[Item]:
    def of(words: str, applies: Callable[[Anchor], object]) -> Item:
        return _item(words, survey.anchors, applies)

    def unverified(anchor: Anchor) -> bool:
        stands = anchor.card.set_at is not None and anchor.card.status not in GONE
        return stands and anchor.as_built in (None, "no load")

    items = [
        of("Rejected: do not load", lambda a: a.card.status == "rejected"),
        of("Failed a proof test", lambda a: a.card.proof == "failed"),
        of("Deviations released", lambda a: a.released and a.card.status not in GONE),
        of("Set, but not checked against a load", unverified),
        of("Abandoned holes", lambda a: a.card.status == "abandoned" and a.card.run),
    ]
    return [item for item in items if item.number]


def labels(cards: Iterable[Card]) -> list[str]:
    """One for each mark, such as "B14/1–3, 7"."""
    numbers: dict[str, set[int]] = {}
    for card in cards:
        numbers.setdefault(card.mark, set()).add(card.number)
    return [f"{mark}/{spans(found)}" for mark, found in numbers.items()]


def _item(words: str, anchors: Iterable[Anchor], applies: Callable[[Anchor], object]) -> Item:
    cards = [anchor.card for anchor in anchors if applies(anchor)]
    return Item(words, len(cards), _listed(labels(cards), "mark"))


def _listed(names: Sequence[str], noun: str) -> str:
    shown: list[str] = []
    for name in names:
        if shown and len("; ".join([*shown, name])) > _LONGEST_LIST:
            break
        cut = len(name) > _LONGEST_LIST
        shown.append(f"{name[:_LONGEST_LIST].rpartition(', ')[0]} and more" if cut else name)
    more = len(names) - len(shown)
    return "; ".join(shown) + (f"; and {more} more {noun}{'s' * (more != 1)}" if more else "")
