"""What the handover pack points out although it is no longer open, such as rejected anchors."""

from collections.abc import Callable

from siteapp.reports.handover.survey import Survey, SurveyedAnchor
from siteapp.workflows.standing.completeness import GONE, Item, item_of, lines_item


def exceptions(survey: Survey) -> list[Item]:
    def of(words: str, applies: Callable[[SurveyedAnchor], object]) -> Item:
        return item_of(words, [anchor.summary for anchor in survey.anchors if applies(anchor)])

    def unverified(anchor: SurveyedAnchor) -> bool:
        stands = anchor.summary.set_at is not None and anchor.summary.status not in GONE
        return stands and anchor.as_built in (None, "no load")

    dismissed = [f"{one.name}: {one.dismissed}" for one in survey.imports.dismissed]
    items = [
        of("Rejected: do not load", lambda a: a.summary.status == "rejected"),
        of("Failed a proof test", lambda a: a.summary.proof == "failed"),
        of("Deviations released", lambda a: a.released and a.summary.status not in GONE),
        of("Set, but not checked against a load", unverified),
        of("Abandoned holes", lambda a: a.summary.status == "abandoned" and a.summary.run),
        lines_item("Schedule lines dismissed", dismissed),
    ]
    return [item for item in items if item.number]
