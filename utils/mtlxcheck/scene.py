"""The fixed geometry, camera, clock and images that every shader sees.

Nothing is zero, one or equal to something else, so that taking the wrong
stream, space or file changes a value.
"""

import numpy as np
from numpy.typing import NDArray

from .probe import seeded

Array = NDArray[np.float64]

# 1.38 derives the time from the frame, at 24 frames a second.
_FRAME = 41.0

_WORLD = np.array(
    [
        [0.96, -0.31, 0.22, 0.15],
        [0.35, 1.04, -0.18, -0.25],
        [-0.17, 0.27, 0.91, 0.35],
        [0.0, 0.0, 0.0, 1.0],
    ]
)

# Each stream is `origin + u * du + v * dv`.
_STREAMS = {
    "i_texcoord_0": [[0, 0, 0.37], [1, 0, 0.11], [0, 1, 0.23]],
    "i_position": [[-0.93, -0.87, 0.21], [1.9, 0.13, 0.41], [-0.11, 1.8, -0.33]],
    "i_normal": [[-0.61, -0.53, 0.83], [1.13, 0.07, 0.05], [0.09, 1.21, -0.11]],
    "i_tangent": [[0.87, 0.13, 0.47], [0.06, -0.19, -0.91], [-0.08, 0.23, 0.07]],
    "i_bitangent": [[0.11, 0.89, 0.43], [-0.21, 0.05, 0.09], [0.17, -0.07, -0.97]],
}

# Images are functions of the coordinates. Real textures would limit how many
# files a shader can read, and their filtering rounds the coordinates.
IMAGE_GLSL = """
vec4 probe_image(vec4 seed, vec2 uv)
{
    vec4 wave = uv.x * (2.0 + 5.0 * seed.yzwx) + uv.y * (5.0 * seed.wxyz - 7.0);
    return 0.5 + 0.4 * sin(wave + 6.0 * seed);
}
#define sampler2D vec4
#define texture(image, uv) probe_image(image, uv)
#define textureLod(image, uv, level) probe_image(image, uv)
#define textureGrad(image, uv, dx, dy) probe_image(image, uv)
#define textureSize(image, level) ivec2(256)
"""


def stream(name: str, size: int, uv: Array) -> Array:
    """A vertex attribute of `size` components at each row of `uv`."""
    if name in _STREAMS:
        terms = np.array(_STREAMS[name])
    else:
        terms = 0.05 + 0.28 * np.array(seeded(name)[:12]).reshape(3, 4)
    values: Array = terms[0, :size] + uv @ terms[1:, :size]
    return values


def integer_stream(name: str) -> int:
    """An integer vertex attribute, which cannot be interpolated."""
    return 1 + int(seeded(name)[0] * 9)


def uniforms() -> dict[str, Array]:
    """The uniforms that an application supplies, matrices by columns."""
    inverse = np.linalg.inv(_WORLD)
    return {
        "u_worldMatrix": _WORLD.T,
        "u_worldTransposeMatrix": _WORLD,
        "u_worldInverseMatrix": inverse.T,
        "u_worldInverseTransposeMatrix": inverse,
        "u_viewPosition": np.array([0.7, -0.4, 3.1]),
        "u_frame": np.array([_FRAME]),
        "u_time": np.array([_FRAME / 24]),
    }
