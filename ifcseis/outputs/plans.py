"""A plan of each storey, coloured by role."""

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from PIL import Image, ImageDraw

from ifcseis.arrays import Floats, Geometry
from ifcseis.geometry import plan
from ifcseis.model.elements import Body
from ifcseis.model.results import Results
from ifcseis.model.storeys import Storey
from ifcseis.model.structure import Structure
from ifcseis.outputs.colours import ROLES
from ifcseis.outputs.fonts import font_for, plain_font
from ifcseis.text import Say, Text, clauses, english, msg

_OUTLINED = ("beam", "ring-beam", "lintel", "roof-framing", "brace", "parapet", "attic-wall")
_CUT = 1.2  # m above the floor
_WIDTH, _TALLEST, _MARGIN, _FOOTER, _SMOOTH = 900, 700, 24, 56, 2


@dataclass(frozen=True)
class Plan:
    file_name: str
    title: Text
    png: bytes
    legend: Mapping[str, str]  # the colour of each role that it shows


def plans_of(results: Results, say: Say) -> Iterator[Plan]:
    for number, (structure, figures) in enumerate(zip(results.model.structures, results.structures, strict=True), 1):
        whole = plan.union(storey.envelope for storey in structure.storeys)
        for level, (storeys, result) in enumerate(zip(structure.floors.levels, figures.storeys, strict=True), 1):
            canvas = _Canvas(whole)
            canvas.paint(_figures(structure, storeys))
            canvas.mark(structure.placement.to_local(np.array([*result.centre_of_mass_m, 0.0]))[:2])
            yield Plan(
                f"plan-{number}-{level:02}.png", clauses([structure.name, result.name]), canvas.png(say), canvas.legend
            )
    if loose := [(b.element.role, b.solid.outline) for b in results.model.unplaced if b.element.role in ROLES]:
        canvas = _Canvas(shapely.GeometryCollection([figure for _, figure in loose]))
        canvas.paint(loose)
        yield Plan("plan-all.png", msg("Everything, as no storey was found"), canvas.png(say), canvas.legend)


def _figures(structure: Structure, storeys: Sequence[Storey]) -> Iterator[tuple[str, Geometry]]:
    """Walls and columns cut above the floor, with the beams and floor that they carry."""
    for plate in (plate for storey in storeys for plate in storey.plates):
        yield from (("floor", plate.deck), ("sloping roof", plate.roofed), ("assumed slab", plate.assumed))
    names = {storey.name for storey in storeys}
    for body in structure.bodies:
        if body.element.role in ROLES and body.element.role != "floor" and not names.isdisjoint(body.element.storeys):
            yield body.element.role, _section(body, storeys[0].floor_z + _CUT)


def _section(body: Body, z: float) -> Geometry:
    cut = (prism.figure for prism in body.solid.prisms if prism.bottom <= z < prism.top)
    return body.solid.outline if body.element.role in (*_OUTLINED, "stair") else next(cut, body.solid.outline)


class _Canvas:
    def __init__(self, whole: Geometry) -> None:
        bounds = np.reshape(whole.bounds, (2, 2)) + np.array([[-1.0], [1.0]])
        size = bounds[1] - bounds[0]
        self._scale = _SMOOTH * float(min((_WIDTH - 2 * _MARGIN) / size[0], _TALLEST / size[1]))
        self._corner = np.array([bounds[:, 0].mean() - _SMOOTH * _WIDTH / 2 / self._scale, bounds[1, 1]])
        self._image = Image.new("RGB", (_SMOOTH * _WIDTH, int(size[1] * self._scale) + _SMOOTH * _FOOTER), "white")
        self._draw = ImageDraw.Draw(self._image)
        self.legend: dict[str, str] = {}

    def paint(self, figures: Iterable[tuple[str, Geometry]]) -> None:
        order = {role: index for index, role in enumerate(ROLES)}
        for role, figure in sorted(figures, key=lambda pair: order[pair[0]]):
            self._paint(role, figure)

    def _paint(self, role: str, figure: Geometry) -> None:
        colour = ROLES[role]
        for part in plan.polygons(figure):
            self.legend[role] = colour
            outer, *holes = (self._pixels(shapely.get_coordinates(ring)) for ring in shapely.get_rings(part))
            if role in _OUTLINED:  # so that the wall under a beam stays in view
                for ring in (outer, *holes):
                    self._draw.line(ring, colour, _SMOOTH)
            elif holes:
                mask = Image.new("1", self._image.size)
                for ring in (outer, *holes):
                    ImageDraw.Draw(mask).polygon(ring, ring is outer)
                self._image.paste(colour, mask=mask)
            else:
                self._draw.polygon(outer, colour)

    def mark(self, centre: Floats) -> None:
        (x, y), radius = self._pixels(centre[None])[0], 6 * _SMOOTH
        self._draw.ellipse([x - radius, y - radius, x + radius, y + radius], "white", "#d62728", _SMOOTH)
        for start in (0, 180):
            self._draw.pieslice([x - radius, y - radius, x + radius, y + radius], start, start + 90, "#d62728")

    def png(self, say: Say) -> bytes:
        """Its words stay English on a machine that has no font for the language."""
        image = self._image.reduce(_SMOOTH)
        metres = next((length for length in (50, 20, 10, 5, 2) if length * self._scale / _SMOOTH < 200), 1)
        key = msg("{metres} m    x right, y up    red mark: centre of mass", metres=metres)
        if (font := font_for(say(key), 13)) is None:
            font, say = plain_font(13), english
        draw, x, y = ImageDraw.Draw(image), float(_MARGIN), image.height - _FOOTER + 8
        draw.line([x, y + 7, x + metres * self._scale / _SMOOTH, y + 7], "black", 3)
        draw.text((x + metres * self._scale / _SMOOTH + 8, y), say(key), "black", font)
        for role, colour in self.legend.items():
            draw.rectangle([x, y + 25, x + 11, y + 36], colour, "#777777")
            draw.text((x + 15, y + 23), say(role), "black", font)
            x += 27 + draw.textlength(say(role), font)
        buffer = io.BytesIO()
        image.save(buffer, "PNG", compress_level=3)
        return buffer.getvalue()

    def _pixels(self, points: Floats) -> list[tuple[float, float]]:
        return [(x, y) for x, y in ((points - self._corner) * (self._scale, -self._scale)).tolist()]
