"""What the report's scripts draw. Equal solids share a shape, and texts and members go by their place in a list."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any, get_args

import numpy as np
import shapely

from ifcseis.arrays import Geometry
from ifcseis.geometry.extrusion import extrude
from ifcseis.geometry.solid import Shape
from ifcseis.keeping import Shelf
from ifcseis.model.elements import Element
from ifcseis.model.idealisation import Idealisation
from ifcseis.model.results import ChartResult, Results, StructureResult
from ifcseis.model.sized_members import sized_members
from ifcseis.model.structure import Structure
from ifcseis.outputs import colours
from ifcseis.outputs.curves import design_spectrum
from ifcseis.outputs.digest import hangs_on
from ifcseis.settings.vocabulary import STRUCTURAL, Status
from ifcseis.text import Say, english

_MOST_FACES = 400  # of a stair, railing or fitting; a more detailed one is drawn as its box
_IN_PLAN = ("floor", "beam", "ring-beam", "brace", "infill", "bearing-wall", "tie-column", "column")
_SIZES = Shelf(most=1)


def report_data(results: Results, say: Say) -> dict[str, Any]:
    texts: dict[str, int] = {}
    types: dict[str, int] = {}  # names from the model, which are not translated

    def text(words: str) -> int:
        return texts.setdefault(words, len(texts))

    listed = [(e, r) for e, r in zip(results.model.elements, results.elements, strict=True) if r.structure or r.clause]
    rows = {element: row for row, (element, _) in enumerate(listed)}
    by_id = defaultdict(list)
    for row, (_, result) in enumerate(listed):
        by_id[result.global_id].append(row)
    sizes = _SIZES.kept(lambda: tuple(results.model.structures), lambda: _sizes(results))
    members = [
        (
            r.global_id,
            r.name or r.ifc_class,
            r.storey,
            r.role,
            r.status,
            _rounded(r.utilisation),
            *map(text, (r.material, r.message, r.remedy, sizes.get(element, ""), r.advised_section)),
            types.setdefault(element.product.type_name, len(types)),
        )
        for element, r in listed
    ]
    findings = [
        (
            *(f.status, f.rule, f"{f.standard} {f.clause}", f.storey, _rounded(f.ratio), f.waiver),
            [row for guid in f.global_ids for row in by_id[guid]],
            *map(text, (f.title, f.message, f.formula, f.remedy, f.structure or "")),
            text(english(hangs_on(f, results))),
        )
        for f in results.findings
    ]
    shapes: dict[Shape, int] = {}
    ideals = {ideal.structure: ideal for ideal in results.idealisations}
    structures = [
        _structure(results, structure, figures, rows, shapes)
        | _analysis_model(ideals.get(structure))
        | {"charts": [_chart(chart, say) for chart in figures.charts]}
        for structure, figures in zip(results.model.structures, results.structures, strict=True)
    ]
    detailed = {b.solid.shape for s in results.model.structures for b in s.bodies if b.element.role in STRUCTURAL}
    words = sorted({*(r.role for _, r in listed), *get_args(Status)})
    return {
        "members": members,
        "findings": findings,
        "questions": {q.id: (say(q.text), [row for g in q.global_ids for row in by_id[g]]) for q in results.questions},
        "structures": structures,
        "shapes": [_shape(shape, shape in detailed) for shape in shapes],
        "texts": [say(words) for words in texts],
        "types": list(types),
        "words": {word: say(word.replace("_", " ")) for word in words},
        "roleColours": colours.ROLES,
        "planRoles": _IN_PLAN,
    }


def _sizes(results: Results) -> dict[Element, str]:
    """In mm, as an override gives them: the section of a bar, or the thickness of a wall."""
    structures = results.model.structures
    sizes = {element: str(member.size) for element, member in sized_members(structures).items()}
    for member in (member for structure in structures for member in structure.members if member.element not in sizes):
        section = member.section
        if member.form == "wall":
            sizes[member.element] = f"{1000 * member.core_thickness:.0f}"
        elif member.form in ("column", "beam", "brace"):
            sides = f"{1000 * section.width:.0f}x{1000 * section.depth:.0f}"
            sizes[member.element] = f"D{1000 * section.width:.0f}" if section.kind == "round" else sides
    return sizes


def _rounded(value: float | None) -> float | None:
    return round(value, 3) if value is not None and math.isfinite(value) else None


def _millimetres(points: Any) -> list[int]:
    return list(np.rint(1000 * np.ravel(points)).astype(int).tolist())


def _rings(figure: Geometry) -> list[list[int]]:
    return [_millimetres(shapely.get_coordinates(ring)) for ring in shapely.get_rings(shapely.get_parts(figure))]


def _shape(shape: Shape, is_detailed: bool) -> tuple[list[int], list[int], list[list[int]]]:
    vertices, faces = shape.vertices, shape.faces
    if len(faces) > _MOST_FACES and not is_detailed:
        vertices, faces = extrude(shapely.box(0, 0, *np.maximum(shape.size[:2], 1e-3)), shape.size[2])
    return (
        _millimetres(vertices),
        faces.ravel().tolist(),
        _rings(shape.outline) if len(shape.faces) <= _MOST_FACES or is_detailed else [],
    )


def _structure(
    results: Results,
    structure: Structure,
    figures: StructureResult,
    rows: Mapping[Element, int],
    shapes: dict[Shape, int],
) -> dict[str, Any]:
    """Lengths are in mm, in the structure's own axes; `origin` places those against the first structure's."""
    first, own = results.model.structures[0].placement, structure.placement
    bodies = [body for body in structure.bodies if body.element.role != "site"]
    lows = np.reshape(_millimetres([body.solid.low for body in bodies]), (-1, 3)).tolist()
    in_storey = defaultdict(list)
    for place, body in enumerate(bodies):
        if body.element.role in _IN_PLAN:
            for name in body.element.storeys:
                in_storey[name].append(place)

    def local(point: tuple[float, float] | None) -> list[int] | None:
        return _millimetres(own.to_local(np.array([*point, 0.0]))[:2]) if point else None

    storeys = [
        {
            "name": result.name,
            "outline": [ring for storey in level for plate in storey.plates for ring in _rings(plate.outline)],
            "bodies": in_storey[result.name],
            "mass": [local(part.centre_of_mass_m) for part in result.parts or [result]],
            "stiffness": [local(p.centre_of_stiffness_m) for p in result.parts or [result] if p.centre_of_stiffness_m],
            "x": vars(result.x),
            "y": vars(result.y),
        }
        for level, result in zip(structure.floors.levels, figures.storeys, strict=True)
    ]
    limits = {
        f.storey: f.limit for f in results.findings if f.clause == "5.5.1" and f.structure == structure.name and f.limit
    }
    return {
        "origin": _millimetres(first.to_local(own.origin)),
        "base": round(1000 * structure.floors.base),
        "angle": own.angle - first.angle,
        "bodies": [
            (rows[b.element], shapes.setdefault(b.solid.shape, len(shapes)), *low)
            for b, low in zip(bodies, lows, strict=True)
        ],
        "storeys": [
            storey | {"driftLimit": limits.get(result.name)}
            for storey, result in zip(storeys, figures.storeys, strict=True)
        ],
        "periods": [mode.period_s for mode in figures.modes[:9]],
        "spectrum": design_spectrum(results, figures.damping),
        "periodReduction": figures.period_reduction or 1.0,
    }


def _analysis_model(ideal: Idealisation | None) -> dict[str, Any]:
    """Lines are pairs of points, each with the floor that it follows, or -1."""
    if ideal is None:
        return {"floors": [], "modes": [], "bars": [], "piers": []}
    bars = np.zeros((0, 4))
    if frame := ideal.frame:
        bars = np.column_stack([frame.xyz, frame.floor / 1000])[frame.bars.nodes]
    return {
        "floors": [_millimetres([*floor.centre, floor.z]) for floor in ideal.floors],
        "modes": (ideal.shapes[:9] / np.abs(ideal.shapes[:9]).max(axis=(1, 2), keepdims=True)).round(6).tolist(),
        "bars": _millimetres(bars),
        "piers": [
            (pier.storey, *_millimetres([*pier.ends.ravel(), *pier.heights, pier.thickness])) for pier in ideal.piers
        ],
    }


def _chart(chart: ChartResult, say: Say) -> dict[str, Any]:
    series = [{"name": say(each.name), "x": each.x, "y": each.y} for each in chart.series]
    return {"title": say(chart.title), "x": say(chart.x_label), "y": say(chart.y_label), "series": series}
