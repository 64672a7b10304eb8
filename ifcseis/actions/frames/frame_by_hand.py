"""Frames by D-values, with their inflection points."""

from collections.abc import Mapping, Sequence

import numpy as np

from ifcseis.actions.frames.floor_system import Stacks
from ifcseis.arrays import Floats
from ifcseis.geometry.bulk import owners, split
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Lift, Span
from ifcseis.idealise.frames.joints import Segment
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
        self._rigidities = bars.ei_z * along_y + bars.ei_y * (1 - along_y)
        self._restraints = _restraints(model, spans, axis)
        self._is_fixed = np.array([node.support == "fixed" for node in model.nodes], bool)
        every = self._stiffnesses([chain for chains in self._stacks.values() for chain in chains]).tolist()
        self._of_chains = dict(zip(self._stacks, split(every, map(len, self._stacks.values())), strict=True))

    def storey_stiffness(self, storey: Storey) -> float:
        """ΣD."""
        return float(sum(self._of_chains.get(storey, ())))

    def inflection_points(self, shears: Mapping[Storey, float], motion: Floats) -> dict[Storey, tuple[float, float]]:
        """Up the stiffest column that runs from the base: the heights of zero moment by hand and under a 3D sway."""
        lifts = self._stiffest_column()
        if not lifts:
            return {}
        heights = np.array([lift.nodes[1].xyz[2] - lift.nodes[0].xyz[2] for lift in lifts])
        shares = self._stiffnesses([[lift] for lift in lifts]) / [self.storey_stiffness(lift.storey) for lift in lifts]
        columns = self._rigidities[[lift.bars[0] for lift in lifts]] / heights
        beams = self._restraints[[self._model.nodes[lift.nodes[1]] for lift in lifts]]
        by_hand = hand.inflection_points(columns, beams, heights, shares * [shears[lift.storey] for lift in lifts])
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
        single = {
            chain[0].nodes[0]: (chain[0], stiffness)
            for storey, chains in self._stacks.items()
            for chain, stiffness in zip(chains, self._of_chains[storey], strict=True)
            if len(chain) == 1
        }
        feet = [(lift, stiffness) for foot, (lift, stiffness) in single.items() if foot.support == "fixed"]
        above = max((own for own in feet if own[1] > 0), key=lambda own: round(own[1]), default=None)
        lifts = []
        while above and above[1] > 0:
            lifts.append(above[0])
            above = single.get(lifts[-1].nodes[1])
        return lifts

    def _stiffnesses(self, chains: Sequence[Sequence[Lift]]) -> Floats:
        """Of columns from floor to floor. Ground or landing beams cut one into lengths that act in series."""
        joints, z, restraints = self._model.arrays.joints, self._model.frame.xyz[:, 2], self._restraints
        lifts, counts = [lift for chain in chains for lift in chain], np.array([len(chain) for chain in chains], int)
        lowest, highest = (np.array([lift.bars[end] for lift in lifts], int) for end in (0, -1))
        lasts, starts = np.cumsum(counts) - 1, restraints[joints[lowest, 0]] > 0
        starts[lasts - counts + 1] = True
        ends = np.roll(starts, -1)  # a length ends with the lift under the one that starts the next
        feet, heads, chain = joints[lowest[starts], 0], joints[highest[ends], 1], owners(counts)[starts]
        heights = z[heads] - z[feet]
        columns = self._rigidities[lowest[lasts]][chain] / heights
        fixed, held = (hand.d_value(columns, heights, restraints[heads], below) for below in (None, restraints[feet]))
        stiffnesses = np.where(self._is_fixed[feet], fixed, held)
        flexibilities = np.divide(1, stiffnesses, out=np.full(len(feet), np.inf), where=stiffnesses > 0)
        return np.asarray(1 / np.bincount(chain, flexibilities, len(chains)))


def _restraints(model: FrameModel, spans: Sequence[Span], axis: int) -> Floats:
    """The line stiffness of the beams at each node. A flat slab counts as its equivalent beams."""
    bars, slabs = model.frame.bars, np.flatnonzero(model.arrays.stands_for_slab & model.arrays.is_beam).tolist()
    runs = [span.bars for span in spans] + [[bar] for bar in slabs]
    beams: list[Span | Segment] = [*spans, *(model.segments[bar] for bar in slabs)]
    rows, counts = np.array([bar for own in runs for bar in own], int), np.fromiter(map(len, runs), int)
    starts = np.cumsum(counts) - counts
    rigidities = np.add.reduceat(bars.ei_y[rows], starts) / counts * bars.axes[rows[starts], 0, axis] ** 2
    rigidities[np.logical_or.reduceat(bars.hinged[rows].any(axis=1), starts)] = 0.0
    ends = np.array([model.nodes[node] for beam in beams for node in beam.nodes], int)
    return np.asarray(np.bincount(ends, np.repeat(rigidities / [beam.length for beam in beams], 2), len(model.nodes)))
