"""The forces in piers and spandrels, from the cuts through their shells and the bars that are cast into them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ifcseis.actions.frames.effects import Earthquake, Gravity, Reader
from ifcseis.actions.frames.spandrel_loads import SpandrelGravity, SpandrelLoads
from ifcseis.arrays import Floats, Ints
from ifcseis.geometry.groups import group_labels
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.walls.mid_planes import Junction, MidPlane
from ifcseis.idealise.walls.shells import Limb, Spandrel
from ifcseis.mechanics.blocks import gauge_rows
from ifcseis.model.storeys import Storey


class WallCuts:
    def __init__(self, model: FrameModel) -> None:
        self.model = model
        # Where each cut's gauges come among those of all the pieces, in threes.
        self._gauges: dict[object, list[int]] = defaultdict(list)
        for index, what in enumerate(what for piece in model.pieces for what in piece.cuts):
            self._gauges[what].append(index)
        self.limbs: list[Limb] = list(dict.fromkeys(what[0] for what in self._gauges if isinstance(what, tuple)))
        self.spandrels = [what for what in self._gauges if isinstance(what, Spandrel)]

    def in_limbs(self, displacements: Floats) -> Floats:
        """(limbs, 6, cases): shear, compression and moment at the foot, then at the head."""
        forces = self._read(self._limb_rows, displacements).reshape(-1, 3, displacements.shape[2])
        rows, bars, turns = self._end_columns
        np.add.at(forces, rows, turns @ self.model.frame.end_forces(displacements, bars))
        return forces.reshape(len(self.limbs), 6, displacements.shape[2])

    @cached_property
    def sections(self) -> Ints:
        """For each limb, the number of the whole section, such as an L or a box, that it is cast into."""
        first_at: dict[tuple[Storey, Junction], int] = {}
        pairs = [
            (index, first_at.setdefault((limb.storey, junction), index))
            for index, limb in enumerate(self.limbs)
            for station, junction in limb.plane.stops
            if limb.start - 0.01 <= station <= limb.end + 0.01
        ]
        return np.array(group_labels(len(self.limbs), pairs), int)

    def in_limbs_and_sections(self, displacements: Floats) -> Floats:
        """(limbs, 7, cases): the last is the compression at the foot of the limb's whole section."""
        forces = self.in_limbs(displacements)
        totals = np.zeros_like(forces[:, 1])
        np.add.at(totals, self.sections, forces[:, 1])
        return np.concatenate([forces, totals[self.sections, None]], axis=1)

    def in_spandrels(self, displacements: Floats) -> Floats:
        """(spandrels, 1, cases): the shear at mid-span."""
        forces = self._read(self._spandrel_rows, displacements)[:, None]
        rows, bars, upward = self._bars_across
        np.add.at(forces, rows, upward @ self.model.frame.end_forces(displacements, bars)[:, :3])
        return forces

    @cached_property
    def own_weights(self) -> Floats:
        """(limbs, 2, 3) to add. Walls weigh on the floors in the model, so both cuts see the load at mid-height."""
        middles = np.array([(limb.plane.bottom + limb.plane.top) / 2 for limb in self.limbs])
        below = middles[:, None] - np.reshape([limb.heights for limb in self.limbs], (-1, 2))
        weights = np.zeros((len(self.limbs), 2, 3))
        weights[:, :, 1] = (below.T * [limb.area * limb.wall.material.unit_weight for limb in self.limbs]).T
        return weights

    @cached_property
    def spandrel_loads(self) -> SpandrelLoads:
        return SpandrelLoads(self.model, self.spandrels)

    @staticmethod
    def _read(rows: Any, displacements: Floats) -> Floats:
        return np.asarray(rows @ displacements.reshape(-1, displacements.shape[2]))

    @cached_property
    def _limb_rows(self) -> Any:
        return self._rows([(limb, end) for limb in self.limbs for end in (0, 1)], (0, 1, 2))

    @cached_property
    def _spandrel_rows(self) -> Any:
        return self._rows(self.spandrels, (1,))

    def _rows(self, cuts: Sequence[object], forces: Sequence[int]) -> Any:
        """Sparse map from displacements to some of the three forces at each cut, summed over its pieces."""
        parts = [[3 * index + force for index in self._gauges[cut]] for cut in cuts for force in forces]
        pointers, frame = np.cumsum([0, *map(len, parts)]), self.model.frame
        wanted = np.array([row for own in parts for row in own], int)
        gauges = gauge_rows(frame.blocks[: len(self.model.pieces)], wanted, frame.fixed.size)
        # The rows of one cut follow each other, and a sparse row may hold a column twice.
        return sparse.csr_array((gauges.data, gauges.indices, gauges.indptr[pointers]), (len(parts), frame.fixed.size))

    @cached_property
    def _bars_in(self) -> dict[MidPlane, list[int]]:
        found = defaultdict(list)
        for bar, (segment, host) in enumerate(zip(self.model.segments, self.model.hosts, strict=True)):
            if host:
                for plane in segment.edged():
                    found[plane].append(bar)
        return found

    @cached_property
    def _bars_across(self) -> tuple[Ints, Ints, Floats]:
        """For each bar across the middle of a spandrel: the spandrel, the bar, and the map from its forces to shear."""
        runs: dict[MidPlane, list[tuple[int, float, float, float]]] = {}
        for plane in dict.fromkeys(spandrel.plane for spandrel in self.spandrels):
            bars, station_of = self._bars_in[plane], plane.panel.station_of
            ends = zip(bars, self.model.ends[bars].tolist(), strict=True)
            runs[plane] = [(bar, station_of(start), station_of(end), start[2]) for bar, (start, end) in ends]
        found = []
        for row, spandrel in enumerate(self.spandrels):
            middle, (_, _, bottom, top) = spandrel.middle, spandrel.box
            for bar, start, end, z in runs[spandrel.plane]:
                if (start <= middle < end or end <= middle < start) and bottom < z <= top + 0.01:
                    found.append((row, bar, 1 if start < end else -1))
        rows, across, signs = np.array(found, int).reshape(-1, 3).T
        return rows, across, signs[:, None, None] * self.model.frame.bars.axes[across, None, :, 2]

    @cached_property
    def _end_columns(self) -> tuple[Ints, Ints, Floats]:
        """For each column that a cut passes through: the cut, the bar, and the map from its end forces to the cut's."""
        found, places, segments = [], [], self.model.segments
        for index, limb in enumerate(self.limbs):
            stations = {column: station for station, column in limb.columns}
            for bar in self._bars_in[limb.plane] if stations else ():
                if (station := stations.get(segments[bar].member)) is None:
                    continue
                foot, head = segments[bar].ends[:, 2].tolist()
                for end, z in enumerate((limb.heights[0] + 0.01, limb.heights[1] - 0.01)):
                    if foot <= z < head:
                        found.append((2 * index + end, bar))
                        places.append((*limb.plane.panel.line[2:], station - (limb.start + limb.end) / 2, z - foot))
        rows, bars = np.array(found, int).reshape(-1, 2).T
        u, v, lever, rise = np.reshape(places, (-1, 4)).T[:, :, None]
        x, y, up = np.moveaxis(self.model.frame.bars.axes[bars], 2, 0)  # the global axes, in those of each bar
        along, turns = u * x + v * y, np.zeros((len(bars), 3, 12))
        turns[:, 0, :3], turns[:, 1, :3], turns[:, 2, :3] = along, up, lever * up + rise * along
        turns[:, 2, 3:6] = v * x - u * y
        return rows, bars, turns


@dataclass(frozen=True)
class LimbForces:
    """As (foot and head, shear, compression and moment). `seismic` holds sizes."""

    limb: Limb
    gravity: Floats
    seismic: Floats
    section: int  # the same for limbs that are cast together
    section_gravity: float  # the compression in all of them
    at_foot: Floats  # for each case of the earthquake: its axial force, its moment, and its section's axial force


@dataclass(frozen=True)
class SpandrelForces:
    spandrel: Spandrel
    gravity: SpandrelGravity
    seismic: float  # the shear


def wall_forces(
    cuts: WallCuts, gravity: Gravity, standing: Floats, earthquake: Earthquake, factors: Mapping[Storey, Floats]
) -> tuple[list[LimbForces], list[SpandrelForces]]:
    """`standing` holds the bars' end forces under gravity. `factors` raise the walls' forces along x and y."""
    if not cuts.model.pieces:
        return [], []
    unraised = np.ones(2)

    def effects(read: Reader, parts: Sequence[Limb | Spandrel]) -> tuple[Floats, Floats]:
        storeys = [part.plane.panel.storey for part in parts]
        raised = np.reshape([factors.get(storey, unraised) for storey in storeys], (-1, 2)).T[:, :, None]
        return gravity.of(read, storeys), earthquake.cases(read, storeys, raised).swapaxes(0, 1)

    own, cases = effects(cuts.in_limbs_and_sections, cuts.limbs)
    at_ends, seismic = own[:, :6].reshape(-1, 2, 3) + cuts.own_weights, cases[:, :, :6].max(axis=1).reshape(-1, 2, 3)
    sections = cuts.sections.tolist(), own[:, 6].tolist()
    limbs = list(map(LimbForces, cuts.limbs, at_ends, seismic, *sections, cases[:, :, [1, 2, 6]]))
    own, cases = effects(cuts.in_spandrels, cuts.spandrels)
    loads = map(SpandrelGravity._make, cuts.spandrel_loads.under(gravity.loads, standing, own[:, 0]).tolist())
    return limbs, list(map(SpandrelForces, cuts.spandrels, loads, cases.max(axis=(1, 2)).tolist()))
