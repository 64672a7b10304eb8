"""Each member's own figures, which the findings merge away, as the annotated plans need them."""

from dataclasses import dataclass
from typing import NamedTuple

from ifcseis.arrays import Values
from ifcseis.model.storeys import Storey
from ifcseis.settings.vocabulary import Status

Point = tuple[float, float]

# Rules, or the starts of their names. Of concrete that passes, the plans write only the axial ratio and the figures.
CONCRETE_RULES = ("frame.", "wall.", "bars.", "factory.column-")
AXIAL_RULES = ("frame.axial-ratio", "wall.axial-ratio", "wall.column-like", "wall.short-limb")


class Trace(NamedTuple):
    """A strip in the plan of a structure: a span, a pier, a brace, or the box round a column."""

    form: str  # beam, wall, brace or column
    start: Point
    end: Point
    width: float

    @classmethod
    def round_column(cls, left: float, front: float, right: float, back: float) -> "Trace":
        middle = (front + back) / 2
        return cls("column", (left, middle), (right, middle), back - front)


class BeamFigures(NamedTuple):
    """The steel that a span needs, in m², and its hoops in m² per metre. The ends are those of its trace."""

    top_at_start: Values
    top_at_end: Values
    bottom: Values
    hoops: Values


class ColumnFigures(NamedTuple):
    """The steel on each face that runs along x or y, and in all. `hoops` is 0 where they are not designed."""

    along_x: Values
    along_y: Values
    total: Values
    hoops: Values = 0.0


class PierFigures(NamedTuple):
    """The steel at each end, and across its web per metre. Every pier has an axial ratio, though not all a limit."""

    edge: Values
    horizontal: Values
    axial_ratio: Values


Figures = BeamFigures | ColumnFigures | PierFigures


@dataclass(slots=True)
class Mark:
    """One check of strength, at its place in a storey."""

    rule: str
    clause: str
    storey: Storey
    trace: Trace
    status: Status
    demand: float
    limit: float
    figures: Figures | None
