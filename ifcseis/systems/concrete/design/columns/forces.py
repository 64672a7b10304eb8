"""The design forces of all columns, with the factors of capacity design."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from ifcseis.arrays import Bools, Floats, Ints, objects
from ifcseis.codes import materials
from ifcseis.codes.combinations import vertical_name
from ifcseis.codes.editions import Edition
from ifcseis.codes.systems import bottom_frame, concrete, rc_walls
from ifcseis.design.basic_forces import Thrust, worst_thrusts
from ifcseis.design.rows import Later, gathered, stacked, tabulated
from ifcseis.idealise.frames.frame_parts import Lift
from ifcseis.idealise.frames.infills import Infill
from ifcseis.mechanics.bars import batches
from ifcseis.systems.concrete.design.basis import Basis
from ifcseis.systems.concrete.design.columns.column import ColumnDesign
from ifcseis.systems.concrete.design.columns.lengths import Lengths
from ifcseis.systems.concrete.design.columns.needs import LIGHT, Columns, RealBars, Sway
from ifcseis.text import Text, msg, symbols

_ACCOMPANYING = 0.3  # of the earthquake's moment one way, taken to act with all of it the other way


class _Lifts:
    """Where the columns are among the model's bars."""

    def __init__(self, basis: Basis, columns: Sequence[ColumnDesign]) -> None:
        model = basis.response.model
        self.columns, self.lifts = columns, [column.lift for column in columns]
        self.bars: Ints = np.array([bar for lift in self.lifts for bar in lift.bars])
        counts = np.array([len(lift.bars) for lift in self.lifts])
        self.starts = np.cumsum(counts) - counts
        self.feet, self.heads = self.bars[self.starts], self.bars[self.starts + counts - 1]
        self.ways = model.frame.bars.axes[self.feet][:, [2, 1]]  # (columns, directions, 3)
        is_cut = [model.segments[bar].cut is not None for bar in self.bars.tolist()]
        self.tapered: list[int] = np.flatnonzero(np.logical_or.reduceat(is_cut, self.starts)).tolist()
        self.is_in_wall = np.array([bool(lift.walls) for lift in self.lifts])
        self.is_wall_along: Bools = np.zeros((len(columns), 2), bool)
        for row in np.flatnonzero(self.is_in_wall).tolist():
            self.is_wall_along[row] = [self.lifts[row].is_wall_along(way) for way in self.ways[row]]


def column_forces(basis: Basis, columns: Sequence[ColumnDesign]) -> Columns:
    response, edition, lifts = basis.response, basis.loaded.project.edition, _Lifts(basis, columns)
    sections = [lift.section for lift in lifts.lifts]
    area, upward = gathered(sections, "area"), response.vertical.of_bar[lifts.feet]
    # A wall is designed for what its bending puts into the column that is cast into it.
    gravity, seismic = response.gravity[lifts.feet, 0], np.where(lifts.is_in_wall, 0.0, response.seismic[lifts.feet, 0])
    rising = np.maximum(0.0, edition.combine(gravity, basis.upright.seismic[lifts.feet, 0]))
    fc = tabulated(materials.fc, [column.sections[0].concrete.grade for column in columns])
    ratio = np.maximum(0.0, edition.combine(gravity, seismic)) / (1000 * fc * area)
    axial = Later(edition.formula, gravity, seismic)
    formula = symbols("N/(fc·A) = ({axial}) kN / ({fc:g} MPa × {area:.4f} m²)", axial=axial, fc=fc, area=area)
    on_transfers = rc_walls.TRANSFER_COLUMNS.values.get(f"axial {basis.frame_grades[0]}", 1.0)
    seismic = seismic * np.where(gathered(columns, "kind", object) == "transfer", on_transfers, 1.0)
    etas = _moment_factors(basis, columns, ratio)
    sways = _sway(basis, lifts, 0, etas), _sway(basis, lifts, 1, etas)
    sides = np.sqrt(12 * np.array([gathered(sections, "iy"), gathered(sections, "iz")]) / area)
    usual = basis.reinforcement.steel
    steels = [column.cage.rebar.steel if column.cage.rebar else usual for column in columns]
    faces = np.array([column.cage.faces for column in columns])
    return Columns(
        area=area,
        sections=objects([column.sections[0] for column in columns]),
        slenderness=np.maximum(0.1, ([sway.lengths.buckling for sway in sways] / sides).max(axis=0)),
        is_in_wall=lifts.is_in_wall,
        is_round=gathered(sections, "kind", object) == "round",
        is_biaxial=gathered(columns, "is_biaxial", bool),
        least_ratio=gathered(columns, "least_ratio") + gathered(columns, "for_soft_site"),
        bars=RealBars((faces[:, 0], faces[:, 1]), gathered(steels, "fy"), gathered(steels, "fyk")),
        gravity=gravity,
        axial=(edition.combine_favourable(gravity, seismic), edition.combine(gravity, seismic)),
        upright_axial=np.where((upward != 0) & ~lifts.is_in_wall, rising, 0.0),
        axial_ratio=ratio,
        axial_formula=formula,
        sways=sways,
        basic=_thrusts(basis, lifts),
        seismic_name=tabulated(basis.basic.seismic_name, upward),
        upright_name=vertical_name(edition),
    )


def _sway(basis: Basis, lifts: _Lifts, direction: int, etas: Floats) -> Sway:
    """`etas`, and the moments, are (foot and head, columns)."""
    response, edition = basis.response, basis.loaded.project.edition
    force, at_ends = 2 - direction, (np.array([lifts.feet, lifts.heads]), [[4 + direction], [10 + direction]])
    standing, swaying = np.abs(response.gravity[at_ends]), response.seismic[at_ends]
    for row in lifts.tapered:
        standing[:, row], swaying[:, row] = np.transpose(_tapered_ends(basis, lifts.lifts[row], direction))
    own = np.maximum.reduceat(np.abs(response.gravity[lifts.bars, force]), lifts.starts)
    swing = np.maximum.reduceat(response.seismic[lifts.bars, force], lifts.starts)
    combined = edition.combine(standing, swaying)
    # Sizes have no signs, but the shear tells how far the moment falls from the greater end.
    fall = edition.combine(own, swing) * np.add.reduceat(response.model.frame.bars.lengths[lifts.bars], lifts.starts)
    end_ratio = np.maximum(-1.0, 1 - fall / np.maximum(combined.max(axis=0), 1e-9))

    corner, pushed = gathered(lifts.columns, "corner_factor"), _pushed_by_infill(basis, lifts, direction)
    factor = etas.sum(axis=0) / 2 * basis.factors(basis.frame_grades[0]).column_shear * corner
    shear = factor * edition.combine(own, swing) + edition.gamma_eh * pushed
    formula = Later(partial(_shear_formula, edition), factor, own, swing, pushed)
    is_wall, section = (
        lifts.is_wall_along[:, direction],
        stacked([column.sections[direction] for column in lifts.columns]),
    )
    lengths = Lengths(*np.array([*zip(*(column.lengths[direction] for column in lifts.columns), strict=True)]))
    return Sway(
        section=section,
        shear_span=concrete.shear_span_ratio(lengths.clear, section.h0),
        lengths=lengths,
        combined=_pair(np.where(is_wall, 0.0, combined)),
        accompanying=_pair(edition.combine(standing, _ACCOMPANYING * swaying)),
        upright=_pair(edition.combine(standing, basis.upright.seismic[at_ends])),
        factors=_pair(corner * etas),
        end_ratio=end_ratio,
        shear=np.where(is_wall, 0.0, shear),
        shear_formula=objects([formula] * len(shear)),
    )


def _pair(at_ends: Floats) -> tuple[Floats, Floats]:
    return at_ends[0], at_ends[1]


def _shear_formula(edition: Edition, factor: float, own: float, swing: float, pushed: float) -> Text:
    text = symbols("{factor:.3g} × ({shear})", factor=factor, shear=edition.formula(own, swing))
    if pushed > 0.05:
        return msg("{shear} + {gamma:g} × {push:.1f} from infill", shear=text, gamma=edition.gamma_eh, push=pushed)
    return text


def _pushed_by_infill(basis: Basis, lifts: _Lifts, direction: int) -> Floats:
    """A bare frame is designed for all of the shear. Infill that takes a part of it gives that back to its columns."""
    pushed = np.zeros(len(lifts.lifts))
    if basis.response.model.options.infill_stiffness:
        rows = defaultdict(list)
        for row, lift in enumerate(lifts.lifts):
            rows[lift.member, lift.storey].append(row)
        for panel in basis.response.infill_shears:
            own = [row for column in panel.columns for row in rows[column, panel.storey]]
            shears = infill_shear(basis, panel) * np.abs(lifts.ways[own, direction, :2] @ panel.walls[0].heading)
            pushed[own] = np.maximum(pushed[own], shears)
    return pushed


def infill_shear(basis: Basis, panel: Infill) -> float:
    """What it takes while elastic, up to what slides it along a bed joint."""
    wall = panel.walls[0]
    fv = materials.masonry_fv(basis.loaded.project.edition, wall.material.unit, wall.material.mortar or 5.0)
    return min(basis.response.infill_shears[panel], 1000 * fv * panel.solid_length * wall.core_thickness / 0.9)


def _tapered_ends(basis: Basis, lift: Lift, direction: int) -> tuple[tuple[float, float], tuple[float, float]]:
    """The worst moments in its lower and upper half, each brought to the least section by the ratio of depths."""
    response, edition, found = basis.response, basis.loaded.project.edition, []
    for bar in lift.bars:
        segment = response.model.segments[bar]
        for node, moment in zip(segment.nodes, (4 + direction, 10 + direction), strict=True):
            least, own = ((s.depth, s.width)[direction] for s in (lift.section, node.section_of(segment.member)))
            found.append(
                (
                    least / own * abs(response.gravity.item(bar, moment)),
                    least / own * response.seismic.item(bar, moment),
                )
            )
    foot, head = (
        max(half, key=lambda pair: edition.combine(*pair))
        for half in (found[: len(lift.bars)], found[len(lift.bars) :])
    )
    return foot, head


def _moment_factors(basis: Basis, columns: Sequence[ColumnDesign], axial_ratio: Floats) -> Floats:
    """At the foot and head. ηc is left out at roofs and in lightly loaded columns (6.2.2), but never at the base."""
    grade, transfer_level = basis.frame_grades[0], basis.loaded.structure.transfer_level

    def at_base_and_top(kind: str) -> tuple[float, float]:
        if kind == "transfer":
            return (rc_walls.TRANSFER_COLUMNS.values.get(f"moment {grade}", 1.0),) * 2
        if kind == "bottom frame":
            return (bottom_frame.COLUMNS.values["moment"][3 - grade],) * 2
        return basis.factors(grade).column_base, 1.0

    def ends_frame(lift: Lift) -> bool:
        head = lift.nodes[1]
        above = head.xyz.item(2) + 1.0
        return lift.storey.level == transfer_level or not [
            m for m in head.members if m.form == "column" and m.top > above
        ]

    base, top = tabulated(at_base_and_top, [column.kind for column in columns])
    joint = np.where(axial_ratio < LIGHT, 1.0, basis.factors(grade).column_moment)
    on_joint = np.maximum(joint, np.where(gathered(columns, "is_at_base", bool), base, 1.0))
    at_foot = np.where([bool(column.lift.nodes[0].support) for column in columns], base, on_joint)
    return np.array([at_foot, np.where([ends_frame(column.lift) for column in columns], top, joint)])


def _thrusts(basis: Basis, lifts: _Lifts) -> Thrust:
    """In the basic combinations. A wall takes what its own bending puts into a column that is cast into it."""
    basic, segments = basis.basic, basis.response.model.segments
    found = basic.in_bars(lifts.bars, [0, 4, 5, 10, 11, 2, 1])
    axial, forces = found[lifts.starts, 0], found[:, 1:]
    for row in lifts.tapered:
        lift = lifts.lifts[row]
        for place, segment in enumerate((segments[bar] for bar in lift.bars), lifts.starts[row]):
            if segment.cut:  # its moments are brought to the least section by the ratio of depths
                ends = [node.section_of(segment.member) for node in segment.nodes]
                shares = [(lift.section.depth / own.depth, lift.section.width / own.width) for own in ends]
                forces[place, :4] *= np.reshape(shares, (4, 1))
    of_bars = np.concatenate([basic.sizes(forces[rows]) for rows in batches(len(forces))])
    sizes = np.maximum.reduceat(of_bars, lifts.starts)
    axial[lifts.is_in_wall, -2:] = 0.0
    sizes[np.tile(lifts.is_wall_along, 3)] = 0.0
    depths = np.column_stack([gathered(lifts.lifts, "section.depth"), gathered(lifts.lifts, "section.width")])
    return worst_thrusts(basic, axial, np.maximum(sizes[:, :2], sizes[:, 2:4]), sizes[:, 4:], depths)
