"""Prints a C++ program that compares three versions of random chains."""

import random
import subprocess
import sys

BOOLS = ["a", "aB", "c"]
INTS = ["n", "m", "k"]
OPERATORS = ["||", "&&"] * 2 + ["==", "!=", "<=", ">=", *"|^&<>+-*"]
rng = random.Random(int(sys.argv[1]))


def expression(depth):
    """Parentheses are often left out, so that precedence is tested too."""
    if depth == 0 or rng.random() < 0.15:
        names = ["@" + name for name in BOOLS + INTS]
        return rng.choice([*names, *names, "true", "false", "0", "1", "3"])
    left, right = expression(depth - 1), expression(depth - 1)
    forms = [f"{left} {rng.choice(OPERATORS)} {right}"] * 6 + [
        f"{rng.choice('!!-~')} {left}",
        f"{left} ? {expression(depth - 1)} : {right}",
        f"{left} {rng.choice('/%')} {rng.choice([2, 3, -2])}",
        f"(({left}) {rng.choice(['<<', '>>'])} {rng.randrange(32)})",
    ]
    text = rng.choice(forms)
    return f"({text})" if rng.random() < 0.5 else text


def chain(depth):
    """One chain as PPS and as plain C++."""
    pps = plain = ""
    words = ["if"] + ["elif"] * rng.randrange(3) + ["else"] * rng.randrange(2)
    for word in words:
        test = "" if word == "else" else expression(3)
        body = f'log += "{rng.randrange(1000)} ";\n' * rng.randrange(3)
        inner = chain(depth - 1) if depth and rng.random() < 0.4 else ("", "")
        arm = rng.choice(["{}", "{{\n{}}}\n"]).format(body + inner[0])
        pps += f"/*<$dynamic {word} {test}>*/" + rng.choice(["\n", " "]) + arm
        head = f"{word.replace('elif', 'else if')} ({test})" if test else word
        plain += head.replace("@", "") + " {" + body + inner[1] + "}"
    return pps + "/*<$dynamic endif>*/\n", plain


def compile_pps(text, options):
    command = ["slxc", "-x", "pps", "--verify-each", "-", *options]
    return subprocess.check_output(command, input=text, text=True)


print("#include <cstdio>\n#include <string>\nint main() { int count = 0;")
for _ in range(20):
    values = {name: rng.choice(["true", "false"]) for name in BOOLS}
    values |= {name: str(rng.randint(-4, 4)) for name in INTS}
    settings = [f"--set={name}={value}" for name, value in values.items()]
    bound = rng.sample(list(values), rng.randint(1, len(values)))
    bindings = [f"--bind={n}={rng.choice([n, f'1 ? {n} : {n}'])}" for n in bound]
    chains = [chain(2) for _ in range(30)]
    source = "".join(pps + 'log += ";";\n' for pps, _ in chains)
    versions = [
        "".join(plain + 'log += ";";\n' for _, plain in chains),
        compile_pps(source, [*settings, "--static"]),
        compile_pps(source, settings + bindings),
    ]
    print("{ std::string logs[3];")
    for name, value in values.items():
        print(f"auto {name} = {value};")
    for index, text in enumerate(versions):
        print(f"{{ std::string &log = logs[{index}];\n{text}\n}}")
    print("if (logs[0] == logs[1] && logs[1] == logs[2]) count += 30; }")
print('printf("%d chains agree\\n", count); }')
