"""Compiles the programs of limit_cases.py to each of their outputs.

The limits are lowered and the long programs are short, on a small stack. With
--full they have their real sizes, and the cost of each compile is printed.
"""

import argparse
import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import limit_cases
from limit_cases import Case

LOWERED = (
    "--max-source-size=4000000",
    "--max-operations=20000",
    "--max-macro-tokens=600000",
    "--max-generated-text=2000000",
)


def compile_case(
    case: Case, output: str, flags: list[str], full: bool
) -> tuple[int, str]:
    """The exit status and the messages."""

    def restrict() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
        if full:
            resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
        elif case.is_long:
            resource.setrlimit(resource.RLIMIT_STACK, (1 << 19, 1 << 19))

    main = next(iter(case.files))
    command = ["slxc", main, f"--emit={output}", "-o", "out/", *flags, *case.arguments]
    if output == "png" and case.is_long:
        command.append("--size=16")
    if output == "spirv" and main.endswith(".hlsl"):
        command.append("--stage=vertex")
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        process = subprocess.Popen(command, stderr=log, preexec_fn=restrict)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if full:
            cost = f"{usage.ru_utime + usage.ru_stime:6.2f} s {usage.ru_maxrss >> 10:5}"
            print(cost, "MiB", case.name, "to", output, flush=True)
        log.seek(0)
        return process.returncode, log.read()


def check_refused(case: Case, output: str, full: bool) -> str:
    """What is wrong with the result, if anything."""
    status, errors = compile_case(
        case, output, [] if full or "nesting" in case.expected else list(LOWERED), full
    )
    first = re.search(".*error: .*", errors)
    expected = rf"[^<\s]+:\d+:\d+: error: .*({case.expected})"
    if status != 1 or not first or not re.match(expected, first[0]):
        return f"status {status}: {errors[:300]}"
    return "an output was written" if Path("out").exists() else ""


def check_long(case: Case, output: str, full: bool) -> str:
    """Likewise. An output that can be run must give the right value."""
    status, errors = compile_case(case, output, [], full)
    if status != 0:
        return f"status {status}: {errors[:300]}"
    (path,) = Path("out").iterdir()
    result = case.expected
    if output == "hlsl":
        result = path.read_text()
    elif output in ("mtlx", "slx") and not full:
        if case.name.startswith("msl"):  # It defines a node, which must be used.
            call = "float r = S();"
            Path("use.mxsl").write_text(f'#include "{path}"\n{call}\n')
        program = "use.mxsl" if Path("use.mxsl").exists() else str(path)
        command = ["slx-run", program, "--set", "texcoord=1,1"]
        result = subprocess.run(
            command, capture_output=True, text=True, check=True
        ).stdout
    path.unlink()
    return "" if case.expected in result else f"wrong result: {result[-300:]}"


def main() -> int:
    """Runs one group of cases."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("group", choices=[*limit_cases.REFUSED, "long"])
    parser.add_argument("--full", action="store_true")
    parser.add_argument("--filter", default="", help="matches `NAME to OUTPUT`")
    options = parser.parse_args()
    if options.group == "long":
        cases = limit_cases.long(1_000_000 if options.full else 10_000)
    else:
        cases = limit_cases.REFUSED[options.group]()
    passed = failed = 0
    for case in cases:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            for name, text in case.files.items():
                Path(name).write_text(text)
            check = check_long if case.is_long else check_refused
            for output in case.outputs:
                if not re.search(options.filter, f"{case.name} to {output}"):
                    continue
                if problem := check(case, output, options.full):
                    print(f"FAILED {case.name} to {output}: {problem}", flush=True)
                passed, failed = passed + (not problem), failed + bool(problem)
    print(f"{passed} passed, {failed} failed")
    return bool(failed) or not passed


if __name__ == "__main__":
    sys.exit(main())
