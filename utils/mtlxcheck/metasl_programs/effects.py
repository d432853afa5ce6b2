"""Makes random expressions that have side effects.

Two effects meet only across `&&`, `||` and `?:`, so the order in which other
operators evaluate their operands never matters.
"""

import random

import numpy as np

from ..random_programs.machine import Expression, Machine
from ..scene import Array
from .expressions import Expressions, conditional, exceeds, literal
from .places import Place
from .scope import Function, Scope
from .types import INTEGERS, PLAIN, REALS, SCALARS, scalar_of, size

_COMPOUND = {"+": np.add, "-": np.subtract, "*": np.multiply}
_ASSIGNED = ("float",) * 6 + ("int",) * 2 + PLAIN + ("Pair", "Item", "float3x3")


def assignment(place: Place, value: Expression) -> Expression:
    """`place = value`."""

    def run(machine: Machine) -> Array:
        result = value.run(machine)
        place.store(machine, result)
        return np.broadcast_to(result, (*result.shape[:2], size(place.type))).copy()

    return Expression(place.type, f"{place.text} = {value.text}", run)


def update(place: Place, operator: str, value: Expression) -> Expression:
    """`place += value`, or the like."""

    def run(machine: Machine) -> Array:
        result = _COMPOUND[operator](place.load(machine), value.run(machine))
        return machine.rounded(result) if place.type in REALS else machine.exact(result)

    stored = assignment(place, value._replace(run=run))
    return stored._replace(text=f"{place.text} {operator}= {value.text}")


def increment(place: Place, operator: str, prefix: bool) -> Expression:
    """`++place`, `place--`, or the like."""
    change = update(place, operator, literal("int", 1))
    if prefix:
        return change._replace(text=f"{operator * 2}{place.text}")

    def run(machine: Machine) -> Array:
        before = place.load(machine)
        change.run(machine)
        return before

    return Expression(place.type, f"{place.text}{operator * 2}", run)


def logical(left: Expression, operator: str, right: Expression) -> Expression:
    """`&&` or `||`, whose right side may not run."""
    decided = literal("bool", operator == "||")
    sides = (decided, right) if operator == "||" else (right, decided)
    chosen = conditional(left, *sides)
    return chosen._replace(text=f"({left.text} {operator} {right.text})")


def _parenthesised(value: Expression) -> Expression:
    return value._replace(text=f"({value.text})")


class Effects:
    """A source of effects on what is assignable in a scope."""

    def __init__(self, chance: random.Random, scope: Scope) -> None:
        self._chance = chance
        self._scope = scope
        self._pure = Expressions(chance, scope)

    def change(self, types: tuple[str, ...] = _ASSIGNED) -> Expression | None:
        """An assignment to a place of one of these types, if there is one."""
        names = self._scope.own + self._scope.shared
        for type_ in self._chance.sample(types, len(types)):
            if place := self._pure.place(type_, names, assigned=True):
                return self._change(place)
        return None

    def condition(self, depth: int = 1) -> Expression:
        """A test, which may change variables as it goes."""
        if depth == 0:
            return self._tested_change() or self._pure.condition()
        if self._chance.random() < 0.7:
            return self._pure.condition()
        test = self.condition(self._chance.randint(0, depth))
        if self._chance.random() < 0.2:
            return conditional(test, self.condition(0), self.condition(0))
        return logical(test, self._chance.choice(("&&", "||")), self.condition(0))

    def choice(self) -> Expression:
        """A `?:` whose sides may both change variables."""
        type_ = self._chance.choice(("float", "int", "float2", "Pair"))
        sides = [
            self.any_call((type_,))
            or self.change((type_,))
            or self._pure.make(type_, 1),
            self.change((type_,)) or self._pure.make(type_, 1),
        ]
        return conditional(self.condition(), *map(_parenthesised, sides))

    def call(self, function: Function) -> Expression | None:
        """A call, if each written argument can have a variable of its own."""
        free = list(self._scope.own)
        arguments: list[Expression | Place] = []
        for mode, type_, _ in function.parameters:
            if mode == "in":
                arguments.append(self._pure.argument(type_, 1))
            elif place := self._pure.place(type_, free, assigned=True):
                free.remove(place.variable)
                arguments.append(place)
            else:
                return None
        return function.call(arguments)

    def any_call(self, results: tuple[str, ...] = ()) -> Expression | None:
        """A call of a function with effects, and one of these results if given."""
        functions = [
            function
            for function in self._scope.functions
            if not function.is_pure and (not results or function.result.type in results)
        ]
        return self.call(self._chance.choice(functions)) if functions else None

    def _change(self, place: Place) -> Expression:
        type_, draw = place.type, self._chance.random()
        if type_ in ("int", "float") and draw < 0.15:
            return increment(place, self._chance.choice("+-"), draw < 0.07)
        if type_ in PLAIN and self._chance.random() < 0.15:
            type_ = scalar_of(type_)
        if type_ == "float" and self._chance.random() < 0.1:
            type_ = "int"
        value = self._pure.make(type_, self._chance.randint(0, 2))
        if place.type in REALS + INTEGERS and draw < 0.75:
            return update(place, self._chance.choice("++-*"), value)
        return assignment(place, value)

    def _tested_change(self) -> Expression | None:
        changed = self.any_call(SCALARS) if self._chance.random() < 0.5 else None
        changed = changed or self.change(SCALARS)
        if changed is None:
            return None
        if changed.type == "bool":
            return _parenthesised(changed)
        return exceeds(_parenthesised(changed), self._pure.constant(changed.type))
