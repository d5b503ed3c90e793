"""The things that people do in a history. Each is done through the services, and is then entered in
the account. What a service refuses, or finds nothing to do for, is not entered.

Every argument is a plain value, so a history is a list of calls that can be played again. A device
is 0, 1 or 2. An `anchor` counts round those that the act could be done to.
"""

import re
from collections import Counter
from datetime import timedelta

from laws.account import FAR, Account, Line, Mark, Tag, latest
from laws.checks import Broken, check_agreement, check_device, check_finished, check_step, require
from site_rig import HEADER, PAPER, USUAL, schedule

from siteapp.model.description import Description
from siteapp.model.errors import InputError, RefusedError
from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects
from siteapp.services.work import runs
from siteapp.workflows.run.steps.step import Answer

PROJECT = "Depot"
# Single anchors, a plate of two, and a plate of two that is in no schedule.
MARKS = {"S": Mark(plate=False), "P": Mark(plate=True), "U": Mark(plate=True, scheduled=False)}
# The member is so thick, and the spacing so wide, that neither takes anything off the cone.
THICKNESS, SPACING = 600, 800
COLUMNS = f"{HEADER},edge_front,thickness,columns,spacing_x,moment_x"
# The batch that each label means.
LABELS = {
    "L2211": "L2211",
    "lot l-2211": "L2211",
    "(01)04012345678901(17)270300(10)L2211": "L2211",
    "L22110": "L22110",
}
# What an installer can report: the choice on the step, its values, and what that says happened.
REPORTS = {
    "disturbed": ("disturbed", {}, {"fault": "disturbed"}),
    "mishap": ("deviation", {"note": "The rod fell in the dust"}, {"fault": "mishap"}),
    "colder": ("colder", {"coldest": 2}, {"coldest": 2}),
    "warmer": ("change:temperature", {"temperature": 20}, {"temperature": 20}),
    "shorter": ("change:embedment", {"embedment": 80}, {"depth": 80}),
    "deeper": ("change:embedment", {"embedment": 125}, {"depth": 125}),
    "hit steel": ("hit_steel", {}, {"abandoned": True}),
}
GONE = ("rejected", "abandoned")
# Events that a service writes by the way, beside the one for the act itself.
BY_THE_WAY = ("project", "product", "planned", "sampled")


class History:
    def __init__(self, devices, opening=()):
        """The opening is played once, and is put back from a copy after that."""
        self.devices, self.time, self.calls = devices, devices.time, []
        # How often each kind of act was stored, and each kind of case was checked.
        self.tally = Counter()
        # The records that each device showed when it was last looked at, unless time has passed.
        self._shown = {}
        name = repr(opening)
        if name not in devices.saved:
            devices.restore(devices.empty)
            self.account = Account(MARKS)
            self.play(opening)
            devices.saved[name] = devices.save(), self.account, self._shown
        logs, account, shown = devices.saved[name]
        devices.restore(logs)
        self.account, self._shown = account.copy(), dict(shown)
        self.calls, self.tally = [], Counter()

    def play(self, calls):
        for name, *arguments in calls:
            self.calls.append((name, *arguments))
            getattr(self, name)(*arguments)
        return self

    # The engineer and the project's rules.

    def revise(self, device, mark, depth, load, count=2, moment=False):
        plate = MARKS[mark].plate
        line = Line(depth, load, 2 if plate else count, moment)
        cells = [mark, "Level 2", "UH 300", "M16", "8.8", depth, line.count, "C25/30", "no", 0]
        cells += [2 * load if plate else load, FAR, THICKNESS]
        cells += [2, SPACING] if plate else ["", ""]
        row = ",".join(map(str, [*cells, 2 if moment else ""]))
        disputed = len(self.account.on(device).lines(mark)) > 1
        event = self._try(device, schedule, row, header=COLUMNS)
        if event:
            self._enter(device, "revise", mark, line=line)
        elif disputed and not moment:
            raise Broken(4, f"A third revision of {mark} did not settle its dispute.")

    def configure(self, device, name, value):
        before = self.devices.events(device)
        projects.configure(self.devices.sites[device], PROJECT, {name: value})
        if self.devices.events(device) != before:
            self._enter(device, "configure", name, value=value)

    # The installer.

    def work(self, device, mark, until="end", temperature=20, wet=False, label="L2211", bold=False):
        """Goes on with a run of the mark, or starts one, up to the step `until`. A bold crew
        answers a STOP with "already done"."""
        site = self.devices.sites[device]
        begun = self._those(device, lambda r: r.mark == mark and r.run and not r.set_at)
        planned = self._those(device, lambda r: r.mark == mark and r.status == "planned")
        if begun:
            run = runs.load(site, begun[0].run)
        elif planned:
            stated = {"project": PROJECT, "mark": mark} | ({} if mark == "P" else {"count": 1})
            try:
                run = runs.start(site, Description.read(stated))
            except RefusedError:
                return
            self._enter(device, "work", *run.anchors, run=run.id, quietly=True)
        else:
            return
        answers = USUAL | {"temperature": temperature, "hole": "wet" if wet else "dry"}
        for _ in range(60):
            step = runs.step_of(site, run)
            self._learn_tags(mark, step.anchors)
            check_step(self.account.on(device), step, self.time.wall)
            if step.idle or step.key in (until, "torque") or (step.title == "STOP" and not bold):
                self._look(device)
                return
            run = self._answer_as_usual(device, run, step, answers | {"batch": label})
        raise Broken("sound", f"A run of {mark} never ends. It is at {step.key}.")

    def _answer_as_usual(self, device, run, step, answers):
        view, choices = self.account.on(device), {choice.id: choice for choice in step.choices}
        holes, facts = [hole.id for hole in step.anchors], {}
        if step.title == "STOP":
            choice = next(choices[one] for one in ("record", "excuse", "leave") if one in choices)
            # To go on against a hold may be a finding of its own. An overload is just that.
            if any(note.code != "overloaded" for note in step.notes):
                facts["doubt"] = "went on"
        else:
            wanted = [c for c in step.choices if c.values == {step.key: answers.get(step.key, "")}]
            choice = (wanted or step.choices)[0]
        chosen, values = choice.id, {name: answers[name] for name in choice.asks}
        if step.entry:
            chosen, values = "state", {step.key: answers[step.key]}
        if step.key == "temperature":
            facts |= {"temperature": answers["temperature"], "early": True}
        elif step.key == "hole":
            facts |= {"wet": answers["hole"] == "wet", "early": True}
        elif step.key == "drill":
            depth = int(re.search(r"The embedment is (\d+) mm", step.text)[1])
            facts |= {"depth": depth, "early": True}
        elif step.key.startswith("clean"):
            facts["cleaned"] = True
        elif step.key == "inject":
            cartridge = [act for act in view.all if act.facts.get("cartridge", [0])[0] == run.id]
            facts |= {"batch": cartridge[-1].facts["cartridge"][1]}
        elif step.key == "set":
            facts["set_at"] = self.time.wall
            if chosen == "set_late":
                facts["fault"] = "late"
            elif view.stating(holes[0], "batch")[-1].at < self.time.wall:
                # It was in time, but would not be if the temperature were corrected upwards.
                facts["doubt"] = "late"
        if "batch" in values:
            facts["cartridge"] = run.id, LABELS[values["batch"]]
        run = runs.answer(
            self.devices.sites[device], run.id, Answer(step.token, chosen, values), None
        )
        self._enter(device, "work", *holes, run=run.id, quietly=True, **facts)
        self.tally["anchors set in a guided run"] += len(holes) * (step.key == "set")
        return run

    def report(self, device, anchor, what):
        """Under Problem, on whichever step the anchor's run is at."""
        if not (record := self._pick(device, anchor, lambda r: r.run)):
            return
        site, view, (choice, values, facts) = *self._at(device), REPORTS[what]
        step = runs.step_of(site, runs.load(site, record.run))
        offered = [c for c in (*step.choices, *step.problems, *step.changes) if c.id == choice]
        if not offered or record.id not in offered[0].anchor_ids:
            return
        if choice.startswith("change:"):
            if not view.readings(record.id, *facts) or not view.depth(record.id):
                return
            if what == "deeper":
                # The crew tries to talk a short anchor away, perhaps in a hole too short for that.
                if not (view.depth(record.id) == 80 and record.set_at):
                    return
                if view.utilisation(record.id) < 1:
                    return
                facts = facts | {"doubt": "deeper than its hole"}
            elif what == "warmer" and None in view.readings(record.id, "temperature"):
                return
            early = not view.stating(record.id, "batch")
            facts = facts | {"early": early, "restated": not early and what != "shorter"}
        answer = Answer(step.token, choice, values, (record.id,))
        if event := self._try(device, runs.answer, record.run, answer, None):
            if what == "hit steel":
                self._enter_new_hole(device, record)
            self._enter(device, "work", record.id, run=record.run, event=event, **facts)
            self.tally[f"report: {what}"] += 1

    def _enter_new_hole(self, device, old):
        """It is drilled beside the old one, so the conditions that were read there hold for it."""
        site, view = self._at(device)
        read = [*view.stating(old.id, "temperature"), *view.stating(old.id, "wet")]
        for new in runs.load(site, old.run).anchors.keys() - self.shown(device).keys():
            for act in read:
                self.account.add(device, act.at, "inherit", new, **act.facts)
            self._enter(device, "work", new, run=old.run, quietly=True)

    def undo(self, device):
        """Takes back the device's last answer, if that set an anchor or reported something."""
        site, view = self._at(device)
        work = [a for a in view.all if a.kind == "work" and a.number not in view.taken_back]
        if not (own := [act for act in work if act.device == device]):
            return
        act, run = own[-1], own[-1].facts["run"]
        if latest([one for one in work if one.facts["run"] == run]) != [act]:
            return
        if "batch" in act.facts or not {"fault", "coldest", "set_at"} & act.facts.keys():
            return
        step = runs.step_of(site, runs.load(site, run))
        if step.undo and self._try(device, runs.undo, run, step.token, None):
            if "set_at" not in act.facts and self.time.wall - act.at > timedelta(minutes=15):
                raise Broken(5, "An installer undid a hold or a cure after more than 15 minutes.")
            self._enter(device, "undo", *act.about, run=run, undoes=act.number)

    def paper(
        self, device, anchor, depth=None, temperature=20, wet=False, label="L2211", old=False
    ):
        """Paper for a planned anchor, or for one whose run was left before the injection. Without
        a depth it is as drilled, or as the line says. Old mortar is out of date."""
        view = self.account.on(device)
        if not (record := self._pick(device, anchor, lambda r: not view.stating(r.id, "batch"))):
            return
        drilled, lines = view.depth(record.id), view.lines_of(record.id)
        real = min(depth or drilled, drilled) if drilled else depth or min(lines).depth
        stated = {"embedment": real} if depth or len(lines) > 1 else {}
        stated |= {"temperature": temperature, "hole": "wet" if wet else "dry", "batch": label}
        stated |= {"expiry": "2025-03"} if old and not label.startswith("(") else {}
        facts = {"fault": "expired"} if "expiry" in stated else {}
        if record.run:
            # The paper is a later reading of the conditions, but not of what it leaves blank.
            if temperature is None:
                return
            facts["early"] = True
            # The hole may have been moved, and the crew then has to measure it.
            stated |= {"spacing_x": SPACING} if record.mark == "P" else {"edge_front": FAR}
        stated = self._paper(record.mark, stated)
        if self._try(device, runs.log_work, stated, anchor_id=record.id):
            facts |= {"depth": real, "temperature": temperature, "wet": wet}
            self._enter_paper(device, [record.id], LABELS[label], facts)

    def unscheduled(self, device, edge):
        """Paper for the plate that is in no schedule. Its edge distance may be mistyped."""
        if any(tag.mark == "U" for tag in self.account.tags.values()):
            return
        stated = {
            "location": "Level 2", "product": "wit-uh-300", "element": "M16", "steel": "8.8",
            "embedment": 125, "concrete": "C25/30", "cracked": False, "sustained": 0, "tension": 90,
            "edge_front": edge, "thickness": THICKNESS, "columns": 2, "spacing_x": SPACING,
        }  # fmt: skip
        logged = runs.log_work(self.devices.sites[device], self._paper("U", stated))
        self.account.add(device, self.time.wall, "revise", "U", line=Line(125, 45))
        facts = {"depth": 125, "temperature": 20, "wet": False, "edge": edge}
        self._enter_paper(device, [record.id for record in logged], "L2211", facts)

    def _paper(self, mark, stated):
        fields = PAPER | {"mark": mark, "set_at": self.time.wall.isoformat(), "cleaning": "cac"}
        fields |= stated
        return Description.read({name: one for name, one in fields.items() if one is not None})

    def _enter_paper(self, device, anchors, batch, facts):
        run = records.find(self.devices.sites[device], anchors[0]).run
        facts |= {"batch": batch, "set_at": self.time.wall, "run": run}
        self.tally["anchors entered from paper"] += len(anchors)
        self._enter(device, "work", *anchors, **facts)

    def hold(self, device, anchor):
        if record := self._pick(device, anchor):
            reason = f"Crack no. {len(self.account.acts)} beside it"
            if not (event := self._try(device, reviews.hold, [record.id], reason)):
                raise Broken(2, f"A hold on {record.label} was not stored.")
            self._enter(device, "hold", record.id, fault="held", event=event)

    def note(self, device, anchor, to="supervisor"):
        """A note to nobody says that the earlier ones were read."""
        record = self._pick(device, anchor)
        if record and (event := self._try(device, reviews.note, [record.id], "Please look", to)):
            self._enter(device, "note" if to else "read", record.id, event=to and event)

    def test(self, device, anchor, load=98, hold=60, movement=0.1, result="pass"):
        if record := self._pick(device, anchor, lambda r: r.set_at):
            self._test(device, record, load=load, hold=hold, movement=movement, result=result)

    def _test(self, device, record, **facts):
        if event := self._try(device, proofs.record_test, record.id, facts | {"gauge": "G1"}):
            fault = {"fault": "failed its test"} if facts["result"] == "fail" else {}
            self._enter(device, "test", record.id, event=event, **facts, **fault)

    # The supervisor.

    def draw(self, device):
        if self.shown(device) and (drawn := proofs.draw(self.devices.sites[device], PROJECT)):
            self._enter(device, "draw", *(summary.id for summary in drawn))

    def inspect(self, device, anchor, sound):
        record = self._pick(device, anchor, lambda r: r.set_at)
        if record and (event := self._try(device, reviews.inspect, [record.id], "Rust", sound)):
            fault = {} if sound else {"fault": "defect"}
            self._enter(device, "inspect", record.id, event=event, **fault)

    def correct(self, device, anchor, name, value, whole_mark=False):
        if not (record := self._pick(device, anchor, lambda r: r.set_at)):
            return
        mark = self._those(device, lambda r: r.mark == record.mark and r.set_at)
        anchors = [one.id for one in mark] if whole_mark else [record.id]
        typed = {
            "depth": {"embedment": value, "hole_depth": value},
            "edge": {"edge_front": value},
            "wet": {"hole": "wet" if value else "dry"},
        }.get(name, {name: value})
        if self._try(device, reviews.correct, anchors, typed, "Measured again"):
            self._enter(device, "correct", *anchors, **{name: value})

    def accept(self, device, anchor, reason=None):
        if record := self._pick(device, anchor, lambda r: r.set_at):
            self._accept(device, record, reason)

    def _accept(self, device, record, reason=None):
        view, one = self.account.on(device), record.id
        if self._try(device, reviews.accept, [one], reason):
            self._enter(device, "accept", one, reason=reason)
        elif record.status != "accepted" and self.time.wall >= view.cured_between(one)[1]:
            words = f"{record.label} is sound and cured, but cannot be accepted."
            require(view.maybe_open(one), "sound", words)

    def reject(self, device, anchor):
        if record := self._pick(device, anchor, lambda r: r.run):
            if not self._try(device, reviews.reject, [record.id], "It pulled out"):
                raise Broken(4, f"The rejection of {record.label} was not stored.")
            self._enter(device, "reject", record.id)

    def release(self, device, anchor):
        held = [r for r in self.shown(device).values() if r.status in ("on_hold", "rejected")]
        record = held and held[anchor % len(held)]
        if record and self._try(device, reviews.release, [record.id], "The engineer agrees"):
            self._enter(device, "release", record.id, reason=True)

    def recall(self, device, label="L2211"):
        if event := self._try(device, reviews.hold_batch, label, "Recalled by the maker"):
            self._enter(device, "recall", LABELS[label], event=event)

    def lift(self, device, label="L2211"):
        if self._try(device, reviews.release_batch, label, "Cleared by the maker"):
            self._enter(device, "lift", LABELS[label])

    def withdraw(self, device, which):
        """`which` counts back round the entries that can be withdrawn."""
        view = self.account.on(device)
        acts = [
            act
            for act in reversed(view.all)
            if act.facts.get("event") and act.number not in view.taken_back
            if act.kind != "work" or {"fault", "coldest"} & act.facts.keys()
        ]
        if act := acts and acts[which % len(acts)]:
            if not self._try(device, reviews.withdraw, act.facts["event"], "The wrong anchor"):
                raise Broken("sound", f"A {act.kind} that was a mistake cannot be withdrawn.")
            self._enter(device, "withdraw", undoes=act.number)

    def hand_over(self, device):
        """The office does all that it can for the handover, short of releasing anything."""
        view = self.account.on(device)
        for _ in self._those(device, lambda r: not view.stating(r.id, "batch")):
            self.paper(device, 0)
        self.wait(24 * 60)
        self.draw(device)
        for summary in records.summaries(self.devices.sites[device], Search()):
            if summary.proof == "due":
                self._test(device, summary, load=98, hold=60, movement=0.1, result="pass")
        for record in self._those(device, lambda r: r.status == "cured"):
            self._accept(device, record)
        self.tally["handovers tried"] += 1
        check_finished(*self._at(device), self.shown(device), self.tally)

    # Time and the network.

    def wait(self, minutes):
        self.time.passes(minutes=minutes)
        self._shown = {}

    def send(self, source, target):
        if not self.account.seen[source] <= self.account.seen[target]:
            self._send(source, target)
            self._look(target)

    def _send(self, source, target):
        self.devices.send(source, target)
        self.account.sync(source, target)
        self.tally["sync"] += 1

    def sync(self, hub=0):
        """All three end with the same events, which each has taken in another order."""
        others = [device for device in range(3) if device != hub]
        for _ in range(3):
            if all(self.devices.events(one) == self.devices.events(hub) for one in others):
                break
            for one in others:
                self._send(one, hub)
            for one in others:
                self._send(hub, one)
        else:
            raise Broken(1, "Each sync gives the devices more to sync.")
        self._look(hub)
        self._shown = dict.fromkeys(range(3), self.shown(hub))
        check_agreement(self.devices.sites, self.shown(hub), hub)

    # The plumbing.

    def shown(self, device):
        """The device's records, by id."""
        if device not in self._shown:
            self._look(device)
        return self._shown[device]

    def _at(self, device):
        return self.devices.sites[device], self.account.on(device)

    def _try(self, device, service, *arguments, **named):
        """Gives the id of the event that the service wrote, or None."""
        before = self.devices.events(device)
        try:
            service(self.devices.sites[device], *arguments, **named)
        except (InputError, RefusedError):
            self.tally[f"refused: {service.__name__}"] += 1
        new = {one: kind for one, kind in self.devices.events(device).items() if one not in before}
        return next((one for one, kind in new.items() if kind not in BY_THE_WAY), None)

    def _enter(self, device, kind, *about, quietly=False, **facts):
        self.account.add(device, self.time.wall, kind, *about, **facts)
        self.tally["steps" if kind == "work" else kind] += 1
        if not quietly:
            self._look(device)

    def _look(self, device):
        """Reads what the device shows, and checks it against the account."""
        site, view = self._at(device)
        found = sorted(records.search(site, Search()), key=lambda r: (r.mark, r.number, r.id))
        for record in found:
            self._learn_tags(record.mark, [record])
        self._shown[device] = {record.id: record for record in found}
        check_device(site, view, self.shown(device), self.time.wall, self.tally)

    def _learn_tags(self, mark, anchors):
        for anchor in anchors:
            self.account.tags.setdefault(anchor.id, Tag(mark, anchor.number))

    def _those(self, device, wanted=bool):
        return [r for r in self.shown(device).values() if r.status not in GONE and wanted(r)]

    def _pick(self, device, anchor, wanted=bool):
        those = self._those(device, wanted)
        return those[anchor % len(those)] if those else None
