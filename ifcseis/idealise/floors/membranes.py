"""Level concrete floors as membranes, with their mass spread over them."""

from collections.abc import Sequence

import numpy as np
import shapely

from ifcseis.arrays import Floats, Geometry
from ifcseis.codes import materials
from ifcseis.codes.systems import rc_walls
from ifcseis.geometry import plan
from ifcseis.geometry.triangles import triangulated
from ifcseis.idealise.loads.patches import LoadPatches
from ifcseis.idealise.moduli import moduli
from ifcseis.mechanics.membrane import Membrane
from ifcseis.mechanics.modal import G
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Plate

_UNMODELLED = 0.12, 30  # the thickness and grade of a slab that is only assumed
_WIDEST_BEAM = 1.3  # that slabs are taken to run through
_LEAST_HOLE = 1.0  # m²
_POINTS, _POINTS_IN_ALL = (60, 150), 2000  # about how many a floor gets, and a tall building
_SIZES = 0.8, 4.0  # of triangles
_SAMPLES = 0.5  # m apart


class Slabs:
    """`thickness` is that stated for slabs that are not modelled. Equal floors are meshed once."""

    def __init__(self, thickness: float | None, floors: int) -> None:
        self._points = float(np.clip(_POINTS_IN_ALL / floors, *_POINTS))
        self._unmodelled = thickness or _UNMODELLED[0], materials.ec(_UNMODELLED[1])
        self._made: dict[tuple[object, ...], Membrane] = {}

    def rigidity(self, plate: Plate, slab: Member | None) -> float:
        """E·t. Precast planks act through their topping alone."""
        depth, modulus = self._unmodelled
        if slab and slab.material.family == "concrete":
            depth, modulus = slab.section.depth * slab.material.core_share, moduli(slab.material)[0]
        return 1000 * modulus * (min(depth, rc_walls.TOPPING.values) if plate.floor_type == "precast" else depth)

    def membrane(self, plate: Plate, held: Floats) -> Membrane | None:
        """`held` are the places of the floor's nodes. A piece of slab that has under two of them is left out."""
        if not (parts := _pieces(plate)):
            return None
        owners = shapely.STRtree(parts).query_nearest(shapely.points(held), all_matches=False)[1]
        figure = shapely.MultiPolygon([parts[row] for row in np.flatnonzero(np.bincount(owners) >= 2)])
        if figure.is_empty:
            return None
        covers = [(slab.outline, self.rigidity(plate, slab)) for slab in plate.slabs or plate.roofs]
        if not (covers and plate.assumed.is_empty):
            covers.append((figure if plate.assumed.is_empty else plate.assumed, self.rigidity(plate, None)))
        if (key := (figure, *covers)) not in self._made:
            self._made[key] = _meshed(figure, covers, self._points)
        return self._made[key]


def _pieces(plate: Plate) -> list[Geometry]:
    """The slab, without the notches, ducts and slivers that are too small to matter."""
    covered = plate.deck | plate.roofed
    solid = plan.closed(plan.union([covered, *plan.polygons(plan.closed(covered, _WIDEST_BEAM) & plate.outline)]), 0.65)
    solid = shapely.set_precision(plan.closed(solid, -0.2).simplify(0.08), 0.001)
    return [
        shapely.Polygon(part.exterior, [ring for ring in part.interiors if shapely.Polygon(ring).area > _LEAST_HOLE])
        for part in plan.polygons(solid.normalize())
        if part.area > _LEAST_HOLE
    ]


def _meshed(figure: Geometry, covers: Sequence[tuple[Geometry, float]], count: float) -> Membrane:
    points, triangles = triangulated(figure, float(np.clip(np.sqrt(figure.area / count), *_SIZES)))
    outlines, rigidities = zip(*covers, strict=True)
    middles, found = shapely.points(points[triangles].mean(axis=1)), np.zeros(len(triangles))
    triangle, cover = shapely.STRtree(outlines).query_nearest(middles)
    np.maximum.at(found, triangle, np.array(rigidities)[cover])  # a screed over a slab is not the slab
    return Membrane(figure, points, triangles, found)


class SpreadMass:
    """The mass of each floor, where it lies in plan."""

    def __init__(self, patches: LoadPatches) -> None:
        self._patches, self._shares = patches, patches.shares().by_plate(len(patches.floors.plates))

    def gathered(self, floor: int, points: Floats) -> Floats:
        """At the nearest of some points."""
        from scipy.spatial import cKDTree  # it is slow to load, and most floors are rigid

        patches, (rows, fractions) = self._patches, self._shares[floor]
        masses = patches.weights[rows, 2] * fractions / G
        areas, centroids, second = (values[rows] for values in patches.moments)
        is_wide = second[:, 0] + second[:, 1] > _SAMPLES**2 * areas
        samples = patches.samples(patches.figures.of_patch[rows[is_wide]], _SAMPLES)
        counts = np.array([len(own) for own in samples], int)
        nearest = cKDTree(points).query(np.vstack([centroids[~is_wide], *samples]))[1]
        parts = np.append(masses[~is_wide], np.repeat(masses[is_wide] / counts, counts))
        # No point is left without, or a floor with all its mass at one would have no mean twist.
        return np.asarray(np.bincount(nearest, parts, len(points)) + 1e-6)
