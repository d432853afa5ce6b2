"""The values that the inputs of a node may take, and graphs that run through them."""

import functools
import math
import random
from collections.abc import Sequence

from ..document import Element, data_library
from ..flatten import standard_node
from ..graph import COMPONENTS, Literal, Result, Value, make_node

Domain = tuple[float, float]

_ANY = (-1.5, 2.5)
_UNIT = (0.0, 1.0)
_POSITIVE = (0.5, 2.0)
_DEGREES = (-200.0, 400.0)

# By `node.input`, else by node, else by `.input`.
_DOMAINS: dict[str, Domain] = {
    "acos": (-1.0, 1.0),
    "asin": (-1.0, 1.0),
    "blackbody": (500.0, 27000.0),
    "ln": (0.0, 4.0),
    "sqrt": (0.0, 4.0),
    "tan": (-1.4, 1.4),
    "power.in1": (0.0, 3.0),
    "divide.in2": _POSITIVE,
    "modulo.in2": _POSITIVE,
    "roughness_anisotropy": (-0.5, 1.5),
    "roughness_dual": (-0.5, 1.5),
    "smoothstep.low": (-0.5, 0.5),
    "smoothstep.high": (1.0, 2.0),
    "rotate2d.amount": _DEGREES,
    "rotate3d.amount": _DEGREES,
    "UsdTransform2d.rotation": _DEGREES,
    "flake2d.size": (0.05, 0.5),
    "flake3d.size": (0.05, 0.5),
    ".uvtiling": _POSITIVE,
    "ramp": _UNIT,
    "ramp.texcoord": (-0.25, 1.25),
    "ramp.num_intervals": (2, 10),
    "ramp_gradient.interval_num": (1, 3),
    "ramp_gradient.num_intervals": (2, 3),
    "randomfloat.in": (-9, 9),
    "randomcolor.in": (-9, 9),
    ".which": (-1, 11),
    ".octaves": (0, 4),
    ".rotate": _DEGREES,
    ".rotationrange": _DEGREES,
    ".inlow": (-1.0, 0.0),
    ".inhigh": _POSITIVE,
    ".gamma": _POSITIVE,
    ".ior": _POSITIVE,
    ".lacunarity": (1.25, 2.0),
    ".scale": _POSITIVE,
    ".scalerange": _POSITIVE,
    ".realworldimagesize": _POSITIVE,
    ".shininess": (1.0, 8.0),
    ".texcoord": _ANY,
    ".st": _ANY,
    ".position": _ANY,
    ".normal": (-1.0, 1.0),
    ".viewdir": (-1.0, 1.0),
    ".default": _UNIT,
    ".fallback": _UNIT,
}
# The inputs of other groups of nodes are colours and shares, from 0 to 1.
_UNBOUNDED_GROUPS = ("math", "conditional", "channel", "adjustment", "organization")

_SPACES = ("", "model", "object", "world")
_STRINGS = {"fromspace": _SPACES, "tospace": _SPACES}

# The name of the geometric property that nodes read.
PROPERTY = "wear"


def call(definition: Element, inputs: dict[str, Value]) -> dict[str, Result]:
    """The outputs of a node that sets only these inputs."""
    type_ = definition.getType()
    node = make_node(definition.getNodeString(), type_, definition.getName(), inputs)
    return {
        port.getName(): Result(
            port.getType(), node, port.getName() * (type_ == "multioutput")
        )
        for port in definition.getActiveOutputs()
    }


def _apply(name: str, *operands: Value) -> Result:
    definition = data_library().getNodeDef(f"ND_{name}")
    names = [port.getName() for port in definition.getActiveInputs()]
    return call(definition, dict(zip(names, operands, strict=False)))["out"]


def _float(number: float) -> Literal:
    return Literal("float", (round(number, 4),))


def domain(definition: Element, port: Element) -> Domain:
    """The lowest and the highest value to give to each component of an input."""
    node, name = definition.getNodeString(), port.getName()
    if port.getType() == "integer" and port.getAttribute("enum"):
        return 0, port.getAttribute("enum").count(",")
    for key in (f"{node}.{name}", node, f".{name}"):
        if key in _DOMAINS:
            return _DOMAINS[key]
    if port.getType() == "integer":
        return -2, 3
    return _ANY if definition.getNodeGroup() in _UNBOUNDED_GROUPS else _UNIT


def _swizzles(definition: Element) -> Sequence[str]:
    source = definition.getActiveInput("in").getType()
    letters = ("rgba" if "color" in source else "xyzw")[: COMPONENTS[source]]
    size = COMPONENTS[definition.getType()]
    backwards = (letters[::-1] * 4)[:size]
    return [backwards] if size == 1 else [backwards, f"1{letters[0]}0{letters}"[:size]]


def choices(definition: Element, port: Element) -> list[Literal]:
    """Each value of an input that selects a behaviour. Other inputs have none."""
    type_, name = port.getType(), port.getName()
    if type_ == "boolean":
        return [Literal(type_, (0,)), Literal(type_, (1,))]
    if type_ == "integer":
        low, high = domain(definition, port)
        if name == "index":
            source = definition.getActiveInput("in")
            last = COMPONENTS[source.getType()] - 1 if source else 1
            low, high = 0, {8: 2, 15: 3}.get(last, last)  # A matrix gives rows.
        elif name == "octaves" and definition.getType() == "float":
            # Noise is slow to compile, and every overload gets varying octaves.
            return [Literal(type_, (n,)) for n in (0, 1, 6)]
        elif not port.getAttribute("enum"):
            return []
        return [Literal(type_, (n,)) for n in range(int(low), int(high) + 1)]
    texts: Sequence[str] = _STRINGS.get(name, ())
    if name == "channels":
        texts = _swizzles(definition)
    elif name in ("geomprop", "varname"):
        texts = [PROPERTY]
    elif type_ == "string" and port.getAttribute("enum") and name != "frameendaction":
        texts = [word.strip() for word in port.getAttribute("enum").split(",")]
    return [Literal(type_, text=text) for text in texts]


def _diagonal(type_: str) -> list[float]:
    """What keeps a matrix of numbers from any domain far from singular."""
    size = math.isqrt(COMPONENTS[type_])
    return [6.0 * (row == column) for row in range(size) for column in range(size)]


def constant(type_: str, bounds: Domain, chance: random.Random) -> Literal:
    """A value of the domain."""
    if type_ == "integer":
        return Literal(type_, (chance.randint(int(bounds[0]), int(bounds[1])),))
    numbers = [chance.uniform(*bounds) for _ in range(COMPONENTS[type_])]
    if type_.startswith("matrix"):
        numbers = [a + b for a, b in zip(numbers, _diagonal(type_), strict=True)]
    return Literal(type_, tuple(round(number, 3) for number in numbers))


@functools.cache
def _wave(seed: int) -> Result:
    """A zigzag between 0 and 1, which compiles faster than a sine."""
    chance = random.Random(seed)
    slopes = [round(chance.choice((-1, 1)) * chance.uniform(1, 3), 3) for _ in "uv"]
    uv = standard_node("texcoord", "vector2", {})
    phase = _apply("dotproduct_vector2", uv, Literal("vector2", tuple(slopes)))
    tooth = _apply("modulo_float", phase, _float(2))
    return _apply("absval_float", _apply("subtract_float", tooth, _float(1)))


def _stretch(type_: str, wave: Value, low: float, high: float) -> Result:
    overload = type_ if type_ == "float" else f"{type_}FA"
    scaled = _apply(f"multiply_{overload}", wave, _float(0.98 * (high - low)))
    return _apply(f"add_{overload}", scaled, _float(low + 0.01 * (high - low)))


def varying_boolean(seed: int) -> Result | None:
    """A graph that is true at some pixels, if the version has a node for that."""
    if data_library().getNodeDef("ND_ifgreater_boolean") is None:
        return None
    return _apply("ifgreater_boolean", _wave(seed), _float(0.5))


@functools.cache
def varying(type_: str, bounds: Domain, seed: int, coarse: bool = False) -> Result:
    """A graph that runs through the domain. Each seed gives another.

    With `coarse` it gives only multiples of a half, so inputs are often exactly
    0, 1 or equal to each other.
    """
    low, high = bounds
    if type_ == "integer":
        return _apply("floor_integer", _stretch("float", _wave(seed), low, high + 1))
    if type_.startswith("matrix"):
        size = math.isqrt(COMPONENTS[type_])
        row = f"vector{size}"
        rows = [varying(row, bounds, seed + 2 * n, coarse) for n in range(size)]
        matrix = _apply(f"creatematrix_{row}_{type_}", *rows)
        return _apply(f"add_{type_}", matrix, Literal(type_, tuple(_diagonal(type_))))
    waves = [_wave(seed + 3 * lane) for lane in range(COMPONENTS[type_])]
    wave = _apply(f"combine{len(waves)}_{type_}", *waves) if waves[1:] else waves[0]
    if not coarse:
        return _stretch(type_, wave, low, high)
    halves = _apply(f"floor_{type_}", _stretch(type_, wave, 2 * low, 2 * high + 1))
    return _apply(f"multiply_{type_}{'FA' * (type_ != 'float')}", halves, _float(0.5))
