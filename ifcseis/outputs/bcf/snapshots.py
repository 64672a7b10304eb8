"""Pictures of flagged members in their storey, and the views that show the same in a viewer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache

import numpy as np

from ifcseis.arrays import Floats, Ints
from ifcseis.geometry import plan
from ifcseis.model.structure import Model
from ifcseis.outputs.bcf.camera import Camera
from ifcseis.outputs.bcf.painting import Backdrop, Picture, backdrop_of, picture_of
from ifcseis.outputs.bcf.raster import rendered
from ifcseis.outputs.bcf.stage import Heights, Stage
from ifcseis.outputs.colours import FLAGS

_CLOSE_UP_STEP = 3.0  # m; close-ups end at its multiples, so that a small change leaves the camera where it was
_CLOSE_UP_SHARE = 0.5  # of the storey's longer side, past which all of it is shown
_MOST_VIEWS = 6  # each holds 2.4 MB
_MOST_RINGS = 30
_INKS = {flag: ink for ink, flag in enumerate(FLAGS, 1)}
_Area = tuple[float, float, float, float]  # left, front, right and back


@dataclass(frozen=True)
class Snapshot:
    """The camera is in world coordinates. `heights` is the slice that is shown, without the `hidden` members."""

    picture: Picture
    camera: Camera
    heights: Heights
    hidden: tuple[str, ...]


@dataclass(frozen=True)
class _View:
    """Heights count from the foot of its slice, so that equal storeys share a view and its pictures."""

    camera: Camera
    backdrop: Backdrop
    pictures: dict[bytes, Picture] = field(default_factory=dict)


class Photographer:
    """Draws each kind of storey once, and lays each topic's members over it."""

    def __init__(self, model: Model) -> None:
        self._structures = model.structures
        self._stage = cache(Stage)
        self._view = lru_cache(_MOST_VIEWS)(self._find_view)
        self._views: dict[tuple[Stage, bytes, bytes, float, _Area | None], _View] = {}

    def take(self, structure_name: str | None, storey: str | None, statuses: Mapping[str, str]) -> Snapshot:
        """`statuses` gives a key of FLAGS by GlobalId."""
        stage = self._stage(tuple(each for each in self._structures if structure_name in (None, each.name)))
        flagged = [row for guid in statuses for row in stage.rows.get(guid, ())]
        rows, inks = np.array(flagged, int), np.array([_INKS[statuses[stage.guids[row]]] for row in flagged], int)
        heights = _slice(stage, storey, rows) if storey and stage.structures else None
        view, hidden = self._view(stage, heights, _close_up(stage, storey, rows))
        foot, axes = heights[0] if heights else 0.0, stage.axes
        if (key := stage.signature(rows, foot, inks)) not in view.pictures:
            pixels = rendered(view.camera, stage.meshes(rows, inks, heights))
            view.pictures[key] = picture_of(view.backdrop, pixels, _on_screen(view.camera, stage, rows, heights))
        eye = axes.to_world(view.camera.eye + np.array([0.0, 0.0, foot]))
        camera = Camera(eye, axes.rotation @ view.camera.direction, axes.rotation @ view.camera.up)
        return Snapshot(view.pictures[key], camera, heights, tuple(guid for guid in hidden if guid not in statuses))

    def _find_view(self, stage: Stage, heights: Heights, area: _Area | None) -> tuple[_View, list[str]]:
        (shown, hidden), (foot, head) = stage.in_slice(heights), heights or (0.0, 0.0)
        key = stage, stage.signature(shown, foot), stage.signature(hidden, foot), round(head - foot, 3), area
        if key not in self._views:
            if len(self._views) >= _MOST_VIEWS:
                del self._views[next(iter(self._views))]
            camera = _camera(stage, stage.off_the_ground(np.concatenate([shown, hidden])), heights, area)
            pixels = rendered(camera, stage.meshes(shown, np.zeros_like(shown), heights))
            self._views[key] = _View(camera, backdrop_of(pixels))
        return self._views[key], [stage.guids[row] for row in hidden.tolist()]


def _camera(stage: Stage, framed: Ints, heights: Heights, area: _Area | None) -> Camera:
    low, high = stage.box(framed, heights) if len(framed) else (np.zeros(3), np.ones(3))
    sideways = (0.45, 0.8) if high[0] - low[0] >= high[1] - low[1] else (0.8, 0.45)
    if area:
        low[:2], high[:2] = area[:2], area[2:]
    return Camera.looking_at(low, high, np.array([*sideways, -0.85 if heights else -0.45]))


def _slice(stage: Stage, name: str, flagged: Ints) -> tuple[float, float]:
    storeys = [storey for storey in stage.structures[0].storeys if storey.name == name]
    bottom, top = min(s.bottom for s in storeys), max(plate.z for s in storeys for plate in s.plates)
    above = flagged[stage.bottom[flagged] > top - 1.0] if any(s.above for s in storeys) else flagged
    return bottom - 0.05, float(stage.top[above].max(initial=top)) + 0.02


def _close_up(stage: Stage, name: str | None, flagged: Ints) -> _Area | None:
    """The surroundings of members that would be lost in a picture of their whole storey."""
    if not (name and len(flagged)):
        return None
    (least, most), step = stage.box(flagged, None)[:, :2].round(2), _CLOSE_UP_STEP
    low, high = step * (np.floor(least / step) - 1), step * (np.ceil(most / step) + 1)
    side = max(plan.extents(storey.envelope).max() for storey in stage.structures[0].storeys if storey.name == name)
    left, front, right, back = np.concatenate([low, high]).tolist()
    return (left, front, right, back) if (high - low).max() < _CLOSE_UP_SHARE * side else None


def _on_screen(camera: Camera, stage: Stage, rows: Ints, heights: Heights) -> Floats:
    """The least and the greatest pixel of each body, unless there are too many to ring."""
    if not 0 < len(rows) <= _MOST_RINGS:
        return np.zeros((0, 2, 2))
    points, starts = stage.points(rows, heights)
    pixels = camera.project(points)[:2].T
    return np.stack([np.minimum.reduceat(pixels, starts), np.maximum.reduceat(pixels, starts)], axis=1)
