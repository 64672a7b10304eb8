"""The bars of many spans, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifcseis.arrays import Bools, Floats, Ints
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Span


@dataclass(frozen=True)
class SpanBars:
    """`counts` has a row for each span. The others have one for each bar, span after span."""

    counts: Ints
    bars: Ints  # their rows in the model
    is_reversed: Bools  # it runs towards the first node of its span
    reaches: Floats  # (bars, 2): how far along its span each of its ends lies, from 0 to 1

    @classmethod
    def of(cls, model: FrameModel, spans: Sequence[Span]) -> "SpanBars":
        bars, is_reversed = [], []
        reaches: list[float] = []
        for span in spans:
            node, passed = span.nodes[0], 0.0
            for bar in span.bars:
                segment = model.segments[bar]
                bars.append(bar)
                is_reversed.append(segment.nodes[0] is not node)
                reaches += passed / span.length, (passed + segment.length) / span.length
                node, passed = segment.far_from(node), passed + segment.length
        counts, ends = np.array([len(span.bars) for span in spans]), np.reshape(reaches, (-1, 2))
        ends[is_reversed] = ends[is_reversed, ::-1]
        return cls(counts, np.array(bars), np.array(is_reversed), ends)

    @cached_property
    def firsts(self) -> Ints:
        return np.cumsum(self.counts) - self.counts

    @cached_property
    def lasts(self) -> Ints:
        return np.cumsum(self.counts) - 1

    @cached_property
    def outer(self) -> tuple[Ints, Ints]:
        """Which end of each span's first bar, and of its last, lies at the support."""
        return np.where(self.is_reversed[self.firsts], 1, 0), np.where(self.is_reversed[self.lasts], 0, 1)

    def at_supports(self, of_model: Bools) -> tuple[Bools, Bools]:
        """For each span, from what every bar of the model has at its two ends."""
        near, far = self.outer
        return of_model[self.bars[self.firsts], near], of_model[self.bars[self.lasts], far]

    def part(self, spans: slice) -> "SpanBars":
        rows = slice(self.firsts[spans][0], self.lasts[spans][-1] + 1)
        return SpanBars(self.counts[spans], self.bars[rows], self.is_reversed[rows], self.reaches[rows])

    def as_spans(self, chosen: Bools) -> "SpanBars":
        """Some of the bars, each as a span of its own."""
        count = int(chosen.sum())
        return SpanBars(np.ones(count, int), self.bars[chosen], np.zeros(count, bool), np.tile([0.0, 1.0], (count, 1)))
