"""The weight that reaches each of a set of supports, by the part of the plan that is nearest to it."""

import numpy as np
import shapely

from ifcseis.arrays import Floats
from ifcseis.idealise.loads.patches import LoadPatches


def weights_on(points: Floats, patches: LoadPatches) -> Floats:
    """(points, 3): dead, live and representative. Points at one place share equally."""
    spots, spot_of, counts = np.unique(points.round(2), axis=0, return_inverse=True, return_counts=True)
    figures, _, kind = patches.figures
    totals = np.column_stack([np.bincount(kind, column) for column in patches.weights.T])
    extent = shapely.box(*shapely.total_bounds([*figures, shapely.multipoints(spots)])).buffer(10)
    cells = np.array([extent])
    if len(spots) > 1:
        # Four points on one circle, as on any grid, can give cells that cross themselves.
        nudged = shapely.multipoints(spots + np.random.default_rng(0).uniform(-1e-4, 1e-4, spots.shape))
        cells = shapely.make_valid(shapely.get_parts(shapely.voronoi_polygons(nudged, extend_to=extent, ordered=True)))
    own, cell = shapely.STRtree(cells).query(figures, "intersects")
    shares = shapely.area(shapely.intersection(figures[own], cells[cell])) / shapely.area(figures[own])
    found = np.column_stack([np.bincount(cell, shares * column[own], len(spots)) for column in totals.T])
    return np.asarray((found / counts[:, None])[spot_of.ravel()])
