"""A small z-buffer renderer, so that snapshots need no display and no OpenGL.

A pixel is its nearness as a float32, with its ink and shade in place of the last bits. Positive floats sort as their
bits do, so the greatest whole number that falls on a pixel is the nearest face, and brings its colour along.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifcseis.arrays import Floats, Ints
from ifcseis.outputs.bcf.camera import HEIGHT, NEAREST, WIDTH, Camera

SHADES = 16
COLOUR_BITS = 4 * SHADES - 1  # room for four inks
_LIGHT = (-0.25, -0.55, 0.8)
# At a time, so that the arrays stay in the processor's cache.
_MOST_RUNS, _MOST_PIXELS = 20_000, 100_000
Pixels = NDArray[np.int32]


class Mesh(NamedTuple):
    """`points` and `faces` have three rows. A face's `facing` is 1 if it looks outward, −1 if inward, or else 0."""

    points: Floats
    faces: Ints
    facing: Floats
    inks: Ints


class _Runs(NamedTuple):
    """Pixels side by side in one triangle. `first` counts through the picture, and `slope` is of the nearness."""

    first: Ints
    length: Ints
    nearness: NDArray[np.float32]
    slope: NDArray[np.float32]
    colour: Pixels


def rendered(camera: Camera, meshes: Iterable[Mesh]) -> Pixels:
    """It is 0 where there is nothing."""
    pixels = np.zeros(HEIGHT * WIDTH, np.int32)
    for mesh in meshes:
        corners, colours = _in_view(camera, mesh)
        for runs in _runs(corners, colours):
            _paint(pixels, runs)
    return pixels.reshape(HEIGHT, WIDTH)


def counting(starts: Ints, counts: Ints) -> Ints:
    """So many whole numbers from each start, end to end."""
    numbers = (starts - counts.cumsum() + counts).repeat(counts)
    numbers += np.arange(len(numbers))
    return numbers


def batches(sizes: Ints, most: int) -> Iterator[slice]:
    """Items in a row, whose sizes come to about `most`."""
    ends = sizes.cumsum().searchsorted(np.arange(most, sizes.sum() + most, most), "right").tolist()
    return (slice(start, end) for start, end in zip([0, *ends], ends, strict=False) if end > start)


def _in_view(camera: Camera, mesh: Mesh) -> tuple[Floats, Pixels]:
    """The triangles that may show: x, y and nearness at each corner from the top, as (3, 3, n); and their colours."""
    projected = camera.project(mesh.points)
    if projected[2].max(initial=0.0) > 1 / NEAREST:
        mesh = _ahead_of(camera, mesh)
        projected = camera.project(mesh.points)
    x, y = projected[0].take(mesh.faces), projected[1].take(mesh.faces)
    area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
    is_seen = (mesh.facing * area <= 0) & (np.abs(area) > 1e-6)
    for values, count in ((x, WIDTH), (y, HEIGHT)):
        is_seen &= _next_centre(values.min(axis=0), count) < _next_centre(values.max(axis=0), count)
    seen = np.flatnonzero(is_seen)
    faces = mesh.faces.take(seen, axis=1)
    colours = SHADES * mesh.inks[seen] + _shades(mesh.points.take(faces, axis=1))
    return projected.take(_from_the_top(faces, projected[1]), axis=1), colours.astype(np.int32)


def _ahead_of(camera: Camera, mesh: Mesh) -> Mesh:
    parts, source = camera.in_front(mesh.points.T[mesh.faces.T])
    faces = np.arange(3 * len(parts)).reshape(-1, 3)
    return Mesh(parts.reshape(-1, 3).T, faces.T, mesh.facing[source], mesh.inks[source])


def _next_centre(values: Floats, count: int) -> Floats:
    """The first of so many pixels whose centre is not before each value."""
    return np.ceil(values - 0.5).clip(0, count)


def _shades(corners: Floats) -> Floats:
    (ux, uy, uz), (vx, vy, vz) = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    x, y, z = uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx
    light = np.abs(_LIGHT[0] * x + _LIGHT[1] * y + _LIGHT[2] * z) / np.maximum(np.sqrt(x * x + y * y + z * z), 1e-12)
    return np.rint(np.minimum(light, 1) * (SHADES - 1))


def _from_the_top(faces: Ints, y: Floats) -> Ints:
    corners = list(faces)
    for upper, lower in ((0, 1), (1, 2), (0, 1)):
        one, other = corners[upper], corners[lower]
        swap = (y[other] < y[one]) * (other - one)
        corners[upper], corners[lower] = one + swap, other - swap
    return np.array(corners)


def _runs(corners: Floats, colours: Pixels) -> Iterator[_Runs]:
    """Each triangle is cut at its middle corner, so that each part lies between two straight edges."""
    (x0, x1, x2), (y0, y1, y2), (near0, near1, near2) = corners
    area = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)
    along = ((near1 - near0) * (y2 - y0) - (near2 - near0) * (y1 - y0)) / area
    down = ((near2 - near0) * (x1 - x0) - (near1 - near0) * (x2 - x0)) / area
    at_origin = near0 + along * (0.5 - x0) + down * (0.5 - y0)
    long, upper, lower = _edge(x0, y0, x2, y2), _edge(x0, y0, x1, y1), _edge(x1, y1, x2, y2)
    table = np.hstack([[*long, *short, at_origin, along, down, colours] for short in (upper, lower)])
    rows = _next_centre(corners[1], HEIGHT).astype(int)
    tops, heights = rows[:2].ravel(), (rows[1:] - rows[:2]).ravel()
    for batch in batches(heights, _MOST_RUNS):
        yield _runs_of_parts(table[:, batch].repeat(heights[batch], axis=1), counting(tops[batch], heights[batch]))


def _edge(x0: Floats, y0: Floats, x1: Floats, y1: Floats) -> tuple[Floats, Floats]:
    """Its x at the centre of the first row, and its step for each row."""
    lean = (x1 - x0) / np.maximum(y1 - y0, 1e-9)
    return x0 + lean * (0.5 - y0), lean


def _runs_of_parts(table: Floats, rows: Ints) -> _Runs:
    long_start, long_lean, short_start, short_lean, at_origin, along, down, colours = table
    y = rows.astype(float)
    one, other = _next_centre(long_start + long_lean * y, WIDTH), _next_centre(short_start + short_lean * y, WIDTH)
    left = np.minimum(one, other)
    return _Runs(
        (WIDTH * y + left).astype(int),
        np.abs(one - other).astype(int),
        (at_origin + along * left + down * y).astype(np.float32),
        along.astype(np.float32),
        colours.astype(np.int32),
    )


def _paint(pixels: Pixels, runs: _Runs) -> None:
    for batch in batches(runs.length, _MOST_PIXELS):
        lengths = runs.length[batch]
        values = np.arange(lengths.sum(), dtype=np.float32)
        values -= (lengths.cumsum() - lengths).astype(np.float32).repeat(lengths)  # the steps along each run
        values *= runs.slope[batch].repeat(lengths)
        values += runs.nearness[batch].repeat(lengths)
        bits = values.view(np.int32)
        bits &= ~COLOUR_BITS
        bits |= runs.colour[batch].repeat(lengths)
        np.maximum.at(pixels, counting(runs.first[batch], lengths), bits)
