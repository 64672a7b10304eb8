"""The dense work of a sparse Cholesky factorisation: groups of freedoms are eliminated one after the other."""

from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import lapack

from ifcseis.arrays import Floats, Ints

_LONG_RUN, _ROWS_AT_ONCE = 32, 96


class Clique(NamedTuple):
    freedoms: Ints
    stiffness: Floats
    key: bytes  # stands for its stiffness, where factors are kept


class Step(NamedTuple):
    own: slice  # the freedoms that it eliminates
    children: int  # how many reliefs it takes in
    cliques: list[Clique]  # those whose first freedom is its own


class Relief(NamedTuple):
    """What is to be taken off the stiffness of later freedoms. Only its upper triangle is kept right."""

    freedoms: Ints  # rising
    values: Floats


class Front(NamedTuple):
    own: slice
    rest: Ints  # the later freedoms that it touches
    inverse: Floats  # of its Cholesky factor
    coupling: Floats


def factorised(upper: Any, steps: Sequence[Step], earlier: Sequence[Relief]) -> tuple[list[Front], Relief]:
    """`upper` has the steps' rows of the upper triangle, and `earlier` what the steps before them left."""
    fronts, waiting = [], list(earlier)
    for own, children, cliques in steps:
        reliefs = [waiting.pop() for _ in range(children)]
        for freedoms, stiffness, _ in cliques:
            order = freedoms.argsort()
            reliefs.append(Relief(freedoms[order], -stiffness.take(order, 0).take(order, 1)))
        front, values = _eliminate(upper, own, reliefs)
        fronts.append(front)
        waiting.append(Relief(front.rest, values))
    return fronts, waiting[-1]


def forward(fronts: Sequence[Front], values: Floats) -> Floats:
    """In place. By `dot`, which lets go of the interpreter even for a single case."""
    for own, rest, inverse, coupling in fronts:
        if (cases := loaded_cases(values[own])).stop:
            values[own, cases] = reduced = inverse.dot(values[own, cases])
            values[rest, cases] -= coupling.T.dot(reduced)
    return values


def backward(fronts: Sequence[Front], values: Floats) -> Floats:
    """In place."""
    for own, rest, inverse, coupling in reversed(fronts):
        inverse.T.dot(values[own] - coupling.dot(values.take(rest, axis=0)), out=values[own])
    return values


def loaded_cases(loads: Floats) -> slice:
    """A load on one floor reaches few fronts, and the floors' cases are in order."""
    loaded = (loads != 0).any(axis=0).nonzero()[0]
    return slice(loaded[0], loaded[-1] + 1) if len(loaded) else slice(0, 0)


def _eliminate(upper: Any, own: slice, reliefs: list[Relief]) -> tuple[Front, Floats]:
    entries, size = slice(upper.indptr[own.start], upper.indptr[own.stop]), own.stop - own.start
    columns = upper.indices[entries]
    is_touched = np.zeros(upper.shape[1], bool)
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
    return Front(own, freedoms[size:], inverse, coupling), values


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
