"""Rules on the model as a whole: what could not be read, and the joints between its structures."""

from collections.abc import Sequence
from itertools import compress

import numpy as np
import shapely

from ifcseis.arrays import Geometry, objects
from ifcseis.checks.cases import ModelCase
from ifcseis.checks.measure import Measure, millimetres
from ifcseis.checks.rule import RuleSet, Verdict, Verdicts
from ifcseis.checks.waivers import UNUSED_WAIVERS
from ifcseis.codes.systems import concrete, masonry_limits
from ifcseis.geometry import plan
from ifcseis.model.elements import Member
from ifcseis.model.records import IFC_GUID
from ifcseis.model.structure import Structure
from ifcseis.settings.vocabulary import STRUCTURAL
from ifcseis.text import Text, listing, msg, sentences

_NEIGHBOURS = 1.0  # m; structures further apart share no joint


RULES = RuleSet("The model", ModelCase)


@RULES.rule("model.structure", "3.6.6", "A structure to check")
def has_structure(case: ModelCase) -> Verdicts:
    """`not_checked` when no columns or walls carry a floor or roof."""
    if not case.model.structures:
        message = msg("No columns or walls carry a floor or roof. Export the structural model as well.")
        yield Verdict("not_checked", message)


@RULES.rule("model.solids", "3.6.6", "Members without a solid")
def unreadable(case: ModelCase) -> Verdicts:
    """Warns of walls, columns, beams and slabs whose solids cannot be read. Past 10% of them, nothing is analysed."""
    if lost := case.model.unread_members:
        message = msg(
            "{count} walls, columns, beams or slabs have no readable solid, so they neither weigh nor carry.",
            count=len(lost),
        )
        yield Verdict("warn", sentences(message, msg("Remodel them, or export again.")), lost)


@RULES.rule("model.whole-solids", "3.6.6", "Solids that were read in part")
def read_in_part(case: ModelCase) -> Verdicts:
    """Warns of each element that lacks a part or a face of its body, or in which a cut or an opening failed.

    Its weight and strength are those of what was read. Such members count towards the 10% of `model.solids`.
    """
    for element in case.model.read_in_part:
        product, remedy = element.product, msg("Remodel it, or export with another view definition.")
        if product.unbuilt:
            message = msg(
                "Its body could not be built in full, so its size and weight may be wrong. See {entities} in the file.",
                entities=_entities(product.unbuilt),
            )
            yield Verdict("warn", message, [element], remedy=remedy)
        if product.uncut:
            message = msg(
                "Not all its openings could be cut, so it is taken as solid there. See {entities} in the file.",
                entities=_entities(product.uncut),
            )
            yield Verdict("warn", message, [element], remedy=remedy)


def _entities(step_ids: Sequence[int]) -> Text:
    return listing(f"#{step_id}" for step_id in step_ids[:5])


@RULES.rule("model.alignment", "3.6.6", "Files that could not be aligned")
def misfits(case: ModelCase) -> Verdicts:
    """Warns of a file whose map conversion differs from the first file's, and cannot bring the two together."""
    for source in case.model.sources:
        if source.misfit:
            message = msg(
                "{file} was left in its own coordinates, so its members may be misplaced: {reason}.",
                file=source.path.name,
                reason=source.misfit,
            )
            yield Verdict("warn", message, remedy=msg("Export all the files from one origin, on one map."))


@RULES.rule("model.references", "3.6.6", "Broken references")
def broken_references(case: ModelCase) -> Verdicts:
    """Warns when a file refers to members, placements, shapes or materials that it does not hold, or gives one of
    its members or shapes too few or too many values to be read."""
    for source in case.model.sources:
        if broken := source.contents.broken:
            message = msg(
                "{file} has {count} broken references or entities, the first in #{first}, so members may be missing "
                "or misplaced.",
                file=source.path.name,
                count=len(broken),
                first=broken[0],
            )
            yield Verdict("warn", sentences(message, msg("Export it again.")))


@RULES.rule("model.global-ids", "3.6.6", "GlobalIds that BCF cannot name")
def global_ids(case: ModelCase) -> Verdicts:
    """Warns of GlobalIds that are not IFC's 22 characters. BCF can give those only as an AuthoringToolId."""
    members = (element for element in case.model.elements if element.role in STRUCTURAL)
    if count := sum(not IFC_GUID.fullmatch(element.global_id) for element in members):
        message = msg(
            "{count} members have malformed GlobalIds, so a viewer cannot select them from the BCF.", count=count
        )
        yield Verdict("warn", message, remedy=msg("Export again, or review them in the report or the --coloured copy."))


@RULES.rule("model.overrides", "3.6.6", "Overrides that match nothing")
def unmatched_overrides(case: ModelCase) -> Verdicts:
    """Warns of each `[[override]]` that selects no element, since its correction was not made."""
    for message in case.model.unmatched_overrides:
        yield Verdict("warn", message)


RULES.rules.append(UNUSED_WAIVERS)


@RULES.rule(
    "model.joint-width",
    "6.1.4",
    "Seismic joint width",
    concrete.JOINT_STEP,
    concrete.JOINT_SHARE,
    concrete.JOINT_STEEL,
    concrete.JOINT_1989,
    masonry_limits.LAYOUT,
)
def joint_width(case: ModelCase) -> Verdicts:
    """The clear gap between structures within 1 m of each other, by the lower height and the more flexible system.

    Less than 100 mm fails, and less than the width that the height adds is a warning. Two masonry buildings
    should have 70 mm (7.1.7), and steel needs 1.5 times the width for concrete (8.1.4).
    """
    for a, b in _neighbours(case.model.structures):
        gap, members = _gap(a, b)
        if gap >= _NEIGHBOURS:
            continue
        what = msg("The joint between {first} and {second}", first=a.name, second=b.name)
        measure = Measure(what, round(gap, 3), millimetres, members)
        if a.system == b.system == "masonry":
            yield measure.at_least(masonry_limits.LAYOUT.values["joint"], "warn", msg("masonry, 7.1.7"))
            continue
        height, intensity = min(a.height, b.height), case.hazard.measures_intensity
        needed = max(
            concrete.joint_width(case.project.edition, structure.system, intensity, height) for structure in (a, b)
        )
        least = max(
            concrete.joint_width(case.project.edition, structure.system, intensity, 0.0) for structure in (a, b)
        )
        why = msg("{height:.1f} m high, intensity {intensity}", height=height, intensity=intensity)
        yield measure.at_least(needed, "fail" if measure.value < least else "warn", why)


def _neighbours(structures: Sequence[Structure]) -> list[tuple[Structure, Structure]]:
    """The pairs that come near enough, by the boxes round their members."""
    if len(structures) < 2:
        return []
    boxes = (shapely.box(*shapely.total_bounds([member.outline for member in own.members])) for own in structures)
    plans = [_in_axes_of(own, structures[0], box) for own, box in zip(structures, boxes, strict=True)]
    pairs = shapely.STRtree(plans).query(plans, "dwithin", _NEIGHBOURS).T.tolist()
    return [(structures[a], structures[b]) for a, b in sorted(pairs) if a < b]


def _gap(a: Structure, b: Structure) -> tuple[float, list[Member]]:
    """The least distance between members that face each other at one height, and the members that come that near."""
    low = max(s.floors.ground_floor for s in (a, b)) + 0.5
    high = min(max(storey.top for storey in s.storeys) for s in (a, b))
    first, second = ([m for m in s.members if m.role in STRUCTURAL and m.top > low and m.bottom < high] for s in (a, b))
    near_by = _in_axes_of(b, a, plan.union(storey.envelope for storey in b.storeys)).buffer(2 * _NEIGHBOURS)
    shapely.prepare(near_by)
    first = list(compress(first, shapely.intersects(near_by, objects(member.outline for member in first))))
    if not first or not second:
        return np.inf, []
    outlines = _in_axes_of(b, a, np.array([member.outline for member in second]))
    own = np.array([member.outline for member in first])
    i, j = shapely.STRtree(outlines).query(own, "dwithin", _NEIGHBOURS)
    (low_i, high_i), (low_j, high_j) = (np.array([(m.bottom, m.top) for m in group]).T for group in (first, second))
    face_to_face = np.minimum(high_i[i], high_j[j]) > np.maximum(np.maximum(low_i[i], low_j[j]), low)
    i, j = i[face_to_face], j[face_to_face]
    if not len(i):
        return np.inf, []
    distances = shapely.distance(own[i], outlines[j])
    closest = distances <= distances.min() + 0.005
    return float(distances.min()), [*(first[k] for k in i[closest]), *(second[k] for k in j[closest])]


def _in_axes_of(source: Structure, target: Structure, figure: Geometry) -> Geometry:
    return shapely.transform(
        figure, lambda xy: target.placement.to_local(source.placement.to_world(np.pad(xy, ((0, 0), (0, 1)))))[:, :2]
    )
