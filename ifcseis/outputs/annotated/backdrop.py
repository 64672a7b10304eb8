"""The members and floors that lie under the labels of a plan."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ifcseis.arrays import Geometry
from ifcseis.model.marks import Trace
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure
from ifcseis.outputs.annotated.boxes import Bounds, Box
from ifcseis.outputs.annotated.drawing import Path

_STYLE_OF_ROLE = {
    "infill": "infill",
    "beam": "beam",
    "bearing-wall": "wall",
    "brace": "brace",
    "column": "column",
    "tie-column": "column",
}
_OFF_AXIS = 0.3  # m by which a span's line may miss its beam
Rings = frozenset[tuple[str, bytes]]  # each with its style, as whole centimetres


@dataclass(frozen=True, eq=False)
class Backdrop:
    """`members` are those that were checked. Typical storeys share one."""

    layers: dict[str, list[Path]]  # by style
    bounds: Bounds
    members: Sequence[Trace]


def rings_of(structure: Structure, levels: Sequence[Sequence[Storey]]) -> list[Rings]:
    """For each level."""
    members = [
        [member for storey in level for member in structure.graph.members_in(storey, *_STYLE_OF_ROLE)]
        for level in levels
    ]
    # Members over one another share an outline, and hashing a figure itself is slow.
    outlines = {id(member.outline): member.outline for own in members for member in own}
    parts, owners = shapely.get_parts([*outlines.values(), None], return_index=True)
    keys, rings = list(outlines), defaultdict[int, list[bytes]](list)
    for owner, ring in zip(owners.tolist(), _in_centimetres(shapely.get_exterior_ring(parts)), strict=True):
        rings[keys[owner]] += [ring] if ring else []
    return [
        _floor_rings(level) | {(_STYLE_OF_ROLE[each.role], ring) for each in own for ring in rings[id(each.outline)]}
        for level, own in zip(levels, members, strict=True)
    ]


def backdrop_of(rings: Rings, members: Sequence[Trace]) -> Backdrop:
    ordered = sorted(rings)
    points = (np.frombuffer(b"".join(ring for _, ring in ordered), np.int64).reshape(-1, 2) / 100).tolist()
    layers: dict[str, list[Path]] = defaultdict(list)
    start = 0
    for style, ring in ordered:
        layers[style].append(points[start : (start := start + len(ring) // 16)])
    for trace in _missing_from(
        [ring for style in ("beam", "brace", "wall") for ring in layers.get(style, ())], members
    ):
        layers[trace.form].append(Box.of(trace).ring())
    layers["pier"] = [Box.of(trace).ring() for trace in members if trace.form == "wall"]
    xs, ys = zip(*(point for paths in layers.values() for path in paths for point in path), strict=True)
    return Backdrop(dict(layers), (min(xs), min(ys), max(xs), max(ys)), members)


def _floor_rings(level: Sequence[Storey]) -> Rings:
    floors = shapely.get_parts([plate.outline for storey in level for plate in storey.plates])
    rings, owners = shapely.get_rings(floors, return_index=True)
    styles = np.where(np.diff(owners, prepend=-1), "floor", "hole").tolist()
    return frozenset((style, ring) for style, ring in zip(styles, _in_centimetres(rings), strict=True) if ring)


def _in_centimetres(rings: Sequence[Geometry]) -> list[bytes]:
    whole = np.rint(100 * shapely.get_coordinates(rings) + 1e-4).astype(np.int64).tobytes()
    ends = (16 * np.cumsum(shapely.get_num_coordinates(rings))).tolist()
    return [whole[start:end] for start, end in zip([0, *ends], ends, strict=False)]


def _missing_from(rings: Sequence[Path], members: Sequence[Trace]) -> list[Trace]:
    """Bars that are checked with a storey but lie over it, as rafters do."""
    bars = [trace for trace in members if trace.form in ("beam", "brace")]
    if not (rings and bars):
        return bars
    owners = np.arange(len(rings)).repeat([len(ring) for ring in rings])
    drawn = shapely.polygons(shapely.linearrings([point for ring in rings for point in ring], indices=owners))
    ends = np.array([(*trace.start, *trace.end) for trace in bars]).reshape(-1, 2, 2)
    quarters = shapely.points((np.array([[0.75, 0.25], [0.25, 0.75]]) @ ends).reshape(-1, 2))
    found = set((shapely.STRtree(drawn).query(quarters, "dwithin", _OFF_AXIS)[0] // 2).tolist())
    return [trace for row, trace in enumerate(bars) if row not in found]
