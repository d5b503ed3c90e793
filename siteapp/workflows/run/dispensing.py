"""The cartridge and the mixer, which all the holes of a run share."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from siteapp.model.dates import last_day
from siteapp.model.notes import PRACTICE, Json, Note
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.state import Run

# The share of the working time kept in hand when holes are grouped, and at which the bell rings.
RESERVE = 0.25


def usable_ml(hole: Hole) -> float:
    return float(hole.plan["cartridge"] - hole.plan["allowances"]["discard_ml"])


def in_dispenser(run: Run, hole: Hole) -> Json | None:
    """The cartridge in use, if it holds this hole's product."""
    cartridge = run.cartridge
    return cartridge if cartridge and cartridge["product"] == hole.plan["product"] else None


def holes_left(cartridge: Json, hole: Hole) -> int:
    """An estimate. A full cartridge starts any hole, even one that takes several."""
    left = int((usable_ml(hole) - cartridge["used_ml"]) / hole.plan["counted_ml"] + 1e-9)
    return max(left, 0 if cartridge["used_ml"] else 1)


def needs_cartridge(run: Run, hole: Hole) -> bool:
    cartridge = in_dispenser(run, hole)
    return not (cartridge and cartridge["confirmed"] and holes_left(cartridge, hole))


def needs_mixer(run: Run, hole: Hole, now: datetime) -> bool:
    if "mixer" not in run.fitted or run.flowed_at is None or now < run.flowed_at - timedelta(0, 5):
        return True
    spent_at = mixer_spent_at(run, hole)
    return spent_at is not None and now > spent_at


def mixer_spent_at(run: Run, hole: Hole) -> datetime | None:
    working = hole.plan["working_min"]
    return run.flowed_at + timedelta(minutes=working) if working and run.flowed_at else None


def at_a_time(run: Run, hole: Hole) -> int:
    """How many holes can be injected, and then set, within one working time and one cartridge."""
    seconds = (hole.plan["working_min"] or 0) * 60 * (1 - RESERVE)
    in_time = int(seconds / hole.plan["allowances"]["seconds_per_hole"])
    return max(1, min(in_time, holes_left(run.cartridge or {"used_ml": 0}, hole)))


def label_faults(label: Json, used_at: datetime, zone: str) -> list[Note]:
    """What is wrong with a cartridge's batch and expiry, on the day it is used."""
    if not label.get("batch") or not label.get("expiry"):
        message = "The cartridge's batch and expiry are not known. Use one whose label can be read."
        return [Note("label", message, str(PRACTICE))]
    if last_day(label["expiry"]) < used_at.astimezone(ZoneInfo(zone)).date():
        message = (
            f"The mortar of batch {label['batch']} is out of date: it expired {label['expiry']}. "
            "Use a cartridge that is in date."
        )
        return [Note("expired", message, "The cartridge's label")]
    return []
