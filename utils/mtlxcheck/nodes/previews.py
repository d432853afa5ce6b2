"""Compares the pictures of `--emit=png` with our GLSL on the same square."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .. import png
from ..compiler import Compiler
from ..evaluate import CORNERS
from ..probe import columns
from ..scene import Array
from . import render, textures
from .cases import Case

_SECONDS = 0.5
# The position is the texture coordinates, so a step of a node can lie on a row.
_ALLOWANCE = 0.02


def chosen(cases: Sequence[Case]) -> list[Case]:
    """A case for each node and output, and each way to read an image."""
    found: dict[tuple[str, ...], Case] = {}
    for case in cases:
        node = case.value.node
        # A property of the square is its default, and a matrix has no picture.
        if node.category == "geompropvalue" or columns(case.value.type) > 1:
            continue
        if node.definition == "ND_image_color3":
            found[node.definition, case.label] = case
        elif case.label == "of varying inputs":
            found.setdefault((node.category, case.value.output), case)
    return list(found.values())


def square() -> render.Surface:
    """What a preview shows."""
    varyings = {
        "v_position": np.pad(CORNERS, ((0, 0), (0, 1))),
        "v_normal": np.tile((0.0, 0.0, 1.0), (4, 1)),
    }
    for number in render.SETS:
        varyings |= {
            f"v_texcoord{number}": CORNERS,
            f"v_tangent{number}": np.tile((1.0, 0.0, 0.0), (4, 1)),
            f"v_bitangent{number}": np.tile((0.0, 1.0, 0.0), (4, 1)),
            f"v_color{number}": np.zeros((4, 4)),
        }
    uniforms = {
        "u_object_to_world": np.identity(4),
        "u_world_to_object": np.identity(4),
        "u_origin": np.array([0, 0, 1e9]),
        "u_time": np.array([_SECONDS]),
        "u_frame": np.array([_SECONDS * 24]),
    }
    return render.Surface(varyings, uniforms)


def difference(
    compiler: Compiler, case: Case, document: Path, name: str, pixels: Array
) -> str | None:
    """How the picture of the output `name` differs from the pixels of the GLSL."""
    for sampler in textures.samplers(case.value.node).values():
        if sampler.file and not (file := document.with_name(sampler.file)).exists():
            png.write(file, np.rint(255 * textures.texels(sampler.file)[::-1]))
    picture = document.with_suffix(f".{name}.png")
    options = [f"--show={name}", f"--size={render.SIZE}", f"--time={_SECONDS}", "-j1"]
    compiler.compile(document, picture, options)
    actual = png.read(picture)[::-1].reshape(-1, 3)

    if pixels.shape[1] == 1:
        pixels = pixels.repeat(3, axis=1)
    linear = np.pad(pixels, ((0, 0), (0, 1)))[:, :3]
    expected = png.to_srgb(linear)
    # The hash of the tiles magnifies rounding errors.
    steps = 8 if case.value.node.category.startswith("hextiled") else 1
    wrong = np.flatnonzero(
        ((abs(expected - actual) > steps) & np.isfinite(linear)).any(1)
    )
    if len(wrong) <= _ALLOWANCE * len(actual):
        return None
    return (
        f"the GLSL gives {expected[wrong[0]].astype(int)} but the preview "
        f"{actual[wrong[0]]} ({len(wrong)} of {len(actual)} pixels differ)"
    )
