"""Modes of a lumped-mass system, and the combination of modal effects."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ifcseis.arrays import Floats

G = 9.81
LEAST_MODES = 30
MASS_SOUGHT = 0.98
_ROUNDS, _RESIDUAL = 8, 0.02  # a period's error is about the square of its residual


@dataclass(frozen=True)
class Modes:
    """Longest period first. Shapes are columns, scaled to unit modal mass."""

    periods: Floats
    shapes: Floats
    masses: Floats

    def first(self, count: int) -> "Modes":
        return Modes(self.periods[:count], self.shapes[:, :count], self.masses)

    def participation(self, influence: Floats) -> Floats:
        return self.shapes.T @ (self.masses * influence)

    def effective_mass(self, influence: Floats) -> Floats:
        """Each mode's share of the mass that the ground motion drives."""
        return self.participation(influence) ** 2 / (self.masses @ influence**2)

    def forces(self, influence: Floats, alphas: Floats) -> Floats:
        """(freedoms, modes): inertia forces for spectral accelerations in g."""
        return self.masses[:, None] * self.shapes * (self.participation(influence) * alphas * G)

    def displacements(self, influence: Floats, alphas: Floats) -> Floats:
        return self.shapes * self.amplitudes(influence, alphas)

    def amplitudes(self, influence: Floats, alphas: Floats) -> Floats:
        return self.participation(influence) * alphas * G * (self.periods / (2 * np.pi)) ** 2


def natural_modes(stiffness: Floats, masses: Floats) -> Modes:
    """All modes. A mechanism shows as a period of many minutes."""
    from scipy.linalg import eigh

    squared, shapes = eigh(stiffness, np.diag(masses))
    return Modes(2 * np.pi / np.sqrt(np.maximum(squared, 1e-12)), shapes, masses)


def ritz_modes(flexibility: Callable[[Floats], Floats], known: Floats, influences: Floats) -> tuple[Floats, Floats]:
    """Periods and shapes of a large system with unit masses: the 30 longest, and the heaviest until 98% of the mass.

    `known` are the first columns of its flexibility, and `influences` the ground's two motions on those freedoms. The
    search starts from them, so the modes found hold all of the mass even where the shortest have not converged.
    """
    size, count = known.shape
    basis, images = np.eye(size, count), known
    # By symmetry, some modes are in no response to the first freedoms.
    ahead = np.random.default_rng(0).standard_normal((size, 4))
    for turn in range(_ROUNDS + 1):
        values, vectors = (each[..., ::-1] for each in np.linalg.eigh(basis.T @ images))
        longest = vectors[:, :LEAST_MODES]
        residuals = images @ longest / values[:LEAST_MODES] - basis @ longest
        ahead = np.hstack([ahead, residuals[:, np.linalg.norm(residuals, axis=0) > _RESIDUAL]])
        if turn == _ROUNDS or not (ahead := _beyond(basis, ahead)).size:
            break
        basis, images, ahead = np.hstack([basis, ahead]), np.hstack([images, flexibility(ahead)]), ahead[:, :0]
    shares = (vectors[:count].T @ influences) ** 2 / (influences**2).sum(axis=0)
    order = np.append(np.arange(len(values))[:LEAST_MODES], LEAST_MODES + np.argsort(-shares[LEAST_MODES:].sum(axis=1)))
    enough = 1 + int(np.searchsorted(np.cumsum(shares[order], axis=0).min(axis=1), MASS_SOUGHT))
    kept = np.sort(order[: max(LEAST_MODES, enough)])
    kept = kept[values[kept] > 1e-10 * values[0]]  # any others move no mass at all
    modes = Modes(2 * np.pi * np.sqrt(values[kept]), basis @ vectors[:, kept], np.ones(size))
    return modes.periods, align_repeated(modes, np.pad(influences[:, 0], (0, size - count))).shapes


def _beyond(basis: Floats, vectors: Floats) -> Floats:
    """An orthonormal basis of what some vectors add to another."""
    vectors = vectors / np.linalg.norm(vectors, axis=0)
    vectors -= basis @ (basis.T @ vectors)
    values, turns = np.linalg.eigh(vectors.T @ vectors)
    vectors = vectors @ (turns[:, values > 1e-8] / np.sqrt(values[values > 1e-8]))
    return np.asarray(vectors - basis @ (basis.T @ vectors))


def align_repeated(modes: Modes, influence: Floats) -> Modes:
    """Turn each pair of equal periods, which the solver mixes at random, so that the first takes all of `influence`."""
    shapes = modes.shapes.copy()
    for first in np.flatnonzero(np.abs(np.diff(modes.periods)) < 1e-6 * modes.periods[:-1]):
        pair = shapes[:, first : first + 2]
        a, b = pair.T @ (modes.masses * influence)
        if norm := np.hypot(a, b):
            shapes[:, first : first + 2] = pair @ np.array([[a, -b], [b, a]]) / norm
    return Modes(modes.periods, shapes, modes.masses)


def correlation(periods: Floats, damping: float) -> Floats:
    """The CQC coefficients ρjk for equal damping."""
    ratio = periods[None, :] / periods[:, None]
    return 8 * damping**2 * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + 4 * damping**2 * ratio * (1 + ratio) ** 2)


def cqc(effects: Floats, rho: Floats) -> Floats:
    """Combine over the last axis. An identity matrix for `rho` gives SRSS."""
    return np.sqrt(np.maximum(correlated(effects, effects, rho), 0.0))


def correlated(a: Floats, b: Floats, rho: Floats) -> Floats:
    """Σ ρjk·aj·bk over the last axis."""
    weighted = (a.reshape(-1, len(rho)) @ rho).reshape(a.shape)
    return np.asarray(np.einsum("...j,...j->...", weighted, b))


def two_directions(x: Floats, y: Floats, share: float) -> Floats:
    """The larger of the two ways to let one direction lead and the other act at `share`."""
    return np.maximum(np.hypot(x, share * y), np.hypot(y, share * x))


def worst_direction(x: Floats, y: Floats, xy: Floats) -> Floats:
    """The largest CQC effect over all angles of one ground motion, from those along x and y and their `correlated`."""
    xx, yy = x**2, y**2
    return np.sqrt((xx + yy) / 2 + np.hypot((xx - yy) / 2, xy))
