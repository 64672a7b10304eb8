"""The direct reader of polyhedra against IfcOpenShell's kernel: python .ci/kernel_agreement.py MODEL..."""

import sys
from pathlib import Path

import numpy as np

from ifcseis.ifc.coloured_copy import reopened
from ifcseis.ifc.repair import unwrapped
from ifcseis.ifc.solids.meshing import Mesher
from ifcseis.ifc.solids.preparation import prepare
from ifcseis.ifc.solids.representations import bodies_of
from ifcseis.model.records import Mesh, Request
from ifcseis.settings.mappings import load_mappings

FABRIC = load_mappings(()).classes
MOST = 150  # evenly spread over a model's elements
NEEDLE = 1e-5  # m; the kernel may leave a strip so narrow beside a cut that was meant to be flush


def measures(mesh: Mesh) -> tuple[np.ndarray, float, float]:
    """Its box, area and volume."""
    triangles = mesh.in_world()[mesh.faces]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    areas = np.linalg.norm(normals, axis=1) / 2
    broad = triangles[areas > NEEDLE * np.ptp(triangles, axis=1).max(axis=1)]
    box = np.array([broad.min(axis=(0, 1)), broad.max(axis=(0, 1))])
    return box, areas.sum(), abs(np.linalg.det(triangles - box[0]).sum()) / 6


def agrees(path: Path) -> bool:
    model = reopened(unwrapped(path.read_bytes())[0])
    units, _ = prepare(model, [], Request(path.name, {}, {}, (), 10**6, 500, 1000.0), lambda _: None)
    whole = [e for e in model.by_type("IfcElement") if bodies_of(e) and any(map(e.is_a, FABRIC))]
    whole = whole[:: 1 + len(whole) // MOST]
    mesher = Mesher(model, units, lambda _: None, False)
    ours = mesher.directly(whole)
    theirs = mesher.by_kernel([e for e in whole if e.id() in ours])
    differing = []
    for step_id, meshed in theirs.items():
        if meshed.uncut or meshed.unbuilt:  # the kernel failed on it
            continue
        (box, *sizes), (own_box, *own_sizes) = measures(meshed.mesh), measures(ours[step_id].mesh)
        if not (np.allclose(own_box, box, 0, 1e-4) and np.allclose(own_sizes, sizes, 1e-3, 1e-7)):
            differing.append(step_id)
    print(f"{path.stem}: {len(ours)} of {len(whole)} read directly, {len(differing)} differ", *differing[:5])
    return not differing


if __name__ == "__main__":
    sys.exit(sum(not agrees(Path(model)) for model in sys.argv[1:]))
