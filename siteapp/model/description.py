"""What was stated about a fixing. Defaults belong to the product, so none is filled in here."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations

from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS, MOST_ON_A_PLATE, read_fields
from siteapp.model.names import either
from siteapp.model.notes import Json

EDGES = ("edge_left", "edge_right", "edge_front", "edge_back")
LOADS = ("tension", "shear_x", "shear_y", "moment_x", "moment_y", "torsion")
# The uses in which a bar's length is checked to EN 1992-1-1, and the fields that only those read.
BAR_USES = ("anchorage", "lap")
OF_A_BAR = ("f_bd", "alpha_lb", "lapped_share", "compression", "lap_gap", "end_cover")
# The schedule's own words. They are shown and kept, and no plan or check reads them.
TEXTS = ("remarks", "drawing", "revision")


@dataclass(frozen=True, slots=True)
class Description:
    """Lengths are mm, forces kN, moments kNm and temperatures °C. None is "not stated"."""

    product: str | None = None
    element: str | None = None
    steel: str | None = None
    embedment: float | None = None
    hole_depth: float | None = None
    bit: float | None = None
    drilling: str | None = None
    cleaning: str | None = None
    hole: str | None = None
    direction: str | None = None
    concrete: str | None = None
    cracked: bool | None = None
    young_concrete: bool | None = None
    temperature: float | None = None
    air_temperature: float | None = None
    cartridge_temperature: float | None = None
    count: int | None = None
    cartridge: float | None = None
    dispenser: str | None = None
    drilling_aid: bool | None = None
    use: str | None = None
    thickness: float | None = None
    columns: int | None = None
    rows: int | None = None
    spacing_x: float | None = None
    spacing_y: float | None = None
    positions: tuple[tuple[float, float], ...] | None = None
    edge_left: float | None = None
    edge_right: float | None = None
    edge_front: float | None = None
    edge_back: float | None = None
    tension: float | None = None
    shear_x: float | None = None
    shear_y: float | None = None
    moment_x: float | None = None
    moment_y: float | None = None
    torsion: float | None = None
    plate_x: float | None = None
    plate_y: float | None = None
    lever_arm: float | None = None
    restrained: bool | None = None
    sustained: float | None = None
    dense_reinforcement: bool | None = None
    splitting_reinforcement: bool | None = None
    edge_reinforcement: bool | None = None
    temperature_range: str | None = None
    working_life: int | None = None
    seismic: str | None = None
    gap_filled: bool | None = None
    displacement_limit: float | None = None
    bond_conditions: str | None = None
    k_m: int | None = None
    k_tr: float | None = None
    f_bd: float | None = None
    alpha_lb: float | None = None
    lapped_share: float | None = None
    compression: bool | None = None
    lap_gap: float | None = None
    end_cover: float | None = None
    gamma_c: float | None = None
    project: str | None = None
    mark: str | None = None
    location: str | None = None
    remarks: str | None = None
    drawing: str | None = None
    revision: str | None = None
    installer: str | None = None
    batch: str | None = None
    expiry: str | None = None
    set_at: str | None = None

    @classmethod
    def read(cls, typed: Mapping[str, object]) -> "Description":
        """A description read from flags, JSON or a form. Raises InputError."""
        return cls(**read_fields(typed)).consistent()

    def but(self, **changes: object) -> "Description":
        """A copy with those fields changed. The values must be canonical: they are not checked."""
        return replace(self, **changes)  # type: ignore[arg-type]

    def to_json(self) -> Json:
        return {name: value for name in FIELDS if (value := getattr(self, name)) is not None}

    def require(self, *names: str) -> None:
        if missing := [name for name in names if getattr(self, name) is None]:
            raise InputError(f"{either(missing, 'and')} must be stated.")

    @property
    def loaded(self) -> bool:
        return any(getattr(self, name) for name in LOADS)

    @property
    def has_demand(self) -> bool:
        """Whether there is anything to verify. An anchorage or lap without a load is at yield."""
        return self.use in BAR_USES or self.loaded

    @property
    def layout(self) -> tuple[tuple[float, float], ...]:
        """The (x, y) of each anchor on a plate, in mm: as stated, or a grid about the centre."""
        if self.positions:
            return self.positions
        columns, rows = self.columns or 1, self.rows or 1
        step_x, step_y = self.spacing_x or 0, self.spacing_y or 0
        return tuple(
            ((column - (columns - 1) / 2) * step_x, (row - (rows - 1) / 2) * step_y)
            for row in range(rows)
            for column in range(columns)
        )

    @property
    def least_spacing(self) -> float | None:
        """The least distance between two anchors of a plate, in mm. None for a single anchor."""
        if self.positions:
            return min((math.dist(*pair) for pair in combinations(self.positions, 2)), default=None)
        along = ((self.columns, self.spacing_x), (self.rows, self.spacing_y))
        return min((spacing or 0 for count, spacing in along if (count or 1) > 1), default=None)

    def consistent(self) -> "Description":
        """Gives this description back, or raises InputError if its values contradict each other."""
        if self.hole_depth and self.embedment and self.hole_depth < self.embedment:
            raise InputError(
                f"hole_depth: a hole of {self.hole_depth:g} mm cannot take an embedment of "
                f"{self.embedment:g} mm. Drill deeper, or state the real embedment."
            )
        on_plate = (self.columns or 1) * (self.rows or 1)
        if on_plate > MOST_ON_A_PLATE:
            raise InputError(f"A plate takes at most {MOST_ON_A_PLATE} anchors, not {on_plate}.")
        if self.positions and on_plate > 1:
            raise InputError("State either positions, or columns and rows.")
        if (self.columns or 1) > 1 and not self.spacing_x:
            raise InputError("spacing_x must be stated with more than one column.")
        if (self.rows or 1) > 1 and not self.spacing_y:
            raise InputError("spacing_y must be stated with more than one row.")
        return self
