"""Refusing models that are too big, or that refer to themselves, before the kernel meets them."""

from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np
from ifcopenshell import entity_instance

from ifcseis.arrays import Floats, Ints
from ifcseis.errors import InputError
from ifcseis.model.records import Request
from ifcseis.text import msg

# The references that the geometry kernel or the reader follows recursively.
_NESTING = {
    "IfcLocalPlacement": ("PlacementRelTo",),
    "IfcMappedItem": ("MappingSource",),
    "IfcRepresentationMap": ("MappedRepresentation",),
    "IfcShapeRepresentation": ("Items",),
    "IfcBooleanResult": ("FirstOperand", "SecondOperand"),
    "IfcCsgSolid": ("TreeRootExpression",),
    "IfcSweptAreaSolid": ("SweptArea",),
    "IfcArbitraryClosedProfileDef": ("OuterCurve",),
    "IfcCompositeCurve": ("Segments",),
    "IfcCompositeCurveSegment": ("ParentCurve",),
    "IfcTrimmedCurve": ("BasisCurve",),
    "IfcDerivedProfileDef": ("ParentProfile",),
    "IfcCompositeProfileDef": ("Profiles",),
    "IfcOffsetCurve2D": ("BasisCurve",),
    "IfcConversionBasedUnit": ("ConversionFactor",),
    "IfcMeasureWithUnit": ("UnitComponent",),
    "IfcDerivedUnit": ("Elements",),
    "IfcDerivedUnitElement": ("Unit",),
}
_FACES_IN = {
    "IfcClosedShell": "CfsFaces",
    "IfcPolygonalFaceSet": "Faces",
    "IfcTriangulatedFaceSet": "CoordIndex",
    "IfcPolyline": "Points",
}
_FACES_PER_PIECE = 10  # about those of a box
_FEW_PIECES = 100
_FACES_PER_ELEMENT = 4  # of limits.elements, that copies may add to one shape


def require_within_limits(model: Any, request: Request) -> None:
    if (count := len(model.by_type("IfcElement")) + len(structural_members(model))) > request.most_elements:
        cause = msg(
            "{path} has {count} elements, over the limit of {limit}.",
            path=request.name,
            count=count,
            limit=request.most_elements,
        )
        raise InputError(cause, msg("Export the structure alone, or raise limits.elements in the project file."))
    pairs = np.vstack([_references(model.by_type(kind), name) for kind, names in _NESTING.items() for name in names])
    parts = [
        (whole.id(), part.id())
        for relation in model.by_type("IfcRelAggregates")
        for whole in _entities(relation.RelatingObject)
        for part in _entities(relation.RelatedObjects)
    ]
    with_parts = np.vstack([pairs, np.array(parts, int).reshape(-1, 2)])
    if not _is_shallow(with_parts, request.deepest_nesting):
        _require_shallow(model, with_parts, request)
    _require_few_copies(model, pairs, request)


def _references(entities: Sequence[Any], name: str) -> Ints:
    """(n, 2): the id of an entity, and of one that this attribute of it refers to."""
    place, ids = entities[0].get_argument_index(name) if entities else 0, list[int]()
    for entity in entities:
        if isinstance(value := entity.get_argument(place), entity_instance):
            ids += entity.id(), value.id()
        elif value:
            for target in _entities(value):
                ids += entity.id(), target.id()
    return np.array(ids, int).reshape(-1, 2)


def too_many_faces(what: str, count: float, limit: float) -> InputError:
    cause = msg(
        "With its copies, {what} has about {count:.3g} faces, over the limit of {limit:.3g}.",
        what=what,
        count=count,
        limit=limit,
    )
    return InputError(cause, msg("Export with simpler geometry, or raise limits.elements in the project file."))


def _require_few_copies(model: Any, pairs: Ints, request: Request) -> None:
    """Shapes that each hold the next one twice make millions of faces from a few lines."""
    ids, rows = np.unique(pairs, return_inverse=True)
    rows, own = rows.reshape(-1, 2), np.full(len(ids), float(_FACES_PER_PIECE))
    if _with_copies(own, rows).max(initial=0) < _FEW_PIECES * _FACES_PER_PIECE:
        return
    for row in np.setdiff1d(rows[:, 1], rows[:, 0]):
        own[row] += _faces_of(model.by_id(int(ids[row])))
    counts, limit = _with_copies(own, rows), _FACES_PER_ELEMENT * request.most_elements + own.sum()
    if counts.max() > limit:
        entity = model.by_id(int(ids[counts.argmax()]))
        raise too_many_faces(f"{request.name} #{entity.id()} ({entity.is_a()})", float(counts.max()), float(limit))


def _with_copies(own: Floats, rows: Ints) -> Floats:
    """What each has itself, and all that it refers to, as often as it does. Each pass goes one level deeper."""
    total, added = own.copy(), own
    while added.any() and total.max() < 1e18:
        added = np.bincount(rows[:, 0], added[rows[:, 1]], len(own)).astype(float)
        total += added
    return total


def _faces_of(item: Any) -> int:
    if item.is_a("IfcManifoldSolidBrep") and item.Outer:
        item = item.Outer
    return len(getattr(item, name) or ()) if (name := _FACES_IN.get(item.is_a())) else 0


def _require_shallow(model: Any, pairs: Ints, request: Request) -> None:
    references: dict[int, list[int]] = {}
    for user, target in pairs.tolist():
        references.setdefault(user, []).append(target)
    depth: dict[int, int] = {}
    try:
        for step_id in TopologicalSorter(references).static_order():
            depth[step_id] = 1 + max((depth[target] for target in references.get(step_id, ())), default=0)
    except CycleError as error:
        first = model.by_id(error.args[1][0])
        cause = msg(
            "{path} has a cyclic reference: #{step_id} ({ifc_class}) depends on itself.",
            path=request.name,
            step_id=first.id(),
            ifc_class=first.is_a(),
        )
        raise InputError(cause, msg("Export the model again, or correct that entity.")) from error
    if (deepest := max(depth.values(), default=0)) > request.deepest_nesting:
        cause = msg(
            "{path} nests placements or shapes {depth} deep, over the limit of {limit}.",
            path=request.name,
            depth=deepest,
            limit=request.deepest_nesting,
        )
        raise InputError(cause, msg("Export with simpler geometry, or raise limits.nesting in the project file."))


def _is_shallow(pairs: Ints, limit: int) -> bool:
    """Strip the references that lead nowhere further, a layer at a time. A cycle never goes."""
    for _ in range(limit - 1):
        if len(rest := pairs[np.isin(pairs[:, 1], pairs[:, 0])]) in (0, len(pairs)):
            return not len(rest)
        pairs = rest
    return False


def structural_members(model: Any) -> list[Any]:
    return list(model.by_type("IfcStructuralMember"))


def _entities(value: Any) -> Iterable[Any]:
    return [item for item in (value if isinstance(value, tuple) else (value,)) if isinstance(item, entity_instance)]
