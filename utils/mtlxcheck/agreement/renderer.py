"""What the renderer gives a shader, under the names that each target has for it."""

import functools

import numpy as np

from .. import scene
from ..evaluate import SURFACE, evaluate
from ..flatten import standard_node
from ..graph import Literal
from ..scene import Array

# Values for the ports of a shader, by name.
Settings = dict[str, tuple[float, ...]]

WINDOW = SURFACE._replace(size=8)
SAMPLES = WINDOW.size**2

_EYE = scene.uniforms()["u_viewPosition"]
_TIME = scene.uniforms()["u_time"]
_FRAME = scene.uniforms()["u_frame"]
# One distant light, which is all that MaterialX has.
_TO_LIGHT = (0.48, 0.6, 0.64)
_LIGHT_COLOR = (2.9, 2.3, 1.7)

# The ports that a node definition has besides the shader's parameters.
MATERIALX_PORTS: Settings = {
    "light_direction": _TO_LIGHT,
    "light_color": _LIGHT_COLOR,
    "origin": tuple(_EYE),
}

GLSL_UNIFORMS: Settings = {
    "u_origin": tuple(_EYE),
    "u_time": tuple(_TIME),
    "u_frame": tuple(_FRAME),
    "u_light_count": (1,),
    "u_lights_0_position": (*_TO_LIGHT, 0),
    "u_lights_0_color": _LIGHT_COLOR,
}


@functools.cache
def geometry() -> dict[str, Array]:
    """The samples of the scene in world space, as MaterialX computes them."""
    world = {"space": Literal("string", text="world")}
    nodes = {"texcoord": standard_node("texcoord", "vector2", {})}
    for name in ("position", "normal", "tangent", "bitangent"):
        nodes[name] = standard_node(name, "vector3", world)
    pixels = evaluate(nodes.values(), [WINDOW])
    return {name: pixels[node] for name, node in nodes.items()}


def varyings() -> dict[str, Array]:
    """The geometry for GLSL, which must normalise the directions itself."""
    streams = geometry()
    return {
        "v_position": streams["position"],
        "v_normal": streams["normal"] * 0.8,
        "v_texcoord0": streams["texcoord"],
        "v_tangent0": streams["tangent"] * 0.9,
        "v_bitangent0": streams["bitangent"] * 1.2,
    }


def inputs_at(sample: int) -> Settings:
    """The inputs of the IR at one sample."""
    values = {name: rows[sample] for name, rows in geometry().items()}
    view = values["position"] - _EYE
    values |= {
        "geometry_normal": values["normal"],
        "direction": view / np.linalg.norm(view),
        "origin": _EYE,
        "time": _TIME,
        "frame": _FRAME,
    }
    return {name: tuple(numbers) for name, numbers in values.items()} | {
        "lights.count": (1,),
        "lights.direction": _TO_LIGHT,
        "lights.color": _LIGHT_COLOR,
    }
