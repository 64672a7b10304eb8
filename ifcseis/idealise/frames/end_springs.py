"""The releases of an analysis model on the segments of a frame, axis by axis."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ifcseis.arrays import Bools, Floats
from ifcseis.idealise.frames.joints import Segment
from ifcseis.model.elements import Element, Member
from ifcseis.model.records import Hinge
from ifcseis.model.structure import Structure

_NEARLY_A_PIN = 0.5  # of EI/L, the bound of a nominally pinned joint in EN 1993-1-8


def end_springs(
    structure: Structure, segments: Sequence[Segment], hinged: Bools, rigidities: Floats
) -> tuple[Floats, Bools]:
    """The stiffness of each end about local y and z, and the ends that member checks take as hinged.

    Those are a beam's that turn in its upright plane, and any other bar's that turn both ways.
    `hinged` holds the hinges that are known already, and `rigidities` each segment's EI about y and z.
    """
    springs, hinged = np.where(hinged[:, :, None], 0.0, np.full(2, np.inf)), hinged.copy()
    released = _released_ends(structure)
    rows = [row for row, each in enumerate(segments) if each.member in released and not each.stands_for_slab]
    if not rows:
        return springs, hinged
    members = [segments[row].member for row in rows]
    runs, sides = np.array([member.end - member.start for member in members]), np.array([m.local_y for m in members])
    lengths = np.linalg.norm(runs, axis=1)
    axes = np.stack([sides, np.cross(runs / lengths[:, None], sides)], axis=1)
    for row, member, own in zip(rows, members, axes @ structure.placement.rotation.T, strict=True):
        for end, hinge in released[member]:
            if segments[row].outer[end]:
                springs[row, end, _nearest(own, hinge.axis)] = hinge.stiffness
    is_pin = springs[rows] < (_NEARLY_A_PIN * rigidities[rows] / lengths[:, None])[:, None]
    in_upright_plane = is_pin[np.arange(len(rows)), :, np.abs(axes[:, :, 2]).argmin(axis=1)]
    hinged[rows] = np.where([[member.form == "beam"] for member in members], in_upright_plane, is_pin.all(axis=2))
    return springs, hinged


def _released_ends(structure: Structure) -> dict[Member, list[tuple[int, Hinge]]]:
    """Each hinge goes to the nearest end among its element's members, unless the user states the releases."""
    members: dict[Element, list[Member]] = defaultdict(list)
    for member in structure.members:
        if member.element.product.hinges and member.element.correction.releases is None:
            members[member.element].append(member)
    found = defaultdict(list)
    for element, own in members.items():
        ends = [point.tolist() for member in own for point in (member.start, member.end)]
        points = structure.placement.to_local(np.array([hinge.point for hinge in element.product.hinges])).tolist()
        for hinge, point in zip(element.product.hinges, points, strict=True):
            distances = [math.dist(point, end) for end in ends]
            row, end = divmod(distances.index(min(distances)), 2)
            found[own[row]].append((end, hinge))
    return found


def _nearest(axes: Floats, axis: Floats) -> int:
    """Leaning a little to one side, so that two hinges at 45° to the section's axes take one each."""
    y, z = (axes @ axis).tolist()
    return int((math.atan2(z, y) + math.radians(44)) // (math.pi / 2)) % 2
