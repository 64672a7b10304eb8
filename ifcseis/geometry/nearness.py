"""Which prisms and points lie near each other, by spatial index."""

from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats, Geometries, Ints, objects
from ifcseis.geometry.bulk import owners, ranges
from ifcseis.geometry.solid import Prism

_BAND = 3.0
_MOST_BANDS = 100  # that one prism lies in
_POINTS_AT_ONCE = 128


def columns_of(prisms: Sequence[Prism]) -> tuple[Floats, Floats, Geometries]:
    """Bottoms, tops and figures as arrays."""
    bottom, top = (np.fromiter(map(itemgetter(field), prisms), float, len(prisms)) for field in (0, 1))
    return bottom, top, objects(map(itemgetter(2), prisms))


def near_pairs(prisms: Sequence[Prism], across: float, up: float) -> tuple[Ints, Ints]:
    """Pairs i < j whose boxes come within `across` in plan and `up` in height. Negative values ask for overlap."""
    bottom, top, figures = columns_of(prisms)
    return near_boxes(shapely.bounds(figures), bottom, top, across, up)


def near_boxes(bounds: Floats, bottom: Floats, top: Floats, across: float, up: float) -> tuple[Ints, Ints]:
    """As `near_pairs`, from their bounds in plan."""
    if not len(bounds):
        return np.zeros(0, int), np.zeros(0, int)
    bounds = bounds + np.array([-1, -1, 1, 1]) * across / 2
    # Band by band of height, or a flat index would pair each member with every storey's.
    height = max(_BAND, float((top - bottom).max()) / _MOST_BANDS)
    first = np.floor((bottom - max(up, 0.0)) / height).astype(int)
    counts = np.floor(top / height).astype(int) - first + 1
    bands = ranges(first, counts)
    order = np.argsort(bands, kind="stable")
    bands, starts = np.unique(bands[order], return_index=True)
    meeting: dict[bytes, Ints] = {}  # typical storeys give equal bands
    pairs = [np.zeros(0, int)]
    for band, rows in zip(bands, np.split(owners(counts)[order], starts[1:]), strict=False):
        if (key := bounds[rows].tobytes()) not in meeting:
            meeting[key] = _meeting_in_plan(bounds[rows])
        a, b = rows[meeting[key]]
        is_first_meeting = band == np.maximum(first[a], first[b])
        keep = is_first_meeting & (np.maximum(bottom[a], bottom[b]) - np.minimum(top[a], top[b]) <= up)
        pairs.append(a[keep] * len(bounds) + b[keep])
    return np.divmod(np.sort(np.concatenate(pairs)), len(bounds))


def _meeting_in_plan(bounds: Floats) -> Ints:
    """(2, pairs), each with i < j."""
    diagonals = shapely.linestrings(bounds.reshape(-1, 2, 2))  # they have the same bounds, and are quicker to make
    pairs = shapely.STRtree(diagonals).query(diagonals)
    return np.asarray(pairs[:, pairs[0] < pairs[1]])


def for_each_pair(operation: Callable[[Geometries, Geometries], Any], figures: Geometries, a: Ints, b: Ints) -> Any:
    """A shapely operation on pairs of figures. Storeys share their figures, so most pairs repeat."""
    if not len(a):
        return operation(figures[a], figures[b])
    ids = np.fromiter(map(id, figures), np.int64, len(figures))
    _, first, kind = np.unique(ids, return_index=True, return_inverse=True)
    pairs, place = np.unique(kind[a] * len(first) + kind[b], return_inverse=True)
    return operation(*(figures[first[side]] for side in np.divmod(pairs, max(len(first), 1))))[place]


def shared_areas(figures: Geometries, a: Ints, b: Ints) -> Floats:
    """Of these pairs of figures."""
    return np.asarray(for_each_pair(lambda one, other: shapely.area(shapely.intersection(one, other)), figures, a, b))


def within_reach(points: Floats, others: Floats, reach: float) -> Bools:
    """Whether each point in plan is that near to any of the others."""
    found, order = np.zeros(len(points), bool), np.argsort(points[:, 0])
    others = others[np.argsort(others[:, 0])]
    for first in range(0, len(points), _POINTS_AT_ONCE):
        rows = order[first : first + _POINTS_AT_ONCE]
        x, y = points[rows].T
        low, high = np.searchsorted(others[:, 0], (x[0] - 1.01 * reach, x[-1] + 1.01 * reach))
        squares = (x[:, None] - others[low:high, 0]) ** 2 + (y[:, None] - others[low:high, 1]) ** 2
        found[rows] = np.sqrt(squares.min(axis=1, initial=np.inf)) <= reach
    return found
