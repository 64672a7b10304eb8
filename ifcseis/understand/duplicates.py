"""The same member modelled twice, in one file or in several."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from ifcseis.geometry.bulk import owners
from ifcseis.geometry.nearness import columns_of, near_boxes, shared_areas
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Body, Element
from ifcseis.settings.vocabulary import FORM_OF_ROLE
from ifcseis.text import msg

_SAME = 0.9  # the share of a solid that better copies must fill
_IN_DOUBT = 0.8 * _SAME  # safely less, since the heights and figures of placed prisms are rounded
_FAMILY_RANK = {"concrete": 0, "steel": 1, "masonry": 1, "timber": 1, "stone": 1, "earth": 1, "unknown": 2}


def drop_duplicates(bodies: Sequence[Body], assumptions: Assumptions) -> list[Body]:
    """Keep the copy that says most. The others become `duplicate`, and later share its findings."""
    kinds = defaultdict(list)
    for body in bodies:
        kinds[FORM_OF_ROLE.get(body.element.role, body.element.role)].append(body)
    for kind, group in kinds.items():
        for body, overlaps in _overlaps(group, kind):
            kept = {other: volume for other, volume in overlaps.items() if other.element.copy_of is None}
            if sum(kept.values()) >= _SAME * body.solid.shape.volume / body.solid.shape.fill:
                count_once(body.element, max(kept, key=kept.__getitem__).element, assumptions)
    return [body for body in bodies if body.element.copy_of is None]


def count_once(element: Element, original: Element, assumptions: Assumptions) -> None:
    mark_as_copy(element, original)
    why = msg("they fill the same space as another element")
    assumptions.note(msg("Duplicates"), msg("counted once"), why, "override.role", "low", [element])


def mark_as_copy(element: Element, original: Element) -> None:
    element.role, element.copy_of = "duplicate", original
    element.reason = msg(
        "fills the same space as {name} ({global_id})", name=original.label, global_id=original.global_id
    )


def _rank(body: Body, kind: str) -> tuple[float, ...]:
    element = body.element
    # Of two columns the slimmer is the structure, and the stouter its finish.
    size = round(body.solid.shape.outline.area, 3) if kind == "column" else -round(body.solid.shape.volume, 3)
    said = (not element.role_given, _FAMILY_RANK.get(element.material.family, 3), not element.product.load_bearing)
    return (*said, not element.material.grade, size)


def _overlaps(bodies: Sequence[Body], kind: str) -> list[tuple[Body, dict[Body, float]]]:
    """Those that others could fill, the best first, each with the volume that it shares with each better one."""
    stacks = [body.solid.prisms for body in bodies]
    bottom, top, figures = columns_of([prism for stack in stacks for prism in stack])
    owner, bounds = owners([len(stack) for stack in stacks]), shapely.bounds(figures)
    a, b = near_boxes(bounds, bottom, top, -1e-3, -1e-3)
    a, b = a[owner[a] != owner[b]], b[owner[a] != owner[b]]
    heights, areas = np.minimum(top[a], top[b]) - np.maximum(bottom[a], bottom[b]), shapely.area(figures)
    # Two prisms share no more than their boxes do, or than either has. That clears most bodies.
    boxes = (np.minimum(bounds[a, 2:], bounds[b, 2:]) - np.maximum(bounds[a, :2], bounds[b, :2])).prod(axis=1)
    most = heights * np.minimum(np.abs(boxes), np.minimum(areas[a], areas[b]))
    filled = np.bincount(owner[a], most, len(bodies)) + np.bincount(owner[b], most, len(bodies))
    in_doubt = filled > _IN_DOUBT * np.bincount(owner, areas * (top - bottom), len(bodies))
    matters = in_doubt[owner[a]] | in_doubt[owner[b]]
    a, b, heights = a[matters], b[matters], heights[matters]
    ranked = sorted(np.union1d(owner[a], owner[b]).tolist(), key=lambda index: _rank(bodies[index], kind))
    rank = np.zeros(len(bodies), int)
    rank[ranked] = np.arange(len(ranked))
    better, worse = np.where(rank[owner[a]] < rank[owner[b]], [a, b], [b, a])
    order = np.lexsort((worse, better, rank[owner[better]], rank[owner[worse]]))
    order = order[in_doubt[owner[worse[order]]]]
    better, worse = better[order], worse[order]
    volumes = shared_areas(figures, better, worse) * heights[order]
    found: dict[Body, dict[Body, float]] = defaultdict(lambda: defaultdict(float))
    for original, copy, volume in zip(owner[better].tolist(), owner[worse].tolist(), volumes.tolist(), strict=True):
        found[bodies[copy]][bodies[original]] += volume
    return list(found.items())
