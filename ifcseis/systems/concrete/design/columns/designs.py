"""Which columns are designed, and what each of them is: its kind, sections, lengths and cage."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ifcseis.codes.systems import bottom_frame, rc_detailing
from ifcseis.codes.systems.rc_sections import RcSection, rc_section
from ifcseis.design.cages import COVER, Steel
from ifcseis.design.modelled_rebar import Room
from ifcseis.geometry.section import Section
from ifcseis.idealise.frames.centre_lines import CentreLine
from ifcseis.idealise.frames.frame_parts import Lift
from ifcseis.idealise.frames.joints import Node
from ifcseis.model.marks import Trace
from ifcseis.systems.concrete.design.basis import STUB, Basis
from ifcseis.systems.concrete.design.beams.beam import BeamDesign
from ifcseis.systems.concrete.design.columns.column import ColumnDesign
from ifcseis.systems.concrete.design.columns.forces import column_forces
from ifcseis.systems.concrete.design.columns.lengths import Stacks, captives

_FRAME_COLUMN = 0.6  # of a storey's height; a shorter column holds a stair or a parapet
_PROUD = 0.05  # m; a column that stands less proud of its wall is only the wall's boundary element


@dataclass(frozen=True)
class _Surroundings:
    """What meets the columns of a structure."""

    stacks: Stacks
    framed: set[Node]  # by a frame beam
    under_transfers: set[Node]


def column_designs(basis: Basis, beams: Sequence[BeamDesign]) -> list[ColumnDesign]:
    """Concrete columns, unless walls hold them both ways and they carry no frame beam."""
    model = basis.response.model
    cantilevers = {(root, model.segments[steps[0][0]].member) for root, steps in basis.cantilevers}
    around = _Surroundings(
        Stacks(basis.response.lifts, cantilevers),
        {beam.span.nodes[end] for beam in beams if beam.span for end in beam.framed_ends},
        {node for beam in beams if beam.span and beam.transfers for node in beam.span.nodes},
    )
    lifts = [
        lift
        for lift in basis.response.lifts
        if all(member.material.family == "concrete" for member in lift.members)
        and (not lift.is_wall_both_ways or _is_end_column(basis, lift, around))
    ]
    if not lifts:
        return []
    outlines = [max(lift.members, key=lambda member: member.length).outline for lift in lifts]
    traces = [Trace.round_column(*bounds) for bounds in shapely.bounds(outlines).tolist()]
    columns = [_of_lift(basis, lift, trace, around) for lift, trace in zip(lifts, traces, strict=True)]
    table = column_forces(basis, columns)
    shear_spans = np.minimum(*(sway.shear_span for sway in table.sways)).tolist()
    for row, column in enumerate(columns):
        column.table, column.row, column.shear_span = table, row, shear_spans[row]
    return columns


def _of_lift(basis: Basis, lift: Lift, trace: Trace, around: _Surroundings) -> ColumnDesign:
    kind, is_framing = _kind(basis, lift), _is_framing(basis, lift, around)
    grade, axes = min([part.material.grade for part in lift.members]), basis.response.model.frame.bars.axes
    joint_depth = lift.nodes[1].xyz.item(2) - lift.clear_foot - lift.clear_height
    cage = basis.reinforcement.column(lift.members, lambda: _room(lift), joint_depth)
    transfers = kind == "transfer" or (lift.nodes[1] in around.under_transfers and not lift.walls)
    return ColumnDesign(
        lift=lift,
        members=lift.members,
        storey=lift.storey,
        trace=trace,
        kind=kind,
        grade=basis.frame_grades[1],
        is_framing=is_framing,
        is_end_column=_is_end_column(basis, lift, around),
        sections=(_section(lift.section, 0, grade), _section(lift.section, 1, grade)),
        lengths=around.stacks.lengths(lift, axes[lift.bars[0]]),
        least_ratio=_least_ratio(basis, lift, kind, cage.rebar.steel if cage.rebar else basis.reinforcement.steel),
        for_soft_site=_for_soft_site(basis, kind),
        steel=basis.reinforcement.steel,
        hoop_steel=basis.reinforcement.hoop_steel,
        cage=cage,
        is_at_base=_is_at_base(basis, lift),
        is_at_9=basis.loaded.hazard.intensity == 9,
        has_transfer_minimums=transfers and basis.details_transfers,
        captives=list(captives(basis.loaded.structure.graph, lift)) if is_framing else [],
    )


def _is_framing(basis: Basis, lift: Lift, around: _Surroundings) -> bool:
    head = lift.nodes[1]
    if lift.walls:
        return False
    if head.xyz.item(2) <= basis.loaded.structure.floors.ground_floor + 0.3:
        return head in around.framed and head in around.stacks.on and lift.clear_height >= STUB
    if head.plate is not None and lift.clear_height > 1.0:
        return True
    height = max(part.top for part in lift.members) - min(part.bottom for part in lift.members)
    return height >= _FRAME_COLUMN * lift.storey.height


def _is_end_column(basis: Basis, lift: Lift, around: _Surroundings) -> bool:
    if not lift.walls or basis.is_bottom_frame or lift.nodes[1] not in around.framed or lift.clear_height < STUB:
        return False
    return lift.member.section.least_side > max(plane.panel.thickness for plane in lift.walls) + _PROUD


def _is_at_base(basis: Basis, lift: Lift) -> bool:
    """Ground beams hold a column nearly as its footing does, so it may hinge over them too."""
    foot = lift.nodes[0]
    return bool(foot.support or abs(foot.xyz.item(2) - basis.loaded.structure.floors.ground_floor) <= 0.3)


def _kind(basis: Basis, lift: Lift) -> str:
    if basis.is_under_transfer(lift.storey):
        return "bottom frame" if basis.is_bottom_frame else "transfer"
    return "frame" if basis.response.as_frame else "with walls"


def _least_ratio(basis: Basis, lift: Lift, kind: str, steel: Steel) -> float:
    row = "frame" if kind == "frame" else "with walls"
    if lift.is_corner or kind == "transfer":
        row = "corner"
    least = rc_detailing.least_column_steel(basis.frame_grades[1], row, steel.fyk / 1000, lift.member.material.grade)
    if kind == "bottom frame":
        is_inner = sum(member.form == "beam" for member in lift.nodes[1].members) >= 4
        ratios = bottom_frame.COLUMNS.values["inner steel" if is_inner else "steel"]
        least = max(least, bottom_frame.by_intensity(ratios, basis.loaded.hazard.intensity))
    return least


def _for_soft_site(basis: Basis, kind: str) -> float:
    values, loaded = rc_detailing.SOFT_SITE.values, basis.loaded
    if loaded.hazard.site_class != "IV":
        return 0.0
    is_taller = loaded.structure.height > values["frame" if kind == "frame" else "with walls"]
    return values["more steel"] if is_taller else 0.0


def _section(section: Section, direction: int, grade: float) -> RcSection:
    """A round column counts as 0.88 D wide with an h0 of 0.8 D (GB 50010 6.3.15)."""
    depth = (section.depth, section.width)[direction]
    if section.kind == "round":
        return rc_section(0.88 * depth, 0.9 * depth, 0.1 * depth, grade)
    return rc_section(section.area / depth, depth, min(COVER, depth / 4), grade)


def _room(lift: Lift) -> Room:
    column = lift.member
    line = CentreLine.along(column)
    axes = np.array([column.axis, column.local_y, np.cross(column.axis, column.local_y)])
    foot = line.at(line.station_at_height(lift.clear_foot))
    return Room(foot, axes, lift.clear_height, column.section.width, column.section.depth)
