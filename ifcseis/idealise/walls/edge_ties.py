"""Which points on the floor lines of walls take their rotations from their neighbours."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import compress, pairwise

import numpy as np

from ifcseis.idealise.frames.joints import Node, Segment
from ifcseis.idealise.walls.shells import Piece
from ifcseis.mechanics.shell import Shell
from ifcseis.mechanics.ties import Ties

_WIDEST = 3.1  # between the points that keep their rotations


def edge_ties(pieces: Sequence[Piece], segments: Sequence[Segment], rows: Mapping[Node, int]) -> Ties:
    """A point keeps its rotations at the ends of an edge, at and beside a bar, and where no floor holds the wall."""
    if not pieces:
        return Ties()
    shells = {piece.matrices: piece.shell for piece in pieces}
    runs = {matrices: list(_level_runs(shell)) for matrices, shell in shells.items()}
    edges = [(stations, [p.nodes[key] for key in keys]) for p in pieces for stations, keys in runs[p.matrices]]
    leaders = _leaders(pieces, segments, [nodes for _, nodes in edges])
    tied: dict[Node, tuple[int, int]] = {}
    for stations, nodes in edges:
        for first, last in _stretches(stations, tuple([node in leaders for node in nodes])):
            if tied.keys().isdisjoint(nodes[first : last + 1]):
                leaders.update((nodes[first], nodes[last]))
                tied.update(dict.fromkeys(nodes[first + 1 : last], (rows[nodes[first]], rows[nodes[last]])))
    return Ties(np.array([rows[node] for node in tied], int), np.array(list(tied.values()), int).reshape(-1, 2))


def _level_runs(shell: Shell) -> Iterator[tuple[tuple[float, ...], list[int]]]:
    """The stations and the numbers of the keys along each unbroken level edge."""
    runs: list[list[int]] = []
    for first, second, _ in shell.seams:
        if shell.keys[first].z == shell.keys[second].z:
            if not runs or runs[-1][-1] != first:
                runs.append([first])
            runs[-1].append(second)
    return ((tuple(shell.keys[key].s for key in run), run) for run in runs)


def _leaders(pieces: Sequence[Piece], segments: Sequence[Segment], edges: Sequence[Sequence[Node]]) -> set[Node]:
    with_bars = {node for segment in segments if not _is_flange(segment) for node in segment.nodes}
    found = {node for piece in pieces for node, key in zip(piece.nodes, piece.shell.keys, strict=True) if key.grip}
    for edge in edges:
        found.update((edge[0], edge[-1]))
        if not with_bars.isdisjoint(edge):
            found.update(node for pair in pairwise(edge) if not with_bars.isdisjoint(pair) for node in pair)
    return found | {node for node in {node for edge in edges for node in edge} - found if not _is_plain(node)}


def _is_flange(segment: Segment) -> bool:
    start, end = segment.nodes
    return segment.member.form == "strip" and (start.leaves_floor or end.leaves_floor) and bool(segment.edged())


def _is_plain(node: Node) -> bool:
    """Whether a concrete floor holds it, and all its walls are in one plane."""
    if node.plate is None or node.plate.pitched or node.plate.floor_type == "timber":
        return False
    first = node.planes[0].panel
    return all(first.sine_to(plane.panel) <= 0.05 for plane in node.planes[1:])


@lru_cache(1024)
def _stretches(stations: tuple[float, ...], leads: tuple[bool, ...]) -> list[tuple[int, int]]:
    """From each leader to the next, where points lie between them. A long one is divided as evenly as those allow."""
    stops = set(compress(range(len(leads)), leads))
    for first, last in list(pairwise(sorted(stops))):
        if (count := math.ceil((stations[last] - stations[first]) / _WIDEST - 1e-3)) > 1:
            marks = np.linspace(stations[first], stations[last], 1 + count)[:, None]
            stops.update(np.abs(stations - marks).round(3).argmin(axis=1).tolist())
    return [(first, last) for first, last in pairwise(sorted(stops)) if last > first + 1]
