"""One steel bar under its design forces. Direction 0 is bending in the plane of the section's depth."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ifcseis.codes.systems import steel, steel_members
from ifcseis.codes.systems.steel_members import Strengths
from ifcseis.geometry.section import Section
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.text import Text, symbols

_ASKEW = 0.99  # a least radius under this share of those along the sides is about another axis


@dataclass(slots=True)
class Forces:
    """Design values, each the largest along the bar."""

    compression: float
    tension: float
    moments: tuple[float, float]
    shear: float  # along the depth
    combination: str = ""
    is_seismic: bool = True

    def gamma(self, kind: str) -> float:
        """γRE, for "strength" or "stability"."""
        return steel.GAMMA_RE.values[kind] if self.is_seismic else 1.0

    @property
    def axial(self) -> float:
        return max(self.compression, self.tension)


@dataclass
class SteelBar:
    members: list[Member]
    storey: Storey
    forces: Forces
    lengths: tuple[float, float]  # effective, in each direction
    unbraced: float  # the length over which it can buckle sideways under a moment
    basic: Sequence[Forces] = ()  # in the basic combinations that can govern it; `forces` are the seismic ones
    cut: Section | None = None  # if it tapers: the section that it is checked at
    cuts: Sequence["SteelBar"] = ()  # and then each of its sections, under its own forces

    def in_each_combination(self) -> Iterator["SteelBar"]:
        """The others share what is known of its buckling, which no force changes."""
        yield self
        for forces in self.basic:
            other = object.__new__(type(self))
            vars(other).update(vars(self), forces=forces)
            vars(other).pop("bending_stresses", None)
            yield other

    @cached_property
    def member(self) -> Member:
        return min(self.members, key=lambda member: member.section.area)

    @cached_property
    def section(self) -> Section:
        return self.cut or self.member.section

    @cached_property
    def steel(self) -> Strengths:
        profile = self.section.profile
        thickness = max(profile.web, profile.flange) or self.section.least_side
        return steel_members.strengths(self.member.material.grade, thickness)

    @property
    def squash(self) -> float:
        return self.section.area * self.steel.f

    @property
    def axial_ratio(self) -> float:
        return self.forces.axial / self.squash

    @cached_property
    def slenderness(self) -> tuple[float, float]:
        """An angle buckles askew over the length that is free both ways, which is the shorter."""
        section = self.section
        radii = [math.sqrt(section.iy / section.area), math.sqrt(section.iz / section.area)]
        if section.least_radius < _ASKEW * min(radii):
            radii[min((0, 1), key=lambda own: (self.lengths[own], radii[own]))] = section.least_radius
        return self.lengths[0] / radii[0], self.lengths[1] / radii[1]

    def _with_twist(self, direction: int) -> float:
        """GB 50017 7.2.2: a tee or a channel twists as it bends across its axis of symmetry."""
        section, profile, length = self.section, self.section.profile, self.lengths[direction]
        along_web = profile.is_upright == (direction == 0)
        if not length or profile.kind != ("channel" if along_web else "tee"):
            return self.slenderness[direction]
        offset, warping = profile.shear_centre
        polar = section.iy + section.iz + section.area * offset**2
        twisting = math.sqrt(polar / (section.torsion / 25.7 + warping / length**2))
        share = section.area * offset**2 / polar
        return steel_members.twisting_slenderness(self.slenderness[direction], twisting, share)

    @cached_property
    def buckling_factors(self) -> tuple[float, float]:
        """A model does not tell rolled from welded, so an I takes curve b about its strong axis, and else c."""
        profile = self.section.profile
        if profile.kind == "I":
            curves = "bc" if profile.is_upright else "cb"
        else:
            curves = "cc" if profile.kind in ("tee", "other") else "bb"
        if profile.flange >= 0.04:  # thick plates take the next curve down
            curves = curves.replace("c", "d").replace("b", "c")
        return (
            steel_members.buckling_factor(curves[0], self._with_twist(0), self.steel.epsilon),
            steel_members.buckling_factor(curves[1], self._with_twist(1), self.steel.epsilon),
        )

    @cached_property
    def bending_stresses(self) -> tuple[float, float]:
        """M/(γ·W). Compact I, box and pipe sections may yield a little."""
        profile, factors = self.section.profile, steel_members.BEAM_COLUMNS.values
        strong = weak = 1.0
        if profile.kind in ("box", "pipe"):
            strong = weak = factors["plastic"]
        elif profile.kind == "I" and profile.outstand <= 13 * self.steel.epsilon * profile.flange:
            strong, weak = factors["plastic"], factors["plastic, weak axis"]
        gamma_x, gamma_y = (strong, weak) if profile.is_upright else (weak, strong)
        (mx, my), moduli = self.forces.moments, self.section.moduli
        return mx / (gamma_x * moduli[0][0]), my / (gamma_y * moduli[1][0])

    def strength(self) -> tuple[float, Text]:
        """8.1.1: the stress, and its formula."""
        axial, (x, y) = self.forces.axial / self.section.area, self.bending_stresses
        bending = math.hypot(x, y) if self.section.profile.kind == "pipe" else x + y
        formula = symbols(
            "N/A + Mx/(γx·Wx) + My/(γy·Wy) = {axial:.1f} + {x:.1f} + {y:.1f}",
            axial=axial / 1000,
            x=x / 1000,
            y=y / 1000,
        )
        return axial + bending, formula

    def stability(self) -> tuple[float, Text]:
        """8.2.5 with βm = βt = 1: the stress for the worse direction, and its formula."""
        section, profile, axial = self.section, self.section.profile, self.forces.compression / self.section.area
        strong = 1 if section.iz > section.iy else 0
        phi_b = [1.0, 1.0]
        if profile.kind in ("I", "channel"):
            slenderness = self.unbraced / math.sqrt(min(section.iy, section.iz) / section.area)
            phi_b[strong] = steel_members.lateral_buckling_factor(
                slenderness, section.area, profile.depth, section.moduli[strong][0], profile.flange, self.steel.epsilon
            )
        eta = steel_members.BEAM_COLUMNS.values["closed"] if profile.kind in ("box", "pipe") else 1.0
        directions = (0, 1) if self.unbraced > 0 else (0,)
        options = []
        for own in directions:
            other = 1 - own
            euler = math.pi**2 * steel_members.MODULUS / (1.1 * max(self.slenderness[own], 1.0) ** 2)
            in_plane = self.bending_stresses[own] / max(1 - 0.8 * axial / euler, 0.05)
            out_of_plane = eta * self.forces.moments[other] / section.moduli[other][0] / phi_b[other]
            options.append((axial / self.buckling_factors[own], in_plane, out_of_plane))
        parts = max(options, key=sum)
        formula = symbols(
            "N/(φ·A) + M/(γ·W·(1 − 0.8·N/NE)) + η·M/(φb·W) = {axial:.1f} + {in_plane:.1f} + {out_of_plane:.1f}",
            axial=parts[0] / 1000,
            in_plane=parts[1] / 1000,
            out_of_plane=parts[2] / 1000,
        )
        return sum(parts), formula

    @property
    def brace_capacity(self) -> float:
        """8.2.6: φ·A·ψ·f/γRE."""
        cyclic = steel.cyclic_factor(steel_members.normalised(max(self.slenderness), self.steel.epsilon))
        return cyclic * self.strut_capacity

    @property
    def strut_capacity(self) -> float:
        """φ·A·f/γRE. A single angle is taken as joined by one leg."""
        factors, off_centre = steel_members.SINGLE_ANGLES.values, 1.0
        if self._is_angle:
            off_centre = min(factors["stability"] + factors["with slenderness"] * max(*self.slenderness, 20), 1.0)
        return off_centre * min(self.buckling_factors) * self.squash / self.forces.gamma("stability")

    @property
    def tie_capacity(self) -> float:
        off_centre = steel_members.SINGLE_ANGLES.values["strength"] if self._is_angle else 1.0
        return off_centre * self.squash / self.forces.gamma("strength")

    @property
    def _is_angle(self) -> bool:
        return self.section.profile.kind == "angle"

    def plastic_moment(self, direction: int) -> float:
        return self.section.moduli[direction][1] * self.steel.fy
