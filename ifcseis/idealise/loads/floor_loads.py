"""Loads that the solids do not show: finishes, live load, snow, and slabs that were not modelled."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from ifcseis.arrays import Geometry
from ifcseis.codes.action import PSI
from ifcseis.codes.editions import GB55002
from ifcseis.geometry import plan
from ifcseis.idealise.loads.patches import LoadPatch
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Body, Member
from ifcseis.model.records import AppliedLoad
from ifcseis.model.storeys import Plate, Storey
from ifcseis.model.structure import Structure
from ifcseis.settings.mappings import Mappings, Occupancy
from ifcseis.settings.project import Project
from ifcseis.settings.vocabulary import STRUCTURAL, Importance
from ifcseis.text import Text, msg, term

_ASSUMED_SLAB = 0.12
_CONCRETE = 25.0
_TIMBER_DECK = 0.3  # kN/m² of boards and joists
_FEW_WALLS, _ENOUGH_WALLS = 0.05, 0.15  # m² of infill and partition in elevation per m² of floor
_DEFAULT_OCCUPANCY = "office"
_SLIVER = 0.3
_WIDEST_EDGE = 0.65
_MOST_OF_A_FLOOR = 0.6
_LOAD_OF_KEY = {
    "wall_finish": msg("Wall finish load"),
    "floor_dead": msg("Floor dead load"),
    "floor_live": msg("Floor live load"),
    "roof_dead": msg("Roof dead load"),
    "roof_live": msg("Roof live load"),
    "snow": msg("Snow load"),
    "dead_load": msg("Dead load on single slabs"),
    "live_load": msg("Live load on single slabs"),
}

Zone = tuple[Geometry, float]


@dataclass(frozen=True)
class FloorLoads:
    structure: Structure
    project: Project
    mappings: Mappings
    assumptions: Assumptions

    def patches(self) -> list[LoadPatch]:
        found = list(self._applied())
        for storey in self.structure.storeys:
            roofs = [member for member in storey.plates[0].roofs if member.role == "roof"]
            sloping = plan.union(member.outline for member in roofs)
            upstairs = plan.union(higher.envelope for higher in storey.stack()[1:4])
            for plate in storey.plates:
                higher = (other.deck for other in storey.plates if other.z > plate.z + 1.5)
                found += self._on_plate(storey, plate, plan.union([sloping, upstairs, *higher]))
            found += (p._replace(on_slope=True) for p in self._on_roof(storey.plates[0], sloping - upstairs, roofs))
            for stair in self._stairs(storey):
                found += self._live(storey.plates[0], stair, self.mappings.occupancy_named("stair"), msg("by its use"))
        return [patch for patch in found if patch.figure.area > 1e-4 and patch.gravity + patch.live > 0]

    def wall_finish(self) -> float:
        why = msg("plaster on both faces of bare walls")
        return self._load("wall_finish", self.mappings.default_loads.wall_finish, why)

    def _on_plate(self, storey: Storey, plate: Plate, cover: Geometry) -> Iterator[LoadPatch]:
        if not plate.assumed.is_empty:
            yield from self._assumed_slab(storey, plate)
        deck = self._with_edges(plate)
        open_air = plan.grown(plan.grown(deck - cover, -_SLIVER), _SLIVER) & deck
        yield from self._on_roof(plate, open_air, plate.slabs)
        floor = deck - open_air
        if floor.area < 1e-3:
            return
        floor_dead = self._stated(plate.slabs, "dead_load", floor)
        yield from (_dead(plate, figure, load) for figure, load in floor_dead)
        if not self._has_applied(plate, "dead"):
            yield from self._floor_dead(storey, plate, _without(floor, floor_dead))
        floor_live = self._stated(plate.slabs, "live_load", floor)
        yield from (_variable(plate, figure, load, self._psi("floor")) for figure, load in floor_live)
        if not self._has_applied(plate, "live"):
            yield from self._floor_live(plate, _without(floor, floor_live))

    def _with_edges(self, plate: Plate) -> Geometry:
        """Finishes and live load cover the beams and walls that a slab stops at, as they would had it run over them."""
        if plate.outline.area - plate.deck.area < 1e-3:
            return plate.deck
        edging = (member for slab in plate.slabs for member in self.structure.graph.sources("bounds", slab))
        cast_with = (m for m in dict.fromkeys(edging) if m.role in STRUCTURAL and m.material.family != "steel")
        edges = plan.union(member.outline for member in cast_with if member.top > plate.z - 0.06)
        return _over_edges(plate.deck, plate.outline, edges)

    def _on_roof(self, plate: Plate, roof: Geometry, slabs: list[Member]) -> Iterator[LoadPatch]:
        if roof.area < 1e-3:
            return
        defaults = self.mappings.default_loads
        stated = self._stated(slabs, "dead_load", roof)
        yield from (_dead(plate, figure, load) for figure, load in stated)
        if not self._has_applied(plate, "dead"):
            is_light = (
                all(slab.material.family != "concrete" for slab in slabs) if slabs else plate.floor_type == "timber"
            )
            is_layered = bool(slabs) and all(map(_has_build_up, slabs))
            if is_light or is_layered:
                default, why = defaults.light_roof_dead, msg("its build-up is modelled, or it is light")
            else:
                default, why = defaults.roof_dead, msg("falls, insulation and waterproofing")
            yield _dead(plate, _without(roof, stated), self._load("roof_dead", default, why))
        stated = self._stated(slabs, "live_load", roof)
        why = msg("a roof with no access; it is no part of the seismic weight")
        live = self._load("roof_live", defaults.roof_live, why)
        for figure, load in (*stated, (_without(roof, stated), live)):
            yield _variable(plate, figure, load, PSI.values["roof"])._replace(use="roof")
        if not self._has_applied(plate, "snow"):
            snow = self._load("snow", defaults.snow, msg("it depends on the place (GB 50009 appendix E)"))
            yield _variable(plate, roof, snow, PSI.values["snow"])._replace(live=0.0, use="snow")

    def _floor_dead(self, storey: Storey, plate: Plate, floor: Geometry) -> Iterator[LoadPatch]:
        defaults, given = self.mappings.default_loads, self._given("floor_dead")
        if given is not None:
            yield _dead(plate, floor, given)
            return
        finishes = [
            body.solid.outline
            for body in self._by_role["finish"]
            if plate.z - 0.1 < body.solid.bottom < body.solid.top < plate.z + 0.4
        ]
        default = defaults.light_floor_dead if plate.floor_type == "timber" else defaults.floor_dead
        load = self._load("floor_dead", default, msg("finishes, where none are modelled"))
        yield _dead(plate, floor - plan.union(finishes), load)
        if self.structure.system.startswith("rc-frame") and (lacking := self._walls_lacking(storey)):
            why = msg("the model has little or no infill or partitions, and they often weigh as much as the slab")
            load = round(lacking * defaults.walls_not_modelled, 1)
            value = f"{load:g} kN/m²"
            self.assumptions.note(msg("Walls that are not modelled"), value, why, "loads.floor_dead", "high")
            yield _dead(plate, floor, load)

    def _floor_live(self, plate: Plate, floor: Geometry) -> Iterator[LoadPatch]:
        if self.project.loads.floor_live is None:
            for name, space in self.structure.spaces:
                stands_here = abs(space.bottom - plate.z) < 0.7 and space.shape.prisms
                if stands_here and (room := floor & space.outline).area > 0.1:
                    use = next(use for use in self.mappings.occupancy if use.match.search(name))
                    yield from self._live(plate, room, use, msg("by the names of the spaces"))
                    floor = floor - room
        stated = self.project.building.occupancy
        use = self.mappings.occupancy_named(stated or _DEFAULT_OCCUPANCY)
        why = msg("by the stated use") if stated else msg("the building's use is not given")
        yield from self._live(plate, floor, use, why)

    def _live(self, plate: Plate, figure: Geometry, use: Occupancy, why: Text) -> Iterator[LoadPatch]:
        load = self._given("floor_live")
        if load is None:
            load = use.live if self.project.edition is GB55002 or use.live_2012 is None else use.live_2012
            what = msg("Live load, {use}", use=term(use.name))
            self.assumptions.note(what, f"{load:g} kN/m²", why, "loads.floor_live", "medium")
        yield _variable(plate, figure, load, self._psi("store" if use.stored else "floor"))._replace(use=use.name)

    def _assumed_slab(self, storey: Storey, plate: Plate) -> Iterator[LoadPatch]:
        stated = self.project.building.slab_thickness
        thickness = _ASSUMED_SLAB if stated is None else stated
        is_timber = plate.floor_type == "timber"
        if stated is None:
            if is_timber:
                value = msg("boards or sheeting")
            else:
                value = msg("{thickness:g} mm of concrete", thickness=1000 * thickness)
            why = msg("some floors have beams or walls but no slab; they are taken as filled, and rigid in plane")
            self.assumptions.note(msg("Slabs that are not modelled"), value, why, "building.slab_thickness", "high")
        members = self.structure.graph.members_in(storey, "beam", "ring-beam", "column", "bearing-wall")
        in_its_depth = plan.union(m.outline for m in members if m.bottom < plate.z - thickness / 2 < m.top)
        yield _dead(plate, plate.assumed - in_its_depth, _TIMBER_DECK if is_timber else _CONCRETE * thickness)

    def _applied(self) -> Iterator[LoadPatch]:
        """The loads of an analysis model."""
        for body in self.structure.bodies:
            if body.element.role in ("basement", "footing", "site"):
                continue
            for load in body.element.product.loads:
                figure = self._figure_of(load)
                if figure.area <= 0.01:  # a load on a point, a line or an upright face
                    points = self.structure.placement.to_local(load.points)
                    figure = shapely.multipoints(points[:, :2]).convex_hull.buffer(0.05, 1)
                heights = self.structure.placement.to_local(load.points)[:, 2]
                psi = PSI.values["roof"] if body.element.role == "roof" else self._psi("floor")
                place = figure, heights.min() - 0.01, heights.max()
                use = "roof" if body.element.role == "roof" and load.live else ""
                yield LoadPatch(*place, load.dead, load.live, load.dead + psi * load.live, use=use)
                yield LoadPatch(*place, 0.0, 0.0, PSI.values["snow"] * load.snow, use="snow")

    def _figure_of(self, load: AppliedLoad) -> Geometry:
        if len(load.points) < 3:
            return plan.EMPTY
        outer, *holes = (self.structure.placement.to_local(loop)[:, :2] for loop in (load.points, *load.holes))
        return plan.union(plan.polygons(shapely.make_valid(shapely.Polygon(outer, holes))))

    @cached_property
    def _by_role(self) -> dict[str, list[Body]]:
        found = defaultdict(list)
        for body in self.structure.bodies:
            found[body.element.role].append(body)
        return found

    def _stairs(self, storey: Storey) -> Iterator[Geometry]:
        """The plan of the flights and landings, which carry live load as the floor does."""
        parts = [
            body.solid.outline
            for body in (*self._by_role["stair"], *self._by_role["landing"])
            if storey.floor_z + 0.8 < (body.solid.bottom + body.solid.top) / 2 < storey.top + 0.3
        ]
        if parts:
            yield (plan.union(parts) & storey.envelope) - storey.plates[0].deck

    def _walls_lacking(self, storey: Storey) -> float:
        """The share of the allowance that is still due. A few modelled walls do not stand for all."""
        upstairs = storey.main_above or [storey]
        names = {higher.name for higher in upstairs}
        faces = sum(
            body.solid.shape.volume / max(body.form.thickness, 0.05) / max(len(body.element.storeys), 1)
            for body in (*self._by_role["infill"], *self._by_role["partition"])
            if not names.isdisjoint(body.element.storeys) and not _is_upstand(body)
        )
        return round(float(np.interp(faces / storey.area, (_FEW_WALLS, _ENOUGH_WALLS), (1.0, 0.0))), 1)

    def _has_applied(self, plate: Plate, kind: str) -> bool:
        """Whether an analysis model loads most of this floor itself, and so needs no default."""
        slabs = [*plate.slabs, *plate.roofs]
        loads = [load for slab in slabs for load in slab.element.product.loads if getattr(load, kind)]
        if not loads:
            return False
        loaded, whole = plan.union(map(self._figure_of, loads)), plan.union(slab.outline for slab in slabs)
        return bool(loaded.area > _MOST_OF_A_FLOOR * whole.area)

    def _stated(self, slabs: list[Member], key: str, within: Geometry) -> list[Zone]:
        loads = ((slab, getattr(slab.element.correction, key)) for slab in slabs)
        zones = [(slab.outline & within, load) for slab, load in loads if load is not None]
        for _, load in zones:
            self.assumptions.note_stated(_LOAD_OF_KEY[key], f"{load:g} kN/m²", f"override.{key}")
        return zones

    def _given(self, key: str) -> float | None:
        given: float | None = getattr(self.project.loads, key)
        if given is not None:
            self.assumptions.note_stated(_LOAD_OF_KEY[key], f"{given:g} kN/m²", f"loads.{key}")
        return given

    def _load(self, key: str, default: float, why: Text) -> float:
        if (given := self._given(key)) is not None:
            return given
        importance: Importance = "low" if key in ("roof_live", "snow") else "medium"
        self.assumptions.note(_LOAD_OF_KEY[key], f"{default:g} kN/m²", why, f"loads.{key}", importance)
        return default

    def _psi(self, use: str) -> float:
        if (stated := self.project.loads.live_factor) is None:
            return PSI.values[use]
        self.assumptions.note_stated(msg("Share of the live load in the weight"), f"{stated:g}", "loads.live_factor")
        return stated


@lru_cache(4)  # equal floors follow one another
def _over_edges(deck: Geometry, outline: Geometry, edges: Geometry) -> Geometry:
    beside = plan.grown(edges, 0.005) & plan.grown(deck, _WIDEST_EDGE)
    whole = plan.closed(plan.union([deck, *plan.polygons(beside)]), _WIDEST_EDGE) & outline
    return plan.union([deck, *plan.polygons(whole)]) if whole.area > deck.area + 0.01 else deck


def _is_upstand(body: Body) -> bool:
    return body.element.material.family == "concrete" and body.solid.top - body.solid.bottom < 1.5


def _has_build_up(slab: Member) -> bool:
    """A slab and the steel deck under it are two layers, but no roofing."""
    return slab.material.core_share < (0.8 if len(slab.element.product.layers) > 2 else 0.5)


def _without(figure: Geometry, zones: list[Zone]) -> Geometry:
    return figure - plan.union(zone for zone, _ in zones) if zones else figure


def _dead(plate: Plate, figure: Geometry, load: float) -> LoadPatch:
    weight = load * figure.area
    return LoadPatch(plan.union(plan.polygons(figure)), plate.z, plate.z, weight, 0.0, weight, plate=plate)


def _variable(plate: Plate, figure: Geometry, load: float, psi: float) -> LoadPatch:
    weight = load * figure.area
    return LoadPatch(plan.union(plan.polygons(figure)), plate.z, plate.z, 0.0, weight, psi * weight, plate=plate)
