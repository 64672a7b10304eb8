"""The direct reader of polyhedra against IfcOpenShell's kernel: python .ci/kernel_agreement.py MODEL..."""

import sys
from pathlib import Path

import numpy as np
from ifcopenshell import entity_instance

from ifcseis.ifc.coloured_copy import reopened
from ifcseis.ifc.repair import unwrapped
from ifcseis.ifc.solids.kernel import Built
from ifcseis.ifc.solids.meshing import Mesher
from ifcseis.ifc.solids.polyhedra.triangles import is_closed
from ifcseis.ifc.solids.preparation import prepare
from ifcseis.ifc.solids.representations import bodies_of
from ifcseis.model.records import Mesh, Request
from ifcseis.settings.mappings import load_mappings

FABRIC = load_mappings(()).classes
MOST = 150  # evenly spread over a model's elements
NEEDLE = 1e-5  # m; the kernel may leave a strip so narrow beside a cut that was meant to be flush


def measures(mesh: Mesh, needle: float = 0.0) -> tuple[np.ndarray, float, float]:
    """Its box, without triangles narrower than `needle`; its area; and its volume, which is negative inside out."""
    triangles = mesh.in_world()[mesh.faces]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    areas = np.linalg.norm(normals, axis=1) / 2
    broad = triangles[areas >= needle * np.ptp(triangles, axis=1).max(axis=1)]
    box = np.array([broad.min(axis=(0, 1)), broad.max(axis=(0, 1))])
    return box, areas.sum(), np.linalg.det(triangles - box[0]).sum() / 6


def are_alike(ours: Mesh, theirs: Mesh) -> bool:
    """Only the kernel's may have needles, or be inside out, as it leaves a surface model that is drawn so."""
    (own_box, own_area, own_volume), (box, area, volume) = measures(ours), measures(theirs)
    if not is_closed((ours.vertices, ours.faces)):  # it has no inside
        own_volume = abs(own_volume)
    fits = any(np.allclose(own_box, each, 0, 1e-4) for each in (box, measures(theirs, NEEDLE)[0]))
    return fits and np.allclose((own_area, own_volume), (area, abs(volume)), 1e-3, 1e-7)


def passes_audit(mesher: Mesher, product: entity_instance, mesh: Mesh) -> bool:
    holes = mesher._holes(mesher._openings.get(product.id(), ()))
    audited = mesher._audited(product, bodies_of(product), Built(mesh, frozenset()), holes)
    return not audited.uncut and not audited.unbuilt


def agrees(path: Path) -> bool:
    model = reopened(unwrapped(path.read_bytes())[0])
    units, _ = prepare(model, [], Request(path.name, {}, {}, (), 10**6, 500, 1000.0), lambda _: None)
    whole = [e for e in model.by_type("IfcElement") if bodies_of(e) and any(map(e.is_a, FABRIC))]
    whole = whole[:: 1 + len(whole) // MOST]
    mesher = Mesher(model, units, lambda _: None, False)
    ours = mesher.directly(whole)
    theirs = mesher.by_kernel([e for e in whole if e.id() in ours])
    differing, failed = [], 0
    for product in (each for each in whole if each.id() in ours):
        own, other = ours[product.id()].mesh, theirs.get(product.id())
        if other and not other.uncut and not other.unbuilt:
            is_right = are_alike(own, other.mesh)
        else:  # the kernel failed, so ours must pass the probes that showed it
            is_right, failed = passes_audit(mesher, product, own), failed + 1
        if not is_right:
            differing.append(product.id())
    counts = f"{len(ours)} of {len(whole)} read directly, the kernel fails on {failed}, {len(differing)} differ"
    print(f"{path.stem}: {counts}", *differing[:5])
    return not differing


if __name__ == "__main__":
    sys.exit(sum(not agrees(Path(model)) for model in sys.argv[1:]))
