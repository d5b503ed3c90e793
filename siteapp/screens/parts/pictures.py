"""Pictures in text: a section through the hole, and the countdown's large figures."""

from siteapp.model.numbers import figure
from siteapp.workflows.plan.result import Plan

_LENGTH = 26
_OUTSIDE = 3
# Three by five dots each, row by row.
_FIGURES = {
    "0": "### #.# #.# #.# ###",
    "1": ".#. ##. .#. .#. ###",
    "2": "### ..# ### #.. ###",
    "3": "### ..# ### ..# ###",
    "4": "#.# #.# ### ..# ..#",
    "5": "### #.. ### ..# ###",
    "6": "### #.. ### #.# ###",
    "7": "### ..# ..# ..# ..#",
    "8": "### #.# ### #.# ###",
    "9": "### #.# ### ..# ###",
    ":": ". # . # .",
}


def section(plan: Plan, step: str) -> str:
    """A section through the hole at that step, with the mouth on the left. Depths are to scale."""
    depth, embedment = plan.hole_depth or plan.embedment, plan.embedment

    def at(mm: float) -> int:
        return min(_LENGTH, max(1, round(_LENGTH * mm / depth)))

    tip = at(embedment) if embedment == depth else min(at(embedment), _LENGTH - 1)
    fill, marks = at(plan.empty_mm or 0), [(tip, f"embedment {figure(embedment)}")]
    if step == "drill":
        inside = " " * (_OUTSIDE + _LENGTH)
    elif step == "inject":
        inside = " " * (_OUTSIDE + fill) + "▓" * (_LENGTH - fill)
    else:
        rest = " " if step == "marks" else "▓"
        inside = "═" * (_OUTSIDE - 1) + "╪" + "═" * tip + rest * (_LENGTH - tip)
    if step != "drill":
        words = "fill mark" if plan.fill_mark is not None else "mortar from"
        marks.insert(0, (fill + 1, f"{words} {figure(plan.empty_mm or 0, 0)}"))
    bit = f"{plan.bit:g} × " if plan.bit else ""
    marks.append((_LENGTH, f"hole {bit}{figure(depth)} mm"))
    concrete = " " * _OUTSIDE + "░" * (_LENGTH + 2)
    return "\n".join([concrete, inside + "░░", concrete, *(_pointer(*mark) for mark in marks)])


def _pointer(place: int, words: str) -> str:
    column = _OUTSIDE + place - 1
    return f"{words} ↑".rjust(column + 1) if column > len(words) else " " * column + f"↑ {words}"


def large(seconds: int, width: int) -> str:
    text = f"{seconds // 60}:{seconds % 60:02}"
    rows = [".".join(_FIGURES[c].split()[row] for c in text) for row in range(5)]
    scale = max(1, min(3, width // len(rows[0])))
    return "\n".join(row.replace("#", "█" * scale).replace(".", " " * scale) for row in rows)
