"""Reads and writes PNG files, and runs the preview."""

import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np

SIGNATURE = b"\x89PNG\r\n\x1a\n"


def _unfilter(kind: int, row: list[int], above: list[int]) -> list[int]:
    """Both rows start with a pixel of zeros."""
    for i in range(3, len(row)):
        left, up, corner = row[i - 3], above[i], above[i - 3]
        paeth = min((left, up, corner), key=lambda n: abs(left + up - corner - n))
        row[i] = (row[i] + (0, left, up, (left + up) // 2, paeth)[kind]) % 256
    return row


def decode(data: bytes) -> np.ndarray:
    """The codes of an 8-bit sRGB picture, by rows from the top."""
    assert data.startswith(SIGNATURE)
    chunks: dict[bytes, bytes] = {}
    at = len(SIGNATURE)
    while at < len(data):
        (size,) = struct.unpack_from(">I", data, at)
        body, at = data[at + 4 : at + 8 + size], at + 12 + size
        assert data[at - 4 : at] == struct.pack(">I", zlib.crc32(body))
        chunks[body[:4]] = chunks.get(body[:4], b"") + body[4:]
    assert list(chunks) == [b"IHDR", b"sRGB", b"IDAT", b"IEND"]
    width, height, *layout = struct.unpack(">II5B", chunks[b"IHDR"])
    assert layout == [8, 2, 0, 0, 0]
    lines = np.frombuffer(zlib.decompress(chunks[b"IDAT"]), np.uint8)
    rows = [[0] * (3 * width + 3)]
    for kind, *row in lines.reshape(height, 3 * width + 1).tolist():
        rows.append(_unfilter(kind, [0, 0, 0, *row], rows[-1]))
    return np.array(rows).reshape(height + 1, width + 1, 3)[1:, 1:]


def encode(texels: np.ndarray) -> bytes:
    """A PNG of 8-bit or 16-bit rows from the top, with one to four channels."""
    height, width, channels = texels.shape
    kind = (0, 4, 2, 6)[channels - 1]
    header = struct.pack(">II5B", width, height, 8 * texels.itemsize, kind, 0, 0, 0)
    big_endian = texels.astype(texels.dtype.newbyteorder(">"))
    lines = b"".join(b"\0" + row.tobytes() for row in big_endian)
    return SIGNATURE + b"".join(
        struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
        for body in (b"IHDR" + header, b"IDAT" + zlib.compress(lines), b"IEND")
    )


def to_srgb(linear: np.ndarray) -> np.ndarray:
    """The codes of linear light, not yet rounded."""
    x = np.clip(np.nan_to_num(np.asarray(linear, float)), 0, 1)
    return 255 * np.where(x <= 0.0031308, 12.92 * x, 1.055 * x ** (1 / 2.4) - 0.055)


def centres(size: int) -> tuple[np.ndarray, np.ndarray]:
    """The u and the v of each pixel, by rows from the top."""
    steps = (np.arange(size) + 0.5) / size
    u, v = np.meshgrid(steps, steps[::-1])
    return u, v


def render(source: Path | str, size: int, *options: str) -> np.ndarray:
    """The preview of a file, which must give no warning."""
    output = Path(source).with_suffix(".preview.png")
    command = ["slxc", "--emit=png", f"--size={size}", *options, str(source)]
    done = subprocess.run(
        [*command, "-o", str(output)], capture_output=True, text=True, check=False
    )
    assert not done.returncode, done.stderr
    assert not done.stderr, done.stderr
    return decode(output.read_bytes())


def expect(what: str, codes: np.ndarray, linear: np.ndarray, slack: float) -> None:
    """Each code is the nearest to the light, but for `slack` of a code."""
    wanted = np.broadcast_to(to_srgb(linear), codes.shape)
    worst = np.unravel_index(np.abs(codes - wanted).argmax(), codes.shape)
    assert abs(codes[worst] - wanted[worst]) <= 0.5 + slack, (
        f"{what}: {codes[worst]} at {tuple(map(int, worst))}, not {wanted[worst]}"
    )
