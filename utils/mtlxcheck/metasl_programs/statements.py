"""Makes random declarations, branches, loops and jumps."""

import itertools
import random
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..random_programs.machine import Expression, Machine, Statement
from ..random_programs.statements import braced, sequence
from .effects import Effects, assignment, increment, logical, update
from .expressions import Expressions, literal
from .places import whole
from .scope import Scope
from .types import ARRAYS, MATRICES, PLAIN, STRUCTS, declarator, is_array, size

_DECLARED = ("float",) * 4 + ("int",) + PLAIN + MATRICES + (*STRUCTS, *ARRAYS) * 2
_DEEPEST = 3


class _Range(NamedTuple):
    """The counter of a loop, which passes its test `turns` times."""

    type: str
    start: float
    relation: str
    bound: float
    step: float
    turns: int


_RANGES = (
    _Range("int", 0, "<", 2, 1, 2),
    _Range("int", 0, "<", 3, 1, 3),
    _Range("int", 1, "<=", 3, 1, 3),
    _Range("int", 2, ">=", 0, -1, 3),
    _Range("int", -1, "!=", 3, 2, 2),
    _Range("int", 4, ">", 0, -3, 2),
    _Range("float", 0.0, "<", 0.7, 0.25, 3),
)


def effect(expression: Expression) -> Statement:
    """An expression as a statement."""

    def run(machine: Machine) -> None:
        expression.run(machine)

    return Statement([f"{expression.text};"], run)


def declaration(name: str, type_: str, value: Expression | None) -> Statement:
    """A variable, which is zero without a value. That of an array is a constructor."""
    zero = np.zeros(size(type_))

    def run(machine: Machine) -> None:
        machine.variables[name] = value.run(machine) if value else machine.spread(zero)

    initialiser = f" = {value.text}" if value else ""
    if value and is_array(type_):
        initialiser = f" = {{ {value.text.partition('(')[2][:-1]} }}"
    return Statement([f"{declarator(type_, name)}{initialiser};"], run)


def _jump(kind: str) -> Statement:
    return Statement([f"{kind};"], lambda machine: machine.jump(kind))


def _if(test: Expression, yes: Statement, no: Statement) -> Statement:
    def run(machine: Machine) -> None:
        chosen = test.run(machine) != 0
        with machine.only(chosen):
            yes.run(machine)
        with machine.only(~chosen):
            no.run(machine)

    lines = braced(f"if ({test.text})", yes.lines)
    return Statement(lines + (braced("else", no.lines) if no.lines else []), run)


def _within(kind: str, body: Statement) -> Statement:
    def run(machine: Machine) -> None:
        with machine.target_of(kind):
            body.run(machine)

    return body._replace(run=run)


def _counter_test(name: str, counted: _Range) -> Expression:
    last = counted.start + counted.step * counted.turns
    return Expression(
        "bool",
        f"{name} {counted.relation} {counted.bound}",
        lambda m: np.where(np.abs(m.variables[name] - last) < 0.01, 0.0, 1.0),
    )


class Statements:
    """A source of statements, which add what they declare to the scope."""

    def __init__(self, chance: random.Random) -> None:
        self._chance = chance
        self._numbers = itertools.count()

    def name(self, stem: str) -> str:
        """A name that nothing else has."""
        return f"{stem}{next(self._numbers)}"

    def make(self, scope: Scope) -> Statement:
        """Any statement."""
        forms: dict[Callable[[Scope], Statement], float] = {
            self._declaration: 2 if scope.nesting else 4,
            self._change: 5,
            self._call: 1,
            self._guarded_jump: {1: 1 if scope.result else 0.3}.get(
                len(scope.jumps), 4
            ),
        }
        if room := max(_DEEPEST - scope.nesting, 0):
            forms |= {
                self._branch: room * 0.7,
                self._loop: room,
                self._switch: room / 2,
            }
        return self._chance.choices(list(forms), list(forms.values()))[0](scope)

    def declare(self, scope: Scope, type_: str) -> Statement:
        """A new variable of this type."""
        name, source = self.name("value"), Expressions(self._chance, scope)
        value = None
        if self._chance.random() < 0.9:
            make = source.constructor if is_array(type_) else source.make
            value = make(type_, self._chance.randint(1, 2))
        scope.declare(name, type_)
        return declaration(name, type_, value)

    def block(self, scope: Scope) -> Statement:
        """A few statements, of which one at least assigns something."""
        forms = [self.make] * self._chance.randint(0, 2) + [self._change]
        self._chance.shuffle(forms)
        if "continue" in scope.jumps and self._chance.random() < 0.6:
            forms.insert(self._chance.randrange(len(forms)), self._guarded_jump)
        return sequence([form(scope) for form in forms])

    def leave(self, scope: Scope, kind: str) -> Statement:
        """A `break`, a `continue` or a `return`."""
        if kind != "return" or scope.result is None:
            return _jump(kind)
        value = Expressions(self._chance, scope).make(scope.result.type, 1)
        steps = sequence([effect(assignment(scope.result, value)), _jump(kind)])
        return steps._replace(lines=[f"return {value.text};"])

    def _declaration(self, scope: Scope) -> Statement:
        if self._chance.random() < 0.8:
            return self.declare(scope, self._chance.choice(_DECLARED))
        name, value = self.name("value"), Effects(self._chance, scope).choice()
        scope.declare(name, value.type)
        return declaration(name, value.type, value)

    def _change(self, scope: Scope) -> Statement:
        change = Effects(self._chance, scope).change()
        return effect(change) if change else self.declare(scope, "float")

    def _call(self, scope: Scope) -> Statement:
        call = Effects(self._chance, scope).any_call()
        return effect(call) if call else self._change(scope)

    def _guarded_jump(self, scope: Scope) -> Statement:
        test = Effects(self._chance, scope).condition()
        inner = scope.nested()
        steps = [self._change(inner)] if self._chance.random() < 0.4 else []
        steps.append(
            self.leave(inner, self._chance.choice(scope.jumps + scope.jumps[1:]))
        )
        sides = [sequence(steps), sequence([])]
        if self._chance.random() < 0.25:
            sides[1] = self._change(scope.nested())
            self._chance.shuffle(sides)
        return _if(test, *sides)

    def _branch(self, scope: Scope) -> Statement:
        test = Effects(self._chance, scope).condition()
        yes = self.block(scope.nested())
        has_else = self._chance.random() < 0.6
        return _if(test, yes, self.block(scope.nested()) if has_else else sequence([]))

    def _loop(self, scope: Scope) -> Statement:
        counted, name = self._chance.choice(_RANGES), self.name("turn")
        counter = whole(name, counted.type)
        start = declaration(name, counted.type, literal(counted.type, counted.start))
        advance = update(counter, "+", literal(counted.type, counted.step))
        if abs(counted.step) == 1:
            sign = "+" if counted.step > 0 else "-"
            advance = increment(counter, sign, self._chance.random() < 0.5)

        # A counter that is declared before its loop tells where the loop ended.
        keyword = self._chance.choice(("for", "for", "while", "do"))
        if keyword == "for":
            scope = scope.copy()
        scope.variables[name] = counted.type
        test = _counter_test(name, counted)
        if self._chance.random() < 0.2:
            test = logical(test, "&&", Effects(self._chance, scope).condition())
        body = _within("continue", self.block(scope.nested("break", "continue")))

        step, check = effect(advance), _if(test, sequence([]), _jump("break"))
        if keyword == "for":
            head = f"for ({start.lines[0]} {test.text}; {advance.text})"
            lines, turn = braced(head, body.lines), [check, body, step]
        elif keyword == "while":
            lines = start.lines + braced(
                f"while ({test.text})", step.lines + body.lines
            )
            turn = [check, step, body]
        else:
            lines = start.lines + braced("do", step.lines + body.lines)
            lines[-1] += f" while ({test.text});"
            turn = [step, body, check]
        turns = _within("break", sequence(turn * counted.turns))
        return sequence([start, turns])._replace(lines=lines)

    def _case(self, scope: Scope) -> Statement:
        inner = scope.nested("break")
        steps = [self.block(inner)]
        if self._chance.random() < 0.6:
            kinds = ("break",) * 3 + scope.jumps
            steps.append(self.leave(inner, self._chance.choice(kinds)))
        return sequence(steps)

    def _switch(self, scope: Scope) -> Statement:
        source = Expressions(self._chance, scope)
        which = (
            source.index(4) if self._chance.random() < 0.6 else source.make("int", 1)
        )
        # None is `default`, which need not come last.
        labels = self._chance.sample((-1, 0, 1, 2, 3, None), self._chance.randint(2, 4))
        cases = [
            self._case(scope) if self._chance.random() < 0.8 else sequence([])
            for _ in labels[1:]
        ] + [self._case(scope)]

        def run(machine: Machine) -> None:
            value = which.run(machine)
            unlisted = ~np.isin(value, [label for label in labels if label is not None])
            with machine.only(~unlisted | (None in labels)), machine.target_of("break"):
                waiting, machine.active = machine.active, np.zeros_like(machine.active)
                for label, case in zip(labels, cases, strict=True):
                    enters = unlisted if label is None else value == label
                    machine.active = machine.active | (waiting & enters)
                    case.run(machine)

        lines = []
        for label, case in zip(labels, cases, strict=True):
            head = "default:" if label is None else f"case {label}:"
            lines += braced(head, case.lines) if case.lines else [head]
        return Statement(braced(f"switch ({which.text})", lines), run)
