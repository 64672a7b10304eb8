"""The facts about what an element touches that mappings/roles.toml may test."""

from collections.abc import Sequence
from functools import cached_property

from ifcseis.geometry import plan
from ifcseis.model.elements import Body, Member
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.roles.facts_alone import Alone, flag_of
from ifcseis.understand.roles.trusses import roof_trusses


class Touching(Alone):
    """Facts about what an element touches."""

    def __init__(self, members: Sequence[Member], contacts: Contacts) -> None:
        self._contacts = contacts
        self._members = members
        self._longest: dict[Body, Member] = {}
        for member in members:
            if (other := self._longest.get(member.body)) is None or member.length > other.length:
                self._longest[member.body] = member
        self._main = self._longest.__getitem__

    def lies_on_slab(self, body: Body) -> bool:
        """Most of it lies on slabs that are thicker, or that alone are concrete or flagged as bearing."""
        slab = self._main(body)
        if slab.section.depth > 0.3:
            return False

        def standing(member: Member) -> tuple[bool, bool, float, float]:
            is_structural = member.material.family not in ("finish", "light")
            bears = member.material.family == "concrete" and flag_of(member.body) != "false"
            return is_structural, bears, round(member.section.depth, 2), -member.top

        own = standing(slab)
        under = [
            other.outline
            for other in self._contacts.of(slab, "slab")
            if other.bottom <= slab.bottom + 0.01 and other.top >= slab.bottom - 0.06 and standing(other) > own
        ]
        return bool(under) and bool(plan.overlap(slab.outline, plan.union(under)) > 0.6 * slab.outline.area)

    def crowns_roof(self, body: Body) -> bool:
        """It is the flat top of sloping roofs that are larger than itself."""
        slab = self._main(body)
        slopes = [
            roof for roof in self._contacts.of(slab, "roof") if roof.top < slab.top + 0.3 and roof.bottom < slab.bottom
        ]
        return bool(sum(roof.outline.area for roof in slopes) > slab.outline.area)

    def under_roof(self, body: Body) -> bool:
        """It touches a sloping roof."""
        return bool(self._contacts.of(self._main(body), "roof"))

    def encloses_column(self, body: Body) -> bool:
        """A slimmer column stands inside it for most of its height."""
        column = self._main(body)
        inner = [
            (other.bottom, other.top)
            for other in self._contacts.of(column, "column")
            if min(other.top, column.top) > max(other.bottom, column.bottom)
            and 0.3 < other.outline.area / column.outline.convex_hull.area < 0.99
            and plan.grown(column.outline.convex_hull, 0.01).contains(other.outline)
        ]
        height = column.top - column.bottom
        return bool(inner) and plan.covered_length(inner, column.bottom, column.top) > 0.75 * height

    def in_roof_truss(self, body: Body) -> bool:
        """It is a web or chord of a light truss with no floor over it, or a purlin or tie on such a truss."""
        return self._main(body) in self._trusses

    @cached_property
    def _trusses(self) -> set[Member]:
        return roof_trusses(self._members, self._contacts)
