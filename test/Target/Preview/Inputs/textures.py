"""Makes texture files, and compares their previews with OpenGL's.

Usage: textures.py FOLDER filtering|formats|search|damage
"""

import itertools
import struct
import subprocess
import sys
from pathlib import Path

import moderngl
import numpy as np
from mtlxcheck import opengl
from pictures import centres, encode, expect, render
from shaders import save, shader

FOLDER = Path(sys.argv[1])
TEXELS = np.random.default_rng(1).integers(1, 256, (4, 4, 4), np.uint8)


def read(file: str, lines: str = "yield %texel") -> str:
    """A shader that reads a file."""
    return shader(f'%texel = sample @2d filename("{file}"), %uv : color4\n{lines}')


def draw(text: str, size: int, *options: str) -> np.ndarray:
    """The preview of a shader."""
    return render(save(FOLDER / "texture.sir", text), size, *options)


def make_tiff(texels: np.ndarray, model: int, *, planar: bool = False) -> bytes:
    """An uncompressed TIFF with one strip for each plane."""
    height, width, channels = texels.shape
    planes = [texels[..., c] for c in range(channels)] if planar else [texels]
    size, count = planes[0].nbytes, len(planes)
    lists = 8 + 2 + 9 * 12 + 4
    starts = [lists + 8 * count + size * i for i in range(count)]
    tags = [(256, 1, width), (257, 1, height), (258, 1, 8 * texels.itemsize)]
    tags += [(262, 1, model), (273, count, lists if planar else starts[0])]
    tags += [(277, 1, channels), (279, count, lists + 4 * count if planar else size)]
    tags += [(284, 1, 1 + planar), (339, 1, 3 if texels.dtype.kind == "f" else 1)]
    return b"".join(
        [struct.pack("<2sHIH", b"II", 42, 8, len(tags))]
        + [struct.pack("<HHII", tag, 4, n, value) for tag, n, value in tags]
        + [struct.pack(f"<4x{2 * count}I", *starts, *[size] * count)]
        + [plane.tobytes() for plane in planes]
    )


def make_files() -> dict[str, tuple[bytes, np.ndarray]]:
    """A file of each kind, with its red, green, blue and alpha."""
    rgba, opaque = TEXELS / 255, np.ones((4, 4, 1))
    rgb = np.dstack([rgba[..., :3], opaque])
    deep = TEXELS.astype(np.uint16) * 3
    bgr = TEXELS[::-1, :, 2::-1].tobytes()
    bmp = b"BM" + struct.pack("<6I2H24x", 102, 0, 54, 40, 4, 4, 1, 24)
    tga = struct.pack("<2xB9x2HBx", 2, 4, 4, 24)
    rgbe = np.dstack([TEXELS[..., :3], np.full((4, 4), 128, np.uint8)])
    hdr = b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n"
    runs = bytes([2, 2, 0, 8, 136, 128, 136, 64, 136, 32, 136, 128]) * 2
    return {
        "grey.png": (encode(TEXELS[..., :1]), rgb[..., [0, 0, 0, 3]]),
        "grey-alpha.png": (encode(TEXELS[..., :2]), rgba[..., [0, 0, 0, 1]]),
        "rgb.png": (encode(TEXELS[..., :3]), rgb),
        "rgba.png": (encode(TEXELS), rgba),
        "deep.png": (encode(deep), deep / 65535),
        "rgba.tif": (make_tiff(TEXELS, 2), rgba),
        "planes.tif": (make_tiff(deep, 2, planar=True), deep / 65535),
        "grey.tif": (make_tiff(rgb[..., :1].astype("f4"), 1), rgb[..., [0, 0, 0, 3]]),
        "negative.tif": (make_tiff(255 - TEXELS[..., :1], 0), rgb[..., [0, 0, 0, 3]]),
        "rgb.bmp": (bmp + bgr, rgb),
        "rgb.TGA": (tga + bgr, rgb),
        "plain.hdr": (
            hdr % (4, 4) + rgbe.tobytes(),
            np.dstack([TEXELS[..., :3] / 256, opaque]),
        ),
        "runs.hdr": (hdr % (2, 8) + runs, np.array([[[0.5, 0.25, 0.125, 1]]])),
    }


def formats() -> None:
    """At its own size, a texture shows its texels as they are."""
    for name, (data, wanted) in make_files().items():
        (FOLDER / name).write_bytes(data)
        expect(name, draw(read(name), 4), wanted[..., :3], 1e-3)
        alpha = read(name, "%a = extract %texel, 3 : float\nyield %a")
        expect(f"alpha of {name}", draw(alpha, 4), wanted[..., 3:], 1e-3)
    size = '%0 = resolution @2d filename("runs.hdr") : vec2\n'
    size += "%1 = div %0, 16.0 : vec2\nyield %1"
    expect("resolution", draw(shader(size), 1), np.array([0.5, 0.125, 0]), 1e-3)
    line = shader('%0 = sample @1d filename("rgb.png"), %u : color4\nyield %0')
    expect("1d", draw(line, 4), TEXELS[1:3, :, :3].mean(axis=0) / 255, 1e-3)


def run_opengl(gl: moderngl.Context, sampler: moderngl.Sampler) -> np.ndarray:
    """The colours from -1.5 to 2.5 each way, at 21 by 21 pixels."""
    program = gl.program(
        """#version 330
        void main() {
            gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1);
        }""",
        """#version 330
        uniform sampler2D image;
        out vec4 color;
        void main() { color = texture(image, gl_FragCoord.xy / 21.0 * 4.0 - 1.49); }""",
    )
    target = gl.simple_framebuffer((21, 21), dtype="f4")
    target.use()
    sampler.use()
    gl.vertex_array(program, []).render(vertices=3)
    return np.frombuffer(target.read(dtype="f4"), np.float32).reshape(21, 21, 3)[::-1]


def filtering() -> None:
    """Each filter and address mode, and places that are no numbers."""
    texels = TEXELS[:3]
    (FOLDER / "image.png").write_bytes(encode(texels))
    gl = opengl.context()

    def upload(rows: np.ndarray) -> moderngl.Texture:
        floats = (rows[::-1] / 255).astype(np.float32)
        return gl.texture(rows.shape[1::-1], 4, floats.tobytes(), dtype="f4")

    def preview(settings: str, place: str = "%place") -> np.ndarray:
        body = f"""
          %wide = mul %uv, 4.0 : vec2
          %place = sub %wide, 1.49 : vec2
          %huge = mul %place, 1.0e30 : vec2
          %infinite = mul %huge, %huge : vec2
          %nan = sub %infinite, %infinite : vec2
          %shown = sample @2d %file, {place} : color4
          yield %shown"""
        attributes = 'inputs = ("file"), defaults = [file = filename("image.png")], '
        attributes += f'samplers = [file = [kind = "2d", {settings}]]'
        return draw(shader(body, attributes, "(%file: filename)"), 21, "-O0")

    filters = {"linear": moderngl.LINEAR, "closest": moderngl.NEAREST}
    for name, kind in filters.items():
        for modes in itertools.product(["periodic", "clamp"], repeat=2):
            sampler = gl.sampler(
                modes[0] == "periodic",
                modes[1] == "periodic",
                filter=(kind, kind),
                texture=upload(texels),
            )
            settings = f'filter = "{name}", address_u = "{modes[0]}", '
            settings += f'address_v = "{modes[1]}"'
            expect(settings, preview(settings), run_opengl(gl, sampler), 0.05)
    sampler = gl.sampler(border_color=(0, 0, 0, 0), texture=upload(texels))
    border = 'address_u = "constant", address_v = "constant"'
    expect(border, preview(border), run_opengl(gl, sampler), 0.05)

    # moderngl has no mirror, which is a clamp of the folded place.
    u, v = (1 - np.abs((4 * axis - 1.49) % 2 - 1) for axis in centres(21))
    wanted = texels[((1 - v) * 3).astype(int), (u * 4).astype(int), :3] / 255
    mirror = 'filter = "closest", address_u = "mirror", address_v = "mirror"'
    expect(mirror, preview(mirror), wanted, 1e-3)

    corners = texels[::2, ::3, :3].mean(axis=(0, 1)) / 255
    for place in ("%huge", "%infinite", "%nan"):
        expect(place, preview('filter = "linear"', place), corners, 1e-3)


def search() -> None:
    """The source's folder comes first, then -I, then the working directory."""
    for name, file in (("a.<UDIM>.png", "a.1001.png"), ("<UVTILE>.png", "u1_v1.png")):
        for rank, folder in enumerate((Path(), FOLDER / "more", FOLDER)):
            folder.mkdir(exist_ok=True)
            (folder / file).write_bytes(encode(TEXELS[rank : rank + 1, :1]))
            codes = draw(read(name), 1, f"-I{FOLDER / 'more'}")
            expect(f"{name} in {folder}", codes, TEXELS[rank, 0, :3] / 255, 1e-3)


def damage() -> None:
    """Wherever a file is cut, there is one warning that says so."""
    for name, (data, _) in make_files().items():
        source = save(FOLDER / "cut.sir", read(name))
        for length in range(len(data) - 1, -1, -7):
            (FOLDER / name).write_bytes(data[:length])
            command = ["slxc", "--emit=png", "--size=1", str(source), "-o", "cut.png"]
            done = subprocess.run(command, capture_output=True, text=True, check=True)
            assert done.stderr.count("warning: cannot read") == 1, (name, length)


if __name__ == "__main__":
    {f.__name__: f for f in (filtering, formats, search, damage)}[sys.argv[2]]()
