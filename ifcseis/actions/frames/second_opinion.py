"""The hand methods beside the 3D model: the second mechanical model that 3.6.6 asks for."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifcseis.actions import base_shear
from ifcseis.actions.frames.effects import Earthquake
from ifcseis.actions.frames.floor_system import Stacks
from ifcseis.actions.frames.frame_by_hand import DValues
from ifcseis.actions.frames.walls_by_hand import HandWall, beam_restraint, hand_walls
from ifcseis.actions.lateral import LateralSystem
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Opinion
from ifcseis.actions.storeys import AxisResponse
from ifcseis.arrays import Floats
from ifcseis.codes import action
from ifcseis.codes.systems import rc_walls, steel
from ifcseis.geometry import plan
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Span
from ifcseis.idealise.frames.infills import infill_stiffness
from ifcseis.mechanics import continuum, hand
from ifcseis.mechanics.modal import cqc
from ifcseis.model.results import WallResult
from ifcseis.model.storeys import Storey
from ifcseis.text import msg

# How far each method may be from the 3D model by its own simplifications.
SPREAD = {"frame": 1.35, "continuum": 1.6, "inflection": 0.2, "share": 0.25}
_LEAST_STOREYS = 4  # for a continuum


@dataclass(frozen=True)
class SecondOpinion:
    loaded: LoadedStructure
    model: FrameModel
    system: LateralSystem
    spans: Sequence[Span]
    stacks: Stacks
    period_factor: float

    def walls(self) -> list[WallResult]:
        storeys = self._main_stack
        return [wall.result(len(storeys)) for wall in self._walls[storeys[len(storeys) // 2]]]

    def along(self, axis: int, earthquake: Earthquake, shares: Sequence[float]) -> Iterator[Opinion]:
        """Records the base shear method's storey shears too."""
        structure, name, response = self.loaded.structure, "xy"[axis], earthquake.axes[axis]
        own_period, frames = self.system.rigid.period_along(axis), DValues(self.model, self.spans, self.stacks, axis)
        is_braced = self.model.stairs.bracing or self.model.arrays.is_brace.any()
        has_towers = len(structure.floors.main_storeys) > len(self._main_stack)
        period = None
        if self.model.pieces:
            for opinion in self._continuum(axis, frames, shares[axis], response):
                if opinion.unit == "s":
                    period = opinion.by_hand
                yield opinion
        elif not (is_braced or has_towers) and (sway := self._frame_sway(axis, frames)) is not None:
            what = msg("Period along {axis}", axis=name)
            period, by_top = hand.rayleigh_period(self._weights, sway), hand.top_displacement_period(sway[-1])
            yield Opinion(what, msg("D-values and the energy method"), own_period, period, "s", SPREAD["frame"])
            spread = SPREAD["frame"] if len(sway) > 2 else None
            yield Opinion(what, msg("D-values and the top displacement"), own_period, by_top, "s", spread)
            yield from self._inflection(axis, frames, response)

        what, method = msg("Reduced period along {axis}", axis=name), msg("the empirical formula of GB 50009")
        yield Opinion(what, method, self.period_factor * own_period, self._empirical_period(axis), "s", None)

        shears = self._base_shear_method(self.period_factor * (period or own_period))
        for storey, shear in shears.items():
            response.storeys[storey].hand_shear = shear * base_shear.appendage_factor(storey)
        lowest = structure.floors.levels[0]
        modal = float(cqc(np.sum([response.storeys[storey].modal_shears for storey in lowest], axis=0), response.rho))
        spread = SPREAD["continuum" if self.model.pieces else "frame"] if period else None
        what, method = msg("Base shear along {axis}", axis=name), msg("the base shear method")
        yield Opinion(what, method, modal, sum(shears[storey] for storey in lowest), "kN", spread)

    def _empirical_period(self, axis: int) -> float:
        """For steel, GB 50009 equation (F.2.1-1): T1 is 0.10 to 0.15 times the number of storeys."""
        structure, storeys = self.loaded.structure, self._main_stack
        if structure.system.startswith("steel-"):
            return steel.PERIOD_PER_STOREY.values * structure.storey_count
        width = float(plan.extents(storeys[len(storeys) // 2].envelope)[axis])
        return rc_walls.empirical_period(structure.system, structure.height, width)

    @cached_property
    def _main_stack(self) -> list[Storey]:
        """The storeys under the main roof, bottom up."""
        storeys = [max(self.loaded.structure.floors.main_storeys, key=lambda storey: (storey.top, storey.area))]
        while below := storeys[0].below:
            storeys.insert(0, below)
        return storeys

    @cached_property
    def _walls(self) -> dict[Storey, list[HandWall]]:
        storeys = self._main_stack
        chosen = dict.fromkeys(storeys[len(storeys) * sixths // 6] for sixths in (1, 3))
        return {
            storey: hand_walls(self.model, self.spans, storey, storeys[-1].top - storeys[0].bottom) for storey in chosen
        }

    def _frame_sway(self, axis: int, frames: DValues) -> Floats | None:
        """Under the weights applied sideways; None with a storey that no column spans."""
        infills = self.model.infills if self.model.options.infill_stiffness else []
        storeys = self._main_stack
        stiffness = np.array([frames.storey_stiffness(s) + infill_stiffness(infills, s, axis) for s in storeys])
        return hand.shear_building_sway(self._weights, stiffness) if stiffness.min() > 0 else None

    @cached_property
    def _weights(self) -> Floats:
        """Of each floor under the main roof, with the rooms and lower towers that stand on it."""
        return -np.diff([self.loaded.weights.carried[storey].weight for storey in self._main_stack], append=0.0)

    def _inflection(self, axis: int, frames: DValues, response: AxisResponse) -> Iterator[Opinion]:
        shears = {storey: own.shear for storey, own in response.storeys.items()}
        sway = self.system.sway(self.system.specified_forces(axis, shears))
        points = frames.inflection_points(shears, self.model.frame.follow(sway[:, None]))
        for storey, (by_hand, found) in points.items():
            response.storeys[storey].inflection, response.storeys[storey].hand_inflection = found, by_hand
            if storey.below is None:
                what = msg("Inflection point of the stiffest ground-storey column along {axis}", axis="xy"[axis])
                spread = 1 + SPREAD["inflection"] / by_hand
                yield Opinion(what, msg("D-values"), found, by_hand, msg("of the height"), spread)

    def _continuum(self, axis: int, frames: DValues, share: float, response: AxisResponse) -> Iterator[Opinion]:
        """The walls' EIeq and the frames' Cf, from a low and a middle storey, under the weight applied sideways."""
        structure, storeys, name = self.loaded.structure, self._main_stack, "xy"[axis]
        by_storey = [sum(wall.stiffness * wall.heading[axis] ** 2 for wall in walls) for walls in self._walls.values()]
        flexural = float(np.mean(by_storey))
        if flexural < 1:
            return
        racking = float(np.mean([frames.storey_stiffness(storey) * storey.height for storey in self._walls]))
        beams = float(np.mean([beam_restraint(self.model, self.spans, storey, axis) for storey in self._walls]))
        height = storeys[-1].top - storeys[0].bottom
        # The weight per metre of height is that of the upper half, which is what sways.
        middle = storeys[len(storeys) // 2]
        weight = self.loaded.weights.carried[middle].weight * height / (storeys[-1].top - middle.bottom)
        period = hand.top_displacement_period(continuum.top_sway("uniform", weight, height, flexural, racking + beams))
        skew = [np.abs(wall.heading).min() > 0.1 for wall in self._walls[middle]]
        is_one_tower = len(structure.floors.main_storeys) == len(storeys) and structure.transfer_level is None
        fits = len(storeys) >= _LEAST_STOREYS and is_one_tower and 2 * sum(skew) < len(skew)
        what, spread = msg("Period along {axis}", axis=name), SPREAD["continuum"] if fits else None
        method = msg("equivalent walls and frames as a continuum, and the top displacement")
        yield Opinion(what, method, self.system.rigid.period_along(axis), period, "s", spread)

        coupling = height * math.sqrt((racking + beams) / flexural)
        if not (coupling > 0.01 and racking):
            return
        method = msg("the frame-wall continuum, λ = {coupling:.2f}", coupling=coupling)
        at_base = float(continuum.moment_share("triangle", coupling, np.zeros(1))[0])
        by_walls = 1 - 1.5 * racking / (racking + beams) * at_base
        what = msg("The walls' share of overturning along {axis}", axis=name)
        yield Opinion(what, method, 1 - share, by_walls, "", 1 + SPREAD["share"] / by_walls if fits else None)

        peak = float(continuum.shear_share("triangle", coupling, np.linspace(0, 1, len(storeys) + 1)).max())
        found = max(response.storeys[storey].frame_shear or 0.0 for storey in storeys)
        by_hand = racking / (racking + beams) * peak * response.storeys[storeys[0]].shear
        what = msg("The frame's greatest storey shear along {axis}", axis=name)
        yield Opinion(what, method, found, by_hand, "kN", None)

    def _base_shear_method(self, period: float) -> dict[Storey, float]:
        """5.2.1, with the top force. `period` is already reduced for infill."""
        loaded, spectrum = self.loaded, self.loaded.spectrum
        top_share = action.top_force_share(loaded.project.edition, period, spectrum.tg)
        forces = base_shear.storey_forces(loaded.structure.storeys, loaded.weights, spectrum.alpha(period), top_share)
        return base_shear.storey_shears(forces)
