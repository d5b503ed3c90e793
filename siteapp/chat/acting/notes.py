"""Drafts a note for the supervisor from a sentence."""

import re

from siteapp.chat import search
from siteapp.chat.acting.drafts import ask_value, new_draft, read_back
from siteapp.chat.acting.step_answers import holes_in
from siteapp.chat.language.question import Question
from siteapp.chat.language.reader import read
from siteapp.chat.language.vocabulary import run_phrases
from siteapp.chat.memory import Draft
from siteapp.chat.reply import NEEDS_MORE, Reply
from siteapp.model.errors import InputError
from siteapp.model.names import either
from siteapp.model.numbers import spans
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import ANSWER_FIELDS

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
    found = search.named_in(site, q)
    if found.lacking:
        raise InputError(f"The log has no {either(found.lacking)}.")
    if found.summaries is not None:
        return [summary.id for summary in found.summaries]
    return (holes_in(q, run) or [anchor.id for anchor in run.active]) if run else []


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
