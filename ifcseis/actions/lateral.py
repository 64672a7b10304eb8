"""A building as rigid floors on springs, and what each storey does under a set of floor forces."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifcseis.arrays import Bools, Floats, Ints
from ifcseis.codes.action import Spectrum
from ifcseis.geometry import plan
from ifcseis.idealise.loads.masses import Lump
from ifcseis.mechanics.modal import LEAST_MODES, MASS_SOUGHT, Modes, align_repeated, cqc, natural_modes
from ifcseis.mechanics.piers import plan_map
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey


@dataclass(frozen=True)
class Probes:
    """The upright members of a storey: (n, 2, freedoms) maps from floor displacements to their ends' x and y."""

    members: Sequence[Sequence[Member]]
    top: Floats
    bottom: Floats
    heights: Floats
    main: Bools  # those under the storey's main floor, which measure its twist
    freedoms: Ints | None = None  # those that the maps are from, if not all

    def motions(self, axis: int, displacements: Floats) -> tuple[Floats, Floats]:
        """Of the tops and of the bottoms along an axis, as (n, cases)."""
        own = displacements if self.freedoms is None else displacements[self.freedoms]
        return self.top[:, axis] @ own, self.bottom[:, axis] @ own


@dataclass(frozen=True)
class LateralSystem:
    """Floor f has freedoms 3f to 3f+2. The first floor of each storey is its main one."""

    stiffness: Floats
    lumps: Sequence[Lump]
    floors_of: dict[Storey, list[int]]
    probes: dict[Storey, Probes]

    @cached_property
    def masses(self) -> Floats:
        return np.array([(lump.mass, lump.mass, lump.inertia) for lump in self.lumps]).ravel()

    @property
    def rigid(self) -> "LateralSystem":
        """The building with rigid floors, on which the code defines its ratios."""
        return self

    def sway(self, forces: Floats) -> Floats:
        return np.asarray(np.linalg.solve(self.stiffness, forces), float)

    def influence(self, freedom: int) -> Floats:
        return np.tile(np.eye(3)[freedom], len(self.lumps))

    @cached_property
    def modes(self) -> Modes:
        """At least 30 modes where there are that many, and more until they hold 98% of the mass both ways."""
        modes = align_repeated(natural_modes(self.stiffness, self.masses), self.influence(0))
        held = np.min([np.cumsum(modes.effective_mass(self.influence(axis))) for axis in (0, 1)], axis=0)
        return modes.first(max(LEAST_MODES, 1 + int(np.searchsorted(held, MASS_SOUGHT))))

    @cached_property
    def torsion_shares(self) -> Floats:
        return np.asarray(self.masses[2::3] @ self.modes.shapes[2::3] ** 2)

    @property
    def deformation_shares(self) -> Floats:
        """The part of each mode's kinetic energy that is deformation of floors."""
        return np.zeros(len(self.modes.periods))

    @property
    def mode_motions(self) -> Floats:
        """The modes as displacements that probes and the frame can follow."""
        return self.modes.shapes

    @property
    def period_ratio(self) -> float | None:
        """The first mode that mainly twists over the first that mainly sways. Modes of a small part do not count."""
        moved = sum(self.modes.effective_mass(self.influence(freedom)) for freedom in range(3))
        twists = self.modes.periods[(moved > 0.05) & (self.torsion_shares > 0.5)]
        sways = self.modes.periods[(moved > 0.05) & (self.torsion_shares <= 0.5)]
        return float(twists[0] / sways[0]) if len(twists) and len(sways) else None

    def effective_mass(self, axis: int) -> float:
        return float(self.modes.effective_mass(self.influence(axis)).sum())

    def period_along(self, axis: int) -> float:
        return float(self.modes.periods[np.argmax(self.modes.effective_mass(self.influence(axis)))])

    def modal_action(self, axis: int, spectrum: Spectrum, period_factor: float) -> tuple[Floats, Floats]:
        """Floor forces and displacements, a column for each mode."""
        forces = self.modes.forces(self.influence(axis), self._alphas(spectrum, period_factor))
        return forces, self.mode_motions * self.amplitudes(axis, spectrum, period_factor)

    def amplitudes(self, axis: int, spectrum: Spectrum, period_factor: float) -> Floats:
        return self.modes.amplitudes(self.influence(axis), self._alphas(spectrum, period_factor))

    def _alphas(self, spectrum: Spectrum, period_factor: float) -> Floats:
        return np.array([spectrum.alpha(period_factor * period) for period in self.modes.periods.tolist()])

    def shear(self, storey: Storey, axis: int, forces: Floats) -> Floats:
        rows = [3 * floor + axis for higher in storey.stack() for floor in self.floors_of[higher]]
        return np.asarray(forces[rows].sum(axis=0))

    def centre_drift(self, storey: Storey, axis: int, displacements: Floats) -> Floats:
        """The drift on the vertical through the centre of mass of the storey's main floor."""
        top = self.floors_of[storey][0]
        drift = displacements[3 * top + axis]
        if storey.below is None:
            return np.asarray(drift)
        under = self.floors_of[storey.below][0]
        movement = plan_map(self.lumps[top].centre[None], np.eye(2)[[axis]], self.lumps[under].centre)[0]
        return np.asarray(drift - movement @ displacements[3 * under : 3 * under + 3])

    def centre_of_stiffness(self, storey: Storey) -> Floats:
        """Where a force on the storey's main floor makes no twist, while the floors under it are held."""
        rows = [3 * floor + k for higher in storey.stack() for floor in self.floors_of[higher] for k in range(3)]
        x, y, twist = np.linalg.solve(self.stiffness[np.ix_(rows, rows)], np.eye(len(rows))[2])[:3]
        return np.asarray(self.lumps[self.floors_of[storey][0]].centre + np.array([-y, x]) / twist)

    def specified_forces(self, axis: int, shears: dict[Storey, float]) -> Floats:
        """The static forces of 3.4.3: the steps between the combined storey shears."""
        forces = np.zeros(len(self.masses))
        for storey, floors in self.floors_of.items():
            masses = np.array([self.lumps[floor].mass for floor in floors])
            step = abs(shears[storey] - sum(shears[higher] for higher in storey.above))
            forces[3 * np.array(floors) + axis] = step * masses / masses.sum()
        return forces

    def accidental_torques(self, axis: int, forces: Floats, eccentricity: float) -> Floats:
        torques = np.zeros_like(forces)
        for storey, floors in self.floors_of.items():
            arm = eccentricity * plan.extents(storey.envelope)[1 - axis]
            torques[3 * np.array(floors) + 2] = arm * forces[3 * np.array(floors) + axis]
        return torques

    def displacement_ratio(self, storey: Storey, axis: int, cases: Floats) -> tuple[float, Sequence[Member]] | None:
        """3.4.3: the largest displacement or drift over the mean of the two extremes, and who moves most."""
        probes = self.probes[storey]
        if not len(probes.heights):
            return None
        rows = np.flatnonzero(probes.main) if probes.main.any() else np.arange(len(probes.main))
        top, bottom = (own[rows] for own in probes.motions(axis, cases))
        values = np.hstack([top, top - bottom])
        largest = np.abs(values).max(axis=0)
        ratios = largest / np.maximum(np.abs(values.max(axis=0) + values.min(axis=0)) / 2, 0.1 * largest + 1e-15)
        worst = int(np.argmax(ratios >= ratios.max() - 1e-6))  # in a symmetric building, rounding would choose the side
        moving = rows[np.abs(values[:, worst]) >= 0.999 * largest[worst]]
        return float(ratios[worst]), [member for row in moving for member in probes.members[row]]

    def drifts(self, storey: Storey, axis: int, displacements: Floats) -> Floats:
        """(probes, cases)."""
        top, bottom = self.probes[storey].motions(axis, displacements)
        return top - bottom

    def drift_ratios(self, storey: Storey, axis: int, displacements: Floats, rho: Floats) -> Floats:
        return cqc(self.drifts(storey, axis, displacements), rho) / self.probes[storey].heights

    @property
    def floor_shapes(self) -> Floats:
        """(modes, floors, 3)."""
        return self.modes.shapes.T.reshape(len(self.modes.periods), -1, 3)


@dataclass(frozen=True)
class ElasticSystem(LateralSystem):
    """With elastic floors, whose freedoms are the mean motion of their mass. Static forces are spread as that mass is.

    The displacements of modes have further rows, one for each mode, for how the floors deform besides.
    """

    with_rigid_floors: LateralSystem
    elastic_modes: Modes
    deformation_drifts: dict[Storey, Floats]  # (probes, 2, modes)

    @property
    def rigid(self) -> LateralSystem:
        return self.with_rigid_floors

    @cached_property
    def modes(self) -> Modes:
        return self.elastic_modes

    @property
    def deformation_shares(self) -> Floats:
        return np.asarray(np.maximum(1 - self.masses @ self.modes.shapes**2, 0.0))

    @property
    def mode_motions(self) -> Floats:
        return np.vstack([self.modes.shapes, np.eye(len(self.modes.periods))])

    @property
    def period_ratio(self) -> float | None:
        return self.rigid.period_ratio

    def drifts(self, storey: Storey, axis: int, displacements: Floats) -> Floats:
        mean, besides = np.split(displacements, [len(self.masses)])
        return np.asarray(
            super().drifts(storey, axis, mean) + self.deformation_drifts[storey][:, axis, : len(besides)] @ besides
        )
