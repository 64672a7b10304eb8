"""Frames by D-values, with their inflection points."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from ifcseis.actions.frames.floor_system import Stacks
from ifcseis.arrays import Floats
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Lift, Span
from ifcseis.idealise.frames.joints import Node, Segment
from ifcseis.mechanics import hand
from ifcseis.model.storeys import Storey


class DValues:
    """The columns that are no part of a wall, swaying along one axis."""

    def __init__(self, model: FrameModel, spans: Sequence[Span], stacks: Stacks, axis: int) -> None:
        self._model, self._axis = model, axis
        way, bars = np.eye(2)[axis], model.frame.bars
        self._stacks = {
            storey: [c for c in chains if not (model.pieces and any(lift.is_wall_along(way) for lift in c))]
            for storey, chains in stacks.items()
        }
        along_y = bars.axes[:, 1, axis] ** 2
        self._rigidities: list[float] = (bars.ei_z * along_y + bars.ei_y * (1 - along_y)).tolist()
        self._restraint = _restraints(model, spans, axis)
        self._totals: dict[Storey, float] = {}

    def storey_stiffness(self, storey: Storey) -> float:
        """ΣD."""
        if storey not in self._totals:
            self._totals[storey] = sum(self._stiffness(chain) for chain in self._stacks.get(storey, ()))
        return self._totals[storey]

    def inflection_points(self, shears: Mapping[Storey, float], motion: Floats) -> dict[Storey, tuple[float, float]]:
        """Up the stiffest column that runs from the base: the heights of zero moment by hand and under a 3D sway."""
        lifts = self._stiffest_column()
        if not lifts:
            return {}
        heights = np.array([lift.nodes[1].xyz[2] - lift.nodes[0].xyz[2] for lift in lifts])
        own = [shears[lift.storey] * self._stiffness([lift]) / self.storey_stiffness(lift.storey) for lift in lifts]
        columns = np.array([self._flexural(lift) for lift in lifts]) / heights
        beams = np.array([self._restraint[lift.nodes[1]] for lift in lifts])
        by_hand = hand.inflection_points(columns, beams, heights, np.array(own))
        frame, found = self._model.frame, {}
        forces = frame.end_forces(motion, np.array([lift.bars[0] for lift in lifts]))[:, :, 0]
        for lift, height, expected, own in zip(lifts, heights, by_hand.tolist(), forces, strict=True):
            bar = lift.bars[0]
            force, moment = own[:3] @ frame.bars.axes[bar], own[3:6] @ frame.bars.axes[bar]
            bending = moment[1] if self._axis == 0 else -moment[0]
            above_foot = frame.bars.ends[bar, 0, 2] - lift.nodes[0].xyz[2] + bending / force[self._axis]
            found[lift.storey] = expected, float(above_foot / height)
        return found

    def _stiffest_column(self) -> list[Lift]:
        """From a fixed base up, for as long as one lift spans each storey."""
        chains = (chain for chains in self._stacks.values() for chain in chains)
        single = {chain[0].nodes[0]: chain[0] for chain in chains if len(chain) == 1}
        feet = [lift for foot, lift in single.items() if foot.support == "fixed" and self._stiffness([lift]) > 0]
        if not feet:
            return []
        lifts = [max(feet, key=lambda lift: round(self._stiffness([lift])))]
        while (above := single.get(lifts[-1].nodes[1])) and self._stiffness([above]) > 0:
            lifts.append(above)
        return lifts

    def _flexural(self, lift: Lift) -> float:
        return self._rigidities[lift.bars[0]]

    def _stiffness(self, chain: Sequence[Lift]) -> float:
        """One column from floor to floor. Ground or landing beams cut it into lengths that act in series."""
        between = [lift.nodes[0] for lift in chain[1:] if self._restraint[lift.nodes[0]] > 0]
        flexibility = 0.0
        for foot, head in pairwise([chain[0].nodes[0], *between, chain[-1].nodes[1]]):
            height = head.xyz.item(2) - foot.xyz.item(2)
            below = None if foot.support == "fixed" else self._restraint[foot]
            stiffness = hand.d_value(self._flexural(chain[-1]) / height, height, self._restraint[head], below)
            if stiffness <= 0:
                return 0.0
            flexibility += 1 / stiffness
        return 1 / flexibility


def _restraints(model: FrameModel, spans: Sequence[Span], axis: int) -> dict[Node, float]:
    """The line stiffness of the beams at each node. A flat slab counts as its equivalent beams."""
    bars = model.frame.bars
    slabs = [(bar, s) for bar, s in enumerate(model.segments) if s.stands_for_slab and s.member.form == "beam"]
    runs = [span.bars for span in spans] + [[bar] for bar, _ in slabs]
    beams: list[Span | Segment] = [*spans, *(segment for _, segment in slabs)]
    rows, counts = np.array([bar for own in runs for bar in own], int), np.array([len(own) for own in runs], int)
    starts = np.cumsum(counts) - counts
    rigidities = np.add.reduceat(bars.ei_y[rows], starts) / counts * bars.axes[rows[starts], 0, axis] ** 2
    rigidities[np.logical_or.reduceat(bars.hinged[rows].any(axis=1), starts)] = 0.0
    found: dict[Node, float] = defaultdict(float)
    for beam, rigidity in zip(beams, rigidities.tolist(), strict=True):
        for node in beam.nodes:
            found[node] += rigidity / beam.length
    return found
