"""What lies round a window on a plan: the grid lines with their bubbles, and the scale."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from ifcseis.arrays import Floats
from ifcseis.model.elements import Placement
from ifcseis.model.marks import Point
from ifcseis.model.structure import Model
from ifcseis.outputs.annotated.boxes import Bounds, Box, bounds_round
from ifcseis.outputs.annotated.drawing import Axis, Drawing, Path
from ifcseis.outputs.annotated.layout import width_of
from ifcseis.outputs.annotated.taken import Block, Taken

_RADIUS = 1.15  # of a bubble, in sizes of the text
_ROWS = 3  # of bubbles, where lines lie close
_LONGEST_TAG = 8
_SAME_LINE = 0.05  # m
_CIRCLE = [(math.cos(step * math.pi / 16), math.sin(step * math.pi / 16)) for step in range(33)]


class Caption(NamedTuple):
    text: str
    centre: Point
    size: float


@dataclass(frozen=True)
class Frame:
    bounds: Bounds
    layers: dict[str, list[Path]]  # by style
    captions: list[Caption]


def axes_of(model: Model, placement: Placement) -> list[Axis]:
    """In a structure's own axes. Exporters repeat a grid in every storey, and in every file."""
    found = {}
    for tag, points in (line for source in model.sources for line in source.contents.grid_lines):
        local = placement.to_local(points)[:, :2]
        found[tag, local.round(2).tobytes()] = local
    return [Axis(tag[:_LONGEST_TAG], shapely.LineString(local).simplify(0.002)) for (tag, _), local in found.items()]


def grown(bounds: Bounds, margin: float) -> Bounds:
    left, front, right, back = bounds
    return left - margin, front - margin, right + margin, back + margin


def frame_of(drawing: Drawing, window: Bounds) -> Frame:
    size, radius = drawing.layout.size, _RADIUS * drawing.layout.size
    layers: dict[str, list[Path]] = {"grid": [], "bubble": []}
    captions, taken = [], Taken(4 * radius)
    for tag, points in _crossing(drawing.axes, window):
        path = [(x, y) for x, y in points.tolist()]
        if tag and (centre := _bubble(path, radius, taken)):
            layers["bubble"].append([(centre[0] + radius * u, centre[1] + radius * v) for u, v in _CIRCLE])
            # Chinese characters, as in 甲 and 乙, are wider than any letter.
            width = width_of(tag) if tag.isascii() else len(tag)
            captions.append(Caption(tag, centre, min(1.2 * size, 1.75 * radius / width)))
        layers["grid"].append(path)
    bubbles = (grown((*each.centre, *each.centre), radius) for each in captions)
    left, front, right, back = grown(bounds_round([window, *bubbles]), size / 2)
    metres = next((length for length in (50, 20, 10, 5, 2) if length < (right - left) / 4), 1)
    start, end, y = left + size, left + size + metres, front - size
    layers["scale"] = [[(start, y + size / 3), (start, y), (end, y), (end, y + size / 3)]]
    captions.append(Caption(f"{metres} m", (end + 1.8 * size, y + size / 6), size))
    return Frame((left, y - size, right, back), layers, captions)


def _crossing(axes: Iterable[Axis], window: Bounds) -> Iterator[tuple[str, Floats]]:
    """The lines that reach a window, each once, from the left or the front. Straight ones run right across it."""
    box, seen = shapely.box(*window), dict[str, list[shapely.LineString]]()
    for tag, line in (axis for axis in axes if box.intersects(axis.line)):
        points = shapely.get_coordinates(line)
        if len(points) == 2:
            reach = box.length * (points[1] - points[0]) / line.length
            line = shapely.LineString([points[0] - reach, points[1] + reach])
        for part in shapely.get_parts(shapely.line_merge(shapely.clip_by_rect(line, *window))):
            if all(part.hausdorff_distance(other) > _SAME_LINE for other in seen.setdefault(tag, [])):
                seen[tag].append(part)
                points = shapely.get_coordinates(part)
                run = points[-1] - points[0]
                yield tag, points if run[np.abs(run).argmax()] >= 0 else points[::-1]


def _bubble(path: list[Point], radius: float, taken: Taken) -> Point | None:
    """At the start of a line or else at its end, and farther out where both are taken. The line is led up to it."""
    for row in range(_ROWS):
        for inner, outer, place in ((path[1], path[0], 0), (path[-2], path[-1], len(path))):
            last = Box.between(inner, outer, 0.0)
            centre = last.at(last.half_length + (1.3 + 2.1 * row) * radius, 0.0)
            if taken.has_room(block := Block(Box(centre, (1.0, 0.0), 2 * radius, 2 * radius))):
                taken.add(block)
                path.insert(place, centre)
                return centre
    return None
