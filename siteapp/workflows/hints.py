"""What a photo cannot show. The thresholds are general practice, and no hint is a hold."""

from siteapp.model.notes import PRACTICE, Json, Note
from siteapp.model.numbers import figure
from siteapp.workflows.run.hole import Hole

# Drilling and cleaning one hole takes longer than this, even with a hollow bit.
_LEAST_SECONDS = 10
# A cartridge that has filled this many times what it holds cannot have filled the holes.
_OVERDRAWN = 1.5


def overdrawn(poured_ml: float, cartridge_ml: float) -> Json | None:
    """The hint for holes whose mortar one cartridge cannot have given."""
    if poured_ml <= _OVERDRAWN * cartridge_ml:
        return None
    message = (
        f"Holes that need {figure(poured_ml, 0)} ml were filled from one {cartridge_ml:g} ml "
        "cartridge. Check that they are full."
    )
    return Note("few_cartridges", message, str(PRACTICE)).to_json()


def hints_of(hole: Hole) -> tuple[Note, ...]:
    found = []
    if hole.run and hole.opening and hole.opening.payload["afterwards"]:
        found.append(("afterwards", "Entered afterwards, so no step was confirmed at the hole."))
    if any(event.kind == "clock" for event in hole.events):
        found.append(("clock", "The device's clock jumped during the work or the cure."))
    if words := _too_fast(hole):
        found.append(("too_fast", words))
    return (*hole.hints, *(Note(code, message, str(PRACTICE)) for code, message in found))


def _too_fast(hole: Hole) -> str | None:
    """From the run's start, since a crew may well do several steps and then confirm them."""
    if not (hole.opening and "inject" in hole.done and hole.injected_at):
        return None
    drilled = (e for e in hole.events if e.kind == "answered" and e.payload["step"] == "drill")
    count = max((len(event.payload["anchors"]) for event in drilled), default=1)
    seconds = (hole.injected_at - hole.opening.at).total_seconds()
    if not 0 <= seconds < _LEAST_SECONDS * count + 20:
        return None
    holes = "one hole" if count == 1 else f"{count} holes"
    return f"Drilling and cleaning {holes} was confirmed within {seconds:.0f} s of the run's start."
