"""Holds HLSL expressions to NumPy, with constant operands and with inputs.

Usage: expressions.py glsl|pica TABLE. A row of the table is `HLSL => NumPy`,
or one expression that is both. Statements may come before the HLSL expression.
"""

import subprocess
import sys
from pathlib import Path

import numpy as np
from mtlxcheck import opengl

INPUTS = {
    "a": np.array([-2.5, 3.5, 0.75, -7]),
    "b": np.array([2, -1.5, 0.5, 4]),
    "c": np.array([0.25, 0.5, 0.75, 0.125]),
}
a, b, c = INPUTS.values()
DERIVED = {
    "int4 i = int4(a * 2)": (a * 2).astype(int),
    "int4 j = int4(b * 2)": (b * 2).astype(int),
    "float2x2 m = float2x2(a)": a.reshape(2, 2),
    "float2x2 n = float2x2(b)": b.reshape(2, 2),
    "float2x3 w = float2x3(a, b.xy)": np.append(a, b[:2]).reshape(2, 3),
    "float2x3 x = float2x3(c, b.zw)": np.append(c, b[2:]).reshape(2, 3),
}
NAMES = vars(np) | INPUTS | {line.split()[1]: value for line, value in DERIVED.items()}
SHADER = Path("expression.hlsl")


def spell(numbers):
    return ",".join(map(str, numbers))


def write_shader(code, is_constant):
    statements, _, result = code.rpartition(";")
    body = f"{statements}; return {result};"
    if is_constant:
        given = [f"float4 {name} = float4({spell(v)})" for name, v in INPUTS.items()]
        head = "".join(f"static const {line};\n" for line in [*given, *DERIVED])
        head += "float4 main()"
    else:
        head = f"float4 main({', '.join(f'float4 {n} : {n}' for n in INPUTS)})"
        body = "; ".join([*DERIVED, body])
    SHADER.write_text(f"{head} : SV_Position {{ {body} }}\n")


def run_glsl(_):
    command = ["slxc", "--emit=glsl", "--stage=vertex", SHADER]
    source = subprocess.check_output(command, text=True)
    program = opengl.link(source, None, ["gl_Position"])
    streams = {name: np.array([value]) for name, value in INPUTS.items()}
    return opengl.capture(program, streams, 4)[0]


def run_pica(is_constant):
    flags = [f"--set={name}={spell(v)}" for name, v in INPUTS.items()]
    command = ["slx-run", SHADER, *([] if is_constant else flags)]
    printed = subprocess.check_output(command, text=True)
    return np.array(printed.splitlines()[0].split("=")[1].split(","), float)


run = {"glsl": run_glsl, "pica": run_pica}[sys.argv[1]]
rows = Path(sys.argv[2]).read_text().splitlines()
faults = 0
for row in rows:
    code, _, formula = row.partition(" => ")
    expected = np.resize(np.array(eval(formula or code, NAMES), float), 4)
    for is_constant in (False, True):
        write_shader(code, is_constant)
        if not np.allclose(actual := run(is_constant), expected, 1e-3, 1e-3):
            print(f"{code}: {actual} of {'constants' if is_constant else 'inputs'}")
            faults += 1
print(f"{len(rows)} expressions, {faults} wrong values")
