"""What is really in the concrete, and which device has seen what.

This is the oracle of the tests in tests/laws, so it imports nothing from siteapp. Every anchor is
a WIT-UH 300 M16 8.8 rod in non-cracked C25/30, and the figures are those of ETA-17/0127.

Where the laws leave the judge a choice, the account gives two bounds: what surely holds, and what
may. A faulty anchor is tested against the first, and a sound one against the second.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import combinations
from math import sqrt
from typing import NamedTuple

# The edge distance of every line, in mm. No cone reaches that far.
FAR = 500
# Table B5: the lowest temperature of each band, and its cure in dry concrete in minutes.
CURES = ((20, 30), (15, 40), (10, 60), (5, 120), (0, 210), (-5, 300))
COLDEST = -5
PROOF_DEFAULTS = {"proof_factor": 1.5, "proof_hold": 30, "proof_movement": 1}


def resistance(depth, edge=FAR):
    """The design resistance in kN: the cone of EN 1992-4, 7.2.1.4, or the steel of Table C1.

    The bond is stronger than one of these at every depth and edge that the histories use.
    """
    reach = 1.5 * depth
    near = min(edge, reach) / reach
    spalling = min(1, 0.5 + depth / 200)
    cone = 11 * sqrt(25) * depth**1.5 / 1000 * (1 + near) / 2 * (0.7 + 0.3 * near) * spalling
    return min(cone, 125) / 1.5


def cure(temperature, wet):
    dry = next(minutes for least, minutes in CURES if temperature >= least)
    return timedelta(minutes=2 * dry if wet else dry)


class Line(NamedTuple):
    """One version of a schedule line. The load is that on each anchor, in kN."""

    depth: int
    load: int
    count: int = 2
    # A moment with no plate to carry it, which makes the design check refuse the line.
    moment: bool = False


class Mark(NamedTuple):
    """A mark is either one plate, or so many single anchors."""

    plate: bool
    scheduled: bool = True


class Tag(NamedTuple):
    mark: str
    number: int


class Size(NamedTuple):
    """How bad a finding is at least and at most. With a least of 0, it may not be there at all."""

    least: float
    most: float


SURE, MAYBE, NONE = Size(1, 1), Size(0, 1), Size(0, 0)


@dataclass(frozen=True)
class Act:
    """One thing that somebody did, with the numbers of all the acts that their device had seen."""

    number: int
    device: int
    at: datetime
    saw: frozenset[int]
    kind: str
    # The anchors, or else the one mark, batch or criterion, that the act is about.
    about: tuple[str, ...]
    facts: dict

    def follows(self, other):
        return other.number in self.saw

    def crosses(self, other):
        return not self.follows(other) and not other.follows(self)


def latest(acts):
    """The acts that no other one of them has seen."""
    return [act for act in acts if not any(other.follows(act) for other in acts)]


@dataclass
class Account:
    marks: dict[str, Mark]
    acts: list[Act] = field(default_factory=list)
    seen: list[frozenset[int]] = field(default_factory=lambda: [frozenset()] * 3)
    tags: dict[str, Tag] = field(default_factory=dict)
    _views: dict = field(default_factory=dict)

    def add(self, device, at, kind, *about, **facts):
        act = Act(len(self.acts), device, at, self.seen[device], kind, about, facts)
        self.acts.append(act)
        self.seen[device] |= {act.number}
        return act

    def sync(self, source, target):
        self.seen[target] |= self.seen[source]

    def view(self, seen):
        if seen not in self._views:
            self._views[seen] = View(self, seen)
        return self._views[seen]

    def on(self, device):
        return self.view(self.seen[device])

    def copy(self):
        return Account(self.marks, list(self.acts), list(self.seen), dict(self.tags))


class View:
    """All that follows from one set of acts."""

    def __init__(self, account, seen):
        self.account, self.seen = account, seen
        self.all = [account.acts[number] for number in sorted(seen)]
        self.taken_back = {act.facts["undoes"] for act in self.all if "undoes" in act.facts}
        self._about, self._findings = defaultdict(list), {}
        for act in self.all:
            if act.number not in self.taken_back:
                for subject in act.about:
                    self._about[subject].append(act)

    def acts(self, subject, *kinds):
        return [act for act in self._about[subject] if act.kind in kinds]

    def stating(self, anchor, name):
        return [act for act in self._about[anchor] if name in act.facts]

    def before(self, act):
        return self.account.view(act.saw)

    # What is demanded.

    def lines(self, mark):
        """The line in force. There are several while revisions are in dispute."""
        revisions = self.acts(mark, "revise")
        heads = latest(revisions)

        def step(act):
            """Two devices that took the same step made one revision."""
            return act.facts["line"], [
                a.number for a in latest(list(filter(act.follows, revisions)))
            ]

        def replaced_since(moment):
            later = (act for act in revisions if act.at >= moment)
            return [
                step(one) for act in later for one in latest(list(filter(act.follows, revisions)))
            ]

        return {act.facts["line"] for act in heads if step(act) not in replaced_since(act.at)}

    def lines_of(self, anchor):
        return self.lines(self.account.tags[anchor].mark)

    def criteria(self, name):
        """The value of a proof setting. There are several if they were set unseen."""
        chosen = [act.facts["value"] for act in latest(self.acts(name, "configure"))]
        return chosen or [PROOF_DEFAULTS[name]]

    def recalls(self):
        recalls = [a for a in self.all if a.kind == "recall" and a.number not in self.taken_back]
        return [a for a in recalls if not any(b.follows(a) for b in self.acts(*a.about, "lift"))]

    # What is in the concrete.

    def readings(self, anchor, name):
        """Every version that counts. Only a correction, or a reading that was taken before the
        injection, replaces the versions that it saw."""
        acts = self.stating(anchor, name)
        replacing = [act for act in acts if act.kind == "correct" or act.facts.get("early")]
        return [a.facts[name] for a in acts if not any(b.follows(a) for b in replacing)]

    def depth(self, anchor):
        return min(self.readings(anchor, "depth"), default=None)

    def set_at(self, anchor):
        return max(self.readings(anchor, "set_at"), default=None)

    def injections(self, anchor):
        return [act for act in self.acts(anchor, "work") if "batch" in act.facts]

    def cured_between(self, anchor):
        """The soonest and the latest end of a set anchor's cure. They differ if nobody measured
        the temperature, or if a run that broke off read other conditions."""
        injections = self.injections(anchor)
        idle = {
            act.number
            for act in self.stating(anchor, "early")
            if act.facts["early"] and not any(i is act or i.follows(act) for i in injections)
        }
        without_idle = self.account.view(self.seen - idle)
        soonest = without_idle._cured_at(anchor, False, self.for_a_blank(anchor))
        # The coldest that was ever read on its plate may count too.
        read = (
            act.facts.get(name)
            for mate in self.plate(anchor)
            for name in ("temperature", "coldest")
            for act in self.stating(mate, name)
            if mate != anchor
        )
        wet = any(self.readings(anchor, "wet"))
        cooled = [self.set_at(anchor) + cure(one, wet) for one in read if one is not None]
        return soonest, max(soonest, self._cured_at(anchor, wet_if_unknown=True), *cooled)

    def for_a_blank(self, anchor):
        """The warmest that a run read before injecting. It may fill a blank on a paper form."""
        read = [
            a.facts["temperature"]
            for a in self.stating(anchor, "temperature")
            if a.facts.get("early")
        ]
        return max((one for one in read if one is not None), default=None)

    def _cured_at(self, anchor, wet_if_unknown, for_a_blank=None):
        wet = any(self.readings(anchor, "wet"))
        temperatures = self.readings(anchor, "temperature") + self.readings(anchor, "coldest")
        temperatures = [for_a_blank if one is None else one for one in temperatures]
        if None in temperatures:
            return self.set_at(anchor) + cure(COLDEST, wet or wet_if_unknown)
        return self.set_at(anchor) + cure(min(temperatures), wet)

    def rejections(self, anchor):
        releases = self.acts(anchor, "release")
        return [a for a in self.acts(anchor, "reject") if not any(b.follows(a) for b in releases)]

    def stands(self, anchor):
        return not self.rejections(anchor) and not self.stating(anchor, "abandoned")

    def was_replaced(self, anchor):
        """The acts that gave its place to another anchor."""
        return self.acts(anchor, "reject") + self.stating(anchor, "abandoned")

    def anchors(self, mark):
        return [anchor for anchor, tag in self.account.tags.items() if tag.mark == mark]

    def begun(self, anchor):
        return bool(self.acts(anchor, "work"))

    def in_place(self, mark):
        return [one for one in self.anchors(mark) if self.set_at(one) and self.stands(one)]

    def plate(self, anchor):
        """The anchors that share, or once shared, a load with this one. It is one of them."""
        mark = self.account.tags[anchor].mark
        return self.anchors(mark) if self.account.marks[mark].plate else [anchor]

    def may_be_surplus(self, anchor):
        """Two devices gave out one number, the count was lowered, or there are too many."""
        tag = self.account.tags[anchor]
        revisions = self.acts(tag.mark, "revise")
        least = min(act.facts["line"].count for act in revisions)
        lowered = any(
            old.facts["line"].count > new.facts["line"].count and not old.follows(new)
            for old in revisions
            for new in revisions
        )
        standing = [one for one in self.anchors(tag.mark) if self.begun(one) and self.stands(one)]
        return (
            list(self.account.tags.values()).count(tag) > 1
            or (lowered and tag.number > least)
            or len(standing) > min(line.count for line in self.lines(tag.mark))
        )

    def conflict(self, anchor):
        """Two devices surely conflict if both injected the hole. They may if one of them broke off,
        reported something, took its answer back, or worked on another anchor of the run."""
        work = [act for act in self.all if act.kind in ("work", "undo")]
        runs = {act.facts["run"] for act in work if anchor in act.about}
        work = [act for act in work if act.facts["run"] in runs]
        if len({act.device for act in work}) < 2:
            return NONE
        if any(a.crosses(b) for a, b in combinations(self.injections(anchor), 2)):
            return SURE
        return MAYBE if any(a.crosses(b) for a, b in combinations(work, 2)) else NONE

    def utilisation(self, anchor, mates=()):
        """That of a plate, as if all these anchors were like the worst, under the worst line."""
        anchors = (anchor, *mates)
        edge = min(edge for one in anchors for edge in [FAR, *self.readings(one, "edge")])
        return max(
            (
                line.load / resistance(min(self.depth(one) or line.depth for one in anchors), edge)
                for line in self.lines_of(anchor)
                if not line.moment
            ),
            default=0,
        )

    def overload(self, anchor):
        """Mates that are set surely count. Those that are still to be set may."""
        mates = [one for one in self.plate(anchor) if self.stands(one)]
        least = self.utilisation(anchor, filter(self.set_at, mates)) if self.set_at(anchor) else 0
        most = self.utilisation(anchor, mates)
        return Size(least if least > 1 else 0, most if most > 1 else 0)

    def findings(self, anchor):
        """The size of each finding, released or not. A key is a code, and the act behind it."""
        if anchor not in self._findings:
            self._findings[anchor] = {k: size for k, size in self._find(anchor) if size.most}
        return self._findings[anchor]

    def _find(self, anchor):
        if not self.lines_of(anchor):
            return
        is_set = self.set_at(anchor) is not None
        once_set = SURE if is_set else MAYBE
        for act in self.stating(anchor, "fault"):
            yield (act.facts["fault"], act.number), SURE
        for act in self.stating(anchor, "doubt"):
            yield (act.facts["doubt"], act.number), MAYBE
        # A hold on a hole that was still empty is about the place, so its successor may have it.
        for gone in self.anchors(self.account.tags[anchor].mark):
            for act in (
                self.acts(gone, "hold") if gone != anchor and self.was_replaced(gone) else ()
            ):
                if all(act.at < injection.at for injection in self.injections(gone)):
                    yield ("held", act.number), MAYBE
        for act in self.recalls():
            if not is_set or act.about[0] in self.readings(anchor, "batch"):
                yield ("recalled", act.number), once_set
        if None in self.readings(anchor, "temperature"):
            yield ("cure_unknown", None), once_set if self.for_a_blank(anchor) is None else MAYBE
        for act in self.acts(anchor, "test"):
            if not is_set or act.at < self.cured_between(anchor)[1]:
                yield ("loaded_early", act.number), MAYBE
        if any(line.moment for line in self.lines_of(anchor)):
            yield ("refused", None), once_set
        if self.may_be_surplus(anchor):
            yield ("surplus", None), MAYBE
        yield ("conflict", None), self.conflict(anchor)
        yield ("overloaded", None), self.overload(anchor)

    # What is decided.

    def may_cover(self, decision, anchor, key):
        """The decision saw the finding, and saw it at least as bad as it is now."""
        saw = self.before(decision).findings(anchor).get(key, NONE)
        return saw.most > 0 and saw.most >= self.findings(anchor)[key].least

    def must_cover(self, decision, anchor, key):
        """The decision surely saw the finding, and nothing that it rests on has changed."""
        then = self.before(decision)
        saw, size = then.findings(anchor).get(key, NONE), self.findings(anchor)[key]
        if not saw.least or size.most > saw.least:
            return False
        if key[0] == "conflict":
            return all(map(decision.follows, self.acts(anchor, "work", "undo")))
        if key[1] is not None and key[0] not in ("recalled", "failed its test"):
            return True
        # A supervisor's change may have closed it, and one that comes back is a new finding.
        near = (*self.plate(anchor), self.account.tags[anchor].mark)
        changes = [act for one in near for act in self.acts(one, "revise", "correct", "reject")]
        unchanged = self._measures(anchor) == then._measures(anchor)
        return unchanged and all(map(decision.follows, changes))

    def _measures(self, anchor):
        mates = [one for one in self.plate(anchor) if self.depth(one) and self.stands(one)]
        return self.lines_of(anchor), [(m, self.depth(m), self.readings(m, "edge")) for m in mates]

    def releases(self, anchor):
        """An acceptance with a reason is a release as well."""
        return [act for act in self.acts(anchor, "release", "accept") if act.facts["reason"]]

    def surely_open(self, anchor):
        return [
            key
            for key, size in self.findings(anchor).items()
            if size.least and not any(self.may_cover(a, anchor, key) for a in self.releases(anchor))
        ]

    def maybe_open(self, anchor):
        return [
            key
            for key in self.findings(anchor)
            if not any(self.must_cover(act, anchor, key) for act in self.releases(anchor))
        ]

    def may_be_accepted(self, anchor):
        sure = [key for key, size in self.findings(anchor).items() if size.least]
        accepts = self.acts(anchor, "accept")
        return any(all(self.may_cover(act, anchor, key) for key in sure) for act in accepts)

    def must_be_accepted(self, anchor):
        """Since an acceptance, nothing has happened that could count against the anchor."""
        near = {*self.plate(anchor), self.account.tags[anchor].mark}
        against = [
            act
            for act in self.all
            if act.kind == "recall"
            or (near & set(act.about) and act.kind not in ("accept", "note", "read", "test"))
            or (anchor in act.about and "fault" in act.facts)
        ]
        return any(all(map(act.follows, against)) for act in self.acts(anchor, "accept"))

    def notes_waiting(self, anchor):
        answers = self.acts(anchor, "accept", "reject", "release", "read")
        return [a for a in self.acts(anchor, "note") if not any(b.follows(a) for b in answers)]

    def meets(self, test, every):
        """Whether a test meets the load, the cure and the criteria now in force. Of rival
        settings it must meet `all`, or `any`."""
        (anchor,), facts = test.about, test.facts
        action = max(line.load for line in self.lines_of(anchor)) / 1.4
        return (
            facts["result"] == "pass"
            and self.set_at(anchor) is not None
            and every(test.at >= end for end in self.cured_between(anchor))
            and every(facts["load"] >= factor * action for factor in self.criteria("proof_factor"))
            and every(facts["hold"] >= least for least in self.criteria("proof_hold"))
            and every(facts["movement"] <= most for most in self.criteria("proof_movement"))
        )

    def may_be_proved(self, anchor):
        return any(self.meets(test, any) for test in self.acts(anchor, "test"))

    def must_be_proved(self, anchor):
        refused = any(line.moment for line in self.lines_of(anchor))
        return not refused and any(self.meets(test, all) for test in self.acts(anchor, "test"))

    def failed(self, anchor):
        return any(test.facts["result"] == "fail" for test in self.acts(anchor, "test"))
