"""The first event of a run: a new one, "same again", or work entered from paper."""

from dataclasses import asdict
from datetime import datetime

from siteapp.model.dates import to_utc
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.events import stamp
from siteapp.model.notes import PRACTICE, Json
from siteapp.workflows.run import conditions
from siteapp.workflows.run.act import done
from siteapp.workflows.run.assess import Context, assess, cure_unknown
from siteapp.workflows.run.dispensing import label_faults
from siteapp.workflows.run.state import Hole, Run
from siteapp.workflows.run.usual import condition_line

MOST_IN_A_RUN = 200
OF_THE_WORK = ("installer", "batch", "expiry", "set_at")
_MEASURED = ("temperature", "air_temperature", "cartridge_temperature")
_KEPT = ("drilling", "cleaning", "bit", "cartridge", "dispenser", "drilling_aid")


def _open(specified: Json, facts: Json, count: int, context: Context) -> Json:
    plan, as_designed = context.work_out(specified)
    new = [dict(zip(("id", "number"), context.new_anchor(), strict=True)) for _ in range(count)]
    on_a_plate = len(Description.read(specified).layout)
    for place, hole in enumerate(new):
        hole["plate"] = new[place - place % on_a_plate]["number"]
    anchors = [hole["id"] for hole in new]
    start = {
        "specified": specified,
        "product_name": plan["product_name"],
        "as_designed": as_designed,
        "afterwards": False,
        "says": "Run started",
        "new": new,
        "anchors": anchors,
    }
    effect = assess(Hole("", 0), facts, start, context)
    return start | {"effects": [effect | {"anchors": anchors}]}


def _specified(stated: Description, context: Context) -> Json:
    stated.require("project", "mark", "product", "element", "embedment", "installer")
    facts = stated.to_json() | {"product": context.find(stated.product or "").id}
    facts["count"] = stated.count or len(stated.layout)
    return {k: v for k, v in facts.items() if k not in (*OF_THE_WORK, *_MEASURED)}


def start_run(stated: Description, context: Context) -> Json:
    specified = _specified(stated, context)
    if specified["count"] > MOST_IN_A_RUN:
        raise InputError(f"count: a run takes at most {MOST_IN_A_RUN} anchors. Split the job.")
    if refusals := context.work_out(specified)[0]["refusals"]:
        raise InputError(" ".join(f"{note['message']} ({note['source']})" for note in refusals))
    return _open(specified, specified, specified["count"], context)


def same_again(last: Run, context: Context) -> Json:
    """What all of the last run's holes had in common is carried over; one hole's mishap is not."""
    holes = last.active or list(last.holes.values())
    specified = last.specified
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
    start = _open(specified, facts, specified["count"], context)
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


def from_paper(stated: Description, count: int, context: Context) -> Json:
    """Whatever is wrong with finished work is a deviation: the log holds what happened."""
    stated.require("project", "mark", "product", "element", "embedment", *OF_THE_WORK)
    specified, set_at = _specified(stated, context), _set_at(stated.set_at or "", context)
    facts = stated.to_json() | specified
    start = _open(specified, facts, count, context)
    effect = start["effects"][0]
    notes = label_faults(facts, set_at, context.zone)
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
    return start | {"afterwards": True, "says": "Entered afterwards, from paper"}


def _set_at(stated: str, context: Context) -> datetime:
    moment = to_utc(stated, context.zone)
    earliest = to_utc(f"{stated}T00:00", context.zone) if len(stated) == 10 else moment
    # A watch may run a little ahead of the device.
    if (earliest - context.now).total_seconds() > 300:
        raise InputError(
            f"set_at: {stated} is in the future. Check it, its time zone, and this device's clock."
        )
    return min(moment, context.now) if len(stated) == 10 else moment
