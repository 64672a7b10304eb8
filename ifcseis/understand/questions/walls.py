"""Questions on walls: whether they bear, and what they are made of."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ifcseis.model.doubts import Answer, Doubt
from ifcseis.model.elements import Member, material_name
from ifcseis.model.storeys import Floors
from ifcseis.settings.project import Project
from ifcseis.text import Text, msg, plural
from ifcseis.understand.load_path.bearing_walls import LoadPath
from ifcseis.understand.load_path.wall_evidence import MASONRY, face_area, is_brick_sized, makes_envelope
from ifcseis.understand.materials.company import MOST_MASONRY_STOREYS
from ifcseis.understand.questions.answers import as_read, elements_of, instead, share_of, statement
from ifcseis.understand.separation import FRAME_BEAM_DEPTH

Ask = Callable[[list[Member]], Doubt | None]

_THINNEST_CAST = 0.14  # of any seismic wall (GB 50011 6.4.1)
_THICKEST_CAST = 0.35  # in a low building
_BLOCK = (0.185, 0.205)
_STONE = 0.35
_ALL_ROUND = 0.9
_SAME_PLACE = 0.4
_MOST_THICKNESSES = 2  # that are offered as the least of the concrete walls
_NEEDED = ("floor", "sway")  # the grounds of walls without which the building would not stand
_GUESSED = (*_NEEDED, "company", "beams", "core")
_CAST, _BLOCK_INFILL = (
    statement(role="bearing-wall", material="concrete"),
    statement(role="infill", material="hollow block"),
)


@dataclass(frozen=True)
class WallDoubts:
    members: Sequence[Member]
    path: LoadPath
    floors: Floors
    project: Project
    is_factory: bool

    def __iter__(self) -> Iterator[Doubt]:
        groups: dict[tuple[Ask, str], list[Member]] = defaultdict(list)
        for wall in (member for member in self.members if member.form == "wall"):
            if wall.role in ("infill", "partition") and (ask := self._question_on_infill(wall)):
                groups[ask, ""].append(wall)
            elif wall.role == "bearing-wall" and (ask := self._question_on_bearing(wall, self._pier(wall))):
                groups[ask, wall.element.assumed_material if ask == self._made_of else ""].append(wall)
        yield from filter(None, (ask(own) for (ask, _), own in groups.items()))
        if not (self.is_factory or self._is_tall or self.project.building.system):
            yield from self._frame_or_ties()

    @cached_property
    def _is_tall(self) -> bool:
        return len({storey.level for storey in self.floors.main_storeys}) > MOST_MASONRY_STOREYS

    @cached_property
    def _is_wall_tower(self) -> bool:
        """Too tall for masonry, and with no frame in most storeys, so that its walls are concrete."""
        return self._is_tall and 2 * len(self.path.frame_columns) < len(self.floors.main_storeys)

    def _pier(self, wall: Member) -> Member:
        return self.path.pier_of(wall) or wall

    def _question_on_infill(self, wall: Member) -> Ask | None:
        element, path = wall.element, self.path
        is_stated = element.role_stated or self.project.building.system in ("rc-frame", "steel-frame")
        if (
            is_stated
            or self.is_factory
            or element.product.load_bearing is False
            or wall.core_thickness < _THINNEST_CAST
        ):
            return None
        if not (element.assumed_material or wall.material.family == "concrete") or not path.fills_storey(wall):
            return None
        if path.evidence.is_disowned(wall) or path.storey_of(wall) not in path.skeletons:
            return None
        return self._cast_or_infill if element.assumed_material else self._cast_with_frame

    def _question_on_bearing(self, wall: Member, pier: Member) -> Ask | None:
        element, ground, flag = wall.element, self.path.grounds.get(pier), wall.element.product.load_bearing
        is_role_open = not (element.role_stated or self.is_factory or flag) and ground != "stated"
        in_frame = self.path.storey_of(pier) in self.path.frame_columns
        if not element.assumed_material:
            is_overruled = flag is False and in_frame and ground in ("concrete", "above")
            return self._bears if is_role_open and (ground in _GUESSED or is_overruled) else None
        if self._is_wall_tower and ground in ("above", "walled"):
            return None
        is_concrete = wall.material.family == "concrete"
        if is_concrete and is_role_open and in_frame:
            return self._cast_or_infill
        is_named = is_concrete and self.path.evidence.is_named(pier, "shear_wall")
        return (
            None
            if self._is_tall or is_named or element.assumed_material == self.project.materials.masonry
            else self._made_of
        )

    def _cast_or_infill(self, walls: list[Member]) -> Doubt:
        """Where they differ, the thick ones may be shear walls and the thin ones infill."""
        thickness = _thickness_at_foot(walls, self._pier)
        sizes = sorted(set(thickness.values()))
        parting = sorted(sizes[1:], key=lambda size: sizes[sizes.index(size) - 1] - size)[:_MOST_THICKNESSES]
        choices: list[tuple[Text, float]] = [(msg("block infill"), float("inf")), (msg("cast concrete"), 0.0)]
        for size in sorted(parting):
            choices.append((msg("concrete if {size:.0f} mm or more at the foot", size=1000 * size), size))
        elements, answers = elements_of(walls), []
        for label, least in choices:
            cast = [wall for wall in walls if thickness[wall] >= least and wall.role != "bearing-wall"]
            filling = [wall for wall in walls if thickness[wall] < least and wall.role == "bearing-wall"]
            said = {wall.element: _CAST if thickness[wall] >= least else _BLOCK_INFILL for wall in walls}
            is_likely = (not cast or self._may_be_cast(cast, True)) and not (filling and self._are_needed(filling))
            answers.append(Answer(label, said, is_likely=is_likely) if cast or filling else as_read(label, elements))
        if not any(answer.is_taken for answer in answers):
            count = len(elements_of(wall for wall in walls if wall.role == "bearing-wall"))
            answers.append(as_read(msg("{count} of concrete, as the plans show", count=count), elements))
        text = plural(
            "Is this wall, {size} thick, cast concrete or block infill?",
            "Are these {count} walls, {size} thick, cast concrete or block infill?",
            len(elements),
            size=_sizes(walls),
        )
        return self._doubt("walls", text, walls, sorted(answers, key=lambda answer: not answer.is_taken))

    def _cast_with_frame(self, walls: list[Member]) -> Doubt:
        elements = elements_of(walls)
        text = plural(
            "Is this concrete wall, {size} thick, cast with the frame, or does it only fill it in?",
            "Are these {count} concrete walls, {size} thick, cast with the frame, or do they only fill it in?",
            len(elements),
            size=_sizes(walls),
        )
        cast = instead(msg("cast with the frame"), elements, self._may_be_cast(walls, False), role="bearing-wall")
        return self._doubt("concrete-walls", text, walls, [as_read(msg("infill"), elements), cast])

    def _may_be_cast(self, walls: list[Member], may_be_brick: bool) -> bool:
        """Shear walls reach the ground, and do not close a frame all round under its beams."""
        evidence, storey = self.path.evidence, self.path.storey_of(min(walls, key=lambda wall: wall.bottom))
        columns, own = self.path.frame_columns.get(storey), [w for w in walls if self.path.storey_of(w) is storey]
        is_facade = columns and makes_envelope(own, columns, _ALL_ROUND) and _most(own, evidence.stops_under_frame_beam)
        return (
            _most(walls, evidence.is_founded) and not is_facade and not (may_be_brick and _most(walls, is_brick_sized))
        )

    def _are_needed(self, walls: list[Member]) -> bool:
        return _most(walls, lambda wall: self.path.grounds.get(wall) in _NEEDED)

    def _made_of(self, walls: list[Member]) -> Doubt | None:
        elements, material = elements_of(walls), walls[0].material
        likely = self._wall_materials(walls)
        taken = {"brick": "brick", "block": "hollow block"}.get(material.unit) if material.family == "masonry" else None
        likely.pop(taken or material.family, None)
        label = material_name(material.unit if material.family == "masonry" else material.family)
        answers = [as_read(label, elements, with_roles=False)]
        answers += [instead(material_name(name), elements, odds, material=name) for name, odds in likely.items()]
        text = plural(
            "What is this bearing wall, {size} thick, made of?",
            "What are these {count} bearing walls, {size} thick, made of?",
            len(elements),
            size=_sizes(walls),
        )
        return self._doubt("wall-material", text, walls, answers) if likely else None

    def _wall_materials(self, walls: list[Member]) -> dict[str, bool]:
        """Those that they could be made of, and whether each is likely."""
        system, is_brickwork = self.project.building.system or "", _most(walls, is_brick_sized)
        is_block = _most(walls, lambda wall: _BLOCK[0] <= wall.core_thickness <= _BLOCK[1])
        found: dict[str, bool] = {}
        if not system.startswith("rc-"):
            found |= {"brick": is_brickwork, "hollow block": is_block and not self._are_coupled(walls)}
        if not system.endswith("masonry"):
            is_cast = _most(walls, lambda wall: _THINNEST_CAST <= wall.core_thickness <= _THICKEST_CAST)
            found["concrete"] = is_cast and not is_brickwork
        if not system and _most(walls, lambda wall: wall.core_thickness >= _STONE):
            found["stone"] = not is_brickwork
            if len(self.floors.levels) <= 2:
                found["rammed earth"] = False
        return found

    def _are_coupled(self, walls: list[Member]) -> bool:
        """Deep beams span between short piers, as they do between shear walls. Ring beams would run along them."""
        deep = (m for m in self.members if m.role == "beam" and m.section.depth >= FRAME_BEAM_DEPTH)
        is_spanned = sum(beam.length for beam in deep) > 0.5 * sum(wall.length for wall in walls)
        return is_spanned and not _most(walls, self.path.evidence.is_under_beam)

    def _bears(self, walls: list[Member]) -> Doubt:
        elements = elements_of(walls)
        text = plural(
            "Does this wall, {size} thick, bear, or is it only a partition?",
            "Do these {count} walls, {size} thick, bear, or are they only partitions?",
            len(elements),
            size=_sizes(walls),
        )
        role = "infill" if _most(walls, lambda wall: self.path.storey_of(wall) in self.path.skeletons) else "partition"
        other = instead(msg("not bearing"), elements, not self._are_needed(walls), role=role)
        return self._doubt("bearing-walls", text, walls, [as_read(msg("load-bearing"), elements), other])

    def _doubt(self, name: str, text: Text, walls: list[Member], answers: list[Answer]) -> Doubt:
        return Doubt(name, text, elements_of(walls), answers, share_of(walls, self.members))

    def _frame_or_ties(self) -> Iterator[Doubt]:
        """Columns within the thickness of masonry are a frame that it fills, or ties that confine it."""
        hosts = self.path.hidden_columns_in_doubt()
        walls = list(dict.fromkeys(wall for own in hosts.values() for wall in own))
        if not hosts or any(member.element.role_stated for member in (*hosts, *walls)):
            return
        columns, panels = elements_of(hosts), elements_of(walls)
        frame, ties = msg("a frame with infill"), msg("tie columns in bearing walls")
        if _most(walls, lambda wall: wall.role == "bearing-wall"):
            storeys = {self.path.storey_of(wall) for wall in walls}
            bearing = (m for m in self.members if m.role == "bearing-wall" and m.material.family in MASONRY)
            panels = elements_of(w for w in bearing if self.path.storey_of(w) in storeys and not w.element.role_stated)
            labels, roles = (ties, frame), ("column", "infill")
        else:
            labels, roles = (frame, ties), ("tie-column", "bearing-wall")
        taken = Answer(labels[0], {element: statement(role=element.role) for element in (*columns, *panels)}, True)
        said = dict.fromkeys(columns, statement(role=roles[0])) | dict.fromkeys(panels, statement(role=roles[1]))
        text = msg(
            "Are these {count} columns a frame that the walls only fill, or tie columns in bearing walls?",
            count=len(columns),
        )
        yield Doubt("frame-or-ties", text, [*columns, *panels], [taken, Answer(labels[1], said)], 1.0)


def _most(walls: Sequence[Member], test: Callable[[Member], bool]) -> bool:
    return 2 * face_area(filter(test, walls)) > face_area(walls)


def _sizes(walls: Sequence[Member]) -> Text:
    sizes = sorted({round(1000 * wall.core_thickness) for wall in walls})
    return f"{sizes[0]} mm" if len(sizes) == 1 else msg("{least} to {most} mm", least=sizes[0], most=sizes[-1])


def _thickness_at_foot(walls: Sequence[Member], pier_of: Callable[[Member], Member]) -> dict[Member, float]:
    """Walls that stand on one another go together, though they thin as they rise."""
    piers = [pier_of(wall) for wall in walls]
    places = np.array([(*pier.middle[:2], abs(pier.way[0])) for pier in piers])
    # Those over one another are mostly at the very same place, so only the lowest at each is looked for.
    rising = np.argsort([pier.bottom for pier in piers], kind="stable")
    distinct, first, place = np.unique(places[rising], axis=0, return_index=True, return_inverse=True)
    points = shapely.points(distinct[:, :2])
    a, b = shapely.STRtree(points).query(points, "dwithin", _SAME_PLACE)
    is_same = np.linalg.norm(distinct[a] - distinct[b], axis=1) <= _SAME_PLACE
    feet = first.copy()
    np.minimum.at(feet, a[is_same], first[b[is_same]])
    lowest = (piers[index] for index in rising[feet[place.ravel()]][np.argsort(rising)])
    return {wall: round(foot.core_thickness, 2) for wall, foot in zip(walls, lowest, strict=True)}
