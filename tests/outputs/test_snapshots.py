"""The renderer of snapshots, and their PNG files."""

import io
import zlib

import numpy as np
from PIL import Image
from pytest import approx

from ifcseis.outputs.bcf.camera import FIELD_OF_VIEW, HEIGHT, Camera
from ifcseis.outputs.bcf.png import png_of, strip_of
from ifcseis.outputs.bcf.raster import COLOUR_BITS, SHADES, Mesh, rendered

CAMERA = Camera(np.zeros(3), np.array([1.0, 0, 0]), np.array([0, 0, 1.0]))
FOCAL = HEIGHT / 2 / np.tan(np.radians(FIELD_OF_VIEW / 2))


def plate(corners, ink):
    faces = np.array([(0, 1, 2), (0, 2, 3)]).T
    return Mesh(np.array(corners, float).T, faces, np.zeros(2), np.full(2, ink))


def diamond(depth, half, ink):
    return plate([(depth, -half, 0), (depth, 0, -half), (depth, half, 0), (depth, 0, half)], ink)


def test_a_near_plate_hides_a_far_one_whichever_comes_first():
    near, far = diamond(2.0, 0.2, 1), diamond(2.5, 1.0, 2)
    hidden, whole = (2 * (FOCAL * tangent) ** 2 for tangent in (0.1, 0.4))
    for plates in ([near, far], [far, near]):
        inks = (rendered(CAMERA, plates) & COLOUR_BITS) // SHADES
        assert np.bincount(inks.ravel())[1:] == approx([hidden, whole - hidden], rel=0.02)


def test_a_floor_from_behind_the_camera_has_its_nearness_in_every_pixel_below_the_horizon():
    far = 1e4
    floor = plate([(-5, -far, -1.5), (far, -far, -1.5), (far, far, -1.5), (-5, far, -1.5)], 0)
    below = np.maximum(np.arange(HEIGHT) + 0.5 - HEIGHT / 2, 0)
    assert np.allclose(rendered(CAMERA, [floor]).view(np.float32), below[:, None] / FOCAL / 1.5, rtol=1e-4, atol=0)


def test_strips_make_one_png_with_a_sound_checksum():
    colours = np.random.default_rng(1).integers(0, 256, (300, 70), np.uint8)
    png = png_of([strip_of(part) for part in np.split(colours, [1, 40])], bytes(3 * 256))
    assert np.array_equal(Image.open(io.BytesIO(png)), colours)
    assert len(zlib.decompress(png[png.index(b"IDAT") + 4 :])) == 300 * 71
