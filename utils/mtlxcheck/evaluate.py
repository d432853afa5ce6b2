"""Runs the GLSL that MaterialX generates on llvmpipe, and reads the pixels."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import moderngl
import numpy as np

from . import CheckError, opengl, scene
from .generator import Shader, generate
from .graph import COMPONENTS, Literal, Node, Value, upstream
from .probe import Probe, columns, seeded
from .scene import Array

# Compile time grows faster than the size of a shader.
_NODES_PER_SHADER = 600

# The hair patterns share a source file with their BSDF, which calls this even
# in a shader for which the generator leaves lighting out.
_NO_LIGHTING = "#define mx_environment_radiance(N, V, X, a, d, f) vec3(0.0)\n"

CORNERS = np.array([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]])


class Window(NamedTuple):
    """A rectangle of texture coordinates, sampled `size` by `size` times."""

    low: tuple[float, float]
    high: tuple[float, float]
    size: int
    # Other numbers for the literals that have a `port`.
    settings: Mapping[str, tuple[float, ...]] = {}


# Slightly askew, so that no row of samples lies on the edge of a tile.
SURFACE = Window((0.0037, 0.0071), (0.9913, 0.9989), 32)


def point(u: float, v: float) -> Window:
    """One sample at exactly these coordinates."""
    return Window((u, v), (u, v), 1)


def _without_repeats(source: str) -> str:
    """1.38 defines `mx_smoothstep_float` twice if floats and vectors need it."""
    seen: set[str] = set()

    def once(function: re.Match[str]) -> str:
        repeated = function[0] in seen
        seen.add(function[0])
        return "" if repeated else function[0]

    return re.sub(r"(?ms)^void mx_smoothstep_float\(.*?^\}", once, source)


def link_probe(
    shader: Shader, numbers: int, images: str = scene.IMAGE_GLSL
) -> opengl.Program:
    """Compiles a probe's shader, made to cover the target. `images` precedes it."""
    vertex = re.sub(
        r"gl_Position = .*;",
        "gl_Position = vec4(probe_corner * 2.0 - 1.0, 0.0, 1.0);",
        shader.vertex.replace("void main", "in vec2 probe_corner;\nvoid main"),
    )
    version, _, rest = _without_repeats(shader.pixel).partition("\n")
    pixel = (
        f"{version}\nuniform int probe_slot;\nuniform vec4 probe_numbers[{numbers}];\n"
        f"{images}{_NO_LIGHTING}{rest}"
    )
    return opengl.link(vertex, pixel)


def _streams(program: opengl.Program, window: Window) -> dict[str, Array]:
    uv = window.low + CORNERS * np.subtract(window.high, window.low)
    streams = {
        name: np.full(4, float(scene.integer_stream(name)))
        if str(attribute.shape) == "i"
        else scene.stream(name, attribute.dimension, uv)
        for name, attribute in opengl.attributes(program).items()
    }
    return streams | {"probe_corner": CORNERS}


def _draw(program: opengl.Program, probe: Probe, window: Window) -> Array:
    """The pixels of every slot, indexed by slot, sample and component."""
    opengl.set_uniforms(program, {"probe_numbers": probe.numbers_for(window.settings)})
    streams, size = _streams(program, window), (window.size, window.size)
    images = []
    for slot in range(probe.slots):
        program["probe_slot"].value = slot
        images.append(opengl.draw(program, streams, moderngl.TRIANGLE_STRIP, size))
    return np.concatenate(images)


def split_slots(values: Sequence[Value], pixels: Array) -> Iterator[Array]:
    """The pixels of each value, from those of the slots that they fill in turn."""
    first = 0
    for value in values:
        slots = columns(value.type)
        size = COMPONENTS[value.type] // slots
        yield np.concatenate(list(pixels[first : first + slots, :, :size]), axis=1)
        first += slots


def _run(values: Sequence[Value], windows: Sequence[Window]) -> Iterator[Array]:
    probe = Probe(values)
    shader = generate(probe.output)
    program = link_probe(shader, len(probe.numbers))
    images = {name: seeded(file)[:4] for name, file in shader.files.items()}
    opengl.set_uniforms(program, {**scene.uniforms(), **images})

    pixels = np.concatenate([_draw(program, probe, w) for w in windows], axis=1)
    return split_slots(values, pixels)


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
        if isinstance(value, Literal) and not (value.attributes or value.port):
            numbers = np.array(value.numbers, "f4").astype(np.float64)
            pixels[value] = np.tile(numbers, (samples, 1))
        else:
            computed.append(value)
    for batch in _batches(computed):
        pixels.update(zip(batch, _run(batch, windows), strict=True))
    return pixels
