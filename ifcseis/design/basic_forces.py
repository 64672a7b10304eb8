"""What the basic combinations put into beams, columns and walls, worked out for all of them at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ifcseis.actions.combinations.basic import BasicActions
from ifcseis.arrays import Bools, Floats, Ints, Objects
from ifcseis.codes.combinations import LEAST_SAGGING
from ifcseis.design.rows import joined
from ifcseis.design.span_bars import SpanBars
from ifcseis.idealise.frames.frame_model import FrameModel

_STATIONS = np.arange(9) / 8
_BATCH = 400  # spans whose moments, at every station in every case, are in memory at a time
# The slopes of M against N, in depths, along which a section's interaction diagram is searched.
_SLOPES = np.array([-0.45, -0.25, 0.0, 0.2, 0.45, 3.0])

Governed = tuple[Floats, Objects]  # design values, and the combinations that give them


class BasicBeam(NamedTuple):
    """With a row for each bar, span after span. Pairs are for the faces at its ends."""

    hogging: tuple[Governed, Governed]
    sagging: tuple[Governed, Governed]
    peak: Governed  # of sagging, anywhere along it
    shear: Governed
    shear_parts: tuple[Floats, ...]  # of that, from the dead load, the live load and the wind
    falling: Floats  # the part of the shear that falls to nothing at mid-span


def along_bars(basic: BasicActions, bars: Sequence[int]) -> Floats:
    """(bars, 9, cases): the sagging moment at each eighth point."""
    at_ends = basic.bars[np.ix_(bars, [4, 10])]
    return _sagging(basic.response.model, bars, at_ends, basic.free_moments[bars])


def sagging_along(model: FrameModel, bars: Sequence[int], end_forces: Floats, free_moments: Floats) -> Floats:
    """The same for any cases, from those bars' (bars, 12, cases) and (bars, cases)."""
    return _sagging(model, bars, end_forces[:, [4, 10]], free_moments)


def _sagging(model: FrameModel, bars: Sequence[int] | Ints, at_ends: Floats, free_moments: Floats) -> Floats:
    x, upright = _STATIONS, np.sign(model.frame.bars.axes[bars, 2, 2])[:, None, None]
    shapes = np.column_stack([1 - x, -x, 4 * x * (1 - x)])
    return np.asarray(shapes @ np.hstack([at_ends * upright, free_moments[:, None]]))


def basic_beams(basic: BasicActions, spans: SpanBars, sways: Bools, shares: Floats) -> BasicBeam:
    """Spans that resist no sway take no wind.

    `shares` is (spans, 2): how much of gravity's moment at each support passes to the middle.
    """
    batches = (slice(first, first + _BATCH) for first in range(0, len(sways), _BATCH))
    return joined(*(_basic_beams(basic, spans.part(rows), sways[rows], shares[rows]) for rows in batches))


def _basic_beams(basic: BasicActions, spans: SpanBars, sways: Bools, shares: Floats) -> BasicBeam:
    model, bars = basic.response.model, spans.bars
    forces = basic.in_bars(bars, [4, 10, 2, 8])
    forces[np.repeat(~sways, spans.counts), :, -2:] = 0.0
    moments, shears = _sagging(model, bars, forces[:, :2], basic.free_moments[bars]), forces[:, 2:]
    moments[:, [0, -1]] += shears * model.to_faces[bars, :, None]
    floor = _redistribute(basic, spans, shares, moments)
    hogging, sagging = basic.greatest(-moments[:, [0, -1]]), basic.greatest(moments)
    peak = np.maximum(sagging.max(axis=1), floor)
    sizes = basic.sizes(shears)
    rows = np.arange(len(bars))
    end, worst = np.divmod(sizes.reshape(len(bars), -1).argmax(axis=1), sizes.shape[2])
    parts, falling = _shear_parts(basic, shears, end, worst)
    a, b, c, d = (_governed(basic, own) for own in (*hogging.swapaxes(0, 1), sagging[:, 0], sagging[:, -1]))
    shear = _governed(basic, sizes[rows, end])
    return BasicBeam((a, b), (c, d), _governed(basic, peak), shear, tuple(parts.T), falling)


def _governed(basic: BasicActions, values: Floats) -> Governed:
    return values.max(axis=1), np.array(basic.names, object)[values.round(6).argmax(axis=1)]


def _shear_parts(basic: BasicActions, shears: Floats, end: Ints, worst: Ints) -> tuple[Floats, Floats]:
    """The design shear by its sources, at its `end` and in its `worst` combination; and gravity's lesser end."""
    factors, rows = basic.factors[worst], np.arange(len(end))
    own = shears[rows, end]
    own = own * np.where(basic.greatest(own) >= basic.greatest(-own), 1.0, -1.0)[rows, worst, None]
    live, wind = np.maximum(own[:, 1:-2], 0.0).sum(axis=1), (factors[:, 2:] * own[:, -2:]).sum(axis=1)
    gravity = factors[:, :1] * shears[:, :, 0] + factors[:, 1:2] * shears[:, :, 1:-2].sum(axis=2)
    return np.column_stack([factors[:, 0] * own[:, 0], factors[:, 1] * live, wind]), np.abs(gravity).min(axis=1)


def _redistribute(basic: BasicActions, spans: SpanBars, shares: Floats, moments: Floats) -> Floats:
    """JGJ 3 5.2.3, in place. Returns (bars, combinations): the least that the middle of each span is designed for."""
    near, far = spans.outer
    at_ends = moments[:, [0, -1]]
    at_supports = np.stack([at_ends[spans.firsts, near], at_ends[spans.lasts, far]], axis=1).repeat(
        spans.counts, axis=0
    )
    shares = shares.repeat(spans.counts, axis=0) * (at_supports[:, :, 0] < 0)  # where it hogs
    along = spans.reaches @ np.array([1 - _STATIONS, _STATIONS])
    at_supports[:, :, -2:] = 0.0  # the wind's stay where they are
    weights = np.stack([1 - along, along], axis=2)
    simple = moments - weights @ at_supports
    simple[:, :, -2:] = 0.0
    moments -= (weights * shares[:, None]) @ at_supports
    return np.asarray(LEAST_SAGGING.values * basic.greatest(simple).max(axis=1) * shares.any(axis=1, keepdims=True))


class Thrust(NamedTuple):
    """Columns or piers, as (combinations, members). Moments and shears are for each direction that they bend in."""

    name: Objects
    axial: Floats
    moments: tuple[Floats, ...]
    shears: tuple[Floats, ...]


def worst_thrusts(basic: BasicActions, axial: Floats, moments: Floats, shears: Floats, depths: Floats) -> Thrust:
    """For each member, the few combinations that can govern it, each with or without the live load's compression.

    `axial` is (members, cases). The sizes of `moments` and `shears` are (members, directions, combinations).
    """
    forces = np.hstack([basic.greatest(axial), basic.least(axial)])
    moments, shears = np.tile(moments, 2), np.tile(shears, 2)
    turning = moments / depths[:, :, None]
    if moments.shape[1] > 1:  # both ways at once
        turning = np.hstack([turning, np.hypot(turning[:, :1], turning[:, 1:])])
    scores = [turning + slope * forces[:, None] for slope in _SLOPES]
    scores += [shears - 1e-6 * forces[:, None], shears - 0.13 * forces[:, None], forces[:, None]]
    chosen = np.hstack([score.round(6).argmax(axis=2) for score in scores])
    is_chosen = np.zeros(forces.shape, bool)
    np.put_along_axis(is_chosen, chosen, True, axis=1)
    # A member with fewer than another has its first again.
    counts, member = is_chosen.sum(axis=1), np.arange(len(forces))
    point = np.argsort(~is_chosen, axis=1, kind="stable")[:, : counts.max()].T
    point = np.where(np.arange(len(point))[:, None] < counts, point, point[0])
    by_direction = (tuple(own[member, point] for own in sizes.swapaxes(0, 1)) for sizes in (moments, shears))
    return Thrust(np.array(2 * basic.names, object)[point], forces[member, point], *by_direction)
