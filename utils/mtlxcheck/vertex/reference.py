"""Finds on llvmpipe what a random shader gives, and how sure that is."""

import random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import opengl
from ..metasl_programs.types import is_array, members, size
from ..scene import Array
from . import dialects
from .dialects import ATTRIBUTES, FIELDS, OUTPUTS, STRUCT, UNIFORMS, Shader

Values = dict[str, NDArray[Any]]

# Sets of uniforms, the vertices that are tried with each, and those kept.
_TRIALS, _TRIED, _KEPT = 4, 8, 2
SAMPLES = _TRIALS * _KEPT
_NOISY_RUNS = 32
# A vertex is near a step, or badly conditioned, if noise moves it by this share.
_UNSETTLED = 0.01
_ROUNDING = 1e-4

# Attributes and uniforms that serve as indices and counts.
_INTEGERS = {"joint": (0, 2), "count": (0, 4), "level": (-2, 4)}


class Sample(NamedTuple):
    """The inputs of one vertex, and all lanes of its outputs in a row."""

    values: Values
    expected: Array
    tolerance: Array


def _draw(chance: random.Random, name: str, type_: str) -> NDArray[Any]:
    """A value that a float24 holds exactly, with a matrix by rows."""
    if type_ == "int":
        return np.array(chance.randint(*_INTEGERS[name]))
    if type_ == "bool":
        return np.array(chance.random() < 0.5)
    if name == "mass":
        return np.array(chance.randrange(1, 1024, 2) / 1024)
    element = members(type_)[0] if is_array(type_) else type_
    shape = [int(digit) for digit in element if digit.isdigit()] or [1]
    shape = [len(FIELDS), 4] if element == STRUCT else shape
    shape = [len(members(type_)), *shape] if is_array(type_) else shape
    numbers = [chance.randint(-1500, 1500) / 1024 for _ in range(np.prod(shape))]
    return np.reshape(numbers, shape)


def _for_opengl(uniforms: Values) -> Values:
    """The same values with matrices by columns, and each field by itself."""
    values = {}
    for name, value in uniforms.items():
        values[name] = value.swapaxes(-1, -2) if "x" in UNIFORMS[name] else value
        for number, element in enumerate(value if STRUCT in UNIFORMS[name] else []):
            for field, register in zip(FIELDS, element, strict=True):
                values[f"{name}[{number}].{field}"] = register
    return values


class _Feedback:
    """A vertex shader whose outputs are read back by transform feedback."""

    def __init__(self, source: str) -> None:
        names = ["gl_Position", *list(OUTPUTS)[1:]]
        self._program = opengl.link(source, None, names)

    def run(self, uniforms: Values, vertices: list[Values], times: int) -> Array:
        """The outputs, indexed by run, vertex and lane."""
        opengl.set_uniforms(self._program, _for_opengl(uniforms))
        streams = {n: np.array([v[n] for v in vertices] * times) for n in ATTRIBUTES}
        count, lanes = len(vertices) * times, sum(map(size, OUTPUTS.values()))
        streams["serial"] = np.arange(count)
        numbers = opengl.capture(self._program, streams, lanes)
        return numbers.reshape(times, len(vertices), lanes)


def find_samples(chance: random.Random, shader: Shader) -> list[Sample]:
    """Up to `SAMPLES` vertices at which the shader is well conditioned."""
    plain = _Feedback(dialects.glsl(shader))
    noisy = _Feedback(dialects.noisy_glsl(shader))
    samples = []
    for _ in range(_TRIALS):
        uniforms, *vertices = (
            {name: _draw(chance, name, type_) for name, type_ in variables.items()}
            for variables in (UNIFORMS, *[ATTRIBUTES] * _TRIED)
        )
        expected = plain.run(uniforms, vertices, 1)[0]
        with np.errstate(invalid="ignore"):
            spread = np.abs(noisy.run(uniforms, vertices, _NOISY_RUNS) - expected).max(
                0
            )
        scale = 1 + np.abs(expected)
        settled = ((spread < _UNSETTLED * scale) & (scale < 1e4)).all(1)
        tolerance = 2 * spread + _ROUNDING * scale
        samples += [
            Sample(uniforms | vertices[n], expected[n], tolerance[n])
            for n in np.flatnonzero(settled)[:_KEPT]
        ]
    return samples
