"""The stiffness of segments: joint zones, slab flanges, cracked coupling beams and hinges."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import TypeVar

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats
from ifcseis.codes.systems import concrete
from ifcseis.codes.systems.rc_walls import COUPLING_SPAN
from ifcseis.idealise.frames.end_springs import end_springs
from ifcseis.idealise.frames.joints import Node, Segment
from ifcseis.idealise.frames.panel_zones import panel_zones
from ifcseis.idealise.frames.segment_arrays import SegmentArrays
from ifcseis.idealise.moduli import moduli
from ifcseis.mechanics.bars import Bars
from ifcseis.model.elements import Member
from ifcseis.model.structure import Structure

_MOST_RIGID = 0.4  # of a segment's length, at each end
_PROPERTIES = attrgetter("area", "iy", "iz", "torsion", "shear_y", "shear_z")
_SIZES = attrgetter("depth", "greatest_side")

T = TypeVar("T")


@dataclass(frozen=True)
class FrameOptions:
    rigid_zones: bool
    beam_stiffness_factor: float
    coupling_beam_factor: float = 1.0
    infill_stiffness: bool = False
    panel_zones: bool = False
    sliding_stairs: bool = False


def bars_of(structure: Structure, arrays: SegmentArrays, options: FrameOptions) -> Bars:
    segments, members = arrays.segments, arrays.members
    e, g = 1000 * _for_each(moduli, [member.element.material for member in members], 2).T
    sections = _for_each(_PROPERTIES, [segment.cut or segment.member.section for segment in segments], 6)
    area, iy, iz, torsion, shear_y, shear_z = sections.T
    hinged = np.zeros((len(segments), 2), bool)
    is_stated = np.array([member.element.correction.releases is not None for member in members], bool)
    may_turn = is_stated | arrays.is_brace | (arrays.is_beam & arrays.is_made_of("steel"))
    for row in np.flatnonzero(may_turn & ~arrays.stands_for_slab).tolist():
        hinged[row] = _hinges(structure, segments[row])
    springs, hinged = end_springs(structure, segments, hinged, np.column_stack([e * iy, e * iz]))
    zones = _rigid_zones(arrays) if options.rigid_zones else np.zeros((len(segments), 2))
    for row, end in np.argwhere(arrays.at_walls & (arrays.has_role("beam") & ~arrays.is_hosted)[:, None]).tolist():
        zones[row, end] -= _root(segments[row], end)
    if options.panel_zones:
        in_panels = {panel.node for panel in panel_zones(segments, hinged)}
        for row, end in np.argwhere(~hinged).tolist():
            if segments[row].nodes[end] in in_panels and segments[row].member.form != "strip":
                zones[row, end] += _within_panel(segments[row], end)
    runs = np.diff(arrays.ends, axis=1)
    shares = np.minimum(zones / np.linalg.norm(runs, axis=2), _MOST_RIGID)
    couples = _couples_walls(arrays) if arrays.at_walls.any() else False
    flanges = 1 + (options.beam_stiffness_factor - 1) * slab_sides(structure, arrays) / 2
    acting = np.ones(len(members))
    # One tie of a pair is slack.
    acting[[row for row in np.flatnonzero(arrays.is_brace).tolist() if members[row].is_tie]] = 0.5
    return Bars(
        nodes=arrays.joints,
        ends=arrays.ends + (shares * (1, -1))[:, :, None] * runs,
        local_y=arrays.local_y,
        ea=e * area * acting,
        gj=g * torsion,
        ei_y=e * iy * np.where(couples, options.coupling_beam_factor, flanges),
        ei_z=e * iz,
        ga_y=g * shear_y,
        ga_z=g * shear_z * np.where(couples, options.coupling_beam_factor, 1.0),
        hinged=hinged,
        end_springs=springs,
    )


def _for_each(values_of: Callable[[T], Sequence[float]], shared: list[T], count: int) -> Floats:
    """(items, count). Most members share their materials and sections, so each is asked once."""
    _, firsts, kinds = np.unique(np.fromiter(map(id, shared), np.uint64), return_index=True, return_inverse=True)
    return np.array([values_of(shared[row]) for row in firsts.tolist()], float).reshape(-1, count)[kinds]


def is_in_plane(node: Node, beam: Member) -> bool:
    """Whether a beam meets a wall end on at a node."""
    if not node.planes:
        return False
    return any(abs(float(plane.panel.heading @ beam.heading)) > 0.9 for plane in node.walls_under())


def _couples_walls(arrays: SegmentArrays) -> Bools:
    """Short beams that run from one wall to another in the plane of both, and beams within spandrels."""
    segments, couples = arrays.segments, np.zeros(len(arrays.segments), bool)
    run: list[int] = []
    for index in np.flatnonzero(arrays.is_beam & ~arrays.stands_for_slab).tolist():
        segment, beam = segments[index], arrays.members[index]
        if plane := arrays.hosts[index]:
            station = plane.panel.station_of(segment.middle)
            couples[index] = any(hole.start < station < hole.end for hole in plane.holes)
            continue
        run = [index] if segment.outer[0] or segment.nodes[0].walls_under() else [*run, index]
        if is_in_plane(segments[run[0]].nodes[0], beam) and is_in_plane(segment.nodes[1], beam):
            couples[run] = sum(segments[part].length for part in run) < COUPLING_SPAN.values * beam.section.depth
    return couples


def _rigid_zones(arrays: SegmentArrays) -> Floats:
    """(segments, 2): how much of each end is rigid."""
    sizes = _for_each(_SIZES, [member.section for member in arrays.members], 2)[:, None].repeat(2, axis=1)
    for row in arrays.tapered:
        sizes[row] = [_SIZES(node.section_of(arrays.members[row])) for node in arrays.segments[row].nodes]
    to_soffits = np.zeros(len(arrays.nodes))
    is_upright = ~(arrays.is_beam | arrays.is_brace | arrays.stands_for_slab)
    on_columns = np.flatnonzero(arrays.nodes_of(is_upright)).tolist()
    to_soffits[on_columns] = [_least_beam_depth(arrays.nodes[row]) / 2 for row in on_columns]
    of_beams = concrete.rigid_zone(arrays.to_faces, sizes[:, :, 0])
    of_columns = concrete.rigid_zone(to_soffits[arrays.joints], sizes[:, :, 1])
    is_cast = arrays.is_made_of("concrete") & ~arrays.is_hosted
    return np.select([(is_cast & own)[:, None] for own in (arrays.is_beam, is_upright)], [of_beams, of_columns])


def _least_beam_depth(node: Node) -> float:
    depths = [node.section_of(other).depth for other in node.members if other.form == "beam"]
    return min(depths) if depths else 0.0


def _within_panel(segment: Segment, end: int) -> float:
    if segment.member.form == "beam":
        return segment.to_faces[end]
    node = segment.nodes[end]
    return max(node.section_of(other).depth for other in node.members if other.form == "beam") / 2


def _root(segment: Segment, end: int) -> float:
    """A wall gives under a beam in its plane, as if the beam ran on for a quarter of its depth (JGJ 3 5.3.4)."""
    beam, node = segment.member, segment.nodes[end]
    is_held = node.column is None and is_in_plane(node, beam)
    return concrete.RIGID_ZONE.values * node.section_of(beam).depth if is_held else 0.0


def slab_sides(structure: Structure, arrays: SegmentArrays) -> Floats:
    """On how many sides of each concrete beam a cast slab lies."""
    sides, rows = np.zeros(len(arrays.members)), np.flatnonzero(arrays.has_role("beam") & arrays.is_made_of("concrete"))
    middles = (arrays.ends[rows, 0] + arrays.ends[rows, 1]) / 2
    widths = np.array([arrays.members[row].section.width for row in rows.tolist()], float)
    reach = arrays.local_y[rows, :2] * (widths[:, None] / 2 + 0.45)
    for plate in structure.floors.plates:
        if plate.floor_type == "cast":
            here = np.flatnonzero(np.abs(middles[:, 2] - plate.z) < 0.01)
            shapely.prepare(plate.deck)
            for side in (1, -1):
                sides[rows[here]] += shapely.intersects_xy(plate.deck, *(middles[here, :2] + side * reach[here]).T)
    return np.minimum(sides, 2)


def _hinges(structure: Structure, segment: Segment) -> tuple[bool, bool]:
    member = segment.member
    stated = member.element.correction.releases
    if stated is None and member.element.product.hinges:
        released = (False, False)  # end_springs reads these, axis by axis
    elif stated is None and member.form == "beam" and member.material.family == "steel":
        released = _secondary_ends(structure, member, segment)
    else:
        releases = stated or ("both" if member.form == "brace" else "none")
        released = (releases in ("start", "both"), releases in ("end", "both"))
    return released[0] and segment.outer[0], released[1] and segment.outer[1]


def _secondary_ends(structure: Structure, beam: Member, segment: Segment) -> tuple[bool, bool]:
    """A level steel beam that is carried at both ends is pinned where it ends on the side of another beam."""
    a, b = (beam.is_level and _is_on_side_of_beam(node, beam) for node in segment.nodes)
    if not (a or b):
        return False, False
    spans = [
        beam.span_of(other)
        for other in structure.graph.carriers(beam)
        if other.form != "beam" or not other.is_parallel(beam, 0.5)
    ]
    is_carried = any(start < 0.3 for start, _ in spans) and any(end > beam.length - 0.3 for _, end in spans)
    return a and is_carried, b and is_carried


def _is_on_side_of_beam(node: Node, beam: Member) -> bool:
    if node.planes or not all(member.form == "beam" and member.is_level for member in node.members):
        return False
    crossing = (other for other in node.members if not other.is_parallel(beam, 0.5))
    return any(abs(other.span_of(beam)[0] - other.length / 2) < other.length / 2 for other in crossing)
