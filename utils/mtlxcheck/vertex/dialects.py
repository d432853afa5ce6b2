"""Prints one random shader as HLSL and as GLSL.

The generator writes what the two have in common, with the names of HLSL. `@`
stands before a bracket that the PICA200 rounds. `$` stands before one that it
approximates, or whose value is about to meet a step.
"""

import re
from typing import NamedTuple

from ..metasl_programs.types import declarator
from ..random_programs.statements import braced

STRUCT = "Lamp"
FIELDS = {"axis": "float3", "power": "float"}
UNIFORMS = {
    "gain": "float",
    "shift": "float2",
    "axis": "float3",
    "tint": "float4",
    "count": "int",
    "level": "int",
    "enabled": "bool",
    "mirrored": "bool",
    "basis": "float3x3",
    "model": "float4x4",
    "weights": "float[4]",
    "keys": "float4[5]",
    "bones": "float3x4[3]",
    "lamps": "Lamp[3]",
}
ATTRIBUTES = {
    "place": "float3",
    "coord": "float2",
    "paint": "float4",
    "mass": "float",
    "joint": "int",
}
# Each is named for its semantic.
OUTPUTS = {
    "position": "float4",
    "color": "float4",
    "texcoord0": "float2",
    "texcoord1": "float2",
    "view": "float3",
    "normalquat": "float4",
}

_GLSL_WORDS = {
    **{f"float{width}": f"vec{width}" for width in (2, 3, 4)},
    "float3x3": "mat3",
    "float4x4": "mat4",
    "float3x4": "mat4x3",
    "lerp": "mix",
    "frac": "fract",
    "rsqrt": "inversesqrt",
    "atan2": "atan",
    "position": "gl_Position",
}

_GLSL_MACROS = """\
#define mul(a, b) ((a) * (b))
#define saturate(a) clamp(a, 0.0, 1.0)
#define fmod(a, b) ((a) - (b) * trunc((a) / (b)))
#define remainder(a, b) ((a) - (a) / (b) * (b))
#define row(m, i) transpose(m)[i]
#define column(m, i) m[i]
#define corner(m) mat3(m)
#define below(a, b) lessThan(a, b)
#define choose(c, a, b) mix(b, a, c)
"""

_HLSL_MACROS = """\
#define mod(a, b) ((a) - (b) * floor((a) / (b)))
#define remainder(a, b) ((a) % (b))
#define row(m, i) m[i]
#define column(m, i) transpose(m)[i]
#define corner(m) ((float3x3)m)
#define below(a, b) ((a) < (b))
#define choose(c, a, b) ((c) ? (a) : (b))
"""

# A float24 is off by 1.5e-5 of itself at most, and a polynomial by 2.6e-4.
_NOISE = """\
in int serial;
uint state;
vec4 noise()
{
    state = (state ^ (state >> 15)) * 2654435761u + 12345u;
    return vec4((uvec4(state) >> uvec4(0, 8, 16, 24)) & 255u) / 127.5 - 1.0;
}
""" + "".join(
    f"{kind} rounded({kind} a) {{ return a + a * 6e-5 * noise().{lanes}; }}\n"
    f"{kind} blurred({kind} a) {{ return rounded(a) + 5e-4 * noise().{lanes}; }}\n"
    for kind, lanes in (
        ("float", "w"),
        ("vec2", "zw"),
        ("vec3", "yzw"),
        ("vec4", "xyzw"),
    )
)


class Shader(NamedTuple):
    """The lines of the functions, and of the body of `main`."""

    functions: list[str]
    main: list[str]


def _declare(qualifier: str, variables: dict[str, str]) -> list[str]:
    return [f"{qualifier}{declarator(kind, name)};" for name, kind in variables.items()]


def _text(prelude: str, shader: Shader, interface: list[str], head: str) -> str:
    lines = [
        f"struct {STRUCT} {{ {' '.join(_declare('', FIELDS))} }};",
        *_declare("uniform ", UNIFORMS),
        *interface,
        *shader.functions,
        *braced(head, shader.main),
    ]
    return prelude + "\n".join(lines) + "\n"


def _marked_glsl(prelude: str, shader: Shader) -> str:
    interface = _declare("in ", ATTRIBUTES) + _declare("out ", OUTPUTS)[1:]
    text = _text(f"#version 330\n{prelude}", shader, interface, "void main()")
    return re.sub(r"\w+", lambda word: _GLSL_WORDS.get(word[0], word[0]), text)


def glsl(shader: Shader) -> str:
    """The shader for llvmpipe and for slxc."""
    return re.sub("[@$]", "", _marked_glsl(_GLSL_MACROS, shader))


def noisy_glsl(shader: Shader) -> str:
    """The shader with errors larger than the PICA200's, which `serial` seeds."""
    seeded = shader._replace(main=["state = uint(serial) * 747796405u;", *shader.main])
    text = _marked_glsl(_GLSL_MACROS + _NOISE, seeded)
    return text.replace("@", "rounded").replace("$", "blurred")


def hlsl(shader: Shader) -> str:
    """The shader for slxc alone."""
    parameters = [
        f"{kind} {name} : TEXCOORD{number}"
        for number, (name, kind) in enumerate(ATTRIBUTES.items())
    ]
    parameters += [
        f"out {kind} {name} : {name.upper().replace('POSITION', 'SV_Position')}"
        for name, kind in OUTPUTS.items()
    ]
    head = f"void main({', '.join(parameters)})"
    return re.sub("[@$]", "", _text(_HLSL_MACROS, shader, [], head))
