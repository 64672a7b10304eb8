"""A factory under each kind of load but the earthquake.

A bent stands alone, unless bracing or bearing gables hold it. It is then propped at its roofs, and the 3D model takes
what the props held. The 3D model also takes all that acts along the rows.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from ifcseis.actions.combinations.by_kind import ByKind, Combinations, crane_companion, importance_factor
from ifcseis.actions.wind.action import WindAction
from ifcseis.arrays import Floats
from ifcseis.codes import wind as wind_code
from ifcseis.codes.combinations import basic_factors
from ifcseis.codes.topics.cranes import BRAKING
from ifcseis.systems.factory.basis import Effects, FactoryBasis, effects_of
from ifcseis.systems.factory.frame_model import FactoryModel
from ifcseis.systems.factory.layout import BentColumn
from ifcseis.systems.factory.roof_bracing import wind_girder_forces
from ifcseis.systems.factory.statics.bent_loads import LoadedBent
from ifcseis.systems.factory.statics.wind_loads import AXES, ShedWind
from ifcseis.systems.factory.weights import Load


class CranePattern(NamedTuple):
    """The trolleys of some spans stand at one row, and brake along an axis, one way or the other."""

    row: int
    spans: tuple[int, ...]
    axis: int
    way: int


class _Solved(NamedTuple):
    """The cases are the last axis."""

    effects: Effects
    reactions: dict[BentColumn, Floats]
    sways: dict[BentColumn, Floats]  # of the heads, along x and y


@dataclass(frozen=True)
class Statics:
    basis: FactoryBasis
    whole: FactoryModel
    braced: set[BentColumn]  # those that bracing holds across the spans
    wind: WindAction | None

    @cached_property
    def combinations(self) -> Combinations:
        project, counts = self.basis.loaded.project, {kind: len(own) for kind, own in self._cases.items()}
        found = Combinations.of(basic_factors(project.edition), counts, crane_companion(project))
        return found.times(importance_factor(self.basis.loaded))

    def design(self, key: Hashable) -> Floats:
        """(combinations, ...): the signed forces of a member, as in `Effects`."""
        return self.combinations.apply(self._by_kind(self._solved.effects[key]))

    def takes_load(self, key: Hashable) -> bool:
        return key in self._solved.effects

    def dead(self, key: Hashable) -> Floats:
        return np.asarray(self._solved.effects[key][..., 0])

    def wind_sizes(self, key: Hashable, axis: int) -> Floats:
        return np.asarray(np.abs(self._by_kind(self._solved.effects[key])["W"][axis == AXES]).max(axis=0))

    def reactions(self) -> ByKind:
        """On the footings, for the columns in the layout's order."""
        return self._by_kind(
            np.array([self._solved.reactions[column] for column in self.basis.layout.columns.values()])
        )

    def wind_drifts(self, axis: int) -> Floats:
        """Of each column's head, over its height."""
        columns, heights = list(self.basis.layout.columns.values()), self.basis.stations.of_column
        sways = self._by_kind(np.array([self._solved.sways[column][axis] for column in columns]))["W"][axis == AXES]
        return np.asarray(np.abs(sways).max(axis=0) / [np.ptp(heights[column]) for column in columns])

    def _by_kind(self, values: Floats) -> ByKind:
        return {kind: np.tensordot(own, values, (1, -1)) for kind, own in self._cases.items()}

    @cached_property
    def _cases(self) -> dict[str, Floats]:
        """By kind, (patterns, cases): which case each pattern is.

        The dead load is all that may bear, or what surely does. A roof's live load is on all spans, or every other one.
        """
        _, live, on_roof, snow = np.sum([load.by_kind for own in self.basis.loads.values() for load in own], axis=0) > 0
        counts = {
            "D": 2,
            "L": int(live),
            "Lr": on_roof * (3 if len(self.basis.layout.spans) > 1 else 1),
            "S": int(snow),
        }
        counts |= {"W": len(AXES) if self.wind else 0, "C": len(self._cranes)}
        parts = np.split(np.eye(sum(counts.values())), np.cumsum(list(counts.values()))[:-1])
        return {kind: own for kind, own in zip(counts, parts, strict=True) if len(own)}

    @cached_property
    def _cranes(self) -> list[CranePattern]:
        spans = sorted({crane.span for own in self.basis.cranes.values() for crane in own})
        places: list[tuple[int, tuple[int, ...]]] = [(row, (span,)) for span in spans for row in (span, span + 1)]
        places += [(span, (span - 1, span)) for span in spans if span - 1 in spans]
        return [CranePattern(*place, axis, way) for place, axis, way in product(places, (0, 1), (1, -1))]

    @cached_property
    def _wind(self) -> ShedWind | None:
        return ShedWind(self.basis, self.wind) if self.wind else None

    @cached_property
    def _solved(self) -> _Solved:
        layout, whole = self.basis.layout, self.whole
        bents = [self._loaded(index) for index in sorted({bent for _, bent in layout.columns})]
        props, along = [bent.propped() for bent in bents], self._along_the_rows()
        across = np.zeros_like(along)
        for bent, propped in zip(bents, props, strict=True):
            for z, push in propped.pushes.items():
                rows = [row for row in range(len(layout.rows)) if z in layout.seats_at(row, bent.index)]
                across[[whole.seat(row, bent.index, z) for row in rows], layout.across] += push / len(rows)
        alone = self._in_whole(along)
        both = self._in_whole(along + across)
        found = _Solved(dict(both.effects), dict(both.reactions), dict(both.sways))
        for bent, propped in zip(bents, props, strict=True):
            is_held = self._is_held(bent)
            rest, own = (both, propped.effects) if is_held else (alone, bent.standing_alone()[0])
            found.effects.update({key: forces + rest.effects[key] for key, forces in own.items()})
            for column in bent.columns:
                turn = np.kron(np.eye(2), bent.model.frame.bars.axes[bent.model.bars_of[column][0]].T)
                found.reactions[column] = rest.reactions[column] - turn @ own[column][0, :6]
            for column, sway in ({} if is_held else bent.sways(propped.pushes)).items():
                found.sways[column][layout.across] = sway
        self._add_wind_girders(found.effects)
        return found

    def _is_held(self, bent: LoadedBent) -> bool:
        """Under a concrete roof, the gables of a brick building hold it (GB 50003 4.2.1)."""
        basis = self.basis
        return bent.columns[0] in self.braced or (
            basis.is_brick and basis.has_concrete_roof and len(basis.members.cross_walls) > 1
        )

    def _in_whole(self, loads: Floats) -> _Solved:
        whole, frame, columns = self.whole, self.whole.frame, self.basis.layout.columns.values()
        moved, heights = frame.deflect(loads), self.basis.stations.of_column
        on_supports, row_of = -frame.support_forces(moved), np.cumsum(frame.fixed[:, 2]) - 1
        reactions = {column: on_supports[row_of[whole.node(column, heights[column][0])]] for column in columns}
        sways = {column: moved[whole.node(column, column.top), :2] for column in columns}
        return _Solved(effects_of(whole, frame.end_forces(moved)), reactions, sways)

    def _loaded(self, index: int) -> LoadedBent:
        across, cases = self.basis.layout.across, self._cases
        bent = LoadedBent(self.basis, index, cases["D"].shape[1])
        bent.add_weights(self._weigh)
        if self._wind:
            self._wind.load(bent, cases["W"])
        for column in bent.columns:
            for crane in self.basis.cranes.get(column, ()):
                acts, is_near = np.array([(crane.span in own.spans, own.row == column.row) for own in self._cranes]).T
                bent.add_crane(column, crane, acts * np.where(is_near, crane.pressing, crane.easing) @ cases["C"])
                bent.on_nodes[bent.model.node(column, crane.z), across] += crane.braking * self._braking(
                    crane.span, across
                )
        return bent

    def _weigh(self, load: Load, may_bear: float, surely: float) -> Floats:
        dead, live, on_roof, snow = load.by_kind
        roof, odd = may_bear * on_roof, load.span % 2
        patterns = {
            "D": (may_bear * dead, surely * dead),
            "L": (may_bear * live,),
            "S": (may_bear * snow,),
            "Lr": (roof, roof * odd, roof * (1 - odd)),
        }
        sizes = (patterns.get(kind, (0.0,) * len(own))[: len(own)] for kind, own in self._cases.items())
        return np.array([size for own in sizes for size in own], float)

    def _braking(self, span: int, axis: int) -> Floats:
        return np.array([own.way * (span in own.spans and own.axis == axis) for own in self._cranes]) @ self._cases["C"]

    def _along_the_rows(self) -> Floats:
        """On the 3D model's nodes. Half of a crane's wheels brake, and its beams spread that over the row."""
        layout, whole = self.basis.layout, self.whole
        loads = np.zeros((len(whole.frame.xyz), 6, self._cases["D"].shape[1]))
        for column, sizes in self._wind.on_row_ends() if self._wind else ():
            head = self.basis.stations.seat(column, layout.seats_at(column.row, column.bent)[-1])
            loads[whole.node(column, head), layout.along] += sizes @ self._cases["W"]
        for column, cranes in self.basis.cranes.items():
            for crane in cranes:
                force = BRAKING.values["along"] * crane.pressing / 2 / len(layout.columns_in(column.row))
                loads[whole.node(column, crane.z), layout.along] += force * self._braking(crane.span, layout.along)
        return loads

    def _add_wind_girders(self, effects: Effects) -> None:
        """Each braced bay may be the one behind the windward gable."""
        if not self._wind:
            return
        layout, shape = self.basis.layout, wind_code.SHAPE.values
        cases, windward = (
            (layout.along == AXES) @ self._cases["W"],
            shape["windward"] / (shape["windward"] + shape["leeward"]),
        )
        for brace, force in wind_girder_forces(layout, self.basis.roof_braces, self._wind.on_gables, windward).items():
            own = effects.get(brace, 0 * cases)
            effects[brace] = own + np.where(own < 0, -force, force) * cases
