"""What the report's scripts draw. Equal solids share a shape, and texts and members go by their place in a list."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import chain, count
from typing import Any, get_args

import numpy as np

from ifcseis.arrays import rounded
from ifcseis.keeping import Shelf
from ifcseis.model.elements import Element
from ifcseis.model.idealisation import Idealisation
from ifcseis.model.results import ChartResult, Results, StructureResult
from ifcseis.model.structure import Structure
from ifcseis.outputs import colours
from ifcseis.outputs.curves import design_spectrum
from ifcseis.outputs.digest import hangs_on
from ifcseis.outputs.report.shapes import IN_PLAN, Shapes, millimetres, rings_of
from ifcseis.outputs.report.sizes import sizes_of
from ifcseis.settings.vocabulary import Status
from ifcseis.text import Say, english

_SIZES = Shelf(most=1)


def report_data(results: Results, say: Say) -> dict[str, Any]:
    texts: dict[str, int] = defaultdict(count().__next__)  # the place of each, which it gets when it is first met
    types: dict[str, int] = defaultdict(count().__next__)  # names from the model, which are not translated
    listed = {e: r for e, r in zip(results.model.elements, results.elements, strict=True) if r.structure or r.clause}
    rows = {element: row for row, element in enumerate(listed)}
    by_id = defaultdict(list)
    for row, result in enumerate(listed.values()):
        by_id[result.global_id].append(row)
    rows_of = cache(lambda guids: [row for guid in guids for row in by_id[guid]])  # many findings have the same
    sizes = _SIZES.kept(lambda: tuple(results.model.structures), lambda: sizes_of(results.model.structures))
    members = [
        (
            r.global_id,
            r.name or r.ifc_class,
            r.storey,
            r.role,
            r.status,
            utilisation,
            texts[r.material],
            texts[r.message],
            texts[r.remedy],
            texts[sizes.get(element, "")],
            texts[r.advised_section],
            types[element.product.type_name],
        )
        for (element, r), utilisation in zip(
            listed.items(), _ratios(r.utilisation for r in listed.values()), strict=True
        )
    ]
    findings = [
        (
            *(f.status, f.rule, f"{f.standard} {f.clause}", f.storey, ratio, f.waiver),
            rows_of(f.global_ids),
            *[texts[words] for words in (f.title, f.message, f.formula, f.remedy, f.structure or "")],
            texts[english(hangs_on(f, results))],
        )
        for f, ratio in zip(results.findings, _ratios(f.ratio for f in results.findings), strict=True)
    ]
    shapes = Shapes()
    ideals = {ideal.structure: ideal for ideal in results.idealisations}
    structures = [
        _structure(results, structure, figures, rows, shapes)
        | _analysis_model(ideals.get(structure))
        | {"charts": [_chart(chart, say) for chart in figures.charts]}
        for structure, figures in zip(results.model.structures, results.structures, strict=True)
    ]
    words = sorted({*(r.role for r in listed.values()), *get_args(Status)})
    return {
        "members": members,
        "findings": findings,
        "questions": {q.id: (say(q.text), rows_of(q.global_ids)) for q in results.questions},
        "structures": structures,
        "shapes": shapes.described(),
        "texts": [say(words) for words in texts],
        "types": list(types),
        "words": {word: say(word.replace("_", " ")) for word in words},
        "roleColours": colours.ROLES,
        "planRoles": IN_PLAN,
    }


def _ratios(values: Iterable[float | None]) -> list[float | None]:
    figures = rounded([math.nan if value is None else value for value in values], 3)
    return [figure if math.isfinite(figure) else None for figure in figures]


def _structure(
    results: Results,
    structure: Structure,
    figures: StructureResult,
    rows: Mapping[Element, int],
    shapes: Shapes,
) -> dict[str, Any]:
    """Lengths are in mm, in the structure's own axes; `origin` places those against the first structure's."""
    first, own = results.model.structures[0].placement, structure.placement
    bodies = [body for body in structure.bodies if body.element.role != "site"]
    lows = millimetres([body.solid.low for body in bodies])
    members, in_storey = [rows[body.element] for body in bodies], defaultdict(list)
    for place, body in enumerate(bodies):
        if body.element.role in IN_PLAN:
            for name in body.element.storeys:
                in_storey[name].append(place)

    def local(point: tuple[float, float] | None) -> list[int] | None:
        return millimetres(own.to_local(np.array([*point, 0.0]))[:2]) if point else None

    storeys = [
        {
            "name": result.name,
            "outline": list(chain(*rings_of([plate.outline for storey in level for plate in storey.plates]))),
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
        "origin": millimetres(first.to_local(own.origin)),
        "base": round(1000 * structure.floors.base),
        "angle": own.angle - first.angle,
        "bodies": list(zip(members, shapes.rows_of(bodies), lows[::3], lows[1::3], lows[2::3], strict=True)),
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
    piers = millimetres([(*pier.ends.ravel().tolist(), *pier.heights, pier.thickness) for pier in ideal.piers])
    return {
        "floors": [millimetres([*floor.centre, floor.z]) for floor in ideal.floors],
        "modes": (ideal.shapes[:9] / np.abs(ideal.shapes[:9]).max(axis=(1, 2), keepdims=True)).round(6).tolist(),
        "bars": millimetres(bars),
        "piers": [(pier.storey, *piers[7 * row : 7 * row + 7]) for row, pier in enumerate(ideal.piers)],
    }


def _chart(chart: ChartResult, say: Say) -> dict[str, Any]:
    series = [{"name": say(each.name), "x": each.x, "y": each.y} for each in chart.series]
    return {"title": say(chart.title), "x": say(chart.x_label), "y": say(chart.y_label), "series": series}
