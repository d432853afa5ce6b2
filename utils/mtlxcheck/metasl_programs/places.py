"""Variables, and the fields, elements and swizzles that can be read or assigned."""

import functools
import random
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..random_programs.machine import Expression, Indices, Machine
from ..scene import Array
from .types import COLORS, PLAIN, SCALARS, STRUCTS, members, scalar_of, size, vector_of


class Place(NamedTuple):
    """Some scalars of a variable. Run-time indices choose them for each sample."""

    type: str
    text: str
    variable: str
    components: Callable[[Machine], Indices]

    def load(self, machine: Machine) -> Array:
        """The current value."""
        whole = machine.variables[self.variable]
        return np.take_along_axis(whole, self.components(machine), axis=2)

    def store(self, machine: Machine, value: Array) -> None:
        """Assigns a value, or a scalar to every component."""
        machine.store(self.variable, self.components(machine), value)

    def expression(self) -> Expression:
        """The place as an operand."""
        return Expression(self.type, self.text, self.load)

    def select(self, type_: str, suffix: str, chosen: list[int]) -> "Place":
        """The part that consists of these scalars."""
        return Place(
            type_,
            self.text + suffix,
            self.variable,
            lambda machine: self.components(machine)[..., chosen],
        )

    def member(self, number: int) -> "Place":
        """A field, or what a constant index picks."""
        kinds = members(self.type)
        start = sum(map(size, kinds[:number]))
        suffix = f"[{number}]"
        if self.type in STRUCTS:
            suffix = f".{list(STRUCTS[self.type])[number]}"
        scalars = range(start, start + size(kinds[number]))
        return self.select(kinds[number], suffix, list(scalars))

    def element(self, index: Expression) -> "Place":
        """What a run-time index picks."""
        kind = members(self.type)[0]

        def components(machine: Machine) -> Indices:
            start = index.run(machine).astype(np.intp) * size(kind)
            chosen = start + np.arange(size(kind))
            return np.take_along_axis(self.components(machine), chosen, axis=2)

        return Place(kind, f"{self.text}[{index.text}]", self.variable, components)

    def leaves(self) -> Iterator["Place"]:
        """The scalars, vectors and colours that make up the value."""
        if self.type in PLAIN:
            yield self
        else:
            for number in range(len(members(self.type))):
                yield from self.member(number).leaves()


def whole(name: str, type_: str) -> Place:
    """All of a variable."""
    scalars = np.arange(size(type_), dtype=np.float64)
    return Place(type_, name, name, lambda m: m.spread(scalars).astype(np.intp))


def _swizzles_to(type_: str, wanted: str, assigned: bool) -> bool:
    return (
        type_ in PLAIN
        and wanted in PLAIN
        and wanted == vector_of(scalar_of(type_), size(wanted))
        and not (assigned and (type_ in SCALARS or size(wanted) > size(type_)))
    )


@functools.cache
def holds(type_: str, wanted: str, assigned: bool) -> bool:
    """Whether a value of this type has a part of the wanted one."""
    return (
        type_ == wanted
        or _swizzles_to(type_, wanted, assigned)
        or any(holds(kind, wanted, assigned) for kind in members(type_))
    )


def _swizzle(chance: random.Random, place: Place, wanted: str, assigned: bool) -> Place:
    pick = chance.sample if assigned else chance.choices
    chosen = pick(range(size(place.type)), k=size(wanted))
    letters = chance.choice(("rgba", "xyzw")) if place.type in COLORS else "xyzw"
    return place.select(wanted, "." + "".join(letters[i] for i in chosen), chosen)


def part(
    chance: random.Random,
    place: Place,
    wanted: str,
    assigned: bool,
    make_index: Callable[[int], Expression],
) -> Place:
    """A random part of a place that `holds` one of the wanted type."""
    while True:
        if place.type == wanted and (wanted in SCALARS or chance.random() < 0.8):
            return place
        if _swizzles_to(place.type, wanted, assigned) and (
            wanted not in SCALARS or chance.random() < 0.8
        ):
            return _swizzle(chance, place, wanted, assigned)
        if place.type == wanted:
            return place
        kinds = members(place.type)
        if place.type in STRUCTS or chance.random() < 0.4:
            fitting = [
                n for n, kind in enumerate(kinds) if holds(kind, wanted, assigned)
            ]
            place = place.member(chance.choice(fitting))
        else:
            place = place.element(make_index(len(kinds)))
