"""Drafts what can be said of any anchor, with or without a run: a note, a hold or a recall."""

import re
from contextlib import suppress

from siteapp.chat.acting.drafts import ask_value, new_draft, read_back
from siteapp.chat.acting.step_answers import holes_in
from siteapp.chat.language.question import Question
from siteapp.chat.language.reader import read
from siteapp.chat.language.vocabulary import run_phrases
from siteapp.chat.memory import Draft
from siteapp.chat.records import search
from siteapp.chat.reply import NEEDS_MORE, Reply
from siteapp.model.errors import InputError
from siteapp.model.names import either
from siteapp.model.numbers import spans
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import ANSWER_FIELDS

ACTS = ("note", "hold", "recall")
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


def hold(site: Site, act: str, words: str, run: Run | None) -> tuple[Draft, Reply]:
    """Drafts a hold, or with `act` "recall" that of a batch. `words` are what was said of it."""
    draft, about = new_draft(site, act), read(words, site.catalog)
    draft.values = {"note": words[-200:]} if words else {}
    if act == "recall":
        site.require_supervisor("hold a whole batch")
        draft.values |= {"batch": batch} if (batch := search.batch_in(words)) else {}
    else:
        with suppress(InputError):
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
    if draft.act == "recall" and "batch" not in draft.values:
        return ask_value(site, draft, "batch", {}, "Which batch?")
    if not draft.anchors and draft.act != "recall":
        draft.wants = "anchors"
        return Reply(NEEDS_MORE, ["Which anchor? Say its mark or its id."], missing=["mark"])
    if "note" not in draft.values:
        question = "What shall the note say?" if draft.act == "note" else ""
        return ask_value(site, draft, "note", {}, question)
    words = f"“{draft.values['note']}”"
    if draft.act == "recall":
        return read_back(
            draft, f"Put every anchor of batch {draft.values['batch']} on hold: {words}?"
        )
    marks: dict[str, list[int]] = {}
    for record in records.with_ids(site, draft.anchors):
        marks.setdefault(f"{record.mark} ({record.project})", []).append(record.number)
    where = either((f"{mark} no. {spans(found)}" for mark, found in marks.items()), "and")
    if draft.act == "hold":
        return read_back(draft, f"Put {where} on hold: {words}?")
    return read_back(draft, f"Leave a note for the supervisor on {where}: {words}?")
