"""From rendered pixels to a picture: colours, edges, rings round small members, and the title."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from ifcseis.arrays import Bools, Floats
from ifcseis.outputs.bcf.camera import WIDTH
from ifcseis.outputs.bcf.png import Colours, Strip, png_of, strip_of
from ifcseis.outputs.bcf.raster import COLOUR_BITS, SHADES, Pixels
from ifcseis.outputs.colours import FLAGS
from ifcseis.outputs.fonts import font_for

_GREY, _LINE, _WHITE = (214, 216, 220), (96, 100, 108), (255, 255, 255)
_SMALL = 22  # pixels; a smaller member gets a ring round it
_TITLE = 20  # pixels
_INKS = np.array([_GREY, *FLAGS.values(), *(0.55 * np.array([*FLAGS.values()]) + 0.45 * np.array(_WHITE))])
# The palette has the shades of each ink, the colour of its edges, and then greys from white to black.
_EDGES, _PAPER = len(_INKS) * SHADES, len(_INKS) * (SHADES + 1)
_SHADED = _INKS[:, None] * (0.66 + 0.4 * np.arange(SHADES) / (SHADES - 1))[:, None]
_GREYS = np.linspace(_WHITE, 0, SHADES)
_PALETTE = np.vstack([*_SHADED, _LINE, 0.55 * _INKS[1:], _GREYS]).clip(0, 255).astype(np.uint8).tobytes()
_Window = tuple[slice, slice]


class Backdrop(NamedTuple):
    """What lies round the flagged members, in grey."""

    colours: Colours
    nearness: NDArray[np.float32]


@dataclass(frozen=True)
class Picture:
    """A title takes the place of its `head`."""

    head: Strip
    rest: Strip

    @property
    def png(self) -> bytes:
        return png_of([self.head, self.rest], _PALETTE)

    def titled(self, title: str) -> bytes:
        """Rules that flag the same members give the same view, which the title tells apart."""
        if (font := font_for(title, _TITLE)) is None:
            return self.png
        if (share := (WIDTH - 2 * _TITLE) / max(font.getlength(title), 1)) < 1:
            title = title[: int(share * len(title)) - 2] + "..."
        band = Image.new("L", (WIDTH, self.head.height))
        ImageDraw.Draw(band).text((_TITLE // 2, _TITLE), title, SHADES - 1, font, "lm")
        return png_of([strip_of(_PAPER + np.asarray(band)), self.rest], _PALETTE)


def backdrop_of(pixels: Pixels) -> Backdrop:
    colours, window = np.full(pixels.shape, _PAPER, np.uint8), _window(pixels)
    own = np.ascontiguousarray(pixels[window])
    np.copyto(colours[window], _colours(own), where=own > 0)
    np.copyto(colours[window], _EDGES, where=_edges(own))
    return Backdrop(colours, pixels.view(np.float32))


def picture_of(backdrop: Backdrop, flagged: Pixels, boxes: Floats) -> Picture:
    """Flagged members in full colour where they are in view, and paler where something hides them.

    `boxes` has the least and the greatest pixel of each member that may get a ring.
    """
    colours, window = backdrop.colours.copy(), _window(flagged)
    own = np.ascontiguousarray(flagged[window])
    is_hidden = own.view(np.float32) < 0.998 * backdrop.nearness[window]
    shaded = _colours(own) + is_hidden * np.uint8(len(FLAGS) * SHADES)
    np.copyto(shaded, _EDGES + shaded // SHADES, where=_edges(own))
    np.copyto(colours[window], shaded, where=own > 0)
    if small := [(low + high) / 2 for low, high in boxes if (high - low).max() < _SMALL]:
        colours = _ringed(colours, small)
    return Picture(strip_of(colours[: 2 * _TITLE]), strip_of(colours[2 * _TITLE :]))


def _window(pixels: Pixels) -> _Window:
    """Round all that is drawn, with a pixel to spare for its edges."""
    rows, columns = (np.flatnonzero(pixels.max(axis=axis)) for axis in (1, 0))
    if not len(rows):
        return np.s_[:0, :0]
    return np.s_[max(rows[0] - 1, 0) : rows[-1] + 2, max(columns[0] - 1, 0) : columns[-1] + 2]


def _colours(pixels: Pixels) -> Colours:
    return pixels.astype(np.uint8) & np.uint8(COLOUR_BITS)


def _edges(pixels: Pixels) -> Bools:
    """Creases and steps in depth, not the seams between members, which flicker where their faces coincide."""
    shades, nearness = _colours(pixels) & np.uint8(SHADES - 1), pixels.view(np.float32)
    edges, least_step, steps = np.zeros(pixels.shape, bool), 0.012 * nearness, np.empty_like(nearness)
    for here, there in ((np.s_[1:], np.s_[:-1]), (np.s_[:, 1:], np.s_[:, :-1])):
        step = np.subtract(nearness[here], nearness[there], out=steps[here])
        edges[here] |= (shades[here] != shades[there]) | (np.abs(step, out=step) > least_step[there])
    return edges


def _ringed(colours: Colours, centres: list[Floats]) -> Colours:
    image = Image.fromarray(colours)
    draw = ImageDraw.Draw(image)
    for centre in centres:
        draw.ellipse([*(centre - _SMALL), *(centre + _SMALL)], outline=2 * SHADES - 1, width=2)
    return np.asarray(image)
