"""What a reader of the handover pack must know, although it is decided."""

from collections.abc import Callable

from siteapp.reports.survey import Anchor, Survey
from siteapp.workflows.standing.completeness import GONE, Item, item_of


def exceptions(survey: Survey) -> list[Item]:
    def of(words: str, applies: Callable[[Anchor], object]) -> Item:
        return item_of(words, [anchor.card for anchor in survey.anchors if applies(anchor)])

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
