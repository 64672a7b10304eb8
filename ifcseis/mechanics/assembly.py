"""The stiffness of bars and blocks on the freedoms that are solved for.

Summing the large blocks of walls into a sparse matrix would cost more than factorising it, so they stay dense.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ifcseis.arrays import Bools, Floats, Ints
from ifcseis.mechanics.blocks import Block
from ifcseis.mechanics.dissection import Cliques

_SMALL_BLOCK = 4  # nodes


class Assembly(NamedTuple):
    """The stiffness on the free freedoms is the sum of `scattered` and `cliques`."""

    scattered: Any
    cliques: list[Cliques]
    from_floors: Any  # sparse: the forces on the free freedoms, then on the floors', from the floors' motion
    reactions: Floats  # (3, nodes' freedoms): from displacements to the resultant force on the supports

    def diagonal(self) -> Floats:
        found: Floats = self.scattered.diagonal()
        for freedoms, stiffness in self.cliques:
            np.add.at(found, freedoms, np.tile(stiffness.diagonal(), (len(freedoms), 1)))
        return found


class _Map(NamedTuple):
    """From the few freedoms that move a block to those of its nodes, as the entries of a flattened matrix."""

    freedoms: Ints
    places: Ints
    values: Floats


def assembled(of_bars: Any, blocks: Sequence[Block], expansion: Any, free: int, fixed: Bools) -> Assembly:
    """`of_bars` is on all the nodes' freedoms, to which `expansion` maps from `free` ones and then the floors'."""
    small = [block for block in blocks if len(block.nodes) <= _SMALL_BLOCK]
    on_nodes = of_bars + _summed(small, of_bars.shape) if small else of_bars
    whole = expansion.T.tocsr() @ on_nodes @ expansion
    large = [block for block in blocks if len(block.nodes) > _SMALL_BLOCK]
    reactions = _support_rows(on_nodes, large, fixed)
    if not large:
        return Assembly(whole[:free, :free], [], whole[:, free:], reactions)
    cliques, from_floors = _reduced(large, expansion, free)
    return Assembly(whole[:free, :free], cliques, whole[:, free:] + from_floors, reactions)


def _support_rows(on_nodes: Any, blocks: Sequence[Block], fixed: Bools) -> Floats:
    sums = (fixed * np.eye(3, 6)[:, None]).reshape(3, -1)
    rows, is_support = np.asarray(sums @ on_nodes), np.asarray(fixed.any(axis=1))
    for block in (block for block in blocks if is_support[block.nodes].any()):
        np.add.at(rows.T, block.freedoms, block.matrices.stiffness @ sums[:, block.freedoms].T)
    return rows


def _summed(blocks: Sequence[Block], shape: tuple[int, int]) -> Any:
    parts = []
    for count in sorted({len(block.nodes) for block in blocks}):
        alike = [block for block in blocks if len(block.nodes) == count]
        freedoms = np.array([block.freedoms for block in alike])
        parts.append(_entries(np.array([block.matrices.stiffness for block in alike]), freedoms, freedoms))
    return _sparse(parts, shape)


def _reduced(blocks: Sequence[Block], expansion: Any, free: int) -> tuple[list[Cliques], Any]:
    """Equal blocks that are held alike, as in typical storeys, are reduced once."""
    nodes = np.concatenate([block.nodes for block in blocks])
    moved = expansion[(6 * nodes[:, None] + np.arange(6)).ravel()]
    sizes = np.array([6 * len(block.nodes) for block in blocks])
    groups: dict[tuple[Any, ...], list[tuple[_Map, _Map]]] = defaultdict(list)
    for block, own, floors in zip(blocks, _maps(moved[:, :free], sizes), _maps(moved[:, free:], sizes), strict=True):
        groups[block.matrices, own.places.tobytes(), own.values.tobytes(), floors.places.tobytes()].append(
            (own, floors)
        )
    cliques, entries = [], []
    for (matrices, *_), maps in groups.items():
        (inner, outer), stiffness = zip(*maps, strict=True), matrices.stiffness
        freedoms, of_floors = np.array([each.freedoms for each in inner]), np.array([each.freedoms for each in outer])
        by_own, by_floors = _dense(inner[:1], len(stiffness))[0], _dense(outer, len(stiffness))
        to_own = by_own @ stiffness
        if freedoms.size:
            cliques.append(Cliques(freedoms, to_own @ by_own.T))
        moves = by_floors.reshape(-1, len(stiffness))  # one product for all is far quicker than one for each
        on_own = (moves @ to_own.T).reshape(*of_floors.shape, len(by_own))
        on_floors = (moves @ stiffness).reshape(by_floors.shape) @ by_floors.transpose(0, 2, 1)
        gathered = np.dstack([on_own, on_floors]).transpose(0, 2, 1)
        entries.append(_entries(gathered, np.hstack([freedoms, free + of_floors]), of_floors))
    return cliques, _sparse(entries, (expansion.shape[1], expansion.shape[1] - free))


def _maps(moved: Any, sizes: Ints) -> Iterator[_Map]:
    """Splits a sparse matrix into runs of rows of the given sizes, each with only the columns that it uses."""
    starts, width = np.append(0, sizes.cumsum()), max(moved.shape[1], 1)
    bounds, rows = moved.indptr[starts], np.repeat(np.arange(starts[-1]), np.diff(moved.indptr))
    block = np.repeat(np.arange(len(sizes)), np.diff(bounds))
    used = sparse.csr_array((np.ones(len(block), bool), moved.indices, bounds), (len(sizes), width), copy=True)
    used.sum_duplicates()  # which sorts each short run by itself
    firsts, freedoms = used.indptr, used.indices.astype(int)
    in_order = np.repeat(np.arange(len(sizes)), np.diff(firsts)) * width + freedoms
    column = in_order.searchsorted(block * width + moved.indices) - firsts[block]
    places = column * sizes[block] + rows - starts[block]
    for (first, last), (start, end) in zip(pairwise(firsts.tolist()), pairwise(bounds.tolist()), strict=True):
        yield _Map(freedoms[first:last], places[start:end], moved.data[start:end])


def _dense(maps: Sequence[_Map], size: int) -> Floats:
    """(maps, freedoms, size), for maps whose entries are at the same places."""
    count = len(maps[0].freedoms)
    matrices = np.zeros((len(maps), count * size))
    matrices[:, maps[0].places] = [each.values for each in maps]
    return matrices.reshape(len(maps), count, size)


def _entries(matrices: Floats, rows: Ints, columns: Ints) -> tuple[Floats, Ints, Ints]:
    which, row, column = np.nonzero(matrices)
    return matrices[which, row, column], rows[which, row], columns[which, column]


def _sparse(entries: Sequence[tuple[Floats, Ints, Ints]], shape: tuple[int, int]) -> Any:
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    return sparse.csr_array((values, (rows, columns)), shape=shape)
