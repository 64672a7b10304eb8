"""Rectangular flat cells of unit modulus, all at once. Exact in constant stress and in pure bending.

Local axes: s along the wall, z up, n = s × z. Corners run anticlockwise from the lower left. In the plane a corner has
the freedoms u and v. Across it, it has w and the slopes βs and βz of the normal. The two sets do not interact.
"""

from functools import lru_cache

import numpy as np

from ifcseis.arrays import Floats

_ALONG, _UP = np.array([-1.0, 1.0, 1.0, -1.0]), np.array([-1.0, -1.0, 1.0, 1.0])
_BY_S, _BY_Z, _HOURGLASS = _ALONG / 2, _UP / 2, _ALONG * _UP / 2  # gradients on a unit square, from its corners
_U, _V = np.eye(2)


def membrane_stiffness(width: Floats, height: Floats, poisson: float) -> Floats:
    """(cells, 8, 8), for unit thickness."""
    factors = np.array([height / width, width / height, np.ones(len(width))])
    return (factors.T @ _plane_stress(poisson).reshape(3, 64)).reshape(-1, 8, 8)


def plate_stiffness(width: Floats, height: Floats, thickness: float, poisson: float) -> Floats:
    """(cells, 12, 12). MacNeal's term in the compliance in shear makes one cell a whole beam."""
    rigidity = thickness**3 / 12
    factors = [rigidity * height / width, rigidity * width / height, np.full(len(width), rigidity)]
    for size, breadth in ((width, height), (height, width)):
        shear = breadth / (2.4 * (1 + poisson) / thickness + size**2 * (1 - poisson**2) / thickness**3)
        factors += [shear / size, shear, shear * size]
    return (np.array(factors).T @ _plate(poisson).reshape(9, 144)).reshape(-1, 12, 12)


def cell_spin(width: Floats, height: Floats) -> Floats:
    """(cells, 8): the mean rotation in the plane, (∂v/∂s − ∂u/∂z)/2."""
    spin = np.empty((len(width), 8))
    spin[:, 0::2], spin[:, 1::2] = -_BY_Z / (2 * height[:, None]), _BY_S / (2 * width[:, None])
    return spin


@lru_cache(16)
def _plane_stress(poisson: float) -> Floats:
    """The mean strain, plus the two bending modes without their false shear: Wilson's element on a rectangle.

    Its three terms go with height/width, with width/height, and with neither.
    """
    u_s, u_z, u_bent, v_s, v_z, v_bent = (
        np.kron(shape, way) for way in (_U, _V) for shape in (_BY_S, _BY_Z, _HOURGLASS)
    )
    direct, shear = 1 / (1 - poisson**2), 1 / (2 + 2 * poisson)
    along = direct * np.outer(u_s, u_s) + shear * np.outer(v_s, v_s) + np.outer(u_bent, u_bent) / 3
    upward = direct * np.outer(v_z, v_z) + shear * np.outer(u_z, u_z) + np.outer(v_bent, v_bent) / 3
    mixed = poisson * direct * np.outer(u_s, v_z) + shear * np.outer(u_z, v_s)
    return np.array([along, upward, mixed + mixed.T])


@lru_cache(16)
def _plate(poisson: float) -> Floats:
    """Three terms of bending, then three of shear along s and three along z, by rising powers of the cell's size.

    Shear strain is taken on the edges, so thin walls do not lock.
    """
    slopes = np.eye(12)[np.arange(12) % 3 > 0]
    terms = list(slopes.T @ _plane_stress(poisson) @ slopes)
    between_edges = np.array([[2, 1], [1, 2]]) / 6
    for slope, edges in ((1, ((0, 1), (3, 2))), (2, ((0, 3), (1, 2)))):
        rise, tilt = np.zeros((2, 2, 12))
        for edge, (start, end) in enumerate(edges):
            rise[edge, [3 * start, 3 * end]] = -1, 1
            tilt[edge, [3 * start + slope, 3 * end + slope]] = -0.5
        mixed = rise.T @ between_edges @ tilt
        terms += [rise.T @ between_edges @ rise, mixed + mixed.T, tilt.T @ between_edges @ tilt]
    return np.array(terms)
