"""The part of a sheet that is taken, and the search for a free place on it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import floor

from ifcseis.model.marks import Point
from ifcseis.outputs.annotated.boxes import Box, bounds_round

ORIGIN = (0.0, 0.0)


class Block:
    """Boxes that move as one, such as the lines of a label. It is put at a place by its origin."""

    __slots__ = ("bounds", "boxes", "with_bounds")

    def __init__(self, *boxes: Box) -> None:
        self.boxes, self.with_bounds = boxes, [(*box.bounds, box) for box in boxes]
        self.bounds = bounds_round([box.bounds for box in boxes]) if len(boxes) > 1 else boxes[0].bounds

    def meets(self, other: "Block", step_x: float, step_y: float) -> bool:
        """With the other moved by a step."""
        for left, front, right, back, its in other.with_bounds:
            left, right = left + step_x, right + step_x
            front, back = front + step_y, back + step_y
            for x0, y0, x1, y1, own in self.with_bounds:
                is_close = front < y1 and back > y0 and left < x1 and right > x0
                if is_close and ((own.is_square_on and its.is_square_on) or own.overlaps(its, step_x, step_y)):
                    return True
        return False


_Entry = tuple[float, float, float, float, int, Block, Point]  # its bounds on the sheet, its rank, and its place


class Taken:
    """Blocks, hashed into square cells. Unlike an STRtree, it can grow between queries.

    Each has a rank, and a search minds only those up to some rank.
    """

    def __init__(self, cell: float) -> None:
        self._cell = cell
        self._entries: dict[tuple[int, int], list[_Entry]] = defaultdict(list)

    def add(self, block: Block, place: Point = ORIGIN, rank: int = 0) -> None:
        (left, front, right, back), (x, y) = block.bounds, place
        entry = left + x, front + y, right + x, back + y, rank, block, place
        for entries in self._cells(*entry[:4]):
            entries.append(entry)

    def has_room(self, block: Block) -> bool:
        return any(self.free_places(block, [ORIGIN]))

    def free_places(self, block: Block, places: Sequence[Point], rank: int = 0) -> Iterator[Point]:
        """Those of some places, which lie close together, at which it would meet nothing."""
        (left, front, right, back), (xs, ys) = block.bounds, zip(*places, strict=True)
        near = self._within(left + min(xs), front + min(ys), right + max(xs), back + max(ys), rank)
        for x, y in places:
            x0, y0, x1, y1 = left + x, front + y, right + x, back + y
            for its_x0, its_y0, its_x1, its_y1, _, other, at in near:
                is_close = its_x0 < x1 and its_x1 > x0 and its_y0 < y1 and its_y1 > y0
                if is_close and block.meets(other, at[0] - x, at[1] - y):
                    break
            else:
                yield x, y

    def _within(self, left: float, front: float, right: float, back: float, rank: int) -> list[_Entry]:
        """One that lies in several cells may come more than once."""
        return [
            entry
            for entries in self._cells(left, front, right, back)
            for entry in entries
            if entry[0] < right and entry[2] > left and entry[1] < back and entry[3] > front and entry[4] <= rank
        ]

    def _cells(self, left: float, front: float, right: float, back: float) -> list[list[_Entry]]:
        cell, entries = self._cell, self._entries
        rows = range(floor(front / cell), floor(back / cell) + 1)
        return [entries[column, row] for column in range(floor(left / cell), floor(right / cell) + 1) for row in rows]
