"""Draws cases with MaterialX's GLSL and with ours, on one patch of one surface.

Pixels are indexed by sample and component.
"""

import functools
import re
from collections.abc import Sequence
from typing import NamedTuple

import moderngl
import numpy as np

from .. import CheckError, opengl, scene
from ..evaluate import CORNERS, SURFACE, link_probe, split_slots
from ..generator import generate
from ..probe import Probe, columns
from ..scene import Array
from . import textures
from .cases import Case
from .inputs import PROPERTY

SIZE = 16
# The colour targets of one of our shaders.
TARGETS = 8
# The indices of texture coordinates, tangents and colours.
SETS = range(2)
_PROPERTY_VALUE = np.array([3.25, 0.6, -1.5, 0.125])
_WORLD = scene.uniforms()["u_worldMatrix"].T


class Surface(NamedTuple):
    """What our shader is given: the varyings at each corner, and the uniforms."""

    varyings: dict[str, Array]
    uniforms: dict[str, Array]


def _lengths(rows: Array) -> Array:
    lengths: Array = np.linalg.norm(rows, axis=1, keepdims=True)
    return lengths


@functools.cache
def _geometry() -> tuple[dict[str, Array], dict[str, Array]]:
    """The corners as MaterialX's attributes, and as our varyings in world space."""
    uv = SURFACE.low + CORNERS * np.subtract(SURFACE.high, SURFACE.low)
    linear = _WORLD[:3, :3]
    theirs = {"probe_corner": CORNERS, "i_position": scene.stream("i_position", 3, uv)}
    ours = {"v_position": theirs["i_position"] @ linear.T + _WORLD[:3, 3]}
    for name in ("normal", "tangent", "bitangent"):
        local = scene.stream(f"i_{name}", 3, uv)
        world = local @ (np.linalg.inv(linear) if name == "normal" else linear.T)
        # MaterialX normalises at the corners, which would bend the interpolation.
        theirs[f"i_{name}"] = local / _lengths(world)
        # It has one tangent, whatever the index.
        for index in [""] if name == "normal" else map(str, SETS):
            ours[f"v_{name}{index}"] = 0.8 * world / _lengths(world)
    for number in SETS:
        stream = scene.stream(f"i_texcoord_{number}", 2, uv)
        ours[f"v_texcoord{number}"] = stream
        theirs[f"i_texcoord_{number}"] = np.pad(stream, ((0, 0), (0, 1)))
        color = scene.stream(f"i_color_{number}", 4, uv)
        theirs[f"i_color_{number}"] = ours[f"v_color{number}"] = color
    theirs[f"i_geomprop_{PROPERTY}"] = np.tile(_PROPERTY_VALUE, (len(CORNERS), 1))
    return theirs, ours


def patch() -> Surface:
    """What MaterialX's shaders see."""
    given = scene.uniforms()
    # A property has a uniform for each of its types and defaults.
    suffixes = ["", *(f"_{number}" for number in range(2, TARGETS + 1))]
    uniforms = {f"u_geomprop_{PROPERTY}{end}": _PROPERTY_VALUE for end in suffixes} | {
        "u_object_to_world": given["u_worldMatrix"],
        "u_world_to_object": given["u_worldInverseMatrix"],
        "u_origin": given["u_viewPosition"],
        "u_time": given["u_time"],
        "u_frame": given["u_frame"],
    }
    return Surface(_geometry()[1], uniforms)


def _link(probe: Probe) -> opengl.Program:
    def attempt(publish: bool) -> opengl.Program:
        shader = generate(probe.output, publish=publish, given_bitangents=True)
        return link_probe(shader, len(probe.numbers), images="")

    try:
        return attempt(publish=False)
    except CheckError:
        # `hextilednormalmap` gets its sampler only in the interface of a viewer.
        return attempt(publish=True)


def with_materialx(cases: Sequence[Case]) -> list[Array]:
    """The pixels of the GLSL that MaterialX generates."""
    values = [case.value for case in cases]
    probe = Probe(values)
    program = _link(probe)
    opengl.set_uniforms(program, {**scene.uniforms(), "probe_numbers": probe.numbers})
    samplers = {
        f"{probe.names[value.node]}_{name}": sampler
        for value in values
        for name, sampler in textures.samplers(value.node).items()
    }
    textures.bind(program, samplers)

    streams = {
        name: _geometry()[0][name][:, : attribute.dimension]
        for name, attribute in opengl.attributes(program).items()
    }
    slots = []
    for slot in range(probe.slots):
        program["probe_slot"].value = slot
        slots.append(
            opengl.draw(program, streams, moderngl.TRIANGLE_STRIP, (SIZE, SIZE))
        )
    return list(split_slots(values, np.concatenate(slots)))


def with_slxc(cases: Sequence[Case], source: str, surface: Surface) -> list[Array]:
    """The pixels of a fragment shader that has an output for each case."""
    varyings = surface.varyings
    lines = ["#version 330", "in vec2 corner;"]
    for name, rows in varyings.items():
        lines.append(f"in vec{rows.shape[1]} given_{name};")
        lines.append(f"out vec{rows.shape[1]} {name};")
    lines.append("void main() { gl_Position = vec4(corner * 2.0 - 1.0, 0, 1);")
    lines += [f"{name} = given_{name};" for name in varyings]
    program = opengl.link("\n".join([*lines, "}"]), source)
    written = re.findall(r"out vec4 o_(\w+);", source)
    if missing := {f"case{n}" for n in range(len(cases))} - {
        w.split("_")[0] for w in written
    }:
        raise CheckError(f"the shader lacks the output '{min(missing)}'")

    opengl.set_uniforms(program, surface.uniforms)
    named = re.findall(r'// "(.*?)".*\nuniform sampler2D (\w+);', source)
    textures.bind(program, {name: textures.Sampler(file) for file, name in named})
    streams = {f"given_{name}": rows for name, rows in varyings.items()}
    streams["corner"] = CORNERS
    values = [case.value for case in cases]
    targets = sum(columns(value.type) for value in values)
    pixels = opengl.draw(
        program, streams, moderngl.TRIANGLE_STRIP, (SIZE, SIZE), targets
    )
    return list(split_slots(values, pixels))
