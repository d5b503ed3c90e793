"""Typing a pack card: one page for each value, then all of it read back before it is saved."""

from functools import partial
from pathlib import Path
from typing import Any

from textual.app import ComposeResult

from siteapp.catalog.card import read_minutes, read_passes, typed_again
from siteapp.catalog.product import Product
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS, YES_NO, Field
from siteapp.model.notes import Values
from siteapp.model.numbers import Quantity, duration
from siteapp.model.text import read_text
from siteapp.screens.parts.ask import AskScreen
from siteapp.screens.parts.file_picker import FileScreen
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, Words, sections_content
from siteapp.services.products import pack_cards
from siteapp.services.work.photos import prepared, read_photo
from siteapp.workflows.wording.card_text import (
    CARD_FIELDS,
    EARLIER_WORK,
    USUAL_CLEANINGS,
    USUAL_SIZES,
    card_sections,
)
from siteapp.workflows.wording.questions import Ask


def _cleaning(typed: object) -> str:
    return ", ".join(f"{action} {times}" for action, times in read_passes(typed))


# For each single value: its reader, the keys to show, and what to offer.
_ASKED: dict[str, tuple[Any, str | None, tuple[object, ...]]] = {
    "name": (partial(read_text, limit=40), "text", ()),
    "maker": (partial(read_text, limit=40), "text", ()),
    "wet_factor": (Quantity("", 1, 5), "number", (1, 2)),
    "cleaning": (_cleaning, "text", USUAL_CLEANINGS),
    "flooded": (YES_NO, None, (False, True)),
    "drillings": (read_text, "text", ("hammer", "hammer, hollow", "hammer, diamond", "diamond")),
    "cartridge": (FIELDS["cartridge"].reader, "number", ()),
}


async def choose_a_card(page: Page[Any]) -> None:
    """Opens a new card, or one to correct."""
    cards = {
        one.name: f"Correct {one.maker} {one.name}" for one in page.site.catalog if one.is_card
    }
    options = {"": "New pack card", **cards}
    if (name := await page.choose("Pack cards", options) if cards else "") is not None:
        await page.visit(PackCardScreen(name))


class _PhotoScreen(FileScreen):
    empty = "No picture and no folder here."

    def wants(self, path: Path) -> bool:
        return path.suffix.lower() in (".jpg", ".jpeg", ".png", ".webp")


class PackCardScreen(Page[Product]):
    """Gives the card once it is saved. A card that has that name already is opened to correct."""

    def __init__(self, name: str = "") -> None:
        super().__init__()
        self._typed: Values = {"name": name} if name else {}
        self._photo: bytes | None = None
        self._corrects = False

    def compose(self) -> ComposeResult:
        yield self.bar("Pack card")
        yield Scroller()
        yield Tap("Check and save", lambda: self.flow(self._store), "main", id="save")

    def on_mount(self) -> None:
        self.flow(self._begin)

    async def _begin(self) -> None:
        if (known := self.site.catalog.get(self._typed.get("name", ""))) and known.is_card:
            self._typed, self._corrects = typed_again(known), True
        await self._draw()

    async def _draw(self, problem: str = "", focus: str = "") -> None:
        def row(name: str, label: str, *steps: Any) -> Tap:
            return Tap(label, partial(self.flow, self._then_draw, name, *steps), "row", name)

        def single(name: str) -> Tap:
            value = self._typed.get(name)
            shown = "–" if value is None else Field("", str).show(value)
            return row(name, f"{CARD_FIELDS[name][0]}: {shown}", self._single, name)

        taps = [single("name"), single("maker")]
        for place, (coldest, warmest, working, cure) in enumerate(self._typed.get("bands", ())):
            label = f"{coldest:g} to {warmest:g} °C: {duration(working)}, cure {duration(cure)}"
            taps.append(row(f"band-{place}", label, self._remove, "bands", place, label))
        taps += row("band", "Add a row of the times", self._add_a_band), single("wet_factor")
        taps.append(single("cleaning"))
        for place, (element, bit) in enumerate(self._typed.get("sizes", ())):
            label = f"{element}: {bit:g} mm bit"
            taps.append(row(f"size-{place}", label, self._remove, "sizes", place, label))
        taps.append(row("size", "Add a size and its bit", self._add_a_size))
        taps += map(single, ("cartridge", "drillings", "flooded"))
        if not self.site.user:  # A served app cannot see the user's files.
            label = f"Photo of the label: {'chosen' if self._photo else '–'}"
            taps.append(row("photo", label, self._choose_a_photo))
        await self.query_one(Scroller).show(Words(problem, "problem"), Taps(*taps))
        next((tap for tap in taps if tap.id == focus), taps[0]).focus()

    async def _then_draw(self, name: str, step: Any, *arguments: object) -> None:
        await step(*arguments)
        await self._draw(focus=name)

    async def _single(self, name: str) -> None:
        (label, hint), (reader, keys, offered) = CARD_FIELDS[name], _ASKED[name]
        field = Field(label, reader)
        options = tuple((value, field.show(value)) for value in offered)
        ask = Ask(name, field, keys, options, self._typed.get(name), hint)
        if (value := await self.visit(AskScreen(ask, name not in ("name", "maker")))) is not None:
            self._typed = {k: v for k, v in (self._typed | {name: value}).items() if v != ""}

    async def _add(self, name: str, *asks: Ask) -> None:
        """Asks for one row's values in turn. Back goes to the question before."""
        values: list[object] = []
        while len(values) < len(asks):
            if (value := await self.visit(AskScreen(asks[len(values)]))) is not None:
                values.append(value)
            elif values:
                values.pop()
            else:
                return
        self._typed[name] = [*self._typed.get(name, ()), values]

    async def _add_a_band(self) -> None:
        celsius, hint = FIELDS["temperature"].reader, CARD_FIELDS["bands"][1]
        last = self._typed["bands"][-1][1] if self._typed.get("bands") else None
        await self._add(
            "bands",
            Ask("from", Field("From", celsius), "number", current=last),
            Ask("to", Field("To", celsius), "number"),
            Ask("working", Field("Working time", read_minutes), "number", hint="Minutes."),
            Ask("cure", Field("Curing time", read_minutes), "text", hint=hint),
        )

    async def _add_a_size(self) -> None:
        sizes = tuple((size, size) for size in USUAL_SIZES)
        element = Ask("element", FIELDS["element"], "text", sizes)
        await self._add("sizes", element, Ask("bit", FIELDS["bit"], "number"))

    async def _remove(self, name: str, place: int, label: str) -> None:
        if await self.choose(label, {True: "Remove this row"}):
            del self._typed[name][place]

    async def _choose_a_photo(self) -> None:
        if path := await self.visit(_PhotoScreen()):
            prepared(photo := read_photo(path))
            self._photo = photo

    async def _store(self) -> None:
        if not await self.installer():
            return
        try:
            card = pack_cards.draft(self.site, self._typed)
        except InputError as error:
            await self._draw(f"NOT SAVED. {error}")
            self.query_one(Scroller).body.scroll_home(animate=False)
            return
        store = partial(pack_cards.add, self.site, self._typed, self._photo)
        if await self.visit(_ReadBack(card, self._corrects)):
            saved = await self.save(store)
            if saved:
                self.give(saved)


class _ReadBack(Page[bool]):
    def __init__(self, card: Product, corrects: bool) -> None:
        super().__init__()
        self._card, self._corrects = card, corrects

    def compose(self) -> ComposeResult:
        yield self.bar(f"{self._card.maker} {self._card.name}")
        hint = "Compare this with the pack." + f" {EARLIER_WORK}" * self._corrects
        yield Scroller(Words(hint), Words(sections_content(card_sections(self._card))))
        yield Tap("It is as on the pack: save", partial(self.give, True), "main", id="save")
