"""The cast slab that works with a beam where it sags."""

from collections.abc import Sequence

import numpy as np

from ifcseis.codes.systems import rc_sections
from ifcseis.codes.systems.rc_sections import Flange
from ifcseis.design.rows import tabulated
from ifcseis.idealise.frames.bar_properties import slab_sides
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Span

_UNSEEN_SLAB = 0.1  # m, where a floor's slab is only assumed
_FLUSH = 0.06


def flanges_of(model: FrameModel, spans: Sequence[Span]) -> Flange:
    """Each has the thinnest slab of its floor. A beam that stands above the slab has none."""
    of_bars = slab_sides(model.structure, [model.segments[bar] for span in spans for bar in span.bars])
    sides = np.minimum.reduceat(of_bars, np.cumsum([0] + [len(span.bars) for span in spans[:-1]])).astype(int)
    thinnest = {
        plate: min((slab.section.depth for slab in plate.slabs), default=_UNSEEN_SLAB)
        for plate in model.structure.floors.plates
    }

    def slab_of(span: Span) -> float:
        plate = span.nodes[0].plate
        return thinnest[plate] if plate and max([beam.top for beam in span.members]) <= plate.z + _FLUSH else 0.0

    lengths, webs = [span.length for span in spans], [span.members[0].section.web for span in spans]
    return tabulated(rc_sections.flange, sides, lengths, webs, [slab_of(span) for span in spans])
