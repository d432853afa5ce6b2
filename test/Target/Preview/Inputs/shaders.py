"""Writes small shaders in IR, and evaluates them with slx-run."""

import re
import subprocess
from pathlib import Path

import numpy as np

PROLOGUE = """
  %uv = input @texcoord 0 : vec2
  %u = extract %uv, 0 : float
  %v = extract %uv, 1 : float
"""


def shader(body: str, attributes: str = "", parameters: str = "") -> str:
    """A shader that knows `%uv`, `%u` and `%v`. The body ends in its `yield`."""
    results = re.sub(r"\(.*?\)", "", body.rsplit("yield", 1)[1]).count(",") + 1
    names = ", ".join(f'"out{number}"' for number in range(results))
    listed = ", ".join(filter(None, [f"outputs = ({names})", attributes]))
    head = f"func @shown [shader, export, noinline, {listed}] {parameters}"
    return f"{head} {{{PROLOGUE}{body}\n}}\n"


def save(path: Path, functions: str) -> Path:
    """Writes a module."""
    path.write_text(f"slx.ir 1\n{functions}", encoding="utf-8")
    return path


def evaluate(path: Path, raster: tuple[float, float]) -> list[np.ndarray]:
    """The outputs of the shader at a pixel's centre."""
    place = ",".join(map(str, raster))
    command = ["slx-run", str(path), "--entry=shown", f"--set=raster={place}"]
    printed = subprocess.check_output([*command, "--set=texcoord=0,0"], text=True)
    values = re.findall(r"^out\d+ = (?:\w+\()?([^)\n]*)", printed, re.MULTILINE)
    return [np.array(value.split(","), float) for value in values]
