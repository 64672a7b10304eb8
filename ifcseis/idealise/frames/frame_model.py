"""The 3D model of a structure: bars and wall shells, tied by floors."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, compress

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats, Ints
from ifcseis.errors import NotAnalysable
from ifcseis.geometry.groups import group_labels
from ifcseis.idealise.floors.flat_slabs import equivalent_beams
from ifcseis.idealise.frames.bar_properties import FrameOptions, bars_of
from ifcseis.idealise.frames.infills import Infill, infills_of
from ifcseis.idealise.frames.jointing import Jointer
from ifcseis.idealise.frames.joints import Node, Segment
from ifcseis.idealise.frames.panel_zones import PanelZone, panel_zones
from ifcseis.idealise.frames.segment_arrays import SegmentArrays
from ifcseis.idealise.frames.stairs import Stairs, with_stairs
from ifcseis.idealise.frames.tapers import Haunches, by_sections, separate_haunches
from ifcseis.idealise.loads.masses import Weights
from ifcseis.idealise.walls.edge_ties import edge_ties
from ifcseis.idealise.walls.mid_planes import MidPlane
from ifcseis.idealise.walls.shells import Piece, PieceMaker
from ifcseis.idealise.walls.spandrel_flanges import spandrel_flanges
from ifcseis.idealise.walls.wall_points import WallPoints
from ifcseis.mechanics.blocks import Block
from ifcseis.mechanics.elastic_frame import ElasticFrame
from ifcseis.mechanics.frame import Frame
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Plate, Storey
from ifcseis.model.structure import Structure
from ifcseis.text import msg


@dataclass(frozen=True)
class FrameModel:
    """Bar i of `frame` is segment i, block i is piece i, and floor i is plate i of the structure."""

    structure: Structure
    options: FrameOptions
    segments: list[Segment]
    arrays: SegmentArrays  # of the segments
    pieces: list[Piece]
    nodes: dict[Node, int]
    frame: Frame
    infills: list[Infill]
    unattached: list[Member]
    mechanisms: list[Member]
    panels: list[PanelZone]  # their twin nodes and their blocks come last in the frame
    stairs: Stairs
    haunches: Haunches  # drawn apart from their beams; they are no bars of their own
    roof_segments: Sequence[Segment] = ()  # of roof framing, which is no bar of the frame
    spreading: Frame | None = None  # the frame with its pitched roofs set free

    @property
    def under_gravity(self) -> Frame:
        """The frame to put gravity on. It has the nodes, bars and blocks of `frame`."""
        return self.spreading or self.frame

    @property
    def elastic_plates(self) -> list[Plate]:
        floors = self.frame.diaphragms if isinstance(self.frame, ElasticFrame) else ()
        return [self.structure.floors.plates[floor] for floor in floors]

    @cached_property
    def bars_at(self) -> dict[Node, list[int]]:
        found = defaultdict(list)
        for index, segment in enumerate(self.segments):
            if not segment.stands_for_slab:
                for node in segment.nodes:
                    found[node].append(index)
        return found

    @cached_property
    def storeys(self) -> list[Storey]:
        """The storey of each bar."""
        found = []
        for segment in self.segments:
            options = self.structure.graph.storeys_of(segment.member) or self.structure.storeys
            for storey in options:  # the last will do for all that is higher
                if segment.height < storey.top + 0.01:
                    break
            found.append(storey)
        return found

    @cached_property
    def levels(self) -> Ints:
        """That of each bar's storey."""
        return np.array([storey.level for storey in self.storeys], int)

    @property
    def ends(self) -> Floats:
        """(bars, 2, 3), from joint to joint."""
        return self.arrays.ends

    @cached_property
    def to_faces(self) -> Floats:
        """(bars, 2): how far each end of a beam's flexible length lies inside its column."""
        rigid = np.einsum("nej,nj->ne", self.frame.bars.ends - self.ends, self.frame.bars.axes[:, 0]) * (1, -1)
        return np.asarray(np.maximum(self.arrays.to_faces - rigid, 0.0))

    @cached_property
    def is_carried(self) -> Bools:
        """Whether each node has a column or wall under it."""
        arrays = self.arrays
        found = np.array([bool(node.planes and node.walls_under()) for node in arrays.nodes], bool)
        found[arrays.joints[arrays.is_column & ~arrays.stands_for_slab, 1]] = True
        return found

    @cached_property
    def carried(self) -> set[Node]:
        """The nodes that have a column or wall under them."""
        return set(compress(self.nodes, self.is_carried.tolist()))

    @property
    def hosts(self) -> list[MidPlane | None]:
        """The wall that each bar is a part of."""
        return self.arrays.hosts

    @cached_property
    def free_beams(self) -> list[int]:
        """The bars of beams that are no part of a wall or a slab."""
        arrays = self.arrays
        return list(np.flatnonzero(arrays.is_beam & ~arrays.is_hosted & ~arrays.stands_for_slab).tolist())


def build_frame(
    structure: Structure, weights: Weights, options: FrameOptions, roof_bars: Sequence[Member] = ()
) -> FrameModel:
    """Parts that do not reach the ground, or that are mechanisms, are left out; their weight stays on the floors.

    Its floors are rigid. The frame gets a node wherever one of `roof_bars` meets it.
    """
    haunches = separate_haunches(structure)
    everything, stairs, in_roofs = _parts(structure, options, roof_bars, haunches)
    parts = attached = _grounded(everything)
    while True:
        if not parts:
            raise NotAnalysable(msg("no column or wall reaches the ground"))
        nodes = _numbered(parts)
        xyz = np.concatenate([node.xyz for node in nodes]).reshape(-1, 3)
        _tie_to_floors(structure, list(nodes), xyz)
        segments, pieces = [p for p in parts if isinstance(p, Segment)], [p for p in parts if isinstance(p, Piece)]
        arrays, infills = SegmentArrays(segments, nodes), infills_of(structure, segments)
        blocks: list[Piece | Infill] = [*pieces]
        if options.infill_stiffness:
            blocks += infills
        plates: dict[Plate | None, int] = {plate: index for index, plate in enumerate(structure.floors.plates)}
        frame = Frame(
            xyz=xyz,
            fixed=_held_freedoms([node.support for node in nodes]),
            floor=np.array([-1 if node.leaves_floor else plates.get(node.plate, -1) for node in nodes]),
            centres=centres_of(structure, weights),
            bars=bars_of(structure, arrays, options),
            blocks=[Block(np.array([nodes[node] for node in block.nodes]), block.matrices) for block in blocks],
            ties=edge_ties(pieces, segments, nodes),
        )
        panels = panel_zones(segments, frame.bars.hinged) if options.panel_zones else []
        if panels:
            frame = _with_twins(frame, arrays.is_beam, nodes, panels)
        loose = frame.loose_nodes()
        if not loose.any():
            lost = _members_lost(everything, attached), _members_lost(attached, parts)
            built = segments, arrays, pieces, nodes, frame, infills
            return FrameModel(structure, options, *built, *lost, panels, stairs, haunches, in_roofs)
        parts = _grounded([part for part in parts if not any(loose[nodes[node]] for node in part.nodes)])


def centres_of(structure: Structure, weights: Weights) -> Floats:
    """Of each floor's mass, which is all that a frame knows of the loads."""
    return np.array([weights.of_plate[plate].centre for plate in structure.floors.plates])


def _held_freedoms(supports: list[str | None]) -> Bools:
    """A pinned foot turns about x and y, but does not twist."""
    is_held, is_fixed = [bool(own) for own in supports], [own == "fixed" for own in supports]
    return np.array([is_held, is_fixed]).T[:, [0, 0, 0, 1, 1, 0]].copy()


def _with_twins(frame: Frame, is_beam: Bools, nodes: dict[Node, int], panels: list[PanelZone]) -> Frame:
    """Each panel zone gets a second node, to which its beams go."""
    own = np.array([nodes[panel.node] for panel in panels])
    rows, twin = np.append(np.arange(len(nodes)), own), np.arange(len(nodes))
    twin[own] = len(nodes) + np.arange(len(own))
    blocks = [Block(np.array([node, twin[node]]), panel.matrices) for node, panel in zip(own, panels, strict=True)]
    bars = replace(frame.bars, nodes=np.where(is_beam[:, None], twin[frame.bars.nodes], frame.bars.nodes))
    held = frame.xyz[rows], frame.fixed[rows], frame.floor[rows]
    return Frame(*held, frame.centres, bars, [*frame.blocks, *blocks], frame.ties)


def _parts(
    structure: Structure, options: FrameOptions, roof_bars: Sequence[Member], haunches: Haunches
) -> tuple[list[Segment | Piece], Stairs, list[Segment]]:
    """Those of the frame, its stairs, and the segments of the roof bars."""
    points, wedges = WallPoints(structure), {wedge for own in haunches.values() for wedge in own}
    bars = [m for m in structure.members if m.role in ("column", "beam", "brace") and m not in wedges]
    segments, nodes = Jointer(structure, [*bars, *roof_bars], points).joined()
    apart = set(roof_bars)
    segments, in_roofs = [s for s in segments if s.member not in apart], [s for s in segments if s.member in apart]
    for node in (node for segment in in_roofs for node in segment.nodes):
        node.members = [member for member in node.members if member not in apart]
    pieces = PieceMaker(points, nodes, options.coupling_beam_factor).pieces()
    for piece in pieces:
        plane = piece.plane
        for node in piece.nodes:
            if plane not in node.planes:
                node.planes.append(plane)
            if plane.grounded and node.xyz[2] < plane.bottom + 0.2:
                node.support = node.support or piece.wall.element.correction.support or "fixed"
    strips = [*equivalent_beams(structure, segments, pieces), *spandrel_flanges(pieces, options.coupling_beam_factor)]
    segments, stairs = with_stairs(structure, segments, options.sliding_stairs)
    return [*by_sections(segments, haunches), *strips, *pieces], stairs, in_roofs


def _grounded(parts: list[Segment | Piece]) -> list[Segment | Piece]:
    rows = _numbered(parts)
    joints = [part.nodes for part in parts]
    sizes, every = np.fromiter(map(len, joints), int), np.fromiter(map(rows.__getitem__, chain(*joints)), int)
    firsts = every[np.cumsum(sizes) - sizes]
    groups = group_labels(len(rows) + 1, np.column_stack([firsts.repeat(sizes), every]))
    held = {groups[row] for node, row in rows.items() if node.support}
    return [part for part, first in zip(parts, firsts.tolist(), strict=True) if groups[first] in held]


def _numbered(parts: list[Segment | Piece]) -> dict[Node, int]:
    nodes = dict.fromkeys(chain.from_iterable(part.nodes for part in parts))
    return {node: row for row, node in enumerate(nodes)}


def _members_lost(before: list[Segment | Piece], after: list[Segment | Piece]) -> list[Member]:
    if len(after) == len(before):
        return []
    kept = set(after)
    lost = (part for part in before if part not in kept and not (isinstance(part, Segment) and part.stands_for_slab))
    return list(dict.fromkeys(part.member if isinstance(part, Segment) else part.wall for part in lost))


def _tie_to_floors(structure: Structure, nodes: list[Node], xyz: Floats) -> None:
    free = np.array([node.support is None for node in nodes])
    for node in nodes:
        node.plate = None
    for storey in structure.storeys:
        for plate in storey.plates:
            if plate.pitched:
                rows = _roof_supports(structure, storey, nodes)
            else:
                rows = np.flatnonzero(np.abs(xyz[:, 2] - plate.z) < 0.31)
            rows = rows[free[rows]]
            covered = plate.deck if plate.roofed.is_empty else plate.deck | plate.roofed
            shapely.prepare(covered)
            is_held = shapely.intersects_xy(covered, xyz[rows, :2])
            is_held[~is_held] = shapely.dwithin(covered, shapely.points(xyz[rows[~is_held], :2]), 0.6)
            held = rows[is_held]
            if len(held) == 0:
                reason = msg("nothing that reaches the ground holds the floor over {storey}", storey=storey.title)
                raise NotAnalysable(reason)
            free[held] = False
            for row in held.tolist():
                nodes[row].plate = plate


def _roof_supports(structure: Structure, storey: Storey, nodes: list[Node]) -> Ints:
    """Under a sloping roof, each column's joint nearest to its mean height, and the tops of walls."""
    columns = set(structure.graph.members_in(storey, "column"))
    best: dict[Member, tuple[float, int]] = {}
    for row, node in enumerate(nodes):
        if node.xyz[2] > storey.floor_z + 0.5:
            for column in columns.intersection(node.members):
                best[column] = min(best.get(column, (np.inf, 0)), (abs(float(node.xyz[2]) - storey.top), row))
    on_walls = (row for row, node in enumerate(nodes) if node.planes and abs(node.xyz[2] - storey.top) < 0.01)
    return np.array(sorted({*on_walls, *(row for _, row in best.values())}), dtype=int)
