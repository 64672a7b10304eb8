"""The walls over and under openings, as coupling beams.

Each bends in double curvature about its mid-span, and is fixed at both ends under the load that stands on it.
"""

from collections.abc import Sequence

import numpy as np

from ifcseis.arrays import Floats, objects
from ifcseis.design.modelled_rebar import Room
from ifcseis.design.rows import gathered, spread, tabulated, worded
from ifcseis.geometry import plan
from ifcseis.idealise.walls.shells import Spandrel
from ifcseis.model.marks import Trace
from ifcseis.systems.concrete.design.basis import Basis
from ifcseis.systems.concrete.design.beams.beam import BeamDesign, Loading, Names, beam_section, hold_to_real_bars
from ifcseis.systems.concrete.design.beams.span_forces import basic_shear_formula

_SHALLOWEST = 0.2


def spandrel_designs(basis: Basis, with_vertical: bool) -> tuple[list[BeamDesign], list[Loading]]:
    """With their loadings, which are in the order of the spans'."""
    found = {row: own for row, each in enumerate(basis.response.spandrels) if (own := _design(basis, each.spandrel))}
    if not found:
        return [], []
    rows, beams = list(found), list(found.values())
    forces, lengths = [basis.response.spandrels[row] for row in rows], gathered(beams, "clear_length")
    edition, grades = basis.loaded.project.edition, [basis.wall_grades(beam.storey)[0] for beam in beams]
    eta, seismic = tabulated(lambda grade: basis.factors(grade).beam_shear, grades), gathered(forces, "seismic")
    shear, racking, moment = (gathered(forces, f"gravity.{name}") for name in ("shear", "racking", "moment"))
    swing = edition.combine(racking, seismic) * lengths / 2
    hogging = swing + edition.gamma_g * moment
    swaying = Loading(
        hogging=(hogging, hogging),
        sagging=(swing, edition.gamma_g * moment, swing),
        shear=edition.combine(shear, eta * seismic),
        shear_formula=worded(edition.formula, shear, seismic, eta),
        gravity_shear=0.0,
        names=Names.all(basis.basic.seismic_name()),
    )
    hold_to_real_bars(basis, beams, swaying, edition.gamma_g * shear)
    basic = _basic(basis, rows, lengths)
    loadings = [swaying, basic, basic._replace(stands_in=True)] if with_vertical else [swaying, basic]
    return beams, [spread(loading, len(beams)) for loading in loadings]


def _design(basis: Basis, spandrel: Spandrel) -> BeamDesign | None:
    box, panel, walls = spandrel.box, spandrel.plane.panel, spandrel.walls
    if walls[0].material.family != "concrete" or box.top - box.bottom < _SHALLOWEST:
        return None
    return BeamDesign(
        members=walls,
        storey=panel.storey,
        section=beam_section(min(wall.core_thickness for wall in walls), box.top - box.bottom, walls),
        clear_length=box.end - box.start,
        grade=basis.wall_grades(panel.storey)[1],
        couples=True,
        transfers=False,
        steel=basis.reinforcement.steel,
        hoop_steel=basis.reinforcement.hoop_steel,
        cage=basis.reinforcement.beam(walls, lambda: _room(spandrel)),
        trace=Trace("beam", panel.point(box.start), panel.point(box.end), panel.thickness),
    )


def _room(spandrel: Spandrel) -> Room:
    box, panel = spandrel.box, spandrel.plane.panel
    axes = np.array([[*panel.heading, 0.0], [*plan.left_of(panel.heading), 0.0], [0.0, 0.0, 1.0]])
    start = np.append(panel.at(box.start), (box.bottom + box.top) / 2)
    return Room(start, axes, box.end - box.start, panel.thickness, box.top - box.bottom)


def _basic(basis: Basis, rows: Sequence[int], lengths: Floats) -> Loading:
    basic, cases = basis.basic, basis.basic.spandrels[rows]
    shears, racking, moments = basic.sizes(cases).swapaxes(0, 1)
    swing = racking * lengths[:, None] / 2
    values = np.array([swing + moments, swing, moments, shears])
    (hogging, at_ends, peak, shear), worst = values.max(axis=2), values.argmax(axis=2)
    hogs, sags, peaks, shears_most = objects(basic.names)[worst]
    dead, live, *wind = (basic.factors[worst[3]] * cases[:, 0]).T
    names, formula = (
        Names((hogs, hogs), (sags, peaks, sags), shears_most),
        worded(basic_shear_formula, dead, live, sum(wind)),
    )
    return Loading((hogging, hogging), (at_ends, peak, at_ends), shear, formula, 0.0, names, sways=False)
