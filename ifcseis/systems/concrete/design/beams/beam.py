"""A beam, coupling beam or spandrel: its loadings, the least that it must have, and what its own bars can take."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ifcseis.arrays import Floats, Values, either
from ifcseis.codes.systems import rc_detailing, rc_sections
from ifcseis.codes.systems.rc_detailing import HoopZone
from ifcseis.codes.systems.rc_sections import NO_FLANGE, Flange, RcSection, rc_section
from ifcseis.design.cages import COVER, BeamCage, Steel
from ifcseis.design.rows import at_row
from ifcseis.geometry.bulk import WithLazyValues, lazy
from ifcseis.idealise.frames.frame_parts import Span
from ifcseis.model.elements import Member
from ifcseis.model.marks import Trace
from ifcseis.model.storeys import Storey
from ifcseis.systems.concrete.design.basis import Basis
from ifcseis.text import english, symbols


class Names(NamedTuple):
    """The combination that gives each value of a loading."""

    hogging: tuple[Values, Values]
    sagging: tuple[Values, Values, Values]
    shear: Values

    @classmethod
    def all(cls, name: Values) -> "Names":
        return cls((name, name), (name, name, name), name)


class Loading(NamedTuple):
    """One combination, or the envelope of the basic ones, on one beam or on all.

    Moments are at the faces of the supports; sagging has its peak between those at the ends.
    """

    hogging: tuple[Values, Values]
    sagging: tuple[Values, Values, Values]
    shear: Values
    shear_formula: Values
    gravity_shear: Values  # its part that falls to nothing at mid-span
    names: Names
    sways: Values = True  # unless the horizontal earthquake leads, nothing reverses and γRE is 1 (5.4.3)
    eased: tuple[Values, Values] = (False, False)  # ends that need hold no more than their bars do
    flange: Flange = NO_FLANGE  # that is counted where it sags in the span
    stands_in: Values = False  # the basic combinations again, in the place of a loading that the beam does not take

    def gamma(self, kind: str) -> Values:
        return either(self.sways, rc_sections.GAMMA_RE.values[kind], 1.0)

    def resistance(self, section: RcSection, couples_deeply: Values) -> tuple[Values, Values]:
        """In shear: the concrete's part, and the length that the hoops act over."""
        swaying, static = section.beam_shear(couples_deeply), section.static_shear()
        return either(self.sways, swaying[0], static[0]), either(self.sways, swaying[1], static[1])

    def hoops_needed(self, section: RcSection, couples_deeply: Values, steel: Steel) -> Values:
        resistance = self.resistance(section, couples_deeply)
        return rc_sections.shear_steel(self.gamma("shear") * self.shear, resistance, steel.fy)


@dataclass(eq=False, slots=True)
class BeamDesign(WithLazyValues):
    members: list[Member]
    storey: Storey
    section: RcSection
    clear_length: float
    grade: int  # for detailing
    couples: bool
    transfers: bool
    steel: Steel  # that its needs are given in
    hoop_steel: Steel
    cage: BeamCage
    trace: Trace
    span: Span | None = None
    framed_ends: Sequence[int] = (0, 1)  # those that may hinge in an earthquake, and are detailed for it
    hinged: Sequence[bool] = (False, False)
    has_transfer_minimums: bool = False
    cuts: Sequence["BeamDesign"] = ()  # if it tapers, each section under its own forces
    loadings_of_all: Sequence[Loading] = ()
    row: int = 0  # its own in those
    needed: tuple[float, float] = (0.0, 0.0)  # the top steel at the worse end, and the bottom steel

    @lazy
    def loadings(self) -> list[Loading]:
        """That with the horizontal earthquake first, if it has one."""
        return [at_row(each, self.row) for each in self.loadings_of_all if not each.stands_in[self.row]]

    @property
    def kind(self) -> Hashable:
        """All that its limits, its least steel and the size and spacing of its close hoops depend on."""
        duty = self.couples, self.transfers, self.is_deep, self.framed_ends, self.has_transfer_minimums
        return self.section, self.grade, id(self.cage), duty

    @property
    def sections(self) -> list["BeamDesign"]:
        return [self, *self.cuts]

    @property
    def hogging(self) -> tuple[float, float]:
        return self.loadings[0].hogging

    @property
    def sagging(self) -> tuple[float, float, float]:
        return self.loadings[0].sagging

    @property
    def shear(self) -> float:
        return self.loadings[0].shear

    @property
    def shear_formula(self) -> str:
        return english(self.loadings[0].shear_formula)

    @property
    def gravity_shear(self) -> float:
        return self.loadings[0].gravity_shear

    @property
    def confined_ends(self) -> Sequence[int]:
        """Those that need close hoops."""
        return self.framed_ends or ((0, 1) if self.has_transfer_minimums else ())

    @property
    def is_deep(self) -> bool:
        return self.clear_length / self.section.h <= 2.5

    @property
    def couples_deeply(self) -> bool:
        return self.couples and self.is_deep

    def least(self, place: str, steel: Steel) -> float:
        """At a "support" or in the "span". In a deep coupling beam, more than the least would only raise its shear."""
        ft = self.section.concrete.ft
        if not self.framed_ends or self.couples_deeply:
            ratio = rc_detailing.least_static_steel(ft, steel.fy)
        else:
            ratio = rc_detailing.least_beam_steel(self.grade, place, ft, steel.fy)
        if self.has_transfer_minimums:
            ratio = max(ratio, rc_detailing.TRANSFER_BEAMS.values[self.grade - 1][0])
        return ratio * self.section.b * self.section.h

    def shear_past(self, distance: float, loading: Loading | None = None) -> float:
        loading = loading or self.loadings[0]
        return loading.shear - loading.gravity_shear * min(1.0, 2 * distance / self.clear_length) ** 2

    def hoops_needed(self, steel: Steel) -> float:
        return max(each.hoops_needed(self.section, self.couples_deeply, steel) for each in self.loadings)

    def least_hoops(self, steel: Steel, *, at_ends: bool = False) -> float:
        """Asv/s."""
        if at_ends and self.has_transfer_minimums:
            factor = rc_detailing.TRANSFER_BEAMS.values[self.grade - 1][1]
        elif self.framed_ends:
            factor = rc_detailing.SPAN_HOOPS.values[self.grade - 1]
        else:
            factor = rc_detailing.STATIC_HOOPS.values
        return factor * self.section.concrete.ft / steel.fy * self.section.b

    def hoop_zone(self, steel_ratio: float) -> HoopZone:
        """For a ratio of top steel."""
        hoops, section = self.cage.hoops, self.section
        smallest = min((layer.smallest for layer in self.cage.layers if layer.smallest), default=None)
        stout = bool(
            hoops and hoops.legs[0] >= 4 and rc_detailing.are_stout(hoops.diameter, hoops.legs_apart(0, section.b))
        )
        zone = rc_detailing.beam_hoops(self.grade, section.h, smallest, steel_ratio, stout=stout)
        if self.has_transfer_minimums:
            return rc_detailing.of_transfer(zone, rc_detailing.TRANSFER_HOOPS.values["depths"] * section.h)
        return zone._replace(length=self.clear_length) if self.couples else zone

    def strength(self, end: int, hogging: bool) -> float:
        """With its real rebar at its characteristic strength."""
        assert self.cage.top and self.cage.bottom
        if self.hinged[end] or end not in self.framed_ends:
            return 0.0
        top, bottom = self.cage.top[end], self.cage.bottom[2 * end]
        pulled, pressed = (top, bottom) if hogging else (bottom, top)
        section = self.section.as_built
        return section.beam_moment(pulled.area * pulled.steel.fyk, pressed.area * pressed.steel.fyk, pulled.steel.fyk)

    def real_moment(self, end: int, hogging: bool) -> float:
        """Mbua of 6.2.2, which includes γRE."""
        return self.strength(end, hogging) / rc_sections.GAMMA_RE.values["beam"]


def beam_section(width: float, depth: float, members: Sequence[Member]) -> RcSection:
    return rc_section(width, depth, min(COVER, depth / 4), min([member.material.grade for member in members]))


def hold_to_real_bars(basis: Basis, beams: Sequence[BeamDesign], swaying: Loading, gravity: Floats) -> None:
    """GB 50011 (6.2.4-2): V = 1.1·(Mbua + Mbua)/ln + VGb, in place of the factor on the elastic shear.

    It changes the loading. `gravity` is VGb.
    """
    for row, beam in enumerate(beams):
        if not (beam.cage.top and beam.cage.bottom and beam.framed_ends):
            continue
        if not (
            factors := basis.real_bar_factors(basis.beam_grades(beam.storey, beam.couples)[0], couples=beam.couples)
        ):
            continue
        moments = max(beam.real_moment(0, hogs) + beam.real_moment(1, not hogs) for hogs in (True, False))
        shear = factors.beam_shear * moments / beam.clear_length + gravity[row]
        # A transfer beam also passes on the overturning of what stands on it, which its end moments do not limit.
        if shear > swaying.shear[row] or not beam.transfers:
            swaying.shear[row] = shear
            swaying.shear_formula[row] = symbols(
                "{factor:g}·ΣMbua/ln + VGb = {factor:g} × {moments:.0f} / {length:.2f} + {gravity:.1f}",
                factor=factors.beam_shear,
                moments=moments,
                length=beam.clear_length,
                gravity=gravity[row],
            )
