"""The one vocabulary of flags, JSON keys and forms, and how each value is read."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from siteapp.model.batches import read_batch, read_label
from siteapp.model.dates import read_expiry, read_moment
from siteapp.model.errors import InputError
from siteapp.model.names import OneOf, read_concrete, read_element
from siteapp.model.notes import Values
from siteapp.model.numbers import Quantity, figure
from siteapp.model.text import quoted, read_text

MOST_ON_A_PLATE = 100
LONGEST_REMARKS = 1000


@dataclass(frozen=True, slots=True)
class Field:
    label: str
    reader: Callable[[object], Any]

    @property
    def unit(self) -> str:
        unit = self.reader.unit if isinstance(self.reader, Quantity) else ""
        return "" if unit == "share" else unit

    @property
    def options(self) -> tuple[object, ...]:
        return self.reader.values if isinstance(self.reader, OneOf) else ()

    def show(self, value: object) -> str:
        """A value with its unit, as a screen or a record prints it."""
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, int | float):
            return f"{figure(value, 3)} {self.unit}".strip()
        return json.dumps(value) if isinstance(value, tuple | list) else str(value)


class _Stress(Quantity):
    """Reads a stress in MPa, which may also be typed as N/mm²."""

    def __call__(self, value: object) -> float:
        if isinstance(value, str):
            value = re.sub(r"(?i) ?(mpa|n ?/ ?mm[2²])$", "", read_text(value, 40))
        return Quantity("", self.least, self.most)(value)


def _read_positions(value: object) -> tuple[tuple[float, float], ...]:
    wanted = "write them as [[x, y], [x, y], …], in mm."
    if isinstance(value, str):
        try:
            value = json.loads(read_text(value, 5000))
        except (ValueError, RecursionError):
            raise InputError(wanted) from None
    if not isinstance(value, list | tuple) or not value:
        raise InputError(wanted)
    if len(value) > MOST_ON_A_PLATE:
        raise InputError(f"a plate takes at most {MOST_ON_A_PLATE} anchors, not {len(value)}.")
    if not all(isinstance(point, list | tuple) and len(point) == 2 for point in value):
        raise InputError(wanted)
    coordinate = Quantity("mm", -100_000, 100_000)
    points = tuple((coordinate(x), coordinate(y)) for x, y in value)
    if len(set(points)) < len(points):
        raise InputError("two anchors have the same position.")
    return points


_DEPTH = Quantity("mm", 10, 10_000)
_DISTANCE = Quantity("mm", 1, 100_000)
_TEMPERATURE = Quantity("°C", -60, 100)
_SHEAR = Quantity("kN", -100_000, 100_000)
_MOMENT = Quantity("kNm", -100_000, 100_000)
_ALONG = Quantity("", 1, MOST_ON_A_PLATE, whole=True)
YES_NO = OneOf({True: "yes, y, 1, ja, on", False: "no, n, 0, nein, off"})

_DRILLING = {
    "hammer": "HD, hammer drill, hammer drilled, hammer drilling, SDS",
    "hollow": "HDB, hollow bit, hollow drill, hollow drill bit",
    "air": "CD, compressed air, air drill, air drilling",
    "diamond": "DD, core, cored, coring, diamond core, diamond cored, diamond drilling",
}
_CLEANING = {
    "MAC": "AC, hand pump, pump",
    "CAC": "compressed air",
    "SPCAC": "flush",
    "HDB": "hollow, hollow bit",
}
_HOLE = {"dry": "", "wet": "damp, saturated, water saturated", "flooded": "water filled"}
_USE = {
    "anchor": "",
    "connection": "rebar connection",
    "anchorage": "end anchorage, anchorage length",
    "lap": "lapped, lap splice, lap length, splice, overlap",
}
_DIRECTION = {
    "down": "downward, downwards, floor",
    "horizontal": "wall, sideways",
    "overhead": "up, upward, upwards, ceiling, soffit",
}


FIELDS: dict[str, Field] = {
    "product": Field("Product", read_text),
    "element": Field("Element", read_element),
    "steel": Field("Steel", partial(read_text, limit=40)),
    "embedment": Field("Embedment", _DEPTH),
    "hole_depth": Field("Hole depth", _DEPTH),
    "bit": Field("Drill bit", Quantity("mm", 4, 200)),
    "drilling": Field("Drilling", OneOf(_DRILLING)),
    "cleaning": Field("Cleaning", OneOf(_CLEANING)),
    "hole": Field("Hole", OneOf(_HOLE)),
    "direction": Field("Direction", OneOf(_DIRECTION)),
    "concrete": Field("Concrete", read_concrete),
    "cracked": Field("Cracked concrete", YES_NO),
    "young_concrete": Field("Concrete under 21 days old", YES_NO),
    "temperature": Field("Concrete temperature", _TEMPERATURE),
    "air_temperature": Field("Air temperature", _TEMPERATURE),
    "cartridge_temperature": Field("Cartridge temperature", _TEMPERATURE),
    "count": Field("Anchors", Quantity("", 1, 100_000, whole=True)),
    "cartridge": Field("Cartridge size", Quantity("ml", 50, 10_000)),
    "dispenser": Field("Dispenser", OneOf({"hand": "manual", "battery": "", "pneumatic": "air"})),
    "drilling_aid": Field("Drilling aid", YES_NO),
    "use": Field("Use", OneOf(_USE)),
    "thickness": Field("Member thickness", Quantity("mm", 10, 100_000)),
    "columns": Field("Columns (along x)", _ALONG),
    "rows": Field("Rows (along y)", _ALONG),
    "spacing_x": Field("Spacing x", _DISTANCE),
    "spacing_y": Field("Spacing y", _DISTANCE),
    "positions": Field("Positions", _read_positions),
    "edge_left": Field("Edge left", _DISTANCE),
    "edge_right": Field("Edge right", _DISTANCE),
    "edge_front": Field("Edge front", _DISTANCE),
    "edge_back": Field("Edge back", _DISTANCE),
    "tension": Field("Tension", Quantity("kN", 0, 100_000)),
    "shear_x": Field("Shear x", _SHEAR),
    "shear_y": Field("Shear y", _SHEAR),
    "moment_x": Field("Moment x", _MOMENT),
    "moment_y": Field("Moment y", _MOMENT),
    "torsion": Field("Torsion", _MOMENT),
    "plate_x": Field("Plate x", _DISTANCE),
    "plate_y": Field("Plate y", _DISTANCE),
    "lever_arm": Field("Lever arm", Quantity("mm", 0, 10_000)),
    "restrained": Field("Fixture cannot rotate", YES_NO),
    "sustained": Field("Sustained share", Quantity("share", 0, 1)),
    "dense_reinforcement": Field("Dense reinforcement", YES_NO),
    "splitting_reinforcement": Field("Splitting reinforcement", YES_NO),
    "edge_reinforcement": Field("Edge reinforcement", YES_NO),
    "temperature_range": Field(
        "Temperature range", OneOf({"I": "1", "II": "2", "III": "3", "IV": "4"})
    ),
    "working_life": Field("Working life in years", OneOf({50: "50 years", 100: "100 years"})),
    "seismic": Field("Seismic category", OneOf({"none": "no, false", "C1": "", "C2": ""})),
    "gap_filled": Field("Gap in fixture filled", YES_NO),
    "displacement_limit": Field("Displacement limit (C2)", Quantity("mm", 0.01, 100)),
    "bond_conditions": Field("Bond conditions", OneOf({"good": "", "poor": ""})),
    "k_m": Field("Effect of links, k_m", OneOf({0: "", 6: "", 12: ""})),
    "k_tr": Field("Amount of links, K_tr", Quantity("", 0, 1)),
    "f_bd": Field("Design bond strength, f_bd", _Stress("MPa", 0.1, 10)),
    "alpha_lb": Field("Factor on least length, α_lb", Quantity("", 1, 1.5)),
    "lapped_share": Field("Share of bars lapped", Quantity("share", 0, 1)),
    "compression": Field("Bar in compression", YES_NO),
    "lap_gap": Field("Clear gap to existing bar", Quantity("mm", 0, 2000)),
    "end_cover": Field("End cover of existing bar", Quantity("mm", 0, 2000)),
    "gamma_c": Field("γ_c", Quantity("", 1, 3)),
    "project": Field("Project", read_text),
    "mark": Field("Mark", partial(read_text, limit=40)),
    "location": Field("Location", partial(read_text, limit=120)),
    "remarks": Field("Remarks", partial(read_text, limit=LONGEST_REMARKS)),
    "drawing": Field("Drawing", partial(read_text, limit=120)),
    "revision": Field("Revision", partial(read_text, limit=40)),
    "installer": Field("Installer", read_text),
    "batch": Field("Batch", read_batch),
    "expiry": Field("Expiry", read_expiry),
    "set_at": Field("Set at", read_moment),
}


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def read_fields(typed: Mapping[str, object], known: Mapping[str, Field] = FIELDS) -> Values:
    """Canonical values for what was stated. One error names every field that is wrong.

    A GS1 code given as the batch also states the expiry. If one was typed too, the earlier counts.
    """
    values: Values = {}
    problems = []
    label = None
    for key, value in typed.items():
        name = key if key in known else re.sub(r"[\s\-]+", "_", str(key)[:80].strip().lower())
        if name not in known:
            problems.append(_unknown(name, known))
        elif name in values:
            problems.append(f"{name} is given twice.")
        elif not is_blank(value):
            try:
                values[name] = known[name].reader(value)
                if name == "batch" and "expiry" in known:
                    label = read_label(value)
            except InputError as error:
                problems.append(f"{name}: {error}")
        if len(problems) == 10:
            break
    if problems:
        raise InputError(" ".join(problems))
    return values | label.as_fields(values.get("expiry")) if label else values


def _unknown(name: str, known: Mapping[str, Field]) -> str:
    from difflib import get_close_matches

    near = get_close_matches(name, known, 1)
    return f"{quoted(name)} is not a field." + (f" Did you mean {near[0]}?" if near else "")
