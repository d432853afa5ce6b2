"""Shows the values of a document, as text or as an image."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from . import CheckError, png
from .document import Document
from .evaluate import Window, evaluate, point
from .flatten import Scope
from .graph import COMPONENTS, Literal, Result, Value
from .pixels import spell

_POINTS = ((0.25, 0.75), (0.625, 0.125), (0.875, 0.5))
_COLOR_INPUTS = ("base_color", "diffuseColor", "baseColor", "emission_color")


def describe(
    document: Document,
    names: Sequence[str],
    points: Sequence[Sequence[float]],
    digits: int,
) -> Iterator[str]:
    """One line for each name, with its samples between bars."""
    scope = Scope(document)
    values = [scope.find(name) for name in names]
    texts: dict[Value, str] = {
        value: f'"{value.text}"'
        for value in values
        if isinstance(value, Literal) and value.type not in COMPONENTS
    }
    windows = [point(u, v) for u, v in points or _POINTS]
    pixels = evaluate((value for value in values if value not in texts), windows)
    for value, samples in pixels.items():
        texts[value] = " | ".join(spell(value.type, row, digits) for row in samples)
    for name, value in zip(names, values, strict=True):
        yield f"{name}: {value.type} = {texts[value]}"


def _base_color(document: Document) -> Value:
    scope = Scope(document)
    for node in document.nodes:
        if node.getType() in ("material", "surfaceshader"):
            shader = scope.find(node.getName())
            if isinstance(shader, Result):
                shader = shader.node.inputs.get("surfaceshader", shader)
            for name in _COLOR_INPUTS:
                if isinstance(shader, Result) and name in shader.node.inputs:
                    return shader.node.inputs[name]
    raise CheckError(f"{document.path}: no shader has a base colour; name a value")


def render(document: Document, name: str | None, size: int, output: Path) -> None:
    """Writes a value over the UV square as an sRGB PNG, with v upward."""
    value = Scope(document).find(name) if name else _base_color(document)
    samples = evaluate([value], [Window((0, 1), (1, 0), size)])[value]
    if samples.shape[1] == 1:
        samples = samples.repeat(3, axis=1)
    linear = np.pad(samples, ((0, 0), (0, 1)))[:, :3]
    png.write(output, png.to_srgb(linear).reshape(size, size, 3))
