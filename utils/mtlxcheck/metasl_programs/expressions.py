"""Makes random expressions that have no side effects."""

import random
from collections.abc import Sequence

import numpy as np

from ..random_programs.expressions import from_table
from ..random_programs.machine import Expression, Machine
from ..scene import Array
from .operations import OPERATIONS, stepped
from .places import Place, holds, part, whole
from .scope import Scope
from .types import (
    MATRICES,
    PLAIN,
    SCALARS,
    is_array,
    members,
    scalar_of,
    size,
    vector_of,
)

_LITERALS: dict[str, Sequence[float]] = {
    "float": (0.0, 1.0, 2.0, 0.5, 0.25, -1.0, -0.75, 1.5, 0.3, -0.6, 0.85),
    "int": range(-3, 6),
    "bool": (False, True),
}
_TWINS = {"float3": "Color3", "Color3": "float3", "float4": "Color", "Color": "float4"}


def literal(type_: str, number: float) -> Expression:
    """A scalar constant."""
    text = str(number).lower()
    value = np.array([number], np.float32).astype(np.float64)
    return Expression(
        type_, f"({text})" if number < 0 else text, lambda m: m.spread(value)
    )


def joined(type_: str, parts: Sequence[Expression]) -> Expression:
    """A constructor."""
    listed = ", ".join(each.text for each in parts)
    return Expression(
        type_,
        f"{members(type_)[0]}[]({listed})" if is_array(type_) else f"{type_}({listed})",
        lambda machine: np.concatenate([each.run(machine) for each in parts], axis=2),
    )


def conditional(test: Expression, yes: Expression, no: Expression) -> Expression:
    """`?:`, of which only the chosen side has effects."""

    def run(machine: Machine) -> Array:
        chosen = test.run(machine) != 0
        with machine.only(chosen):
            first = yes.run(machine)
        with machine.only(~chosen):
            return np.where(chosen, first, no.run(machine))

    return Expression(yes.type, f"({test.text} ? {yes.text} : {no.text})", run)


def exceeds(value: Expression, bound: Expression) -> Expression:
    """A comparison of scalars."""
    greater = stepped(np.greater)
    return Expression(
        "bool",
        f"({value.text} > {bound.text})",
        lambda m: m.exact(greater(value.run(m), bound.run(m))),
    )


class Expressions:
    """A source of expressions over what is in scope."""

    def __init__(self, chance: random.Random, scope: Scope) -> None:
        self._chance = chance
        self._scope = scope

    def make(self, type_: str, depth: int) -> Expression:
        """An expression nested at most `depth` deep."""
        if depth <= 0 or is_array(type_):
            return self._leaf(type_)
        forms = {self._call: 3, self._conditional: 1}
        if type_ in PLAIN + MATRICES:
            forms[self._operation] = 10
        if type_ not in SCALARS:
            forms[self.constructor] = 3
        if type_ in PLAIN and type_ not in SCALARS:
            forms[self._conversion] = 1
        return self._chance.choices(list(forms), list(forms.values()))[0](type_, depth)

    def condition(self) -> Expression:
        """A test that is likely to differ from one sample to the next."""
        if self._chance.random() < 0.3:
            return self.make("bool", self._chance.randint(0, 2))
        bound = literal("float", self._chance.randint(-4, 6) / 10)
        if self._chance.random() < 0.3:
            bound = self._leaf("float")
        return exceeds(*self._chance.sample([self.argument("float", 0), bound], 2))

    def argument(self, type_: str, depth: int) -> Expression:
        """Like `make`, but more likely to differ from one sample to the next."""
        place = self.place(type_, self._scope.varying, assigned=False)
        if place and self._chance.random() < 0.75:
            return place.expression()
        return self.make(type_, depth)

    def index(self, count: int) -> Expression:
        """A run-time integer from 0 to `count` - 1."""
        names = [name for name, kind in self._scope.variables.items() if kind == "int"]
        if not names or self._chance.random() < 0.4:
            first, second = self._chance.sample(range(count), 2)
            return conditional(
                self.condition(), literal("int", first), literal("int", second)
            )
        number = whole(self._chance.choice(names), "int")
        return Expression(
            "int",
            f"({number.text} % {count} + {count}) % {count}",
            lambda machine: machine.exact(number.load(machine) % count),
        )

    def place(self, type_: str, names: Sequence[str], assigned: bool) -> Place | None:
        """A part of one of these variables, if any has one of this type."""
        types = self._scope.variables
        fitting = [name for name in names if holds(types[name], type_, assigned)]
        if not fitting:
            return None
        # Scalars would crowd out the rest, as any of them swizzles to a vector.
        weights = [1 if types[name] in SCALARS else 2 for name in fitting]
        name = self._chance.choices(fitting, weights)[0]
        return part(self._chance, whole(name, types[name]), type_, assigned, self.index)

    def constant(self, type_: str) -> Expression:
        """A literal, or a constructor of literals."""
        if type_ in SCALARS:
            return literal(type_, self._chance.choice(_LITERALS[type_]))
        return joined(type_, [self.constant(kind) for kind in members(type_)])

    def constructor(self, type_: str, depth: int) -> Expression:
        """A value that is put together from its members."""
        kinds = list(members(type_))
        if type_ in PLAIN and len(kinds) > 2:
            width = self._chance.randint(1, len(kinds) - 1)
            start = self._chance.randint(0, len(kinds) - width)
            kinds[start : start + width] = [vector_of(kinds[0], width)]
        return joined(type_, [self._operand(kind, depth) for kind in kinds])

    def _operand(self, type_: str, depth: int) -> Expression:
        return self.make(type_, depth - self._chance.choice((1, 1, 2)))

    def _leaf(self, type_: str) -> Expression:
        draw = self._chance.random()
        if type_ in SCALARS and draw < 0.15:
            return self.constant(type_)
        names = self._scope.varying if draw > 0.75 else list(self._scope.variables)
        if place := self.place(type_, names, assigned=False):
            return place.expression()
        return self.constant(type_) if type_ in SCALARS else self.constructor(type_, 0)

    def _operation(self, type_: str, depth: int) -> Expression:
        if type_ not in PLAIN + MATRICES:
            return self.constructor(type_, depth)
        return from_table(
            self._chance, OPERATIONS, type_, lambda kind: self._operand(kind, depth)
        )

    def _conversion(self, type_: str, depth: int) -> Expression:
        scalar = scalar_of(type_)
        kind = self._chance.choice((scalar, _TWINS.get(type_, scalar)))
        source, ones = self._operand(kind, depth), np.ones(size(type_))
        return Expression(
            type_, f"{type_}({source.text})", lambda m: source.run(m) * ones
        )

    def _conditional(self, type_: str, depth: int) -> Expression:
        test = self.condition()
        return conditional(
            test, self._operand(type_, depth), self._operand(type_, depth)
        )

    def _call(self, type_: str, depth: int) -> Expression:
        functions = [
            function
            for function in self._scope.functions
            if function.is_pure and function.result.type == type_
        ]
        if not functions:
            return self._operation(type_, depth)
        function = self._chance.choice(functions)
        return function.call(
            [self.argument(p.type, depth - 1) for p in function.parameters]
        )
