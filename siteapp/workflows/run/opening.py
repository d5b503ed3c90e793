"""The first event of a guided run: a new one, or "same again"."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from siteapp.catalog.product import Product
from siteapp.model.description import BAR_USES, Description
from siteapp.model.errors import InputError
from siteapp.model.events import facts
from siteapp.model.events.bodies import Line, NewAnchor, RunStarted
from siteapp.model.events.facts import Fact
from siteapp.model.notes import PRACTICE, Note, Values
from siteapp.model.text import name_key
from siteapp.workflows.context import Context
from siteapp.workflows.fields import GRID, MEASURED, OF_THE_WORK, described, on_a_plate, stated
from siteapp.workflows.plan.plan import make_plan
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps import conditions
from siteapp.workflows.schedule.fixing import Fixing, differences
from siteapp.workflows.standing.versions import Files

MOST_IN_A_RUN = 200
_KEPT = ("steel", "drilling", "cleaning", "bit", "cartridge", "dispenser", "drilling_aid")
_OF_THE_KIT = ("product", "element", "steel", "drilling", "bit")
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

    witness: str
    # The product files that its line names.
    files: Files
    fixing: Fixing | None = None
    # The planned anchors that this work is to fill.
    planned: Sequence[NewAnchor] = ()
    # Without a schedule: the anchors on those plates of the mark that lack one.
    lacking: Sequence[Anchor] = ()

    def product(self, name: str, context: Context) -> Product:
        """The product of that name. The file that the line names is preferred to this device's."""
        own = self.files.get(self.fixing.line.file) if self.fixing else None
        if own and name_key(name) in map(name_key, (own.id, own.name, *own.aliases)):
            return own
        found = context.find(name)
        return own if own and own.id == found.id else found


def new_anchors(
    size: int, count: int, context: Context, vacant: Sequence[NewAnchor] = ()
) -> list[NewAnchor]:
    """`count` new anchors, each with an id and a number. They take the vacant places first, and
    then fill one plate of `size` after another."""
    new, plate = [], 0
    for place in range(count):
        anchor_id, number = context.new_anchor()
        if place < len(vacant):
            new.append(replace(vacant[place], id=anchor_id, number=number))
        else:
            plate = number if (place - len(vacant)) % size == 0 else plate
            new.append(NewAnchor(anchor_id, number, plate))
    return new


def _vacant(place: Place, specified: Values, count: int) -> list[NewAnchor]:
    """The vacant places, on earlier plates of the same size and location, that this run fills. Only
    anchors that do not make up a whole plate of their own take such a place."""
    size, plates = on_a_plate(specified), {anchor.plate.name: anchor for anchor in place.lacking}
    vacant: list[NewAnchor] = []
    for anchor in plates.values():
        if on_a_plate(anchor.facts) == size and anchor.facts.get("location") == specified.get(
            "location"
        ):
            new = anchor.work.new
            lost = (*anchor.plate.vacated, *[None] * anchor.plate.lacks)[: anchor.plate.lacks]
            vacant += (NewAnchor("", 0, new.plate, one, new.joins or anchor.run) for one in lost)
    return vacant[: count % size]


def opened(line: Line, context: Context, place: Place, *found: Fact) -> RunStarted:
    specified = line.specified
    count = specified["count"] - len(place.planned)
    vacant = _vacant(place, specified, count)
    new = (*place.planned, *new_anchors(on_a_plate(specified), count, context, vacant))
    return RunStarted(
        line,
        new,
        place.witness,
        context.stale_hours,
        facts=found,
        says="Run started",
    )


def specification(stated: Description, context: Context) -> Line:
    stated.require("project", "mark", "product", "element", "embedment")
    product = context.find(stated.product or "")
    fields = stated.to_json() | {"product": product.id, "count": stated.count or len(stated.layout)}
    specified = {k: v for k, v in fields.items() if k not in (*OF_THE_WORK, *MEASURED)}
    return Line(specified, context.file_of(product), context.allowances)


def line_for(stated: Description, count: int, context: Context, place: Place) -> Line:
    """The line for a run of `count` anchors: the schedule's, or without one the typed
    description."""
    line = place.fixing.line if place.fixing else specification(stated, context)
    return Line(line.specified | {"count": count}, line.file, context.allowances)


def differing(typed: Description, specified: Values, context: Context, place: Place) -> Values:
    """What was typed that the line does not say, and None for what has to be settled again."""
    values = {k: v for k, v in typed.to_json().items() if k not in ("project", "mark", "count")}
    if "product" in values:
        values["product"] = place.product(values["product"], context).id
    changed = differences(specified, specified | values, design_only=False)
    stale = [name for cause in changed for name in _FOLLOWS.get(cause, ())]
    # A lap is a lap with any product.
    stale = [name for name in stale if specified.get(name) not in BAR_USES]
    unsettled = {name: None for name in stale if name in specified and name not in values}
    return unsettled | {name: values[name] for name in changed}


def reading(values: Values, line: Line, product: Product, context: Context) -> list[Fact]:
    """A Reading of these values, which names the product file if it is not the line's. The list is
    empty if there is nothing to state."""
    file = context.file_of(product)
    return [facts.Reading(values, None if file == line.file else file)] * bool(
        values or file != line.file
    )


def refusals_of(values: Values, product: Product, context: Context) -> list[Note]:
    """Why the product's approval does not cover these values, with the names of other products that
    would do. Empty if it does cover them."""
    plan = make_plan(described(stated(values)), product, context.allowances, context.products)
    return plan.case.refusals


def start_run(stated: Description, context: Context, place: Place) -> RunStarted:
    count = stated.count or len(place.planned) or len(stated.layout)
    if count > MOST_IN_A_RUN:
        raise InputError(f"count: a run takes at most {MOST_IN_A_RUN} anchors. Split the job.")
    if place.fixing and len(place.planned) < count:
        raise InputError(
            f"The schedule has {len(place.planned) or 'no'} anchors of {stated.mark} left to set. "
            "Take fewer, or have the supervisor revise it."
        )
    line = line_for(stated, count, context, place)
    typed = differing(stated, line.specified, context, place)
    readings = {k: v for k, v in typed.items() if k not in (*OF_THE_WORK, *MEASURED)}
    values = line.specified | readings
    product = place.product(values["product"], context)
    if refusals := refusals_of(values, product, context):
        raise InputError(" ".join(f"{note.message} ({note.source})" for note in refusals))
    return opened(line, context, place, *reading(readings, line, product, context))


def same_again(last: Run, context: Context, place: Place) -> RunStarted:
    """The event that starts another run like the last. What all of the last run's holes had in
    common is carried over; one hole's mishap is not."""
    anchors, specified = last.active or list(last.anchors.values()), last.specified
    if place.fixing and not place.planned:
        raise InputError(f"The schedule has no anchors of {specified['mark']} left to set.")
    line = line_for(described(specified), len(place.planned) or specified["count"], context, place)
    product = place.product(line.specified["product"], context)
    asked = [key for key in conditions.TITLES if key not in conditions.FRESH]
    asked = [key for key in asked if all(_still_holds(anchor, key, context) for anchor in anchors)]
    read = {name for change in anchors[0].work.changes for name in change.values}
    chosen = [name for name in _KEPT if name in read or name in anchors[0].work.readings]
    common = {
        name: anchors[0].facts.get(name)
        for name in (*asked, *chosen)
        if len({anchor.facts.get(name) for anchor in anchors}) == 1
    }
    if refusals_of(line.specified | common, product, context):
        common = {}
    found = reading(common, line, product, context)
    for key in (key for key in asked if key in common):
        step = conditions.answered(key, common[key], ", as in the run before")
        # A temperature goes stale from when it was measured.
        step.at = anchors[0].done[key].since if key in MEASURED else None
        found.append(step)
    if not set(differences(anchors[0].facts, stated(line.specified | common))) & set(_OF_THE_KIT):
        detail = "as in the run before"
        found.append(facts.Confirmed("kit", "Kit", detail, True, PRACTICE.source, PRACTICE.basis))
    start = opened(line, context, place, *found, *_dispenser_of(last))
    return replace(start, says="Run started: same again", follows=last.id)


def _still_holds(anchor: Anchor, key: str, context: Context) -> bool:
    stale = anchor.work.too_old(context.now, anchor.log.stale_after) if anchor.log else ()
    return key in anchor.done and key not in stale


def _dispenser_of(last: Run) -> list[Fact]:
    log, found = last.log, list[Fact]()
    if log.label_in_doubt:
        return found
    if log.cartridge:
        found.append(facts.Loaded(replace(log.cartridge, confirmed=False, excused=False)))
    if (mixer := log.fitted.get("mixer")) and mixer.step.done and log.flowed_at:
        step = replace(mixer.step, at=mixer.at, who=mixer.who, anchors=None)
        found += facts.Fitted("mixer", step), facts.Flowed(log.flowed_at)
    return found
