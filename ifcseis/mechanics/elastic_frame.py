"""A frame in which some floors deform in their plane.

A floor keeps its three freedoms, which are now the mean motion of its mass. A force on them is spread as that mass is.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ifcseis.arrays import Floats, Ints
from ifcseis.mechanics.assembly import Assembly
from ifcseis.mechanics.blocks import Block, strut
from ifcseis.mechanics.dissection import Dissection
from ifcseis.mechanics.frame import GROUNDING, Frame
from ifcseis.mechanics.membrane import Membrane, facet, rigid_motion
from ifcseis.mechanics.modal import Modes, ritz_modes

_IN_PLAN = np.array([0, 1, 5])


@dataclass(frozen=True)
class Diaphragm:
    """A level slab is a membrane, which the floor's nodes follow, and `masses` lie at its points.

    A roof is made of facets and struts between nodes, and `masses` lie at `nodes`.
    """

    masses: Floats
    membrane: Membrane | None = None
    nodes: Ints = field(default_factory=lambda: np.zeros(0, int))
    facets: Sequence[tuple[Ints, float]] = ()  # three nodes, and E·t
    struts: Sequence[tuple[Ints, float]] = ()  # two nodes, and E·A


@dataclass(frozen=True, kw_only=True)
class ElasticFrame(Frame):
    """A motion may have a further row for each mode: how much it has of that mode's deformation of the floors."""

    diaphragms: Mapping[int, Diaphragm]  # by floor; the others are rigid
    masses: Floats  # on the floors' freedoms

    @cached_property
    def floor_stiffness(self) -> Floats:
        stiffness = np.linalg.inv(self._mean @ self._under_unit_forces)
        return np.asarray((stiffness + stiffness.T) / 2)

    @property
    def modes(self) -> Modes:
        """Shapes give the mean motions. What they lack of unit modal mass is in the deformation of floors."""
        periods, weighted = self._weighted_modes
        return Modes(periods, weighted[: len(self.masses)] / np.sqrt(self.masses)[:, None], self.masses)

    def follow(self, floor_motion: Floats) -> Floats:
        count = len(self.masses)
        reduced = self._under_unit_forces @ (self.floor_stiffness @ floor_motion[:count])
        if len(floor_motion) > count:
            reduced += self._deformations @ floor_motion[count:]
        return self._on_nodes(reduced)

    def plan_motion(self, nodes: Ints) -> Floats:
        moved = self._in_plan(nodes) @ self._under_unit_forces @ self.floor_stiffness
        return np.asarray(moved).reshape(len(nodes), 2, len(self.masses))

    def plan_deformation(self, nodes: Ints) -> Floats:
        """(nodes, 2, modes): how they move in each mode, beyond what its mean motions give."""
        return np.asarray(self._in_plan(nodes) @ self._deformations).reshape(len(nodes), 2, self._deformations.shape[1])

    def deflect(self, loads: Any) -> Floats:
        return self._on_nodes(self._under(loads))

    def with_floors_held(self, loads: Floats) -> tuple[Floats, Floats]:
        reduced = self._under(loads)
        on_floors = self.floor_stiffness @ (self._mean @ reduced)
        return self._on_nodes(reduced - self._under_unit_forces @ on_floors), on_floors

    def _under(self, loads: Any) -> Floats:
        return self._factor.solve(self._expansion.T @ loads.reshape(self.fixed.size, -1))

    @cached_property
    def _under_unit_forces(self) -> Floats:
        return self._factor.solve(self._mean.T.tocsr())

    @cached_property
    def _weighted_modes(self) -> tuple[Floats, Floats]:
        """Periods, and shapes in the terms of `_weighted`."""
        return ritz_modes(
            lambda shapes: self._weighted(self._factor.solve(self._inertia(shapes))),
            self._weighted(self._under_unit_forces) * np.sqrt(self.masses),
            np.sqrt(self.masses)[:, None] * np.tile(np.eye(3, 2), (len(self.centres), 1)),
        )

    @cached_property
    def _deformations(self) -> Floats:
        periods, weighted = self._weighted_modes
        shapes = self._factor.solve(self._inertia(weighted * (2 * np.pi / periods) ** 2))
        return np.asarray(shapes - self._under_unit_forces @ (self.floor_stiffness @ self.modes.shapes))

    def _weighted(self, reduced: Floats) -> Floats:
        """The floors' mean motions, then how far each mass strays from them; all times the root of their mass.

        So a floor has its exact mass, centre and rotary inertia, however few points the mass is gathered at.
        """
        at_masses, with_floors, _ = self._mass_maps
        mean = self._mean @ reduced
        return np.vstack([np.sqrt(self.masses)[:, None] * mean, at_masses @ reduced - with_floors @ mean])

    def _inertia(self, weighted: Floats) -> Floats:
        """The transpose of `_weighted`."""
        at_masses, with_floors, _ = self._mass_maps
        mean, stray = weighted[: len(self.masses)], weighted[len(self.masses) :]
        on_floors = np.sqrt(self.masses)[:, None] * mean - with_floors.T @ stray
        return np.asarray(self._mean.T @ on_floors + at_masses.T @ stray)

    @property
    def _mean(self) -> Any:
        return self._mass_maps[2]

    @cached_property
    def _mass_maps(self) -> tuple[Any, Any, Any]:
        """To the masses' weighted motion, from all freedoms and from the floors'; and from all to the floors'."""
        every = sparse.eye_array(self._free_count, format="csr")
        at_masses, with_floors, means = [], [], []
        for floor, centre in enumerate(self.centres):
            own = every[self._starts[floor] : self._starts[floor + 1]]
            if (diaphragm := self.diaphragms.get(floor)) is None:
                with_floors.append(np.zeros((0, 3)))
                means.append(own)
                continue
            if diaphragm.membrane:
                places, moves = diaphragm.membrane.points, own[np.flatnonzero(np.arange(own.shape[0]) % 3 < 2)]
            else:
                places, moves = self.xyz[diaphragm.nodes, :2], self._in_plan(diaphragm.nodes)
            roots = np.repeat(np.sqrt(diaphragm.masses), 2)
            at_masses.append(sparse.diags_array(roots) @ moves)
            with_floors.append(roots[:, None] * rigid_motion(places - centre)[:, :2].reshape(-1, 3))
            means.append(sparse.csr_array(np.linalg.pinv(with_floors[-1])) @ at_masses[-1])
        return sparse.vstack(at_masses, "csr"), sparse.block_diag(with_floors, "csr"), sparse.vstack(means, "csr")

    def _floors(self) -> Iterator[tuple[Ints, Any, Floats]]:
        """For each floor: the nodes that follow it, the map to their motion in plan, and where its freedoms lie."""
        for floor, centre in enumerate(self.centres):
            nodes, diaphragm = np.flatnonzero(self.floor == floor), self.diaphragms.get(floor)
            xy, corner = self.xyz[nodes, :2], self.xyz[nodes].min(axis=0)
            if diaphragm is None:
                yield nodes, sparse.csr_array(rigid_motion(xy - centre).reshape(-1, 3)), np.tile(corner, (3, 1))
            elif membrane := diaphragm.membrane:
                points = np.insert(membrane.points, 2, np.median(self.xyz[nodes, 2]), axis=1)
                yield nodes, membrane.motion_at(xy), np.repeat(points, 3, axis=0)
            else:
                yield nodes[:0], sparse.csr_array((0, 0)), np.zeros((0, 3))

    @cached_property
    def _layout(self) -> tuple[Any, Floats, Ints]:
        """The nodes' own freedoms come first, then those of each floor."""
        nodes, maps, places = zip(*self._floors(), strict=True)
        on_floor = np.isin(np.arange(len(self.xyz)), np.concatenate(nodes))
        tied, own = (6 * np.concatenate(nodes)[:, None] + _IN_PLAN).ravel(), self._own_freedoms(on_floor)
        whole = sparse.block_diag([sparse.eye_array(len(own)), *maps], "coo")
        entries = whole.data, (np.append(own, tied)[whole.row], whole.col)
        return (
            self.ties.applied(sparse.csr_array(entries, shape=(self.fixed.size, whole.shape[1])), self.xyz, on_floor),
            np.vstack([self.xyz[own // 6], *places]),
            np.cumsum([len(own), *map(len, places)]),
        )

    @cached_property
    def _expansion(self) -> Any:
        return self._layout[0]

    @property
    def _places(self) -> Floats:
        """A membrane's freedoms are put at the near edge of what they hold.

        A cut of the solver then takes those few, and not all the nodes of the walls that it passes beside.
        """
        places, first = self._layout[1].copy(), self._starts[0]
        for freedoms, _ in self._assembly.cliques:
            of_floor = freedoms >= first
            nearest = np.where(of_floor[:, :, None], np.inf, places[freedoms, :2]).min(axis=1)
            np.minimum.at(places[:, :2], freedoms[of_floor], nearest[np.nonzero(of_floor)[0]])
        held = self._assembly.scattered[first:, :first]
        rows = np.flatnonzero(np.diff(held.indptr))
        nearest = np.minimum.reduceat(places[held.indices, :2], held.indptr[rows])
        places[first + rows, :2] = np.minimum(places[first + rows, :2], nearest)
        return places

    @property
    def _starts(self) -> Ints:
        return self._layout[2]

    @property
    def _free_count(self) -> int:
        return int(self._starts[-1])

    @cached_property
    def _factor(self) -> Dissection:
        """It is not kept for a recheck, where it would hold the memory of two sets of factors."""
        grounded = self._assembly.scattered + sparse.diags_array(GROUNDING * self._diagonal)
        return Dissection(grounded, self._places.round(3), self._assembly.cliques)

    @cached_property
    def _assembly(self) -> Assembly:
        parts = [sparse.csr_array((size, size)) for size in np.diff(self._starts, prepend=0)]
        blocks = list(self.blocks)
        for floor, diaphragm in self.diaphragms.items():
            if diaphragm.membrane:
                parts[floor + 1] = diaphragm.membrane.stiffness
            blocks += [Block(nodes, facet(self.xyz[nodes], rigidity)) for nodes, rigidity in diaphragm.facets]
            blocks += [Block(nodes, strut(self.xyz[nodes], rigidity)) for nodes, rigidity in diaphragm.struts]
        own = self._assembled(blocks)
        return own._replace(scattered=own.scattered + sparse.block_diag(parts, "csr"))
