"""The first event of a run: a new one, "same again", or work entered from paper."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime

from siteapp.model.dates import to_utc
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.events import stamp
from siteapp.model.notes import PRACTICE, Json, Note
from siteapp.workflows.project import witnessed_by
from siteapp.workflows.run import conditions
from siteapp.workflows.run.act import done
from siteapp.workflows.run.assess import Context, assess, cure_unknown
from siteapp.workflows.run.dispensing import label_faults
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.plates import DESIGN, GRID
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.usual import condition_line

MOST_IN_A_RUN = 200
OF_THE_WORK = ("installer", "batch", "expiry", "set_at")
_MEASURED = ("temperature", "air_temperature", "cartridge_temperature")
_KEPT = ("drilling", "cleaning", "bit", "cartridge", "dispenser", "drilling_aid")
_FOLLOWS = {
    "product": ("cartridge", "dispenser", "use"),
    "element": ("bit",),
    "positions": GRID,
    **dict.fromkeys(GRID, ("positions",)),
    "embedment": ("hole_depth",),
    "drilling": ("cleaning", "drilling_aid"),
}


@dataclass(frozen=True, slots=True)
class Place:
    """What the project and its schedule say about a mark."""

    witness: str = "none"
    # The schedule's line, and the planned anchors that this work is to fill.
    specified: Json | None = None
    planned: Sequence[Json] = ()
    # For each plate that they are on, the anchors that are set there already.
    fellows: Mapping[int, tuple[tuple[str, Json], ...]] = field(default_factory=dict)


def new_anchors(specified: Json, count: int, context: Context, first: int = 0) -> list[Json]:
    """They fill one plate after another. `first` is how many are already on the first plate."""
    on_a_plate, new, plate = len(Description.read(specified).layout), [], 0
    for place in range(first, first + count):
        anchor, number = context.new_anchor()
        plate = number - place % on_a_plate if place == first or place % on_a_plate == 0 else plate
        new.append({"id": anchor, "number": number, "plate": plate})
    return new


def _open(specified: Json, facts: Json, count: int, context: Context, place: Place) -> Json:
    new = [*place.planned, *new_anchors(specified, count - len(place.planned), context)]
    anchors, design = [hole["id"] for hole in new], context.design(specified)
    effect = assess(Hole("", 0, design=design), facts, context)
    return design | {
        "of": [specified["project"], specified["mark"]],
        "witness": place.witness,
        "afterwards": False,
        "says": "Run started",
        "new": new,
        "anchors": anchors,
        "effects": [effect | {"anchors": anchors}],
    }


def specification(stated: Description, context: Context) -> Json:
    stated.require("project", "mark", "product", "element", "embedment")
    facts = stated.to_json() | {"product": context.find(stated.product or "").id}
    facts["count"] = stated.count or len(stated.layout)
    return {k: v for k, v in facts.items() if k not in (*OF_THE_WORK, *_MEASURED)}


def _as_built(stated: Description, count: int, context: Context, place: Place) -> tuple[Json, Json]:
    """What is specified, and the facts. What the schedule leaves open, the work may state."""
    if place.specified is None:
        specified = specification(stated, context) | {"count": count}
        return specified, specified
    specified = place.specified | {"count": count}
    typed = {k: v for k, v in stated.to_json().items() if k not in ("project", "mark", "count")}
    if "product" in typed:
        typed["product"] = context.find(typed["product"]).id
    # What followed from a value that has changed is settled again.
    changed = [name for name in typed if typed[name] != specified.get(name)]
    stale = [name for cause in changed for name in _FOLLOWS.get(cause, ())]
    facts = {k: v for k, v in specified.items() if k not in stale} | typed
    return specified, {k: v for k, v in facts.items() if k not in (*OF_THE_WORK, *_MEASURED)}


def start_run(stated: Description, context: Context, place: Place) -> Json:
    count = stated.count or len(place.planned) or len(stated.layout)
    if count > MOST_IN_A_RUN:
        raise InputError(f"count: a run takes at most {MOST_IN_A_RUN} anchors. Split the job.")
    if place.specified and len(place.planned) < count:
        raise InputError(
            f"The schedule has {len(place.planned) or 'no'} anchors of {stated.mark} left to set. "
            "Take fewer, or have the supervisor revise it."
        )
    specified, facts = _as_built(stated, count, context, place)
    if refusals := context.work_out(facts)[0]["refusals"]:
        raise InputError(" ".join(f"{note['message']} ({note['source']})" for note in refusals))
    return _open(specified, facts, count, context, place)


def same_again(last: Run, context: Context, place: Place) -> Json:
    """What all of the last run's holes had in common is carried over; one hole's mishap is not."""
    holes = last.active or list(last.holes.values())
    specified = last.specified
    if place.specified:
        if not place.planned:
            raise InputError(f"The schedule has no anchors of {specified['mark']} left to set.")
        specified = place.specified | {"count": len(place.planned)}
    carried = [key for key in conditions.TITLES if key not in conditions.FRESH]
    carried = [key for key in carried if all(key in hole.done for hole in holes)]
    common = {
        name: holes[0].facts.get(name)
        for name in (*carried, *_KEPT)
        if len({hole.facts.get(name) for hole in holes}) == 1
    }
    facts = {k: v for k, v in (specified | common).items() if v is not None}
    if context.work_out(facts)[0]["refusals"]:
        facts, common = specified, {}
    start = _open(specified, facts, specified["count"], context, place)
    lines = [
        condition_line(key, common[key], holes[0], ", as in the run before")
        for key in carried
        if key in common
    ]
    lines.append(done("kit", "Kit", PRACTICE, "as in the run before"))
    start["effects"][0]["done"] = lines
    start |= {"says": "Run started: same again", "follows": last.id}
    if last.cartridge:
        start["cartridge"] = last.cartridge | {"confirmed": False, "excused": False}
    if (mixer := last.fitted.get("mixer")) and mixer.at:
        line = {"title": mixer.title, "detail": mixer.detail, **asdict(mixer.citation)}
        line |= {"confirmed": True, "at": stamp(mixer.at), "who": mixer.who}
        start |= {"fitted": {"mixer": line}, "flowed_at": stamp(last.flowed_at)}
    return start


def from_paper(stated: Description, count: int, context: Context, place: Place) -> Json:
    """Whatever is wrong with finished work is a deviation: the log holds what happened."""
    set_at = moment_set(stated.set_at or "", context)
    specified, facts = _as_built(stated, count, context, place)
    facts = stated.to_json() | facts
    start = _open(specified, facts, count, context, place)
    effect = start["effects"][0]
    notes = label_faults(facts, set_at, context.zone)
    if place.specified and not place.planned:
        message = "The schedule has no such anchor left. Check that it was not entered twice."
        notes.append(Note("not_scheduled", message, DESIGN))
    if witnessed_by(place.witness, facts):
        message = "No witness is recorded, and the project asks for one."
        notes.append(Note("no_witness", message, "The project's rule"))
    missing = {"temperature": "the concrete's temperature", "hole": "whether the hole was wet"}
    unknown = [cure_unknown(words) for name, words in missing.items() if name not in facts]
    effect |= {
        "deviations": effect.pop("objections", []) + [n.to_json() for n in notes + unknown],
        "set_at": stamp(set_at),
        "batches": [stated.batch],
        **{k: None if unknown else effect["plan"][k] for k in ("cure_min", "initial_cure_min")},
    }
    hole = Hole("", 0, plan=effect["plan"])
    effect["done"] = [
        condition_line(key, facts[key], hole, ", from paper") | {"confirmed": False}
        for key in conditions.asked_of(hole)
        if key in facts
    ]
    if len(stated.set_at or "") == 10:
        effect["remarks"] = ["Only the day of setting was given, so its latest moment was taken."]
    codes = {note["code"] for note in effect["deviations"]}
    for plate, fellows in place.fellows.items():
        anchors = [one["id"] for one in place.planned if one["plate"] == plate]
        group = assess(Hole("", 0, design=start, fellows=fellows), facts, context)
        if anchors and group.get("check") != effect.get("check"):
            more = [note for note in group.get("objections", ()) if note["code"] not in codes]
            start["effects"].append(
                {"anchors": anchors, "check": group["check"], "deviations": more}
            )
    return start | {"afterwards": True, "says": "Entered afterwards, from paper"}


def moment_set(stated: str, context: Context) -> datetime:
    moment = to_utc(stated, context.zone)
    earliest = to_utc(f"{stated}T00:00", context.zone) if len(stated) == 10 else moment
    # A watch may run a little ahead of the device.
    if (earliest - context.now).total_seconds() > 300:
        raise InputError(
            f"set_at: {stated} is in the future. Check it, its time zone, and this device's clock."
        )
    return min(moment, context.now) if len(stated) == 10 else moment
