"""The operators and library functions of random programs, with their meanings.

Each is total: where an operation has a restricted domain, its text brings the
operand into that domain first.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..scene import Array
from .machine import RUNS

VECTORS = ("vector2", "vector3", "vector4")
COLORS = ("color3", "color4")
AGGREGATES = VECTORS + COLORS
REALS = ("float", *AGGREGATES)
TYPES = ("boolean", "integer", *REALS)

# Overloads that differ only in their result would be ambiguous as operands.
PRELUDE = [
    f"{type_} {name}_to_{type_}(float x) {{ return {name}(x); }}"
    for name in ("floor", "ceil")
    for type_ in ("float", "integer")
]


class Operation(NamedTuple):
    """`T`, as the result or an operand, is any one of `types`."""

    text: str
    result: str
    operands: str
    meaning: Callable[..., Any]
    types: tuple[str, ...] = REALS
    rounds: bool = True


def exact(
    text: str,
    result: str,
    operands: str,
    meaning: Callable[..., Any],
    types: tuple[str, ...] = REALS,
) -> Operation:
    """An operation that does not round."""
    return Operation(text, result, operands, meaning, types, rounds=False)


def odd_runs() -> Array:
    """1 in every other run, and 0 in the rest."""
    return np.asarray(np.arange(RUNS) % 2, np.float64).reshape(-1, 1, 1)


def _equal(a: Array, b: Array) -> Array:
    """Numbers that nearly agree may be rounded to the same one."""
    return np.where((a != b) & (np.abs(a - b) < 1e-3), odd_runs(), a == b)


def _modulo(a: Array, b: Array) -> Array:
    """The quotient is rounded too, which matters at exact multiples."""
    quotient = a / b * (1 + (odd_runs() - 0.5) * 1e-6)
    return np.asarray(a - b * np.floor(quotient))


def dot(a: Array, b: Array) -> Array:
    """The scalar product."""
    return np.asarray((a * b).sum(axis=-1, keepdims=True))


def length(a: Array) -> Array:
    """The Euclidean length."""
    return np.sqrt(dot(a, a))


def _mix(fg: Array, bg: Array, amount: Array) -> Array:
    return bg + (fg - bg) * amount


def smoothstep(a: Array) -> Array:
    """The smooth step from -0.5 to 1.5."""
    t = np.clip((a + 0.5) / 2, 0, 1)
    return np.asarray(t * t * (3 - 2 * t))


def positive(a: Array) -> Array:
    """The magnitude plus a half, which is safe to divide by."""
    return np.asarray(np.abs(a) + 0.5)


_FLOAT = ("float",)
_INTEGER = ("integer",)
_BOOLEAN = ("boolean",)
_NUMBERS = ("float", "integer")
_NO_COLORS = ("float", *VECTORS)

# Those whose operands can be `T T`, `T float` or `float T`.
_ARITHMETIC: list[tuple[str, Callable[..., Any]]] = [
    ("({0} + {1})", np.add),
    ("({0} - {1})", np.subtract),
    ("({0} * {1})", np.multiply),
    ("({0} / (absval({1}) + 0.5))", lambda a, b: a / positive(b)),
    ("({0} % (absval({1}) + 0.5))", lambda a, b: _modulo(a, positive(b))),
    ("({0} % (-0.5 - absval({1})))", lambda a, b: _modulo(a, -positive(b))),
    (
        "((absval({0}) + 0.5) ^ clamp({1}, -2.0, 2.0))",
        lambda a, b: positive(a) ** np.clip(b, -2, 2),
    ),
]

OPERATIONS = [
    *(Operation(text, "T", "T T", meaning) for text, meaning in _ARITHMETIC * 2),
    *(
        Operation(text, "T", operands, meaning, AGGREGATES)
        for text, meaning in _ARITHMETIC
        for operands in ("T float", "float T")
    ),
    Operation("({0} - {1} * {2} + {0})", "T", "T T T", lambda a, b, c: 2 * a - b * c),
    Operation("({0} - {1} - {2})", "T", "T T T", lambda a, b, c: a - b - c),
    exact("(-{0})", "T", "T", np.negative, ("integer", *REALS)),
    exact("({0} + {1})", "T", "T T", np.add, _INTEGER),
    exact("({0} - {1})", "T", "T T", np.subtract, _INTEGER),
    exact("({0} * {1})", "T", "T T", np.multiply, _INTEGER),
    exact("({0} / 3)", "T", "T", lambda a: a // 3, _INTEGER),
    exact("({0} / -2)", "T", "T", lambda a: a // -2, _INTEGER),
    exact("({0} % 3)", "T", "T", lambda a: a % 3, _INTEGER),
    exact("({0} % -4)", "T", "T", lambda a: a % -4, _INTEGER),
    exact("({0} < {1})", "boolean", "T T", np.less, _NUMBERS),
    exact("({0} <= {1})", "boolean", "T T", np.less_equal, _NUMBERS),
    exact("({0} > {1})", "boolean", "T T", np.greater, _NUMBERS),
    exact("({0} >= {1})", "boolean", "T T", np.greater_equal, _NUMBERS),
    exact("({0} == {1})", "boolean", "T T", _equal, _NUMBERS + _BOOLEAN),
    exact(
        "({0} != {1})",
        "boolean",
        "T T",
        lambda a, b: 1 - _equal(a, b),
        _NUMBERS + _BOOLEAN,
    ),
    exact(
        "({0} < {1} <= {2})",
        "boolean",
        "T T T",
        lambda a, b, c: (a < b) & (b <= c),
        _NUMBERS,
    ),
    exact("({0} & {1})", "T", "T T", np.logical_and, _BOOLEAN),
    exact("({0} and {1})", "T", "T T", np.logical_and, _BOOLEAN),
    exact("({0} | {1})", "T", "T T", np.logical_or, _BOOLEAN),
    exact("({0} or {1})", "T", "T T", np.logical_or, _BOOLEAN),
    exact("({0} ^ {1})", "T", "T T", np.logical_xor, _BOOLEAN),
    exact("(!{0})", "T", "T", np.logical_not, _BOOLEAN),
    exact("(not {0})", "T", "T", np.logical_not, _BOOLEAN),
    exact("float({0})", "float", "T", np.positive, _INTEGER + _BOOLEAN),
    *(
        exact(f"{name}_to_{type_}({{0}})", type_, "float", meaning, _FLOAT)
        for name, meaning in (("floor", np.floor), ("ceil", np.ceil))
        for type_ in _NUMBERS
    ),
    exact("floor({0})", "T", "T", np.floor, AGGREGATES),
    exact("round({0})", "T", "T", np.rint, AGGREGATES),
    exact("absval({0})", "T", "T", np.abs),
    exact("sign({0})", "T", "T", np.sign),
    exact("min({0}, {1})", "T", "T T", np.minimum),
    exact("max({0}, {1})", "T", "T T", np.maximum),
    exact("max({0}, {1})", "T", "T float", np.maximum),
    exact("clamp({0})", "T", "T", lambda a: np.clip(a, 0, 1)),
    Operation("mix({0}, {1}, {2})", "T", "T T float", _mix),
    Operation("invert({0}, {1})", "T", "T T", lambda a, b: b - a),
    Operation("smoothstep({0}, -0.5, 1.5)", "T", "T", smoothstep),
    Operation("remap({0}, -1.0, 3.0, 2.0, 0.0)", "T", "T", lambda a: 1.5 - a / 2),
    Operation("sin({0})", "T", "T", np.sin, _NO_COLORS),
    Operation("cos({0})", "T", "T", np.cos, _NO_COLORS),
    Operation("tan(sin({0}))", "T", "T", lambda a: np.tan(np.sin(a)), _NO_COLORS),
    Operation("exp(cos({0}))", "T", "T", lambda a: np.exp(np.cos(a)), _NO_COLORS),
    Operation(
        "sqrt(absval({0}) + 0.5)", "T", "T", lambda a: positive(a) ** 0.5, _NO_COLORS
    ),
    Operation(
        "ln(absval({0}) + 0.5)", "T", "T", lambda a: np.log(positive(a)), _NO_COLORS
    ),
    Operation("dotproduct({0}, {1})", "float", "T T", dot, VECTORS),
    Operation("magnitude({0})", "float", "T", length, VECTORS),
    Operation(
        "distance({0}, {1})", "float", "T T", lambda a, b: length(a - b), VECTORS
    ),
    Operation("crossproduct({0}, {1})", "T", "T T", np.cross, ("vector3",)),
    Operation(
        "normalize(absval({0}) + 0.5)",
        "T",
        "T",
        lambda a: positive(a) / length(positive(a)),
        VECTORS,
    ),
]

# What an optimiser looks for, and near misses that it must leave alone.
PATTERNS = [
    *(
        Operation(text, "T", "T", np.positive)
        for text in (
            "({0} + 0.0)",
            "(0.0 + {0})",
            "({0} - 0.0)",
            "({0} * 1.0)",
            "(1.0 * {0})",
            "({0} / 1.0)",
            "(-(-{0}))",
            "(+{0})",
            "min({0}, {0})",
            "(1.0 - (1.0 - {0}))",
            "({0} * 2.0 * 0.5)",
            "({0} + 1.5 - 1.5)",
        )
    ),
    Operation("(0.0 - {0})", "T", "T", np.negative),
    Operation("({0} * -1.0)", "T", "T", np.negative),
    Operation("({0} * 0.0)", "T", "T", np.zeros_like),
    Operation("({0} - {0})", "T", "T", np.zeros_like),
    Operation("(2.0 - {0} - 0.5)", "T", "T", lambda a: 1.5 - a),
    Operation("({0} / 4.0 / 0.5)", "T", "T", lambda a: a / 2),
    Operation("(1.0 / (absval({0}) + 0.5))", "T", "T", lambda a: 1 / positive(a)),
    Operation("((absval({0}) + 0.5) ^ 1.0)", "T", "T", positive),
    Operation("((absval({0}) + 0.5) ^ 2.0)", "T", "T", lambda a: positive(a) ** 2),
    Operation("({0} % 1.0)", "T", "T", lambda a: _modulo(a, np.ones(1))),
    Operation("({0} + -{1})", "T", "T T", np.subtract),
    Operation("(-{0} - -{1})", "T", "T T", lambda a, b: b - a),
    Operation("({0} * {1} + {1} * {0})", "T", "T T", lambda a, b: 2 * a * b),
    Operation("(({0} - {1}) * ({1} - {0}))", "T", "T T", lambda a, b: -((a - b) ** 2)),
    Operation("({0} * {2} + {1} * {2})", "T", "T T float", lambda a, b, c: (a + b) * c),
    Operation("({1} + ({0} - {1}) * {2})", "T", "T T float", _mix),
    Operation("({1} * (1.0 - {2}) + {0} * {2})", "T", "T T float", _mix),
    Operation(
        "({0} + ({0} - {1}) * {2})", "T", "T T float", lambda a, b, t: a + (a - b) * t
    ),
    Operation("mix({0}, {1}, 0.0)", "T", "T T", lambda a, b: b),
    Operation("mix({0}, {1}, 1.0)", "T", "T T", lambda a, b: a),
    exact("absval(-absval({0}))", "T", "T", np.abs),
    exact("min(max({0}, 0.25), 1.0)", "T", "T", lambda a: np.clip(a, 0.25, 1)),
    exact("max(min({0}, 0.25), 1.0)", "T", "T", np.ones_like),
    exact(
        "max(min({0}, {1}), {2})",
        "T",
        "T T T",
        lambda a, b, c: np.maximum(np.minimum(a, b), c),
    ),
    exact("(if ({1}) {{ {0} }} else {{ {0} }})", "T", "T boolean", lambda a, _: a),
    exact("({0} + 0)", "T", "T", np.positive, _INTEGER),
    exact("(1 * {0})", "T", "T", np.positive, _INTEGER),
    exact("({0} / 2 * 2)", "T", "T", lambda a: a // 2 * 2, _INTEGER),
    exact("(!(!{0}))", "T", "T", np.positive, _BOOLEAN),
    exact("({0} & true)", "T", "T", np.positive, _BOOLEAN),
    exact("({0} | !{0})", "T", "T", np.ones_like, _BOOLEAN),
    exact("({0} == false)", "T", "T", np.logical_not, _BOOLEAN),
    exact("(!({0} < {1}))", "boolean", "T T", np.greater_equal, _NUMBERS),
    exact("({0} >= {0})", "boolean", "T", np.ones_like, _NUMBERS),
    exact("({0} > {0})", "boolean", "T", np.zeros_like, _NUMBERS),
]
