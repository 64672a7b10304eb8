"""The basic combinations of one structure, and the forces that they are made of."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ifcseis.actions.combinations.by_kind import importance_factor, wind_with_earthquake
from ifcseis.actions.frames.effects import Reader
from ifcseis.actions.frames.response import FrameResponse
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.arrays import Floats, Ints
from ifcseis.codes import combinations as code
from ifcseis.mechanics.bars import batches
from ifcseis.model.storeys import Storey


@dataclass(frozen=True)
class BasicActions:
    """The last axis of forces is the case: the dead load, the live load or its patterns, and the wind each way."""

    loaded: LoadedStructure
    response: FrameResponse

    @cached_property
    def importance(self) -> float:
        return importance_factor(self.loaded)

    @cached_property
    def combinations(self) -> list[code.Combination]:
        edition, companion = self.loaded.project.edition, self.response.gravity_cases.loads.companion
        return code.basic_combinations(edition, bool(self.response.wind), companion, self.importance)

    @cached_property
    def names(self) -> list[str]:
        return [each.name for each in self.combinations]

    @cached_property
    def factors(self) -> Floats:
        """(combinations, 4)."""
        return np.array([each.factors for each in self.combinations])

    @cached_property
    def bars(self) -> Floats:
        """(bars, 12, cases)."""
        return self.in_bars(np.arange(len(self.response.model.segments)), range(12))

    def in_bars(self, bars: Ints, components: Sequence[int]) -> Floats:
        """A part of `bars`, which is too large to make for a tall building unless all of it is read."""
        cases = self.response.gravity_cases
        forces = np.empty((len(bars), len(components), self.free_moments.shape[1]))
        forces[:, :, 0] = cases.forces.standing[bars[:, None], components]
        for rows in batches(len(bars)):
            forces[rows, :, 1:-2] = cases.live_in_bars(bars[rows])[:, components]
        forces[:, :, -2:] = self._wind_in_bars[bars[:, None], components]
        return forces

    @cached_property
    def free_moments(self) -> Floats:
        """(bars, cases)."""
        return np.pad(self.response.gravity_cases.forces.free_moments, ((0, 0), (0, 2)))

    @cached_property
    def limbs(self) -> Floats:
        """(limbs, foot and head, shear, compression and moment, cases), in the order of the response's."""
        cases, storeys = self.response.gravity_cases, [forces.limb.storey for forces in self.response.limbs]
        wind = self._wind(cases.cuts.in_limbs, storeys, 6)
        return np.concatenate([cases.forces.limbs, wind.reshape(-1, 2, 3, 2)], axis=3)

    @cached_property
    def spandrels(self) -> Floats:
        """(spandrels, 3, cases): as in `SpandrelGravity`. Those of gravity are sizes."""
        cases = self.response.gravity_cases
        storeys = [forces.spandrel.plane.panel.storey for forces in self.response.spandrels]
        wind = self._wind(cases.cuts.in_spandrels, storeys, 1)
        return np.dstack([cases.forces.spandrels, wind * np.array([[1.0], [1.0], [0.0]])])

    def greatest(self, cases: Floats) -> Floats:
        """The last axis becomes the combination. Each takes the patterns of live load that add to it."""
        rows = cases.reshape(-1, cases.shape[-1])
        parts = rows[:, [0, 1, -2, -1]]
        parts[:, 1] = np.maximum(rows, 0.0)[:, 1:-2] @ np.ones(cases.shape[-1] - 3)  # whole rows clip twice as fast
        return np.reshape(parts @ self.factors.T, (*cases.shape[:-1], len(self.factors)))

    def least(self, cases: Floats) -> Floats:
        return -self.greatest(-cases)

    def sizes(self, cases: Floats) -> Floats:
        return np.maximum(self.greatest(cases), self.greatest(-cases))

    @property
    def wind_with_earthquake(self) -> float:
        """ψw·γw of 5.4.1."""
        return wind_with_earthquake(self.loaded.project.edition, self.response.wind)

    def seismic_name(self, vertical_share: float = 0.0) -> str:
        """Of the combination with the horizontal earthquake, for a member that may take the vertical one too."""
        return code.seismic_name(self.loaded.project.edition, bool(vertical_share), self.wind_with_earthquake)

    @cached_property
    def seismic(self) -> FrameResponse:
        """The response, with the wind that 5.4.1 adds counted as so much more earthquake."""
        response, share = self.response, self.wind_with_earthquake / self.loaded.project.edition.gamma_eh
        if not share:
            return response
        in_bars, in_limbs, in_spandrels = (
            share * np.abs(own[..., -2:]).max(axis=-1) for own in (self._wind_in_bars, self.limbs, self.spandrels)
        )
        return replace(
            response,
            seismic=response.seismic + in_bars,
            limbs=[replace(own, seismic=own.seismic + w) for own, w in zip(response.limbs, in_limbs, strict=True)],
            spandrels=[
                replace(own, seismic=own.seismic + w)
                for own, w in zip(response.spandrels, in_spandrels[:, 0].tolist(), strict=True)
            ],
        )

    @cached_property
    def _wind_in_bars(self) -> Floats:
        return self._wind(self.response.model.frame.end_forces, self.response.model.storeys, 12)

    def _wind(self, read: Reader, storeys: Sequence[Storey], components: int) -> Floats:
        """(members, components, 2), with each storey's second-order factor."""
        if not (self.response.wind and storeys):
            return np.zeros((len(storeys), components, 2))
        by_storey = {
            storey: [axis.storeys[storey].second_order for axis in self.response.axes] for storey in set(storeys)
        }
        factors = self.response.wind.for_strength * np.array([by_storey[storey] for storey in storeys])
        return np.asarray(read(self._wind_displacements) * factors[:, None])

    @cached_property
    def _wind_displacements(self) -> Floats:
        wind, system = self.response.wind, self.response.system
        assert wind and system
        return self.response.model.frame.under_floor_forces(wind.floor_forces(system))
