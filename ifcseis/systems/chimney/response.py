"""Chimneys by their modes: standing alone, and coupled with the building whose roof they stand on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from ifcseis.actions.lateral import LateralSystem, Probes
from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.actions.reactions import Reactions
from ifcseis.actions.response import Balance, Opinion, Response
from ifcseis.actions.shafts import Shaft, shears_and_moments
from ifcseis.actions.storeys import AxisResponse, StoreyResponse
from ifcseis.arrays import Floats
from ifcseis.codes import action
from ifcseis.codes.action import Spectrum
from ifcseis.codes.systems import chimneys
from ifcseis.errors import NotAnalysable
from ifcseis.mechanics.frame import Frame
from ifcseis.mechanics.modal import G, correlation, natural_modes
from ifcseis.mechanics.piers import plan_map
from ifcseis.model.elements import Member
from ifcseis.model.idealisation import Idealisation
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure
from ifcseis.systems.chimney.cantilever import cantilever
from ifcseis.text import msg

_SPREAD = 1.2


@dataclass(frozen=True, kw_only=True)
class ChimneyResponse(Response):
    frame: Frame

    def idealisation(self, structure: Structure) -> Idealisation | None:
        ideal = super().idealisation(structure)
        return ideal and replace(ideal, frame=self.frame, bar_members=structure.chimneys[0])


def analyse_chimney(loaded: LoadedStructure) -> ChimneyResponse:
    structure, weights = loaded.structure, loaded.weights
    if structure.found_system != "chimney":
        raise NotAnalysable(msg("no shaft stands by itself; give its solids the role chimney"))
    (segments,), storeys = structure.chimneys, structure.storeys
    spectrum, lumps = _spectrum(loaded, segments), [weights.of_storey[storey] for storey in storeys]
    frame = cantilever(segments, np.array([lump.centre for lump in lumps]))
    moves = np.concatenate([np.zeros((1, 2, 3 * len(lumps))), frame.plan_motion(np.arange(len(lumps)) + 1)])
    probes = {
        storey: Probes([[segments[k]]], moves[[k + 1]], moves[[k]], np.array([storey.height]), np.ones(1, bool))
        for k, storey in enumerate(storeys)
    }
    system = LateralSystem(frame.floor_stiffness, lumps, {storey: [k] for k, storey in enumerate(storeys)}, probes)
    rho = correlation(system.modes.periods, spectrum.damping)
    axes, effects, modal, balances = [], [], [], []
    for axis in (0, 1):
        forces, sways = system.modal_action(axis, spectrum, 1.0)
        effects.append(shears_and_moments(segments, forces[axis::3], rho))
        own = {}
        for storey, shear in zip(storeys, effects[axis][0].tolist(), strict=True):
            by_mode, drifts = system.shear(storey, axis, forces), system.drift_ratios(storey, axis, sways, rho)
            own[storey] = StoreyResponse(shear, by_mode, weights.carried[storey].weight, drifts)
        axes.append(AxisResponse(own, rho, np.zeros(len(forces))))
        modal.append(-frame.support_forces(frame.follow(sways)))
        held = float(np.sqrt(modal[axis][0, axis] @ rho @ modal[axis][0, axis]))
        what = msg("Base reactions against the seismic load along {axis}", axis="xy"[axis])
        balances.append(Balance(what, held, own[storeys[0]].shear, "kN"))
    axial, (shears, moments) = _weights_above(loaded, segments), np.stack(effects, axis=1)
    base = axes[0].storeys[storeys[0]]
    first = float(np.hypot(*base.modal_shears[:2])) / base.shear  # the first pair, which a round shaft shares
    gravity = np.array([[0, 0, -axial[0], 0, 0, 0]])
    return ChimneyResponse(
        method=msg("tapered cantilever, modal response spectrum, CQC"),
        damping=spectrum.damping,
        axes=(axes[0], axes[1]),
        system=system,
        equilibrium=balances,
        second_opinions=[_rayleigh(segments, system, frame)],
        reactions=Reactions(frame.xyz[:1], segments[:1], gravity, modal, [np.zeros((1, 6))] * 2, rho),
        shafts=[Shaft(segments, axial, shears, moments, first_mode_share=first)],
        frame=frame,
    )


def _spectrum(loaded: LoadedStructure, segments: Sequence[Member]) -> Spectrum:
    own = loaded.spectrum
    if segments[0].material.family != "steel" or own.of_1989 or "damping" in loaded.project.analysis.model_fields_set:
        return own
    damping, why = chimneys.STEEL_DAMPING.values, msg("for an unlined steel chimney")
    loaded.assumptions.note(msg("Damping"), f"{damping:g}", why, "analysis.damping", "medium")
    return replace(own, damping=damping)


def _weights_above(loaded: LoadedStructure, segments: Sequence[Member], heights: Floats | None = None) -> Floats:
    """Of the shaft with its lining, over some heights or else the segments' feet."""
    own = loaded.weights.patches.items
    if loaded.structure.system != "chimney":
        hull = segments[0].outline.convex_hull
        own = [p for p in own if p.body and p.body.element.role == "chimney" and hull.intersects(p.figure)]
    bottom, top, weight = np.array([(patch.bottom, patch.top, patch.gravity) for patch in own]).reshape(-1, 3).T
    heights = np.array([segment.bottom for segment in segments]) if heights is None else heights
    return np.asarray(np.clip((top - heights[:, None]) / np.maximum(top - bottom, 1e-9), 0, 1) @ weight)


def _rayleigh(segments: Sequence[Member], system: LateralSystem, frame: Frame) -> Opinion:
    """In bending alone, by the moment-area method, under the weights turned sideways."""
    weights, lengths = G * system.masses[::3], np.array([segment.length for segment in segments])
    arms = np.maximum(np.cumsum(lengths)[:, None] - (np.cumsum(lengths) - lengths / 2), 0)
    sways = arms @ (lengths * (weights @ arms) / np.minimum(frame.bars.ei_y, frame.bars.ei_z))
    period = 2 * np.pi * np.sqrt(weights @ sways**2 / (G * weights @ sways))
    method = msg("the energy method in bending alone")
    return Opinion(msg("The first period"), method, float(system.modes.periods[0]), float(period), "s", _SPREAD)


def rooftop_shafts(loaded: LoadedStructure, response: Response) -> list[Shaft]:
    """By the coupled modes. On a building that takes the base shear method, at least three times that (5.2.4)."""
    structure, found, by_base_shear = loaded.structure, [], loaded.structure.system.endswith("masonry")
    for segments in structure.chimneys:
        spectrum, frame = _spectrum(loaded, segments), cantilever(segments, np.array([s.end[:2] for s in segments]))
        middles = np.array([segment.middle[2] for segment in segments])
        weights = np.maximum(-np.diff(_weights_above(loaded, segments, middles), append=0.0), 1e-6)
        storey = structure.floors.holding(segments[0].bottom, segments[0].start)
        effects, amplifications = [], []
        for axis in (0, 1):
            stiffness = np.linalg.inv(np.linalg.inv(frame.floor_stiffness)[axis::3, axis::3])
            tripled = action.APPENDAGE_FACTOR.values * weights * _coefficients(loaded, response, segments, axis)
            own = shears_and_moments(segments, tripled[:, None], np.eye(1))
            if system := response.system:
                model = _coupled(system, storey, segments, axis, stiffness, weights, response.period_factor)
                coupled = _modal(segments, *model, spectrum)
                own = np.maximum(own, coupled) if by_base_shear else coupled
            effects.append(own)
            on_ground = _modal(segments, stiffness, weights / G, np.ones(len(weights)), spectrum)
            amplifications.append(own[0, 0] / on_ground[0, 0])
        axial, (shears, moments) = _weights_above(loaded, segments), np.stack(effects, axis=1)
        found.append(Shaft(segments, axial, shears, moments, amplification=float(max(amplifications))))
    return found


def _coefficients(loaded: LoadedStructure, response: Response, segments: Sequence[Member], axis: int) -> Floats:
    """The base shear method's force on a unit weight at the head of each segment."""
    base, lumps = loaded.structure.floors.base, loaded.weights.of_storey
    shear = sum(own.shear for storey, own in response.axes[axis].storeys.items() if storey.below is None)
    heights = np.array([segment.top for segment in segments]) - base
    return np.asarray(shear * heights / sum(lump.weight * (storey.top - base) for storey, lump in lumps.items()))


def _coupled(
    system: LateralSystem,
    storey: Storey,
    segments: Sequence[Member],
    axis: int,
    stiffness: Floats,
    weights: Floats,
    period_factor: float,
) -> tuple[Floats, Floats, Floats]:
    """Stiffness, masses and influence of the floors and then the shaft. The roof does not tilt."""
    place, size = segments[0].start[:2], len(system.masses)
    floor = min(system.floors_of[storey], key=lambda index: float(np.hypot(*(system.lumps[index].centre - place))))
    relative, masses = np.hstack([np.zeros((len(weights), size)), np.eye(len(weights))]), system.masses.copy()
    relative[:, 3 * floor : 3 * floor + 3] = -plan_map(place[None], np.eye(2)[[axis]], system.lumps[floor].centre)
    # The floor's weight had the shaft's in it.
    masses[3 * floor + axis] -= min(weights.sum() / G, masses[3 * floor + axis] / 2)
    building = block_diag(system.stiffness / period_factor**2, np.zeros_like(stiffness))
    whole = building + relative.T @ stiffness @ relative
    return whole, np.append(masses, weights / G), np.append(system.influence(axis), np.ones(len(weights)))


def _modal(
    segments: Sequence[Member], stiffness: Floats, masses: Floats, influence: Floats, spectrum: Spectrum
) -> Floats:
    modes = natural_modes(stiffness, masses)
    forces = modes.forces(influence, np.array([spectrum.alpha(period) for period in modes.periods]))
    return shears_and_moments(segments, forces[-len(segments) :], correlation(modes.periods, spectrum.damping))
