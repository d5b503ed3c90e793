"""What a plan needs to know of the crew and its tools."""

from dataclasses import dataclass

# After this many hours, readings and cleaning no longer hold. General practice, and a setting.
STALE_HOURS = 4


@dataclass(frozen=True, slots=True)
class Allowances:
    """Figures that no sheet gives. They are general practice, and each is a setting."""

    discard_ml: float = 30
    nozzle_mm: float = 150
    seconds_per_hole: float = 45
