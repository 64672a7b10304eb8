"""What lies under the walls of a storey, and what shares its floor with them."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.geometry import plan
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure
from ifcseis.understand.load_path.floor_support import points_along

_SHORTEST_WALL = 1.5  # a shorter piece may stand over a door
_WIDEST_GAP = 4.2  # a wall may bridge a corridor or an ordinary bay, but no large room (7.1.2)


def standing(structure: Structure, storey: Storey, role: str, *families: str) -> list[Member]:
    """The members of a role that rise through a storey."""
    members = structure.graph.members_in(storey, role)
    return [m for m in members if m.material.family in families and m.bottom < storey.cut_height < m.top]


def under_floor(structure: Structure, storey: Storey, *roles: str) -> list[Member]:
    """The members of the storey below that reach up to its floor."""
    return structure.graph.members_in(storey.below, *roles) if storey.below else []


def _gaps_under(walls: Iterable[Member], supports: Sequence[Member]) -> Iterator[tuple[Member, list[float]]]:
    """Each wall, with the lengths of its stretches that have none of the supports under them."""
    tree = shapely.STRtree([support.outline for support in supports])
    for wall in walls:
        near = [supports[index] for index in tree.query(wall.outline, "dwithin", 0.05)]
        spans = [wall.span_of(support) for support in near if support.is_parallel(wall, 0.25)]
        held = plan.merged_intervals([(-np.inf, 0.0), *spans, (wall.length, np.inf)])
        yield wall, [after[0] - before[1] for before, after in pairwise(held)]


def not_over(walls: Iterable[Member], supports: Sequence[Member]) -> list[Member]:
    """The walls that have none of the supports under half of their length, or across a large room."""
    return [
        wall
        for wall, gaps in _gaps_under(walls, supports)
        if (wall.length > _SHORTEST_WALL and sum(gaps) > 0.5 * wall.length) or _bridges_a_room(gaps)
    ]


def _bridges_a_room(gaps: list[float]) -> bool:
    return max(gaps, default=0.0) > _WIDEST_GAP + 1e-3


def _starting_on(structure: Structure, storey: Storey, *families: str) -> list[Member]:
    """The bearing walls that start on a storey's floor, over another storey."""
    if not (below := storey.below):
        return []
    walls = standing(structure, storey, "bearing-wall", *families)
    return [wall for wall in walls if wall.bottom > below.cut_height and not structure.graph.is_grounded(wall)]


def _walls_under(structure: Structure, storey: Storey) -> list[Member]:
    """One that no floor rests on may have been read as a garden wall, and still holds up the wall over it."""
    outside = (member for member in structure.members if member.role == "site" and member.form == "wall")
    reaching = [wall for wall in outside if abs(wall.top - storey.floor_z) < 0.6]
    return [*under_floor(structure, storey, "bearing-wall"), *reaching]


def on_bare_slab(structure: Structure, storey: Storey, *families: str) -> list[Member]:
    """The bearing walls that start on a storey's floor with no wall or beam under them."""
    beams = under_floor(structure, storey, "beam", "ring-beam", "lintel")
    return not_over(_starting_on(structure, storey, *families), [*_walls_under(structure, storey), *beams])


def on_beams(structure: Structure, storey: Storey, *families: str) -> list[Member]:
    """The bearing walls that beams carry across a large room of the storey below."""
    bare = set(on_bare_slab(structure, storey, *families))
    walls = (wall for wall in _starting_on(structure, storey, *families) if wall not in bare)
    return [wall for wall, gaps in _gaps_under(walls, _walls_under(structure, storey)) if _bridges_a_room(gaps)]


def share_on_columns(structure: Structure, storey: Storey, columns: Sequence[Member]) -> float:
    """Of a storey's floor. Each part goes to the nearest wall, column or beam, and a beam's to its nearest bearing."""
    from scipy.spatial import cKDTree  # slow to load, and few masonry buildings have columns

    graph, chosen = structure.graph, set(columns)
    uprights = graph.members_in(storey, "bearing-wall", "column")
    points = [points_along(member) for member in uprights]
    is_chosen = [np.full(len(own), member in chosen) for member, own in zip(uprights, points, strict=True)]
    for beam in graph.members_in(storey, "beam"):
        if carriers := [carrier for carrier in graph.carriers(beam) if carrier.form in ("wall", "column")]:
            points.append(points_along(beam))
            distances = shapely.distance(shapely.points(points[-1])[:, None], [each.outline for each in carriers])
            is_chosen.append(np.array([each in chosen for each in carriers])[distances.argmin(axis=1)])
    floor = plan.sample(plan.union(plate.outline for plate in storey.plates), 0.5)
    return float(np.concatenate(is_chosen)[cKDTree(np.vstack(points)).query(floor)[1]].mean())
