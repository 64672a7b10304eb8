"""The shear in beam-column joints: GB 50011 appendix D.1."""

from dataclasses import dataclass

import numpy as np

from ifcseis.arrays import Bools, Floats
from ifcseis.codes import materials
from ifcseis.codes.systems import rc_sections
from ifcseis.codes.systems.rc_sections import RcSection
from ifcseis.design.cages import Steel
from ifcseis.design.rows import Texts, at_row, chosen, first_greatest, once_for_all, tabulated, taken
from ifcseis.systems.concrete.design.basis import Basis
from ifcseis.systems.concrete.design.beams.needs import Beams
from ifcseis.systems.concrete.design.joints import Joint, Joints
from ifcseis.text import english, msg


@dataclass(frozen=True)
class JointShears:
    """With a row for each joint."""

    shear: Floats
    limit: Floats
    formula: Texts
    by_concrete: Floats
    lever: Floats

    @once_for_all
    def hoops_needed(self, steel: Steel) -> Floats:
        shear = rc_sections.GAMMA_RE.values["shear"] * self.shear
        return rc_sections.shear_steel(shear, (self.by_concrete, self.lever), steel.fy)


@dataclass(frozen=True)
class JointDesign:
    joint: Joint
    table: JointShears

    @property
    def shear(self) -> float:
        return self.table.shear.item(self.joint.row)

    @property
    def limit(self) -> float:
        return self.table.limit.item(self.joint.row)

    @property
    def formula(self) -> str:
        return english(at_row(self.table.formula, self.joint.row))

    def hoops_needed(self, steel: Steel) -> float:
        return self.table.hoops_needed(steel).item(self.joint.row)


def joint_shears(basis: Basis, joints: Joints, beams: Beams) -> JointShears | None:
    """Vj by D.1.1, and its limit 0.30·ηj·fc·bj·hj/γRE by D.1.3. Grade 4 needs no calculation."""
    grade, columns = basis.frame_grades[0], joints.columns[0].table
    if not basis.factors(grade).joint_shear:
        return None
    at_9, gamma_re = basis.loaded.hazard.intensity == 9 and grade == 1, rc_sections.GAMMA_RE.values["shear"]
    section = chosen(joints.direction == 0, *(taken(sway.section, joints.below) for sway in columns.sways))
    of_beams, has_above = taken(beams.section, joints.beam), joints.above >= 0
    factor, moments = _beam_moments(basis, joints, beams)
    hb, lever = (joints.total(own) / np.bincount(joints.joint) for own in (of_beams.h, of_beams.lever))
    heights = joints.heads[:, 2] - [column.lift.nodes[0].xyz.item(2) for column in joints.columns]
    length = np.where(has_above, (heights[joints.below] + heights[joints.above]) / 2, np.inf)
    shear = factor * rc_sections.joint_shear(np.maximum(moments, 0.0), lever, length, hb)

    widest = first_greatest(of_beams.b, joints.starts)
    bc, hj, bb, offset = section.b, section.h, of_beams.b[widest], joints.offsets[widest]
    bj = np.maximum(rc_sections.joint_width(bc, hj, bb, offset), np.minimum(bb, bc) / 2)
    is_confined = (offset < 0.02) & _are_confined(joints, of_beams, bc, hb)
    eta_j = np.where(is_confined, rc_sections.JOINT.values["confined at 9" if at_9 else "confined"], 1.0)
    fc = tabulated(lambda own: 1000 * materials.fc(own) * materials.beta_c(own), section.concrete.grade)
    limit = rc_sections.JOINT.values["limit"] * eta_j * fc * bj * hj / gamma_re
    axial = np.where(has_above, columns.axial[0][joints.above] * bj / bc, 0.0)
    by_concrete = rc_sections.joint_resistance(section.concrete, eta_j, bj, hj, axial, at_9)
    formula = msg(
        "ηjb·ΣMb/z·[1 − z/(Hc − hb)] with {eta_jb:g}, {moments:.0f} kN·m, z {lever:.2f} m "
        "(ηj {eta_j:g}, bj {bj:.2f} m)",
        eta_jb=factor,
        moments=moments,
        lever=lever,
        eta_j=eta_j,
        bj=bj,
    )
    return JointShears(shear, limit, formula, by_concrete, lever)


def _beam_moments(basis: Basis, joints: Joints, beams: Beams) -> tuple[Floats, Floats]:
    """ηjb, and ΣMb in the worse sense of sway: one side hogs as the other sags."""
    grade, swaying = basis.frame_grades[0], beams.designs[0].loadings_of_all[0]
    hogging = np.array(swaying.hogging)[joints.end, joints.beam]
    sagging = np.array(swaying.sagging)[2 * joints.end, joints.beam]
    moments = np.maximum(*(joints.total(np.where(joints.side == hogs, hogging, sagging)) for hogs in (0, 1)))
    factor = np.full(len(joints), float(basis.factors(grade).joint_shear))
    if real := basis.real_bar_factors(grade):
        for joint in joints.with_rebar:
            if joint.real_moments is not None:
                factor[joint.row], moments[joint.row] = real.joint_shear, joint.real_moments
    return factor, moments


def _are_confined(joints: Joints, of_beams: RcSection, bc: Floats, hb: Floats) -> Bools:
    """D.1.3: beams on all four sides under a cast slab, half as wide as the column and three quarters as deep."""
    heads = [column.lift.nodes[1] for column in joints.columns]
    is_cast = np.array([head.plate is not None and head.plate.floor_type == "cast" for head in heads])[joints.below]
    narrowest, shallowest = (np.minimum.reduceat(own, joints.starts) for own in (of_beams.b, of_beams.h))
    has_both_sides = np.minimum.reduceat(joints.side, joints.starts) < np.maximum.reduceat(joints.side, joints.starts)
    is_flanked = is_cast & has_both_sides & (narrowest >= bc / 2 - 1e-3)
    places = {head: row for row, head in enumerate(heads)}
    head = np.array([places[own] for own in heads])[joints.below]
    at_heads = np.full((len(heads), 2), -1)
    at_heads[head, joints.direction] = np.arange(len(joints))
    across = at_heads[head, 1 - joints.direction]
    is_deep = np.minimum(shallowest, shallowest[across]) >= 0.75 * hb - 1e-3
    return (across >= 0) & is_flanked & is_flanked[across] & is_deep
