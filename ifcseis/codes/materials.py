"""Design strengths and moduli, in MPa, and the least grades allowed."""

from functools import cache
from typing import TypeVar

import numpy as np

from ifcseis.codes.editions import GB50011, GB55002, GBJ11, Edition
from ifcseis.codes.table import Table

T = TypeVar("T")
CONCRETE = Table(
    "GB 50010 tables 4.1.4, 4.1.5",
    {  # grade: fc, ft, Ec
        15: (7.2, 0.91, 22000.0),
        20: (9.6, 1.10, 25500.0),
        25: (11.9, 1.27, 28000.0),
        30: (14.3, 1.43, 30000.0),
        35: (16.7, 1.57, 31500.0),
        40: (19.1, 1.71, 32500.0),
        45: (21.1, 1.80, 33500.0),
        50: (23.1, 1.89, 34500.0),
        55: (25.3, 1.96, 35500.0),
        60: (27.5, 2.04, 36000.0),
        65: (29.7, 2.09, 36500.0),
        70: (31.8, 2.14, 37000.0),
        75: (33.8, 2.18, 37500.0),
        80: (35.9, 2.22, 38000.0),
    },
)
CONCRETE_FCK = Table(
    "GB 50010 table 4.1.3-1",
    dict(
        zip(
            range(15, 85, 5),
            (10.0, 13.4, 16.7, 20.1, 23.4, 26.8, 29.6, 32.4, 35.5, 38.5, 41.5, 44.5, 47.4, 50.2),
            strict=True,
        )
    ),
)
CONCRETE_POISSON = Table("GB 50010 4.1.5", 0.2)
STEEL_MODULI = Table("GB 50017 4.4.8", (206000.0, 79000.0), recalled="G")
TIMBER_MODULI = Table("GB 50005 table 4.3.1-3", (9000.0, 560.0), recalled="E of the weakest softwood, and G = E/16")
REBAR_FY = Table(
    "GB 50010 table 4.2.3-1", {"HPB235": 210.0, "HPB300": 270.0, "HRB335": 300.0, "HRB400": 360.0, "HRB500": 435.0}
)

MASONRY_FV = Table(
    "GB 50003 table 3.2.2",
    {  # by mortar grade
        "brick": {2.5: 0.08, 5: 0.11, 7.5: 0.14, 10: 0.17},
        "autoclaved": {5: 0.08, 7.5: 0.10, 10: 0.12},
        "block": {5: 0.06, 7.5: 0.08, 10: 0.09},
    },
)
BRICK_FV_1989 = Table("GB 50023 table A.0.1-2", {0.4: 0.04, 1: 0.06, 2.5: 0.09, 5: 0.12, 7.5: 0.15, 10: 0.18})
MASONRY_F: Table[dict[float, dict[float, float]]] = Table(
    "GB 50003 table 3.2.1-1",
    {  # of brick, by unit grade: {mortar grade: f}
        10: {2.5: 1.30, 5: 1.50, 7.5: 1.69, 10: 1.89},
        15: {2.5: 1.60, 5: 1.83, 7.5: 2.07, 10: 2.31, 15: 2.79},
        20: {2.5: 1.84, 5: 2.12, 7.5: 2.39, 10: 2.67, 15: 3.22},
        25: {2.5: 2.06, 5: 2.37, 7.5: 2.68, 10: 2.98, 15: 3.60},
        30: {2.5: 2.26, 5: 2.59, 7.5: 2.93, 10: 3.27, 15: 3.94},
    },
)
BLOCK_F: Table[dict[float, dict[float, float]]] = Table(
    "GB 50003 table 3.2.1-4",
    {
        5: {5: 1.19},
        7.5: {5: 1.71, 7.5: 1.93},
        10: {5: 2.22, 7.5: 2.50, 10: 2.79},
        15: {5: 3.20, 7.5: 3.61, 10: 4.02, 15: 4.61},
        20: {5: 3.94, 7.5: 4.44, 10: 4.95, 15: 5.68, 20: 6.30},
    },
    recalled="MU5, and Mb20",
)
MASONRY_E_OVER_F: Table[dict[str, dict[float, float]]] = Table(
    "GB 50003 table 3.2.5-1",
    {"brick": {2.5: 1390.0, 5: 1600.0}, "autoclaved": {5: 1060.0}, "block": {5: 1500.0, 7.5: 1600.0, 10: 1700.0}},
    recalled="all but 1600 for fired brick",
)
SMALL_SECTION = Table("GB 50003 3.2.3", (0.3, 0.7))

MIN_CONCRETE = Table(
    "GB 50011 3.9.2; GB 55002 5.1.2; GB 55008 2.0.2",
    {GB55002: (25, 2), GB50011: (20, 1), GBJ11: (15, 1)},  # any member; C30 up to this seismic grade
    recalled="C15 under GBJ 11-89",
)
MAX_CONCRETE = Table("GB 50011 3.9.3; JGJ 3 3.2.2", {8: 70, 9: 60}, recalled="that they cover beams too")
MIN_MASONRY = Table(
    "GB 50011 3.9.2; GB 50003 table 3.2.1-3", {"brick": (10.0, 5.0), "autoclaved": (15.0, 5.0), "block": (7.5, 7.5)}
)
MIN_MASONRY_1989 = Table("GBJ 11-89, as GB 50023 5.3.4 restates it", {"brick": (7.5, 2.5), "block": (5.0, 5.0)})


def _at_or_below(row: dict[float, T], grade: float) -> T:
    """The entry of the nearest tabulated grade not above `grade`, or the lowest entry."""
    return row[max((key for key in row if key <= grade), default=min(row))]


@cache
def tabulated_concrete(cube_strength: float) -> int:
    """The grade that a cube strength surely meets, from C15 up."""
    return max((grade for grade in CONCRETE.values if grade <= cube_strength + 1e-6), default=15)


@cache
def fc(grade: float) -> float:
    return CONCRETE.values[tabulated_concrete(grade)][0] * min(1.0, grade / 15)


@cache
def ft(grade: float) -> float:
    return CONCRETE.values[tabulated_concrete(grade)][1] * min(1.0, grade / 15)


def ec(grade: float) -> float:
    return CONCRETE.values[tabulated_concrete(grade)][2]


@cache
def beta_c(grade: float) -> float:
    """GB 50010 6.3.1: the strength factor of high grades."""
    return float(np.interp(grade, (50, 80), (1.0, 0.8)))


def strength_row(unit: str) -> str:
    """Perforated brick shares the rows of solid brick; aerated block takes those of block."""
    return {"perforated": "brick", "aerated": "block"}.get(unit, unit)


@cache
def masonry_fv(edition: Edition, unit: str, mortar: float) -> float:
    """fv. Mortar weaker than the table's lowest loses strength with √M, as the table itself does."""
    name = strength_row(unit)
    row = BRICK_FV_1989.values if edition is GBJ11 and name == "brick" else MASONRY_FV.values[name]
    return float(_at_or_below(row, mortar) * min(1.0, mortar / min(row)) ** 0.5)


@cache
def masonry_modulus(unit: str, unit_grade: float, mortar: float) -> float:
    """GB 50003 3.2.5: E."""
    return _at_or_below(MASONRY_E_OVER_F.values[strength_row(unit)], mortar) * masonry_f(unit, unit_grade, mortar)


def masonry_f(unit: str, unit_grade: float, mortar: float) -> float:
    """GB 50003 3.2.1: f."""
    rows = (BLOCK_F if strength_row(unit) == "block" else MASONRY_F).values
    return _at_or_below(_at_or_below(rows, unit_grade), mortar)


def small_section_factor(area_m2: float) -> float:
    """GB 50003 3.2.3: γa = 0.7 + A, for A under 0.3 m²."""
    limit, constant = SMALL_SECTION.values
    return constant + area_m2 if area_m2 < limit else 1.0


def min_concrete_grade(edition: Edition, seismic_grade: int | None, transfers: bool = False) -> int:
    """3.9.2. `seismic_grade` is None for members outside a frame."""
    general, c30_up_to = MIN_CONCRETE.values[edition]
    return 30 if transfers or (seismic_grade is not None and seismic_grade <= c30_up_to) else general


def min_masonry_grades(edition: Edition, unit: str) -> tuple[float, float]:
    """3.9.2: the least MU and mortar grades."""
    name = strength_row(unit)
    if edition is GBJ11:
        return MIN_MASONRY_1989.values["block" if name == "block" else "brick"]
    return MIN_MASONRY.values[name]
