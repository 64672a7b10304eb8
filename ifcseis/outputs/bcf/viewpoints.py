"""The viewpoint of a topic. Each selected member carries its place, by which a later run can find it again."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lxml.builder import E

from ifcseis.arrays import Floats
from ifcseis.model.records import IFC_GUID
from ifcseis.model.results import ElementResult
from ifcseis.outputs.bcf.camera import FIELD_OF_VIEW, HEIGHT, WIDTH
from ifcseis.outputs.bcf.dialects import clean
from ifcseis.outputs.bcf.problems import MOST_COMPONENTS
from ifcseis.outputs.bcf.topics import Topic
from ifcseis.outputs.colours import FLAGS


def viewpoint(topic: Topic, elements: Mapping[str, ElementResult], version: str) -> Any:
    snapshot, camera, is_3 = topic.snapshot, topic.snapshot.camera, version == "3.0"
    others = [guid for guid in snapshot.hidden if guid not in topic.statuses]
    hidden = _components(others[: max(MOST_COMPONENTS - len(topic.statuses), 100)])
    selected, colours = _components(topic.statuses), []
    for component, guid in zip(selected, topic.statuses, strict=True):
        if centre := elements[guid].centre_m:
            component.insert(
                0, E.OriginatingSystem(f"ifcseis {elements[guid].ifc_class} at " + " ".join(f"{v:.2f}" for v in centre))
            )
    for status, colour in FLAGS.items():
        if members := _components(guid for guid, own in topic.statuses.items() if own == status):
            colours.append(E.Color(*members, Color="FF" + bytes(colour).hex().upper()))
    components, visibility = E.Components(), E.Visibility(DefaultVisibility="true")
    hints = E.ViewSetupHints(SpacesVisible="false", SpaceBoundariesVisible="false", OpeningsVisible="false")
    (visibility if is_3 else components).append(hints)
    if hidden:
        visibility.append(E.Exceptions(*hidden))
    if selected:
        components.append(E.Selection(*selected))
    components.append(visibility)
    # That Open's importer (3.4) refuses the whole file if it meets colours as the 3.0 schema nests them.
    if colours and not is_3:
        components.append(E.Coloring(*colours))
    view = E.VisualizationInfo(
        components,
        E.PerspectiveCamera(
            _vector("CameraViewPoint", camera.eye),
            _vector("CameraDirection", camera.direction),
            _vector("CameraUpVector", camera.up),
            E.FieldOfView(f"{FIELD_OF_VIEW:g}"),
            *[E.AspectRatio(f"{WIDTH / HEIGHT:.4f}")] * is_3,
        ),
    )
    if snapshot.heights:  # a plane's direction points into the half that is cut away
        planes = (
            E.ClippingPlane(_vector("Location", (*camera.eye[:2], z)), _vector("Direction", (0.0, 0.0, away)))
            for z, away in zip(snapshot.heights, (-1.0, 1.0), strict=True)
        )
        view.append(E.ClippingPlanes(*planes))
    return view


def _components(guids: Iterable[str]) -> list[Any]:
    return [
        E.Component(IfcGuid=guid) if IFC_GUID.fullmatch(guid) else E.Component(E.AuthoringToolId(clean(guid)))
        for guid in guids
    ]


def _vector(tag: str, values: Floats | Sequence[float]) -> Any:
    return E(tag, *(E(axis, f"{value:.6f}") for axis, value in zip("XYZ", values, strict=True)))
