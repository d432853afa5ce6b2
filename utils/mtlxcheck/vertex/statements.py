"""Makes random statements and functions, and whole shaders of them."""

import itertools
import random
from collections.abc import Callable

from ..metasl_programs.types import declarator, is_array, members, size
from ..random_programs.statements import braced
from .dialects import ATTRIBUTES, OUTPUTS, Shader
from .expressions import REALS, VECTORS, Expressions, Function, Scope

Lines = list[str]

_PLAIN = (*REALS, "float", "int", "bool")
_DECLARED = (*_PLAIN, *_PLAIN, "float[3]", "float2[3]", "int[4]")
_DEEPEST = 3

# The start, the test and the step of a counter `#`, and a number that it stays
# below. `count` is from 0 to 4, and `level` from -2 to 4.
_RANGES = (
    ("0", "# < 2", "#++", 2),
    ("0", "# < 3", "#++", 3),
    ("1", "# <= 3", "++#", 4),
    ("2", "# >= 0", "#--", 3),
    ("0", "# < 5", "# += 2", 5),
    ("0", "# < 9", "#++", 9),
    ("0", "# < count", "#++", 4),
    ("0", "# < count", "#++", 4),
    ("count", "# > 0", "#--", 5),
    ("0", "# < level", "# += 2", 3),
)


class _Writer:
    """A source of statements, which add what they declare to the scope."""

    def __init__(self, chance: random.Random) -> None:
        self._chance = chance
        self._numbers = itertools.count()
        self._functions: list[Function] = []
        # Each has an `inout float3`, an `out float` and an `in float`.
        self._procedures: list[str] = []
        # The statements that may still be branches or loops.
        self._room = 0

    def shader(self) -> Shader:
        definitions = []
        for _ in range(self._chance.randint(0, 2)):
            self._room = 1
            definitions += self._chance.choice((self._function, self._procedure))()
        scope = Scope(dict(ATTRIBUTES), functions=self._functions)
        main = []
        for name, type_ in OUTPUTS.items():
            main.append(f"{name} = {self._make(scope, type_, 0)};")
        for name in ("position", *self._chance.sample(list(OUTPUTS)[1:], 2)):
            scope.declare(name, OUTPUTS[name])
        self._room = self._chance.randint(3, 7)
        for _ in range(self._chance.randint(1, 3)):
            main += self._declaration(scope)
        while self._room > 0:
            main += self._statement(scope)
        return Shader(definitions, main + self._digest(scope))

    def _name(self, stem: str) -> str:
        return f"{stem}{next(self._numbers)}"

    def _make(self, scope: Scope, type_: str, depth: int) -> str:
        return Expressions(self._chance, scope).make(type_, depth)

    def _digest(self, scope: Scope) -> Lines:
        """Adds each variable of `main` to an output."""
        lines = []
        for name in scope.assignable:
            type_, parts = scope.variables[name], [name]
            if is_array(type_):
                parts = [f"{name}[{n}]" for n in range(len(members(type_)))]
                type_ = members(type_)[0]
            for part in parts if name not in OUTPUTS else []:
                output = self._chance.choice(("position", "color", "normalquat"))
                lanes = "".join(self._chance.sample("xyzw", size(type_)))
                value = part if type_ in REALS else f"float({part})"
                lines.append(f"{output}.{lanes} += {value};")
        return lines

    def _function(self) -> Lines:
        result = self._chance.choice(_PLAIN)
        scope = Scope(functions=list(self._functions), result=result)
        for type_ in (result, *self._chance.sample(REALS, 2)):
            scope.declare(self._name("given"), type_)
        listed = ", ".join(f"{kind} {name}" for name, kind in scope.variables.items())
        function = Function(self._name("compute"), result, [*scope.variables.values()])
        body = self._block(scope)
        body.append(f"return {self._make(scope, result, 1)};")
        self._functions.append(function)
        return braced(f"{result} {function.name}({listed})", body)

    def _procedure(self) -> Lines:
        scope = Scope({"given": "float"}, functions=list(self._functions))
        scope.declare("both", "float3")
        body = [f"made = {self._make(scope, 'float', 1)};"]
        scope.declare("made", "float")
        body += self._block(scope)
        name = self._name("change")
        self._procedures.append(name)
        return braced(
            f"void {name}(inout float3 both, out float made, float given)", body
        )

    def _statement(self, scope: Scope) -> Lines:
        forms: dict[Callable[[Scope], Lines], float] = {
            self._declaration: 1,
            self._assignment: 3,
            self._jump: 3 if scope.in_loop else 0.5,
            self._call: 0.5 * bool(self._procedures),
        }
        if self._room > 0 and scope.nesting < _DEEPEST:
            forms |= {self._branch: 4, self._loop: 4, self._switch: 0.5}
        return self._chance.choices(list(forms), list(forms.values()))[0](scope)

    def _block(self, scope: Scope) -> Lines:
        forms = [self._statement] * self._chance.randint(0, 2) + [self._assignment]
        self._chance.shuffle(forms)
        return [line for form in forms for line in form(scope)]

    def _declaration(self, scope: Scope) -> Lines:
        name, type_ = self._name("value"), self._chance.choice(_DECLARED)
        if is_array(type_):
            lines = [f"{declarator(type_, name)};"]
            for number, kind in enumerate(members(type_)):
                lines.append(f"{name}[{number}] = {self._make(scope, kind, 0)};")
        else:
            value = self._make(scope, type_, self._chance.randint(0, 2))
            lines = [f"{type_} {name} = {value};"]
        scope.declare(name, type_)
        return lines

    def _assignment(self, scope: Scope) -> Lines:
        place, type_ = Expressions(self._chance, scope).place()
        signs = ["="] + ["+=", "-="] * (type_ != "bool") + ["*="] * (type_ in VECTORS)
        value = self._make(scope, type_, self._chance.choice((0, 1, 1, 2)))
        return [f"{place} {self._chance.choice(signs)} {value};"]

    def _call(self, scope: Scope) -> Lines:
        both, made = self._name("value"), self._name("value")
        lines = [f"float3 {both} = {self._make(scope, 'float3', 0)};", f"float {made};"]
        name, given = (
            self._chance.choice(self._procedures),
            self._make(scope, "float", 0),
        )
        scope.declare(both, "float3")
        scope.declare(made, "float")
        return [*lines, f"{name}({both}, {made}, {given});"]

    def _jump(self, scope: Scope) -> Lines:
        jump = self._chance.choice(
            ["return"] + ["break", "continue"] * 2 * scope.in_loop
        )
        if jump == "return" and scope.result:
            jump += f" {self._make(scope, scope.result, 1)}"
        lines = self._assignment(scope) if self._chance.random() < 0.4 else []
        test = Expressions(self._chance, scope).test()
        return braced(f"if ({test})", [*lines, f"{jump};"])

    def _branch(self, scope: Scope) -> Lines:
        self._room -= 1
        test = Expressions(self._chance, scope).test()
        lines = braced(f"if ({test})", self._block(scope.nested()))
        if self._chance.random() < 0.6:
            lines += braced("else", self._block(scope.nested()))
        return lines

    def _switch(self, scope: Scope) -> Lines:
        self._room -= 1
        lines = []
        for label in [
            *(f"case {n}" for n in self._chance.sample(range(4), 2)),
            "default",
        ]:
            lines += [f"{label}:", *self._assignment(scope)]
            lines += ["break;"] * (self._chance.random() < 0.7)
        return braced(f"switch ({self._make(scope, 'int', 0)})", lines)

    def _loop(self, scope: Scope) -> Lines:
        self._room -= 1
        name, inner = self._name("turn"), scope.nested()
        start, test, step, end = self._chance.choice(_RANGES)
        first = f"int {name} = {start};"
        test, step = test.replace("#", name), step.replace("#", name)
        inner.variables[name], inner.in_loop = "int", True
        keyword = self._chance.choice(("for", "for", "for", "while", "do"))
        if keyword == "for":
            inner.counters[name] = end
            return braced(f"for ({first} {test}; {step})", self._block(inner))
        # The step goes first, where no `continue` can skip it.
        body = [f"{step};", *self._block(inner)]
        scope.declare(name, "int")
        if keyword == "while":
            return [first, *braced(f"while ({test})", body)]
        return [first, *braced("do", body), f"while ({test});"]


def make_shader(chance: random.Random) -> Shader:
    """A shader with branches and loops, which gives every output a value."""
    return _Writer(chance).shader()
