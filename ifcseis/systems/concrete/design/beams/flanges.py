"""The cast slab that works with a beam where it sags."""

from collections.abc import Sequence

import numpy as np

from ifcseis.codes.systems import rc_sections
from ifcseis.codes.systems.rc_sections import Flange
from ifcseis.design.rows import gathered, tabulated
from ifcseis.design.span_bars import SpanBars
from ifcseis.idealise.frames.bar_properties import slab_sides
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Span

_UNSEEN_SLAB = 0.1  # m, where a floor's slab is only assumed
_FLUSH = 0.06


def flanges_of(model: FrameModel, spans: Sequence[Span], along: SpanBars) -> Flange:
    """Each has the thinnest slab of its floor. A beam that stands above the slab has none."""
    segments = [model.segments[bar] for bar in along.bars.tolist()]
    sides = np.minimum.reduceat(slab_sides(model.structure, model.arrays)[along.bars], along.firsts).astype(int)
    tops = np.maximum.reduceat(gathered(segments, "member.top"), along.firsts).tolist()
    thinnest = {
        plate: min((slab.section.depth for slab in plate.slabs), default=_UNSEEN_SLAB)
        for plate in model.structure.floors.plates
    }
    plates = [span.nodes[0].plate for span in spans]
    slabs = [thinnest[own] if own and top <= own.z + _FLUSH else 0.0 for own, top in zip(plates, tops, strict=True)]
    lengths, webs = [span.length for span in spans], [span.members[0].section.web for span in spans]
    return tabulated(rc_sections.flange, sides, lengths, webs, slabs)
