"""The sheets of a structure as JSON, for `scripts/annotated.js`. Lengths are in cm, with y down as in SVG."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ifcseis.model.marks import Point
from ifcseis.model.results import Results, StructureResult
from ifcseis.outputs.annotated.drawing import INKS, STYLES, Drawing, Path, Sheet
from ifcseis.outputs.annotated.frame import frame_of
from ifcseis.outputs.annotated.sheets import sheets_of
from ifcseis.text import Say

_TO_SVG = (100, -100)


def sheets_data(results: Results, structure: StructureResult, say: Say) -> dict[str, Any]:
    """Empty if it has none. Drawings, paths and keys go by their place in a list, since storeys share them."""
    if not (sheets := sheets_of(results, structure)):
        return {}
    paths: dict[str, int] = {}
    keys: dict[tuple[tuple[str, str, str], ...], int] = {}
    drawings = {drawing: row for row, drawing in enumerate(dict.fromkeys(sheet.drawing for sheet in sheets))}

    def described(sheet: Sheet) -> dict[str, Any]:
        key = tuple((line.sample, say(line.meaning), line.ink) for line in sheet.key)
        return {
            "level": sheet.level,
            "storey": sheet.storey,
            "title": say(sheet.kind.title),
            "drawing": drawings[sheet.drawing],
            "labels": ";".join(map("|".join, sheet.lines)),
            "inks": {row: ink for row, ink in enumerate(sheet.inks) if ink != "plain"},
            "key": keys.setdefault(key, len(keys)),
            "note": say(sheet.note) if sheet.note else "",
        }

    data: dict[str, Any] = {
        "sheets": list(map(described, sheets)),
        "drawings": [_drawing(each, paths) for each in drawings],
    }
    styles = {name: style._asdict() for name, style in STYLES.items()}
    return {**data, "paths": list(paths), "keys": list(keys), "styles": styles, "inks": INKS}


def _drawing(drawing: Drawing, paths: dict[str, int]) -> dict[str, Any]:
    frame = frame_of(drawing, drawing.bounds)
    left, front, right, back = frame.bounds
    layers = {style: "".join(_svg_paths(own)) for style, own in {**drawing.layers, **frame.layers}.items()}
    return {
        "view": (*_point((left, back)), round(100 * (right - left)), round(100 * (back - front))),
        "size": round(100 * drawing.layout.size, 1),
        "layers": {style: paths.setdefault(path, len(paths)) for style, path in layers.items()},
        "captions": [(each.text, *_point(each.centre), round(100 * each.size, 1)) for each in frame.captions],
        "members": paths.setdefault(" ".join(_svg_paths([box.ring() for box in drawing.members])), len(paths)),
        "spots": [
            [-spot.lines[0].degrees, *(value for line in spot.lines for value in _point(line.centre))] if spot else []
            for spot in drawing.layout.spots
        ],
    }


def _point(point: Point) -> tuple[int, int]:
    return round(100 * point[0]), round(-100 * point[1])


def _svg_paths(paths: Sequence[Path]) -> list[str]:
    """In steps from point to point, which are much shorter to write. They hold no space."""
    points = np.rint(np.array([value for path in paths for point in path for value in point]).reshape(-1, 2) * _TO_SVG)
    starts, steps = points.astype(int), list(map(str, np.diff(points, axis=0).astype(int).ravel().tolist()))
    texts, first = [], 0
    for path in paths:
        (x, y), last = starts[first].tolist(), first + len(path) - 1
        texts.append(f"M{x},{y}l{','.join(steps[2 * first : 2 * last])}")
        first = last + 1
    return texts
