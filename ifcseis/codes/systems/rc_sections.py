"""The steel that a concrete section needs, and its strength: GB 50010. Forces in kN, lengths in m, stresses in kPa.

Actions come in already multiplied by γRE, for S ≤ R/γRE of GB 55002 equation (4.3.1). Shear steel is area per metre,
Asv/s. What takes `Values` works on one section, or on all of a building's at once, with arrays in their fields.
"""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Values, either
from ifcseis.codes import materials
from ifcseis.codes.editions import GBJ11, Edition
from ifcseis.codes.table import Table

GAMMA_RE = Table(
    "GB 50011 table 5.4.2", {"beam": 0.75, "light column": 0.75, "column": 0.80, "wall": 0.85, "shear": 0.85}
)
FLEXURE = Table(
    "GB 50010 6.2.1, 6.2.5, 6.2.10, 6.2.17; GB 50023 appendix E",
    {"modulus": 2e8, "crushing strain": 0.0033, "least eccentricity": 0.02, "of depth": 1 / 30},
)
SECOND_ORDER = Table(
    "GB 50010 6.2.3, 6.2.4",
    {"exempt up to": 0.9, "slenderness": 34, "by end ratio": 12, "least cm": 0.7, "curvature": 1300},
)
STABILITY = Table(  # φ, from l0/b = 8 in steps of 2
    "GB 50010 table 6.2.15",
    (
        *(1.0, 0.98, 0.95, 0.92, 0.87, 0.81, 0.75, 0.70, 0.65, 0.60, 0.56),
        *(0.52, 0.48, 0.44, 0.40, 0.36, 0.32, 0.29, 0.26, 0.23, 0.21, 0.19),
    ),
)
AXIAL = Table("GB 50010 6.2.15; GB 55008 4.4.2", {"factor": 0.9, "strongest bar": 400e3, "net above": 0.03})
BUCKLING_LENGTH = Table(  # in heights: in the lowest storey, and above it
    "GB 50010 table 6.2.20-2", {"cast": (1.0, 1.25), "precast": (1.25, 1.5)}, recalled="the buckling lengths"
)
STATIC_SHEAR = Table("GB 50010 6.3.1, 6.3.4", {"concrete": 0.7, "stout web": 0.25, "thin web": 0.20})
STATIC_UPRIGHTS = Table(  # in shear
    "GB 50010 6.3.12, 6.3.14, 6.3.21, 6.3.22",
    {"column": 1.75, "pressed column": 0.07, "pulled column": 0.2, "wall": 0.5, "axial in wall": 0.13},
)
FLANGE = Table("GB 50010 table 5.2.4", {1: (1 / 6, 5), 2: (1 / 3, 12)})  # by sides: in spans, and in thicknesses
SHEAR = Table(
    "GB 50010 11.3.4, 11.4.7, 11.7.4, 11.7.9; GB 50011 D.1.4",
    {"beam": 0.42, "deep beam": 0.38, "column": 1.05, "wall": 0.4, "joint": 1.1, "strongest hoop": 360e3},
    recalled="the coefficients",
)
JOINT = Table("GB 50011 D.1.3", {"limit": 0.30, "confined": 1.5, "confined at 9": 1.25}, recalled="ηj")


class RealBarFactors(NamedTuple):
    """On the strength that members really have, in capacity design."""

    column_moment: float
    beam_shear: float
    column_shear: float
    joint_shear: float


class Flange(NamedTuple):
    """The slab beside a beam's web."""

    overhang: Values  # on both sides together
    thickness: Values


NO_FLANGE = Flange(0.0, 0.0)
REAL_BARS = Table(
    "GB 50011 6.2.2, 6.2.4, 6.2.5, D.1.1",
    RealBarFactors(1.2, 1.1, 1.2, 1.15),
    recalled="the factors on real strength in grade 1",
)
REAL_BARS_1989 = Table("GBJ 11-89, as GB 50023 appendix D restates it", RealBarFactors(1.1, 1.05, 1.1, 1.05))


@dataclass(frozen=True)
class Concrete:
    """`fc` includes α1."""

    grade: Values
    fc: Values
    ft: Values

    @classmethod
    @cache
    def design(cls, grade: float) -> "Concrete":
        alpha_1 = 1 - 0.002 * max(0.0, grade - 50)
        return cls(grade, 1000 * alpha_1 * materials.fc(grade), 1000 * materials.ft(grade))

    @property
    def characteristic(self) -> "Concrete":
        """From the design strengths."""
        return Concrete(self.grade, 1.4 * self.fc, 1.4 * self.ft)

    @cached_property
    def beta_1(self) -> Values:
        return 0.8 - 0.002 * np.maximum(0.0, self.grade - 50)

    @cached_property
    def epsilon_cu(self) -> Values:
        return FLEXURE.values["crushing strain"] - 1e-5 * np.maximum(0.0, self.grade - 50)

    def xi_b(self, fy: Values) -> Values:
        """GB 50010 (6.2.7-1): ξb = β1/(1 + fy/(Es·εcu)), the balanced depth of the compression zone."""
        return self.beta_1 / (1 + fy / (FLEXURE.values["modulus"] * self.epsilon_cu))


@dataclass(frozen=True, eq=False)
class RcSection:
    """A rectangle of width b and depth h, with the centres of its rebar `cover` from each face."""

    b: Values
    h: Values
    cover: Values
    concrete: Concrete

    @cached_property
    def h0(self) -> Values:
        return self.h - self.cover

    @cached_property
    def lever(self) -> Values:
        """h0 − as′."""
        return self.h - 2 * self.cover

    @cached_property
    def ea(self) -> Values:
        """GB 50010 6.2.5: the eccentricity that is added to any compression."""
        return np.maximum(FLEXURE.values["least eccentricity"], FLEXURE.values["of depth"] * self.h)

    @cached_property
    def as_built(self) -> "RcSection":
        """With its concrete at its characteristic strength."""
        return RcSection(self.b, self.h, self.cover, self.concrete.characteristic)

    def beam_steel(self, moment: Values, fy: float, deepest: Values, held: Values = 0.0) -> tuple[Values, Values]:
        """As and As′, with ξ = x/h0 within `deepest`. `held` is compression steel already there.

        GB 50010 (6.2.10-1), with x = ξ·h0: M ≤ α1·fc·b·h0²·ξ·(1 − ξ/2) + fy·As′·(h0 − as′).
        """
        block, xi_max = self.concrete.fc * self.b * self.h0**2, np.minimum(deepest, self.concrete.xi_b(fy))
        by_concrete = np.minimum(moment, block * xi_max * (1 - xi_max / 2))
        compression = (moment - by_concrete) / (fy * self.lever)
        xi = 1 - np.sqrt(1 - 2 * np.maximum(by_concrete, 0.0) / block)
        tension = block / self.h0 * xi / fy + compression
        is_held = (held >= compression) & (held * fy * self.lever >= moment)
        as_couple = np.minimum(tension, np.maximum(moment, 0.0) / (fy * self.lever))
        return either(is_held, as_couple, tension), compression

    def flanged_steel(self, moment: Values, fy: float, flange: Flange) -> tuple[Values, Values]:
        """As `beam_steel`, with a slab in compression (GB 50010 6.2.11)."""
        depth, width = np.minimum(flange.thickness, self.concrete.xi_b(fy) * self.h0), self.b + flange.overhang
        is_in_slab = (flange.overhang > 0) & (moment <= self.concrete.fc * width * depth * (self.h0 - depth / 2))
        block = self.concrete.fc * width * self.h0
        xi = 1 - np.sqrt(np.maximum(1 - 2 * np.maximum(moment, 0.0) / (block * self.h0), 0.0))
        force = self.concrete.fc * flange.overhang * depth
        tension, compression = self.beam_steel(moment - force * (self.h0 - depth / 2), fy, 1.0)
        return either(is_in_slab, block * xi / fy, tension + force / fy), either(is_in_slab, 0.0, compression)

    def flanged_moment(self, tension: float, fy: float, flange: Flange) -> float:
        """As `beam_moment`, with a slab in compression."""
        in_slab = tension / (self.concrete.fc * (self.b + flange.overhang))
        depth = min(flange.thickness, self.concrete.xi_b(fy) * self.h0, in_slab)
        force = self.concrete.fc * flange.overhang * depth
        return force * (self.h0 - depth / 2) + self.beam_moment(tension - force, 0.0, fy)

    def zone_depth(self, tension: float, compression: float) -> float:
        """x/h0, from the forces at yield in the two layers."""
        return max(0.0, tension - compression) / (self.concrete.fc * self.b * self.h0)

    def beam_moment(self, tension: float, compression: float, fy: float) -> float:
        """The strength, from the forces at yield in the two layers.

        GB 50010 (6.2.10-1): M ≤ α1·fc·b·x·(h0 − x/2) + fy·As′·(h0 − as′).
        GB 50010 (6.2.14), where x < 2·as′: M ≤ fy·As·(h0 − as′).
        """

        def with_compression(force: float) -> float:
            x = min(self.zone_depth(tension, force), self.concrete.xi_b(fy)) * self.h0
            if force and x < 2 * self.cover:
                return tension * self.lever
            return self.concrete.fc * self.b * x * (self.h0 - x / 2) + force * self.lever

        return max(with_compression(compression), with_compression(0.0))

    def column_steel(self, axial: Values, moment: Values, fy: Values, web_force: Values = 0.0) -> Values:
        """As = As′. Tension is negative. `web_force` is the yield force of a wall's vertical web rebar.

        GB 50010 (6.2.17-2): N·e ≤ α1·fc·b·x·(h0 − x/2) + fy·As′·(h0 − as′).
        GB 50010 (6.2.17-3): e = ei + h/2 − as. GB 50010 (6.2.17-4): ei = e0 + ea, with e0 = M/N.
        """
        fc_b, h0, to_rebar, couple = self.concrete.fc * self.b, self.h0, self.h / 2 - self.cover, fy * self.lever
        pulled = (moment + np.maximum(0.0, -axial - web_force) * to_rebar) / couple
        has_no_web = web_force == 0
        moment = moment + axial * self.ea * has_no_web
        n_e, xi_b = moment + axial * to_rebar, self.concrete.xi_b(fy)
        x = (axial + web_force) / (fc_b + 1.5 * web_force / h0)
        shallow = (moment - axial * to_rebar) / couple
        m_sw = web_force * (h0 - 1.5 * x) ** 2 / (2 * h0)
        m_c = fc_b * x * (h0 - np.maximum(x / 2, self.cover))
        yielding = (n_e + m_sw - m_c) / couple
        pressed = either(x <= xi_b * h0, yielding, self._steel_at_small_eccentricity(axial, n_e, fy))
        pressed = either((x < 2 * self.cover) & has_no_web, shallow, pressed)
        return either(axial < 0, pulled, np.maximum(0.0, pressed))

    def _steel_at_small_eccentricity(self, axial: Values, n_e: Values, fy: Values) -> Values:
        """The far layer does not yield. GB 50010 (6.2.17-8) gives ξ, and (6.2.17-7) As′."""
        fc_b, h0, xi_b = self.concrete.fc * self.b, self.h0, self.concrete.xi_b(fy)
        denominator = (n_e - 0.43 * fc_b * h0**2) / ((self.concrete.beta_1 - xi_b) * self.lever) + fc_b * h0
        beyond = np.maximum(axial - xi_b * fc_b * h0, 0.0) / np.maximum(denominator, 1e-9)
        xi = either(denominator > 0, np.minimum(xi_b + beyond, self.h / h0), 1.0)
        squashed = (axial - fc_b * self.h) / (2 * fy)
        return np.maximum(squashed, (n_e - xi * (1 - xi / 2) * fc_b * h0**2) / (fy * self.lever))

    def column_moment(self, axial: Values, steel: Values, fy: Values) -> Values:
        """The strength with `steel` on each of two faces."""
        low, high = 0.0, steel * fy * self.h + self.concrete.fc * self.b * self.h**2
        while np.any(is_open := high - low > 1e-3):
            middle = (low + high) / 2
            is_carried = self.column_steel(axial, middle, fy) <= steel
            low, high = either(is_open & is_carried, middle, low), either(is_carried, high, middle)
        return low

    def second_order(self, axial: Values, moment: Values, end_ratio: Values, length: Values) -> Values:
        """The moment with that of the column's own bowing. `end_ratio` is M1/M2, positive in single curvature.

        GB 50010 (6.2.4-1) to (6.2.4-4): M = Cm·ηns·M2, with ηns = 1 + (lc/h)²·ζc/(1300·(M2/N + ea)/h0).
        """
        values, pressed = SECOND_ORDER.values, np.maximum(axial, 1e-9)
        load = pressed / (self.concrete.fc * self.b * self.h)
        is_stocky = math.sqrt(12) * length / self.h <= values["slenderness"] - values["by end ratio"] * end_ratio
        is_exempt = (axial <= 0) | (is_stocky & (np.maximum(end_ratio, load) <= values["exempt up to"]))
        zeta_c, eccentricity = np.minimum(1.0, 0.5 / load), moment / pressed + self.ea
        eta_ns = 1 + (length / self.h) ** 2 * zeta_c * self.h0 / (values["curvature"] * eccentricity)
        c_m = values["least cm"] + (1 - values["least cm"]) * np.maximum(end_ratio, 0.0)
        return either(is_exempt, moment, moment * np.maximum(1.0, c_m * eta_ns))

    def static_shear(self) -> tuple[Values, Values]:
        """As `beam_shear`, under loads that do not reverse. GB 50010 6.3.4: 0.7·ft·b·h0 + fyv·Asv/s·h0."""
        return STATIC_SHEAR.values["concrete"] * self.concrete.ft * self.b * self.h0, self.h0

    def static_column_shear(self, axial: Values, shear_span: Values) -> tuple[Values, Values]:
        """GB 50010 6.3.12: 1.75/(λ + 1)·ft·b·h0 + fyv·Asv/s·h0 + 0.07·N. Tension takes off 0.2·N (6.3.14)."""
        values, pressed = STATIC_UPRIGHTS.values, np.minimum(axial, 0.3 * self.concrete.fc * self.b * self.h)
        by_axial = either(axial > 0, values["pressed column"], values["pulled column"]) * pressed
        by_concrete = values["column"] * self.concrete.ft * self.b * self.h0 / (np.clip(shear_span, 1, 3) + 1)
        return np.maximum(0.0, by_concrete + by_axial), self.h0

    def static_wall_shear(self, axial: Values, shear_span: Values) -> tuple[Values, Values]:
        """GB 50010 6.3.21, 6.3.22: (0.5·ft·b·h0 + 0.13·N)/(λ − 0.5) + fyv·Ash/s·h0."""
        by_axial = STATIC_UPRIGHTS.values["axial in wall"] * np.minimum(axial, 0.2 * self.concrete.fc * self.b * self.h)
        by_concrete = STATIC_UPRIGHTS.values["wall"] * self.concrete.ft * self.b * self.h0
        return np.maximum(0.0, (by_concrete + by_axial) / (np.clip(shear_span, 1.5, 2.2) - 0.5)), self.h0

    def beam_shear(self, deep: Values) -> tuple[Values, Values]:
        """The concrete's part, and the length that fyv·Asv/s acts over.

        11.3.4: 0.42·ft·b·h0 + fyv·Asv/s·h0. For a deep coupling beam, 11.7.9: 0.38·ft·b·h0 + 0.9·fyv·Asv/s·h0.
        """
        part = either(deep, SHEAR.values["deep beam"], SHEAR.values["beam"]) * self.concrete.ft * self.b * self.h0
        return part, either(deep, 0.9, 1.0) * self.h0

    def column_shear(self, axial: Values, shear_span: Values) -> tuple[Values, Values]:
        """As `beam_shear`. 11.4.7: 1.05/(λ + 1)·ft·b·h0 + fyv·Asv/s·h0 + 0.056·N; tension takes off 0.2·N."""
        lambda_, pressed = np.clip(shear_span, 1, 3), np.minimum(axial, 0.3 * self.concrete.fc * self.b * self.h)
        by_axial = either(axial > 0, 0.056, 0.2) * pressed
        by_concrete = SHEAR.values["column"] * self.concrete.ft * self.b * self.h0 / (lambda_ + 1)
        return np.maximum(0.0, by_concrete + by_axial), self.h0

    def wall_shear(self, axial: Values, shear_span: Values) -> tuple[Values, Values]:
        """As `beam_shear`. 11.7.4: (0.4·ft·b·h0 + 0.1·N)/(λ − 0.5) + 0.8·fyv·Ash/s·h0."""
        lambda_ = np.clip(shear_span, 1.5, 2.2)
        by_axial = 0.1 * np.minimum(axial, 0.2 * self.concrete.fc * self.b * self.h)
        by_concrete = SHEAR.values["wall"] * self.concrete.ft * self.b * self.h0
        return np.maximum(0.0, (by_concrete + by_axial) / (lambda_ - 0.5)), 0.8 * self.h0


@cache
def rc_section(b: float, h: float, cover: float, grade: float) -> RcSection:
    """With design strengths. Equal members share one."""
    return RcSection(b, h, cover, Concrete.design(grade))


def flange(sides: int, span: float, web: float, thickness: float) -> Flange:
    """With a slab on so many sides. The limit in thicknesses stands for that by the spacing of the beams too."""
    if not sides:
        return NO_FLANGE
    of_span, thicknesses = FLANGE.values[sides]
    return Flange(max(0.0, min(of_span * span - web, thicknesses * thickness)), thickness)


def real_bar_factors(edition: Edition) -> RealBarFactors:
    return (REAL_BARS_1989 if edition is GBJ11 else REAL_BARS).values


def stability_factor(slenderness: Values) -> Values:
    """φ, by l0/b. Past the table's end it falls as the buckling load does."""
    steps = 8 + 2 * np.arange(len(STABILITY.values))
    return np.interp(slenderness, steps, STABILITY.values) * np.minimum(1.0, steps[-1] / slenderness) ** 2


def axial_strength(area: float, steel: float, fc: float, fy: float, phi: float) -> float:
    """GB 50010 (6.2.15): 0.9·φ·(fc·A + fy′·As′), with the net area of concrete past 3% of steel."""
    net = area - steel if steel > AXIAL.values["net above"] * area else area
    return AXIAL.values["factor"] * phi * (fc * net + min(fy, AXIAL.values["strongest bar"]) * steel)


def axial_steel(axial: Values, area: Values, fc: Values, fy: float, phi: Values) -> Values:
    """The steel with which `axial_strength` reaches a force."""
    excess, fy = axial / (AXIAL.values["factor"] * phi) - fc * area, min(fy, AXIAL.values["strongest bar"])
    return np.maximum(0.0, excess / either(excess / fy > AXIAL.values["net above"] * area, fy - fc, fy))


def static_shear_share(section: RcSection) -> float:
    """GB 50010 6.3.1: the most shear, as a share of βc·fc·b·h0."""
    shares = STATIC_SHEAR.values["stout web"], STATIC_SHEAR.values["thin web"]
    return float(np.interp(section.h0 / section.b, (4, 6), shares))


def hoop_strength(fy: float) -> float:
    return min(fy, SHEAR.values["strongest hoop"])


def shear_steel(shear: Values, resistance: tuple[Values, Values], fy: float) -> Values:
    by_concrete, length = resistance
    return np.maximum(0.0, shear - by_concrete) / (hoop_strength(fy) * length)


def joint_width(bc: Values, hc: Values, bb: Values, e: Values) -> Values:
    """bj, from the column's width and depth, and the beam's width and eccentricity.

    GB 50011 (D.1.2-1) to (D.1.2-3): bj = bb + 0.5·hc; bj = bc; bj = 0.5·(bb + bc) + 0.25·hc − e.
    """
    bj = either(bb >= bc / 2, bc, np.minimum(bb + 0.5 * hc, bc))
    return either(e > 0.01, np.minimum(bj, 0.5 * (bb + bc) + 0.25 * hc - e), bj)


def joint_shear(beam_moments: Values, lever: Values, column_length: Values, beam_depth: Values) -> Values:
    """GB 50011 D.1.1, before ηjb: ΣMb/z·[1 − z/(Hc − hb)], with z = hb0 − as′.

    At a roof no column shear relieves it, and `column_length` is infinite.
    """
    return beam_moments / lever * (1 - lever / np.maximum(column_length - beam_depth, 2 * lever))


def joint_resistance(concrete: Concrete, eta_j: Values, bj: Values, hj: Values, axial: Values, at_9: bool) -> Values:
    """GB 50011 D.1.4, the concrete's part: 1.1·ηj·ft·bj·hj + 0.05·ηj·N·bj/bc; or 0.9·ηj·ft·bj·hj at intensity 9.

    `axial` is N·bj/bc.
    """
    if at_9:
        return 0.9 * eta_j * concrete.ft * bj * hj
    by_axial = 0.05 * np.clip(axial, 0.0, 0.5 * concrete.fc * bj * hj)
    return eta_j * (SHEAR.values["joint"] * concrete.ft * bj * hj + by_axial)
