"""Acts on one anchor, such as a decision or a note. Each has a form, and ends on the record."""

from dataclasses import dataclass, replace
from functools import partial

from aiohttp import web

from siteapp.model.dates import local
from siteapp.model.errors import InputError, NotFoundError, RefusedError, StorageError
from siteapp.model.fields import FIELDS, Field, read_fields
from siteapp.model.names import OneOf
from siteapp.model.notes import Json
from siteapp.model.people import INSTALLER, SUPERVISOR
from siteapp.services import records
from siteapp.services.review import proofs, reviews
from siteapp.services.site import Site
from siteapp.web.forms import Input, inputs_for
from siteapp.web.guard import status_of
from siteapp.web.routes import Routes, Visit, redirect
from siteapp.web.templates import link
from siteapp.workflows.fields import CORRECTABLE
from siteapp.workflows.records.record import Record
from siteapp.workflows.review.proof_tests import TEST_FIELDS

routes = Routes()
# The errors after which a form is shown again, with all that was typed.
MENDABLE = (InputError, NotFoundError, RefusedError, StorageError)
_OFTEN_CORRECTED = ("batch", "expiry", "embedment", "temperature", "hole", "location")
_INSPECTED = {"result": Field("Result", OneOf({"sound": "", "defect": ""}))}


@dataclass(frozen=True, slots=True)
class Act:
    title: str
    who: str
    button: str
    # The label of the box for the user's own words, if it has one.
    asks: str
    help: str = ""
    needs_words: bool = True


ACTS = {
    "accept": Act(
        "Accept", SUPERVISOR, "Accept", "Reason, if any",
        "With a reason, it also releases any hold or rejection.", needs_words=False,
    ),
    "reject": Act(
        "Reject", SUPERVISOR, "Reject", "Reason",
        "For each scheduled anchor, a new one is planned in its place.",
    ),
    "release": Act("Release", SUPERVISOR, "Release", "Reason", "The deviation stays on record."),
    "hold": Act("Hold", INSTALLER, "Put on hold", "Reason", "A supervisor must release it."),
    "note": Act("Note on", INSTALLER, "Send the note", "Note"),
    "inspect": Act(
        "Inspection of", SUPERVISOR, "Record the inspection", "Finding", "A defect puts it on hold."
    ),
    "correct": Act(
        "Correct", SUPERVISOR, "Record the correction", "Reason",
        "Fill in only what is wrong. What was first recorded stays in the history.",
    ),
    "test": Act("Proof test of", INSTALLER, "Record the test", ""),
    "withdraw": Act(
        "Withdraw from", SUPERVISOR, "Withdraw it", "Reason",
        "For an entry that was a mistake. It stays in the history, and no longer counts. "
        "This is final.",
    ),
}  # fmt: skip
DECISIONS = ("accept", "reject", "release")


def decide_on(
    site: Site, name: str, anchors: list[str], reason: str, seen: dict[str, str] | None
) -> int:
    """Carries out one of DECISIONS, and gives how many anchors it changed. A rejection is the safe
    side, so it is not checked against `seen`."""
    if name == "reject":
        return reviews.reject(site, anchors, reason)
    act = reviews.accept if name == "accept" else reviews.release
    return act(site, anchors, reason, seen=seen)


def _corrections(visit: Visit, record: Record) -> tuple[list[Input], list[Input]]:
    """The inputs of a correction: the usual ones, and the others. They start empty, since a value
    that is filled in counts as corrected."""
    recorded = record.built | {"location": record.location, "batch": ", ".join(record.batches)}
    recorded["set_at"] = record.set_at and local(record.set_at, record.zone)
    usual: list[Input] = []
    others: list[Input] = []
    for one in inputs_for(visit, CORRECTABLE, visit.form, facts=record.built):
        value = recorded.get(one.name)
        hint = (
            "Not recorded" if value in (None, "") else f"Recorded: {FIELDS[one.name].show(value)}"
        )
        shown = one.name in _OFTEN_CORRECTED or one.value
        (usual if shown else others).append(replace(one, hint=hint))
    return usual, others


def _form(name: str, visit: Visit, problem: str = "", status: int = 200) -> web.Response:
    record, act = records.find(visit.site, visit.path("id")), ACTS[name]
    context: Json = {"inputs": [], "others": [], "load": None, "refused": False}
    if name == "note":
        context["to"] = _other_role(visit)
    elif name == "inspect":
        context["inputs"] = inputs_for(visit, _INSPECTED, visit.form, _INSPECTED)
    elif name == "correct":
        context["inputs"], context["others"] = _corrections(visit, record)
    elif name == "withdraw":
        context["chosen"] = visit.text("event")
        if not record.review.withdrawable:
            context["refused"], problem = True, problem or "It has no entry that can be withdrawn."
    elif name == "test":
        context["inputs"] = inputs_for(visit, TEST_FIELDS, visit.form, TEST_FIELDS)
        try:
            context["load"] = proofs.load_for(visit.site, record.id)
        except RefusedError as error:
            context["refused"], problem, status = not problem, str(error), status_of(error)
    context |= {"record": record, "name": name, "act": act, "text": visit.text("text")}
    return visit.render("supervise/act.html", status, problem=problem, **context)


def _other_role(visit: Visit) -> str:
    return INSTALLER if visit.site.supervises else SUPERVISOR


def _carry_out(name: str, visit: Visit, anchor: str) -> int | None:
    """Carries out the named act. Gives how many more anchors a failed proof test drew, or None."""
    site, text = visit.site.with_tap(visit.tap), visit.text("text")
    if name == "test":
        typed = {field: visit.text(field) for field in TEST_FIELDS}
        return len(proofs.record_test(site, anchor, typed).drawn) or None
    if name == "correct":
        reviews.correct(site, [anchor], {field: visit.text(field) for field in CORRECTABLE}, text)
    elif name == "inspect":
        if not (found := read_fields({"result": visit.text("result")}, _INSPECTED)):
            raise InputError("Choose the result: sound or defect.")
        reviews.inspect(site, [anchor], text, found["result"] == "sound")
    elif name == "note":
        reviews.note(site, [anchor], text, _other_role(visit))
    elif name == "withdraw":
        if not visit.text("event"):
            raise InputError("Choose the entry to withdraw.")
        reviews.withdraw(site, visit.text("event"), text)
    elif name == "hold":
        reviews.hold(site, [anchor], text)
    else:
        seen = {anchor: visit.text("seen")} if "seen" in visit.form else None
        decide_on(site, name, [anchor], text, seen)
    return None


def _submit(name: str, visit: Visit) -> web.Response:
    anchor = records.find(visit.site, visit.path("id")).id
    try:
        drawn = _carry_out(name, visit, anchor)
    except MENDABLE as error:
        return _form(name, visit, str(error), status_of(error))
    return redirect(link(f"/r/{anchor}", saved=name, drawn=drawn))


for _name, _act in ACTS.items():
    routes.on("GET", f"/anchors/{{id}}/{_name}", _act.who)(partial(_form, _name))
    routes.on("POST", f"/anchors/{{id}}/{_name}", _act.who)(partial(_submit, _name))


@routes.on("POST", "/anchors/{id}/read")
def mark_as_read(visit: Visit) -> web.Response:
    """Marks a note as read, but only if it waits for this user's role, so that an old page cannot
    clear the answer to it."""
    site = visit.site.with_tap(visit.tap)
    record = records.find(site, visit.path("id"))
    if record.review.note_for not in (None, _other_role(visit)):
        reviews.note(site, [record.id], "read", None)
    return redirect(f"/r/{record.id}")
