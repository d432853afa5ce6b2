"""Compares the evaluator with the GLSL and the HLSL of IR files, on llvmpipe.

Usage: agree.py FILE...

Each shader may read the input `position`. Its outputs are floats and vectors.
The HLSL runs after a trip through SPIR-V, so it must have no parameters.
"""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from mtlxcheck import opengl

POSITIONS = np.array([[-2.5, 3, 0.75], [7, -2, 1.5], [-7, -3, -0.25], [0.5, 4, 2]])


def run(*command: str, text: str | None = None) -> str:
    """What the command prints."""
    return subprocess.run(
        command, input=text, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def evaluate(path: str, position: np.ndarray) -> dict[str, np.ndarray]:
    """The outputs at one position, by name."""
    printed = run("slx-run", path, f"--set=position={','.join(map(str, position))}")
    lines = [
        line.split(" = ")
        for line in re.sub(r"\w+\(|\)", "", printed.replace("null", "0")).splitlines()
    ]
    return {name: np.array(numbers.split(","), float) for name, numbers in lines}


def translate(path: str) -> dict[str, tuple[str, str]]:
    """For each language, GLSL that runs it and the name of its varying."""
    hlsl = Path(path).with_suffix(".hlsl")
    hlsl.write_text(run("slxc", "-O0", "--emit=hlsl", path))
    crossed = run("slxc", "--emit=glsl", "--stage=fragment", str(hlsl))
    return {
        "GLSL": (run("slxc", "-O0", "--emit=glsl", path), "v_position"),
        "HLSL": (re.sub(r"layout\(location = \d+\) in", "in", crossed), "in_position"),
    }


def check(path: str) -> bool:
    """Prints the differences, and returns whether there are none."""
    expected = [evaluate(path, position) for position in POSITIONS]
    agrees = True
    for language, (source, varying) in translate(path).items():
        targets = opengl.PointShader(source, {varying: POSITIONS}).run(len(expected[0]))
        for sample, outputs in enumerate(expected):
            for target, (name, wanted) in enumerate(outputs.items()):
                got = targets[target, sample, : len(wanted)]
                if not np.allclose(got, wanted, rtol=1e-3, atol=1e-3):
                    where = f"{path}: {language}: {name} at {POSITIONS[sample]}"
                    print(f"{where} is {got}, not {wanted}")
                    agrees = False
    return agrees


if __name__ == "__main__":
    good = sum(check(path) for path in sys.argv[1:])
    print(f"{good} of {len(sys.argv) - 1} agree")
    sys.exit(good != len(sys.argv) - 1)
