"""The steel members of a frame with their design forces and effective lengths, and its joints."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from ifcseis.actions.combinations.basic import BasicActions
from ifcseis.arrays import Floats
from ifcseis.codes.systems import steel
from ifcseis.design.steel_bars import SteelBar
from ifcseis.idealise.frames.frame_parts import Lift
from ifcseis.idealise.frames.joints import Node
from ifcseis.model.elements import Member
from ifcseis.systems.steel.basic_forces import BasicForces, Governed
from ifcseis.systems.steel.column_lengths import ColumnLengths
from ifcseis.systems.steel.composite import CompositeBeams
from ifcseis.systems.steel.forces import DesignForces
from ifcseis.systems.steel.grades import SteelGrades
from ifcseis.systems.steel.layout import Layout, Sway, axis_of
from ifcseis.systems.steel.links import designed_link, protect_neighbours
from ifcseis.systems.steel.runs import BeamLengths, brace_lengths


@dataclass(frozen=True)
class SteelJoint:
    """The head of a column in one direction, with the beams that are fixed to it and the design moment of each."""

    below: SteelBar
    above: SteelBar | None
    direction: int  # of the lower column's section
    axis: int  # of the building
    beams: list[tuple[SteelBar, float]]
    node: Node
    ends: list[tuple[int, int]]  # each beam's bar, and its end here
    unbalanced: Governed  # the sum of their moments in the basic combinations


@dataclass(frozen=True)
class Ties:
    """The braces of one storey and direction that are too slender to push, and A·cos α for each slope."""

    members: list[Member]
    areas: tuple[float, float]

    @property
    def imbalance(self) -> float:
        return 1 - min(self.areas) / max(self.areas)


class SteelDesign:
    def __init__(self, basic: BasicActions) -> None:
        loaded, response = basic.loaded, basic.response
        self._response, self._model = response, response.model
        self.layout = Layout(response)
        self.grades = SteelGrades(loaded, response, self.layout)
        self.forces, self.basic = DesignForces(basic), BasicForces(basic)
        self.beam_lengths, self._lengths = BeamLengths(self._model), ColumnLengths(response, self.layout)
        self._composite = CompositeBeams(self._model)
        bars_of: dict[Member, list[int]] = defaultdict(list)
        self.bars_of = bars_of
        for bar, segment in enumerate(self._model.segments):
            if segment.member.material.family == "steel" and not segment.stands_for_slab:
                bars_of[segment.member].append(bar)
        lifts = [lift for lift in response.lifts if lift.member.material.family == "steel"]
        are_framing = [self._lengths.is_framing(lift) for lift in lifts]
        self.links = [designed_link(link, response, self.forces, self.basic) for link in response.links]
        if self.grades.apply:
            protect_neighbours(self.links, response, self.forces, bars_of, self.grades.forces)
        self._raise_transfers(lifts, bars_of)
        self.braces = {member: self._brace(bars) for member, bars in bars_of.items() if member.form == "brace"}
        in_links = {bar for link in response.links for bar in link.bars}
        self.beams = {
            member: self._beam([bar for bar in bars if bar not in in_links] or bars)
            for member, bars in bars_of.items()
            if member.form == "beam"
        }
        self.columns = list(map(self._column, lifts, self._lengths.of(lifts)))
        self.framing = [
            (lift, bar) for lift, bar, wanted in zip(lifts, self.columns, are_framing, strict=True) if wanted
        ]
        self.frame_columns = [bar for _, bar in self.framing]
        self.joints = list(self._joints())
        self.frame_beams = list({id(beam): beam for joint in self.joints for beam, _ in joint.beams}.values())

    def _column(self, lift: Lift, lengths: tuple[float, float]) -> SteelBar:
        forces, basic = self.forces.of(lift.bars), self.basic.of(lift.bars, lift.member.section)
        whole = SteelBar(lift.members, lift.storey, forces, lengths, self._lengths.unbraced(lift), basic)
        return self._with_cuts(whole, lift.bars)

    def _beam(self, bars: list[int]) -> SteelBar:
        forces, beam = self.forces.of(bars), self._model.segments[bars[0]].member
        nodes = {node for bar in bars for node in self._model.segments[bar].nodes}
        forces.compression = max(forces.compression, *(self.forces.thrust(node, beam) for node in nodes))
        sideways = max(map(self.beam_lengths.sideways, bars))
        lengths = self.beam_lengths.upright(bars), sideways
        thrust = self.basic.thrust(nodes, beam)
        basic = self.basic.of(bars, beam.section, thrust)
        whole = SteelBar([beam], self._model.storeys[bars[0]], forces, lengths, sideways, basic)
        return self._with_cuts(whole, bars, thrust)

    def _with_cuts(self, whole: SteelBar, bars: list[int], thrust: Floats | float = 0.0) -> SteelBar:
        """Each section of a tapered bar has the Euler load of its middle one. A beam meets joints with its deepest."""
        segments, cuts = self._model.segments, []
        for bar in bars if any(segments[bar].cut for bar in bars) else ():
            sections = [node.section_of(segments[bar].member) for node in segments[bar].nodes]
            along = replace(self.forces.of([bar]), compression=whole.forces.compression)
            for end, section in enumerate(sections):
                at = None if sections[0] == sections[1] else end
                forces = along if at is None else replace(along, moments=self.forces.moments_at(bar, end))
                basic = self.basic.of_cut(bars, bar, at, section, thrust)
                shares = section.iy / whole.section.iy, section.iz / whole.section.iz
                lengths = whole.lengths[0] * shares[0] ** 0.5, whole.lengths[1] * shares[1] ** 0.5
                cuts.append(replace(whole, forces=forces, basic=basic, lengths=lengths, cut=section))
        if not cuts:
            return whole
        deepest = max((cut.section for cut in cuts), key=lambda section: section.depth)
        return replace(whole, cut=deepest if whole.member.form == "beam" else None, cuts=cuts)

    def as_composite(self, beam: SteelBar) -> SteelBar | None:
        """With the help that studs would give it in the basic combinations, if a slab or a floor deck lies on it."""
        bars = self.bars_of[beam.member]
        if beam.cuts or not self.beam_lengths.held.issuperset(bars):
            return None
        gain = self._composite.gain(beam, bars)
        return replace(beam, basic=[self.basic.eased(bars, forces, gain) for forces in beam.basic])

    def _brace(self, bars: list[int]) -> SteelBar:
        brace, lengths = self._model.segments[bars[0]].member, brace_lengths(self._model, bars)
        forces, basic = self.forces.of(bars), self.basic.of(bars, brace.section)
        return SteelBar([brace], self._model.storeys[bars[0]], forces, lengths, max(lengths), basic)

    def _raise_transfers(self, lifts: Sequence[Lift], bars_of: dict[Member, list[int]]) -> None:
        """3.4.4 and 8.2.3: spans, cantilevers and secondary beams that carry a column, and the columns under them."""
        model = self._model
        spans = [span for span in self._response.spans if span.transfers and span.storey.main_above]
        bars = [bar for span in spans for bar in span.bars]
        for lift in lifts:
            foot = lift.nodes[0]
            if foot.plate and foot not in model.carried and not lift.storey.rooftop and self._lengths.is_framing(lift):
                bars += [bar for beam in foot.members if beam.form == "beam" for bar in bars_of.get(beam, ())]
        self.forces.amplify(bars, steel.TRANSFER_BEAM.values)
        carrying = {node for bar in bars for node in model.segments[bar].nodes}
        under = [bar for lift in lifts if lift.nodes[1] in carrying for bar in lift.bars]
        self.forces.amplify(under, steel.TRANSFER_COLUMN.values)

    def _joints(self) -> Iterator[SteelJoint]:
        segments, standing = self._model.segments, {lift.nodes[0]: bar for lift, bar in self.framing}
        for (lift, column), direction in product(self.framing, (0, 1)):
            head, way = lift.nodes[1], self._lengths.way(lift, direction)
            ends = [
                (bar, end) for bar, end in self._lengths.fixed_beams(head, way) if segments[bar].member in self.beams
            ]
            if ends:
                moments = self.forces.at_joint(ends)
                beams = [(self.beams[segments[bar].member], m) for (bar, _), m in zip(ends, moments, strict=True)]
                unbalanced = self.basic.at_joint(ends)
                yield SteelJoint(column, standing.get(head), direction, axis_of(way), beams, head, ends, unbalanced)

    def is_tension_only(self, brace: SteelBar) -> bool:
        """A rod; or, where the grade allows ties, a concentric brace that is too slender to be a strut."""
        is_slender = max(brace.slenderness) > steel.BRACE_SLENDERNESS.values["compression"] * brace.steel.epsilon
        is_allowed = self.grades.detailing == 4 and brace.member not in self.layout.linked
        return brace.member.is_tie or (is_slender and is_allowed)

    @cached_property
    def ties(self) -> dict[Sway, Ties]:
        found = {}
        for (storey, axis), diagonals in self.layout.diagonals.items():
            own = [d for d in diagonals if d.member in self.braces and self.is_tension_only(self.braces[d.member])]
            areas = [0.0, 0.0]
            for each in own:
                along, up = each.member.axis[[axis, 2]].tolist()
                areas[along * up > 0] += each.member.section.area * abs(along) * each.share
            if own:
                found[storey, axis] = Ties(list(dict.fromkeys(each.member for each in own)), (areas[0], areas[1]))
        return found
