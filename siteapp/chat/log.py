"""Answers from the log. It says that a curing time has passed, and never that an anchor is safe."""

from datetime import timedelta
from zoneinfo import ZoneInfo

from siteapp.chat import finding
from siteapp.chat.question import Question
from siteapp.chat.reply import UNKNOWN, Reply
from siteapp.model.dates import local
from siteapp.model.events import stamp
from siteapp.model.names import either
from siteapp.model.notes import Json
from siteapp.model.numbers import duration, spans
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.workflows.card import Card
from siteapp.workflows.record import STATUSES

_MOST_LINES, _MOST_LISTED = 15, 500
_SOURCE = "The site's log"


def _selected(site: Site, q: Question, cards: list[Card]) -> list[Card]:
    names = {site.catalog.find(name).name for name in q.said.get("product", ())}
    cards = [card for card in cards if not names or card.product_name in names]
    if q.tagged("mine"):
        cards = [card for card in cards if card.installer == site.name]
    if q.tagged("today", "yesterday") and q.tagged("log"):
        zone = ZoneInfo(site.zone)
        day = site.now().astimezone(zone).date() - timedelta(days=bool(q.tagged("yesterday")))
        cards = [c for c in cards if c.set_at and c.set_at.astimezone(zone).date() == day]
    return cards


def answer(site: Site, q: Question, found: finding.Found, of_the_run: list[str]) -> Reply:
    if found.lacking or found.cards == []:
        what = f"batch {found.batch}" if found.batch else either(found.lacking)
        line = f"The log has no {what}. Another device may have it."
        if not found.batch:
            return Reply(UNKNOWN, [f"{line} It is no product in the catalogue either."])
        return Reply().say(line, _SOURCE, anchors=[])
    places, lacking = finding.places_in(site, q)
    if lacking:
        line = f"Nothing in the log is at “{either(lacking)}”, so I cannot say how it stands."
        return Reply().say(line, _SOURCE, anchors=[])
    status = next(iter(q.after("status=")), None)
    cards, title = found.cards, f"Batch {found.batch}" if found.batch else ""
    if cards is None or (found.batch and status):
        due = "torque" if q.tagged("torque_due") else None
        wanted = Search(status="cured" if due else status, due=due, order="cure")
        within = None if cards is None else {card.id for card in cards}
        if of_the_run and "it" in q.words and not places:
            wanted, within = Search(), set(of_the_run)
        cards = [c for c in records.cards(site, wanted) if within is None or c.id in within]
        title = "Torque is due" if due else STATUSES.get(wanted.status or "", "In the log")
        cards = _selected(site, q, cards)
    cards = finding.at_places(cards, places)
    out = Reply()
    if title:
        where = f" ({', '.join(places)})" if places else ""
        out.say(f"{title}{where}: {len(cards) or 'no'} anchor{'s' * (len(cards) != 1)}.")
    elif not cards:
        out.say(f"The log has no such anchor at {either(places)}.")
    elif q.tagged("load", "cure", "wait", "torque", "can", "status=cured"):
        out.say(_verdict([card for card in cards if card.status != "abandoned"]))
    out.lines += listed(site, cards, found.cards is not None)
    out.sources.append(_SOURCE)
    out.values["anchors"] = [_entry(card) for card in cards[:_MOST_LISTED]]
    return out


def _verdict(cards: list[Card]) -> str:
    passed = [card for card in cards if card.status in ("cured", "accepted")]
    if cards and len(passed) == len(cards):
        return "Minimum curing time passed."
    return "Not all of them: see each." if passed else "No, do not load it."


def _standing(site: Site, card: Card) -> str:
    words = card.headline
    if card.status == "curing" and card.cured_at:
        minutes = -((site.clock.now() - card.cured_at).total_seconds() // 60)
        words += f", in {duration(minutes)}"
    return words


def listed(site: Site, cards: list[Card], in_full: bool) -> list[str]:
    groups: dict[tuple[object, ...], list[Card]] = {}
    for card in cards:
        key = card.project, card.mark, card.location, card.run, _standing(site, card), *card.batches
        groups.setdefault(key, []).append(card)
    lines = []
    for group in list(groups.values())[:_MOST_LINES]:
        first = group[0]
        place = ", ".join(filter(None, [first.location, first.project]))
        numbers = spans(card.number for card in group)
        line = f"{first.mark} no. {numbers} ({place}): {_standing(site, first)}."
        if in_full and first.set_at:
            batch = f", batch {either(first.batches, 'and')}" if first.batches else ""
            line += (
                f" {first.what}{batch}, set {local(first.set_at, first.zone)} by {first.installer}."
            )
        if first.status == "on_hold":
            line += "".join(dict.fromkeys(f" {card.concern}" for card in group if card.concern))
        elif first.status == "curing" and in_full:
            (record,) = records.with_ids(site, [group[-1].id])
            if record.initial_cure_at:
                line += f" Formwork from {local(record.initial_cure_at, record.zone, up=True)}."
        lines.append(line)
    if len(groups) > _MOST_LINES:
        lines.append(f"…and {len(groups) - _MOST_LINES} more lines: see Records.")
    return lines


def _entry(card: Card) -> Json:
    names = ("id", "project", "mark", "number", "location", "status", "batches")
    return {name: getattr(card, name) for name in names} | {"cured_at": stamp(card.cured_at)}


def facts_of(site: Site, cards: list[Card]) -> Json:
    """What those anchors are, if they are all alike."""
    built = [record.built for record in records.with_ids(site, [c.id for c in cards[:_MOST_LINES]])]
    return {k: v for k, v in built[0].items() if all(other.get(k) == v for other in built)}
