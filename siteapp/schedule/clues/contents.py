"""The field of each column, from its header and, where they leave no doubt, from its cells.

Only names are told by their cells. A figure could be anything, and always needs its header.
"""

import re
from collections.abc import Callable
from contextlib import suppress

from siteapp.catalog.catalog import Catalog
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.schedule.callouts import read_call_out, read_product
from siteapp.schedule.choices import Headings
from siteapp.schedule.clues.materials import is_steel, read_class
from siteapp.schedule.files.sheet import Line, Unreadable, letters
from siteapp.schedule.vocabulary import Meaning, blanks, dittos, plain, sounds_like, translated

# The kinds of Meaning that only the cells can give. A column of the second kind holds the values
# of a field, but is about something else, such as the new concrete.
BY_CELLS, BESIDE = "cells", "beside"
_CODE = re.compile(r"[^\W\d_]{1,4}[-. /]?[0-9]{1,4}(?:[-./][0-9]{1,3})?[a-zA-Z]?\*?")
_PIECES = re.compile(r"[0-9]+(?: ?(?:nos?|nr|off|stk)\.?)?", re.IGNORECASE)
_FIGURE = re.compile(r"[0-9.,]+")
# So many different texts are enough to tell a column by. All its cells are read later.
_SAMPLE = 40


class Contents:
    def __init__(self, names: list[str], body: list[Line], catalog: Catalog) -> None:
        self._names, self._body, self._catalog = names, body, catalog
        self._samples: dict[int, list[str]] = {}
        self._readers: dict[str, Callable[[str], object]] = {
            "concrete": lambda text: not text[0].isdigit() and read_class(text, ""),
            "product": lambda text: read_product(text, catalog),
            "steel": is_steel,
            "element": lambda text: read_call_out(text, "bar", catalog),
            "direction": lambda text: _option("direction", text),
            "cracked": lambda text: sounds_like("tells_cracked", text) and _option("cracked", text),
            "drilling": lambda text: _option("drilling", text),
        }

    def meanings(self, headings: Headings) -> list[Meaning]:
        """What each column holds. What someone has chosen for a column always stands."""
        names = [name or f"column {letters(index)}" for index, name in enumerate(self._names)]
        meanings = [headings(name) for name in names]
        free = [index for index, name in enumerate(names) if not headings.chosen(name)]
        self._counts(meanings, free)
        self._misnamed(meanings, free)
        open_to = [i for i in free if _gives_way(meanings[i])]
        held = {i: name for i in open_to if (name := self._held(i, meanings[i]))}
        moved = {i for i, name in held.items() if name != meanings[i].field}
        given = {one.field for index, one in enumerate(meanings) if index not in moved}
        for index in sorted(moved):
            name = held[index]
            if sounds_like(f"other_{name}", names[index]):
                if name in given or list(held.values()).count(name) > 1:
                    meanings[index] = Meaning(kind=BESIDE)
            elif name not in given:
                meanings[index] = Meaning(name, BY_CELLS)
            elif meanings[index].kind == "loose":
                meanings[index] = Meaning()
        self._mark(meanings, free)
        return meanings

    def _counts(self, meanings: list[Meaning], free: list[int]) -> None:
        """To the right of the mark and the size, "Nr" and "Anchor no." number no line."""
        fields = [meaning.field for meaning in meanings]
        for index in free:
            meaning, name = meanings[index], self._names[index]
            if (meaning.field, meaning.kind) == ("mark", "loose") and sounds_like("number", name):
                late = not {"element", "product", "embedment"}.isdisjoint(fields[:index])
                if late and all(map(_PIECES.fullmatch, self._sample(index))):
                    meanings[index] = Meaning("count", "loose")
            elif meaning.field == "count" and "element" not in fields:
                # "Anchors" may stand over "4 No. M16 8.8" as well as over a count.
                if self._holds(index, "element"):
                    meanings[index] = Meaning("element", BY_CELLS)
            elif meaning.field == "use":
                # Over "Crash rail" and "Door frame", it says what the anchors are for.
                uses = any(sounds_like("a_use", text) for text in self._sample(index))
                meanings[index] = meaning if uses or not self._sample(index) else Meaning()
            elif meaning.field == "location" and meaning.unit in ("mm", "cm"):
                # "Member [mm]" is a size, and not a place.
                meanings[index] = Meaning(unit=meaning.unit)

    def _misnamed(self, meanings: list[Meaning], free: list[int]) -> None:
        """Frees a column such as "Element" over "Wall" and "Slab", if another has the sizes."""
        for name in ("element", "product"):
            own = [i for i in free if meanings[i].field == name]
            if len(own) == 1 and meanings[own[0]].kind != "loose" and self._share(own[0], name):
                continue
            others = (i for i in free if i in own or _gives_way(meanings[i]))
            if any(self._holds(i, name) or (i in own and self._share(i, name)) for i in others):
                for index in own:
                    sample = self._sample(index)
                    sized = name == "element" and any(re.search("[0-9]{2}", t) for t in sample)
                    sure = meanings[index].kind != "loose" and (sized or name == "product")
                    if sample and not sure and not self._share(index, name):
                        meanings[index] = Meaning()

    def _mark(self, meanings: list[Meaning], free: list[int]) -> None:
        """Without a column of marks, a first column of codes such as B1 and B2 gives them."""
        if 0 not in free or any(meaning.field == "mark" for meaning in meanings):
            return
        first, sample = meanings[0], self._sample(0)
        coded = first.field in (None, "location") and all(map(_CODE.fullmatch, sample))
        numbered = sounds_like("running", self._names[0].replace("#", "no"))
        counted = first.field != "count" or any(one.field == "count" for one in meanings[1:])
        unique = len({line.at(0) for line in self._body}) == len(self._body)
        if sample and unique and (coded or (numbered and counted)):
            meanings[0] = Meaning("mark", BY_CELLS)

    def _held(self, index: int, meaning: Meaning) -> str | None:
        """The one field whose values the column holds."""
        found = [name for name in self._readers if self._holds(index, name)]
        if meaning.field in found:
            return meaning.field
        if meaning.field == "remarks":
            # A description may be the call-out, but a remark such as "Overhead" stays a remark.
            found = [name for name in found if name in ("product", "element")]
        if meaning.field in ("mark", "location") and {"element", "steel"}.intersection(found):
            return None
        # N20 is both a bar and a concrete in Australia, so the header has to say which.
        if {"concrete", "element"} == set(found):
            return "concrete" if sounds_like("of_concrete", self._names[index]) else "element"
        return found[0] if len(found) == 1 else None

    def _holds(self, index: int, name: str) -> bool:
        header, sample = self._names[index], self._sample(index)
        if not sample or sounds_like("history", header):
            return False
        if name in ("element", "steel") and sounds_like("no_material", header):
            return False
        if all(map(_FIGURE.fullmatch, sample)):
            # 8.8 is the one figure that is a name, unless the header makes it an amount.
            named = re.search(r"[^\W\d_]{4}", header) and not sounds_like("a_measure", header)
            if name != "steel" or not named or {"8.8", "8,8", "5.8", "5,8"}.isdisjoint(sample):
                return False
        if name == "element":
            sample = [text for text in sample if re.search("[^0-9., m]", text)]
        # "Wall" and "Core" alone may as well be places.
        told = (sounds_like(f"tells_{name}", text) for text in sample)
        if name in ("direction", "drilling") and not any(told):
            return False
        # Each line needs these two, so a cell that does not fit shows as that line's problem.
        least = {"product": 1 / 3, "element": 0.5}.get(name, 1)
        return bool(sample) and self._share(index, name, sample) >= least

    def _share(self, index: int, name: str, sample: list[str] | None = None) -> float:
        sample, read = sample or self._sample(index), 0
        for text in sample:
            with suppress(InputError):
                read += bool(self._readers[name](text))
        return read / max(1, len(sample))

    def _sample(self, index: int) -> list[str]:
        if index not in self._samples:
            texts: dict[str, None] = {}
            for line in self._body:
                if (cell := line.at(index)) and not isinstance(cell, Unreadable):
                    texts[str(cell)[:120]] = None
                    if len(texts) == _SAMPLE:
                        break
            self._samples[index] = [
                text for text in texts if text.lower() not in blanks() and text not in dittos()
            ]
        return self._samples[index]


def _gives_way(meaning: Meaning) -> bool:
    """Whether the header leaves room for what the cells say."""
    if meaning.field is None:
        return meaning.unit in ("", "mm", "MPa")
    vague = meaning.kind == "loose" and not meaning.measured and meaning.field != "count"
    return vague or meaning.field == "remarks"


def _option(name: str, text: str) -> bool:
    """Whether the text is one of the field's values. Raises InputError for most that are not."""
    return bool(plain(text)) and FIELDS[name].reader(translated(name, text)) is not None
