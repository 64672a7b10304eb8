"""The viewpoint of a topic. Each selected member carries its place, by which a later run can find it again."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from lxml import etree
from lxml.builder import E
from markupsafe import escape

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
    view = E.VisualizationInfo(
        _components(topic, elements, is_3),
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


def _components(topic: Topic, elements: Mapping[str, ElementResult], is_3: bool) -> Any:
    components, visibility = E.Components(), E.Visibility(DefaultVisibility="true")
    hints = E.ViewSetupHints(SpacesVisible="false", SpaceBoundariesVisible="false", OpeningsVisible="false")
    (visibility if is_3 else components).append(hints)
    if hidden := [guid for guid in topic.snapshot.hidden if guid not in topic.statuses]:
        most = max(MOST_COMPONENTS - len(topic.statuses), 100)
        visibility.append(_listed("Exceptions", map(_component, hidden[:most])))
    if topic.statuses:
        components.append(_listed("Selection", (_component(guid, _place(elements[guid])) for guid in topic.statuses)))
    components.append(visibility)
    # That Open's importer (3.4) refuses the whole file if it meets colours as the 3.0 schema nests them.
    if topic.statuses and not is_3:
        components.append(E.Coloring(*_colours(topic.statuses)))
    return components


def _colours(statuses: Mapping[str, str]) -> Iterator[Any]:
    for status, colour in FLAGS.items():
        if members := [_component(guid) for guid, own in statuses.items() if own == status]:
            listed = _listed("Color", members)
            listed.set("Color", "FF" + bytes(colour).hex().upper())
            yield listed


def _listed(tag: str, components: Iterable[str]) -> Any:
    """Parsing a thousand of them is much quicker than making them one by one."""
    return etree.fromstring(f"<{tag}>{''.join(components)}</{tag}>")


def _component(guid: str, place: str = "") -> str:
    if IFC_GUID.fullmatch(guid):
        return f'<Component IfcGuid="{guid}">{place}</Component>'
    return f"<Component>{place}<AuthoringToolId>{escape(clean(guid))}</AuthoringToolId></Component>"


def _place(element: ElementResult) -> str:
    if not element.centre_m:
        return ""
    x, y, z = element.centre_m
    return f"<OriginatingSystem>ifcseis {element.ifc_class} at {x:.2f} {y:.2f} {z:.2f}</OriginatingSystem>"


def _vector(tag: str, values: Floats | Sequence[float]) -> Any:
    return E(tag, *(E(axis, f"{value:.6f}") for axis, value in zip("XYZ", values, strict=True)))
