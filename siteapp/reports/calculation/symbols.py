"""What the symbols stand for that the working uses without a line of their own."""

import re

from siteapp.design.result import CheckResult

# These are inputs, or follow from the layout and the loads without any rule of the method.
_MEANINGS = {
    "N_Ed": "the stated force along the anchors",
    "N_Sd": "the stated tension",
    "V_Ed": "the resultant shear, √(V_x² + V_y²)",
    "V_Sd": "the resultant shear, √(V_x² + V_y²)",
    "V_⊥": "the part of the shear on the front row that points at the edge",
    "V_∥": "the part of the shear along the edge that the front row takes",
    "α_V": "the angle between the shear and the line square to the edge",
    "e_V": "the distance from the shear's line to the centroid of the front row",
    "e_x": "the offset in x of the resultant force from the centroid of the anchors that share it",
    "e_y": "the offset in y of the resultant force from the centroid of the anchors that share it",
    "r_x": "an anchor's distance in x from the centroid",
    "r_y": "an anchor's distance in y from the centroid",
    "T": "the stated torsion",
    "N_0": "an anchor's tension at [0, 0] on the plane that balances N, M_x and M_y",
    "g_x": "that plane's slope in x",
    "g_y": "that plane's slope in y",
    "C_Ed": "the compression under the plate, ΣN_i − N, which acts at [x_C, y_C]",
    "z": "the distance from the resultant of the anchors' tensions to [x_C, y_C]",
    "β_N,max": "the highest utilisation of bond, cone and splitting",
    "β_V,max": "the higher utilisation of pry-out and concrete edge",
    "α_sus": "the sustained share of the tension",
    "lapped": "the share of the bars that are lapped in one section",
    "f_ck": "the cylinder strength of the concrete's class",
    "f_ck,cube": "the cube strength of the concrete's class",
    "h": "the member's thickness",
    "h_min": "the least thickness, as under Least distances",
    **dict.fromkeys(("h_ef", "h_act", "l_b", "l_v"), "the embedment"),
    **dict.fromkeys(("d", "φ"), "the diameter"),
    **dict.fromkeys(("c", "c_x"), "the distance to the nearest edge, or to the one being checked"),
    "c_1": "the distance to the edge being checked",
    "c_2": "the distance to an edge beside that one",
    "s": "the spacing",
    "n": "the number of anchors that share the load",
    "n_row": "the number of anchors in the row along the edge",
    "e": "the clear gap between the new bar and the existing one",
    "c_end": "the concrete over the end of the existing bar",
    "l_v,min": "the least embedment of the product",
}
_SYMBOL = re.compile(r"[^\s()·/+−^√]+")


def symbols_in(check: CheckResult) -> list[tuple[str, str]]:
    """Each of those symbols that this check's working has, with its meaning."""
    chapters = (*(mode.working for mode in check.modes.values()), *check.further.values())
    texts = (f"{line.symbol} {line.expression}" for lines in chapters for line in lines)
    used = {word.rstrip(",") for text in texts for word in _SYMBOL.findall(text)}
    return [(symbol, meaning) for symbol, meaning in _MEANINGS.items() if symbol in used]
