"""Makes random expressions of a given type."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..graph import COMPONENTS
from ..scene import Array
from .machine import Expression, Machine
from .operations import AGGREGATES, COLORS, OPERATIONS, PATTERNS, REALS, Operation

_FLOATS = (0.0, 1.0, 1.0, 2.0, 0.5, 0.25, -1.0, -0.75, 1.5, 0.3, -2.6, 3.7)
_TWINS = {
    "vector3": "color3",
    "color3": "vector3",
    "vector4": "color4",
    "color4": "vector4",
}


class Function(NamedTuple):
    """A function without side effects, which any expression may call."""

    name: str
    result: str
    parameters: list[str]
    call: Callable[[Machine, list[Array]], Array]


@dataclass
class Visible:
    """What the code in one block can use."""

    variables: dict[str, str] = field(default_factory=dict)
    assignable: list[str] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)
    # Earlier expressions, to repeat for the sake of CSE.
    repeats: list[Expression] = field(default_factory=list)

    def nested(self) -> "Visible":
        """A copy for an inner block to add to."""
        return Visible(
            dict(self.variables),
            list(self.assignable),
            list(self.functions),
            list(self.repeats),
        )


def variable(name: str, type_: str) -> Expression:
    """The current value of a variable."""
    return Expression(type_, name, lambda machine: machine.variables[name])


def letters(type_: str, indices: list[int]) -> str:
    """The swizzle that picks these components."""
    return "".join(("rgba" if type_ in COLORS else "xyzw")[i] for i in indices)


def swizzle_type(type_: str, size: int) -> str | None:
    """The type of a swizzle of `size` letters, if there is one."""
    name = "float" if size == 1 else f"{type_[:-1]}{size}"
    return name if name in REALS else None


def from_table(
    chance: random.Random,
    table: list[Operation],
    type_: str,
    make_operand: Callable[[str], Expression],
) -> Expression:
    """One of the operations that give this type, applied to new operands."""
    operation = chance.choice(
        [
            row
            for row in table
            if row.result == type_ or (row.result == "T" and type_ in row.types)
        ]
    )
    generic = type_ if operation.result == "T" else chance.choice(operation.types)
    operands = [
        make_operand(generic if kind == "T" else kind)
        for kind in operation.operands.split()
    ]

    def run(machine: Machine) -> Array:
        value = operation.meaning(*(operand.run(machine) for operand in operands))
        return machine.rounded(value) if operation.rounds else machine.exact(value)

    text = operation.text.format(*(operand.text for operand in operands))
    return Expression(type_, text, run)


class Expressions:
    """A source of expressions over what is visible."""

    def __init__(self, chance: random.Random, visible: Visible) -> None:
        self._chance = chance
        self._visible = visible

    def make(self, type_: str, depth: int) -> Expression:
        """An expression nested at most `depth` deep."""
        if depth <= 0:
            return self._leaf(type_)
        forms = {
            self._operation: 10,
            self._pattern: 5,
            self._repeat: 3,
            self._call: 2,
            self._conditional: 2,
        }
        if type_ in REALS:
            forms |= {self._swizzle: 3, self._switch: 1}
        if type_ in AGGREGATES:
            forms |= {self._constructor: 4, self._conversion: 1}
        form = self._chance.choices(list(forms), list(forms.values()))[0]
        expression = form(type_, depth)
        if len(expression.text) < 120:
            self._visible.repeats.append(expression)
        return expression

    def _operand(self, type_: str, depth: int) -> Expression:
        return self.make(type_, depth - self._chance.choice((1, 1, 2)))

    def _leaf(self, type_: str) -> Expression:
        names = [n for n, found in self._visible.variables.items() if found == type_]
        if names and self._chance.random() < 0.75:
            return variable(self._chance.choice(names[-4:]), type_)
        size = COMPONENTS[type_]
        if type_ == "boolean":
            numbers = [float(self._chance.randrange(2))]
            text = "true" if numbers[0] else "false"
        elif type_ == "integer":
            numbers = [float(self._chance.randint(-3, 5))]
            text = str(int(numbers[0]))
        else:
            numbers = self._chance.choices(_FLOATS, k=size)
            text = ", ".join(map(repr, numbers))
        if size > 1:
            text = f"{type_}({text})"
        elif numbers[0] < 0:
            text = f"({text})"
        return Expression(type_, text, lambda m: m.spread(np.array(numbers)))

    def _from_table(self, table: list[Operation], type_: str, depth: int) -> Expression:
        return from_table(
            self._chance, table, type_, lambda kind: self._operand(kind, depth)
        )

    def _operation(self, type_: str, depth: int) -> Expression:
        return self._from_table(OPERATIONS, type_, depth)

    def _pattern(self, type_: str, depth: int) -> Expression:
        return self._from_table(PATTERNS, type_, depth)

    def _repeat(self, type_: str, depth: int) -> Expression:
        earlier = [found for found in self._visible.repeats if found.type == type_]
        if not earlier:
            return self._operation(type_, depth)
        return self._chance.choice(earlier[-5:])

    def _call(self, type_: str, depth: int) -> Expression:
        functions = [f for f in self._visible.functions if f.result == type_]
        if not functions:
            return self._operation(type_, depth)
        function = self._chance.choice(functions)
        arguments = [self._operand(kind, depth) for kind in function.parameters]
        return Expression(
            type_,
            f"{function.name}({', '.join(argument.text for argument in arguments)})",
            lambda m: function.call(m, [argument.run(m) for argument in arguments]),
        )

    def _conditional(self, type_: str, depth: int) -> Expression:
        condition = self.make("boolean", max(depth - 1, 1))
        yes, no = self._operand(type_, depth), self._operand(type_, depth)
        return Expression(
            type_,
            f"(if ({condition.text}) {{ {yes.text} }} else {{ {no.text} }})",
            lambda m: np.where(condition.run(m), yes.run(m), no.run(m)),
        )

    def _switch(self, type_: str, depth: int) -> Expression:
        which = self._operand(self._chance.choice(("integer", "float")), depth)
        size = self._chance.choice((2, 3, 4, 6, 12))
        cases = [self.make(type_, depth - size + 1) for _ in range(size)]

        def run(machine: Machine) -> Array:
            index = np.maximum(np.floor(which.run(machine)), 0)
            terms = [(index == n) * case.run(machine) for n, case in enumerate(cases)]
            return np.asarray(np.sum(terms, axis=0))

        listed = ", ".join(case.text for case in cases)
        return Expression(type_, f"(switch ({which.text}) {{ {listed} }})", run)

    def _swizzle(self, type_: str, depth: int) -> Expression:
        size = COMPONENTS[type_]
        sources = [kind for kind in AGGREGATES if swizzle_type(kind, size) == type_]
        source = self._operand(self._chance.choice(sources), depth)
        indices = self._chance.choices(range(COMPONENTS[source.type]), k=size)
        suffix = f".{letters(source.type, indices)}"
        if size == 1 and self._chance.random() < 0.3:
            suffix = f"[{indices[0]}]"
        return Expression(
            type_, source.text + suffix, lambda m: source.run(m)[..., indices]
        )

    def _conversion(self, type_: str, depth: int) -> Expression:
        source = self._operand(
            self._chance.choice(("float", _TWINS.get(type_, "float"))), depth
        )
        ones = np.ones(COMPONENTS[type_])
        return Expression(
            type_, f"{type_}({source.text})", lambda m: source.run(m) * ones
        )

    def _constructor(self, type_: str, depth: int) -> Expression:
        """Spare components are dropped, and missing ones are zero."""
        size = COMPONENTS[type_]
        kinds = ("float",) * 10 + AGGREGATES
        parts = [
            self._operand(self._chance.choice(kinds), depth)
            for _ in range(self._chance.randint(2, size))
        ]

        def run(machine: Machine) -> Array:
            values = [part.run(machine) for part in parts]
            return np.concatenate([*values, machine.spread(np.zeros(4))], 2)[..., :size]

        listed = ", ".join(part.text for part in parts)
        return Expression(type_, f"{type_}({listed})", run)
