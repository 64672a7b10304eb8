"""From the marks of a structure to its sheets. Typical storeys are laid out once."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import zip_longest

from ifcseis.keeping import Shelf, fingerprint
from ifcseis.model.marks import Trace
from ifcseis.model.results import Results, StructureResult
from ifcseis.outputs.annotated.backdrop import Backdrop, backdrop_of, rings_of
from ifcseis.outputs.annotated.boxes import Box, bounds_round
from ifcseis.outputs.annotated.drawing import Axis, Drawing, Sheet
from ifcseis.outputs.annotated.frame import axes_of, grown
from ifcseis.outputs.annotated.gathering import levels_of
from ifcseis.outputs.annotated.layout import Request, laid_out, width_of
from ifcseis.outputs.annotated.notation import KINDS, Kind, Label
from ifcseis.text import Text, plural

_LEAST_SIDE = 15.0  # m; the text of a smaller plan is no smaller for that
_DRAWINGS = Shelf(most=200, shared=False)


@dataclass(frozen=True)
class _Wanted:
    """A sheet before it is laid out."""

    level: int
    kind: Kind
    labels: Sequence[Label]


def sheets_of(results: Results, figures: StructureResult) -> list[Sheet]:
    """Of one structure, from the bottom up."""
    structure = results.model.structures[results.structures.index(figures)]
    if not (levels := list(levels_of(structure, results.marks))):
        return []
    rings = rings_of(structure, [structure.floors.levels[level.number] for level in levels])
    shared_backdrop = cache(backdrop_of)
    alike: dict[tuple[Backdrop, Kind, tuple[int, ...]], list[_Wanted]] = defaultdict(list)
    for level, own in zip(levels, rings, strict=True):
        for kind in (kind for kind in KINDS if any(rule.startswith(kind.rules) for rule in level.rules)):
            if labels := {row: label for row, label in enumerate(map(kind.label, level.marks)) if label}:
                wanted = _Wanted(level.number, kind, list(labels.values()))
                alike[shared_backdrop(own, level.places), kind, tuple(labels)].append(wanted)
    axes, found = axes_of(results.model, structure.placement), {}
    sizes: dict[tuple[Kind, int], float] = {}
    for (backdrop, kind, rows), group in alike.items():
        by_member = zip(*(each.labels for each in group), strict=True)
        requests = [_request(backdrop.members[row], own) for row, own in zip(rows, by_member, strict=True)]
        # A storey with about as many labels as an earlier one starts from its size of text, which spares tries.
        similar = kind, round(5 * math.log(len(rows)))
        given = backdrop, requests, axes, sizes.get(similar, math.inf)
        drawing = _DRAWINGS.kept(partial(fingerprint, *given), partial(_drawing, *given))
        sizes[similar] = drawing.layout.size
        for each in group:
            name = figures.storeys[each.level].name
            found[each.level, KINDS.index(kind)] = _sheet(name, each, requests, drawing)
    return [found[key] for key in sorted(found)]


def _request(trace: Trace, labels: Sequence[Label]) -> Request:
    """With room for the label of any of the storeys."""

    def widths(texts: Iterable[tuple[str, ...]]) -> tuple[float, ...]:
        return tuple([max(map(width_of, row)) for row in zip_longest(*texts, fillvalue="")])

    return Request(trace, widths({own.above for own in labels}), widths({own.below for own in labels}))


def _drawing(backdrop: Backdrop, requests: Sequence[Request], axes: Sequence[Axis], largest: float) -> Drawing:
    left, front, right, back = backdrop.bounds
    layout = laid_out(requests, backdrop.members, max(right - left, back - front, _LEAST_SIDE), largest)
    layers = dict(backdrop.layers)
    layers["leader"] = [spot.leader for spot in layout.spots if spot and spot.leader]
    bounds = bounds_round([backdrop.bounds, *(line.bounds for spot in layout.spots if spot for line in spot.lines)])
    return Drawing(grown(bounds, layout.size / 2), layers, axes, [Box.of(own.trace) for own in requests], layout)


def _sheet(storey: str, wanted: _Wanted, requests: Sequence[Request], drawing: Drawing) -> Sheet:
    lines = [
        [*above, *[""] * (len(request.above) - len(above)), *below] if spot else []
        for (above, below, _), request, spot in zip(wanted.labels, requests, drawing.layout.spots, strict=True)
    ]
    inks = [label.ink for label in wanted.labels]
    used = set(zip([request.trace.form for request in requests], inks, strict=True))
    shown = {(form, ink) for form, own in used for ink in ("plain", "column", own)}
    key = [line for line in wanted.kind.key if any((form, line.ink) in shown for form in line.forms)]
    key = [line for line in key if any(line.sign in text for own in lines for text in own)]
    note: Text = ""
    if missing := drawing.layout.spots.count(None):
        note = plural(
            "{count} member has no room for its figures. See the findings.",
            "{count} members have no room for their figures. See the findings.",
            missing,
        )
    return Sheet(wanted.level, storey, wanted.kind, drawing, lines, inks, key, note)
