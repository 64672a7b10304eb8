"""The dead and the live load of each load patch, and what the building's use allows."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.codes import combinations as code
from ifcseis.codes.action import PSI
from ifcseis.codes.editions import Edition
from ifcseis.idealise.loads.patches import LoadPatch, LoadPatches
from ifcseis.model.storeys import Plate

_NOTABLE = 0.1  # of the live load on the floors


@dataclass(frozen=True)
class LiveLoads:
    """It gives a load case as the characteristic weight of each patch."""

    patches: LoadPatches
    edition: Edition

    @property
    def dead(self) -> Floats:
        return self.patches.weights[:, 0]

    @property
    def live(self) -> Floats:
        """On the floors; and on each roof its live load or its snow, whichever is more."""
        snow = {
            patch.plate: snow_of(patch) / patch.figure.area for patch in self._variable.values() if patch.use == "snow"
        }

        def weight(patch: LoadPatch) -> float:
            if patch.use == "roof":
                return code.beside_snow(_intensity(patch), snow.get(patch.plate, 0.0)) * patch.figure.area
            return snow_of(patch) if patch.use == "snow" else patch.live

        return self._case(weight)

    @property
    def reducible(self) -> Floats:
        """The part of the live load that may be reduced."""
        return self._case(lambda patch: patch.live * self.is_reducible(patch))

    @cached_property
    def is_residential(self) -> bool:
        """Whether most of the floor is of item 1(1) of GB 55001 table 4.2.2, which is reduced by storeys."""
        rooms = [patch for patch in self._on_floors if patch.use not in code.ANCILLARY.values]
        areas = [patch.figure.area for patch in rooms if self._is_home(patch)]
        return sum(areas) > sum(patch.figure.area for patch in rooms) / 2

    @cached_property
    def intensities(self) -> dict[Plate | None, float]:
        """The mean of the reducible load on each floor, in kN/m²."""
        loads, areas = defaultdict[Plate | None, float](float), defaultdict[Plate | None, float](float)
        for patch in filter(self.is_reducible, self._on_floors):
            loads[patch.plate] += patch.live
            areas[patch.plate] += patch.figure.area
        return {plate: load / areas[plate] for plate, load in loads.items()}

    @property
    def companion(self) -> float:
        """ψc: that of stores and plant rooms, if they hold a notable part of the load."""
        heavy = code.HEAVY_FLOORS.values
        stored = sum(patch.live for patch in self._on_floors if _intensity(patch) > heavy["from"] - 1e-6)
        is_heavy = stored > _NOTABLE * sum(patch.live for patch in self._on_floors)
        return heavy["companion"] if is_heavy else code.COMPANION.values["live"]

    @cached_property
    def _variable(self) -> dict[int, LoadPatch]:
        return {row: patch for row, patch in enumerate(self.patches.items) if patch.live or patch.use == "snow"}

    @cached_property
    def _on_floors(self) -> list[LoadPatch]:
        return [patch for patch in self._variable.values() if patch.use not in ("roof", "snow")]

    def _is_home(self, patch: LoadPatch) -> bool:
        return code.is_reduced_by_storeys(self.edition, patch.use, _intensity(patch))

    def is_reducible(self, patch: LoadPatch) -> bool:
        if patch.use in ("roof", "snow", "garage") or patch.plate is None:
            return False
        return not self.is_residential or patch.use in code.ANCILLARY.values or self._is_home(patch)

    def _case(self, weight: Callable[[LoadPatch], float]) -> Floats:
        weights = np.zeros(len(self.patches.items))
        weights[list(self._variable)] = [max(weight(patch), 0.0) for patch in self._variable.values()]
        return weights


def _intensity(patch: LoadPatch) -> float:
    return float(patch.live / patch.figure.area)


def snow_of(patch: LoadPatch) -> float:
    """The characteristic weight of a patch of snow."""
    return patch.gravity / PSI.values["snow"]
