"""The design of beams, coupling beams and spandrels: each one's section and cage, and the forces of all."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ifcseis.arrays import Bools
from ifcseis.codes.topics import regularity, vertical
from ifcseis.design.bar_forces import beam_forces
from ifcseis.design.basic_forces import basic_beams
from ifcseis.design.modelled_rebar import Room
from ifcseis.design.rows import chosen, gathered, joined, spread, tabulated, taken
from ifcseis.design.span_bars import SpanBars
from ifcseis.idealise.frames.centre_lines import CentreLine
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Span, beams_at
from ifcseis.idealise.frames.joints import Segment
from ifcseis.model.elements import Member
from ifcseis.model.marks import Trace
from ifcseis.systems.concrete.design.basis import Basis
from ifcseis.systems.concrete.design.beams.beam import BeamDesign, Loading, beam_section, hold_to_real_bars
from ifcseis.systems.concrete.design.beams.flanges import flanges_of
from ifcseis.systems.concrete.design.beams.span_forces import BarForces, Duties, SpanForces
from ifcseis.systems.concrete.design.beams.spandrels import spandrel_designs
from ifcseis.systems.concrete.design.beams.spans import designed_spans, eased_shares

_FRAMED_ENDS = {(False, False): (), (True, False): (0,), (False, True): (1,), (True, True): (0, 1)}


def beam_designs(basis: Basis) -> list[BeamDesign]:
    with_vertical = bool(basis.response.vertical.of_bar.any())
    beams, of_spans, of_cuts = _span_designs(basis, with_vertical)
    spandrels, of_spandrels = spandrel_designs(basis, with_vertical)
    loadings = [joined(*parts) for parts in zip(*filter(None, (of_spans, of_spandrels, of_cuts)), strict=True)]
    for row, beam in enumerate([*beams, *spandrels, *(cut for whole in beams for cut in whole.cuts)]):
        beam.loadings_of_all, beam.row = loadings, row
    return beams + spandrels


def _span_designs(basis: Basis, with_vertical: bool) -> tuple[list[BeamDesign], list[Loading], list[Loading]]:
    """With their loadings, and those of their cuts."""
    model, spans = basis.response.model, list(designed_spans(basis))
    if not spans:
        return [], [], []
    along = SpanBars.of(model, spans)
    is_borne = np.logical_and(*along.at_supports(basis.held_up))
    forces = _span_forces(basis, spans, along, is_borne, with_vertical)
    hinged = zip(*(own.tolist() for own in along.at_supports(model.frame.bars.hinged)), strict=True)
    beams = [_of_span(basis, span, own) for span, own in zip(spans, hinged, strict=True)]
    is_cut = [model.segments[bar].cut is not None for bar in along.bars.tolist()]
    for row in np.flatnonzero(np.logical_or.reduceat(is_cut, along.firsts)).tolist():
        _taper(model, spans[row], beams[row])
    elastic = forces.loadings(with_vertical)
    loadings = _let_go(basis, spans, beams, elastic, is_borne & ~forces.duties.is_framing)
    # VGb includes the vertical action.
    factor = basis.loaded.project.edition.gamma_g + vertical.ACCOMPANYING.values * forces.duties.upward
    hold_to_real_bars(basis, beams, loadings[0], factor * forces.simple_shear(gathered(spans, "length")))
    return beams, loadings, _at_cuts(basis, spans, beams, forces, elastic, loadings)


def _span_forces(
    basis: Basis, spans: Sequence[Span], along: SpanBars, is_borne: Bools, with_vertical: bool
) -> SpanForces:
    response, edition = basis.response, basis.loaded.project.edition
    is_framing, transfers = gathered(spans, "is_framing", bool), gathered(spans, "transfers", bool)
    characteristic = taken(beam_forces(response, edition), along.bars)
    upright = taken(beam_forces(basis.upright, edition), along.bars) if with_vertical else characteristic
    basic = basic_beams(basis.basic, along, is_framing | transfers, eased_shares(basis, spans, is_borne))
    upward = response.vertical.of_bar[along.bars[along.firsts]]
    raised = np.where(transfers & (not basis.is_bottom_frame), regularity.TRANSFER.values, 1.0)
    grades = [basis.beam_grades(span.storey, span.couples)[0] for span in spans]
    duties = Duties(
        is_framing=is_framing,
        transfers=transfers,
        raised=raised,
        eta=raised * tabulated(lambda grade: basis.factors(grade).beam_shear, grades),
        upward=upward,
        seismic_name=tabulated(basis.basic.seismic_name, upward),
        flange=flanges_of(response.model, spans, along),
    )
    return SpanForces(edition, duties, BarForces(characteristic, upright, basic), along)


def _of_span(basis: Basis, span: Span, hinged: tuple[bool, bool]) -> BeamDesign:
    members, reinforcement = span.members, basis.reinforcement
    beam = min(members, key=lambda member: member.section.web * member.section.depth) if members[1:] else members[0]
    (x0, y0, _), (x1, y1, _) = span.nodes[0].xyz.tolist(), span.nodes[1].xyz.tolist()
    return BeamDesign(
        members=members,
        storey=span.storey,
        section=beam_section(beam.section.web, beam.section.depth, members),
        clear_length=span.clear_length,
        grade=basis.beam_grades(span.storey, span.couples)[1],
        couples=span.couples,
        transfers=span.transfers,
        steel=reinforcement.steel,
        hoop_steel=reinforcement.hoop_steel,
        cage=reinforcement.beam(members, lambda: _room(basis.response.model, span, beam)),
        trace=Trace("beam", (x0, y0), (x1, y1), beam.section.width),
        span=span,
        framed_ends=_FRAMED_ENDS[span.framed],
        hinged=hinged,
        has_transfer_minimums=span.transfers and basis.details_transfers,
    )


def _taper(model: FrameModel, span: Span, beam: BeamDesign) -> None:
    """It gets the section of its deeper end, and a cut at each end of each of its bars."""
    segments = [model.segments[bar] for bar in span.bars]
    at_ends = span.nodes[0].section_of(segments[0].member), span.nodes[1].section_of(segments[-1].member)
    deeper = max(at_ends, key=lambda own: own.depth)
    outlines = (node.section_of(segment.member) for segment in segments for node in segment.nodes)
    beam.section = beam_section(deeper.web, deeper.depth, span.members)
    beam.cuts = [replace(beam, section=beam_section(own.web, own.depth, span.members)) for own in outlines]


def _at_cuts(
    basis: Basis,
    spans: Sequence[Span],
    beams: Sequence[BeamDesign],
    forces: SpanForces,
    elastic: Sequence[Loading],
    loadings: Sequence[Loading],
) -> list[Loading]:
    """The section at each end of each length of the spans that taper. It takes the top bars of the nearer support."""
    tapers, segments = np.array([bool(beam.cuts) for beam in beams]), basis.response.model.segments
    if not tapers.any():
        return []
    rows = np.flatnonzero(tapers).tolist()
    places = [(row, node) for row in rows for bar in spans[row].bars for node in segments[bar].nodes]
    distances = np.array([[math.dist(node.xyz, end.xyz) for end in spans[row].nodes] for row, node in places])
    of_span, is_near = np.array([row for row, _ in places]), distances[:, 0] <= distances[:, 1]
    of_bar, end = np.divmod(np.arange(len(places)), 2)
    along, found = forces.bar_by_bar(tapers).loadings(with_vertical=len(loadings) > 2), []
    for of_bars, of_elastic, of_wholes in zip(along, elastic, loadings, strict=True):
        own, before, whole = taken(of_bars, of_bar), taken(of_elastic, of_span), taken(of_wholes, of_span)
        # The span also takes what its ends let go, and the shear of capacity design by real bars.
        sagging = np.maximum(own.sagging[1], np.choose(end, own.sagging[::2])) + whole.sagging[1] - before.sagging[1]
        hogging = np.minimum(np.choose(end, own.hogging), np.maximum(*whole.hogging))
        hogs = np.choose(end, own.names.hogging)
        loading = chosen(whole.shear != before.shear, whole, own)._replace(
            hogging=(np.where(is_near, hogging, 0.0), np.where(is_near, 0.0, hogging)),
            sagging=(0.0, sagging, 0.0),
            gravity_shear=0.0,
            names=own.names._replace(hogging=(hogs, hogs)),
        )
        found.append(spread(loading, len(places)))
    return found


def _let_go(
    basis: Basis, spans: Sequence[Span], beams: Sequence[BeamDesign], elastic: Sequence[Loading], rests: Bools
) -> list[Loading]:
    """A secondary beam's last support twists as it cracks. The end keeps what its bars hold; the span takes more.

    A span `rests` if it is held up at both ends, and is no part of a frame.
    """
    model, found = basis.response.model, []
    is_secondary, held = rests & ~gathered(spans, "overhangs", bool), np.full((2, len(spans)), np.inf)
    for row in np.flatnonzero(is_secondary).tolist():
        span, beam = spans[row], beams[row]
        for end, (bar, node) in enumerate(zip((span.bars[0], span.bars[-1]), span.nodes, strict=True)):
            own = model.segments[bar].member
            others = [model.segments[other].member for other in beams_at(model, node) if other != bar]
            if not any(other.is_parallel(own, 0.5) for other in others):
                top = beam.cage.top[end] if beam.cage.top else None
                held[end, row] = beam.section.beam_moment(top.force, 0.0, top.steel.fy) if top else 0.0
    for loading in elastic:
        kept, is_eased = np.minimum(loading.hogging, held), np.isfinite(held)
        peak = loading.sagging[1] + (sum(loading.hogging) - kept.sum(axis=0)) / 2
        eased = loading._replace(hogging=(kept[0], kept[1]), sagging=(0.0, peak, 0.0), eased=(is_eased[0], is_eased[1]))
        found.append(chosen(is_secondary & ~loading.sways & (loading.sagging[1] != 0), eased, loading))
    return found


def _to_face(segment: Segment, end: int) -> float:
    """Of the column at an end, or else of the beam or wall that it meets there."""
    node, own = segment.nodes[end], segment.member
    widths = [other.section.web for other in node.members if other.form == "beam" and not other.is_parallel(own, 0.5)]
    widths += [plane.panel.thickness for plane in node.planes if abs(float(plane.panel.heading @ own.heading)) < 0.5]
    return segment.to_faces[end] or min(max(widths, default=0.0) / 2, segment.length / 3)


def _room(model: FrameModel, span: Span, beam: Member) -> Room:
    """On the beam's real axis, which lies below the line that it is analysed on."""
    line, outer = CentreLine.along(beam), (model.segments[span.bars[0]], model.segments[span.bars[-1]])
    ends = ((segment, segment.nodes.index(node)) for segment, node in zip(outer, span.nodes, strict=True))
    faces = (s.ends[end] + _to_face(s, end) * (s.ends[1 - end] - s.ends[end]) / s.length for s, end in ends)
    start, end = (line.at(line.station_over(face)) for face in faces)
    along = beam.axis * (1 if (end - start) @ beam.axis >= 0 else -1)
    axes = np.array([along, beam.local_y, np.cross(beam.axis, beam.local_y)])
    return Room(start, axes, math.dist(start, end), beam.section.width, beam.section.depth)
