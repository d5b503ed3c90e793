"""What a product file must hold, so that a gap shows on loading and not during the work."""

from typing import Any

from siteapp.catalog.mistakes import Mistakes
from siteapp.catalog.product import Facts, Product
from siteapp.model.names import either, element_kind

METHOD_NEEDS = {
    "simplified-en-1992-4": (
        "embedment_typical", "n_rd_s", "v_rd_s", "n0_rd_p", "n0_rd_c", "n0_rd_sp", "v0_rd_c",
        "tau_rk", "f_b", "f_b_bond", "psi_sus", "k8", "thickness_margin", "split_edge_least",
        "split_edge_most", "split_edge_base", "split_edge_slope", "depth_ratios", "f_hef_v",
        "edge_ratios", "f_c1_v",
    ),
    "en-1992-4": (
        "area", "tau_rk", "psi_c", "psi_sus", "gamma_inst", "k1", "k7", "k8", "gamma_ms_n",
        "gamma_ms_v", "thickness_margin", "split_edge_least", "split_edge_most", "split_edge_base",
        "split_edge_slope",
    ),
    "simplified-tr-029": (
        "embedment_typical", "n_rd_s", "v_rd_s", "n0_rd_p", "n0_rd_c", "v0_rd_c", "k8",
        "thickness_margin", "split_edge_least", "split_edge_most", "split_edge_base",
        "split_edge_slope",
    ),
    "tr-069": ("f_yk", "tau_rk", "psi_sus", "gamma_inst", "k1", "omega_cr", "a_k", "lb1"),
    "cc": (
        "embedment_typical", "n_rd_s", "v_rd_s", "n0_rd_p", "n0_rd_c", "v0_rd_c", "v0_rd_cp",
        "f_b", "thickness_typical", "edge_min", "shear_angles", "f_beta_v",
    ),
}  # fmt: skip

_FOR_EVERY_ELEMENT = (
    "diameter", "drillings", "holes", "directions", "concretes", "covers_cracked",
    "cartridges", "strokes", "wet_cure_factor",
)  # fmt: skip
FOR_A_PASS = {
    "pump": ("pump_bit_max", "pump_depth_diameters", "pump_cracked"),
    "blow": ("air_pressure",),
    "vacuum": ("vacuum_pressure", "vacuum_flow"),
}
FILL_RULES = ("fill_share", "fill_per_10mm", "fill_mark_factor")


def require_complete(product: Product, mistakes: Mistakes) -> None:
    needs = [*METHOD_NEEDS.get(product.method or "", ()), "embedment_min"]
    for regime in product.regimes.values():
        passes = (*regime.passes, *(one for _, deeper in regime.deeper for one in deeper.passes))
        needs += [key for action, _ in passes for key in FOR_A_PASS.get(action, ())]
    given = product.values.keys() | mistakes.unread.keys()
    absent = [key for key in dict.fromkeys(needs) if key not in given]
    for key in absent:
        mistakes.add(key, "is missing from every [[table]].")
    if given.isdisjoint(FILL_RULES):
        mistakes.add("fill_share", "is missing. Give it, fill_per_10mm or fill_mark_factor.")
    faults: dict[tuple[str, str], dict[str, None]] = {}
    for element in product.elements:
        facts = {"element": element, "kind": element_kind(element)}
        uses = product.find("uses", facts)
        for use in uses.value if uses else [None]:
            one = {**facts, "use": use, "steel": product.steels_for(element)[0]}
            for key, message, case in _faults(product, one, mistakes):
                faults.setdefault((key, message), {})[case] = None
    for (key, message), cases in faults.items():
        if key not in absent:
            mistakes.add(key, message.format(either(cases, "and")))


def _faults(product: Product, facts: Facts, mistakes: Mistakes) -> list[tuple[str, str, str]]:
    """For each fault of one element: its key, a message with a gap for the case, and the case."""
    element, faults = str(facts["element"]), []

    def need(key: str, **more: object) -> tuple[Any, ...]:
        cited = product.find(key, {**facts, **more})
        if cited is not None and cited.value != ():
            return cited.value if isinstance(cited.value, tuple) else (cited.value,)
        if not mistakes.is_unread(key, {**facts, **more}):
            case = " ".join(map(str, [element, *more.values()]))
            faults.append((key, "is missing for {}.", case))
        return ()

    found = {key: need(key) for key in _FOR_EVERY_ELEMENT}
    most = product.find("embedment_max", facts)
    if most and any(most.value < least for least in need("embedment_min")):
        faults.append(("embedment_max", "is less than embedment_min for {}.", element))
    for drilling in found["drillings"]:
        bits = need("bits", drilling=drilling)
        if bits and found["diameter"] and min(bits) <= found["diameter"][0]:
            faults.append(("bits", "a bit for {} is no wider than the element.", element))
        for hole in found["holes"]:
            for regime in need("cleanings", drilling=drilling, hole=hole):
                if regime not in product.regimes and "cleaning" not in mistakes.unread:
                    faults.append((f"cleaning.{regime}", "is missing, but cleanings lists it.", ""))
    return faults
