"""Equivalent beams, which give a flat slab its bending stiffness (GB 50011 6.6.3)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ifcseis.arrays import Floats
from ifcseis.geometry import plan
from ifcseis.geometry.section import rectangular
from ifcseis.idealise.frames.joints import Node, Segment
from ifcseis.idealise.walls.shells import Piece
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Plate
from ifcseis.model.structure import Structure

FLAT_SLAB = 0.18  # a thinner one is meant to lie on beams
_LEAST_BEAM = 0.6
_LONGEST_SPAN = 13.0
_LEAST_WIDTH = 0.5
_CONE = 0.93  # the cosine within which a support counts as lying along an axis
_WAYS = np.array([[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]])


def equivalent_beams(structure: Structure, segments: list[Segment], pieces: list[Piece]) -> Iterator[Segment]:
    """From each column under a cast slab with no beam, and each upright that stands on the slab alone, to the next
    column or wall each way. Under a slab thick enough to be flat, from any column each way that it has no beam.
    """
    columns = [segment for segment in segments if segment.member.form == "column"]
    heads = dict.fromkeys(segment.nodes[1] for segment in columns)
    bare = [node for node in heads if not node.planes and _has_no_beam(node)]
    feet = [[segment.nodes[0]] for segment in columns if segment.nodes[0] not in heads]
    feet += [[node for node in piece.nodes if node.xyz.item(2) < piece.plane.bottom + 0.3] for piece in pieces]
    for own in filter(None, feet):
        if all(_has_no_beam(node) and not (node in heads or node.support or node.walls_under()) for node in own):
            bare += [own[0], own[-1]]
    is_thick = any(_depth(slab) >= FLAT_SLAB for plate in structure.floors.plates for slab in plate.slabs)
    if not (bare or is_thick):
        return
    free = [node for node in heads if not node.planes]
    on_walls = (node for piece in pieces for node in piece.nodes if node.walls_under())
    supports = list(dict.fromkeys([*heads, *on_walls]))
    heights = np.array([node.xyz[2] for node in supports])
    for plate in structure.floors.plates:
        slab = max(plate.slabs, key=lambda slab: slab.outline.area, default=None)
        if slab and slab.material.family == "concrete" and plate.floor_type == "cast":
            nodes = [supports[row] for row in np.flatnonzero(np.abs(heights - plate.z) < 0.01)]
            starts = dict.fromkeys([*bare, *free] if _depth(slab) >= FLAT_SLAB else bare)
            yield from _on_plate(plate, slab, [node for node in starts if abs(node.xyz[2] - plate.z) < 0.01], nodes)


def _depth(slab: Member) -> float:
    return round(slab.section.depth * slab.material.core_share, 3)


def _has_beam_towards(node: Node, way: Floats) -> bool:
    beams = (member for member in node.members if member.form == "beam" and abs(member.heading @ way) > 0.7)
    return any(beam.span_along(node.xyz, way)[1] > _LEAST_BEAM for beam in beams)


def _has_no_beam(node: Node) -> bool:
    return all(member.form == "column" for member in node.members)


def _on_plate(plate: Plate, slab: Member, columns: list[Node], supports: list[Node]) -> Iterator[Segment]:
    if not supports:
        return
    xy, deck = np.reshape([node.xyz[:2] for node in supports], (-1, 2)), plan.grown(plate.outline, 0.05)
    made = set()
    for node in columns:
        near = np.flatnonzero(((xy - node.xyz[:2]) ** 2).sum(axis=1) <= _LONGEST_SPAN**2)
        runs = xy[near] - node.xyz[:2]
        lengths = np.hypot(*runs.T)
        ahead = np.where(
            (runs @ _WAYS.T > _CONE * lengths[:, None]) & (lengths[:, None] > 0.1), lengths[:, None], np.inf
        )
        spans = ahead.min(axis=0, initial=np.inf)
        for way in np.flatnonzero(np.isfinite(spans)):
            if _has_beam_towards(node, _WAYS[way]):
                continue
            other = supports[near[ahead[:, way].argmin()]]
            line = shapely.LineString([node.xyz[:2], other.xyz[:2]])
            if frozenset((node, other)) not in made and deck.intersection(line).length > 0.95 * line.length:
                made.add(frozenset((node, other)))
                # A quarter of the bay on each side; an edge strip has only its own side.
                sides = spans[2:] if way < 2 else spans[:2]
                width = float(np.minimum(sides[np.isfinite(sides)], 2 * line.length).sum()) / 4
                yield _beam(slab, node, other, max(width, _LEAST_WIDTH))


def _beam(slab: Member, start: Node, end: Node, width: float) -> Segment:
    side = np.append(plan.left_of((end.xyz - start.xyz)[:2]), 0.0)
    section = rectangular(width, _depth(slab))
    strip = replace(
        slab, form="beam", start=start.xyz, end=end.xyz, local_y=side / np.linalg.norm(side), section=section
    )
    return Segment(strip, (start, end), np.array([start.xyz, end.xyz]), (True, True), stands_for_slab=True)
