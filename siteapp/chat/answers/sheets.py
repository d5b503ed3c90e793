"""Answers a question from the catalogue: every topic, for every case that it names."""

from contextlib import suppress
from itertools import product as crossed
from math import prod

from siteapp.chat.answers import (
    approval,
    cards,
    choice,
    design,
    installation,
    limits,
    mortar,
    times,
)
from siteapp.chat.answers.variants import Sweep
from siteapp.chat.language.names import names_of
from siteapp.chat.language.question import CHAT_FIELDS
from siteapp.chat.language.topics import ALLOWED, Topics
from siteapp.chat.language.vocabulary import data
from siteapp.chat.prompts import ask_back
from siteapp.chat.reply import ANSWERED, NEEDS_MORE, REFUSED, UNKNOWN, MissingError, Reply
from siteapp.model.description import BAR_USES
from siteapp.model.errors import InputError
from siteapp.model.names import either as listed
from siteapp.model.notes import Values
from siteapp.services.site import Site

_ANSWERERS: dict[str, limits.Answerer] = {
    ALLOWED: approval.allowed,
    "times": times.times, "temperatures": times.temperatures, "service": times.service,
    "bit": installation.bit, "brush": installation.brush, "cleaning": installation.cleaning,
    "pressure": installation.pressure, "plug": installation.plug,
    "extension": installation.extension,
    "mixer": installation.mixer, "torque": installation.torque, "steps": installation.steps,
    "tools": installation.tools, "clearance": installation.clearance,
    "setting": installation.setting, "how_full": mortar.how_full,
    "engagement": installation.engagement, "mortar": mortar.mortar,
    "cartridges": mortar.cartridges, "yield": mortar.holes_per_cartridge,
    "fill_mark": mortar.fill_mark, "cartridge_sizes": mortar.cartridge_sizes,
    "dispenser": mortar.dispenser, "depth": limits.depth, "sizes": limits.sizes,
    "steels": limits.steels, "concretes": limits.concretes, "drillings": limits.drillings,
    "holes": limits.holes,
    "life": limits.life, "about": limits.about, "resistance": design.resistance,
    "required": design.required,
    **{name: limits.least(name) for name in ("edge", "spacing", "thickness", "cover")},
}  # fmt: skip
# For each stated field, the topics added to a "yes" to show the limit that it was judged by.
_BEHIND_A_YES = {
    "temperature": ("times", "temperatures"), "cartridge_temperature": ("temperatures",),
    "air_temperature": ("times",), "cleaning": ("cleaning",), "hole": ("holes",),
    "direction": ("plug", "setting"), "drilling": ("drillings", "cleaning"),
    "embedment": ("depth",), "dispenser": ("depth",), "bit": ("bit",), "edge": ("edge",),
    "spacing": ("spacing",), "thickness": ("thickness",), "cover": ("cover",),
}  # fmt: skip
_SHOWN = (
    "element", "steel", "embedment", "temperature", "air_temperature", "cartridge_temperature",
    "hole", "direction", "drilling", "cleaning", "bit", "concrete", "cracked", "seismic", "use",
    "thickness", "edge", "cover", "spacing", "tension", "shear", "dispenser", "working_life",
    "f_bd",
)  # fmt: skip
_WORDED = {
    "embedment": "{} deep", "air_temperature": "air {}", "cartridge_temperature": "cartridge {}",
    "drilling": "{} drilling", "bit": "{} bit", "thickness": "{} thick", "edge": "{} from the edge",
    "cover": "{} cover", "spacing": "{} apart", "tension": "{} tension", "shear": "{} shear",
    "dispenser": "{} dispenser", "working_life": "{} years", "seismic": "seismic: {}",
    "f_bd": "f_bd {}",
}  # fmt: skip
_MOST_CASES = 6
# The topics whose one figure is often the same for every product, and its words.
_OFTEN_ALIKE = {"bit": "bit", "torque": "max_torque", "pressure": "air_pressure"}
_ALIKE = {
    "bit": "Drill bit: {:g} mm.",
    "max_torque": "Torque: at most {:g} Nm, after the cure.",
    "air_pressure": "Compressed air: oil-free, at {:g} bar or more.",
}


def heading(name: str, facts: Values) -> str:
    """The conditions as they were understood, so that a misreading shows."""
    parts = [name]
    for key in filter(facts.__contains__, _SHOWN):
        words = _WORDED.get(key, "{}").format(CHAT_FIELDS[key].show(facts[key]))
        parts.append(("cracked" if facts[key] else "non-cracked") if key == "cracked" else words)
    return ", ".join(filter(None, parts)) + ":"


def answer(site: Site, topics: Topics, said: Values, either: Values, order: str = "") -> Reply:
    """The reply to the topics, for each combination of the stated values.

    `said` has a list of values for each field, all of which are answered. `either` has the possible
    values of each field that was left open.
    """
    unheld = data("answers")["unheld"]
    if lines := [unheld[name] for name in topics.asked if name in unheld]:
        return Reply(UNKNOWN, lines)
    said, either = dict(said), {name: values for name, values in either.items() if values}
    among = said.pop("product", []) if "which" in topics.asked else []
    if prod(map(len, said.values())) > _MOST_CASES:
        several = [name for name, values in said.items() if len(values) > 1]
        return Reply(NEEDS_MORE, ["That is too many cases at once. Ask for one."], missing=several)
    cases = [dict(zip(said, values, strict=True)) for values in crossed(*said.values())]
    replies = []
    for facts in cases:
        try:
            if "which" in topics.asked:
                made = names_of(tuple(site.catalog)).makers.get(facts.get("maker", ""))
                wanted = among if len(among) > 1 else made
                # A pack card approves nothing, so it is never said to suit.
                products = [p for p in site.catalog if not wanted or p.id in wanted]
                products = [p for p in products if not p.is_card]
                reply = choice.which(site, products, facts, either, order)
                reply.lines[:0] = [heading("", facts)] * (heading("", facts) != ":")
            else:
                reply = _one(site, topics, facts, either)
        except MissingError as error:
            reply = ask_back(error.fields, error.why, facts, either, site.catalog)
        replies.append(reply)
    return replies[0] if len(replies) == 1 else _side_by_side(cases, replies)


def _side_by_side(cases: list[Values], replies: list[Reply]) -> Reply:
    statuses = [reply.status for reply in replies]
    if NEEDS_MORE in statuses:
        return replies[statuses.index(NEEDS_MORE)]
    out = Reply(ANSWERED if ANSWERED in statuses else statuses[0])
    for reply in replies:
        out.add(reply)
    # A figure stands alone only if it holds for every case.
    out.values = {k: v for k, v in out.values.items() if all(r.values.get(k) == v for r in replies)}
    out.values["each"] = [
        {"fields": facts, "status": reply.status, "values": reply.values}
        for facts, reply in zip(cases, replies, strict=True)
    ]
    out.options = []
    return out


def _one(site: Site, topics: Topics, facts: Values, either: Values) -> Reply:
    if "product" not in facts:
        if alike := _alike_for_all(site, topics, facts, either):
            return alike
        timed = "times" in topics.asked and "temperature" not in facts
        raise MissingError("product", *["temperature"] * timed)
    product, out = site.catalog.find(facts["product"]), Reply()
    if "chemical" in topics.asked:
        choice.chemical(product, facts, out)
        if out.status != ANSWERED or topics.asked == ["chemical"]:
            return out
    sweep = _pumped(Sweep(site, product, facts, either), topics, out)
    out.understood.append(heading(product.name, facts))
    out.lines[:0] = out.understood
    if product.is_card and facts.get("use") not in BAR_USES:
        cards.answer(sweep, topics, out)
    elif not sweep.good:
        approval.refuse(sweep, out)
        if "temperatures" in topics.asked and sweep.trials:
            times.temperatures(sweep, out)
    elif "sizing" in topics.asked:
        out.add(choice.under_load(site, [product], facts, either, []))
    elif not approval.exceeded(sweep, out):
        _topics(sweep, topics, out)
    out.lines = list(filter(None, dict.fromkeys(out.lines)))
    return out


def _alike_for_all(site: Site, topics: Topics, facts: Values, either: Values) -> Reply | None:
    """The answer that every product gives, if they agree, so that none need be asked for. Those
    that do not come in the size asked for have no say."""
    products = [one for one in site.catalog if facts.get("element") in (None, *one.elements)]
    if "maker" in facts or ALLOWED in topics.asked or not set(topics.asked) <= {*_OFTEN_ALIKE}:
        return None
    try:
        replies = [_one(site, topics, facts | {"product": one.id}, either) for one in products]
    except (MissingError, InputError):
        return None
    key = _OFTEN_ALIKE.get("".join(topics.asked), "")
    figures = {reply.values.get(key) if reply.status == ANSWERED else None for reply in replies}
    if len(figures) != 1 or None in figures or len(topics.asked) > 1:
        return None
    understood = heading("", facts)
    names = listed((product.name for product in products), "and")
    line = f"{_ALIKE[key].format(*figures)} That holds for {names}."
    out = Reply(lines=[understood], understood=[understood])
    out.assumed = [one for reply in replies for one in reply.assumed]
    return out.say(line, *(reply.sources[0] for reply in replies), **{key: figures.pop()})


def _pumped(s: Sweep, topics: Topics, out: Reply) -> Sweep:
    """The sweep to answer from: `s`, or a variant of it if the stated cleaning is refused.

    A plan takes the concrete as cracked, which alone rules out the hand pump for some products, so
    non-cracked concrete is tried.
    """
    if not s.good and s.facts.get("cleaning") == "CAC" and "pressure" in topics.asked:
        # A cored hole is blown out too, so the question is about the air and not the regime.
        return flushed if (flushed := s.but(cleaning="SPCAC")).good else s
    if s.good or s.facts.get("cleaning") != "MAC" or "cracked" in s.facts:
        return s
    sound = s.but(cracked=False)
    if not sound.good:
        return sound
    if ALLOWED in topics.asked:
        if not s.facts.keys() >= {"element", "embedment"} and len(sound.good) < len(sound.trials):
            return sound
        return s
    if {"resistance", "required", "sizing"} & set(topics.asked):
        return s
    out.assumed.append("non-cracked concrete, or the hand pump is not allowed")
    return sound


def _topics(s: Sweep, topics: Topics, out: Reply) -> None:
    hinted, needs = list(topics.hinted), []
    if ALLOWED in topics.asked:
        hinted += [t for name in (*s.facts, *s.either) for t in _BEHIND_A_YES.get(name, ())]
    for name in filter(_ANSWERERS.__contains__, topics.asked):
        part = Reply()
        try:
            _ANSWERERS[name](s, part)
        except MissingError as error:
            needs.append(error)
            continue
        out.add(part)
        if part.status in (REFUSED, UNKNOWN):
            out.status = part.status
    if needs and out.status == ANSWERED:
        fields = list(dict.fromkeys(name for error in needs for name in error.fields))
        out.status, out.options = NEEDS_MORE, []
        out.add(ask_back(fields, needs[0].why, s.facts, s.either, s.site.catalog))
        return
    for name in dict.fromkeys(hinted):
        if name in _ANSWERERS and name not in topics.asked:
            with suppress(MissingError):
                _ANSWERERS[name](s, part := Reply())
                if part.status == ANSWERED:
                    out.add(part)
    for note in s.plan.case.warnings:
        if all(note.code in {n.code for n in t.plan.case.warnings} for t in s.good):
            out.say(f"Note: {note.message}", note.source)
