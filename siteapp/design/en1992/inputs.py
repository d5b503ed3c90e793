"""What all of the method's modes start from, with the design defaults filled in."""

from dataclasses import dataclass

from siteapp.design.case import Case, Default
from siteapp.design.en1992 import sources
from siteapp.design.en1992.group import NO_EDGE, Group, stated_group
from siteapp.design.en1992.material import Material, material_of
from siteapp.design.en1992.seismic import seismic_factors
from siteapp.design.factors import USUAL_GAMMA_C, psi_re, psi_sus
from siteapp.design.working import Working
from siteapp.model.description import EDGES

_GAMMA_C = Default("gamma_c", USUAL_GAMMA_C)
_SUSTAINED = Default("sustained", 1)
_DENSE = Default("dense_reinforcement", True)
_NONE_STATED = tuple((index, name, f"{name}: no edge") for index, name in enumerate(EDGES))


@dataclass(slots=True)
class Inputs:
    case: Case
    material: Material
    anchors: Group
    h_ef: float
    h: float
    gamma_c: float
    psi_sus: float
    # None unless the reinforcement is dense.
    psi_re: float | None
    seismic: dict[str, float]

    def reduced(self, mode: str, resistance: float) -> float:
        """A static design resistance, with the seismic factors if there are any."""
        return self.seismic[mode] * resistance if self.seismic else resistance


def gather(case: Case, w: Working) -> Inputs:
    stated = case.stated
    material = material_of(case.product, case.choices, w)
    # Whole millimetres arrive as ints. Python is quicker when every number is a float.
    edges = (
        float(stated.edge_left or NO_EDGE),
        float(stated.edge_right or NO_EDGE),
        float(stated.edge_front or NO_EDGE),
        float(stated.edge_back or NO_EDGE),
    )
    for index, name, text in _NONE_STATED:
        if edges[index] == NO_EDGE:
            case.assumed[name] = text
    anchors = stated_group(w, stated, edges)
    if anchors.n > 1:
        case.assumed["plate"] = "plate: rigid (its own strength and stiffness are not checked)"
    if "thickness" not in case.least:
        case.need("thickness_margin")  # names what the product's file lacks
    h = stated.thickness or case.settle(
        "thickness", round(case.least["thickness"].value, 6), "the least allowed"
    )
    h_ef = w.name("h_ef", float(case.embedment))
    sustained = w.name("α_sus", case.stated_or(_SUSTAINED))
    dense = case.stated_or(_DENSE)
    return Inputs(
        case,
        material,
        anchors,
        h_ef,
        w.name("h", float(h)),
        w.name("γ_c", case.stated_or(_GAMMA_C)),
        w.put("ψ_sus", psi_sus(material.psi_0_sus, sustained), sources.BOND),
        w.put("ψ_re,N", psi_re(h_ef), sources.SPALLING) if dense else None,
        seismic_factors(case, w, anchors.n),
    )
