"""The releases of an analysis model on the segments of a frame, axis by axis."""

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
    for row, segment in enumerate(segments if released else ()):
        member = segment.member
        if member not in released or segment.stands_for_slab:
            continue
        length = float(np.linalg.norm(member.end - member.start))
        axes = np.array([member.local_y, np.cross((member.end - member.start) / length, member.local_y)])
        for end, hinge in released[member]:
            if segment.outer[end]:
                springs[row, end, _nearest(axes, hinge.axis @ structure.placement.rotation)] = hinge.stiffness
        is_pin = springs[row] < _NEARLY_A_PIN * rigidities[row] / length
        hinged[row] = is_pin[:, np.abs(axes[:, 2]).argmin()] if member.form == "beam" else is_pin.all(axis=1)
    return springs, hinged


def _released_ends(structure: Structure) -> dict[Member, list[tuple[int, Hinge]]]:
    """Each hinge goes to the nearest end among its element's members, unless the user states the releases."""
    members: dict[Element, list[Member]] = defaultdict(list)
    for member in structure.members:
        if member.element.product.hinges and member.element.correction.releases is None:
            members[member.element].append(member)
    found = defaultdict(list)
    for element, own in members.items():
        ends = np.array([point for member in own for point in (member.start, member.end)])
        for hinge in element.product.hinges:
            nearest = int(np.linalg.norm(ends - structure.placement.to_local(hinge.point), axis=1).argmin())
            found[own[nearest // 2]].append((nearest % 2, hinge))
    return found


def _nearest(axes: Floats, axis: Floats) -> int:
    """Leaning a little to one side, so that two hinges at 45° to the section's axes take one each."""
    y, z = axes @ axis
    return int((np.arctan2(z, y) + np.radians(44)) // (np.pi / 2)) % 2
