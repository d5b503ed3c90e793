"""The formulas of EN 1992-4 on plain numbers. Lengths are mm, stresses MPa and forces kN."""

from siteapp.design.terms import from_one, greater, lesser, most, root

E_STEEL = 210_000
E_CONCRETE = 30_000
K_9 = {True: 1.7, False: 2.4}  # by whether the concrete is cracked
PSI_RE_V = 1.4  # edge bars, and stirrups at 100 mm or less


def n0_cone(k_1: float, f_ck: float, h_ef: float) -> float:
    """N⁰_Rk,c in kN: the cone resistance of one anchor far from any edge."""
    n0: float = k_1 * root(f_ck) * h_ef**1.5 / 1000.0
    return n0


def n0_bond(psi_sus: float, tau: float, girth: float, h_ef: float) -> float:
    """N⁰_Rk,p in kN: the bond resistance of one anchor far from any edge. `girth` is π d."""
    return psi_sus * tau * girth * h_ef / 1000.0


def s_cr_bond(d: float, psi_sus: float, tau_ucr: float, h_ef: float) -> float:
    return lesser(7.3 * d * root(psi_sus * tau_ucr), 3.0 * h_ef)


def tau_cone(k_1: float, f_ck: float, girth: float, h_ef: float) -> float:
    """τ_Rk,c in MPa: the bond stress at which the cone would come out first."""
    return k_1 * root(h_ef * f_ck) / girth


def psi_g0(n: float, tau: float, tau_c: float) -> float:
    """ψ⁰_g,Np: the gain in bond of n close anchors, whose surface exceeds that of one."""
    root_n = root(n)
    return from_one(root_n - (root_n - 1.0) * (tau / tau_c) ** 1.5)


def psi_g(psi_0: float, spacing: float, s_cr: float) -> float:
    return from_one(psi_0 - root(spacing / s_cr) * (psi_0 - 1.0))


def psi_ec(e: float, s_cr: float) -> float:
    """ψ_ec: the reduction for a resultant that misses the anchors' centroid by e mm."""
    return 1 / (1 + 2 * e / s_cr)


def psi_m(z: float, h_ef: float) -> float:
    """ψ_M,N: the gain where compression at z mm from the tension holds the cone down."""
    return from_one(2 - z / (1.5 * h_ef))


def h_narrow(h_ef: float, c_max: float, s_max: float) -> float:
    """h′_ef in mm: the depth of the cone that fits between three or four near edges."""
    return lesser(h_ef, greater(c_max / 1.5, s_max / 3))


def v_lever(alpha_m: float, m_0: float, beta_n: float, lever: float) -> float:
    """One anchor's resistance in kN to shear on a lever arm of `lever` mm.

    `m_0` is its resistance in bending in Nm, and `beta_n` the share of steel that tension takes.
    """
    return alpha_m * m_0 * (1 - beta_n) / lever


def edge_exponents(d: float, l_f: float, c_1: float) -> tuple[float, float]:
    return 0.1 * (l_f / c_1) ** 0.5, 0.1 * (d / c_1) ** 0.2


def v0_edge(
    k_9: float, d: float, alpha: float, l_f: float, beta: float, f_ck: float, c_1: float
) -> float:
    """V⁰_Rk,c in kN: one anchor in a thick member, sheared square to its only edge."""
    v0: float = k_9 * d**alpha * l_f**beta * root(f_ck) * c_1**1.5 / 1000.0
    return v0


def psi_h(c_cr: float, h: float) -> float:
    """ψ_h,V: the gain for a thin member, which loses less than its area does. `c_cr` is 1.5 c_1."""
    return from_one(root(c_cr / h))


def c_narrow(c_1: float, c_2_max: float, h: float, s_max: float) -> float:
    """c′_1 in mm: the edge distance beyond which a narrow, thin member gains nothing."""
    return lesser(c_1, most(c_2_max / 1.5, h / 1.5, s_max / 3))
