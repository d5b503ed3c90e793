"""Bars and the plan of a fixing, in text."""

from siteapp.design.result import MODE_NAMES, percent
from siteapp.model.notes import Json
from siteapp.model.numbers import figure
from siteapp.workflows.sketch import Sketch

_ROWS = 11
_TALL = 2  # a character cell is about twice as high as it is wide


def bar(share: float, width: int) -> str:
    filled = min(width, max(share > 0, int(share * width)))
    return "█" * filled + "░" * (width - filled)


def mode_bars(check: Json, width: int) -> str:
    """The governing mode is marked ▶, and an overloaded one with !."""
    lines = []
    names = max((len(MODE_NAMES[name]) for name in check["modes"]), default=0)
    beside = width - names - 10 >= 8
    for name, mode in check["modes"].items():
        share = mode["utilisation"]
        label = f"{'▶' if name == check['governing'] else ' '} {MODE_NAMES[name]}"
        figures = f"{percent(share):>6}{'!' if share > 1 + 1e-9 else ''}"
        if beside:
            lines.append(f"{label:<{names + 3}}{bar(share, width - names - 10)}{figures}")
        else:
            lines += [label, f"  {bar(share, width - 9)}{figures}"]
    return "\n".join(lines)


def plan_view(sketch: Sketch, width: int) -> str:
    """To scale, with the back at the top. An edge is a heavy line, and the plate a light one."""
    left, front, right, back = sketch.view
    scale = min((width - 1) / (right - left), _TALL * (_ROWS - 1) / (back - front))

    def column(x: float) -> int:
        return round((min(max(x, left), right) - left) * scale)

    def row(y: float) -> int:
        return round((back - min(max(y, front), back)) * scale / _TALL)

    grid = [["·"] * (column(right) + 1) for _ in range(row(front) + 1)]

    def fill(x0: float, y0: float, x1: float, y1: float, sign: str) -> None:
        for line in grid[row(y1) : row(y0) + 1]:
            line[column(x0) : column(x1) + 1] = sign * (column(x1) - column(x0) + 1)

    if sketch.plate:
        fill(*sketch.plate, "▒")
    for edge in sketch.edges:
        if edge.at is not None and edge.name in ("edge_left", "edge_right"):
            fill(edge.at, front, edge.at, back, "┃")
        elif edge.at is not None:
            fill(left, edge.at, right, edge.at, "━")
    for x, y in sketch.anchors:
        fill(x, y, x, y, "●")
    edges = [f"{edge.name[5:]} {figure(edge.distance)}" for edge in sketch.edges]
    legend = [f"Edges: {', '.join(edges[:2]) or 'none'}", ", ".join(edges[2:])]
    return "\n".join([*map("".join, grid), "x → right, y ↑ back", *filter(None, legend)])
