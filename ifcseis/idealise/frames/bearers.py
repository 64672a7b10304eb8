"""The beams and nodes of a frame that take the load of a floor, a roof or a landing, as points in plan."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Floats, Ints
from ifcseis.idealise.floors.flat_slabs import FLAT_SLAB
from ifcseis.idealise.floors.tributary import SPACING
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import between_uprights
from ifcseis.idealise.frames.joints import Node
from ifcseis.model.storeys import Plate

_AT_PLATE = 0.7


class Bearers(NamedTuple):
    """Points along beams, and then the nodes."""

    points: Floats
    bars: Ints  # of each of the points on beams
    positions: Floats  # the same, as fractions of the flexible length
    nodes: Ints  # that takes the load of each point; -1 if its bar does

    @classmethod
    def of(cls, model: FrameModel, beams: Sequence[int], nodes: Sequence[int]) -> "Bearers":
        """Loads that fall within a rigid zone go to its node."""
        rows, flexible = np.array(beams, int), model.frame.bars
        starts, runs = model.ends[rows, 0], model.ends[rows, 1] - model.ends[rows, 0]
        counts = np.maximum(np.ceil(np.linalg.norm(runs[:, :2], axis=1) / SPACING - 1e-6), 1).astype(int)
        beam = np.repeat(np.arange(len(rows)), counts)
        shares = (np.arange(len(beam)) - (np.cumsum(counts) - counts)[beam] + 0.5) / counts[beam]
        bars, points = rows[beam], starts[beam] + shares[:, None] * runs[beam]
        along = np.einsum("ni,ni->n", points - flexible.ends[bars, 0], flexible.axes[bars, 0])
        positions = along / flexible.lengths[bars]
        rigid = np.where(positions < 0, flexible.nodes[bars, 0], np.where(positions > 1, flexible.nodes[bars, 1], -1))
        own = np.array(nodes, int)
        return cls(np.vstack([points, model.frame.xyz[own]])[:, :2].copy(), bars, positions, np.append(rigid, own))


def slab_trimmers(model: FrameModel) -> set[int]:
    """Bars hardly deeper than their flat slab that span between no columns or walls. It is the slab that holds them."""
    graph = model.structure.graph
    flat = [s for plate in model.structure.floors.plates for s in plate.slabs if s.section.depth >= FLAT_SLAB]
    flush = {
        beam
        for slab in flat
        for beam in graph.sources("bounds", slab)
        if beam.material.family == slab.material.family == "concrete" and beam.section.depth < slab.section.depth + 0.11
    }
    if not flush:
        return set()
    in_spans = {bar for _, steps in between_uprights(model) for bar, _ in steps}
    return {bar for bar, segment in enumerate(model.segments) if segment.member in flush and bar not in in_spans}


def beams_by_plate(model: FrameModel) -> dict[Plate, list[int]]:
    """Beams at a floor, and rafters over it, carry it, whichever storey they are in. Beams between floors do not."""
    trimmers = slab_trimmers(model)
    rows = np.array([i for i, s in enumerate(model.segments) if s.member.role == "beam" and i not in trimmers], int)
    (start, end), found = model.ends[rows, :, 2].T, {}
    for storey in model.structure.storeys:
        in_storey = np.zeros(len(rows), bool)
        if storey.plates[0].pitched:
            in_storey = np.array([model.storeys[row] is storey for row in rows], bool)
        for plate in storey.plates:
            carries = (np.abs(start - plate.z) < _AT_PLATE) & (np.abs(end - plate.z) < _AT_PLATE)
            if plate.pitched:
                carries |= in_storey & ((start + end) / 2 > storey.floor_z + 1.0)
            found[plate] = rows[carries].tolist()
    return found


def nodes_by_plate(model: FrameModel) -> dict[Plate | None, list[Node]]:
    found = defaultdict(list)
    for node in model.nodes:
        found[node.plate].append(node)
    return found


def bare_nodes(model: FrameModel, nodes: Sequence[Node], beams: list[int]) -> list[int]:
    """Those of a floor's nodes that take its load with no beam."""
    framed = {node for bar in beams for node in model.segments[bar].nodes}
    return [model.nodes[node] for node in nodes if node not in framed and _takes_load(model, node)]


def _takes_load(model: FrameModel, node: Node) -> bool:
    return node in model.carried or not any(member.form == "beam" for member in node.members)


def bearing_lines(model: FrameModel, plate: Plate, beams: list[int]) -> Floats:
    """(lines, 2, 2): the beams and the heads of the walls that a floor can span to."""
    planes = dict.fromkeys(piece.plane for piece in model.pieces if abs(piece.plane.top - plate.z) < _AT_PLATE)
    walls = [(plane.panel.point(plane.start), plane.panel.point(plane.end)) for plane in planes]
    return np.vstack([model.ends[beams, :, :2], np.reshape(walls, (-1, 2, 2))])
