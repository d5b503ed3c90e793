"""What the plan and each design method ask of a product file, for every case that it covers.

These rules mirror the look-ups in design/ and workflows/plan/. The tests take each key out of each
template in turn, and fail if a plan or a check then misses a value that no rule has named.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from siteapp.catalog.completeness import FILL_RULES, FOR_A_PASS
from siteapp.catalog.coverage import Cases
from siteapp.catalog.product import Product

Test = Callable[[Cases], object]

_SPLITTING = "split_edge_base split_edge_slope split_edge_least split_edge_most"
_TABULATED = "embedment_typical n0_rd_p n0_rd_c v0_rd_c"
_READ_THE_PACK = "The installer is told to read the pack."


@dataclass(frozen=True, slots=True)
class Rule:
    key: str
    is_broken: Test
    # It has a gap for the cases.
    message: str
    is_warning: bool = False


def rules_for(product: Product) -> Iterator[Rule]:
    yield from _plan(product)
    yield from _limits(product)
    yield from _sense()
    if "f_bd" in product.values:
        yield from _bond_of_bars()
    if product.method:
        yield from _METHODS[product.method]()
        yield from _left_out_conditions(product)
    if product.method not in (None, "en-1992-4"):
        message = "is given for {}, but this method has no seismic design. Take it out."
        yield Rule("seismic_categories", lambda c: c.value("seismic_categories"), message)


def _need(
    keys: str, when: Test | None = None, why: str = "", *, warn: bool = False, **facts: Any
) -> Iterator[Rule]:
    """A rule for each of the keys: it must have a value in every case where `when` is true."""

    def rule(key: str) -> Rule:
        def is_broken(c: Cases) -> object:
            return not c.find(key, **facts) and (when is None or when(c))

        return Rule(key, is_broken, f"is missing for {{}}. {why}".strip(), warn)

    return map(rule, keys.split())


def _plan(product: Product) -> Iterator[Rule]:
    def does(action: str) -> Test:
        def test(c: Cases) -> bool:
            # The pump's limits are asked for wherever it is listed, to see whether it is allowed.
            ways = (c.value("cleanings", "cleaning") or ()) if action == "pump" else [c["cleaning"]]
            regimes = [product.regimes[way] for way in ways if way in product.regimes]
            regimes += [deeper for regime in regimes for _, deeper in regime.deeper]
            return any(done == action for regime in regimes for done, _ in regime.passes)

        return test

    def out_of_reach(c: Cases) -> bool:
        return bool(sizes := c.options("cartridge")) and not any(
            c.find("reach", "nothing", cartridge=size, dispenser=tool)
            for size in sizes
            for tool in c.options("dispenser")
        )

    yield from _need("diameter", why="It may depend only on the element.", before="steel")
    for key, fact in (
        ("concretes", "concrete"), ("covers_cracked", "cracked"), ("holes", "hole"),
        ("directions", "direction"), ("drillings", "drilling"), ("bits", "bit"),
        ("embedment_min", "cleaning"), ("cleanings", "cleaning"), ("cartridges", "cartridge"),
    ):  # fmt: skip
        yield from _need(key, before=fact)
    if "temperature_ranges" in product.values:
        why = "Only range I is then covered."
        yield from _need("temperature_ranges", why=why, warn=True, before="temperature_range")
    yield from _need("strokes wet_cure_factor")
    why = "Give it, fill_per_10mm or fill_mark_factor."
    yield from _need("fill_share", lambda c: not any(c.find(k, "nothing") for k in FILL_RULES), why)
    for action, keys in FOR_A_PASS.items():
        before = "cleaning" if action == "pump" else "nothing"
        yield from _need(" ".join(keys), does(action), before=before)
    yield from _need("embedment_typical", lambda c: c.find("thickness_typical"))
    if "reach" in product.values:
        yield Rule("reach", out_of_reach, "is missing for {}. Such a plan is refused.", True)
    yield from _need("plug_from_bit", why=_plug_words(product), warn=True, before="nothing")
    yield from _need("torque", lambda c: c["kind"] != "rebar", _READ_THE_PACK, warn=True)
    why = "A cartridge is then never refused for its temperature."
    yield from _need("cartridge_temperature_min cartridge_temperature_max", why=why, warn=True)


def _plug_words(product: Product) -> str:
    if "plug_from_bit" not in product.values:
        return _READ_THE_PACK
    return "Overhead, the installer is told to read the pack. Elsewhere no plug is asked for."


def _limits(product: Product) -> Iterator[Rule]:
    """The limits of design/gaps.py. Where a method would refuse a case, the gap is a problem."""
    method = product.method
    why = "A case that needs it is refused." if method else _READ_THE_PACK

    def limit(key: str, when: Test) -> Iterator[Rule]:
        return _need(key, when, why, warn=not method)

    def is_reinforcement(c: Cases) -> bool:
        return _is_lap(c) or (c["use"] == "connection" and method in (None, "cc"))

    def has_no_end(c: Cases) -> bool:
        by_reach = method in (None, "tr-069") and "reach" in product.values
        return not (by_reach or (method != "tr-069" and is_reinforcement(c)))

    if method != "tr-069":
        yield from limit("edge_min", lambda c: not c.find("cover_base"))
        yield from limit("spacing_min", lambda c: not c.find("clear_spacing_min"))
        if method == "cc":
            yield from limit(
                "thickness_typical",
                lambda c: not (c.find("thickness_margin") or is_reinforcement(c)),
            )
        else:
            yield from limit(
                "thickness_margin",
                lambda c: not (c.find("thickness_typical") or is_reinforcement(c)),
            )
    yield from limit("embedment_max", has_no_end)
    yield from limit("cover_diameters", lambda c: c.find("cover_base"))
    yield from limit("cover_base", lambda c: c.find("cover_diameters"))
    yield from limit("clear_spacing_diameters", lambda c: c.find("clear_spacing_min"))
    yield from limit("clear_spacing_min", lambda c: c.find("clear_spacing_diameters"))
    yield from _need(
        "cover_slope",
        lambda c: c.find("cover_base") and (c["drilling_aid"] or c["drilling"] != "diamond"),
        "Such a case is refused.",
        warn=not method,
    )
    for key, usual in (("thickness_floor", "100 mm"), ("thickness_bits", "2")):
        taken = f"The usual {usual} is then taken. Give 0 if the document has no such limit."
        yield from _need(key, lambda c: c.find("thickness_margin"), taken, warn=True)


def _bond_of_bars() -> Iterator[Rule]:
    """For a file with f_bd values of its own, which anchorages and laps take."""

    def is_lapped(c: Cases) -> bool:
        """Whether an anchorage or a lap can be checked as this case: see design/approval.py."""
        uses = list(c.options("use"))
        stand_in = "connection" if "connection" in uses else uses[0]
        return c["kind"] == "rebar" and (_is_lap(c) or c["use"] == stand_in)

    def beats_cast_in(c: Cases) -> bool:
        if (f_bd := c.value("f_bd")) is None or not (f_ck := re.match(r"C(\d+)", c["concrete"])):
            return False
        # 2.25 f_ctd with γ_c = 1.5, and room for the rounding of printed tables.
        return bool(f_bd > 2.25 * 0.7 * 0.3 * int(f_ck[1]) ** (2 / 3) / 1.5 + 0.1)

    why = "An anchorage or a lap is then refused, unless the engineer states f_bd."
    yield from _need("f_bd", is_lapped, why, warn=True)
    message = "is above that of a cast-in bar for {}. See that each class has its own value."
    yield Rule("f_bd", beats_cast_in, message, True)
    why = "The greatest, 1.5, is then taken."
    yield from _need("alpha_lb", lambda c: is_lapped(c) and c.find("f_bd"), why, warn=True)


def _sense() -> Iterator[Rule]:
    """Values that are each possible, but not together."""

    def order(low: str, high: str) -> Rule:
        def is_broken(c: Cases) -> bool:
            least, most = c.value(low), c.value(high)
            return least is not None and most is not None and most < least

        return Rule(high, is_broken, f"is less than {low} for {{}}.")

    def is_narrow(c: Cases) -> object:
        return (bits := c.value("bits")) and min(bits) <= (c.value("diameter") or 0)

    def is_stray(c: Cases) -> object:
        return (bit := c.value("bit_default")) and bit not in (c.value("bits") or [bit])

    yield order("embedment_min", "embedment_max")
    yield order("split_edge_least", "split_edge_most")
    yield order("cartridge_temperature_min", "cartridge_temperature_max")
    yield order("thread_engagement_min", "thread_engagement_max")
    yield order("f_yk", "f_uk")
    yield Rule("bits", is_narrow, "a bit is no wider than the element for {}.")
    yield Rule("bit_default", is_stray, "is not one of the bits for {}.")


def _left_out_conditions(product: Product) -> Iterator[Rule]:
    """A resistance without a condition holds in the harder case too, which is seldom meant."""
    bond = "tau_rk" if product.method in ("en-1992-4", "tr-069") else "n0_rd_p"
    cone = "k1" if bond == "tau_rk" else "n0_rd_c"
    expected = [(cone, "cracked")]
    if product.method != "tr-069":
        expected.append((bond, "cracked"))
    if product.method != "simplified-en-1992-4":
        expected.append((bond, "temperature_range"))
    if product.method == "en-1992-4":
        expected.append((bond, "seismic"))

    def rule(key: str, fact: str) -> Rule:
        def is_broken(c: Cases) -> object:
            return len(set(c.options(fact))) > 1

        message = f"has no {fact} condition, so one value holds for all. See that it is the lowest."
        return Rule(key, is_broken, message, True)

    for key, fact in expected:
        cells = product.values.get(key, ())
        if cells and not any(fact in cell.conditions for cell in cells):
            yield rule(key, fact)
    if bond == "n0_rd_p" and not any("hole" in c.conditions for c in product.values.get(bond, ())):
        why = "The tabulated resistances are then taken to hold in a flooded hole too."
        yield from _need("tabulated_holes", lambda c: c["hole"] == "flooded", why, warn=True)


def _is_lap(c: Cases) -> bool:
    return c["use"] in ("anchorage", "lap")


def _curve(xs: str, ys: str, *, from_zero: bool = False) -> Iterator[Rule]:
    """Two rows of a printed table: rising points, and a factor for each."""

    def is_unordered(c: Cases) -> bool:
        if (points := c.value(xs)) is None:
            return False
        if from_zero:
            return bool(points[:1] != (0,) or list(points) != sorted(points))
        return len(points) < 2 or list(points) != sorted(set(points))

    def is_uneven(c: Cases) -> bool:
        points, factors = c.value(xs), c.value(ys)
        return points is not None and factors is not None and len(points) != len(factors)

    wanted = "rise from 0" if from_zero else "be two or more, in rising order"
    yield Rule(xs, is_unordered, f"must {wanted}.")
    yield Rule(ys, is_uneven, f"must have one value for each of the {xs}.")


def _en_1992_4() -> Iterator[Rule]:
    def shaken(c: Cases) -> bool:
        return bool(c["seismic"] != "none")

    # Seismic design takes the concrete as cracked.
    cracked: dict[str, Any] = {"cracked": lambda c: c["cracked"] or shaken(c)}

    def untabulated(c: Cases) -> bool:
        return not c.find("n_rk_s", **cracked)

    def lacks_bond(c: Cases) -> bool:
        return not c.find("tau_rk", **cracked)

    always = f"area psi_c k1 k7 k8 psi_sus gamma_inst gamma_ms_n gamma_ms_v {_SPLITTING}"
    yield from _need(always, **cracked)
    yield Rule("tau_rk", lacks_bond, "is missing for {}.")
    why = "The critical spacing always takes the static value in non-cracked concrete."
    yield from _need("tau_rk", why=why, cracked=False, seismic="none")
    yield from _need(
        "n_rk_s",
        lambda c: not all(c.find(key, **cracked) for key in ("f_uk", "shear_share")),
        "Give it and v_rk_s, or else f_uk and shear_share.",
        **cracked,
    )
    yield from _need("v_rk_s", lambda c: not untabulated(c), "It goes with n_rk_s.", **cracked)
    yield from _need(
        "m_rk_s",
        lambda c: (
            not (all(map(c.find, ("bending_factor", "section_modulus", "f_uk"))) or shaken(c))
        ),
        "A lever arm needs it, or else bending_factor, section_modulus and f_uk.",
    )
    why = "Give it, l_f_max or both."
    yield from _need("l_f_diameters", lambda c: not c.find("l_f_max", **cracked), why, **cracked)
    yield from _need("seismic_tension_share seismic_shear_share", shaken, **cracked)
    yield from _need("alpha_gap alpha_gap_filled", shaken)
    yield from _need("delta_n_dls delta_v_dls", lambda c: c["seismic"] == "C2")
    message = "is given for {}, but this method does not read it. Give the lower value as k8."
    yield Rule("k8_shallow", lambda c: c.find("k8_shallow"), message, True)


def _tr_069() -> Iterator[Rule]:
    def is_assessed(c: Cases) -> bool:
        element, cells = c["element"], c.product.values.get("tau_rk", ())
        return not cells or any(
            element in one.conditions.get("element", [element]) for one in cells
        )

    def is_checked(c: Cases) -> bool:
        return is_assessed(c) and not _is_lap(c)

    yield from _need(
        "tau_rk f_yk k1 gamma_inst psi_sus psi_c_exponent a_k sp1 sp2 sp3 sp4 lb1 cover_base "
        "clear_spacing_min",
        is_checked,
    )
    yield from _need("omega_cr", lambda c: is_checked(c) and c["cracked"])
    why = "Such a bar can be installed, but its check is refused."
    yield from _need("tau_rk", lambda c: not is_assessed(c), why, warn=True)


def _simplified_en() -> Iterator[Rule]:
    curves = "depth_ratios f_hef_v edge_ratios f_c1_v"
    yield from _need(f"{_TABULATED} f_b f_b_bond psi_sus k8 {_SPLITTING} {curves}")
    yield from _need("tau_rk", why="The value in non-cracked concrete counts.", cracked=False)
    yield from _need("tau_reduction", lambda c: c["temperature_range"] != "I")
    yield from _need(
        "n_rd_s",
        lambda c: not all(map(c.find, ("area", "f_uk", "gamma_ms_n"))),
        "Give it, or else area, f_uk and gamma_ms_n.",
    )
    yield from _need(
        "v_rd_s",
        lambda c: not all(map(c.find, ("area", "f_uk", "gamma_ms_v", "shear_share"))),
        "Give it, or else area, f_uk, gamma_ms_v and shear_share.",
    )
    yield from _curve("depth_ratios", "f_hef_v")
    yield from _curve("edge_ratios", "f_c1_v")


def _simplified_tr_029() -> Iterator[Rule]:
    yield from _need(f"{_TABULATED} n_rd_s v_rd_s k8 {_SPLITTING}")
    yield from _need("k8_shallow", lambda c: c.find("k8_shallow_below"))
    yield from _need("k8_shallow_below", lambda c: c.find("k8_shallow"))


def _cc() -> Iterator[Rule]:
    yield from _need("f_b")
    yield from _need(
        f"{_TABULATED} n_rd_s v_rd_s v0_rd_cp edge_min shear_angles f_beta_v",
        lambda c: c["use"] in (None, "anchor"),
    )
    connection = "n_rd_yield l_b_rqd l_b_min_share l_b_min_factor"
    yield from _need(connection, lambda c: c["use"] == "connection")
    yield from _curve("shear_angles", "f_beta_v", from_zero=True)


_METHODS = {
    "en-1992-4": _en_1992_4,
    "tr-069": _tr_069,
    "simplified-en-1992-4": _simplified_en,
    "simplified-tr-029": _simplified_tr_029,
    "cc": _cc,
}
