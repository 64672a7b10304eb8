"""The forces that design starts from, worked out for all bars at once."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.codes.editions import Edition

if TYPE_CHECKING:
    from ifcseis.actions.frames.response import FrameResponse

_STATIONS = np.arange(1, 8) / 8
Pair = tuple[Floats, Floats]


class BeamForces(NamedTuple):
    """With a row for each bar. Pairs are for the two ends. Hogging is under gravity; swing is the seismic moment."""

    hogging: Pair
    swing: Pair
    hogging_at_faces: Pair
    swing_at_faces: Pair
    in_span: Pair  # sagging under gravity, and swing, where their combination peaks
    at_middle: Floats  # sagging under gravity
    shears: Pair
    seismic_shear: Floats


def beam_forces(response: "FrameResponse", edition: Edition) -> BeamForces:
    model, gravity, seismic = response.model, response.gravity, response.seismic
    hogging, swing = _hogging(response), seismic[:, [4, 10]]
    columns = (
        hogging,
        swing,
        hogging - gravity[:, [2, 8]] * model.to_faces,
        np.maximum(swing - seismic[:, 2:3] * model.to_faces, 0.0),
        peak_sagging(response, edition),
        response.free_moments - hogging.mean(axis=1),
        np.abs(gravity[:, [2, 8]]),
        seismic[:, 2],
    )
    return BeamForces._make(column if column.ndim == 1 else tuple(column.T) for column in columns)


def peak_sagging(response: "FrameResponse", edition: Edition) -> Floats:
    """(bars, 2): the gravity moment and the swing at the worst eighth point. Sway moves it away from the middle."""
    x, hogging, seismic = _STATIONS, _hogging(response), response.seismic
    sagging = 4 * x * (1 - x) * response.free_moments[:, None] - hogging @ np.array([1 - x, x])
    # Sizes have no signs. The shear tells a bar that bends one way throughout from one that turns over.
    start, end, fall = seismic[:, 4:5], seismic[:, 10:11], seismic[:, 2:3] * response.model.frame.bars.lengths[:, None]
    swing = np.max([np.abs(start * (1 - x) - end * x), start - fall * x, end - fall * (1 - x)], axis=0)
    swing += response.vertical.of_bar[:, None] * np.abs(sagging)
    worst = edition.worst(sagging, swing).argmax(axis=1)
    return np.asarray(np.stack([sagging, swing], axis=2)[np.arange(len(worst)), worst])


def _hogging(response: "FrameResponse") -> Floats:
    return np.asarray(response.gravity[:, [4, 10]] * (-1, 1) * np.sign(response.model.frame.bars.axes[:, 2, 2:]))
