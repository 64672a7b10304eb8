"""Elements as the user modelled them, and the straight members that they are made of."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ifcseis.arrays import Floats, Geometry
from ifcseis.geometry import plan
from ifcseis.geometry.axes import Form
from ifcseis.geometry.bulk import WithLazyValues, lazy
from ifcseis.geometry.section import Section
from ifcseis.geometry.solid import Prism, Solid
from ifcseis.model.records import Product
from ifcseis.settings.project import Correction
from ifcseis.settings.vocabulary import Family, Unit
from ifcseis.text import Text, english, msg, term

_TIE_SLENDERNESS = 400


def material_name(name: str) -> Text:
    """Of a family, a kind of masonry unit, or a material that is assumed. The user's own names stay as they are."""
    return term(name, "material")


@dataclass(frozen=True)
class Material:
    """`grade` is the C grade of concrete, the Q grade of steel or the MU of masonry.

    A layered element takes the material of its core.
    """

    family: Family = "unknown"
    unit: Unit = "brick"
    unit_weight: float = 0.0
    grade: float = 0.0
    mortar: float = 0.0
    grade_assumed: bool = False
    mortar_assumed: bool = False
    family_assumed: bool = False
    core_share: float = 1.0  # of the whole thickness
    layers_weight: float = 0.0  # kN per m³ of the whole element, from the layers outside the core
    precast: bool = False

    @property
    def density(self) -> float:
        """kN per m³ of the whole element."""
        return self.unit_weight * self.core_share + self.layers_weight

    @cached_property
    def label(self) -> str:
        return english(self._description())

    def _description(self) -> Text:
        if self.family == "concrete" and self.grade:
            return msg("concrete C{grade:g}", grade=self.grade)
        if self.family == "steel" and self.grade:
            return msg("steel Q{grade:g}", grade=self.grade)
        if self.family != "masonry":
            return material_name(self.family)
        unit = material_name(self.unit)
        if self.mortar:
            return msg("{unit} masonry MU{grade:g} M{mortar:g}", unit=unit, grade=self.grade, mortar=self.mortar)
        return msg("{unit} masonry", unit=unit)


NO_MATERIAL, NO_CORRECTION = Material(), Correction()


@dataclass(frozen=True)
class Placement:
    """Plan axes turned by `angle` from the world's, about `origin`. Heights stay the world's."""

    origin: Floats
    angle: float

    @cached_property
    def rotation(self) -> Floats:
        cos, sin = np.cos(self.angle), np.sin(self.angle)
        return np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])

    def to_local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.rotation

    def to_world(self, points: Floats) -> Floats:
        return points @ self.rotation.T + self.origin


@dataclass(eq=False, slots=True)
class Element:
    product: Product
    source: int  # which input file
    role: str
    reason: Text = ""
    role_given: bool = False
    role_mapped: bool = False  # by a rule in the user's own mappings
    material: Material = NO_MATERIAL
    correction: Correction = NO_CORRECTION
    storeys: list[str] = field(default_factory=list)
    copy_of: "Element | None" = None
    assumed_material: str = ""  # the name that it was given, where it had none
    attachment: str = ""  # its kind, if it is a non-structural part

    @property
    def role_stated(self) -> bool:
        return self.role_given or self.role_mapped

    @property
    def global_id(self) -> str:
        return self.product.global_id

    @property
    def label(self) -> str:
        return self.product.name or self.product.ifc_class


@dataclass(eq=False, slots=True)
class Body:
    """An element's solid, in the plan axes of its structure."""

    element: Element
    solid: Solid
    form: Form
    displaces: bool = False  # a void former, which keeps concrete out of its space


@dataclass(eq=False, slots=True)
class Member(WithLazyValues):
    """A straight run of a wall or bar, or a whole slab, roof or footing: a node of the graph."""

    body: Body
    form: str
    start: Floats
    end: Floats
    local_y: Floats
    section: Section
    prisms: list[Prism]
    outline: Geometry
    bottom: float
    top: float
    is_fused: bool = False  # a part of a column or beam that acts as wall
    slab_level: float | None = None  # of the slab that an upstand beam rises above
    element: Element = field(init=False, repr=False)
    length: float = field(init=False)
    way: tuple[float, float] = field(init=False)  # its direction in plan
    rise: float = field(init=False)  # the sine of its slope
    is_level: bool = field(init=False)

    def __post_init__(self) -> None:
        self.element = self.body.element
        self._measure()

    def _measure(self) -> None:
        """As plain numbers, which are much quicker than arrays one at a time."""
        (x0, y0, z0), (x1, y1, z1) = start, end = self.start.tolist(), self.end.tolist()
        self.length = math.dist(start, end)
        length = self.length or 1.0
        x, y = (x1 - x0) / length, (y1 - y0) / length
        self.way = (x / flat, y / flat) if (flat := math.hypot(x, y)) > 1e-6 else (1.0, 0.0)
        self.rise = (z1 - z0) / length
        self.is_level = abs(self.rise) < 0.05

    @property
    def role(self) -> str:
        return "bearing-wall" if self.is_fused else self.element.role

    @property
    def material(self) -> Material:
        return self.element.material

    @lazy
    def axis(self) -> Floats:
        return (self.end - self.start) / max(self.length, 1e-9)

    @lazy
    def heading(self) -> Floats:
        """The direction in plan, which `way` has as plain numbers."""
        return np.array(self.way)

    @lazy
    def middle(self) -> Floats:
        return (self.start + self.end) / 2

    @property
    def is_diagonal(self) -> bool:
        return self.form in ("beam", "brace") and abs(self.rise) > 0.25

    @lazy
    def is_tie(self) -> bool:
        """A brace so slender, as a rod or a flat is, that it takes no compression."""
        radius = math.sqrt(min(self.section.iy, self.section.iz) / self.section.area)
        return self.form == "brace" and self.length > _TIE_SLENDERNESS * radius

    @property
    def core_thickness(self) -> float:
        return round(self.section.width * self.material.core_share, 3)

    def shift(self, offset: Floats) -> None:
        """Move its axis."""
        self.start, self.end, self.middle = self.start + offset, self.end + offset, self.middle + offset

    def turn(self, start: Floats, end: Floats, section: Section) -> None:
        """Give a wall another axis."""
        self._move_ends(start, end)
        self.section, self.local_y = section, np.array([-self.way[1], self.way[0], 0.0])

    def raise_to(self, top: float) -> None:
        if self.form == "column":
            self._move_ends(self.start, self.end + self.axis * (top - self.top) / self.axis[2])
        self.top = top

    def _move_ends(self, start: Floats, end: Floats) -> None:
        for name in ("axis", "heading", "middle"):
            vars(self).pop(name, None)
        self.start, self.end = start, end
        self._measure()

    def is_parallel(self, other: "Member", sine: float = 0.1) -> bool:
        (x, y), (u, v) = self.way, other.way
        return abs(x * v - y * u) < sine

    def offset_of(self, point: Floats) -> float:
        """The distance in plan from this member's line."""
        (u, v), point_at, start = self.way, point.item, self.start.item
        return abs(u * (point_at(1) - start(1)) - v * (point_at(0) - start(0)))

    def span_of(self, other: "Member") -> tuple[float, float]:
        """Where another member's outline starts and ends along this one, in plan."""
        x, y, _ = self.start.tolist()
        return other._span(x, y, *self.way)

    def span_along(self, origin: Floats, direction: Floats) -> tuple[float, float]:
        return self._span(origin.item(0), origin.item(1), *direction.tolist())

    def _span(self, x: float, y: float, dx: float, dy: float) -> tuple[float, float]:
        along = [(a - x) * dx + (b - y) * dy for a, b in self._corners]
        along.sort()
        return along[0], along[-1]

    @lazy
    def _corners(self) -> list[list[float]]:
        return plan.corners_of(self.outline)
