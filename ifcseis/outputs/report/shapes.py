"""Solids and plan figures as the report's scripts take them, in whole millimetres."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, cast

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometry, Ints
from ifcseis.geometry.extrusion import extrude
from ifcseis.geometry.solid import Shape
from ifcseis.model.elements import Body
from ifcseis.settings.vocabulary import STRUCTURAL

IN_PLAN = ("floor", "beam", "ring-beam", "brace", "infill", "bearing-wall", "tie-column", "column")
_MOST_FACES = 400  # of a stair, railing or fitting; a more detailed one is drawn as its box
Rings = list[list[int]]


class Shapes:
    """Each is listed once, however many bodies have it."""

    def __init__(self) -> None:
        self._rows: dict[Shape, int] = {}
        self._uses: set[tuple[Shape, str]] = set()  # with a role

    def rows_of(self, bodies: Sequence[Body]) -> list[int]:
        shapes, rows = [body.solid.shape for body in bodies], self._rows
        self._uses.update(zip(shapes, [body.element.role for body in bodies], strict=True))
        return [rows.setdefault(shape, len(rows)) for shape in shapes]

    def described(self) -> list[tuple[list[int], list[int], Rings]]:
        """The vertices and faces of each, and its outline if a plan shows it."""
        whole = {shape for shape, role in self._uses if role in STRUCTURAL or len(shape.faces) <= _MOST_FACES}
        in_plan = list({shape for shape, role in self._uses if role in IN_PLAN} & whole)
        outlines = dict(zip(in_plan, rings_of([shape.outline for shape in in_plan]), strict=True))
        described = []
        for shape in self._rows:
            vertices, faces = (shape.vertices, shape.faces) if shape in whole else _box_round(shape)
            described.append((millimetres(vertices), faces.ravel().tolist(), outlines.get(shape, [])))
        return described


def millimetres(points: Any) -> list[int]:
    return cast(list[int], np.rint(1000 * np.asarray(points)).astype(int).ravel().tolist())


def rings_of(figures: Sequence[Geometry]) -> list[Rings]:
    """For each figure."""
    parts, owners = shapely.get_parts([*figures, None], return_index=True)
    rings, of_part = shapely.get_rings(parts, return_index=True)
    values, ends = millimetres(shapely.get_coordinates(rings)), (2 * shapely.get_num_coordinates(rings)).cumsum()
    found: list[Rings] = [[] for _ in figures]
    for owner, (start, end) in zip(owners[of_part].tolist(), pairwise([0, *ends.tolist()]), strict=True):
        found[owner].append(values[start:end])
    return found


def _box_round(shape: Shape) -> tuple[Floats, Ints]:
    return extrude(shapely.box(0, 0, *np.maximum(shape.size[:2], 1e-3)), shape.size[2])
