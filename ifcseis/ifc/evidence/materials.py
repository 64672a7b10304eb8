"""Material definitions of every form, as layers with clues to what each is."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from ifcseis.ifc.entities import has, value_of
from ifcseis.ifc.evidence.properties import Properties, Widths, text_of
from ifcseis.ifc.units import Units
from ifcseis.model.records import Clue

# Properties that only one kind of material has, by their class in IFC2X3 and their set's name after it.
_CATEGORY_OF_SET = {
    "IfcMechanicalConcreteMaterialProperties": "concrete",
    "IfcMechanicalSteelMaterialProperties": "steel",
    "Pset_MaterialConcrete": "concrete",
    "Pset_MaterialSteel": "steel",
    "Pset_MaterialWood": "wood",
}
_STRENGTH_ATTRIBUTES = {"CompressiveStrength": "strength", "YieldStress": "yield_stress"}
_NO_THICKNESS = 1e-4  # as a share of the whole


class BuildUp(NamedTuple):
    layers: tuple[tuple[str, float], ...] = ()  # as a product has them
    thickness: float = 0.0
    clues: tuple[Clue, ...] = ()


class _Part(NamedTuple):
    material: Any
    holder: Any  # its layer, constituent or profile
    size: float | None  # its thickness in m, or its fraction


def definition_of(material: Any) -> Any:
    """The set that a usage places."""
    return value_of(material, "ForLayerSet") or value_of(material, "ForProfileSet") or material


class MaterialDefinitions:
    def __init__(self, model: Any, properties: Properties, units: Units) -> None:
        self._properties, self._units = properties, units
        self._read: dict[tuple[int, Widths], BuildUp] = {}
        self._clues: dict[int, list[Clue]] = defaultdict(list)
        for pset in model.by_type("IfcMaterialProperties"):
            if pset.Material:
                self._clues[pset.Material.id()] += self._of_property_set(pset)
        for material, reference in _classifications(model):
            if material and (name := text_of(value_of(reference, "Name"))):
                self._clues[material.id()].append(Clue("category", name))

    def build_up(self, material: Any, widths: Widths = ()) -> BuildUp:
        whole = definition_of(material)
        if (key := (whole.id(), widths)) not in self._read:
            self._read[key] = self._build_up(whole, widths)
        return self._read[key]

    def _build_up(self, whole: Any, widths: Widths) -> BuildUp:
        parts, is_measured = _parts(whole, self._units.length), whole.is_a("IfcMaterialLayerSet")
        if not is_measured and (measured := _with_widths(parts, widths)):
            parts, is_measured = measured, True
        total = sum(part.size or 0.0 for part in parts) if all(part.size is not None for part in parts) else 0.0
        if total > 0:  # membranes have no thickness
            parts = [part for part in parts if (part.size or 0.0) > _NO_THICKNESS * total]
        has_materials = any(part.material for part in parts)
        clues = [
            clue._replace(layer=index)
            for index, part in enumerate(parts)
            for clue in self._of_part(part, has_materials)
        ]
        if whole.is_a().endswith("Set"):
            clues += self._clues.get(whole.id(), ())
        if set_name := text_of(value_of(whole, "LayerSetName")):
            clues.append(Clue("material", set_name))
        layers = tuple((_name_of(part), (part.size or 0.0) / total if total > 0 else 0.0) for part in parts)
        return BuildUp(layers, total if is_measured else 0.0, tuple(clues))

    def _of_part(self, part: _Part, has_materials: bool) -> Iterator[Clue]:
        material, holder = part.material, part.holder
        yield Clue("name", _name_of(part))
        if material is None and has_materials and value_of(holder, "IsVentilated") in (True, "UNKNOWN"):
            yield Clue("category", "air")
        for owner in filter(None, (material, holder)):
            category = text_of(value_of(owner, "Category"))
            if category.replace(" ", "").casefold() == "loadbearing":
                yield Clue("core")
            elif category:
                yield Clue("category", category)
            yield from self._clues.get(owner.id(), ())
        if description := text_of(value_of(material, "Description")):
            yield Clue("description", description)

    def _of_property_set(self, pset: Any) -> list[Clue]:
        entries = value_of(pset, "Properties") or value_of(pset, "ExtendedProperties")
        clues = self._properties.read(entries).clues
        for name, kind in _STRENGTH_ATTRIBUTES.items():
            clues += self._properties.clues(kind, value_of(pset, name))
        category = _CATEGORY_OF_SET.get(text_of(value_of(pset, "Name")) or pset.is_a())
        # Some exporters give every material every set, and leave the values out.
        return [*clues, Clue("category", category)] if category and clues else clues


def _classifications(model: Any) -> Iterator[tuple[Any, Any]]:
    for link in model.by_type("IfcMaterialClassificationRelationship"):
        yield from ((link.ClassifiedMaterial, reference) for reference in link.MaterialClassifications or ())
    for link in model.by_type("IfcExternalReferenceRelationship") if model.schema != "IFC2X3" else ():
        yield from ((item, link.RelatingReference) for item in link.RelatedResourceObjects or ())


def _name_of(part: _Part) -> str:
    return text_of(value_of(part.material or part.holder, "Name"))


def _parts(whole: Any, unit: float) -> list[_Part]:
    if whole.is_a("IfcMaterial"):
        return [_Part(whole, None, 1.0)]
    if whole.is_a("IfcMaterialList"):
        return [_Part(material, None, None) for material in whole.Materials or ()]
    if whole.is_a("IfcMaterialLayerSet"):
        return [_Part(each.Material, each, (each.LayerThickness or 0.0) * unit) for each in whole.MaterialLayers or ()]
    if has(whole, "MaterialConstituents"):
        parts = [_Part(each.Material, each, each.Fraction) for each in whole.MaterialConstituents or ()]
        return _with_rest(parts, 1.0)
    if has(whole, "MaterialProfiles"):
        return [_Part(each.Material, each, None) for each in whole.MaterialProfiles or ()]
    return [_Part(value_of(whole, "Material"), whole, 1.0)]


def _with_rest(parts: list[_Part], total: float) -> list[_Part]:
    """A lone part of no size has what the others leave of the total."""
    if sum(part.size is None for part in parts) != 1 or total <= 0:
        return parts
    rest = max(total - sum(part.size or 0.0 for part in parts), 0.0)
    return [part._replace(size=rest) if part.size is None else part for part in parts]


def _with_widths(parts: list[_Part], widths: Widths) -> list[_Part]:
    """A layer for each width, since one constituent may serve two. Nothing, unless every part gets one."""
    if not widths:
        return []
    named = {_name_of(part): part for part in parts}
    named |= {text_of(value_of(part.holder, "Name")): part for part in parts}
    layers = [(name, width) for name, width in widths if name]
    if not all(name in named for name, _ in layers):
        return []
    found = [named[name]._replace(size=width) for name, width in layers]
    materials = {_name_of(part) for part in found}
    found += [part._replace(size=None) for part in parts if _name_of(part) not in materials]
    found = _with_rest(found, dict(widths).get("", 0.0))
    return found if all(part.size is not None for part in found) else []
