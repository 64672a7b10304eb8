"""Beam-column joints: the head of a column in one direction, with the beams that meet it on either side."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from ifcseis.arrays import Floats, Ints
from ifcseis.design.rows import gathered, gathered_rows
from ifcseis.geometry.bulk import ranges
from ifcseis.model.member_arrays import MemberArrays
from ifcseis.systems.concrete.design.beams.beam import BeamDesign
from ifcseis.systems.concrete.design.columns.column import ColumnDesign
from ifcseis.systems.concrete.design.columns.needs import LIGHT

BeamEnds = list[tuple[BeamDesign, int]]
_ALONG = 0.7  # the cosine within which a beam runs in a column's direction


@dataclass
class Joint:
    """One joint, for what follows from the bars of its members."""

    row: int
    below: ColumnDesign
    above: ColumnDesign | None
    direction: int
    sides: tuple[BeamEnds, BeamEnds]

    @property
    def beams(self) -> list[BeamDesign]:
        return [beam for side in self.sides for beam, _ in side]

    @cached_property
    def direction_above(self) -> int:
        """The same direction in the column above, whose section may be turned."""
        is_turned = self.above and abs(float(self.above.lift.member.local_y @ self.below.lift.member.local_y)) < 0.7
        return 1 - self.direction if is_turned else self.direction

    @cached_property
    def real_moments(self) -> float | None:
        """ΣMbua in the worse sense of sway, once every beam's bars are known. One side hogs as the other sags."""
        ends = [(beam, end, side) for side in (0, 1) for beam, end in self.sides[side]]
        if not all(beam.cage.top and beam.cage.bottom for beam, _, _ in ends):
            return None
        return max(sum(beam.real_moment(end, side == hogs) for beam, end, side in ends) for hogs in (0, 1))

    @property
    def is_reinforced(self) -> bool:
        return self.real_moments is not None and all(column.cage.rebar for column in (self.below, self.above) if column)

    @property
    def needs_strong_columns(self) -> bool:
        """6.2.2 exempts roofs, lightly loaded columns and the heads of transfer columns."""
        return bool(self.above) and self.below.axial_ratio >= LIGHT and self.below.kind in ("frame", "with walls")


class Joints:
    """All of a structure's. Columns and beams are given by their rows, and a missing column above by -1.

    `below`, `above` and `direction` have a row for each joint. `joint`, `beam`, `end` and `side` have one for each end
    of a beam, joint after joint, and `starts` says where each joint's begin.
    """

    def __init__(self, beams: Sequence[BeamDesign], columns: Sequence[ColumnDesign]) -> None:
        self.beams, self.columns = beams, columns
        self.heads = np.reshape([column.lift.nodes[1].xyz for column in columns], (-1, 3))
        column, direction, self.side, self.beam, self.end = self._meetings()
        _, self.starts, self.joint = np.unique(2 * column + direction, return_index=True, return_inverse=True)
        self.below, self.direction = column[self.starts], direction[self.starts]
        standing = {own.lift.nodes[0]: own.row for own in columns}
        self.above = np.array([standing.get(own.lift.nodes[1], -1) for own in columns], int)[self.below]

    def __len__(self) -> int:
        return len(self.starts)

    def __iter__(self) -> Iterator[Joint]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, row: int) -> Joint:
        row = range(len(self))[row]
        sides: tuple[BeamEnds, BeamEnds] = [], []
        for each in range(*self.joint.searchsorted([row, row + 1])):
            sides[self.side[each]].append((self.beams[self.beam[each]], self.end.item(each)))
        above = self.columns[self.above[row]] if self.above[row] >= 0 else None
        return Joint(row, self.columns[self.below[row]], above, self.direction.item(row), sides)

    def _meetings(self) -> Ints:
        """(5, ends): the column, its direction, the side, the beam and its end."""
        under = defaultdict(list)
        for column in self.columns:
            under[column.lift.nodes[1]].append(column.row)
        meeting = [
            (column, beam.row, end)
            for beam in self.beams
            if beam.span
            for end in beam.framed_ends
            for column in under.get(beam.span.nodes[end], ())
        ]
        if not meeting:
            return np.zeros((5, 0), int)
        column, beam, end = np.fromiter(chain.from_iterable(meeting), int).reshape(-1, 3).T
        chords = gathered_rows(self.beams, "trace.end", 2) - gathered_rows(self.beams, "trace.start", 2)
        away = chords[beam] * (1 - 2 * end[:, None])
        away /= np.maximum(np.hypot(*away.T), 1e-9)[:, None]
        ways = self._ways()
        cosines = (ways[column, :, :2] * away[:, None]).sum(axis=2)
        row, direction = np.nonzero(np.abs(cosines) > _ALONG)
        found = np.array([column[row], direction, cosines[row, direction] < 0, beam[row], end[row]])
        return found[:, np.lexsort(found[2::-1])]

    def _ways(self) -> Floats:
        """(columns, directions, 3). It is 0 along a wall, where a column makes no joint."""
        members = [column.lift.member for column in self.columns]
        axes, sides = np.array([own.axis for own in members]), np.array([own.local_y for own in members])
        ways = np.stack([np.cross(axes, sides), sides], axis=1)
        for column in (column for column in self.columns if column.lift.walls):
            ways[column.row, [column.lift.is_wall_along(way) for way in ways[column.row]]] = 0.0
        return ways

    def total(self, of_ends: Floats) -> Floats:
        """For each joint."""
        return np.add.reduceat(of_ends, self.starts)

    @cached_property
    def offsets(self) -> Floats:
        """For each end: from the column's axis to the beam's, in plan."""
        members = MemberArrays([member for beam in self.beams for member in beam.members])
        counts = np.array([len(beam.members) for beam in self.beams])
        own = counts[self.beam]
        piece = ranges((np.cumsum(counts) - counts)[self.beam], own)
        offsets = members.offsets(piece, self.heads, np.repeat(self.below[self.joint], own))
        return np.minimum.reduceat(np.abs(offsets), np.cumsum(own) - own)

    @cached_property
    def widths(self) -> Floats:
        """For each joint: that of the column as it is drawn, across the direction."""
        sections = [column.lift.member.section for column in self.columns]
        return np.array([gathered(sections, "width"), gathered(sections, "depth")])[self.direction, self.below]

    @cached_property
    def with_rebar(self) -> list[Joint]:
        """Those where any is known, in the column below or in a beam."""
        of_columns, of_beams = (~gathered(own, "cage.is_bare", bool) for own in (self.columns, self.beams))
        rows = np.union1d(np.flatnonzero(of_columns[self.below]), self.joint[of_beams[self.beam]])
        return [self[row] for row in rows.tolist()]
