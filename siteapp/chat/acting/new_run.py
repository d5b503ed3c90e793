"""Drafts a new run from a sentence, and asks for whatever the sentence leaves out."""

import re

from siteapp.chat.acting.drafts import ask_value, new_draft, read_back
from siteapp.chat.answers import refusals
from siteapp.chat.answers.variants import described
from siteapp.chat.language.names import steels_meant
from siteapp.chat.language.question import CHAT_FIELDS
from siteapp.chat.language.reader import read
from siteapp.chat.memory import Draft
from siteapp.chat.records import search
from siteapp.chat.reply import NEEDS_MORE, REFUSED, Reply, options_of
from siteapp.model.description import Description
from siteapp.model.names import either
from siteapp.model.notes import Values
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.services.work import planning, runs
from siteapp.workflows.run.opening import MOST_IN_A_RUN
from siteapp.workflows.run.steps.conditions import TITLES
from siteapp.workflows.wording.questions import WHAT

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
_STARTED = re.compile(
    r"\b(?:start|begin)(?: on)? ([a-z]{1,3}[ -]?[0-9][\w.-]*)[ ,.]*$", re.IGNORECASE
)
_NEEDED = ("product", "element", "embedment", "mark", "project")


def _places(text: str, site: Site) -> tuple[Values, str]:
    """The mark, project and location that the text states, and the text without them."""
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
    """The project's name, cut off where the name of a product or a maker begins."""
    first = next(iter(read(name, site.catalog).tagged("product", "maker")), None)
    return (name[: name.find(first.text)].strip() or name) if first else name


def begin(site: Site, text: str, known: Values) -> tuple[Draft | None, Reply]:
    places, rest = _places(text, site)
    # A mark of the schedule may look like a size or a class: "start H12", "start C1".
    named = None if "mark" in places else _STARTED.search(rest)
    if named and search.scheduled(site, named[1], places.get("project")):
        places["mark"], rest = named[1], rest[: named.start(1)] + rest[named.end(1) :]
    q = read(rest, site.catalog)
    if stopped := refusals.other_product(q, site.catalog) or refusals.beyond_the_sheets(q):
        return None, stopped
    if "mark" not in places and len(codes := q.tagged("code")) == 1:
        places["mark"], codes[0].tags = codes[0].text, {"ordinary"}
    refusals.unknown_words(q, product_carried=False)
    open_fields = [name for name, values in q.either.items() if values and name != "temperature"]
    twice = [name for name, values in q.said.items() if len(values) > 1]
    if unclear := [CHAT_FIELDS[name].label.lower() for name in (*open_fields, *twice)]:
        line = f"The {either(unclear, 'and')} can be read in two ways."
        return None, Reply(NEEDS_MORE, [line, "Say it again."], missing=[*open_fields, *twice])
    if q.doubts:
        return None, Reply(NEEDS_MORE, [q.doubts[0].message, "Then say it all again."])
    facts = known | {name: values[0] for name, values in q.said.items()} | places
    draft = new_draft(site, "start")
    # The run asks for the conditions itself, at the hole.
    draft.values = {k: v for k, v in described(facts).to_json().items() if k not in TITLES}
    in_schedule = search.scheduled(site, facts.get("mark", ""), None)
    if "project" not in facts and not in_schedule and (last := runs.latest(site)):
        draft.values["project"] = last.specified["project"]
    reply = next_to_start(site, draft)
    reply.assumed += q.assumed
    return (None if reply.status == REFUSED else draft), reply


def next_to_start(site: Site, draft: Draft) -> Reply:
    values = draft.values
    if "product" in values:
        values["product"] = site.catalog.find(values["product"]).id
    if planned := search.scheduled(site, values.get("mark", ""), values.get("project")):
        if len(projects := dict.fromkeys(summary.project for summary in planned)) > 1:
            reply = ask_value(site, draft, "project", values)
            reply.options[:-1] = options_of(*projects)
            return reply
        (record,) = records.with_ids(site, [planned[0].id])
        values |= {"project": record.project, "mark": record.mark}
        values.setdefault("count", min(len(planned), MOST_IN_A_RUN))
        # The run takes the rest from the schedule. Here it is only checked and read back.
        values = record.specified | values
    if name := next((name for name in (*_NEEDED, "count") if name not in values), None):
        return ask_value(site, draft, name, values)
    product = site.catalog.find(values["product"])
    if "steel" in values:
        if len(steels := steels_meant(product, values["element"], values["steel"])) > 1:
            return ask_value(site, draft, "steel", values)
        values["steel"] = steels[0]
        draft.values |= {"steel": steels[0]} if "steel" in draft.values else {}
    plan, out = planning.plan(site, Description.read(values)), Reply(REFUSED)
    for note in plan.case.refusals:
        out.say(note.message, note.source)
    if not plan.ok:
        return out
    shown = {name: values[name] for name in (*WHAT, *draft.values)} | {"product": product.name}
    facts = [
        f"{CHAT_FIELDS[name].label.lower()} {CHAT_FIELDS[name].show(value)}"
        for name, value in shown.items()
    ]
    return read_back(draft, f"Start a run: {', '.join(facts)}?")
