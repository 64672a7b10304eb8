"""Tapered and haunched beams and columns, as short prismatic segments with the sections that they have there."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import shapely

from ifcseis.geometry.taper import Taper, taper_of
from ifcseis.idealise.frames.joints import Segment
from ifcseis.model.elements import Member
from ifcseis.model.structure import Structure

_SHORTEST = 0.35  # any nearer to a floor, and a node would count as part of it
_TOUCH = 0.03
_SHORTEST_SLOPE, _LEAST_RISE = 0.25, 0.001  # both less than what makes a taper
_LONGEST_HAUNCH = 0.55  # of its beam

Haunches = Mapping[Member, Sequence[Member]]  # by beam


def measured_taper(member: Member) -> Taper | None:
    """A section that is stated or named holds throughout."""
    form = member.body.form
    runs = form.column_runs if member.form == "column" else form.beam_runs
    taper = form.taper(runs[0]) if len(runs) == 1 and runs[0].section is member.section else None
    return taper and taper.moved(member.body.solid.low)


def separate_haunches(structure: Structure) -> Haunches:
    """Wedges that are drawn under level beams. As bars of their own, they would have no depth at their tips."""
    found: dict[Member, list[Member]] = {}
    for wedge in structure.members:
        if wedge.role in ("beam", "brace") and wedge.body.solid.shape.has_slopes:
            beams = (other for other in structure.graph.targets("joins", wedge) if _is_haunch(wedge, other))
            if beam := next(beams, None):
                found.setdefault(beam, []).append(wedge)
    return found


def _is_haunch(wedge: Member, beam: Member) -> bool:
    """It lies along the soffit over all its length, as a knee brace does not."""
    solid, box = wedge.body.solid, wedge.body.solid.shape.rectangle
    if not (beam.role == "beam" and beam.is_level and box.length < _LONGEST_HAUNCH * beam.length):
        return False
    if solid.top > beam.top + _TOUCH or solid.bottom > beam.bottom - _TOUCH:
        return False
    corners = solid.shape.vertices + solid.low
    upper = corners[corners[:, 2] > beam.bottom - _TOUCH, :2]
    if not len(upper) or np.ptp(upper @ beam.heading) < 0.8 * box.length:
        return False
    return bool(shapely.dwithin(beam.outline, shapely.centroid(solid.outline), _TOUCH))


def by_sections(segments: Sequence[Segment], haunches: Haunches) -> Iterator[Segment]:
    tapered = cache(lambda member: _true_taper(member, haunches.get(member, ())))
    for segment in segments:
        taper = None if segment.stands_for_slab else tapered(segment.member)
        yield from _stepped(segment, taper) if taper else (segment,)


def _true_taper(member: Member, haunches: Sequence[Member]) -> Taper | None:
    """Steps, notches and holes are most often what other solids cut out of it, and leave it prismatic."""
    if member.form == "brace" or not (haunches or _has_long_slope(member)):
        return None
    taper = _with_haunches(member, haunches) if haunches else measured_taper(member)
    return taper if taper and taper.is_gradual else None


def _has_long_slope(member: Member) -> bool:
    """Whether some long face leans to its axis. Cutting a solid to measure it costs far more than this."""
    if not (shape := member.body.solid.shape).has_slopes:
        return False
    lengths = np.ptp(shape.triangles @ member.axis, axis=1)
    return bool(((lengths > _SHORTEST_SLOPE) & (lengths * np.abs(shape.normals @ member.axis) > _LEAST_RISE)).any())


def _with_haunches(beam: Member, haunches: Sequence[Member]) -> Taper | None:
    solids = (member.body.solid for member in (beam, *haunches))
    return taper_of(np.vstack([each.shape.triangles + each.low for each in solids]), beam.start, beam.end, beam.local_y)


def _stepped(segment: Segment, taper: Taper) -> Iterator[Segment]:
    start, end = segment.ends
    before, after = segment.to_faces if segment.member.form == "beam" else (0.0, 0.0)

    def kept(stations: Sequence[float], taken: list[float]) -> list[float]:
        for station in stations:
            if taken[0] < station < taken[1] and min(abs(station - other) for other in taken) >= _SHORTEST:
                taken.append(station)
        return taken

    # The analysed line is not the axis, so places are compared along the axis.
    low, high = (float(point @ taper.frame[2]) for point in (start, end))
    stations = [before, segment.length - after]
    for points in (taper.corners, taper.divisions):
        stations = kept([segment.length * (float(p @ taper.frame[2]) - low) / (high - low) for p in points], stations)
    shares = np.sort(stations[2:]) / segment.length
    for part in segment.divided([(share, segment.node_at(share)) for share in shares.tolist()]):
        for node, point in zip(part.nodes, part.ends, strict=True):
            node.sections[segment.member] = taper.at(point).section
        yield replace(part, cut=taper.at(part.ends.mean(axis=0)).section)
