"""Hand methods for frames and shear buildings."""

import numpy as np

from ifcseis.arrays import Floats, Values
from ifcseis.mechanics.modal import G


def base_shear_forces(total: float, weights: Floats, heights: Floats, top_share: float = 0.0, roof: int = -1) -> Floats:
    """Spread a base shear by weight times height, with `top_share` of it kept for the floor at index `roof`."""
    forces = total * (1 - top_share) * weights * heights / (weights @ heights)
    forces[roof] += top_share * total
    return forces


def d_value(column: Values, height: Values, beams_above: Values, beams_below: Values | None) -> Values:
    """Muto's sway stiffness of a column, from the line stiffnesses EI/L; `beams_below` is None at a fixed base."""
    if beams_below is None:
        ratio = beams_above / column
        alpha = (0.5 + ratio) / (2 + ratio)
    else:
        ratio = (beams_above + beams_below) / (2 * column)
        alpha = ratio / (2 + ratio)
    return alpha * 12 * column / height**2


def shear_building_sway(weights: Floats, stiffness: Floats) -> Floats:
    """Each floor's sway, bottom up, with the floors' weights applied sideways."""
    return np.cumsum(np.cumsum(weights[::-1])[::-1] / stiffness)


def rayleigh_period(weights: Floats, sway: Floats) -> float:
    """The energy method, from the floors' sway with their own weights applied sideways."""
    return float(2 * np.pi * np.sqrt((weights @ sway**2) / (G * (weights @ sway))))


def strut_stiffness(
    modulus: float, thickness: float, length: float, height: float, column_ei: float, storey: float, opened: float
) -> float:
    """The sway stiffness of Mainstone's strut, with Al-Chaar's reduction for the share of the panel that is open."""
    angle = np.arctan2(height, length)
    relative = (modulus * thickness * np.sin(2 * angle) / (4 * column_ei * height)) ** 0.25
    solid = 0.175 * (relative * storey) ** -0.4 * modulus * thickness * np.cos(angle) ** 2
    return float(solid * (1 - 1.6 * opened + 0.6 * opened**2)) if opened < 0.6 else 0.0


def inflection_points(columns: Floats, beams: Floats, heights: Floats, shears: Floats) -> Floats:
    """The height of zero moment over the storey's height, bottom up, in a column fixed at its base.

    `columns` are its line stiffnesses and `beams` the sums of those at each floor. All joints of a floor turn alike, as
    Muto assumed for his tables of y0 to y3; this solves the same difference equation, and so needs none of them.
    """
    above = np.append(columns[1:], 0.0)
    stiffness = np.diag(6 * beams + columns + above) - np.diag(above[:-1], 1) - np.diag(above[:-1], -1)
    moments = shears * heights
    turns = np.linalg.solve(stiffness, (moments + np.append(moments[1:], 0.0)) / 2)
    return np.asarray(0.5 + columns * np.diff(turns, prepend=0.0) / moments)


def top_displacement_period(sway: float) -> float:
    """JGJ 3 C.0.2 before the reduction for infill, from the roof's sway under the weights applied sideways."""
    return float(1.7 * np.sqrt(sway))
