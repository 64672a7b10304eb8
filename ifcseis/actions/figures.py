"""The figures of a structure, as they appear in the results."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ifcseis.actions.response import Opinion, Response
from ifcseis.actions.storeys import STIFFNESS_DEFINITION, AxisResponse
from ifcseis.arrays import Floats
from ifcseis.idealise.loads.masses import Weights, combined
from ifcseis.mechanics.modal import cqc
from ifcseis.model.hazard import Hazard
from ifcseis.model.results import DirectionResult, ModeResult, OpinionResult, SiteResult, StoreyResult, StructureResult
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure
from ifcseis.text import english

_LOCAL = 0.5  # a mode with more of its energy in the deformation of floors is theirs, not the building's


def as_fraction(ratio: float) -> str:
    """A drift as engineers write it, rounded against the building."""
    return f"1/{int(1 / max(ratio, 1e-7) + 1e-6)}"


def site_result(hazard: Hazard) -> SiteResult:
    spectrum = hazard.spectrum
    return SiteResult(
        hazard.intensity,
        hazard.pga,
        hazard.site_class,
        hazard.group,
        hazard.category,
        spectrum.alpha_max,
        spectrum.tg,
        spectrum.damping,
        hazard.borehole.velocity,
        hazard.borehole.overburden,
    )


def structure_result(structure: Structure, weights: Weights, datum: float, outcome: Response | str) -> StructureResult:
    """`outcome` is the response, or the reason why there is none."""
    response = None if isinstance(outcome, str) else outcome
    result = StructureResult(
        name=structure.name,
        system=structure.system,
        system_reason=structure.system_reason,
        height_m=round(structure.height, 3),
        axis_angle_deg=round(float(np.degrees(structure.placement.angle)), 4) + 0.0,
        analysed=response is not None,
        not_analysed_because=outcome if isinstance(outcome, str) else None,
        storeys=tuple(_storey(structure, level, weights, datum, response) for level in structure.floors.levels),
    )
    if response is None:
        return result
    charts = tuple(chart for shaft in response.shafts for chart in shaft.charts(datum))
    result = replace(result, method=english(response.method), damping=response.damping, charts=charts)
    result = response.with_own_figures(result)
    if (system := response.system) is None:
        return result
    x, y = (system.modes.effective_mass(system.influence(axis)) for axis in (0, 1))
    rows = np.column_stack([system.modes.periods, x, y, system.torsion_shares, system.deformation_shares]).tolist()
    modes = (ModeResult(*row) for row in rows)
    return replace(
        result,
        modes=tuple(replace(mode, local=mode.floor_deformation > _LOCAL) for mode in modes),
        period_ratio=system.period_ratio,
        effective_mass_x=system.effective_mass(0),
        effective_mass_y=system.effective_mass(1),
        stiffness_definition=english(STIFFNESS_DEFINITION),
        second_opinions=tuple(map(_opinion, response.second_opinions)),
    )


def _opinion(opinion: Opinion) -> OpinionResult:
    what, method, unit = english(opinion.what), english(opinion.method), english(opinion.unit)
    return OpinionResult(what, method, opinion.found, opinion.by_hand, unit)


def _storey(
    structure: Structure, storeys: Sequence[Storey], weights: Weights, datum: float, response: Response | None
) -> StoreyResult:
    main = max(storeys, key=lambda storey: (not storey.rooftop, round(storey.area, 1)))
    lump = combined(weights.of_storey[storey] for storey in storeys)
    x = y = DirectionResult()
    centre_of_stiffness = None
    if response:
        x, y = (_direction(storeys, axis) for axis in response.axes)
        if response.system and not structure.is_factory:
            centre_of_stiffness = _in_world(structure, response.system.rigid.centre_of_stiffness(main))
    parts = []
    if len(storeys) > 1:
        parts = [replace(_storey(structure, [part], weights, datum, response), name=part.title) for part in storeys]
    return StoreyResult(
        name=main.name,
        elevation_m=round(main.bottom - datum, 3) + 0.0,
        height_m=round(main.height, 3),
        area_m2=sum(storey.area for storey in storeys),
        weight_kN=lump.weight,
        x=x,
        y=y,
        centre_of_mass_m=_in_world(structure, lump.centre),
        rotary_inertia_t_m2=lump.inertia,
        mass_ratio=weights.mass_ratio(main),
        rooftop=main.rooftop,
        centre_of_stiffness_m=centre_of_stiffness,
        parts=tuple(parts),
        dead_kN=lump.dead,
        live_kN=lump.live,
    )


def _in_world(structure: Structure, point: Floats) -> tuple[float, float]:
    x, y, _ = structure.placement.to_world(np.append(point, 0.0)).round(3).tolist()
    return x, y


def _direction(storeys: Sequence[Storey], axis: AxisResponse) -> DirectionResult:
    """Forces add up over the towers of a level; every other figure is the worst of them."""
    own = [axis.storeys[storey] for storey in storeys]

    def known(name: str) -> list[float]:
        return [float(np.max(value)) for part in own if (value := getattr(part, name)) is not None]

    shear = float(cqc(np.sum([part.modal_shears for part in own], axis=0), axis.rho))
    design_shear = float(cqc(np.sum([part.modal_shears * part.scale for part in own], axis=0), axis.rho))
    design_drift = max(known("design_drifts"), default=None)
    return DirectionResult(
        shear_kN=shear,
        drift_ratio=max(known("drifts"), default=None),
        scale_factor=max(known("scale")),
        design_shear_kN=design_shear,
        design_drift_ratio=design_drift,
        drift=as_fraction(design_drift) if design_drift else None,
        shear_to_weight=shear / sum(known("carried")),
        least_shear_to_weight=max(known("least_shear_coefficient"), default=0.0) or None,
        stiffness_kN_m=sum(known("stiffness")) or None,
        stiffness_ratio=min(known("stiffness_ratio"), default=None),
        displacement_ratio=max(known("displacement_ratio"), default=None),
        stiffness_to_weight=min(known("stiffness_to_weight"), default=None),
        stability_coefficient=max(known("theta"), default=None),
        frame_shear_kN=sum(known("frame_shear")) if known("frame_shear") else None,
        frame_factor=max(known("frame_factor")) if known("frame_shear") else None,
        hand_shear_kN=sum(known("hand_shear")) or None,
        inflection_ratio=max(known("inflection"), default=None),
        hand_inflection_ratio=max(known("hand_inflection"), default=None),
        shear_capacity_kN=sum(known("capacity")) or None,
        wind_shear_kN=sum(known("wind_shear")) if known("wind_shear") else None,
        wind_drift_ratio=max(known("wind_drifts"), default=None),
    )
