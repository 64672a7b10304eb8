"""The openings of a wall line, from the solid blocks that are left of it in elevation."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifcseis.geometry import plan

_LEAST_OPENING = 0.3  # smaller holes, for pipes and joist ends, do not make piers
_DOOR_SILL = 0.35
HAIRLINE = 0.0505  # pieces of wall this near to each other are one


class Opening(NamedTuple):
    start: float
    end: float
    sill: float  # above the floor
    head: float

    @property
    def width(self) -> float:
        return self.end - self.start

    @property
    def is_door(self) -> bool:
        return self.sill < _DOOR_SILL


class SolidBlock(NamedTuple):
    start: float
    end: float
    bottom: float
    top: float


def openings_between(blocks: Sequence[SolidBlock], floor: float, ceiling: float) -> list[Opening]:
    """Stretches with a hole through the middle of the storey. Gaps at the head or foot of a wall do not count."""
    height = ceiling - floor
    found: list[Opening] = []
    for start, end in pairwise(sorted({station for block in blocks for station in block[:2]})):
        if end - start <= HAIRLINE:
            continue
        solid = ((b.bottom - floor, b.top - floor) for b in blocks if b.start < (start + end) / 2 < b.end)
        bands = plan.merged_intervals([(-np.inf, 0.0), *solid, (height, np.inf)])
        holes = [(low[1], high[0]) for low, high in pairwise(bands)]
        holes = [
            (sill, head)
            for sill, head in holes
            if head - sill >= _LEAST_OPENING and sill < 0.75 * height and head > 0.25 * height
        ]
        if not holes:
            continue
        opening = Opening(start, end, holes[0][0], holes[-1][1])
        if found and start - found[-1].end <= HAIRLINE:
            last = found.pop()
            opening = Opening(last.start, end, min(last.sill, opening.sill), max(last.head, opening.head))
        found.append(opening)
    return [_to_jambs(opening, blocks, floor) for opening in found if opening.width >= _LEAST_OPENING - 0.1]


def _to_jambs(opening: Opening, blocks: Sequence[SolidBlock], floor: float) -> Opening:
    """The pieces over and under it may stop a hair short of the piers."""
    beside = [block for block in blocks if block.bottom < floor + (opening.sill + opening.head) / 2 < block.top]
    start = max((b.end for b in beside if 0 <= opening.start - b.end <= HAIRLINE), default=opening.start)
    end = min((b.start for b in beside if 0 <= b.start - opening.end <= HAIRLINE), default=opening.end)
    return opening._replace(start=start, end=end)
