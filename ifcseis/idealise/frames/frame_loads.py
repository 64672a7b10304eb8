"""Gravity load on the bars of a frame."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Bools, Floats
from ifcseis.idealise.floors.attics import are_over, attic_carriers, attic_rafters
from ifcseis.idealise.floors.decks import Deck, loaded_decks
from ifcseis.idealise.floors.one_way import one_way_slabs
from ifcseis.idealise.floors.tributary import standing_shares
from ifcseis.idealise.frames.bearers import Bearers, bare_nodes, beams_by_plate, bearing_lines, nodes_by_plate
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.frames.stair_loads import StairLoads
from ifcseis.idealise.loads.patches import LoadPatches
from ifcseis.model.storeys import Plate

# Two Gauss points in each half give a uniform load's end forces and its moment at the middle exactly.
_GAUSS = np.add.outer([0.25, 0.75], np.array([-1, 1]) * np.sqrt(3) / 12).ravel()


class Landing(NamedTuple):
    """Where the load of one floor went."""

    load: float
    placed: float  # on its bars and nodes
    stranded: float  # that lies too far from any of them for a slab to carry
    bars: set[int]  # those that took some, or that lie along a one-way slab or a stair


@dataclass(frozen=True)
class FrameLoads:
    bar_loads: Floats  # (bars, 12) local equivalent loads
    node_weights: Floats
    free_moments: Floats  # at the middle of each bar, were it simply supported
    total: float  # what the load patches put on the frame, summed before it is shared out


def gravity_loads(model: FrameModel, patches: LoadPatches) -> FrameLoads:
    return LoadPaths(model, patches).loads(patches.weights[:, 2])


class LoadPaths:
    """How the weight of each patch reaches the frame. A load case is a weight for every patch."""

    def __init__(self, model: FrameModel, patches: LoadPatches) -> None:
        self.model = model
        self._own, self._stairs = _OwnWeights(model, patches), StairLoads(model, patches)
        bearers, decks = zip(*self._decks_of(patches, self._own.patches | self._stairs.patches), strict=True)
        self._decks = loaded_decks(decks, patches)  # the floors, and then the roofs of attics
        self._bearers: list[Bearers] = [*bearers, *self._stairs.bearers]

    def loads(self, weights: Floats) -> FrameLoads:
        flexible, plates = self.model.frame.bars, self.model.structure.floors.plates
        own, on_stairs = self._own.of(weights), self._stairs.own_weights(weights)
        total, taken = float(own.sum()), []
        for index, deck in enumerate(self._decks):
            on_figures = deck.on_figures(weights)
            in_wells = deck.tributaries.to_stairs @ on_figures
            if len(in_wells):
                on_stairs[self._stairs.rising_to[plates[index]]] += in_wells
            taken.append(deck.tributaries.to_supports @ on_figures)
            total += float(on_figures.sum() - in_wells.sum())
        node_weights = self._stairs.on_seats(on_stairs)
        total += float(node_weights.sum() + on_stairs[self._stairs.landings].sum())
        taken += self._stairs.on_landings(on_stairs)

        bars, positions, on_bars = [self._own.bars], [self._own.positions], [np.repeat(own / len(_GAUSS), len(_GAUSS))]
        for bearers, on_points in zip(self._bearers, taken, strict=True):
            at_node = bearers.nodes >= 0
            np.add.at(node_weights, bearers.nodes[at_node], on_points[at_node])
            bars.append(bearers.bars)
            positions.append(bearers.positions)
            on_bars.append((on_points * ~at_node)[: len(bearers.bars)])
        bar, position, weight = map(np.concatenate, (bars, positions, on_bars))
        levers = np.bincount(bar, weight * np.minimum(position, 1 - position), len(flexible)) / 2
        free_moments = flexible.lengths * np.abs(flexible.axes[:, 2, 2]) * levers
        return FrameLoads(flexible.equivalent_loads(bar, position, weight), node_weights, free_moments, total)

    def landings(self, weights: Floats) -> dict[Plate, Landing]:
        found = {}
        for plate, deck, bearers in zip(self.model.structure.floors.plates, self._decks, self._bearers, strict=False):
            on_figures, tributaries, count = deck.on_figures(weights), deck.tributaries, len(bearers.bars)
            took_some = (tributaries.to_nearest @ on_figures)[:count] > 0
            took_some[~took_some] = self._stairs.are_beside(plate, bearers.points[:count][~took_some])
            found[plate] = Landing(
                load=float(on_figures.sum() - (tributaries.to_stairs @ on_figures).sum()),
                placed=float((tributaries.to_supports @ on_figures).sum()),
                stranded=float(tributaries.stranded @ on_figures),
                bars=set(bearers.bars[took_some].tolist()),
            )
        return found

    def _decks_of(self, patches: LoadPatches, carried_apart: Bools) -> Iterator[tuple[Bearers, Deck]]:
        model, plates = self.model, self.model.structure.floors.plates
        beams, nodes, rafters = beams_by_plate(model), nodes_by_plate(model), attic_rafters(model)
        shares = dict(zip(plates, standing_shares(patches).by_plate(len(plates)), strict=True))
        is_loaded, is_over = patches.weights.any(axis=1) & ~carried_apart, are_over(rafters, patches)
        on_floors, on_roofs = is_loaded & ~is_over, is_loaded & is_over
        for plate, (rows, fractions) in shares.items():
            bearers = Bearers.of(model, beams[plate], bare_nodes(model, nodes[plate], beams[plate]))
            own = on_floors[rows]
            deck = Deck(rows[own], fractions[own], bearers.points, self._stairs.figures_at(plate), plate.deck)
            if slabs := one_way_slabs(plate):
                deck = replace(deck, one_way=slabs, lines=bearing_lines(model, plate, beams[plate]))
            yield bearers, deck
        for plate, (rows, fractions) in shares.items():
            if (own := on_roofs[rows]).any():
                carriers = attic_carriers(model, plate, rafters.get(plate, []), beams[plate])
                bearers = Bearers.of(model, carriers, [] if carriers else [model.nodes[node] for node in nodes[plate]])
                yield bearers, Deck(rows[own], fractions[own], bearers.points)


class _OwnWeights:
    """Each element's weight, shared among its segments by length, and by section where it tapers.

    It leaves out what lies inside the columns, and acts as point loads at `positions` on `bars`.
    """

    def __init__(self, model: FrameModel, patches: LoadPatches) -> None:
        segments = model.segments
        fused = {member.body for member in model.structure.members if member.is_fused}
        carrying = dict.fromkeys(s.member.body for s in segments if not (s.stands_for_slab or s.member.body in fused))
        row_of = {body: row for row, body in enumerate(carrying)}
        self._count = len(row_of)
        self._of_patch = patches.rows_among(row_of)
        self._of_bar = np.array(
            [self._count if s.stands_for_slab else row_of.get(s.member.body, self._count) for s in segments], int
        )
        areas = np.array([s.cut.area / s.member.section.area if s.cut else 1.0 for s in segments])
        volumes = areas * np.linalg.norm(model.ends[:, 1] - model.ends[:, 0], axis=1)
        self._shares = volumes / np.bincount(self._of_bar, volumes)[self._of_bar]
        self.patches: Bools = self._of_patch >= 0

        before, after = np.minimum(model.to_faces / model.frame.bars.lengths[:, None], 0.5).T[:, :, None]
        self.bars = np.repeat(np.arange(len(segments)), len(_GAUSS))
        self.positions = (before + (1 - before - after) * _GAUSS).ravel()

    def of(self, weights: Floats) -> Floats:
        """For each bar."""
        by_body = np.bincount(self._of_patch[self.patches], weights[self.patches], self._count + 1)
        return np.asarray(by_body[self._of_bar] * self._shares)
