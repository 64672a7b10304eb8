"""What the kernel left out. It drops an item or a face that it cannot build, or an opening, and goes on."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import product as combinations
from typing import Any

import numpy as np
import shapely

from ifcseis.geometry.slicing import cut
from ifcseis.ifc.entities import value_of
from ifcseis.ifc.solids.kernel import Built, Kernel
from ifcseis.ifc.solids.placements import UNREADABLE, axes_of, moved, triple
from ifcseis.ifc.solids.polyhedra.reading import Polyhedra
from ifcseis.ifc.solids.polyhedra.shells import SURFACE_MODELS
from ifcseis.ifc.solids.probing import Probed
from ifcseis.ifc.solids.profiles import rings_of
from ifcseis.ifc.solids.representations import solids_in
from ifcseis.model.records import Mesh

# Places in a box, off the round fractions at which faces and their diagonals lie.
_PROBES = np.array([(0.487, 0.511, 0.523), *combinations((0.213, 0.771), (0.239, 0.793), (0.227, 0.757))])
_GRAZE = 0.005  # m; an opening that reaches no further into its host takes nothing from it
_MOST_LOST = 0.02  # of an item's volume
_SHELLS = ("IfcManifoldSolidBrep", "IfcTessellatedItem")
_MEMBERS = ("IfcWall", "IfcColumn", "IfcBeam", "IfcSlab")
_LEAST_GAP = 0.05  # m
_MOST_CUTS = 8


class ItemAudit:
    def __init__(self, polyhedra: Polyhedra, kernel: Kernel, unit: float) -> None:
        self._polyhedra, self._kernel, self._unit = polyhedra, kernel, unit
        self._is_whole: dict[int, bool] = {}
        self._sound_sweeps: set[Hashable] = set()  # outlines, with directions, of which the kernel loses nothing

    def unbuilt(self, product: Any, shapes: Sequence[Any], built: Built) -> tuple[int, ...]:
        """The STEP ids of the items and operands that cannot be built, or else of those that lack a face."""
        parts = {part.id(): part for item in solids_in(shapes) for part in _operands(item)}
        seen = built.items if len(parts) > 1 else parts.keys()  # the kernel does not name a surface model
        if lost := [key for key, part in parts.items() if not self._builds(part, key in seen)]:
            return tuple(lost)
        closed = _SHELLS if may_be_sheet(product) else (*_SHELLS, *SURFACE_MODELS)
        shells = [key for key, part in parts.items() if any(map(part.is_a, closed))]
        if shells and has_open_sides(built.mesh):
            return tuple(
                key for key in shells if not self._polyhedra.builds(parts[key]) or key in self._polyhedra.sheets
            )
        return ()

    def _builds(self, item: Any, is_seen: bool) -> bool:
        if item.id() not in self._is_whole:
            self._is_whole[item.id()] = self._is_built_alone(item, is_seen)
        return self._is_whole[item.id()]

    def _is_built_alone(self, item: Any, is_seen: bool) -> bool:
        if item.is_a("IfcBooleanResult"):
            return False
        if item.is_a("IfcHalfSpaceSolid"):
            return _is_half_space_sound(item)
        is_extrusion = item.is_a() == "IfcExtrudedAreaSolid"
        if (is_extrusion or not is_seen) and self._polyhedra.builds(item):
            return True
        if is_extrusion and (drawn := _drawn_volume(item)) is not None:  # its outline may cross itself, or lie flat
            sweep = rings_of(item.SweptArea), triple(item.ExtrudedDirection)
            if is_seen and sweep in self._sound_sweeps:
                return True
            triangles = self._kernel.triangles(item)
            volume = abs(np.linalg.det(triangles - triangles[:1, :1]).sum()) / 6
            if is_whole := bool(volume > 1e-12 and volume >= (1 - _MOST_LOST) * drawn * self._unit**3):
                self._sound_sweeps.add(sweep)
            return is_whole
        return is_seen or len(self._kernel.triangles(item)) > 0


def may_be_sheet(product: Any) -> bool:
    """Whether a surface of it that encloses nothing may be meant so."""
    return not any(map(product.is_a, _MEMBERS))


def _operands(item: Any) -> Iterator[Any]:
    """The solids that an item is made from. A boolean that lacks an operand is given itself."""
    waiting, met = [item], set()
    while waiting:
        if (part := waiting.pop()).id() in met:
            continue
        met.add(part.id())
        if part.is_a("IfcCsgSolid") and part.TreeRootExpression:
            waiting.append(part.TreeRootExpression)
        elif part.is_a("IfcBooleanResult") and part.FirstOperand and part.SecondOperand:
            waiting += [part.FirstOperand, part.SecondOperand]
        else:
            yield part


def _is_half_space_sound(item: Any) -> bool:
    """The kernel passes over a plane with no direction, and takes a boundary that it cannot read as none."""
    try:
        boundary = value_of(item, "PolygonalBoundary", item)
        is_bounded = not boundary.is_a("IfcPolyline") or len(set(map(triple, boundary.Points))) > 2
        plane = item.BaseSurface
        return bool(is_bounded and plane.is_a("IfcPlane") and any(axes_of(plane.Position)[3:6]))
    except UNREADABLE:
        return False


def _drawn_volume(solid: Any) -> float | None:
    """Of an extrusion with straight edges."""
    try:
        outer, *voids = (shapely.make_valid(shapely.Polygon(ring)) for ring in rings_of(solid.SweptArea))
        way = np.array(triple(solid.ExtrudedDirection))
        area = outer.area - sum(void.area for void in voids)
        return float(area * solid.Depth * abs(way[2]) / float(np.linalg.norm(way)))
    except UNREADABLE:
        return None


def are_uncut(host: Mesh, openings: Sequence[Mesh]) -> list[bool]:
    """Whether the host still has material where each opening is."""
    turn = host.placement.copy()
    turn[:3, :3] /= np.linalg.norm(turn[:3, :3], axis=0)
    back = np.linalg.inv(turn)  # to metres along the host's own axes, in which its box is tight
    solid = Probed(moved(host.vertices, back @ host.placement)[host.faces])
    found = []
    for opening in openings:
        hole = Probed(moved(opening.vertices, back @ opening.placement)[opening.faces])
        low, high = np.maximum(solid.low, hole.low), np.minimum(solid.high, hole.high)
        probes = low + _PROBES * (high - low)
        if (high - low).min() < _GRAZE or not (filled := solid.holds(probes)).any():
            found.append(False)
        else:  # a probe or two may lie between the facets of a curve
            within = hole.holds(probes)
            found.append(bool((filled & within).sum() > 0.3 * within.sum()))
    return found


def has_open_sides(mesh: Mesh) -> bool:
    """Whether a face is missing, so that some of what is left bounds no section. A level face is not needed."""
    points = mesh.in_world()
    points, row = np.unique((points - points[0]).round(6), axis=0, return_inverse=True)
    faces = row.ravel()[mesh.faces]
    edges = np.sort(np.stack([faces, np.roll(faces, 1, axis=1)], axis=2).reshape(-1, 2), axis=1)
    edges, uses = np.unique(edges, axis=0, return_counts=True)
    starts, ends = points[edges[uses % 2 == 1]].transpose(1, 0, 2)
    rises = ends[:, 2] - starts[:, 2]
    tallest = np.argsort(-np.abs(rises))[: np.count_nonzero(np.abs(rises) > _LEAST_GAP)]
    for height in list(dict.fromkeys(((starts + ends)[tallest, 2] / 2).round(3) + 1.3e-5))[:_MOST_CUTS]:
        crossed = (starts[:, 2] > height) != (ends[:, 2] > height)
        shares = (height - starts[crossed, 2]) / rises[crossed]
        loose = shapely.points((starts[crossed] + shares[:, None] * (ends - starts)[crossed])[:, :2])
        if not shapely.dwithin(cut(points[faces], height), loose, _LEAST_GAP).all():
            return True
    return False
