"""What the site has stated about an anchor is not dropped by a later account, or by a schedule.

An anchor can have several accounts: a run that broke off or left the hole out, another run, a paper
form. Before the judge reads them, each takes over what the others know and it does not.
"""

from collections.abc import Sequence

from siteapp.model.description import EDGES
from siteapp.model.events import format_0001
from siteapp.model.events.event import canonical
from siteapp.model.notes import Values
from siteapp.workflows.fields import BUILT, OF_THE_CONCRETE, OF_THE_PLATE, WEATHER, stated
from siteapp.workflows.run.work import BEFORE_THE_LAST_STEP, Change, RunLog, Work
from siteapp.workflows.schedule.fixing import Fixing

Account = tuple[Work, RunLog | None]


def share_between(accounts: Sequence[Account], fixing: Fixing | None) -> None:
    for work, log in accounts:
        if fixing and log:
            if unscheduled := _began_unscheduled(log, fixing):
                work.readings = _seen_on_site(work.line.specified, fixing.specified) | work.readings
            work.unseen_loads = _unseen_loads(work, fixing, unscheduled)
    for empty, log in accounts if len(accounts) > 1 else ():
        if log is None or empty.injected_at:
            continue
        for work, _ in accounts:
            if work.from_paper:
                _add_to_the_form(work, empty, log, fixing)
            elif not empty.worked:
                # A guided run asks about the hole itself again, but not about its surroundings.
                known = stated(empty.readings)
                around = (name for name in (*OF_THE_PLATE, *OF_THE_CONCRETE) if name in known)
                work.readings = {name: known[name] for name in around} | work.readings


def _unseen_loads(work: Work, fixing: Fixing, unscheduled: bool) -> Values:
    """A load that the site has stated gives way only to a revision that could see it."""
    seen = {name for _, body in fixing.revisions for name in body.saw_loads}
    loads: Values = {}
    # Format 0001 did not say what a revision saw.
    old = format_0001.is_old(fixing.in_force[-1][0])
    for values, event in work.loads_stated(unscheduled):
        if event.id not in seen and not (old and format_0001.is_old(event)):
            loads |= values
    return loads


def _began_unscheduled(log: RunLog, fixing: Fixing) -> bool:
    if log.first_anchors[0] in fixing.planned:
        return False
    began_to = log.opened.line.specified
    return all(
        body.line.specified | {"count": began_to["count"]} != began_to
        for _, body in fixing.revisions
    )


def _seen_on_site(typed: Values, drawn: Values) -> Values:
    """Without a schedule the description is the crew's own word. This is the part of it that tells
    of the member, where a schedule that came later does not say as much."""
    seen = {name: typed[name] for name in OF_THE_CONCRETE if name in typed}
    for name in (*EDGES, "thickness"):
        if name in typed and typed[name] < drawn.get(name, float("inf")):
            seen[name] = typed[name]
    return {name: value for name, value in seen.items() if value != drawn.get(name)}


def _add_to_the_form(form: Work, empty: Work, log: RunLog, fixing: Fixing | None) -> None:
    """What `paper.finishing` does, for a run that arrives only after the form: the run's readings
    fill the form's gaps, and where the two differ, both are judged."""
    set_at = form.earliest_set_at(form.readings)
    stale = empty.too_old_for_paper(set_at, log.stale_after) if set_at else ()
    names = (name for name in (*BUILT, *WEATHER, *OF_THE_CONCRETE) if name not in stale)
    known = {name: empty.readings.get(name) for name in names}
    known = stated(known | {"expiry": log.expiry_read(form.readings.get("batch"))})
    # The form's own word on what was in hand is the later one.
    held = {name: value for name, value in log.in_hand(empty).items() if name not in form.readings}
    known |= {name: value for name, value in held.items() if value != form.fixed.get(name)}
    revisions = fixing.revisions if fixing else ()
    form.files += (*empty.files, empty.line.file, *(body.line.file for _, body in revisions))
    form.readings = known | form.readings
    # As a change, a reading outlasts a correction that did not see it.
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
