"""Assembles random statements and functions into a shader with known results."""

import itertools
import random
from typing import NamedTuple

import numpy as np

from ..random_programs.machine import (
    Machine,
    OutOfRangeError,
    Statement,
    settled,
)
from ..random_programs.statements import braced, sequence
from ..scene import Array
from .effects import update
from .expressions import Expressions
from .functions import first_call, make_function
from .places import whole
from .scope import Scope
from .statements import Statements, declaration, effect
from .types import PLAIN, STRUCTS, declarator, members, scalar_of, size

_INPUTS = {
    "gain": "float",
    "level": "int",
    "enabled": "bool",
    "axis": "float3",
    "tint": "Color",
    "basis": "float3x3",
    "pair": "Pair",
    "weights": "float[3]",
}
_OUTPUTS = {"result": "Color", "amount": "float", "total": "int", "flag": "bool"}
# Further outputs, which sum the variables of `main`.
_DIGESTS = ("first", "second", "third", "fourth")

# The size of a program and of one statement, when all is unrolled and inlined.
_STEPS = 300
_STEPS_AT_ONCE = 150
# A larger variable would hide the others in its digest.
_LARGEST = 30
# The shares of samples that must stay well-conditioned, and not return early.
_SETTLED = 0.8
_ACTIVE = 0.5


class Program(NamedTuple):
    """Source, the values for its ports, and what the machine found for its outputs."""

    source: str
    settings: dict[str, tuple[float, ...]]
    results: dict[str, Array]


def _setting(
    chance: random.Random, name: str, type_: str
) -> dict[str, tuple[float, ...]]:
    """Values for the ports into which an input is split."""
    if type_ in ("int", "bool"):
        return {
            name: (chance.randint(-2, 4) if type_ == "int" else chance.randint(0, 1),)
        }
    if type_ in PLAIN or type_ == "float3x3":
        return {
            name: tuple(chance.randint(-300, 300) / 256 for _ in range(size(type_)))
        }
    keys = STRUCTS.get(type_) or range(size(type_))
    return {
        port: numbers
        for key, kind in zip(keys, members(type_), strict=True)
        for port, numbers in _setting(chance, f"{name}_{key}", kind).items()
    }


def _digests(scope: Scope) -> Statement:
    """Adds every scalar of the variables of `main` to a component of an output."""
    names = [name for name in scope.variables if name.startswith(("value", "turn"))]
    leaves = [leaf for n in names for leaf in whole(n, scope.variables[n]).leaves()]
    steps, starts = [], itertools.cycle((0, 2, 3, 1, 3))
    for leaf, digest in zip(leaves, itertools.cycle(_DIGESTS)):
        width, value = size(leaf.type), leaf.expression()
        chosen = [(start + n) % 4 for start in [next(starts)] for n in range(width)]
        type_ = f"float{width}".removesuffix("1")
        text = f"{type_}({leaf.text})"
        if scalar_of(leaf.type) == "bool":
            text = f"({leaf.text} ? {type_}(1.0) : {type_}(0.0))"
        letters = "".join("xyzw"[n] for n in chosen)
        target = whole(digest, "float4").select(type_, f".{letters}", chosen)
        steps.append(effect(update(target, "+", value._replace(text=text))))
    return sequence(steps)


class _Builder:
    """Grows a shader, keeping each statement that leaves its results checkable."""

    def __init__(self, seed: int, samples: int) -> None:
        self._chance = random.Random(seed)
        self._statements = Statements(self._chance)
        self._machine = Machine(seed, samples)
        self._shader = Scope()
        self._main: list[str] = []

    def build(self, geometry: dict[str, Array]) -> Program:
        inputs, settings = self._declare_inputs()
        outputs = _OUTPUTS | dict.fromkeys(_DIGESTS, "float4")
        zeroed = sequence([declaration(*output, None) for output in outputs.items()])
        zeroed.run(self._machine)
        self._shader.variables |= _OUTPUTS
        self._shader.shared = list(_OUTPUTS)

        scope = self._shader.copy()
        self._read_state(scope, geometry)
        while self._machine.steps < _STEPS:
            scope = self._try_statement(scope)
        self._add(_digests(scope))

        methods = [line for f in scope.functions if f.is_method for line in f.lines]
        body = ["input:", *inputs, "output:", *zeroed.lines, "member:", *methods]
        lines = []
        for name, fields in STRUCTS.items():
            listed = " ".join(
                f"{declarator(kind, key)};" for key, kind in fields.items()
            )
            lines.append(f"struct {name} {{ {listed} }};")
        lines += [line for f in scope.functions if not f.is_method for line in f.lines]
        lines += braced("shader Random", body + braced("void main()", self._main))
        results = {name: self._machine.variables[name] for name in outputs}
        return Program("\n".join(lines) + ";\n", settings, results)

    def _add(self, statement: Statement) -> None:
        statement.run(self._machine)
        self._main += statement.lines

    def _declare_inputs(self) -> tuple[list[str], dict[str, tuple[float, ...]]]:
        lines = []
        settings: dict[str, tuple[float, ...]] = {}
        for name, type_ in _INPUTS.items():
            default = Expressions(self._chance, self._shader).constant(type_)
            lines += declaration(name, type_, default).lines
            ports = _setting(self._chance, name, type_)
            settings |= ports
            numbers = np.concatenate(list(ports.values())).astype(np.float64)
            self._machine.variables[name] = self._machine.spread(numbers)
            self._shader.variables[name] = type_
        return lines, settings

    def _read_state(self, scope: Scope, geometry: dict[str, Array]) -> None:
        uv = geometry["texcoord"]
        band = np.floor(uv[:, 1:] * 6) - 2
        state = (
            ("uv", "float2", "texture_coordinate[0].xy * 2.0 - 1.0", uv * 2 - 1),
            ("place", "float3", "position", geometry["position"]),
            ("facing", "float3", "normal", geometry["normal"]),
            ("band", "int", "int(texture_coordinate[0].y * 6.0) - 2", band),
        )
        for name, type_, text, samples in state:
            value = self._machine.spread(samples)
            value = value if type_ == "int" else self._machine.rounded(value)
            self._machine.variables[name] = value
            self._main.append(f"{type_} {name} = {text};")
            scope.variables[name] = type_
        scope.varying = [name for name, *_ in state]

    def _try_statement(self, scope: Scope) -> Scope:
        trial, machine = scope.copy(), self._machine.fork()
        if self._chance.random() < 0.3:
            self._shader.functions = scope.functions
            function = make_function(self._chance, self._statements, self._shader)
            statement = first_call(self._chance, self._statements, trial, function)
            trial.functions.append(function)
        else:
            statement = self._statements.make(trial)
        try:
            statement.run(machine)
            finished = machine.fork()
            _digests(trial).run(finished)
        except OutOfRangeError:
            return scope
        values = np.concatenate(
            [machine.variables[name] for name in trial.variables], 2
        )
        results = [finished.variables[name] for name in (*_OUTPUTS, *_DIGESTS)]
        if (
            machine.steps > self._machine.steps + _STEPS_AT_ONCE
            or np.abs(values).max() > _LARGEST
            or settled(np.concatenate([values, *results], 2)).mean() < _SETTLED
            or machine.active.mean() < _ACTIVE
        ):
            return scope
        self._machine = machine
        self._main += statement.lines
        return trial


def make_program(seed: int, geometry: dict[str, Array]) -> Program:
    """The shader of a seed, run on these samples of the geometry."""
    return _Builder(seed, len(geometry["texcoord"])).build(geometry)
