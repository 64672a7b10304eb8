"""Telling piles from columns by where they stand, whatever they are called."""

from collections.abc import Sequence

import numpy as np
import shapely

from ifcseis.geometry.solid import lows_of
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Body
from ifcseis.text import msg
from ifcseis.understand.floors.levels import DEEPEST_PAD, LEAST_STOREY, SAME_FLOOR, lowest_common_foot

_CAP = 1.5  # the depth of a ground beam or cap under ±0.000
_TOUCH = 0.15
_TALLEST_STOREY = 9.0
_GROWTH = (0.95, 2.0)  # of a column's area, from one storey to the one under it


def settle_piles(bodies: Sequence[Body], datum: float, named_heights: Sequence[float], notes: Assumptions) -> None:
    """`datum` is ±0.000, or the base where the project puts it lower."""
    uprights = [body for body in bodies if body.element.role in ("column", "wall")]
    buried = [b for b in uprights if b.element.role == "column" and b.solid.top < datum + 0.3 and _is_open(b)]
    if buried and any(body.solid.top > datum + LEAST_STOREY for body in uprights):
        neighbours = _Neighbours(bodies)
        for body in [body for body in buried if _is_in_soil(body, neighbours, datum, named_heights)]:
            body.element.role, body.element.reason = "pile", msg("stands in the soil under a ground beam or footing")
            why = msg("they are below ±0.000, end on nothing, and are no column of a room")
            notes.note(msg("Columns in the soil"), msg("piles"), why, "override.role", "high", [body.element])
    if piles := [body for body in bodies if body.element.role == "pile" and _is_open(body)]:
        feet = np.array([body.solid.bottom for body in uprights if body.element.role != "pile"])
        foot = lowest_common_foot(feet, np.ones(len(feet))) if len(feet) else datum
        for body in piles:
            # Where the others start on top of it, ±0.000 tells a ground storey from a foundation.
            rises = body.solid.top > datum + LEAST_STOREY and abs(body.solid.bottom - datum) < _CAP
            stands_with_others = body.solid.top > foot + LEAST_STOREY and (
                body.solid.bottom > foot - SAME_FLOOR or body.solid.top > datum + LEAST_STOREY
            )
            if body.form.kind == "upright-bar" and (stands_with_others or rises):
                body.element.role, body.element.reason = "column", msg("called a pile, but stands above the ground")


def _is_open(body: Body) -> bool:
    return not body.element.role_stated


class _Neighbours:
    def __init__(self, bodies: Sequence[Body]) -> None:
        self._bodies = [b for b in bodies if b.element.role in ("column", "wall", "beam", "slab", "footing")]
        self._bottoms, self._tops = np.array([(body.solid.bottom, body.solid.top) for body in self._bodies]).T
        self._lows = lows_of([body.solid for body in self._bodies])[:, :2]
        self._highs = self._lows + [body.solid.shape.size[:2] for body in self._bodies]

    def at(self, body: Body, z: float, reach: float = _TOUCH) -> list[Body]:
        low, high = body.solid.low[:2] - reach - 1e-3, body.solid.high[:2] + reach + 1e-3
        rows = np.flatnonzero((self._bottoms - _TOUCH <= z) & (z <= self._tops + _TOUCH))
        near = (self._bodies[row] for row in rows[((self._lows[rows] < high) & (self._highs[rows] > low)).all(axis=1)])
        return [other for other in near if other is not body and body.solid.outline.dwithin(other.solid.outline, reach)]


def _is_in_soil(body: Body, neighbours: _Neighbours, datum: float, named_heights: Sequence[float]) -> bool:
    """It ends on nothing, and is neither a stub of the column above nor a column of a room."""
    bottom, top = body.solid.bottom, body.solid.top
    if top - bottom < 1.0 or any(other.element.role != "column" for other in neighbours.at(body, bottom)):
        return False
    at_head = neighbours.at(body, top)
    if any(other.element.role == "footing" and other.solid.top >= top for other in at_head):
        return True
    if top < datum - _CAP or all(other.element.role not in ("beam", "wall", "slab") for other in at_head):
        return False
    if top - bottom > _TALLEST_STOREY:
        return True
    above = (o for z in (top, top + SAME_FLOOR) for o in neighbours.at(body, z, 0.0) if o.element.role == "column")
    in_room = any(abs(z - bottom) < SAME_FLOOR for z in named_heights) or any(
        other.element.role == "wall" for other in neighbours.at(body, bottom + 1.0, 8.0)
    )
    is_column = in_room or any(_runs_on(body, other) for other in above)
    return not is_column and (top - bottom > DEEPEST_PAD or any(other.element.role == "beam" for other in at_head))


def _runs_on(lower: Body, upper: Body) -> bool:
    """A round shaft under a square column is a bored pile."""
    fills = [body.solid.outline.area / shapely.oriented_envelope(body.solid.outline).area for body in (lower, upper)]
    growth = lower.solid.outline.area / upper.solid.outline.area
    return bool(_GROWTH[0] < growth < _GROWTH[1] and abs(fills[0] - fills[1]) < 0.15)
