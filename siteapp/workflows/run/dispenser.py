"""The cartridge and the mixer, which all the holes of a run share."""

from datetime import datetime, timedelta

from siteapp.model.events.facts import Cartridge
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.state import Run

# The share of the working time kept in hand when holes are grouped, and at which the bell rings.
RESERVE = 0.25
# Stands for a cartridge's size where that is not known. It is used until the crew says it is empty.
_UNTIL_EMPTY = 1e6


def usable_ml(anchor: Anchor) -> float:
    return max(1.0, (anchor.plan.cartridge or _UNTIL_EMPTY) - anchor.plan.allowances.discard_ml)


def in_dispenser(run: Run, anchor: Anchor) -> Cartridge | None:
    """The cartridge in use, if it is known to hold this hole's product."""
    cartridge = None if run.log.label_in_doubt else run.log.cartridge
    return cartridge if cartridge and cartridge.product == anchor.plan.product else None


def holes_left(cartridge: Cartridge | None, anchor: Anchor) -> int:
    """An estimate of how many more such holes the cartridge fills. A full cartridge gives at least
    1, even for a hole that takes several cartridges."""
    used = cartridge.used_ml if cartridge else 0
    left = int((usable_ml(anchor) - used) / (anchor.plan.counted_ml or 1) + 1e-6)
    return max(left, 0 if used else 1)


def needs_cartridge(run: Run, anchor: Anchor) -> bool:
    cartridge = in_dispenser(run, anchor)
    return not (cartridge and cartridge.confirmed and holes_left(cartridge, anchor))


def needs_mixer(run: Run, anchor: Anchor, now: datetime) -> bool:
    flowed_at = run.log.flowed_at
    if "mixer" not in run.log.fitted or flowed_at is None or now < flowed_at - timedelta(0, 5):
        return True
    spent_at = mixer_spent_at(run, anchor)
    return spent_at is not None and now > spent_at


def mixer_spent_at(run: Run, anchor: Anchor) -> datetime | None:
    working, flowed_at = anchor.plan.working_min, run.log.flowed_at
    return flowed_at + timedelta(minutes=working) if working and flowed_at else None


def at_a_time(run: Run, anchor: Anchor) -> int:
    """How many holes can be injected, and then set, within one working time and one cartridge."""
    seconds = (anchor.plan.working_min or 0) * 60 * (1 - RESERVE)
    in_time = int(seconds / (anchor.plan.allowances.seconds_per_hole or 1))
    return max(1, min(in_time, holes_left(run.log.cartridge, anchor)))
