"""The bracing of a light roof, as a truss in plan between the heads of the columns."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from ifcseis.arrays import Floats
from ifcseis.geometry import plan
from ifcseis.model.elements import Member
from ifcseis.systems.factory.braces import Brace
from ifcseis.systems.factory.layout import Cell, FactoryLayout

_ONE_LINE = 0.7  # ends of braces and heads of columns that are nearer across a line lie on it
_BESIDE = 0.8  # a purlin this near to a line of joints is its strut

Joint = tuple[int, int]  # the numbers of its lines in x and y


@dataclass(eq=False, kw_only=True)
class RoofBrace(Brace):
    """`share` is its part of the shear in its panel."""

    cell: Cell
    share: float = 1.0


def is_level_brace(layout: FactoryLayout, bar: Member) -> bool:
    """Whether a bar of the roof runs askew in plan."""
    return bar.form != "column" and 0.15 < abs(bar.way[layout.across]) < 0.95


def find_roof_braces(layout: FactoryLayout, roof_bars: Sequence[Member]) -> list[RoofBrace]:
    bars = [
        bar for bar in roof_bars if is_level_brace(layout, bar) and bar.material.family == "steel" and bar.length > 1.5
    ]
    if not bars:
        return []
    braces = [RoofBrace(members=[bar], length=bar.length, cell=layout.cell_at(bar.middle)) for bar in bars]
    slopes = np.sign([bar.way[0] * bar.way[1] for bar in bars])
    middles = np.array([bar.middle for bar in bars])
    _, bays = _lines(middles[:, layout.along], 0)
    slopes_in_bays = set(zip(bays, slopes, strict=True))
    points = shapely.points(middles[:, :2])
    own, near = shapely.STRtree(points).query(points, "dwithin", 0.5)
    panels = np.split(near, np.flatnonzero(np.diff(own)) + 1)
    for index, (brace, panel) in enumerate(zip(braces, panels, strict=True)):
        brace.is_crossed = any(
            slopes[k] != slopes[index] and abs(middles[k, 2] - middles[index, 2]) < 0.4 for k in panel
        )
        brace.has_opposite = (bays[index], -slopes[index]) in slopes_in_bays
        brace.share = 1 / max(len(panel), 2 if brace.is_paired else 1)
    return braces


def wind_girder_forces(
    layout: FactoryLayout, braces: Sequence[RoofBrace], force_on: Mapping[int, float], least_share: float = 0.0
) -> dict[RoofBrace, float]:
    """Bays that are braced from row to row carry the lengthwise force on each span to the rows, as simple beams.

    They share it equally, but each takes at least `least_share`.
    """
    by_cell: dict[Cell, list[RoofBrace]] = defaultdict(list)
    for brace in braces:
        by_cell[brace.cell].append(brace)
    found = {}
    for span in layout.spans:
        start, width = layout.rows[span], layout.width(span)
        girders = [
            own for cell, own in by_cell.items() if cell[0] == span and _covered(layout, span, own) > 0.7 * width
        ]
        for brace in (brace for own in girders for brace in own):
            bar = brace.members[0]
            shear = (
                force_on[span]
                * max(1 / len(girders), least_share)
                * abs(0.5 - (bar.middle[layout.across] - start) / width)
            )
            found[brace] = float(brace.share * shear / abs(bar.axis[layout.along]))
    return found


def _covered(layout: FactoryLayout, span: int, braces: Sequence[RoofBrace]) -> float:
    bounds = (brace.members[0].outline.bounds for brace in braces)
    reaches = [(each[layout.across], each[layout.across + 2]) for each in bounds]
    return plan.covered_length(reaches, layout.rows[span], layout.rows[span + 1])


class PlanTruss:
    """Joints at the ends of the braces and at the heads, drawn onto common lines so that struts run straight."""

    def __init__(self, braces: Sequence[RoofBrace], heads: Floats) -> None:
        ends = np.array([(brace.members[0].start[:2], brace.members[0].end[:2]) for brace in braces])
        points = np.vstack([heads, ends.reshape(-1, 2)])
        (xs, in_x), (ys, in_y) = (_lines(points[:, axis], len(heads)) for axis in (0, 1))
        joints = list(zip(in_x, in_y, strict=True))
        self.places = {joint: np.array([xs[joint[0]], ys[joint[1]]]) for joint in joints}
        self.heads: list[Joint] = joints[: len(heads)]
        pairs = zip(braces, joints[len(heads) :: 2], joints[len(heads) + 1 :: 2], strict=True)
        self.braces = {brace: (a, b) for brace, a, b in pairs if a != b}

    def chords(self, bars: Sequence[Member], axis: int) -> Iterator[tuple[Joint, Joint, Member]]:
        """Neighbours on a line along an axis that bars of the roof join, with the stoutest of these."""
        along = [bar for bar in bars if bar.form != "column" and abs(bar.way[axis]) > 0.95]
        tree = shapely.STRtree([shapely.LineString([bar.start[:2], bar.end[:2]]) for bar in along])
        for a, b in pairwise(sorted(self.places, key=lambda joint: (joint[1 - axis], joint[axis]))):
            if a[1 - axis] != b[1 - axis]:
                continue
            probes = shapely.points(np.linspace(self.places[a], self.places[b], 7)[1:-1])
            probe, near = tree.query(probes, "dwithin", _BESIDE)
            if len(set(probe.tolist())) == len(probes):
                yield a, b, max((along[k] for k in near[probe == len(probes) // 2]), key=lambda bar: bar.section.area)


def _lines(places: Floats, head_count: int) -> tuple[list[float], list[int]]:
    """Where each line is, and the line of each place. A line that has heads on it goes through them."""
    order = np.argsort(places)
    numbers = np.empty(len(places), int)
    numbers[order] = np.cumsum(np.diff(places[order], prepend=places[order[0]]) > _ONE_LINE)
    lines = []
    for number in range(numbers.max() + 1):
        own = np.flatnonzero(numbers == number)
        heads = own[own < head_count]
        lines.append(float(np.median(places[heads if len(heads) else own])))
    return lines, numbers.tolist()
