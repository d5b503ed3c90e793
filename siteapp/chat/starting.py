"""A run, or a note for the supervisor, from a sentence."""

import re

from siteapp.chat import finding, guards
from siteapp.chat.drafts import ask_value, new_draft, read_back
from siteapp.chat.hearing import holes_in
from siteapp.chat.names import steels_meant
from siteapp.chat.question import SLOTS, Question
from siteapp.chat.reading import read
from siteapp.chat.reply import NEEDS_MORE, REFUSED, Reply
from siteapp.chat.state import Draft
from siteapp.chat.sweep import described
from siteapp.chat.vocabulary import run_phrases
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.names import either
from siteapp.model.notes import Json
from siteapp.model.numbers import spans
from siteapp.services import planning, records, runs
from siteapp.services.site import Site
from siteapp.workflows.asks import WHAT
from siteapp.workflows.run.conditions import TITLES
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.step import ANSWER_FIELDS

# A project's name runs up to the next thing that the sentence states.
_NEXT = r"\b(?:mark|project|location|with|using|on|at|for)\b|[,;]|\b\w{1,2}[0-9]|\b[0-9]+ ?[a-z]"
_NAME = rf"(?:(?!{_NEXT}).)*"
_PLACES = {
    "mark": re.compile(
        r"\bmark(?:ed)?\b[ :=]*(?:is )?([a-z]{1,2} [0-9]+\b|[^\s,;:]+)", re.IGNORECASE
    ),
    "project": re.compile(rf"\bproject\b[ :=]*(?:is )?(\"[^\"]+\"|\S{_NAME})", re.IGNORECASE),
    "location": re.compile(
        r"\blocation\b[ :=]*([^,;]+)|\b((?:level|floor|grid|bay|zone) [a-z]?[0-9]{1,3})\b",
        re.IGNORECASE,
    ),
}
_NEEDED = ("product", "element", "embedment", "mark", "project")
_BODY = re.compile(r"(?:\s*(?:[:,]|\bthat\b|\bsaying\b))+\s*", re.IGNORECASE)
_ADDRESS = (
    "for",
    "to",
    "the",
    "my",
    "on",
    "about",
    "supervisor",
    "foreman",
    "boss",
    "anchor",
    "mark",
)


def _places(text: str, site: Site) -> tuple[Json, str]:
    found = {}
    for name, pattern in _PLACES.items():
        if match := pattern.search(text):
            value = match[match.lastindex or 0].strip('" .')
            if name == "project":
                value = _before_the_rest(value, site)
            found[name] = value
            text = (
                f"{text[: match.start()]}, {text[text.index(value, match.start()) + len(value) :]}"
            )
    return found, text


def _before_the_rest(name: str, site: Site) -> str:
    """A project's name ends where a product's begins."""
    first = next(iter(read(name, site.catalog).tagged("product", "maker")), None)
    return (name[: name.find(first.text)].strip() or name) if first else name


def begin(site: Site, text: str, known: Json) -> tuple[Draft | None, Reply]:
    places, rest = _places(text, site)
    q = read(rest, site.catalog)
    if stopped := guards.other_product(q, site.catalog) or guards.beyond_the_sheets(q):
        return None, stopped
    if "mark" not in places and len(codes := q.tagged("code")) == 1:
        places["mark"], codes[0].tags = codes[0].text, {"ordinary"}
    guards.unknown_words(q, product_carried=False)
    open_fields = [name for name, values in q.either.items() if values and name != "temperature"]
    twice = [name for name, values in q.said.items() if len(values) > 1]
    if unclear := [SLOTS[name].label.lower() for name in (*open_fields, *twice)]:
        line = f"The {either(unclear, 'and')} can be read in two ways."
        return None, Reply(NEEDS_MORE, [line, "Say it again."], missing=[*open_fields, *twice])
    if q.doubts:
        return None, Reply(NEEDS_MORE, [q.doubts[0].message, "Then say it all again."])
    facts = known | {name: values[0] for name, values in q.said.items()} | places
    draft = new_draft(site, "start")
    # The run asks for the conditions itself, at the hole.
    draft.values = {k: v for k, v in described(facts).to_json().items() if k not in TITLES}
    if planned := finding.scheduled(site, facts.get("mark", ""), facts.get("project")):
        (record,) = records.with_ids(site, [planned[0].id])
        named = {"project": record.project, "mark": record.mark}
        what = {name: record.specified[name] for name in WHAT} | {"count": len(planned)}
        draft.values = what | draft.values | named
    elif "project" not in facts and (last := runs.latest(site)):
        draft.values["project"] = last.specified["project"]
    reply = next_to_start(site, draft)
    reply.assumed += q.assumed
    return (None if reply.status == REFUSED else draft), reply


def next_to_start(site: Site, draft: Draft) -> Reply:
    values = draft.values
    if "product" in values:
        values["product"] = site.catalog.find(values["product"]).id
    if name := next((name for name in (*_NEEDED, "count") if name not in values), None):
        return ask_value(site, draft, name, values)
    product = site.catalog.find(values["product"])
    if "steel" in values:
        if len(steels := steels_meant(product, values["element"], values["steel"])) > 1:
            return ask_value(site, draft, "steel", values)
        values["steel"] = steels[0]
    plan, out = planning.plan(site, Description.read(values)), Reply(REFUSED)
    for note in plan.case.refusals:
        out.say(note.message, note.source)
    if not plan.ok:
        return out
    shown = values | {"product": product.name}
    facts = [
        f"{SLOTS[name].label.lower()} {SLOTS[name].show(value)}" for name, value in shown.items()
    ]
    return read_back(draft, f"Start a run: {', '.join(facts)}?")


def note(site: Site, q: Question, run: Run | None) -> tuple[Draft, Reply]:
    draft = new_draft(site, "note")
    tokens = [token for token in q.tokens if token.word.isalnum() or token.number]
    end = next(end for name, _, end in run_phrases("commands").within(q.words) if name == "note")
    while end < len(tokens) and tokens[end].word in _ADDRESS:
        end += 1
    rest = q.text[tokens[end].start :] if end < len(tokens) else ""
    head, *body = _BODY.split(rest, maxsplit=1)
    about = read(head or rest, site.catalog)
    text = body[0] if body and (not head or len(about.words) < 6) else rest
    if len(about.words) > 3 or body:
        draft.values["note"] = ANSWER_FIELDS["note"].reader(text) if text else None
    draft.values = {name: value for name, value in draft.values.items() if value}
    draft.anchors = anchors_for_note(site, about, run)
    return draft, next_for_note(site, draft)


def anchors_for_note(site: Site, q: Question, run: Run | None) -> list[str]:
    found = finding.named_in(site, q)
    if found.lacking:
        raise InputError(f"The log has no {either(found.lacking)}.")
    if found.cards is not None:
        return [card.id for card in found.cards]
    return (holes_in(q, run) or [hole.id for hole in run.active]) if run else []


def next_for_note(site: Site, draft: Draft) -> Reply:
    if not draft.anchors:
        draft.wants = "anchors"
        return Reply(NEEDS_MORE, ["Which anchor? Say its mark or its id."], missing=["mark"])
    if "note" not in draft.values:
        return ask_value(site, draft, "note", {}, "What shall the note say?")
    marks: dict[str, list[int]] = {}
    for record in records.with_ids(site, draft.anchors):
        marks.setdefault(f"{record.mark} ({record.project})", []).append(record.number)
    where = either((f"{mark} no. {spans(found)}" for mark, found in marks.items()), "and")
    return read_back(
        draft, f"Leave a note for the supervisor on {where}: “{draft.values['note']}”?"
    )
