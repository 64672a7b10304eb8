"""Where a beam rests, in a masonry building."""

import numpy as np
import shapely

from ifcseis.model.elements import Member
from ifcseis.model.structure import Structure

_AS_NEAR = 1e-3  # a beam bears at the middle of the stretch that is as near to its carrier as any


def bearings_of(structure: Structure, beam: Member) -> list[tuple[float, Member]]:
    """Where a beam rests, and on what. Other beams count only where walls and columns do not hold both its ends."""
    axis = shapely.LineString([beam.start[:2], beam.end[:2]])
    ranked = []
    for carrier in structure.graph.carriers(beam):
        if carrier.form == "column" or (carrier.form in ("wall", "beam") and not carrier.is_parallel(beam, 0.25)):
            gap = axis.distance(carrier.outline)
            stretch = axis.intersection(carrier.outline.buffer(gap + _AS_NEAR + 0.01 * gap))
            station = round(float((shapely.get_coordinates(stretch.centroid)[0] - beam.start[:2]) @ beam.heading), 2)
            ranked.append(((carrier.form != "beam", -round(gap, 3), round(stretch.length, 2)), station, carrier))
    # Of those at one station the last counts: a wall or column before a beam, and then the nearest.
    found = [(station, carrier) for _, station, carrier in sorted(ranked, key=lambda row: row[0])]
    upright = [bearing for bearing in found if bearing[1].form != "beam"]
    spread = np.ptp([station for station, _ in upright]) if upright else 0.0
    return sorted(dict(upright if spread > 0.5 * beam.length else found).items(), key=lambda bearing: bearing[0])
