"""The units that the code checks: beam spans between columns or walls, and column lifts between restraints."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from operator import attrgetter
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.arrays import Floats, Ints
from ifcseis.codes.systems.rc_walls import COUPLING_SPAN
from ifcseis.geometry.bulk import WithLazyValues, lazy, ranges
from ifcseis.geometry.section import Section
from ifcseis.idealise.frames.bar_properties import is_in_plane
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.joints import Node, Segment
from ifcseis.idealise.walls.mid_planes import MidPlane
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey

_RUNS_ON = 0.9  # the cosine of the sharpest turn within one span, in plan
_BEYOND_CORNER = 6.0  # further than a floor cantilevers from a corner column, diagonally

Steps = list[tuple[int, Node]]  # bars in a row, each with its far node


@dataclass(slots=True)
class Span(WithLazyValues):
    bars: list[int]
    members: list[Member]
    nodes: tuple[Node, Node]
    storey: Storey
    length: float
    clear_length: float
    transfers: bool  # a column or wall that holds a main floor stands on it
    framed: tuple[bool, bool]  # whether each end is part of a frame: on a column, or on a wall in its plane
    overhangs: bool  # a cantilever, from its first node

    @lazy
    def couples(self) -> bool:
        """Whether it is a coupling beam: short, and between two walls in its plane."""
        beam = self.members[0]
        is_short = self.length < COUPLING_SPAN.values * beam.section.depth
        return is_short and all(is_in_plane(node, beam) for node in self.nodes)

    @property
    def is_framing(self) -> bool:
        """Whether it resists sway."""
        return any(self.framed)


@dataclass(slots=True)
class Lift(WithLazyValues):
    bars: list[int]  # bottom up
    members: list[Member]
    nodes: tuple[Node, Node]
    storey: Storey
    clear_foot: float  # the top of the floor, or of an upstand beam
    clear_height: float
    is_corner: bool
    walls: list[MidPlane]  # that it is cast into
    section: Section  # its least

    def is_wall_along(self, way: Floats) -> bool:
        """A column at the end of a wall is part of it in its plane, and a column of the frame across that."""
        return bool(self.walls) and any(abs(float(plane.panel.heading @ way[:2])) > 0.7 for plane in self.walls)

    @property
    def is_wall_both_ways(self) -> bool:
        return bool(self.walls) and all(map(self.is_wall_along, np.eye(2)))

    @lazy
    def member(self) -> Member:
        return min(self.members, key=lambda member: member.section.area)


def beam_spans(model: FrameModel) -> list[Span]:
    return [span_of(model, start, steps) for start, steps in between_uprights(model)]


def between_uprights(model: FrameModel) -> Iterator[tuple[Node, Steps]]:
    """Beams that run from one column or wall to the next."""
    free, nodes = np.array(model.free_beams, int), model.arrays.nodes
    joints = model.arrays.joints[free]
    rows, ends = np.nonzero(model.is_carried[joints])
    firsts, nears, fars = free[rows], joints[rows, ends], joints[rows, 1 - ends]
    is_whole = model.is_carried[fars]  # one bar is all of its span, which starts from the earlier node
    order = np.argsort(nears, kind="stable")
    order = order[(~is_whole | (nears < fars))[order]]
    taken: set[int] = set()
    for first, near, far, whole in zip(*(own[order].tolist() for own in (firsts, nears, fars, is_whole)), strict=True):
        if whole:
            yield nodes[near], [(first, nodes[far])]
        elif first not in taken:
            steps = list(walk(model, nodes[near], first))
            if steps[-1][1] in model.carried and steps[-1][1] is not nodes[near]:
                taken.update([bar for bar, _ in steps])
                yield nodes[near], steps


def span_of(model: FrameModel, start: Node, steps: Steps, *, overhangs: bool = False) -> Span:
    """One that `overhangs` is a cantilever. It resists no sway, and carries what stands on its tip."""
    bars, end = [bar for bar, _ in steps], steps[-1][1]
    first, last = model.segments[bars[0]], model.segments[bars[-1]]
    length, members = first.length, [first.member]
    for bar in bars[1:]:
        length += (segment := model.segments[bar]).length
        if segment.member not in members:
            members.append(segment.member)
    inside = first.to_faces[first.nodes[0] is not start] + last.to_faces[last.nodes[0] is not end]
    passed = steps if overhangs else steps[:-1]
    transfers = bool(passed) and any(_holds_floor(model, node) for _, node in passed)
    framed = (False, False)
    if not overhangs:
        framed = _frames_into(model, start, first.member), _frames_into(model, end, last.member)
    clear = max(length - inside, 0.05)
    return Span(bars, members, (start, end), model.storeys[bars[0]], length, clear, transfers, framed, overhangs)


def _frames_into(model: FrameModel, node: Node, beam: Member) -> bool:
    return node in model.carried and (node.column is not None or is_in_plane(node, beam))


def _holds_floor(model: FrameModel, node: Node) -> bool:
    """Whether what stands on a node holds up a main floor, as stair posts and the rooms on a roof do not."""
    if node.planes:
        return not all(plane.panel.storey.rooftop for plane in node.planes)
    foot = float(node.xyz[2])
    while (bar := _column_on(model, node)) is not None:
        node, storey = model.segments[bar].nodes[1], model.storeys[bar]
        if node.plate and not storey.rooftop and node.xyz[2] - foot > 0.6 * (storey.top - storey.floor_z):
            return True
    return False


def _column_on(model: FrameModel, node: Node) -> int | None:
    rising = (bar for bar in model.bars_at.get(node, ()) if model.segments[bar].nodes[0] is node)
    return next((bar for bar in rising if model.segments[bar].member.form == "column"), None)


def beams_at(model: FrameModel, node: Node) -> list[int]:
    return [bar for bar in model.bars_at.get(node, ()) if model.segments[bar].member.form == "beam"]


def supports_of(model: FrameModel, spans: Sequence[Span]) -> set[Node]:
    """The nodes that other beams can rest on: those of columns, walls and spans."""
    return model.carried | {node for span in spans for bar in span.bars for node in model.segments[bar].nodes}


def cantilevers(model: FrameModel, spans: Sequence[Span]) -> Iterator[tuple[list[int], float]]:
    """The bars of each cantilever, with its reach."""
    for root, steps in overhanging(model, spans):
        yield [bar for bar, _ in steps], math.dist(steps[-1][1].xyz[:2], root.xyz[:2])


def overhanging(model: FrameModel, spans: Sequence[Span]) -> Iterator[tuple[Node, Steps]]:
    """Beams that run out from a column, wall or span, and rest on nothing else."""
    left = set(model.free_beams).difference([bar for span in spans for bar in span.bars])
    if not left:
        return
    supports = supports_of(model, spans)
    roots = supports.intersection(node for bar in left for node in model.segments[bar].nodes)
    for root in sorted(roots, key=model.nodes.__getitem__):
        for first in (bar for bar in model.bars_at[root] if bar in left):
            steps = list(walk(model, root, first))
            if not any(node in supports or _is_crossed(model, node, bar, supports) for bar, node in steps):
                yield root, steps


def _is_crossed(model: FrameModel, node: Node, bar: int, supports: Collection[Node]) -> bool:
    """By a beam that is itself supported on both sides, unlike one along the tips of cantilevers."""
    own = model.segments[bar].member
    across = (other for other in beams_at(model, node) if not model.segments[other].member.is_parallel(own, 0.5))
    return sum(any(passed in supports for _, passed in walk(model, node, other)) for other in across) >= 2


def walk(model: FrameModel, node: Node, bar: int) -> Iterator[tuple[int, Node]]:
    """The beam bars that run on from a node, each with its far node, up to the next column."""
    visited = set()
    while bar not in visited:
        visited.add(bar)
        segment = model.segments[bar]
        x, y = _way_from(node, segment)
        node = segment.far_from(node)
        yield bar, node
        if node in model.carried:
            return
        ways = ((other, _way_from(node, model.segments[other])) for other in beams_at(model, node) if other != bar)
        onward = {other: x * u + y * v for other, (u, v) in ways}
        if max(onward.values(), default=0.0) < _RUNS_ON:
            return
        bar = max(onward, key=onward.__getitem__)


def _way_from(node: Node, segment: Segment) -> tuple[float, float]:
    x, y = segment.member.way
    return (x, y) if segment.nodes[0] is node else (-x, -y)


def column_lifts(model: FrameModel, spans: Sequence[Span]) -> list[Lift]:
    segments = model.segments
    columns = np.flatnonzero(model.arrays.is_column).tolist()
    upward = {segments[bar].nodes[0]: bar for bar in columns}
    on_columns = compress(model.nodes, model.arrays.nodes_of(model.arrays.is_column).tolist())
    joints = {node: _Joint.at(node) for node in on_columns}
    passed = {head for bar in upward.values() if not joints[head := segments[bar].nodes[1]].restrains}
    lifts, corners = [], _corners(model, spans)
    for first in columns:
        foot, head = segments[first].nodes
        if foot in passed:
            continue
        bars = [first]
        while not joints[head].restrains and head in upward:
            bars.append(upward[head])
            head = segments[bars[-1]].nodes[1]
        floor = head  # a landing or a ground beam does not say where in the plan a column stands
        while not floor.plate and floor in upward:
            floor = segments[upward[floor]].nodes[1]
        own = [segments[bar] for bar in bars]
        members = list({segment.member: None for segment in own})
        least = min([node.section_of(each.member) for each in own for node in each.nodes], key=attrgetter("area"))
        clear = max(joints[head].soffit - joints[foot].top, 0.05)
        walls, storey = own[len(own) // 2].edged(), model.storeys[bars[-1]]
        lifts.append(Lift(bars, members, (foot, head), storey, joints[foot].top, clear, floor in corners, walls, least))
    return lifts


class _Joint(NamedTuple):
    """What a node is to the columns over and under it."""

    restrains: bool
    soffit: float
    top: float

    @classmethod
    def at(cls, node: Node) -> "_Joint":
        restrains, soffit, top = bool(node.plate or node.support), node.xyz.item(2), node.xyz.item(2)
        for member in node.members:
            restrains = restrains or member.form != "column"
            if member.form == "beam" and member.is_level:
                soffit, top = min(soffit, member.top - node.section_of(member).depth), max(top, member.top)
        return cls(restrains, soffit, top)


def _corners(model: FrameModel, spans: Sequence[Span]) -> set[Node]:
    """The heads of columns that a floor ties on one side only, in each of two directions. Cantilevers tie nothing."""
    arrays, ties = model.arrays, model.arrays.is_beam.copy()
    ties[[steps[0][0] for _, steps in overhanging(model, spans)]] = False
    at_ends = arrays.joints[ties].ravel()
    ways = (arrays.ways[ties, None] * [[1], [-1]]).reshape(-1, 2)  # from each end, along its beam
    is_bent = np.abs(_widest_cosines(at_ends, ways, len(arrays.nodes))) <= 0.7
    between = np.column_stack([np.bincount(at_ends, own, len(arrays.nodes)) for own in ways.T])
    inwards = between / np.maximum(np.linalg.norm(between, axis=1, keepdims=True), 1e-9)
    columns = np.flatnonzero(arrays.is_column & is_bent[arrays.joints[:, 1]])
    return {
        head
        for row, bar in dict(zip(arrays.joints[columns, 1].tolist(), columns.tolist(), strict=True)).items()
        if (head := arrays.nodes[row]).plate
        and not shapely.intersects_xy(model.storeys[bar].envelope, *(head.xyz[:2] - _BEYOND_CORNER * inwards[row]))
    }


def _widest_cosines(nodes: Ints, ways: Floats, count: int) -> Floats:
    """At each of `count` nodes, of the angles between the ways that leave it; 1 where fewer than two do."""
    order = np.argsort(nodes)
    nodes, (x, y), following = nodes[order], ways[order].T, np.arange(1, len(nodes) + 1)
    others = np.searchsorted(nodes, nodes, "right") - following
    a, b, found = np.repeat(following - 1, others), ranges(following, others), np.ones(count)
    np.minimum.at(found, nodes[a], x[a] * x[b] + y[a] * y[b])
    return found
