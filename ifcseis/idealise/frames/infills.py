"""Masonry infill between two columns, as a panel that resists racking."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.geometry import plan
from ifcseis.idealise.frames.joints import Node, Segment
from ifcseis.idealise.moduli import moduli
from ifcseis.idealise.walls.openings import HAIRLINE
from ifcseis.idealise.walls.panels import MASONRY
from ifcseis.mechanics import hand
from ifcseis.mechanics.blocks import Matrices, shear_panel
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure

_LEAST_THICKNESS = 0.09

_Corners = list[list[float]]
_Block = tuple[tuple[float, float], float, float]  # its span along a wall, its bottom and its top


@dataclass(frozen=True, eq=False)
class Infill:
    """Nodes are the foot of each column, then their heads in reverse. `stiffness` is shear per unit of drift."""

    walls: list[Member]
    storey: Storey
    columns: tuple[Member, Member]
    nodes: tuple[Node, Node, Node, Node]
    stiffness: float
    solid_length: float  # in plan, less the openings

    @property
    def span(self) -> float:
        return math.dist(self.nodes[0].xyz[:2], self.nodes[1].xyz[:2])

    @cached_property
    def matrices(self) -> Matrices:
        return shear_panel(np.array([node.xyz for node in self.nodes]), self.stiffness)


def infills_of(structure: Structure, segments: list[Segment]) -> list[Infill]:
    """The pieces of a plane make one wall, and that makes a panel in each bay that it passes."""
    if not any(member.role == "infill" for member in structure.members):
        return []
    joints: dict[Member, list[Node]] = defaultdict(list)
    for segment in segments:
        joints[segment.member] += segment.nodes
    graph, corners = structure.graph, dict[int, list[_Corners]]()
    found: dict[tuple[Node, ...], Infill] = {}
    for storey in structure.storeys:
        for line in graph.wall_lines(storey, "infill"):
            walls = [w for w in line if w.material.family in MASONRY and w.core_thickness >= _LEAST_THICKNESS]
            if not walls:
                continue
            main = max(walls, key=lambda wall: wall.length)
            bounding = dict.fromkeys(bar for wall in walls for bar in graph.sources("bounds", wall))
            ties = [bar for bar in bounding if bar.role in ("tie-column", "ring-beam")]
            framing = (c for c in bounding if c.form == "column" and c in joints)
            columns = sorted((c for c in framing if c.bottom < storey.cut_height < c.top), key=main.span_of)
            elevation = cache(partial(_elevation, main, corners))
            for pair in pairwise(columns):
                feet, heads = ([_joint(joints[c], z) for c in pair] for z in (storey.bottom, storey.top))
                if infill := _infill(
                    main, walls, ties, storey, pair, (feet[0], feet[1], heads[1], heads[0]), elevation
                ):
                    found.setdefault(infill.nodes, infill)
    return list(found.values())


def _elevation(main: Member, corners: dict[int, list[_Corners]], member: Member) -> list[_Block]:
    """A member's parts along a wall. `corners` gathers those of each figure, which storeys share."""
    (x, y, _), (u, v), blocks = main.start.tolist(), main.way, []
    for bottom, top, figure in member.prisms:
        if id(figure) not in corners:
            corners[id(figure)] = [shapely.get_coordinates(part).tolist() for part in plan.polygons(figure)]
        for part in corners[id(figure)]:
            along = [(a - x) * u + (b - y) * v for a, b in part]
            blocks.append(((min(along), max(along)), bottom, top))
    return blocks


def _joint(nodes: list[Node], z: float) -> Node:
    return min(nodes, key=lambda node: abs(node.xyz.item(2) - z))


def _infill(
    main: Member,
    line: list[Member],
    ties: list[Member],
    storey: Storey,
    columns: tuple[Member, Member],
    nodes: tuple[Node, Node, Node, Node],
    elevation: Callable[[Member], list[_Block]],
) -> Infill | None:
    start, end = main.span_of(columns[0])[1], main.span_of(columns[1])[0]
    walls = [wall for wall in line if plan.covered_length([main.span_of(wall)], start, end) > 0.1]
    if not walls:
        return None
    walls.sort(key=lambda wall: -wall.length * (wall.top - wall.bottom))
    low = max(min(wall.bottom for wall in walls), storey.floor_z)
    high = min(max(wall.top for wall in walls), storey.top, _soffit(nodes[2], nodes[3], main))
    if end - start < 0.5 or high - low < 1.0 or nodes[3].xyz[2] - nodes[0].xyz[2] < 1.5:
        return None
    parts = (*walls, *(tie for tie in ties if tie.form == "column" or tie.is_parallel(main)))
    blocks = [block for member in parts for block in elevation(member)]
    bands = []
    for bottom, top in pairwise(sorted({low, high, *(z for block in blocks for z in block[1:] if low < z < high)})):
        spans = [(-np.inf, start), *(span for span, a, b in blocks if a < (bottom + top) / 2 < b), (end, np.inf)]
        if top - bottom > HAIRLINE:
            bands.append((top - bottom, plan.covered_length(plan.merged_intervals(spans, HAIRLINE), start, end)))
    wall = walls[0]
    opened = sum(height * (end - start - length) for height, length in bands) / ((high - low) * (end - start))
    column = min(columns, key=lambda column: column.section.area)
    across = float(column.local_y[:2] @ wall.heading) ** 2
    flexural = 1000 * moduli(column.material)[0] * (column.section.iz * across + column.section.iy * (1 - across))
    stiffness = hand.strut_stiffness(
        1000 * moduli(wall.material)[0], wall.core_thickness, end - start, high - low, flexural, storey.height, opened
    )
    solid_length = min((length for _, length in bands), default=0.0)
    return Infill(walls, storey, columns, nodes, stiffness, solid_length) if stiffness else None


def _soffit(a: Node, b: Node, wall: Member) -> float:
    """Of the beam over a panel, whether or not the wall was drawn through it."""
    beams = {member for member in (*a.members, *b.members) if member.form == "beam" and member.is_level}
    middle = shapely.points((a.xyz[:2] + b.xyz[:2]) / 2)
    over = (m for m in beams if m.is_parallel(wall) and shapely.dwithin(m.outline, middle, 0.3))
    return min((beam.top - beam.section.depth for beam in over), default=np.inf)


def infill_stiffness(infills: Iterable[Infill], storey: Storey, axis: int) -> float:
    return float(sum(each.stiffness * each.walls[0].heading[axis] ** 2 for each in infills if each.storey is storey))
