"""From an open IFC model to plain records."""

from collections.abc import Callable
from functools import cache
from typing import Any

import ifcopenshell
import numpy as np

from ifcseis.errors import InputError
from ifcseis.ifc.activity import Report
from ifcseis.ifc.attributes import Attributes, text_of
from ifcseis.ifc.damage import broken_entities
from ifcseis.ifc.limits import require_within_limits, structural_members
from ifcseis.ifc.solids.georeference import map_place, world_origin
from ifcseis.ifc.solids.grids import grid_lines
from ifcseis.ifc.solids.meshing import Mesher
from ifcseis.ifc.solids.placements import in_world
from ifcseis.ifc.solids.preparation import prepare
from ifcseis.ifc.solids.rebar import rods_of
from ifcseis.ifc.solids.representations import bodies_of
from ifcseis.ifc.solids.sizes import require_building_sizes, require_modest_faces
from ifcseis.ifc.solids.versions import keep_last_version
from ifcseis.ifc.units import Units
from ifcseis.model.records import RESULT_SETS, Anchors, Contents, Level, Note, Product, Request
from ifcseis.settings.vocabulary import BEARING_HINTS
from ifcseis.text import msg


def read_contents(model: Any, request: Request, report: Report, careful: bool) -> Contents:
    broken = broken_entities(model, ifcopenshell.get_log(), request.name)
    require_within_limits(model, request)
    anchors, hint_of = _anchors(model), _hint_finder(model, request)
    features = {entity.id() for entity in model.by_type("IfcFeatureElement")}
    entities = [entity for entity in model.by_type("IfcElement") if entity.id() not in features]
    entities.sort(key=lambda entity: entity.id())
    members = [entity for entity in entities if hint_of(entity.is_a()) in BEARING_HINTS]
    units, notes = prepare(model, members, request, report)
    report(msg("reading materials and properties"))
    attributes = Attributes(model, request, units)
    products = [_described(entity, attributes, hint_of) for entity in entities]
    wanted = [entity for entity, product in zip(entities, products, strict=True) if product.hint or product.inputs]
    spaces = {space: name for space in model.by_type("IfcSpace") if (name := _space_name(space, request))}
    mesher = Mesher(model, units, report, careful)
    remarks = {entity.id(): keep_last_version(entity, mesher) for entity in wanted}
    meshes = mesher.meshes([*wanted, *spaces])
    require_modest_faces((own.mesh for own in meshes.values()), request)
    for entity, product in zip(entities, products, strict=True):
        if own := meshes.get(product.step_id):
            product.mesh, product.unbuilt, product.uncut = own.mesh, own.unbuilt, own.uncut
            product.remarks += remarks[product.step_id]
        elif product.hint:
            product.unreadable = bool(bodies_of(entity))
    _give_rods(model, products, units)
    if structural_members(model) and not any(p.mesh for p in products if p.hint in BEARING_HINTS):
        from ifcseis.ifc.analysis_model import analysis_products  # few files need it

        report(msg("reading the analysis model"))
        products += analysis_products(model, attributes, units, notes)
        made = [product.mesh for product in products if product.mesh and product.hint in BEARING_HINTS]
        require_building_sizes(made[:: 1 + len(made) // 60], units.length, request)
    else:
        notes += _unused_analysis_model(model)
    if not products:
        cause = msg("{path} holds no building elements.", path=request.name)
        raise InputError(cause, msg("Export the model with its walls and frame."))
    return Contents(
        anchors=anchors,
        products=products,
        levels=_levels(model, units),
        datum=_datum(model, units),
        spaces=[(name, meshes[space.id()].mesh) for space, name in spaces.items() if space.id() in meshes],
        notes=notes,
        broken=broken,
        length_unit=units.length,
        world_origin=world_origin(model, units),
        map_place=map_place(model, units),
        grid_lines=grid_lines(model, units),
    )


def _unused_analysis_model(model: Any) -> list[Note]:
    """For a file whose physical members are read in its place."""
    if not model.by_type("IfcStructuralAction") and not model.by_type("IfcBoundaryCondition"):
        return []
    what, why = msg("Loads, releases and supports of the analysis model"), msg("the physical members are read instead")
    return [Note(what, msg("left out"), why, "high")]


def _give_rods(model: Any, products: list[Product], units: Units) -> None:
    rebar = {entity.id(): entity for kind in ("Bar", "Mesh") for entity in model.by_type(f"IfcReinforcing{kind}")}
    own = [(product, rebar[product.step_id]) for product in products if product.step_id in rebar]
    for (product, entity), placement in zip(own, in_world([entity.ObjectPlacement for _, entity in own]), strict=True):
        product.rods, product.unbuilt = rods_of(entity, placement, units)


def _hint_finder(model: Any, request: Request) -> Callable[[str], str]:
    schema = ifcopenshell.schema_by_name(model.schema_identifier)

    @cache
    def hint_of(ifc_class: str) -> str:
        declaration = schema.declaration_by_name(ifc_class)
        while declaration and declaration.name() not in request.classes:
            declaration = declaration.supertype()
        return request.classes[declaration.name()] if declaration else ""

    return hint_of


def _described(entity: Any, attributes: Attributes, hint_of: Callable[[str], str]) -> Product:
    product = attributes.describe(entity, hint_of(entity.is_a()))
    if whole := attributes.whole_of(entity):
        product.part_of = hint_of(whole.is_a())
        if entity.is_a("IfcBuildingElementPart"):  # a layer or piece of its whole
            product.hint = product.part_of
            product.name = product.name or text_of(whole.Name)
        elif not product.part_of:  # such as the panes of a window
            product.hint = ""
    return product


def _space_name(space: Any, request: Request) -> str:
    name = f"{text_of(space.LongName)} {text_of(space.Name)}".strip()
    return name if any(word.search(name) for word in request.space_words) else ""


def _height_of(product: Any, units: Units) -> float:
    return float(np.nan_to_num(in_world([product.ObjectPlacement])[0, 2, 3])) * units.length


def _levels(model: Any, units: Units) -> list[Level]:
    storeys = model.by_type("IfcBuildingStorey")
    heights = [_height_of(storey, units) for storey in storeys]
    if len(set(heights)) == 1:  # some exporters place every storey alike, and tell heights by Elevation alone
        stated = [(storey.Elevation or 0.0) * units.length for storey in storeys]
        if len(set(stated)) > 1:
            heights = [heights[0] + elevation for elevation in stated]
    levels = (Level(text_of(s.Name) or text_of(s.LongName), z, s.id()) for s, z in zip(storeys, heights, strict=True))
    return sorted(levels, key=lambda level: level.elevation)


def _datum(model: Any, units: Units) -> float:
    """The world height at which storeys count their Elevation from."""
    placed = {level.step_id: level.elevation for level in _levels(model, units)}
    storeys = [storey for storey in model.by_type("IfcBuildingStorey") if storey.Elevation is not None]
    if storeys:
        return float(np.median([placed[storey.id()] - storey.Elevation * units.length for storey in storeys]))
    return next((_height_of(building, units) for building in model.by_type("IfcBuilding")), 0.0)


def _anchors(model: Any) -> Anchors:
    projects, histories = model.by_type("IfcProject"), model.by_type("IfcOwnerHistory")
    ours = [pset for pset in model.by_type("IfcPropertySet") if pset.get_argument(2) in RESULT_SETS]
    earlier = {
        entity.id() for pset in ours for entity in (pset, *model.get_inverse(pset)) if not entity.is_a("IfcTypeObject")
    }
    for entry in {entry for pset in ours for entry in pset.HasProperties or ()}:
        if all(user.id() in earlier for user in model.get_inverse(entry)):
            earlier.add(entry.id())
    return Anchors(
        schema=model.schema,
        project_guid=text_of(projects[0].GlobalId) if projects else "",
        owner_history=histories[0].id() if histories else None,
        buildings=tuple(building.id() for building in model.by_type("IfcBuilding")),
        earlier_results=tuple(sorted(earlier)),
    )
