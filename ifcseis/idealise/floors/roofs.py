"""Roofs that are no level slab: pitched ones, which spread, and light ones, which act through their bracing."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import shapely

from ifcseis.arrays import Ints
from ifcseis.geometry.triangles import stoutness
from ifcseis.idealise.floors.membranes import Slabs, SpreadMass
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.moduli import moduli
from ifcseis.mechanics.elastic_frame import Diaphragm
from ifcseis.model.elements import Member
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure

_UNDER_ROOF = 1.2  # how far under its floor level the bracing of a roof may lie
_STEEPEST = 0.7  # a sine
_SAME_PLACE = 0.3
_BESIDE_SLOPE = 0.6
_SLIVER = 0.04


def rafters(structure: Structure, storey: Storey) -> list[Member]:
    if not storey.plates[0].pitched:
        return []
    return [m for m in structure.graph.members_in(storey, "beam") if not m.is_level and m.top > storey.top - 0.3]


def plan_bracing(structure: Structure, storey: Storey) -> list[Member]:
    """The bars of a light roof or floor that run across its bays."""
    if storey.plates[0].floor_type != "timber":
        return []
    beams = list({beam.way: beam for beam in structure.graph.members_in(storey, "beam")}.values())
    bars = _steel_in_roof(structure, storey, "roof-framing", "brace") if beams else []
    return [bar for bar in bars if not any(bar.is_parallel(beam, 0.2) or _is_square(bar, beam) for beam in beams)]


def roof_bars(structure: Structure) -> list[Member]:
    """The roof framing that acts as struts: all that of a braced light roof, and the ties under rafters."""
    found = []
    for storey in structure.storeys:
        if plan_bracing(structure, storey):
            found += _steel_in_roof(structure, storey, "roof-framing")
        elif sloping := rafters(structure, storey):
            bars = _steel_in_roof(structure, storey, "roof-framing")
            found += [bar for bar in bars if bar.is_level and any(map(bar.is_parallel, sloping))]
    return list(dict.fromkeys(found))


def _steel_in_roof(structure: Structure, storey: Storey, *roles: str) -> list[Member]:
    bars = (m for m in structure.graph.members_in(storey, *roles) if m.form in ("beam", "brace"))
    high = (bar for bar in bars if bar.bottom > storey.top - _UNDER_ROOF and abs(bar.axis[2]) < _STEEPEST)
    return [bar for bar in high if bar.material.family == "steel"]


def _is_square(a: Member, b: Member) -> bool:
    return abs(float(a.heading @ b.heading)) < 0.2


def is_braced(model: FrameModel, storey: Storey) -> bool:
    """Whether most of its bracing is joined to the frame at both ends."""
    bracing = set(plan_bracing(model.structure, storey))
    if not bracing:
        return False
    joined = {member for member, _ in _struts(model, storey)} | {segment.member for segment in model.segments}
    return 2 * len(bracing & joined) > len(bracing)


def roof_diaphragm(model: FrameModel, storey: Storey, slabs: Slabs, mass: SpreadMass) -> Diaphragm | None:
    """Its mass goes to the heads of its columns and walls, and to the corners of its facets."""
    plate = storey.plates[0]
    heads = np.array([row for node, row in model.nodes.items() if node.plate is plate and node in model.carried], int)
    if len(heads) < 3:
        return None
    bracing, struts = set(plan_bracing(model.structure, storey)), []
    for bar, nodes in _struts(model, storey):
        acting = 0.5 if bar in bracing and replace(bar, form="brace").is_tie else 1.0  # one tie of a pair is slack
        struts.append((nodes, 1000 * moduli(bar.material)[0] * bar.section.area * acting))
    facets = [] if plate.floor_type == "timber" else list(_facets(model, storey, slabs))
    massive = np.unique(np.concatenate([heads, *(corners for corners, _ in facets)]))
    masses = mass.gathered(model.structure.floors.plates.index(plate), model.frame.xyz[massive, :2])
    return Diaphragm(masses, nodes=massive, facets=facets, struts=struts)


def _struts(model: FrameModel, storey: Storey) -> Iterator[tuple[Member, Ints]]:
    """Each length of a roof bar between two nodes of the frame. Bars that only cross each other are not joined."""
    own = set(model.structure.graph.members_in(storey, "roof-framing"))
    for bar, segments in groupby(model.roof_segments, lambda segment: segment.member):
        nodes = dict.fromkeys(node for segment in segments for node in segment.nodes)
        if bar in own:
            for pair in pairwise(model.nodes[node] for node in nodes if node in model.nodes):
                yield bar, np.array(pair)


def _facets(model: FrameModel, storey: Storey, slabs: Slabs) -> Iterator[tuple[Ints, float]]:
    """Each slope is meshed by itself, so that no facet cuts under a ridge and ties the eaves."""
    from scipy.spatial import Delaunay  # it is slow to load, and few roofs need it

    plate, nodes = storey.plates[0], _in_surface(model, storey)
    xy, made = model.frame.xyz[nodes, :2], set()
    for slab in (*plate.roofs, *plate.slabs) or (None,):
        outline = slab.outline if slab else plate.outline
        own = np.flatnonzero(shapely.dwithin(outline, shapely.points(xy), _BESIDE_SLOPE))
        if shapely.multipoints(xy[own]).convex_hull.area < 1.0:
            continue
        triangles = own[Delaunay(xy[own]).simplices]
        is_covered = shapely.contains_xy(outline, *xy[triangles].mean(axis=1).T)
        for corners in triangles[is_covered & (stoutness(xy[triangles]) > _SLIVER)]:
            if (key := frozenset(corners.tolist())) not in made:
                made.add(key)
                yield nodes[corners], slabs.rigidity(plate, slab)


def _in_surface(model: FrameModel, storey: Storey) -> Ints:
    """The nodes of rafters, ridges and supports; of those over one another, the highest."""
    plate, sloping = storey.plates[0], set(rafters(model.structure, storey))
    beams = set(model.structure.graph.members_in(storey, "beam"))
    nodes = np.array(
        [
            row
            for node, row in model.nodes.items()
            if node.plate is plate or not (beams if node.xyz[2] > plate.z else sloping).isdisjoint(node.members)
        ]
    )
    nodes = nodes[np.argsort(-model.frame.xyz[nodes, 2], kind="stable")]
    points = shapely.points(model.frame.xyz[nodes, :2])
    higher, lower = shapely.STRtree(points).query(points, "dwithin", _SAME_PLACE)
    return np.delete(nodes, lower[higher < lower])
