"""What follows for columns from the rebar that members really have: capacity design, and the strength of storeys."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.codes.topics import rare
from ifcseis.model.storeys import Storey
from ifcseis.systems.concrete.design.basis import Basis
from ifcseis.systems.concrete.design.columns.column import ColumnDesign
from ifcseis.systems.concrete.design.joints import Joint
from ifcseis.systems.concrete.design.walls.wall import WallDesign
from ifcseis.text import symbols


def raise_to_real_bars(basis: Basis, columns: Sequence[ColumnDesign], joints: Sequence[Joint]) -> None:
    """In place of ηc and ηvc, wherever the code asks for it and the bars are known."""
    if not (factors := basis.real_bar_factors(basis.frame_grades[0])):
        return
    for joint in joints:
        if joint.above and joint.needs_strong_columns and joint.real_moments is not None:
            # GB 50011 (6.2.2-2): ΣMc = 1.2·ΣMbua, which the columns share as they do the elastic moment.
            below, above = joint.below.row, joint.above.row
            under, over = joint.below.table.sways[joint.direction], joint.above.table.sways[joint.direction_above]
            elastic = under.combined[1][below] + over.combined[0][above]
            eta = max(factors.column_moment * joint.real_moments / max(elastic, 1e-6), 1.0)
            under.factors[1][below] = eta * joint.below.corner_factor
            at_foot = eta * joint.above.corner_factor
            over.factors[0][above] = max(at_foot, over.factors[0][above]) if joint.above.is_at_base else at_foot
    hinges, gamma_g = _hinges(columns, joints), basis.loaded.project.edition.gamma_g
    for column in (column for column in columns if column.cage.rebar and column.is_framing):
        for direction, sway in enumerate(column.table.sways):
            # GB 50011 (6.2.5-2): V = 1.2·(Mcua + Mcua)/Hn.
            if not (count := hinges[id(column), direction]):
                continue
            moments = count * column.table.real_moments(direction, gamma_g).item(column.row)
            factor, clear = factors.column_shear * column.corner_factor, column.lengths[direction].clear
            sway.shear[column.row] = factor * moments / clear
            sway.shear_formula[column.row] = symbols(
                "{factor:.3g}·ΣMcua/Hn = {factor:.3g} × {moments:.0f} / {clear:.2f}",
                factor=factor,
                moments=moments,
                clear=clear,
            )


def storey_strengths(
    basis: Basis, columns: Sequence[ColumnDesign], joints: Sequence[Joint], walls: Sequence[WallDesign]
) -> dict[Storey, Floats]:
    """Along x and y, for storeys in which every column and wall has its rebar (GB 50023 C.0.1, C.0.2)."""
    axes, hinges = basis.response.model.frame.bars.axes, _hinges(columns, joints)
    totals: dict[Storey, Floats] = defaultdict(lambda: np.zeros(2))
    unknown = {lift.storey for lift in basis.response.lifts if lift.member.material.family != "concrete"}
    for column in (column for column in columns if column.storey not in unknown):
        foot, head = column.lift.nodes
        if column.lift.is_wall_both_ways or not foot.xyz[2] <= column.storey.cut_height < head.xyz[2]:
            continue
        if not column.cage.is_whole:
            unknown.add(column.storey)
            continue
        for direction, lengths in enumerate(column.lengths):
            way = axes[column.lift.bars[0], 2 - direction]
            if not column.lift.is_wall_along(way):
                moment, shear = column.strength(direction)
                by_bending = hinges[id(column), direction] * moment / lengths.clear
                totals[column.storey] += min(by_bending, shear) * way[:2] ** 2
    gravity = {forces.limb: forces.gravity for forces in basis.response.limbs}
    for wall in walls:
        if wall.cage.horizontal:
            strength = rare.WALL_SHARE.values * wall.strength(gravity[wall.limb].item(0, 1))
            totals[wall.storey] += strength * wall.limb.plane.panel.heading**2
        else:
            unknown.add(wall.storey)
    return {storey: total for storey, total in totals.items() if storey not in unknown}


def _hinges(columns: Sequence[ColumnDesign], joints: Sequence[Joint]) -> dict[tuple[int, int], int]:
    """How many ends of each column with rebar can yield each way: not a pinned foot, nor a top that is free to turn."""
    feet = {column.lift.nodes[0] for column in columns}
    fixed = {
        (id(joint.below), joint.direction)
        for joint in joints
        if any(not beam.hinged[end] for side in joint.sides for beam, end in side)
    }
    counts = {}
    for column in (column for column in columns if column.cage.rebar):
        foot, head = column.lift.nodes
        for key in ((id(column), 0), (id(column), 1)):
            counts[key] = (foot.support != "pinned") + (head in feet or bool(head.planes) or key in fixed)
    return counts
