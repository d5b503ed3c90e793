"""Which anchors a decision on a whole list takes in."""

from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.workflows.card import Card


def all_that_match(site: Site, wanted: Search) -> list[Card]:
    """The anchors of a search, without rejected ones unless it asks for that status.

    Accepting or releasing a rejected anchor brings it back into use. That must never be a side
    effect of a decision on its mark, its location or its batch.
    """
    found = records.cards(site, wanted)
    return [card for card in found if card.status != "rejected" or wanted.status == "rejected"]
