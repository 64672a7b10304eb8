"""The size of the text and the place of each label, so that none lies on another.

A label goes beside its member where it crosses nothing; else over a beam; else farther off, on a leader.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from statistics import median
from typing import NamedTuple

from ifcseis.model.marks import Point, Trace
from ifcseis.outputs.annotated.boxes import Box
from ifcseis.outputs.annotated.places import Choices, Places, Subject
from ifcseis.outputs.annotated.taken import ORIGIN, Block, Taken

_CELL = 8.0  # in sizes of the text
_SMALLEST, _SHRINKING = 0.1, 0.84  # m, and the factor at each try
_FEWEST_ACROSS, _MOST_ON_A_PAGE = 60, 92  # sizes of the text in the side of a plan
_MOST_ASTRAY, _MOST_ON_LEADERS = 0.15, 0.1
_UPRIGHTS, _BEAMS = 1, 2  # their ranks; that of labels is 0


class Request(NamedTuple):
    """The room that a label needs: the width of each line above and below its member, in sizes of the text."""

    trace: Trace
    above: tuple[float, ...]
    below: tuple[float, ...]


class Spot(NamedTuple):
    """Where a label lies: a box for each of its lines."""

    lines: list[Box]
    leader: tuple[Point, Point] | None = None


@dataclass(frozen=True)
class Layout:
    size: float  # of the text, in m
    spots: list[Spot | None]  # None where there was no room


@cache
def width_of(text: str) -> float:
    """No less than in Arial, or in the font of the pictures."""
    return sum(0.34 if char in ".-/()[] " else 0.78 if char.isalpha() else 0.59 for char in text)


def laid_out(requests: Sequence[Request], members: Iterable[Trace], side: float, largest: float) -> Layout:
    """In the largest text at which all find room. `side` is the plan's longer; earlier requests have first choice."""
    spans = [own for own in requests if own.trace.form == "beam"]
    fitting = [math.dist(own.trace.start, own.trace.end) / (max(own.above + own.below) + 1) for own in spans]
    size = max(min(side / _FEWEST_ACROSS, median(fitting or [side]), largest), _SMALLEST)
    obstacles = [(Block(Box.of(own)), _BEAMS if own.form in ("beam", "brace") else _UPRIGHTS) for own in members]
    subjects = [Subject.of(*request) for request in requests]
    while size * _SHRINKING >= _SMALLEST:
        # Smaller text costs nothing while the plan still fits one page.
        most_astray = _MOST_ASTRAY if size * _SHRINKING > side / _MOST_ON_A_PAGE else 1.0
        if (paper := _Paper(size, subjects, obstacles)).place_all(most_astray):
            return paper.layout()
        size *= _SHRINKING
    paper = _Paper(size, subjects, obstacles)
    paper.place_most()
    return paper.layout()


class _Placed(NamedTuple):
    block: Block
    place: Point
    leader: tuple[Point, Point] | None


class _Paper:
    def __init__(self, size: float, subjects: Sequence[Subject], obstacles: Iterable[tuple[Block, int]]) -> None:
        self._size, self._subjects, self._taken = size, subjects, Taken(_CELL * size)
        self._placed: list[_Placed | None] = [None] * len(subjects)
        for block, rank in obstacles:
            self._taken.add(block, ORIGIN, rank)
        places = Places(size)
        # Each kind of place, with the highest rank of what it keeps clear of.
        self._rounds: tuple[tuple[Callable[[Subject], Iterable[Choices]], int], ...] = (
            (places.usual, _BEAMS),
            (places.aside, _BEAMS),
            (places.off_stub, _BEAMS),
            (places.usual, _UPRIGHTS),
            (places.aside, _UPRIGHTS),
            (places.on_leaders, _BEAMS),
            (places.on_leaders, _UPRIGHTS),
        )

    def place_all(self, most_astray: float) -> bool:
        """It gives up once too great a share miss their usual places, or would need leaders, or one has no room."""
        most_left = most_astray, 1.0, 1.0, 1.0, _MOST_ON_LEADERS, 1.0, 0.0  # after each round
        return all(self._fill(*each, share) for each, share in zip(self._rounds, most_left, strict=True))

    def place_most(self) -> None:
        for each in self._rounds:
            self._fill(*each, 1.0)

    def layout(self) -> Layout:
        spots = [own and Spot([box.moved(own.place) for box in own.block.boxes], own.leader) for own in self._placed]
        return Layout(self._size, spots)

    def _fill(self, choices: Callable[[Subject], Iterable[Choices]], rank: int, most_left: float) -> bool:
        placed, left = self._placed, 0
        for row in [row for row, own in enumerate(placed) if own is None]:
            placed[row] = self._first_free(self._subjects[row], choices, rank)
            left += placed[row] is None
            if left > most_left * len(placed):
                return False
        return True

    def _first_free(
        self, subject: Subject, choices: Callable[[Subject], Iterable[Choices]], rank: int
    ) -> _Placed | None:
        taken = self._taken
        for block, places, tips in choices(subject):
            for place in taken.free_places(block, places, rank):
                leader = (subject.member.centre, tips[places.index(place)]) if tips else None
                if leader:
                    if not taken.has_room(line := Block(Box.between(*leader, 0.1 * self._size))):
                        continue
                    taken.add(line)
                taken.add(block, place)
                return _Placed(block, place, leader)
        return None
