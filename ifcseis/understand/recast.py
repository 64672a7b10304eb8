"""Concrete that is drawn as one thing and is another: a beam drawn as a low wall, a column drawn as two."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ifcseis.geometry import plan
from ifcseis.geometry.axes import UP, Form
from ifcseis.geometry.extrusion import extrude
from ifcseis.geometry.groups import linked_groups
from ifcseis.geometry.section import rectangular
from ifcseis.geometry.solid import Prism, SolidMaker
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Floors
from ifcseis.text import msg
from ifcseis.understand.contacts import TIGHT, Contacts
from ifcseis.understand.load_path.wall_pieces import share_along

_DEEPEST_BEAM = 2.2


def low_walls_as_beams(members: Sequence[Member], contacts: Contacts, floors: Floors) -> None:
    """Cast from column to column at a floor, with no beam of its own."""
    for wall in (member for member in members if member.form == "wall"):
        element, depth = wall.element, wall.top - wall.bottom
        is_low = element.role in ("partition", "parapet", "infill") and depth < _DEEPEST_BEAM
        is_cast = wall.material.family == "concrete" and not (wall.material.family_assumed or wall.material.precast)
        if not (is_low and is_cast) or element.role_stated or len(wall.prisms) > 1 or wall.core_thickness < 0.19:
            continue
        z = floors.nearest_floor(wall.top)
        columns = [wall.span_of(c) for c in contacts.of(wall, "column") if c.role == "column" and c.bottom < z - 1.0]
        is_held = any(low < 0.1 for low, _ in columns) and any(high > wall.length - 0.1 for _, high in columns)
        if wall.bottom < z - 0.25 < wall.top and is_held and share_along(wall, contacts.of(wall, "beam")) < 0.3:
            element.role, element.reason = "beam", msg("classed as a wall, but cast from column to column at a floor")
            wall.form, wall.slab_level = "beam", z if wall.top > z + 0.3 else None
            wall.section = rectangular(wall.core_thickness, round(depth, 3))
            wall.shift(UP * depth / 2)


def unite_columns(members: Sequence[Member], contacts: Contacts) -> list[Member]:
    """Rectangles that are cast side by side make one L, T or cross. The first stands for them all."""
    cast = {member: None for member in members if member.role == "column" and _is_cast_upright(member)}
    abutting = [
        (column, other)
        for column in cast
        for other in contacts.of(column, "column")
        if abs(other.bottom - column.bottom) < 0.06 and abs(other.top - column.top) < 0.06
        if other in cast and other.outline.dwithin(column.outline, TIGHT)
    ]
    if not abutting:
        return list(members)
    united: dict[Member, list[Member]] = {}
    for group in linked_groups((), abutting):
        first, *others = sorted(group, key=lambda m: (m.material.grade, -m.section.area, m.element.global_id))
        outline = plan.closed(plan.union(member.outline for member in group), 2 * TIGHT)
        vertices, faces = extrude(outline, first.top - first.bottom)
        solid = SolidMaker()(vertices + np.array([0.0, 0.0, first.bottom]), faces)
        (run,) = Form(solid.shape).column_runs
        whole = replace(first, start=run.start + solid.low, end=run.end + solid.low, local_y=run.local_y)
        whole.section, whole.outline, whole.prisms = run.section, outline, [Prism(first.bottom, first.top, outline)]
        contacts.merge([first, *others], whole)
        united |= {first: [whole], **{other: [] for other in others}}
        for other in others:
            other.element.copy_of = first.element
    return [part for member in members for part in united.get(member, [member])]


def _is_cast_upright(column: Member) -> bool:
    return column.material.family == "concrete" and not column.material.precast and column.rise > 0.9999
