"""Checks that folding a constant gives what MaterialX computes at run time."""

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from . import CheckError, versions
from .compiler import Compiler
from .document import Document, Element, data_library
from .evaluate import evaluate, point
from .flatten import Scope
from .graph import COMPONENTS, Literal, Value, upstream
from .pixels import difference

_ANY = (-7.25, -1.0, -0.3, 0.0, 0.5, 1.0, 2.0, 100.7)
_FEW = (-1.5, 0.0, 0.3, 2.0)
_NONZERO = (-2.0, -0.75, 0.25, 1.0, 3.0)
_HALVES = (-2.5, -1.5, -1.0, -0.5, -0.25, 0.0, 0.49999997, 0.5, 1.5, 2.5, 2.7, 3.0)
_POSITIVE = (0.001, 0.5, 1.0, 2.0, 1000.0)
_ANGLES = (-4.0, -1.0, 0.0, 0.5, 1.0, 3.0, 10.0)
_UNIT = (-1.0, -0.5, 0.0, 0.3, 1.0)
_ORDERED = (-1.0, 0.0, 2.0)
_BRANCHES = (_ORDERED, _ORDERED, (3.0,), (-4.0,))

# For each node, the values to try at each input. GLSL defines every combination.
_DOMAINS: dict[str, Sequence[Sequence[float]]] = {
    "add": (_ANY, _FEW),
    "subtract": (_ANY, _FEW),
    "multiply": (_ANY, _FEW),
    "divide": (_ANY, _NONZERO),
    "modulo": ((-7.25, -6.0, -0.5, 0.0, 0.5, 6.0, 7.25), _NONZERO),
    "power": (_POSITIVE, (-2.0, -0.5, 0.0, 1.0, 2.2)),
    "min": (_FEW, _FEW),
    "max": (_FEW, _FEW),
    "clamp": (_ANY, (-1.0, 0.5), (0.5, 1.0)),
    "mix": (_FEW, (-2.0, 5.0), (-0.5, 0.0, 0.25, 1.0, 1.5)),
    "smoothstep": ((-1.0, 0.0, 0.3, 0.5, 1.0, 2.0), (0.0, 0.5, 1.0), (0.5, 1.0)),
    "remap": (_FEW, (0.0, 3.0), (1.0, 2.0), (-1.0, 4.0), (0.5,)),
    "invert": (_FEW, _FEW),
    "absval": (_ANY,),
    "sign": (_ANY,),
    "floor": (_HALVES,),
    "ceil": (_HALVES,),
    "round": (_HALVES,),
    "fract": (_HALVES,),
    "sqrt": ((0.0, *_POSITIVE),),
    "ln": (_POSITIVE,),
    "exp": (_ANGLES,),
    "sin": (_ANGLES,),
    "cos": (_ANGLES,),
    "tan": (_ANGLES,),
    "asin": (_UNIT,),
    "acos": (_UNIT,),
    "atan2": (_FEW, _NONZERO),
    "dotproduct": (_FEW, _NONZERO),
    "crossproduct": (_FEW, _NONZERO),
    "magnitude": (_ANY,),
    "normalize": (_NONZERO,),
    "distance": (_ANY, _FEW),
    "ifgreater": _BRANCHES,
    "ifgreatereq": _BRANCHES,
    "ifequal": _BRANCHES,
    "convert": ((-3.0, 0.0, 0.5, 2.0),),
    "combine2": (_NONZERO,) * 2,
    "combine3": (_NONZERO,) * 3,
    "combine4": (_NONZERO,) * 4,
}

# Edges that do not combine with every other value of their domain.
_EDGES = ("power(0.0, 2.2)", "atan2(1.0, 0.0)", "atan2(-1.0, 0.0)", "0.0 ^ 1.0")

# These have no finite value, which a document cannot hold.
_UNDEFINED = (
    "1.0 / 0.0",
    "0.0 / 0.0",
    "1.0 % 0.0",
    "sqrt(-1.0)",
    "ln(0.0)",
    "asin(2.0)",
    "exp(1000.0)",
    "power(-2.0, 0.5)",
    "magnitude(normalize(vector3(0.0, 0.0, 0.0)))",
)

_TOLERANCE = 2e-5
# Mesa approximates these with short polynomials.
_LOOSER = {"asin": 1e-3, "acos": 1e-3, "atan2": 1e-4}

_SCALAR_CASES = 60
_VECTOR_CASES = 4
_CASES_PER_SHADER = 100
_VECTORS = ("vector2", "vector3", "vector4", "color3", "color4")
_TYPES = ("boolean", "integer", "float", *_VECTORS)


class _Case(NamedTuple):
    type: str
    expression: str
    # A statement that must come first. `@` stands for the variable's name.
    setup: str = ""
    # Whether the compiler may leave the value to the renderer.
    may_stay: bool = False


def _constant(type_: str, numbers: Sequence[float]) -> str:
    if type_ == "boolean":
        return "true" if numbers[0] > 0 else "false"
    if type_ == "integer":
        return str(int(numbers[0]))
    if type_ == "float":
        return repr(numbers[0])
    return f"{type_}({', '.join(map(repr, numbers[: COMPONENTS[type_]]))})"


def _are_ordered(type_: str, low: Sequence[float], high: Sequence[float]) -> bool:
    return all(low[lane] < high[lane] for lane in range(COMPONENTS[type_]))


def _calls(definition: Element) -> Iterator[_Case]:
    category = definition.getNodeString()
    types = [port.getType() for port in definition.getActiveInputs()]
    if not {definition.getType(), *types} <= set(_TYPES):
        return
    domains = _DOMAINS[category][: len(types)]
    chance = random.Random(definition.getName())
    if any(type_ in _VECTORS for type_ in types):
        rows = [
            [chance.choices(domain, k=4) for domain in domains]
            for _ in range(_VECTOR_CASES)
        ]
    else:
        rows = [[[number] for number in row] for row in itertools.product(*domains)]
        rows = chance.sample(rows, min(len(rows), _SCALAR_CASES))
    for row in rows:
        arguments = ", ".join(map(_constant, types, row))
        # Targets disagree on a step whose edges are not in order.
        may_stay = category == "smoothstep" and not _are_ordered(types[1], *row[1:])
        yield _Case(definition.getType(), f"{category}({arguments})", "", may_stay)


def _operators() -> Iterator[_Case]:
    for a, b in itertools.product((-7, -6, 0, 6, 7), (-3, -1, 2, 3)):
        for operator in "+-*/%":
            yield _Case("integer", f"{a} {operator} {b}")
    for type_, operator in itertools.product(_VECTORS, "-/%^"):
        yield _Case(
            type_, f"2.5 {operator} {_constant(type_, (3.0, -2.0, 0.25, -0.75))}"
        )
    yield from (_Case("float", edge) for edge in _EDGES)


def _conditions() -> Iterator[_Case]:
    comparisons = [
        f"{left * unit} {operator} {right * unit}"
        for operator in ("<", "<=", ">", ">=", "==", "!=")
        for left, right in itertools.product((-1, 0, 2), repeat=2)
        for unit in (1, 0.5)
    ]
    for text in comparisons:
        yield _Case("float", f"if ({text}) {{ 3.0 }} else {{ -4.0 }}")
    # No node of 1.38 gives a boolean, so there is none to compare with.
    if versions.running() == versions.LEGACY:
        return
    yield from (_Case("boolean", text) for text in comparisons)
    for p in ("false", "true"):
        yield _Case("boolean", f"!{p}")
        for operator, q in itertools.product(
            ("&", "|", "^", "==", "!="), ("false", "true")
        ):
            yield _Case("boolean", f"{p} {operator} {q}")


def _selections() -> Iterator[_Case]:
    selectors = (-1, 0, 2, 3, 4, 5, 9, 10, 11, 12, -0.5, 0.99, 1.0, 2.5, 3.0, 9.5, 50.0)
    for type_ in ("float", *_VECTORS):
        cases = [_constant(type_, [n + 1.0, 0.5, -2.0, 7.0]) for n in range(12)]
        for size in (3, 12) if type_ == "float" else (3,):
            for which in selectors:
                listed = ", ".join(cases[:size])
                yield _Case(type_, f"switch ({which}) {{ {listed} }}")
    for type_ in _VECTORS:
        size, vector = COMPONENTS[type_], _constant(type_, _NONZERO)
        parts = ", ".join(f"float @_{index}" for index in range(size))
        for index in range(size):
            yield _Case("float", f"extract({vector}, {index})")
            # At the top level each part would be a result, which keeps the node.
            body = f"separate{size}({parts}, {vector}); return @_{index} * 2.0;"
            yield _Case("float", "@_part()", f"float @_part() {{ {body} }} ")


def _cases() -> list[_Case]:
    calls = [
        case
        for definition in data_library().getNodeDefs()
        if definition.getNodeString() in _DOMAINS
        for case in _calls(definition)
    ]
    return list(dict.fromkeys([*calls, *_operators(), *_conditions(), *_selections()]))


def _compile(
    compiler: Compiler, source: Path, cases: dict[str, _Case], level: str
) -> Document:
    lines = [f"#version {versions.running()}"]
    lines += [
        f"{case.setup}{case.type} @ = {case.expression};".replace("@", name)
        for name, case in cases.items()
    ]
    source.write_text("\n".join(lines) + "\n", encoding="utf-8")
    output = source.with_suffix(f".{level[1:]}.mtlx")
    # Even -O0 takes a constant branch, which would leave no node to run.
    keep_branches = ["--disable-pass=fold-static-branches"] * (level == "-O0")
    compiler.compile(source, output, [level, *keep_branches])
    return Document(output)


def _is_finite(value: Value) -> bool:
    inputs = [i for node in upstream(value, set()) for i in node.inputs.values()]
    literals = [found for found in [value, *inputs] if isinstance(found, Literal)]
    return all(math.isfinite(n) for literal in literals for n in literal.numbers)


def _undefined_faults(compiler: Compiler, folder: Path) -> Iterator[str]:
    cases = {f"case{n}": _Case("float", text) for n, text in enumerate(_UNDEFINED)}
    scope = Scope(_compile(compiler, folder / "undefined.mxsl", cases, "-O1"))
    for name, case in cases.items():
        if not _is_finite(scope.find(name)):
            yield f"{case.expression}: folded to a value that is not finite"


def _faults(
    cases: dict[str, _Case], plain: Document, folded: Document
) -> Iterator[str]:
    theirs, ours = Scope(plain), Scope(folded)
    pairs = {name: (theirs.find(name), ours.find(name)) for name in cases}
    pixels = evaluate(itertools.chain(*pairs.values()), [point(0.5, 0.5)])
    for name, (computed, constant) in pairs.items():
        case = cases[name]
        tolerance = _LOOSER.get(case.expression.partition("(")[0], _TOLERANCE)
        fault: str | None
        if isinstance(computed, Literal):
            fault = "folded at -O0, which leaves nothing to compare with"
        elif not isinstance(constant, Literal) and not case.may_stay:
            fault = "not folded at -O1"
        elif not computed.type == constant.type == case.type:
            fault = f"has type {computed.type} at -O0 and {constant.type} at -O1"
        else:
            fault = difference(case.type, pixels[computed], pixels[constant], tolerance)
        if fault:
            yield f"{case.setup}{case.type} @ = {case.expression}: {fault}".replace(
                "@", name
            )


def check_folds(compiler: Compiler, pattern: str, folder: Path) -> str:
    """Checks the cases that contain `pattern`, and returns a summary."""
    chosen = [case for case in _cases() if pattern in case.setup + case.expression]
    if not chosen:
        raise CheckError(f"no expression contains '{pattern}'")
    cases = {f"case{number}": case for number, case in enumerate(chosen)}
    plain = _compile(compiler, folder / "folds.mxsl", cases, "-O0")
    folded = _compile(compiler, folder / "folds.mxsl", cases, "-O1")
    faults = list(_undefined_faults(compiler, folder))
    items = list(cases.items())
    for first in range(0, len(items), _CASES_PER_SHADER):
        faults += _faults(dict(items[first : first + _CASES_PER_SHADER]), plain, folded)
    if faults:
        summary = f"{len(faults)} folds are wrong for MaterialX {versions.running()}"
        raise CheckError("\n".join([summary, *faults]))
    ours = Scope(folded)
    folds = sum(isinstance(ours.find(name), Literal) for name in cases)
    return f"{folds} folds agree"
