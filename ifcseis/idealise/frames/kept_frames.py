"""The 3D model with its lifts and spans. Other loads move only the centres of its floors, so a recheck keeps it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ifcseis.idealise.frames.bar_properties import FrameOptions
from ifcseis.idealise.frames.frame_model import FrameModel, build_frame, centres_of
from ifcseis.idealise.frames.frame_parts import Lift, Span, beam_spans, column_lifts
from ifcseis.idealise.loads.masses import Weights
from ifcseis.keeping import Shelf
from ifcseis.model.elements import Member
from ifcseis.model.structure import Structure

_FRAMES = Shelf(most=1, shared=False)


@dataclass
class Framing:
    model: FrameModel

    @cached_property
    def lifts(self) -> list[Lift]:
        return column_lifts(self.model, self.spans)

    @cached_property
    def spans(self) -> list[Span]:
        return beam_spans(self.model)


def framing_of(structure: Structure, weights: Weights, options: FrameOptions, roof_bars: Sequence[Member]) -> Framing:
    def built() -> Framing:
        return Framing(build_frame(structure, weights, options, roof_bars))

    def key() -> Hashable:
        """With what changes in a structure after it is read: its system, and the grades that are tried."""
        materials = tuple(body.element.material for body in structure.bodies)
        return structure, structure.system, structure.transfer_level, materials, options, tuple(roof_bars)

    framing, centres = _FRAMES.kept(key, built), centres_of(structure, weights)
    if not np.array_equal(centres, framing.model.frame.centres):
        framing.model = replace(framing.model, frame=replace(framing.model.frame, centres=centres))
    return framing
