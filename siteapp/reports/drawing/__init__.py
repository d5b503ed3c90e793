"""The drawing of a calculation: plan, section and loads, with a caption."""

from siteapp.model.names import element_kind
from siteapp.model.numbers import figure
from siteapp.reports.drawing.details import draw_loads, draw_section
from siteapp.reports.drawing.pen import Pen
from siteapp.reports.drawing.plan import draw_plan
from siteapp.reports.flow import Cell, Row, Setter
from siteapp.reports.pages import Part
from siteapp.reports.paper import DARK
from siteapp.workflows.calculation import Calculation
from siteapp.workflows.sketch import sketch_of

_BESIDE = 46
_TALLEST, _TALLEST_CROWDED, _CROWD = 85, 150, 16


def drawing(setter: Setter, width: float, calculation: Calculation) -> Part:
    stated, pen = calculation.stated, Pen(setter.typeface)
    sketch, diameter = sketch_of(stated), _diameter(calculation)
    most = _TALLEST_CROWDED if len(sketch.anchors) > _CROWD else _TALLEST
    scale, height = draw_plan(pen, stated, sketch, diameter, width - _BESIDE, most)
    middle = width - _BESIDE / 2
    beside = draw_loads(pen, stated, middle, draw_section(pen, stated, diameter, middle, 1.5))

    words = ["Dimensions are mm. A heavy line is an edge; elsewhere the concrete goes on."]
    words += [
        f"The {edge.name.removeprefix('edge_')} edge is {figure(edge.distance)} mm away, "
        "beyond the drawing."
        for edge in sketch.edges
        if edge.at is None
    ]
    if stated.plate_x and stated.plate_y:
        words.append(f"The plate is {figure(stated.plate_x)} × {figure(stated.plate_y)}.")
    if stated.loaded:
        words.append("The loads act where the axes cross.")
    if stated.shear_x or stated.shear_y:
        words.append("The arrow there is the resultant shear.")
    if stated.moment_x or stated.moment_y:
        words.append("Double arrows are moments, by the right-hand rule.")
    title = Cell(0, width, f"DRAWING: plan at 1:{scale:g} when printed on A4 at 100 %")
    caption = setter.row(Cell(0, width, " ".join(words), ink=DARK))
    return Part(setter.heading(width, title), [Row(max(height, beside), pen.shapes), caption])


def _diameter(calculation: Calculation) -> float:
    """0 for an element that the product does not have."""
    element = calculation.stated.element or ""
    if element not in calculation.product.elements:
        return 0
    cited = calculation.product.find(
        "diameter", {"element": element, "kind": element_kind(element)}
    )
    return float(cited.value) if cited else 0
