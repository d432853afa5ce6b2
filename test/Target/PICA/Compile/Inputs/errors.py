"""errors.py SCRATCH: checks the stated error of each function that is a polynomial."""

import sys
from pathlib import Path

import numpy as np
from mtlxcheck.compiler import Compiler, Tool
from mtlxcheck.vertex.simulator import Binary

SEMANTICS = ("position", "color", "view", "normalquat")
SHADER = """
float4 x[4], y[4];
float4 f(float4 x, float4 y) {{ return {}; }}
void main(out float4 a : SV_Position, out float4 b : COLOR, out float4 c : VIEW,
          out float4 d : NORMALQUAT) {{
    a = f(x[0], y[0]); b = f(x[1], y[1]); c = f(x[2], y[2]); d = f(x[3], y[3]);
}}
"""
POINTS = 512


def float24(numbers):
    return (np.float32(numbers).view(np.uint32) & 0xFFFFFF80).view(np.float32)


def check(call, meaning, bound, x, y=(0,) * POINTS):
    source = Path(f"{sys.argv[1]}.hlsl")
    source.write_text(SHADER.format(call))
    binary = Binary(Compiler("slxc"), Tool("slx-run"), source, source)
    x, y = (float24(numbers).astype(float).reshape(-1, 4, 4) for numbers in (x, y))
    runs = [binary.run({"x": a, "y": b}) for a, b in zip(x, y, strict=True)]
    got = np.array([[run[name] for name in SEMANTICS] for run in runs])
    error = np.abs(got - meaning(x, y)).max()
    print(f"{call} for |x| <= {np.abs(x).max():.3g}: {error:.2e}")
    return error <= bound


def between(limit):
    return np.linspace(-limit, limit, POINTS)


# Circles of many sizes, and the four half axes.
angles, radii = between(3.1415), np.resize(np.logspace(-6, 6, 7), POINTS)
across, up = np.cos(angles) * radii, np.sin(angles) * radii
across[1:5], up[1:5] = (1, 0, -1, 0), (0, 1, 0, -1)

results = [
    check("sin(x)", lambda x, y: np.sin(x), 3e-4, between(2 * np.pi)),
    check("cos(x)", lambda x, y: np.cos(x), 3e-4, between(2 * np.pi)),
    check("sin(x)", lambda x, y: np.sin(x), 3e-4, between(100)),
    check("cos(x)", lambda x, y: np.cos(x), 3e-4, between(100)),
    check("atan2(y, x)", lambda x, y: np.arctan2(y, x), 1e-4, across, up),
    check("atan(x)", lambda x, y: np.arctan(x), 1e-4, np.tan(between(1.57))),
    check("asin(x)", lambda x, y: np.arcsin(x), 1e-4, between(1)),
    check("acos(x)", lambda x, y: np.arccos(x), 1e-4, between(1)),
]
sys.exit(not all(results))
