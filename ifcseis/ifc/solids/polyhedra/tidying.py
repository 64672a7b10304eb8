"""Ridding faces of the points and edges that cuts leave behind."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ifcseis.ifc.solids.placements import Unsupported
from ifcseis.ifc.solids.polyhedra.faces import Face, cancelled
from ifcseis.ifc.solids.polyhedra.triangles import Edge, Point

_MOST_POINTS = 2000  # each is held against every edge


def knitted(points: Sequence[Point], faces: list[Face], tolerance: float) -> list[Face]:
    """With one point for each place, and every edge divided at the points on it, so that overlapping edges cancel.

    Cutters that touch along an edge each make that edge anew.
    """
    numbers = np.array(sorted({start for face in faces for start, _ in face}))
    if len(numbers) > _MOST_POINTS:
        raise Unsupported
    places = np.array([points[number] for number in numbers])
    firsts = [np.argmax(np.abs(places - place).max(axis=1) <= tolerance) for place in places]
    same = dict(zip(numbers.tolist(), numbers[firsts].tolist(), strict=True))
    numbers, places = numbers[sorted(set(firsts))], places[sorted(set(firsts))]
    faces = [cancelled((same[a], same[b]) for a, b in face if same[a] != same[b]) for face in faces]
    pieces: dict[Edge, Face] = {}
    for start, end in {edge for face in faces for edge in face if edge[0] < edge[1]}:
        spokes, run = places - points[start], np.subtract(points[end], points[start])
        shares = spokes @ run / (run @ run)
        is_on = (np.abs(spokes - shares[:, None] * run).max(axis=1) <= tolerance) & (shares > 0) & (shares < 1)
        between = [number for number in numbers[is_on][np.argsort(shares[is_on])].tolist() if number != end]
        pieces[start, end] = list(pairwise((start, *between, end)))
        pieces[end, start] = list(pairwise((end, *reversed(between), start)))
    return [own for face in faces if (own := cancelled(piece for edge in face for piece in pieces[edge]))]


def straightened(points: Sequence[Point], faces: list[Face], tolerance: float) -> list[Face]:
    """Without the points that only divide an edge between two faces."""
    neighbours = defaultdict(list)
    for face in faces:
        for start, end in face:
            neighbours[start].append(end)
    idle = {
        number
        for number, ends in neighbours.items()
        if len(ends) == 2 and _is_between(points[number], points[ends[0]], points[ends[1]], tolerance)
    }
    return [_without(face, idle) for face in faces] if idle else faces


def _is_between(point: Point, start: Point, end: Point, tolerance: float) -> bool:
    before, after = math.dist(start, point), math.dist(point, end)
    share = before / (before + after)
    return math.dist(point, [a + share * (b - a) for a, b in zip(start, end, strict=True)]) < tolerance


def _without(face: Face, idle: set[int]) -> Face:
    following, edges = dict(face), []
    for start, end in face:
        if start not in idle:
            while end in idle:
                end = following.pop(end)
            edges.append((start, end))
    return edges
