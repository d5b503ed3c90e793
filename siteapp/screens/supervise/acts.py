"""Decisions, holds, notes, inspections and corrections: the questions that each one asks."""

from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from siteapp.model.dates import local
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS, Field
from siteapp.model.notes import Values
from siteapp.model.text import read_text
from siteapp.reports import wording
from siteapp.screens.parts.ask import AskScreen
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.progress import work
from siteapp.services.review import reviews
from siteapp.workflows.fields import CORRECTABLE
from siteapp.workflows.records.record import Record
from siteapp.workflows.wording.questions import Ask

# Up to this many anchors are stored without a "Please wait" page, which would only flash by.
_AT_ONCE = 20
# For each anchor's id, the fingerprint of how it stood when it was shown.
Seen = dict[str, str]


def counted(number: int) -> str:
    return wording.counted(number, "anchor")


async def _words(page: Page[Any], label: str, hint: str) -> object:
    """Asks for free text such as a reason, after the user's name if that is not known. Gives None
    if they go back."""
    if not await page.installer():
        return None
    field = Field(label, partial(read_text, limit=reviews.LONGEST_TEXT))
    return await page.visit(AskScreen(Ask("words", field, "text", hint=hint)))


async def _store(
    page: Page[Any],
    verb: str,
    number: int,
    write: Callable[[], int],
    if_none: str = "There was nothing to do.",
) -> bool:
    if number <= _AT_ONCE:
        changed = await page.save(write)
    else:
        changed = await work(page, f"Storing {counted(number)}", lambda _: write(), stoppable=False)
    if changed is not None:
        page.report(f"✓ {verb}: {counted(changed)}." if changed else if_none)
    return changed is not None


async def accept(page: Page[Any], anchors: Seen, caution: str = "") -> bool:
    if not (who := await page.installer()):
        return False
    what = counted(len(anchors))
    write = partial(reviews.accept, page.site, list(anchors), seen=anchors)
    # The empty lines move Yes from under a glove that bounces on Accept.
    text = f"\nYou sign as {who}.\n{caution}"
    if not await page.choose("Accept", {True: f"Yes, accept {what}"}, text):
        return False
    try:
        return await _store(page, "Accepted", len(anchors), write)
    except InputError as needs_reason:
        more = f" It releases EVERY hold among the {what}." if len(anchors) > 1 else ""
        why = await _words(page, "Reason", f"{needs_reason}{more}")
    return bool(why) and await _store(page, "Accepted", len(anchors), partial(write, why))


async def _with_reason(
    act: Callable[..., int], question: str, verb: str, page: Page[Any], anchors: Collection[str]
) -> bool:
    why = await _words(page, "Reason", question.format(counted(len(anchors))))
    return bool(why) and await _store(
        page, verb, len(anchors), lambda: act(page.site, anchors, why)
    )


reject = partial(_with_reason, reviews.reject, "Why reject {}?", "Rejected")
hold = partial(_with_reason, reviews.hold, "Why put {} on hold?", "Put on hold")


async def release(page: Page[Any], anchors: Seen) -> bool:
    as_shown = partial(reviews.release, seen=anchors)
    return await _with_reason(as_shown, "Why release {}?", "Released", page, anchors)


async def hold_batch(page: Page[Any], batch: str, number: int) -> bool:
    why = await _words(page, "Reason", f"Why hold batch {batch}, in every project?")
    write = partial(reviews.hold_batch, page.site, batch, why)
    waits = "✓ Recalled. Anchors that get this batch will be held."
    return bool(why) and await _store(page, "Put on hold", number, write, waits)


async def release_batch(page: Page[Any], batch: str, project: str | None, number: int) -> bool:
    hint = f"Why lift the recall of batch {batch}? Other holds and rejections stay."
    why = await _words(page, "Reason", hint)
    write = partial(reviews.release_batch, page.site, batch, why, project)
    return bool(why) and await _store(page, "Recall lifted", number, write, "✓ Recall lifted.")


async def withdraw(page: Page[Any], record: Record) -> bool:
    entries = {event.id: event for event in reversed(record.review.withdrawable)}
    labels = {key: f"{e.says}\n{e.who}, {local(e.at, e.zone)}" for key, e in entries.items()}
    text = "Which entry was a mistake? It stays in the history, and no longer counts."
    if any(event.kind == "recalled" for event in entries.values()):
        text += "\n! A batch's recall is withdrawn for every anchor of that batch."
    if not (chosen := await page.choose(f"Withdraw from {record.label}", labels, text)):
        return False
    why = await _words(page, "Reason", f"Why withdraw this? It is final.\n{entries[chosen].says}")
    write = partial(reviews.withdraw, page.site, chosen, why)
    if done := bool(why) and await page.save(write) is not None:
        page.report("✓ Withdrawn.")
    return done


async def note(page: Page[Any], anchors: list[str], to: str) -> bool:
    text = await _words(page, f"Note for the {to}", "")
    write = partial(reviews.note, page.site, anchors, text, to)
    return bool(text) and await _store(page, "Noted", len(anchors), write)


async def mark_read(page: Page[Any], anchors: list[str]) -> bool:
    write = partial(reviews.note, page.site, anchors, "read", None)
    return bool(await page.installer()) and await _store(page, "Read", len(anchors), write)


async def inspect(page: Page[Any], anchors: list[str]) -> bool:
    sound = await page.choose("Inspection", {True: "No defect", False: "Defect: put it on hold"})
    if sound is None or not (finding := await _words(page, "Finding", "What did you see?")):
        return False
    write = partial(reviews.inspect, page.site, anchors, finding, sound)
    return await _store(page, "Inspected", len(anchors), write)


async def correct(page: Page[Any], record: Record) -> bool:
    """Asks for corrected values and stores them, and gives whether it did. Several fields go into
    one correction, since some are only right together."""
    values: Values = {}
    text = "What was first recorded stays in the history."
    while True:
        facts, labels = record.built | values, {"": "Save the correction"} if values else {}
        for name in dict.fromkeys([*values, *CORRECTABLE]):
            shown = FIELDS[name].show(facts[name]) if name in facts else "–"
            labels[name] = f"{FIELDS[name].label}{' →' if name in values else ':'} {shown}"
        if (chosen := await page.choose(f"Correct {record.label}", labels, text)) is None:
            return False
        if chosen:
            values |= await page.ask_fields(chosen, FIELDS[chosen], facts) or {}
        elif why := await _words(page, "Reason", "Why was the record wrong?"):
            write = partial(reviews.correct, page.site, [record.id], values, why)
            try:
                return await _store(page, "Corrected", 1, write)
            except InputError as error:
                text = f"NOT SAVED. {error}"
