"""A design check with all that goes round it, as the Check screen and the calculation show it."""

from dataclasses import dataclass

from siteapp.catalog.product import Product
from siteapp.model.description import Description
from siteapp.model.notes import Json


@dataclass(frozen=True, slots=True)
class Calculation:
    stated: Description
    product: Product
    # A Check's JSON with its working, and under "advice" the sentences that say what would pass.
    check: Json
