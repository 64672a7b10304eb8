"""Least and greatest steel in beams and columns, and their hoops: GB 50011 6.3. Lengths in m; rows are by grade."""

from typing import NamedTuple

import numpy as np

from ifcseis.codes import materials
from ifcseis.codes.table import Table

ZONE_DEPTH = Table("GB 50011 6.3.3", (0.25, 0.35, 0.35, 1.0))
BOTTOM_OVER_TOP = Table("GB 50011 6.3.3", (0.5, 0.3, 0.3, 0.0))
END_STEEL = Table("GB 50011 6.3.4", 0.025)
MOST_BEAM_STEEL = Table(
    "GB 50011 6.3.4; JGJ 3 6.3.3", {"should": END_STEEL.values, "shall": 0.0275}, recalled="the 2.75%"
)
LEAST_BEAM_STEEL = Table(
    "GB 50010 table 11.3.6-1",
    {
        "support": ((0.0040, 0.80), (0.0030, 0.65), (0.0025, 0.55), (0.0025, 0.55)),
        "span": ((0.0030, 0.65), (0.0025, 0.55), (0.0020, 0.45), (0.0020, 0.45)),
    },
)
# The zone in beam depths, the spacing in rebar diameters and in m, and the hoop's diameter.
BEAM_HOOPS = Table(
    "GB 50011 table 6.3.3", ((2.0, 6, 0.10, 0.010), (1.5, 8, 0.10, 0.008), (1.5, 8, 0.15, 0.008), (1.5, 8, 0.15, 0.006))
)
HEAVY_TOP_STEEL = 0.02  # of table 6.3.3: past this ratio, the hoops are 2 mm thicker
LEAST_STATIC_STEEL = Table("GB 50010 8.5.1; GB 55008 4.4.6", (0.0020, 0.45))
# Asv/(b·s) over ft/fyv, along the whole of a frame beam; and of another beam whose concrete cannot take its shear.
SPAN_HOOPS = Table("GB 50010 11.3.9", (0.30, 0.28, 0.26, 0.26), recalled="the ratios in frame beams")
STATIC_HOOPS = Table("GB 50010 9.2.9", 0.24)
THROUGH_BARS = Table("GB 50011 6.3.4", ((0.014, 0.25), (0.014, 0.25), (0.012, 0.0), (0.012, 0.0)))  # two of, and share
JOINT_BARS = Table("GB 50011 6.3.4", 20)  # the column's depth, in diameters of the bars that pass through it
BEAM_LEGS = Table("GB 50011 6.3.4", ((0.20, 20), (0.25, 20), (0.25, 20), (0.30, 0)))  # in m, or in hoop diameters
WIDE_BEAM = Table("GB 50011 6.3.2", {"column widths": 2, "bar diameters": 16}, recalled="the limits of wide beams")
BEAM_OFFSET = Table("GB 50011 6.1.5, D.1.2; JGJ 3 6.1.7", 0.25, recalled="that it is binding at intensity 9")
TRANSFER_BEAMS = Table(  # the steel at top and bottom, and the close hoops' Asv/(b·s) over ft/fyv
    "GB 55008 4.4.10", ((0.005, 1.2), (0.004, 1.1), (0.003, 0.9), (0.003, 0.9))
)
TRANSFER_HOOPS = Table("GB 55008 4.4.10, 4.4.11", {"depths": 1.5, "diameters": 6, "spacing": 0.10, "diameter": 0.010})
# Hoops this thick, with legs this near, may be 150 mm apart in grades 1 and 2.
STOUT_HOOPS = Table("GB 50011 table 6.3.3, 6.3.7", {"spacing": 0.15, "thicker than": 0.012, "legs": 0.15})
STOUT_HOOPS_2 = Table("GB 50011 6.3.7", {"diameter": 0.010, "legs": 0.20})  # enough for a column of grade 2
CONFINED_CORE = Table("GB 50011 table 6.3.6, note 3", {"diameter": 0.012, "spacing": 0.10, "legs": 0.20, "gain": 0.10})
LEAST_COLUMN_STEEL = Table(
    "GB 50011 table 6.3.7-1",
    {
        "frame": (0.010, 0.008, 0.007, 0.006),
        "with walls": (0.009, 0.007, 0.006, 0.005),
        "corner": (0.011, 0.009, 0.008, 0.007),
    },
)
SOFT_SITE = Table(
    "GB 50011 6.3.7",
    {"more steel": 0.001, "frame": 40.0, "with walls": 60.0},
    recalled="the heights from which site IV asks for more steel",
)
COLUMN_STEEL = Table("GB 50011 6.3.7, 6.3.8", {"least on a side": 0.002, "most": 0.05})
COLUMN_BARS = Table(
    "GB 50011 6.3.8", {"spacing": 0.20, "from side": 0.40, "most on a short side": 0.012, "in tension": 1.25}
)
COLUMN_HOOPS = Table("GB 50011 table 6.3.7-2", ((6, 0.10, 0.010), (8, 0.10, 0.008), (8, 0.15, 0.008), (8, 0.15, 0.006)))
WIDEST_HOOPS = Table("GB 50011 6.3.9", (10, 10, 15, 15))  # in rebar diameters
LEG_SPACING = Table("GB 50011 6.3.9", (0.20, 0.25, 0.25, 0.30))
HOOP_VALUE = Table(
    "GB 50011 table 6.3.9",
    {
        0: (0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.05),  # the axial ratio
        1: (0.10, 0.11, 0.13, 0.15, 0.17, 0.20, 0.23, 0.23, 0.23),
        2: (0.08, 0.09, 0.11, 0.13, 0.15, 0.17, 0.19, 0.22, 0.24),
        3: (0.06, 0.07, 0.09, 0.11, 0.13, 0.15, 0.17, 0.20, 0.22),
    },
)
LEAST_VOLUME = Table(
    "GB 50011 6.3.9",
    {1: 0.008, 2: 0.006, 3: 0.004, 4: 0.004, "short": 0.012, "short at 9": 0.015, "transfer": 0.015, "between": 0.5},
)
JOINT_VOLUME = Table(  # λv and the volume ratio
    "GB 50011 6.3.10",
    ((0.12, 0.006), (0.10, 0.005), (0.08, 0.004), (0.0, 0.0)),
    recalled="the volume of hoops in joints",
)
WALL_CONCRETE = Table("GB 50011 3.9.3", 60, recalled="C60 for walls")
STRONG_BARS = Table("GB 55008 2.0.2", {"from": 500e3, "concrete": 30})


class HoopZone(NamedTuple):
    """The close hoops at the end of a member."""

    length: float
    spacing: float
    diameter: float


def least_beam_steel(grade: int, place: str, ft: float, fy: float) -> float:
    """GB 50010 table 11.3.6-1: ρmin."""
    ratio, factor = LEAST_BEAM_STEEL.values[place][grade - 1]
    return max(ratio, factor * ft / fy)


def least_static_steel(ft: float, fy: float) -> float:
    """GB 50010 8.5.1: ρmin on the side in tension."""
    ratio, factor = LEAST_STATIC_STEEL.values
    return max(ratio, factor * ft / fy)


def are_stout(diameter: float, legs_apart: float) -> bool:
    return diameter > STOUT_HOOPS.values["thicker than"] + 1e-6 and legs_apart <= STOUT_HOOPS.values["legs"]


def eases_column(grade: int, diameter: float, legs_apart: float) -> bool:
    """6.3.7 item 2: whether a column's hoops may be 150 mm apart, away from its base."""
    if grade == 2:
        return diameter >= STOUT_HOOPS_2.values["diameter"] and legs_apart <= STOUT_HOOPS_2.values["legs"]
    return grade == 1 and are_stout(diameter, legs_apart)


def of_transfer(zone: HoopZone, length: float, rebar: float | None = None) -> HoopZone:
    """GB 55008 4.4.10 and 4.4.11: the hoops of a transfer member, on top of those of any other."""
    values = TRANSFER_HOOPS.values
    spacing = min(zone.spacing, values["spacing"], values["diameters"] * (rebar or 1.0))
    return HoopZone(max(zone.length, length), spacing, max(zone.diameter, values["diameter"]))


def beam_hoops(grade: int, depth: float, rebar: float | None, steel_ratio: float, *, stout: bool = False) -> HoopZone:
    """Table 6.3.3. `rebar` is the smallest lengthwise diameter, if it is known."""
    depths, diameters, spacing, diameter = BEAM_HOOPS.values[grade - 1]
    if rebar:
        spacing = min(diameters * rebar, spacing)
    if stout and grade <= 2:
        spacing = STOUT_HOOPS.values["spacing"]
    if steel_ratio > HEAVY_TOP_STEEL:
        diameter += 0.002
    return HoopZone(max(depths * depth, 0.5), min(depth / 4, spacing), diameter)


def least_column_steel(grade: int, kind: str, fyk_mpa: float, concrete_grade: float) -> float:
    """Table 6.3.7-1 with its notes."""
    ratio = LEAST_COLUMN_STEEL.values[kind][grade - 1]
    if fyk_mpa < 400:
        ratio += 0.001
    elif fyk_mpa < 500:
        ratio += 0.0005
    if concrete_grade > 60:
        ratio += 0.001
    return ratio


def column_hoops(
    grade: int, side: float, clear: float, rebar: float | None, *, at_base: bool, short: bool, eased: bool
) -> HoopZone:
    """6.3.7 and 6.3.9, at one end. `short` is for short and transfer columns, and `eased` from `eases_column`."""
    diameters, spacing, diameter = COLUMN_HOOPS.values[grade - 1]
    if at_base or short:
        spacing, diameter = 0.10, max(diameter, 0.008)
    elif grade == 3 and side <= 0.4:
        diameter = 0.006
    if rebar:
        spacing = min(diameters * rebar, spacing)
    if eased and not (at_base or short):
        spacing = STOUT_HOOPS.values["spacing"]
    return HoopZone(max(side, clear / (3 if at_base else 6), 0.5), spacing, diameter)


def hoop_volume(
    grade: int, axial_ratio: float, concrete_grade: float, fy: float, *, short: bool, transfer: bool, at_9: bool = False
) -> float:
    """6.3.9: ρv ≥ λv·fc/fyv, the least volume ratio of the close hoops. Concrete counts as C35 at least."""
    lambda_v = float(np.interp(axial_ratio, HOOP_VALUE.values[0], HOOP_VALUE.values[min(grade, 3)]))
    least = LEAST_VOLUME.values["short" if short else grade]
    if short and at_9 and grade == 1:
        least = LEAST_VOLUME.values["short at 9"]
    if transfer:
        lambda_v += 0.02
        least = LEAST_VOLUME.values["transfer"]
    return max(least, _volume(lambda_v, concrete_grade, fy))


def joint_volume(grade: int, concrete_grade: float, fy: float) -> float:
    """6.3.10: the volume ratio that the hoops in a joint should reach."""
    lambda_v, least = JOINT_VOLUME.values[grade - 1]
    return max(least, _volume(lambda_v, concrete_grade, fy))


def _volume(lambda_v: float, concrete_grade: float, fy: float) -> float:
    return lambda_v * 1000 * materials.fc(max(concrete_grade, 35)) / fy
