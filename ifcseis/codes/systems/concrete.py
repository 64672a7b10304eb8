"""Concrete buildings: GB 50011 chapter 6. Lengths in m, forces in kN, strengths in MPa."""

import math

import numpy as np

from ifcseis.arrays import Values
from ifcseis.codes.editions import GBJ11, Edition
from ifcseis.codes.table import Table

MAX_HEIGHT = Table(
    "GB 50011 table 6.1.1",
    {  # at 0.05g, 0.10-0.15g, 0.20g, 0.30g, 0.40g; 0 = not allowed
        "rc-frame": (60, 50, 40, 35, 24),
        "rc-frame-wall": (130, 120, 100, 80, 50),
        "rc-wall": (140, 120, 100, 80, 60),
        "rc-frame-supported-wall": (120, 100, 80, 50, 0),
        "rc-frame-core": (150, 130, 100, 90, 70),
        "rc-tube-in-tube": (180, 150, 120, 100, 80),
        "rc-slab-column-wall": (80, 70, 55, 40, 0),
    },
)
FRAME_GRADE = Table(
    "GB 50011 table 6.1.2",
    {6: (4, 3, 3), 7: (3, 2, 2), 8: (2, 1, 1), 9: (1, 1, 1)},  # up to 24 m, taller, spans from 18 m
)
MAX_HEIGHT_1989 = Table(
    "GBJ 11-89, as GB 50023 restates it",
    {"rc-frame": (55, 45, 25), "rc-frame-wall": (120, 100, 50), "rc-wall": (120, 100, 60)},  # intensities 7 to 9
)
DRIFT = Table("GB 50011 table 5.5.1", {"frame": 1 / 550, "dual": 1 / 800, "wall": 1 / 1000})
DRIFT_1989 = Table("GBJ 11-89, drift", {"frame": 1 / 450, "infilled": 1 / 550, "dual": 1 / 650}, recalled="the limits")
AXIAL_RATIO = Table(
    "GB 50011 table 6.3.6",
    {"frame": (0.65, 0.75, 0.85, 0.90), "with walls": (0.75, 0.85, 0.90, 0.95), "transfer": (0.60, 0.70, 0.70, 0.70)},
)
AXIAL_RATIO_1989 = Table("GBJ 11-89, as GB 50023 restates it", (0.7, 0.8, 0.9, 0.9))
AXIAL_RATIO_CEILING = Table("GB 50011 table 6.3.6, note 5", 1.05)
BEAM_SIZE = Table("GB 50011 6.3.1", {"width": 0.2, "depth/width": 4.0, "span/depth": 4.0})
COLUMN_SIZE = Table(
    "GB 50011 6.3.5",
    {"low": (0.30, 0.35), "other": (0.40, 0.45)},  # side, diameter
)
COLUMN_SHAPE = Table("GB 50011 6.3.5", {"shear span": 2.0, "sides": 3.0})
MANDATORY_SIZE = Table("GB 55008 4.4.4", {"beam": 0.2, "side": 0.30, "diameter": 0.35})
CORNER_COLUMN = Table("GB 50011 6.2.6", 1.1)
SHEAR_COMPRESSION = Table("GB 50011 6.2.9", {"slender": 0.20, "squat": 0.15})
GAMMA_RE_SHEAR = Table("GB 50011 table 5.4.2", 0.85)
SINGLE_SPAN_HEIGHT = Table("GB 50011 6.1.5", 24.0)
JOINT_STEP = Table("GB 50011 6.1.4", {6: 5.0, 7: 4.0, 8: 3.0, 9: 2.0})
JOINT_SHARE = Table(
    "GB 50011 6.1.4",
    {"rc-wall": 0.5, **dict.fromkeys(("rc-frame-wall", "rc-frame-core", "rc-tube-in-tube"), 0.7)},
)
JOINT_STEEL = Table("GB 50011 8.1.4", 1.5)  # times that of a concrete building
PERIOD_REDUCTION = Table(
    "JGJ 3 4.3.17",
    {
        "rc-frame": 0.7,
        **dict.fromkeys(("rc-frame-wall", "rc-slab-column-wall", "rc-frame-supported-wall"), 0.8),
        **dict.fromkeys(("rc-frame-core", "rc-tube-in-tube", "rc-wall"), 0.9),
    },
    recalled="the ranges for systems with walls",
)
JOINT_1989 = Table("GBJ 11-89, joints", 0.07, recalled="the width")
FLANGE_FACTOR = Table("JGJ 3 5.2.2", 2.0)
RIGID_ZONE = Table("JGJ 3 5.3.4", 0.25, recalled="a quarter of the member's depth")


def drift_limit(edition: Edition, system: str, infill_counted: bool) -> float:
    """Table 5.5.1."""
    if system in ("rc-wall", "rc-tube-in-tube", "rc-frame-supported-wall"):
        return DRIFT.values["wall"]
    kind = "frame" if system == "rc-frame" else "dual"
    if edition is GBJ11:
        return DRIFT_1989.values["infilled" if infill_counted and kind == "frame" else kind]
    return DRIFT.values[kind]


def max_height(edition: Edition, system: str, pga: float) -> float:
    """Table 6.1.1."""
    if edition is GBJ11 and system in MAX_HEIGHT_1989.values:
        at_7, at_8, at_9 = MAX_HEIGHT_1989.values[system]
        if pga >= 0.4:
            return float(at_9)
        return float(at_8 if pga >= 0.2 else at_7)
    column = {0.05: 0, 0.10: 1, 0.15: 1, 0.20: 2, 0.30: 3, 0.40: 4}[pga]
    return float(MAX_HEIGHT.values[system][column])


def frame_grade(intensity: int, height: float, longest_span: float) -> int:
    """Table 6.1.2, frame structures."""
    low, tall, long_span = FRAME_GRADE.values[intensity]
    grade = low if height <= 24 + 1e-6 else tall
    return min(grade, long_span) if longest_span >= 18 else grade


def axial_ratio_limit(edition: Edition, kind: str, grade: int, shear_span: float, concrete: float) -> float:
    """Table 6.3.6 with note 2; above C60, the reductions of JGJ 3 table 6.4.2."""
    row = AXIAL_RATIO_1989.values if edition is GBJ11 and kind != "transfer" else AXIAL_RATIO.values[kind]
    limit = row[grade - 1]
    if shear_span <= 2:
        limit -= 0.05
    if concrete > 70:
        limit -= 0.10
    elif concrete > 60:
        limit -= 0.05
    return limit


def min_column_size(grade: int, storeys: int, is_round: bool) -> float:
    """6.3.5 item 1."""
    side, diameter = COLUMN_SIZE.values["low" if grade == 4 or storeys <= 2 else "other"]
    return diameter if is_round else side


def shear_span_ratio(clear_height: Values, h0: Values) -> Values:
    """6.2.9: λ = Hn/(2·h0), for a frame column."""
    return clear_height / (2 * h0)


def shear_compression_coefficient(slender: bool) -> float:
    """6.2.9: slender means span/depth above 2.5 for beams, λ above 2 for columns."""
    return SHEAR_COMPRESSION.values["slender" if slender else "squat"]


def shear_compression_limit(coefficient: float, fc_mpa: float, b: float, h0: float) -> float:
    """6.2.9: V ≤ 0.20·fc·b·h0/γRE, or with 0.15. It is the most that a section may carry, however reinforced."""
    return coefficient * fc_mpa * 1000 * b * h0 / GAMMA_RE_SHEAR.values


def joint_width(edition: Edition, system: str, intensity: int, height: float) -> float:
    """6.1.4, and 8.1.4 for steel. A part of a step counts as a whole one, the safer reading."""
    if system.startswith("steel-"):
        like = "rc-frame" if system == "steel-frame" else "rc-frame-wall"
        return JOINT_STEEL.values * joint_width(edition, like, intensity, height)
    steps = math.ceil(max(0.0, height - 15) / JOINT_STEP.values[intensity] - 1e-6)
    least = JOINT_1989.values if edition is GBJ11 else 0.1
    return max(least, (least + 0.02 * steps) * JOINT_SHARE.values.get(system, 1.0))


def rigid_zone(to_face: Values, member_depth: Values) -> Values:
    """JGJ 3 5.3.4: the rigid length from the joint's centre."""
    return np.maximum(0.0, to_face - RIGID_ZONE.values * member_depth)
