"""Triangles for products, directly where they can be made so, and otherwise through IfcOpenShell's kernels."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress
from typing import Any

import numpy as np

from ifcseis.ifc.activity import Report
from ifcseis.ifc.entities import has, value_of
from ifcseis.ifc.solids import placements
from ifcseis.ifc.solids.booleans import BooleanAudit
from ifcseis.ifc.solids.kernel import FAST, GENERAL, Built, Kernel, impose_body
from ifcseis.ifc.solids.polyhedra.reading import Polyhedra
from ifcseis.ifc.solids.polyhedra.triangles import joined
from ifcseis.ifc.solids.representations import bodies_of, choices_of, references_of, solids_in
from ifcseis.ifc.solids.wholeness import ItemAudit, are_uncut, may_be_sheet
from ifcseis.ifc.units import Units
from ifcseis.model.records import Mesh
from ifcseis.text import msg

_FARTHEST = 1e11  # m; past it, a float no longer holds a tenth of a millimetre


@dataclass(frozen=True)
class Meshed:
    mesh: Mesh
    unbuilt: tuple[int, ...] = ()  # STEP ids, as a Product has them
    uncut: tuple[int, ...] = ()


class Mesher:
    """A `careful` one gives the kernel a product at a time."""

    def __init__(self, model: Any, units: Units, report: Report, careful: bool) -> None:
        self._model, self._report, self._careful = model, report, careful
        self._kernel, self._coarse = Kernel(model, report), Kernel(model, report, coarse=True)
        self._polyhedra = Polyhedra(units.length, None if careful else self._kernel)
        self._audit = ItemAudit(self._polyhedra, self._kernel, units.length)
        self._booleans = BooleanAudit(self._polyhedra, self._kernel, units)
        self._openings = _openings_by_host(model)
        self._plain: dict[int, bool] = {}

    def meshes(self, products: Sequence[Any]) -> dict[int, Meshed]:
        """By STEP id. A product that is missing from the answer has no body, or could not be meshed or placed."""
        self._report(msg("reading solids, {done} of {total}", done=0, total=len(products)))
        found = self._without_projections(products)
        projections = _features_by_host(self._model, "IfcRelProjectsElement")
        for host in projections.keys() & found.keys():
            added = self._without_projections(projections[host])
            for projection in filter(bodies_of, projections[host]):
                found[host] = _with_projection(found[host], added.get(projection.id()), projection.id())
        return dict(compress(found.items(), _are_within_reach([own.mesh for own in found.values()])))

    def _without_projections(self, products: Sequence[Any]) -> dict[int, Meshed]:
        direct = self.directly(products)
        return direct | self.by_kernel([each for each in products if each.id() not in direct and bodies_of(each)])

    def directly(self, products: Sequence[Any]) -> dict[int, Meshed]:
        """Without members that lack a face, which are audited with the kernel's."""
        direct = self._polyhedra.meshes(products, self._openings)
        if sheets := self._polyhedra.sheets:
            for product in products:
                if not may_be_sheet(product) and any(item.id() in sheets for item in solids_in(bodies_of(product))):
                    direct.pop(product.id(), None)
        return {step_id: Meshed(mesh) for step_id, mesh in direct.items()}

    def of_shape(self, product: Any, shape: Any) -> Mesh | None:
        """One of its shapes alone, with no opening cut, and perhaps with few facets to its curves."""
        if direct := self._polyhedra.of_shape(product, shape):
            return direct
        built = self._coarse.of_shape(product, shape)
        return built.mesh if built else None

    def by_kernel(self, products: Sequence[Any]) -> dict[int, Meshed]:
        products = _placed(products)
        choices = {product.id(): choices_of(product) for product in products}
        openings = {each.id(): each for product in products for each in self._openings.get(product.id(), ())}
        for product in (*products, *openings.values()):
            if bodies := bodies_of(product):
                impose_body(product, bodies)
        built = {} if self._careful else self._in_parallel(products)
        holes = self._holes(list(openings.values()))
        found = {each.id(): self._best(each, choices[each.id()], built.get(each.id()), holes) for each in products}
        return {step_id: own for step_id, own in found.items() if own}

    def _best(
        self, product: Any, choices: list[list[Any]], built: Built | None, holes: dict[int, Meshed]
    ) -> Meshed | None:
        """What was built, or else a second try alone, or else a lesser shape, which is flagged."""
        best, *others = choices
        found = self._audited(product, best, built, holes)
        if found is None or (found.uncut and self._is_plain(product)):
            found = self._audited(product, best, self._kernel.one(product, best), holes) or found
        if found:
            return found
        for shapes in others:
            if spare := self._audited(product, shapes, self._kernel.one(product, shapes), holes):
                return replace(spare, unbuilt=(best[0].id(), *spare.unbuilt))
        return None

    def _in_parallel(self, products: Sequence[Any]) -> dict[int, Built]:
        # Manifold cuts openings twenty times faster than Open CASCADE, but it is wrong on half-spaces and coarse on
        # arcs. So it gets only what it is exact on: straight-edged extrusions with straight-edged openings.
        groups: dict[str, list[Any]] = {FAST: [], GENERAL: []}
        for product in products:
            groups[FAST if self._is_plain(product) else GENERAL].append(product)
        built: dict[int, Built] = {}
        for library, group in groups.items():
            for step_id, own in self._kernel.many(group, library):
                built[step_id] = own
                if len(built) % 200 == 1:
                    self._report(msg("reading solids, {done} of {total}", done=len(built), total=len(products)))
        return built

    def _holes(self, openings: Sequence[Any]) -> dict[int, Meshed]:
        """The solids of the openings themselves."""
        openings = [opening for opening in _placed(openings) if bodies_of(opening)]
        direct = self._polyhedra.meshes(openings)
        found = {step_id: Meshed(mesh) for step_id, mesh in direct.items()}
        for opening in (opening for opening in openings if opening.id() not in direct):
            if built := self._kernel.one(opening, shapes := bodies_of(opening)):
                found[opening.id()] = Meshed(built.mesh, self._audit.unbuilt(opening, shapes, built))
        return found

    def _audited(
        self, product: Any, shapes: Sequence[Any], built: Built | None, holes: dict[int, Meshed]
    ) -> Meshed | None:
        if built is None:
            return None
        known, uncut, openings = {}, [], self._openings.get(product.id(), ())
        for opening in openings:
            if (hole := holes.get(opening.id())) and not hole.unbuilt:
                known[opening.id()] = hole.mesh
            elif bodies_of(opening) or (not references_of(opening) and all(map(_is_bare, solids_in(shapes)))):
                uncut.append(opening.id())  # one with no shape may have been cut by the exporter, but not from a prism
        if known:
            verdicts = are_uncut(built.mesh, list(known.values()))
            uncut += [step_id for step_id, is_uncut in zip(known, verdicts, strict=True) if is_uncut]
        cut_out = list(known.values()) if len(known) == len(openings) else None
        unbuilt = self._audit.unbuilt(product, shapes, built)
        return Meshed(built.mesh, unbuilt or self._booleans.failed(product, shapes, built.mesh, cut_out), tuple(uncut))

    def _is_plain(self, product: Any) -> bool:
        shapes = [shape for each in (product, *self._openings.get(product.id(), ())) for shape in bodies_of(each)]
        for shape in shapes:
            if shape.id() not in self._plain:
                self._plain[shape.id()] = all(map(_is_straight_prism, solids_in([shape])))
        return all(self._plain[shape.id()] for shape in shapes)


def sample_meshes(model: Any, products: Sequence[Any], unit: float, report: Report) -> list[Mesh]:
    """A few of them, evenly spread and roughly made, to tell their size by before the kernel is set to work."""
    some = [product for product in products[:: 1 + len(products) // 60] if bodies_of(product)]
    found = list(Polyhedra(unit).meshes(some).values())
    if 2 * len(found) >= len(some):
        return found
    kernel = Kernel(model, report, coarse=True)
    rough = (kernel.of_shape(product, bodies_of(product)[0]) for product in _placed(some)[:: 1 + len(some) // 7])
    return [built.mesh for built in rough if built]


def _placed(products: Sequence[Any]) -> list[Any]:
    """Without those whose place cannot be found, which the kernel would put at the origin."""
    worlds = placements.in_world([product.get_argument(5) for product in products])
    return [product for product, world in zip(products, worlds, strict=True) if np.isfinite(world).all()]


def _features_by_host(model: Any, relation_class: str) -> dict[int, list[Any]]:
    found = defaultdict(list)
    for relation in model.by_type(relation_class):
        if (host := relation.get_argument(4)) and (feature := relation.get_argument(5)):
            found[host.id()].append(feature)
    return dict(found)


def _openings_by_host(model: Any) -> dict[int, list[Any]]:
    """An opening in a whole goes through its parts as well."""
    own, parts = _features_by_host(model, "IfcRelVoidsElement"), _features_by_host(model, "IfcRelAggregates")
    found: dict[int, list[Any]] = defaultdict(list)
    for host, openings in own.items():
        level, reached = {host}, set[int]()
        while level:
            reached |= level
            level = {part.id() for whole in level for group in parts.get(whole, ()) for part in group} - reached
        for step_id in reached:
            found[step_id] += openings
    return dict(found)


def _with_projection(host: Meshed, added: Meshed | None, step_id: int) -> Meshed:
    if added is None:
        return replace(host, unbuilt=(*host.unbuilt, step_id))
    own = host.mesh
    vertices = placements.moved(added.mesh.in_world(), np.linalg.inv(own.placement).astype(float))
    mesh = Mesh(*joined([(own.vertices, own.faces), (vertices, added.mesh.faces)]), own.placement)
    return Meshed(mesh, host.unbuilt + added.unbuilt, host.uncut + added.uncut)


def _are_within_reach(meshes: Sequence[Mesh]) -> list[bool]:
    """A bound on their coordinates clears nearly all of them at once."""
    shared = {id(mesh.vertices): mesh.vertices for mesh in meshes}
    size = np.abs(np.concatenate([np.ones((1, 3)), *shared.values()])).max()
    bounds = np.abs(np.array([mesh.placement for mesh in meshes]).reshape(-1, 4, 4)) @ (size, size, size, 1.0)
    are_near = (bounds < _FARTHEST).all(axis=1).tolist()
    return [near or np.abs(mesh.in_world()).max() < _FARTHEST for near, mesh in zip(are_near, meshes, strict=True)]


def _is_bare(item: Any) -> bool:
    return bool(item.is_a() == "IfcExtrudedAreaSolid" and not has(item.SweptArea, "InnerCurves"))


def _is_straight_prism(item: Any) -> bool:
    if item.is_a() != "IfcExtrudedAreaSolid" or item.SweptArea is None:
        return False
    profile = item.SweptArea
    if profile.is_a() == "IfcRectangleProfileDef":
        return True
    if not profile.is_a("IfcArbitraryClosedProfileDef"):
        return False
    return all(_is_straight(curve) for curve in (profile.OuterCurve, *value_of(profile, "InnerCurves", ())))


def _is_straight(curve: Any) -> bool:
    if curve is not None and curve.is_a() == "IfcIndexedPolyCurve":
        return not any(segment.is_a() == "IfcArcIndex" for segment in curve.Segments or ())
    return bool(curve is not None and curve.is_a() == "IfcPolyline")
