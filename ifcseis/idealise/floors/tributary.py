"""Gravity load as points on each floor, and its sharing among the nearest supports."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import cKDTree

from ifcseis.arrays import Bools, Floats, Ints
from ifcseis.geometry.bulk import owners
from ifcseis.idealise.loads.patches import LoadPatches, Shares
from ifcseis.idealise.rows import alike
from ifcseis.keeping import Shelf
from ifcseis.model.storeys import Plate
from ifcseis.threads import side_by_side

SPACING = 0.25
_FURTHEST = 9.0  # from the middle of a flat slab on a 12.7 m grid
_LONGEST_OVERHANG = 4.0
_STANDING = ("infill", "partition", "parapet", "attic-wall", "lining")
_MOST_SHARING = 8  # supports, of the load at one point
_BATCH = 5000  # points at a time
_SHARES = Shelf(most=128)


@dataclass(frozen=True)
class PointLoads:
    """`weights` has two columns: the representative gravity load, and the part of it that comes from floors."""

    points: Floats
    weights: Floats

    def __add__(self, other: "PointLoads") -> "PointLoads":
        return PointLoads(np.vstack([self.points, other.points]), np.vstack([self.weights, other.weights]))


class UnitLoads(NamedTuple):
    """A load of one on each of some figures, as points. Where it goes holds for every load case.

    The loads of a floor lie on one grid, so most of its points share their spots.
    """

    spots: Floats  # in plan
    spot_of: Ints  # each point
    parts: Floats  # of its figure's load
    figure: Ints
    is_floor: Bools  # it comes from a floor, and not from what stands on one

    @classmethod
    def of(cls, samples: Sequence[Floats], is_floor: Bools) -> "UnitLoads":
        keys, counts = [points.tobytes() for points in samples], np.array([len(points) for points in samples], int)
        sizes = dict(zip(keys, counts.tolist(), strict=True))  # figures that differ may have the same points
        spots, spot_of = _spots(b"".join(sizes))
        by_key = dict(zip(sizes, np.split(spot_of, np.cumsum(list(sizes.values()), dtype=int)), strict=False))
        spot_of = np.concatenate([np.zeros(0, int), *(by_key[key] for key in keys)])
        return cls(spots, spot_of, 1 / counts.repeat(counts), owners(counts), is_floor.repeat(counts))

    def only(self, chosen: Bools) -> "UnitLoads":
        """The others keep their places, and weigh nothing."""
        return self._replace(parts=self.parts * chosen)

    def totals(self, count: int) -> Floats:
        return np.asarray(np.bincount(self.figure, self.parts, count), float)

    def on_supports(self, supports: Floats, count: int) -> Any:
        """Sparse, (supports, figures), as in `to_nearest`."""
        if len(self.spots) == 0:
            return sparse.csr_array((len(supports), count))
        on_spots = sparse.csc_array((self.parts, (self.spot_of, self.figure)), shape=(len(self.spots), count))
        return _kept_shares(self.spots, supports).matrix @ on_spots

    def stranded(self, supports: Floats) -> "UnitLoads":
        """The floor load that lies further from every support than a slab can carry it."""
        if len(self.spots) == 0:
            return self
        distances = _kept_shares(self.spots, supports).distances
        is_far = distances > _LONGEST_OVERHANG
        if len(rows := np.flatnonzero(is_far & (distances <= _FURTHEST))):
            between = shapely.multipoints(supports).convex_hull
            shapely.prepare(between)
            is_between = shapely.intersects_xy(between, self.spots[rows])
            is_between[~is_between] = shapely.dwithin(between, shapely.points(self.spots[rows[~is_between]]), 0.5)
            is_far[rows[is_between]] = False
        return self.only(self.is_floor & is_far[self.spot_of])


def standing_shares(patches: LoadPatches) -> Shares:
    """Walls that bear nothing stand on the floor under them; all else goes to the nearest floor."""
    return patches.shares(np.array([bool(p.body and p.body.element.role in _STANDING) for p in patches.items], bool))


def loads_on_plates(patches: LoadPatches) -> dict[Plate, PointLoads]:
    plates, gravity, found = patches.floors.plates, patches.weights[:, 2], {}
    shares = standing_shares(patches)
    patches.samples(np.unique(patches.figures.of_patch[shares.patch]), SPACING)  # all at once is quicker
    for plate, (rows, fractions) in zip(plates, shares.by_plate(len(plates)), strict=True):
        rows, weights = rows[gravity[rows] > 0], (gravity[rows] * fractions)[gravity[rows] > 0]
        figures, column = np.unique(patches.figures.of_patch[rows], return_inverse=True)
        totals = [np.bincount(column, own, len(figures)) for own in (weights, weights * (patches.pinned[rows] >= 0))]
        samples = patches.samples(figures, SPACING)
        counts = np.array([len(points) for points in samples], int)
        on_points = 1 / counts.repeat(counts)[:, None] * np.column_stack(totals).repeat(counts, axis=0)
        found[plate] = PointLoads(np.concatenate([np.zeros((0, 2)), *samples]), on_points)
    return found


def to_nearest(loads: PointLoads, supports: Floats) -> Floats:
    """(supports, 2): each load goes to the nearest support, which gives the usual 45° tributary areas."""
    if len(loads.points) == 0:
        return np.zeros((len(supports), 2))
    spots, spot_of = spots_of(loads.points)
    on_spots = np.column_stack([np.bincount(spot_of, own) for own in loads.weights.T])
    return np.asarray(_kept_shares(spots, supports).matrix @ on_spots)


def place_key(points: Floats) -> bytes:
    """The same for points that differ by rounding alone."""
    return (points.round(9) + 0.0).tobytes()


def spots_of(points: Floats) -> tuple[Floats, Ints]:
    """The distinct places of some points, in an order that depends on nothing else, and the place of each point."""
    return _spots(points.tobytes())


@lru_cache(4)
def _spots(point_bytes: bytes) -> tuple[Floats, Ints]:
    """Equal floors follow one another, so the last are kept."""
    points = np.frombuffer(point_bytes).reshape(-1, 2)
    first, spot_of = alike(*points.T)
    return points[first], spot_of


class _Shares(NamedTuple):
    matrix: Any  # sparse, (supports, spots)
    distances: Floats  # from each spot to its nearest support


def _kept_shares(spots: Floats, supports: Floats) -> _Shares:
    """Kept by spots, not figures: a column of another size changes the figure of its floor, but seldom its grid."""
    places = spots.tobytes(), place_key(supports)
    return _SHARES.kept(lambda: places, lambda: _shares(*places))


@lru_cache(4)
def _shares(spot_bytes: bytes, support_bytes: bytes) -> _Shares:
    spots, supports = (np.frombuffer(data).reshape(-1, 2) for data in (spot_bytes, support_bytes))
    batches = side_by_side(partial(_claims, cKDTree(supports)), np.array_split(spots, 1 + len(spots) // _BATCH))
    parts, takers, counts, distances = map(np.concatenate, zip(*batches, strict=True))
    matrix = sparse.csc_array((parts, takers, np.append(0, np.cumsum(counts))), shape=(len(supports), len(spots)))
    return _Shares(matrix, distances)


def _claims(supports: cKDTree, points: Floats) -> tuple[Floats, Ints, Ints, Floats]:
    """The parts of the points' loads, the support of each part, how many parts each point has, and its distance."""
    distances, nearest = supports.query(points, k=list(range(1, min(_MOST_SHARING, supports.n) + 1)))
    # A point stands for a cell, and a cell across a diagonal is shared, or a whole row of them would fall to one side.
    claims = np.maximum(1 - (distances - distances[:, :1]) / (SPACING / 2), 0)
    has_claim, parts = claims > 0, claims / claims.sum(axis=1, keepdims=True)
    return parts[has_claim], nearest[has_claim], has_claim.sum(axis=1), distances[:, 0]
