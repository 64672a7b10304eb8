"""The slab beside a spandrel, which is its flange and no rigid restraint.

A rigid floor would keep the top fibre of a lintel from straining, so that it bent about that fibre with four times its
inertia. Over each opening the wall is let go of the floor instead, and gets the strip of slab that strains with it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.geometry import plan
from ifcseis.idealise.frames.joints import Node, Segment, membrane_strip
from ifcseis.idealise.walls.mid_planes import MidPlane
from ifcseis.idealise.walls.shells import Piece
from ifcseis.model.storeys import Plate

# Of the span, on each side. A half-plane whose edge is strained in one half wave gives 1/2π, but that leaves the drift
# up to 3% under that of slabs as shells, which also give beyond the jambs.
_SHEAR_LAG = 1 / 8
_USUAL_SLAB = 0.12
_AT_JAMB = 0.08
_BESIDE_WALL = 0.2


def spandrel_flanges(pieces: Sequence[Piece], cracked: float) -> Iterator[Segment]:
    """Marks the nodes that leave the floor. `cracked` is the factor on the stiffness of spandrels."""
    heads: dict[MidPlane, dict[Node, None]] = defaultdict(dict)
    for piece in pieces:
        if piece.shell.holes and piece.wall.material.family == "concrete":
            heads[piece.plane].update((n, None) for n in piece.nodes if abs(n.xyz.item(2) - piece.plane.top) < 0.1)
    depths = {plate: _slab_depth(plate) for storey in {p.panel.storey for p in heads} for plate in storey.plates}
    for plane, nodes in heads.items():
        plate = next((each for each in plane.panel.storey.plates if abs(each.z - plane.top) < 0.01), None)
        if plate is None or plate.pitched:
            continue
        along = sorted(
            ((plane.panel.station_of(node.xyz.tolist()), node) for node in nodes), key=lambda place: place[0]
        )
        for hole in (hole for hole in plane.holes if hole.top < plane.top):
            over = [node for station, node in along if hole.start - _AT_JAMB < station < hole.end + _AT_JAMB]
            inner = [node for node in over[1:-1] if _is_plain(node, plane)]
            for node in inner:
                node.leaves_floor = True
            if inner and (width := cracked * _flange_width(plane, plate, hole.start, hole.end)):
                wall, depth = plane.panel.main_wall(hole.start, hole.end), depths[plate]
                strip = membrane_strip(wall.body, (over[0], over[-1]), width, depth).member
                places = np.array([node.xyz for node in over])
                for index, ends in enumerate(pairwise(over)):
                    yield Segment(strip, ends, places[index : index + 2], (True, True), stands_for_slab=True)


def _is_plain(node: Node, plane: MidPlane) -> bool:
    """A column, a brace or a cross wall needs the floor to take its shear."""
    is_crossed = any(other.panel.sine_to(plane.panel) > 0.25 for other in node.planes)
    return not is_crossed and all(member.form == "beam" for member in node.members)


def _flange_width(plane: MidPlane, plate: Plate, start: float, end: float) -> float:
    if plate.floor_type != "cast":
        return 0.0
    panel = plane.panel
    middle, aside = panel.at((start + end) / 2), plan.left_of(panel.heading) * (panel.thickness / 2 + _BESIDE_WALL)
    shapely.prepare(plate.deck)
    sides = shapely.intersects_xy(plate.deck, [middle + aside, middle - aside]).sum()
    return float(sides) * _SHEAR_LAG * (end - start)


def _slab_depth(plate: Plate) -> float:
    slab = max(plate.slabs, key=lambda slab: slab.outline.area, default=None)
    return slab.section.depth * slab.material.core_share if slab else _USUAL_SLAB
