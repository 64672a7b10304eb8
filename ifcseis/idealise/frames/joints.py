"""The nodes of a frame, and the segments of its bars between them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.geometry.section import Section, rectangular
from ifcseis.idealise.walls.mid_planes import MidPlane
from ifcseis.model.elements import Body, Member
from ifcseis.model.storeys import Plate

_SLIGHT = 1e-4


@dataclass(eq=False, slots=True)
class Node:
    xyz: Floats
    members: list[Member] = field(default_factory=list)
    column: Member | None = None  # the lowest among them
    support: str | None = None
    plate: Plate | None = None
    planes: list[MidPlane] = field(default_factory=list)  # the walls that it lies on the edge of
    sections: dict[Member, Section] = field(default_factory=dict)  # of the members that taper
    leaves_floor: bool = False  # over an opening in a wall, it takes the floor's load but does not follow it in plan

    def section_of(self, member: Member) -> Section:
        return self.sections.get(member, member.section)

    def walls_under(self) -> list[MidPlane]:
        z = self.xyz.item(2) - 0.3
        return [plane for plane in self.planes if plane.bottom < z]


@dataclass(eq=False, slots=True)
class Segment:
    """A member between two neighbouring joints. Its ends lie on its own line, which may miss the nodes a little."""

    member: Member
    nodes: tuple[Node, Node]
    ends: Floats
    outer: tuple[bool, bool]  # whether each end is an end of the member
    stands_for_slab: bool = False  # an equivalent beam, which has stiffness only
    cut: Section | None = None  # at its middle, if the member tapers
    length: float = field(init=False)
    height: float = field(init=False)  # of its middle
    _to_faces: tuple[float, float] | None = field(init=False, default=None)

    def __post_init__(self) -> None:
        start, end = self.ends.tolist()
        self.length, self.height = math.dist(start, end), (start[2] + end[2]) / 2

    @property
    def section(self) -> Section:
        return self.cut or self.member.section

    @property
    def middle(self) -> Floats:
        return np.asarray((self.ends[0] + self.ends[1]) / 2)

    @property
    def to_faces(self) -> tuple[float, float]:
        """How far a beam runs inside the column that carries it, at each end."""
        if self._to_faces is None:
            start, end = self.ends.tolist()
            self._to_faces = self._to_face(self.nodes[0], start, 1), self._to_face(self.nodes[1], end, -1)
        return self._to_faces

    def _to_face(self, node: Node, point: list[float], inwards: int) -> float:
        if (column := node.column) is None:
            return 0.0
        (u, v), (side_x, side_y, _), (x, y, _) = self.member.way, column.local_y.tolist(), node.xyz.tolist()
        section, along = node.section_of(column), abs(u * side_x + v * side_y)
        if section.kind == "round" or along == 1:
            chord = section.width
        elif along == 0:
            chord = section.depth
        else:
            across = math.sqrt(max(0.0, 1 - along**2))
            chord = min(section.width / max(along, 1e-9), section.depth / max(across, 1e-9))
        return max(0.0, chord / 2 + ((x - point[0]) * u + (y - point[1]) * v) * inwards)

    def point_at(self, share: float) -> Floats:
        return np.asarray(self.ends[0] + share * (self.ends[1] - self.ends[0]))

    def node_at(self, share: float) -> Node:
        """A new one, at a share of its length."""
        if self.stands_for_slab:
            return Node(self.point_at(share))
        return Node(self.point_at(share), [self.member], self.member if self.member.form == "column" else None)

    def divided(self, stops: Sequence[tuple[float, Node]]) -> Iterator["Segment"]:
        """At new nodes, each with its share of the length."""
        if not stops:
            yield self
            return
        along = [(0.0, self.nodes[0]), *sorted(stops, key=lambda stop: stop[0]), (1.0, self.nodes[1])]
        for (s, start), (t, end) in pairwise(along):
            ends, outer = (
                np.array([self.point_at(s), self.point_at(t)]),
                (self.outer[0] and s == 0, self.outer[1] and t == 1),
            )
            yield replace(self, nodes=(start, end), ends=ends, outer=outer)

    def far_from(self, node: Node) -> Node:
        return self.nodes[1] if self.nodes[0] is node else self.nodes[0]

    def edged(self) -> list[MidPlane]:
        return [plane for plane in self.nodes[0].planes if plane in self.nodes[1].planes]

    def host(self) -> MidPlane | None:
        """The wall that it lies within, or along the edge of."""
        if not (self.nodes[0].planes and (edged := self.edged())):
            return None
        if self.member.form == "column":
            return edged[0]
        under = self.nodes[0].walls_under()
        for plane in (plane for plane in edged if plane in under):
            if not plane.is_open(plane.panel.station_of(self.middle), min(self.height, plane.top)):
                return plane
        return None


def ends_of(segments: Sequence[Segment]) -> Floats:
    """(segments, 2, 3)."""
    return np.concatenate([np.zeros((0, 3)), *[segment.ends for segment in segments]]).reshape(-1, 2, 3)


def slab_strip(body: Body, nodes: tuple[Node, Node], ends: Floats, width: float, depth: float) -> Segment:
    """A bar that stands for a flight, a landing or a flange. It is no beam, and nothing designs it."""
    return _strip(body, nodes, ends, rectangular(width, depth))


def membrane_strip(body: Body, nodes: tuple[Node, Node], width: float, depth: float) -> Segment:
    """A level strip of slab that acts in its plane only, and leaves bending and twist to the member beside it."""
    return _strip(body, nodes, np.array([nodes[0].xyz, nodes[1].xyz]), _in_plane_only(width, depth))


@lru_cache(64)
def _in_plane_only(width: float, depth: float) -> Section:
    whole = rectangular(width, depth)
    return replace(whole, iy=_SLIGHT * whole.iy, torsion=_SLIGHT * whole.torsion)


def _strip(body: Body, nodes: tuple[Node, Node], ends: Floats, section: Section) -> Segment:
    (x0, y0, z0), (x1, y1, z1) = ends.tolist()
    side = np.array([y0 - y1, x1 - x0, 0.0]) / math.hypot(x1 - x0, y1 - y0)
    member = Member(body, "strip", ends[0], ends[1], side, section, [], body.solid.outline, min(z0, z1), max(z0, z1))
    return Segment(member, nodes, ends, (True, True), stands_for_slab=True)
