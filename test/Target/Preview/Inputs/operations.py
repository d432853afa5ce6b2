"""Compares each core operation in a preview with the evaluator.

Usage: operations.py FOLDER

A result is shown as the fraction of a large multiple, so its low bits count.
"""

import sys
from pathlib import Path

import numpy as np
from pictures import expect, render
from shaders import evaluate, save, shader

SIZE = 4
# Every pixel has its own numbers, with both signs and with halves.
OPERANDS = """
  %raster = input @raster : vec2
  %index = dot %raster, vec2(1.0, 4.0) : float
  %x = sub %index, 10.0 : float
  %s = mul %index, vec3(0.37, -1.21, 2.83) : vec3
  %t = mod %s, 6.1 : vec3
  %p = sub %t, 3.0 : vec3
  %q = cross %p, vec3(0.3, -0.7, 0.4) : vec3
  %positive = add %t, 0.1 : vec3
  %unit = div %p, 3.2 : vec3
  %y = extract %p, 1 : float
  %i = convert %x : int
  %odd = mul %i, -3 : int
  %j = bitor %odd, 1 : int
  %k = mod %i, 3 : int
  %big = mul %j, 1234567891 : int
  %a = gt %x, 0.0 : bool
  %b = gt %y, 0.0 : bool
  %m = construct %p, %q, %unit : matrix33
  %two = convert %p : vec2
  %left = shl %big, 7 : int
  %right = shr %big, 25 : int
  %low = bitand %right, 127 : int
  %lower = bitand %right, 63 : int
  %other = shr %odd, 25 : int
  %alien = bitand %other, 127 : int
"""

# The operations of each line, separated by `|`, all get its operands.
TABLE = """
add|sub|mul|div|mod|rem|min|max|atan2|step|cross|reflect %p, %q : vec3
add|sub|mul|div|mod|rem|min|max|atan2|step 1.5, %p : vec3
add|sub|mul|div|mod|rem|min|max|atan2|step %p, 1.5 : vec3
abs|sign|floor|ceil|round|trunc|fract|exp|exp2|sin|cos|tan|atan|normalize %p : vec3
round %x : float
sqrt|rsqrt|log|log2 %positive : vec3
asin|acos %unit : vec3
pow %positive, %unit : vec3
pow %p, 3.0 : vec3
clamp|mix|smoothstep %p, -1.0, %positive : vec3
remap %p, -4.0, %positive, %y, %q : vec3
dot|distance %p, %q : float
length %p : float
add|sub|mul|mod|rem|floordiv|truncdiv|bitand|bitor|bitxor %big, %j : int
add|sub|mul|mod|rem|floordiv|truncdiv|bitand|bitor|bitxor %i, -3 : int
sub|mod|floordiv|bitand|bitor -1, %j : int
shl|shr %big, %k : int
bitor %left, %low : int
bitor %low, %left : int
bitor %left, %lower : int
bitor %left, %alien : int
eq|ne|gt|ge %i, %k : bool
eq|ne|gt|ge 0.5, %x : bool
eq|ne|and|or|xor %a, %b : bool
not %a : bool
select %a, %p, %q : vec3
choose %y, %p, %q : vec3
choose %i, 0.3, %y, 0.7 : float
convert %i : bool
convert %y : bool
convert %a : int
convert %y : int
convert %big : float
convert %i : vec3
convert %two : vec3
construct %y, %two : vec3
extract %p, %k : float
extract %m, %k : vec3
extract %m, 2 : vec3
"""


def show(number: int, operation: str) -> str:
    """The lines that give `%shown<number>`."""
    lines = [f"%r{number} = {operation}"]
    source = f"%r{number}"
    if operation.endswith("int"):
        lines.append(f"%small{number} = mod {source}, 251 : int")
        source = f"%small{number}"
    lines += [
        f"%wide{number} = convert {source} : vec3",
        f"%scaled{number} = mul %wide{number}, 20011.37 : vec3",
        f"%shown{number} = fract %scaled{number} : vec3",
    ]
    return "\n".join(lines) + "\n"


def main(folder: Path) -> None:
    """Checks all operations at all pixels."""
    operations = [
        f"{code} {line.split(' ', 1)[1]}"
        for line in TABLE.strip().splitlines()
        for code in line.split(" ", 1)[0].split("|")
    ]
    bodies = [show(number, operation) for number, operation in enumerate(operations)]
    results = ", ".join(f"%shown{number}" for number in range(len(bodies)))
    whole = save(
        folder / "all.sir", shader(f"{OPERANDS}{''.join(bodies)}yield {results}")
    )
    steps = np.arange(SIZE) + 0.5
    wanted = np.array([[evaluate(whole, (x, y)) for x in steps] for y in steps[::-1]])
    for number, body in enumerate(bodies):
        one = save(folder / "one.sir", shader(f"{OPERANDS}{body}yield %shown{number}"))
        expect(operations[number], render(one, SIZE, "-O0"), wanted[:, :, number], 1e-4)
    print(f"{len(operations)} operations agree")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
