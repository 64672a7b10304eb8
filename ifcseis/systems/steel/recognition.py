"""Telling a steel tube from a frame, and the mixtures of steel and concrete from each other."""

from dataclasses import replace

import numpy as np
import shapely

from ifcseis.codes.topics import regularity
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure
from ifcseis.systems.concrete.recognition import refine_walled
from ifcseis.understand.separation import hull_of
from ifcseis.understand.systems import TUBE_SPACING

_WIDEST_GAP = 1.5 * TUBE_SPACING
_LEAST_ROWS = 4  # of columns, each way


def is_steel_tube(structure: Structure, storey: Storey) -> bool:
    """A tall building with close columns on every face. Two close rows with a span between them are a frame."""
    columns = structure.graph.members_in(storey, "column")
    if len(columns) < 16 or not regularity.is_tall(structure.storey_count, structure.height):
        return False
    ring = hull_of(columns).boundary
    places = np.array([column.middle[:2] for column in columns if ring.dwithin(column.outline, 0.5)])
    stations = np.sort(shapely.line_locate_point(ring, shapely.points(places)))
    gaps = np.diff(stations, append=stations[0] + ring.length)
    rows = 1 + (np.diff(np.sort(places, axis=0), axis=0) > 0.5).sum(axis=0).min()
    return bool(gaps.mean() <= TUBE_SPACING and gaps.max() <= _WIDEST_GAP and rows >= _LEAST_ROWS)


def is_hybrid(structure: Structure) -> bool:
    """Steel and concrete alone carry it, so the 3D model can take it whatever the mixture."""
    if structure.system != "mixed":
        return False
    families = {m.material.family for m in structure.members if m.role in ("column", "bearing-wall")}
    return families == {"steel", "concrete"}


def has_core(structure: Structure) -> bool:
    """A hybrid whose walls would make a tube of it, were its frame of concrete."""
    if structure.system != "mixed":
        return False
    as_concrete = replace(structure, found_system="rc-frame-wall")
    refine_walled(as_concrete)
    return as_concrete.found_system in ("rc-frame-core", "rc-tube-in-tube")


def is_braced_concrete(structure: Structure) -> bool:
    """A concrete frame with steel braces in most of its storeys: GB 55002 5.8."""
    if structure.system != "rc-frame":
        return False
    storeys = structure.floors.main_storeys
    braced = sum(
        any(
            brace.material.family == "steel" and brace.top - brace.bottom > 0.4 * storey.height
            for brace in structure.graph.members_in(storey, "brace")
        )
        for storey in storeys
    )
    return 2 * braced > len(storeys)
