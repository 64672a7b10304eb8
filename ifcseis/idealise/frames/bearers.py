"""The beams and nodes of a frame that take the load of a floor, a roof or a landing, as points in plan."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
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
        each = partial(np.repeat, repeats=counts, axis=0)  # from beams to their points
        shares = (np.arange(counts.sum()) - each(np.cumsum(counts) - counts) + 0.5) / each(counts)
        bars, points = each(rows), each(starts) + shares[:, None] * each(runs)
        along = np.einsum("ni,ni->n", points - each(flexible.ends[rows, 0]), each(flexible.axes[rows, 0]))
        positions, (near, far) = along / each(flexible.lengths[rows]), each(flexible.nodes[rows]).T
        rigid = np.where(positions < 0, near, np.where(positions > 1, far, -1))
        own = np.array(nodes, int)
        return cls(np.vstack([points[:, :2], model.frame.xyz[own, :2]]), bars, positions, np.append(rigid, own))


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
    is_bearer = model.arrays.has_role("beam")
    is_bearer[list(slab_trimmers(model))] = False
    rows = np.flatnonzero(is_bearer)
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
    rows, is_framed = (model.nodes[node] for node in nodes), model.arrays.nodes_of(np.array(beams, int))
    return [row for row in rows if not is_framed[row] and _takes_load(model, model.arrays.nodes[row])]


def _takes_load(model: FrameModel, node: Node) -> bool:
    return node in model.carried or not any(member.form == "beam" for member in node.members)


def bearing_lines(model: FrameModel, plate: Plate, beams: list[int]) -> Floats:
    """(lines, 2, 2): the beams and the heads of the walls that a floor can span to."""
    planes = dict.fromkeys(piece.plane for piece in model.pieces if abs(piece.plane.top - plate.z) < _AT_PLATE)
    walls = [(plane.panel.point(plane.start), plane.panel.point(plane.end)) for plane in planes]
    return np.vstack([model.ends[beams, :, :2], np.reshape(walls, (-1, 2, 2))])
