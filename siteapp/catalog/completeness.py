"""What a product file must hold, so that a gap shows on loading and not during the work."""

from siteapp.catalog.product import Facts, Product
from siteapp.model.errors import InputError
from siteapp.model.names import element_kind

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
_FOR_A_PASS = {
    "pump": ("pump_bit_max", "pump_depth_diameters", "pump_cracked"),
    "blow": ("air_pressure",),
    "vacuum": ("vacuum_pressure", "vacuum_flow"),
}


def require_complete(product: Product) -> None:
    needs = [*METHOD_NEEDS.get(product.method or "", ()), "embedment_min"]
    for regime in product.regimes.values():
        passes = (*regime.passes, *(one for _, deeper in regime.deeper for one in deeper.passes))
        needs += [key for action, _ in passes for key in _FOR_A_PASS.get(action, ())]
    for key in needs:
        if key not in product.values:
            raise InputError(f"{key}: is missing from every [[table]].")
    if not {"fill_share", "fill_per_10mm", "fill_mark_factor"} & product.values.keys():
        raise InputError("fill_share: is missing. Give it, fill_per_10mm or fill_mark_factor.")
    for element in product.elements:
        facts = {"element": element, "kind": element_kind(element)}
        uses = product.find("uses", facts)
        for use in uses.value if uses else [None]:
            _require_element(
                product, {**facts, "use": use, "steel": product.steels_for(element)[0]}
            )


def _require_element(product: Product, facts: Facts) -> None:
    element = facts["element"]

    def need(key: str, **more: object) -> tuple[float, ...]:
        cited = product.find(key, {**facts, **more})
        if cited is None or cited.value == ():
            raise InputError(
                f"{key}: is missing for {' '.join(map(str, [element, *more.values()]))}."
            )
        return cited.value if isinstance(cited.value, tuple) else (cited.value,)

    for key in _FOR_EVERY_ELEMENT:
        need(key)
    most = product.find("embedment_max", facts)
    if most and most.value < need("embedment_min")[0]:
        raise InputError(f"embedment_max: is less than embedment_min for {element}.")
    for drilling in need("drillings"):
        if min(need("bits", drilling=drilling)) <= need("diameter")[0]:
            raise InputError(f"bits: a bit for {element} is no wider than the element.")
        for hole in need("holes"):
            for regime in need("cleanings", drilling=drilling, hole=hole):
                if str(regime) not in product.regimes:
                    raise InputError(f"cleaning.{regime}: is missing, but cleanings lists it.")
