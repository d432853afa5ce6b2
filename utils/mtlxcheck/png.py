"""Reads and writes PNG files of 8-bit RGB or RGBA, without interlacing.

An image is indexed by row from the top, column and component.
"""

import struct
import zlib
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from . import CheckError
from .scene import Array

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_HEADER = ">IIBBBBB"
# By colour type.
_COMPONENTS = {2: 3, 6: 4}


def to_srgb(linear: Array) -> Array:
    """Linear values as sRGB, from 0 to 255."""
    linear = np.nan_to_num(linear).clip(0, 1)
    curve = 1.055 * linear ** (1 / 2.4) - 0.055
    encoded: Array = np.rint(255 * np.where(linear > 0.0031308, curve, 12.92 * linear))
    return encoded


def _chunk(kind: bytes, data: bytes) -> bytes:
    checksum = zlib.crc32(kind + data)
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", checksum)


def write(path: Path, image: Array) -> None:
    """Writes an image of whole numbers from 0 to 255."""
    height, width, components = image.shape
    header = struct.pack(
        _HEADER, width, height, 8, 6 if components == 4 else 2, 0, 0, 0
    )
    rows = np.pad(image.astype(np.uint8).reshape(height, -1), ((0, 0), (1, 0)))
    path.write_bytes(
        _SIGNATURE
        + _chunk(b"IHDR", header)
        + _chunk(b"IDAT", zlib.compress(rows.tobytes()))
        + _chunk(b"IEND", b"")
    )


def _predict(kind: int, left: int, above: int, corner: int) -> int:
    if kind < 4:
        return (0, left, above, (left + above) // 2)[kind]
    return min(left, above, corner, key=lambda x: abs(left + above - corner - x))


def read(path: Path) -> NDArray[np.int64]:
    """The image in a file."""
    data, at = path.read_bytes(), len(_SIGNATURE)
    chunks: dict[bytes, bytes] = {}
    while data.startswith(_SIGNATURE) and at < len(data):
        size, name = struct.unpack_from(">I4s", data, at)
        chunks[name] = chunks.get(name, b"") + data[at + 8 : at + 8 + size]
        at += size + 12
    header = struct.unpack(_HEADER, chunks.get(b"IHDR", bytes(13)))
    width, height, depth, color_type, _, _, interlace = header
    if depth != 8 or color_type not in _COMPONENTS or interlace:
        raise CheckError(f"{path} is not a plain PNG of 8-bit colours")

    step = _COMPONENTS[color_type]
    stride, filtered = width * step + 1, zlib.decompress(chunks[b"IDAT"])
    # A row and a column of zeros lie above and to the left of the image.
    rows = [bytearray((width + 1) * step)]
    for start in range(0, len(filtered), stride):
        kind, above = filtered[start], rows[-1]
        row = bytearray(step) + filtered[start + 1 : start + stride]
        for i in range(step, len(row) if kind else 0):
            guess = _predict(kind, row[i - step], above[i], above[i - step])
            row[i] = (row[i] + guess) % 256
        rows.append(row)
    return np.array(rows, np.int64).reshape(height + 1, width + 1, step)[1:, 1:]
