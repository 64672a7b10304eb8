"""The annotated plans as pictures for a page. One that would print too small is cut into parts that overlap."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import shapely

from ifcseis.outputs.annotated.boxes import Bounds
from ifcseis.outputs.annotated.drawing import Drawing, Sheet
from ifcseis.outputs.annotated.picture import picture
from ifcseis.text import Say, Text, labelled, msg

# In sizes of the text, which then prints 1.5 mm high or more on A4.
_WIDEST, _TALLEST = 100, 125
_OVERLAP = 10  # more than any label, so that each lies whole in some part


@dataclass(frozen=True)
class AnnotatedPlan:
    """A sheet, or a part of one. The picture is drawn only when it is asked for."""

    title: Text
    sheet: Sheet
    window: Bounds

    def png(self, say: Say) -> bytes:
        return picture(self.sheet, self.window, say)


def plans_of(sheet: Sheet, storeys: Text) -> Iterator[AnnotatedPlan]:
    """`storeys` names all that the sheet stands for."""
    title, windows = labelled(storeys, sheet.kind.title), _windows(sheet.drawing)
    for number, window in enumerate(windows, 1):
        part = msg("{title} (part {number} of {count})", title=title, number=number, count=len(windows))
        yield AnnotatedPlan(part if len(windows) > 1 else title, sheet, window)


def _windows(drawing: Drawing) -> list[Bounds]:
    """From the front left, row by row, without those that hold no label."""
    (left, front, right, back), size = drawing.bounds, drawing.layout.size
    labels = shapely.MultiPoint([spot.lines[0].centre for spot in drawing.layout.spots if spot])
    rows, columns = _stretches(front, back, _TALLEST, size), _stretches(left, right, _WIDEST, size)
    windows = ((x0, y0, x1, y1) for (y0, y1), (x0, x1) in product(rows, columns))
    return [window for window in windows if labels.intersects(shapely.box(*window))]


def _stretches(low: float, high: float, longest: float, size: float) -> list[tuple[float, float]]:
    overlap = _OVERLAP * size
    count = max(math.ceil((high - low - overlap) / (longest * size - overlap)), 1)
    step = (high - low - overlap) / count
    return [(low + part * step, low + (part + 1) * step + overlap) for part in range(count)]
