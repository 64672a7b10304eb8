"""Where the centre lines of bars meet, for all pairs at once."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Bools, Floats, Ints
from ifcseis.idealise.frames.centre_lines import REACH, CentreLine

_PARALLEL = 0.25


class Lines(NamedTuple):
    """Centre lines as arrays. Stations and points have a row for each line."""

    origins: Floats
    directions: Floats
    lengths: Floats

    @classmethod
    def of(cls, lines: Iterable[CentreLine]) -> "Lines":
        values = chain.from_iterable((*origin, *direction, length) for origin, direction, length in lines)
        rows = np.fromiter(values, float).reshape(-1, 7)
        return cls(rows[:, :3], rows[:, 3:6], rows[:, 6])

    def of_rows(self, rows: Ints | Bools) -> "Lines":
        return Lines(self.origins[rows], self.directions[rows], self.lengths[rows])

    def points(self, stations: Floats) -> Floats:
        return self.origins + stations[:, None] * self.directions

    def stations_of(self, points: Floats) -> Floats:
        return _dot(points - self.origins, self.directions)

    def stations_at_heights(self, heights: Floats) -> Floats:
        return (heights - self.origins[:, 2]) / self.directions[:, 2]


def meetings(a: Lines, b: Lines, in_plan: Bools) -> tuple[Ints, Floats, Floats]:
    """Each pair's row, and the stations at which its lines come closest.

    Bars side by side are tied at both ends of their overlap, and so have two rows.
    """
    crosses, s, t = _crossings(a, b, np.where(in_plan, 0.0, 1.0))
    again = np.flatnonzero(in_plan & ~crosses)
    crosses[again], s[again], t[again] = _crossings(a.of_rows(again), b.of_rows(again), np.ones(len(again)))

    beside = np.flatnonzero(~crosses)
    first, second = a.of_rows(beside), b.of_rows(beside)
    start, end = first.stations_of(second.origins), first.stations_of(second.points(second.lengths))
    low, high = np.maximum(np.minimum(start, end), 0.0), np.minimum(np.maximum(start, end), first.lengths)
    is_long = high - low > 1.0
    tied = np.append(beside, beside[is_long])
    on_a = np.append(np.where(is_long, low, (low + high) / 2), high[is_long])
    on_b = b.of_rows(tied).stations_of(a.of_rows(tied).points(on_a))
    rows = np.append(np.flatnonzero(crosses), tied)
    order = np.argsort(rows, kind="stable")
    return rows[order], np.append(s[crosses], on_a)[order], np.append(t[crosses], on_b)[order]


def _crossings(a: Lines, b: Lines, weight_of_height: Floats) -> tuple[Bools, Floats, Floats]:
    """Whether each pair crosses within reach of both bars, and where."""
    scale = np.column_stack([np.ones((len(weight_of_height), 2)), weight_of_height])
    u, v, gap = a.directions * scale, b.directions * scale, b.origins - a.origins
    uu, vv, uv, along_a, along_b = _dot(u, u), _dot(v, v), _dot(u, v), _dot(gap, u), _dot(gap, v)
    skew = uu * vv - uv**2
    is_skew = skew > _PARALLEL**2 * uu * vv
    skew = np.where(is_skew, skew, 1.0)
    s, t = (vv * along_a - uv * along_b) / skew, (uv * along_a - uu * along_b) / skew
    return is_skew & (s >= -REACH) & (s <= a.lengths + REACH) & (t >= -REACH) & (t <= b.lengths + REACH), s, t


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(a[:, 0] * b[:, 0] + a[:, 1] * b[:, 1] + a[:, 2] * b[:, 2])
