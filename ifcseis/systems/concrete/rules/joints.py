"""How beams, their bars and walls meet columns, and the hoops in joints."""

import math
from collections import defaultdict

import numpy as np

from ifcseis.arrays import Ints, objects
from ifcseis.checks.concrete_measures import PERCENT, members_of_all, per_metre, size_of, strength_of
from ifcseis.checks.measure import Measure, millimetres
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdicts
from ifcseis.codes.systems import rc_detailing
from ifcseis.design.cages import COVER, TO_HOOP, rebar_area
from ifcseis.design.rows import gathered, tabulated
from ifcseis.model.storeys import Storey
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.systems.concrete.design.beams.beam import BeamDesign
from ifcseis.systems.concrete.rules.columns import frame_columns_with_rebar
from ifcseis.text import Text, msg, symbols, translatable

RULES = RuleSet("Beam-column joints", FrameCase)
_BARS = translatable("bars, modelled or stated")


def _ends_on_columns(case: FrameCase) -> Ints:
    """The rows of the joints' beam ends that meet a column of the frame."""
    joints = case.design.joints
    return np.flatnonzero(gathered(joints.columns, "is_framing", bool)[joints.below[joints.joint]])


@RULES.rule("frame.eccentricity", "6.1.5", "Beams and walls off the axes of columns", rc_detailing.BEAM_OFFSET)
def eccentricity(case: FrameCase) -> Verdicts:
    """A beam or wall should lie within a quarter of its column's width of that column's axis.

    The analysis and the joint's width include the offset, but D.1.2 holds only that far. In a tall building at
    intensity 9, a beam that lies further fails (JGJ 3 6.1.7).
    """
    share, strict = rc_detailing.BEAM_OFFSET.values, case.is_tall and case.hazard.intensity == 9
    remedy = msg("Move the beam towards the column's axis, or give it a haunch in plan.")
    for (offset, width, storey), beams in _beams_by_offset(case).items():
        members = members_of_all(beams)
        measure = Measure(msg("The beam's offset from its column"), offset, millimetres, members, storey)
        verdict = measure.at_most(round(share * width, 3), "fail" if strict else "warn")
        yield advised(verdict, remedy).changed(count=len(beams))
    for column in (column for column in case.design.columns if column.lift.walls):
        member = column.lift.member
        for wall in (plane.panel.walls[0] for plane in column.lift.walls):
            low, high = member.span_along(member.middle, wall.local_y[:2])
            measure = size_of(column, msg("The wall's offset from its column"), round(wall.offset_of(member.middle), 3))
            yield measure.at_most(round(share * (high - low), 3), "warn")


def _beams_by_offset(case: FrameCase) -> dict[tuple[float, float, Storey], list[BeamDesign]]:
    """With the width and the storey of the column. A beam is there once for each of its ends."""
    joints, ends, found = case.design.joints, _ends_on_columns(case), defaultdict(list)
    if len(ends):
        offsets, joint = tabulated(lambda offset: round(offset, 3), joints.offsets[ends]), joints.joint[ends]
        storeys = gathered(joints.columns, "storey", object)[joints.below[joint]]
        keys = zip(offsets.tolist(), joints.widths[joint].tolist(), storeys, strict=True)
        for key, beam in zip(keys, objects(joints.beams)[joints.beam[ends]], strict=True):
            found[key].append(beam)
    return found


@RULES.rule("frame.wide-beam", "6.3.2", "Beams wider than their columns", rc_detailing.WIDE_BEAM)
def wide_beam(case: FrameCase) -> Verdicts:
    """Such a beam must be within twice the column's width, and that width plus its own depth; and 16 of the column's
    bars deep. It should not be used in a frame structure of grade 1.
    """
    limits, joints, ends = rc_detailing.WIDE_BEAM.values, case.design.joints, _ends_on_columns(case)
    is_wider = gathered(joints.beams, "section.b")[joints.beam[ends]] > joints.widths[joints.joint[ends]] + 0.005
    for end in ends[is_wider]:
        joint, beam = joints.joint[end], joints.beams[joints.beam[end]]
        if beam.transfers or beam.section.b < beam.section.h:
            continue
        column, width = joints.columns[joints.below[joint]], joints.widths.item(joint)
        rebar, counted = column.cage.rebar, 0.8 * width if column.lift.member.section.kind == "round" else width
        measure = size_of(beam, msg("The beam's width"), beam.section.b)
        yield measure.at_most(min(limits["column widths"] * counted, counted + beam.section.h), "fail")
        if case.response.as_frame and beam.grade == 1:
            yield measure.at_most(width, "warn", msg("no wide beams in a frame structure of grade 1"))
        if rebar:
            depth = size_of(beam, msg("The wide beam's depth"), beam.section.h)
            yield depth.at_least(limits["bar diameters"] * rebar.largest, "fail")


@RULES.rule("bars.through-joint", "6.3.4", "Beam bars through inner columns", rc_detailing.JOINT_BARS, needs=_BARS)
def through_joint(case: FrameCase) -> Verdicts:
    """In grades 1 to 3, a top bar that passes through a column must be within a twentieth of that column's depth.

    Outside frame structures it is a warning. Bottom bars are taken to be anchored in the joint.
    """
    for joint in case.design.joints.with_rebar:
        column = joint.below
        if not (all(joint.sides) and column.grade <= 3 and column.is_framing):
            continue
        section = column.lift.member.section
        for beam, end in (*joint.sides[0], *joint.sides[1]):
            if not (beam.cage.top and (largest := beam.cage.top[end].largest)):
                continue
            depth = (section.depth, section.width)[joint.direction]
            if section.kind == "round":  # the chord along the outermost bar
                depth = math.sqrt(max(depth**2 - (beam.section.b - 2 * COVER) ** 2, depth**2 / 4))
            measure = size_of(beam, msg("The diameter of the bars through the column"), largest, _tenths)
            why = symbols("{depth} / {count}", depth=millimetres(depth), count=rc_detailing.JOINT_BARS.values)
            yield measure.at_most(
                depth / rc_detailing.JOINT_BARS.values, "fail" if case.response.as_frame else "warn", why
            )


def _tenths(metres: float) -> Text:
    return symbols("{size:.1f} mm", size=1000 * metres)


@RULES.rule(
    "bars.joint-hoops",
    "6.3.10",
    "Least hoops in joints",
    rc_detailing.COLUMN_HOOPS,
    rc_detailing.JOINT_VOLUME,
    needs=_BARS,
)
def joint_hoops(case: FrameCase) -> Verdicts:
    """In every grade, a joint's hoops should be as close as the column's, and reach a least volume."""
    jointed = {id(joint.below) for joint in case.design.joints.with_rebar}
    for column in frame_columns_with_rebar(case):
        hoops, area = column.cage.hoops, column.cage.joint_hoops
        if not hoops or not area or id(column) not in jointed:
            continue
        zone, section = column.hoop_zone(1), column.lift.member.section
        least = 2 * rebar_area(zone.diameter) / zone.spacing
        measure = size_of(column, msg("The hoop steel in the joint"), area, per_metre)
        yield measure.at_least(least, "warn")
        volume = sum(area / (side - 2 * TO_HOOP) for side in (section.width, section.depth))
        least = rc_detailing.joint_volume(column.grade, column.lift.member.material.grade, hoops.steel.fy)
        yield strength_of(column, msg("The hoops' volume ratio in the joint"), volume, PERCENT).at_least(least, "warn")
