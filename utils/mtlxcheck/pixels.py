"""Compares and prints the pixels of values."""

import numpy as np
from numpy.typing import NDArray

from .graph import DISCRETE
from .scene import Array

TOLERANCE = 5e-4

# Below this magnitude the tolerance stops being relative.
_SMALL = 0.1

# The share of samples that rounding may put on the other side of an edge.
_ALLOWANCE = 0.005


def spell(type_: str, sample: Array, digits: int = 6) -> str:
    """One sample, as a document would write it."""
    if type_ == "boolean":
        return "true" if sample[0] else "false"
    if type_ == "integer":
        return str(int(sample[0]))
    return ", ".join(f"{number + 0.0:.{digits}g}" for number in sample)


def _differing(expected: Array, actual: Array, tolerance: float) -> NDArray[np.intp]:
    with np.errstate(invalid="ignore"):
        scale = np.maximum(np.abs(expected), _SMALL)
        close = np.abs(expected - actual) <= tolerance * scale
    same = np.where(np.isfinite(expected), close, ~np.isfinite(actual))
    return np.flatnonzero(~same.all(axis=1))


def difference(
    type_: str, expected: Array, actual: Array, tolerance: float = TOLERANCE
) -> str | None:
    """How two values differ, or None if they are equal up to rounding."""
    wrong = _differing(expected, actual, 0.0 if type_ in DISCRETE else tolerance)
    if len(wrong) <= int(_ALLOWANCE * len(expected)):
        return None
    message = (
        f"expected {spell(type_, expected[wrong[0]], 8)} "
        f"but got {spell(type_, actual[wrong[0]], 8)}"
    )
    if len(expected) > 1:
        message += f" ({len(wrong)} of {len(expected)} samples differ)"
    return message
