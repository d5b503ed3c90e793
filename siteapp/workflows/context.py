"""All that writing an event needs from outside the log."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import datetime

from siteapp.catalog.product import Product
from siteapp.model.allowances import STALE_HOURS, Allowances


@dataclass(frozen=True, slots=True)
class Context:
    now: datetime
    zone: str
    find: Callable[[str], Product]
    products: Iterable[Product]
    allowances: Allowances
    # The id and the number of one more anchor.
    new_anchor: Callable[[], tuple[str, int]]
    signed_in: bool = False
    stale_hours: float = STALE_HOURS
    # The product files that the new events name, by revision. They must be stored with them.
    files: dict[str, Product] = field(default_factory=dict)

    def file_of(self, product: Product) -> str:
        self.files[product.revision] = product
        return product.revision
