"""A rectangular column bent both ways at once, by plane sections (GB 50010 appendix E)."""

from functools import lru_cache

import numpy as np

from ifcseis.arrays import Floats, Values
from ifcseis.codes.systems.rc_sections import FLEXURE, RcSection

_FIBRES = 24  # along each side
_PEAK_STRAIN = 0.002
_ANGLES = np.linspace(0, np.pi / 2, 13)  # of the neutral axis, in a section scaled to a unit square
_DEPTHS = np.geomspace(0.02, 20, 56)  # of the neutral axis, over the section's depth across it
_RATIOS = np.array([0, 0.3, 0.6, 1, 1.5, 2, 2.5, 3, 4, 5, 7, 10, 20]) / 100


def biaxial_steel(section: RcSection, axial: Values, moments: tuple[Values, Values], fy: float, on_face: int) -> Values:
    """All the steel, as `on_face` equal bars on each face, for one section under any number of loadings.

    The moments are for sway along the depth and the width.
    """
    area = section.b * section.h
    concrete = section.concrete.fc * _concrete_resultants(section.concrete.epsilon_cu)
    resultants = concrete[:, None] + _RATIOS[:, None, None] * _steel_resultants(section, fy, on_face)[:, None]
    along, across = _moments_at(np.ravel(axial) / area, resultants)
    demand = np.ravel(moments[0]) / (area * section.h), np.ravel(moments[1]) / (area * section.b)
    angle = np.arctan2(demand[1], demand[0])[:, None]
    strengths = _interpolated(angle, np.arctan2(across, along), np.hypot(along, across))
    ratios = _interpolated(np.hypot(*demand), np.maximum.accumulate(strengths, axis=1), _RATIOS)
    return area * ratios.reshape(np.shape(axial))


def _moments_at(stresses: Floats, resultants: Floats) -> Floats:
    """(both ways, loadings, ratios, angles): the moments at failure under each mean stress, or 0 if it is too great."""
    curves = resultants.reshape(3, -1)
    forces = np.sort(curves[0].reshape(-1, len(_DEPTHS)))
    deeper = np.array([own.searchsorted(stresses) for own in forces]).T.clip(1, len(_DEPTHS) - 1)
    deeper += len(_DEPTHS) * np.arange(len(forces))
    low, high, stress = curves.take(deeper - 1, axis=1), curves.take(deeper, axis=1), stresses[:, None]
    part, is_carried = (stress - low[0]) / np.maximum(high[0] - low[0], 1e-9), (low[0] <= stress) & (stress <= high[0])
    moments = np.where(is_carried, low[1:] + part * (high[1:] - low[1:]), 0.0)
    return moments.reshape(2, len(stresses), len(_RATIOS), len(_ANGLES))


def _interpolated(x: Floats, known_x: Floats, known_y: Floats) -> Floats:
    """As `np.interp`, on a curve of its own for each x. The curves run along the last axis."""
    x, count = x[..., None], known_x.shape[-1]
    after = (np.maximum.accumulate(known_x, axis=-1) <= x).sum(axis=-1, keepdims=True)
    after = np.where(x >= known_x[..., -1:], count, after)
    ends = np.concatenate([np.maximum(after - 1, 0), np.minimum(after, count - 1)], axis=-1)
    xs, ys = (np.take_along_axis(np.broadcast_to(own, known_x.shape), ends, axis=-1) for own in (known_x, known_y))
    run = xs[..., 1] - xs[..., 0]
    return ys[..., 0] + (x[..., 0] - xs[..., 0]) * (ys[..., 1] - ys[..., 0]) / np.where(run > 0, run, np.inf)


@lru_cache(16)
def _concrete_resultants(crushing_strain: float) -> Floats:
    """At failure, for a strength of 1: (N and both moments, angles, depths) on a unit square."""
    steps = (np.arange(_FIBRES) + 0.5) / _FIBRES - 0.5
    fibres = np.reshape(np.meshgrid(steps, steps), (2, -1))
    return _summed(1 - (1 - np.clip(_strains(fibres, crushing_strain / _PEAK_STRAIN), 0, 1)) ** 2, fibres)


def _steel_resultants(section: RcSection, fy: float, on_face: int) -> Floats:
    """The same, for a steel ratio of 1."""
    grid = np.reshape(np.meshgrid(*[np.linspace(-1, 1, on_face)] * 2), (2, -1))
    bars = grid[:, np.abs(grid).max(axis=0) == 1] * (0.5 - section.cover / np.array([[section.h], [section.b]]))
    return _summed(np.clip(FLEXURE.values["modulus"] * _strains(bars, section.concrete.epsilon_cu), -fy, fy), bars)


def _strains(places: Floats, at_corner: float) -> Floats:
    ways = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
    from_corner = 0.5 - ways @ places / ways.sum(axis=1, keepdims=True)
    return at_corner * (1 - from_corner[:, None] / _DEPTHS[:, None])


def _summed(stresses: Floats, places: Floats) -> Floats:
    levers = np.vstack([np.ones(places.shape[1]), places]) / places.shape[1]
    return np.moveaxis(stresses @ levers.T, -1, 0)
