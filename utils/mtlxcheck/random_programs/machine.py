"""The interpreter state that gives a random program its expected values.

A program runs many times at once, each time with different rounding errors.
Where those runs disagree, the program is too sensitive to say what a compiler
must compute. Values are arrays indexed by run, sample and component.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..scene import Array

RUNS = 16

_ROUNDING = 1e-6
_AGREEMENT = 5e-5
# Integers pass through floats, and must stay exact there.
_LARGEST = 1e4


class OutOfRangeError(Exception):
    """A value is too large to be worth checking."""


class Machine:
    """The variables of a program. No two have the same name."""

    def __init__(self, seed: int, samples: int) -> None:
        self.variables: dict[str, Array] = {}
        self._samples = samples
        self._chance = np.random.default_rng(abs(seed))

    def spread(self, value: Array) -> Array:
        """A constant, or one value for each sample, in every run."""
        return np.broadcast_to(value, (RUNS, self._samples, value.shape[-1]))

    def exact(self, value: Array) -> Array:
        """The result of an operation that does not round."""
        if not (np.abs(value) <= _LARGEST).all():
            raise OutOfRangeError
        return value.astype(np.float64)

    def rounded(self, value: Array) -> Array:
        """The result of an operation that does. The first run stays exact."""
        error = self._chance.uniform(-_ROUNDING, _ROUNDING, value.shape)
        error[0] = 0
        return self.exact(value + error * (np.abs(value) + 0.1))


def settled(value: Array) -> NDArray[np.bool_]:
    """The samples on which all runs agree."""
    scale = np.maximum(np.abs(value[0]), 0.1)
    return np.asarray((np.ptp(value, axis=0) <= _AGREEMENT * scale).all(axis=1))


class Expression(NamedTuple):
    """Source text that is safe as an operand, with its meaning."""

    type: str
    text: str
    run: Callable[[Machine], Array]


class Statement(NamedTuple):
    """Lines of source, with their effect."""

    lines: list[str]
    run: Callable[[Machine], None]
