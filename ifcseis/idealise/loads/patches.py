"""All gravity load as load patches: a plan figure, a range of height, and a weight spread evenly through them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats, Geometries, Geometry, Ints, objects
from ifcseis.geometry import plan
from ifcseis.idealise.rows import alike
from ifcseis.model.elements import Body
from ifcseis.model.storeys import Floors, Plate

_COVER = 2.0  # how far outside its edge a floor still takes weight


class LoadPatch(NamedTuple):
    """`gravity` is the representative value of 5.1.3: the dead load and ψ times the variable ones."""

    figure: Geometry
    bottom: float
    top: float
    dead: float
    live: float
    gravity: float
    body: Body | None = None
    plate: Plate | None = None  # the floor that takes all of it
    use: str = ""  # of a variable load: an occupancy, "roof" or "snow"
    on_slope: bool = False  # it lies on a sloping roof, over its plate


class Shares(NamedTuple):
    """Which plate takes which fraction of which patch, plate by plate. The rest goes straight to the ground."""

    patch: Ints
    plate: Ints
    fraction: Floats

    def by_plate(self, count: int) -> list[tuple[Ints, Floats]]:
        """The patches and the fractions of each of the `count` plates."""
        bounds = np.searchsorted(self.plate, np.arange(count + 1)).tolist()
        return [(self.patch[start:stop], self.fraction[start:stop]) for start, stop in pairwise(bounds)]


class Figures(NamedTuple):
    """Typical storeys, and the loads of one floor, have equal figures."""

    distinct: Geometries
    keys: list[bytes]  # of each, by value
    of_patch: Ints


@dataclass(frozen=True)
class LoadPatches:
    items: Sequence[LoadPatch]
    floors: Floors
    _samples: dict[tuple[bytes, float], Floats] = field(default_factory=dict)  # by figure and spacing

    @cached_property
    def weights(self) -> Floats:
        """(n, 3): dead, live and representative."""
        return np.column_stack([np.array(self._column(name), float) for name in ("dead", "live", "gravity")])

    def case(self, weights: Floats) -> "LoadPatches":
        """The patches that have some weight in a load case, with that as their `gravity`."""
        rows = np.flatnonzero(weights > 0)
        own = zip(map(self.items.__getitem__, rows.tolist()), weights[rows].tolist(), strict=True)
        items = [patch._replace(dead=0.0, live=0.0, gravity=weight) for patch, weight in own]
        return LoadPatches(items, self.floors, self._samples)

    @cached_property
    def figures(self) -> Figures:
        by_object = {id(patch.figure): patch.figure for patch in self.items}
        keys = shapely.to_wkb(objects(by_object.values())).tolist()
        distinct = dict(zip(keys, by_object.values(), strict=True))
        row_of = {key: row for row, key in enumerate(distinct)}
        of_object = dict(zip(by_object, map(row_of.__getitem__, keys), strict=True))
        of_patch = np.array([of_object[id(patch.figure)] for patch in self.items], int)
        return Figures(objects(distinct.values()), list(distinct), of_patch)

    def samples(self, figures: Ints, spacing: float) -> list[Floats]:
        """The points that stand for each of some of its distinct figures."""
        keys = {row: (self.figures.keys[row], spacing) for row in figures.tolist()}
        if new := [row for row, key in keys.items() if key not in self._samples]:
            found = plan.samples(self.figures.distinct[new], spacing)
            self._samples.update((keys[row], points) for row, points in zip(new, found, strict=True))
        return [self._samples[keys[row]] for row in figures.tolist()]

    @cached_property
    def moments(self) -> tuple[Floats, Floats, Floats]:
        areas, centroids, second = (values[self.figures.of_patch] for values in self._moments)
        return areas, centroids, second

    def rows_among(self, bodies: Iterable[Body]) -> Ints:
        """For each patch, which of some solids it is a part of, or -1."""
        row_of: dict[Body | None, int] = {body: row for row, body in enumerate(bodies)}
        return np.array([row_of.get(patch.body, -1) for patch in self.items], int)

    @cached_property
    def pinned(self) -> Ints:
        """The floor that takes all of each patch, or -1."""
        index_of = {plate: index for index, plate in enumerate(self.floors.plates)}
        return np.array([index_of[patch.plate] if patch.plate else -1 for patch in self.items], int)

    def shares(self, standing: Bools | None = None) -> Shares:
        """Cut patches at mid-height between the floors above and below them; `standing` ones at the floors instead."""
        bottoms, tops = self._heights
        leans = np.full(len(tops), 0.5) if standing is None else np.where(standing, 1.0, 0.5)
        covers, cover_of = self._covers
        first, kind = alike(bottoms, tops, leans, cover_of, self.pinned)
        fractions = self._fractions(bottoms[first], tops[first], leans[first], covers[:, cover_of[first]])
        pinned = self.pinned[first]
        fractions[:, pinned >= 0] = np.eye(len(fractions))[:, pinned[pinned >= 0]]
        plate, patch = np.nonzero((fractions > 1e-9)[:, kind])
        return Shares(patch, plate, fractions[plate, kind[patch]])

    def _fractions(self, bottom: Floats, top: Floats, lean: Floats, cover: Bools) -> Floats:
        """(plates, patches)."""
        plates, fractions = self.floors.plates, np.zeros(cover.shape)
        previous, previous_z = np.full(len(bottom), -1), np.full(len(bottom), self.floors.base)
        for index in sorted(range(len(plates)), key=lambda index: plates[index].z):
            rows = np.flatnonzero(cover[index])
            cut = previous_z[rows] + lean[rows] * (plates[index].z - previous_z[rows])
            above = np.clip((top[rows] - cut) / np.maximum(top[rows] - bottom[rows], 1e-9), 0, 1)
            fractions[index, rows] = above
            had = previous[rows] >= 0
            fractions[previous[rows][had], rows[had]] -= above[had]
            previous[rows], previous_z[rows] = index, plates[index].z
        return fractions

    def _column(self, name: str) -> list[float]:
        return list(map(attrgetter(name), self.items))

    @cached_property
    def _heights(self) -> tuple[Floats, Floats]:
        return np.array(self._column("bottom"), float), np.array(self._column("top"), float)

    @cached_property
    def _moments(self) -> tuple[Floats, Floats, Floats]:
        return plan.moments(self.figures.distinct)

    @cached_property
    def _covers(self) -> tuple[Bools, Ints]:
        """(plates, covers): the plates that a patch lies over or under, or else is nearest to; and each one's cover."""
        spots = self._moments[1].round(2)
        first, spot_of = alike(*spots.T)
        points, envelopes = shapely.points(spots[first]), [plate.envelope for plate in self.floors.plates]
        near = {envelope: shapely.dwithin(envelope, points, _COVER) for envelope in dict.fromkeys(envelopes)}
        cover = np.array([near[envelope] for envelope in envelopes])
        if (stray := ~cover.any(axis=0)).any():
            distance = np.array([shapely.distance(envelope, points[stray]) for envelope in envelopes])
            cover[:, stray] = distance <= distance.min(axis=0) + _COVER
        first, cover_of = alike(*cover)
        return cover[:, first], cover_of[spot_of[self.figures.of_patch]]
