"""All the columns of a structure under their design forces: what they need, and what their own bars can take.

Direction 0 is sway along a section's depth, and 1 along its width. Every array has a row for each column.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Bools, Floats, Objects, Values
from ifcseis.codes import materials
from ifcseis.codes.systems import rc_detailing, rc_sections
from ifcseis.codes.systems.rc_sections import RcSection
from ifcseis.design.basic_forces import Thrust
from ifcseis.design.biaxial import biaxial_steel
from ifcseis.design.cages import Steel
from ifcseis.design.rows import Texts, once_for_all, spread, tabulated, taken
from ifcseis.systems.concrete.design.columns.lengths import Lengths
from ifcseis.systems.concrete.design.needs import Need, greatest

LIGHT = 0.15  # the axial ratio under which a column acts as a beam does


class Sway(NamedTuple):
    """One column, or all, in one direction. Pairs are for the foot and the head."""

    section: RcSection
    shear_span: Values
    lengths: Lengths
    combined: tuple[Values, Values]  # moments, before capacity design
    accompanying: tuple[Values, Values]  # the same, while the earthquake acts mainly the other way
    upright: tuple[Values, Values]  # the same, while the vertical action leads
    factors: tuple[Values, Values]  # of capacity design
    end_ratio: Values  # M1/M2, positive in single curvature
    shear: Values
    shear_formula: Values

    @property
    def moment(self) -> Values:
        return self.raised(self.combined)

    def raised(self, moments: tuple[Values, Values]) -> Values:
        return np.maximum(self.factors[0] * moments[0], self.factors[1] * moments[1])

    def bowed(self, axial: Values, moment: Values) -> Values:
        return self.section.second_order(axial, moment, self.end_ratio, self.lengths.held)

    def bowed_by(self, thrust: Thrust, direction: int) -> Values:
        """In a basic combination. Sizes have no signs, but the shear tells how far the moment falls along it."""
        moment = thrust.moments[direction]
        end_ratio = np.maximum(-1.0, 1 - thrust.shears[direction] * self.lengths.clear / np.maximum(moment, 1e-9))
        return self.section.second_order(thrust.axial, moment, end_ratio, self.lengths.held)


class RealBars(NamedTuple):
    """The faces are 0 where the bars are not known."""

    faces: tuple[Floats, Floats]
    fy: Floats
    fyk: Floats


@dataclass(frozen=True)
class Columns:
    area: Floats
    sections: Objects  # in direction 0, as each column has it
    slenderness: Floats  # l0/b in the weaker direction, where b is that of a rectangle with the same radius of gyration
    is_in_wall: Bools
    is_round: Bools
    is_biaxial: Bools
    least_ratio: Floats  # of all its steel, with what a soft site adds
    bars: RealBars
    gravity: Floats
    axial: tuple[Floats, Floats]  # the least and the greatest
    upright_axial: Floats  # the greatest while the vertical action leads, or 0 without one
    axial_ratio: Floats
    axial_formula: Texts
    sways: tuple[Sway, Sway]
    basic: Thrust
    seismic_name: Objects
    upright_name: str

    def gamma(self, axial: Floats) -> Floats:
        """γRE in bending. Eccentric tension shares its own with shear."""
        gammas, is_light = rc_sections.GAMMA_RE.values, axial < LIGHT * self.sways[0].section.concrete.fc * self.area
        return np.where(axial < 0, gammas["shear"], np.where(is_light, gammas["light column"], gammas["column"]))

    @once_for_all
    def face_needs(self, direction: int, steel: Steel) -> Need:
        sway, basic, axial = self.sways[direction], self.basic, np.array(self.axial)

        def with_earthquake(gamma: Values, axial: Floats, at_ends: Floats, name: Values) -> Need:
            moment = sway.bowed(axial, at_ends)
            is_all_pulled = moment < -axial * sway.section.lever / 2
            more = np.where(is_all_pulled, rc_detailing.COLUMN_BARS.values["in tension"], 1.0)
            return Need(more * sway.section.column_steel(gamma * axial, gamma * moment, steel.fy), name, axial, moment)

        found = [with_earthquake(self.gamma(axial), axial, sway.moment, self.seismic_name)]
        if self.upright_axial.any():
            need = with_earthquake(1.0, self.upright_axial, sway.raised(sway.upright), self.upright_name)
            found.append(need._replace(steel=np.where(self.upright_axial > 0, need.steel, -np.inf)))
        moment = sway.bowed_by(basic, direction)
        found.append(Need(sway.section.column_steel(basic.axial, moment, steel.fy), basic.name, basic.axial, moment))
        return greatest(found)

    @cached_property
    def moments(self) -> tuple[tuple[Floats, ...], tuple[Floats, ...]]:
        """Each way, with capacity design: while the horizontal earthquake leads, and while the vertical one does."""
        return tuple(sway.moment for sway in self.sways), tuple(sway.raised(sway.upright) for sway in self.sways)

    @cached_property
    def stability(self) -> Floats:
        """φ. A wall holds the column that is cast into it."""
        return np.where(self.is_in_wall, 1.0, rc_sections.stability_factor(self.slenderness))

    @cached_property
    def fc(self) -> Floats:
        return 1000 * tabulated(materials.fc, self.sways[0].section.concrete.grade)

    @cached_property
    def heaviest(self) -> tuple[Floats, Floats, Objects]:
        """The axial force that asks most of each, with the γRE and the combination that go with that."""
        gamma, basic = rc_sections.GAMMA_RE.values["column"], self.basic
        found = [
            Need(gamma * self.axial[1], self.seismic_name, self.axial[1], gamma),
            Need(self.upright_axial, self.upright_name, self.upright_axial, 1.0),
            Need(basic.axial, basic.name, basic.axial, 1.0),
        ]
        _, names, axial, gammas = greatest(found)
        return axial, gammas, names

    @once_for_all
    def axial_needed(self, steel: Steel) -> Floats:
        axial, gamma, _ = self.heaviest
        needed = rc_sections.axial_steel(axial * gamma, self.area, self.fc, steel.fy, self.stability)
        return np.where(self.is_in_wall, 0.0, needed)

    @once_for_all
    def biaxial_needs(self, steel: Steel, on_face: int) -> Need:
        """All the steel of those that are bent both ways at once, and none for the others."""
        found = spread(Need(0.0, "", 0.0, 0.0), len(self.area))
        if self.is_biaxial.any():
            for whole, part in zip(found, taken(self, self.is_biaxial)._bent_both_ways(steel, on_face), strict=True):
                whole[self.is_biaxial] = part
        return found

    def _bent_both_ways(self, steel: Steel, on_face: int) -> Need:
        """With the earthquake mainly along each direction in turn, and in the basic combinations."""
        (first, second), basic, seismic = self.sways, self.basic, np.repeat(self.axial, 2, axis=0)
        at_ends = [first.moment, first.raised(first.accompanying)], [second.raised(second.accompanying), second.moment]
        along = np.vstack([first.bowed(seismic, np.array(2 * at_ends[0])), first.bowed_by(basic, 0)])
        across = np.vstack([second.bowed(seismic, np.array(2 * at_ends[1])), second.bowed_by(basic, 1)])
        axial, names = np.vstack([seismic, basic.axial]), np.vstack([*[self.seismic_name] * len(seismic), basic.name])
        gamma, resultant = np.vstack([self.gamma(seismic), np.ones_like(basic.axial)]), np.hypot(along, across)

        needed = first.section.column_steel(gamma * axial, gamma * resultant, steel.fy) * 4 * (on_face - 1) / on_face
        pressed = np.maximum(axial, 0.0)
        moments = gamma * (along + pressed * first.section.ea), gamma * (across + pressed * second.section.ea)
        rectangles = defaultdict(list)
        for row in np.flatnonzero(~self.is_round).tolist():
            rectangles[self.sections[row]].append(row)
        for section, rows in rectangles.items():
            own_axial, own_moments = taken((gamma * axial, moments), np.array(rows))
            needed[:, rows] = biaxial_steel(section, own_axial, own_moments, steel.fy, on_face)
        return greatest([Need(needed, names, axial, resultant)])

    @once_for_all
    def needed(self, steel: Steel) -> tuple[Floats, Floats, Floats, Objects]:
        """On the faces for each direction, and in all; and the combination that asks for the most.

        Each corner holds a quarter of a face's steel, and serves two.
        """
        least = rc_detailing.COLUMN_STEEL.values["least on a side"] * self.area
        faces = [self.face_needs(direction, steel) for direction in (0, 1)]
        a, b = (np.maximum(face.steel, least) for face in faces)
        axial, _, heaviest = self.heaviest
        totals = [
            greatest(faces)._replace(steel=2 * (a + b) - np.minimum(a, b)),
            Need(self.axial_needed(steel), heaviest, axial, 0.0),
            self.biaxial_needs(steel, 4),
        ]
        total = greatest(totals)
        return a, b, np.maximum(total.steel, self.least_ratio * self.area), total.name

    @once_for_all
    def hoop_needs(self, direction: int, steel: Steel) -> Need:
        sway, basic, gamma = self.sways[direction], self.basic, rc_sections.GAMMA_RE.values["shear"]
        resistance = sway.section.column_shear(self.axial[0], sway.shear_span)
        seismic = rc_sections.shear_steel(gamma * sway.shear, resistance, steel.fy)
        resistance = sway.section.static_column_shear(basic.axial, sway.shear_span)
        static = rc_sections.shear_steel(basic.shears[direction], resistance, steel.fy)
        return greatest(
            [
                Need(seismic, self.seismic_name, self.axial[0], sway.shear),
                Need(static, basic.name, basic.axial, basic.shears[direction]),
            ]
        )

    @once_for_all
    def strengths(self, direction: int) -> Floats:
        """In bending, with the real rebar at its characteristic strength, under gravity."""
        section = self.sways[direction].section.as_built
        return section.column_moment(self.gravity, self.bars.faces[direction], self.bars.fyk)

    @once_for_all
    def real_moments(self, direction: int, gamma_g: float) -> Floats:
        """Mcua of 6.2.5: at characteristic strengths, with γRE."""
        section, axial = self.sways[direction].section.as_built, gamma_g * self.gravity
        gamma = self.gamma(axial)
        return section.column_moment(gamma * axial, self.bars.faces[direction], self.bars.fyk) / gamma

    @once_for_all
    def resistances(self, direction: int) -> Floats:
        """The design moment that the real rebar takes, at the worse of the axial forces."""
        section, axial = self.sways[direction].section, np.array(self.axial)
        gamma = self.gamma(axial)
        return (section.column_moment(gamma * axial, self.bars.faces[direction], self.bars.fy) / gamma).min(axis=0)
