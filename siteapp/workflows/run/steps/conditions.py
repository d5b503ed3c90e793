"""The questions about the site that open a run, one step each."""

from siteapp.model.events.facts import Confirmed
from siteapp.model.fields import FIELDS
from siteapp.model.notes import PRACTICE, Citation
from siteapp.workflows.plan.result import Plan
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.steps.step import Choice, Step, ids

# In the order asked. The key of each is the field that it fills.
TITLES = {
    "direction": "Direction",
    "temperature": "Concrete temperature",
    "air_temperature": "Air temperature",
    "cartridge_temperature": "Cartridge temperature",
    "hole": "Dry, wet or flooded",
    "young_concrete": "Concrete under 21 days old",
}
# What the weather changes, so it is never carried over.
FRESH = ("temperature", "air_temperature", "hole")

_TEXTS = {
    "direction": "Which way does the hole go?",
    "temperature": "Measure the concrete itself, at the hole.",
    "air_temperature": "This mortar's times go by the air as well.",
    "cartridge_temperature": "Measure it. The pack gives the range.",
    "hole": "Wet is damp or soaked concrete. Flooded is water standing in the hole.",
    "young_concrete": "Was the concrete cast at least 21 days ago?",
}
_OPTIONS: dict[str, dict[str, object]] = {
    "direction": {"Down": "down", "Horizontal": "horizontal", "Overhead": "overhead"},
    "hole": {"Dry": "dry", "Wet": "wet", "Flooded": "flooded"},
    "young_concrete": {"21 days or more": False, "Younger": True, "Not known": None},
}


def asked_for(plan: Plan) -> list[str]:
    return [key for key in TITLES if key != "air_temperature" or plan.facts["times_follow_air"]]


def asked_of(anchor: Anchor) -> list[str]:
    return asked_for(anchor.plan)


def answered(key: str, value: object, more: str = "") -> Confirmed:
    """The fact that confirms a question about the site. A value of None means "not measured" or
    "not known"."""
    detail = "" if value is None else FIELDS[key].show(value) + more
    return Confirmed(key, detail=detail, done=value is not None)


def citation_of(key: str, anchor: Anchor) -> Citation:
    plan = anchor.plan
    if key == "cartridge_temperature" and (covered := plan.cartridge_temperatures):
        return covered.citation
    return plan.times_citation if key in FRESH else PRACTICE


def condition_step(key: str, anchors: tuple[Anchor, ...]) -> Step:
    anchor_ids, entry = ids(anchors), None
    if key in _OPTIONS:
        options = _OPTIONS[key]
    else:
        entry = Choice("state", "OK", anchor_ids, asks=(key,))
        concrete = {anchor.facts.get("temperature") for anchor in anchors}
        options = {}
        if key != "temperature" and len(concrete) == 1 and (same := concrete.pop()) is not None:
            options[f"Also {same:g} °C"] = same
        options["Not measured"] = None
    scheduled = anchors[0].specified.get(key) if key == "direction" else None
    if scheduled:
        options = dict(sorted(options.items(), key=lambda option: option[1] != scheduled))
    choices = tuple(
        Choice(f"state:{str(value).lower()}", label, anchor_ids, values={key: value})
        for label, value in options.items()
    )
    title = "Age of the concrete" if key == "young_concrete" else TITLES[key]
    text = _TEXTS[key]
    if key == "cartridge_temperature":
        covered = anchors[0].plan.cartridge_temperatures
        text = f"Measure it. It must be {covered.text}." if covered else text
    elif scheduled:
        text += f" {'The schedule' if anchors[0].fixing else 'Its description'} says {scheduled}."
    citation = None if key == "direction" else citation_of(key, anchors[0])
    return Step(key, title, text, anchors, citation, entry, choices)
