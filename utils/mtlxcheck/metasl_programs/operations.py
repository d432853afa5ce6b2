"""The operators and library functions of random shaders, with their meanings.

Each is total, like those of ShadingLanguageX. `asin` and `acos` are left out, as
llvmpipe computes only three or four of their digits.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..random_programs.operations import (
    Operation,
    dot,
    exact,
    length,
    odd_runs,
    positive,
    smoothstep,
)
from ..scene import Array
from .types import BOOLEANS, COLORS, INTEGERS, MATRICES, REALS, VECTORS

Meaning = Callable[..., Any]

_WIDE = VECTORS + COLORS


def stepped(meaning: Meaning) -> Meaning:
    """A discontinuous function, which sees rounding errors much magnified.

    The runs then disagree wherever an operand is near a step. An operand that
    has not been rounded may still be exactly on one.
    """
    return lambda *operands: meaning(
        *(a + np.clip((a - a[0]) * 1000, -0.01, 0.01) for a in operands)
    )


def _fmod(a: Array, b: Array) -> Array:
    quotient = a / b * (1 + (odd_runs() - 0.5) * 1e-3)
    return np.asarray(a - b * np.trunc(quotient))


def _unit(a: Array) -> Array:
    return positive(a) / length(positive(a))


def _refract(incident: Array, normal: Array) -> Array:
    cosine = dot(incident, normal)
    root = np.sqrt(1 - 0.75**2 * (1 - cosine**2))
    return np.asarray(0.75 * incident - (0.75 * cosine + root) * normal)


def _side(cosine: Array) -> Array:
    """The dot product is rounded too, which matters near zero."""
    return np.where(stepped(np.positive)(cosine) + odd_runs() * 2e-3 < 1e-3, 1.0, -1.0)


def _product(rows: int, inner: int) -> Meaning:
    """Of a matrix of `rows` by `inner`, and one of `inner` rows."""

    def multiply(a: Array, b: Array) -> Array:
        lanes = a.shape[:2]
        product = a.reshape(*lanes, rows, inner) @ b.reshape(*lanes, inner, -1)
        return np.asarray(product.reshape(*lanes, -1))

    return multiply


def _matrix_operations(type_: str) -> list[Operation]:
    rows, columns = int(type_[-3]), int(type_[-1])
    row, column, only = f"float{columns}", f"float{rows}", (type_,)
    flipped = f"float{columns}x{rows}"
    order = np.arange(rows * columns).reshape(rows, columns).T.ravel()
    product = "({0} * {1})"
    return [
        Operation(product, column, f"T {row}", _product(rows, columns), only),
        Operation(product, row, f"{column} T", _product(1, rows), only),
        Operation(
            product,
            f"float{rows}x{rows}",
            f"T {flipped}",
            _product(rows, columns),
            only,
        ),
        exact("transpose({0})", flipped, "T", lambda a: a[..., order], only),
    ]


_ARITHMETIC: list[tuple[str, Meaning]] = [
    ("({0} + {1})", np.add),
    ("({0} - {1})", np.subtract),
    ("({0} * {1})", np.multiply),
    ("({0} / (abs({1}) + 0.5))", lambda a, b: a / positive(b)),
]

_RELATIONS: dict[str, Meaning] = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}

_UNARY: dict[str, Meaning] = {
    "sin({0})": np.sin,
    "cos({0})": np.cos,
    "tan(sin({0}))": lambda a: np.tan(np.sin(a)),
    "atan({0})": np.arctan,
    "exp(cos({0}))": lambda a: np.exp(np.cos(a)),
    "exp2(sin({0}))": lambda a: np.exp2(np.sin(a)),
    "log(abs({0}) + 0.5)": lambda a: np.log(positive(a)),
    "log2(abs({0}) + 0.5)": lambda a: np.log2(positive(a)),
    "log10(abs({0}) + 0.5)": lambda a: np.log10(positive(a)),
    "sqrt(abs({0}) + 0.5)": lambda a: positive(a) ** 0.5,
    "rsqrt(abs({0}) + 0.5)": lambda a: positive(a) ** -0.5,
    "radians({0})": np.radians,
    "degrees({0} * 0.02)": lambda a: np.degrees(a * 0.02),
    "smoothstep(-0.5, 1.5, {0})": smoothstep,
    "frac({0})": stepped(lambda a: a - np.floor(a)),
}

_EXACT_UNARY: dict[str, Meaning] = {
    "(-{0})": np.negative,
    "abs({0})": np.abs,
    "saturate({0})": lambda a: np.clip(a, 0, 1),
    "clamp({0}, -0.5, 0.75)": lambda a: np.clip(a, -0.5, 0.75),
    "sign({0})": stepped(np.sign),
    "floor({0})": stepped(np.floor),
    "ceil({0})": stepped(np.ceil),
    # The language does not say which way a half goes.
    "round({0} + 0.013)": stepped(lambda a: np.rint(a + 0.013)),
}

_ON_REALS = [
    *(Operation(text, "T", "T T", meaning) for text, meaning in _ARITHMETIC * 4),
    *(
        Operation(text, "T", operands, meaning, _WIDE)
        for text, meaning in _ARITHMETIC
        for operands in ("T float", "float T")
    ),
    *(Operation(text, "T", "T", meaning) for text, meaning in _UNARY.items()),
    *(exact(text, "T", "T", meaning, REALS) for text, meaning in _EXACT_UNARY.items()),
    Operation("({0} - {1} * {2} - {0})", "T", "T T T", lambda a, b, c: a - b * c - a),
    Operation("({0} - ({1} - {2}))", "T", "T T T", lambda a, b, c: a - (b - c)),
    Operation("({0} * {1})", "T", "T int", np.multiply),
    Operation("({0} + {1})", "T", "int T", np.add),
    exact("min({0}, {1})", "T", "T T", np.minimum, REALS),
    exact("max({0}, {1})", "T", "T T", np.maximum, REALS),
    exact("max({0}, {1})", "T", "T float", np.maximum, REALS),
    exact("step({0}, {1})", "T", "T T", stepped(np.less_equal), REALS),
    *(
        Operation("lerp({0}, {1}, {2})", "T", kinds, lambda a, b, t: a + (b - a) * t)
        for kinds in ("T T T", "T T float")
    ),
    Operation(
        "fmod({0}, abs({1}) + 0.5)", "T", "T T", lambda a, b: _fmod(a, positive(b))
    ),
    Operation("fmod({0}, -0.7)", "T", "T", lambda a: _fmod(a, np.array(-0.7))),
    Operation(
        "pow(abs({0}) + 0.5, sin({1}))",
        "T",
        "T T",
        lambda a, b: positive(a) ** np.sin(b),
    ),
    Operation(
        "atan2(abs({0}) + 0.5, {1})",
        "T",
        "T T",
        lambda a, b: np.arctan2(positive(a), b),
    ),
]

_UNIT = "normalize(abs({}) + 0.5)"

_GEOMETRIC = [
    Operation("dot({0}, {1})", "float", "T T", dot, VECTORS),
    Operation("length({0})", "float", "T", length, VECTORS),
    Operation(
        "distance({0}, {1})", "float", "T T", lambda a, b: length(a - b), VECTORS
    ),
    Operation(_UNIT, "T", "T", _unit, VECTORS),
    Operation("cross({0}, {1})", "T", "T T", np.cross, ("float3",)),
    Operation(
        "reflect({0}, {1})", "T", "T T", lambda a, n: a - 2 * dot(a, n) * n, VECTORS
    ),
    exact(
        "faceforward({0}, {1}, {2})",
        "T",
        "T T T",
        lambda n, i, other: n * _side(dot(i, other)),
        VECTORS,
    ),
    Operation(
        f"refract(-{_UNIT}, {_UNIT}, 0.75)",
        "T",
        "T T",
        lambda a, b: _refract(-_unit(a), _unit(b)),
        ("float3",),
    ),
]

_ON_INTEGERS = [
    *(exact(text, "T", "T T", run, INTEGERS) for text, run in _ARITHMETIC[:3]),
    exact("({0} * {1})", "T", "T int", np.multiply, INTEGERS),
    exact("(-{0})", "T", "T", np.negative, INTEGERS),
    exact("({0} / 3)", "T", "T", lambda a: np.trunc(a / 3), INTEGERS),
    exact("({0} / -2)", "T", "T", lambda a: np.trunc(a / -2), INTEGERS),
    exact("({0} % 3)", "T", "T", lambda a: np.fmod(a, 3), INTEGERS),
    exact(
        "({0} / ({1} * {1} + 1))",
        "T",
        "T T",
        lambda a, b: np.trunc(a / (b * b + 1)),
        ("int",),
    ),
]

_ON_BOOLEANS = [
    *(exact("(!{0})", "T", "T", np.logical_not, BOOLEANS) for _ in range(2)),
    exact("({0} && {1})", "T", "T T", np.logical_and, ("bool",)),
    exact("({0} || {1})", "T", "T T", np.logical_or, ("bool",)),
    exact("({0} == {1})", "T", "T T", np.equal, BOOLEANS),
    exact("({0} != {1})", "T", "T T", np.not_equal, BOOLEANS),
    exact("any({0})", "bool", "T", lambda a: a.any(2, keepdims=True), BOOLEANS[1:]),
    exact("all({0})", "bool", "T", lambda a: a.all(2, keepdims=True), BOOLEANS[1:]),
]


def _across_types(real: str, integer: str, boolean: str) -> list[Operation]:
    """Comparisons, conversions and selections among the types of one width."""
    return [
        *(
            exact(f"({{0}} {sign} {{1}})", boolean, "T T", stepped(run), types)
            for sign, run in _RELATIONS.items()
            for types in ((real,), (integer,))
            if types == (integer,) or sign not in ("==", "!=")
        ),
        exact(f"{integer}({{0}})", integer, "T", stepped(np.trunc), (real,)),
        exact(f"{real}({{0}})", real, "T", np.positive, (integer,)),
        exact(f"{integer}({{0}})", integer, "T", np.positive, (boolean,)),
        exact("({0} ? {1} : {2})", "T", f"{boolean} T T", np.where, (real, integer)),
    ]


OPERATIONS = [
    *_ON_REALS,
    *_GEOMETRIC,
    *_ON_INTEGERS,
    *_ON_BOOLEANS,
    *(
        row
        for types in zip(REALS, INTEGERS, BOOLEANS, strict=False)
        for row in _across_types(*types)
    ),
    *(row for type_ in MATRICES for row in _matrix_operations(type_)),
    Operation("({0} + {1})", "T", "T T", np.add, MATRICES),
    Operation("({0} - {1})", "T", "T T", np.subtract, MATRICES),
    Operation("({0} * {1})", "T", "T float", np.multiply, MATRICES),
]
