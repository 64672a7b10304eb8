"""Which points on the floor lines of walls take their rotations from their neighbours."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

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
    edges = [[(s, piece.nodes[key]) for s, key in run] for piece in pieces for run in runs[piece.matrices]]
    leaders = _leaders(pieces, segments, [[node for _, node in edge] for edge in edges])
    tied: dict[Node, tuple[int, int]] = {}
    for edge in edges:
        stops = [index for index, (_, node) in enumerate(edge) if node in leaders]
        for first, last in pairwise(stops):
            if last > first + 1 and not any(node in tied for _, node in edge[first:last]):
                for stretch in _short_stretches(edge[first : last + 1]):
                    leaders.add(stretch[-1])
                    tied.update(dict.fromkeys(stretch[1:-1], (rows[stretch[0]], rows[stretch[-1]])))
    return Ties(np.array([rows[node] for node in tied], int), np.array(list(tied.values()), int).reshape(-1, 2))


def _level_runs(shell: Shell) -> Iterator[list[tuple[float, int]]]:
    """The station and the number of the keys along each unbroken level edge."""
    keys, run = shell.keys, list[int]()
    for first, second, _ in shell.seams:
        if keys[first].z == keys[second].z:
            if run and run[-1] != first:
                yield [(keys[key].s, key) for key in run]
                run = []
            run += [second] if run else [first, second]
    if run:
        yield [(keys[key].s, key) for key in run]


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
    _, _, u, v = node.planes[0].panel.line
    return all(abs(u * plane.panel.line[3] - v * plane.panel.line[2]) <= 0.05 for plane in node.planes[1:])


def _short_stretches(edge: Sequence[tuple[float, Node]]) -> Iterator[list[Node]]:
    """It is divided as evenly as its points allow."""
    start, end = edge[0][0], edge[-1][0]
    count = math.ceil((end - start) / _WIDEST - 1e-3)
    marks = (start + (end - start) * step / count for step in range(1, count))
    inner = {min(range(len(edge)), key=lambda index: round(abs(edge[index][0] - mark), 3)) for mark in marks}
    for first, last in pairwise(sorted({0, *inner, len(edge) - 1})):
        yield [node for _, node in edge[first : last + 1]]
