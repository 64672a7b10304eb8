"""Sparse Cholesky by nested dissection, with dense fronts.

SciPy's own sparse solver has no ordering that suits walls: on a 33-storey wall building it is ten times slower.
"""

import math
from bisect import bisect
from collections.abc import Iterator, Sequence
from contextvars import copy_context
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ifcseis.arrays import Floats, Ints
from ifcseis.keeping import Shelf, fingerprint, is_keeping
from ifcseis.mechanics.fronts import Clique, Front, Relief, Step, factorised, renumbered
from ifcseis.threads import side_by_side

_LEAF, _LARGE = 150, 10_000  # freedoms
# Factors are kept in branches, so a recheck makes only those again that a change touches. The whole is at place 1, and
# the halves of place p are at 2p and 2p+1. Factors may take gigabytes: with a shelf each, a new one drops the old.
_BRANCHES = {place: Shelf(most=1) for place in range(1, 16)}
_PARTS = Shelf(most=1)


class Cliques(NamedTuple):
    """A dense matrix that is added at each of several sets of freedoms."""

    freedoms: Ints  # (sets, size)
    stiffness: Floats


class _Branch(NamedTuple):
    fronts: list[Front]
    relief: Relief
    key: bytes  # of all that went into it


class Dissection:
    """The factors of a symmetric positive definite matrix whose freedoms lie at known points.

    It is the sum of a sparse matrix, which has all of its diagonal, and any cliques.
    """

    def __init__(self, matrix: Any, points: Floats, cliques: Sequence[Cliques] = (), may_keep: bool = False) -> None:
        matrix, keeps = sparse.csr_array(matrix), may_keep and is_keeping()
        parts = _parts(*_planes(matrix, points, cliques), keeps)
        order = np.concatenate([own for own, _ in parts])
        ranks = np.empty_like(order)
        ranks[order] = np.arange(len(points))
        entries = matrix.tocoo()
        rows, columns = ranks[entries.row], ranks[entries.col]
        is_upper = rows <= columns
        upper = sparse.csr_array((entries.data[is_upper], (rows[is_upper], columns[is_upper])), shape=matrix.shape)
        steps = _steps(parts, ranks, cliques, keeps)
        halves = _halves(steps) if len(points) > _LARGE else []
        if halves:
            context = copy_context()  # a new thread would not know what is kept
            done = side_by_side(lambda side: context.copy().run(_branch, upper, halves[side], 2 + side, keeps), (0, 1))
            last = _joined(upper, steps[-1:], done, _BRANCHES[1] if keeps else None)
        else:
            done, last = [], _branch(upper, steps, 1, keeps)
        # Both halves load the last separator. To work side by side, the second has its own copy, in spare rows.
        self._separator = order[steps[-1].own] if halves else order[:0]
        with_spare = np.append(order[: len(order) - len(self._separator)], len(order) + np.arange(len(self._separator)))
        self._halves = [renumbered(half.fronts, rows) for half, rows in zip(done, (order, with_spare), strict=False)]
        self._last = renumbered(last.fronts, order)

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


def _forward(fronts: list[Front], values: Floats) -> None:
    """By `dot`, which lets go of the interpreter even for a single case."""
    for own, rest, inverse, coupling in fronts:
        loads = values.take(own, axis=0)
        # A load on one floor reaches few fronts, and the floors' cases are in order.
        if len(loaded := (loads != 0).any(axis=0).nonzero()[0]):
            cases = slice(loaded[0], loaded[-1] + 1)
            values[own, cases] = reduced = inverse.dot(loads[:, cases])
            values[rest, cases] -= coupling.T.dot(reduced)


def _backward(fronts: list[Front], values: Floats) -> None:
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


def _parts(planes: Ints, furthest: Ints, keeps: bool) -> list[tuple[Ints, int]]:
    def made() -> list[tuple[Ints, int]]:
        return list(_dissected(np.arange(planes.shape[1]), planes, furthest))

    return _PARTS.kept(lambda: fingerprint(planes, furthest), made) if keeps else made()


def _halves(steps: list[Step]) -> list[list[Step]]:
    """The steps on either side of the last separator."""
    waiting = np.cumsum([1 - step.children for step in steps[:-1]])
    return [steps[: (middle := int(np.flatnonzero(waiting == 1)[-1]) + 1)], steps[middle:-1]] if len(waiting) else []


def _steps(parts: list[tuple[Ints, int]], ranks: Ints, cliques: Sequence[Cliques], keeps: bool) -> list[Step]:
    bounds = np.cumsum([0] + [len(own) for own, _ in parts]).tolist()
    steps = [Step(slice(*ends), count, []) for ends, (_, count) in zip(pairwise(bounds), parts, strict=True)]
    for freedoms, stiffness in cliques:
        ranked, key = ranks[freedoms], fingerprint(stiffness) if keeps else b""
        for own, first in zip(ranked, ranked.min(axis=1).tolist(), strict=True):
            steps[bisect(bounds, first) - 1].cliques.append(Clique(own, stiffness, key))
    for step in steps:  # so that its sums do not depend on how the cliques of the whole building fall into sets
        step.cliques.sort(key=lambda clique: clique.freedoms.tolist())
    return steps


def _branch(upper: Any, steps: list[Step], place: int, keeps: bool) -> _Branch:
    """The factors of a separator and all that it separates."""
    halves = _halves(steps) if keeps and 2 * place in _BRANCHES else []
    below = [_branch(upper, half, own, keeps) for own, half in enumerate(halves, 2 * place)]
    last = _joined(upper, steps[-1:] if below else steps, below, _BRANCHES[place] if keeps else None)
    return last._replace(fronts=[front for each in (*below, last) for front in each.fronts])


def _joined(upper: Any, steps: list[Step], below: list[_Branch], shelf: Shelf | None) -> _Branch:
    """The fronts of some steps. They number their freedoms anew, so that their key knows nothing of the rest."""
    if shelf is None:
        return _Branch(*factorised(upper, steps, [each.relief for each in below]), b"")
    start, stop = steps[0].own.start, steps[-1].own.stop
    rows, is_touched = upper[start:stop], np.zeros(upper.shape[1], bool)
    is_touched[start:stop] = is_touched[rows.indices] = True
    for freedoms in [each.relief.freedoms for each in below] + [c.freedoms for step in steps for c in step.cliques]:
        is_touched[freedoms] = True
    touched, numbers = is_touched.nonzero()[0], is_touched.cumsum() - 1
    rows = sparse.csr_array((rows.data, numbers[rows.indices], rows.indptr), (stop - start, len(touched)))
    reliefs = [Relief(numbers[each.relief.freedoms], each.relief.values) for each in below]
    steps = [
        Step(slice(own.start - start, own.stop - start), count, [Clique(numbers[c.freedoms], *c[1:]) for c in cliques])
        for own, count, cliques in steps
    ]
    key = fingerprint(
        (rows.data, rows.indices, rows.indptr),
        [(own, count, [(c.freedoms.tobytes(), c.key) for c in cliques]) for own, count, cliques in steps],
        [(relief.freedoms, branch.key) for relief, branch in zip(reliefs, below, strict=True)],
    )
    fronts, relief = shelf.kept(lambda: key, lambda: factorised(rows, steps, reliefs))
    return _Branch(renumbered(fronts, touched), Relief(touched[relief.freedoms], relief.values), key)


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
