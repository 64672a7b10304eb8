"""The gravity load that stands on a spandrel, which a cut through its mid-span does not feel."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ifcseis.arrays import Bools, Floats
from ifcseis.idealise.frames.frame_loads import FrameLoads
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.walls.mid_planes import MidPlane
from ifcseis.idealise.walls.shells import Spandrel

_ON_PIER = 0.05  # a beam this near the opening's edge bears on the pier
_AT_CUT = 0.005


class SpandrelGravity(NamedTuple):
    """At the worse end."""

    shear: float
    racking: float  # the part of the shear that unequal end moments make
    moment: float  # of the load on its span, with both ends fixed


class SpandrelLoads:
    """Floor load at a node stands for the reach halfway to its neighbours. A beam that frames in is a point load."""

    def __init__(self, model: FrameModel, spandrels: Sequence[Spandrel]) -> None:
        self._model, self._count = model, len(spandrels)
        reaches = _reaches_on_top(model)
        found = []  # the wall over an opening takes all of the floor
        for row, spandrel in enumerate(spandrels):
            plane, (start, end, _, top) = spandrel.plane, spandrel.box
            if top >= plane.top:
                found += [(row, start, end, *own) for own in reaches.get(plane, ()) if own[2] < end and start < own[3]]
        rows, start, end, nodes, station, low, high = np.reshape(found, (-1, 7)).T
        self._rows, self._nodes = rows.astype(int), nodes.astype(int)
        first, last = np.clip(low, start, end), np.clip(high, start, end)
        # Of each node's spread load, then of its point load: the share on the span, and how far along that it acts.
        is_on_span = (start + _ON_PIER < station) & (station < end - _ON_PIER)
        self._shares = np.array([(last - first) / np.maximum(high - low, 1e-9), is_on_span])
        self._places, self._spans = (np.array([(first + last) / 2, station]) - start) / (end - start), end - start
        self._is_before_cut = station < (start + end) / 2 + _AT_CUT

    def under(self, loads: FrameLoads, standing: Floats, at_cuts: Floats) -> Floats:
        """(spandrels, as in SpandrelGravity). `at_cuts` is the upward force on the later half of each."""
        weights, place = self._on_nodes(loads, standing)[:, self._nodes] * self._shares, self._places

        def summed(factors: Floats | Bools | float) -> Floats:
            return np.asarray(np.bincount(self._rows, (weights * factors).sum(axis=0), self._count), float)

        at_start, fixing = at_cuts + summed(self._is_before_cut), self._spans * place * (1 - place)
        shear = np.maximum(np.abs(at_start), np.abs(summed(1.0) - at_start))
        moment = np.maximum(np.abs(summed(fixing * (1 - place))), np.abs(summed(fixing * place)))
        return np.column_stack([shear, np.abs(at_start - summed(1 - place)), moment])

    def _on_nodes(self, loads: FrameLoads, standing: Floats) -> Floats:
        """(2, nodes): the spread load and the point load."""
        bars = self._model.frame.bars
        is_hosted = np.array([host is not None for host in self._model.hosts], bool)[:, None]

        def upright(forces: Floats) -> Floats:
            return np.asarray(np.einsum("ni,nei->ne", bars.axes[:, :, 2], forces.reshape(-1, 2, 6)[:, :, :3]))

        found = np.array([loads.node_weights, np.zeros(len(loads.node_weights))])
        np.add.at(found[0], bars.nodes, upright(-loads.bar_loads) * is_hosted)
        np.add.at(found[1], bars.nodes, upright(standing) * ~is_hosted)
        return found


def _reaches_on_top(model: FrameModel) -> dict[MidPlane, list[tuple[int, float, float, float]]]:
    """The nodes on each wall with openings: the row and the station of each, and where its reach starts and ends."""
    on_top: dict[MidPlane, list[tuple[float, int]]] = defaultdict(list)
    for (node, row), place in zip(model.nodes.items(), model.frame.xyz.tolist(), strict=False):
        for plane in node.planes:
            if plane.holes and abs(place[2] - plane.top) < 0.1:
                on_top[plane].append((plane.panel.station_of(place), row))
    found = {}
    for plane, own in on_top.items():
        stations, rows = zip(*sorted(own), strict=True)
        edges = [stations[0], *((a + b) / 2 for a, b in pairwise(stations)), stations[-1]]
        found[plane] = list(zip(rows, stations, edges, edges[1:], strict=False))
    return found
