"""Which beams are designed, and between which supports."""

from collections.abc import Iterator, Sequence

import numpy as np

from ifcseis.arrays import Bools, Floats
from ifcseis.codes.combinations import REDISTRIBUTION
from ifcseis.idealise.frames.bearers import slab_trimmers
from ifcseis.idealise.frames.frame_parts import Span, Steps, span_of, supports_of, walk
from ifcseis.idealise.frames.joints import Node
from ifcseis.systems.concrete.design.basis import STUB, Basis
from ifcseis.text import msg

_SHORTEST = 0.1


def designed_spans(basis: Basis) -> Iterator[Span]:
    """Every concrete span and cantilever, but for those that tie the foundations."""
    response, floors = basis.response, basis.loaded.structure.floors
    on_footings = {lift.nodes[1] for lift in response.lifts if lift.nodes[0].support and lift.clear_height < STUB}

    def ties_foundations(span: Span) -> bool:
        if (z := span.nodes[0].xyz.item(2)) > floors.ground_floor + 0.3:
            return False
        is_low = z - span.members[0].section.depth < floors.base + STUB
        is_footed = any(node.support or node in on_footings for node in span.nodes)
        return is_low or is_footed

    for span in (*response.spans, *_other_spans(basis)):
        is_concrete = all(member.material.family == "concrete" for member in span.members)
        if is_concrete and span.clear_length > _SHORTEST and not ties_foundations(span):
            yield span


def eased_shares(basis: Basis, spans: Sequence[Span], is_borne: Bools) -> Floats:
    """(spans, 2): cast beams pass a part of gravity's moment at each support to the span, in the basic combinations.

    Cantilevers, transfer and coupling beams do not; nor does an end that balances a cantilever, or hangs from its span.
    """
    is_special = [
        span.overhangs or span.transfers or span.couples or span.members[0].material.precast for span in spans
    ]
    is_ductile, shares = is_borne & ~np.array(is_special), np.zeros((len(spans), 2))
    if is_ductile.any():
        what, stated = msg("Moment redistribution"), basis.loaded.project.analysis.redistribution
        why = msg("cast beams keep this share of gravity's support moments in the basic combinations (JGJ 3 5.2.3)")
        default = basis.loaded.assumptions.default
        shares[is_ductile] = 1 - default(stated, REDISTRIBUTION.values, what, why, "analysis.redistribution", "low")
    if roots := {span.nodes[0] for span in spans if span.overhangs}:
        shares *= [[node not in roots for node in span.nodes] for span in spans]
    return shares


def _other_spans(basis: Basis) -> Iterator[Span]:
    """Cantilevers, and beams that rest on beams. Where two of those cross, the forces tell which holds the other."""
    response = basis.response
    model = response.model
    if not (free := set(model.free_beams).difference([bar for span in response.spans for bar in span.bars])):
        return
    free -= slab_trimmers(model)
    supports = supports_of(model, response.spans)
    for root, steps in basis.cantilevers:
        if free.issuperset(bars := [bar for bar, _ in steps]):
            free.difference_update(bars)
            yield span_of(model, root, steps, overhangs=True)

    def to_support(start: Node, first: int) -> Steps:
        steps: Steps = []
        for bar, node in walk(model, start, first):
            if bar not in free or (steps and basis.bears(*steps[-1]) and basis.bears(bar, steps[-1][1])):
                break
            steps.append((bar, node))
            if node in supports:
                break
        return steps

    for seed in sorted(free):
        while seed in free:
            first, start = to_support(model.segments[seed].nodes[1], seed)[-1]
            steps = to_support(start, first)
            free.difference_update(bar for bar, _ in steps)
            if steps[-1][1] is not start:
                yield span_of(model, start, steps)
