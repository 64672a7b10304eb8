"""A PNG with a palette, put together from strips that are compressed apart, so that pictures can share one."""

import struct
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Colours = NDArray[np.uint8]  # places in a palette
_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_ZLIB_HEADER, _LAST_BLOCK = b"\x78\x01", b"\x03\x00"
_ADLER_BASE = 65521


class Strip(NamedTuple):
    """Whole rows, as deflate blocks that refer to nothing before them."""

    width: int
    height: int
    blocks: bytes
    checksum: int


def strip_of(colours: Colours) -> Strip:
    height, width = colours.shape
    rows = np.zeros((height, 1 + width), np.uint8)  # each starts with the number of its filter, which is none
    rows[:, 1:] = colours
    packer = zlib.compressobj(1, wbits=-zlib.MAX_WBITS, strategy=zlib.Z_RLE)
    return Strip(width, height, packer.compress(rows.data) + packer.flush(zlib.Z_SYNC_FLUSH), zlib.adler32(rows.data))


def png_of(strips: Sequence[Strip], palette: bytes) -> bytes:
    header = struct.pack(">IIBBBBB", strips[0].width, sum(strip.height for strip in strips), 8, 3, 0, 0, 0)
    stream = b"".join([_ZLIB_HEADER, *(strip.blocks for strip in strips), _LAST_BLOCK, _checksum(strips)])
    return _SIGNATURE + b"".join(map(_chunk, (b"IHDR", b"PLTE", b"IDAT", b"IEND"), (header, palette, stream, b"")))


def _checksum(strips: Sequence[Strip]) -> bytes:
    """Adler-32 (RFC 1950) is 1 plus the sum of the bytes, and the sum of what that was after each byte."""
    total, running = 1, 0
    for strip in strips:
        own_running, own_total = divmod(strip.checksum, 1 << 16)
        running += own_running + strip.height * (1 + strip.width) * (total - 1)
        total += own_total - 1
    return struct.pack(">HH", running % _ADLER_BASE, total % _ADLER_BASE)


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
