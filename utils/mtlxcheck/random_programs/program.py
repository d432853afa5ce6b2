"""Assembles random statements into a program with known results."""

import random
from typing import NamedTuple

import numpy as np

from ..graph import COMPONENTS
from ..scene import Array
from .expressions import Visible, letters
from .machine import Machine, OutOfRangeError, settled
from .operations import PRELUDE
from .statements import Statements

_STATEMENTS = 14
_LONGEST_STATEMENT = 2500
# The share of samples on which each variable must be well-conditioned.
_SETTLED = 0.9


class Program(NamedTuple):
    """Source, and what the machine found for each `shader.input`."""

    source: str
    results: dict[str, Array]


def _inputs(machine: Machine, uv: Array, position: Array) -> tuple[list[str], Visible]:
    u, v = uv[:, :1], uv[:, 1:]
    inputs: tuple[tuple[str, str, str, Array], ...] = (
        ("vector2", "uv", "texcoord()", uv),
        ("vector3", "place", "position()", position),
        ("vector4", "both", "vector4(place, uv.y)", np.hstack([position, v])),
        ("color3", "tint", "color3(uv, place.z)", np.hstack([uv, position[:, 2:]])),
        ("color4", "paint", "color4(both)", np.hstack([position, v])),
        ("float", "across", "uv.x", u),
        ("float", "along", "place.y", position[:, 1:2]),
        ("integer", "band", "floor_to_integer(uv.y * 8.0) - 2", np.floor(v * 8) - 2),
        ("boolean", "side", "uv.x < 0.5", np.where(u < 0.5, 1.0, 0.0)),
    )
    visible = Visible()
    for type_, name, _, value in inputs:
        visible.variables[name] = type_
        machine.variables[name] = machine.spread(value)
    return [f"{type_} {name} = {text};" for type_, name, text, _ in inputs], visible


def _shown(name: str, type_: str, value: Array) -> dict[str, tuple[str, Array]]:
    """The inputs of an unlit shader that together carry a variable."""
    size = COMPONENTS[type_]
    if size == 1:
        return {"emission": (name if type_ == "float" else f"float({name})", value)}
    if size == 2:
        padded = np.pad(value, ((0, 0), (0, 0), (0, 1)))
        return {"emission_color": (f"color3({name}, 0.0)", padded)}
    if size == 3:
        text = name if type_ == "color3" else f"color3({name})"
        return {"emission_color": (text, value)}
    first = f"{name}.rgb" if type_ == "color4" else f"color3({name}.xyz)"
    return {
        "emission_color": (first, value[..., :3]),
        "emission": (f"{name}.{letters(type_, [3])}", value[..., 3:]),
    }


def make_program(seed: int, uv: Array, position: Array) -> Program:
    """The program of a seed, run on these samples of the geometry."""
    machine = Machine(seed, len(uv))
    statements = Statements(random.Random(seed))
    lines, visible = _inputs(machine, uv, position)
    accepted = 0
    while accepted < _STATEMENTS:
        trial, before = visible.nested(), dict(machine.variables)
        statement = statements.make(trial)
        try:
            statement.run(machine)
            usable = sum(map(len, statement.lines)) <= _LONGEST_STATEMENT and all(
                settled(machine.variables[name]).mean() >= _SETTLED
                for name in trial.assignable
            )
        except OutOfRangeError:
            usable = False
        if usable:
            lines += statement.lines
            visible = trial
            accepted += 1
        else:
            machine.variables = before

    results: dict[str, Array] = {}
    for name in visible.assignable:
        inputs = _shown(name, visible.variables[name], machine.variables[name])
        listed = ", ".join(f"{port}={text}" for port, (text, _) in inputs.items())
        lines.append(f"surfaceshader show_{name} = surface_unlit({listed});")
        results |= {f"show_{name}.{port}": value for port, (_, value) in inputs.items()}
    return Program("\n".join([*PRELUDE, *lines, ""]), results)
