"""Where masonry needs tie or core columns, and whether the model has them: GB 50011 7.3 and 7.4."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import shapely

from ifcseis.arrays import Geometry
from ifcseis.checks.cases import Case
from ifcseis.checks.measure import Measure, millimetres
from ifcseis.checks.remedies import advised
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.codes.editions import GB55002, GBJ11
from ifcseis.codes.systems import masonry_limits as code
from ifcseis.idealise.walls.panels import Panel
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.systems.masonry.beam_bearings import bearings_of
from ifcseis.systems.masonry.case import MasonryCase
from ifcseis.systems.masonry.stair_wells import stairs_of, straight_flights
from ifcseis.systems.masonry.tie_places import Place, TiePlaces, places_at, tie_gaps
from ifcseis.text import Text, listing, msg, recased, sentences, term, translatable

RULES = RuleSet(
    "Masonry: tie and core columns", MasonryCase, needs=translatable("tie columns and stairs, modelled or stated")
)
_TIE_TABLES = (code.LOW_BUILDING, code.TIE_PLACES)
_NEAR_LIMIT = 1.5  # half a storey


def has_tie_columns(case: Case) -> bool:
    return any(member.role == "tie-column" for member in case.structure.members)


@RULES.rule("masonry.confinement", "5.5.8", "Tie columns in every building", standard="GB 55002")
def confinement(case: MasonryCase) -> Verdicts:
    """Under GB 55002 even a building that is too low for tables 7.3.1 and 7.4.1 must have tie or core columns.

    The clause names no places, so in such a building an outer corner without one is a warning.
    """
    if case.project.edition is not GB55002:
        return
    stated, message = case.project.masonry.tie_columns, msg("Every masonry building needs tie or core columns.")
    if has_tie_columns(case):
        yield Verdict("pass", message)
        if stated != "as-required" and not _tier(case)[0]:
            yield from _bare_corners(case)
    elif stated == "as-required":
        yield Verdict("pass", message, caveat=msg("Rests on masonry.tie_columns, not on the model."))
    elif stated == "none":
        remedy = msg("Add them, at least at the outer corners and the stair wells.")
        yield Verdict("fail", sentences(message, msg("This one has none.")), remedy=remedy)
    elif not _tier(case)[0]:  # or the table's own rule asks for them
        yield Verdict("not_checked", sentences(message, msg("Model them, or set masonry.tie_columns.")))


def _bare_corners(case: MasonryCase) -> Verdicts:
    for storey in case.masonry_storeys:
        corners = places_at("", (j for j in case.response.plans[storey].junctions if j.kind == "outer corner"))
        if walls := [wall for corner in corners if not corner.is_tied for wall in corner.walls]:
            message = msg("These walls meet at an outer corner that has no tie or core column.")
            yield Verdict("warn", message, walls, storey, remedy=msg("Add the missing ones."))


@RULES.rule("masonry.tie-columns", "7.3.1", "Tie columns", code.TIE_TIERS, code.TIE_TIERS_1989, *_TIE_TABLES)
def tie_columns(case: MasonryCase) -> Verdicts:
    """The places of table 7.3.1. Few cross walls, a side corridor or gallery, and autoclaved brick add storeys.

    A missing column fails if the model has any, or if `masonry.tie_columns = "none"`. A model with none is
    `not_checked`, and the places are listed. Stair wells and the ends of flights are found from modelled stairs, and
    lift wells from walled holes in the floor. An inner pier is small under 0.8 m.
    """
    if case.row != "block":
        yield from _columns(case)


@RULES.rule("masonry.core-columns", "7.4.1", "Core columns", code.CORE_TIERS, *_TIE_TABLES)
def core_columns(case: MasonryCase) -> Verdicts:
    """The same for block walls, by table 7.4.1. The number of filled cores at each place is not checked.

    A `core_fill` of 10% or more stands for the cores beside openings and along cross walls.
    """
    if case.row == "block":
        yield from _columns(case)


def _names(case: MasonryCase) -> tuple[Text, Text]:
    """What one column and several are called."""
    return (msg("core column"), msg("core columns")) if case.row == "block" else (msg("tie column"), msg("tie columns"))


def _tier(case: MasonryCase) -> tuple[int, Text]:
    """The row of the table, and what it was entered with."""
    edition, intensity = case.project.edition, case.hazard.detailing_intensity
    counted = code.storeys_for_ties(
        edition,
        intensity,
        case.extent.storeys,
        scarcity=case.scarcity,
        side_corridor=case.extent.storeys > 1 and case.has_side_corridor,
        autoclaved=case.is_weak_autoclaved,
    )
    basis = msg("{count} counted storeys at intensity {intensity}", count=counted, intensity=intensity)
    return code.tie_column_tier(edition, case.row, intensity, counted), basis


def _columns(case: MasonryCase) -> Verdicts:
    structure, (tier, basis), (_, columns) = case.structure, _tier(case), _names(case)
    if tier == 0:
        yield Verdict("pass", msg("The table requires no {columns} for {basis}.", columns=columns, basis=basis))
        return
    for storey, wall_plan in case.response.plans.items():
        yield columns_at(case, storey, TiePlaces(case, wall_plan, tier).required(), basis)
    if structure.storey_count == 1 or case.project.masonry.tie_columns == "as-required":
        return
    if not stairs_of(structure):
        message = msg(
            "The model has no stairs, so the {columns} of stair and lift wells are not checked.", columns=columns
        )
        yield Verdict("not_checked", message)
    elif case.project.edition is not GBJ11 and not any(straight_flights(structure, s) for s in structure.storeys):
        message = msg(
            "No stair is modelled as straight flights, so the {columns} at their ends are not checked.", columns=columns
        )
        yield Verdict("not_checked", message)


def columns_at(case: MasonryCase, storey: Storey, places: list[Place], basis: Text) -> Verdict:
    """Whether each place has its column, in the model or by the user's word."""
    column, columns = _names(case)
    if not (missing := [place for place in places if not place.is_tied]):
        message = msg(
            "All {count} places that need a {column} have one ({basis}).", count=len(places), column=column, basis=basis
        )
        return Verdict("pass", message, storey=storey)
    stated, counts = case.project.masonry.tie_columns, Counter(place.kind for place in missing)
    tally = listing(msg("{count} at {places}", count=count, places=kind) for kind, count in counts.items())
    if stated == "as-required":
        message = msg("{columns} are needed: {tally}.", columns=recased(columns, str.capitalize), tally=tally)
        return Verdict("pass", message, storey=storey, caveat=msg("Rests on masonry.tie_columns, not on the model."))
    walls = [wall for place in missing for wall in place.walls]
    values = {"count": len(missing), "columns": columns, "basis": basis, "tally": tally}
    if stated == "none" or has_tie_columns(case):
        message = msg("{count} of {needed} {columns} are missing ({basis}): {tally}.", needed=len(places), **values)
        return Verdict("fail", message, walls, storey, float(len(missing)), 0.0, remedy=msg("Add the missing ones."))
    message = msg("The model has no {columns}; this storey needs {count} ({basis}): {tally}.", **values)
    return Verdict("not_checked", sentences(message, msg("Model them, or set masonry.tie_columns.")), walls, storey)


def provision(case: Case, storey: Storey, bare: list[Member], role: str, key: str) -> Verdict:
    """For walls that lack a tie column or ring beam, whose key in `[masonry]` may say that they have it."""
    if not bare:
        return Verdict("pass", msg("Every {role} that is needed is there.", role=term(role)), storey=storey)
    stated = getattr(case.project.masonry, key)
    message = msg("These walls lack a {role} that they need.", role=term(role))
    if stated == "as-required":
        return Verdict("pass", message, storey=storey, caveat=msg("Rests on masonry.{key}, not on the model.", key=key))
    if stated == "none" or any(member.role == role for member in case.structure.members):
        return Verdict("fail", message, bare, storey, remedy=msg("Add the missing ones."))
    return Verdict("not_checked", sentences(message, msg("Model them, or set masonry.{key}.", key=key)), bare, storey)


@RULES.rule("masonry.tie-size", "7.3.2", "Size of tie columns", code.TIE_SIZE)
def tie_size(case: MasonryCase) -> Verdicts:
    """Tie columns in brick walls need 180 × 240 mm, or 180 × 190 mm in 190 mm walls."""
    if case.row == "block":
        return
    lesser, greater = code.TIE_SIZE.values
    for storey, wall_plan in case.response.plans.items():
        for panel in wall_plan.panels:
            for _, column in panel.ties:
                section, thickness = column.section, panel.piers[0].thickness
                for what, side, least in (
                    (msg("The tie column's lesser side"), section.least_side, lesser),
                    (msg("The tie column's greater side"), section.greatest_side, min(greater, thickness)),
                ):
                    yield Measure(what, side, millimetres, [column], storey).at_least(least, "fail")


@RULES.rule("masonry.tie-spacing", "7.3.2", "Spacing of tie columns", code.TIE_SPACING)
def tie_spacing(case: MasonryCase) -> Verdicts:
    """In a brick building that has all the storeys allowed, or is within 1.5 m of its height, and has tie columns.

    They should be at most two storey heights apart in cross walls, 4.2 m in inner longitudinal walls, and 3.9 m in
    outer ones unless those are strengthened. With few cross walls and `masonry.strengthened`, 3 m in all (7.3.14).
    """
    limits, (height, storeys) = code.TIE_SPACING.values, case.limits
    is_near = case.extent.storeys >= storeys or case.extent.height >= height - _NEAR_LIMIT
    if not is_near or case.row == "block" or case.project.edition is GBJ11 or not has_tie_columns(case):
        return

    def limit_of(panel: Panel) -> float:
        if case.scarcity and case.project.masonry.strengthened:
            return limits["strengthened"]
        if any(map(panel.runs_along, case.response.transverse_axes)):
            return round(limits["storey heights"] * (panel.storey.top - panel.storey.floor_z), 3)
        return limits["outer" if case.response.plans[panel.storey].is_mostly_outer(panel) else "inner"]

    for storey in case.masonry_storeys:
        for panel in case.response.plans[storey].panels:
            widest = round(max(end - start for start, end in tie_gaps(panel)), 3)
            measure = Measure(msg("The spacing of tie columns"), widest, "{:.2f} m", panel.walls, storey)
            verdict = measure.at_most(limit_of(panel), "warn", msg("near the limits of table 7.1.2"))
            yield advised(verdict, msg("Add the missing ones."))


@RULES.rule("masonry.beam-bearings", "7.3.6", "Bearings of long beams", code.LONG_BEAM)
def beam_bearings(case: MasonryCase) -> Verdicts:
    """A concrete beam that spans 6 m or more may not rest on plain wall: it needs a tie column or a pilaster.

    This holds in buildings of several storeys. A missing column is judged as for table 7.3.1.
    """
    if case.structure.storey_count == 1 or case.project.edition is GBJ11:
        return
    for storey in case.masonry_storeys:
        if not (ends := list(_long_span_ends(case, storey))):
            continue
        columns = case.structure.graph.members_in(storey, "column", "tie-column")
        tree = shapely.STRtree([column.outline for column in columns])
        bare = [wall for point, wall in ends if not len(tree.query(point, "dwithin", 0.3))]
        verdict = provision(case, storey, bare, "tie-column", "tie_columns")
        yield verdict.changed(message=sentences(msg("Beams of 6 m or more rest on masonry."), verdict.message))


def _long_span_ends(case: MasonryCase, storey: Storey) -> Iterator[tuple[Geometry, Member]]:
    """Each with the masonry wall or tie column that it rests on."""
    for beam in case.structure.graph.members_in(storey, "beam"):
        is_over_wall = any(c.form == "wall" and c.is_parallel(beam) for c in case.structure.graph.carriers(beam))
        if beam.material.family != "concrete" or is_over_wall:
            continue
        bearings = [(sum(beam.span_of(carrier)) / 2, carrier) for _, carrier in bearings_of(case.structure, beam)]
        for first, second in pairwise(bearings):
            for station, carrier in (first, second) if second[0] - first[0] >= code.LONG_BEAM.values - 1e-3 else ():
                if carrier.role == "tie-column" or (carrier.form == "wall" and carrier.material.family == "masonry"):
                    yield shapely.Point(beam.start[:2] + station * beam.heading), carrier
