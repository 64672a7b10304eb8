"""How a building or an excerpt of it was read, as plain values that can be compared."""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ifcseis.arrays import Ints
from ifcseis.model.assumptions import Assumptions
from ifcseis.model.elements import Element, Member
from ifcseis.model.graph import GROUND
from ifcseis.model.storeys import Plate
from ifcseis.model.structure import Model, Structure


@dataclass(frozen=True)
class Heights:
    low: float
    high: float

    def meet(self, bottom: float, top: float) -> bool:
        return bottom < self.high and top > self.low


@dataclass(frozen=True)
class PartAsRead:
    model: Model
    notes: Assumptions
    originals: Mapping[Element, Element]  # those of the whole that its elements stand for, if it is an excerpt

    @property
    def structure(self) -> Structure:
        return self.model.structures[0]

    def original(self, element: Element) -> Element:
        return self.originals.get(element, element)

    def members_of(self, elements: Container[Element]) -> list[Member]:
        return [member for member in self.structure.members if self.original(member.element) in elements]

    def places_in(self, whole: "PartAsRead") -> Ints:
        """Of each node of its graph in that of the whole. One that is not there has a negative place of its own."""
        members = defaultdict(list)
        for member in whole.members_of(set(self.originals.values())):
            members[member.element].append(member)
        nodes: dict[object, object] = {GROUND: GROUND}
        for member in reversed(self.structure.members):
            if left := members[self.original(member.element)]:
                nodes[member] = left.pop()
        places, own = whole.structure.graph.places, self.structure.graph.places
        return np.array([places.get(nodes.get(node), -1 - place) for node, place in own.items()])

    def plates_within(self, near: Heights) -> list[Plate]:
        return [plate for plate in self.structure.floors.plates if near.meet(plate.z, plate.z)]

    def all_within(self, near: Heights) -> Sequence[object]:
        bodies = (body for body in self.structure.bodies if near.meet(body.solid.bottom, body.solid.top))
        elements = {self.original(body.element): self._as_read(body.element) for body in bodies}
        members = [(self._kind_of(member), _solid_of(member)) for member in self.members_of(elements)]
        return elements, members, [(self._floor_of(plate), _figures_of(plate)) for plate in self.plates_within(near)]

    def all_but(self, redrawn: Container[Element], near: Heights) -> Sequence[object]:
        """Without the solids of the redrawn elements, and the figures of the floors near them."""
        structure, floors = self.structure, self.structure.floors
        return (
            [(self._as_read(element), element.storeys) for element in self.model.elements],
            [(self._kind_of(m), self.original(m.element) in redrawn or _solid_of(m)) for m in structure.members],
            [(self._floor_of(plate), near.meet(plate.z, plate.z) or _figures_of(plate)) for plate in floors.plates],
            [(s.level, s.bottom, s.floor_z, s.rooftop, s.title, len(s.plates), len(s.above)) for s in floors.storeys],
            (floors.base, floors.ground_floor, floors.on_basement, structure.ground, structure.layout),
            structure.graph.edges("in-storey").tolist(),
            [(doubt.id, doubt.text) for doubt in self.model.doubts],
            self.notes.listed(),
        )

    def _as_read(self, element: Element) -> Sequence[object]:
        copy_of = element.copy_of and self.original(element.copy_of)
        return element.role, element.reason, element.role_mapped, element.material, element.attachment, copy_of

    def _kind_of(self, member: Member) -> Sequence[object]:
        return self.original(member.element), member.form, member.is_fused

    def _floor_of(self, plate: Plate) -> Sequence[object]:
        slabs, roofs = ([self.original(member.element) for member in own] for own in (plate.slabs, plate.roofs))
        return plate.z, plate.pitched, plate.floor_type, slabs, roofs


def _solid_of(member: Member) -> Sequence[object]:
    axes = member.start.tolist(), member.end.tolist(), member.local_y.tolist()
    return axes, member.section, member.prisms, member.outline, member.bottom, member.top, member.slab_level


def _figures_of(plate: Plate) -> Sequence[object]:
    return plate.outline, plate.deck, plate.assumed, plate.roofed
