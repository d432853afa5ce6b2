"""The interpreter state that gives a random program its expected values.

A program runs many times at once, each time with different rounding errors.
Where those runs disagree, the program is too sensitive to say what a compiler
must compute. Values are arrays indexed by run, sample and component.

Every statement is run for all samples. Control flow only decides which of them
are active, and so see its effects.
"""

import copy
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..scene import Array

Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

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
        self.active: Mask = np.ones((RUNS, samples, 1), np.bool_)
        # Operations and stores so far: the size of the program when unrolled.
        self.steps = 0
        self._jumped: dict[str, Mask] = {}
        self._samples = samples
        self._chance = np.random.default_rng(abs(seed))

    def spread(self, value: Array) -> Array:
        """A constant, or one value for each sample, in every run."""
        return np.broadcast_to(value, (RUNS, self._samples, value.shape[-1]))

    def exact(self, value: Array) -> Array:
        """The result of an operation that does not round."""
        if not (np.abs(value) <= _LARGEST).all():
            raise OutOfRangeError
        self.steps += 1
        return value.astype(np.float64)

    def rounded(self, value: Array) -> Array:
        """The result of an operation that does. The first run stays exact."""
        error = self._chance.uniform(-_ROUNDING, _ROUNDING, value.shape)
        error[0] = 0
        return self.exact(value + error * (np.abs(value) + 0.1))

    def store(self, name: str, components: Indices, value: Array) -> None:
        """Changes some components of a variable, for the active samples."""
        self.steps += 1
        changed = self.variables[name].copy()
        np.put_along_axis(changed, components, value, axis=2)
        self.variables[name] = np.where(self.active, changed, self.variables[name])

    @contextmanager
    def only(self, condition: Mask) -> Iterator[None]:
        """A branch, which the samples that fail the condition sit out."""
        waiting = self.active & ~condition
        self.active = self.active & condition
        yield
        self.active = self.active | waiting

    @contextmanager
    def target_of(self, kind: str) -> Iterator[None]:
        """A construct at whose end the jumps of this kind arrive."""
        nobody = np.zeros_like(self.active)
        outer, self._jumped[kind] = self._jumped.get(kind, nobody), nobody
        yield
        self.active = self.active | self._jumped[kind]
        self._jumped[kind] = outer

    def jump(self, kind: str) -> None:
        """Sends the active samples to the end of the innermost target."""
        self._jumped[kind] = self._jumped.get(kind, False) | self.active
        self.active = np.zeros_like(self.active)

    def fork(self) -> "Machine":
        """A copy to try a statement on."""
        other = copy.copy(self)
        other.variables, other._jumped = dict(self.variables), dict(self._jumped)
        return other


def settled(value: Array) -> Mask:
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
