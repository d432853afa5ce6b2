"""Compares random programs in slx-run before and after register allocation."""

import random
import subprocess
import sys
from pathlib import Path

rng = random.Random(int(sys.argv[1]))
ARITY = {"add": 2, "mul": 2, "max": 2, "min": 2, "sge": 2, "dp3": 2, "dp4": 2}
ARITY |= {"dph": 2, "dst": 2, "mad": 3, "flr": 1, "litp": 1, "rcp": 1, "mov": 1}


class Generator:
    """`ready` maps each register to the lanes that hold a value on every path."""

    def __init__(self):
        self.count = 0
        self.procedures = []

    def source(self, ready):
        name = rng.choice(list(ready))
        swizzle = "".join(rng.choices(ready[name], k=4))
        return f"{rng.choice(['', '', '-'])}{name}.{swizzle}"

    def destination(self, ready):
        if rng.random() < 0.5:
            name = rng.choice(list(ready))
            lanes = rng.sample(ready[name], rng.randint(1, len(ready[name])))
        else:
            self.count += 1
            name = f"t{self.count}"
            lanes = ready[name] = rng.sample("xyzw", rng.choice([1, 1, 2, 3, 4]))
        return name + "." + "".join(sorted(lanes, key="xyzw".index))

    def instruction(self, ready):
        op = rng.choice([*ARITY, "mov", "mov", "add"])
        sources = ", ".join(self.source(ready) for _ in range(ARITY[op]))
        line = f"{op} {self.destination(ready)}, {sources}"
        # Forgetting a value ends its life, which leaves room for others.
        if len(ready) > 7:
            del ready[rng.choice([name for name in ready if name != "total"])]
        return [line, f"add total, total, {self.source(ready)}"][
            : rng.choice([1, 1, 2])
        ]

    def block(self, ready, depth, length):
        lines = []
        for _ in range(length):
            if depth == 0 or rng.random() > 0.15:
                lines += self.instruction(ready)
                continue
            first, second = (self.block(dict(ready), depth - 1, 3) for _ in range(2))
            test = f"cmp {self.source(ready)}, lt, ge, {self.source(ready)}"
            name = f"p{len(self.procedures)}"
            kind = rng.randrange(3)
            if kind == 0:
                lines += [test, "ifc cmp.x", *first, ".else", *second, ".end"]
            elif kind == 1:
                lines += ["for turns", *first, test, "breakc cmp.y", *second, ".end"]
            else:
                self.procedures.append([f".proc {name}", *first, ".end"])
                lines += [f"call {name}", *second, test, f"callc cmp.x, {name}"]
        return lines

    def program(self):
        ready = {name: list("xyzw") for name in ("total", "t0", "r0", "r5")}
        body = [f"mov {name}, v{index}" for index, name in enumerate(ready)]
        body += self.block(ready, 2, 24)
        body += ["mov o0, total", f"mov o1, {self.source(ready)}", "end"]
        names = ", ".join(f"t{index}" for index in range(self.count + 1))
        head = [f".temp total, {names}", ".consti turns(2, 0, 1, 0)"]
        head += [".out - position", ".out - color", ".proc main"]
        rest = [line for procedure in self.procedures for line in procedure]
        return "\n".join([*head, *body, ".end", *rest, ""])


def run(path, options):
    result = subprocess.run(["slx-run", path, *options], capture_output=True, text=True)
    if result.returncode:
        sys.exit(result.stderr)
    return result.stdout.splitlines()[:-1]


path = Path(sys.argv[3])
crowded = 0
for _ in range(int(sys.argv[2])):
    generator = Generator()
    path.write_text(generator.program())
    inputs = [
        f"--set=v{index}=" + ",".join(f"{rng.uniform(-2, 2):.3f}" for _ in range(4))
        for index in range(4)
    ]
    if run(path, [*inputs, "-O0"]) != run(path, inputs):
        sys.exit(f"allocation changes the outputs of {path} with {inputs}")
    crowded += generator.count > 14
print(f"{sys.argv[2]} agree, and {crowded} of them have more than 16 temporaries")
