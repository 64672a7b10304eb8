"""Small boxes of wall round lifts and stairs."""

from collections.abc import Iterable

from ifcseis.geometry.groups import linked_groups
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.load_path.wall_evidence import is_thick
from ifcseis.understand.separation import hull_of

_AREAS = (2.0, 0.45)  # m², and the share of the floor
_THICKNESS = {"concrete": 0.1, "unknown": 0.18}


def cores_among(walls: Iterable[Member], storey: Storey, contacts: Contacts) -> set[Member]:
    """Thin walls, and those of no material, make a core only round a hole in the floor."""
    cast = dict.fromkeys(wall for wall in walls if wall.core_thickness >= _THICKNESS[wall.material.family])
    joined = (
        (wall, other)
        for wall in cast
        for other in contacts.of(wall, "wall")
        if other in cast and wall.material.family == other.material.family
    )
    found: set[Member] = set()
    for box in (box for box in linked_groups(cast, joined) if len(box) >= 3):
        hull = hull_of(box)
        is_closed = sum(wall.length for wall in box) > 0.65 * hull.length and not hull.buffer(-0.6).is_empty
        if not is_closed or not _AREAS[0] < hull.area < _AREAS[1] * storey.area:
            continue
        is_shaft = hull.intersection(storey.plates[0].deck).area < 0.7 * hull.area
        if is_shaft or all(wall.material.family == "concrete" and is_thick(wall) for wall in box):
            found.update(box)
    return found
