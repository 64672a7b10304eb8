"""A wall that is drawn in pieces: which of them together fill a storey, and which span between piers."""

from collections.abc import Iterable, Iterator

from ifcseis.geometry import plan
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Floors, Storey
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.floors.levels import SAME_FLOOR

BAND_DEPTH = 0.25  # a tie band in a wall is no deeper
FLUSH = 0.051  # thicknesses that differ by less are those of one wall
_AT_END = 0.15


def storeys_filled(upright: Member, contacts: Contacts, floors: Floors) -> list[Storey]:
    """Where a column or wall is spliced at mid-height, the storey has both pieces."""
    spanned = floors.spanned_by(upright.bottom, upright.top, upright.middle)
    if spanned and upright.bottom > spanned[0].bottom - 0.7 and upright.top < spanned[-1].top + 0.7:
        return spanned
    halves = floors.spanned_by(upright.bottom, upright.top, upright.middle, 0.35)
    pieces = [*contacts.under(upright), *contacts.over(upright)]
    return [
        s for s in halves if s in spanned or any(p.bottom < s.top - 0.5 and p.top > s.floor_z + 0.5 for p in pieces)
    ]


def share_along(member: Member, others: Iterable[Member]) -> float:
    """How much of a member's length has one of the others running with it."""
    spans = [
        member.span_of(o)
        for o in others
        if o.is_parallel(member) and member.offset_of(o.middle) < (member.section.width + o.section.width) / 2 + 0.1
    ]
    return plan.covered_length(spans, 0, member.length) / max(member.length, 1e-6) if spans else 0.0


def is_in_plane(wall: Member, other: Member) -> bool:
    return wall.is_parallel(other, 0.05) and wall.offset_of(other.middle) < wall.section.width / 2


def is_flush(wall: Member, column: Member) -> bool:
    """Whether a column has a leg, or all of itself, within the thickness of a wall."""
    low, high = column.span_along(wall.start, plan.left_of(wall.heading))
    return column.section.kind == "other" or max(-low, high) < (wall.section.width + FLUSH) / 2


class WallPieces:
    def __init__(self, contacts: Contacts, floors: Floors) -> None:
        self._contacts, self._floors = contacts, floors
        self._fills: dict[Member, bool] = {}
        self._piers: dict[Member, Member | None] = {}

    def storey_of(self, wall: Member) -> Storey:
        return self._floors.around((wall.bottom + wall.top) / 2, wall.middle)

    def stack(self, wall: Member) -> list[Member]:
        """The wall, and the pieces over and under it within its storey."""
        storey, stack = self.storey_of(wall), [wall]
        if wall.bottom >= storey.top - 0.02:
            return stack
        for piece in stack:
            bands = (beam for beam in self._contacts.of(piece, "beam") if beam.section.depth <= BAND_DEPTH)
            for other in (o for link in (piece, *bands) for o in self._contacts.of(link, "wall")):
                is_within = other.bottom < storey.top - 0.05 and other.top > storey.floor_z + 0.05
                is_stacked = is_within and other not in stack and abs(other.bottom - piece.bottom) > 0.1
                if is_stacked and (share_along(wall, [other]) > 0.5 or _continues(wall, other)):
                    stack.append(other)
        return stack

    def fills_storey(self, wall: Member) -> bool:
        if wall not in self._fills:
            self._fills[wall] = self._reaches_floor([wall]) or self._reaches_floor(self.stack(wall))
        return self._fills[wall]

    def pier_of(self, wall: Member) -> Member | None:
        """For a piece over or under an opening, a full-height wall that it runs on from."""
        if wall not in self._piers:
            self._piers[wall] = None if self.fills_storey(wall) else self._find_pier(wall)
        return self._piers[wall]

    def _reaches_floor(self, stack: list[Member]) -> bool:
        highest = max(stack, key=lambda piece: piece.top)
        spanned = self._floors.spanned_by(min(piece.bottom for piece in stack), highest.top, stack[0].middle)
        if not spanned:
            return False
        return highest.top > spanned[0].top - SAME_FLOOR or any(
            other.bottom > highest.top - 0.8 or other.form == "roof"
            for other in self._contacts.of(highest, "slab", "beam", "roof")
        )

    def _find_pier(self, wall: Member) -> Member | None:
        """Low pieces may run on from one another. Both ends of the run must be held."""
        run = [wall]
        piers: list[Member] = []
        for piece in run:
            for other in self._alongside(piece):
                if other not in run and other not in piers:
                    (piers if self.fills_storey(other) else run).append(other)
        start, end = min(wall.span_of(piece)[0] for piece in run), max(wall.span_of(piece)[1] for piece in run)
        touching = (other for piece in run for other in self._contacts.of(piece, "wall", "column"))
        holding = [
            wall.span_of(other)
            for other in touching
            if _side_by_side(wall, other) and (other.form == "column" or self.fills_storey(other))
        ]
        is_held = any(low < start + _AT_END for low, _ in holding) and any(high > end - _AT_END for _, high in holding)
        return piers[0] if piers and is_held else None

    def _alongside(self, piece: Member) -> Iterator[Member]:
        """Walls like it in its plane, which it meets directly or across a column of its own thickness."""
        columns = (column for column in self._contacts.of(piece, "column") if is_flush(piece, column))
        family = _family(piece)
        step = FLUSH if family == "concrete" else 0.02
        for other in (o for link in (piece, *columns) for o in self._contacts.of(link, "wall")):
            is_alike = _family(other) == family or other.material.family == piece.material.family
            is_as_thick = abs(other.core_thickness - piece.core_thickness) < step
            if is_alike and is_as_thick and _side_by_side(piece, other) and is_in_plane(piece, other):
                yield other


def _family(wall: Member) -> str:
    """A pier that is drawn as a column is concrete, unless it says otherwise."""
    is_column = wall.element.product.hint == "column"
    return "concrete" if is_column and wall.material.family == "unknown" else wall.material.family


def _side_by_side(a: Member, b: Member) -> bool:
    return min(a.top, b.top) - max(a.bottom, b.bottom) > 0.1


def _continues(wall: Member, other: Member) -> bool:
    """Whether a shorter piece of the same wall lies on it or under it."""
    is_alike = other.material.family == wall.material.family and is_in_plane(wall, other)
    return is_alike and not _side_by_side(wall, other) and share_along(wall, [other]) > 0.15
