"""Answers about how much mortar, and in what."""

import math

from siteapp.chat.answers.variants import Sweep
from siteapp.chat.reply import Reply
from siteapp.model.names import either
from siteapp.model.numbers import at_least, figure

_SHARES = {50: "half", 67: "two-thirds", 75: "three-quarters"}


def _per_hole(s: Sweep, out: Reply) -> None:
    each, counted, mark = s.figures("mortar_ml", "counted_ml", "fill_mark")
    line = f"Mortar: {figure(each)} ml a hole."
    if counted > each * 1.001:
        line += f" Filled as the instructions say, it takes {figure(counted)} ml."
    out.say(line, s.source("mortar_ml"), mortar_ml=each, fill_mark=mark)
    out.assumed += s.assumed("bit", "drilling")


def _count(s: Sweep, out: Reply) -> None:
    number, size = s.figures("cartridges", "cartridge")
    holes, discard = s.plan.case.facts["count"], s.site.settings.discard_ml
    line = (
        f"{holes} hole{'s' * (holes > 1)}: {number} × {size:g} ml cartridge{'s' * (number > 1)}, "
        f"allowing {discard:g} ml discarded from each."
    )
    out.say(line, s.source("cartridges"), cartridges=number, cartridge=size)
    out.assumed += s.assumed("cartridge", "discard")


def _counted(s: Sweep) -> bool:
    return bool(s.facts.keys() & {"count", "columns"})


def mortar(s: Sweep, out: Reply) -> None:
    s.require("element", "embedment")
    _per_hole(s, out)
    fill_mark(s, out)
    if _counted(s):
        _count(s, out)


def cartridges(s: Sweep, out: Reply) -> None:
    s.require("element", "embedment", *["count"] * (not _counted(s)))
    _per_hole(s, out)
    _count(s, out)


def holes_per_cartridge(s: Sweep, out: Reply) -> None:
    s.require("element", "embedment")
    _per_hole(s, out)
    counted, size = s.figures("counted_ml", "cartridge")
    holes = math.floor((size - s.site.settings.discard_ml) / counted + 1e-9)
    line = f"A {size:g} ml cartridge fills {holes} whole hole{'s' * (holes != 1)}."
    out.say(line, s.source("cartridges"), holes_per_cartridge=holes, cartridge=size)
    out.assumed += s.assumed("cartridge", "discard")


def _share(s: Sweep, out: Reply) -> None:
    if cited := s.cited("fill_share"):
        percent = round(100 * cited.value)
        words = _SHARES.get(percent, f"{percent} %")
        out.say(f"The rule is to fill at least {words} of the hole.", cited.citation)


def how_full(s: Sweep, out: Reply) -> None:
    if s.facts.keys() >= {"element", "embedment"} or not s.cited("fill_share"):
        mortar(s, out)
        return
    _share(s, out)
    out.say("Fill from the bottom. A wide gap takes more: give me the size and depth for a figure.")


def fill_mark(s: Sweep, out: Reply) -> None:
    s.require("element", "embedment")
    mark, depth, empty = s.figures("fill_mark", "hole_depth", "empty_mm")
    if mark is None:
        _share(s, out)
        line = f"Fill {at_least(depth - empty)} mm of the {figure(depth)} mm, from the bottom."
    else:
        line = (
            f"Fill mark: {figure(mark, 0)} mm from the tip of the extension. Fill until it shows."
        )
    out.say(line, s.source("mortar_ml"), fill_mark=mark)
    out.assumed += s.assumed("bit")


def cartridge_sizes(s: Sweep, out: Reply) -> None:
    cited = s.plan.case.need("cartridges")
    sizes = sorted(cited.value)
    out.say(f"Cartridges: {either(sizes)} ml.", cited.citation, cartridge_sizes=sizes)
    if "reach" in s.product.values and s.facts.keys() >= {"element", "embedment"}:
        dispenser(s, out)


def dispenser(s: Sweep, out: Reply) -> None:
    if "reach" not in s.product.values:
        out.say("The sheet sets no limit on the dispenser: use one that fits the cartridge.")
        out.sources.append(s.product.document)
        return
    s.require("element", "embedment")
    size, tool = s.figures("cartridge", "dispenser")
    line = f"A {tool} dispenser with a {size:g} ml cartridge reaches the bottom."
    out.say(line, s.source("dispenser"), dispenser=tool, cartridge=size)
    out.assumed += s.assumed("bit", "drilling", "dispenser")
