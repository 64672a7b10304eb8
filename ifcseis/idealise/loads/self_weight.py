"""The weight of the solids, with overlaps counted once."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np
import shapely

from ifcseis.arrays import Geometries, Geometry, objects
from ifcseis.geometry import plan
from ifcseis.geometry.nearness import columns_of, for_each_pair, near_pairs
from ifcseis.geometry.solid import Prism
from ifcseis.idealise.loads.patches import LoadPatch
from ifcseis.model.elements import Body
from ifcseis.model.structure import Structure
from ifcseis.settings.vocabulary import WALLS, WEIGHTLESS
from ifcseis.threads import side_by_side

# Where solids overlap, the earlier family fills the space; within a family, the earlier role.
_FAMILIES = ("steel", "concrete", "stone", "masonry", "earth", "timber", "finish", "light", "unknown")
_ROLES = ("column", "tie-column", "bearing-wall", "beam", "ring-beam", "brace", "floor", "roof")
_BATCH = 100  # overlays at a time


def self_weight(structure: Structure, wall_finish: float) -> list[LoadPatch]:
    bodies = sorted((body for body in structure.bodies if body.element.role not in WEIGHTLESS), key=_precedence)
    plate_of = {slab.body: plate for plate in structure.floors.plates for slab in plate.slabs}
    in_walls = {member.body for member in structure.members if member.is_fused}
    in_walls -= {member.body for member in structure.members if member.form == "beam"}
    densities = {body: _density(body, wall_finish, body in in_walls) for body in bodies}
    owners = [body for body in bodies for _ in body.solid.prisms]
    prisms = [prism for body in bodies for prism in body.solid.prisms]
    overlaps = _overlaps(prisms, owners)
    layers = []
    differences: dict[tuple[int, ...], tuple[int, Geometry, list[Geometry]]] = {}  # storeys share their figures
    for index, (prism, body) in enumerate(zip(prisms, owners, strict=True)):
        for bottom, top, taken in _layers(prism, overlaps.get(index, ())):
            key = (id(prism.figure), *sorted(map(id, taken))) if taken else (id(prism.figure),)
            layers.append((body, bottom, top, differences.setdefault(key, (len(differences), prism.figure, taken))[0]))
    figures = _without([(figure, taken) for _, figure, taken in differences.values()])
    areas = shapely.area(objects(figures)).tolist()
    return [
        LoadPatch(figures[row], bottom, top, weight, 0.0, weight, body, plate_of.get(body))
        for body, bottom, top, row in layers
        if (weight := densities[body] * (top - bottom) * areas[row]) > 1e-9
    ]


def _density(body: Body, wall_finish: float, is_in_wall: bool) -> float:
    density = body.element.material.density * body.solid.shape.fill
    if body.solid.prisms and (is_in_wall or is_plastered(body)):
        density += wall_finish / max(body.form.wall_runs[0].section.width, 0.05)
    return density


def is_plastered(body: Body) -> bool:
    """Bare masonry and concrete walls; a layered wall has its finishes already."""
    material = body.element.material
    return body.element.role in WALLS and material.family in ("concrete", "masonry") and material.core_share > 0.999


def _precedence(body: Body) -> tuple[int, float]:
    role, material = body.element.role, body.element.material
    family = _FAMILIES.index(material.family)
    if role not in _ROLES:  # a stair or partition does not take space from the frame, whatever it is made of
        family = max(family, _FAMILIES.index("concrete"))
    if body.displaces:  # from slabs, but not from the beams and columns in them
        return _FAMILIES.index("concrete"), _ROLES.index("floor") - 0.5
    return family, _ROLES.index(role) if role in _ROLES else len(_ROLES)


def _overlaps(prisms: Sequence[Prism], owners: Sequence[Body]) -> dict[int, list[Prism]]:
    """For each prism, the earlier prisms that reach into it."""
    earlier, later = near_pairs(prisms, -1e-3, -1e-3)
    figures = columns_of(prisms)[2]
    meet = for_each_pair(shapely.intersects, figures, earlier, later)
    found = defaultdict(list)
    for a, b in zip(earlier[meet].tolist(), later[meet].tolist(), strict=True):
        if owners[a] is not owners[b]:
            found[b].append(prisms[a])
    return found


def _layers(prism: Prism, others: Sequence[Prism]) -> list[tuple[float, float, list[Geometry]]]:
    """Stretches of its height, each with the figures that are taken out of it."""
    if not others:
        return [(prism.bottom, prism.top, [])]
    low, high = prism.bottom + 2e-3, prism.top - 2e-3
    inner = {round(z, 3) for z in {z for other in others for z in other[:2]} if low < z < high}
    return [
        (bottom, top, [figure for start, stop, figure in others if start < (bottom + top) / 2 < stop])
        for bottom, top in pairwise([prism.bottom, *sorted(inner), prism.top])
    ]


def _without(differences: Sequence[tuple[Geometry, list[Geometry]]]) -> list[Geometry]:
    """Each figure, less those that are taken out of it."""
    cut = [row for row, (_, taken) in enumerate(differences) if taken]
    # GEOS lets go of the interpreter.
    batches = [cut[start : start + _BATCH] for start in range(0, len(cut), _BATCH)]
    done = side_by_side(lambda rows: _differences([differences[row] for row in rows]), batches)
    left = dict(zip(cut, chain.from_iterable(done), strict=True))
    return [_of_polygons(left.get(row, figure)) for row, (figure, _) in enumerate(differences)]


def _differences(differences: Sequence[tuple[Geometry, list[Geometry]]]) -> Geometries:
    taken = np.full((len(differences), max(len(own) for _, own in differences)), None)
    for row, (_, own) in enumerate(differences):
        taken[row, : len(own)] = own
    several = np.array([len(own) > 1 for _, own in differences])
    taken[several, 0] = shapely.union_all(taken[several], axis=1)
    return np.asarray(shapely.difference(objects(figure for figure, _ in differences), taken[:, 0]))


def _of_polygons(figure: Geometry) -> Geometry:
    return plan.union(plan.polygons(figure)) if isinstance(figure, shapely.GeometryCollection) else figure
