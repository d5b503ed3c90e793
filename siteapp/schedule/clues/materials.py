"""Concrete classes and steel grades, with the words that offices write around them."""

import re

from siteapp.model.names import read_concrete
from siteapp.schedule.vocabulary import pattern, sounds_like

# AS 3600 names a concrete by its cylinder strength. Each has the class of that strength.
_BY_CYLINDER = {
    "20": "C20/25", "25": "C25/30", "30": "C30/37", "32": "C32/40", "35": "C35/45",
    "40": "C40/50", "45": "C45/55", "50": "C50/60",
}  # fmt: skip
_AUSTRALIAN = re.compile(r"(?i)([NS] ?|f ?['’′]? ?c ?=? ?)?([0-9]{2}) ?(?:MPa)?")


def read_class(text: str, header: str) -> str:
    """The class in a cell such as "C25/30 XC2", "min. C30/37" or "N32"."""
    bare = pattern("beside_concrete").sub(" ", text).strip(" ,;/-()+.")
    bare = bare if re.search("[0-9]{2}", bare) else text
    found = _AUSTRALIAN.fullmatch(bare)
    if found and found[2] in _BY_CYLINDER and (found[1] or sounds_like("cylinder", header)):
        return _BY_CYLINDER[found[2]]
    return read_concrete(bare)


def bare_steel(text: str) -> str:
    """The grade in a cell such as "Gr 8.8 HDG"."""
    bare = pattern("beside_steel").sub(" ", pattern("finish").sub(" ", text))
    return " ".join(bare.split()).strip(" ,;/-.")


def is_steel(text: str) -> bool:
    return bool(pattern("grade").fullmatch(bare_steel(text)))
