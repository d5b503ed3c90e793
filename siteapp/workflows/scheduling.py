"""What one line of a schedule changes in the log."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from siteapp.design.result import verdict
from siteapp.model.description import Description
from siteapp.model.notes import Json
from siteapp.model.numbers import spans
from siteapp.workflows import amending, streams
from siteapp.workflows.fixing import Fixing, changes_in_words, differences
from siteapp.workflows.run.assess import Context
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.opening import new_anchors

# What a planned anchor's record and the shopping list read of a plan.
_KEPT = (
    "product", "product_name", "maker", "document", "revision", "assumed", "warnings", "drilling",
    "bit", "cleaning", "hole_depth", "cartridge", "counted_ml", "brush", "brush_min", "plug",
    "piston_plug", "mixer_extension", "max_torque",
)  # fmt: skip
# Every record carries the event that planned it, so a long line takes several.
_PER_EVENT = 50


@dataclass(slots=True)
class Change:
    mark: str
    # "new", "changed", "unchanged" or "removed"
    kind: str
    # What changed, and whatever else the supervisor should know of it.
    words: list[str] = field(default_factory=list)
    # The verdict of a check that does not pass.
    flag: str | None = None
    added: int = 0
    withdrawn: int = 0
    # The ids of anchors that are begun and that it affects.
    affected: list[str] = field(default_factory=list)
    # (stream, kind, payload)
    entries: list[tuple[str, str, Json]] = field(default_factory=list)

    def to_json(self) -> Json:
        return {name: getattr(self, name) for name in self.__slots__ if name != "entries"}


def worked_out(specified: Json, context: Context) -> tuple[Json, list[Json]]:
    """The payload of a `scheduled` event but for its anchors, and the plan's refusals."""
    plan = context.work_out(specified)[0]
    return context.design(specified) | {"plan": {key: plan[key] for key in _KEPT}}, plan["refusals"]


def change_of(line: Json, fixing: Fixing | None, holes: Sequence[Hole], context: Context) -> Change:
    """`line` is from `worked_out`, and `holes` are all that the mark has, scheduled or not."""
    specified, checked = line["specified"], line["as_designed"]
    before, count = fixing.specified if fixing else {}, specified["count"]
    changed = differences(before, specified, design_only=False)
    change = Change(specified["mark"], "changed" if fixing else "new")
    change.flag = verdict(checked) if checked and not checked["ok"] else None
    if fixing and changed:
        change.words.append(changes_in_words(before, specified, changed))
    on_a_plate = _on_a_plate(specified)
    if count % on_a_plate:
        change.words.append(f"count is anchors in all: {count} do not fill plates of {on_a_plate}")
    live = [hole for hole in holes if hole.state != "abandoned" and not hole.review.rejected]
    planned = sorted((hole for hole in live if not hole.run), key=lambda hole: -hole.number)
    regrouped = fixing is not None and _on_a_plate(before) != on_a_plate
    withdrawn = planned if regrouped else planned[: max(0, len(live) - count)]
    kept = len(live) - len(withdrawn)
    new = new_anchors(specified, max(0, count - kept), context, kept)
    change.added, change.withdrawn = len(new), len(withdrawn)
    if withdrawn:
        change.words.append(f"no. {spans(h.number for h in withdrawn)} taken off: bin their tags")
    if kept > count:
        change.words.append(f"{kept} anchors are begun, which is more than the {count} scheduled")
    if live and not fixing:
        change.words.append(f"{len(live)} anchors already in the log count towards it")
    restored = [hole.id for hole in live if fixing and hole.id in fixing.withdrawn]
    if changed or new or withdrawn or restored or (fixing and fixing.disputed):
        says = "Schedule revised: " + "; ".join(change.words) if fixing else "Scheduled"
        moves = {"withdrawn": [hole.id for hole in withdrawn], "restored": restored}
        _write(change, line | {"says": says} | moves, new)
    _revise(change, [hole for hole in live if hole.run], specified, context)
    if not change.entries:
        change.kind = "unchanged"
    return change


def _on_a_plate(specified: Json) -> int:
    if "positions" in specified or "columns" in specified or "rows" in specified:
        return len(Description.read(specified).layout)
    return 1


def _write(change: Change, payload: Json, new: list[Json]) -> None:
    of = [payload["specified"]["project"], payload["specified"]["mark"]]
    stream = streams.of_fixing(*of)
    change.entries.append((stream, "scheduled", payload | {"of": of, "new": new[:_PER_EVENT]}))
    for start in range(_PER_EVENT, len(new), _PER_EVENT):
        more = {"of": of, "new": new[start : start + _PER_EVENT], "says": "Planned"}
        change.entries.append((stream, "planned", more))


def _revise(change: Change, begun: list[Hole], specified: Json, context: Context) -> None:
    flagged: list[int] = []
    held: list[int] = []
    for hole in begun:
        if (effect := amending.revision(hole, specified, context)) is None:
            continue
        says = effect.get("remarks", ["The schedule moved it to another location."])[0]
        payload = {"says": says, "anchors": [hole.id], "effects": [effect | {"anchors": [hole.id]}]}
        change.entries.append((hole.run or "", "amended", payload))
        if "hints" in effect:
            change.affected.append(hole.id)
            (held if effect.get("deviations") else flagged).append(hole.number)
    if held:
        change.words.append(f"no. {spans(held)} already set, and now ON HOLD")
    if flagged:
        change.words.append(f"no. {spans(flagged)} already begun: checked again, and flagged")


def removal(fixing: Fixing, holes: Sequence[Hole]) -> Change:
    """Its planned anchors go. Those that are begun are held for the engineer."""
    live = [hole for hole in holes if hole.state != "abandoned" and hole.id not in fixing.withdrawn]
    change = Change(fixing.specified["mark"], "removed" if live else "unchanged")
    change.affected = [hole.id for hole in live if hole.worked]
    change.withdrawn = len(live) - len(change.affected)
    if change.affected:
        change.words.append(f"{len(change.affected)} anchors already begun, and now ON HOLD")
    if live:
        gone = {"says": "Taken off the schedule", "withdrawn": [hole.id for hole in live]}
        _write(change, fixing.latest.payload | gone | {"restored": []}, [])
    return change
