"""A 3D model as rigid floors on springs, with the columns and wall edges at which drift is measured."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from ifcseis.actions.lateral import ElasticSystem, LateralSystem, Probes
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Lift
from ifcseis.idealise.frames.joints import Node
from ifcseis.idealise.loads.masses import Weights
from ifcseis.mechanics.elastic_frame import ElasticFrame
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey

_SHORTEST_PROBE = 1.5
Uprights = dict[tuple[Node, Node], list[Member]]  # by foot and head
Stacks = Mapping[Storey, Sequence[Sequence[Lift]]]


def between_floors(lifts: list[Lift]) -> Stacks:
    """For each storey, the chains of lifts from a floor or support up to one of its floors, or to a floor level."""
    ending_at = {lift.nodes[1]: lift for lift in lifts}
    found = defaultdict(list)
    for lift in lifts:
        head = lift.nodes[1]
        if head.plate is None and abs(head.xyz[2] - lift.storey.top) > 0.31:
            continue
        chain, foot = [lift], lift.nodes[0]
        while foot.plate is None and foot in ending_at and foot.xyz[2] > lift.storey.bottom + 0.31:
            chain.insert(0, ending_at[foot])
            foot = chain[0].nodes[0]
        if head.xyz[2] - foot.xyz[2] >= _SHORTEST_PROBE:
            found[lift.storey].append(chain)
    return found


def floor_system(
    model: FrameModel, weights: Weights, stacks: Stacks, rigid: LateralSystem | None = None
) -> LateralSystem:
    """A model with elastic floors needs the system that it had with `rigid` ones."""
    storeys, plates = model.structure.storeys, model.structure.floors.plates
    uprights: dict[Storey, Uprights] = {storey: {} for storey in storeys}
    for storey, chains in stacks.items():
        for chain in chains:
            uprights[storey][chain[0].nodes[0], chain[-1].nodes[1]] = [m for lift in chain for m in lift.members]
    for storey, own in uprights.items():
        own.update(_past_side_floors(storey, own))
    for piece in model.pieces:
        for foot, head in piece.edges:
            if head.plate and (foot.plate or foot.support) and head.xyz[2] - foot.xyz[2] >= _SHORTEST_PROBE:
                uprights[piece.plane.panel.storey].setdefault((foot, head), []).append(piece.wall)
    frame, probes, deformations = model.frame, {}, {}
    for storey, own in uprights.items():
        feet, heads = (np.array([model.nodes[ends[end]] for ends in own], int) for end in (0, 1))
        top, bottom = np.split(frame.plan_motion(np.append(heads, feet)), 2)
        freedoms = np.flatnonzero(top.any(axis=(0, 1)) | bottom.any(axis=(0, 1)))  # most often those of two floors
        probes[storey] = Probes(
            members=list(own.values()),
            top=top[:, :, freedoms],
            bottom=bottom[:, :, freedoms],
            heights=frame.xyz[heads, 2] - frame.xyz[feet, 2],
            main=np.array([_is_main(storey, *ends) for ends in own], dtype=bool),
            freedoms=freedoms,
        )
        if isinstance(frame, ElasticFrame):
            deformations[storey] = frame.plan_deformation(heads) - frame.plan_deformation(feet)
    index = {plate: floor for floor, plate in enumerate(plates)}
    floors_of = {storey: [index[plate] for plate in storey.plates] for storey in storeys}
    lumps = [weights.of_plate[plate] for plate in plates]
    if rigid and isinstance(frame, ElasticFrame):
        return ElasticSystem(frame.floor_stiffness, lumps, floors_of, probes, rigid, frame.modes, deformations)
    return LateralSystem(frame.floor_stiffness, lumps, floors_of, probes)


def _past_side_floors(storey: Storey, uprights: Uprights) -> Uprights:
    """Columns that a mezzanine holds on the way, over their whole height."""
    ending_at, found = {head: foot for foot, head in uprights}, {}
    for (foot, head), members in uprights.items():
        while head.plate is storey.plates[0] and foot in ending_at:
            members = [*uprights[ending_at[foot], foot], *members]
            foot = ending_at[foot]
            found[foot, head] = members
    return found


def _is_main(storey: Storey, foot: Node, head: Node) -> bool:
    is_on_floor = storey.below is not None and foot.plate is storey.below.plates[0]
    return head.plate is storey.plates[0] and (is_on_floor or bool(foot.support))
