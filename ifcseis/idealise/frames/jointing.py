"""From members that touch to nodes and segments on their centre lines.

Each meeting, support, floor and free end puts a mark on one bar or on two. Marks that lie close together are one joint.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse

from ifcseis.arrays import Bools, Floats, Ints, objects
from ifcseis.geometry.groups import group_labels
from ifcseis.idealise.frames.centre_lines import AT_FLOOR, REACH, CentreLine, centre_line
from ifcseis.idealise.frames.joints import Node, Segment
from ifcseis.idealise.frames.meetings import Lines, meetings
from ifcseis.idealise.rows import alike
from ifcseis.idealise.walls.wall_points import WallPoints
from ifcseis.model.elements import Member
from ifcseis.model.graph import GROUND
from ifcseis.model.member_arrays import MemberArrays
from ifcseis.model.structure import Structure

_OVERHANG = 0.6  # a bar may run this far past its last joint without making a cantilever
_MERGE = {"column": 0.45, "beam": 0.12, "brace": 0.3}


class _Marks(NamedTuple):
    """A row for each place that a mark has on a bar."""

    marks: Ints
    bars: Ints
    stations: Floats
    turns: Ints  # the earliest bar that it is on, which orders the marks; -1 for a wall's


class Jointer:
    def __init__(self, structure: Structure, bars: list[Member], points: WallPoints) -> None:
        self._graph, self._floors = structure.graph, structure.floors
        self._bars, self._points = bars, points
        self._row_of = {bar: row for row, bar in enumerate(bars)}
        self._lines, members = Lines.of(centre_line(bar, self._floors) for bar in bars), MemberArrays(bars)
        self._is_column, self._is_beam, self._is_brace = map(members.having("form"), ("column", "beam", "brace"))
        self._bottoms, self._tops = members.bottom, members.top
        self._outlines = objects(bar.outline for bar in bars)
        self._found: list[_Marks] = []
        self._count = 0

    def joined(self) -> tuple[list[Segment], list[Node]]:
        """The segments, and the node of each point of the walls."""
        anchors, same = self._add_anchors()
        self._add_meetings()
        grounded, supports = self._add_supports()
        self._add_floors()
        self._add_free_ends(grounded)
        marks, bars, stations, _ = self._marks()
        order = np.lexsort((stations, bars))
        before, after = order[:-1], order[1:]
        merge = np.array([_MERGE.get(bar.form, 0.0) for bar in self._bars])
        is_close = (bars[before] == bars[after]) & (stations[after] - stations[before] < merge[bars[before]])
        close = np.column_stack([marks[before[is_close]], marks[after[is_close]]])
        joint_of = np.array(group_labels(self._count, np.vstack([np.array(same, int).reshape(-1, 2), close])), int)
        segments, nodes = self._cut(joint_of[marks], bars, stations)
        for row, joint in zip(grounded.tolist(), joint_of[supports].tolist(), strict=True):
            nodes[joint].support = self._bars[row].element.correction.support or "fixed"
        xyz = np.reshape(self._points.xyz, (-1, 3))
        return segments, [nodes[joint_of[anchors[row]]] if row in anchors else Node(own) for row, own in enumerate(xyz)]

    def _mark(self, turns: Ints, *places: tuple[Ints, Floats]) -> Ints:
        """A new mark for each row, at a station on one bar or on two."""
        marks = self._count + np.arange(len(turns))
        self._count += len(turns)
        bars, stations = (np.column_stack(own).ravel() for own in zip(*places, strict=True))
        within = np.clip(stations, -REACH, self._lines.lengths[bars] + REACH)
        self._found.append(_Marks(np.repeat(marks, len(places)), bars, within, np.repeat(turns, len(places))))
        return marks

    def _marks(self) -> _Marks:
        """Bar by bar, and on each in their turn."""
        found = _Marks(*map(np.concatenate, zip(*self._found, strict=True)))
        order = np.lexsort((found.turns, found.bars))
        return _Marks(found.marks[order], found.bars[order], found.stations[order], found.turns[order])

    def _at_heights(self, rows: Ints, heights: Floats) -> tuple[Ints, Floats]:
        return rows, self._lines.of_rows(rows).stations_at_heights(heights)

    def _nearest_floors(self, heights: Floats) -> Floats:
        distinct, rows = np.unique(heights, return_inverse=True)
        return np.array([self._floors.nearest_floor(z) for z in distinct.tolist()], float)[rows]

    def _add_anchors(self) -> tuple[dict[int, int], list[tuple[int, int]]]:
        """A mark for each point of a wall that a bar is joined to, and the pairs of marks that share a point."""
        points, rows, stations = [], [], []
        for point, bar in dict.fromkeys(self._points.anchors):
            if bar in self._row_of:  # a haunch is not, as it is part of its beam
                line, xyz = centre_line(bar, self._floors), self._points.xyz[point]
                points.append(point)
                rows.append(self._row_of[bar])
                stations.append(line.station_at_height(xyz[2]) if bar.form == "column" else line.station_over(xyz))
        marks = self._mark(np.full(len(rows), -1), (np.array(rows, int), np.array(stations, float)))
        anchors: dict[int, int] = {}
        same = [(mark, anchors.setdefault(point, mark)) for point, mark in zip(points, marks.tolist(), strict=True)]
        return anchors, same

    def _add_meetings(self) -> None:
        joined = [self._graph.targets("joins", bar) for bar in self._bars]
        own = np.repeat(np.arange(len(joined)), np.array([len(others) for others in joined], int))
        other = np.array([self._row_of.get(other, -1) for others in joined for other in others], int)
        a, b = own[other > own], other[other > own]
        is_held = np.ones(len(a), bool)
        for row in np.flatnonzero(self._is_brace[a] & self._is_brace[b]).tolist():
            is_held[row] = not _slide_past(self._bars[a[row]], self._bars[b[row]])
        turns, a, b = a[is_held], a[is_held], b[is_held]
        # A column comes first, and of two the lower.
        swap = self._is_column[b] & (~self._is_column[a] | (self._bottoms[b] < self._bottoms[a]))
        a, b = np.where(swap, b, a), np.where(swap, a, b)

        stacked, crossing = np.flatnonzero(self._is_column[b]), np.flatnonzero(~self._is_column[b])
        pairs, s, t, points = self._crossings(a[crossing], b[crossing])
        pairs = crossing[pairs]
        apart = ~self._meet_at_column(a[pairs], b[pairs], points, own[other >= 0], other[other >= 0])
        splices = self._splice_heights(a[stacked], b[stacked])
        s = np.append(s[apart], self._at_heights(a[stacked], splices)[1])
        t = np.append(t[apart], self._at_heights(b[stacked], splices)[1])
        pairs = np.append(pairs[apart], stacked)
        order = np.argsort(pairs, kind="stable")
        self._mark(turns[pairs[order]], (a[pairs[order]], s[order]), (b[pairs[order]], t[order]))

    def _splice_heights(self, lower: Ints, upper: Ints) -> Floats:
        feet = self._bottoms[upper]
        floors = self._nearest_floors(feet)
        in_gap = (self._tops[lower] - AT_FLOOR <= floors) & (floors <= feet + AT_FLOOR)
        return np.where(in_gap | (np.abs(floors - feet) <= AT_FLOOR), floors, feet)

    def _crossings(self, a: Ints, b: Ints) -> tuple[Ints, Floats, Floats, Floats]:
        """The pair of each meeting, its stations on the two bars, and its point on the first."""
        first, second = self._lines.of_rows(a), self._lines.of_rows(b)
        # A brace aims at a beam's axis, not at its top.
        aimed = np.flatnonzero((self._is_brace[a] & self._is_beam[b]) | (self._is_beam[a] & self._is_brace[b]))
        for lines, rows in ((first, a), (second, b)):
            axes = Lines.of([CentreLine.along(self._bars[row]) for row in rows[aimed].tolist()])
            lines.origins[aimed], lines.directions[aimed] = axes.origins, axes.directions
        pairs, s, t = meetings(first, second, self._is_beam[a] & self._is_beam[b])
        a, b, points = a[pairs], b[pairs], first.of_rows(pairs).points(s)

        braced = np.flatnonzero(self._is_column[a] & self._is_brace[b])
        floors = self._nearest_floors(points[braced, 2])
        is_near = np.abs(floors - points[braced, 2]) <= AT_FLOOR
        s[braced[is_near]] = self._at_heights(a[braced[is_near]], floors[is_near])[1]
        framed = np.flatnonzero(self._is_column[a] & self._is_beam[b])
        s[framed] = self._at_heights(a[framed], self._lines.of_rows(b[framed]).points(t[framed])[:, 2])[1]
        return pairs, s, t, points

    def _meet_at_column(self, a: Ints, b: Ints, points: Floats, own: Ints, other: Ints) -> Bools:
        """Beams and braces that meet in a column are joined through it. `own` and `other` are all bars that touch."""
        at_column = np.array([bar.role == "column" for bar in self._bars], bool)[other]
        entries = np.ones(at_column.sum()), (own[at_column], other[at_column])
        rows, found = np.flatnonzero(~self._is_column[a]), np.zeros(len(a), bool)
        if len(rows):
            columns_at = sparse.csr_array(entries, shape=(len(self._bars),) * 2)
            shared = columns_at[a[rows]].multiply(columns_at[b[rows]]).tocoo()
            rows = rows[shared.row]
            reach = np.where(self._is_brace[a[rows]] | self._is_brace[b[rows]], 0.6, 0.2)
            found[rows[shapely.dwithin(self._outlines[shared.col], shapely.points(points[rows, :2]), reach)]] = True
        return found

    def _add_supports(self) -> tuple[Ints, Ints]:
        """The bars that stand on the ground, and their marks."""
        standing = np.array([self._row_of.get(bar, -1) for bar in self._graph.targets("supports", GROUND)], int)
        rows = np.intersect1d(standing, np.flatnonzero(~self._is_beam))
        base, feet = self._floors.base, self._bottoms[rows]
        return rows, self._mark(rows, self._at_heights(rows, np.where(feet < base + 0.15, base, feet)))

    def _add_floors(self) -> None:
        """A joint wherever a floor holds a column, even without a beam."""
        columns = ((row, self._bars[row]) for row in np.flatnonzero(self._is_column).tolist())
        reached = [
            (row, plate)
            for row, column in columns
            for storey in self._graph.storeys_of(column)
            for plate in storey.plates
            if column.bottom + 1.0 < plate.z <= column.top + AT_FLOOR and not plate.pitched
        ]
        rows, heights = np.array([row for row, _ in reached], int), np.array([plate.z for _, plate in reached], float)
        decks = objects(plate.deck for _, plate in reached)
        shapely.prepare(decks)
        is_held = shapely.dwithin(decks, self._outlines[rows], 0.15)
        self._mark(rows[is_held], self._at_heights(rows[is_held], heights[is_held]))

    def _add_free_ends(self, grounded: Ints) -> None:
        first, last = np.full(len(self._bars), np.inf), np.full(len(self._bars), -np.inf)
        for found in self._found:
            np.minimum.at(first, found.bars, found.stations)
            np.maximum.at(last, found.bars, found.stations)
        first[grounded] = 0.0
        feet, heads = np.flatnonzero(first > _OVERHANG), np.flatnonzero(last < self._lines.lengths - _OVERHANG)
        self._mark(feet, (feet, np.zeros(len(feet))))
        self._mark(heads, (heads, self._lines.lengths[heads]))

    def _cut(self, joints: Ints, bars: Ints, stations: Floats) -> tuple[list[Segment], list[Node]]:
        """The segments and each joint's node, from the joint, the bar and the station of each mark's places."""
        first, place = alike(joints, bars)
        joint, bar, station = joints[first], bars[first], np.bincount(place, stations) / np.bincount(place)
        lowest = self._lowest_columns(joint, bar)
        xyz = self._amid_bars(joint, bar, station)
        columned = np.flatnonzero(lowest >= 0)
        lines = self._lines.of_rows(lowest[columned])
        xyz[columned] = lines.points(lines.stations_at_heights(self._levels(joints, bars, stations)[columned]))
        members = [self._bars[row] for row in bar.tolist()]
        bounds = pairwise(np.searchsorted(joint, np.arange(len(xyz) + 1)).tolist())
        nodes = [
            Node(point, members[start:stop], self._bars[column] if column >= 0 else None)
            for point, (start, stop), column in zip(xyz, bounds, lowest.tolist(), strict=True)
        ]
        upright = self._is_column[bar]
        station[upright] = self._at_heights(bar[upright], xyz[joint[upright], 2])[1]
        order = np.lexsort((np.unique(joints, return_index=True)[1][joint], station, bar))
        return self._segments(nodes, xyz, joint[order], bar[order], station[order]), nodes

    def _lowest_columns(self, joint: Ints, bar: Ints) -> Ints:
        """At each joint, or -1."""
        rows = np.flatnonzero(self._is_column[bar])
        rows = rows[np.lexsort((self._bottoms[bar[rows]], joint[rows]))]
        joints, first = np.unique(joint[rows], return_index=True)
        lowest = np.full(joint.max(initial=-1) + 1, -1)
        lowest[joints] = bar[rows[first]]
        return lowest

    def _amid_bars(self, joint: Ints, bar: Ints, station: Floats) -> Floats:
        """Where each joint lies if it has no column: amid its beams' lines, or else amid those of its braces."""
        leads = self._is_beam[bar] | (np.bincount(joint, self._is_beam[bar]) == 0)[joint]
        points = self._lines.of_rows(bar[leads]).points(station[leads])
        sums = np.column_stack([np.bincount(joint[leads], own) for own in points.T])
        return np.asarray(sums / np.bincount(joint[leads])[:, None])

    def _levels(self, joints: Ints, bars: Ints, stations: Floats) -> Floats:
        """The height of each joint on its columns: a floor's, if any member meets there."""
        upright, count = self._is_column[bars], joints.max(initial=-1) + 1
        joints, heights = joints[upright], self._lines.of_rows(bars[upright]).points(stations[upright])[:, 2]
        levels = np.bincount(joints, heights, count) / np.maximum(np.bincount(joints, minlength=count), 1)
        at_floor = (
            np.minimum(np.abs(self._nearest_floors(heights) - heights), np.abs(heights - self._floors.base)) < 1e-3
        )
        floored, first = np.unique(joints[at_floor], return_index=True)
        levels[floored] = heights[at_floor][first]
        return np.asarray(levels)

    def _segments(self, nodes: list[Node], xyz: Floats, joint: Ints, bar: Ints, station: Floats) -> list[Segment]:
        """From the joints of each bar in their order along it."""
        runs_on = np.concatenate([[False], bar[:-1] == bar[1:], [False]])
        rows = np.flatnonzero(runs_on[1:-1])
        lines, s, t = self._lines.of_rows(bar[rows]), station[rows], station[rows + 1]
        ends = np.stack([lines.points(s), lines.points(np.maximum(t, s + 0.02))], axis=1)
        joints = np.column_stack([joint[rows], joint[rows + 1]])
        is_long = np.linalg.norm(xyz[joints[:, 1]] - xyz[joints[:, 0]], axis=1) > _MERGE["brace"]
        between_nodes = self._is_brace[bar[rows]] & is_long
        ends[between_nodes] = xyz[joints[between_nodes]]
        outer = zip((~runs_on[rows]).tolist(), (~runs_on[rows + 2]).tolist(), strict=True)
        return [
            Segment(self._bars[row], (nodes[start], nodes[end]), own, is_outer)
            for row, (start, end), own, is_outer in zip(bar[rows].tolist(), joints.tolist(), ends, outer, strict=True)
        ]


def _slide_past(a: Member, b: Member) -> bool:
    """Crossed rods are not joined, unless one of them is cut at the crossing."""
    if not (a.is_tie or b.is_tie):
        return False
    return all(
        math.dist(end, other.middle) > _OVERHANG for own, other in ((a, b), (b, a)) for end in (own.start, own.end)
    )
