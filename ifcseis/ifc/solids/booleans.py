"""Whether the kernel's booleans are right. Where one fails, it gives the first operand as if that were the answer."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from ifcseis.arrays import Bools, Floats
from ifcseis.ifc.solids.curves import Curves
from ifcseis.ifc.solids.kernel import Kernel
from ifcseis.ifc.solids.placements import UNREADABLE, Unsupported, axes_of, in_world, matrix, moved, of_mapped_item
from ifcseis.ifc.solids.polyhedra.reading import Polyhedra
from ifcseis.ifc.solids.probing import Probed
from ifcseis.ifc.solids.representations import own_solids, solids_in
from ifcseis.ifc.units import Units
from ifcseis.model.records import Mesh

SKIN = 0.0023  # m; deeper than a facet strays from its curve, and no round figure
_MOST_WRONG = 0.05  # of the probes
_FEWEST = 3  # probes that show a cut to be missing
_ARC_STEP = 0.02  # rad


class BooleanAudit:
    """Probes just inside the operands show where the result must have material. It works in the file's units."""

    def __init__(self, polyhedra: Polyhedra, kernel: Kernel, units: Units) -> None:
        self._polyhedra, self._kernel, self._unit = polyhedra, kernel, units.length
        self._curves = Curves(units.angle or 1.0, _ARC_STEP)
        self._solids: dict[int, Probed] = {}
        self._expected: dict[tuple[int, ...], tuple[Floats, Bools]] = {}

    def failed(self, product: Any, shapes: Sequence[Any], mesh: Mesh, holes: Sequence[Mesh] | None) -> tuple[int, ...]:
        """The STEP ids of its booleans, if the mesh is not what they define. `holes` is None if any is unknown."""
        booleans = [
            item.id() for item in solids_in(shapes) if item.is_a("IfcBooleanResult") or item.is_a("IfcCsgSolid")
        ]
        if not booleans:
            return ()
        try:
            probes, expected = self._expectation(own_solids(shapes))
        except UNREADABLE:  # an operand has no sure inside
            return ()
        world = in_world([product.ObjectPlacement])[0]
        world[:3] *= self._unit
        back = np.linalg.inv(world)
        found, *within = (
            Probed(moved(each.vertices, back @ each.placement)[each.faces]).holds(probes)
            for each in (mesh, *(holes or ()))
        )
        clear = ~np.any([np.zeros_like(found), *within], axis=0)
        left, to_cut = (clear & found & ~expected).sum(), (clear & ~expected).sum()
        lost = 0 if holes is None else (clear & expected & ~found).sum()
        is_wrong = max(left, lost) >= _FEWEST and (2 * left > to_cut or left + lost > _MOST_WRONG * clear.sum())
        return tuple(dict.fromkeys(booleans)) if is_wrong else ()

    def _expectation(self, items: Sequence[Any]) -> tuple[Floats, Bools]:
        if (key := tuple(item.id() for item in items)) not in self._expected:
            probes = np.vstack([points for item in items for points in self._probes(item)])
            probes = probes[:: 1 + len(probes) // 512]
            self._expected[key] = probes, self._any_holds(items, probes)
        return self._expected[key]

    def _probes(self, item: Any) -> Iterator[Floats]:
        """In all that the item starts from."""
        if item.is_a("IfcMappedItem"):
            for inner in own_solids([item.MappingSource.MappedRepresentation]):
                yield from (moved(points, of_mapped_item(item)) for points in self._probes(inner))
        elif item.is_a("IfcCsgSolid"):
            yield from self._probes(item.TreeRootExpression)
        elif item.is_a("IfcBooleanResult"):
            yield from self._probes(item.FirstOperand)
            if item.Operator == "UNION":
                yield from self._probes(item.SecondOperand)
        else:
            yield self._solid(item).points_under_skin(SKIN / self._unit)

    def _any_holds(self, items: Sequence[Any], points: Floats) -> Bools:
        return np.asarray(np.any([self._holds(item, points) for item in items], axis=0))

    def _holds(self, item: Any, points: Floats) -> Bools:
        if item.is_a("IfcMappedItem"):
            inner = own_solids([item.MappingSource.MappedRepresentation])
            return self._any_holds(inner, _within(points, of_mapped_item(item)))
        if item.is_a("IfcCsgSolid"):
            return self._holds(item.TreeRootExpression, points)
        if item.is_a("IfcBooleanResult"):
            first, second = self._holds(item.FirstOperand, points), self._holds(item.SecondOperand, points)
            return {"UNION": first | second, "INTERSECTION": first & second}.get(item.Operator, first & ~second)
        if item.is_a("IfcHalfSpaceSolid"):
            return self._half_space_holds(item, points)
        return self._solid(item).holds(points)

    def _half_space_holds(self, item: Any, points: Floats) -> Bools:
        """The flag is true where the plane's normal points away from the material."""
        heights = _within(points, matrix(axes_of(item.BaseSurface.Position)))[:, 2]
        found = heights < 0 if item.AgreementFlag else heights > 0
        if item.is_a("IfcPolygonalBoundedHalfSpace"):
            figure = shapely.make_valid(shapely.Polygon(self._curves.points(item.PolygonalBoundary)[:, :2]))
            found &= shapely.contains_xy(figure, *_within(points, matrix(axes_of(item.Position)))[:, :2].T)
        return np.asarray(found)

    def _solid(self, item: Any) -> Probed:
        if item.id() not in self._solids:
            try:
                triangles = self._polyhedra.triangles(item)
            except UNREADABLE:
                triangles = self._kernel.triangles(item) / self._unit
            self._solids[item.id()] = Probed(triangles)
        if not self._solids[item.id()].is_closed:
            raise Unsupported
        return self._solids[item.id()]


def _within(points: Floats, axes: Floats) -> Floats:
    return moved(points, np.linalg.inv(axes).astype(float))
