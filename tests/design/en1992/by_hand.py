"""Four anchors in a corner, in plain floats and without any of the app's code.

The tests compare the app with this, and benchmarks/check.py times it as the bare arithmetic.
It knows 2 × 2 anchors in cracked concrete with dense reinforcement, a left and a front edge,
and shear towards both. It returns each mode's utilisation.
"""

import random
from math import hypot, pi, sqrt

# ETA-17/0127, Tables C1 and C3, for 8.8 in range I: d, A_s, N_Rk,s, V_Rk,s, τ_cr, τ_ucr.
RODS = {
    "M10": (10, 58, 46, 23, 7.5, 17),
    "M12": (12, 84.3, 67, 34, 8, 16),
    "M16": (16, 157, 125, 63, 9, 15),
    "M20": (20, 245, 196, 98, 8.5, 14),
    "M24": (24, 353, 282, 141, 7, 13),
}
CONCRETES = {"C20/25": (20, 1), "C25/30": (25, 1.02), "C30/37": (30, 1.04), "C40/50": (40, 1.08)}
HOLES = {"dry": 1.0, "wet": 1.0, "flooded": 1.4}


def schedule(lines, moments, seed=0):
    """The fields of each line, and the same as arguments for `four_anchors`. No two are alike."""
    pick = random.Random(seed)
    for _ in range(lines):
        element, concrete, hole = (pick.choice(list(t)) for t in (RODS, CONCRETES, HOLES))
        d = RODS[element][0]
        h_ef, s_x, s_y = (round(pick.uniform(7, 16) * d) for _ in range(3))
        numbers = {
            "embedment": h_ef,
            "thickness": h_ef + pick.randint(60, 300),
            "spacing_x": s_x,
            "spacing_y": s_y,
            "edge_left": round(pick.uniform(6, 25) * d),
            "edge_front": round(pick.uniform(6, 25) * d),
            "sustained": pick.random(),
            "tension": pick.uniform(0.5, 2) * d,
            "shear_x": -pick.uniform(0.1, 0.5) * d,
            "shear_y": -pick.uniform(0.1, 0.5) * d,
        }
        if moments:
            numbers |= {
                "plate_x": s_x + 5 * d,
                "plate_y": s_y + 5 * d,
                "moment_x": pick.uniform(-0.1, 0.1) * d,
                "moment_y": pick.uniform(-0.1, 0.1) * d,
                "torsion": pick.uniform(-0.0002, 0.0002) * d * d,
            }
        choices = {"element": element, "steel": "8.8", "concrete": concrete, "hole": hole}
        arguments = (*RODS[element], *CONCRETES[concrete], HOLES[hole], *numbers.values())
        yield choices | numbers | {"columns": 2, "rows": 2}, arguments


def four_anchors(
    d, area, n_rk_s, v_rk_s, tau_cr, tau_ucr, f_ck, psi_c, gamma_inst, h_ef, h, s_x, s_y, c_x, c_y,
    sustained, n, v_x, v_y, plate_x=0, plate_y=0, m_x=0, m_y=0, torsion=0,
):  # fmt: skip
    tau, psi_sus, psi_re = tau_cr * psi_c, min(1, 1.9 - sustained), min(1, 0.5 + h_ef / 200)
    n0_p = psi_sus * tau * pi * d * h_ef / 1000
    n0_c = 7.7 * sqrt(f_ck) * h_ef**1.5 / 1000
    s_p = min(7.3 * d * sqrt(psi_sus * tau_ucr), 3 * h_ef)
    tau_ratio = (tau * pi * d / (7.7 * sqrt(h_ef * f_ck))) ** 1.5

    def placed(s, gap_x, gap_y, left, front, e_x, e_y, missing=None):
        o_x, o_y, half = min(gap_x, s), min(gap_y, s), s / 2
        near_x, near_y = min(left, half), min(front, half)
        covered = (near_x + o_x + half) * (near_y + o_y + half)
        if missing:  # one corner anchor of the four
            own_x = o_x - half + near_x if missing[0] < 0 else o_x
            own_y = o_y - half + near_y if missing[1] < 0 else o_y
            covered -= max(0, own_x) * max(0, own_y)
        psi_s = min(1, 0.7 + 0.3 * min(left, front) / half)
        return covered / (s * s) * psi_s * psi_re / ((1 + 2 * e_x / s) * (1 + 2 * e_y / s))

    def psi_g(count, spacing):
        psi_0 = max(1, sqrt(count) - (sqrt(count) - 1) * tau_ratio)
        return max(1, psi_0 - sqrt(spacing / s_p) * (psi_0 - 1))

    count, total, highest, psi_m, spacing = 4, n, n / 4, 1, (s_x + s_y) / 2
    group = (s_x, s_y, c_x, c_y, 0, 0)
    if m_x or m_y:
        points = [(x * s_x / 2, y * s_y / 2) for y in (-1, 1) for x in (-1, 1)]
        pulled = _pulled(points, plate_x / 2, plate_y / 2, area, n, -1000 * m_y, 1000 * m_x)
        forces, xs, ys = zip(*pulled, strict=True)
        count, total, highest = len(pulled), sum(forces), max(forces)
        at_x, at_y = sum(f * x for f, x, _ in pulled), sum(f * y for f, _, y in pulled)
        gap_x, gap_y = max(xs) - min(xs), max(ys) - min(ys)
        spacing = (gap_x + gap_y) / 2 if gap_x and gap_y else gap_x + gap_y
        group = (
            gap_x, gap_y, c_x + min(xs) + s_x / 2, c_y + min(ys) + s_y / 2,
            abs(at_x / total - sum(xs) / count), abs(at_y / total - sum(ys) / count),
            (-sum(xs), -sum(ys)) if count == 3 else None,
        )  # fmt: skip
        if (push := total - n) >= 0.8 * total and min(c_x, c_y) >= 1.5 * h_ef:
            x, y = (at_x + 1000 * m_y) / push, (at_y - 1000 * m_x) / push
            psi_m = max(1, 2 - hypot(at_x / total - x, at_y / total - y) / (1.5 * h_ef))
    bond = n0_p * placed(s_p, *group) * psi_g(count, spacing)
    cone = n0_c * placed(3 * h_ef, *group) * psi_m
    load = total * 1.5 * gamma_inst
    ratios = {"steel_tension": highest * 1.5 / n_rk_s, "bond": load / bond, "cone": load / cone}
    c_sp = min(max(5 * h_ef - 2 * h, h_ef), 2.4 * h_ef)
    if min(group[2], group[3]) < (1.2 if count > 1 else 1) * c_sp:
        ratios["splitting"] = load / (min(n0_p, n0_c) * placed(2 * c_sp, *group))
    beta_n = max(ratios["bond"], ratios["cone"], ratios.get("splitting", 0))

    # The torsion is small: no anchor's shear changes sign on either axis.
    v, twist = hypot(v_x, v_y), 1000 * torsion / (s_x * s_x + s_y * s_y)
    ratios["steel_shear"] = (
        hypot(-v_x / 4 + abs(twist) * s_y / 2, -v_y / 4 + abs(twist) * s_x / 2) * 1.25 / v_rk_s
    )
    if m_x or m_y or torsion:
        arm = abs(1000 * torsion) / (v * v)
        group = (s_x, s_y, c_x, c_y, -arm * v_y, -arm * v_x)
        bond = n0_p * placed(s_p, *group) * psi_g(4, (s_x + s_y) / 2)
        cone = n0_c * placed(3 * h_ef, *group)
    ratios["pryout"] = v * 1.5 / (2 * min(bond, cone))
    l_f, edge = min(h_ef, 12 * d), 0
    for c_1, c_2, s, towards, along in (
        (c_x, c_y, s_y, -v_x, v_y / 2 - twist * s_x),
        (c_y, c_x, s_x, -v_y, v_x / 2 + twist * s_y),
    ):
        v0 = 1.7 * d ** (0.1 * sqrt(l_f / c_1)) * l_f ** (0.1 * (d / c_1) ** 0.2)
        v0 *= sqrt(f_ck) * c_1**1.5 / 1000
        reach = 1.5 * c_1
        v_rk = v0 * (min(c_2, reach) + min(s, 2 * reach) + reach) * min(h, reach) / (4.5 * c_1**2)
        v_rk *= min(1, 0.7 + 0.3 * c_2 / reach) * max(1, sqrt(reach / h))
        v_rk /= 1 + abs(twist) * s * s / hypot(towards, along) / reach
        edge = max(edge, hypot(towards, along / 2) * 1.5 / v_rk)
    ratios["edge"] = edge
    beta_v = max(ratios["pryout"], edge)
    ratios["steel_interaction"] = ratios["steel_tension"] ** 2 + ratios["steel_shear"] ** 2
    ratios["concrete_interaction"] = min(beta_n**1.5 + beta_v**1.5, (beta_n + beta_v) / 1.2)
    return ratios


def _pulled(points, b, t, area, f_0, f_1, f_2):
    """(force, x, y) of each anchor in tension: solve for what bears until that stays the same."""
    ratio, outline = 30_000 / (210_000 * area), [(-b, -t), (b, -t), (b, t), (-b, t)]
    p, q, r = 1, 0, 0
    for _ in range(100):
        k_0 = k_x = k_y = k_xx = k_xy = k_yy = 0
        zone = []
        for i in range(4):
            (x, y), (u, v) = outline[i - 1], outline[i]
            before, after = p + q * x + r * y, p + q * u + r * v
            if before * after < 0:
                share = before / (before - after)
                zone.append((x + share * (u - x), y + share * (v - y)))
            if after < 0:
                zone.append((u, v))
        for i, (u, v) in enumerate(zone):  # Green's theorem
            x, y = zone[i - 1]
            cross = ratio * (x * v - u * y)
            k_0, k_x, k_y = k_0 + cross / 2, k_x + cross * (x + u) / 6, k_y + cross * (y + v) / 6
            k_xx += cross * (x * x + x * u + u * u) / 12
            k_yy += cross * (y * y + y * v + v * v) / 12
            k_xy += cross * (2 * x * y + x * v + u * y + 2 * u * v) / 24
        for x, y in points:
            if p + q * x + r * y > 0:
                k_0, k_x, k_y = k_0 + 1, k_x + x, k_y + y
                k_xx, k_xy, k_yy = k_xx + x * x, k_xy + x * y, k_yy + y * y
        xx, xy, yy = k_xx - k_x * k_x / k_0, k_xy - k_x * k_y / k_0, k_yy - k_y * k_y / k_0
        g_1, g_2, det = f_1 - f_0 * k_x / k_0, f_2 - f_0 * k_y / k_0, xx * yy - xy * xy
        old_q, old_r = q, r
        q, r = (g_1 * yy - g_2 * xy) / det, (g_2 * xx - g_1 * xy) / det
        p = (f_0 - k_x * q - k_y * r) / k_0
        if abs(q - old_q) + abs(r - old_r) < 1e-6 * (abs(q) + abs(r)):
            break
    return [(force, x, y) for x, y in points if (force := p + q * x + r * y) > 0]
