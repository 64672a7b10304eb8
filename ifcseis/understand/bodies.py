"""Solids in the building's own axes, and the straight members in them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Floats, Geometry, Ints
from ifcseis.geometry import plan
from ifcseis.geometry.axes import Form, Run
from ifcseis.geometry.section import rectangular
from ifcseis.geometry.solid import Prism, Shape, Solid, SolidMaker, lows_of
from ifcseis.model.elements import Body, Element, Member, Placement
from ifcseis.model.records import Mesh
from ifcseis.model.structure import PlacedSolids
from ifcseis.settings.vocabulary import FORM_OF_ROLE

_QUARTER = np.pi / 2
_FRAMING = ("wall", "beam", "column", "member")
_MOST_POINTS = 20_000  # in one batch, which bounds its memory


class _Batch(NamedTuple):
    """Meshes that have the same faces, with the vertices of each in the world."""

    meshes: list[Mesh]
    faces: Ints
    points: Floats


def _in_world(meshes: Iterable[Mesh]) -> Iterator[_Batch]:
    alike = defaultdict(list)
    for mesh in meshes:
        alike[len(mesh.vertices), mesh.faces.tobytes()].append(mesh)
    for (count, _), all_alike in alike.items():
        size = max(1, _MOST_POINTS // count)
        for own in (all_alike[first : first + size] for first in range(0, len(all_alike), size)):
            placements, vertices = np.array([m.placement for m in own]), np.array([m.vertices for m in own])
            yield _Batch(
                own, own[0].faces, vertices @ placements[:, :3, :3].swapaxes(1, 2) + placements[:, None, :3, 3]
            )


def _own_axes(batches: Sequence[_Batch]) -> Placement:
    """Axes along the direction that most upright faces follow, x being the one nearer to the world's X."""
    if not batches:
        return Placement(np.zeros(3), 0.0)
    x, y = np.hstack([_level_normals(batch) for batch in batches])
    angle = _commonest_angle(np.arctan2(y, x) % _QUARTER, np.hypot(x, y))
    turned = Placement(np.append(batches[0].points[0, batches[0].faces[0, 0], :2], 0.0), round(angle, 9))
    used = (batch.points[:, np.bincount(batch.faces.ravel()).nonzero()[0]].reshape(-1, 3) for batch in batches)
    x, y, _ = turned.to_local(np.concatenate(list(used))).T
    return Placement(turned.to_world(np.array([x.min(), y.min(), 0.0])), turned.angle)


def _level_normals(batch: _Batch) -> Floats:
    """The x and y of each face's normal, which is as long as twice its area."""
    a, b, c = (batch.points.T[:, corners] for corners in batch.faces.T)
    (ux, uy, uz), (vx, vy, vz) = b - a, c - a
    return np.array([uy * vz - uz * vy, uz * vx - ux * vz]).reshape(2, -1)


def _commonest_angle(angles: Floats, weights: Floats) -> float:
    """Within a quarter turn: the weighted median of those near the peak."""
    degrees = np.bincount(np.rint(np.degrees(angles)).astype(int) % 90, weights, 90)
    peak = np.radians(np.argmax(degrees + (np.roll(degrees, 1) + np.roll(degrees, -1)) / 2))
    offsets = (angles - peak + _QUARTER / 2) % _QUARTER - _QUARTER / 2
    order = np.argsort(offsets)
    running = np.cumsum(np.where(np.abs(offsets) < np.radians(1.5), weights, 0.0)[order])
    angle = peak + offsets[order[np.searchsorted(running, running[-1] / 2)]]
    return float((angle + _QUARTER / 2 - 1e-6) % _QUARTER - _QUARTER / 2 + 1e-6)


class BodyMaker:
    """Bodies in the axes of the `leading` elements, or else of them all.

    The axes are those of the elements as drawn, so that a trial size leaves every other solid where it was.
    """

    def __init__(
        self,
        solids: SolidMaker,
        elements: Sequence[Element],
        leading: Sequence[Element] = (),
        earlier: PlacedSolids | None = None,
    ) -> None:
        """The `earlier` solids serve again if the same meshes give the axes."""
        products = (element.product for element in leading or elements)
        meshed = [(product.hint, mesh) for product in products if (mesh := product.drawn_mesh or product.mesh)]
        guiding = [mesh for hint, mesh in meshed if hint in _FRAMING] or [mesh for _, mesh in meshed]
        meshes = [mesh for element in elements if (mesh := element.product.mesh)]
        self._solid = solids
        if earlier and earlier.is_guided_by(guiding):
            self.placement, self._solids = earlier.placement, dict(earlier.solids)
            held = earlier.meshes
        else:
            batches = list(_in_world(guiding))
            self.placement, self._solids = _own_axes(batches), {}
            self._make(batches)
            held = guiding
        others = [mesh for mesh in meshes if id(mesh) not in self._solids]
        self._make(_in_world(others))
        self.placed = PlacedSolids(guiding, self.placement, [*held, *others], self._solids)

    def _make(self, batches: Iterable[_Batch]) -> None:
        for batch in batches:
            made = self._solid.several(self.placement.to_local(batch.points), batch.faces)
            self._solids.update(zip(map(id, batch.meshes), made, strict=True))

    def solid(self, mesh: Mesh) -> Solid:
        return self._solid(self.placement.to_local(mesh.in_world()), mesh.faces)

    def bodies(self, elements: Sequence[Element]) -> dict[Element, Body]:
        """For those whose meshes enclose something."""
        solids = {element: self._solids[id(mesh)] for element in elements if (mesh := element.product.mesh)}
        shapes = list(dict.fromkeys(solid.shape for solid in solids.values()))
        Shape.prisms.of(shapes)
        forms = {shape: self._solid.form(shape) for shape in shapes if shape.prisms}
        Shape.rectangle.of([shape for shape in forms if not shape.has_slopes])  # the others cost more, and may wait
        Form.sides.of(list(forms.values()))
        Form.normal.of(list(forms.values()))
        bodies = {element: Body(element, own, forms[own.shape]) for element, own in solids.items() if own.shape.prisms}
        Solid.prisms.of([body.solid for body in bodies.values()])
        Solid.outline.of([body.solid for body in bodies.values() if not body.solid.shape.has_slopes])
        return bodies


def members_of(bodies: Sequence[Body]) -> list[Member]:
    kinds = {body: kind for body in bodies if (kind := FORM_OF_ROLE.get(body.element.role))}
    Solid.outline.of([body.solid for body in kinds])
    Form.column_runs.of([body.form for body, kind in kinds.items() if kind == "column"])
    Form.beam_runs.of([body.form for body, kind in kinds.items() if kind in ("beam", "brace")])
    runs_of = cache(_runs)
    pieces = [(body, kind, run) for body, kind in kinds.items() for run in runs_of(body.form, kind)]
    lows = lows_of([body.solid for body, _, _ in pieces])
    starts = np.array([run.start for _, _, run in pieces]).reshape(-1, 3) + lows
    ends = np.array([run.end for _, _, run in pieces]).reshape(-1, 3) + lows
    members = []
    for (body, kind, run), start, end, middle in zip(pieces, starts, ends, (starts + ends) / 2, strict=True):
        prisms, outline = body.solid.prisms, body.solid.outline
        if len(runs_of(body.form, kind)) > 1:
            outline = plan.strip(start, end, run.section.width)
            prisms = within(prisms, outline)
        if prisms:
            bottom, top = prisms[0].bottom, prisms[-1].top
            members.append(Member(body, kind, start, end, run.local_y, run.section, prisms, outline, bottom, top))
            members[-1].middle = middle
    return members


def _runs(form: Form, kind: str) -> list[Run]:
    if kind == "column":
        return form.column_runs
    if kind == "wall":
        return form.wall_runs
    if kind in ("beam", "brace"):
        return form.beam_runs
    centre = np.append(form.shape.rectangle.centre, form.shape.height)
    return [Run(centre, centre, np.array([0.0, 1.0, 0.0]), rectangular(1.0, max(form.thickness, 1e-3)))]


def within(prisms: Sequence[Prism], outline: Geometry) -> list[Prism]:
    parts = (Prism(p.bottom, p.top, plan.common(p.figure, outline)) for p in prisms)
    return [part for part in parts if part.figure.area > 1e-6]
