"""Runs GLSL on llvmpipe, and reads back float pixels."""

import functools
import os
from collections.abc import Mapping, Sequence
from typing import Any

import moderngl
import numpy as np
from numpy.typing import ArrayLike

from . import CheckError
from .scene import Array

# The moderngl bindings have no type information.
Program = Any


@functools.cache
def context() -> Any:
    """The one OpenGL context of this process."""
    os.environ["LIBGL_ALWAYS_SOFTWARE"] = "1"
    os.environ["GALLIUM_DRIVER"] = "llvmpipe"
    # The draws are tiny, and tests already run side by side.
    os.environ.setdefault("LP_NUM_THREADS", "0")
    # For the same reason, optimising a shader costs more than it saves.
    os.environ.setdefault("GALLIVM_PERF", "nopt")
    settings: dict[str, Any] = {"backend": "egl"}
    try:
        created = moderngl.create_context(400, standalone=True, **settings)
    except Exception as error:  # The loader raises no narrower type.
        raise CheckError(f"cannot start OpenGL through EGL: {error}") from error
    created.gc_mode = "auto"
    return created


def link(vertex: str, fragment: str | None, captured: Sequence[str] = ()) -> Program:
    """Compiles the stages. Transform feedback reads the `captured` outputs."""
    try:
        return context().program(
            vertex_shader=vertex, fragment_shader=fragment, varyings=captured
        )
    except moderngl.Error as error:
        raise CheckError(f"the generated GLSL does not compile: {error}") from error


def uniforms(program: Program) -> dict[str, Any]:
    """The uniforms that the linker has kept."""
    return {n: program[n] for n in program if isinstance(program[n], moderngl.Uniform)}


def attributes(program: Program) -> dict[str, Any]:
    """The vertex attributes that the linker has kept."""
    return {
        n: program[n] for n in program if isinstance(program[n], moderngl.Attribute)
    }


def set_uniforms(program: Program, values: Mapping[str, ArrayLike]) -> None:
    """Sets those of the uniforms that the program has, matrices by columns."""
    for name, uniform in uniforms(program).items():
        if name in values:
            # The linker drops the unused end of an array.
            used = uniform.array_length * uniform.dimension
            kind = "f4" if uniform.fmt.endswith("f") else "i4"
            uniform.write(np.array(values[name], kind).ravel()[:used].tobytes())


def bind(program: Program, streams: Mapping[str, Array]) -> Any:
    """A vertex array, with a vertex for each row of the streams."""
    content = []
    for name, attribute in attributes(program).items():
        kind = str(attribute.shape)
        data = context().buffer(streams[name].astype(f"{kind}4").tobytes())
        content.append((data, f"{attribute.dimension}{kind}", name))
    return context().vertex_array(program, content)


def capture(program: Program, streams: Mapping[str, Array], lanes: int) -> Array:
    """What transform feedback reads for each row of the streams, by row and lane."""
    count = len(next(iter(streams.values())))
    context().simple_framebuffer((1, 1)).use()
    buffer = context().buffer(reserve=4 * count * lanes)
    bind(program, streams).transform(buffer, moderngl.POINTS, count)
    return np.frombuffer(buffer.read(), "f4").astype(np.float64).reshape(count, lanes)


def draw(
    program: Program,
    streams: Mapping[str, Array],
    mode: int,
    size: tuple[int, int],
    targets: int = 1,
) -> Array:
    """Draws the rows of the streams; indexed by target, pixel and component."""
    colors = [context().renderbuffer(size, 4, dtype="f4") for _ in range(targets)]
    frame = context().framebuffer(colors)
    frame.use()
    frame.clear()
    bind(program, streams).render(mode)
    images = [
        np.frombuffer(frame.read(components=4, attachment=target, dtype="f4"), "f4")
        for target in range(targets)
    ]
    return np.array(images, np.float64).reshape(targets, -1, 4)


class PointShader:
    """A fragment shader that runs once for each row of its varyings.

    Each sample is a point of its own, so nothing is interpolated.
    """

    def __init__(self, fragment: str, varyings: Mapping[str, Array]) -> None:
        self._samples = len(next(iter(varyings.values())))
        self._streams = {f"given_{name}": rows for name, rows in varyings.items()}
        self._streams["across"] = (np.arange(self._samples) + 0.5) / self._samples
        lines = ["#version 330", "in float across;"]
        for name, rows in varyings.items():
            type_ = f"vec{rows.shape[1]}"
            lines.append(f"in {type_} given_{name}; out {type_} {name};")
        lines.append("void main() { gl_Position = vec4(across * 2.0 - 1.0, 0, 0, 1);")
        lines += [f"{name} = given_{name};" for name in varyings]
        self.program = link("\n".join([*lines, "}"]), fragment)

    def run(self, targets: int) -> Array:
        """The outputs, indexed by target, sample and component."""
        size = (self._samples, 1)
        return draw(self.program, self._streams, moderngl.POINTS, size, targets)
