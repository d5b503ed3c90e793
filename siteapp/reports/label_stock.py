"""The label stock that tags can be printed on. Lengths are mm."""

from dataclasses import dataclass

from siteapp.model.errors import InputError
from siteapp.model.names import either
from siteapp.model.text import name_key, quoted

A4 = (210.0, 297.0)


@dataclass(frozen=True, slots=True)
class Layout:
    """Equal labels in a grid that is centred on the page, with no gap between rows."""

    stock: str
    width: float
    height: float
    columns: int = 1
    rows: int = 1
    gap: float = 2.5
    page: tuple[float, float] = A4

    @property
    def per_page(self) -> int:
        return self.columns * self.rows

    @property
    def description(self) -> str:
        return f"{self.stock}: {self.per_page} per page, {self.width:g} × {self.height:g} mm"

    def corner(self, place: int) -> tuple[float, float]:
        """The top left corner of a label. Places count from 0, along each row in turn."""
        row, column = divmod(place, self.columns)
        pitch = self.width + self.gap
        left = (self.page[0] - self.columns * pitch + self.gap) / 2
        top = (self.page[1] - self.rows * self.height) / 2
        return left + column * pitch, top + row * self.height


LAYOUTS = {
    "L7159": Layout("Avery L7159, A4", 63.5, 33.9, columns=3, rows=8),
    "L7160": Layout("Avery L7160, A4", 63.5, 38.1, columns=3, rows=7),
    "L7163": Layout("Avery L7163, A4", 99.1, 38.1, columns=2, rows=7),
    "L7165": Layout("Avery L7165, A4", 99.1, 67.7, columns=2, rows=4),
    "single": Layout("Label printer", 100, 50, page=(100, 50)),
}
DEFAULT = "L7160"


def find_layout(name: str) -> Layout:
    """The layout of this name, in either letter case and with or without "Avery"."""
    for known, layout in LAYOUTS.items():
        if name_key(name).removeprefix("avery") == name_key(known):
            return layout
    raise InputError(f"{quoted(name)} is not a label layout. Choose {either(LAYOUTS)}.")
