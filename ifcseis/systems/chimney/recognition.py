"""Chimneys and towers: their parts as stacks, cut into segments; and one that stands alone as a structure."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.arrays import Geometry
from ifcseis.geometry import plan
from ifcseis.geometry.groups import grouped
from ifcseis.geometry.section import section_of
from ifcseis.geometry.slicing import cut
from ifcseis.geometry.solid import Prism
from ifcseis.model.elements import Body, Member, Placement
from ifcseis.model.graph import GROUND, StructureGraph
from ifcseis.model.storeys import Floors, Plate, Storey
from ifcseis.model.structure import Structure
from ifcseis.text import english, msg

_SEGMENTS, _SHORTEST_SEGMENT = 20, 0.25
_LEAST_ALONE, _LEAST_FREE = 5.0, 0.6  # m high: standing by itself, and over a roof
_TOUCH = 0.05
_SHAFT = ("concrete", "masonry", "stone", "steel", "timber", "earth")

Stack = list[Body]


def stacks_of(bodies: Sequence[Body]) -> list[Stack]:
    """Chimney parts that stand on, in or against one another."""
    parts = [body for body in bodies if body.element.role == "chimney"]
    hulls, solids = np.array([body.solid.outline.convex_hull for body in parts], object), [body.solid for body in parts]
    touching = shapely.STRtree(hulls).query(hulls, "dwithin", _TOUCH).T.tolist()
    pairs = [
        (a, b) for a, b in touching if max(solids[a].bottom - solids[b].top, solids[b].bottom - solids[a].top) <= 0.5
    ]
    return grouped(parts, pairs)


def _extent(stack: Stack) -> tuple[Geometry, float, float]:
    hull = shapely.GeometryCollection([body.solid.outline for body in stack]).convex_hull
    return hull, min(body.solid.bottom for body in stack), max(body.solid.top for body in stack)


def stands_alone(stack: Stack, members: Sequence[Member]) -> bool:
    """It is tall, no building touches it, and nothing but a foundation is under it."""
    hull, foot, top = _extent(stack)
    near = [member for member in members if member.form != "footing" and hull.dwithin(member.outline, _TOUCH)]
    return top - foot >= _LEAST_ALONE and all(
        member.form == "slab" and member.top < foot + 0.3 and not _is_raised(member, members) for member in near
    )


def _is_raised(slab: Member, members: Sequence[Member]) -> bool:
    uprights = (m for m in members if m.form in ("column", "wall") and m.bottom < slab.bottom - 1.5)
    return any(slab.outline.intersects(member.outline) for member in uprights)


def foundation_of(stack: Stack, members: Sequence[Member]) -> list[Member]:
    """The footings and small slabs under it, with their piles."""
    hull, foot, _ = _extent(stack)
    low = [m for m in members if m.top < foot + 0.3 and (m.form == "footing" or m.outline.area < 10 * hull.area)]
    under = plan.union([hull, *(member.outline for member in low if member.outline.intersects(hull))])
    return [member for member in low if member.outline.intersects(under)]


def segments_of(stack: Stack, bottom: float) -> list[Member]:
    """Equal lengths from a height up, each with the section at its middle. A lining is no part of that."""
    shaft = [body for body in stack if body.element.material.family in _SHAFT] or stack
    family = max(shaft, key=lambda body: body.solid.outline.convex_hull.area).element.material.family
    shaft = [body for body in shaft if body.element.material.family == family]
    _, _, top = _extent(shaft)
    if top - bottom < _LEAST_FREE:
        return []
    count = int(np.clip((top - bottom) / _SHORTEST_SEGMENT, 1, _SEGMENTS))
    heights = np.linspace(bottom, top, count + 1).round(4).tolist()
    return [segment for low, high in pairwise(heights) if (segment := _segment(shaft, low, high))]


def _segment(shaft: Stack, low: float, high: float) -> Member | None:
    for z in ((low + high) / 2 + 1e-6, low + 0.01, high - 0.01):  # the middle may fall in a gap between two parts
        cuts = {b: cut(b.solid.shape.triangles + b.solid.low, z) for b in shaft if b.solid.bottom < z < b.solid.top}
        figure = plan.union(cuts.values())
        if figure.area > 1e-6:
            body = max(cuts, key=lambda body: cuts[body].area)
            x, y = figure.centroid.coords[0]
            start, end = np.array([(x, y, low), (x, y, high)])
            prisms = [Prism(low, high, figure)]
            return Member(body, "column", start, end, np.eye(3)[0], section_of(figure), prisms, figure, low, high)
    return None


def free_lengths(structure: Structure) -> list[list[Member]]:
    """The segments of each chimney that rises over the highest floor or roof that it touches."""
    found = []
    for stack in stacks_of(structure.bodies):
        hull, foot, _ = _extent(stack)
        roofs = (prism for member in structure.members if member.role == "roof" for prism in member.prisms)
        held = [prism.top for prism in roofs if hull.dwithin(prism.figure, 0.3)]
        held += [plate.z for plate in structure.floors.plates if hull.dwithin(plate.envelope, 0.3)]
        found.append(segments_of(stack, max([foot, *held])))
    return [segments for segments in found if segments]


def chimney_structure(
    stack: Stack, foundation: list[Member], placement: Placement, ground: float | None, datum: float
) -> Structure | None:
    """Each segment is a storey, named by its heights."""
    foot, storeys = _extent(stack)[1], list[Storey]()
    if not (segments := segments_of(stack, foot)):
        return None
    for level, segment in enumerate(segments):
        name = f"{segment.bottom - datum:.1f}–{segment.top - datum:.1f} m"
        plate = Plate(segment.top, plan.filled(segment.outline), plan.EMPTY, [])
        below = storeys[-1] if storeys else None
        storeys.append(Storey(level, segment.bottom, segment.top, [plate], name, segment.bottom, below))
    for lower, upper in pairwise(storeys):
        lower.above.append(upper)
    for member in foundation:
        if member.form != "footing":
            member.element.role, member.element.reason = "footing", msg("below the fixed base")
    if ground is None:
        ground = datum if 0 < datum - foot < 6 else foot
    edges = {
        "supports": pairwise([GROUND, *segments]),
        "joins": (),
        "bounds": (),
        "in-storey": zip(segments, storeys, strict=True),
    }
    return Structure(
        name="",
        placement=placement,
        floors=Floors(foot, foot, storeys),
        members=[*segments, *foundation],
        bodies=[*stack, *dict.fromkeys(member.body for member in foundation)],
        graph=StructureGraph([*storeys, *segments], edges),  # type: ignore[arg-type]
        ground=ground,
        system="chimney",
        found_system="chimney",
        system_reason=english(msg("a shaft that stands by itself")),
        chimneys=[segments],
    )
