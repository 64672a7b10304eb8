"""Walls as a hand calculation sees them: plane groups of piers, each classified and given an equivalent stiffness."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.codes.systems import rc_walls
from ifcseis.geometry import plan
from ifcseis.geometry.groups import linked_groups
from ifcseis.geometry.section import rectangular
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Span
from ifcseis.idealise.frames.joints import Node
from ifcseis.idealise.moduli import moduli
from ifcseis.idealise.walls.mid_planes import MidPlane
from ifcseis.idealise.walls.panels import Panel
from ifcseis.idealise.walls.shells import Limb, limbs_of
from ifcseis.mechanics.continuum import CoupledWall
from ifcseis.model.elements import Member
from ifcseis.model.results import WallResult
from ifcseis.model.storeys import Storey
from ifcseis.text import english

_FLANGE = 6.0  # thicknesses to each side


class _Gap(NamedTuple):
    beam: float = 0.0  # the stiffness in shear of what spans it, over E
    opened: float = 0.0  # m²


Gaps = dict[frozenset[Limb], _Gap]


@dataclass(frozen=True)
class HandWall:
    limbs: list[Limb]
    wall: CoupledWall
    modulus: float
    opened: float  # the share of its face

    @property
    def heading(self) -> Floats:
        return self.limbs[0].plane.panel.heading

    @cached_property
    def stiffness(self) -> float:
        """EIeq."""
        return self.modulus * self.wall.equivalent_inertia()

    def result(self, storeys: int) -> WallResult:
        walls = dict.fromkeys(wall.element.global_id for limb in self.limbs for wall in limb.pier.walls)
        kind = english(rc_walls.wall_kind(self.opened, self.wall.alpha, self.wall.inertia_share, storeys))
        return WallResult(
            self.limbs[0].storey.name, tuple(walls), kind, len(self.limbs), self.opened, self.wall.alpha, self.stiffness
        )


def hand_walls(model: FrameModel, spans: Sequence[Span], storey: Storey, height: float) -> list[HandWall]:
    """The walls of one storey, as if they ran through the whole height."""
    pieces = [piece for piece in model.pieces if piece.plane.panel.storey is storey]
    planes = dict.fromkeys(piece.plane for piece in pieces)
    limbs = {plane: list(limbs_of(plane)) for plane in planes}
    gaps: Gaps = {}
    for plane, own in limbs.items():
        for left, right in pairwise(own):
            holes = [hole for hole in plane.holes if left.end - 0.01 <= hole.start < right.start]
            clear = max((hole.top - hole.bottom for hole in holes), default=0.0)
            section = rectangular(left.pier.thickness, max(plane.top - plane.bottom - clear, 1e-3))
            cracked, gap = model.options.coupling_beam_factor, right.start - left.end
            stiffness = _in_shear(cracked * section.iy, cracked * (0.4 * section.shear_z), gap + section.depth / 2)
            gaps[frozenset((left, right))] = _Gap(stiffness, clear * gap)
    for span in (span for span in spans if span.storey is storey):
        beam, bars = span.members[0], model.frame.bars
        ends = [_limb_at(limbs, node, beam) for node in span.nodes]
        if ends[0] and ends[1] and ends[0] is not ends[1] and not bars.hinged[span.bars].any():
            modulus = 1000 * moduli(ends[0].wall.material)[0]
            flexural, shear = (float(values[span.bars].mean()) / modulus for values in (bars.ei_y, bars.ga_z))
            stiffness = _in_shear(flexural, shear, span.length + beam.section.depth / 2)
            pair, opened = frozenset((ends[0], ends[1])), span.length * (storey.height - beam.section.depth)
            gaps[pair] = _Gap(gaps.get(pair, _Gap()).beam + stiffness, opened)
    groups = linked_groups((limb for own in limbs.values() for limb in own), ((left, right) for left, right in gaps))
    return [_wall(group, gaps, storey, height) for group in groups]


def beam_restraint(model: FrameModel, spans: Sequence[Span], storey: Storey, axis: int) -> float:
    """Cb of the beams that leave a wall in its plane for a column or a cross wall. Half the pier is a rigid arm."""
    in_storey = [span for span in spans if span.storey is storey]
    nodes = (node for span in in_storey for node in span.nodes)
    limbs = {plane: list(limbs_of(plane)) for node in nodes for plane in node.walls_under()}
    total, bars = 0.0, model.frame.bars
    for span in in_storey:
        if bars.hinged[span.bars].any():
            continue
        ends = [_limb_at(limbs, node, span.members[0]) for node in span.nodes]
        if (limb := ends[0] or ends[1]) and not all(ends):
            flexural, shear = float(bars.ei_y[span.bars].mean()), float(bars.ga_z[span.bars].mean())
            stiffness = 1 / (span.length**3 / (3 * flexural) + span.length / shear)
            total += stiffness * (span.length + (limb.end - limb.start) / 2) ** 2 * span.members[0].heading[axis] ** 2
    return float(total / storey.height)


def _in_shear(flexural: float, shear: float, span: float) -> float:
    return 1 / (span**3 / (12 * flexural) + span / shear)


def _limb_at(limbs: Mapping[MidPlane, list[Limb]], node: Node, beam: Member) -> Limb | None:
    for plane in node.walls_under():
        if abs(float(plane.panel.heading @ beam.heading)) > 0.9:
            for limb in limbs.get(plane, ()):
                if limb.start - 0.2 <= plane.panel.station_of(node.xyz) <= limb.end + 0.2:
                    return limb
    return None


def _wall(limbs: list[Limb], between: Gaps, storey: Storey, height: float) -> HandWall:
    sections = {limb: limb_section(limb, limbs[0].plane.panel) for limb in limbs}
    limbs = sorted(limbs, key=lambda limb: sections[limb][0])
    centres, areas, inertias = np.array([sections[limb] for limb in limbs]).T
    gaps = [between.get(frozenset(pair), _Gap()) for pair in pairwise(limbs)]
    length = sum(limb.end - limb.start for limb in limbs)
    web = sum((limb.end - limb.start) * limb.pier.thickness for limb in limbs)
    opened = sum(gap.opened for gap in gaps)
    past_centres = (limbs[0].end - limbs[0].start + limbs[-1].end - limbs[-1].start) / 2
    whole = max(length, centres[-1] - centres[0] + past_centres)
    wall = CoupledWall(centres, areas, inertias, web, np.array([gap.beam for gap in gaps]), storey.height, height)
    return HandWall(limbs, wall, 1000 * moduli(limbs[0].wall.material)[0], min(1.0, opened / (whole * storey.height)))


def limb_section(limb: Limb, reference: Panel) -> tuple[float, float, float]:
    """The centre along the reference wall, the area and the inertia of a pier with its flanges and columns."""
    panel, length = limb.plane.panel, limb.end - limb.start
    parts = [((limb.start + limb.end) / 2, length * limb.pier.thickness)]
    parts += [(station, column.section.area) for station, column in limb.columns]
    for station, junction in limb.plane.stops:
        if not limb.start - 0.01 <= station <= limb.end + 0.01:
            continue
        across = (plane for plane in junction.planes if abs(plan.cross(plane.panel.heading, panel.heading)) > 0.5)
        for other in across:
            root, most = other.panel.station_of(junction.xy), _FLANGE * other.panel.thickness
            for flange in limbs_of(other):
                if flange.start - 0.01 <= root <= flange.end + 0.01:
                    width = min(root - flange.start, most) + min(flange.end - root, most)
                    parts.append((station, width * flange.pier.thickness))
    stations, areas = np.array(parts).T
    centre = float(stations @ areas / areas.sum())
    inertia = float(areas @ (stations - centre) ** 2) + limb.pier.thickness * length**3 / 12
    return reference.station_of(panel.at(centre)), float(areas.sum()), inertia
