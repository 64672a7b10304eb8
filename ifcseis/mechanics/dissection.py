"""Sparse Cholesky by nested dissection, with dense fronts.

SciPy's own sparse solver has no ordering that suits walls: on a 33-storey wall building it is ten times slower.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement, pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from ifcseis.arrays import Floats, Ints
from ifcseis.mechanics.threads import CORES, side_by_side

_LEAF, _LARGE = 150, 10_000  # freedoms
Step = tuple[slice, int]  # the freedoms that it eliminates, and how many updates it takes in
Update = tuple[Ints, Floats]


class _Front(NamedTuple):
    own: slice
    rest: Ints  # the later freedoms that it touches
    inverse: Floats  # of its Cholesky factor
    coupling: Floats


class Dissection:
    """The factors of a symmetric positive definite matrix whose freedoms lie at known points."""

    def __init__(self, matrix: Any, points: Floats) -> None:
        matrix = sparse.csr_array(matrix)
        matrix.sum_duplicates()
        furthest = np.column_stack(
            [np.maximum.reduceat(points[matrix.indices, k], matrix.indptr[:-1]) for k in range(3)]
        )
        parts = list(_dissected(np.arange(len(points)), points, furthest))
        self._order = np.concatenate([own for own, _ in parts])
        upper = sparse.triu(matrix[self._order][:, self._order], format="csr")
        bounds = np.cumsum([0] + [len(own) for own, _ in parts]).tolist()
        steps = [(slice(*ends), children) for ends, (_, children) in zip(pairwise(bounds), parts, strict=True)]
        halves = _halves(steps) if len(points) > _LARGE else []
        done = side_by_side(lambda half: _factorised(upper, half, []), halves) if halves else []
        last, _ = _factorised(upper, steps[-1:] if halves else steps, [update for _, update in done])
        self._fronts = [front for fronts, _ in done for front in fronts] + last

    def solve(self, loads: Floats) -> Floats:
        if len(loads) > _LARGE and loads.ndim == 2 and loads.shape[1] >= 8 * CORES:
            return np.hstack(side_by_side(self._solve, np.array_split(loads, CORES, axis=1)))
        return self._solve(loads)

    def _solve(self, loads: Floats) -> Floats:
        values = loads[self._order]
        for own, rest, inverse, coupling in self._fronts:
            if values[own].any():
                values[own] = inverse @ values[own]
                values[rest] -= coupling.T @ values[own]
        for own, rest, inverse, coupling in reversed(self._fronts):
            values[own] = inverse.T @ (values[own] - coupling @ values[rest])
        solution = np.empty_like(values)
        solution[self._order] = values
        return solution


def _halves(steps: list[Step]) -> list[list[Step]]:
    """The steps on either side of the last separator."""
    waiting = np.cumsum([1 - children for _, children in steps[:-1]])
    return [steps[: (middle := int(np.flatnonzero(waiting == 1)[-1]) + 1)], steps[middle:-1]] if len(waiting) else []


def _factorised(upper: Any, steps: list[Step], waiting: list[Update]) -> tuple[list[_Front], Update]:
    fronts = []
    for own, children in steps:
        front, update = _eliminate(upper, own, [waiting.pop() for _ in range(children)])
        fronts.append(front)
        waiting.append((front.rest, update))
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


def _eliminate(upper: Any, own: slice, updates: list[Update]) -> tuple[_Front, Floats]:
    entries, size = slice(upper.indptr[own.start], upper.indptr[own.stop]), own.stop - own.start
    columns = upper.indices[entries]
    freedoms = np.unique(np.concatenate([np.arange(own.start, own.stop), columns, *(rest for rest, _ in updates)]))
    front = np.zeros((len(freedoms),) * 2)  # only its upper triangle is kept right
    rows = np.repeat(np.arange(size), np.diff(upper.indptr[own.start : own.stop + 1]))
    front[rows, np.searchsorted(freedoms, columns)] = upper.data[entries]
    for rest, update in updates:
        places = np.searchsorted(freedoms, rest)
        _add_upper(front, places, update)
    inverse = inverse_factor(front[:size, :size].T) if size else np.zeros((0, 0))
    coupling = inverse @ front[:size, size:]
    update = coupling.T @ coupling
    return _Front(own, freedoms[size:], inverse, coupling), np.subtract(front[size:, size:], update, out=update)


def _add_upper(front: Floats, places: Ints, update: Floats) -> None:
    """The places come in runs, and where those are long, slices are much quicker than indexing."""
    bounds = [0, *(np.flatnonzero(np.diff(places) > 1) + 1).tolist(), len(places)]
    if len(places) < 16 * len(bounds):
        front.ravel()[(places[:, None] * len(front) + places).ravel()] += update.ravel()
        return
    runs = [(slice(a, b), slice(places[a], places[a] + b - a)) for a, b in pairwise(bounds)]
    for (rows, to_rows), (columns, to_columns) in combinations_with_replacement(runs, 2):
        front[to_rows, to_columns] += update[rows, columns]


def inverse_factor(lower: Floats) -> Floats:
    """The inverse of the Cholesky factor of a matrix of which only the lower triangle is given."""
    factor, failed = lapack.dpotrf(lower, lower=True)
    if not failed:
        return np.asarray(lapack.dtrtri(factor, lower=True)[0])
    values, vectors = np.linalg.eigh(lower)  # rounding has pushed a mechanism's pivot below zero
    return np.asarray(vectors.T / np.sqrt(np.maximum(np.abs(values), 1e-16 * values[-1]))[:, None])
