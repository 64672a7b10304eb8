"""A rectangular piece of wall with openings, as the structure sees it: through a few points on its edges."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Side = Literal["bottom", "top", "start"]


class Box(NamedTuple):
    start: float
    end: float
    bottom: float
    top: float


class Key(NamedTuple):
    """A point on an edge that follows a node of the structure, through a rigid arm from the node in (s, z, n).

    The node's rotation about n is tied to the mean rotation of the wall around the point: firmly within `grip`, as the
    root of a beam is, and otherwise just enough to define it.
    """

    s: float
    z: float
    arm: tuple[float, float, float] = (0.0, 0.0, 0.0)
    grip: float = 0.0


class Seam(NamedTuple):
    """An edge between two keys that follows them.

    If it is not bonded, it is free to bow in the wall's plane: only a floor holds a level one, and only a flange an
    upright one.
    """

    first: int
    second: int
    bonded: bool = True


class Cut(NamedTuple):
    """A section along one side of a box. It yields the forces (s, z), and the moment about n at `pivot`, that the part
    below or to the left puts on the part above or to the right.
    """

    box: Box
    side: Side
    pivot: float = 0.0


@dataclass(frozen=True)
class Shell:
    length: float
    height: float
    thickness: float
    modulus: float
    poisson: float
    keys: tuple[Key, ...]
    seams: tuple[Seam, ...]
    holes: tuple[Box, ...] = ()
    cuts: tuple[Cut, ...] = ()
    spandrel_factor: float = 1.0  # on the stiffness over and under the holes
    refinement: int = 1
