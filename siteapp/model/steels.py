"""What the name of a rod or bar says of its strength, where no product file gives that."""

import math
import re

# The coarse pitch of each metric thread in mm, by ISO 261.
_PITCHES = {
    6: 1, 8: 1.25, 10: 1.5, 12: 1.75, 14: 2, 16: 2, 20: 2.5, 22: 2.5, 24: 3, 27: 3, 30: 3.5,
    33: 3.5, 36: 4, 39: 4,
}  # fmt: skip
# The 0.2 % proof stress of stainless steel in MPa, by its property class in ISO 3506-1.
_STAINLESS = {"50": 210, "70": 450, "80": 600}


def nominal_yield(element: str, steel: str) -> float:
    """The load in kN at which a rod or bar of that grade yields, or 0 if the names do not tell."""
    size = int(re.sub("[^0-9]", "", element))
    if element.startswith("Ø"):
        grade = re.search("[456][05]0", steel)
        return math.pi / 4 * size**2 * int(grade[0]) / 1000 if grade else 0
    if not element.startswith("M") or size not in _PITCHES:
        return 0
    # The stress area, and the meaning of a class such as 5.8, are those of ISO 898-1.
    area = math.pi / 4 * (size - 0.938194 * _PITCHES[size]) ** 2
    if carbon := re.search(r"(?<![0-9.])([4-9]|1[02])[.,]([689])(?![0-9])", steel):
        return area * 10 * int(carbon[1]) * int(carbon[2]) / 1000
    stainless = re.search(r"(?:A[1-5]|HCR)[ -]?([578]0)", steel.upper())
    return area * _STAINLESS[stainless[1]] / 1000 if stainless else 0
