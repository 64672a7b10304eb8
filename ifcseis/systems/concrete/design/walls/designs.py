"""The design of wall piers: each one's section, boundary elements and cage, and the forces of all."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ifcseis.actions.frames.wall_forces import LimbForces
from ifcseis.arrays import Floats, Ints, objects
from ifcseis.codes import materials
from ifcseis.codes.combinations import vertical_name
from ifcseis.codes.editions import Edition
from ifcseis.codes.systems import rc_detailing, rc_sections, rc_walls
from ifcseis.codes.systems.rc_sections import rc_section
from ifcseis.design.basic_forces import Thrust, worst_thrusts
from ifcseis.design.modelled_rebar import Room
from ifcseis.design.rows import Later, Texts, as_options, gathered, stacked, tabulated, taken
from ifcseis.design.vertical_leading import vertical_leading
from ifcseis.geometry import plan
from ifcseis.idealise.walls.shells import Limb
from ifcseis.model.storeys import Storey
from ifcseis.systems.concrete.design.basis import Basis
from ifcseis.systems.concrete.design.walls.kinds import PierKind, section_kinds, turns_corner
from ifcseis.systems.concrete.design.walls.needs import Walls
from ifcseis.systems.concrete.design.walls.wall import WallDesign
from ifcseis.text import Text, symbols

_STUB = 2.0  # thicknesses; a shorter pier on a flange is only the flange's own thickness
_Tension = tuple[float, float] | None


def wall_designs(basis: Basis) -> list[WallDesign]:
    found = {row: forces for row, forces in enumerate(basis.response.limbs) if _is_pier(forces.limb)}
    if not found:
        return []
    piers, limbs = list(found.values()), [forces.limb for forces in found.values()]
    # (shear, compression and moment, foot and head, piers)
    gravity, seismic = np.array([own.gravity for own in piers]).T, np.array([own.seismic for own in piers]).T
    (ratios, formula), feet = _axial_ratios(basis, limbs, gravity[1, 0]), _feet(limbs)
    in_plane, kinds = Counter(limb.plane for limb in limbs), section_kinds(piers, basis.loaded.is_tall)
    tensions = _tensions(basis.loaded.project.edition, piers)
    rows = zip(piers, ratios.tolist(), ratios[feet].tolist(), tensions, strict=True)
    walls = [
        _of_limb(basis, own.limb, ratio, base_ratio, kinds[own.section], in_plane[own.limb.plane] == 2, tension)
        for own, ratio, base_ratio, tension in rows
    ]
    table = _forces(basis, walls, gravity, seismic, formula, _thrusts(basis, list(found), walls))
    for row, wall in enumerate(walls):
        wall.table, wall.row = table, row
    for wall, foot in zip(walls, feet.tolist(), strict=True):
        _hold_to_real_moment(basis, wall, piers[wall.row], walls[foot], piers[foot])
    return walls


def _is_pier(limb: Limb) -> bool:
    is_short = limb.end - limb.start < _STUB * limb.pier.thickness
    is_stub = is_short and not limb.columns and (limb.is_flanged(0) or limb.is_flanged(1))
    return limb.wall.material.family == "concrete" and not is_stub


def _feet(limbs: Sequence[Limb]) -> Ints:
    """For each pier, the nearest in plan of those in the lowest storey."""
    lowest = np.flatnonzero([limb.storey.below is None for limb in limbs])
    if not len(lowest):
        return np.arange(len(limbs))
    traces = shapely.linestrings(
        [[limb.plane.panel.point(limb.start), limb.plane.panel.point(limb.end)] for limb in limbs]
    )
    return lowest[shapely.STRtree(traces[lowest]).nearest(shapely.centroid(traces))]


def _concrete_grade(limb: Limb) -> float:
    return min([wall.material.grade for wall in limb.pier.walls])


def _axial_ratios(basis: Basis, limbs: Sequence[Limb], gravity: Floats) -> tuple[Floats, Texts]:
    gamma, area = basis.loaded.project.edition.gamma_g, gathered(limbs, "area")
    fc = tabulated(materials.fc, [_concrete_grade(limb) for limb in limbs])
    formula = symbols(
        "N/(fc·A) = {gamma:g} × {gravity:.0f} kN / ({fc:g} MPa × {area:.3f} m²)",
        gamma=gamma,
        gravity=gravity,
        fc=fc,
        area=area,
    )
    return np.maximum(0.0, gamma * gravity) / (1000 * fc * area), formula


def _tensions(edition: Edition, piers: Sequence[LimbForces]) -> list[_Tension]:
    """In the case of least eccentricity. A flange is pulled whenever its section bends, so the section must be too."""
    _, axial, moment = np.array([forces.gravity[0] for forces in piers]).T
    by_axial, by_moment, on_section = np.array([forces.at_foot for forces in piers]).T  # (cases, piers)
    pulls, moments = -edition.combine_favourable(axial, by_axial), edition.worst(np.abs(moment), by_moment)
    is_pulled = (pulls > 0) & (edition.combine_favourable(gathered(piers, "section_gravity"), on_section) < 0)
    cases = np.divide(moments, pulls, out=np.full(pulls.shape, np.inf), where=is_pulled).argmin(axis=0).tolist()
    return [
        (pulls.item(case, row), moments.item(case, row)) if is_pulled[case, row] else None
        for row, case in enumerate(cases)
    ]


def _of_limb(
    basis: Basis, limb: Limb, ratio: float, base_ratio: float, kind: PierKind, is_paired: bool, tension: _Tension
) -> WallDesign:
    loaded, storey = basis.loaded, limb.storey
    detailing, strengthened = basis.wall_grades(storey)[1], basis.is_strengthened(storey)
    length, thickness, system = limb.pier.width, limb.pier.thickness, loaded.structure.system
    row, supported = rc_walls.row(detailing, loaded.hazard.intensity), system == "rc-frame-supported-wall"
    is_heavy = supported or base_ratio > rc_walls.BOUNDARY_THRESHOLD.values.get(row, np.inf)
    corner = system == "rc-frame-core" and detailing <= 2 and turns_corner(limb)
    confined = corner or (is_heavy and row in rc_walls.CONFINED.values and storey.level <= basis.strengthened_levels)
    flanged = confined and limb.is_flanged(0) and limb.is_flanged(1)  # it bears on no other boundary element
    boundary = rc_walls.boundary(row, confined, strengthened, ratio, length, thickness, flanged, corner)
    supported_zone = strengthened and (supported or basis.is_bottom_frame)
    least_web = rc_walls.least_web_steel(detailing, system != "rc-wall", supported_zone)
    concrete_grade = _concrete_grade(limb)
    least_upright = _least_upright_steel(basis, storey, kind, concrete_grade)
    at_each_end = (least_upright * length - least_web * (length - 2 * boundary.length)) * thickness / 2
    return WallDesign(
        limb=limb,
        members=[*limb.pier.walls, *[column for _, column in limb.columns]],
        storey=storey,
        trace=limb.plane.panel.trace_of(limb.pier),
        grade=detailing,
        strengthened=strengthened,
        section=rc_section(thickness, length, min(boundary.length / 2, 0.15 * length), concrete_grade),
        axial_ratio=ratio,
        boundary=replace(boundary, steel=at_each_end) if at_each_end > boundary.steel else boundary,
        least_web=least_web,
        steel=basis.reinforcement.steel,
        cage=basis.reinforcement.wall(limb.pier.walls, lambda: _room(limb), boundary.length),
        kind=kind,
        is_paired=is_paired,
        tension=tension,
    )


def _least_upright_steel(basis: Basis, storey: Storey, kind: PierKind, concrete_grade: float) -> float:
    """As a ratio of the whole pier."""
    grade = basis.wall_grades(storey)[1]
    if kind == "column":
        return rc_detailing.least_column_steel(
            grade, "with walls", basis.reinforcement.steel.fyk / 1000, concrete_grade
        )
    in_zone, above = rc_walls.SHORT_LIMB_DESIGN.values[grade][2:] if kind == "short-limb" else (0.0, 0.0)
    return in_zone if basis.is_strengthened(storey) else above


def _room(limb: Limb) -> Room:
    panel = limb.plane.panel
    foot = np.append(panel.at((limb.pier.start + limb.pier.end) / 2), limb.heights[0])
    axes = np.array([[0.0, 0.0, 1.0], [*plan.left_of(panel.heading), 0.0], [*panel.heading, 0.0]])
    return Room(foot, axes, limb.heights[1] - limb.heights[0], panel.thickness, limb.pier.width)


def _forces(
    basis: Basis, walls: Sequence[WallDesign], gravity: Floats, seismic: Floats, axial_formula: Texts, basic: Thrust
) -> Walls:
    edition, section, piers = (
        basis.loaded.project.edition,
        stacked([wall.section for wall in walls]),
        np.arange(len(walls)),
    )
    is_pulled = (edition.combine_favourable(gravity[1, 0], seismic[1, 0]) < 0).tolist()
    pulled = {wall.limb.plane for wall, own in zip(walls, is_pulled, strict=True) if own and wall.is_paired}
    raised = np.where([wall.limb.plane in pulled for wall in walls], rc_walls.PULLED_PIER.values, 1.0)
    storeys, kinds = [wall.storey for wall in walls], [wall.kind for wall in walls]
    on_moment, eta = raised * tabulated(lambda storey, kind: _factors(basis, storey, kind), storeys, kinds)
    upward = tabulated(basis.response.vertical.of_storey.__getitem__, storeys)
    rising = vertical_leading(edition, seismic, upward * np.abs(gravity))
    shears, _, moments = edition.combine(np.abs(gravity), seismic)
    worst = shears.argmax(axis=0), piers
    combination = Later(edition.formula, np.abs(gravity[0][worst]), seismic[0][worst])
    formula = Later(_shear_formula, eta, combination)
    return Walls(
        section=section,
        edge_length=gathered(walls, "boundary.length"),
        least_web=gathered(walls, "least_web"),
        axial_ratio=gathered(walls, "axial_ratio"),
        axial_formula=axial_formula,
        actions=_actions(edition, gravity, seismic, on_moment),
        upright=_actions(edition, gravity, rising, on_moment),
        upward=upward,
        shear=eta * shears[worst],
        shear_formula=objects([formula] * len(walls)),
        shear_span=moments.max(axis=0) / np.maximum(shears[worst] * section.h0, 1e-9),
        basic=basic,
        seismic_name=tabulated(basis.basic.seismic_name, upward),
        upright_name=vertical_name(edition),
    )


def _shear_formula(eta: float, combination: Text) -> Text:
    return symbols("{eta:.3g} × ({shear})", eta=eta, shear=combination)


def _factors(basis: Basis, storey: Storey, kind: PierKind) -> tuple[float, float]:
    """On the moment and on the shear: 6.2.7, 6.2.8, and JGJ 3 7.2.2 and 10.2.18."""
    grade = basis.wall_grades(storey)[0]
    if basis.is_strengthened(storey):
        is_ground_wall = basis.loaded.has_tall_transfer and basis.is_under_transfer(storey)
        on_moment = rc_walls.GROUND_WALL_MOMENT.values.get(grade, 1.0) if is_ground_wall else 1.0
        return on_moment, basis.factors(grade).wall_shear
    upper = rc_walls.UPPER_MOMENT.values if grade == 1 else 1.0
    return upper, rc_walls.SHORT_LIMB_DESIGN.values[grade][1] if kind == "short-limb" else upper


def _actions(edition: Edition, gravity: Floats, seismic: Floats, on_moment: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest axial force at each cut, with the moment there."""
    moments = on_moment * edition.combine(np.abs(gravity[2]), seismic[2])
    axials = edition.combine_favourable(gravity[1], seismic[1]), edition.combine(gravity[1], seismic[1])
    return np.vstack(axials), np.vstack([moments, moments])


def _thrusts(basis: Basis, rows: Sequence[int], walls: Sequence[WallDesign]) -> Thrust:
    """In the basic combinations, at the foot and the head of each. `rows` are those of the response's limbs."""
    basic, depths = basis.basic, np.repeat(gathered(walls, "section.h"), 2)
    cuts = basic.limbs[rows].reshape(2 * len(rows), 3, -1)
    found = worst_thrusts(basic, cuts[:, 1], basic.sizes(cuts[:, 2:]), basic.sizes(cuts[:, :1]), depths[:, None])
    return as_options([taken(found, np.arange(end, len(cuts), 2)) for end in (0, 1)])


def _hold_to_real_moment(
    basis: Basis, wall: WallDesign, forces: LimbForces, foot: WallDesign, at_foot: LimbForces
) -> None:
    """6.2.8: in grade 1 at intensity 9, the shear that goes with the real strength of its foot, once that is known."""
    edition, edge, web = basis.loaded.project.edition, foot.cage.edge, foot.cage.vertical
    if not (
        edge and wall.strengthened and basis.loaded.hazard.intensity == 9 and basis.wall_grades(wall.storey)[0] == 1
    ):
        return
    section = foot.section.as_built
    # Spread evenly, the web's rebar bends as half of it would at each end.
    in_web = web.per_metre * max(section.h - 2 * foot.boundary.length, 0.0) / 2 if web else 0.0
    strength = section.column_moment(float(at_foot.gravity[0, 1]), edge.area + in_web, edge.steel.fyk)
    moment = float(edition.combine(abs(at_foot.gravity[0, 2]), at_foot.seismic[0, 2]))
    eta = rc_walls.REAL_MOMENT.values * strength / rc_sections.GAMMA_RE.values["wall"] / max(moment, 1.0)
    shear = float(edition.combine(np.abs(forces.gravity[:, 0]), forces.seismic[:, 0]).max())
    if eta * shear > wall.table.shear[wall.row]:
        wall.table.shear[wall.row] = eta * shear
        wall.table.shear_formula[wall.row] = symbols("1.1·Mu/Mw·Vw = {eta:.3g} × {shear:.1f}", eta=eta, shear=shear)
