"""Draws the unit square into four pixels in a row, as a reflection file says."""

import json
import struct
import sys
from pathlib import Path

import moderngl

# It moves the square to the left half of the row.
TRANSFORM = [[1, 0, 0, -1], [0, 2, 0, -1], [0, 0, 1, 0], [0, 0, 0, 1]]

reflection = json.loads(Path(sys.argv[1]).read_text())
described = reflection["shaders"][0]["variations"][0]["passes"][0]
stages = {stage["stage"]: stage for stage in described["stages"]}
gl = moderngl.create_context(
    450, standalone=True, backend="egl", libgl="libGL.so.1", libegl="libEGL.so.1"
)
program = gl.program(
    vertex_shader=Path(stages["vertex"]["file"]).read_text(),
    fragment_shader=Path(stages["fragment"]["file"]).read_text(),
)

kept = []
for block in described["buffers"]:
    data = bytearray(block["size"])
    for member in block["members"]:
        numbers = member.get("default")
        if member["type"] == "float4x4":
            is_by_column = member["matrixOrder"] == "column_major"
            lines = zip(*TRANSFORM, strict=True) if is_by_column else TRANSFORM
            numbers = [number for line in lines for number in line]
        numbers = numbers if isinstance(numbers, list) else [numbers]
        struct.pack_into(f"{len(numbers)}f", data, member["offset"], *numbers)
    kept.append(gl.buffer(data))
    kept[-1].bind_to_uniform_block(block["binding"])
mask = gl.texture((1, 1), 1, struct.pack("f", 0.75), dtype="f4")
mask.use(next(r for r in described["resources"] if r["name"] == "gMask")["binding"])

target = gl.framebuffer(gl.texture((4, 1), 4, dtype="f4"))
target.use()
target.clear()
corners = gl.buffer(struct.pack("8f", 0, 0, 1, 0, 0, 1, 1, 1))
square = gl.vertex_array(program, [])
square.bind(stages["vertex"]["inputs"][0]["location"], "f", corners, "2f")
square.render(moderngl.TRIANGLE_STRIP, vertices=4)
for pixel in struct.iter_unpack("4f", target.read(components=4, dtype="f4")):
    print(*(f"{round(number, 4):g}" for number in pixel))
