"""Weight, centre of mass and rotary inertia of each floor (GB 50011 5.1.3)."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.idealise.loads.floor_loads import FloorLoads
from ifcseis.idealise.loads.patches import LoadPatches
from ifcseis.idealise.loads.self_weight import is_plastered, self_weight
from ifcseis.mechanics.modal import G
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.storeys import Plate, Storey
from ifcseis.model.structure import Structure
from ifcseis.settings.mappings import Mappings
from ifcseis.settings.project import Project


@dataclass(frozen=True)
class Lump:
    """`weight` is the representative value; `inertia` is in t·m², about the centre."""

    weight: float
    dead: float
    live: float
    centre: Floats
    inertia: float

    @property
    def mass(self) -> float:
        return self.weight / G


def combined(lumps: Iterable[Lump]) -> Lump:
    parts = list(lumps)
    weight = sum(part.weight for part in parts)
    centre = np.sum([part.weight * part.centre for part in parts], axis=0) / weight
    inertia = sum(part.inertia + part.mass * float(((part.centre - centre) ** 2).sum()) for part in parts)
    return Lump(weight, sum(part.dead for part in parts), sum(part.live for part in parts), centre, inertia)


@dataclass(frozen=True)
class Weights:
    patches: LoadPatches
    of_plate: dict[Plate, Lump]

    @cached_property
    def of_storey(self) -> dict[Storey, Lump]:
        return {s: combined(self.of_plate[plate] for plate in s.plates) for s in self.patches.floors.storeys}

    @cached_property
    def carried(self) -> dict[Storey, Lump]:
        """Each storey's own weight and all above it."""
        found: dict[Storey, Lump] = {}
        for storey in reversed(self.patches.floors.storeys):
            found[storey] = combined([self.of_storey[storey], *(found[higher] for higher in storey.above)])
        return found

    def mass_ratio(self, storey: Storey) -> float | None:
        """JGJ 3 3.5.6: a floor's mass over that of the floor below."""
        return self.of_storey[storey].weight / self.of_storey[storey.below].weight if storey.below else None


def weigh(structure: Structure, project: Project, mappings: Mappings, assumptions: Assumptions) -> Weights:
    loads = FloorLoads(structure, project, mappings, assumptions)
    finish = loads.wall_finish() if any(map(is_plastered, structure.bodies)) else 0.0
    patches = LoadPatches([*self_weight(structure, finish), *loads.patches()], structure.floors)
    shares = patches.shares().by_plate(len(structure.floors.plates))
    areas, centroids, second = patches.moments
    gyration = (second[:, 0] + second[:, 1]) / areas
    lumps = {}
    for plate, (rows, fractions) in zip(structure.floors.plates, shares, strict=True):
        dead, live, gravity = (patches.weights[rows] * fractions[:, None]).T
        if gravity.sum() < 1e-3:  # a weightless floor would have no modes
            lumps[plate] = Lump(1e-3, 1e-3, 0.0, np.array(plate.outline.centroid.coords[0]), 1e-3)
            continue
        centre = gravity @ centroids[rows] / gravity.sum()
        inertia = gravity @ (gyration[rows] + ((centroids[rows] - centre) ** 2).sum(axis=1)) / G
        lumps[plate] = Lump(float(gravity.sum()), float(dead.sum()), float(live.sum()), centre, float(inertia))
    return Weights(patches, lumps)
