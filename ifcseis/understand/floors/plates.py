"""Storeys and their floor plates, built on the levels."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely

from ifcseis.arrays import Geometry, objects
from ifcseis.geometry import plan
from ifcseis.geometry.bulk import remembered
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Plate, Storey
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.floors.levels import (
    LEAST_FLOOR_AREA,
    LEAST_STOREY,
    SAME_FLOOR,
    LevelFinder,
    bearing_height,
    commonest_height,
    enclosed_by,
    uprights_of,
)
from ifcseis.understand.separation import hull_of

_LEAST_PLATE_AREA = 12.0  # a smaller slab between floors is a landing
_SLABS_MISSING = 0.3  # with less than this share of a floor modelled, the rest is assumed
_LEAST_TOWER_AREA = 25.0
_LONGEST_CANTILEVER = 4.0
_SHAFT = 6.0
_clipped = remembered(shapely.intersection)


@dataclass(frozen=True)
class StoreyBuilder:
    contacts: Contacts
    named_heights: Sequence[float]
    datum: float

    def build(self, members: Sequence[Member], bottom: float, under: Sequence[Storey] = ()) -> list[Storey]:
        """The storeys above a height. Towers each get levels of their own."""
        levels = LevelFinder(members, self.named_heights, self.datum).above(bottom)
        storeys: list[Storey] = []
        uprights = np.fromiter(uprights_of(members), object)
        feet, heads = np.array([(member.bottom, member.top) for member in uprights]).reshape(-1, 2).T
        for index, (z, near) in enumerate(zip(levels, _by_level(members, bottom, levels), strict=True)):
            floor = levels[index - 1] if index else bottom
            carrying = uprights[(feet < z - 1.0) & (z - 1.0 < heads + 1.2)].tolist()
            parts = _grouped(_plates(z, near, carrying))
            known = [*under, *storeys]
            if sum(sum(plate.outline.area for plate in part) > _LEAST_TOWER_AREA for part in parts) > 1:
                higher = [member for member in members if member.top > floor + 1.0]
                towers = [group for group in self.contacts.groups(higher) if hull_of(group).area > LEAST_FLOOR_AREA]
                if len(towers) > 1:
                    return storeys + [storey for tower in towers for storey in self.build(tower, floor, known)]
            storeys += [_storey(plates, known, bottom if not under else None) for plates in parts]
        return storeys


def _by_level(members: Sequence[Member], bottom: float, levels: Sequence[float]) -> list[list[Member]]:
    """The slabs, roofs and beams of each level, without those on the ground."""
    if not levels:
        return []
    grouped: list[list[Member]] = [[] for _ in levels]
    nearest_level = cache(lambda z: int(np.argmin(np.abs(np.array(levels) - z))))
    for member in members:
        if member.form not in ("slab", "roof", "beam") or member.top <= min(bottom + LEAST_STOREY, levels[0] - 0.1):
            continue
        z = bearing_height(member)
        nearest = nearest_level(z)
        # A mezzanine belongs to the storey that it stands in.
        is_mezzanine = member.form == "slab" and z > levels[nearest] + LEAST_STOREY and nearest + 1 < len(levels)
        grouped[nearest + 1 if is_mezzanine else nearest].append(member)
    return grouped


def _plates(z: float, near: list[Member], carrying: list[Member]) -> list[Plate]:
    """The main plate of a level, then its split levels and mezzanines."""
    reach = plan.within_distance(hull_of(carrying), _LONGEST_CANTILEVER)
    slabs = [m for m in near if m.form == "slab" and plan.area_within(m.outline, reach) > 0.4 * m.outline.area]
    beams = [member for member in near if member.form == "beam"]
    roofs = [member for member in near if member.form == "roof"]
    plates = []
    offset = [slab for slab in slabs if abs(slab.top - z) > SAME_FLOOR]
    while offset:
        height = commonest_height(offset)
        own = [slab for slab in offset if abs(slab.top - height) <= SAME_FLOOR]
        offset = [slab for slab in offset if slab not in own]
        deck = plan.closed(plan.union(slab.outline for slab in own), 0.65)
        deck = plan.union(part for part in plan.polygons(deck) if part.area >= _LEAST_PLATE_AREA)
        if not deck.is_empty:
            edges = [
                beam.outline
                for beam in beams
                if abs(beam.top - height) <= SAME_FLOOR and beam.outline.dwithin(deck, 0.1)
            ]
            plates.append(
                Plate(height, plan.union([deck, *edges]), deck, [s for s in own if s.outline.intersects(deck)])
            )
    slabs = [slab for slab in slabs if abs(slab.top - z) <= SAME_FLOOR]
    beams = [beam for beam in beams if abs(bearing_height(beam) - z) <= SAME_FLOOR]
    elsewhere = plan.union([*(roof.outline for roof in roofs), *(plate.deck for plate in plates)])
    return [_main_plate(z, slabs, beams, carrying, roofs, elsewhere), *plates]


def _main_plate(
    z: float, slabs: list[Member], beams: list[Member], carrying: list[Member], roofs: list[Member], elsewhere: Geometry
) -> Plate:
    modelled = plan.union(slab.outline for slab in slabs)
    tops = [member for member in carrying if member.top > z - SAME_FLOOR - 0.6]
    hull = hull_of(carrying if roofs and not slabs else tops)
    assumed = roofed = plan.EMPTY
    if modelled.area < 0.8 * hull.area:
        over_uprights = plan.union(roof.outline for roof in roofs) & plan.grown(hull, 0.3)
        roofed = plan.union(plan.polygons(over_uprights - modelled))
        assumed = _missing_slab(beams, tops, hull, plan.union([modelled, elsewhere]))
    cover = plan.union([modelled, assumed, roofed])
    rim = plan.grown(cover, 0.6)
    shapely.prepare(rim)
    # A shaft that runs through several storeys is part of the building, even where no slab touches it.
    figures = objects(member.outline for member in tops)
    is_low = np.array([member.top - member.bottom <= _SHAFT for member in tops], bool)
    whole = figures[np.array([m.form == "column" for m in tops], bool) | ~is_low | shapely.contains(rim, figures)]
    clipped = [_clipped(figure, rim) for figure in figures[is_low & shapely.overlaps(rim, figures)]]
    outline = plan.closed(plan.union([cover, *whole, *clipped, *(beam.outline for beam in beams)]), 0.15)
    # Slabs that stop at the faces of beams and walls still carry their loads over them.
    deck = plan.union([*plan.polygons(_clipped(plan.closed(modelled, 0.65), outline)), assumed])
    pitched = roofed.area > deck.area or _only_rafters(beams, slabs)
    return Plate(z, outline, deck, slabs, roofs, assumed, roofed, pitched)


def _missing_slab(beams: list[Member], uprights: list[Member], hull: Geometry, covered: Geometry) -> Geometry:
    """What beams and walls enclose, when little of it has a slab or roof."""
    bare = enclosed_by([*beams, *uprights])
    if bare.area < LEAST_FLOOR_AREA and beams:
        bare = hull_of(beams) & hull
    if plan.overlap(covered, bare) >= _SLABS_MISSING * bare.area:
        return plan.EMPTY
    bare = plan.union(plan.polygons(bare - covered))
    if covered.area < LEAST_FLOOR_AREA:
        return bare
    # Where some slabs are modelled, a space with walls but no beams is a court or a void, not an omission.
    framing = plan.union(beam.outline for beam in beams)
    cells = plan.polygons(bare - plan.union(member.outline for member in uprights))
    framed = plan.union(cell for cell in cells if cell.intersection(framing).area > 0.01 * cell.area)
    return plan.union(plan.polygons(plan.grown(framed, 0.25) & bare))


def _only_rafters(beams: list[Member], slabs: list[Member]) -> bool:
    sloping = sum(beam.length for beam in beams if not beam.is_level)
    return not slabs and sloping > sum(beam.length for beam in beams) / 2


def _grouped(plates: list[Plate]) -> list[list[Plate]]:
    """The plates of a level, cut and grouped into the parts that hang together in plan."""
    whole = plates[0].outline if len(plates) == 1 else plan.closed(plan.union(plate.outline for plate in plates), 1.0)
    parts = [part for part in plan.polygons(plan.filled(whole)) if plan.within_distance(part, -0.45).area > 0.3]
    parts.sort(key=lambda part: (-round(part.area, 1), part.bounds))
    groups = []
    for part in parts:
        pieces = [_within(plate, part) for plate in plates]
        pieces = [piece for piece in pieces if piece.outline.area >= LEAST_FLOOR_AREA]
        if any(not (piece.deck.is_empty and piece.roofed.is_empty) for piece in pieces):
            groups.append(pieces)
    return groups


def _within(plate: Plate, part: Geometry) -> Plate:
    grown = plan.grown(part, 0.01)
    if grown.contains(plate.outline):
        return plate
    figures = (plate.outline, plate.deck, plate.assumed, plate.roofed)
    outline, deck, assumed, roofed = (plan.union(plan.polygons(figure & grown)) for figure in figures)
    slabs, roofs = (
        [m for m in group if plan.overlap(m.outline, part) > m.outline.area / 2] for group in (plate.slabs, plate.roofs)
    )
    return Plate(plate.z, outline, deck, slabs, roofs, assumed, roofed, plate.pitched)


def _storey(plates: list[Plate], known: Sequence[Storey], base: float | None) -> Storey:
    """A storey on the highest earlier one that lies under much of it, or else under some of it."""
    top, envelope = plates[0].z, plan.union(plate.envelope for plate in plates)
    lower = sorted((storey for storey in known if storey.top < top - 1.0), key=lambda s: (-s.top, -s.area))
    candidates = (
        s for share in (0.4, 0.05) for s in lower if plan.overlap(s.envelope, envelope) > share * envelope.area
    )
    if (below := next(candidates, None)) is None:
        bottom = base if base is not None else min(storey.bottom for storey in known)
        return Storey(0, bottom, top, plates, floor_z=bottom)
    storey = Storey(below.level + 1, below.top, top, plates, floor_z=below.top, below=below)
    below.above.append(storey)
    return storey


def join_bonded(storeys: list[Storey]) -> list[Storey]:
    """Parts that rise from one floor to different heights are one storey if they are built against each other."""
    for low in sorted(storeys, key=lambda storey: storey.top):
        beside = (s for s in storeys if s.below is low.below and s.top > low.top and s.bottom == low.bottom)
        if low.above or not (high := next((s for s in beside if s.envelope.dwithin(low.envelope, 0.05)), None)):
            continue
        if high.area < low.area and not high.above:  # a stair tower at the edge of a roof
            high.below, high.level, high.bottom, high.floor_z = low, low.level + 1, low.top, low.top
            low.above.append(high)
            gone = high
        else:
            high.plates += low.plates
            del high.envelope
            storeys, gone = [storey for storey in storeys if storey is not low], low
        if low.below:
            low.below.above.remove(gone)
    return storeys
