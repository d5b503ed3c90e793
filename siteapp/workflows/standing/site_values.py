"""What the site has stated about an anchor is not dropped by a later account, or by a schedule.

An anchor can have several accounts: a run that broke off or left the hole out, another run, a paper
form. Before the judge reads them, each takes over what the others know and it does not.
"""

from collections.abc import Sequence

from siteapp.model.description import EDGES, LOADS
from siteapp.model.events import format_0001
from siteapp.model.events.event import canonical
from siteapp.model.notes import Values
from siteapp.workflows.fields import (
    ASSUMPTIONS,
    BUILT,
    MAKE,
    OF_THE_CONCRETE,
    OF_THE_PLATE,
    WEATHER,
    stated,
)
from siteapp.workflows.run.work import BEFORE_THE_LAST_STEP, Change, RunLog, Work
from siteapp.workflows.schedule.fixing import Fixing
from siteapp.workflows.standing.assessment import plan_for
from siteapp.workflows.standing.versions import Files

Account = tuple[Work, RunLog | None]


def share_between(accounts: Sequence[Account], fixing: Fixing | None, files: Files) -> None:
    """Changes the accounts of one anchor in place, so that each has the site's values from the
    others, and keeps those that no revision of the line has seen."""
    for work, log in accounts:
        if fixing and log:
            unscheduled = _began_unscheduled(log, fixing)
            unseen = _unseen_by_the_line(work, fixing, unscheduled)
            work.unseen_loads = {name: unseen.pop(name) for name in LOADS if name in unseen}
            if unscheduled:
                seen = _seen_on_site(work.line.specified, fixing.specified)
                work.readings = unseen | seen | work.readings
    for empty, log in accounts if len(accounts) > 1 else ():
        if log is None or empty.injected_at:
            continue
        # Whatever takes the anchor over, its surroundings and its design are the same.
        names = (*OF_THE_PLATE, *OF_THE_CONCRETE, *ASSUMPTIONS)
        around = stated({name: empty.readings.get(name) for name in names})
        for work, _ in accounts:
            if work.from_paper:
                _add_to_the_form(work, empty, log, fixing, files)
            if work.from_paper or not empty.worked:
                work.readings = around | work.readings
                work.unseen_loads = empty.unseen_loads | work.unseen_loads


def _unseen_by_the_line(work: Work, fixing: Fixing, unscheduled: bool) -> Values:
    """The design values that the site has stated, that differ from the line's, and that no revision
    has seen, with the greatest of each load. Such a value gives way only to a revision that saw
    it."""
    seen = {name for _, body in fixing.revisions for name in body.saw_stated}
    unseen: Values = {}
    # Format 0001 did not say what a revision saw.
    old = format_0001.is_old(fixing.in_force[-1][0])
    for values, event in work.design_values(unscheduled):
        if event.id not in seen and not (old and format_0001.is_old(event)):
            for name, value in values.items():
                lower = name in LOADS and abs(value) < abs(unseen.get(name, 0))
                if value != fixing.specified.get(name) and not lower:
                    unseen[name] = value
    corrected = {name for one in work.changes if one.saw is not None for name in one.values}
    return {name: value for name, value in unseen.items() if name not in corrected}


def _began_unscheduled(log: RunLog, fixing: Fixing) -> bool:
    if log.first_anchors[0] in fixing.planned:
        return False
    began_to = log.opened.line.specified
    return all(
        body.line.specified | {"count": began_to["count"]} != began_to
        for _, body in fixing.revisions
    )


def _seen_on_site(typed: Values, drawn: Values) -> Values:
    """What the crew typed about the concrete member, where a schedule that came later differs: the
    concrete, its cracking, and any edge or thickness that is smaller than drawn.

    Without a schedule the description is the crew's own word, so it counts as read on site.
    """
    seen = {name: typed[name] for name in OF_THE_CONCRETE if name in typed}
    for name in (*EDGES, "thickness"):
        if name in typed and typed[name] < drawn.get(name, float("inf")):
            seen[name] = typed[name]
    return {name: value for name, value in seen.items() if value != drawn.get(name)}


def _stopped_by(empty: Work, files: Files) -> set[str]:
    """The names of a run's temperature and wetness readings that the approval does not cover."""
    if (product := files.get((*empty.files, empty.line.file)[0])) is None:
        return set()
    plan = plan_for(stated(empty.line.specified | empty.readings), product, empty.line.allowances)
    ice = empty.readings.get("hole") == "flooded" and (empty.readings.get("temperature") or 0) <= 0
    return {*(note.code for note in plan.refusals), *["temperature"] * ice}.intersection(WEATHER)


def _add_to_the_form(
    form: Work, empty: Work, log: RunLog, fixing: Fixing | None, files: Files
) -> None:
    """Merges a run that never injected (`empty`) into a paper form's account of the same anchor.

    This does what `paper.finishing` does, for a run that is synced only after the form was entered:
    the run's readings fill the form's gaps, and where the two differ, both are judged.
    """
    set_at = form.earliest_set_at(form.readings)
    stale = empty.too_old_for_paper(set_at, log.stale_after) if set_at else ()
    # The crew waited, and the form gives the later reading.
    stale += tuple(_stopped_by(empty, files).intersection(stated(form.readings)))
    names = (name for name in (*BUILT, *WEATHER, *OF_THE_CONCRETE) if name not in stale)
    known = {name: empty.readings.get(name) for name in names}
    known = stated(known | {"expiry": log.expiry_read(form.readings.get("batch"))})
    # The form's own word on what was in hand is the later one. A hole stays as it was drilled.
    held = {name: value for name, value in log.in_hand(empty).items() if name not in form.readings}
    held |= stated({n: empty.fixed.get(n) for n in MAKE if n not in empty.readings})
    known |= {name: value for name, value in held.items() if value != form.fixed.get(name)}
    revisions = fixing.revisions if fixing else ()
    form.files += (*empty.files, empty.line.file, *(body.line.file for _, body in revisions))
    form.readings = known | form.readings
    # A reading that differs or was corrected is kept as a Change, so that it outlasts a correction
    # that did not see it.
    corrected = {name for change in form.changes for name in change.values}
    read_by = {name: event.id for values, event in empty.read for name in values}
    changes: dict[str, Values] = {}
    for name, value in known.items():
        if name in corrected or canonical(value) != canonical(form.readings[name]):
            changes.setdefault(read_by.get(name, empty.opening.id), {})[name] = value
    form.changes = (*(Change(*change) for change in changes.items()), *form.changes)
    if form.set_at and (last_step := empty.last_step_at()) and last_step > form.set_at:
        form.set_at = form.injected_at = last_step
        form.remarks += (BEFORE_THE_LAST_STEP,)
