"""Masonry without the earthquake: GB 50003 chapters 5 and 6. Lengths in m, and strengths in MPa."""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ifcseis.arrays import Floats
from ifcseis.codes import materials
from ifcseis.codes.table import Table

STABILITY = Table("GB 50003 D.0.1", ((0.0, 2.5, 5.0), (0.009, 0.002, 0.0015)))  # α, by mortar
SLENDERNESS_FACTOR = Table(
    "GB 50003 tables 5.1.2, 5.1.3",
    {"brick": 1.0, "block": 1.1, "autoclaved": 1.2},
    recalled="γβ of autoclaved brick, and the heights of walls between cross walls",
)
BEARINGS = Table("GB 50003 4.2.5, 5.2.4; GB 50011 7.3.5", {"resultant": 0.4, "slab": 0.12})
GREATEST_ECCENTRICITY = Table("GB 50003 5.1.5", 0.6)  # of the distance to the compressed edge
LOCAL_BEARING = Table(
    "GB 50003 5.2.2, 5.2.4",
    {"spread": 0.35, "fullness": 0.7, "solid": 2.0, "holed": 1.5, "hollow": 1.0},
    recalled="γ of units with holes",
)
WIND_IGNORED = Table(
    "GB 50003 4.2.6",
    {  # up to a basic pressure: the height of a storey, and of the building
        "brick": {0.4: (4.0, 28.0), 0.5: (4.0, 24.0), 0.6: (4.0, 18.0), 0.7: (3.5, 18.0)},
        "block": {0.7: (2.8, 19.6)},
    },
    recalled="the heights",
)
OPEN_SHARE = Table("GB 50003 4.2.6", 2 / 3, recalled="the share")
FILLED_BLOCK = Table(
    "GB 50003 3.2.1", {"share": 0.6, "holes": 0.45, "least fill": 0.33, "most": 2.0}, recalled="the filled strength"
)
TIE_COLUMNS = Table(
    "GB 50003 6.1.2, 8.2.7",
    {"brick": 1.5, "block": 1.0, "least": 0.05, "most": 0.25},
    recalled="γ, and the columns' part in compression",
)
HEIGHT_OVER_THICKNESS = Table(
    "GB 50003 table 6.1.1, 6.1.3, 6.1.4",
    {0.0: 14.0, 0.4: 16.0, 1.0: 20.0, 2.5: 22.0, 5.0: 24.0, 7.5: 26.0},
    recalled="the limits under M2.5",
)
SHEAR = Table("GB 50003 5.5.1", {"brick": 0.60, "block": 0.64}, recalled="α")
FRICTION = Table("GB 50003 5.5.1", (0.26, 0.082), recalled="μ")
_GROUT = 20  # Cb20


@cache
def strength(unit: str, grade: float, mortar: float, fill: float = 0.0) -> float:
    """f. Under the table's lowest grades it falls as the mean strength of appendix B does."""
    is_block = materials.strength_row(unit) == "block"
    rows = (materials.BLOCK_F if is_block else materials.MASONRY_F).values
    f, weakest = materials.masonry_f(unit, grade, mortar), min(rows[min(rows)])
    f *= min(1.0, grade / min(rows)) ** (0.9 if is_block else 0.5)
    f *= min(1.0, (1 + 0.07 * mortar) / (1 + 0.07 * weakest)) * min(1.0, 0.6 + 0.4 * mortar)
    filled = FILLED_BLOCK.values
    if is_block and fill >= filled["least fill"]:
        return min(f + filled["share"] * filled["holes"] * fill * materials.fc(_GROUT), filled["most"] * f)
    return float(f)


def stability(beta: float, e_over_h: ArrayLike, mortar: float) -> Floats:
    """(D.0.1-1), φ0 expanded: φ = 1/(1 + 12·(e/h + β·√(α/12))²), without the term in β up to β = 3."""
    added = math.sqrt(_alpha(mortar) / 12) * beta if beta > 3 else 0.0
    return np.asarray(1 / (1 + 12 * (np.asarray(e_over_h, float) + added) ** 2))


@cache
def _alpha(mortar: float) -> float:
    return float(np.interp(mortar, *STABILITY.values))


def effective_height(height: float, spacing: float) -> float:
    """Table 5.1.3: H0 of a wall that floors hold, between cross walls."""
    return min(height, 0.4 * spacing + 0.2 * height, 0.6 * spacing)


def beam_bearing(depth: float, f: float) -> float:
    """5.2.4: a0 = 10·√(hc/f) in mm."""
    return 0.01 * math.sqrt(1000 * depth / f)


def local_bearing(spread: float, most: float) -> tuple[float, float]:
    """5.2.2 and 5.2.4, from A0/Al: γ, and the share ψ of the load from above that does not arch round a beam."""
    return min(1 + LOCAL_BEARING.values["spread"] * math.sqrt(spread - 1), most), max(1.5 - 0.5 * spread, 0.0)


def may_ignore_wind(is_block: bool, pressure: float, storey_height: float, height: float) -> bool:
    """Table 4.2.6."""
    rows = WIND_IGNORED.values["block" if is_block else "brick"].items()
    return any(pressure <= w0 and storey_height <= each + 1e-3 and height <= whole for w0, (each, whole) in rows)


def tie_column_share(spacing_over_width: float) -> float:
    """8.2.7: η."""
    return float((max(spacing_over_width, 4.0) - 3) ** -0.25)


def allowed_slenderness(mortar: float) -> float:
    """[β] of a wall."""
    return next(limit for grade, limit in reversed(HEIGHT_OVER_THICKNESS.values.items()) if mortar >= grade)


def self_bearing_factor(thickness: float) -> float:
    """6.1.3: μ1."""
    return float(np.interp(thickness, (0.09, 0.24), (1.5, 1.2))) if thickness < 0.245 else 1.0


def opening_factor(open_share: float) -> float:
    """6.1.4: μ2."""
    return max(0.7, 1 - 0.4 * open_share)


def tie_column_factor(is_block: bool, width_over_spacing: float) -> float:
    """6.1.2: μc."""
    table = TIE_COLUMNS.values
    share = min(width_over_spacing, table["most"]) if width_over_spacing >= table["least"] else 0.0
    return 1 + table["block" if is_block else "brick"] * share


def shear_strength(is_block: bool, fv: float, sigma_0: float, f: float) -> float:
    """5.5.1: fv + α·μ·σ0."""
    stress = min(sigma_0, 0.8 * f)
    constant, slope = FRICTION.values
    return fv + SHEAR.values["block" if is_block else "brick"] * (constant - slope * stress / f) * stress
