"""The places that a label may take at its member, the best first."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ifcseis.model.marks import Point, Trace
from ifcseis.outputs.annotated.boxes import Box
from ifcseis.outputs.annotated.taken import Block

# In sizes of the text.
_PITCH = 1.05  # from line to line
_CLEAR = 0.15  # between a label and its member
_SIDE_BEARING = 0.5  # so that labels in a row do not read as one
_LEADERS = (1.2, 2.2, 3.5, 5.0, 7.0)

_STUB = 0.7  # of its label's length
_SHIFTS = (0.0, 0.3, -0.3, 0.6, -0.6, 0.9, -0.9)  # along a member from its middle, as shares of the play
_CORNERS, _SIDES = ((1, 1), (1, -1), (-1, 1), (-1, -1)), ((1, 0), (-1, 0), (0, 1), (0, -1))
_LEVEL = (1.0, 0.0)
_COMPASS = [(math.cos(turn * math.pi / 6 + 0.26), math.sin(turn * math.pi / 6 + 0.26)) for turn in range(12)]
_Widths = tuple[float, ...]  # of lines, in sizes of the text


class Subject(NamedTuple):
    """A member with the lines of its label. If it is `astride`, it runs between those above and those below."""

    member: Box
    is_column: bool
    is_astride: bool
    above: _Widths
    below: _Widths
    widest: float

    @classmethod
    def of(cls, trace: Trace, above: _Widths, below: _Widths) -> "Subject":
        is_astride = trace.form == "beam" and bool(above and below)
        return cls(Box.of(trace), trace.form == "column", is_astride, above, below, max(above + below))


class Choices(NamedTuple):
    """Places for a block of lines. For each, `tips` has the end of its leader, if it needs one."""

    block: Block
    places: list[Point]
    tips: Sequence[Point] = ()


class Places:
    """For text of one size, in m."""

    def __init__(self, size: float) -> None:
        self._size = size
        self._block, self._split_block = cache(self._new_block), cache(self._new_split_block)

    def usual(self, subject: Subject) -> list[Choices]:
        if subject.is_column:
            return [self._round_column(subject, _CORNERS)]
        return [self._astride(subject) if subject.is_astride else self._alongside(subject)]

    def aside(self, subject: Subject) -> list[Choices]:
        if subject.is_column:
            return [self._round_column(subject, _SIDES)]
        return [self._alongside(subject)] if subject.is_astride else []

    def off_stub(self, subject: Subject) -> Iterable[Choices]:
        """A member much shorter than its label is better pointed at than written over."""
        is_stub = not subject.is_column and 2 * subject.member.half_length < _STUB * self._length(subject.widest)
        return self.on_leaders(subject, _LEADERS[:2]) if is_stub else ()

    def on_leaders(self, subject: Subject, distances: Sequence[float] = _LEADERS) -> Iterator[Choices]:
        member, widths = subject.member, subject.above + subject.below
        half_length, half_height = self._length(subject.widest) / 2, len(widths) * _PITCH * self._size / 2
        (x, y), (u, v) = member.centre, member.way
        # A leader that runs along its member could be any neighbour's.
        ways = [
            (a, b, min(half_length / abs(a), half_height / abs(b))) for a, b in _COMPASS if abs(u * b - v * a) > 0.5
        ]
        for distance in distances:
            to_tip = member.half_height + distance * self._size
            places = [(x + a * (to_tip + beyond), y + b * (to_tip + beyond)) for a, b, beyond in ways]
            yield Choices(self._block(widths, _LEVEL), places, [(x + a * to_tip, y + b * to_tip) for a, b, _ in ways])

    def _round_column(self, subject: Subject, sides: Iterable[Point]) -> Choices:
        column, widths = subject.member, subject.above + subject.below
        along = column.half_length + _CLEAR * self._size + self._length(subject.widest) / 2
        across = column.half_height + self._offset(widths)
        return Choices(self._block(widths, _LEVEL), [column.at(a * along, b * across) for a, b in sides])

    def _astride(self, subject: Subject) -> Choices:
        beam = subject.member
        block = self._split_block(subject.above, subject.below, beam.way, beam.half_height)
        return Choices(block, self._on_axis(subject))

    def _alongside(self, subject: Subject) -> Choices:
        member, widths = subject.member, subject.above + subject.below
        (u, v), across = member.way, member.half_height + self._offset(widths)
        steps = (-across * v, across * u), (across * v, -across * u)
        places = [(x + dx, y + dy) for x, y in self._on_axis(subject) for dx, dy in steps]
        return Choices(self._block(widths, member.way), places)

    def _on_axis(self, subject: Subject) -> list[Point]:
        member = subject.member
        (x, y), (u, v) = member.centre, member.way
        play = max(member.half_length - self._length(subject.widest) / 2, member.half_length / 2)
        return [(x + share * play * u, y + share * play * v) for share in _SHIFTS]

    def _new_block(self, widths: _Widths, way: Point) -> Block:
        return Block(*self._lines(widths, way, 0.0))

    def _new_split_block(self, above: _Widths, below: _Widths, way: Point, half_width: float) -> Block:
        over, under = half_width + self._offset(above), -half_width - self._offset(below)
        return Block(*self._lines(above, way, over), *self._lines(below, way, under))

    def _lines(self, widths: _Widths, way: Point, middle: float) -> Iterator[Box]:
        """One under another, with their middle so far over the origin."""
        (u, v), pitch = way, _PITCH * self._size
        for row, width in enumerate(widths):
            rise = middle + ((len(widths) - 1) / 2 - row) * pitch
            yield Box((-rise * v, rise * u), way, self._length(width), pitch)

    def _length(self, width: float) -> float:
        return (width + _SIDE_BEARING) * self._size

    def _offset(self, widths: _Widths) -> float:
        """From a member's side to the middle of a block beside it."""
        return (_CLEAR + len(widths) * _PITCH / 2) * self._size
