"""Which members touch, or nearly touch, or meet through a slab."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat

import numpy as np
import shapely

from ifcseis.arrays import Floats, Ints, objects
from ifcseis.geometry import plan
from ifcseis.geometry.bulk import owners, remembered, split
from ifcseis.geometry.groups import grouped
from ifcseis.geometry.nearness import columns_of, for_each_pair, near_boxes, shared_areas
from ifcseis.model.elements import Member
from ifcseis.model.member_arrays import MemberArrays

GAP = 0.125  # beams stop up to 100 mm short of what carries them
TIGHT = 0.021
_FLOOR_DEPTH = 1.0  # a floor or beam may cut this much out of a column or wall
_CLEAR = 0.03  # a beam that runs this far to one side of a member does not frame into it
_THICK_SLAB, _DROP_PANEL = 0.3, 16.0  # m, and m²
_END, _SPAN = 0.35, 9.0
_GUSSET, _CLEAT = 1.0, 0.35  # a diagonal may stop this far short of its joint, and a steel beam this far
_UPRIGHTS = ("column", "wall")
_are_near = remembered(shapely.dwithin)


class Contacts:
    def __init__(self, members: Sequence[Member]) -> None:
        self._row = {member: row for row, member in enumerate(members)}
        self._under: dict[Member, list[Member]] = defaultdict(list)
        self._over: dict[Member, list[Member]] = defaultdict(list)
        self._first, self._second, self._gaps = _touching_pairs(members)
        near, far = np.append(self._second, self._first), np.append(self._first, self._second)
        others = np.fromiter(members, object, len(members))[far[np.argsort(near, kind="stable")]].tolist()
        counts = np.bincount(near, minlength=len(members)).tolist()
        self._touching: dict[Member, list[Member]] = dict(zip(members, split(others, counts), strict=True))
        is_loose = self._gaps > _CLEAR
        loose = zip(self._first[is_loose].tolist(), self._second[is_loose].tolist(), strict=True)
        for a, b in [(members[i], members[j]) for i, j in loose if self._passes(members[i], members[j])]:
            self._touching[a].remove(b)
            self._touching[b].remove(a)
        for a, b in [*self._through_slabs(members), *self._across_gussets(members)]:
            self._link(a, b)
        uprights = [member for member in members if member.form in _UPRIGHTS]
        for upright in uprights:
            self._raise_through_slabs(upright)
        self._find_stacked(uprights)

    def of(self, member: Member, *forms: str) -> list[Member]:
        return [other for other in self._touching[member] if other.form in forms] if forms else self._touching[member]

    def under(self, member: Member) -> list[Member]:
        """The columns and walls that a column or wall stands on, directly or through the depth of a floor."""
        return [other for other in self._under.get(member, ()) if other in self._touching]

    def over(self, member: Member) -> list[Member]:
        return [other for other in self._over.get(member, ()) if other in self._touching]

    def pairs(self, members: Sequence[Member]) -> tuple[Ints, Ints]:
        """The places among `members` of each, and of each of them that it touches."""
        places = {member: place for place, member in enumerate(members)}
        touching = [self._touching[member] for member in members]
        a = owners([len(own) for own in touching])
        b = np.fromiter(map(places.get, chain.from_iterable(touching), repeat(-1)), int, len(a))
        return a[b >= 0], b[b >= 0]

    def remove(self, members: Iterable[Member]) -> None:
        for member in members:
            for other in self._touching.pop(member):
                self._touching[other].remove(member)

    def replace(self, member: Member, parts: Sequence[Member]) -> None:
        """Each part keeps those of the member's neighbours that are near it in plan."""
        neighbours, under, over = list(self._touching[member]), self.under(member), self.over(member)
        self.remove([member])
        for part in parts:
            self._touching[part] = []
            for other in neighbours:
                if _are_near(part.outline, other.outline, GAP):
                    self._link(part, other)
            for lower, upper in [*((other, part) for other in under), *((part, other) for other in over)]:
                if plan.overlap(lower.outline, upper.outline) > 1e-3:
                    self._stack(lower, upper)
            neighbours.append(part)

    def merge(self, members: Sequence[Member], whole: Member) -> None:
        self._touching[whole] = []
        for member in members:
            for other in self._touching[member]:
                self._link(whole, other)
        for lower in dict.fromkeys(other for member in members for other in self.under(member)):
            self._stack(lower, whole)
        for upper in dict.fromkeys(other for member in members for other in self.over(member)):
            self._stack(whole, upper)
        self.remove(members)

    def groups(self, members: Sequence[Member], gap: float = GAP) -> list[list[Member]]:
        """Groups that are connected as they were drawn, each in the order given."""
        place = np.full(len(self._row), -1)
        place[[self._row[member] for member in members]] = np.arange(len(members))
        a, b = place[self._first], place[self._second]
        kept = (a >= 0) & (b >= 0) & (self._gaps <= gap)
        return grouped(members, np.column_stack([a, b])[kept])

    def _link(self, a: Member, b: Member) -> None:
        if b not in self._touching[a]:
            self._touching[a].append(b)
            self._touching[b].append(a)

    def _stack(self, lower: Member, upper: Member) -> None:
        self._under[upper].append(lower)
        self._over[lower].append(upper)

    def _passes(self, a: Member, b: Member) -> bool:
        """Whether a beam runs by the side of a member, and has no need of it."""
        beam, other = (a, b) if a.form == "beam" else (b, a)
        is_alongside = other.form == "column" or (other.form in ("wall", "beam") and beam.is_parallel(other))
        if beam.form != "beam" or not is_alongside or side_gap(beam, other) <= _CLEAR:
            return False
        if other.form != "column":
            return True
        start, end = beam.span_of(other)
        in_line = [beam.span_of(o) for o in self.of(beam, *_UPRIGHTS, "beam") if side_gap(beam, o) <= _CLEAR]
        # Where nothing else holds it nearby, a cleat or corbel is all that is missing.
        reach = _SPAN if start > _END and end < beam.length - _END else _END
        return any(low < end + reach and high > start - reach for low, high in in_line)

    def _through_slabs(self, members: Sequence[Member]) -> Iterator[tuple[Member, Member]]:
        """Beams on a slab with a column or wall under it, and beams under a slab with one standing on it."""
        for slab in (m for m in members if m.form == "slab" and m.top - m.bottom > GAP):
            touching = self.of(slab, *_UPRIGHTS, "beam")
            on_top = [member for member in touching if member.bottom > slab.bottom + GAP / 2]
            beneath = [member for member in touching if member.top < slab.top - GAP / 2]
            for beams, uprights in ((on_top, beneath), (beneath, on_top)):
                beams, uprights = [m for m in beams if m.form == "beam"], [m for m in uprights if m.form != "beam"]
                if beams and uprights:
                    figures = objects(member.outline for member in (*beams, *uprights))
                    a, b = shapely.STRtree(figures[len(beams) :]).query(figures[: len(beams)], "intersects")
                    overlap = shared_areas(figures, a, b + len(beams)) > 1e-3
                    yield from ((beams[i], uprights[j]) for i, j in zip(a[overlap], b[overlap], strict=True))

    def _across_gussets(self, members: Sequence[Member]) -> Iterator[tuple[Member, Member]]:
        """The bar that each end of a diagonal, or each loose end of a steel beam, points at."""
        bars = [member for member in members if member.form in ("column", "beam", "brace")]
        light = [bar for bar in bars if _is_light(bar)]
        ends = [(bar, way, _GUSSET) for bar in light if 0.25 < abs(bar.rise) < 0.94 for way in (-1, 1)]
        for beam in (bar for bar in light if bar.form == "beam" and bar.is_level):
            spans = [beam.span_of(other) for other in self.of(beam, *_UPRIGHTS, "beam")]
            for way, station in ((-1, 0.0), (1, beam.length)):
                if not any(low - _END < station < high + _END for low, high in spans):
                    ends.append((beam, way, _CLEAT))
        for (bar, _, _), met in zip(ends, _met_beyond(ends, bars), strict=True):
            own = [(step, other) for step, other in met if other is not bar]
            own = [(step, other) for step, other in own if not other.is_diagonal] or own
            yield from ((bar, other) for step, other in own if step == own[0][0])

    def _raise_through_slabs(self, upright: Member) -> None:
        """A column or wall that stops under a thick plate, or a drop panel, goes on to the top of it."""
        top, slabs = upright.top, [upright]
        over = [slab for slab in self.of(upright, "slab") if abs(slab.bottom - top) < 0.06]
        if all(slab.top - top <= _THICK_SLAB and slab.outline.area > _DROP_PANEL for slab in over):
            return
        for lower in slabs:
            for slab in self.of(lower, "slab"):
                is_next = abs(slab.bottom - top) < 0.06 and slab.top > top and slab not in slabs
                if is_next and plan.overlap(slab.outline, upright.outline) > 0.5 * upright.outline.area:
                    top = slab.top
                    slabs.append(slab)
        if top - upright.top > _THICK_SLAB:
            upright.raise_to(top)
            for slab in slabs[1:]:
                self._link(upright, slab)

    def _find_stacked(self, uprights: Sequence[Member]) -> None:
        own, figures = MemberArrays(uprights), objects(member.outline for member in uprights)
        bottom, top = own.bottom, own.top
        a, b = near_boxes(shapely.bounds(figures), bottom, top, -0.02, _FLOOR_DEPTH)
        a, b = np.where(bottom[a] <= bottom[b], [a, b], [b, a])
        step = np.minimum(0.2, 0.9 * np.minimum(top[a] - bottom[a], top[b] - bottom[b]))  # a stub rises by less
        rises = (bottom[a] <= bottom[b] - step) & (top[a] <= top[b] - step)
        a, b = a[rises], b[rises]
        overlaps = shared_areas(figures, a, b) > 1e-3
        for i, j in zip(a[overlaps].tolist(), b[overlaps].tolist(), strict=True):
            lower, upper = uprights[i], uprights[j]
            # A wall that runs on past the foot of another stands beside it; a gable under a wall does carry it.
            if lower.top > upper.bottom + _FLOOR_DEPTH and not lower.body.solid.shape.has_slopes:
                continue
            if upper in self.of(lower) or not set(self.of(lower)).isdisjoint(self.of(upper, "slab", "beam")):
                self._stack(lower, upper)


def side_gap(beam: Member, other: Member) -> float:
    """The clear distance from a beam's side to another member, in plan. It is negative where they overlap."""
    low, high = other.span_along(beam.start, plan.left_of(beam.heading))
    return max(low, -high) - beam.section.width / 2


def _is_light(bar: Member) -> bool:
    family, section = bar.element.material.family, bar.section
    is_steel = family == "steel" or (
        family == "unknown" and (section.kind == "thin-walled" or section.least_side < 0.04)
    )
    return is_steel and bar.length > 8 * section.greatest_side


def _met_beyond(ends: Sequence[tuple[Member, int, float]], bars: Sequence[Member]) -> list[list[tuple[int, Member]]]:
    """For each bar, way along it and reach: the bars that lie on its line beyond that end, by steps of 0.1 m."""
    if not ends:
        return []
    lines = [
        (bar.end if way > 0 else bar.start) + way * np.arange(0, reach + 0.01, 0.1)[:, None] * bar.axis
        for bar, way, reach in ends
    ]
    points, line, own = np.vstack(lines), owners([len(each) for each in lines]), MemberArrays(bars)
    outlines, places = objects(bar.outline for bar in bars), shapely.points(points[:, :2])
    steps, rows = shapely.STRtree(outlines).query(shapely.box(*(points.T[:2] - 0.061), *(points.T[:2] + 0.061)))
    axes = (own.end - own.start) / np.maximum(own.floats("length"), 1e-9)[:, None]
    is_on_axis = np.linalg.norm(np.cross(points[steps] - own.start[rows], axes[rows]), axis=1) < 0.1
    is_at_height = (own.bottom[rows] - 0.06 < points[steps, 2]) & (points[steps, 2] < own.top[rows] + 0.06)
    holds = np.where(own.floats("is_diagonal")[rows] > 0, is_on_axis, is_at_height)
    holds[holds] = shapely.dwithin(outlines[rows[holds]], places[steps[holds]], 0.06)
    met = [(step, bars[row]) for step, row in zip(steps[holds].tolist(), rows[holds].tolist(), strict=True)]
    return split(met, np.bincount(line[steps[holds]], minlength=len(ends)).tolist())


def _touching_pairs(members: Sequence[Member]) -> tuple[Ints, Ints, Floats]:
    """In order, with the narrowest gap of each."""
    prisms = [prism for member in members for prism in member.prisms]
    owner, (bottom, top, figures) = owners([len(member.prisms) for member in members]), columns_of(prisms)
    a, b = near_boxes(shapely.bounds(figures), bottom, top, GAP, GAP)
    a, b = a[owner[a] != owner[b]], b[owner[a] != owner[b]]
    rise = np.maximum(np.maximum(bottom[a], bottom[b]) - np.minimum(top[a], top[b]), 0)
    gaps = np.hypot(for_each_pair(shapely.distance, figures, a, b), rise)
    pairs, place = np.unique((owner[a] * len(members) + owner[b])[gaps <= GAP], return_inverse=True)
    narrowest = np.full(len(pairs), np.inf)
    np.minimum.at(narrowest, place, gaps[gaps <= GAP])
    return *np.divmod(pairs, max(len(members), 1)), narrowest
