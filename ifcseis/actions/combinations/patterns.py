"""Live load patterns: the spans in a few sets, each loaded by itself. A member takes the sets that harm it."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ifcseis.arrays import Ints
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Span

_SETS = 12  # on a floor
_NEARER = 10  # how much worse it is to share a set with a span that is one step nearer


def runs_of(model: FrameModel, spans: Sequence[Span]) -> Ints:
    """For each bar, the first bar of its span, or else itself."""
    runs = np.arange(len(model.segments))
    runs[[bar for span in spans for bar in span.bars]] = [span.bars[0] for span in spans for _ in span.bars]
    return runs


def pattern_sets(model: FrameModel, runs: Ints, loaded: Ints) -> Ints:
    """The set of each of the `loaded` bars. Spans near each other, or on adjacent floors, are kept apart."""
    firsts, run = np.unique(runs[loaded], return_inverse=True)
    meets = (np.ones(2 * len(loaded)), (np.repeat(run, 2), model.frame.bars.nodes[loaded].ravel()))
    at_nodes = sparse.csr_array(meets, shape=(len(firsts), len(model.frame.xyz)))
    middles = np.column_stack([np.bincount(run, own) for own in model.ends[loaded].mean(axis=1).T])
    # In order of place, so that the order of the file does not matter.
    order = np.lexsort((middles / np.bincount(run)[:, None]).round(1).T)
    in_order, sets = at_nodes[order], np.empty(len(firsts), int)
    sets[order] = _floor_by_floor((in_order @ in_order.T).astype(bool))
    odd = model.levels[firsts] % 2
    return np.asarray(np.unique(2 * sets + odd, return_inverse=True)[1][run])


def _floor_by_floor(touching: Any) -> Ints:
    """The sets, from which spans touch. Floors whose spans touch alike are done once."""
    groups = connected_components(touching, directed=False)[1]
    order = np.argsort(groups, kind="stable")
    grouped, sets = touching[order][:, order].sorted_indices(), np.empty(len(order), int)
    done: dict[tuple[bytes, bytes], Ints] = {}
    for start, stop in pairwise(np.append(0, np.cumsum(np.bincount(groups))).tolist()):
        entries = slice(grouped.indptr[start], grouped.indptr[stop])
        bounds, near = grouped.indptr[start : stop + 1] - entries.start, grouped.indices[entries] - start
        if (key := (bounds.tobytes(), near.tobytes())) not in done:
            done[key] = _least_crowded(sparse.csr_array((np.ones(len(near)), near, bounds)))
        sets[order[start:stop]] = done[key]
    return sets


def _least_crowded(touching: Any) -> Ints:
    """Span by span, the set that has the least nearness to it among the earlier spans."""
    second = (touching @ touching).astype(bool).astype(float)
    nearness = _NEARER * (_NEARER * touching + second) + (second @ touching).astype(bool)
    earlier, sets = sparse.tril(nearness, -1, "csr"), np.zeros(touching.shape[0], int)
    for row, (a, b) in enumerate(pairwise(earlier.indptr.tolist())):
        sets[row] = np.bincount(sets[earlier.indices[a:b]], earlier.data[a:b], _SETS).argmin()
    return sets
