"""Runs the GLSL that MaterialX generates on llvmpipe, and reads the pixels."""

import functools
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import moderngl
import numpy as np

from . import CheckError, scene
from .generator import Shader, generate
from .graph import COMPONENTS, Literal, Node, Value, upstream
from .probe import Probe, columns, seeded
from .scene import Array

# Compile time grows faster than the size of a shader.
_NODES_PER_SHADER = 600

# The hair patterns share a source file with their BSDF, which calls this even
# in a shader for which the generator leaves lighting out.
_NO_LIGHTING = "#define mx_environment_radiance(N, V, X, a, d, f) vec3(0.0)\n"

_CORNERS = np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]])


class Window(NamedTuple):
    """A rectangle of texture coordinates, sampled `size` by `size` times."""

    low: tuple[float, float]
    high: tuple[float, float]
    size: int


# Slightly askew, so that no row of samples lies on the edge of a tile.
SURFACE = Window((0.0037, 0.0071), (0.9913, 0.9989), 32)


def point(u: float, v: float) -> Window:
    """One sample at exactly these coordinates."""
    return Window((u, v), (u, v), 1)


@functools.cache
def _context() -> Any:
    os.environ["LIBGL_ALWAYS_SOFTWARE"] = "1"
    os.environ["GALLIUM_DRIVER"] = "llvmpipe"
    # The draws are tiny, and tests already run side by side.
    os.environ.setdefault("LP_NUM_THREADS", "0")
    # For the same reason, optimising a shader costs more than it saves.
    os.environ.setdefault("GALLIVM_PERF", "nopt")
    settings: dict[str, Any] = {"backend": "egl"}
    try:
        context = moderngl.create_context(400, standalone=True, **settings)
    except Exception as error:  # The loader raises no narrower type.
        raise CheckError(f"cannot start OpenGL through EGL: {error}") from error
    context.gc_mode = "auto"
    return context


def _without_repeats(source: str) -> str:
    """1.38 defines `mx_smoothstep_float` twice if floats and vectors need it."""
    seen: set[str] = set()

    def once(function: re.Match[str]) -> str:
        repeated = function[0] in seen
        seen.add(function[0])
        return "" if repeated else function[0]

    return re.sub(r"(?ms)^void mx_smoothstep_float\(.*?^\}", once, source)


def _link(shader: Shader, numbers: int) -> Any:
    """Compiles a probe's shader, made to cover the target."""
    vertex = re.sub(
        r"gl_Position = .*;",
        "gl_Position = vec4(probe_corner * 2.0 - 1.0, 0.0, 1.0);",
        shader.vertex.replace("void main", "in vec2 probe_corner;\nvoid main"),
    )
    version, _, rest = _without_repeats(shader.pixel).partition("\n")
    pixel = (
        f"{version}\nuniform int probe_slot;\nuniform vec4 probe_numbers[{numbers}];\n"
        f"{scene.IMAGE_GLSL}{_NO_LIGHTING}{rest}"
    )
    try:
        return _context().program(vertex_shader=vertex, fragment_shader=pixel)
    except moderngl.Error as error:
        raise CheckError(f"the generated GLSL does not compile: {error}") from error


def _geometry(program: Any, window: Window) -> Any:
    uv = window.low + _CORNERS * np.subtract(window.high, window.low)
    content = []
    for name in program:
        attribute = program[name]
        if not isinstance(attribute, moderngl.Attribute):
            continue
        size = attribute.dimension
        if name == "probe_corner":
            data, layout = _CORNERS.astype("f4").tobytes(), "2f"
        elif str(attribute.shape) == "i":
            data, layout = np.full(4, scene.integer_stream(name), "i4").tobytes(), "i"
        else:
            data = scene.stream(name, size, uv).astype("f4").tobytes()
            layout = f"{size}f"
        content.append((_context().buffer(data), layout, name))
    return _context().vertex_array(program, content)


def _draw(program: Any, slots: int, window: Window) -> Array:
    """The pixels of every slot, indexed by slot, sample and component."""
    context = _context()
    color = context.renderbuffer((window.size, window.size), 4, dtype="f4")
    target = context.framebuffer([color])
    target.use()
    geometry = _geometry(program, window)
    images = []
    for slot in range(slots):
        program["probe_slot"].value = slot
        geometry.render(moderngl.TRIANGLE_STRIP, vertices=4)
        images.append(np.frombuffer(target.read(components=4, dtype="f4"), "f4"))
    return np.array(images, np.float64).reshape(slots, -1, 4)


def _run(values: Sequence[Value], windows: Sequence[Window]) -> Iterator[Array]:
    probe = Probe(values)
    shader = generate(probe.output)
    program = _link(shader, len(probe.numbers))
    uniforms = scene.uniforms()
    uniforms["probe_numbers"] = np.array(probe.numbers)
    for name, file in shader.files.items():
        uniforms[name] = np.array(seeded(file)[:4])
    for name, setting in uniforms.items():
        if (uniform := program.get(name, None)) is not None:
            # The linker drops the unused end of an array.
            used = uniform.array_length * uniform.dimension
            uniform.write(setting.astype("f4").ravel()[:used].tobytes())

    pixels = np.concatenate([_draw(program, probe.slots, w) for w in windows], axis=1)
    first = 0
    for value in values:
        slots = columns(value.type)
        size = COMPONENTS[value.type] // slots
        yield np.concatenate(list(pixels[first : first + slots, :, :size]), axis=1)
        first += slots


def _batches(values: Iterable[Value]) -> Iterator[list[Value]]:
    """Groups values, keeping together those that share most of their nodes."""
    batch: list[Value] = []
    seen: set[Node] = set()
    for value in values:
        if len(seen) > _NODES_PER_SHADER and batch:
            alone = set(upstream(value, set()))
            if len(alone & seen) < _NODES_PER_SHADER // 4:
                yield batch
                batch, seen = [], set()
        upstream(value, seen)
        batch.append(value)
    if batch:
        yield batch


def evaluate(
    values: Iterable[Value], windows: Sequence[Window] = (SURFACE,)
) -> dict[Value, Array]:
    """The pixels of each value, indexed by sample and component."""
    samples = sum(window.size**2 for window in windows)
    pixels: dict[Value, Array] = {}
    computed = []
    for value in dict.fromkeys(values):
        if value.type not in COMPONENTS:
            raise CheckError(f"a {value.type} has no pixels; name one of its inputs")
        if isinstance(value, Literal) and not value.attributes:
            numbers = np.array(value.numbers, "f4").astype(np.float64)
            pixels[value] = np.tile(numbers, (samples, 1))
        else:
            computed.append(value)
    for batch in _batches(computed):
        pixels.update(zip(batch, _run(batch, windows), strict=True))
    return pixels
