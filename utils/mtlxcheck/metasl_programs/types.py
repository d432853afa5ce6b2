"""The types of random shaders. A value is the flat list of its scalars."""

import functools

VECTORS = ("float2", "float3", "float4")
COLORS = ("Color3", "Color")
REALS = ("float", *VECTORS, *COLORS)
INTEGERS = ("int", "int2", "int3")
BOOLEANS = ("bool", "bool2", "bool3")
MATRICES = ("float2x2", "float3x3", "float4x4", "float2x3", "float3x2")
ARRAYS = ("float[3]", "int[4]", "float2[2]", "Pair[2]")
STRUCTS = {
    "Pair": {"weight": "float", "tally": "int"},
    "Item": {"place": "float3", "pair": "Pair", "on": "bool", "terms": "float[2]"},
}
SCALARS = ("float", "int", "bool")
PLAIN = REALS + INTEGERS + BOOLEANS


@functools.cache
def members(type_: str) -> tuple[str, ...]:
    """The types of the fields, elements, rows or components."""
    if type_ in STRUCTS:
        return tuple(STRUCTS[type_].values())
    if is_array(type_):
        element, _, count = type_[:-1].partition("[")
        return (element,) * int(count)
    if type_ in MATRICES:
        return (f"float{type_[-1]}",) * int(type_[-3])
    if type_ in COLORS:
        return ("float",) * (3 if type_ == "Color3" else 4)
    return (type_[:-1],) * int(type_[-1]) if type_[-1].isdigit() else ()


@functools.cache
def size(type_: str) -> int:
    """The number of scalars in a value."""
    return sum(map(size, members(type_))) or 1


def is_array(type_: str) -> bool:
    """Arrays are spelled as in a constructor: `float[3]`."""
    return type_.endswith("]")


def scalar_of(type_: str) -> str:
    """The type of the components of a scalar, a vector or a colour."""
    return (*members(type_), type_)[0]


def vector_of(scalar: str, width: int) -> str:
    """The vector of this width, or the scalar itself."""
    return f"{scalar}{width}" if width > 1 else scalar


def declarator(type_: str, name: str) -> str:
    """A name with its type, as in `float name[3]`."""
    element, bracket, rest = type_.partition("[")
    return f"{element} {name}{bracket}{rest}"
