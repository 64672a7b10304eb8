"""Which piers the code treats apart: short limbs, those as short as columns, and the corners of a core."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal

from ifcseis.actions.frames.wall_forces import LimbForces
from ifcseis.codes.systems import rc_walls
from ifcseis.idealise.walls.shells import Limb

PierKind = Literal["wall", "short-limb", "column"]


def section_kinds(piers: Sequence[LimbForces], is_tall: bool) -> dict[int, PierKind]:
    """By the longest limb of each section, so that a short flange of a long wall is part of that wall."""
    sections = defaultdict(list)
    for forces in piers:
        sections[forces.section].append(forces.limb)
    return {section: _kind(limbs, is_tall) for section, limbs in sections.items()}


def _kind(limbs: Sequence[Limb], is_tall: bool) -> PierKind:
    if any(limb.columns for limb in limbs):
        return "wall"
    longest, short = max(limb.pier.whole_width / limb.pier.thickness for limb in limbs), rc_walls.SHORT_LIMB.values
    if longest <= rc_walls.COLUMN_LIKE.values["tall" if is_tall else "low"] + 1e-6:
        return "column"
    is_thin = max(limb.pier.thickness for limb in limbs) <= short["thickness"] + 1e-6
    is_short = is_tall and is_thin and longest <= short["length"] + 1e-6
    return "short-limb" if is_short and not any(map(_is_stiffly_coupled, limbs)) else "wall"


def _is_stiffly_coupled(limb: Limb) -> bool:
    """Deep spandrels make it part of a wall with openings (JGJ 3 7.1.8, commentary)."""
    most, holes = rc_walls.SHORT_LIMB.values["stiff spandrel"], (limb.pier.before, limb.pier.after)
    return any(hole.width <= most * (limb.storey.height - hole.head + hole.sill) for hole in holes if hole)


def turns_corner(limb: Limb) -> bool:
    """Whether it ends where a wall across it ends too."""
    flanges = (junction for _, junction in limb.flanges)
    return any(len(j.planes) > 1 and all(plane.is_edge(j) for plane in j.planes) for j in flanges)
