"""The loadings of all spans, from the forces in their bars."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Bools, Floats, Ints, Objects, Values
from ifcseis.codes.combinations import vertical_name
from ifcseis.codes.editions import GB55002, Edition
from ifcseis.codes.systems.rc_sections import Flange
from ifcseis.design.bar_forces import BeamForces
from ifcseis.design.basic_forces import BasicBeam
from ifcseis.design.rows import chosen, first_greatest, spread, taken, worded
from ifcseis.design.span_bars import SpanBars
from ifcseis.geometry.bulk import owners
from ifcseis.systems.concrete.design.beams.beam import Loading, Names
from ifcseis.text import Text, symbols

_SLIGHT = 0.1  # of a beam's greatest moment; less than this comes from the twist of the beams that it meets


class Duties(NamedTuple):
    """What each span has to do."""

    is_framing: Bools
    transfers: Bools
    raised: Floats  # the factor on the earthquake's forces
    eta: Floats  # that on its shear, with capacity design
    upward: Floats  # the vertical action, as a share of gravity
    seismic_name: Objects
    flange: Flange


class BarForces(NamedTuple):
    """Of the bars of one span after another."""

    characteristic: BeamForces
    upright: BeamForces  # the same while the vertical action leads
    basic: BasicBeam


@dataclass(frozen=True)
class SpanForces:
    edition: Edition
    duties: Duties
    bars: BarForces
    along: SpanBars

    def bar_by_bar(self, spans: Bools) -> "SpanForces":
        """Of some spans, as if each of their bars were a span."""
        bars = np.repeat(spans, self.along.counts)
        duties = taken(self.duties, self._span_of_bar[bars])
        return SpanForces(self.edition, duties, taken(self.bars, bars), self.along.as_spans(bars))

    def loadings(self, with_vertical: bool) -> list[Loading]:
        """With the horizontal earthquake; the basic combinations; and a leading vertical action."""
        duties, edition, count = self.duties, self.edition, len(self.along.counts)
        sways, basic = duties.is_framing | duties.transfers, spread(self._basic(), count)
        swaying = self._swaying(self.bars.characteristic, duties.eta, duties.seismic_name)
        found = [chosen(sways, swaying, basic), basic._replace(stands_in=~sways)]
        if with_vertical:
            upright = spread(self._upright(), count)
            if edition is GB55002:
                rising = self._swaying(self.bars.upright, duties.raised, vertical_name(edition))
                upright = chosen(duties.is_framing, rising._replace(sways=False), upright)
            found.append(chosen(duties.upward > 0, upright, basic._replace(stands_in=True)))
        return found

    def simple_shear(self, lengths: Floats) -> Floats:
        """Under gravity, were each simply supported."""
        bars = self.bars.characteristic
        (near, far), (near_moment, far_moment) = self._at_supports(bars.shears), self._at_supports(bars.hogging)
        shift = (near_moment - far_moment) / lengths
        return np.maximum(near - shift, far + shift)

    def _swaying(self, bars: BeamForces, eta: Floats, name: Values) -> Loading:
        """Gravity with the earthquake, whose shear is times `eta`."""
        edition, raised = self.edition, self.duties.raised
        near, far = self._at_supports(bars.hogging_at_faces)
        near_swing, far_swing = (raised * swing for swing in self._at_supports(bars.swing_at_faces))
        gravity = np.maximum(*bars.shears)
        shears = edition.combine(gravity, eta[self._span_of_bar] * bars.seismic_shear)
        worst = first_greatest(shears, self.along.firsts)
        sagging, swing = self._within(bars)
        peak = self._greatest(edition.worst(sagging, raised[self._span_of_bar] * swing).max(axis=0))
        return Loading(
            hogging=(edition.worst(near, near_swing), edition.worst(far, far_swing)),
            sagging=(edition.worst(-near, near_swing), peak, edition.worst(-far, far_swing)),
            shear=shears[worst],
            shear_formula=worded(edition.formula, gravity[worst], bars.seismic_shear[worst], eta),
            gravity_shear=self._of_single_bars(edition.gamma_g * np.minimum(*bars.shears)),
            names=Names.all(name),
        )

    def _upright(self) -> Loading:
        """Gravity with a vertical earthquake that is some share of it."""
        edition, share, bars = self.edition, self.duties.upward, self.bars.characteristic
        factor, shear = edition.combine(np.ones_like(share), share), self._greatest(np.maximum(*bars.shears))
        near, far = self._at_supports(bars.hogging_at_faces)
        inside = self._greatest(np.maximum(self._within(bars)[0].max(axis=0), bars.at_middle))
        near, far, peak = _notable(factor * np.array([near, far, np.max([-near, -far, inside], axis=0)]))
        return Loading(
            hogging=(near, far),
            sagging=(0.0, peak, 0.0),
            shear=factor * shear,
            shear_formula=worded(edition.formula, shear, share * shear),
            gravity_shear=factor * self._of_single_bars(np.minimum(*bars.shears)),
            names=Names.all(vertical_name(edition, with_horizontal=False)),
            sways=False,
            flange=self.duties.flange,
        )

    def _basic(self) -> Loading:
        bars, sways = self.bars.basic, self.duties.is_framing | self.duties.transfers
        (near, by_near), (far, by_far) = self._at_supports(bars.hogging)
        (start, by_start), (end, by_end) = self._at_supports(bars.sagging)
        peak, by_peak = taken(bars.peak, first_greatest(bars.peak[0], self.along.firsts))
        worst = first_greatest(bars.shear[0], self.along.firsts)
        moments = np.array([near, far, peak])
        near, far, peak = np.where(sways, moments, _notable(moments))
        return Loading(
            hogging=(near, far),
            sagging=(np.where(sways, start, 0.0), peak, np.where(sways, end, 0.0)),
            shear=bars.shear[0][worst],
            shear_formula=worded(basic_shear_formula, *taken(bars.shear_parts, worst)),
            gravity_shear=self._of_single_bars(bars.falling),
            names=Names((by_near, by_far), (by_start, by_peak, by_end), bars.shear[1][worst]),
            sways=False,
            flange=self.duties.flange,
        )

    @cached_property
    def _span_of_bar(self) -> Ints:
        return owners(self.along.counts)

    def _at_supports(self, at_ends: tuple[Values, Values]) -> tuple[Values, Values]:
        """From what each bar has at its two ends."""
        first, last = taken(at_ends, self.along.firsts), taken(at_ends, self.along.lasts)
        return chosen(self.along.outer[0] == 0, *first), chosen(self.along.outer[1] == 0, *last)

    def _within(self, bars: BeamForces) -> tuple[Floats, Floats]:
        """(3, bars): sagging under gravity, and swing, along each bar and at those of its ends that are no supports."""
        is_inner = np.ones((2, len(bars.at_middle)), bool)
        is_inner[self.along.outer[0], self.along.firsts] = is_inner[self.along.outer[1], self.along.lasts] = False
        sagging, swing = bars.in_span
        return (
            np.vstack([sagging, np.where(is_inner, np.negative(bars.hogging), sagging)]),
            np.vstack([swing, np.where(is_inner, bars.swing, swing)]),
        )

    def _greatest(self, of_bars: Floats) -> Floats:
        return np.maximum.reduceat(of_bars, self.along.firsts)

    def _of_single_bars(self, of_bars: Floats) -> Floats:
        """It is 0 for a span of several."""
        return np.where(self.along.counts == 1, of_bars[self.along.firsts], 0.0)


def _notable(moments: Floats) -> Floats:
    """(places, spans), of beams that are no part of a frame."""
    return np.where(moments > _SLIGHT * moments.max(axis=0), moments, 0.0)


def basic_shear_formula(dead: float, live: float, wind: float) -> Text:
    if not wind:
        return symbols("γG·VD + γQ·VL = {dead:.1f} + {live:.1f}", dead=dead, live=live)
    return symbols("γG·VD + γQ·VL + γW·VW = {dead:.1f} + {live:.1f} + {wind:.1f}", dead=dead, live=live, wind=wind)
