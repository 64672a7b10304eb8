"""The steel that all the beams of a structure need."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ifcseis.arrays import Floats, Ints, Objects
from ifcseis.codes.systems import rc_detailing
from ifcseis.codes.systems.rc_sections import RcSection
from ifcseis.design.cages import rebar_area
from ifcseis.design.rows import Kinds, as_options, greatest_by
from ifcseis.systems.concrete.design.beams.beam import BeamDesign, Loading

_OPPOSITE_FACE = 0.25  # of the steel in tension, for the fixity that a design leaves out


class Beams:
    """Arrays have a row for each beam, and then one for each cut of those that taper."""

    def __init__(self, designs: Sequence[BeamDesign]) -> None:
        self.designs, self.steel, self.hoop_steel = designs, designs[0].steel, designs[0].hoop_steel
        self._tapered = [beam for beam in designs if beam.cuts]
        sections = [*designs, *(cut for beam in self._tapered for cut in beam.cuts)]
        self.kinds = Kinds(sections, [beam.kind for beam in sections])
        self.section: RcSection = self.kinds.each(lambda beam: beam.section)
        self.couples = self.kinds.each(lambda beam: beam.couples)
        self.loadings: Loading = as_options(designs[0].loadings_of_all)  # (loadings, rows)

    def worst_sections(self, values: Floats) -> Ints:
        """For each beam, the row of its section with the greatest value."""
        rows = np.arange(len(self.designs))
        for beam in self._tapered:
            rows[beam.row] = max((own.row for own in beam.sections), key=values.__getitem__)
        return rows

    def greatest(self, values: Floats) -> Floats:
        """For each beam, over its sections."""
        return values[self.worst_sections(values)]

    def tell_each_its_need(self) -> None:
        tops, bottoms = (self.greatest(own).tolist() for own in self.needed)
        for beam, top, bottom in zip(self.designs, tops, bottoms, strict=True):
            beam.needed = top, bottom

    @cached_property
    def _hogging(self) -> Floats:
        """(ends, loadings, rows), times γRE."""
        return self.loadings.gamma("beam") * np.array(self.loadings.hogging)

    @cached_property
    def _sagging(self) -> Floats:
        """(loadings, rows): the greatest along it, times γRE."""
        return self.loadings.gamma("beam") * np.max(self.loadings.sagging, axis=0)

    @cached_property
    def _for_sagging(self) -> tuple[Floats, Floats, Objects]:
        """The bottom steel, the top steel that it needs in compression, and the combination that asks for them."""
        bottom, over_it = self.section.flanged_steel(self._sagging, self.steel.fy, self.loadings.flange)
        names = np.choose(np.argmax(self.loadings.sagging, axis=0), self.loadings.names.sagging)
        return greatest_by(bottom, (bottom, over_it, names))

    @cached_property
    def needed(self) -> tuple[Floats, Floats]:
        """The top steel at the worse end, and the bottom steel."""
        return self._needed_under(self._hogging.max(axis=(0, 1)))

    @cached_property
    def steel_ratio(self) -> Floats:
        return np.maximum(*self.needed) / (self.section.b * self.section.h0)

    def top_needed(self, end: int) -> Floats:
        return np.where(self.couples, self.needed[0], self._needed_under(self._hogging[end].max(axis=0))[0])

    def _needed_under(self, hogging: Floats) -> tuple[Floats, Floats]:
        section, fy, sagging, sways = self.section, self.steel.fy, self._sagging.max(axis=0), self.loadings.sways[0]
        in_span, at_support, deepest, bottom_over_top = self.kinds.each(self._limits)
        for_sagging, over_it, _ = self._for_sagging

        bottom = np.where(sways, np.maximum(for_sagging, in_span), for_sagging)
        top, held = section.beam_steel(hogging, fy, np.where(sways, deepest, 1.0), bottom)
        framed_top = np.max([top, over_it, at_support], axis=0)
        framed = framed_top, np.max([bottom, held, bottom_over_top * framed_top], axis=0)

        top, bottom = np.maximum(top, in_span * (hogging > 0)), np.maximum(bottom, in_span * (sagging > 0))
        static = (
            np.max([top, over_it, _OPPOSITE_FACE * bottom], axis=0),
            np.max([bottom, held, _OPPOSITE_FACE * top], axis=0),
        )
        # Coupling beams are reinforced alike at top and bottom, so that each layer balances the other.
        coupling = np.maximum(np.maximum(hogging, sagging) / (fy * section.lever), in_span)
        top, bottom = np.where(self.couples, coupling, np.where(sways, framed, static))
        return top, bottom

    def _limits(self, beam: BeamDesign) -> tuple[float, float, float, float]:
        """The least steel in the span and at a support, the deepest compression zone, and bottom over top steel."""
        least, row = (beam.least(place, self.steel) for place in ("span", "support")), beam.grade - 1
        return next(least), next(least), rc_detailing.ZONE_DEPTH.values[row], rc_detailing.BOTTOM_OVER_TOP.values[row]

    @property
    def governing(self) -> tuple[Floats, Floats, Objects]:
        """The greatest hogging and sagging of the loading that asks for the most steel, and its combination."""
        loadings, (top, bottom), sags = self.loadings, self.needed, self._for_sagging[2]
        hogging = self._hogging.max(axis=0)
        is_sagging = (bottom > top) | (self.couples & (self._sagging.max(axis=0) > hogging.max(axis=0)))
        has_name = np.any([names == sags for names in loadings.names.sagging], axis=0)
        hogs = np.where(loadings.hogging[1] > loadings.hogging[0], *loadings.names.hogging[::-1])
        options = np.maximum(*loadings.hogging), np.max(loadings.sagging, axis=0), np.where(is_sagging, sags, hogs)
        return greatest_by(np.where(is_sagging, has_name, hogging), options)

    @property
    def hoops_for_shear(self) -> Floats:
        couples_deeply = self.kinds.each(lambda beam: beam.couples_deeply)
        return self.loadings.hoops_needed(self.section, couples_deeply, self.hoop_steel).max(axis=0)

    @property
    def least_hoops(self) -> Floats:
        """Asv/s at the ends. Heavy top steel calls for thicker hoops."""

        def least(beam: BeamDesign, steel_ratio: float) -> float:
            zone = beam.hoop_zone(steel_ratio)
            close = 2 * rebar_area(zone.diameter) / zone.spacing if beam.confined_ends else 0.0
            return max(beam.least_hoops(self.hoop_steel, at_ends=True), close)

        light, heavy = self.kinds.each(lambda beam: (least(beam, 0.0), least(beam, np.inf)))
        return np.where(self.steel_ratio > rc_detailing.HEAVY_TOP_STEEL, heavy, light)
