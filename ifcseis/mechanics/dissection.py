"""Sparse Cholesky by nested dissection, with dense fronts.

SciPy's own sparse solver has no ordering that suits walls: on a 33-storey wall building it is ten times slower.
"""

import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from ifcseis.arrays import Floats, Ints
from ifcseis.threads import CORES, side_by_side

_LEAF, _LARGE = 150, 10_000  # freedoms
_LONG_RUN, _ROWS_AT_ONCE = 32, 96


class Cliques(NamedTuple):
    """A dense matrix that is added at each of several sets of freedoms."""

    freedoms: Ints  # (sets, size)
    stiffness: Floats


class _Step(NamedTuple):
    own: slice  # the freedoms that it eliminates
    children: int  # how many reliefs it takes in
    cliques: list[tuple[Ints, Floats]]  # those whose first freedom is its own


class _Relief(NamedTuple):
    """What is to be taken off the stiffness of later freedoms. Only its upper triangle is kept right."""

    freedoms: Ints  # rising
    values: Floats


class _Front(NamedTuple):
    own: slice
    rest: Ints  # the later freedoms that it touches
    inverse: Floats  # of its Cholesky factor
    coupling: Floats


class Dissection:
    """The factors of a symmetric positive definite matrix whose freedoms lie at known points.

    It is the sum of a sparse matrix, which has all of its diagonal, and any cliques.
    """

    def __init__(self, matrix: Any, points: Floats, cliques: Sequence[Cliques] = ()) -> None:
        matrix = sparse.csr_array(matrix)
        parts = list(_dissected(np.arange(len(points)), points, _furthest(matrix, points, cliques)))
        self._order = np.concatenate([own for own, _ in parts])
        self._ranks = np.empty_like(self._order)
        self._ranks[self._order] = np.arange(len(points))
        entries = matrix.tocoo()
        rows, columns = self._ranks[entries.row], self._ranks[entries.col]
        kept = rows <= columns
        upper = sparse.csr_array((entries.data[kept], (rows[kept], columns[kept])), shape=matrix.shape)
        bounds = np.cumsum([0] + [len(own) for own, _ in parts]).tolist()
        steps = [_Step(slice(*ends), count, []) for ends, (_, count) in zip(pairwise(bounds), parts, strict=True)]
        for freedoms, stiffness in cliques:
            ranks = self._ranks[freedoms]
            for own, first in zip(ranks, ranks.min(axis=1).tolist(), strict=True):
                steps[bisect(bounds, first) - 1].cliques.append((own, stiffness))
        halves = _halves(steps) if len(points) > _LARGE else []
        done = side_by_side(lambda half: _factorised(upper, half, []), halves) if halves else []
        last, _ = _factorised(upper, steps[-1:] if halves else steps, [relief for _, relief in done])
        self._fronts = [front for fronts, _ in done for front in fronts] + last

    def solve(self, loads: Any) -> Floats:
        """For one case, or a column for each. Sparse loads spare a large copy."""
        values = loads[self._order]
        values = (
            values.toarray() if sparse.issparse(values) else values.reshape(len(values), math.prod(loads.shape[1:]))
        )
        if len(values) > _LARGE and values.shape[1] >= 8 * CORES:
            side_by_side(self._solve_in_place, np.array_split(values, CORES, axis=1))
        else:
            self._solve_in_place(values)
        return np.asarray(values[self._ranks].reshape(loads.shape))

    def _solve_in_place(self, values: Floats) -> None:
        for own, rest, inverse, coupling in self._fronts:
            # A load on one floor reaches few fronts, and the floors' cases are in order.
            if len(loaded := np.flatnonzero(values[own].any(axis=0))):
                cases = values[:, loaded[0] : loaded[-1] + 1]
                cases[own] = reduced = inverse @ cases[own]
                cases[rest] -= coupling.T @ reduced
        for own, rest, inverse, coupling in reversed(self._fronts):
            values[own] = inverse.T @ (values[own] - coupling @ values[rest])


def _furthest(matrix: Any, points: Floats, cliques: Sequence[Cliques]) -> Floats:
    """For each freedom, the greatest coordinates of those that it is coupled to."""
    found = np.array([np.maximum.reduceat(axis[matrix.indices], matrix.indptr[:-1]) for axis in points.T])
    if cliques:
        freedoms = np.concatenate([each.freedoms.ravel() for each in cliques])
        sizes = np.repeat([len(each.stiffness) for each in cliques], [len(each.freedoms) for each in cliques])
        for own, axis in zip(found, points.T, strict=True):
            np.maximum.at(own, freedoms, np.maximum.reduceat(axis[freedoms], sizes.cumsum() - sizes).repeat(sizes))
    return found.T


def _halves(steps: list[_Step]) -> list[list[_Step]]:
    """The steps on either side of the last separator."""
    waiting = np.cumsum([1 - step.children for step in steps[:-1]])
    return [steps[: (middle := int(np.flatnonzero(waiting == 1)[-1]) + 1)], steps[middle:-1]] if len(waiting) else []


def _factorised(upper: Any, steps: list[_Step], waiting: list[_Relief]) -> tuple[list[_Front], _Relief]:
    fronts = []
    for own, children, cliques in steps:
        reliefs = [waiting.pop() for _ in range(children)]
        for freedoms, stiffness in cliques:
            order = freedoms.argsort()
            reliefs.append(_Relief(freedoms[order], -stiffness.take(order, 0).take(order, 1)))
        front, values = _eliminate(upper, own, reliefs)
        fronts.append(front)
        waiting.append(_Relief(front.rest, values))
    return fronts, waiting[-1]


def _dissected(rows: Ints, points: Floats, furthest: Floats) -> Iterator[tuple[Ints, int]]:
    """Each group of freedoms after the groups that it separates, with how many those are."""
    if len(rows) <= _LEAF:
        yield rows, 0
        return
    best = (np.inf, 0, 0.0)
    for axis in range(3):
        near, far = np.sort(points[rows, axis]), np.sort(furthest[rows, axis])
        planes = np.unique(near)
        before, clear = np.searchsorted(near, planes, "right"), np.searchsorted(far, planes, "right")
        smaller = np.minimum(clear, len(rows) - before)
        costs = np.where(smaller > 0, (before - clear + 1) / np.maximum(smaller, 1), np.inf)
        best = min(best, (float(costs.min()), axis, float(planes[costs.argmin()])))
    cost, axis, plane = best
    if cost == np.inf:
        yield rows, 0
        return
    beyond, clear_of = points[rows, axis] > plane, furthest[rows, axis] <= plane
    yield from _dissected(rows[clear_of], points, furthest)
    yield from _dissected(rows[beyond], points, furthest)
    yield rows[~beyond & ~clear_of], 2


def _eliminate(upper: Any, own: slice, reliefs: list[_Relief]) -> tuple[_Front, Floats]:
    entries, size = slice(upper.indptr[own.start], upper.indptr[own.stop]), own.stop - own.start
    columns = upper.indices[entries]
    is_touched = np.zeros(upper.shape[0], bool)
    is_touched[own] = is_touched[columns] = True
    for relief in reliefs:
        is_touched[relief.freedoms] = True
    freedoms = is_touched.nonzero()[0]
    negated = np.zeros((size, len(freedoms)))  # its own rows
    rows = np.repeat(np.arange(size), np.diff(upper.indptr[own.start : own.stop + 1]))
    negated[rows, freedoms.searchsorted(columns)] = -upper.data[entries]
    passed_on = []
    for relief in reliefs:
        places, count = freedoms.searchsorted(relief.freedoms), relief.freedoms.searchsorted(own.stop)
        _add_upper(negated, places, relief.values[:count])
        passed_on.append((places[count:] - size, relief.values[count:, count:]))
    inverse = inverse_factor(-negated[:, :size].T) if size else np.zeros((0, 0))
    coupling = -inverse @ negated[:, size:]
    values = coupling.T @ coupling
    for places, more in passed_on:
        _add_upper(values, places, more)
    return _Front(own, freedoms[size:], inverse, coupling), values


def _add_upper(front: Floats, places: Ints, values: Floats) -> None:
    """Adds the first rows of an upper triangle. For places in long runs, slices are quicker than indexing."""
    count = len(values)
    bounds = [0, *((places[1:] - places[:-1] > 1).nonzero()[0] + 1).tolist(), len(places)]
    if len(places) < _LONG_RUN * len(bounds):
        for start in range(0, count, _ROWS_AT_ONCE):
            rows = slice(start, min(start + _ROWS_AT_ONCE, count))
            flat = (places[rows, None] * front.shape[1] + places[start:]).ravel()
            np.add.at(front.ravel(), flat, values[rows, start:].ravel())
        return
    runs = [(slice(a, b), slice(places[a], places[a] + b - a)) for a, b in pairwise(bounds)]
    for index, (rows, to_rows) in enumerate(runs[: bisect(bounds, count - 1)]):
        target, source = front[to_rows], values[rows]
        for columns, to_columns in runs[index:]:
            target[:, to_columns] += source[:, columns]


def inverse_factor(lower: Floats) -> Floats:
    """The inverse of the Cholesky factor of a matrix of which only the lower triangle is given."""
    factor, failed = lapack.dpotrf(lower, lower=True)
    if not failed:
        return np.asarray(lapack.dtrtri(factor, lower=True)[0])
    values, vectors = np.linalg.eigh(lower)  # rounding has pushed a mechanism's pivot below zero
    return np.asarray(vectors.T / np.sqrt(np.maximum(np.abs(values), 1e-16 * values[-1]))[:, None])
