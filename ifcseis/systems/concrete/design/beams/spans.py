"""Which beams are designed, and between which supports."""

from collections.abc import Iterator, Sequence

from ifcseis.codes.combinations import REDISTRIBUTION
from ifcseis.design.basic_forces import Eased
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


def eased_spans(basis: Basis, spans: Sequence[Span]) -> list[Eased]:
    """Cast beams pass a part of gravity's moment from their supports to their spans, in the basic combinations.

    Cantilevers, transfer and coupling beams do not; nor does an end that balances a cantilever, or hangs from its span.
    """
    roots = {span.nodes[0] for span in spans if span.overhangs}

    def is_ductile(span: Span) -> bool:
        is_special = span.overhangs or span.transfers or span.couples or span.members[0].material.precast
        return not is_special and basis.is_borne(span)

    ductile, share = [is_ductile(span) for span in spans], 0.0
    if any(ductile):
        what, stated = msg("Moment redistribution"), basis.loaded.project.analysis.redistribution
        why = msg("cast beams keep this share of gravity's support moments in the basic combinations (JGJ 3 5.2.3)")
        default = basis.loaded.assumptions.default
        share = 1 - default(stated, REDISTRIBUTION.values, what, why, "analysis.redistribution", "low")
    return [
        Eased(span, (share * (own and span.nodes[0] not in roots), share * (own and span.nodes[1] not in roots)))
        for span, own in zip(spans, ductile, strict=True)
    ]


def _other_spans(basis: Basis) -> Iterator[Span]:
    """Cantilevers, and beams that rest on beams. Where two of those cross, the forces tell which holds the other."""
    response = basis.response
    model, supports = response.model, supports_of(response.model, response.spans)
    beams = (bar for bar, s in enumerate(model.segments) if s.member.form == "beam" and not s.stands_for_slab)
    free = {bar for bar in beams if not model.hosts[bar]} - {bar for span in response.spans for bar in span.bars}
    if free:
        free -= slab_trimmers(model)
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
