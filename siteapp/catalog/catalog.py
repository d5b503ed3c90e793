"""The products at hand: those that ship with the app, and the user's own."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from siteapp.catalog.product import Product
from siteapp.catalog.reader import read_product, revision_of
from siteapp.model.errors import InputError
from siteapp.model.names import either
from siteapp.model.text import decode, name_key, printable, quoted

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel holds data/ inside the package; a clone holds it alongside.
DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"
_LARGEST_FILE = 250_000


def file_text(path: Path) -> str:
    """The text of a product file. Raises InputError, without the file's name."""
    try:
        with path.open("rb") as file:
            raw = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{error.strerror}.") from None
    if len(raw) > _LARGEST_FILE:
        raise InputError(f"is larger than {_LARGEST_FILE // 1000} kB.")
    return decode(raw)


def load_product(path: Path) -> Product:
    """The product in a file. Raises InputError, naming the file and the key that is wrong."""
    try:
        return read_product(file_text(path))
    except InputError as error:
        raise InputError(f"{printable(str(path))}: {error}") from None


@cache
def shipped_files() -> dict[str, str]:
    """The text of each product file that comes with the app, by its revision.

    Logs of format 0001 name these files without holding them. So when one of them is corrected,
    its old text must stay, in a folder under data/products.
    """
    texts = (decode(path.read_bytes()) for path in (DATA / "products").rglob("*.toml"))
    return {revision_of(text): text for text in texts}


class Catalog:
    """The products that ship with the app, and those in the given folders.

    A file with a mistake is left out and listed in `problems`; the others still work.
    """

    def __init__(self, folders: Iterable[Path] = (), received: Path | None = None) -> None:
        """`received` is the folder of pack cards, and of product files that came by sync.

        Such a file is skipped silently if it has a mistake, or if another product has its name.
        """
        self._folders, self._received = tuple(folders), received
        self.problems: list[str] = []
        self.reload()

    def reload(self) -> None:
        changed_at, problems = self._changed_at(), []
        products: list[Product] = []
        names: dict[str, Product] = {}
        for path in self.files():
            try:
                products.append(_named(load_product(path), path, names))
            except InputError as error:
                problems.append(str(error))
        for path in sorted(self._received.glob("*.toml")) if self._received else ():
            with suppress(InputError):
                products.append(_named(load_product(path), path, names))
        # Set together at the end, since a server's other threads may be reading.
        self.problems, self._products, self._by_name = problems, products, names
        self._read_at = changed_at

    def files(self) -> list[Path]:
        """The files that ship with the app, then the user's own."""
        folders = (DATA / "products", *self._folders)
        return [p for folder in folders for p in sorted(folder.glob("[!.]*.[tT][oO][mM][lL]"))]

    def _changed_at(self) -> int:
        with suppress(OSError):
            return self._received.stat().st_mtime_ns if self._received else 0
        return 0

    def _refresh(self) -> None:
        """Reads the files again if another process has added a pack card, or synced a product."""
        if self._changed_at() != self._read_at:
            self.reload()

    def __iter__(self) -> Iterator[Product]:
        self._refresh()
        return iter(self._products)

    def get(self, name: str) -> Product | None:
        """The product with this id, name or alias, with or without the maker before it.

        None for any other name, however close: it may be a different product.
        """
        self._refresh()
        return self._by_name.get(name_key(name))

    def find(self, name: str) -> Product:
        """Like `get`, but raises InputError for an unknown name."""
        if product := self.get(name):
            return product
        known = either((product.name for product in self), "and")
        broken = "".join(f" Not loaded: {problem}" for problem in self.problems)
        raise InputError(
            f"product: {quoted(name)} is not in the catalogue, which has {known}. "
            f"A supervisor can add a pack card for it.{broken}"
        )


def stated_names(product: Product) -> list[tuple[str, str]]:
    """Each name that a product's file gives it, after the key that holds it."""
    return [("id", product.id), ("name", product.name), *(("aliases", a) for a in product.aliases)]


def name_keys(product: Product) -> set[str]:
    """Everything that finds the product: each of its names, with and without the maker."""
    prefixes = ("", product.maker, product.maker.replace("ü", "ue"))
    return {name_key(prefix + name) for _, name in stated_names(product) for prefix in prefixes}


def _named(product: Product, path: Path, names: dict[str, Product]) -> Product:
    """Adds the product's names to `names`. Raises InputError if one of them is taken."""
    for key, name in stated_names(product):
        if other := names.get(name_key(name)):
            raise InputError(f"{path}: {key}: {name} already means {other.name}.")
    for name in name_keys(product):
        names.setdefault(name, product)
    return product
