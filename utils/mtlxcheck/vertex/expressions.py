"""Makes random expressions, as text in the form that `dialects` prints.

Each operation is total: where it has a restricted domain, its text brings the
operand into that domain first.
"""

import random
import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..metasl_programs.types import is_array, members, size, vector_of
from .dialects import FIELDS, STRUCT, UNIFORMS

VECTORS = ("float2", "float3", "float4")
REALS = ("float", *VECTORS)

# In a form, <float3> is an operand of that type, <T> one of the result's type,
# <V> one of a vector type that all share, and <3> an index below 3. The small
# offsets keep a constant operand from lying exactly on a step.
_ARITHMETIC = (
    "@(<T> + <T>)",
    "@(<T> - <T>)",
    "@(<T> * <T>)",
    "@(<T> * <float>)",
    "@(<float> - <T>)",
    "@(<T> * <T> + <T>)",
    "(-<T>)",
)
_LIBRARY = (
    "@(<T> / (abs(<T>) + 0.5))",
    "@(<T> / (-0.5 - abs(<float>)))",
    "@(<T> / 3.0)",
    "abs(<T>)",
    "min(<T>, <T>)",
    "max(<T>, <T>)",
    "saturate(<T>)",
    "clamp(<T>, -0.5, 0.75)",
    "@(lerp(<T>, <T>, <T>))",
    "@(lerp(<T>, <T>, <float>))",
    "@(smoothstep(-0.5, 1.5, <T>))",
    "@(smoothstep(-abs(<T>) - 0.5, abs(<T>), <T>))",
    "step($(<T> + 0.013), <T>)",
    "T(sign($(<T> + 0.013)))",
    *(
        f"{name}($(<T> + 0.013))"
        for name in ("floor", "ceil", "trunc", "round", "frac")
    ),
    "fmod($(<T> + 0.013), 0.7)",
    "fmod($(<T> + 0.013), (-0.5 - abs(<T>)))",
    "mod($(<T> + 0.013), 0.7)",
    "@(pow(abs(<T>) + 0.5, clamp(<T>, -2.0, 2.0)))",
    "@(pow(abs(<T>) + 0.25, T(<twos>)))",
    "@(exp(min(<T>, 1.5)))",
    "@(exp2(min(<T>, 2.0)))",
    "$(log(abs(<T>) + 0.5))",
    "$(log2(abs(<T>) + 0.5))",
    "@(sqrt(abs(<T>) + 0.125))",
    "@(rsqrt(abs(<T>) + 0.5))",
    "$(sin(<T>))",
    "$(cos(<T> * 3.0))",
    "$(atan2($(<T> + 0.013), $(<T> + 0.37)))",
    "(<test> ? <T> : <T>)",
    "(<test> ? <T> : <T>)",
)
_ON_VECTORS = (
    "@(normalize($(<T> + 0.37)))",
    "@(reflect(<T>, <T>))",
    "choose(below($(<T> + 0.013), <T>), <T>, <T>)",
    "T(below($(<T> + 0.013), <T>))",
)
_FORMS = {
    "float": (
        "$(dot(<V>, <V>))",
        "$(dot(<V>, <V>))",
        "@(length(<V>))",
        "@(distance(<V>, <V>))",
        "float(<int>)",
        "float(<bool>)",
        "<float4>[<4>]",
        "row(basis, <3>)[<3>]",
    ),
    "float2": _ON_VECTORS,
    "float3": (
        *_ON_VECTORS,
        "$(cross(<T>, <T>))",
        "$(mul(basis, <T>))",
        "$(mul(<T>, basis))",
        "$(mul(corner(model), <T>))",
        "$(mul(bones[<3>], <float4>))",
        "$(mul(bones[<3>], float4(<T>, 1.0)))",
        "$(mul(mul(basis, corner(bones[<3>])), <T>))",
        "column(basis, <3>)",
        "column(bones[<3>], <4>)",
    ),
    "float4": (
        *_ON_VECTORS,
        "$(mul(model, <T>))",
        "$(mul(model, float4(<float3>, 1.0)))",
        "$(mul(<T>, model))",
        "$(mul(<float3>, bones[<3>]))",
        "row(model, <4>)",
        "row(bones[<3>], <3>)",
    ),
    "int": (
        "(<T> + <T>)",
        "(<T> - <T>)",
        "clamp(<T> * <T>, -40, 40)",
        "(-<T>)",
        "abs(<T>)",
        "min(<T>, <T>)",
        "max(<T>, <T>)",
        "(<T> / 3)",
        "(<T> / (abs(<T>) + 1))",
        "(abs(<T>) % 3)",
        "remainder(<T>, 4)",
        "int($(clamp(<float> * 3.0, -9.0, 9.0) + 0.013))",
        "int(<bool>)",
        "(<test> ? <T> : <T>)",
    ),
    "bool": (
        *(
            f"($(<float> + 0.013) {sign} <float>)"
            for sign in ("<", "<=", ">", ">=") * 2
        ),
        *(f"(<int> {sign} <int>)" for sign in ("<", "<=", ">", ">=", "==", "!=")),
        *(f"(<test> {sign} <test>)" for sign in ("&&", "||", "==", "!=")),
        "(!<test>)",
        "any(below($(<V> + 0.013), <V>))",
        "all(below($(<V> + 0.013), <V>))",
    ),
}
_LITERALS = {
    "float": ("0.0", "1.0", "2.0", "0.5", "0.25", "(-1.0)", "(-0.75)", "0.3", "0.85"),
    "int": ("0", "1", "2", "3", "5", "(-1)", "(-2)"),
    "bool": ("false", "true"),
}


class Function(NamedTuple):
    """A function that has only `in` parameters."""

    name: str
    result: str
    parameters: list[str]


@dataclass
class Scope:
    """The names that are visible, and the jumps that are allowed."""

    variables: dict[str, str] = field(default_factory=dict)
    assignable: list[str] = field(default_factory=list)
    # The loop counters, each with a number that it stays below.
    counters: dict[str, int] = field(default_factory=dict)
    functions: list[Function] = field(default_factory=list)
    result: str | None = None
    in_loop: bool = False
    nesting: int = 0

    def nested(self) -> "Scope":
        """The scope of an inner block."""
        return replace(
            self,
            variables=dict(self.variables),
            assignable=list(self.assignable),
            counters=dict(self.counters),
            nesting=self.nesting + 1,
        )

    def declare(self, name: str, type_: str) -> None:
        """Adds an assignable variable."""
        self.variables[name] = type_
        self.assignable.append(name)


def _holds(whole: str, wanted: str) -> bool:
    """Whether elements, fields and swizzles lead from one type to the other."""
    inner = members(whole)[0] if is_array(whole) else whole
    return inner == wanted or (wanted in REALS and inner in (*VECTORS, STRUCT))


class Expressions:
    """A source of expressions over what is in scope."""

    def __init__(self, chance: random.Random, scope: Scope) -> None:
        self._chance = chance
        self._scope = scope

    def make(self, type_: str, depth: int) -> str:
        """An expression nested at most `depth` deep."""
        if depth <= 0:
            return self._leaf(type_)
        draw = self._chance.random()
        functions = [each for each in self._scope.functions if each.result == type_]
        if functions and draw < 0.15:
            name, _, parameters = self._chance.choice(functions)
            return f"{name}({', '.join(self.make(kind, 0) for kind in parameters)})"
        if type_ in VECTORS and draw > 0.85:
            return self._constructor(type_, depth - 1)
        groups = [_FORMS[type_]] + [_ARITHMETIC, _LIBRARY, _LIBRARY] * (type_ in REALS)
        return self._fill(
            self._chance.choice(self._chance.choice(groups)), type_, depth
        )

    def test(self) -> str:
        """A condition on uniforms or on data."""
        return self.make("bool", self._chance.choice((0, 1, 1, 1)))

    def index(self, count: int) -> str:
        """An integer from 0 to `count` - 1, often known only at run time."""
        counters = [name for name, end in self._scope.counters.items() if end <= count]
        if counters and self._chance.random() < 0.7:
            name = self._chance.choice(counters)
            room = count - self._scope.counters[name]
            return self._chance.choice(
                (name, f"{name} + {room}", f"{count - 1} - {name}")
            )
        forms = [str(self._chance.randrange(count))] * 3
        forms += [f"clamp(<int>, 0, {count - 1})", f"abs(<int>) % {count}"]
        if "joint" in self._scope.variables:
            forms += ["joint", f"joint + {count - 3}", f"int(mass * {count}.0)"] * 2
        return self._fill(self._chance.choice(forms), "int", 0)

    def place(self) -> tuple[str, str]:
        """Something to assign to, and its type."""
        text = self._chance.choice(self._scope.assignable)
        type_ = self._scope.variables[text]
        if is_array(type_):
            text += f"[{self.index(len(members(type_)))}]"
            type_ = members(type_)[0]
        if type_ not in VECTORS or self._chance.random() < 0.5:
            return text, type_
        if size(type_) > 2 and self._chance.random() < 0.2:
            return f"{text}[{self.index(size(type_))}]", "float"
        width = self._chance.randint(1, size(type_))
        lanes = self._chance.sample("xyzw"[: size(type_)], width)
        return f"{text}.{''.join(lanes)}", vector_of("float", width)

    def _fill(self, form: str, type_: str, depth: int) -> str:
        kinds = {"T": type_, "V": self._chance.choice(VECTORS)}

        def operand(found: re.Match[str]) -> str:
            kind = found[1]
            if kind.isdigit():
                return self.index(int(kind))
            if kind == "twos":
                return ", ".join([self._chance.choice(("2.0", "3.0"))] * size(type_))
            if kind == "test":
                return self.make(
                    "bool", min(depth - 1, 1) or self._chance.randint(0, 1)
                )
            return self.make(
                kinds.get(kind, kind), depth - self._chance.choice((1, 1, 2))
            )

        return re.sub(r"<(\w+)>", operand, form.replace("T(", f"{type_}("))

    def _constructor(self, type_: str, depth: int) -> str:
        parts, left = [], size(type_)
        while left:
            width = self._chance.randint(1, min(left, size(type_) - 1))
            parts.append(self.make(vector_of("float", width), depth))
            left -= width
        return f"{type_}({', '.join(parts)})"

    def _literal(self, type_: str) -> str:
        if type_ in VECTORS:
            return f"{type_}({', '.join(map(self._literal, members(type_)))})"
        return self._chance.choice(_LITERALS[type_])

    def _leaf(self, type_: str) -> str:
        draw = self._chance.random()
        if draw < (0.02 if type_ == "bool" else 0.12):
            return self._literal(type_)
        own = [pair for pair in self._scope.variables.items() if _holds(pair[1], type_)]
        given = [pair for pair in UNIFORMS.items() if _holds(pair[1], type_)]
        text, kind = self._chance.choice(own if own and draw > 0.4 else given)
        if is_array(kind):
            text, kind = f"{text}[{self.index(len(members(kind)))}]", members(kind)[0]
        if kind == STRUCT:
            name = self._chance.choice([n for n in FIELDS if _holds(FIELDS[n], type_)])
            text, kind = f"{text}.{name}", FIELDS[name]
        if kind == type_ and (kind not in VECTORS or self._chance.random() < 0.7):
            return text
        lanes = self._chance.choices("xyzw"[: size(kind)], k=size(type_))
        return f"{text}.{''.join(lanes)}"
