"""A building along one axis as a chain of storey springs, derived from its 3D model."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifcseis.actions.lateral import LateralSystem
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.arrays import Floats
from ifcseis.mechanics.modal import G, Modes, natural_modes
from ifcseis.model.storeys import Storey
from ifcseis.text import msg, translatable

_LEAST_SHEAR = 0.1  # of a storey's drift


@dataclass(frozen=True)
class Chain:
    """Bottom up. With a `rigidity`, EI, the storeys bend as well as shear."""

    storeys: list[Storey]
    masses: Floats
    stiffnesses: Floats
    rigidity: float | None = None

    @cached_property
    def heights(self) -> Floats:
        return np.array([storey.height for storey in self.storeys])

    @cached_property
    def carried(self) -> Floats:
        return G * above(self.masses)

    @cached_property
    def flexibility(self) -> Floats:
        summed = np.tril(np.ones((len(self.masses),) * 2))
        return summed @ (summed.T / self.stiffnesses[:, None]) + _bending(self.heights) / (self.rigidity or np.inf)

    @cached_property
    def modes(self) -> Modes:
        return natural_modes(np.asarray(np.linalg.inv(self.flexibility), float), self.masses)


def above(values: Floats) -> Floats:
    """Each row with all those after it."""
    return np.cumsum(values[::-1], axis=0)[::-1]


def main_stack(loaded: LoadedStructure) -> list[Storey] | None:
    """None where towers branch."""
    storeys = loaded.structure.floors.main_storeys
    if loaded.structure.is_factory or len({storey.level for storey in storeys}) < len(storeys):
        return None
    return storeys


def chain_of(loaded: LoadedStructure, storeys: list[Storey], system: LateralSystem, axis: int) -> Chain:
    """Its springs give the 3D model's drifts under forces that rise with height. EI is fitted to every unit load."""
    rows = [3 * system.floors_of[storey][0] + axis for storey in storeys]
    flexibility = system.sway(np.eye(len(system.masses))[:, rows])[rows]
    masses = -np.diff([loaded.weights.carried[storey].weight for storey in storeys], append=0.0) / G
    heights, rigidity = np.array([storey.height for storey in storeys]), None
    forces = masses * np.cumsum(heights)
    drifts = np.maximum(np.diff(flexibility @ forces, prepend=0.0), 1e-12)
    if _storey_model(loaded) != "shear":
        bending = _bending(heights)
        by_bending = np.diff(bending @ forces, prepend=0.0)
        most = float(((1 - _LEAST_SHEAR) * drifts / by_bending).min())
        if (compliance := min(_fitted_compliance(flexibility, bending), most)) > 0:
            rigidity, drifts = 1 / compliance, drifts - compliance * by_bending
    return Chain(storeys, masses, above(forces) / drifts, rigidity)


def _storey_model(loaded: LoadedStructure) -> str:
    system, stated = loaded.structure.system, loaded.project.history.model
    sways_in_shear = system in ("rc-frame", "steel-frame") or system.endswith("masonry")
    usual = translatable("shear") if sways_in_shear else translatable("flexure-shear")
    why = msg("frames and masonry sway mostly in shear; walls and braces bend too")
    return loaded.assumptions.default(stated, usual, msg("Storey model"), why, "history.model", "low")


def _fitted_compliance(flexibility: Floats, bending: Floats) -> float:
    """1/EI, by least squares together with a shear spring in each storey."""
    from scipy.optimize import nnls  # slow to load, and few buildings need it

    summed = np.tril(np.ones(flexibility.shape))
    by_shear = [np.outer(column, column).ravel() for column in summed.T]
    terms = np.column_stack([*by_shear, bending.ravel() / bending.max()])
    weights, _ = nnls(terms, flexibility.ravel() / flexibility.max(), maxiter=100 * len(flexibility))
    return float(weights[-1] * flexibility.max() / bending.max())


def _bending(heights: Floats) -> Floats:
    """The flexibility of a cantilever of unit EI whose curvature is even within each storey."""
    tops = np.cumsum(heights)
    arms = np.maximum(tops[:, None] - (tops - heights / 2), 0)
    return np.asarray(arms @ (heights[:, None] * arms.T))
