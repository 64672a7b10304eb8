"""How frames and walls share the earthquake, and the least share that the code gives to each."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from ifcseis.actions.frames.effects import Earthquake
from ifcseis.actions.frames.wall_forces import WallCuts
from ifcseis.actions.lateral import LateralSystem
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.storeys import AxisResponse
from ifcseis.arrays import Floats, Geometry
from ifcseis.codes.editions import GB55002
from ifcseis.codes.systems import rc_grades, rc_walls, steel
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Lift
from ifcseis.idealise.walls.shells import Limb
from ifcseis.mechanics.modal import cqc
from ifcseis.model.storeys import Storey

TUBES = ("rc-frame-core", "rc-tube-in-tube")
DUAL = ("rc-wall", "rc-frame-wall", *TUBES)
ALONG = 0.45  # the least cosine at which a wall or a frame works along an axis
_OVER_WALL = 0.3  # m between the mid-planes of a wall and the one that it stands on
_LIKE_STOREYS = 0.3  # a greater change in the number of columns starts a new reach for 0.2V0


class ColumnShears:
    """The columns of each storey that are no part of a wall along one axis."""

    def __init__(self, model: FrameModel, lifts: Sequence[Lift], axis: int) -> None:
        self._model, self._axis = model, axis
        self.bars: dict[Storey, list[int]] = {storey: [] for storey in model.structure.storeys}
        way = np.eye(2)[axis]
        for lift in lifts:
            if lift.is_wall_along(way):
                continue
            for bar in lift.bars:
                low, high = model.segments[bar].ends[:, 2]
                if low <= model.storeys[bar].cut_height < high:
                    self.bars[model.storeys[bar]].append(bar)

    def under(self, displacements: Floats) -> Floats:
        """(storeys, cases): their summed shear."""
        frame, bars = self._model.frame, np.array([bar for own in self.bars.values() for bar in own], int)
        forces = frame.end_forces(displacements, bars)[:, :3]
        shears = -np.einsum("ni,nic->nc", frame.bars.axes[bars, :, self._axis], forces)
        parts = np.split(shears, np.cumsum([len(own) for own in self.bars.values()])[:-1])
        return np.array([own.sum(axis=0) for own in parts])


def overturning_share(
    model: FrameModel, lifts: Sequence[Lift], system: LateralSystem, axis: int, forces: Floats
) -> float:
    """6.1.3, commentary: the columns' Σ V·h over that of the whole, under static forces.

    The walls that a transfer frame carries count as frame, since their overturning comes down its columns.
    """
    motion = model.frame.follow(system.sway(forces)[:, None])
    shears = ColumnShears(model, lifts, axis).under(motion)
    by_columns = float(shears[:, 0] @ [storey.height for storey in model.structure.storeys])
    if model.structure.system == "rc-frame-supported-wall":
        by_columns += _in_carried_walls(model, axis, motion)
    whole = sum(float(system.shear(storey, axis, forces)) * storey.height for storey in model.structure.storeys)
    return min(max(by_columns / whole, 0.0), 1.0)


def _in_carried_walls(model: FrameModel, axis: int, motion: Floats) -> float:
    """Σ V·h above the transfer, of each pier by the share of its length that has no wall under it to the ground."""
    cuts, transfer = WallCuts(model), model.structure.transfer_level or 0
    traces = np.array([trace_of(limb) for limb in cuts.limbs])
    levels = np.array([limb.storey.level for limb in cuts.limbs])
    headings = np.array([limb.plane.panel.heading[axis] for limb in cuts.limbs])
    carried = np.zeros(len(traces))
    for level in range(transfer + 1):
        under = traces[(levels == level) & (np.abs(headings) > ALONG)]
        footing = shapely.union_all(shapely.buffer(under, _OVER_WALL))
        carried = np.maximum(carried, shapely.length(shapely.difference(traces, footing)) / shapely.length(traces))
    moments = cuts.in_limbs(motion)[:, 0, 0] * headings * [limb.storey.height for limb in cuts.limbs]
    return abs(float((carried * moments)[levels > transfer].sum()))


def trace_of(limb: Limb) -> Geometry:
    return shapely.LineString([limb.plane.panel.at(limb.start), limb.plane.panel.at(limb.end)])


def levels_without_walls(model: FrameModel, axis: int) -> list[int]:
    panels = (piece.plane.panel for piece in model.pieces if piece.wall.material.family == "concrete")
    walled = {panel.storey.level for panel in panels if abs(panel.heading[axis]) > ALONG}
    return [level for level in range(model.structure.storey_count) if level not in walled]


def frame_reliance(model: FrameModel, shares: Sequence[float]) -> tuple[float, ...]:
    """Along x and y: the frame's share of overturning, or 1 where half of the storeys have no wall that way."""
    count = model.structure.storey_count
    return tuple(1.0 if 2 * len(levels_without_walls(model, axis)) >= count else shares[axis] for axis in (0, 1))


def systems_by_axis(system: str, reliance: Sequence[float]) -> tuple[str, ...]:
    """Walls along one axis do not lift a frame's limits along the other."""
    most = rc_grades.FRAME_SHARE.values["frame"]
    return tuple("rc-frame" if system in DUAL and share > most else system for share in reliance)


def system_by_share(layout: str, shares: Sequence[float]) -> str:
    """The share decides among frames, walls and their mixtures. The other systems are matters of layout."""
    if layout not in ("rc-frame", "rc-wall", "rc-frame-wall"):
        return layout
    limits = rc_grades.FRAME_SHARE.values
    if max(shares) <= limits["wall"]:
        return "rc-wall"
    return "rc-frame" if min(shares) > limits["frame"] else "rc-frame-wall"


def raise_to_least_shares(
    loaded: LoadedStructure,
    model: FrameModel,
    lifts: Sequence[Lift],
    axis: int,
    response: AxisResponse,
    earthquake: Earthquake,
) -> None:
    """Set each storey's frame shear, and its factors for 6.2.13, 6.2.10, 6.6.3, 6.7.1 and 8.2.3."""
    structure, columns = model.structure, ColumnShears(model, lifts, axis)
    for storey, shears in zip(structure.storeys, earthquake.modal(axis, columns.under), strict=True):
        response.storeys[storey].frame_shear = float(cqc(shears, response.rho))
    framed = [storey for storey in structure.floors.main_storeys if columns.bars[storey]]
    whole = {storey: own.shear * own.scale for storey, own in response.storeys.items()}
    in_frame = {storey: max(own.frame_shear or 0.0, 1e-9) * own.scale for storey, own in response.storeys.items()}
    least: dict[Storey, float] = {}
    base = sum(whole[storey] for storey in structure.floors.levels[0])
    core_frame = rc_walls.CORE_FRAME.values
    if structure.system in TUBES and greatest_frame_share(response) < core_frame["least"]:
        least = dict.fromkeys(framed, core_frame["raised to"] * base)
        for storey in framed:
            response.storeys[storey].wall_factor = _core_factor(whole[storey] - in_frame[storey], base)
    elif structure.system in DUAL or structure.system.startswith(("steel-", "mixed")):
        shares = rc_walls.FRAME_SHEAR.values if structure.system in DUAL else steel.FRAME_SHEAR.values
        for reach in _reaches(framed, {storey: len(columns.bars[storey]) for storey in framed}):
            v0, vf_max = whole[reach[0]], max(in_frame[storey] for storey in reach)
            least |= dict.fromkeys(reach, min(shares["of base"] * v0, shares["of greatest"] * vf_max))
    elif structure.system == "rc-slab-column-wall":
        least = {storey: rc_walls.SLAB_COLUMN.values["columns"] * whole[storey] for storey in framed}
        if loaded.project.edition is GB55002 or structure.height > rc_walls.SLAB_COLUMN.values["walls take all above"]:
            for storey in framed:
                in_walls = max(whole[storey] - in_frame[storey], 0.2 * whole[storey])
                response.storeys[storey].wall_factor = whole[storey] / in_walls
    elif structure.system == "rc-frame-supported-wall":
        shares = (rc_walls.HIGH_TRANSFER if has_high_transfer(loaded) else rc_walls.TRANSFER_COLUMNS).values
        under = (storey for storey in framed if storey.level <= (structure.transfer_level or 0))
        least = {storey: min(shares["all"], shares["each"] * len(columns.bars[storey])) * base for storey in under}
    for storey, shear in least.items():
        response.storeys[storey].frame_factor = max(1.0, shear / in_frame[storey])


def greatest_frame_share(response: AxisResponse) -> float:
    """6.7.1: the greatest storey shear in the frame over the base shear, before any factor."""
    base = sum(own.shear for storey, own in response.storeys.items() if storey.below is None)
    return max(own.frame_shear or 0.0 for own in response.storeys.values()) / base


def _core_factor(in_core: float, base: float) -> float:
    """JGJ 3 9.1.11: the core's shear is raised, but need not pass the base shear."""
    return float(np.clip(base / max(in_core, 1e-9), 1.0, rc_walls.CORE_SHEAR.values))


def has_high_transfer(loaded: LoadedStructure) -> bool:
    return loaded.has_tall_transfer and (
        (loaded.structure.transfer_level or 0) + 1 >= rc_walls.HIGH_TRANSFER.values["from storey"]
    )


def _reaches(storeys: Sequence[Storey], counts: Mapping[Storey, int]) -> list[list[Storey]]:
    """Runs of storeys with much the same frame, each of which has a V0 of its own (JGJ 3 8.1.4)."""
    reach_of: dict[Storey | None, list[Storey]] = {}
    for storey in storeys:
        below = reach_of.get(storey.below)
        if below and len(below[-1].main_above) == 1 and abs(counts[storey] / counts[below[0]] - 1) <= _LIKE_STOREYS:
            reach_of[storey] = below
        else:
            reach_of[storey] = []
        reach_of[storey].append(storey)
    return [reach for storey, reach in reach_of.items() if reach[0] is storey]


def frame_factors(model: FrameModel, axes: Sequence[AxisResponse]) -> Floats:
    """(2, bars, 12): the factors reach the shears and moments of columns and of the beams on them, not axial forces."""
    if all(own.frame_factor == 1 for axis in axes for own in axis.storeys.values()):
        return np.broadcast_to(1.0, (2, len(model.segments), 12))
    on_column = {node for segment in model.segments if segment.member.form == "column" for node in segment.nodes}
    framing = {member for node in on_column for member in node.members}
    # A beam that braces meet within its span belongs to the bracing, and a link must be held against its true shear.
    braced = {node for segment in model.segments if segment.member.form == "brace" for node in segment.nodes}
    framing -= {member for node in braced - on_column for member in node.members}
    hosted = zip((segment.member for segment in model.segments), model.hosts, strict=True)
    raised = np.array([member in framing and (not host or member.form == "column") for member, host in hosted], bool)
    factors = np.array([[axis.storeys[storey].frame_factor for storey in model.storeys] for axis in axes])
    not_axial = np.arange(12) % 6 > 0
    return np.where(raised[:, None] & not_axial, factors[:, :, None], 1.0)
