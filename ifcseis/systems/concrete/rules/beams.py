"""Concrete beams, coupling beams and spandrels: their sizes, and the steel that they need."""

from collections import defaultdict
from functools import partial

import numpy as np

from ifcseis.arrays import objects
from ifcseis.checks.concrete_measures import (
    PERCENT,
    ShearCase,
    members_of_all,
    per_metre,
    shear_checks,
    shear_limit,
    size_of,
    static_shear_limit,
    strengths_of,
    worst_shears,
)
from ifcseis.checks.measure import Measure, millimetres, square_millimetres
from ifcseis.checks.remedies import Dimension, each_too_small, larger, noted
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts, for_all
from ifcseis.codes import combinations
from ifcseis.codes.editions import GB55002
from ifcseis.codes.systems import concrete, rc_detailing, rc_grades, rc_sections, rc_walls
from ifcseis.design.rows import chosen, taken
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.model.marks import BeamFigures
from ifcseis.model.storeys import Storey
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.systems.concrete.design.beams.beam import BeamDesign
from ifcseis.text import Text, msg, symbols, translatable

RULES = RuleSet(
    "Concrete beams",
    FrameCase,
    lambda case: bool(case.design.beams),
    needs=translatable("the solids and concrete grades"),
)


@RULES.rule("frame.beam-size", "6.3.1", "Beam size", concrete.BEAM_SIZE, concrete.MANDATORY_SIZE)
def beam_size(case: FrameCase) -> Verdicts:
    """Beams on columns should be 200 mm wide, no deeper than 4 widths, and span 4 depths clear between columns.

    Under GB 55002, less than 200 mm fails (GB 55008 4.4.4).
    """
    by_size, by_span = defaultdict(list), defaultdict(list)
    for design in case.design.beams:
        on_columns, deepest = _ends_on_columns(design), 0.0
        for beam in design.members if on_columns else ():
            by_size[beam.section.web, beam.section.depth, design.storey].append(beam)
            deepest = max(deepest, beam.section.depth)
        if on_columns == 2:
            by_span[round(design.clear_length, 6), deepest, design.storey].append(design)
    for size, beams in by_size.items():
        yield from for_all(each_too_small(_section_sizes(case, *size), "lesser side"), beams, len(beams))
    for (_, depth, _), designs in by_span.items():
        length = designs[0].clear_length
        formula = symbols("{length:.2f} m / {depth:.2f} m", length=length, depth=depth)
        what = msg("The beam's clear span over depth")
        measure = size_of(designs[0], what, round(length / depth, 3), "{:.2f}", formula)
        verdict = measure.at_least(concrete.BEAM_SIZE.values["span/depth"], "warn")
        yield from for_all([verdict], members_of_all(designs), len(designs))


def _ends_on_columns(design: BeamDesign) -> int:
    if not design.span:
        return 0
    nodes = design.span.nodes
    return len([end for end in design.framed_ends if not (nodes[end].planes and nodes[end].walls_under())])


def _section_sizes(case: FrameCase, width: float, depth: float, storey: Storey) -> Verdicts:
    limits = concrete.BEAM_SIZE.values
    measure = Measure(msg("The beam's width"), width, millimetres, storey=storey)
    if case.project.edition is GB55002:
        yield measure.at_least(limits["width"], "fail", msg("mandatory by GB 55008 4.4.4"))
    else:
        yield measure.at_least(limits["width"], "warn")
    formula = symbols("{depth} / {width}", depth=millimetres(depth), width=millimetres(width))
    measure = Measure(msg("The beam's depth over width"), depth / width, storey=storey, formula=formula)
    yield measure.at_most(limits["depth/width"], "warn")


@RULES.rule(
    "frame.beam-shear",
    "6.2.9",
    "Beam shear-compression limit",
    concrete.SHEAR_COMPRESSION,
    rc_grades.FACTORS,
    rc_grades.FACTORS_1989,
    concrete.GAMMA_RE_SHEAR,
    rc_sections.REAL_BARS,
    rc_sections.STATIC_SHEAR,
    *combinations.BASIC,
    basis="strength",
)
def beam_shear(case: FrameCase) -> Verdicts:
    """V = γG·VG + ηvb·γEh·VE against 0.20·fc·b·h0/γRE, or 0.15 for deep and transfer beams; h0 = h − 40 mm.

    In grade 1 frame structures and at intensity 9, known bars give V = 1.1·ΣMbua/ln + VGb. The basic combinations
    and a leading vertical action are held against 0.25·fc·b·h0. Cantilevers and secondary beams take only those.
    """
    yield from _shears(case, msg("The beam's design shear"), couples=False)


@RULES.rule(
    "wall.coupling-shear",
    "6.2.9",
    "Coupling beam shear-compression limit",
    concrete.SHEAR_COMPRESSION,
    rc_walls.COUPLING_FACTOR,
    basis="strength",
)
def coupling_shear(case: FrameCase) -> Verdicts:
    """The same, at the wall's grade, for the wall over and under openings and for short beams between walls."""
    yield from _shears(case, msg("The coupling beam's design shear"), couples=True)


def _shears(case: FrameCase, what: Text, couples: bool) -> Verdicts:
    beams, designs = case.design.beam_table, case.design.beams
    if not (applies := beams.couples[: len(designs)] == couples).any():
        return
    swaying = beams.kinds.each(lambda beam: shear_limit(beam.section, not (beam.is_deep or beam.transfers)))
    static = beams.kinds.each(lambda beam: static_shear_limit(beam.section, beam.couples))
    loadings, limits = beams.loadings, chosen(beams.loadings.sways, swaying, static)
    worst = worst_shears(
        [ShearCase.of(loadings.shear, loadings.shear_formula, loadings.names.shear, limits, beams.section)]
    )
    worst = taken(worst, beams.worst_sections(worst.ratio))
    yield from shear_checks(case.all_beams, what, worst, Dimension.WIDTH).where(applies)


@RULES.rule(
    "frame.beam-steel",
    "6.3.4",
    "Steel that beams need",
    rc_detailing.MOST_BEAM_STEEL,
    rc_detailing.LEAST_BEAM_STEEL,
    rc_detailing.LEAST_STATIC_STEEL,
    rc_detailing.TRANSFER_BEAMS,
    rc_sections.FLEXURE,
    rc_sections.SHEAR,
    rc_sections.GAMMA_RE,
    rc_sections.FLANGE,
    *combinations.BASIC,
    combinations.REDISTRIBUTION,
    basis="strength",
)
def beam_steel(case: FrameCase) -> Verdicts:
    """The bars and hoops that the seismic and basic combinations need, within 6.3.3 and not below the least ratios.

    Over 2.5% is a warning. Over 2.75%, the beam cannot be reinforced and fails. Moments are taken at the faces. In
    the basic combinations they are redistributed, and a cast slab is the beam's flange where it sags. Cantilevers and
    secondary beams take those and any vertical action, with γRE = 1. A tapered beam is designed section by section.
    """
    beams, designs, limits = case.design.beam_table, case.design.beams, rc_detailing.MOST_BEAM_STEEL.values
    rows = beams.worst_sections(beams.steel_ratio)
    ratio, (hogging, sagging, combination) = beams.steel_ratio[rows], taken(beams.governing, rows)
    formula = msg(
        "As/(b·h0) for M = {hogging:+.0f} and {sagging:+.0f} kN·m, {steel}",
        hogging=-hogging,
        sagging=sagging,
        steel=beams.steel.name,
    )
    measures = strengths_of(case.all_beams, msg("The steel ratio that the beam needs"), ratio, PERCENT, formula)
    is_past = ratio > limits["shall"]
    checks = measures.at_most(np.where(is_past, limits["shall"], limits["should"]), np.where(is_past, "fail", "warn"))
    checks = checks.under(combination).remedied(larger, Dimension.DEPTH, beams.section.h[rows], 2)
    checks = checks.remedied(partial(_noting_free_end, case.response.model), objects(designs))
    top, bottom = map(beams.greatest, beams.needed)
    hoops = np.maximum(beams.greatest(beams.hoops_for_shear), beams.least_hoops[rows])
    text = msg(
        "Top {top}, bottom {bottom}, hoops {hoops}.",
        top=square_millimetres(top),
        bottom=square_millimetres(bottom),
        hoops=per_metre(hoops),
    )
    at_start, at_end = (beams.greatest(beams.top_needed(end)) for end in (0, 1))
    figures = BeamFigures(at_start, at_end, bottom, hoops)
    yield from checks.with_needs(text, figures, top_mm2=top, bottom_mm2=bottom, hoops_mm2_per_m=hoops)


def _noting_free_end(model: FrameModel, verdict: Verdict, beam: BeamDesign) -> Verdict:
    if verdict.status != "fail" or not (span := beam.span):
        return verdict
    if not (span.overhangs or any(len(model.bars_at[node]) == 1 and node not in model.carried for node in span.nodes)):
        return verdict
    doubt = msg(
        "It is taken as a cantilever of {length:.1f} m. If a wall bears its free end, state that wall's role.",
        length=beam.clear_length,
    )
    return noted(verdict, doubt)
