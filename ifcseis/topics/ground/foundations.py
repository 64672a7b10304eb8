"""Footings, rafts and pile caps: what each stands on, and the loads that reach its sole."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
import shapely

from ifcseis.actions.combinations.by_kind import Combinations
from ifcseis.actions.reactions import Reactions
from ifcseis.arrays import Floats, Geometry, Ints
from ifcseis.codes.topics import foundations as code
from ifcseis.geometry import plan
from ifcseis.geometry.bearing import Pressure, pressure_under
from ifcseis.model.elements import Body, Element
from ifcseis.model.structure import Structure
from ifcseis.settings.ground import Soil

_BLINDING = 0.12  # a thinner layer spreads no load
_TIE_WIDTH = 0.45
_LEAST_RAFT = 0.3
_REACH = 0.5  # from a support to the footing that carries it
_CONCRETE, _WATER = 25.0, 10.0
_BASEMENT_FLOOR = 3.0  # kN/m² of finishes and live load


@dataclass(frozen=True)
class Foundation:
    """One rigid body. `rows` are the reactions on it, and `weight` is its own with the soil on it, less buoyancy."""

    bodies: Sequence[Body]
    piles: Sequence[Body]
    sole: Geometry
    bottom: float
    weight: float
    reactions: Reactions
    rows: Ints
    vertical: float = 0.0  # the vertical earthquake, as a share of gravity

    @property
    def elements(self) -> list[Element]:
        return [body.element for body in self.bodies]

    @cached_property
    def centre(self) -> Floats:
        return np.array(self.sole.centroid.coords[0])

    @cached_property
    def _resultants(self) -> tuple[Floats, Floats]:
        return self.reactions.about(self.rows, np.append(self.centre, self.bottom))

    @property
    def shear(self) -> float:
        gravity, seismic = self._resultants
        return float(np.hypot(*(np.abs(gravity[:2]) + seismic[:, :2]).T).max())

    def loads(self, share: float = 1.0) -> Iterator[tuple[float, Floats]]:
        """The downward force and its first moments about the centre, for each sense of a share of the earthquake."""
        gravity, seismic = self._resultants
        heaves = dict.fromkeys((1 + share * self.vertical, 1 - share * self.vertical))
        for heave, sizes, signs in product(heaves, share * seismic, product((1, -1), repeat=3)):
            up, about_x, about_y = heave * gravity[2:5] + signs * sizes[2:5]
            yield self.weight - up, np.array([about_y, -about_x])

    @cached_property
    def pressures(self) -> list[Pressure | None]:
        return [pressure_under(self.sole, force, self.centre + moments / force) for force, moments in self.loads()]

    def standard(self, combinations: Combinations) -> Floats:
        """(combinations, 6): the resultant about the centre of its sole, with its own weight."""
        by_kind = self.reactions.by_kind_about(self.rows, np.append(self.centre, self.bottom))
        return combinations.apply(by_kind) - self.weight * np.eye(6)[2]

    @cached_property
    def strips(self) -> list["Strip"]:
        """The walls on strip footings, which cannot spread their load as a raft does."""
        members = [self.reactions.members[row] for row in self.rows]
        if not plan.grown(self.sole, -2.0).is_empty or len(set(members)) < 2:
            return []
        from scipy.spatial import cKDTree  # slow to load, and only strip footings need it

        samples = plan.sample(self.sole, 0.05)
        nearest = cKDTree(self.reactions.points[self.rows, :2]).query(samples)[1]
        shares, rows_of = np.bincount(nearest, minlength=len(members)) / len(samples), defaultdict(list)
        for place, member in enumerate(members):
            rows_of[member].append(place)
        found = []
        for wall, places in rows_of.items():
            if wall.form == "wall" and wall.length > 2.0 and (share := shares[places].sum()):
                overlap = 0.3 * wall.outline.area
                under = [body.element for body in self.bodies if (body.solid.outline & wall.outline).area > overlap]
                found.append(Strip(self, under or self.elements, self.rows[places], float(share)))
        return found


@dataclass(frozen=True)
class Strip:
    """The part of a foundation under one wall, and its share of the sole."""

    whole: Foundation
    elements: list[Element]
    rows: Ints
    share: float

    def seismic_pressure(self) -> float:
        gravity, seismic = self.whole.reactions.about(self.rows, np.zeros(3))
        return float(self._pressure(seismic[:, 2].max() - (1 + self.whole.vertical) * gravity[2]))

    def standard_pressures(self, combinations: Combinations) -> Floats:
        return self._pressure(-combinations.apply(self.whole.reactions.by_kind_about(self.rows, np.zeros(3)))[:, 2])

    def _pressure(self, force: Floats) -> Floats:
        return (force / self.share + self.whole.weight) / self.whole.sole.area


def footings_in(structure: Structure) -> list[Body]:
    """With buried slabs and the one under a basement; or a thick ground slab, if there is nothing else."""
    found = [b for b in structure.bodies if b.element.role == "footing" and b.solid.shape.size[2] > _BLINDING]
    low = [m for m in structure.members if m.role in ("basement", "ground-slab")]
    slabs = [m.body for m in low if m.role == "basement" and m.form == "slab" and m.outline.area > 12]
    if slabs:
        lowest = min(slab.solid.top for slab in slabs)
        found += [slab for slab in slabs if slab.solid.top < min(lowest + 1.0, structure.floors.base - 1.5)]
    ground = (m for m in low if m.role == "ground-slab" and m.top <= structure.floors.base + 0.1)
    buried = (m for m in low if m.role == "ground-slab" and m.top < structure.floors.ground_floor - 0.5)
    found += [slab.body for slab in buried if slab.section.depth >= _LEAST_RAFT]
    return found or [slab.body for slab in ground if slab.section.depth >= _LEAST_RAFT]


def piles_in(structure: Structure) -> list[Body]:
    return [body for body in structure.bodies if body.element.role == "pile"]


def foundations_of(
    structure: Structure, modelled: Sequence[Body], reactions: Reactions, soil: Soil, vertical: float
) -> tuple[list[Foundation], list[Element]]:
    """Those that carry something, and the members that stand on none. A basement makes one of them all."""
    footings, piles, depth = list(modelled), piles_in(structure), soil.foundation_depth
    capped = shapely.STRtree([body.solid.outline for body in footings])
    footings += [pile for pile in piles if not len(capped.query(pile.solid.outline.centroid, "intersects"))]
    soles = _soles(footings)
    if not soles:
        return [], list(dict.fromkeys(member.element for member in reactions.members))
    whole = plan.closed(plan.union(body.solid.outline for body in soles), 0.02)
    figures = [whole] if structure.floors.on_basement else plan.polygons(whole)
    tree, spots = shapely.STRtree(figures), shapely.points(reactions.points[:, :2])
    owner, carried = tree.nearest(spots), np.full(len(spots), structure.floors.on_basement)
    carried[shapely.STRtree([body.solid.outline for body in footings]).query(spots, "dwithin", _REACH)[0]] = True
    bodies_in: dict[tuple[int, str], list[Body]] = defaultdict(list)
    for kind, bodies in (("sole", soles), ("pile", piles)):
        for body in bodies:
            bodies_in[int(tree.nearest(body.solid.outline.representative_point())), kind].append(body)
    found = []
    for index, figure in enumerate(figures):
        if len(rows := np.flatnonzero(carried & (owner == index))) and (own := bodies_in[index, "sole"]):
            bottom = min(body.solid.top if body.element.role == "pile" else body.solid.bottom for body in own)
            buried = max(structure.ground - bottom, 0.0) if depth is None else depth
            weight = _weight(structure, own, figure.area, buried, soil.water_depth)
            found.append(Foundation(own, bodies_in[index, "pile"], figure, bottom, weight, reactions, rows, vertical))
    return found, list(dict.fromkeys(reactions.members[row].element for row in np.flatnonzero(~carried).tolist()))


def _soles(footings: Sequence[Body]) -> list[Body]:
    """Those that bear on the soil: not a pedestal or step on another, nor a narrow tie between two wide ones."""
    outlines = np.array([body.solid.outline for body in footings], dtype=object)
    widths = [body.solid.shape.rectangle.width for body in footings]
    covered, ends = np.zeros(len(footings)), np.zeros(len(footings))
    for own, other in shapely.STRtree(outlines).query(outlines, "dwithin", 0.02).T.tolist():
        if footings[other].solid.bottom < footings[own].solid.bottom - 0.05:
            covered[own] += (outlines[own] & outlines[other]).area / outlines[own].area
        ends[own] += widths[own] <= _TIE_WIDTH and widths[other] > 2 * widths[own]
    return [body for body, share, count in zip(footings, covered, ends, strict=True) if share < 0.5 and count < 2]


def _weight(structure: Structure, bodies: Sequence[Body], area: float, depth: float, water: float | None) -> float:
    solid = _CONCRETE * sum(body.solid.shape.volume for body in bodies if body.element.role != "pile")
    weight = max(code.BACKFILL.values * area * depth, solid if depth * area * _CONCRETE <= solid else 0.0)
    if structure.floors.on_basement:
        rest = [body for body in structure.bodies if body.element.role == "basement" and body not in bodies]
        floors = sum(m.outline.area for m in structure.members if m.role == "basement" and m.form == "slab")
        weight = solid + _CONCRETE * sum(body.solid.shape.volume for body in rest) + _BASEMENT_FLOOR * floors
    return weight - _WATER * area * (0.0 if water is None else max(depth - water, 0.0))
