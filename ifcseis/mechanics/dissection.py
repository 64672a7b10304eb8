"""Sparse Cholesky by nested dissection, with dense fronts.

SciPy's own sparse solver has no ordering that suits walls: on a 33-storey wall building it is ten times slower.
"""

import math
from bisect import bisect
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import copy_context
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
from scipy import sparse

from ifcseis.arrays import Floats, Ints
from ifcseis.keeping import Shelf, fingerprint, is_keeping
from ifcseis.mechanics.fronts import Clique, Front, Relief, Step, backward, factorised, forward, loaded_cases
from ifcseis.threads import side_by_side

T = TypeVar("T")
R = TypeVar("R")
_LEAF, _LARGE = 150, 10_000  # freedoms
# A large dissection is cut into branches, which work side by side. A recheck makes again only those that a change
# touches. The last separator is at place 1, and what place p separates is at 2p and 2p+1.
_TIERS = 4
# Factors may take gigabytes. With a shelf for each place, a new branch first drops the very one that it replaces.
_FACTORS = {place: Shelf(most=1) for place in range(1, 2**_TIERS)}
_LOADS = {place: Shelf(most=8) for place in _FACTORS}  # as the factors reduce them
_PARTS = Shelf(most=1)


class Cliques(NamedTuple):
    """A dense matrix that is added at each of several sets of freedoms."""

    freedoms: Ints  # (sets, size)
    stiffness: Floats


class _Branch(NamedTuple):
    """Its fronts number its own freedoms first and then the rest, so they know nothing of other branches."""

    place: int
    own: Ints
    rest: Ints  # the later freedoms that it touches
    fronts: list[Front]
    key: bytes  # of all that it was made from; empty if it is not kept

    def forward(self, values: Floats) -> tuple[Ints, slice, Floats]:
        """Reduces its own rows, and gives what is to be added to later ones, in some of the cases."""
        own = values.take(self.own, axis=0)
        cases = loaded_cases(own)
        loads = np.pad(own[:, cases], ((0, len(self.rest)), (0, 0)))
        if self.key:
            reduced = _LOADS[self.place].kept(lambda: fingerprint(self.key, loads), lambda: forward(self.fronts, loads))
        else:
            reduced = forward(self.fronts, loads)
        values[self.own, cases] = reduced[: len(own)]
        return self.rest, cases, reduced[len(own) :].copy()

    def backward(self, values: Floats) -> None:
        values[self.own] = backward(self.fronts, values.take(np.append(self.own, self.rest), axis=0))[: len(self.own)]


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
        tiers: list[list[_Branch]] = []
        done: list[tuple[_Branch, Floats]] = []
        for tier in _tiers(_steps(parts, ranks, cliques, keeps), _TIERS if len(points) > _LARGE else 1):
            jobs = [(place, steps, [d for d in done if d[0].place // 2 == place]) for place, steps in tier.items()]
            done = _each(lambda job: _branch(upper, *job, keeps), jobs)
            tiers.append([each._replace(own=order[each.own], rest=order[each.rest]) for each, _ in done])
        # In a solution, those above the lowest are too quick to be worth threads.
        self._lowest, self._above = tiers[0], [branch for tier in tiers[1:] for branch in tier]

    def solve(self, loads: Any) -> Floats:
        """For one case, or a column for each. Sparse loads spare a large copy. Any extra rows come back as they are."""
        values = np.zeros((loads.shape[0], math.prod(loads.shape[1:])))
        if sparse.issparse(loads):
            loads.tocsr().toarray(out=values)
        else:
            values[:] = loads.reshape(values.shape)
        for rest, cases, more in _each(lambda branch: branch.forward(values), self._lowest):
            values[rest, cases] += more
        for rest, cases, more in (branch.forward(values) for branch in self._above):
            values[rest, cases] += more
        for branch in reversed(self._above):
            branch.backward(values)
        side_by_side(lambda branch: branch.backward(values), self._lowest)
        return values.reshape(loads.shape)


def _each(work: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """Side by side, in threads that know what is kept. No two items may use one shelf."""
    context = copy_context()
    return side_by_side(lambda item: context.copy().run(work, item), items)


def _branch(
    upper: Any, place: int, steps: list[Step], below: list[tuple[_Branch, Floats]], keeps: bool
) -> tuple[_Branch, Floats]:
    """With the values of its relief, as those `below` it come. Freedoms are given by their ranks."""
    start, stop = steps[0].own.start, steps[-1].own.stop
    rows, is_touched = upper[start:stop], np.zeros(upper.shape[1], bool)
    is_touched[start:stop] = is_touched[rows.indices] = True
    for freedoms in [each.rest for each, _ in below] + [clique.freedoms for step in steps for clique in step.cliques]:
        is_touched[freedoms] = True
    touched, numbers = is_touched.nonzero()[0], is_touched.cumsum() - 1
    rows = sparse.csr_array((rows.data, numbers[rows.indices], rows.indptr), (stop - start, len(touched)))
    reliefs = [Relief(numbers[each.rest], values) for each, values in below]
    steps = [
        Step(slice(own.start - start, own.stop - start), count, [Clique(numbers[c.freedoms], *c[1:]) for c in cliques])
        for own, count, cliques in steps
    ]
    if keeps:
        key = fingerprint(
            (rows.data, rows.indices, rows.indptr),
            [(own, count, [(c.freedoms.tobytes(), c.key) for c in cliques]) for own, count, cliques in steps],
            [(relief.freedoms, each.key) for relief, (each, _) in zip(reliefs, below, strict=True)],
        )
        fronts, relief = _FACTORS[place].kept(lambda: key, lambda: factorised(rows, steps, reliefs))
    else:
        key, (fronts, relief) = b"", factorised(rows, steps, reliefs)
    return _Branch(place, touched[: stop - start], touched[stop - start :], fronts, key), relief.values


def _tiers(steps: list[Step], count: int) -> list[dict[int, list[Step]]]:
    """The steps of each branch by its place, from the smallest branches up to the last separator."""
    tiers = [{1: steps}]
    while len(tiers) < count:
        above, below = tiers[0], dict[int, list[Step]]()
        for place, own in above.items():
            if own[-1].children:
                below[2 * place], below[2 * place + 1] = _halves(own)
                above[place] = own[-1:]
        tiers.insert(0, below)
    return tiers


def _halves(steps: list[Step]) -> tuple[list[Step], list[Step]]:
    """The steps on either side of the last separator."""
    waiting = np.cumsum([1 - step.children for step in steps[:-1]])
    middle = int(np.flatnonzero(waiting == 1)[-1]) + 1
    return steps[:middle], steps[middle:-1]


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
