"""The marks of each level, gathered by the place in plan that gets one label."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.model.marks import BeamFigures, Mark, Trace
from ifcseis.model.structure import Structure

_ROOF_BRACES = "factory.roof-brace-capacity"


class Level(NamedTuple):
    """`marks` follows its `places`."""

    number: int
    rules: set[str]
    places: tuple[Trace, ...]
    marks: list[list[Mark]]


def levels_of(structure: Structure, marks: Iterable[Mark]) -> Iterator[Level]:
    on_level: dict[int, list[Mark]] = defaultdict(list)
    numbers = {storey: storey.level for storey in structure.storeys}
    for mark in marks:
        if (number := numbers.get(mark.storey)) is not None:
            on_level[number].append(mark)
    upright, arranged = cache(_upright), cache(_arranged)  # typical storeys have the same traces
    for number, own in sorted(on_level.items()):
        if _ROOF_BRACES in (rules := {mark.rule for mark in own}):
            own = list(map(_as_drawn, own))
        by_trace = defaultdict(list)
        for mark in own:
            by_trace[mark.trace].append(mark)
        by_place: dict[Trace, list[Mark]] = {}
        for trace, there in by_trace.items():
            place, is_reversed = upright(trace)
            by_place.setdefault(place, []).extend(map(_reversed, there) if is_reversed else there)
        places, rows = arranged(tuple(by_place))
        gathered: list[list[Mark]] = [[] for _ in places]
        for row, there in zip(rows, by_place.values(), strict=True):
            gathered[row] += there
        yield Level(number, rules, places, gathered)


def _as_drawn(mark: Mark) -> Mark:
    """The level braces of a roof have the form of beams."""
    return replace(mark, trace=mark.trace._replace(form="brace")) if mark.rule == _ROOF_BRACES else mark


def _reversed(mark: Mark) -> Mark:
    if not isinstance(own := mark.figures, BeamFigures):
        return mark
    return replace(mark, figures=own._replace(top_at_start=own.top_at_end, top_at_end=own.top_at_start))


def _upright(trace: Trace) -> tuple[Trace, bool]:
    """To the centimetre, and run as its text is read: from the left, or from the front. Also whether that turned it."""
    start, end = ((round(x + 1e-6, 2), round(y + 1e-6, 2)) for x, y in (trace.start, trace.end))
    is_reversed = (end[0] - start[0]) + 0.1 * (end[1] - start[1]) < 0
    start, end = (end, start) if is_reversed else (start, end)
    return Trace(trace.form, start, end, round(trace.width + 1e-6, 2)), is_reversed


def _arranged(traces: Sequence[Trace]) -> tuple[tuple[Trace, ...], list[int]]:
    """The places of labels, and the row of each trace's among them.

    Columns come first and then the shortest, which have the least choice of place.
    """
    widest = _widest_steps([trace for trace in traces if trace.form == "column"])
    places = sorted(
        (trace for trace in traces if trace not in widest),
        key=lambda own: (own.form != "column", round(math.dist(own.start, own.end), 1), own),
    )
    rows = {place: row for row, place in enumerate(places)}
    return tuple(places), [rows[widest.get(trace, trace)] for trace in traces]


def _widest_steps(columns: list[Trace]) -> dict[Trace, Trace]:
    """The steps of a column share the label of the widest. It is given for each of the others."""
    columns = sorted(columns, key=lambda own: (-math.dist(own.start, own.end) - own.width, own))
    boxes = [(own.start[0], own.start[1] - own.width / 2, own.end[0], own.end[1] + own.width / 2) for own in columns]
    outlines = shapely.box(*np.reshape(boxes, (-1, 4)).T)
    found: dict[Trace, Trace] = {}
    for step, widest in sorted(shapely.STRtree(outlines).query(shapely.centroid(outlines), "intersects").T.tolist()):
        if widest < step and columns[widest] not in found:
            found.setdefault(columns[step], columns[widest])
    return found
