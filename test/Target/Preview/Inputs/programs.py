"""Compares previews of the shaders that random_ir.py writes with the evaluator.

Usage: programs.py FILE...
"""

import random
import re
import sys
from pathlib import Path

from pictures import expect, render
from shaders import evaluate, save, shader

# More than one tile each way, and no whole number of them.
SIZE = 19
SAMPLES = 12

# Whole numbers that differ between neighbours, so that their branches do too.
SCATTER = """
func @scatter {
  %raster = input @raster : vec2
  %index = dot %raster, vec2(2.0, 38.0) : float
  %spread = mul %index, vec3(3.0, 5.0, 7.0) : vec3
  %bounded = mod %spread, vec3(13.0, 11.0, 17.0) : vec3
  %place = sub %bounded, 6.0 : vec3
  yield %place
}
"""
SHOW = """
  %x, %n, %w = call @random : float, int, vec3
  %real = convert %n : float
  %sum = dot %w, vec3(1.0, 3.0, 9.0) : float
  %all = construct %x, %real, %sum : vec3
  %bounded = mod %all, 37.0 : vec3
  %shown = div %bounded, 37.0 : vec3
  yield %shown
"""


def check(source: Path) -> int:
    """Checks some pixels, and returns how many colours the picture has."""
    text = source.read_text(encoding="utf-8").removeprefix("slx.ir 1")
    text = re.sub(r"\[(shader, export, )?noinline.*?\]", "", text)
    text = text.replace("input @position", "call @scatter")
    path = save(source.with_suffix(".shown.sir"), SCATTER + text + shader(SHOW))
    codes = render(path, SIZE, "-O0")
    assert (render(path, SIZE, "-O1") == codes).all(), f"{path}: the levels differ"
    rng = random.Random(source.name)
    for _ in range(SAMPLES):
        x, y = rng.randrange(SIZE), rng.randrange(SIZE)
        (wanted,) = evaluate(path, (x + 0.5, y + 0.5))
        expect(f"{path} at {x}, {y}", codes[-1 - y, x], wanted, 1e-4)
    return len({tuple(pixel) for pixel in codes.reshape(-1, 3)})


if __name__ == "__main__":
    colours = [check(Path(name)) for name in sys.argv[1:]]
    assert max(colours) > 20, "the pictures are too plain to show anything"
    print(f"{len(colours)} shaders agree")
