"""Reads events of format 0001 into today's classes. No other module knows their shape.

Such an event carries its "effects": the changes that its author worked out for each anchor. `lift`
keeps the facts among them. A deviation becomes a Carried note, so that no hold is lost, and the
stored plans and checks are put by. The events themselves are never rewritten.

Format 0001 does not say what its author could see, nor which values a confirmed step showed.
`settle` works both out from the whole stream. Where it cannot tell, it takes an event as unseen,
which is the safe side.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import islice, pairwise
from typing import Any

from siteapp.model.allowances import Allowances
from siteapp.model.events import bodies, facts
from siteapp.model.events.bodies import Body, Ids, Line, NewAnchor
from siteapp.model.events.codec import decode, reader_of, require
from siteapp.model.events.event import Event, set_aside
from siteapp.model.events.facts import Fact, read_values
from siteapp.model.notes import Json, Note

VERSION = 1
_RESULTS = ("facts", "plan", "check", "cure_min", "initial_cure_min")
_DRILLED = re.compile(r"(\w+), bit ([0-9.]+), ([0-9.]+) mm deep")
_REPLACING = "Planned in place of "
# What the import that settled a dispute said, if it changed nothing else.
_SETTLING = "Schedule revised: "
_ids = reader_of(Ids)
_notes = reader_of(tuple[Note, ...])
_text = reader_of(str)
_number = reader_of(float)
_moment = reader_of(datetime | None)


def lift(kind: str, payload: Any) -> Body:
    """Today's body for a payload of format 0001. Raises MalformedError, or whatever a missing or
    misshapen part raises."""
    body = _LIFTS[kind](payload)
    body.says = _text(payload.get("says", ""))
    body.tap = payload.get("tap")
    return body


def _plain(kind: type[Body], *names: str) -> Callable[[Json], Body]:
    """A reader for a kind of payload whose keys are the same in both formats."""
    return lambda payload: decode(kind, {name: payload[name] for name in names if name in payload})


def _new(payload: Json) -> tuple[NewAnchor, ...]:
    kept = ("id", "number", "plate", "replaces")
    return tuple(
        decode(NewAnchor, {name: one[name] for name in kept if name in one})
        for one in payload.get("new", ())
    )


def _line(payload: Json, plan: Json) -> Line:
    allowances = decode(Allowances, plan.get("allowances", {}))
    results = {name: payload[name] for name in ("as_designed", "product_name")}
    specified = read_values(payload["specified"])
    return Line(specified, _text(plan["revision"]), allowances, results | {"plan": plan})


def _scheduled(payload: Json) -> Body:
    return bodies.Scheduled(
        _line(payload, payload["plan"]),
        new=_new(payload),
        withdrawn=_ids(payload.get("withdrawn", [])),
        restored=_ids(payload.get("restored", [])),
        removed=payload["says"] == "Taken off the schedule",
    )


def _planned(payload: Json) -> Body:
    new, says = _new(payload), payload["says"]
    if says.startswith(_REPLACING):
        # It names the rejected anchors by number only. That is enough to tell two places apart.
        new = tuple(replace(one, replaces=f"{says} ({n})") for n, one in enumerate(new))
    return bodies.Planned(new)


def number_replaced(replaces: str) -> int:
    """The anchor's number in a `replaces` that `_planned` made. 0 for any other."""
    if not (match := re.fullmatch(rf"{_REPLACING}no\. (.+): rejected \(([0-9]+)\)", replaces)):
        return 0
    spans = re.findall("([0-9]{1,6})(?:–([0-9]{1,6}))?", match[1])
    numbers = (n for first, last in spans for n in range(int(first), int(last or first) + 1))
    return next(islice(numbers, int(match[2]), None), 0)


def _run_started(payload: Json) -> Body:
    first, *others = payload["effects"]
    line, built = _line(payload, first["plan"]), read_values(first["facts"])
    readings = {k: v for k, v in built.items() if v != line.specified.get(k)}
    readings |= dict.fromkeys(line.specified.keys() - built.keys())
    found: list[Fact] = [facts.Reading(readings, line.file)]
    if afterwards := payload["afterwards"] is True:
        cleaning = read_values({"cleaning": first["plan"]["cleaning"]})
        found.append(facts.Fixed(built, cleaning, whole=True))
    found += _dispenser(payload)
    for effect in (first, *others):
        found += _facts_of(effect, paper=True)
    return bodies.RunStarted(
        line,
        _new(payload),
        _text(payload["witness"]),
        afterwards=afterwards,
        follows=payload.get("follows"),
        anchors=_ids(payload["anchors"]),
        facts=tuple(found),
    )


def _answered(payload: Json) -> Body:
    new, choice, values = _new(payload), _text(payload["choice"]), payload["values"]
    found = list(_dispenser(payload))
    for effect in payload["effects"]:
        anchors = _ids(effect["anchors"])
        own: list[Fact] = []
        # An anchor that replaces an abandoned one took the line's values, which are not readings.
        if "facts" in effect and not any(one.id in anchors for one in new):
            own.append(_reading(effect))
        if "injected" in effect:
            working = reader_of(float | None)(effect["injected"]["working_min"])
            own.append(facts.Injected(working, _number(payload["cartridge"]["poured_ml"])))
        if choice == "ran_out":
            own.append(facts.Reading(read_values(values)))
        elif choice == "colder":
            own.append(facts.Colder(_number(values["coldest"])))
        elif choice == "torque":
            own.append(facts.Torqued(_number(values["torque"])))
        elif choice == "witnessed":
            own.append(facts.Witnessed(_text(values["witness"]), "hints" not in effect))
        elif choice == "record":
            codes = (note.code for note in _notes(effect["deviations"]))
            own.append(facts.Insisted(tuple(facts.Seen(code, None) for code in codes)))
        for fact in own:
            fact.anchors = anchors
        found += own
        found += _facts_of(effect)
    return bodies.Answered(
        _text(payload["step"]),
        choice,
        new,
        _ids(payload.get("of", [])),
        anchors=_ids(payload["anchors"]),
        facts=tuple(found),
    )


def _reading(effect: Json) -> facts.Reading:
    file = effect.get("plan", {}).get("revision")
    return facts.Reading(read_values(effect["facts"]), file and _text(file))


def _confirmed(key: str, line: Json) -> facts.Confirmed:
    texts = map(_text, (key, line["title"], line["detail"], line["source"], line["basis"]))
    key, title, detail, source, basis = texts
    at, who = _moment(line.get("at")), _text(line.get("who", ""))
    return facts.Confirmed(key, title, detail, bool(line["confirmed"]), source, basis, "", at, who)


def _dispenser(payload: Json) -> Iterator[Fact]:
    if "cartridge" in payload:
        yield facts.Loaded(decode(facts.Cartridge, payload["cartridge"]))
    for part, line in payload.get("fitted", {}).items():
        yield facts.Fitted(part, line and _confirmed(part, line))
    if payload.get("flowed_at"):
        yield facts.Flowed(_moment(payload["flowed_at"]))


def _facts_of(effect: Json, paper: bool = False) -> list[Fact]:
    """The facts that an effect can hold, whichever kind of event carries it."""
    found: list[Fact] = []
    if results := {name: effect[name] for name in _RESULTS if name in effect}:
        require(all(type(results.get(name, {})) is dict for name in _RESULTS[:2]), "no results")
        found.append(facts.Stored(results))
    if "state" in effect:
        found.append(facts.Moved(facts.State(effect["state"])))
    if "detour" in effect:
        found.append(facts.Diverted(effect["detour"] and facts.Detour(effect["detour"])))
    if "redo" in effect:
        found.append(facts.Redo(_ids(effect["redo"])))
    if "set_at" in effect:
        found.append(facts.Inserted(_moment(effect["set_at"]) if paper else None))
    if "deviations" in effect:
        found += map(facts.Carried, dict.fromkeys(_notes(effect["deviations"])))
    found += (facts.Remark(_text(words)) for words in effect.get("remarks", ()))
    found += (_confirmed(line["key"], line) for line in effect.get("done", ()))
    anchors = _ids(effect["anchors"])
    for fact in found:
        fact.anchors = anchors
    return found


def _effects(payload: Json) -> dict[str, Any]:
    found = (fact for effect in payload["effects"] for fact in _facts_of(effect))
    return {"anchors": _ids(payload["anchors"]), "facts": tuple(found)}


def _amended(payload: Json) -> Body:
    """Reads an "amended" event: a correction, or a revised line as applied to one anchor."""
    (effect,) = payload["effects"]
    first: Fact
    if "design" in effect:
        hint = effect.get("hints", {}).get("revised")
        specified = read_values(effect["design"]["specified"])
        first = facts.Revised(specified, hint and decode(Note, hint))
    else:
        first = replace(_reading(effect), set_at=_moment(effect.get("set_at")))
    rest = _facts_of({name: part for name, part in effect.items() if name != "set_at"})
    return bodies.Corrected(anchors=_ids(payload["anchors"]), facts=(first, *rest))


def _photo(payload: Json) -> Body:
    title = _text(payload["effects"][0]["photo"]["title"])
    return bodies.Photographed(_text(payload["photo"]), title, anchors=_ids(payload["anchors"]))


def _decision(kind: type[bodies.Decision]) -> Callable[[Json], Body]:
    def lifted(payload: Json) -> Body:
        body = kind(reader_of(str | None)(payload["reason"]))
        body.named = _notes(payload["releases"]) if "releases" in payload else None
        if isinstance(body, bodies.Accepted):
            body.set_at = _moment(payload["set_at"])
        return body

    return lifted


def _worded(payload: Json) -> tuple[Note, ...]:
    worded: tuple[Note, ...] = _notes(payload.get("deviations", []))
    return worded


def _inspected(payload: Json) -> Body:
    # A defect that was already holding the anchor was recorded without a second hold.
    worded = _worded(payload)
    return bodies.Inspected(not worded, _text(payload["finding"]), worded=worded)


def _tested(payload: Json) -> Body:
    readings = _plain(bodies.Tested, "load", "hold", "movement", "gauge", "result")(payload["test"])
    return replace(readings, worded=_worded(payload))  # type: ignore[call-arg]


def _recalled(payload: Json) -> Body:
    project = reader_of(str | None)(payload["project"])
    return bodies.Recalled(_text(payload["batch"]), project, worded=_worded(payload))


_LIFTS: dict[str, Callable[[Json], Body]] = {
    "project": _plain(bodies.ProjectChanged, "name", "changes"),
    "scheduled": _scheduled,
    "planned": _planned,
    "run_started": _run_started,
    "answered": _answered,
    "undone": lambda payload: bodies.Undone(_text(payload["undoes"]), **_effects(payload)),
    "missed": lambda payload: bodies.Missed(**_effects(payload)),
    "photo": _photo,
    "clock": _plain(bodies.ClockJumped, "shift", "timed", "anchors", "behind", "reached"),
    "amended": _amended,
    "accepted": _decision(bodies.Accepted),
    "rejected": _decision(bodies.Rejected),
    "released": _decision(bodies.Released),
    "held": lambda payload: bodies.Held(worded=_worded(payload)),
    "note": _plain(bodies.Noted, "to"),
    "inspected": _inspected,
    "sampled": _plain(bodies.Sampled),
    "tested": _tested,
    "recalled": _recalled,
    "voided": _plain(bodies.Voided, "undoes", "anchors"),
    "vouched": _plain(bodies.Vouched, "file", "heads"),
}


def is_old(event: Event) -> bool:
    return event.version == VERSION


def unsynced(ordered: Sequence[Event]) -> list[Event]:
    """A run's events of format 0001, from the first `order` that two of them share onwards. Empty
    if no two share one."""
    old = list(filter(is_old, ordered))
    fork = next((a.order for a, b in pairwise(old) if a.order == b.order), None)
    return [] if fork is None else [event for event in old if event.order >= fork]


def settle(ordered: list[Event]) -> list[Event]:
    """The events of one stream, with what their authors saw and were shown filled in."""
    if not any(map(is_old, ordered)):
        return ordered
    places = Counter(event.order for event in ordered)

    def saw(event: Event, earlier: Event) -> bool:
        """Whether the author of `event` surely saw `earlier`. The author saw some event in each
        earlier place, so it is sure if `earlier` is alone in its place, or is from the same
        device."""
        alone = places[earlier.order] == 1 or earlier.device == event.device
        return earlier.order < event.order and alone

    if isinstance(start := ordered[0].body, bodies.RunStarted):
        return list(_settle_run(ordered, start.line.specified, saw))
    return [_with_sight(e, ordered, saw) if is_old(e) else e for e in ordered]


Sight = Callable[[Event, Event], bool]


def _with_sight(event: Event, ordered: Sequence[Event], saw: Sight) -> Event:
    body = event.body
    earlier = [one for one in ordered if one.order < event.order and is_old(one)]
    if not earlier:
        return event
    seen = [one for one in earlier if saw(event, one)]
    if isinstance(body, bodies.Scheduled):
        seen = earlier if body.says == _SETTLING else seen
        replaces = tuple(one.id for one in seen if isinstance(one.body, bodies.Scheduled))
        return replace(event, body=replace(body, replaces=replaces))
    rejections = [one for one in earlier if isinstance(one.body, bodies.Rejected)]
    if getattr(body, "named", None) == () and not any(one in seen for one in rejections):
        # There was no hold to release, so its author was looking at a rejected anchor.
        seen += rejections if len(rejections) == 1 else []
    if isinstance(body, bodies.Decision | bodies.Noted | bodies.ProjectChanged):
        return replace(event, body=replace(body, saw=tuple(one.id for one in seen)))
    return event


def _settle_run(ordered: Sequence[Event], specified: Json, saw: Sight) -> Iterator[Event]:
    aside = set_aside(ordered)
    revisions: dict[str, list[tuple[Event, Json]]] = {}
    drilled: set[str] = set()
    cleaning: dict[str, str] = {}
    for event in ordered:
        body = event.body
        if not is_old(event) or event.id in aside or not isinstance(body, bodies.OfARun):
            yield event
            continue
        more: list[Fact] = []
        for fact in body.facts:
            for anchor in fact.anchors or body.anchors:
                if isinstance(fact, facts.Revised):
                    revisions.setdefault(anchor, []).append((event, fact.specified))
                elif isinstance(fact, facts.Confirmed) and fact.key.startswith("clean-"):
                    cleaning[anchor] = fact.key.split("-")[1]
                elif isinstance(fact, facts.Confirmed) and fact.key == "drill":
                    known, assumed = revisions.get(anchor, []), _drilled(fact.detail)
                    shown = _shown(event, specified, known, assumed.get("hole_depth"), saw)
                    # From here on, that release let no revision change what was being built.
                    values = {} if anchor in drilled else shown
                    more.append(facts.Fixed(values, assumed, whole=True, anchors=(anchor,)))
                    drilled.add(anchor)
                elif isinstance(fact, facts.Injected) and anchor in cleaning:
                    assumed = {"cleaning": cleaning[anchor]}
                    more.append(facts.Fixed({}, assumed, whole=True, anchors=(anchor,)))
        if isinstance(body, bodies.Corrected):
            body = replace(body, saw=tuple(one.id for one in ordered if saw(event, one)))
        yield replace(event, body=replace(body, facts=(*more, *body.facts)))


def _drilled(detail: str) -> Json:
    if not (match := _DRILLED.fullmatch(detail)):
        return {}
    return {"drilling": match[1], "bit": _figure(match[2]), "hole_depth": _figure(match[3])}


def _figure(text: str) -> float:
    return float(text) if "." in text else int(text)


def _shown(
    event: Event, first: Json, revisions: list[tuple[Event, Json]], depth: float | None, saw: Sight
) -> Json:
    """The revision of the line that the Drill step showed. Where the order of events leaves that
    open, the depth in the step's detail decides."""

    def fits(line: Json) -> bool:
        drawn: float = line.get("hole_depth") or line["embedment"]
        return depth is not None and abs(drawn - depth) < 0.1

    seen = [first, *(line for revision, line in revisions if saw(event, revision))]
    possible = [line for revision, line in revisions if revision.order < event.order]
    return seen[-1] if fits(seen[-1]) else next(filter(fits, reversed(possible)), seen[-1])
