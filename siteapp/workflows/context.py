"""All that writing an event needs from outside the log."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime

from siteapp.catalog.product import Product
from siteapp.model.allowances import STALE_HOURS, Allowances
from siteapp.model.errors import InputError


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

    def as_used(self, name: str) -> Product:
        """The product that work was done with, even if nothing is known of it but that name."""
        try:
            return self.find(name)
        except InputError:
            return Product.unknown(name)

    def for_finished_work(self) -> "Context":
        """The same context, in which no mortar's name is refused."""
        return replace(self, find=self.as_used)

    def file_of(self, product: Product) -> str:
        """The revision of the product's file, or "" for an unknown mortar, which has none."""
        if product.revision:
            self.files[product.revision] = product
        return product.revision
