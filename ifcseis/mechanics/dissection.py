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
from ifcseis.threads import side_by_side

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
    own: Ints
    rest: Ints  # the later freedoms that it touches
    inverse: Floats  # of its Cholesky factor
    coupling: Floats


class Dissection:
    """The factors of a symmetric positive definite matrix whose freedoms lie at known points.

    It is the sum of a sparse matrix, which has all of its diagonal, and any cliques.
    """

    def __init__(self, matrix: Any, points: Floats, cliques: Sequence[Cliques] = ()) -> None:
        matrix = sparse.csr_array(matrix)
        parts = list(_dissected(np.arange(len(points)), *_planes(matrix, points, cliques)))
        order = np.concatenate([own for own, _ in parts])
        ranks = np.empty_like(order)
        ranks[order] = np.arange(len(points))
        entries = matrix.tocoo()
        rows, columns = ranks[entries.row], ranks[entries.col]
        kept = rows <= columns
        upper = sparse.csr_array((entries.data[kept], (rows[kept], columns[kept])), shape=matrix.shape)
        bounds = np.cumsum([0] + [len(own) for own, _ in parts]).tolist()
        steps = [_Step(slice(*ends), count, []) for ends, (_, count) in zip(pairwise(bounds), parts, strict=True)]
        for freedoms, stiffness in cliques:
            ranked = ranks[freedoms]
            for own, first in zip(ranked, ranked.min(axis=1).tolist(), strict=True):
                steps[bisect(bounds, first) - 1].cliques.append((own, stiffness))
        halves = _halves(steps) if len(points) > _LARGE else []
        done = side_by_side(lambda half: _factorised(upper, half, []), halves)
        last, _ = _factorised(upper, steps[-1:] if halves else steps, [relief for _, relief in done])
        # Both halves load the last separator. To work side by side, the second has its own copy, in spare rows.
        self._separator = order[steps[-1].own] if halves else order[:0]
        with_spare = np.append(order[: len(order) - len(self._separator)], len(order) + np.arange(len(self._separator)))
        self._halves = [_renumbered(fronts, rows) for (fronts, _), rows in zip(done, (order, with_spare), strict=False)]
        self._last = _renumbered(last, order)

    def solve(self, loads: Any) -> Floats:
        """For one case, or a column for each. Sparse loads spare a large copy."""
        count = loads.shape[0]
        values = np.zeros((count + len(self._separator), math.prod(loads.shape[1:])))
        found, spare = values[:count], values[count:]
        if sparse.issparse(loads):
            loads.tocsr().toarray(out=found)
        else:
            found[:] = loads.reshape(found.shape)
        side_by_side(lambda half: _forward(half, values), self._halves)
        found[self._separator] += spare
        _forward(self._last, values)
        _backward(self._last, values)
        spare[:] = found[self._separator]
        side_by_side(lambda half: _backward(half, values), self._halves)
        return found.reshape(loads.shape)


def _renumbered(fronts: list[_Front], rows: Ints) -> list[_Front]:
    return [_Front(rows[own], rows[rest], inverse, coupling) for own, rest, inverse, coupling in fronts]


def _forward(fronts: list[_Front], values: Floats) -> None:
    """By `dot`, which lets go of the interpreter even for a single case."""
    for own, rest, inverse, coupling in fronts:
        loads = values.take(own, axis=0)
        # A load on one floor reaches few fronts, and the floors' cases are in order.
        if len(loaded := (loads != 0).any(axis=0).nonzero()[0]):
            cases = slice(loaded[0], loaded[-1] + 1)
            values[own, cases] = reduced = inverse.dot(loads[:, cases])
            values[rest, cases] -= coupling.T.dot(reduced)


def _backward(fronts: list[_Front], values: Floats) -> None:
    for own, rest, inverse, coupling in reversed(fronts):
        values[own] = inverse.T.dot(values.take(own, axis=0) - coupling.dot(values.take(rest, axis=0)))


def _planes(matrix: Any, points: Floats, cliques: Sequence[Cliques]) -> tuple[Ints, Ints]:
    """(axes, freedoms): the plane that each freedom lies in, and the furthest of those that it is coupled to.

    Planes are numbered in rising order along each axis, and on from one axis to the next.
    """
    numbers = [np.unique(axis, return_inverse=True)[1] + index * len(points) for index, axis in enumerate(points.T)]
    planes = np.array(numbers, int)
    furthest = np.array([np.maximum.reduceat(axis[matrix.indices], matrix.indptr[:-1]) for axis in planes])
    if cliques:
        freedoms = np.concatenate([each.freedoms.ravel() for each in cliques])
        sizes = np.repeat([len(each.stiffness) for each in cliques], [len(each.freedoms) for each in cliques])
        for own, axis in zip(furthest, planes, strict=True):
            np.maximum.at(own, freedoms, np.maximum.reduceat(axis[freedoms], sizes.cumsum() - sizes).repeat(sizes))
    return planes, furthest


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


def _dissected(rows: Ints, planes: Ints, furthest: Ints) -> Iterator[tuple[Ints, int]]:
    """Each group of freedoms after the groups that it separates, with how many those are."""
    if len(rows) <= _LEAF:
        yield rows, 0
        return
    near, far = planes.take(rows, axis=1), furthest.take(rows, axis=1)
    rising = np.sort(near).ravel()
    last_in_plane = (rising[1:] != rising[:-1]).nonzero()[0]
    cuts, axes = rising[last_in_plane], last_in_plane // len(rows)
    before = last_in_plane + 1 - axes * len(rows)
    clear = np.sort(far).ravel().searchsorted(cuts, "right") - axes * len(rows)
    smaller = np.minimum(clear, len(rows) - before)
    if not smaller.any():
        yield rows, 0
        return
    best = np.where(smaller > 0, (before - clear + 1) / np.maximum(smaller, 1), np.inf).argmin()
    beyond, clear_of = near[axes[best]] > cuts[best], far[axes[best]] <= cuts[best]
    yield from _dissected(rows[clear_of], planes, furthest)
    yield from _dissected(rows[beyond], planes, furthest)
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
    return _Front(freedoms[:size], freedoms[size:], inverse, coupling), values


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
