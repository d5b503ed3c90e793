"""Guidance as a reply: one entry in full, or titles to tap."""

from collections.abc import Sequence
from contextlib import suppress

from siteapp.catalog.product import Product
from siteapp.chat.answers import sheets
from siteapp.chat.guidance.entries import Entry, by_subject, entries
from siteapp.chat.language.topics import Topics
from siteapp.chat.reply import ANSWERED, GUIDANCE, NEEDS_MORE, UNKNOWN, Option, Reply, options_of
from siteapp.model.errors import InputError
from siteapp.model.notes import PRACTICE, Citation, Values
from siteapp.services.site import Site
from siteapp.workflows.wording.plan_text import Line

HOLD, RECALL = (
    Option("It has happened: put it on hold", "put it on hold"),
    Option("Hold the batch", "hold the batch"),
)
MOST_TITLES = 3
FIRST_AID = Citation(
    "General first aid; the safety data sheet and medical advice prevail", "practice"
)
_FOR_A_FIGURE = ("product", "element", "steel", "embedment", "temperature", "hole", "drilling")


def lines_of(entry: Entry, products: Sequence[Product]) -> list[Line]:
    """The entry's text, and then what the sheets of those products say, each with its source."""
    own = [
        Line(one.name, said["text"], str(Citation(f"{one.document}, {said['source']}", "sheet")))
        for one in products
        if (said := entry.sheets.get(one.id))
    ]
    general = FIRST_AID if entry.id.startswith("first-aid") else PRACTICE
    return [Line("", entry.text, own[0].source if entry.backed and own else str(general)), *own]


def in_full(site: Site, entry: Entry, facts: Values) -> Reply:
    """One entry. `facts` are what is known of the work, of which the product matters most."""
    known = site.catalog.get(facts.get("product", ""))
    citing = [product for product in site.catalog if product.id in entry.sheets]
    shown = [known] if known else citing if len(citing) <= 2 else []
    out = Reply(GUIDANCE, values={"guidance": [entry.id]})
    # The text answers the title, which the question may have put the other way round.
    out.lines += [entry.title] * entry.title.endswith("?")
    for line in lines_of(entry, shown):
        out.say(f"{line.label}: {line.text}" if line.label else line.text, line.source)
    if known and entry.figures and not known.is_card:
        said = {name: [facts[name]] for name in _FOR_A_FIGURE if name in facts}
        for topic in (topic for topic in entry.figures if topic != "times"):
            with suppress(InputError):
                if (figures := sheets.answer(site, Topics([topic]), said, {})).status == ANSWERED:
                    out.lines += [line for line in figures.lines[1:] if "Note: " not in line]
                    out.sources += figures.sources
    out.options = [HOLD, *[RECALL] * (entry.id == "still-soft")] if entry.hold else []
    if not shown:
        out.options += [
            Option(f"{one.name}'s sheet", f"{entry.title} ({one.name})") for one in citing
        ]
    return out


def with_titles(reply: Reply, others: Sequence[Entry]) -> Reply:
    """The reply, with further entries to tap, up to MOST_TITLES in all."""
    shown = reply.values.get("guidance", [])
    more = [entry for entry in dict.fromkeys(others) if entry.id not in shown]
    if more := more[: max(0, MOST_TITLES - len(shown))]:
        if reply.status not in (NEEDS_MORE, UNKNOWN):
            reply.values["guidance"] = [*shown, *(entry.id for entry in more)]
        reply.options += options_of(*(entry.title for entry in more))
        reply.listed += (entry.title for entry in more)
    return reply


def titles(found: Sequence[Entry]) -> Reply:
    return with_titles(Reply(GUIDANCE, ["I am not sure which of these you need. Tap one."]), found)


def help_list() -> Reply:
    return Reply(GUIDANCE, ["Help on what?"], options=options_of(*map(_heading, by_subject())))


def _heading(subject: str) -> str:
    return f"Help: {subject}"


def tapped(site: Site, text: str, facts: Values) -> Reply | None:
    """The reply to a subject or a title of the help list, with or without "(product)" after it."""
    for subject, own in by_subject().items():
        if text == _heading(subject):
            values = {"guidance": [entry.id for entry in own]}
            return Reply(
                GUIDANCE, [subject], values=values, options=options_of(*(e.title for e in own))
            )
    for entry in entries().values():
        if text.casefold() == entry.title.casefold():
            return in_full(site, entry, facts)
        if text.startswith(f"{entry.title} (") and text.endswith(")"):
            return in_full(site, entry, {"product": text[len(entry.title) + 2 : -1]})
    return None
