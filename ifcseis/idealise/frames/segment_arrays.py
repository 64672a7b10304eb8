"""The segments of a frame side by side in arrays."""

from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np

from ifcseis.arrays import Bools, Floats, Ints
from ifcseis.geometry.bulk import lazy
from ifcseis.idealise.frames.joints import Node, Segment, ends_of
from ifcseis.idealise.walls.mid_planes import MidPlane
from ifcseis.model.member_arrays import MemberArrays


class SegmentArrays:
    """Each has a row for every segment, unless it is said to be of the nodes."""

    def __init__(self, segments: Sequence[Segment], node_rows: Mapping[Node, int]) -> None:
        self.segments, self.nodes = segments, list(node_rows)
        self.members = [segment.member for segment in segments]
        joints = chain.from_iterable([segment.nodes for segment in segments])
        self.joints: Ints = np.fromiter(map(node_rows.__getitem__, joints), int).reshape(-1, 2)  # rows of the nodes
        self.ends = ends_of(segments)
        self.stands_for_slab: Bools = np.array([segment.stands_for_slab for segment in segments], bool)
        self._of_members = MemberArrays(self.members)
        has_form = self._of_members.having("form")
        self.is_column, self.is_beam, self.is_brace = has_form("column"), has_form("beam"), has_form("brace")

    def has_role(self, role: str) -> Bools:
        return self._of_members.having("role")(role)

    def is_made_of(self, family: str) -> Bools:
        return self._of_members.having("element.material.family")(family)

    def nodes_of(self, chosen: Bools | Ints) -> Bools:
        """Of the nodes: whether one of the chosen segments ends there."""
        found = np.zeros(len(self.nodes), bool)
        found[self.joints[chosen]] = True
        return found

    @property
    def ways(self) -> Floats:
        """(segments, 2): the direction of each one's member in plan."""
        return self._of_members.way

    @lazy
    def local_y(self) -> Floats:
        return np.concatenate([np.zeros(0), *[member.local_y for member in self.members]]).reshape(-1, 3)

    @lazy
    def tapered(self) -> list[int]:
        """The rows whose members have other sections at other nodes."""
        return [row for row, segment in enumerate(self.segments) if segment.cut]

    @lazy
    def at_walls(self) -> Bools:
        """(segments, 2): whether each end lies on the edge of a wall."""
        return np.array([bool(node.planes) for node in self.nodes], bool)[self.joints]

    @lazy
    def hosts(self) -> list[MidPlane | None]:
        """The wall that each is a part of."""
        found: list[MidPlane | None] = [None] * len(self.segments)
        for row in np.flatnonzero(self.at_walls.all(axis=1)).tolist():
            found[row] = self.segments[row].host()
        return found

    @lazy
    def is_hosted(self) -> Bools:
        return np.array([host is not None for host in self.hosts], bool)

    @lazy
    def to_faces(self) -> Floats:
        """(segments, 2): how far each beam runs inside the columns at its ends."""
        found, beams = np.zeros((len(self.segments), 2)), np.flatnonzero(self.is_beam).tolist()
        lengths = chain.from_iterable([self.segments[row].to_faces for row in beams])
        found[beams] = np.fromiter(lengths, float).reshape(-1, 2)
        return found
