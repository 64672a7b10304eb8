"""A window on a sheet as a PNG, with its key."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import cycle

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFilter
from shapely.ops import substring

from ifcseis.geometry import plan
from ifcseis.model.marks import Point
from ifcseis.outputs.annotated.boxes import Bounds
from ifcseis.outputs.annotated.drawing import INKS, STYLES, Path, Sheet, Style
from ifcseis.outputs.annotated.frame import frame_of
from ifcseis.outputs.fonts import Font, font_for, plain_font
from ifcseis.text import Say, english

_TEXT = 20  # pixels
_NARROWEST = 70 * _TEXT  # so that a small plan is not blown up to the width of a page
_KEY_TEXT = 1 / 62  # of the picture's width
_WORDS = re.compile(r"[!-~·²]+[，。；：、）]? ?|.[，。；：、）]?")  # what stays on one line


def picture(sheet: Sheet, window: Bounds, say: Say) -> bytes:
    drawing = sheet.drawing
    frame = frame_of(drawing, window)
    canvas = _Canvas(frame.bounds, drawing.layout.size)
    breaches = [box.ring() for box, ink in zip(drawing.members, sheet.inks, strict=True) if ink == "breach"]
    inside = {**drawing.layers, "breach": breaches}
    for name, style in STYLES.items():
        for path in inside.get(name, ()):
            canvas.paint_within(path, window, style)
        for path in frame.layers.get(name, ()):
            canvas.paint(path, style)
    box = shapely.box(*window)
    for spot, lines, ink in zip(drawing.layout.spots, sheet.lines, sheet.inks, strict=True):
        if spot and box.contains(shapely.MultiPoint([corner for line in spot.lines for corner in line.ring()])):
            for line, text in zip(spot.lines, lines, strict=False):
                canvas.write(text, line.centre, drawing.layout.size, INKS[ink], line.degrees)
    for caption in frame.captions:
        canvas.write(caption.text, caption.centre, caption.size, INKS["plain"])
    width = max(canvas.image.width, _NARROWEST)
    key = _key(sheet, width, say)
    whole = Image.new("RGB", (width, canvas.image.height + key.height), "white")
    whole.paste(canvas.image, ((width - canvas.image.width) // 2, 0))
    whole.paste(key, (0, canvas.image.height))
    whole.save(buffer := io.BytesIO(), "PNG", compress_level=4)
    return buffer.getvalue()


class _Canvas:
    def __init__(self, bounds: Bounds, text_size: float) -> None:
        self._left, front, right, self._back = bounds
        self._scale = _TEXT / text_size
        width, height = self._pixel((right, front))
        self.image = Image.new("RGB", (math.ceil(width), math.ceil(height)), "white")
        self._draw = ImageDraw.Draw(self.image)

    def paint(self, path: Path, style: Style) -> None:
        pixels = list(map(self._pixel, path))
        if style.fill:
            self._draw.polygon(pixels, style.fill)
        if style.stroke:
            for dash in _dashes(pixels, style.dashes) if style.dashes else [pixels]:
                self._draw.line(dash, style.stroke, math.ceil(style.weight * _TEXT))

    def paint_within(self, path: Path, window: Bounds, style: Style) -> None:
        """A cut gets no outline, or the building would seem to end there."""
        left, front, right, back = window
        if all(left <= x <= right and front <= y <= back for x, y in path):
            self.paint(path, style)
            return
        box = shapely.box(*window)
        for area in plan.polygons(shapely.make_valid(shapely.Polygon(path)) & box) if style.fill else ():
            self.paint(area.exterior.coords, style._replace(stroke=None))
        for line in shapely.get_parts(shapely.LineString(path) & box):
            if line.length:
                self.paint(line.coords, style._replace(fill=None))

    def write(self, text: str, centre: Point, size: float, colour: str, degrees: int = 0) -> None:
        if text:
            letters, halo = _lettering(text, max(round(size * self._scale), 6), degrees)
            x, y = self._pixel(centre)
            corner = round(x - letters.width / 2), round(y - letters.height / 2)
            self.image.paste("white", corner, halo)
            self.image.paste(colour, corner, letters)

    def _pixel(self, point: Point) -> Point:
        return (point[0] - self._left) * self._scale, (self._back - point[1]) * self._scale


def _dashes(pixels: Path, pattern: Sequence[float]) -> Iterator[Path]:
    line, start = shapely.LineString(pixels), 0.0
    for dash, gap in cycle(_TEXT * np.reshape(pattern, (-1, 2))):
        if start >= line.length:
            return
        yield list(substring(line, start, start + dash).coords)
        start += dash + gap


@lru_cache(4096)
def _lettering(text: str, size: int, degrees: int) -> tuple[Image.Image, Image.Image]:
    """Masks of the letters, and of a rim that keeps lines off them."""
    font = font_for(text, size) or plain_font(size)
    letters = Image.new("L", (math.ceil(font.getlength(text)) + 6, size + 8))
    ImageDraw.Draw(letters).text((letters.width / 2, letters.height / 2 + 0.36 * size), text, 255, font, "ms")
    letters = letters.rotate(degrees, Image.Resampling.BICUBIC, expand=True)
    return letters, letters.filter(ImageFilter.BoxBlur(2)).point(lambda value: min(255, 8 * value))


def _key(sheet: Sheet, width: int, say: Say) -> Image.Image:
    """Its words stay English on a machine that has no font for the language."""
    size, lines = round(_KEY_TEXT * width), [(line.sample, line.meaning, line.ink) for line in sheet.key]
    lines += [("", sheet.note, "plain")] if sheet.note else []
    if (font := font_for("".join(say(meaning) for _, meaning, _ in lines), size)) is None:
        font, say = plain_font(size), lambda text: english(text).replace("·", " ")
    indent, pitch = 8 * size, round(1.5 * size)
    rows = [
        ("" if number else sample, words, ink)
        for sample, meaning, ink in lines
        for number, words in enumerate(_wrapped(say(meaning), font, width - indent - size))
    ]
    image = Image.new("RGB", (width, pitch * len(rows) + size), "white")
    draw = ImageDraw.Draw(image)
    for row, (sample, words, ink) in enumerate(rows, 1):
        draw.text((indent - size, row * pitch), sample, INKS[ink], plain_font(size), "rs")
        draw.text((indent, row * pitch), words, INKS["plain"], font, "ls")
    return image


def _wrapped(text: str, font: Font, width: float) -> list[str]:
    if font.getlength(text) <= width:
        return [text]
    rows = [""]
    for word in _WORDS.findall(text):
        if font.getlength(rows[-1] + word) > width:
            rows.append("")
        rows[-1] += word
    return rows
