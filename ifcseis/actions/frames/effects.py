"""Forces in any set of members, under gravity and as an envelope of the earthquake."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ifcseis.actions.reactions import Reactions
from ifcseis.actions.storeys import AxisResponse
from ifcseis.arrays import Floats
from ifcseis.codes import action
from ifcseis.idealise.frames.frame_loads import FrameLoads, LoadPaths
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.loads.patches import LoadPatches
from ifcseis.mechanics.bars import batches
from ifcseis.mechanics.frame import Frame
from ifcseis.mechanics.modal import correlated, cqc, two_directions, worst_direction
from ifcseis.model.storeys import Storey

# From displacements (nodes, 6, cases) to forces (members, components, cases).
Reader = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Gravity:
    """`displacements` has a case for each level: what the members of that level see."""

    loads: FrameLoads
    displacements: Floats
    reaction: float
    on_supports: Floats  # (supported nodes, 6): the loads that go straight into them
    frame: Frame
    paths: LoadPaths

    @classmethod
    def on(cls, model: FrameModel, frame: Frame, patches: LoadPatches) -> "Gravity":
        paths = LoadPaths(model, patches)
        return cls.under(paths, frame, paths.loads(patches.weights[:, 2]))

    @classmethod
    def under(cls, paths: LoadPaths, frame: Frame, loads: FrameLoads) -> "Gravity":
        """With walls, a floor is cast after those below have shortened, and so feels only loads from itself up."""
        model = paths.model
        levels = model.structure.floors.levels if model.pieces else []
        tops = [max(storey.top for storey in level) + 0.3 for level in levels[:-1]]
        of_bar, of_node = np.minimum(model.levels, len(tops)), np.searchsorted(tops, frame.xyz[:, 2])
        cases = frame.loads_in_cases(loads.bar_loads, of_bar, loads.node_weights, of_node, len(tops) + 1)
        displacements = frame.deflect(cases)
        np.cumsum(displacements[:, :, ::-1], axis=2, out=displacements[:, :, ::-1])
        on_supports = cases.sum(axis=1).reshape(-1, 6)[frame.fixed[:, 2]]
        reaction = float(frame.reaction(displacements[:, :, :1])[2, 0] - on_supports[:, 2].sum())
        return cls(loads, displacements, reaction, on_supports, frame, paths)

    @property
    def in_bars(self) -> Floats:
        """(bars, 12): the end forces."""
        model = self.paths.model
        stage = np.minimum(model.levels, self.displacements.shape[2] - 1)
        at_ends = self.displacements[model.frame.bars.nodes, :, stage[:, None]]
        return model.frame.forces_from(at_ends.reshape(-1, 12, 1))[:, :, 0] - self.loads.bar_loads

    def of(self, read: Reader, storeys: Sequence[Storey]) -> Floats:
        stage = np.minimum(np.array([storey.level for storey in storeys], int), self.displacements.shape[2] - 1)
        return read(self.displacements)[np.arange(len(stage)), :, stage]


@dataclass(frozen=True)
class Earthquake:
    """Each direction with accidental torsion; both together without it; and the worst angle for skew members."""

    axes: tuple[AxisResponse, AxisResponse]
    shapes: Floats  # (nodes, 6, shapes), which serve both axes
    amplitudes: Sequence[Floats]  # for each axis (shapes, modes): how much of each shape its modes have
    accidental: Floats
    both_directions: bool
    skew: bool

    def modal(self, axis: int, read: Reader | None = None) -> Floats:
        """Displacements along an axis, or what is read from them, with a case for each mode."""
        own = read(self.shapes) if read else self.shapes
        return np.reshape(own.reshape(-1, own.shape[-1]) @ self.amplitudes[axis], (*own.shape[:-1], -1))

    def of(self, read: Reader, storeys: Sequence[Storey], factors: Floats | None = None) -> Floats:
        """Sizes, with every storey factor in. `factors` are more, of shape (2, members, components)."""
        return np.asarray(self.cases(read, storeys, factors).max(axis=0))

    def cases(self, read: Reader, storeys: Sequence[Storey], factors: Floats | None = None) -> Floats:
        """(cases, members, components): what `of` envelops."""
        scales = self._scales(storeys)
        return self._cases(read, scales if factors is None else scales * factors)

    def in_bars(self, model: FrameModel, factors: Floats) -> Floats:
        """(bars, 12): what `of` gives for the end forces."""
        scales, sizes = self._scales(model.storeys), np.empty((len(model.segments), 12))
        for rows in batches(len(sizes)):
            read = partial(model.frame.end_forces, bars=rows)
            sizes[rows] = self._cases(read, scales[:, rows] * factors[:, rows]).max(axis=0)
        return sizes

    def _scales(self, storeys: Sequence[Storey]) -> Floats:
        by_storey = [{storey: own.scale for storey, own in axis.storeys.items()} for axis in self.axes]
        return np.array([[own[storey] for storey in storeys] for own in by_storey])[:, :, None]

    def _cases(self, read: Reader, scales: Floats) -> Floats:
        forces, torsion = read(self.shapes), np.abs(read(self.accidental))
        rho, (along_x, along_y) = self.axes[0].rho, self.amplitudes
        x, y = (cqc(forces, own @ rho @ own.T) * scale for own, scale in zip(self.amplitudes, scales, strict=True))
        cases = [x + torsion[:, :, 0] * scales[0], y + torsion[:, :, 1] * scales[1]]
        if self.both_directions:
            cases.append(two_directions(x, y, action.CROSS_DIRECTION.values))
        if self.skew:
            together = correlated(forces, forces, along_x @ rho @ along_y.T) * scales[0] * scales[1]
            cases.append(worst_direction(x, y, together))
        return np.array(cases)


def frame_reactions(model: FrameModel, gravity: Gravity, earthquake: Earthquake) -> Reactions:
    """Scaled as the lowest storey's members are."""
    frame, first = model.frame, model.structure.storeys[0]
    supports = [node for node, index in model.nodes.items() if frame.fixed[index, 2]]
    members = [node.planes[0].panel.walls[0] if node.planes else node.members[0] for node in supports]
    scales = [-axis.storeys[first].scale for axis in earthquake.axes]
    twists = frame.support_forces(earthquake.accidental)
    return Reactions(
        frame.xyz[frame.fixed[:, 2]],
        members,
        gravity.on_supports - frame.support_forces(gravity.displacements[:, :, :1])[:, :, 0],
        [scale * earthquake.modal(axis, frame.support_forces) for axis, scale in enumerate(scales)],
        [scale * twists[:, :, axis] for axis, scale in enumerate(scales)],
        earthquake.axes[0].rho,
    )
