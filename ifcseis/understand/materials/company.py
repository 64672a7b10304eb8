"""The material of a member that has none, by its shape and the company that it keeps. Each answer has its reason."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from statistics import median

from ifcseis.model.elements import Body, Member
from ifcseis.settings.vocabulary import WEIGHTLESS
from ifcseis.text import Text, msg
from ifcseis.understand.contacts import Contacts
from ifcseis.understand.load_path.wall_evidence import is_brick_sized, stops_under_frame_beam
from ifcseis.understand.separation import FRAME_BEAM_DEPTH

Guess = tuple[str, Text]

MOST_MASONRY_STOREYS = 8
_LEAST_CONCRETE = 0.145
_PURLIN = 0.26
_THINNEST_SLAB = 0.07
_BARS = ("column", "beam", "brace")
_NAME_OF_UNIT = {"perforated": "perforated brick", "autoclaved": "autoclaved brick", "aerated": "aerated block"}
_WITH_FRAME = "concrete", msg("the walls work together with a frame of beams")
_THIN_WALLED = "steel", msg("the section is thin-walled")
_STOCKY = "concrete", msg("the section is solid and stocky")


def wall_materials(
    members: Sequence[Member], contacts: Contacts, storeys: int, is_framed: Callable[[Body], bool] | None
) -> dict[Member, Guess]:
    """For bearing walls. `is_framed` tells whether a wall's storey stands on a frame."""
    walls = [member for member in members if member.role == "bearing-wall"]
    unknown = [wall for wall in walls if wall.material.family == "unknown"]
    if not unknown:
        return {}
    known = {wall: None for wall in walls if wall.material.family in ("concrete", "masonry", "stone")}
    in_frame = {wall for wall in unknown if is_framed and is_framed(wall.body)}
    on_bricks = _length(filter(is_brick_sized, unknown))
    beams = _length(member for member in members if member.form == "beam" and member.section.depth >= FRAME_BEAM_DEPTH)
    if storeys > MOST_MASONRY_STOREYS:
        usual = "concrete", msg("the building is too tall for masonry")
    elif _length(known) > _length(unknown):
        usual = _commonest_name(known), msg("most of the bearing walls are of it")
    elif on_bricks <= 0.7 * _length(unknown) and (in_frame or beams > 0.5 * _length(walls)):
        usual = _WITH_FRAME
    else:
        usual = "brick", msg("a low building whose floors rest on walls")
    infill = {round(m.core_thickness, 2) for m in members if m.role == "infill" and m.material.family != "concrete"}
    found: dict[Member, Guess] = {}
    for wall in unknown:
        neighbours = (*contacts.of(wall, "wall"), *contacts.under(wall), *contacts.over(wall)) if known else ()
        joined = [other for other in neighbours if other in known]
        if alike := [other for other in joined if abs(other.core_thickness - wall.core_thickness) < 0.02]:
            found[wall] = _commonest_name(alike), msg("the walls that it joins are of it")
        elif wall in in_frame and storeys <= MOST_MASONRY_STOREYS and _looks_like_masonry(wall, infill, contacts):
            found[wall] = "brick", msg("it is as thick as a brick wall, or built like the infill")
        elif wall in in_frame or wall.element.product.hint == "column":
            found[wall] = usual if usual[0] == "concrete" else _WITH_FRAME
        else:
            found[wall] = usual
    return found


def _looks_like_masonry(wall: Member, infill_thicknesses: Container[float], contacts: Contacts) -> bool:
    is_like_infill = round(wall.core_thickness, 2) in infill_thicknesses and stops_under_frame_beam(wall, contacts)
    return wall.element.product.hint != "column" and (is_brick_sized(wall) or is_like_infill)


def bar_materials(members: Sequence[Member], contacts: Contacts) -> dict[Member, Guess]:
    bars = [member for member in members if member.form in _BARS and member.role not in WEIGHTLESS]
    unknown = [bar for bar in bars if bar.material.family == "unknown"]
    found = {bar: guess for bar in unknown if (guess := _by_section(bar))}
    if not (small := [bar for bar in unknown if bar not in found]):
        return found
    families = {bar: found[bar][0] if bar in found else bar.material.family for bar in bars}
    volumes: dict[str, float] = defaultdict(float)
    for member in members:
        if member.role in ("column", "bearing-wall"):
            volumes[families.get(member, member.material.family)] += member.length * member.section.area
    frame = max(volumes, key=volumes.__getitem__, default="unknown")
    if frame == "unknown" and volumes["steel"] > 0.1 * volumes[frame]:  # a solid bar has far more volume than a shape
        frame = "steel"
    for bar in small:
        touched = {families.get(other) for other in contacts.of(bar, *_BARS)}
        if "timber" in touched or frame not in ("steel", "concrete"):
            found[bar] = "timber", msg("the section is solid, and too small for concrete")
        elif frame == "concrete" and bar.section.least_side >= 0.1 and "steel" not in touched and not bar.is_diagonal:
            found[bar] = "concrete", msg("a small solid bar in a concrete building")
        else:
            found[bar] = "steel", msg("a small solid bar in a steel or concrete building")
    return found


def _by_section(bar: Member) -> Guess | None:
    section = bar.section
    if section.kind == "thin-walled" or section.least_side < 0.03 or section.greatest_side < 0.04:
        return _THIN_WALLED
    # A ring beam or lintel may be shallow, but it is as wide as its wall.
    if (section.width if bar.form == "beam" else section.least_side) >= _LEAST_CONCRETE or bar.role == "tie-column":
        return _STOCKY
    return None


def slab_materials(members: Sequence[Member], contacts: Contacts) -> dict[Member, Guess]:
    """For the floors and roofs that are not concrete, to judge by what they lie on."""
    found: dict[Member, Guess] = {}
    for slab in (m for m in members if m.role in ("floor", "roof") and m.material.family == "unknown"):
        under = (b for b in contacts.of(slab, "beam") if slab.form == "roof" or b.top < slab.top + 0.05)
        beams = [beam for beam in under if beam.role not in ("ring-beam", "lintel")]
        family = _commonest_name(beams) if beams else "concrete"
        if family == "timber" and (slab.role == "roof" or _length(beams) > slab.outline.area / 2):
            found[slab] = "timber", msg("it lies on timber")
        elif family == "steel" and slab.role == "roof":
            on_purlins = median(b.section.depth for b in beams) <= _PURLIN and _length(beams) > slab.outline.area / 2.5
            is_like_floors = any(
                abs(m.section.depth - slab.section.depth) < 0.005 for m in members if m.role == "floor"
            )
            if slab.section.depth < _THINNEST_SLAB or ((slab.form == "roof" or on_purlins) and not is_like_floors):
                found[slab] = "metal deck", msg("it is thin or sloping, or lies on steel purlins")
    return found


def _length(members: Iterable[Member]) -> float:
    return sum(member.length for member in members)


def _commonest_name(members: Iterable[Member]) -> str:
    lengths: dict[str, float] = defaultdict(float)
    for member in members:
        material = member.material
        name = _NAME_OF_UNIT.get(material.unit, material.unit) if material.family == "masonry" else material.family
        lengths[name] += member.length
    return max(lengths, key=lengths.__getitem__)
