"""All the wall piers of a structure under their design forces, and the steel that they need."""

from dataclasses import dataclass

import numpy as np

from ifcseis.arrays import Floats, Objects, Values
from ifcseis.codes.systems import rc_sections
from ifcseis.codes.systems.rc_sections import RcSection
from ifcseis.design.basic_forces import Thrust
from ifcseis.design.cages import Steel
from ifcseis.design.rows import Texts, once_for_all
from ifcseis.systems.concrete.design.needs import Need, greatest


@dataclass(frozen=True)
class Walls:
    """Every array has a row for each pier, along its last axis."""

    section: RcSection
    edge_length: Floats  # that holds the rebar of each end
    least_web: Floats
    axial_ratio: Floats
    axial_formula: Texts
    actions: tuple[Floats, Floats]  # (4, piers): the least and the greatest axial force at each cut, and the moments
    upright: tuple[Floats, Floats]  # the same while the vertical action leads, with γRE = 1
    upward: Floats  # the vertical action, as a share of gravity
    shear: Floats
    shear_formula: Objects
    shear_span: Floats
    basic: Thrust
    seismic_name: Objects
    upright_name: str

    def edge_needs(self, fy: Values, web: Values) -> Need:
        """For strength alone. `web` is the yield force of the web's vertical rebar, per metre."""
        section, basic = self.section, self.basic
        force = web * np.maximum(section.h - 2 * self.edge_length, 0)

        def need(gamma: float, name: Values, axial: Floats, moment: Floats) -> Need:
            return Need(section.column_steel(gamma * axial, gamma * moment, fy, force), name, axial, moment)

        found = [need(rc_sections.GAMMA_RE.values["wall"], self.seismic_name, *self.actions)]
        if self.upward.any():
            upright = need(1.0, self.upright_name, *self.upright)
            found.append(upright._replace(steel=np.where(self.upward > 0, upright.steel, -np.inf)))
        return greatest([*found, need(1.0, basic.name, basic.axial, basic.moments[0])])

    @once_for_all
    def horizontal_needs(self, steel: Steel) -> Need:
        section, least, (name, axial, (moment,), (shear,)) = self.section, self.actions[0].min(axis=0), self.basic
        resistance = section.wall_shear(least, self.shear_span)
        seismic = rc_sections.shear_steel(rc_sections.GAMMA_RE.values["shear"] * self.shear, resistance, steel.fy)
        resistance = section.static_wall_shear(axial, moment / np.maximum(shear * section.h0, 1e-9))
        static = rc_sections.shear_steel(shear, resistance, steel.fy)
        return greatest([Need(seismic, self.seismic_name, least, self.shear), Need(static, name, axial, shear)])
