"""Every rule of the judge. A rule yields the findings of one kind; RULES, at the end, lists them.

A rule on values is asked about each version of an anchor's values. Before injection its findings
stop the run, and afterwards they hold the anchor. A rule on history holds the anchor at any time.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from siteapp.design.result import percent
from siteapp.model.batches import batch_key, names_a_batch
from siteapp.model.dates import earliest_moment, last_day, local
from siteapp.model.description import BAR_USES, EDGES, LOADS
from siteapp.model.events import bodies, facts, format_0001
from siteapp.model.events.event import Event, canonical, set_aside
from siteapp.model.events.facts import Mishap, State
from siteapp.model.fields import FIELDS
from siteapp.model.names import corrosion_rank, either, strengths
from siteapp.model.notes import PACK, PRACTICE, Note, Values
from siteapp.model.numbers import duration
from siteapp.model.text import name_key
from siteapp.workflows.fields import (
    ASSUMPTIONS,
    BUILT,
    ENGINEERS,
    MEASURED,
    is_loaded,
    on_a_plate,
    stated,
)
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.work import CLEANING
from siteapp.workflows.standing import cure
from siteapp.workflows.standing.assessment import check_for
from siteapp.workflows.standing.bars import USUAL_CONCRETE
from siteapp.workflows.standing.findings import DESIGN, LOG, Finding
from siteapp.workflows.standing.plates import Trial
from siteapp.workflows.standing.proof import proof_load
from siteapp.workflows.standing.versions import Version
from siteapp.workflows.wording.check_text import method_name

Findings = Iterator[Finding]
# The key of an overload, whether it is the anchor's own or comes with its plate.
OVERLOAD = "overloaded"
_PRACTICE = str(PRACTICE)
_DECIDE = "Do not load it; have the supervisor decide."
_SPACINGS = ("spacing_x", "spacing_y")
_SMALLER_IS_WORSE = ("embedment", "thickness", *_SPACINGS, *EDGES)
_OF_A_LAP = {"lap_gap", "end_cover"}
_TOOLS = ("cartridge", "dispenser")


def _loads(*versions: Version) -> Values:
    """The greatest of each load. One that acts the other way has a key of its own, and so has the
    yield of a bar without a load, so that a change to either is never taken for a relief."""
    loads: Values = {}
    for values in (values for one in versions for values in (one.facts, one.design.specified)):
        for name in filter(values.get, LOADS):
            key = name if values[name] > 0 else f"-{name}"
            loads[key] = max(loads.get(key, 0), abs(values[name]))
        if values.get("use") in BAR_USES and not values.get("tension"):
            loads["yield"] = 1
    return loads


def _rests_on_everything(trial: Trial) -> Values:
    """The values for a finding that has no figure for how bad it is: the loads, the distances, and
    the fields of the build and the design. Any change that may be for the worse then makes it a new
    finding."""
    if trial.grounds is not None:
        return trial.grounds
    given = trial.version.facts
    known = trial.version.plan.facts | given
    values = _loads(trial.version)
    values |= {name: -given[name] for name in _SMALLER_IS_WORSE if name in given}
    if "concrete" in known:
        values["concrete"] = -strengths(known["concrete"])[0]
    for name in (*BUILT, *ENGINEERS):
        skipped = name in values or name in (*LOADS, *_TOOLS, "hole_depth")
        if not skipped and known.get(name) is not None:
            values[name] = FIELDS[name].show(known[name])
    trial.grounds = values
    return values


# Rules on values


def not_checked(trial: Trial) -> Findings:
    if not trial.version.checked:
        message = (
            "It cannot be checked, since this log lacks its product file. Sync with the device "
            "that has the file, or import the schedule again."
        )
        yield Finding(Note("unchecked", message, LOG), "unchecked", _rests_on_everything(trial))


def disputed_card(trial: Trial) -> Findings:
    if (product := trial.version.product) and product.rivals:
        message = (
            f"Different pack cards of {product.name} were entered on devices that did not know of "
            "each other. Have a supervisor enter it again, from the pack."
        )
        values: Values = {"cards": ", ".join(product.rivals)}
        yield Finding(Note("conflict", message, LOG), "conflict:card", values)


def outside_the_approval(trial: Trial) -> Findings:
    given, check = trial.version.facts, trial.version.check
    for note in trial.version.plan.refusals:
        # A wrong temperature or tool is no worse under a higher load, so its finding leaves the
        # loads out. A refusal that also stops the check rests on them.
        if check and note not in check.refusals:
            own = [note.code] if note.code in MEASURED else [*_TOOLS, "hole_depth"]
            values: Values = {name: str(given[name]) for name in ("product", *own) if name in given}
        else:
            # No times are looked up for such a plan, so another temperature is news as well.
            read = {name: str(given[name]) for name in MEASURED if name in given}
            values = _rests_on_everything(trial) | (read if trial.anchor.injected_at else {})
        yield Finding(note, note.code, values)


def unknown_cure(trial: Trial) -> Findings:
    words = {"temperature": "the concrete's temperature", "hole": "whether the hole was wet"}
    for name in cure.unknown_conditions(trial.anchor, trial.version):
        message = (
            f"The cure is unknown without {words[name]}. Establish it, or have the engineer decide."
        )
        yield Finding(Note("cure_unknown", message, _PRACTICE), f"cure_unknown:{name}")


def ice(trial: Trial) -> Findings:
    given = trial.version.facts
    if given.get("hole") == "flooded" and (temperature := given.get("temperature", 1)) <= 0:
        message = (
            f"Water in a hole at {temperature:g} °C may be ice, to which mortar does not bond. "
            "Thaw the concrete, then empty and clean the hole."
        )
        yield Finding(Note("ice", message, _PRACTICE), "ice", {"frost": -temperature})


def other_product(trial: Trial) -> Findings:
    version = trial.version
    built, wanted = version.facts["product"], version.design.specified["product"]
    # Work that was logged with an unknown mortar has its name, and its pack card has an id.
    if built != wanted and name_key(version.plan.product_name) != name_key(wanted):
        message = (
            f"{version.plan.product_name} is not the product specified, "
            f"{version.design.plan.product_name}. Use that, or have the engineer approve the "
            "change."
        )
        values: Values = {"built": built, "specified": wanted}
        # Without a check, nothing else would show that a release no longer fits the demand.
        values |= _rests_on_everything(trial) if _without_a_method(version) else {}
        yield Finding(Note("product", message, DESIGN), "product", values)


def other_direction(trial: Trial) -> Findings:
    built = trial.version.facts.get("direction")
    wanted = trial.version.design.specified.get("direction")
    # Without a schedule, the description is the installer's own, and the later word counts.
    if trial.anchor.fixing and built and wanted and built != wanted:
        message = (
            f"The direction is {built}, not the {wanted} specified. Check that this is the right "
            "place, or ask the engineer."
        )
        values: Values = {"built": built, "specified": wanted}
        yield Finding(Note("direction", message, DESIGN), "direction", values)


def less_durable_steel(trial: Trial) -> Findings:
    """Steel that resists corrosion less than specified, which no design check would show."""
    built, wanted = trial.version.facts.get("steel"), trial.version.design.specified.get("steel")
    if built and wanted and corrosion_rank(built) < corrosion_rank(wanted):
        message = (
            f"Steel {built} resists corrosion less than the {wanted} specified. Keep to the "
            "design, or ask the engineer."
        )
        values: Values = {"built": built, "specified": wanted}
        yield Finding(Note("not_as_specified", message, DESIGN), "corrosion", values)


def larger_plate(trial: Trial) -> Findings:
    more = on_a_plate(trial.version.facts) - on_a_plate(trial.version.design.specified)
    if more > 0:
        message = "The plate is stated to have more anchors than were specified. Ask the engineer."
        values = _loads(trial.version) | {"more": more}
        yield Finding(Note("not_as_specified", message, DESIGN), "not_as_specified:plate", values)


def refused_check(trial: Trial) -> Findings:
    if trial.fails and trial.check:
        for note in trial.check.refusals:
            yield Finding(note, note.code, _rests_on_everything(trial))


def overload(trial: Trial) -> Findings:
    check, designed = trial.check, trial.version.design.check
    if check is None or check.ok or (used := check.utilisation or 0) <= 1:
        return
    if trial.on_site is None or trial.on_site.ok:
        message = (
            f"It passes only with the {either(trial.others, 'and')} stated on site, and not with "
            "the engineer's. Have the schedule revised."
        )
        note = Note("design_values", message, DESIGN)
    else:
        message = f"This makes {percent(used)} of the design resistance"
        if designed and designed.ok:
            message += f", against {percent(designed.utilisation or 0)} as designed."
            message += " Keep to the design."
        else:
            message += ". Have the engineer change the design."
        note = Note("overloaded", message, f"Design check, {method_name(check)}")
    yield Finding(note, OVERLOAD, {"utilisation": used})


def _is_worse(name: str, built: Any, wanted: Any) -> bool:
    if name == "concrete":
        return strengths(built) < strengths(wanted)
    if name == "cracked":
        return bool(built)
    return name not in _SMALLER_IS_WORSE or built < wanted


def _checked_under_load(trial: Trial) -> bool:
    version, check = trial.version, trial.check
    if check is None or not check.worked_out or _never_wholly_checked(version):
        return False
    return is_loaded(version.facts) and is_loaded(version.design.specified)


def _never_wholly_checked(version: Version) -> bool:
    """With a pack card at most a lap's length is checked, and a lap whose line lacks its gap or end
    cover has not even all of that checked."""
    line = version.design.specified
    partly = line.get("use") == "lap" and not line.keys() >= _OF_A_LAP
    return partly or _without_a_method(version)


def _grounds(trial: Trial) -> Values:
    """What the release of a change rests on. Where no whole check is made, nothing else would
    show that the design has become harder."""
    version = trial.version
    return _rests_on_everything(trial) if _never_wholly_checked(version) else _loads(version)


def unproven_change(trial: Trial) -> Findings:
    """A change for the worse, where no check under load can show that it does no harm."""
    built, specified = trial.version.facts, trial.version.design.specified
    if _checked_under_load(trial):
        return
    if _without_a_method(trial.version):
        specified = {"concrete": USUAL_CONCRETE} | specified
    for name in ("element", "steel", "concrete", "cracked", *_SMALLER_IS_WORSE):
        value, wanted = built.get(name), specified.get(name)
        if value is None or wanted is None or value == wanted or not _is_worse(name, value, wanted):
            continue
        show = FIELDS[name].show
        message = (
            f"{FIELDS[name].label} is {show(value)}, not the {show(wanted)} specified, and no "
            "check under load covers that. Keep to the design, or ask the engineer."
        )
        values: Values = {"built": show(value), "specified": show(wanted)}
        if name in _SMALLER_IS_WORSE:
            values = {"short_by": wanted - value}
        note = Note("not_as_specified", message, DESIGN)
        yield Finding(note, f"not_as_specified:{name}", _grounds(trial) | values)
    if (fewer := on_a_plate(specified) - on_a_plate(built)) > 0:
        message = "Its plate was drilled for fewer anchors than are specified. Ask the engineer."
        note = Note("not_as_specified", message, DESIGN)
        yield Finding(note, "not_as_specified:fewer", _grounds(trial) | {"fewer": fewer})
    positions = built.get("positions"), specified.get("positions")
    grids = [f"{one.get('columns', 1)} × {one.get('rows', 1)}" for one in (built, specified)]
    if not (fewer or any(positions)) and grids[0] != grids[1]:
        message = f"Its plate is {grids[0]}, not the {grids[1]} specified. Ask the engineer."
        note = Note("not_as_specified", message, DESIGN)
        yield Finding(note, "not_as_specified:grid", _grounds(trial) | {"built": grids[0]})
    if any(positions) and canonical(positions[0]) != canonical(positions[1]):
        message = "A hole has moved, and no check under load covers that. Ask the engineer."
        note = Note("not_as_specified", message, DESIGN)
        values = _grounds(trial) | {"built": canonical(positions[0])}
        yield Finding(note, "not_as_specified:positions", values)


def _without_a_method(version: Version) -> bool:
    """Whether its product can never be checked, as with a pack card."""
    return version.product is not None and version.product.method is None


def _is_harmless(name: str, version: Version) -> bool:
    """Whether the anchor's value of a design field is known to be no worse than its line's."""
    built, wanted = version.facts[name], version.design.specified.get(name)
    if name in LOADS:
        return bool(abs(built) <= abs(wanted or 0) and built * (wanted or 0) >= 0)
    if name in ("gap_filled", "drilling_aid"):
        return bool(built or not wanted)
    if name == "hole_depth":
        return not _is_thin(version.facts) or built <= (wanted or version.design.plan.embedment)
    if name == "embedment":
        return not _is_thin(version.facts) or built <= wanted
    if name == "bit":
        return wanted in (None, built) or bool(version.plan.bit_allowed)
    return bool(built == wanted)


def unchecked_difference(trial: Trial) -> Findings:
    """Where no whole check is made, the line is all that is known to hold. So any design value that
    differs from it is a finding, unless it is known to be no worse."""
    version = trial.version
    if not _never_wholly_checked(version):
        return
    # The concrete and whatever is too small are left to `unproven_change`. A gap or an end cover
    # that only the site states can but add to the length that is checked.
    names = [n for n in ASSUMPTIONS if n not in _OF_A_LAP or n in version.design.specified]
    if _without_a_method(version):
        names += ("gap_filled", "drilling_aid", "bit", "embedment", "hole_depth")
    for name in names:
        if name in version.facts and not _is_harmless(name, version):
            shown = FIELDS[name].show(version.facts[name])
            message = (
                f"{FIELDS[name].label} is {shown}, which is not as specified, and no design check "
                "covers that. Keep to the design, or ask the engineer."
            )
            note = Note("not_as_specified", message, DESIGN)
            yield Finding(note, f"unchecked:{name}", _grounds(trial) | {"built": shown})


def _is_thin(values: Values) -> bool:
    """General practice: splitting is at its best in a member twice as thick as the embedment."""
    depth = values.get("hole_depth") or values["embedment"]
    return bool(values.get("thickness", 2 * depth) < 2 * depth)


def _weakens(version: Version, name: str) -> bool:
    """Whether that value leaves the anchor less resistance than the line's would."""
    built, wanted = version.facts[name], version.design.specified.get(name)
    reverted = {name: wanted} | ({"cleaning": None, "bit": None} if name == "drilling" else {})
    product = None if _without_a_method(version) else version.product
    as_drawn = product and check_for(stated(version.facts | reverted), product)
    if version.check and version.check.worked_out and as_drawn and as_drawn.worked_out:
        now, then = version.check.resistances, as_drawn.resistances
        return any(now[kind] < then[kind] - 1e-6 for kind in now.keys() & then.keys())
    if name in EDGES:
        # The reach of an edge by EN 1992-4: 7.2.2.5 in shear, and 7.2.1.4 for the cone.
        sheared = any(version.facts.get(load) for load in ("shear_x", "shear_y", "torsion"))
        return bool(built < (10 if sheared else 1.5) * version.facts["embedment"])
    if name in _SPACINGS:
        return bool(built < 3 * version.facts["embedment"])
    if name == "thickness":
        return _is_thin(version.facts)
    return built in ("diamond", "flooded") or (built, wanted) == ("wet", "dry")


def unproven_conditions(trial: Trial) -> Findings:
    """A new edge or thickness, other drilling or cleaning, or water that weakens a scheduled
    anchor, where no check under load can show that it does no harm.

    Without a schedule, such a value only completes the installer's own description.
    """
    built, specified = trial.version.facts, trial.version.design.specified
    if not trial.anchor.fixing or _checked_under_load(trial):
        return
    new = [name for name in EDGES if name not in specified]
    if _without_a_method(trial.version):
        new += (name for name in (*_SPACINGS, "thickness") if name not in specified)
    elif "thickness" not in specified and is_loaded(specified):
        new.append("thickness")
    for name in ("drilling", "hole", *["cleaning"] * ("cleaning" in specified), *new):
        if name in built and built[name] != specified.get(name) and _weakens(trial.version, name):
            shown = FIELDS[name].show(built[name])
            message = (
                f"{FIELDS[name].label} is {shown}, which is worse than the schedule has it, and no "
                "check under load covers that. Keep to the design, or ask the engineer."
            )
            values: Values = {"nearness": -built[name]} if name in new else {"built": shown}
            note = Note("not_as_specified", message, DESIGN)
            yield Finding(note, f"not_as_specified:{name}", _grounds(trial) | values)


# Rules on history

_MISHAPS = {
    Mishap.NOT_DONE: "Not done: {}. Have the supervisor decide what must be redone.",
    Mishap.NOT_MEASURED: f"The hole was moved, and its distances were not measured. {_DECIDE}",
    Mishap.NO_NEW_MIXER: (
        "Injected without a new mixer and the discard. Have the supervisor decide."
    ),
    Mishap.BAD_CARTRIDGE: (
        f"A cartridge that must not be used (batch {{}}) was said to be used already. {_DECIDE}"
    ),
    Mishap.NOT_FULL: f"No mortar showed at the mouth. {_DECIDE}",
    Mishap.LATE: f"Set after the working time. {_DECIDE}",
    Mishap.DISTURBED: f"Moved or loaded before the cure ended. {_DECIDE}",
    Mishap.TURNED: f"It turned or came out when tightened. {_DECIDE}",
    Mishap.REPORTED: f"The installer reports: “{{}}”. {_DECIDE}",
    Mishap.MISSED_TAP: "{} Have the supervisor find out why.",
    Mishap.INJECT_UNDONE: (
        "Injecting was taken back after the working time had run out, so gelled mortar may be in "
        "the hole. Have the supervisor look at it."
    ),
    Mishap.NOT_SCHEDULED: (
        "The schedule has no such anchor left. Check that it was not entered twice."
    ),
}


def _once(note: Note, event: Event) -> Finding:
    return Finding(note, f"{note.code}:{event.id}", derived=False)


def mishaps(anchor: Anchor) -> Findings:
    if not anchor.work.reports:
        return
    before = set(anchor.work.carried)
    for trouble, event in anchor.work.reported(facts.Trouble):
        message = _MISHAPS[trouble.what].format(trouble.words)
        note = Note(trouble.what.value, message, trouble.source or _PRACTICE)
        if note in before:
            again = f"; again at {local(event.at, event.zone, seconds=True)}, entry {event.id[:6]}"
            note = replace(note, source=note.source + again)
        before.add(note)
        yield _once(note, event)


def label_faults(label: Values, used_at: datetime, zone: str) -> Findings:
    """What is wrong with a cartridge's batch and expiry, on the day it is used."""
    if not names_a_batch(label.get("batch") or "") or not label.get("expiry"):
        message = "The cartridge's batch and expiry are not known. Use one whose label can be read."
        yield Finding(Note("label", message, _PRACTICE), "label")
    used_on, expiry = used_at.astimezone(ZoneInfo(zone)).date(), label.get("expiry")
    if expiry and (days := (used_on - last_day(expiry)).days) > 0:
        message = (
            f"The mortar of batch {label.get('batch') or 'unknown'} is out of date: it expired "
            f"{expiry}. Use a cartridge that is in date."
        )
        values: Values = {"days": days, "batch": batch_key(label.get("batch") or "")}
        yield Finding(Note("expired", message, "The cartridge's label"), "expired", values)


def _labels(anchor: Anchor, version: Version) -> Iterator[Values]:
    """The labels to judge: the version's own and, for work from paper, the expiry that a run which
    broke off read for the same batch, unless the expiry was corrected."""
    yield version.facts
    work, batch = anchor.work, version.facts.get("batch")
    corrected = any(one.saw is not None and "expiry" in one.values for one in work.changes)
    for one in (anchor, *anchor.others) if work.from_paper and not corrected else ():
        if one.log and not one.work.injection and (expiry := one.log.expiry_read(batch)):
            yield {"batch": batch, "expiry": expiry}


def bad_label(anchor: Anchor) -> Findings:
    for version in anchor.as_built if anchor.injected_at else ():
        assert anchor.injected_at
        used_at = version.set_at or anchor.injected_at
        for label in _labels(anchor, version):
            yield from label_faults(label, used_at, anchor.work.opening.zone)


def _trusted_clock(anchor: Anchor) -> bool:
    """Whether the time of injection can be set against a time from another clock."""
    return not anchor.work.jumped and (anchor.injected_at or cure.EARLIEST) >= cure.EARLIEST


def _working_time_left(anchor: Anchor, version: Version) -> timedelta | None:
    """How much of this version's working time was left when the element went in. Negative if it
    went in late, and None if the times cannot tell or the installer's word stands."""
    work, working = anchor.work, version.plan.working_min
    set_at = work.earliest_set_at(version.facts)
    if not (work.injection and work.injected_at and working and set_at):
        return None
    shown = work.injection.working_min or 0
    began = work.gels_at - timedelta(minutes=shown) if work.gels_at else work.injected_at
    if work.from_paper:
        return began + timedelta(minutes=working + 1) - set_at
    if version.set_at and "set_at" in version.facts and _trusted_clock(anchor):
        corrected = earliest_moment(version.facts["set_at"], work.opening.zone)
        if corrected > set_at:
            return began + timedelta(minutes=working + 1) - corrected
    # Within the time that a countdown showed, the installer's own word stands.
    return began + timedelta(minutes=working) - set_at if working < shown or not shown else None


def set_too_late(anchor: Anchor) -> Findings:
    for version in anchor.as_built:
        if (left := _working_time_left(anchor, version)) is not None and left < timedelta():
            working = duration(version.plan.working_min or 0)
            message = f"By the times recorded, it was set after the working time of {working}."
            note = Note("late", f"{message} {_DECIDE}", version.plan.sources["times"])
            yield Finding(note, "late", {"seconds": -left.total_seconds()})


def stale_hole(anchor: Anchor) -> Findings:
    if anchor.log and (stale := cure.stale_steps(anchor)):
        names = (key if key == CLEANING else FIELDS[key].label.lower() for key in stale)
        message = (
            f"It was injected more than {anchor.log.opened.stale_hours:g} h after these were "
            f"confirmed: {', '.join(names)}. {_DECIDE}"
        )
        yield Finding(Note("stale", message, _PRACTICE), "stale", dict.fromkeys(stale, 1))


def stale_cleaning_on_paper(anchor: Anchor) -> Findings:
    """A hole finished from paper too long after its run cleaned it. The run would have asked for
    the cleaning again, so the form has to say that it was done."""
    work = anchor.work
    set_at = work.earliest_set_at(anchor.facts) if work.from_paper else None
    if not (work.set_by and set_at) or format_0001.is_old(work.set_by):
        return
    # The form's own word, and what was stated after it.
    events = {event.id for event in work.events}
    said = [values for values, event in work.read if event is work.set_by]
    said += (change.values for change in work.changes if change.event in events)
    if work.injection or any("cleaning" in values for values in said):
        return
    for one in (anchor, *anchor.others):
        if one.log and CLEANING in one.work.too_old_for_paper(set_at, one.log.stale_after):
            message = (
                "The hole had waited too long after its cleaning, and the form does not say that "
                f"it was cleaned again. {_DECIDE}"
            )
            yield Finding(Note("stale", message, _PRACTICE), "stale:paper")


def cleaned_by_another_card(anchor: Anchor) -> Findings:
    """A hole that was cleaned as a pack card said, where the card or the product has since been
    corrected to one with other cleaning."""
    passes = (one.step for key, one in anchor.done.items() if key.startswith("clean-"))
    # A card without cleaning sent the crew to the pack, which they are taken to have followed.
    by_card = {step.title for step in passes if step.basis == PACK}
    for version in anchor.as_built if by_card and anchor.work.injection else ():
        if (product := version.product) is None:
            continue
        steps = (one for one in version.plan.steps if one.stage == "clean")
        asked = [one.title for one in steps if one.citation != PRACTICE or not product.is_card]
        if not by_card.issuperset(asked):
            message = f"It was cleaned as an earlier pack card said, and not as now. {_DECIDE}"
            note = Note("not_done", message, str(product.bands_citation))
            yield Finding(note, "not_done:card", {"asked": ", ".join(asked)})


def never_emptied(anchor: Anchor) -> Findings:
    """A hole that was said to be flooded only after injection, so the run never had it emptied."""
    flooded = any(version.plan.has_step("water") for version in anchor.as_built)
    if flooded and anchor.work.injection and "water" not in anchor.done:
        message = f"The hole was flooded, and no step says that it was emptied. {_DECIDE}"
        yield Finding(Note("not_done", message, _PRACTICE), "not_done:water")


def wrong_clock(anchor: Anchor) -> Findings:
    if moment := cure.wrong_time(anchor):
        message = (
            f"It is recorded as set at {local(moment, anchor.work.opening.zone)}, which cannot be "
            "right, so its cure is unknown. Have the supervisor correct the time of setting."
        )
        yield Finding(Note("clock", message, _PRACTICE), "clock")


def cold_cure(anchor: Anchor) -> Findings:
    for temperature, event in anchor.colder if anchor.injected_at else ():
        for product in filter(None, (version.product for version in anchor.as_built)):
            if temperature < (least := product.bands[0].coldest):
                message = (
                    f"{FIELDS['temperature'].show(temperature)} was read during the cure, "
                    f"below {product.name}'s {least:g} °C. The cure is unknown. {_DECIDE}"
                )
                note = Note("cure_too_cold", message, str(product.bands_citation))
                yield Finding(note, f"cure_too_cold:{event.id}")


def too_tight(anchor: Anchor) -> Findings:
    for torque, _ in anchor.work.reported(facts.Torqued):
        for plan in (version.plan for version in anchor.as_built):
            if plan.max_torque and torque.applied > plan.max_torque:
                message = (
                    f"Tightened to {torque.applied:g} Nm, past the {plan.max_torque:g} Nm allowed. "
                    "Ask the engineer."
                )
                note = Note("torque", message, str(plan.instruction("torque").citation))
                yield Finding(note, "torque", {"over": torque.applied - plan.max_torque})


def tightened_too_soon(anchor: Anchor) -> Findings:
    """A nut tightened before the cure ended. The step is offered only after the cure, but the
    curing time can later turn out to be longer."""
    torque = anchor.done.get("torque")
    if torque and torque.step.done and (cured_at := cure.hard_at(anchor)) and torque.at < cured_at:
        message = f"It was tightened before its minimum curing time had passed. {_DECIDE}"
        note = Note("early_torque", message, str(anchor.plan.instruction("cure").citation))
        yield Finding(note, "early_torque", {"seconds": (cured_at - torque.at).total_seconds()})


def tested_too_soon(anchor: Anchor) -> Findings:
    for event in (one for one in anchor.review.events if isinstance(one.body, bodies.Tested)):
        if (cured_at := cure.hard_at(anchor)) and event.at < cured_at:
            message = f"It was proof loaded before its minimum curing time had passed. {_DECIDE}"
            note = Note("early_test", message, str(anchor.plan.instruction("cure").citation))
            early_by: Values = {"seconds": (cured_at - event.at).total_seconds()}
            yield Finding(note, f"early_test:{event.id}", early_by)


def no_witness(anchor: Anchor) -> Findings:
    if anchor.injected_at and "witness" not in anchor.done and anchor.needs_witness:
        message = "No witness is recorded, and the project asks for one."
        yield Finding(Note("no_witness", message, "The project's rule"), "no_witness")


def failing_plate(anchor: Anchor) -> Findings:
    """What the check of another anchor on the plate finds, if worse than the anchor's own."""

    def finding(mate: Anchor, result: str, key: str, values: Values) -> Finding:
        message = f"With no. {mate.number} on the same plate, the group {result}. Ask the engineer."
        return Finding(Note("group", message, DESIGN), key, values)

    mates = [(mate, mate.check) for mate in anchor.failing if mate.id != anchor.id and mate.check]
    if not (mates and anchor.check):
        return
    mate, check = max(mates, key=lambda pair: pair[1].utilisation or 0)
    if (used := check.utilisation or 0) > max(1, anchor.check.utilisation or 0) + 1e-9:
        yield finding(mate, f"is at {percent(used)}", OVERLOAD, {"utilisation": used})
    own = [one.seen for one in anchor.on_values]
    for mate, check in mates:
        refusals = (one for one in mate.on_values if one.note in check.refusals)
        for refusal in (one for one in refusals if not one.is_among(own)):
            yield finding(mate, "cannot be checked", "group", refusal.values)


def _differs(partial: Anchor, anchor: Anchor) -> bool:
    """Whether a run that broke off says anything that the finished account does not."""
    work = partial.work
    known = (*work.fixed, *work.readings)
    values, final = (one.plan.facts | one.facts for one in (partial, anchor))
    differing = (
        n for n in BUILT if n in known and canonical(values.get(n)) != canonical(final.get(n))
    )
    log = partial.log
    mixer, cartridge = (log.fitted.get("mixer"), log.cartridge) if log else (None, None)
    bad_tools = (mixer and not mixer.step.done) or (cartridge and cartridge.excused)
    return bool(work.insisted or work.reports or work.carried or bad_tools) or any(differing)


def two_accounts(anchor: Anchor) -> Findings:
    def contradicts(other: Anchor) -> bool:
        # A run that broke off, on a device that synced only after it was finished on paper.
        finished = anchor.work.from_paper and not format_0001.is_old(anchor.work.opening)
        broke_off = not other.injected_at and other.work.state != State.ABANDONED
        return not (finished and broke_off) or _differs(other, anchor)

    if not (anchor.others or anchor.work.forks):
        return
    rivals = sum(other.work.has_news and contradicts(other) for other in anchor.others)
    given_up = sum(other.work.state == State.ABANDONED for other in anchor.others)
    for accounts in dict.fromkeys((anchor.work.forks, rivals and rivals + 1)):
        if accounts and (anchor.work.worked or anchor.work.forks):
            message = (
                f"This anchor has {accounts} accounts, from devices or runs that did not know of "
                "each other. All are in its history. Have the supervisor find out which holds."
            )
            values: Values = {"accounts": accounts} | ({"given_up": given_up} if given_up else {})
            yield Finding(Note("conflict", message, LOG), "conflict", values)


DUPLICATE = Note(
    "duplicate",
    "Another device gave this mark and number to another anchor. Have the supervisor find out "
    "whether there are two holes or one.",
    LOG,
)


def one_number_twice(anchor: Anchor) -> Findings:
    if anchor.twins and anchor.fixing:
        yield Finding(DUPLICATE, "duplicate", {"anchors": len(anchor.twins) + 1})


def off_the_schedule(anchor: Anchor) -> Findings:
    if anchor.withdrawn and anchor.work.worked and anchor.state != State.ABANDONED:
        message = "This anchor has been taken off the schedule. Ask the engineer."
        yield Finding(Note("withdrawn", message, DESIGN), "withdrawn")


def source_of(event: Event) -> str:
    return f"{event.who}, {local(event.at, event.zone)}, entry {event.id[:6]}"


def held_by(event: Event) -> Findings:
    """The findings that the event raises, if it is a hold, a recall, an inspection that found a
    defect, or a failed proof test."""
    body = event.body
    if not isinstance(body, bodies.Holding):
        return
    if body.worded:
        yield from (_once(note, event) for note in body.worded)
    elif isinstance(body, bodies.Held | bodies.Recalled):
        yield _once(Note(body.kind, body.says, source_of(event)), event)
    elif isinstance(body, bodies.Inspected) and not body.sound:
        message = f"Put on hold: inspection: {body.finding}"
        yield _once(Note("held", message, source_of(event)), event)
    elif isinstance(body, bodies.Tested) and body.result == bodies.Result.FAIL:
        message = f"{body.says}. Ask the engineer."
        yield _once(Note("proof_failed", message, source_of(event)), event)


def holds(anchor: Anchor) -> Findings:
    for event in (*anchor.review.events, *anchor.inherited):
        failed_test = isinstance(event.body, bodies.Tested)
        for finding in held_by(event):
            # A failure that was tolerated under one load is not tolerated under a higher one.
            yield replace(finding, values=_carried(anchor)) if failed_test else finding


def _carried(anchor: Anchor) -> Values:
    """The anchor's loads, and the most tension in kN on one anchor of its plate, which another
    anchor's values can raise."""
    tension = max(anchor.check.anchor_tensions, default=0) if anchor.check else 0
    return _loads(*anchor.as_built) | ({"anchor_tension": tension} if tension else {})


def void_objection(anchor: Anchor) -> Findings:
    """A hold for each rejection, correction or defect that came from an installer's device. Such a
    device can make no decision, but anyone may hold an anchor."""
    void = set_aside(anchor.said) if anchor.said else ()
    events = [event for event in anchor.said if event.id in void]
    if log := anchor.log:
        events += (event for event in log.void_corrections if anchor.id in log.anchors_of(event))
    for event in events:
        defect = isinstance(event.body, bodies.Inspected) and not event.body.sound
        if defect or isinstance(event.body, bodies.Rejected | bodies.Corrected):
            message = f"Put on hold, since this came from an installer's device: {event.says}"
            yield _once(Note("held", message, source_of(event)), event)


def yielded_steel(anchor: Anchor) -> Findings:
    for event in anchor.review.events:
        body = event.body
        if isinstance(body, bodies.Tested) and all(n.code != "proof_yield" for n in body.worded):
            for note in proof_load(anchor).warnings(body.load):
                if note.code == "proof_yield":
                    yield _once(replace(note, source=source_of(event)), event)


# An unreadable event of one of these kinds can hide nothing bad, so it does not hold the anchor.
_FAVOURABLE = ("accepted", "released", "sampled", "voided", "photo", "planned")


def unreadable_entry(anchor: Anchor) -> Findings:
    events = [event for event in anchor.review.events if isinstance(event.body, bodies.Malformed)]
    events += (
        (e for e in anchor.log.unreadable if e.id not in anchor.log.withdrawn) if anchor.log else ()
    )
    events += anchor.fixing.unreadable if anchor.fixing and anchor.work.worked else ()
    for event in events:
        if event.kind not in _FAVOURABLE:
            message = (
                f"An entry about this anchor ({event.kind}) cannot be read. Have the supervisor "
                "find out what it said."
            )
            yield _once(Note("unreadable", message, source_of(event)), event)


class Rules(NamedTuple):
    on_values: tuple[Callable[[Trial], Findings], ...]
    on_history: tuple[Callable[[Anchor], Findings], ...]


RULES = Rules(
    on_values=(
        not_checked,
        disputed_card,
        outside_the_approval,
        other_product,
        other_direction,
        less_durable_steel,
        larger_plate,
        refused_check,
        overload,
        unproven_change,
        unproven_conditions,
        unchecked_difference,
        unknown_cure,
        ice,
    ),
    on_history=(
        mishaps,
        bad_label,
        set_too_late,
        stale_hole,
        stale_cleaning_on_paper,
        cleaned_by_another_card,
        never_emptied,
        wrong_clock,
        cold_cure,
        too_tight,
        tightened_too_soon,
        tested_too_soon,
        no_witness,
        two_accounts,
        off_the_schedule,
        holds,
        void_objection,
        yielded_steel,
        unreadable_entry,
        one_number_twice,
        failing_plate,
    ),
)
