"""The peer of `slxc --emit=png`: MaterialX's generator and llvmpipe, as one process.

Usage: materialx_preview.py DOCUMENT SIZE PNG LOG

It draws the base colour over the UV square, and does nothing that the picture
does not need. The GPU encodes sRGB, and the PNG is compressed at zlib's quickest
level. It adds to LOG the milliseconds of CPU and elapsed time since its imports.
"""

import struct
import sys
import time
import zlib
from pathlib import Path
from typing import Any

import MaterialX as mx
import moderngl
from MaterialX import PyMaterialXGenGlsl, PyMaterialXGenShader

_SRGB8_ALPHA8, _FRAMEBUFFER_SRGB = 0x8C43, 0x8DB9
_CORNERS = ((0, 0), (1, 0), (0, 1), (1, 1))
_IDENTITY = (1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1)
# Maps the unit square onto the target, whose first row is then the top one.
_PROJECTION = (2, 0, 0, 0, 0, -2, 0, 0, 0, 0, 1, 0, -1, 1, 0, 1)


def _generate(path: str) -> Any:
    search_path = mx.getDefaultDataSearchPath()
    library, document = mx.createDocument(), mx.createDocument()
    mx.loadLibraries(["libraries/targets", "libraries/stdlib"], search_path, library)
    mx.readFromXmlFile(document, path)
    document.setDataLibrary(library)
    (surface,) = (n for n in document.getNodes() if n.getType() == "surfaceshader")
    output = document.addOutput("preview", "color3")
    output.setNodeName(surface.getInput("base_color").getNodeName())

    generator = PyMaterialXGenGlsl.GlslShaderGenerator.create()
    context = PyMaterialXGenShader.GenContext(generator)
    context.registerSourceCodeSearchPath(search_path)
    # Inputs become constants, which the GLSL compiler can fold.
    reduced = PyMaterialXGenShader.SHADER_INTERFACE_REDUCED
    context.getOptions().shaderInterfaceType = reduced
    return generator.generate("preview", output, context)


def _draw(shader: Any, size: int) -> bytes:
    settings: dict[str, Any] = {"backend": "egl"}
    context = moderngl.create_context(400, standalone=True, **settings)
    program: Any = context.program(*map(shader.getSourceCode, ("vertex", "pixel")))
    streams = []
    for name in program:
        if name == "u_viewProjectionMatrix":
            program[name].value = _PROJECTION
        elif name.endswith("Matrix"):
            program[name].value = _IDENTITY
        elif name in ("i_position", "i_texcoord_0"):
            width = program[name].dimension
            numbers = [x for corner in _CORNERS for x in (*corner, 0)[:width]]
            data = context.buffer(struct.pack(f"{len(numbers)}f", *numbers))
            streams.append((data, f"{width}f", name))
    target = context.texture((size, size), 4, internal_format=_SRGB8_ALPHA8)
    frame = context.framebuffer(target)
    frame.use()
    context.enable_direct(_FRAMEBUFFER_SRGB)
    context.vertex_array(program, streams).render(moderngl.TRIANGLE_STRIP)
    return frame.read(components=3)


def _chunk(kind: bytes, data: bytes) -> bytes:
    checksum = zlib.crc32(kind + data)
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", checksum)


def _encode(pixels: bytes, size: int) -> bytes:
    starts = range(0, len(pixels), 3 * size)
    rows = b"".join(b"\0" + pixels[start : start + 3 * size] for start in starts)
    return (
        b"\x89PNG\r\n\x1a\n"
        + _chunk(b"IHDR", struct.pack(">IIBBBBB", size, size, 8, 2, 0, 0, 0))
        + _chunk(b"IDAT", zlib.compress(rows, 1))
        + _chunk(b"IEND", b"")
    )


def main(document: str, size: str, picture: str, log: str) -> None:
    """Writes the picture, and logs what that took."""
    cpu, wall = time.process_time(), time.perf_counter()
    pixels = _draw(_generate(document), int(size))
    Path(picture).write_bytes(_encode(pixels, int(size)))
    cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
    with Path(log).open("a", encoding="utf-8") as stream:
        print(1000 * cpu, 1000 * wall, file=stream)


if __name__ == "__main__":
    main(*sys.argv[1:])
