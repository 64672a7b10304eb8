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
from ifcseis.idealise.frames.joints import Node, Segment, ends_of
from ifcseis.idealise.frames.panel_zones import panel_zones
from ifcseis.idealise.moduli import moduli
from ifcseis.mechanics.bars import Bars
from ifcseis.model.elements import Member
from ifcseis.model.structure import Structure

_MOST_RIGID = 0.4  # of a segment's length, at each end
_PROPERTIES = attrgetter("area", "iy", "iz", "torsion", "shear_y", "shear_z")

T = TypeVar("T")


@dataclass(frozen=True)
class FrameOptions:
    rigid_zones: bool
    beam_stiffness_factor: float
    coupling_beam_factor: float = 1.0
    infill_stiffness: bool = False
    panel_zones: bool = False
    sliding_stairs: bool = False


def bars_of(structure: Structure, segments: list[Segment], nodes: dict[Node, int], options: FrameOptions) -> Bars:
    members = [segment.member for segment in segments]
    e, g = 1000 * _for_each(moduli, [member.material for member in members], 2).T
    area, iy, iz, torsion, shear_y, shear_z = _for_each(_PROPERTIES, [segment.section for segment in segments], 6).T
    ends = ends_of(segments)
    hinged = np.zeros((len(segments), 2), bool)
    for row, segment in enumerate(segments):
        if (own := _hinges(structure, segment)) != (False, False):
            hinged[row] = own
    springs, hinged = end_springs(structure, segments, hinged, np.column_stack([e * iy, e * iz]))
    zones = _rigid_zones(segments) if options.rigid_zones else np.zeros((len(segments), 2))
    for row, segment in enumerate(segments):
        if (segment.nodes[0].planes or segment.nodes[1].planes) and segment.member.role == "beam":
            zones[row] -= _root(segment, 0), _root(segment, 1)
    if options.panel_zones:
        in_panels = {panel.node for panel in panel_zones(segments, hinged)}
        for row, end in np.argwhere(~hinged).tolist():
            if segments[row].nodes[end] in in_panels and segments[row].member.form != "strip":
                zones[row, end] += _within_panel(segments[row], end)
    shares = np.minimum(zones / np.linalg.norm(np.diff(ends, axis=1), axis=2), _MOST_RIGID)
    ends = ends + (shares * (1, -1))[:, :, None] * np.diff(ends, axis=1)
    couples = _couples_walls(segments) if any(node.planes for node in nodes) else False
    flanges = 1 + (options.beam_stiffness_factor - 1) * slab_sides(structure, segments) / 2
    # One tie of a pair is slack.
    acting = np.array([0.5 if member.form == "brace" and member.is_tie else 1.0 for member in members])
    return Bars(
        nodes=np.array([nodes[node] for segment in segments for node in segment.nodes], int).reshape(-1, 2),
        ends=ends,
        local_y=np.array([member.local_y for member in members]).reshape(-1, 3),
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
    distinct = {id(item): item for item in shared}
    row_of = {key: row for row, key in enumerate(distinct)}
    values = np.array([values_of(item) for item in distinct.values()], float).reshape(-1, count)
    return values[[row_of[id(item)] for item in shared]]


def is_in_plane(node: Node, beam: Member) -> bool:
    """Whether a beam meets a wall end on at a node."""
    if not node.planes:
        return False
    return any(abs(float(plane.panel.heading @ beam.heading)) > 0.9 for plane in node.walls_under())


def _couples_walls(segments: list[Segment]) -> Bools:
    """Short beams that run from one wall to another in the plane of both, and beams within spandrels."""
    couples = np.zeros(len(segments), bool)
    run: list[int] = []
    for index, segment in enumerate(segments):
        beam = segment.member
        if beam.form != "beam" or segment.stands_for_slab:
            continue
        if plane := segment.host():
            station = plane.panel.station_of(segment.middle)
            couples[index] = any(hole.start < station < hole.end for hole in plane.holes)
            continue
        run = [index] if segment.outer[0] or segment.nodes[0].walls_under() else [*run, index]
        if is_in_plane(segments[run[0]].nodes[0], beam) and is_in_plane(segment.nodes[1], beam):
            couples[run] = sum(segments[part].length for part in run) < COUPLING_SPAN.values * beam.section.depth
    return couples


def _rigid_zones(segments: list[Segment]) -> Floats:
    """(segments, 2): how much of each end is rigid."""
    zones: list[float] = []
    for segment in segments:
        member, (start, end) = segment.member, segment.nodes
        if member.material.family != "concrete" or member.form in ("brace", "strip") or segment.host():
            zones += 0.0, 0.0
        elif member.form == "beam":
            near, far = segment.to_faces
            zones.append(concrete.rigid_zone(near, start.section_of(member).depth))
            zones.append(concrete.rigid_zone(far, end.section_of(member).depth))
        else:
            zones += _under_beams(start, member), _under_beams(end, member)
    return np.array(zones).reshape(-1, 2)


def _under_beams(node: Node, column: Member) -> float:
    depths = [node.section_of(other).depth for other in node.members if other.form == "beam"]
    return concrete.rigid_zone(min(depths) / 2, node.section_of(column).greatest_side) if depths else 0.0


def _within_panel(segment: Segment, end: int) -> float:
    if segment.member.form == "beam":
        return segment.to_faces[end]
    node = segment.nodes[end]
    return max(node.section_of(other).depth for other in node.members if other.form == "beam") / 2


def _root(segment: Segment, end: int) -> float:
    """A wall gives under a beam in its plane, as if the beam ran on for a quarter of its depth (JGJ 3 5.3.4)."""
    beam, node = segment.member, segment.nodes[end]
    is_held = node.column is None and is_in_plane(node, beam)
    return concrete.RIGID_ZONE.values * node.section_of(beam).depth if is_held and not segment.host() else 0.0


def slab_sides(structure: Structure, segments: list[Segment]) -> Floats:
    """On how many sides of each concrete beam a cast slab lies."""
    sides = np.zeros(len(segments))
    rows = np.array(
        [i for i, s in enumerate(segments) if s.member.role == "beam" and s.member.material.family == "concrete"],
        dtype=int,
    )
    middles = ends_of([segments[row] for row in rows.tolist()]).mean(axis=1)
    beams = [segments[row].member for row in rows.tolist()]
    widths = np.reshape([beam.section.width for beam in beams], (-1, 1))
    reach = np.reshape([beam.local_y for beam in beams], (-1, 3))[:, :2] * (widths / 2 + 0.45)
    for plate in structure.floors.plates:
        if plate.floor_type == "cast":
            here = np.abs(middles[:, 2] - plate.z) < 0.01
            shapely.prepare(plate.deck)
            for side in (1, -1):
                sides[rows[here]] += shapely.intersects_xy(plate.deck, *(middles[here, :2] + side * reach[here]).T)
    return np.minimum(sides, 2)


def _hinges(structure: Structure, segment: Segment) -> tuple[bool, bool]:
    member = segment.member
    if segment.stands_for_slab:
        return False, False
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
