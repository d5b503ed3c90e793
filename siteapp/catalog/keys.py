"""What a product file may state, and the conditions under which a value may hold."""

from collections.abc import Callable
from typing import Any

from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.names import OneOf
from siteapp.model.numbers import Quantity
from siteapp.model.text import quoted, read_text

Reader = Callable[[object], Any]

CONDITIONS: dict[str, Reader] = {
    "kind": OneOf({"rod": "", "sleeve": "", "rebar": ""}),
    **{
        name: FIELDS[name].reader
        for name in (
            "element", "steel", "use", "bit", "drilling", "drilling_aid", "cleaning", "hole",
            "direction", "concrete", "cracked", "cartridge", "dispenser", "temperature_range",
            "working_life", "seismic",
        )
    },
}  # fmt: skip

CITATION = ("source", "basis", "note")
# The keys of each part of the file, besides VALUES and CONDITIONS.
SECTIONS = {
    "top": (
        "format",
        "id",
        "name",
        "maker",
        "document",
        "aliases",
        "method",
        "columns",
        "steel",
        "times",
        "cleaning",
        "steps",
        "own_step",
        "warning",
        "chemicals",
        "table",
    ),
    "steel": (*CITATION, "elements", "names", "aliases"),
    "times": (*CITATION, "bands"),
    "bands": ("from", "to", "working", "cure", "initial_cure"),
    "cleaning": (*CITATION, "passes", "depth_max", "deeper"),
    "deeper": ("beyond", "passes"),
    "passes": ("do", "times"),
    "steps": (
        "drill",
        "water",
        "marks",
        "mixer",
        "inject",
        "set",
        "wedge",
        "cure",
        "torque",
        "fill",
    ),
    "own_step": (*CITATION, "key", "before", "title", "text"),
    "warning": (*CITATION, "code", "message"),
    "chemicals": (*CITATION, "resistance", "meaning", "names", "aliases"),
    "table": (*CITATION, "columns", "rows"),
}


class ListOf:
    """A value that is itself a list, such as the bits allowed for one size."""

    def __init__(self, item: Reader) -> None:
        self.item = item

    def __call__(self, value: object) -> tuple[Any, ...]:
        if not isinstance(value, list):
            raise InputError(f"{quoted(value)} must be a list in [brackets].")
        return tuple(self.item(item) for item in value)


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{quoted(value)} must be true or false.")
    return value


def _several(field: str) -> ListOf:
    return ListOf(FIELDS[field].reader)


_LENGTH = Quantity("mm", 0, 10_000)
_SIZE = Quantity("mm", 1, 10_000)
_FORCE = Quantity("kN", 0.1, 10_000)
_STRESS = Quantity("", 0.1, 2000)
_BOND = Quantity("", 0.1, 50)
_FACTOR = Quantity("", 0.001, 100)
# 0 says that the document has no such limit.
_FACTOR_OR_NONE = Quantity("", 0, 100)
_SHARE = Quantity("share", 0.001, 1)
# An approval prints 0 for an exponent whose term has no effect.
_EXPONENT = Quantity("share", 0, 1)
_SAFETY = Quantity("", 1, 5)
_AMOUNT = Quantity("", 0.001, 100_000)

# Lengths are mm, forces kN, stresses MPa, and torques and bending moments Nm.
VALUES: dict[str, Reader] = {
    # What the approval covers. The first of a list is the default.
    "drillings": _several("drilling"),
    "cleanings": _several("cleaning"),
    "holes": _several("hole"),
    "directions": _several("direction"),
    "concretes": _several("concrete"),
    "concretes_unapproved": _several("concrete"),
    "uses": _several("use"),
    "temperature_ranges": _several("temperature_range"),
    "working_lives": _several("working_life"),
    "seismic_categories": _several("seismic"),
    "covers_cracked": flag,
    "service_long_term": Quantity("°C", 0, 500),
    "service_short_term": Quantity("°C", 0, 500),
    # Sizes and distances
    "diameter": _SIZE,
    "bits": _several("bit"),
    "bit_default": _SIZE,
    "embedment_min": _SIZE,
    "embedment_max": _SIZE,
    "embedment_typical": _SIZE,
    "spacing_min": _SIZE,
    "edge_min": _SIZE,
    "clear_spacing_min": _SIZE,
    "clear_spacing_diameters": _FACTOR_OR_NONE,
    "cover_base": _SIZE,
    "cover_slope": _SHARE,
    "cover_diameters": _FACTOR_OR_NONE,
    "thickness_floor": _LENGTH,
    "thickness_margin": _SIZE,
    "thickness_bits": _FACTOR_OR_NONE,
    "thickness_typical": _SIZE,
    "torque": _AMOUNT,
    "clearance_hole": _SIZE,
    "clearance_push_through": _SIZE,
    "thread_engagement_min": _SIZE,
    "thread_engagement_max": _SIZE,
    "fixture_max": _SIZE,
    "stud_length": _SIZE,
    # Cleaning
    "pump_bit_max": _SIZE,
    "pump_depth_diameters": _FACTOR,
    "pump_cracked": flag,
    "pump_volume": _AMOUNT,
    "air_pressure": _FACTOR,
    "vacuum_pressure": _AMOUNT,
    "vacuum_flow": _AMOUNT,
    "brush": read_text,
    "brush_diameter": _SIZE,
    "brush_min": _SIZE,
    # Injecting
    "cartridges": _several("cartridge"),
    "cartridge_temperature_min": FIELDS["temperature"].reader,
    "cartridge_temperature_max": FIELDS["temperature"].reader,
    "mixer": read_text,
    "strokes": Quantity("", 1, 20, whole=True),
    "colour": read_text,
    "plug": read_text,
    "plug_from_bit": _LENGTH,
    "plug_beyond": _LENGTH,
    "reach": _SIZE,
    "extension": read_text,
    "extension_long": read_text,
    "extension_long_beyond": _SIZE,
    "fill_share": _SHARE,
    "fill_per_10mm": _AMOUNT,
    "fill_mark_factor": Quantity("", 1, 2),
    "wet_cure_factor": _SAFETY,
    "wet_initial_cure_factor": _SAFETY,
    "times_follow_air": flag,
    # Steel
    "area": _AMOUNT,
    "section_modulus": _AMOUNT,
    "f_yk": _STRESS,
    "f_uk": _STRESS,
    "n_rk_s": _FORCE,
    "v_rk_s": _FORCE,
    "m_rk_s": _AMOUNT,
    "n_rd_s": _FORCE,
    "v_rd_s": _FORCE,
    "m_rd_s": _AMOUNT,
    "m_recommended": _AMOUNT,
    "gamma_ms_n": _SAFETY,
    "gamma_ms_v": _SAFETY,
    "shear_share": _SHARE,
    "bending_factor": _FACTOR,
    "k7": _SHARE,
    # Bond and concrete
    "tau_rk": _BOND,
    "tau_rd": _BOND,
    "tau_reduction": _SHARE,
    "psi_c": _FACTOR,
    "psi_c_exponent": _EXPONENT,
    "psi_sus": _SHARE,
    "gamma_inst": _SAFETY,
    "gamma_m_bond": _SAFETY,
    "gamma_m_cone": _SAFETY,
    "gamma_load": _SAFETY,
    "k1": _FACTOR,
    "k8": _FACTOR,
    "k8_shallow": _FACTOR,
    "k8_shallow_below": _SIZE,
    "l_f_diameters": _FACTOR,
    "l_f_max": _SIZE,
    "split_edge_least": _FACTOR,
    "split_edge_most": _FACTOR,
    "split_edge_base": _FACTOR,
    "split_edge_slope": _FACTOR,
    # Tabulated design resistances at the typical embedment, and their factors
    "n0_rd_p": _FORCE,
    "n0_rd_c": _FORCE,
    "n0_rd_sp": _FORCE,
    "v0_rd_c": _FORCE,
    "v0_rd_cp": _FORCE,
    "f_b": _FACTOR,
    "f_b_bond": _FACTOR,
    "depth_ratios": ListOf(_AMOUNT),
    "f_hef_v": ListOf(_FACTOR),
    "edge_ratios": ListOf(_AMOUNT),
    "f_c1_v": ListOf(_FACTOR),
    "shear_angles": ListOf(Quantity("", 0, 180)),
    "f_beta_v": ListOf(_FACTOR),
    # What the tabulated resistances were made for, and a warning where one of them looks wrong
    "tabulated_drillings": _several("drilling"),
    "tabulated_holes": _several("hole"),
    "odd_figure": lambda value: read_text(value, 600),
    # Rebar connections
    "n_rd_yield": _FORCE,
    "l_b_rqd": _SIZE,
    "l_b_min_factor": _FACTOR,
    "l_b_min_share": _SHARE,
    "omega_cr": _SHARE,
    "a_k": _FACTOR,
    "sp1": _EXPONENT,
    "sp2": _EXPONENT,
    "sp3": _EXPONENT,
    "sp4": _EXPONENT,
    "lb1": _EXPONENT,
    # Anchorages and laps by EN 1992-1-1
    "f_bd": _BOND,
    "alpha_lb": Quantity("", 1, 1.5),
    # Seismic action and displacements
    "seismic_tension_share": _SHARE,
    "seismic_shear_share": _SHARE,
    "alpha_gap": _SHARE,
    "alpha_gap_filled": _SHARE,
    "delta_n0": _FACTOR,
    "delta_n_inf": _FACTOR,
    "delta_v0": _FACTOR,
    "delta_v_inf": _FACTOR,
    "delta_n_dls": _FACTOR,
    "delta_n_uls": _FACTOR,
    "delta_v_dls": _FACTOR,
    "delta_v_uls": _FACTOR,
}
