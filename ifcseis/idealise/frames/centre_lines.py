"""The lines on which bars are analysed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Floors

AT_FLOOR = 0.6
REACH = 1.2  # a joint may lie this far beyond a bar's solid


Point = Sequence[float]


class CentreLine(NamedTuple):
    """A column's axis, or the line along the top of a beam, which is drawn at floor level when it is near one.

    It holds plain numbers, which are much quicker than arrays one at a time.
    """

    origin: Point
    direction: Point
    length: float

    @classmethod
    def along(cls, bar: Member) -> "CentreLine":
        (x0, y0, z0), (x1, y1, z1), length = bar.start.tolist(), bar.end.tolist(), max(bar.length, 1e-9)
        return cls((x0, y0, z0), ((x1 - x0) / length, (y1 - y0) / length, (z1 - z0) / length), bar.length)

    def point(self, station: float) -> Point:
        (x, y, z), (u, v, w) = self.origin, self.direction
        return x + station * u, y + station * v, z + station * w

    def at(self, station: float) -> Floats:
        return np.array(self.point(station))

    def station_of(self, point: Point) -> float:
        (x, y, z), (u, v, w) = self.origin, self.direction
        return (point[0] - x) * u + (point[1] - y) * v + (point[2] - z) * w

    def station_at_height(self, z: float) -> float:
        return (float(z) - self.origin[2]) / self.direction[2]

    def station_over(self, point: Floats | Point) -> float:
        """Of the place that is nearest in plan."""
        (x, y, _), (u, v, _) = self.origin, self.direction
        return float((point[0] - x) * u + (point[1] - y) * v) / (u * u + v * v)


def centre_line(bar: Member, floors: Floors) -> CentreLine:
    if bar.form != "beam":
        return CentreLine.along(bar)
    x, y, z = bar.start.tolist()
    if not bar.is_level:
        return CentreLine((x, y, z + bar.section.depth / 2), bar.axis.tolist(), bar.length)
    z = floors.nearest_floor(bar.top)
    at_floor = abs(z - bar.top) <= AT_FLOOR or bar.bottom <= z <= bar.top
    return CentreLine((x, y, z if at_floor else bar.top), (*bar.way, 0.0), bar.length)
