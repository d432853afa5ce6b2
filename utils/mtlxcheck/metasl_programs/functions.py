"""Makes random functions and methods, some of which overload one another."""

import random
import re

from ..random_programs.machine import Statement
from ..random_programs.statements import braced, sequence
from .effects import Effects, assignment
from .expressions import Expressions
from .places import whole
from .scope import Function, Parameter, Scope
from .statements import Statements, declaration, effect
from .types import COLORS, SCALARS, VECTORS, declarator, is_array

_RESULTS = (*SCALARS, "float", "float", *VECTORS, "Color", "Pair", "float3x3", "int2")
# Every function has something to branch on.
_FIRST = ("float", "float2", "float3", "float3")
_PARAMETERS = (*_RESULTS, "Item", "float[3]", "Color3")


def _name(
    chance: random.Random, types: list[str], others: list[Function]
) -> str | None:
    """The name of a function that these parameters can overload, if any."""

    # The language leaves open whether `tint.rgb` is a colour or a vector.
    def is_distinct(other: Function) -> bool:
        theirs = [parameter.type for parameter in other.parameters]
        return theirs != types and not set(theirs + types) & set(COLORS)

    names = [
        function.name
        for function in others
        if all(is_distinct(other) for other in others if other.name == function.name)
    ]
    return chance.choice(names) if names else None


def _parameters(
    chance: random.Random, statements: Statements, is_pure: bool
) -> list[Parameter]:
    modes = ("in",) if is_pure else ("in", "out", "inout", "inout")
    parameters = [Parameter("in", chance.choice(_FIRST), statements.name("given"))]
    for _ in range(chance.randint(0 if is_pure else 1, 2)):
        mode, type_ = chance.choice(modes), chance.choice(_PARAMETERS)
        if mode == "out" and is_array(type_):
            mode = "inout"
        parameters.append(Parameter(mode, type_, statements.name("given")))
    chance.shuffle(parameters)
    return parameters


def _renumbered(lines: list[str]) -> list[str]:
    """Counts variables from 0, so that their names clash with those of callers."""
    numbers: dict[str, int] = {}

    def rename(name: re.Match[str]) -> str:
        return f"value{numbers.setdefault(name[0], len(numbers))}"

    return [re.sub(r"\b(value|given|turn)\d+", rename, line) for line in lines]


def make_function(
    chance: random.Random, statements: Statements, shader: Scope
) -> Function:
    """A function that may call those of the shader's scope."""
    is_pure, is_method = chance.random() < 0.4, chance.random() < 0.4
    is_void = not is_pure and chance.random() < 0.3
    result_type = "void" if is_void else chance.choice(_RESULTS)
    result = whole(statements.name("result"), result_type)
    scope = Scope(result=None if is_void else result, nesting=1)
    scope.functions = [
        function
        for function in shader.functions
        if (is_method or not function.is_method) and (function.is_pure or not is_pure)
    ]
    if is_method:
        scope.variables = dict(shader.variables)
        scope.shared = [] if is_pure else shader.shared

    # An `out` parameter is assigned before anything can read it.
    parameters, steps = _parameters(chance, statements, is_pure), []
    for mode, type_, name in sorted(parameters, key=lambda given: given.mode == "out"):
        if mode == "out":
            value = Expressions(chance, scope).make(type_, 1)
            steps.append(effect(assignment(whole(name, type_), value)))
        scope.declare(name, type_)
        scope.varying += [name] * (mode == "in")
    steps += [statements.make(scope), statements.block(scope)]
    if not is_void:
        steps.append(statements.leave(scope, "return"))
    body = sequence(steps)

    others = [f for f in shader.functions if f.is_method == is_method]
    name = _name(
        chance, [given.type for given in parameters], others
    ) or statements.name("method" if is_method else "function")
    listed = ", ".join(
        f"{mode} {declarator(type_, given)}".removeprefix("in ")
        for mode, type_, given in parameters
    )
    lines = braced(f"{result.type} {name}({listed})", body.lines)
    lines = _renumbered(lines)
    return Function(name, parameters, result, is_method, is_pure, lines, body.run)


def first_call(
    chance: random.Random, statements: Statements, scope: Scope, function: Function
) -> Statement:
    """A call, with variables for its written arguments and for its result."""
    steps = [
        statements.declare(scope, parameter.type)
        for parameter in function.parameters
        if parameter.mode != "in"
    ]
    while (call := Effects(chance, scope).call(function)) is None:
        pass  # One argument took the variable that another needs.
    if call.type == "void":
        return sequence([*steps, effect(call)])
    name = statements.name("value")
    scope.declare(name, call.type)
    return sequence([*steps, declaration(name, call.type, call)])
