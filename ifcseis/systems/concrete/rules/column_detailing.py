"""The amount and layout of the bars and hoops that columns have."""

from ifcseis.checks.concrete_measures import PERCENT, hoop_verdicts, size_of, strength_of, worst_of
from ifcseis.checks.measure import square_millimetres
from ifcseis.checks.rule import RuleSet, Verdicts
from ifcseis.codes.systems import rc_detailing
from ifcseis.design.cages import COVER, Hoops, Layer
from ifcseis.systems.concrete.case import FrameCase
from ifcseis.systems.concrete.design.columns.column import ColumnDesign
from ifcseis.systems.concrete.rules.columns import frame_columns_with_rebar
from ifcseis.text import Text, msg, numeral, symbols, translatable

RULES = RuleSet("Detailing of columns", FrameCase, needs=translatable("bars, modelled or stated"))


@RULES.rule(
    "bars.column-ratios",
    "6.3.7",
    "Column steel ratios",
    rc_detailing.LEAST_COLUMN_STEEL,
    rc_detailing.COLUMN_STEEL,
    rc_detailing.COLUMN_BARS,
)
def ratios(case: FrameCase) -> Verdicts:
    """The least steel in all and on each face, and 5% at most.

    By 6.3.8, bars should be within 200 mm on a side over 400 mm, and a short column of grade 1 should keep within 1.2%
    on a face.
    """
    layout = rc_detailing.COLUMN_BARS.values
    for column in frame_columns_with_rebar(case):
        if not (rebar := column.cage.rebar):
            continue
        yield from _steel_ratios(column, rebar)
        what, section = msg("The steel ratio on a face"), column.lift.member.section
        if column.grade == 1 and column.shear_span <= 2:
            face = size_of(column, what, max(column.cage.faces) / column.area, PERCENT)
            yield face.at_most(layout["most on a short side"], "warn")
        if section.kind == "rectangle" and section.greatest_side > layout["from side"]:
            apart = round(2 * (section.width + section.depth - 4 * COVER) / rebar.count, 3)
            yield size_of(column, msg("The mean distance between bars"), apart).at_most(layout["spacing"], "warn")


def _steel_ratios(column: ColumnDesign, rebar: Layer) -> Verdicts:
    limits, why = rc_detailing.COLUMN_STEEL.values, msg("grade {grade}", grade=numeral(column.grade))
    formula = symbols("{area} / A", area=square_millimetres(rebar.area))
    total = size_of(column, msg("The column's steel ratio"), rebar.area / column.area, PERCENT, formula)
    yield worst_of((total.at_least(column.least_ratio, "fail", why), total.at_most(limits["most"], "fail")))
    face = size_of(column, msg("The steel ratio on a face"), min(column.cage.faces) / column.area, PERCENT)
    yield face.at_least(limits["least on a side"], "fail")


@RULES.rule("bars.column-soft-site", "6.3.7", "Column steel on site IV", rc_detailing.SOFT_SITE)
def soft_site(case: FrameCase) -> Verdicts:
    """On site IV, frames over 40 m and other buildings over 60 m need 0.1% more than the least steel."""
    for column in frame_columns_with_rebar(case):
        if column.for_soft_site and (rebar := column.cage.rebar):
            measure = size_of(column, msg("The column's steel ratio"), rebar.area / column.area, PERCENT)
            yield measure.at_least(column.least_ratio + column.for_soft_site, "fail")


@RULES.rule(
    "bars.column-hoops",
    "6.3.9",
    "Confined zones of columns",
    rc_detailing.COLUMN_HOOPS,
    rc_detailing.STOUT_HOOPS,
    rc_detailing.STOUT_HOOPS_2,
    rc_detailing.TRANSFER_HOOPS,
    rc_detailing.HOOP_VALUE,
    rc_detailing.LEAST_VOLUME,
    rc_detailing.LEG_SPACING,
    basis="forces",
)
def hoops(case: FrameCase) -> Verdicts:
    """Diameter, spacing, distance between legs and volume ratio over the zone at each end; and the hoops between.

    Short and transfer columns, those that infill leaves free for 4 depths or less, and corner columns of grades 1 and 2
    are confined throughout. Transfer columns need 10 mm hoops (GB 55008 4.4.11). Stout hoops may be 150 mm apart.
    """
    for column in frame_columns_with_rebar(case):
        if own := column.cage.hoops:
            yield from _confined(column, own)
            yield from _between_zones(column, own)


@RULES.rule(
    "bars.end-column",
    "6.5.1",
    "Columns at the ends of walls",
    rc_detailing.LEAST_COLUMN_STEEL,
    rc_detailing.COLUMN_STEEL,
    rc_detailing.COLUMN_HOOPS,
)
def end_column(case: FrameCase) -> Verdicts:
    """A column that stands proud of its wall and carries a frame beam needs a frame column's steel and close hoops.

    Table 6.4.5-2 asks the same in a wall building. Beside a frame, the hoops should be close throughout in the
    strengthened zone.
    """
    for column in (column for column in case.design.columns_with_rebar if column.is_end_column):
        if column.cage.rebar:
            yield from _steel_ratios(column, column.cage.rebar)
        if own := column.cage.hoops:
            yield from _at_ends(column, own)
            if case.structure.system != "rc-wall" and case.design.basis.is_strengthened(column.storey):
                measure = size_of(column, msg("The hoops' widest spacing"), own.wide)
                why = msg("grade {grade}, strengthened zone", grade=numeral(column.grade))
                yield measure.at_most(round(column.hoop_zone(1).spacing, 3), "warn", why)


def _at_ends(column: ColumnDesign, own: Hoops) -> Verdicts:
    zones = enumerate(map(column.hoop_zone, (0, 1)))
    at_ends = (hoop_verdicts(column, column.grade, own, zone, own.spacing_at(end, zone.length)) for end, zone in zones)
    yield from map(worst_of, zip(*at_ends, strict=True))


def _confined(column: ColumnDesign, own: Hoops) -> Verdicts:
    yield from _at_ends(column, own)
    zones = [column.hoop_zone(end) for end in (0, 1)]
    spacings = [own.spacing_at(end, zone.length) for end, zone in enumerate(zones)]
    if column.is_confined_throughout or zones[0].length + zones[1].length >= column.lift.clear_height - 1e-6:
        spacings.append(own.wide)
        measure = size_of(column, msg("The hoops' widest spacing"), own.wide)
        yield measure.at_most(round(zones[1].spacing, 3), "fail", _why_throughout(column))
    measure = strength_of(column, msg("The hoops' volume ratio"), column.hoop_volume(own, max(spacings)), PERCENT)
    why = msg("axial ratio {ratio:.2f}", ratio=column.axial_ratio)
    yield measure.at_least(column.hoop_volume_needed(own.steel), "fail", why)
    if column.lift.member.section.kind != "round":
        measure = size_of(column, msg("The distance between legs"), column.legs_apart(own))
        yield measure.at_most(rc_detailing.LEG_SPACING.values[column.grade - 1], "warn")


def _why_throughout(column: ColumnDesign) -> Text:
    if column.has_transfer_minimums or column.kind in ("transfer", "bottom frame"):
        return msg("a transfer column needs close hoops over its whole height")
    if column.lift.is_corner and column.grade <= 2:
        return msg("a corner column needs close hoops over its whole height")
    return msg("a short column needs close hoops over its whole height")


def _between_zones(column: ColumnDesign, own: Hoops) -> Verdicts:
    if column.cage.rebar and column.cage.rebar.smallest:
        widest = rc_detailing.WIDEST_HOOPS.values[column.grade - 1] * column.cage.rebar.smallest
        yield size_of(column, msg("The hoops' widest spacing"), own.wide).at_most(round(widest, 3), "fail")
    least = rc_detailing.LEAST_VOLUME.values["between"] * column.hoop_volume_needed(own.steel)
    what = msg("The hoops' volume ratio between the zones")
    yield strength_of(column, what, column.hoop_volume(own, own.wide), PERCENT).at_least(least, "warn")
