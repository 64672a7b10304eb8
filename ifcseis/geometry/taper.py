"""A bar whose section varies along it: tapered, haunched, stepped or cranked."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.arrays import Floats, objects
from ifcseis.geometry.section import Section, sections_of
from ifcseis.geometry.slicing import cuts

_DETAIL = 0.3  # a shorter change of shape is a stiffener, a cleat or a hole
_CLEAR = 0.002  # keeps a cut off the corners at the end of a stretch
_SAME = 0.02  # of the depth, or of the area
_DEPTH_STEP = 0.08  # a length that deepens by this share is as stiff as its middle section, within 0.5%

Stretch = tuple[float, float]


class Cut(NamedTuple):
    centre: Floats
    section: Section


@dataclass(frozen=True, eq=False)
class Taper:
    """It is cut wherever it is asked about. Over a detail or past an end, it has the nearest plain section."""

    origin: Floats
    frame: Floats  # rows: the section's width, its depth, and the axis
    triangles: Floats  # in that frame, from the origin
    stretches: Sequence[Stretch]  # along the axis; the section changes smoothly within each
    _cuts: dict[float, Cut | None] = field(default_factory=dict)

    def moved(self, offset: Floats) -> "Taper":
        """Equal bars share their cuts."""
        return replace(self, origin=self.origin + offset)

    def at(self, point: Floats) -> Cut:
        """The cut through a point on or near the bar."""
        distance = float((point - self.origin) @ self.frame[2])
        nearest = min((min(max(distance, low), high) for low, high in self.stretches), key=lambda d: abs(d - distance))
        found = self.cut_at(nearest) or self.cut_at(self.stretches[0][0])
        assert found
        return Cut(self.origin + np.append(found.centre, distance) @ self.frame, found.section)

    @property
    def divisions(self) -> list[Floats]:
        """Points on its centre line, in order, between which it may be taken as prismatic."""
        distances = []
        for low, high in self.stretches:
            a, b = (self._point(distance).section.greatest_side for distance in (low, high))
            distances += np.linspace(low, high, max(1, math.ceil(abs(math.log(a / b)) / _DEPTH_STEP)) + 1).tolist()
        self.cuts_at(distances)  # all in one pass
        return [self._point(distance).centre for distance in distances]

    @property
    def corners(self) -> list[Floats]:
        """Points on its centre line at the ends of its stretches."""
        return [self._point(distance).centre for stretch in self.stretches for distance in stretch]

    @property
    def is_gradual(self) -> bool:
        """Whether some stretch grows along its length, and it is one kind of section throughout."""
        ends = [(self._point(low).section, self._point(high).section) for low, high in self.stretches]
        grows = any(max(abs(a.depth / b.depth - 1), abs(a.width / b.width - 1)) > _DEPTH_STEP for a, b in ends)
        return grows and len({section.kind for pair in ends for section in pair}) == 1

    def cut_at(self, distance: float) -> Cut | None:
        """In the bar's own frame. None where the mesh is broken."""
        return self.cuts_at([distance])[0]

    def cuts_at(self, distances: Sequence[float]) -> list[Cut | None]:
        distances = [round(distance, 3) for distance in distances]
        if new := sorted(set(distances).difference(self._cuts)):
            figures = zip(new, cuts([self.triangles], [[distance + 1e-7 for distance in new]]), strict=True)
            whole = {distance: figure for distance, figure in figures if figure.area > 1e-8}
            centres = shapely.get_coordinates(shapely.centroid(objects(whole.values())))
            made = dict(zip(whole, map(Cut, centres, sections_of(whole.values())), strict=True))
            self._cuts.update({distance: made.get(distance) for distance in new})
        return [self._cuts[distance] for distance in distances]

    def _point(self, distance: float) -> Cut:
        return self.at(self.origin + distance * self.frame[2])


def taper_of(mesh: Floats, start: Floats, end: Floats, local_y: Floats) -> Taper | None:
    """None for a straight bar of one section, whatever its ends and details are like. `mesh` is its triangles."""
    axis = (end - start) / np.linalg.norm(end - start)
    frame = np.array([local_y, np.cross(axis, local_y), axis])
    triangles = (mesh - start) @ frame.T
    taper = Taper(start, frame, triangles, _stretches(triangles))
    if len(taper.stretches) == 1 and _is_extruded(triangles, taper.stretches[0]):
        return None
    ends = taper.cuts_at([distance for stretch in taper.stretches for distance in stretch])
    whole = [each for each in ends if each]
    if not whole or len(whole) < len(ends):
        return None
    areas, depths = np.array([(each.section.area, each.section.greatest_side) for each in whole]).T
    drift = np.ptp([each.centre for each in whole], axis=0).max()
    varies = np.ptp(areas) > _SAME * areas.max() or max(np.ptp(depths), drift) > _SAME * depths.max()
    return taper if varies else None


def _is_extruded(triangles: Floats, stretch: Stretch) -> bool:
    """Whether every face along a stretch has an edge that runs straight along the axis."""
    heights, middle = triangles[:, :, 2], sum(stretch) / 2
    beside = triangles[(heights.min(axis=1) < middle) & (heights.max(axis=1) > middle)]
    edges = np.abs(beside - beside[:, [1, 2, 0]])
    return bool(((edges[..., 0] + edges[..., 1] < 1e-6) & (edges[..., 2] > _DETAIL)).any(axis=1).all())


def _stretches(triangles: Floats) -> list[Stretch]:
    """Between the corners of the mesh. At either end, one that is shorter than the bar is deep is a mitre or a cope."""
    corners = np.unique(triangles[:, :, 2].round(3)).tolist()
    if len(corners) < 2:  # flat across its axis
        return []
    middle = sum(max(pairwise(corners), key=lambda pair: pair[1] - pair[0])) / 2
    beside = triangles[(triangles[:, :, 2].min(axis=1) < middle) & (triangles[:, :, 2].max(axis=1) > middle)]
    if not len(beside):  # a bar in separate pieces
        return []
    depth = float(np.ptp(beside[:, :, :2], axis=(0, 1)).max())
    return [
        (low + _CLEAR, high - _CLEAR)
        for low, high in pairwise(corners)
        if high - low > _DETAIL and min(high - corners[0], corners[-1] - low) > 1.05 * depth
    ]


def equivalent_inertia(lengths: Floats, inertias: Floats, moments: Floats) -> float:
    """That of the prismatic bar which stores as much energy under these moments, each at the middle of a length."""
    weights = lengths * moments**2
    return float(weights.sum() / (weights / inertias).sum())
