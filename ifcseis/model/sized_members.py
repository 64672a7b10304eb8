"""Concrete columns, beams and walls as things that have one size, and what a run keeps of the sizes that it tries."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from ifcseis.arrays import Floats
from ifcseis.geometry.axes import Run
from ifcseis.geometry.bulk import lazy
from ifcseis.geometry.section import rectangular
from ifcseis.geometry.size import Size
from ifcseis.model.elements import Body, Element, Member
from ifcseis.model.records import Product
from ifcseis.model.results import TrialSize
from ifcseis.settings.vocabulary import FORM_OF_ROLE

if TYPE_CHECKING:
    from ifcseis.model.structure import Structure

_KINDS = {"column": ("rectangle", "round"), "beam": ("rectangle",), "wall": ("thickness",)}


@dataclass(frozen=True)
class Redrawing:
    """The model at its trial sizes. Keys are places in the list of all the files' products."""

    sizes: tuple[TrialSize, ...] = ()
    products: Mapping[int, Product] = field(default_factory=dict)  # those with a trial size, and those that follow one
    copies: Mapping[int, int] = field(default_factory=dict)  # duplicates, which stay so though they are left as drawn
    unfit: Sequence[int] = ()  # concrete members that were given a size which they cannot take


AS_DRAWN = Redrawing()


@dataclass(eq=False)
class SizedMember:
    """One element, with the members that it became."""

    body: Body
    form: str
    members: Sequence[Member]
    is_in_factory: bool

    def takes(self, size: Size) -> bool:
        return size.kind in _KINDS[self.form] and self.is_prismatic

    @lazy
    def is_prismatic(self) -> bool:
        """Notches do not count. The steps and corbels of a factory's column do, since they carry its crane."""
        shape, form = self.body.solid.shape, self.body.form
        if self.form == "column" and self.is_in_factory and len(shape.prisms) > 1:
            return False
        if self.form == "wall" or not shape.has_slopes:
            return True
        taper = form.taper((form.column_runs if self.form == "column" else form.beam_runs)[0])
        return not (taper and taper.is_gradual)

    @lazy
    def run(self) -> Run:
        """A bar's axis from end to end of its solid, with the section that it has once its notches are made good."""
        form, solid = self.body.form, self.body.solid
        drawn = (form.column_runs if self.form == "column" else form.beam_runs)[0]
        start, end, local_y, section = drawn.start + solid.low, drawn.end + solid.low, drawn.local_y, drawn.section
        if own := self._bar:
            start, end = (own.start + ((point - own.start) @ own.axis) * own.axis for point in (start, end))
            local_y, section = own.local_y, own.section
        elif self.form == "beam":  # all of it acts as wall
            top = max(member.top for member in self.members)
            section = rectangular(section.width, top - solid.bottom)
            start[2] = end[2] = top - section.depth / 2
        return Run(start, end, local_y, section)

    @lazy
    def _bar(self) -> Member | None:
        """The member that has its section, which one of several columns cast side by side has not."""
        own = next((member for member in self.members if member.form == self.form), None)
        return own if own and (self.form == "beam" or own.outline is self.body.solid.outline) else None

    @property
    def is_turned(self) -> bool:
        """Whether it is a column whose section has its width along y."""
        if self.form != "column":
            return False
        x, y, _ = (self._bar or self.run).local_y.tolist()
        return bool(abs(y) > abs(x) + 1e-3)

    @property
    def across(self) -> Floats:
        """The direction of the first figure of its size."""
        run = self.run
        way = np.cross(run.end - run.start, run.local_y) if self.is_turned else run.local_y
        return np.asarray(way / np.linalg.norm(way))

    @lazy
    def size(self) -> Size:
        if self.form == "wall":
            return Size.of("thickness", max(self.members, key=lambda member: member.length).core_thickness)
        section = (self._bar or self.run).section
        if section.kind == "round" and self.form == "column":
            return Size.of("round", section.width)
        sides = (section.depth, section.width) if self.is_turned else (section.width, section.depth)
        return Size.of("rectangle", *sides)

    @lazy
    def is_plain(self) -> bool:
        """Whether its size says all of its section. That of an L or a T does not, be it one element or several."""
        is_united = self.form == "column" and all(own.outline is not self.body.solid.outline for own in self.members)
        return self.is_prismatic and self.has(self.size) and not is_united

    def has(self, size: Size) -> bool:
        return size == self.size and (self.form == "wall" or (self._bar or self.run).section.kind == size.kind)


def sized_members(
    structures: Iterable["Structure"], among: Container[Element] | None = None
) -> dict[Element, SizedMember]:
    found = {}
    for structure in structures:
        by_body = defaultdict(list)
        for member in structure.members:
            if among is None or member.element in among:
                by_body[member.body].append(member)
        for body in (body for body in structure.bodies if among is None or body.element in among):
            members = by_body.get(body, [])
            if body.element.material.family == "concrete" and (form := _form_of(body.element, members)) in _KINDS:
                found[body.element] = SizedMember(body, form, members, structure.is_factory)
    return found


def _form_of(element: Element, members: Sequence[Member]) -> str:
    if not members:  # a column that lies wholly within a wall, or is cast beside another
        return "column" if element.copy_of else ""
    return FORM_OF_ROLE.get(element.role, "") if members[0].is_fused else members[0].form
