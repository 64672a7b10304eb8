"""Storeys and floor plates."""

from bisect import bisect
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

import shapely

from ifcseis.arrays import Floats, Geometry
from ifcseis.geometry import plan
from ifcseis.model.elements import Member
from ifcseis.settings.vocabulary import FloorType
from ifcseis.text import english, msg


@dataclass(eq=False)
class Plate:
    """A piece of floor that moves as one in plan."""

    z: float
    outline: Geometry  # slabs, with the beams and walls at their edges
    deck: Geometry  # what can be stood on, modelled or assumed
    slabs: list[Member]
    roofs: list[Member] = field(default_factory=list)  # sloping ones, at this level or over it
    assumed: Geometry = plan.EMPTY  # the part of the deck that has no slab in the model
    roofed: Geometry = plan.EMPTY  # the part that has a sloping roof in place of a slab
    pitched: bool = False  # a sloping roof, taken at the mean height of its supports
    floor_type: FloorType = "cast"

    @cached_property
    def envelope(self) -> Geometry:
        envelope = plan.filled(self.outline)
        shapely.prepare(envelope)
        return envelope


@dataclass(eq=False)
class Storey:
    """From one floor to the next, in one tower. The first plate is its main floor; others are split or mezzanine."""

    level: int
    bottom: float
    top: float
    plates: list[Plate]
    name: str = ""
    floor_z: float = 0.0  # where one stands: above `bottom` when the base lies below the ground floor
    below: "Storey | None" = None
    above: list["Storey"] = field(default_factory=list)
    rooftop: bool = False  # a small room on the main roof
    tower: str = ""

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def cut_height(self) -> float:
        """A height that every column and wall of the storey passes through, however low some of them start."""
        return max((self.floor_z + self.top) / 2, self.top - 2.2)

    @property
    def area(self) -> float:
        return float(sum(plate.outline.area for plate in self.plates))

    @cached_property
    def envelope(self) -> Geometry:
        envelope = plan.filled(plan.union(plate.envelope for plate in self.plates))
        shapely.prepare(envelope)
        return envelope

    @property
    def title(self) -> str:
        return english(msg("{text} ({note})", text=self.name, note=self.tower)) if self.tower else self.name

    @property
    def main_above(self) -> list["Storey"]:
        return [storey for storey in self.above if not storey.rooftop]

    def is_near(self, point: Floats) -> bool:
        """Whether a point lies within a metre of it in plan."""
        x, y = place = point.item(0), point.item(1)
        left, front, right, back = self._box
        if left < x < right and front < y < back:
            return True
        if place not in self._near:
            is_inside = shapely.intersects_xy(self.envelope, x, y)
            self._near[place] = bool(is_inside or shapely.dwithin(self.envelope, shapely.points(place), 1.0))
        return self._near[place]

    @cached_property
    def _near(self) -> dict[tuple[float, float], bool]:
        return {}

    @cached_property
    def _box(self) -> tuple[float, ...]:
        """Its bounds if it fills them, which spares most questions a call to shapely."""
        return self.envelope.bounds if self.envelope.area > 0.99999 * self.envelope.envelope.area else (0.0,) * 4

    def stack(self) -> list["Storey"]:
        """This storey and all that stand on it."""
        found = [self]
        for storey in found:
            found.extend(storey.above)
        return found


@dataclass(eq=False)
class Floors:
    """The levels of one structure."""

    base: float  # where it is fixed
    ground_floor: float
    storeys: list[Storey]  # bottom up
    on_basement: bool = False
    _reaching: dict[float, list[Storey]] = field(default_factory=dict)  # the storeys that reach each height asked for
    _filled: dict[tuple[float, float, float], list[Storey]] = field(default_factory=dict)  # and that each range fills

    @cached_property
    def plates(self) -> list[Plate]:
        return [plate for storey in self.storeys for plate in storey.plates]

    @cached_property
    def levels(self) -> list[list[Storey]]:
        count = 1 + max((storey.level for storey in self.storeys), default=-1)
        return [[storey for storey in self.storeys if storey.level == level] for level in range(count)]

    @property
    def middle_storey(self) -> Storey:
        return self.main_storeys[len(self.main_storeys) // 2]

    @cached_property
    def main_storeys(self) -> list[Storey]:
        return [storey for storey in self.storeys if not storey.rooftop]

    @cached_property
    def _heights(self) -> list[float]:
        return sorted({plate.z for plate in self.plates})

    def nearest_floor(self, z: float) -> float:
        above = bisect(self._heights, z)
        low, high = self._heights[max(above - 1, 0)], self._heights[min(above, len(self._heights) - 1)]
        return low if abs(low - z) <= abs(high - z) else high

    def storey_at(self, level: int, point: Floats) -> Storey:
        """The storey of a level that is nearest in plan."""
        storeys = self.levels[level]
        if len(storeys) == 1:
            return storeys[0]
        return min(storeys, key=lambda storey: storey.envelope.distance(shapely.Point(point[:2])))

    def spanned_by(self, bottom: float, top: float, point: Floats, most: float = 0.6) -> list[Storey]:
        """The storeys that something upright fills for most of their height."""
        if (key := (bottom, top, most)) not in self._filled:
            self._filled[key] = [storey for storey in self.storeys if _fills(storey, bottom, top, most)]
        return [s for s in self._filled[key] if s.is_near(point) and self.storey_at(s.level, point) is s]

    def with_floor_at(self, z: float, point: Floats) -> Storey | None:
        """The storey that has a split level or mezzanine at a point."""
        for storey, plate in self._side_plates:
            if abs(plate.z - z) <= 0.3 and plate.envelope.dwithin(shapely.Point(point[:2]), 0.3):
                return storey
        return None

    @cached_property
    def _side_plates(self) -> list[tuple[Storey, Plate]]:
        return [(storey, plate) for storey in self.storeys for plate in storey.plates[1:]]

    def around(self, z: float, point: Floats) -> Storey:
        """The storey that a point lies in, from the top of one floor to the top of the next."""
        return self.holding(z + 0.3, point)

    def holding(self, z: float, point: Floats) -> Storey:
        """The storey that a point lies in. What lies in a floor's depth belongs to the storey under it."""
        if z not in self._reaching:
            self._reaching[z] = [storey for storey in self.storeys if z <= storey.top + 0.3]
        above = self._reaching[z]
        for storey in chain(above, reversed(self.storeys)):
            if storey.is_near(point):
                return storey
        return above[0] if above else self.storeys[-1]


def _fills(storey: Storey, bottom: float, top: float, most: float) -> bool:
    if storey.top <= bottom or storey.floor_z >= top:
        return False
    ceiling = min((plate.z for plate in storey.plates if plate.z > storey.floor_z + 1.8), default=storey.top)
    needed = (0.3 if storey.plates[0].pitched else most) * (ceiling - storey.floor_z)
    if storey.below is None and top >= ceiling - 0.3:  # on a stepped base, some start well above the rest
        needed = min(needed, 1.9)
    return min(top, storey.top) - max(bottom, storey.floor_z) >= needed
