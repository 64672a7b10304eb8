"""What every kind of analysis hands to the rules."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from ifcseis.actions.lateral import LateralSystem
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.reactions import Reactions
from ifcseis.actions.shafts import Shaft
from ifcseis.actions.storeys import AxisResponse
from ifcseis.actions.wind.action import WindAction
from ifcseis.idealise.walls.panels import Panel, Pier
from ifcseis.model.idealisation import IdealFloor, Idealisation, IdealPier
from ifcseis.model.results import StructureResult
from ifcseis.model.structure import Structure
from ifcseis.text import Text

BALANCE_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Balance:
    """Two independent routes to one quantity."""

    what: Text
    found: float
    expected: float
    unit: Text

    @property
    def error(self) -> float:
        return abs(self.found / self.expected - 1)


@dataclass(frozen=True)
class Opinion:
    """A result beside a hand method's. `spread` is the ratio that the method explains; None if it is only a guide."""

    what: Text
    method: Text
    found: float
    by_hand: float
    unit: Text
    spread: float | None


@dataclass(frozen=True, kw_only=True)
class Response:
    takes_storey_factors: ClassVar[bool] = False  # whether a time history can raise its forces

    method: Text
    damping: float = 0.05
    period_factor: float = 1.0
    axes: tuple[AxisResponse, AxisResponse]
    system: LateralSystem | None = None
    equilibrium: list[Balance] = field(default_factory=list)
    reactions: Reactions | None = None  # of a 3D model, where there is soil to check them against
    shafts: Sequence[Shaft] = ()
    wind: WindAction | None = None
    second_opinions: list[Opinion] = field(default_factory=list)

    @property
    def upward_force(self) -> float:
        """Of the vertical earthquake on the whole structure."""
        return 0.0

    def with_own_figures(self, result: StructureResult) -> StructureResult:
        """With the figures that only its kind of analysis gives."""
        return result

    def idealisation(self, structure: Structure) -> Idealisation | None:
        """The analysis model, as the writers see it."""
        if (system := self.system) is None:
            return None
        floors = []
        for storey, indices in system.floors_of.items():
            for plate, index in zip(storey.plates, indices, strict=False):
                lump = system.lumps[index]
                floors.append(IdealFloor(storey.name, plate.z, lump.centre, lump.mass, lump.inertia))
        return Idealisation(structure, floors, system.floor_shapes, [], None, [], [], [])

    def complete_reactions(self, loaded: LoadedStructure) -> Reactions | None:
        """With all of the weight, where the system has its own way to find them."""
        return None


def ideal_pier(panel: Panel, pier: Pier) -> IdealPier:
    storey, ends = panel.storey, np.array([panel.at(pier.start), panel.at(pier.end)])
    return IdealPier(pier.walls[0].element, storey.name, ends, (storey.bottom, storey.top), pier.thickness)
