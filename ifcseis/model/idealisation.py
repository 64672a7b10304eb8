"""The analysis model as plain data, for the writers. Coordinates are in the structure's own axes; units m, kN and t."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ifcseis.arrays import Floats, Ints
from ifcseis.model.elements import Element, Member
from ifcseis.model.structure import Structure

if TYPE_CHECKING:
    from ifcseis.mechanics.frame import Frame
    from ifcseis.mechanics.shell import Shell


@dataclass(frozen=True)
class IdealFloor:
    storey: str
    z: float
    centre: Floats
    mass: float
    inertia: float


@dataclass(frozen=True)
class IdealWall:
    """A piece of shell. Its `shell` gives its size, openings and keys, and `nodes` the node of each key."""

    element: Element
    storey: str
    origin: Floats
    heading: Floats
    shell: "Shell"
    nodes: Ints


@dataclass(frozen=True)
class IdealPier:
    """`stiffness` is that of a masonry pier as a spring between two floors, and 0 where a shell stands for it."""

    element: Element
    storey: str
    ends: Floats  # (2, 2), in plan
    heights: tuple[float, float]
    thickness: float
    stiffness: float = 0.0
    floors: tuple[int, int] = (-1, -1)  # under it and over it; -1 is the ground


@dataclass(frozen=True)
class IdealLoads:
    """A load case. A bar's end forces are those from its nodes' displacements, plus its `fixed_ends`."""

    on_nodes: Floats  # (nodes, 6)
    fixed_ends: Floats  # (bars, 12) in local axes; empty where no bar is loaded


@dataclass(frozen=True)
class Idealisation:
    """`shapes` is (modes, floors, 3). A masonry building has piers and no frame."""

    structure: Structure
    floors: list[IdealFloor]
    shapes: Floats
    piers: list[IdealPier]
    frame: "Frame | None"
    bar_members: Sequence[Member | None]
    walls: list[IdealWall]
    infills: list[tuple[Ints, float]]  # the four nodes and the stiffness of each that is in the model
    # Two nodes at one place, and the stiffness of each freedom between them.
    springs: Sequence[tuple[Ints, Floats]] = ()
    load_cases: Mapping[str, IdealLoads] = field(default_factory=dict)
    spreading: "Frame | None" = None  # `frame` as it takes gravity, if its pitched roofs are then set free
