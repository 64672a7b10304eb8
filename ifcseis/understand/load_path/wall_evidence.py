"""What speaks for and against a wall's bearing: its flag, its name, its thickness and what it touches."""

import re
from collections.abc import Container, Iterable, Mapping, Sequence

from ifcseis.geometry import plan
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Floors
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.load_path.wall_pieces import WallPieces, share_along
from ifcseis.understand.numbered_names import NameSearch
from ifcseis.understand.separation import FRAME_BEAM_DEPTH, hull_of

MASONRY = ("masonry", "stone", "earth")
_SEISMIC_THICKNESS = {**dict.fromkeys(MASONRY, 0.17), "concrete": 0.125, "unknown": 0.125}
_LEAST_THICKNESS = 0.09
_BRICK_THICKNESSES = (0.24, 0.365, 0.37, 0.49)
_CAVITY = 0.2


def is_thick(wall: Member) -> bool:
    return wall.core_thickness >= _SEISMIC_THICKNESS.get(wall.material.family, 0.0) - 1e-6


def is_brick_sized(wall: Member) -> bool:
    return any(abs(wall.core_thickness - thickness) < 0.003 for thickness in _BRICK_THICKNESSES)


def face_area(walls: Iterable[Member]) -> float:
    return sum(wall.length * (wall.top - wall.bottom) for wall in walls)


def makes_envelope(walls: Iterable[Member], columns: Sequence[Member], share: float = 0.6) -> bool:
    """Whether walls close most of the way round a frame, as a facade does and shear walls do not."""
    rim = hull_of(columns).boundary
    return bool(
        rim.intersection(plan.grown(plan.union(wall.outline for wall in walls), 1.0)).length > share * rim.length
    )


def stops_under_frame_beam(wall: Member, contacts: Contacts) -> bool:
    """As infill does, which is built after the frame."""
    beams = contacts.of(wall, "beam")
    over = [beam for beam in beams if beam.section.depth >= FRAME_BEAM_DEPTH and wall.top < beam.bottom + 0.05]
    return share_along(wall, over) >= 0.6


class WallEvidence:
    """For `walls`, which are all those that fill a storey."""

    def __init__(
        self,
        walls: Sequence[Member],
        contacts: Contacts,
        floors: Floors,
        pieces: WallPieces,
        words: Mapping[str, re.Pattern[str]],
    ) -> None:
        self._contacts, self._floors, self._pieces = contacts, floors, pieces
        self._words = {word: NameSearch(pattern) for word, pattern in words.items()}
        flagged = [wall for wall in walls if wall.element.product.load_bearing]
        # A flag that is the same on every wall says nothing, and neither does one that is true on next to none.
        self.flags_tell = 0.02 * face_area(walls) < face_area(flagged) and len(flagged) < len(walls)
        self.partitions_flagged = any(wall.element.product.load_bearing is False for wall in walls)

    def is_named(self, member: Member, word: str) -> bool:
        return self._words[word].finds(member.element.product.names)

    def is_claimed(self, wall: Member) -> bool:
        """The model says that it bears."""
        return self.flags_tell and bool(wall.element.product.load_bearing)

    def is_disowned(self, wall: Member) -> bool:
        """The model says that it does not. A concrete wall that is named a shear wall only missed its flag."""
        flag = wall.element.product.load_bearing
        is_shear_wall = wall.material.family == "concrete" and is_thick(wall) and self.is_named(wall, "shear_wall")
        if self.flags_tell and flag is not None and not is_shear_wall:
            return not flag
        return self.is_named(wall, "infill") and not self.is_named(wall, "shear_wall")

    def could_bear(self, wall: Member) -> bool:
        """A thin leaf on studs is a veneer."""
        if is_thick(wall):
            return True
        on_studs = any(self._words["studs"].finds(name) for name, _ in wall.element.product.layers)
        return wall.core_thickness >= _LEAST_THICKNESS and not on_studs

    def is_outer_leaf(self, wall: Member) -> bool:
        """A thicker wall runs beside it, across a cavity at most."""
        others = (o for link in (wall, *self._contacts.of(wall, "slab")) for o in self._contacts.of(link, "wall"))
        beside = [
            other
            for other in dict.fromkeys(others)
            if other.core_thickness > wall.core_thickness + 0.01
            and min(other.top, wall.top) > max(other.bottom, wall.bottom) + 1.0
            and other.is_parallel(wall)
            and wall.offset_of(other.middle) < (wall.section.width + other.section.width) / 2 + _CAVITY
        ]
        return plan.covered_length(map(wall.span_of, beside), 0.0, wall.length) > 0.5 * wall.length

    def is_framed(self, wall: Member) -> bool:
        """A beam runs along most of it, or columns stand at both its ends. Pieces go by the wall that they make."""
        return self._is_framed(wall) or any(
            map(self._is_framed, self._pieces.stack(self._pieces.pier_of(wall) or wall))
        )

    def _is_framed(self, wall: Member) -> bool:
        return len(self.end_columns(wall)) == 2 or self.is_under_beam(wall)

    def is_under_beam(self, wall: Member) -> bool:
        beams = [beam for beam in self._contacts.of(wall, "beam") if beam.top > wall.bottom + 0.5]
        return share_along(wall, beams) >= 0.6

    def stops_under_frame_beam(self, wall: Member) -> bool:
        return stops_under_frame_beam(wall, self._contacts)

    def end_columns(self, wall: Member) -> list[Member]:
        spans = {c: wall.span_of(c) for c in self._contacts.of(wall, "column") if c.role == "column"}
        first = [column for column, (start, _) in spans.items() if start < 0.3]
        return first[:1] + [column for column, (_, end) in spans.items() if end > wall.length - 0.3][:1]

    def is_founded(self, wall: Member, bearing: Container[Member] = ()) -> bool:
        """Walls stand under it all the way down, or down to one that bears."""
        stack = [wall]
        for piece in stack:
            if piece.bottom < self._floors.ground_floor + 1.0 or piece in bearing:
                return True
            stack += [other for other in self._contacts.under(piece) if other.form == "wall" and other not in stack]
        return False

    def is_under_floor(self, wall: Member) -> bool:
        highest = max(self._pieces.stack(wall), key=lambda piece: piece.top)
        touching = self._contacts.of(highest, "slab", "roof", "beam")
        is_assumed = not self._pieces.storey_of(wall).plates[0].assumed.is_empty
        return is_assumed or any(other.top > wall.bottom + 1.0 for other in touching)

    def is_under_columns(self, wall: Member) -> bool:
        """Columns of a frame stand over it, on nothing but its beam."""
        beams = [beam for beam in self._contacts.of(wall, "beam") if beam.is_parallel(wall) and beam.top >= wall.top]
        columns = (c for beam in beams for c in self._contacts.of(beam, "column") if c.role == "column")
        under = ((column, self._contacts.under(column)) for column in columns if column.bottom > wall.top - 0.1)
        return any(all(other.form != "column" for other in own) for _, own in under)

    def stands_on_disowned(self, wall: Member) -> bool:
        return share_along(wall, [other for other in self._contacts.under(wall) if self.is_disowned(other)]) > 0.5
