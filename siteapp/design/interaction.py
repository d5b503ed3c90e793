"""Tension and shear together, as EN 1992-4 combines them."""

from siteapp.design.result import Mode, verify
from siteapp.design.working import Working
from siteapp.model.notes import Citation

_CONCRETE_TENSION = ("bond", "cone", "splitting")
_CONCRETE_SHEAR = ("pryout", "edge")


def interactions(w: Working, modes: dict[str, Mode], source: Citation) -> dict[str, Mode]:
    """The interactions of steel and of concrete. Empty unless both tension and shear act."""
    if not (modes["steel_tension"].action and modes["steel_shear"].action):
        return {}
    return {
        "steel_interaction": steel_interaction(w, modes, source),
        "concrete_interaction": concrete_interaction(w, modes, source),
    }


def steel_interaction(w: Working, modes: dict[str, Mode], source: Citation) -> Mode:
    beta_n = w.name("β_N,s", modes["steel_tension"].utilisation)
    beta_v = w.name("β_V,s", modes["steel_shear"].utilisation)
    return verify(w, "β_NV,s", w.put("Σ_s", beta_n**2.0 + beta_v**2.0, source), 1.0, source)


def concrete_interaction(w: Working, modes: dict[str, Mode], source: Citation) -> Mode:
    """The interaction in concrete. Either of two sums may be met, so the less used counts."""
    beta_n = w.name("β_N,max", _highest(modes, _CONCRETE_TENSION))
    beta_v = w.name("β_V,max", _highest(modes, _CONCRETE_SHEAR))
    curved, straight = beta_n**1.5 + beta_v**1.5, beta_n + beta_v
    total, limit = (curved, 1.0) if curved <= straight / 1.2 else (straight, 1.2)
    return verify(w, "β_NV,c", w.put("Σ_c", total, source), limit, source)


def _highest(modes: dict[str, Mode], names: tuple[str, ...]) -> float:
    highest = 0.0
    for name in names:
        if name in modes and (ratio := modes[name].utilisation) > highest:
            highest = ratio
    return highest
