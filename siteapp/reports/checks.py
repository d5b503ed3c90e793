"""The design check as designed and as built, side by side."""

import math

from siteapp.design.result import MODE_NAMES, percent
from siteapp.model.notes import Json
from siteapp.model.numbers import at_least, figure
from siteapp.reports.flow import Cell, Row, Section, Setter
from siteapp.reports.paper import BLACK, DARK, MID, Box, Shape

_NO_CHECK = "No design check was made."
_NAMES = 46  # the width of the column that names the modes
_GUTTER = 8


def check_section(
    setter: Setter, width: float, designed: Json | None, built: Json | None, loads: str = ""
) -> Section:
    title = Cell(0, _NAMES, "DESIGN CHECK")
    if designed is None and built is None:
        rows = [setter.row(Cell(0, width, _NO_CHECK))]
        return Section("check", width, setter.heading(width, title), rows, setter.em)
    half = (width - _NAMES + _GUTTER) / 2 - _GUTTER
    sides = [(_NAMES, designed), (width - half, built)]
    heads = Cell(_NAMES, half, "As designed"), Cell(width - half, half, "As built")

    def pair(label: str, texts: list[str], bold: bool = False) -> list[Row]:
        """One row with a text for each side, or a long text once where the sides agree."""
        if not any(texts):
            return []
        cells = [Cell(x, half, text, bold) for (x, _), text in zip(sides, texts, strict=True)]
        too_long = setter.typeface.width(texts[0], setter.size) > half
        if texts[0] == texts[1] and too_long and not bold:
            cells = [Cell(_NAMES, width - _NAMES, f"Both: {texts[0]}")]
        return [setter.row(Cell(0, _NAMES - 2, label, ink=DARK), *cells, rule=width, keep=bold)]

    checks = [designed or {}, built or {}]
    rows = pair("Verdict", [_verdict(designed), _verdict(built)], bold=True)
    rows += pair("Governing", [_name(check.get("governing") or "") for check in checks], bold=True)
    rows += pair("Refused because", [_refusals(check) for check in checks])
    for mode in dict.fromkeys(mode for check in checks for mode in check.get("modes") or {}):
        rows += _mode_row(setter, width, half, mode, sides)
    rows += pair("Design resistance", [_resistances(check) for check in checks])
    rows += pair("Method", [check.get("method") or "" for check in checks])
    if loads:
        label = Cell(0, _NAMES - 2, "Design loads, as built", ink=DARK)
        rows.append(setter.row(label, Cell(_NAMES, width - _NAMES, loads), rule=width))
    return Section("check", width, setter.heading(width, title, *heads), rows, setter.em)


def _verdict(check: Json | None) -> str:
    if check is None:
        return _NO_CHECK
    if refusals := check.get("refusals"):
        names = dict.fromkeys(note["code"].replace("_", " ") for note in refusals)
        return f"REFUSED: {', '.join(names)}"
    if not _loaded(check):
        return "No loads stated: resistances only" if check["ok"] else "DOES NOT PASS"
    return f"{'Passes' if check['ok'] else 'OVERLOADED'} at {_percent(check['utilisation'])}"


def _percent(utilisation: float) -> str:
    return "> 999 %" if utilisation > 9.99 else percent(utilisation)


def _resistance(force: float) -> str:
    """Rounded down, so that a load of the figure shown passes."""
    return f"{math.floor(10 * force + 1e-6) / 10:.1f} kN"


def _loaded(check: Json) -> bool:
    return bool(check.get("utilisation"))


def _name(mode: str) -> str:
    return MODE_NAMES.get(mode, mode.replace("_", " ")).capitalize()


def _refusals(check: Json) -> str:
    return " ".join(note["message"] for note in check.get("refusals") or ())


def _resistances(check: Json) -> str:
    parts = [
        f"{name} {_resistance(force)}"
        for name in ("tension", "shear")
        if (force := check.get(f"{name}_resistance")) is not None
    ]
    parts += [
        f"{name.replace('_', ' ')} {at_least(length)} mm"
        for name in ("required_embedment", "development_length")
        if (length := check.get(name)) is not None
    ]
    return ", ".join(parts)


def _mode_row(
    setter: Setter, width: float, half: float, mode: str, sides: list[tuple[float, Json | None]]
) -> list[Row]:
    cells: list[Cell] = []
    bars: list[Shape] = []
    for x, check in sides:
        if not check or not (result := (check.get("modes") or {}).get(mode)):
            continue
        action, resistance = result.get("action"), result.get("resistance")
        share = result.get("utilisation") if _loaded(check) else None
        bold = share is not None and mode == check.get("governing")
        # An interaction is a sum of ratios, and has no force to show.
        if resistance is not None and not mode.endswith("interaction"):
            acting = "" if share is None or action is None else f"{figure(action)} of "
            cells.append(Cell(x, half * 0.43, f"{acting}{_resistance(resistance)}", bold))
        if share is not None:
            cells.append(Cell(x + half * 0.78, half * 0.22, _percent(share), bold, right=True))
            frame = Box(x + half * 0.44, 0.35 * setter.em, half * 0.33, 0.75 * setter.em)
            filled = frame._replace(width=frame.width * min(share, 1), ink=BLACK if bold else MID)
            bars += [filled, frame._replace(line=0.15)]
    if not cells:
        return []
    row = setter.row(Cell(0, _NAMES - 2, _name(mode), ink=DARK), *cells, rule=width)
    row.keep = any(cell.bold for cell in cells)
    row.shapes += bars
    return [row]
