"""Which of the points around a piece of wall hold it, and where. Pieces that are drawn alike share the answer."""

from functools import lru_cache
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from ifcseis.geometry import plan
from ifcseis.mechanics.shell import Box

Spot = tuple[float, float]  # along a piece, and up it
FOOT, HEAD, LEFT, RIGHT = range(4)
_TO_JAMB = 0.35


class Outline(NamedTuple):
    """Points are counted along the foot, the head, the left edge and the right, in that order."""

    keys: dict[Spot, int]  # the point at each
    seams: list[tuple[int, int, int, int, int]]  # between two keys; on which edge; between which points
    solid_edges: list[int]  # those that no hole touches


@lru_cache(2048)
def outline_of(places: tuple[tuple[float, ...], ...], holes: tuple[Box, ...], whole: Box) -> Outline:
    """`places` says how far along each of the four edges its points lie."""
    keys: dict[Spot, int] = {}
    seams, solid_edges, count = [], [], 0
    for edge, (along, across) in enumerate(zip(places, (whole.bottom, whole.top, whole.start, whole.end), strict=True)):
        on_edge = {(own, across) if edge < LEFT else (across, own): point for point, own in enumerate(along, count)}
        count += len(along)
        on_wall = _clear_of_holes(on_edge, holes, whole) if holes else on_edge
        solid = [_is_solid(a, b, holes) for a, b in pairwise(on_wall)]
        for a, b in compress(pairwise(on_wall), solid):
            keys[a], keys[b] = on_wall[a], on_wall[b]
            seams.append((a, b, edge, on_wall[a], on_wall[b]))
        if all(solid) and on_wall == on_edge:
            solid_edges.append(edge)
    number = {spot: index for index, spot in enumerate(keys)}
    return Outline(keys, [(number[a], number[b], edge, i, j) for a, b, edge, i, j in seams], solid_edges)


def _clear_of_holes(on_edge: dict[Spot, int], holes: tuple[Box, ...], whole: Box) -> dict[Spot, int]:
    """A point in an opening would hold nothing. One just inside moves to its jamb, and any other is left out."""
    along = 1 if len({s for s, _ in on_edge}) == 1 else 0
    found = {}
    size = whole.top if along else whole.end
    for spot, point in on_edge.items():
        # A hole that reaches the end of the edge has no jamb there.
        gaps = ((low or -np.inf, high if high < size else np.inf) for low, high in _holes_along(along, spot, holes))
        jambs = next((gap for gap in gaps if gap[0] < spot[along] < gap[1]), (spot[along],))
        place = min(jambs, key=lambda jamb: abs(jamb - spot[along]))
        moved = (spot[0], place) if along else (place, spot[1])
        if moved == spot or (abs(place - spot[along]) <= _TO_JAMB and moved not in on_edge):
            found[moved] = point
    return found


def _holes_along(along: int, spot: Spot, holes: tuple[Box, ...]) -> list[tuple[float, float]]:
    """Where holes start and end on the level (0) or upright (1) line through a spot."""
    if along:
        return [(hole.bottom, hole.top) for hole in holes if hole.start <= spot[0] <= hole.end]
    return [(hole.start, hole.end) for hole in holes if hole.bottom <= spot[1] <= hole.top]


@lru_cache(8192)
def centimetres(length: float) -> float:
    """Rounding is slow, and storeys repeat their lengths."""
    return round(float(length), 2) + 0.0


@lru_cache(8192)
def millimetres(length: float) -> float:
    return round(float(length), 3) + 0.0


def _is_solid(a: Spot, b: Spot, holes: tuple[Box, ...]) -> bool:
    """Whether any wall lies along the edge between two spots."""
    along = 1 if a[0] == b[0] else 0
    open_length = plan.covered_length(_holes_along(along, a, holes), a[along], b[along]) if holes else 0.0
    return b[along] - a[along] - open_length > 0.015
