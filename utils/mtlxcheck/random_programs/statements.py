"""Makes random declarations, assignments, loops and functions."""

import itertools
import random
from collections.abc import Sequence

import numpy as np

from ..graph import COMPONENTS
from ..scene import Array
from .expressions import Expressions, Function, Visible, letters, swizzle_type
from .machine import Expression, Machine, Statement
from .operations import AGGREGATES, REALS, TYPES

_RANGES: Sequence[tuple[str, str, Sequence[float]]] = (
    ("integer", "0:2", (0, 1, 2)),
    ("integer", "1:1", (1,)),
    ("integer", "-1:2:4", (-1, 1, 3)),
    ("float", "1.0:2.0", (1, 2)),
    ("float", "0.0:0.25:0.75", (0, 0.25, 0.5, 0.75)),
)
_COMPOUND = {"+": np.add, "-": np.subtract, "*": np.multiply}


def _store(line: str, name: str, value: Expression) -> Statement:
    def run(machine: Machine) -> None:
        machine.variables[name] = value.run(machine)

    return Statement([line], run)


def sequence(statements: Sequence[Statement]) -> Statement:
    """Statements that run one after the other."""

    def run(machine: Machine) -> None:
        for statement in statements:
            statement.run(machine)

    return Statement([line for each in statements for line in each.lines], run)


def braced(head: str, lines: Sequence[str]) -> list[str]:
    """The lines as an indented block under `head`."""
    return [head, "{", *(f"    {line}" for line in lines), "}"]


class Statements:
    """A source of statements, which add what they declare to what is visible."""

    def __init__(self, chance: random.Random) -> None:
        self._chance = chance
        self._numbers = itertools.count()

    def make(self, visible: Visible, nesting: int = 0) -> Statement:
        """A statement in a block that is `nesting` deep."""
        forms = {self._declaration: 4}
        if visible.assignable:
            forms |= {self._assignment: 2, self._update: 3, self._swizzled: 2}
        if nesting < 2:
            forms |= {self._loop: 1, self._function: 2 - nesting}
        form = self._chance.choices(list(forms), list(forms.values()))[0]
        return form(visible, nesting)

    def _name(self, stem: str) -> str:
        return f"{stem}_{next(self._numbers)}"

    def _type(self) -> str:
        return self._chance.choice(("float", "float", *TYPES))

    def _value(self, visible: Visible, type_: str, nesting: int) -> Expression:
        depth = self._chance.randint(1, 2 if nesting else 3)
        return Expressions(self._chance, visible).make(type_, depth)

    def _declare(self, visible: Visible, stem: str, type_: str) -> str:
        name = self._name(stem)
        visible.variables[name] = type_
        visible.assignable.append(name)
        return name

    def _target(self, visible: Visible) -> tuple[str, str]:
        name = self._chance.choice(visible.assignable)
        return name, visible.variables[name]

    def _block(self, visible: Visible, nesting: int) -> list[Statement]:
        size = self._chance.randint(1, 3)
        return [self.make(visible, nesting + 1) for _ in range(size)]

    def _declaration(self, visible: Visible, nesting: int) -> Statement:
        value = self._value(visible, self._type(), nesting)
        name = self._declare(visible, "value", value.type)
        return _store(f"{value.type} {name} = {value.text};", name, value)

    def _assignment(self, visible: Visible, nesting: int) -> Statement:
        name, type_ = self._target(visible)
        value = self._value(visible, type_, nesting)
        if self._chance.random() < 0.4:
            return _store(f"{name} = {value.text};", name, value)
        test = self._value(visible, "boolean", nesting)
        chosen = value._replace(
            run=lambda m: np.where(test.run(m), value.run(m), m.variables[name])
        )
        return _store(f"{name} = if ({test.text}) {{ {value.text} }};", name, chosen)

    def _update(self, visible: Visible, nesting: int) -> Statement:
        name, type_ = self._target(visible)
        if type_ == "boolean":
            return self._assignment(visible, nesting)
        operator = self._chance.choice(list(_COMPOUND))
        value = self._value(visible, type_, nesting)

        def run(machine: Machine) -> Array:
            result = _COMPOUND[operator](machine.variables[name], value.run(machine))
            return machine.rounded(result) if type_ in REALS else machine.exact(result)

        line = f"{name} {operator}= {value.text};"
        return _store(line, name, value._replace(run=run))

    def _swizzled(self, visible: Visible, nesting: int) -> Statement:
        name, type_ = self._target(visible)
        if type_ not in AGGREGATES:
            return self._update(visible, nesting)
        size = COMPONENTS[type_]
        part = swizzle_type(type_, self._chance.randint(1, size)) or "float"
        indices = self._chance.sample(range(size), COMPONENTS[part])
        value = self._value(visible, part, nesting)

        def run(machine: Machine) -> Array:
            result = machine.variables[name].copy()
            result[..., indices] = value.run(machine)
            return result

        line = f"{name}.{letters(type_, indices)} = {value.text};"
        return _store(line, name, value._replace(run=run))

    def _loop(self, visible: Visible, nesting: int) -> Statement:
        type_, bounds, turns = self._chance.choice(_RANGES)
        inner, name = visible.nested(), self._name("turn")
        inner.variables[name] = type_
        statements = self._block(inner, nesting)
        if visible.assignable:
            # The loop must leave something behind.
            inner.assignable = list(visible.assignable)
            statements.append(self._update(inner, nesting + 1))
        body = sequence(statements)

        def run(machine: Machine) -> None:
            for turn in turns:
                machine.variables[name] = machine.spread(np.array([float(turn)]))
                body.run(machine)

        return Statement(braced(f"for ({type_} {name} = {bounds})", body.lines), run)

    def _function(self, visible: Visible, nesting: int) -> Statement:
        """A function and a first call.

        One with side effects is called only here, as a whole statement, so that
        the order in which operands are evaluated never matters.
        """
        pure = self._chance.random() < 0.5
        name, inner = self._name("function"), visible.nested()
        if pure:
            inner.assignable = []
        types = [self._type() for _ in range(self._chance.randint(0, 3))]
        parameters = [self._declare(inner, "given", type_) for type_ in types]
        declared = list(map("{} {}".format, types, parameters))
        statements = self._block(inner, nesting)
        out, given_back = self._name("out"), self._value(inner, self._type(), 1)
        if not pure:
            declared.append(f"out {given_back.type} {out}")
            statements.append(_store(f"{out} = {given_back.text};", out, given_back))
        body = sequence(statements)
        result = self._value(inner, self._type(), 1)

        def call(machine: Machine, values: list[Array]) -> Array:
            machine.variables.update(zip(parameters, values, strict=True))
            body.run(machine)
            return result.run(machine)

        arguments = [self._value(visible, type_, 1) for type_ in types]
        passed = [argument.text for argument in arguments]
        returned = self._declare(visible, "value", result.type)
        received = ""
        if pure:
            visible.functions.append(Function(name, result.type, types, call))
        else:
            received = self._declare(visible, "value", given_back.type)
            passed.append(f"{given_back.type} {received}")

        def run(machine: Machine) -> None:
            values = [argument.run(machine) for argument in arguments]
            machine.variables[returned] = call(machine, values)
            if received:
                machine.variables[received] = machine.variables[out]

        head = f"{result.type} {name}({', '.join(declared)})"
        lines = braced(head, [*body.lines, f"return {result.text};"])
        lines.append(f"{result.type} {returned} = {name}({', '.join(passed)});")
        return Statement(lines, run)
