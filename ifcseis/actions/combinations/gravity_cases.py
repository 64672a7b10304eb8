"""The forces in a 3D model under its dead load, and under each pattern of its live load."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ifcseis.actions.combinations import reduction
from ifcseis.actions.combinations.live_loads import LiveLoads
from ifcseis.actions.combinations.patterns import pattern_sets, runs_of
from ifcseis.actions.frames.effects import Gravity
from ifcseis.actions.frames.wall_forces import WallCuts
from ifcseis.arrays import Floats, Ints
from ifcseis.idealise.frames.frame_loads import FrameLoads, LoadPaths, gravity_loads
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Span
from ifcseis.idealise.loads.patches import LoadPatches
from ifcseis.mechanics.frame import Frame


class Patterns(NamedTuple):
    """The live load in patterns. The last is what goes straight into walls and columns."""

    displacements: Floats  # (nodes, 6, patterns)
    of_bar: Ints  # the pattern that has its load
    factors: Floats  # (bars, 12), of the reduction


class CaseForces(NamedTuple):
    """The last axis is the case: the dead load, then the live load. That is reduced, and on bars it is in patterns."""

    standing: Floats  # (bars, 12), under the dead load
    patterns: Patterns
    free_moments: Floats  # (bars, cases)
    limbs: Floats  # (limbs, foot and head, shear, compression and moment, 2)
    spandrels: Floats  # (spandrels, as in SpandrelGravity, 2)


@dataclass(frozen=True)
class GravityCases:
    """Nothing is solved until it is asked for. `frame` is the model's frame as it takes gravity."""

    model: FrameModel
    frame: Frame
    spans: Sequence[Span]
    loads: LiveLoads
    paths: LoadPaths  # of the patches of `loads`
    are_last: bool  # no other load is expected on the frame, so its factors may go once these are solved

    @cached_property
    def dead(self) -> FrameLoads:
        return self.paths.loads(self.loads.dead)

    @cached_property
    def live(self) -> FrameLoads:
        return self.paths.loads(self.loads.live)

    @cached_property
    def cuts(self) -> WallCuts:
        return WallCuts(self.model)

    @cached_property
    def forces(self) -> CaseForces:
        model, runs = self.model, runs_of(self.model, self.spans)
        dead, loaded = Gravity.under(self.paths, self.frame, self.dead), np.flatnonzero(self.live.bar_loads.any(axis=1))
        sets = pattern_sets(model, runs, loaded) if len(loaded) else loaded
        count = sets.max(initial=-1) + 2
        pattern_of = np.full(len(runs), count - 1)
        pattern_of[loaded] = sets
        at_nodes = np.full(len(self.frame.xyz), count - 1)
        on_nodes = self.frame.loads_in_cases(self.live.bar_loads, pattern_of, self.live.node_weights, at_nodes, count)
        moved = self.frame.deflect(on_nodes)
        whole = moved.sum(axis=2, keepdims=True)
        live = model.frame.end_forces(whole)[:, :, 0] - self.live.bar_loads
        part, factors = np.zeros_like(whole), np.ones_like(live)
        if reduction.may_apply(model, runs, self.loads, live):
            part, reducible = self._solved(self.paths.loads(self.loads.reducible))
            factors = reduction.on_bars(model, runs, self.loads, live, reducible)
        if self.are_last:
            self.frame.release_factors()
        standing, free_moments = dead.in_bars, np.zeros((len(runs), 1 + count))
        free_moments[:, 0] = self.dead.free_moments
        free_moments[loaded, 1 + sets] = (self.live.free_moments * factors[:, 4])[loaded]
        return CaseForces(
            standing,
            Patterns(moved, pattern_of, factors),
            free_moments,
            self._in_limbs(dead, np.dstack([whole, part])),
            self._in_spandrels(dead, whole, standing, live),
        )

    def live_in_bars(self, rows: Ints) -> Floats:
        """(bars, 12, patterns): the end forces in some bars."""
        displacements, pattern_of, factors = self.forces.patterns
        live = self.model.frame.end_forces(displacements, rows)
        live[np.arange(len(live)), :, pattern_of[rows]] -= self.live.bar_loads[rows]
        live *= factors[rows, :, None]
        return live

    def under(self, patches: LoadPatches) -> tuple[Floats, Floats]:
        """The end forces and the free moments of the bars under some other load."""
        own = gravity_loads(self.model, patches)
        return self._solved(own)[1], own.free_moments

    def _solved(self, loads: FrameLoads) -> tuple[Floats, Floats]:
        """Displacements, as one case, and end forces."""
        moved = self.frame.deflect(self.frame.node_loads(loads.bar_loads, loads.node_weights)[:, :, None])
        return moved, self.model.frame.end_forces(moved)[:, :, 0] - loads.bar_loads

    def _in_limbs(self, dead: Gravity, moved: Floats) -> Floats:
        """`moved` is under all of the live load, and under its reducible part."""
        if not self.model.pieces or not (limbs := self.cuts.limbs):
            return np.zeros((0, 2, 3, 2))
        storeys = [limb.storey for limb in limbs]
        standing = dead.of(self.cuts.in_limbs, storeys).reshape(-1, 2, 3) + self.cuts.own_weights
        live, reducible = np.moveaxis(self.cuts.in_limbs(moved).reshape(-1, 2, 3, 2), -1, 0)
        if self.loads.is_residential:
            places = np.array([limb.plane.panel.at((limb.start + limb.end) / 2) for limb in limbs])
            factors = reduction.by_storeys(self.model, storeys, places)[:, None]
            live[:, :, 1] *= reduction.on_whole(factors, live[:, :, 1], reducible[:, :, 1])
        return np.stack([standing, live], axis=-1)

    def _in_spandrels(self, dead: Gravity, moved: Floats, standing: Floats, live: Floats) -> Floats:
        """`standing` and `live` are the bars' end forces."""
        if not self.model.pieces or not (spandrels := self.cuts.spandrels):
            return np.zeros((0, 3, 2))
        storeys, read = [each.plane.panel.storey for each in spandrels], self.cuts.in_spandrels
        cases = (self.dead, standing, dead.of(read, storeys)[:, 0]), (self.live, live, read(moved)[:, 0, 0])
        return np.dstack([self.cuts.spandrel_loads.under(*case) for case in cases])
