"""The rebar that a member has, whether it is modelled or stated. Strengths are in kPa."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ifcseis.codes import materials

COVER = 0.04  # from a face to the centres of the rebar
TO_HOOP = 0.03  # and to the inside of the outer hoop


@dataclass(frozen=True)
class Steel:
    name: str

    @cached_property
    def fy(self) -> float:
        return 1000 * materials.REBAR_FY.values[self.name]

    @cached_property
    def fyk(self) -> float:
        return 1000 * float(self.name[3:])


@dataclass(frozen=True)
class Layer:
    """Lengthwise rebar. `steel` is the weakest in it."""

    area: float
    smallest: float | None
    steel: Steel
    largest: float = 0.0
    count: int = 0

    @classmethod
    def of(cls, diameters: Iterable[float], steels: Iterable[Steel], default: Steel) -> "Layer":
        sizes = list(diameters)
        weakest = min(steels, key=lambda steel: steel.fy, default=default)
        return cls(sum(map(rebar_area, sizes)), min(sizes, default=None), weakest, max(sizes, default=0.0), len(sizes))

    @property
    def force(self) -> float:
        return self.area * self.steel.fy


@dataclass(frozen=True)
class Hoops:
    """`stations` are known for modelled hoops. Stated ones are taken to be close wherever the code asks for that."""

    diameter: float
    legs: tuple[int, int]  # that run along the depth, and along the width
    steel: Steel
    close: float
    wide: float
    stations: tuple[float, ...] = ()  # both faces included

    def spacing_at_ends(self, zone: float) -> float:
        return max(self.spacing_at(end, zone) for end in (0, 1))

    def spacing_at(self, end: int, zone: float) -> float:
        if not self.stations:
            return self.close
        face = self.stations[-end]
        gaps = (b - a for a, b in pairwise(self.stations) if abs((a + b) / 2 - face) < zone - 0.011)
        return round(max(gaps, default=self.wide), 3)

    def legs_apart(self, direction: int, side: float) -> float:
        """Of those that run one way, spread over the side across them."""
        return round((side - 2 * TO_HOOP) / max(self.legs[direction] - 1, 1), 3)

    def per_metre(self, direction: int, spacing: float) -> float:
        """Asv/s."""
        return self.legs[direction] * rebar_area(self.diameter) / spacing


@dataclass(frozen=True)
class BeamCage:
    top: tuple[Layer, Layer] | None
    bottom: tuple[Layer, Layer, Layer] | None  # at one end, mid-span and the other end
    hoops: Hoops | None
    top_in_span: Layer | None = None

    @property
    def layers(self) -> tuple[Layer, ...]:
        return *(self.top or ()), *(self.bottom or ())

    @cached_property
    def is_bare(self) -> bool:
        return not (self.top or self.bottom or self.hoops)

    @property
    def is_whole(self) -> bool:
        return bool(self.top and self.bottom and self.hoops)


@dataclass(frozen=True)
class ColumnCage:
    rebar: Layer | None
    faces: tuple[float, float]  # the area on the weaker face that resists sway along the depth, and along the width
    hoops: Hoops | None
    joint_hoops: float | None  # Asv/s in the joint at its head

    @property
    def bars(self) -> Layer | None:
        """As plugins know it."""
        return self.rebar

    @cached_property
    def is_bare(self) -> bool:
        return not (self.rebar or self.hoops) and self.joint_hoops is None

    @property
    def is_whole(self) -> bool:
        return bool(self.rebar and self.hoops)


@dataclass(frozen=True)
class Web:
    """Rebar spread over a wall, one way, in all its layers."""

    per_metre: float
    spacing: float
    diameter: float
    steel: Steel


@dataclass(frozen=True)
class WallCage:
    vertical: Web | None
    horizontal: Web | None
    edge: Layer | None  # at the weaker end

    @property
    def is_whole(self) -> bool:
        return bool(self.vertical and self.horizontal and self.edge)


def rebar_area(diameter: float) -> float:
    return math.pi * diameter**2 / 4
