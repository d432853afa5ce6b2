"""Compares previews with formulas.

Usage: scenes.py FOLDER square|control|ball|lighting
"""

import sys
from pathlib import Path

import numpy as np
from pictures import centres, expect, render, to_srgb
from shaders import save, shader

FOLDER = Path(sys.argv[1])
SPHERE = "--preview=sphere"


def draw(body: str, size: int, *options: str) -> np.ndarray:
    """The preview of a shader's body."""
    return render(save(FOLDER / "scene.sir", shader(body)), size, *options)


def colour(*channels: np.ndarray | float) -> np.ndarray:
    """A picture from its channels, or from one for grey."""
    return np.stack(np.broadcast_arrays(*channels), axis=-1)


def square() -> None:
    """Orientation, sizes, sRGB and the inputs."""
    for size in (1, 2, 7, 33):
        expect("uv", draw("yield %uv", size), colour(*centres(size), 0), 1e-3)
    # Steps of 2^-16 are exact, and meet both sides of the end of every code.
    ramp = """
      %raster = input @raster : vec2
      %index = dot %raster, vec2(1.0, 256.0) : float
      %grey = remap %index, 128.5, 65664.5, 0.0, 1.0 : float
      yield %grey"""
    wanted = np.arange(65536).reshape(256, 256, 1)[::-1] / 65536
    expect("sRGB", draw(ramp, 256), wanted, 0)

    u, v = centres(6)
    cases: list[tuple[str, tuple[np.ndarray | float, ...]]] = [
        ("input @position : vec3", (u, v, 0)),
        ("input @texcoord 3 : vec2", (u, v, 0)),
        ("input @normal : vec3", (0, 0, 1)),
        ("input @tangent 0 : vec3", (1, 0, 0)),
        ("input @bitangent 0 : vec3", (0, 1, 0)),
        ('input @"lights.color" 0 : color3', (1,)),
        ("input @time : float", (0.3,)),
        ("%0 = input @frame : int\neq %0, 7 : bool", (1,)),
        ("%0 = input @direction : vec3\nmul %0, -0.5 : vec3", (0, 0, 0.5)),
        (
            "input @tint [default = color4(0.1, 0.2, 0.3, 0.4)] : color4",
            (0.1, 0.2, 0.3),
        ),
        ("input @unset : float", (0,)),
        (
            '%0 = input @position : vec3\ntransform @point "a", "b", %0 : vec3',
            (u, v, 0),
        ),
        ("%0 = convert %uv : vec4\nextract %0, 3 : float", (1,)),
        ("%0 = mul %u, vec3(-1.0, 0.0, 1.0) : vec3\ndiv %0, 0.0 : vec3", (0, 0, 1)),
        ("%0 = mul %u, %v : float\nderivative @x %0 : float", (v / 6,)),
        ("%0 = mul %u, %v : float\nderivative @y %0 : float", (u / 6,)),
    ]
    for lines, channels in cases:
        *before, last = lines.split("\n")
        body = "\n".join([*before, f"%shown = {last}", "yield %shown"])
        expect(lines, draw(body, 6, "--time=0.3"), colour(*channels), 1e-3)
    # The last quad of an odd size reaches past the picture.
    slope = "%0 = derivative @x %uv : vec2\n%1 = derivative @y %uv : vec2\n"
    slope += "%2 = add %0, %1 : vec2\nyield %2"
    expect("odd quads", draw(slope, 17), colour(1 / 17, 1 / 17, 0), 1e-3)


def control() -> None:
    """Loops whose turns differ from pixel to pixel."""
    u, v = centres(20)
    floats = """
      %sum = loop %u, 0.125, 1.0, 0.0 : float (%t: float, %so_far: float) {
        %0 = mix %so_far, %t, 0.5 : float
        yield %0
      }
      yield %sum"""
    total = np.zeros_like(u)
    for turn in range(8):
        total = np.where(u + turn / 8 <= 1, (total + u + turn / 8) / 2, total)
    expect("floats", draw(floats, 20), colour(total), 1e-3)

    swaps = """
      %a, %b, %n = while %u, %v, 0.0 : float, float, float \
          (%0: float, %1: float, %2: float) {
        %3 = gt %u, %2 : bool
        yield %3
      } (%4: float, %5: float, %6: float) {
        yield %5, %4, %6
      } (%7: float, %8: float, %9: float) {
        %10 = add %9, 0.25 : float
        yield %7, %8, %10
      }
      %shown = construct %a, %b, %n : vec3
      yield %shown"""
    turns = np.ceil(4 * u)
    odd = turns % 2 == 1
    wanted = colour(np.where(odd, v, u), np.where(odd, u, v), turns / 4)
    expect("swaps", draw(swaps, 20, "-O0"), wanted, 1e-3)

    # The loop would not end for the pixels that pass it by.
    guarded = """
      %step = sub %u, 0.5 : float
      %grows = gt %step, 0.0 : bool
      %shown = if %grows : float {
        %end = while 0.0 : float (%0: float) {
          %1 = gt 0.51, %0 : bool
          yield %1
        } (%2: float) {
          %3 = add %2, %step : float
          yield %3
        } (%4: float) {
          yield %4
        }
        yield %end
      } {
        yield %v
      }
      yield %shown"""
    end = np.ceil(0.51 / (u - 0.5)) * (u - 0.5)
    expect("guarded", draw(guarded, 20), colour(np.where(u > 0.5, end, v)), 1e-3)


def ball() -> None:
    """The geometry of the ball, its edge and its background."""
    size, radius = 65, 0.46
    x, y = ((axis - 0.5) / radius for axis in centres(size))
    past_rim = (np.hypot(x, y) - 1) * radius * size
    inside = past_rim < -0.5
    x, y = x[inside], y[inside]
    z = np.sqrt(1 - x * x - y * y)
    normal = colour(x, y, z)
    tangent = colour(z, 0, -x) / np.hypot(x, z)[:, None]
    place = colour(np.arctan2(x, z) / np.pi, 2 * np.arcsin(y) / np.pi, -1)
    for name, wanted in (
        ("position", normal),
        ("normal", normal),
        ("tangent 0", tangent),
        ("bitangent 0", np.cross(normal, tangent)),
    ):
        body = f"%0 = input @{name} : vec3\n%1 = mix %0, 1.0, 0.5 : vec3\nyield %1"
        expect(name, draw(body, size, SPHERE)[inside], (wanted + 1) / 2, 0.01)
    expect("uv", draw("yield %uv", size, SPHERE)[inside], (place + 1) / 2, 0.01)
    covered = np.clip(0.5 - past_rim, 0, 1)
    expect("edge", draw("yield 9.0", size, SPHERE), colour(0.05 + 0.95 * covered), 0.01)


def lighting() -> None:
    """What each of the five results does."""

    def lit(base: str, roughness: float, metal: float, rest: str = "") -> np.ndarray:
        rest = rest or "%n, color3(null)"
        results = f"color3({base}), {roughness:.2f}, {metal:.2f}, {rest}"
        body = f"%n = input @normal : vec3\nyield {results}"
        return draw(body, 64, SPHERE, "--disable-pass=pick-surface")

    grey, red, middle = "0.5, 0.5, 0.5", "0.8, 0.0, 0.0", np.s_[18:46, 18:46]
    matt = lit(grey, 1, 0)
    assert (matt == matt[..., :1]).all(), "the light is white"
    assert matt[20, 20, 0] > matt[44, 44, 0] + 30, "the key is at the upper left"
    assert abs(matt[20, 20, 0] - to_srgb(np.array(0.5))) < 15, "and shows the base"
    assert lit(grey, 0.2, 0).max() == 255 > matt.max(), "gloss has a highlight"
    assert lit(red, 0.2, 0)[middle][..., 1].max() > 200, "which is white on plastic"
    assert lit(red, 0.2, 1)[middle][..., 1].max() < 20, "and tinted on metal"
    mirror = lit(grey, 0, 1)
    assert mirror[30, 32, 0] > mirror[42, 32, 0] + 60, "a mirror shows the horizon"
    glow = lit(grey, 1, 0, "%n, color3(0.0, 0.25, 0.0)")[middle]
    linear = ((matt[middle] / 255 + 0.055) / 1.055) ** 2.4
    expect("emission", glow, linear + np.array([0, 0.25, 0]), 0.5)
    flat = lit(grey, 1, 0, "vec3(0.0, 0.0, 3.0), color3(null)")[middle]
    assert np.ptp(flat) == 0, "the normal decides"
    assert abs(flat[0, 0, 0] - matt[31:33, 31:33].mean()) < 1, "its length does not"
    assert (lit(grey, 1, 0, "vec3(null), color3(null)") == matt).all(), "none is smooth"


if __name__ == "__main__":
    {f.__name__: f for f in (square, control, ball, lighting)}[sys.argv[2]]()
