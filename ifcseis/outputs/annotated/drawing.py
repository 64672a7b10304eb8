"""A plan as it is described once, for the report's script and for the pictures. Lengths are in m, with y up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ifcseis.arrays import Geometry
from ifcseis.model.marks import Point
from ifcseis.outputs.annotated.boxes import Bounds, Box
from ifcseis.outputs.annotated.layout import Layout
from ifcseis.outputs.annotated.notation import Ink, KeyLine, Kind
from ifcseis.text import Text

Path = Sequence[Point]  # a ring repeats its first point


class Style(NamedTuple):
    """`weight` and `dashes` are in sizes of the text."""

    fill: str | None
    stroke: str | None
    weight: float = 0.06
    dashes: tuple[float, ...] = ()


INKS: Mapping[Ink, str] = {"plain": "#14171c", "column": "#12509e", "breach": "#d61f1f", "unsure": "#a15c00"}
STYLES = {  # in the order of drawing
    "floor": Style("#f5f6f8", "#c8ccd2"),
    "hole": Style("#ffffff", "#c8ccd2"),
    "grid": Style(None, "#7fb08a", 0.05, (1.6, 0.35, 0.15, 0.35)),
    "infill": Style("#efe3d0", None),
    "beam": Style("#e3e8f0", "#8794a8"),
    "wall": Style("#e3e8f0", "#8794a8"),
    "brace": Style(None, "#7b5cc4"),
    "pier": Style("#8b929d", "#6b727d"),
    "column": Style("#3c424b", "#3c424b"),
    "breach": Style("#f4a6a6", INKS["breach"], 0.09),
    "leader": Style(None, "#5b616b"),
    "bubble": Style("#ffffff", "#3f7d4e", 0.05),
    "scale": Style(None, "#14171c", 0.14),
}


class Axis(NamedTuple):
    """A grid line."""

    tag: str
    line: Geometry


@dataclass(frozen=True, eq=False)
class Drawing:
    """All but the figures, so that typical storeys share one. `members` are those that have the layout's spots."""

    bounds: Bounds
    layers: Mapping[str, Sequence[Path]]  # by style
    axes: Sequence[Axis]
    members: Sequence[Box]
    layout: Layout


@dataclass(frozen=True)
class Sheet:
    """One kind of plan of one storey. `lines` and `inks` follow the drawing's members."""

    level: int
    storey: str
    kind: Kind
    drawing: Drawing
    lines: Sequence[Sequence[str]]
    inks: Sequence[Ink]
    key: Sequence[KeyLine]
    note: Text
