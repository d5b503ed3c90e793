"""Taking back a wrong tap. The tap stays in the journal, and so does its undoing."""

from datetime import datetime, timedelta

from siteapp.model.errors import StaleAnswerError
from siteapp.model.events import facts
from siteapp.model.events.bodies import Answered, Undone
from siteapp.model.events.event import Event
from siteapp.workflows.fields import OF_THE_SLAB
from siteapp.workflows.run.state import Run

# After this, lifting a hold or shortening a cure is no longer the mending of a wrong tap.
_GRACE = timedelta(minutes=15)
_GRAVE = (
    facts.Trouble, facts.Insisted, facts.Injected, facts.Colder, facts.Torqued, facts.Carried,
)  # fmt: skip
# These can hold other anchors on the plate, or lengthen their cure.
_OF_THE_MEMBER = frozenset(("temperature", *OF_THE_SLAB))


def undoable(run: Run, now: datetime) -> Event | None:
    """The run's last answer, if it can still be undone.

    An answer from before a revision of the line cannot be. One that may bear on a hold or a cure,
    or that adds a hole, can be undone only within `_GRACE`.
    """
    last = run.log.answers[-1] if run.log.answers else None
    if last is None or not isinstance(body := last.body, Answered):
        return None
    changes = (change for anchor in run.anchors.values() for change in anchor.work.changes)
    grave = any(isinstance(fact, _GRAVE) for fact in body.facts)
    read = (name for fact in body.facts if isinstance(fact, facts.Reading) for name in fact.values)
    grave = grave or not _OF_THE_MEMBER.isdisjoint(read)
    grave = grave or (body.step == "torque" and body.choice != "not_done")
    grave = (
        grave
        or body.choice == "excuse"
        or bool(body.new)
        or any(change.event == last.id for change in changes)
    )
    # A clock that was put back must not bring the grace back.
    recent = -_GRACE <= now - last.at <= _GRACE
    return last if body.revision == run.revision() and (recent or not grave) else None


def undo(run: Run, token: str, now: datetime) -> Undone:
    last = undoable(run, now)
    if last is None or token.partition(":")[0] != str(len(run.turns)):
        raise StaleAnswerError("That can no longer be undone.")
    body = last.body
    assert isinstance(body, Answered)
    anchor_ids = run.log.anchors_of(last)
    found: list[facts.Fact] = [facts.Remark(f"Undone as a wrong tap: {last.says}.")]
    injections = (fact for fact in body.facts if isinstance(fact, facts.Injected))
    works = (run.log.works[a] for fact in injections for a in fact.anchors or anchor_ids)
    if gelled := tuple(work.new.id for work in works if work.gels_at and now > work.gels_at):
        found.append(facts.Trouble(facts.Mishap.INJECT_UNDONE, anchors=gelled))
    says = f"Undo: {last.says}"
    return Undone(last.id, anchors=anchor_ids, facts=tuple(found), turn=len(run.turns), says=says)
