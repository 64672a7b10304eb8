"""A piece of wall as a grid of rectangular cells, and the elimination of the freedoms inside it."""

import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Bools, Floats, Ints
from ifcseis.mechanics.fronts import inverse_factor
from ifcseis.mechanics.shell import Box, Shell

_GROUNDING = 1e-14  # holds any island that the openings cut loose
_LEAST_BLOCK = 32  # equations


class Spacing(NamedTuple):
    largest: float
    grading: tuple[float, ...]  # how far lines lie from the corners of openings


class OnSeams(NamedTuple):
    """The nodes that follow the keys: each lies a `share` of the way from a first key to a second."""

    nodes: Ints
    first: Ints
    second: Ints
    share: Floats
    span: Floats
    is_level: Bools
    is_bonded: Bools


class Probes(NamedTuple):
    """Linear measures of the motion. Each row of `values` weighs the freedoms of a cell, and adds to one probe."""

    cells: Ints
    numbers: Ints
    values: Floats
    total: int

    def followed_by(self, more: "Probes") -> "Probes":
        cells, values = np.concatenate([self.cells, more.cells]), np.concatenate([self.values, more.values])
        return Probes(cells, np.concatenate([self.numbers, self.total + more.numbers]), values, self.total + more.total)


class Eliminated(NamedTuple):
    stiffness: Floats  # on the keys' freedoms
    readings: Floats  # of each probe, under a unit motion of each of those freedoms
    flexibility: Floats  # the reading of each probe under each other one as a load, with the keys held


def grid_lines(
    size: float, fixed: Iterable[float], corners: Sequence[float], spacing: Spacing, refinement: int
) -> list[float]:
    """Through what is fixed, and through and beside the corners of openings."""
    lines = sorted({0.0, size, *fixed, *corners})
    for step in spacing.grading:
        for line in (corner + way * step for corner in corners for way in (-1, 1)):
            at = bisect(lines, line)
            if 0 < line < size and min(line - lines[at - 1], lines[at] - line) > step / 2.5:
                lines.insert(at, line)
    largest, found = min(spacing.largest, size / 2), [0.0]
    for start, end in pairwise(lines):
        count = refinement * math.ceil((end - start) / largest - 1e-6)
        found += [start + (end - start) * step / count for step in range(1, count)]
        found.append(end)
    return found


class Grid:
    """Nodes are numbered along its shorter side first, which keeps the band of the stiffness narrow."""

    def __init__(self, shell: Shell, s: list[float], z: list[float]) -> None:
        self._shell, self._s, self._z = shell, s, z
        self._steps = along, up = (len(z), 1) if len(z) <= len(s) else (1, len(s))
        self.node_count = len(s) * len(z)
        stations, heights = np.array(s), np.array(z)
        softness = np.ones((len(s) - 1, len(z) - 1))
        for hole in shell.holes:
            softness[_between(s, hole.start, hole.end)] = shell.spandrel_factor
        is_solid = np.ones(softness.shape, bool)
        for hole in shell.holes:
            is_solid[_between(s, hole.start, hole.end), _between(z, hole.bottom, hole.top)] = False
        i, j = np.nonzero(is_solid)
        self.softness: Floats = softness[i, j, None, None]  # the factor on each cell's modulus
        self.boxes: Floats = np.array([stations[i], stations[i + 1], heights[j], heights[j + 1]])  # (4, cells)
        self.width, self.height = self.boxes[1] - self.boxes[0], self.boxes[3] - self.boxes[2]
        self.corners: Ints = (along * i + up * j)[:, None] + np.array([0, along, along + up, up])

    def within(self, boxes: Sequence[Box]) -> Bools:
        """(boxes, cells)."""
        start, end, bottom, top = 2 * np.array(boxes).T[:, :, None]
        s, z = self.boxes[0] + self.boxes[1], self.boxes[2] + self.boxes[3]
        return np.asarray((start < s) & (s < end) & (bottom < z) & (z < top))

    def at_inner_corners(self) -> Bools:
        """The cells that touch a node with wall on three sides."""
        return np.asarray((np.bincount(self.corners.ravel())[self.corners] == 3).any(axis=1))

    def on_seams(self) -> OnSeams:
        s, z, (along, up) = self._s, self._z, self._steps
        places = [(s.index(key.s), z.index(key.z)) for key in self._shell.keys]
        rows = [(along * i + up * j, key, key, 0.0, 0.0, True, True) for key, (i, j) in enumerate(places)]
        for first, second, bonded in self._shell.seams:
            (i0, j0), (i1, j1) = places[first], places[second]
            is_level = j0 == j1
            lines, step = (s[i0 : i1 + 1], along) if is_level else (z[j0 : j1 + 1], up)
            for index in range(1, len(lines) - 1):
                node, span = along * i0 + up * j0 + step * index, lines[-1] - lines[0]
                rows.append((node, first, second, (lines[index] - lines[0]) / span, span, is_level, bonded))
        return OnSeams(*map(np.array, zip(*rows, strict=True)))

    def eliminate(
        self, cells: Floats, nodes: Ints, follow: Floats, is_held: Bools, probes: Probes | None = None
    ) -> Eliminated:
        """Condenses the stiffness of the cells to the keys.

        Some `nodes` have freedoms that `is_held`, and which `follow` (nodes, freedoms, keys' freedoms) moves.
        """
        count, width = follow.shape[2], follow.shape[2] + (probes.total if probes else 0)
        # The inner freedoms are numbered first.
        is_inner = np.zeros((self.node_count, is_held.shape[1]), bool)
        is_inner[self.corners] = True
        is_inner[nodes] &= ~is_held
        rows = is_inner.cumsum().reshape(is_inner.shape) - 1
        inner = rows.item(-1) + 1
        rows[nodes] = np.where(is_held, inner + np.arange(is_held.size).reshape(is_held.shape), rows[nodes])
        rows, size = rows[self.corners].reshape(cells.shape[:2]), inner + is_held.size
        if probes:
            places = width * rows[probes.cells] + (count + probes.numbers)[:, None]
            loads = np.asarray(np.bincount(places.ravel(), probes.values.ravel(), size * width), float).reshape(
                size, width
            )
        else:
            loads = np.zeros((size, width))
        moved = np.concatenate([np.zeros((1, count)), follow.reshape(-1, count)])
        at_seams = (rows.max(axis=1) >= inner).nonzero()[0]
        own = rows[at_seams]
        forces = cells[at_seams] @ moved[np.maximum(own - inner + 1, 0)]
        for start in range(0, cells.shape[1], is_held.shape[1]):  # a corner at a time, so that no row comes twice
            corner = slice(start, start + is_held.shape[1])
            loads[own[:, corner], :count] += forces[:, corner]
        reduced = _forward(_in_blocks(cells, rows, inner), loads[:inner])
        relief = reduced.T @ reduced
        direct = loads[inner:].T @ moved[1:] - relief[:, :count]
        return Eliminated(direct[:count], direct[count:], relief[count:, count:])


def _between(lines: list[float], low: float, high: float) -> slice:
    return slice(lines.index(low), lines.index(high))


def _in_blocks(cells: Floats, equations: Ints, inner: int) -> Floats:
    """The upper band of the cells' sum on the `inner` first equations, as (blocks, rows, columns from its first)."""
    rows, columns = _upper_triangle(cells.shape[1])
    one, other = equations[:, rows], equations[:, columns]
    second = np.maximum(one, other)
    is_inner = second < inner
    first, second = np.minimum(one, other)[is_inner], second[is_inner]
    size = int((second - first).max(initial=_LEAST_BLOCK))
    count = inner // size + 1
    places = 2 * size * first + second - first // size * size
    sums = np.bincount(places, cells[:, rows, columns][is_inner], 2 * count * size**2)
    return np.asarray(sums, float).reshape(count, size, 2 * size)


def _forward(blocks: Floats, loads: Floats) -> Floats:
    """L⁻¹·loads, where L is the Cholesky factor of a band of blocks. Both are overwritten."""
    size = blocks.shape[1]
    blocks.reshape(len(blocks), -1)[:, :: 2 * size + 1] *= 1 + _GROUNDING
    for index, start in enumerate(range(0, len(loads), size)):
        own, later = loads[start : start + size], loads[start + size : start + 2 * size]
        inverse = inverse_factor(blocks[index, : len(own), : len(own)].T)
        own[:] = inverse @ own
        if len(later):
            coupling = inverse @ blocks[index, :, size:]
            blocks[index + 1, :, :size] -= coupling.T @ coupling
            later -= coupling.T[: len(later)] @ own
    return loads


@cache
def _upper_triangle(size: int) -> tuple[Ints, ...]:
    return np.triu_indices(size)
