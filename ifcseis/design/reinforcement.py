"""Each member's cage: what the user states of it, or else what is modelled in it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ifcseis.actions.loaded_structure import LoadedStructure
from ifcseis.codes.editions import GBJ11
from ifcseis.design.cages import BeamCage, ColumnCage, Hoops, Layer, Steel, WallCage, Web, rebar_area
from ifcseis.design.modelled_rebar import Inside, RodIndex, Room
from ifcseis.model.elements import NO_CORRECTION, Member
from ifcseis.settings.rebar_notation import counted, spaced
from ifcseis.text import msg

_BARE_BEAM, _BARE_COLUMN = BeamCage(None, None, None), ColumnCage(None, (0.0, 0.0), None, None)
_BARE_WALL = WallCage(None, None, None)


class Reinforcement:
    def __init__(self, loaded: LoadedStructure) -> None:
        stated, usual = loaded.project.materials, "HRB335" if loaded.project.edition is GBJ11 else "HRB400"
        framing = (member for member in loaded.structure.members if member.role in ("column", "beam", "bearing-wall"))
        if any(member.material.family == "concrete" for member in framing):
            what, why = msg("Grade of bars"), msg("for the steel that members need, and for bars that name no grade")
            loaded.assumptions.default(stated.rebar, usual, what, why, "materials.rebar", "medium")
        self.steel = Steel(stated.rebar or usual)
        self.hoop_steel = Steel(stated.hoop_rebar or self.steel.name)
        self._index = RodIndex(loaded.structure, self.steel)

    def beam(self, members: Sequence[Member], room: Callable[[], Room]) -> BeamCage:
        if self._is_bare(members):
            return _BARE_BEAM
        inside = self._modelled(members, room())
        found = inside.beam_cage() if inside else _BARE_BEAM
        top, bottom = self._layer(members, "top_bars"), self._layer(members, "bottom_bars")
        return BeamCage(
            (top, top) if top else found.top,
            (bottom, bottom, bottom) if bottom else found.bottom,
            self._hoops(members, found.hoops),
            top or found.top_in_span,
        )

    def column(self, members: Sequence[Member], room: Callable[[], Room], joint_depth: float) -> ColumnCage:
        if self._is_bare(members):
            return _BARE_COLUMN
        inside = self._modelled(members, room(), joint_depth)
        cage = inside.column_cage(joint_depth) if inside else _BARE_COLUMN
        if rebar := self._layer(members, "bars"):
            # Spread evenly round the section, with one in each corner.
            number = sum(group.number for group in counted(_stated(members, "bars") or ""))
            face = rebar.area / number * min(number // 4 + 1, number / 2)
            cage = replace(cage, rebar=rebar, faces=(face, face))
        hoops = self._hoops(members, cage.hoops)
        if hoops and not hoops.stations:
            cage = replace(cage, joint_hoops=min(hoops.per_metre(direction, hoops.close) for direction in (0, 1)))
        return replace(cage, hoops=hoops)

    def wall(self, members: Sequence[Member], room: Callable[[], Room], edge: float) -> WallCage:
        if self._is_bare(members):
            return _BARE_WALL
        inside = self._modelled(members, room())
        found = inside.wall_cage(edge) if inside else _BARE_WALL
        return WallCage(
            self._web(members, "vertical_bars") or found.vertical,
            self._web(members, "horizontal_bars") or found.horizontal,
            self._layer(members, "edge_bars") or found.edge,
        )

    def _modelled(self, members: Sequence[Member], room: Room, beyond: float = 0.0) -> Inside | None:
        """Rods were laid out for the section that is drawn, and say nothing of a trial size."""
        is_tried = any(member.element.product.trial_section for member in members)
        return None if is_tried else self._index.within(room, beyond)

    def _is_bare(self, members: Sequence[Member]) -> bool:
        return not len(self._index.rod) and members[0].element.correction is NO_CORRECTION

    def _layer(self, members: Sequence[Member], key: str) -> Layer | None:
        if not (text := _stated(members, key)):
            return None
        groups = counted(text)
        diameters = (group.diameter for group in groups for _ in range(group.number))
        return Layer.of(diameters, (Steel(group.grade or self.steel.name) for group in groups), self.steel)

    def _web(self, members: Sequence[Member], key: str) -> Web | None:
        if not (text := _stated(members, key)):
            return None
        rebar = spaced(text)
        steel = Steel(rebar.grade) if rebar.grade else self.steel
        return Web(rebar.legs[0] * rebar_area(rebar.diameter) / rebar.wide, rebar.wide, rebar.diameter, steel)

    def _hoops(self, members: Sequence[Member], modelled: Hoops | None) -> Hoops | None:
        if not (text := _stated(members, "hoops")):
            return replace(modelled, steel=self.hoop_steel) if modelled and modelled.steel is self.steel else modelled
        hoops = spaced(text)
        return Hoops(hoops.diameter, hoops.legs, Steel(hoops.grade or self.hoop_steel.name), hoops.close, hoops.wide)


def _stated(members: Sequence[Member], key: str) -> str | None:
    """Only what is said alike of every element of a member."""
    texts = {getattr(member.element.correction, key) for member in members}
    return texts.pop() if len(texts) == 1 else None
