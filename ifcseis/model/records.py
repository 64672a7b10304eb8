"""What an IFC file says, as plain data that can cross from one process to another. Lengths in m."""

import re
from dataclasses import dataclass, field, fields
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ifcseis.arrays import Floats, Ints
from ifcseis.geometry.bulk import WithLazyValues, lazy
from ifcseis.settings.vocabulary import Importance
from ifcseis.text import Text

IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}")
INPUT_SET = "IfcSeis_Input"
RESULT_SETS = ("IfcSeis_Check", "IfcSeis_Storey", "IfcSeis_Building")


@dataclass(frozen=True)
class Mesh:
    """Triangles in their own coordinates, and the 4×4 matrix that takes them to the world's."""

    vertices: Floats
    faces: Ints
    placement: Floats

    def in_world(self) -> Floats:
        return self.vertices @ self.placement[:3, :3].T + self.placement[:3, 3]

    def __reduce__(self) -> tuple[Any, ...]:
        """Meshes share their vertices and faces, but each has a matrix, and small arrays are slow to pickle."""
        return _mesh, (self.vertices, self.faces, np.asarray(self.placement, float).tobytes())


def _mesh(vertices: Floats, faces: Ints, placement: bytes) -> Mesh:
    return Mesh(vertices, faces, np.ndarray((4, 4), float, placement))


@dataclass(frozen=True)
class AppliedLoad:
    """A downward load of an analysis model, in kN in all, spread evenly over a point, a line or a polygon."""

    points: Floats
    dead: float
    live: float
    snow: float = 0.0
    holes: tuple[Floats, ...] = ()


class Hinge(NamedTuple):
    """Where an analysis model lets the end of a bar turn, in world coordinates."""

    point: Floats
    axis: Floats
    stiffness: float = 0.0  # of a spring, in kN·m per radian


class Clue(NamedTuple):
    """One thing that a file says of what a product is made of."""

    # name, description or category of a material; material or grade from a property; strength or yield_stress;
    # or core, for a layer that is marked as bearing
    kind: str
    text: str = ""
    megapascals: float = 0.0
    layer: int | None = None  # None if it is said of the whole product
    rank: int = 0  # 0 from the occurrence, and more from its type and its whole


class Remark(NamedTuple):
    """Something of one product that was not taken as the file has it."""

    what: Text
    value: Text
    why: Text
    override: Text
    importance: Importance


@dataclass(frozen=True)
class Rod:
    """The centre line of one modelled piece of rebar, in world coordinates."""

    points: Floats
    diameter: float


@dataclass(slots=True)
class Product(WithLazyValues):
    step_id: int
    global_id: str
    ifc_class: str
    hint: str  # what its class suggests; empty for classes that are no part of the fabric
    name: str = ""
    type_name: str = ""
    predefined: str = ""
    part_of: str = ""  # the hint of the element that it is a part of
    has_parts: bool = False
    load_bearing: bool | None = None
    layers: tuple[tuple[str, float], ...] = ()  # material names with their shares of the thickness, or 0
    layers_thickness: float = 0.0  # of the whole layer set, which the solid may fall short of
    clues: tuple[Clue, ...] = ()  # by rank
    inputs: dict[str, Any] = field(default_factory=dict)
    mesh: Mesh | None = None
    unreadable: bool = False  # it has a body, but no mesh could be made of it
    unbuilt: tuple[int, ...] = ()  # the STEP ids of the parts of its body that are missing from what was read
    uncut: tuple[int, ...] = ()  # and of the openings that its mesh lacks
    hinges: tuple[Hinge, ...] = ()
    remarks: tuple[Remark, ...] = ()
    loads: tuple[AppliedLoad, ...] = ()
    rods: tuple[Rod, ...] | None = None  # None unless it is reinforcement
    trial_section: str = ""  # the size that its mesh was drawn anew at
    trial_layers: tuple[float, float] | None = None  # then a layered wall's share of core, and its linings' kN/m³
    drawn_mesh: Mesh | None = None  # that of the file, where a trial size has changed its mesh

    @lazy
    def names(self) -> str:
        return f"{self.name} | {self.type_name}".replace("_", " ")

    def __reduce__(self) -> tuple[Any, ...]:
        """By its values alone, which is smaller and quicker than with their names."""
        return Product, _values_of(self)


_values_of = attrgetter(*(each.name for each in fields(Product)))


@dataclass(frozen=True)
class Anchors:
    """What the checked copy needs to know of the file."""

    schema: str
    project_guid: str
    owner_history: int | None
    buildings: tuple[int, ...]
    earlier_results: tuple[int, ...]  # entities that an earlier check wrote


@dataclass(frozen=True)
class Level:
    name: str
    elevation: float  # in world coordinates
    step_id: int


class GridLine(NamedTuple):
    """An axis of an IfcGrid, in world coordinates."""

    tag: str
    points: Floats


class Note(NamedTuple):
    """A repair to a file, or a guess about it."""

    what: Text
    value: Text
    why: Text
    importance: Importance = "low"


@dataclass(frozen=True)
class MapPlace:
    """Where a file's origin lies on a map, and the angle from east to its x axis."""

    system: str
    origin: Floats
    angle: float
    stretch: float  # a length on the map over the true one
    is_unit_sure: bool


@dataclass
class Contents:
    anchors: Anchors
    products: list[Product]
    levels: list[Level]
    datum: float  # the world height of the project's ±0.000
    spaces: list[tuple[str, Mesh]]
    notes: list[Note]
    broken: list[int]  # entities that refer to a member, placement or shape that the file lacks
    length_unit: float
    world_origin: Floats  # the 4×4 matrix of its WorldCoordinateSystem, which counts only between files
    map_place: MapPlace | None
    grid_lines: list[GridLine]


@dataclass(frozen=True)
class Source:
    """One input file: its STEP text, with every entity as the user wrote it, and what it holds."""

    path: Path
    text: bytes
    contents: Contents
    move: Floats = field(default_factory=lambda: np.eye(4))  # what took its contents to the first file's coordinates
    misfit: Text | None = None  # why it could not be brought to them


@dataclass(frozen=True)
class Request:
    """What the worker process needs to know to read one file."""

    name: str
    classes: dict[str, str]
    properties: dict[str, str]  # a property's name, casefolded, to the evidence that it carries
    space_words: tuple[re.Pattern[str], ...]
    most_elements: int
    deepest_nesting: int
    longest: float
