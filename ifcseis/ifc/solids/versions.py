"""Shapes of one rank that are versions of the same body, which an editor has left behind, and not its parts."""

from itertools import combinations
from typing import Any

from ifcseis.ifc.solids.booleans import SKIN
from ifcseis.ifc.solids.meshing import Mesher
from ifcseis.ifc.solids.probing import Probed
from ifcseis.ifc.solids.representations import bodies_of, shapes_of
from ifcseis.model.records import Remark
from ifcseis.text import msg

_MOST_VERSIONS = 12
_FILLED = 0.9  # of the smaller
_LEAST_SHARE = 0.25  # of the larger's volume; anything less is a piece that is cast into it


def keep_last_version(product: Any, mesher: Mesher) -> tuple[Remark, ...]:
    """Take the earlier ones from the product, with a remark if they differ from the last."""
    if not 1 < len(shapes := bodies_of(product)) <= _MOST_VERSIONS:
        return ()
    meshes = ((shape.id(), mesher.of_shape(product, shape)) for shape in shapes)
    solids = {step_id: Probed(mesh.in_world()[mesh.faces]) for step_id, mesh in meshes if mesh}
    earlier, is_unlike = set(), False
    for old, new in combinations(sorted(solids), 2):
        smaller, larger = sorted((solids[old], solids[new]), key=lambda solid: solid.volume)
        if smaller.volume > _LEAST_SHARE * larger.volume and _fills(larger, smaller):
            earlier.add(old)
            is_unlike |= smaller.volume < 0.99 * larger.volume
    if earlier:
        kept = [shape for shape in shapes_of(product) if shape.id() not in earlier]
        product.Representation = product.file.createIfcProductDefinitionShape(None, None, kept)
    what, why = msg("Several versions of a body"), msg("they fill the same space, but differ in size")
    return (Remark(what, msg("the last one written"), why, msg("export again"), "high"),) if is_unlike else ()


def _fills(larger: Probed, smaller: Probed) -> bool:
    probes = smaller.points_under_skin(SKIN)
    return bool(larger.holds(probes).sum() > _FILLED * len(probes))
