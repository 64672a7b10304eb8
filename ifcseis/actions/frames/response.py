"""A concrete building, of frames, walls or both, under gravity and the design spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ifcseis.actions.combinations.exported import load_cases
from ifcseis.actions.combinations.gravity_cases import GravityCases
from ifcseis.actions.combinations.live_loads import LiveLoads
from ifcseis.actions.frames.dual_action import (
    DUAL,
    frame_factors,
    frame_reliance,
    has_high_transfer,
    overturning_share,
    raise_to_least_shares,
    system_by_share,
    systems_by_axis,
)
from ifcseis.actions.frames.effects import Earthquake, Gravity, frame_reactions
from ifcseis.actions.frames.elastic_floors import with_elastic_floors
from ifcseis.actions.frames.floor_system import Stacks, between_floors, floor_system
from ifcseis.actions.frames.model_notes import note_model
from ifcseis.actions.frames.options import frame_options, period_reduction
from ifcseis.actions.frames.second_opinion import SecondOpinion
from ifcseis.actions.frames.vertical_action import VerticalAction, vertical_action
from ifcseis.actions.frames.wall_forces import LimbForces, SpandrelForces, wall_forces
from ifcseis.actions.lateral import LateralSystem
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.response import Balance, Response, ideal_pier
from ifcseis.actions.stability import stability
from ifcseis.actions.storeys import AxisResponse, add_second_order, adjust, compare_as_walls, respond, take_rigid_ratios
from ifcseis.arrays import Floats
from ifcseis.codes import action
from ifcseis.codes.systems import rc_grades, steel
from ifcseis.codes.systems.rc_grades import Grades
from ifcseis.codes.topics import regularity, vertical
from ifcseis.errors import NotAnalysable
from ifcseis.idealise.floors.roofs import roof_bars
from ifcseis.idealise.frames.frame_loads import Landing
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.frame_parts import Lift, Span
from ifcseis.idealise.frames.infills import Infill
from ifcseis.idealise.frames.kept_frames import framing_of
from ifcseis.idealise.frames.links import Link, links_of
from ifcseis.mechanics.blocks import Block
from ifcseis.mechanics.modal import correlation, cqc
from ifcseis.model.idealisation import Idealisation, IdealWall
from ifcseis.model.results import StructureResult, WallResult
from ifcseis.model.storeys import Plate
from ifcseis.model.structure import Structure
from ifcseis.text import English, Text, english, msg

_MECHANISM_PERIOD = 20.0
_MOST_LEFT_OUT = 0.2  # of the columns, or of the walls


@dataclass(frozen=True, kw_only=True)
class FrameResponse(Response):
    """End forces are (bars, 12) in local axes. `seismic` envelops sizes, with every factor and the vertical action."""

    takes_storey_factors = True

    model: FrameModel
    spans: list[Span]
    lifts: list[Lift]
    gravity: Floats
    seismic: Floats
    free_moments: Floats  # at the middle of each bar, were it simply supported under gravity
    gravity_cases: GravityCases
    landings: dict[Plate, Landing]
    limbs: list[LimbForces]
    spandrels: list[SpandrelForces]
    infill_shears: dict[Infill, float]
    overturning_shares: tuple[float, ...]  # the frame's, along x and y; empty without walls
    frame_reliance: tuple[float, ...]  # the same, but 1 along an axis that lacks walls in half of the storeys
    stability: tuple[float, ...]  # EJd/(H²·ΣG) along x and y
    grades: Grades
    detailing: Grades
    as_frame: bool  # whether its frame is designed as that of a frame structure
    vertical: VerticalAction
    links: list[Link]
    has_grade: bool = True  # low steel buildings at intensity 6 have none
    walls_by_hand: Sequence[WallResult] = ()

    @property
    def upward_force(self) -> float:
        return self.vertical.total

    def systems_by_axis(self, system: str) -> tuple[str, ...]:
        return systems_by_axis(system, self.frame_reliance)

    def with_own_figures(self, result: StructureResult) -> StructureResult:
        result = replace(
            result,
            seismic_grade=self.grades.frame if self.has_grade else None,
            detailing_grade=self.detailing.frame if self.has_grade else None,
            period_reduction=self.period_factor,
            vertical_action_kN=self.vertical.total or None,
        )
        if not (shares := self.overturning_shares):
            return result
        return replace(
            result,
            wall_grade=self.grades.wall,
            frame_overturning_x=shares[0],
            frame_overturning_y=shares[1],
            walls=tuple(self.walls_by_hand),
        )

    def idealisation(self, structure: Structure) -> Idealisation | None:
        floors, model = Response.idealisation(self, structure), self.model
        blocks, first_panel = model.frame.blocks, len(model.frame.blocks) - len(model.panels)
        walls = [
            IdealWall(p.wall.element, p.plane.panel.storey.name, p.origin, p.plane.panel.heading, p.shell, block.nodes)
            for p, block in zip(model.pieces, blocks, strict=False)
        ]
        infills = zip(model.infills, blocks[len(walls) : first_panel], strict=False)
        panels = zip(model.panels, blocks[first_panel:], strict=True)
        return floors and Idealisation(
            structure,
            floors.floors,
            floors.shapes,
            [ideal_pier(forces.limb.plane.panel, forces.limb.pier) for forces in self.limbs],
            model.frame,
            [segment.member for segment in model.segments],
            walls,
            [(block.nodes, infill.stiffness) for infill, block in infills],
            [(block.nodes, panel.stiffnesses) for panel, block in panels],
            load_cases(self.gravity_cases, self.wind.floor_forces(self.system) if self.wind and self.system else None),
            model.spreading,
        )


@dataclass(frozen=True)
class Solution:
    """A model with its floors' stiffness, ready to be loaded."""

    loaded: LoadedStructure
    model: FrameModel
    lifts: list[Lift]
    spans: list[Span]
    stacks: Stacks
    system: LateralSystem

    @classmethod
    def of(cls, loaded: LoadedStructure) -> "Solution":
        _refuse_hanging(loaded.structure)
        in_roofs = roof_bars(loaded.structure) if loaded.project.analysis.floors != "rigid" else []
        framing = framing_of(loaded.structure, loaded.weights, frame_options(loaded), in_roofs)
        model = framing.model
        _refuse_left_out(loaded.structure, model)
        note_model(loaded, model)
        stacks = between_floors(framing.lifts)
        system = floor_system(model, loaded.weights, stacks)
        if system.modes.periods[0] > _MECHANISM_PERIOD:
            raise NotAnalysable(
                msg("the floors can sway almost freely, so it is a mechanism; check its releases and supports")
            )
        return cls(loaded, model, framing.lifts, framing.spans, stacks, system)

    def with_elastic_floors(self) -> "Solution":
        """Where they are needed, which depends on the structural system."""
        model = with_elastic_floors(self.loaded, self.model, self.lifts, self.system.modes.periods[0])
        if not model.elastic_plates:
            return replace(self, model=model)
        return replace(self, model=model, system=floor_system(model, self.loaded.weights, self.stacks, self.system))

    def response(
        self,
        method: Text,
        actions: Sequence[Floats],
        earthquake: Earthquake,
        gravity: Gravity,
        shares: tuple[float, ...],
    ) -> FrameResponse:
        """`actions` are the floor forces along each axis that `earthquake` holds the displacements of."""
        model, structure, hazard, axes = self.model, self.loaded.structure, self.loaded.hazard, earthquake.axes
        reliance = frame_reliance(model, shares)
        frame_governs = max(reliance) > rc_grades.FRAME_SHARE.values["graded as frame"]
        as_frame = self._graded_system == "rc-frame" or (structure.system in DUAL and frame_governs)
        detailing = self._grades(hazard.detailing_intensity, as_frame)
        raised = {storey: np.array([axis.storeys[storey].wall_factor for axis in axes]) for storey in structure.storeys}
        standing = gravity.in_bars
        upward, edition = vertical_action(self.loaded, model, self.spans), self.loaded.project.edition
        gravity_cases = self._gravity_cases(gravity)
        limbs, spandrels = wall_forces(gravity_cases.cuts, gravity, standing, earthquake, raised)
        swaying = earthquake.in_bars(model, frame_factors(model, axes))
        if upward.total:
            for index, each in enumerate(limbs):
                own = upward.of_storey[each.limb.storey] * np.abs(each.gravity)
                limbs[index] = replace(each, seismic=vertical.with_vertical(edition, each.seismic, own))
        return FrameResponse(
            method=method,
            axes=axes,
            system=self.system,
            equilibrium=self._balances(actions, earthquake, gravity),
            reactions=frame_reactions(model, gravity, earthquake) if self.loaded.project.has_soil else None,
            model=model,
            spans=self.spans,
            lifts=self.lifts,
            damping=self.loaded.spectrum.damping,
            gravity=standing,
            seismic=vertical.with_vertical(edition, swaying, upward.of_bar[:, None] * np.abs(standing)),
            vertical=upward,
            links=links_of(model, self.spans),
            free_moments=gravity.loads.free_moments,
            gravity_cases=gravity_cases,
            landings=gravity.paths.landings(self.loaded.weights.patches.weights[:, 2]),
            limbs=limbs,
            spandrels=spandrels,
            infill_shears=self._infill_shears(earthquake),
            overturning_shares=shares,
            frame_reliance=reliance,
            stability=tuple(stability(structure, self.system, axis) for axis in (0, 1)),
            grades=self._grades(hazard.measures_intensity, as_frame),
            detailing=detailing.under_high_transfer() if has_high_transfer(self.loaded) else detailing,
            as_frame=as_frame,
        )

    def earthquake(
        self, axes: tuple[AxisResponse, AxisResponse], shapes: Floats, amplitudes: Sequence[Floats]
    ) -> Earthquake:
        """The floors move along each axis by `shapes` times its `amplitudes`."""
        loaded, frame = self.loaded, self.model.frame
        what, key = msg("Two directions at once"), "analysis.two_directions"
        why = msg("they are combined when the displacement ratio passes 1.2 (5.1.1)")
        both = loaded.assumptions.default(loaded.project.analysis.two_directions, _twists(axes), what, why, key, "low")
        headings = {span.members[0].way for span in self.spans}
        headings |= {tuple(piece.plane.panel.heading.tolist()) for piece in self.model.pieces}
        off_axis = np.abs(np.reshape(list(headings), (-1, 2))).min(axis=1)
        skew = bool((off_axis > np.sin(np.radians(action.OBLIQUE_DEGREES.values))).any())
        accidental = frame.follow(np.column_stack([axis.accidental for axis in axes]))
        return Earthquake(axes, frame.follow(shapes), amplitudes, accidental, both, skew)

    def _gravity_cases(self, gravity: Gravity) -> GravityCases:
        """The checks of the ground, and of light roofs under suction, put loads of their own on the frame."""
        project, plates = self.loaded.project, self.loaded.structure.floors.plates
        is_loaded_again = project.has_soil or any(plate.floor_type == "timber" for plate in plates)
        loads = LiveLoads(self.loaded.weights.patches, project.edition)
        return GravityCases(self.model, gravity.frame, self.spans, loads, gravity.paths, not is_loaded_again)

    @property
    def _graded_system(self) -> str:
        """A mixed structure takes the grades of the concrete system that it is nearest to."""
        system = self.loaded.structure.system
        if system != "mixed":
            return system
        return "rc-frame-wall" if self.model.pieces else "rc-frame"

    def _grades(self, intensity: int, as_frame: bool) -> Grades:
        system, height = self._graded_system, self.loaded.structure.height
        if system.startswith("steel-"):
            grade = steel.seismic_grade(intensity, height)
            return Grades(grade, grade, grade)
        longest = max((span.length for span in self.spans), default=0.0)
        return rc_grades.seismic_grades(system, intensity, height, longest, as_frame, bool(self.lifts))

    def _balances(self, actions: Sequence[Floats], earthquake: Earthquake, gravity: Gravity) -> list[Balance]:
        balances = [Balance(msg("Vertical reactions against the weight"), gravity.reaction, gravity.loads.total, "kN")]
        rho = earthquake.axes[0].rho
        for axis, forces in enumerate(actions):
            held = float(cqc(earthquake.modal(axis, self.model.frame.reaction)[axis], rho))
            applied = float(cqc(forces[axis::3].sum(axis=0), rho))
            what = msg("Base reactions against the seismic load along {axis}", axis="xy"[axis])
            balances.append(Balance(what, held, applied, "kN"))
        return balances

    def _infill_shears(self, earthquake: Earthquake) -> dict[Infill, float]:
        """What each panel takes at the frame's drift, whether or not its stiffness is in the model."""
        infills = self.model.infills
        if not infills:
            return {}
        blocks = [Block(np.array([self.model.nodes[node] for node in each.nodes]), each.matrices) for each in infills]
        shears = earthquake.of(
            lambda moved: np.array([block.read(moved) for block in blocks]), [each.storey for each in infills]
        )
        return dict(zip(infills, shears[:, 0].tolist(), strict=True))


def analyse_frame(loaded: LoadedStructure) -> FrameResponse:
    solution, spectrum = Solution.of(loaded), loaded.spectrum
    model, system = solution.model, solution.system
    structure, is_braced = loaded.structure, any(s.member.form == "brace" for s in model.segments)
    shares = _settle_system(solution) if model.pieces else ()
    if structure.found_system == "steel-braced" and links_of(model, solution.spans):
        structure.found_system = "steel-eccentric-braced"
        structure.system = loaded.project.building.system or structure.found_system
    solution = solution.with_elastic_floors()
    model, system = solution.model, solution.system
    rho = correlation(system.modes.periods, spectrum.damping)
    by_axis = systems_by_axis(structure.system, frame_reliance(model, shares))
    period_factor = period_reduction(loaded, "rc-frame" if "rc-frame" in by_axis else structure.system)
    forces, displacements = zip(*(system.modal_action(axis, spectrum, period_factor) for axis in (0, 1)), strict=True)
    x, y = (respond(system, loaded.weights, a, forces[a], displacements[a], rho, loaded.eccentricity()) for a in (0, 1))
    for axis, own in enumerate((x, y) if model.elastic_plates else ()):
        take_rigid_ratios(own, loaded, system.rigid, axis, period_factor)
    # Gravity first: solving it takes the most memory.
    gravity = Gravity.on(model, model.under_gravity, loaded.weights.patches)
    amplitudes = [np.diag(system.amplitudes(axis, spectrum, period_factor)) for axis in (0, 1)]
    earthquake = solution.earthquake((x, y), system.mode_motions, amplitudes)
    for axis, own in enumerate((x, y)):
        period = period_factor * system.period_along(axis)
        least = action.min_shear_coefficient(loaded.project.edition, loaded.hazard.pga, period, _twists((x, y)))
        is_tall_concrete = loaded.is_tall and structure.system.startswith("rc-")
        if with_walls := is_tall_concrete and by_axis[axis] != "rc-frame":
            compare_as_walls(own.storeys)
        transfer_level = structure.transfer_level if loaded.has_tall_transfer else None
        adjust(own.storeys, least, period, spectrum.tg, loaded.is_tall, transfer_level)
        if is_tall_concrete:
            add_second_order(own.storeys, stability(structure, system, axis) if with_walls else None)
        for storey, each in own.storeys.items():
            eased = least * each.carried / (each.shear * each.min_shear_factor)  # a fall stops at the least shear
            each.force_factor *= float(max(loaded.adjustment.storey_factors.get((storey, axis), 1.0), min(eased, 1.0)))
        if model.pieces or (is_braced and structure.system.startswith("steel-")):
            raise_to_least_shares(loaded, model, solution.lifts, axis, own, earthquake)
    response = solution.response(_method(model), forces, earthquake, gravity, shares)
    by_hand = SecondOpinion(loaded, model, system, response.spans, solution.stacks, period_factor)
    opinions = [opinion for axis in (0, 1) for opinion in by_hand.along(axis, earthquake, shares)]
    return replace(response, second_opinions=opinions, period_factor=period_factor, walls_by_hand=by_hand.walls())


def _method(model: FrameModel) -> Text:
    if model.elastic_plates:
        return msg(
            "3D model with elastic floors, modal response spectrum, CQC; "
            "ratios of displacement, period and stiffness with rigid floors"
        )
    if model.pieces:
        return msg("3D bars and wall shells with rigid floors, modal response spectrum, CQC")
    return msg("3D frame with rigid floors, modal response spectrum, CQC")


def _refuse_hanging(structure: Structure) -> None:
    """Forces would mean nothing with a row of columns hanging from the floors that they should carry."""
    for storey in structure.floors.main_storeys:
        columns = [m for m in structure.graph.members_in(storey, "column") if m.bottom < storey.cut_height < m.top]
        hanging = sum(column in structure.graph.floating for column in columns)
        if hanging > max(1, _MOST_LEFT_OUT * len(columns)):
            reason = msg(
                "{count} columns of {storey} stand on nothing; if they stand on a slope, model their "
                'footings or set support = "fixed"',
                count=hanging,
                storey=storey.title,
            )
            raise NotAnalysable(reason)


def _refuse_left_out(structure: Structure, model: FrameModel) -> None:
    for role in ("column", "bearing-wall"):
        count = sum(member.role == role for member in structure.members)
        lost = sum(member.role == role for member in (*model.unattached, *model.mechanisms))
        if lost <= _MOST_LEFT_OUT * max(count, len(model.pieces)):
            continue
        counts = {"lost": lost, "count": count}
        if role == "column":
            reason = msg("{lost} of its {count} columns do not reach the ground or are mechanisms", **counts)
        else:
            reason = msg("{lost} of its {count} walls do not reach the ground or are mechanisms", **counts)
        raise NotAnalysable(reason)


def _settle_system(solution: Solution) -> tuple[float, ...]:
    """The frame's share of overturning under the specified forces, and the system that follows from it."""
    loaded, system, structure = solution.loaded, solution.system, solution.loaded.structure
    rho, shares = correlation(system.modes.periods, loaded.spectrum.damping), []
    for axis in (0, 1):
        forces, _ = system.modal_action(axis, loaded.spectrum, 1.0)
        shears = {storey: float(cqc(system.shear(storey, axis, forces), rho)) for storey in structure.storeys}
        specified = system.specified_forces(axis, shears)
        shares.append(overturning_share(solution.model, solution.lifts, system, axis, specified))
    structure.found_system = system_by_share(structure.found_system, shares)
    structure.system = loaded.project.building.system or structure.found_system
    structure.system_reason = _with_shares(structure.system_reason, *shares)
    return tuple(shares)


def _with_shares(reason: str, x: float, y: float) -> str:
    """A structure may be analysed again, and its new shares then take the place of the old."""
    if isinstance(reason, English):
        reason = reason.message.values.get("by_layout", reason)
    message = msg(
        "{by_layout}; the frame takes {x:.0%} and {y:.0%} of the overturning along x and y", by_layout=reason, x=x, y=y
    )
    return english(message)


def _twists(axes: Sequence[AxisResponse]) -> bool:
    ratios = (own.displacement_ratio or 1.0 for axis in axes for s, own in axis.storeys.items() if not s.rooftop)
    return max(ratios, default=1.0) > regularity.TORSION.values["irregular"]
