"""Bars and blocks with rigid floors: assembly, condensation to the floors, and recovery of forces."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ifcseis.arrays import Bools, Floats, Ints
from ifcseis.mechanics.assembly import Assembly, assembled
from ifcseis.mechanics.bar_matrices import BarMatrices
from ifcseis.mechanics.bars import Bars, batches
from ifcseis.mechanics.blocks import Block
from ifcseis.mechanics.dissection import Dissection
from ifcseis.mechanics.ties import Ties

# A spring this weak on every freedom lets a mechanism be factorised, found and named.
GROUNDING = 1e-13
_WORTH_KEEPING = 2000  # freedoms


@dataclass(frozen=True)
class Frame:
    """Floor f moves by freedoms 3f to 3f+2: x, y and twist about its centre."""

    xyz: Floats  # (nodes, 3)
    fixed: Bools  # (nodes, 6)
    floor: Ints  # (nodes,): the rigid floor that a node follows in plan, or -1
    centres: Floats  # (floors, 2)
    bars: Bars
    blocks: Sequence[Block] = ()
    ties: Ties = field(default_factory=Ties)

    @cached_property
    def floor_stiffness(self) -> Floats:
        forces, free = self._assembly.from_floors, self._free_count
        condensed = forces[free:].toarray() + forces[:free].T @ self._inner_response
        return np.asarray((condensed + condensed.T) / 2)

    def loose_nodes(self) -> Bools:
        """Nodes that can move without straining any bar while the floors are held."""
        scale = np.sqrt(self._diagonal)
        motion = np.random.default_rng(0).uniform(0.5, 1.5, self._free_count) / scale
        # Inverse iteration keeps a mechanism whole and shrinks all else by the grounding's weakness.
        for _ in range(3):
            motion = self._factor.solve(GROUNDING * self._diagonal * motion)
            if not (is_loose := np.abs(motion * scale) > 1e-4).any():
                return np.zeros(len(self.xyz), bool)
        moving = self._expansion[:, : self._free_count] @ is_loose.astype(float)
        return np.asarray(moving.reshape(-1, 6)[:, :3].any(axis=1))

    def follow(self, floor_motion: Floats) -> Floats:
        """(nodes, 6, cases): displacements that go with floor displacements of shape (3·floors, cases)."""
        reduced = np.empty((self._expansion.shape[1], floor_motion.shape[1]))
        np.matmul(self._inner_response, floor_motion, out=reduced[: self._free_count])
        reduced[self._free_count :] = floor_motion
        return self._on_nodes(reduced)

    def under_floor_forces(self, forces: Floats) -> Floats:
        """(nodes, 6, cases): displacements under static forces of shape (3·floors, cases)."""
        return self.follow(np.asarray(np.linalg.solve(self.floor_stiffness, forces), float))

    def release(self) -> None:
        """Frees the memory of its factors and of what was solved with them. They are made again if they are needed."""
        self.release_factors()
        vars(self).pop("_inner_response", None)

    def release_factors(self) -> None:
        """The same, but it still follows its floors at no cost."""
        for name in ("_assembly", "_factor"):
            vars(self).pop(name, None)

    def node_loads(self, bar_loads: Floats, node_weights: Floats) -> Floats:
        """(nodes, 6), from local equivalent loads on bars and downward loads on nodes."""
        of_bar, of_node = np.zeros(len(bar_loads), int), np.zeros(len(node_weights), int)
        return np.asarray(self.loads_in_cases(bar_loads, of_bar, node_weights, of_node, 1).toarray()).reshape(-1, 6)

    def loads_in_cases(self, bar_loads: Floats, of_bar: Ints, node_weights: Floats, of_node: Ints, count: int) -> Any:
        """Sparse, (6·nodes, cases): the same, with the load of each bar and of each node in one of `count` cases."""
        forces = np.append(self.bars.on_nodes(self.xyz, bar_loads), -node_weights)
        rows, cases = np.append(self._bar_dofs, 6 * np.arange(len(of_node)) + 2), np.append(of_bar.repeat(12), of_node)
        acts = forces != 0
        return sparse.csr_array((forces[acts], (rows[acts], cases[acts])), shape=(self.fixed.size, count))

    def plan_motion(self, nodes: Ints) -> Floats:
        """(nodes, 2, 3·floors): how some nodes move in x and y with the floors."""
        rows, free = self._in_plan(nodes), self._free_count
        return np.asarray(rows[:, :free] @ self._inner_response + rows[:, free:].toarray()).reshape(
            len(nodes), 2, 3 * len(self.centres)
        )

    def deflect(self, loads: Any) -> Floats:
        """(nodes, 6, cases): displacements under node loads of the same shape, or as from `loads_in_cases`."""
        reduced, on_floors = self._held(loads)
        inner, floors = np.split(reduced, [self._free_count])
        floors[:] = np.linalg.solve(self.floor_stiffness, on_floors)
        for rows in batches(len(inner)):  # with walls, the whole product is large
            inner[rows] += self._inner_response[rows] @ floors
        return self._on_nodes(reduced)

    def with_floors_held(self, loads: Floats) -> tuple[Floats, Floats]:
        """Displacements under node loads while the floors are held, and the forces that would move the floors."""
        reduced, on_floors = self._held(loads)
        return self._on_nodes(reduced), on_floors

    def _held(self, loads: Any) -> tuple[Floats, Floats]:
        forces, free = self._expansion.T @ loads.reshape(self.fixed.size, -1), self._free_count
        reduced = self._factor.solve(forces)
        reduced[free:] = 0.0
        return reduced, forces[free:] + (forces[:free].T @ self._inner_response).T

    def end_forces(self, displacements: Floats, bars: Ints | slice = slice(None)) -> Floats:
        """(bars, 12, cases): local forces on the flexible ends."""
        nodes = self.bars.nodes[bars]
        return self._bar_matrices.forces(displacements[nodes].reshape(len(nodes), 12, displacements.shape[2]), bars)

    def forces_from(self, at_ends: Floats) -> Floats:
        """The same, from the displacements of each bar's two nodes."""
        return self._bar_matrices.forces(at_ends, slice(None))

    def reaction(self, displacements: Floats) -> Floats:
        """(3, cases): the resultant force on the supports' nodes that holds the members in a shape."""
        return self._assembly.reactions @ displacements.reshape(self.fixed.size, -1)

    def support_forces(self, displacements: Floats) -> Floats:
        """(supported nodes, 6, cases): the forces that hold the members in a shape."""
        is_support, cases = self.fixed[:, 2], displacements.shape[2]
        row_of, forces = np.cumsum(is_support) - 1, np.zeros((is_support.sum(), 6, cases))
        bars = np.flatnonzero(is_support[self.bars.nodes].any(axis=1))
        on_supports = self.bars.of_rows(bars)
        turned = on_supports.transformation(self.xyz).transpose(0, 2, 1) @ self.end_forces(displacements, bars)
        parts = [(on_supports.nodes.ravel(), turned)]
        standing = (block for block in self.blocks if is_support[block.nodes].any())
        parts += [(b.nodes, b.matrices.stiffness @ displacements[b.nodes].reshape(-1, cases)) for b in standing]
        for nodes, own in parts:
            np.add.at(forces, row_of[nodes[is_support[nodes]]], own.reshape(-1, 6, cases)[is_support[nodes]])
        return forces

    def _on_nodes(self, reduced: Floats) -> Floats:
        return np.asarray(self._expansion @ reduced).reshape(len(self.xyz), 6, -1)

    def _in_plan(self, nodes: Ints) -> Any:
        return self._expansion[(6 * nodes[:, None] + (0, 1)).ravel()]

    @cached_property
    def _bar_matrices(self) -> BarMatrices:
        return BarMatrices(self.bars, self.xyz)

    @cached_property
    def _bar_dofs(self) -> Ints:
        return (6 * self.bars.nodes[:, :, None] + np.arange(6)).reshape(-1, 12)

    @cached_property
    def _expansion(self) -> Any:
        """Sparse map from the free freedoms, then the floors' freedoms, to all six of every node."""
        tied, own = np.flatnonzero(self.floor >= 0), self._own_freedoms(self.floor >= 0)
        first = len(own) + 3 * self.floor[tied]
        arm = self.xyz[tied, :2] - self.centres[self.floor[tied]]
        rows = np.concatenate([own, 6 * tied, 6 * tied + 1, 6 * tied + 5, 6 * tied, 6 * tied + 1])
        columns = np.concatenate([np.arange(len(own)), first, first + 1, first + 2, first + 2, first + 2])
        values = np.concatenate([np.ones(len(own) + 3 * len(tied)), -arm[:, 1], arm[:, 0]])
        shape = self.fixed.size, len(own) + 3 * len(self.centres)
        return self.ties.applied(sparse.csr_array((values, (rows, columns)), shape=shape), self.xyz, self.floor >= 0)

    def _own_freedoms(self, on_floor: Bools) -> Ints:
        """Those of the nodes that no support, floor or tie takes."""
        taken = self.fixed | self.ties.taken(len(self.xyz))
        taken[np.flatnonzero(on_floor)[:, None], [0, 1, 5]] = True
        return np.flatnonzero(~taken)

    @property
    def _free_count(self) -> int:
        return int(self._expansion.shape[1]) - 3 * len(self.centres)

    @cached_property
    def _assembly(self) -> Assembly:
        return self._assembled(self.blocks)

    def _assembled(self, blocks: Sequence[Block]) -> Assembly:
        dofs = self._bar_dofs.ravel()
        to_nodes = sparse.csr_array((np.ones(len(dofs)), (dofs, np.arange(len(dofs)))), (self.fixed.size, len(dofs)))
        return assembled(
            to_nodes @ self._bar_matrices.on_nodes(self._bar_dofs, self.fixed.size),
            blocks,
            self._expansion,
            self._free_count,
            self.fixed,
        )

    @property
    def _places(self) -> Floats:
        """Where each free freedom lies."""
        return np.asarray(self.xyz[self._own_freedoms(self.floor >= 0) // 6])

    @cached_property
    def _diagonal(self) -> Floats:
        """As a scale. It is rounded, or a change to one member would reach the grounding of all the others."""
        diagonal = self._assembly.diagonal().astype(np.float32).astype(float)
        least = np.median(diagonal)  # a freedom that no bar stiffens, such as the rotation of a pin, needs one too
        if self._free_count >= _WORTH_KEEPING:
            least = 2 ** np.log2(least).round()
        return np.asarray(np.maximum(diagonal, least))

    @cached_property
    def _factor(self) -> Dissection:
        grounded = self._assembly.scattered + sparse.diags_array(GROUNDING * self._diagonal)
        return Dissection(grounded, self._places.round(3), self._assembly.cliques, self._free_count >= _WORTH_KEEPING)

    @cached_property
    def _inner_response(self) -> Floats:
        return self._factor.solve(-self._assembly.from_floors[: self._free_count])
