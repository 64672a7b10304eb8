"""What holds a column: how far apart its restraints are in each direction, and how much of it infill leaves free."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import shapely

from ifcseis.arrays import Floats, Values
from ifcseis.codes.systems import infill, rc_sections
from ifcseis.geometry import plan
from ifcseis.idealise.frames.frame_parts import Lift
from ifcseis.idealise.frames.joints import Node
from ifcseis.model.elements import Member
from ifcseis.model.graph import StructureGraph

_AT_FACE = 0.3  # a narrower strip of wall beside a column does not hold it
_SLIT = 0.3  # a lower wall holds nothing, and a lower gap is a joint


class Lengths(NamedTuple):
    """Of one column, or of all, in one direction."""

    held: Values  # between its restraints, lc
    clear: Values  # the same, less the beams
    buckling: Values  # l0


class Captive(NamedTuple):
    """A column that walls hold over a part of its height, on one side."""

    free: float
    depth: float  # the column's, along the walls
    walls: list[Member]

    @property
    def is_short(self) -> bool:
        return self.free <= infill.CAPTIVE.values * self.depth + 1e-6


class _Band(NamedTuple):
    """A range of height over which a wall lies against a column."""

    bottom: float
    top: float
    wall: Member
    column_depth: float  # along the wall


class Stacks:
    """Lifts by their ends."""

    def __init__(self, lifts: Sequence[Lift], cantilevers: Collection[tuple[Node, Member]]) -> None:
        """`cantilevers` are given with their roots. They hold nothing."""
        self._loose = cantilevers
        self.on = {lift.nodes[0]: lift for lift in lifts}
        self.under = {lift.nodes[1]: lift for lift in lifts}

    def lengths(self, lift: Lift, axes: Floats) -> tuple[Lengths, Lengths]:
        """In each direction, from its local axes."""
        along_depth, (foot, head) = self._lengths(lift, axes[2]), lift.nodes
        if _is_held_all_round(foot) and _is_held_all_round(head):
            return along_depth, along_depth
        return along_depth, self._lengths(lift, axes[1])

    def _lengths(self, lift: Lift, way: Floats) -> Lengths:
        """A beam between floors holds a column only along itself. A free head doubles its buckling length."""
        lowest = highest = lift
        while not self._is_held(lowest.nodes[0], way) and lowest.nodes[0] in self.under:
            lowest = self.under[lowest.nodes[0]]
        while not self._is_held(highest.nodes[1], way) and highest.nodes[1] in self.on:
            highest = self.on[highest.nodes[1]]
        foot, head = lowest.nodes[0], highest.nodes[1]
        held, clear = head.xyz.item(2) - foot.xyz.item(2), highest.clear_foot + highest.clear_height - lowest.clear_foot
        floor = "precast" if head.plate and head.plate.floor_type == "precast" else "cast"
        at_base, above = rc_sections.BUCKLING_LENGTH.values[floor]
        if not self._is_held(head, way):
            return Lengths(held, clear, 2 * held)
        return Lengths(held, clear, held * (at_base if foot.support else above))

    def _is_held(self, node: Node, way: Floats) -> bool:
        if _is_held_all_round(node):
            return True
        ties = (member for member in node.members if member.form != "column" and (node, member) not in self._loose)
        return any(abs(float(member.heading @ way[:2])) > 0.5 for member in ties)


def _is_held_all_round(node: Node) -> bool:
    return bool(node.plate or node.support or node.planes)


def captives(graph: StructureGraph, lift: Lift) -> Iterator[Captive]:
    """For each side on which a wall stops below the beam, or has a window at the column's face."""
    foot, clear = lift.clear_foot, lift.clear_height
    for bands in _bands_beside(graph, lift.member):
        held = plan.merged_intervals(((band.bottom, band.top) for band in bands), 0.05)
        free = clear - plan.covered_length(held, foot, foot + clear)
        free -= max(0.0, min(held[0][0], lift.storey.floor_z) - foot)
        if _SLIT < free < clear - _SLIT and plan.covered_length(held, foot, foot + clear) > _SLIT:
            yield Captive(free, bands[0].column_depth, [band.wall for band in bands])


def _bands_beside(graph: StructureGraph, column: Member) -> list[list[_Band]]:
    """For each side of a column that has any."""
    sides: dict[tuple[float, ...], list[_Band]] = defaultdict(list)
    for wall in graph.targets("bounds", column):
        if wall.material.family not in ("masonry", "concrete") or wall.role == "bearing-wall":
            continue
        start, end = wall.span_of(column)
        for way, face in ((-1, start), (1, end)):
            spot = shapely.Point(wall.start[:2] + (face + way * _AT_FACE / 2) * wall.heading)
            prisms = (prism for prism in wall.prisms if prism.figure.dwithin(spot, 0.02))
            side = tuple((way * wall.heading).round(1) + 0.0)
            sides[side] += [_Band(prism.bottom, prism.top, wall, end - start) for prism in prisms]
    return [bands for bands in sides.values() if bands]
