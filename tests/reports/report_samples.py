"""Records to print, and ways to read a PDF back."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import combinations

import pypdfium2
import zxingcpp

from siteapp.design.result import CheckResult, Mode
from siteapp.model.ids import make_id
from siteapp.model.notes import PRACTICE, Citation, Note
from siteapp.workflows.plan.result import Plan
from siteapp.workflows.records.record import Record, StepLine

START = datetime(2026, 7, 14, 7, 30, tzinfo=UTC)
MM = 72 / 25.4
STEPS = [
    ("Conditions", "18 °C, dry, down", "Working and curing times"),
    ("Kit at hand", "", None),
    ("Drill", "Ø14 mm, 120 mm deep", "Installation instructions, step 1"),
    ("Blow out 2 ×", "air ≥ 6 bar", "Installation instructions, CAC steps 2a to 2c"),
    ("Brush 2 ×", "brush ≥ 14.5 mm", "Installation instructions, CAC steps 2a to 2c"),
    ("Blow out 2 ×", "air ≥ 6 bar", "Installation instructions, CAC steps 2a to 2c"),
    ("Cartridge", "batch 4471A, expiry 2027-03", "Installation instructions, step 3a"),
    ("New mixer, discard", "3 strokes", "Installation instructions, step 3a"),
    ("Mark the rod", "110 mm", "Installation instructions, step 3b"),
    ("Inject", "9.4 ml", "Installation instructions, step 4"),
    ("Set", "mortar seen at the mouth", "Installation instructions, step 4"),
]
RESISTANCES = {"steel_tension": 44.9, "bond": 19.3, "cone": 26.5, "steel_shear": 27, "pryout": 38.6}


def check(tension=12.0, shear=4.0, **changes):
    modes = {}
    for mode, resistance in RESISTANCES.items():
        action = shear if mode in ("steel_shear", "pryout") else tension
        modes[mode] = Mode(action, resistance, action / resistance)
    both = modes["bond"].utilisation ** 1.5 + modes["pryout"].utilisation ** 1.5
    modes["concrete_interaction"] = Mode(both, 1, both)
    governing = max(modes, key=lambda mode: modes[mode].utilisation)
    made = CheckResult(
        ok=modes[governing].utilisation <= 1,
        refusals=(),
        warnings=(),
        assumed=("sustained: 1", "temperature_range: I"),
        method="Design manual, simplified method",
        utilisation=modes[governing].utilisation,
        governing=governing,
        tension_resistance=19.3,
        shear_resistance=27,
        gamma_load=1.4,
        gamma_load_source="Design manual (sheet)",
        required_embedment=None,
        development_length=None,
        bars_needed=None,
        displacements={},
        anchor_tensions=(tension,),
        modes=modes,
        further={},
    )
    return replace(made, **changes)


def record(number=3, **changes):
    specified = {"product": "wit-pe-510", "element": "M12", "steel": "8.8", "embedment": 110}
    specified |= {"hole_depth": 120, "concrete": "C25/30", "tension": 12, "shear_x": 4}
    found = {"temperature": 18, "cartridge_temperature": 20, "hole": "dry", "direction": "down"}
    steps = tuple(
        StepLine(
            title,
            Citation(source, "sheet") if source else PRACTICE,
            detail,
            START + timedelta(seconds=67 * place),
            "Crew A",
        )
        for place, (title, detail, source) in enumerate(STEPS)
    )
    plan = Plan(
        product="wit-pe-510",
        product_name="WIT-PE 510",
        element="M12",
        embedment=110,
        maker="Würth",
        document="Design manual on ETA-20/1038",
        revision="3fa91c07be52",
        facts={"drilling": "hammer", "bit": 14, "cleaning": "CAC", "cracked": True},
        working_min=60,
        max_torque=40,
        assumed=("drilling: hammer", "cracked: true"),
    )
    made = Record(
        id=make_id(number * 0x9E3779B97F4A7C15 % 2**60),
        run="run",
        project="Depot extension",
        mark="C12",
        number=number,
        location="Level 2, grid C/4",
        status="cured",
        as_of=START + timedelta(days=2),
        zone="Europe/Warsaw",
        installer="Crew A",
        entered_afterwards=False,
        specified=specified,
        built=specified | found | {"batch": "4471A", "expiry": "2027-03"},
        plan=plan,
        batches=("4471A",),
        set_at=steps[-1].at,
        cure_min=1440,
        initial_cure_at=None,
        cured_at=steps[-1].at + timedelta(days=1),
        steps=steps,
        deviations=(),
        remarks=(),
        as_designed=check(),
        as_built=check(),
        digest=f"{number * 0x9E3779B97F4A7C15**4 % 2**256:064x}",
        events=(),
    )
    return replace(made, **changes)


def held(number=4):
    plain = record(number)
    shallow = "The embedment is 80 mm, not the 110 mm specified. Ask the engineer."
    warning = Note("young", "The concrete is younger than 21 days.", "Annex B1 (sheet)")
    return replace(
        plain,
        status="on_hold",
        cured_at=None,
        cure_min=None,
        project="Łódź, hala główna",
        installer="Бригада 2",
        built=plain.built | {"embedment": 80, "young_concrete": True},
        plan=replace(plain.plan, warnings=(warning,)),
        steps=tuple(
            replace(step, who="Бригада 2", at=None if step.title.startswith("Brush") else step.at)
            for step in plain.steps
        ),
        deviations=(
            Note("shallow", shallow, "The schedule"),
            Note("unclean", "The hole was not brushed.", "Installation instructions (sheet)"),
        ),
        remarks=("Replaces a hole that hit steel.", "ψ was read again."),
        as_built=check(21),
    )


def crowded(deviations=15, steps=30, letter="W"):
    """Every text at its limit, in the widest letter."""
    plain = held(100_000)
    long = "The mortar did not reach the mouth of the hole, so the bar may not be bonded. " * 3
    edges = dict.fromkeys(("edge_left", "edge_right", "edge_front", "edge_back"), 99_999.5)
    return replace(
        plain,
        project=letter * 80,
        mark=letter * 40,
        location=letter * 120,
        installer=letter * 80,
        entered_afterwards=True,
        batches=(letter * 40,) * 3,
        built=plain.built | edges | {"steel": letter * 40, "thickness": 100_000},
        steps=tuple(
            replace(plain.steps[n % len(STEPS)], title=f"Step {n + 1:02}", who="")
            for n in range(steps)
        ),
        deviations=tuple(
            Note("void", f"Fault {n + 1:03}. {long}", "Installation instructions, step 5 (sheet)")
            for n in range(deviations)
        ),
        remarks=tuple(f"Remark {n}. {long}" for n in range(6)),
    )


def pages(printed):
    return list(pypdfium2.PdfDocument(printed.content))


def words(printed, page=0):
    return " ".join(pages(printed)[page].get_textpage().get_text_range().split())


def codes(page, dpi=200):
    """Each code's text, with its centre in mm from the top left corner."""
    found = zxingcpp.read_barcodes(
        page.render(scale=dpi / 72).to_pil(), formats=zxingcpp.BarcodeFormat.QRCode
    )
    corners = [(code.text, code.position.top_left, code.position.bottom_right) for code in found]
    return {text: ((a.x + b.x) * 12.7 / dpi, (a.y + b.y) * 12.7 / dpi) for text, a, b in corners}


def boxes(page):
    """Left, top, right and bottom in mm of every line of text and every QR code."""
    kinds = (pypdfium2.raw.FPDF_PAGEOBJ_TEXT, pypdfium2.raw.FPDF_PAGEOBJ_IMAGE)
    height = page.get_height()
    bounds = [item.get_bounds() for item in page.get_objects(filter=kinds)]
    return [(x0 / MM, (height - y1) / MM, x1 / MM, (height - y0) / MM) for x0, y0, x1, y1 in bounds]


def overlaps(page):
    return [
        (a, b)
        for a, b in combinations(boxes(page), 2)
        if min(a[2], b[2]) - max(a[0], b[0]) > 0.05 and min(a[3], b[3]) - max(a[1], b[1]) > 0.05
    ]
