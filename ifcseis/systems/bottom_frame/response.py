"""Masonry on one or two storeys of frame and walls, by the base shear method (GB 50011 7.2.4 and 7.2.5)."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ifcseis.actions import base_shear
from ifcseis.actions.frames.dual_action import ColumnShears, overturning_share
from ifcseis.actions.frames.effects import Gravity
from ifcseis.actions.frames.response import FrameResponse, Solution
from ifcseis.actions.frames.walls_by_hand import limb_section
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.storeys import respond
from ifcseis.codes.systems import bottom_frame
from ifcseis.errors import NotAnalysable
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.moduli import moduli
from ifcseis.idealise.walls.shells import limbs_of
from ifcseis.mechanics.blocks import Block, Matrices
from ifcseis.mechanics.frame import Frame
from ifcseis.model.storeys import Storey
from ifcseis.systems.masonry.response import MasonryResponse, masonry_storeys
from ifcseis.text import msg

_CRACKED_MASONRY = 0.01  # so that the beams carry the walls, and the walls do not arch over them


@dataclass(frozen=True)
class Springs:
    """The sway stiffness of a storey along one axis, as 7.1.8 counts it."""

    columns: float
    concrete: float
    masonry: float

    @property
    def total(self) -> float:
        return self.columns + self.concrete + self.masonry

    @property
    def column_share(self) -> float:
        """7.2.5: once the walls have cracked."""
        cracked = bottom_frame.CRACKED.values
        total = self.columns + cracked["concrete"] * self.concrete + cracked["masonry"] * self.masonry
        return self.columns / max(total, 1e-9)


@dataclass(frozen=True, kw_only=True)
class BottomFrameResponse(FrameResponse, MasonryResponse):
    springs: dict[Storey, tuple[Springs, Springs]]  # of the frame storeys and the first masonry one
    stiffness_ratios: tuple[float, float]


def analyse_bottom_frame(loaded: LoadedStructure) -> BottomFrameResponse:
    structure = loaded.structure
    structure.transfer_level = level = structure.transfer_level or 0
    frames = [storey for storey in structure.storeys if storey.level <= level]
    upper = [storey for storey in structure.storeys if storey.level > level]
    if not upper:
        raise NotAnalysable(msg("it has no masonry storey over its frame"))
    solution = Solution.of(loaded)
    model, system = solution.model, solution.system
    forces = base_shear.storey_forces(structure.storeys, loaded.weights, loaded.spectrum.alpha_max)
    shears = base_shear.storey_shears(forces)
    loads = [system.specified_forces(axis, shears)[:, None] for axis in (0, 1)]
    sways = [system.sway(load) for load in loads]
    x, y = (respond(system, loaded.weights, a, loads[a], sways[a], np.eye(1), loaded.eccentricity()) for a in (0, 1))
    masonry = masonry_storeys(loaded, upper, (x, y), forces)
    springs = {s: (_springs(solution, masonry, s, 0), _springs(solution, masonry, s, 1)) for s in (*frames, upper[0])}
    over, under = springs[upper[0]], springs[upper[0].below or frames[-1]]
    ratios = [over[axis].total / max(under[axis].total, 1e-9) for axis in (0, 1)]
    earthquake = solution.earthquake((x, y), np.hstack(sways), np.hsplit(np.eye(2), 2))
    greatest = bottom_frame.greatest_stiffness_ratio(level + 1, loaded.hazard.intensity)
    for axis, response in enumerate((x, y)):
        in_columns = earthquake.modal(axis, ColumnShears(model, solution.lifts, axis).under)
        elastic = dict(zip(model.structure.storeys, in_columns, strict=True))
        for storey in frames:
            own = response.storeys[storey]
            own.force_factor = bottom_frame.shear_factor(ratios[axis], greatest)
            own.frame_shear = max(float(elastic[storey][0]), 1e-9)
            own.frame_factor = max(1.0, springs[storey][axis].column_share * own.shear / own.frame_shear)
            own.wall_factor = own.shear / max(own.shear - own.frame_shear, 0.2 * own.shear)
    shares = tuple(overturning_share(model, solution.lifts, system, axis, loads[axis][:, 0]) for axis in (0, 1))
    gravity = Gravity.on(model, _with_cracked_masonry(model), loaded.weights.patches)
    method = msg("base shear method on 3D bars and wall shells; piers above")
    concrete = solution.response(method, loads, earthquake, gravity, shares)
    for storey, axis in product(frames, (0, 1)):
        moment = sum(force * (higher.top - storey.top) for higher, force in forces.items() if higher.top > storey.top)
        _add_overturning(concrete, storey, axis, springs[storey][axis].column_share * moment)
    merged = {**vars(masonry), **vars(concrete), "equilibrium": concrete.equilibrium + masonry.equilibrium}
    return BottomFrameResponse(**merged, springs=springs, stiffness_ratios=(ratios[0], ratios[1]))


def _springs(solution: Solution, masonry: MasonryResponse, storey: Storey, axis: int) -> Springs:
    if storey in masonry.piers:
        piers = (forces.strength for forces in masonry.piers[storey])
        return Springs(0.0, 0.0, float(sum(each.pier.stiffness * each.panel.heading[axis] ** 2 for each in piers)))
    model, height, walls = solution.model, storey.height, {"concrete": 0.0, "masonry": 0.0}
    bars, rows = model.frame.bars, ColumnShears(model, solution.lifts, axis).bars[storey]
    along_y = bars.axes[rows, 1, axis] ** 2
    columns = 12 * float(bars.ei_z[rows] @ along_y + bars.ei_y[rows] @ (1 - along_y)) / height**3
    for plane in dict.fromkeys(piece.plane for piece in model.pieces if piece.plane.panel.storey is storey):
        for limb in limbs_of(plane):
            (e, g), inertia = 1000 * np.array(moduli(limb.wall.material)), limb_section(limb, plane.panel)[2]
            # Its head is held by the beams, but less than fully: half way between fixed and free.
            flexibility = 1.2 * height / (g * limb.pier.area) + height**3 / (6 * e * inertia)
            family = "concrete" if limb.wall.material.family == "concrete" else "masonry"
            walls[family] += plane.panel.heading[axis] ** 2 / flexibility
    return Springs(columns, float(walls["concrete"]), float(walls["masonry"]))


def _with_cracked_masonry(model: FrameModel) -> Frame:
    blocks = list(model.frame.blocks)
    soft: dict[Matrices, Matrices] = {}
    for index, piece in enumerate(model.pieces):
        if piece.wall.material.family != "concrete":
            own = piece.matrices
            soft.setdefault(own, Matrices(_CRACKED_MASONRY * own.stiffness, _CRACKED_MASONRY * own.gauges))
            blocks[index] = Block(blocks[index].nodes, soft[own])
    return replace(model.frame, blocks=blocks)


def _add_overturning(response: FrameResponse, storey: Storey, axis: int, moment: float) -> None:
    """The frame's share of the moment from above, on its columns as a plane section, where the 3D model gives less."""
    lifts = [lift for lift in response.lifts if lift.storey is storey and not lift.is_wall_along(np.eye(2)[axis])]
    areas = np.array([lift.member.section.area for lift in lifts])
    places = np.array([lift.nodes[1].xyz[axis] for lift in lifts])
    if lifts and np.ptp(places) > 1.0:
        arms = places - areas @ places / areas.sum()
        for lift, force in zip(lifts, moment * np.abs(areas * arms) / (areas @ arms**2), strict=True):
            response.seismic[lift.bars, 0] = np.maximum(response.seismic[lift.bars, 0], force)
