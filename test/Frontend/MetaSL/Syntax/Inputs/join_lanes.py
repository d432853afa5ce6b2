"""Puts `n_0 = 1` and `n_1 = 2`, the lanes of an int or bool vector, on one line."""

import re
import sys

outputs: dict[str, list[str]] = {}
for line in sys.stdin:
    name, value = line.rstrip().split(" = ")
    outputs.setdefault(re.sub(r"_\d$", "", name), []).append(value)
for name, lanes in outputs.items():
    print(name, "=", ", ".join(lanes))
