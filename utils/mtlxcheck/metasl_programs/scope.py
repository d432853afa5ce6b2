"""What the code at one point of a random shader can use."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..random_programs.machine import Expression, Machine
from ..scene import Array
from .places import Place
from .types import size


class Parameter(NamedTuple):
    """`mode` is `in`, `out` or `inout`."""

    mode: str
    type: str
    name: str


class Function(NamedTuple):
    """A free function or a method of the shader."""

    name: str
    parameters: list[Parameter]
    # Where `return` leaves its value.
    result: Place
    is_method: bool
    is_pure: bool
    lines: list[str]
    body: Callable[[Machine], None]

    def call(self, arguments: list[Expression | Place]) -> Expression:
        """A call. The places among its arguments are found before it starts."""

        def run(machine: Machine) -> Array:
            values = [
                given.load(machine) if isinstance(given, Place) else given.run(machine)
                for given in arguments
            ]
            written = [
                (given.variable, given.components(machine), parameter.name)
                for given, parameter in zip(arguments, self.parameters, strict=True)
                if isinstance(given, Place)
            ]
            names = [parameter.name for parameter in self.parameters]
            machine.variables.update(zip(names, values, strict=True))
            nothing = machine.spread(np.zeros(size(self.result.type)))
            machine.variables[self.result.variable] = nothing
            with machine.target_of("return"):
                self.body(machine)
            for variable, components, name in written:
                machine.store(variable, components, machine.variables[name])
            return self.result.load(machine)

        listed = ", ".join(given.text for given in arguments)
        return Expression(self.result.type, f"{self.name}({listed})", run)


@dataclass
class Scope:
    """The names that are visible, and the jumps that are allowed."""

    variables: dict[str, str] = field(default_factory=dict)
    # The assignable variables: those of this function, and those of the shader.
    own: list[str] = field(default_factory=list)
    shared: list[str] = field(default_factory=list)
    # The variables that should differ from one sample to the next.
    varying: list[str] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)
    jumps: tuple[str, ...] = ("return",)
    result: Place | None = None
    nesting: int = 0

    def copy(self) -> "Scope":
        """A scope to add to, which leaves this one as it is."""
        return replace(
            self,
            variables=dict(self.variables),
            own=list(self.own),
            functions=list(self.functions),
        )

    def nested(self, *jumps: str) -> "Scope":
        """The scope of an inner block, which these jumps may leave too."""
        return replace(self.copy(), jumps=self.jumps + jumps, nesting=self.nesting + 1)

    def declare(self, name: str, type_: str) -> None:
        """Adds an assignable variable."""
        self.variables[name] = type_
        self.own.append(name)
