"""The meshes of products from their items, each definition being made once."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.ifc.solids import placements
from ifcseis.ifc.solids.kernel import Kernel
from ifcseis.ifc.solids.placements import UNREADABLE, Unsupported, finite
from ifcseis.ifc.solids.polyhedra.cutting import Cutter, Cutting
from ifcseis.ifc.solids.polyhedra.prisms import swept, unit_prism
from ifcseis.ifc.solids.polyhedra.shells import SURFACE_MODELS, of_faces
from ifcseis.ifc.solids.polyhedra.triangles import Triangles, closed, has_rim, is_plain_solid, joined, transformed
from ifcseis.ifc.solids.profiles import content_of, rings_of
from ifcseis.ifc.solids.representations import bodies_of, items_of, references_of, solids_in
from ifcseis.model.records import Mesh

Placed = tuple[Triangles, Floats]  # with the matrix that takes it to the coordinates of its shape

_UNMOVED = np.eye(4)
_DIFFERENCES = ("IfcBooleanResult", "IfcBooleanClippingResult")
_HALF_SPACES = ("IfcHalfSpaceSolid", "IfcPolygonalBoundedHalfSpace", "IfcBoxedHalfSpace")
_PARALLEL = 0.9999  # the cosine between two axes


class Hole(NamedTuple):
    cutters: list[Cutter]
    axis: Floats | None  # along which its curved faces run


class Polyhedra:
    """Extrusions, solids given by flat faces, what half-spaces and openings leave of them, and mapped items of those.

    With a `kernel`, which draws each outline once, it reads extrusions of curved and standard profiles too.
    """

    def __init__(self, unit: float, kernel: Kernel | None = None) -> None:
        self._unit, self._kernel, self._cutting = unit, kernel, Cutting(unit)
        self._made: dict[Hashable, Triangles | None] = {}
        self._placed: dict[int, Placed] = {}
        self._prisms: dict[int, Triangles] = {}
        self._drawn: set[int] = set()  # the STEP ids of the profiles that the kernel drew, which may be curved
        self.sheets: set[int] = set()  # the STEP ids of the surface models read so far that enclose no solid

    def meshes(self, products: Sequence[Any], openings: Mapping[int, Sequence[Any]] = {}) -> dict[int, Mesh]:
        """By STEP id, from the body of each, less its `openings`. It leaves out what it cannot read exactly."""
        worlds = placements.in_world([product.get_argument(5) for product in products])
        step_ids = [product.id() for product in products]
        holes = self._holes([opening for step_id in step_ids for opening in openings.get(step_id, ())])
        read: dict[int, Placed] = {}
        for row in np.flatnonzero(np.isfinite(worlds.sum(axis=(1, 2)))).tolist():
            if not (shapes := bodies_of(products[row])):
                continue
            try:
                taken = [hole for opening in openings.get(step_ids[row], ()) for hole in holes[opening.id()]]
                read[row] = self._with_openings(shapes, worlds[row], taken) if taken else self._body(shapes)
            except UNREADABLE:
                continue
        meshes = self._in_world(list(read.values()), worlds[list(read)])
        return {step_ids[row]: mesh for row, mesh in zip(read, meshes, strict=True)}

    def of_shape(self, product: Any, shape: Any) -> Mesh | None:
        try:
            return self._in_world([self._body([shape])], finite(placements.in_world([product.get_argument(5)])))[0]
        except UNREADABLE:
            return None

    def triangles(self, item: Any) -> Floats:
        """(n, 3, 3) of one item alone, in the file's units."""
        vertices, faces = transformed(*self._item(item))
        return vertices[faces]

    def builds(self, item: Any) -> bool:
        try:
            self._item(item)
        except UNREADABLE:
            return False
        return True

    def _in_world(self, bodies: Sequence[Placed], worlds: Floats) -> list[Mesh]:
        solids, places = [solid for solid, _ in bodies], np.array([place for _, place in bodies]).reshape(-1, 4, 4)
        for row in np.flatnonzero(np.linalg.det(places) < 0):  # a mirror would turn the faces inward
            solids[row], places[row] = transformed(solids[row], places[row]), _UNMOVED
        places = worlds @ places
        places[:, :3] *= self._unit
        return [Mesh(*solid, place) for solid, place in zip(solids, places, strict=True)]

    def _holes(self, openings: Sequence[Any]) -> dict[int, list[Hole]]:
        """In the world's coordinates, by STEP id. One that the exporter has cut already has none."""
        found: dict[int, list[Hole]] = {}
        for opening, world in zip(openings, placements.in_world([o.get_argument(5) for o in openings]), strict=True):
            with suppress(*UNREADABLE):
                if items := _unmapped(items_of(bodies_of(opening)), finite(world)):
                    found[opening.id()] = [self._hole(*each) for each in items]
                elif references_of(opening):
                    found[opening.id()] = []
        return found

    def _hole(self, item: Any, by: Floats) -> Hole:
        solid, place = self._operand(item)
        return Hole(self._cutting.of_solid(solid, by @ place), self._axis_of_curves(item, by))

    def _with_openings(self, shapes: Sequence[Any], world: Floats, holes: Sequence[Hole]) -> Placed:
        cut = (self._less(item, by, world, holes) for item, by in _unmapped(items_of(shapes), _UNMOVED))
        left = list(filter(None, cut))
        return left[0] if len(left) == 1 else (joined([transformed(*each) for each in left]), _UNMOVED)

    def _less(self, item: Any, by: Floats, world: Floats, holes: Sequence[Hole]) -> Placed | None:
        """What the holes leave of an item that `by` takes to its shape, and `world` from there to theirs."""
        solid, place = self._operand(item)
        place = by @ place
        if by is not _UNMOVED:
            solid, place = self._at_full_size(solid, place)
        axis = self._axis_of_curves(item, world @ by)
        if axis is not None and any(hole.axis is not None and abs(hole.axis @ axis) > _PARALLEL for hole in holes):
            raise Unsupported  # if two arcs coincide, a film would be left between their facets
        left = self._cutting.left_of(solid, world @ place, [cutter for hole in holes for cutter in hole.cutters])
        return (left, place) if left else None

    def _operand(self, item: Any) -> Placed:
        """Of a cut. Faces that the exporter gave may be drawn twice, or inside out."""
        solid, place = self._item(item)
        if item.is_a() not in ("IfcExtrudedAreaSolid", *_DIFFERENCES) and not is_plain_solid(solid):
            raise Unsupported
        return solid, place

    def _at_full_size(self, solid: Triangles, place: Floats) -> Placed:
        """With no scale left in its matrix, so that tolerances mean what they say."""
        scales = np.linalg.norm(place[:, :3], axis=0).round(9)
        if (scales == 1).all():
            return solid, place
        return self._once((id(solid), *scales), lambda: (solid[0] * scales, solid[1])), place / (*scales, 1)

    def _axis_of_curves(self, item: Any, by: Floats) -> Floats | None:
        """The way that an item which has been read is swept, if its profile may be curved."""
        if not self._drawn:
            return None
        while item.is_a() in _DIFFERENCES:
            item = item.get_argument(1)
        if item.is_a() != "IfcExtrudedAreaSolid" or item.get_argument(0).id() not in self._drawn:
            return None
        axis = (by @ self._item(item)[1])[:3, :3] @ placements.triple(item.get_argument(2))
        return np.asarray(axis / np.linalg.norm(axis))

    def _body(self, shapes: Sequence[Any]) -> Placed:
        if len(shapes) > 1:  # Revit may give a footprint's lines as one of them
            return self._together(items_of(shape for shape in shapes if any(solids_in([shape])))), _UNMOVED
        items = shapes[0].get_argument(3)
        return (self._shape(shapes[0]), _UNMOVED) if len(items) > 1 else self._item(items[0])

    def _shape(self, shape: Any) -> Triangles:
        return self._once(shape.id(), lambda: self._together(items_of([shape])))

    def _together(self, items: Sequence[Any]) -> Triangles:
        return joined([transformed(*self._item(item)) for item in items])

    def _item(self, item: Any) -> Placed:
        if (step_id := item.id()) not in self._placed:
            kind = item.is_a()
            if kind == "IfcExtrudedAreaSolid":
                found = self._extrusion(item)
            elif kind == "IfcMappedItem":
                found = self._shape(item.get_argument(0).get_argument(1)), finite(placements.of_mapped_item(item))
            elif kind in _DIFFERENCES:
                found = self._difference(item)
            else:
                found = self._once(step_id, lambda: of_faces(item, self._unit)), _UNMOVED
                if kind in SURFACE_MODELS and has_rim(found[0]):
                    self.sheets.add(step_id)
            self._placed[step_id] = found
        return self._placed[step_id]

    def _extrusion(self, item: Any) -> Placed:
        get = item.get_argument
        prism, direction, depth = self._prism(get(0)), placements.triple(get(2)), get(3)
        solid = self._once((id(prism), direction, depth), lambda: swept(prism, direction, depth))
        position = get(1)
        return solid, _UNMOVED if position is None else finite(placements.matrix(placements.axes_of(position)))

    def _prism(self, profile: Any) -> Triangles:
        if (step_id := profile.id()) not in self._prisms:
            try:
                rings = rings_of(profile)
            except Unsupported:
                self._prisms[step_id] = self._once(content_of(profile), lambda: self._drawn_prism(profile))
                self._drawn.add(step_id)
            else:
                self._prisms[step_id] = self._once(rings, lambda: unit_prism(rings))
        return self._prisms[step_id]

    def _drawn_prism(self, profile: Any) -> Triangles:
        if self._kernel is None or profile.get_argument(0) != "AREA":
            raise Unsupported
        vertices, faces = self._kernel.prism(profile, self._unit)
        if not (np.abs(vertices[:, 2] - 0.5) > 0.5 - 1e-9).all():  # a side was divided along its length
            raise Unsupported
        return closed(vertices / (self._unit, self._unit, 1.0), faces)

    def _difference(self, item: Any) -> Placed:
        holes = []
        while item.is_a() in _DIFFERENCES:
            if item.get_argument(0) != "DIFFERENCE":
                raise Unsupported
            item, taken = item.get_argument(1), item.get_argument(2)
            if taken.is_a() in _HALF_SPACES:
                holes.append(Hole(self._cutting.of_half_space(taken), None))
            else:
                holes.append(self._hole(taken, _UNMOVED))
        if not (left := self._less(item, _UNMOVED, _UNMOVED, holes[::-1])):
            raise Unsupported
        return left

    def _once(self, key: Hashable, make: Callable[[], Triangles]) -> Triangles:
        """What fails is not tried again."""
        if key not in self._made:
            self._made[key] = None
            self._made[key] = make()
        if (found := self._made[key]) is None:
            raise Unsupported
        return found


def _unmapped(items: Sequence[Any], by: Floats) -> list[tuple[Any, Floats]]:
    """Each with its matrix, and with those inside mapped items in their place."""
    found = []
    for item in items:
        if item.is_a() == "IfcMappedItem":
            inner = items_of([item.get_argument(0).get_argument(1)])
            found += _unmapped(inner, by @ finite(placements.of_mapped_item(item)))
        else:
            found.append((item, by))
    return found
