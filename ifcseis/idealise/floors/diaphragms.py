"""The 3D model again, with some of its floors elastic."""

from collections.abc import Collection

import numpy as np

from ifcseis.idealise.floors.membranes import Slabs, SpreadMass
from ifcseis.idealise.floors.roofs import roof_diaphragm
from ifcseis.idealise.frames.frame_model import FrameModel
from ifcseis.idealise.loads.masses import Weights
from ifcseis.mechanics.elastic_frame import Diaphragm, ElasticFrame
from ifcseis.model.storeys import Plate


def elastic_frame(model: FrameModel, weights: Weights, plates: Collection[Plate], slabs: Slabs) -> ElasticFrame | None:
    """None if none of the plates can be made elastic, or if the frame is then a mechanism."""
    frame, mass, diaphragms = model.frame, SpreadMass(weights.patches), {}
    storey_of = {plate: storey for storey in model.structure.storeys for plate in storey.plates}
    for floor, plate in enumerate(model.structure.floors.plates):
        if plate not in plates:
            continue
        if plate.pitched or plate.floor_type == "timber":
            if roof := roof_diaphragm(model, storey_of[plate], slabs, mass):
                diaphragms[floor] = roof
        elif membrane := slabs.membrane(plate, frame.xyz[frame.floor == floor, :2]):
            diaphragms[floor] = Diaphragm(mass.gathered(floor, membrane.points), membrane)
    if not diaphragms:
        return None
    lumps = (weights.of_plate[plate] for plate in model.structure.floors.plates)
    masses = np.ravel([(lump.mass, lump.mass, lump.inertia) for lump in lumps])
    parts = frame.xyz, frame.fixed, frame.floor, frame.centres, frame.bars, frame.blocks, frame.ties
    elastic = ElasticFrame(*parts, diaphragms=diaphragms, masses=masses)
    return None if elastic.loose_nodes().any() else elastic
