"""What a device shows, held against the account. Each check names the law that it stands for.

1. The same events give the same standing on every device.
2. No anchor is cured or accepted while a finding is open.
3. A decision covers what it saw, and no more.
4. Of two decisions that did not see each other the more careful stands. Rival revisions dispute.
5. Only a supervisor's act takes away a finding's cause, or shortens a cure.
6. A plate carries its load only when all its anchors stand.
7. A proof test counts only for the load, the cure and the criteria now in force.

"sound" is the other side: work with nothing wrong is not stopped, held or kept waiting.
"""

from datetime import timedelta
from itertools import combinations

from laws.account import resistance

from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.review import handover

LOADABLE = ("cured", "accepted")
STALE_AFTER = timedelta(hours=4)


class Broken(AssertionError):
    def __init__(self, law, words):
        super().__init__(f"{'Sound work' if law == 'sound' else f'Law {law}'}: {words}")
        self.law, self.words = law, words


def require(holds, law, words):
    if not holds:
        raise Broken(law, words)


def check_agreement(sites, shown, hub):
    """For logs that hold the same events. `shown` is the records of one of them, the hub."""
    expected = {anchor: record.to_json() for anchor, record in shown.items()}
    summaries = records.summaries(sites[hub], Search())
    for site in (site for site in sites if site is not sites[hub]):
        theirs = {record.id: record.to_json() for record in records.search(site, Search())}
        require(theirs.keys() == expected.keys(), 1, f"{site.name} has other anchors.")
        for anchor, record in theirs.items():
            differing = [key for key in record if record[key] != expected[anchor][key]]
            require(
                not differing, 1, f"On {site.name}, {shown[anchor].label} has other {differing}."
            )
        require(records.summaries(site, Search()) == summaries, 1, f"{site.name} has other lists.")


def check_device(site, view, shown, now, tally):
    summaries = {summary.id: summary for summary in records.summaries(site, Search())}
    for anchor in view.account.tags:
        require(anchor in shown or not view.begun(anchor), 1, "Work that was done has no record.")
    for anchor, record in shown.items():
        summary, status = summaries[anchor], record.status
        require(
            summary.status == status, 1, f"{record.label} is {status}, but listed {summary.status}."
        )
        tally[f"seen {status}"] += 1
        _check_rejection(view, record)
        if status not in ("rejected", "abandoned"):
            _check_findings(view, record, tally)
            _check_notes(view, record)
        if status not in ("rejected", "abandoned", "on_hold"):
            _check_facts(view, record, now)
            _check_acceptance(view, record, now, tally)
            _check_proof(view, record, summary, tally)
    _check_counts(view, shown)
    standing = [r for r in shown.values() if r.status not in ("rejected", "abandoned")]
    accepted = standing and all(record.status == "accepted" for record in standing)
    if accepted and not handover.open_items(site, standing[0].project):
        tally["seen complete"] += 1
        _check_complete(view, standing)


def _check_rejection(view, record):
    anchor, status, label = record.id, record.status, record.label
    if view.stating(anchor, "abandoned"):
        # If another device went on with it unseen, the two accounts conflict.
        gone = status in ("abandoned", "rejected") or view.conflict(anchor).most
        require(gone, 2, f"{label} was abandoned, but is {status}.")
    elif rejections := view.rejections(anchor):
        others = view.acts(anchor, "accept", "release")
        law = 4 if any(a.crosses(b) for a in rejections for b in others) else 3
        gone = status == "rejected" or (status == "abandoned" and not view.begun(anchor))
        require(gone, law, f"{label} was rejected, but is {status}.")
    else:
        require(status != "rejected", "sound", f"{label} is rejected, but nobody rejected it.")
        lost = status == "abandoned" and view.begun(anchor)
        require(not lost, "sound", f"{label} is abandoned, but nobody abandoned it.")


def _check_findings(view, record, tally):
    anchor, held = record.id, record.status == "on_hold"
    for key in view.surely_open(anchor):
        law = _law_behind(view, anchor, key)
        tally[f"held by law {law}"] += 1
        require(held, law, f"{record.label} is {record.status}, but this is open: {key[0]}.")
    if not view.maybe_open(anchor):
        tally["sound, with a release" if view.findings(anchor) else "sound"] += 1
        codes = [note.code for note in record.deviations]
        require(not held, "sound", f"{record.label} is held, with nothing open. It has {codes}.")


def _law_behind(view, anchor, key):
    """Law 2 holds an anchor with an open finding. Another law may be why it is still open."""
    if view.releases(anchor):
        return 3
    if key[0] == "overloaded":
        if view.utilisation(anchor) <= 1:
            return 6
        if _restated(view, anchor):
            return 5
    return 4 if key[0] in ("overloaded", "refused") and len(view.lines_of(anchor)) > 1 else 2


def _restated(view, anchor):
    """After the injection, an installer gave a kinder figure than the first one."""
    return any(act.facts["restated"] for act in view.stating(anchor, "restated"))


def _check_notes(view, record):
    if view.notes_waiting(record.id):
        require(record.review.note_for, 3, f"A note on {record.label} was answered unseen.")


def _check_facts(view, record, now):
    anchor, status, label = record.id, record.status, record.label
    depth, depths = record.built["embedment"], view.readings(anchor, "depth")
    if depths:
        require(depth in depths, 2, f"{label} is {min(depths)} deep, but its record says {depth}.")
    if view.set_at(anchor) is None:
        require(status in ("planned", "in_progress"), 2, f"{label} is {status}, but is not set.")
        return
    soonest, latest = view.cured_between(anchor)
    if now < soonest:
        law = 5 if _restated(view, anchor) or view.stating(anchor, "coldest") else 2
        require(status not in LOADABLE, law, f"{label} is {status}, but cures until {soonest}.")
        early = record.cured_at and record.cured_at < soonest
        require(not early, law, f"{label} cures until {soonest}, not {record.cured_at}.")
    elif now >= latest and None not in view.readings(anchor, "temperature"):
        require(status in LOADABLE, "sound", f"{label} is {status}, but was cured at {latest}.")


def _check_acceptance(view, record, now, tally):
    anchor, label = record.id, record.label
    if record.status == "accepted":
        require(view.may_be_accepted(anchor), 3, f"{label} is accepted with an unseen finding.")
    elif view.must_be_accepted(anchor) and not view.maybe_open(anchor):
        raise Broken("sound", f"{label} was accepted, but is {record.status} for no cause.")
    elif view.acts(anchor, "accept"):
        tally["acceptance lapsed"] += 1


def _check_proof(view, record, summary, tally):
    anchor, label = record.id, record.label
    if not view.may_be_proved(anchor):
        tally["test that does not count"] += bool(view.acts(anchor, "test"))
        require(summary.proof != "passed", 7, f"{label} counts as proved, but no test of it does.")
    elif view.must_be_proved(anchor) and view.acts(anchor, "draw") and not view.failed(anchor):
        tally["test that counts"] += 1
        require(
            summary.proof == "passed", "sound", f"{label} is proved, but shows {summary.proof}."
        )


def _check_counts(view, shown):
    """A scheduled mark has a planned anchor for each one that it lacks, and no more."""
    for mark, kind in view.account.marks.items():
        if kind.scheduled and (counts := [line.count for line in view.lines(mark)]):
            statuses = [record.status for record in shown.values() if record.mark == mark]
            standing = sum(status not in ("rejected", "abandoned") for status in statuses)
            words = f"{mark} needs {max(counts)} anchors, and has {statuses}."
            require(standing >= min(counts), 6, words)
            # An anchor that one device abandoned and another set has a replacement all the same.
            doubtful = sum(bool(view.conflict(one).most) for one in view.anchors(mark))
            # So has one whose rejection was lifted after its replacement had been begun.
            least = min(act.facts["line"].count for act in view.acts(mark, "revise"))
            doubtful += sum(
                bool(view.acts(one, "reject")) and view.stands(one) for one in view.anchors(mark)
            ) * any(r.run and r.number > least for r in shown.values() if r.mark == mark)
            # And one that two devices each gave up has two.
            given_up = (view.was_replaced(one) for one in view.anchors(mark))
            doubtful += sum(a.crosses(b) for acts in given_up for a, b in combinations(acts, 2))
            require(standing - doubtful <= max(counts) or "planned" not in statuses, 6, words)


def _check_complete(view, standing):
    for mark in view.account.marks:
        lines = view.lines(mark)
        require(len(lines) < 2, 4, f"The pack is complete, with a dispute over {mark}.")
        # Of an unscheduled plate that is wholly rejected, nothing is left to load.
        if lines and (view.account.marks[mark].scheduled or view.in_place(mark)):
            enough = len(view.in_place(mark)) >= min(lines).count
            require(enough, 6, f"The pack is complete, but {mark} lacks an anchor.")
    for record in standing:
        waiting = view.notes_waiting(record.id)
        require(not waiting, 3, f"The pack is complete, with a note on {record.label} unanswered.")
    tested = {r.id for r in standing if view.may_be_proved(r.id) or view.failed(r.id)}
    due = [r.label for r in standing if view.acts(r.id, "draw") and r.id not in tested]
    require(not due, 7, f"The pack is complete, but tests are due for {due}.")
    # A sample is at least three. A failure counts towards it even if the anchor is gone.
    failures = sum(view.failed(one) for one in view.account.tags if one not in tested)
    enough = len(tested) + failures >= min(3, len(standing))
    require(enough, 7, f"The pack is complete, with only {len(tested)} tests that count.")


def check_finished(site, view, shown, tally):
    """After the office has set, tested and accepted all it can, sound work is complete."""
    lines = [view.lines(mark) for mark in view.account.marks]
    standing = [r for r in shown.values() if r.status not in ("rejected", "abandoned")]
    designs = [line for rivals in lines for line in rivals]
    if (
        standing
        and not any(line.moment or line.load > resistance(line.depth) for line in designs)
        and all(len(view.lines(mark)) < 2 for mark in view.account.marks)
        and all(
            len(view.in_place(mark)) == line.count
            for mark in view.account.marks
            for line in view.lines(mark)
        )
        and all(view.set_at(r.id) and not view.findings(r.id) for r in standing)
        and not any(view.acts(anchor, "note") for anchor in shown)
        # The office does not fill a crew's abandoned holes, and those keep the pack open.
        and not any(view.stating(anchor, "abandoned") for anchor in shown)
    ):
        tally["sound handovers"] += 1
        items = [item.words for item in handover.open_items(site, standing[0].project)]
        require(not items, "sound", f"All is done, but the pack lists {items}.")


def check_step(view, step, now):
    """What a run is about to ask of the installer."""
    anchors = [hole.id for hole in step.anchors]
    if step.title == "STOP":
        wrong = any(view.findings(one) or not view.stands(one) for one in anchors)
        require(wrong, "sound", f"A run is stopped for {[note.code for note in step.notes]}.")
    for anchor in anchors:
        if step.key == "drill" and not view.depth(anchor):
            told = [f"The embedment is {line.depth} mm" for line in view.lines_of(anchor)]
            require(any(words in step.text for words in told), 2, f"Drill says: {step.text}")
        elif step.key == "inject":
            for name in ("temperature", "wet", "cleaned"):
                last = max((act.at for act in view.stating(anchor, name)), default=now)
                require(now - last <= STALE_AFTER, 2, f"Injecting on a stale reading: {name}.")
