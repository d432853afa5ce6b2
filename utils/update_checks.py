#!/usr/bin/env python3
"""Writes or refreshes the CHECK lines of tests from what their RUN lines print."""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent

# lit runs the test as usual, but in a suite whose FileCheck only takes notes.
SUITE = """
lit_config.load_config(config, {site!r})
config.test_source_root = {folder!r}
config.test_exec_root = {scratch!r}
config.environment["PATH"] = {scratch!r} + ":" + config.environment["PATH"]
"""
RECORDER = """#!{python}
import argparse, json, sys
parser = argparse.ArgumentParser()
parser.add_argument("-check-prefix", "--check-prefix", "--check-prefixes",
                    "-check-prefixes", dest="prefix", action="append")
parser.add_argument("-input-file", "--input-file", type=open, default=sys.stdin)
options = parser.parse_known_args()[0]
record = [",".join(options.prefix or ["CHECK"]), options.input_file.read()]
with open({log!r}, "a") as log:
    print(json.dumps(record), file=log)
"""

RUN_LINE = re.compile(r"(\W*)RUN:")
DIRECTIVES = r"(-(NEXT|SAME|EMPTY|NOT|DAG|LABEL|COUNT-\d+))?:"


class UpdateError(Exception):
    """A test cannot be updated. The message is for the user."""


class Dialect(NamedTuple):
    """How to find the names in a kind of output, and how FileCheck matches one."""

    # The name is group 1.
    mention: re.Pattern[str]
    capture: str


# Quoted text comes first, so that a percent sign in it is passed over.
IR = Dialect(re.compile(r'"(?:[^"\\]|\\.)*"|%([\w.]+)'), r"[^ ,:]+")
MATERIALX = Dialect(
    re.compile(r'(?:<(?!input |output |node)\w+ name| nodename)="([^"]+)"'), r'[^"]+'
)


def record_outputs(test: Path, scratch: Path) -> dict[str, str]:
    """Runs a test, and returns the text that each prefix is matched against."""
    site = ROOT / os.environ.get("SLX_BUILD_DIR", "build") / "test/lit.site.cfg.py"
    if not site.exists():
        raise UpdateError(f"{site} does not exist; run utils/test.sh")
    log = scratch / "outputs.jsonl"
    log.touch()
    (scratch / "lit.cfg.py").write_text(
        SUITE.format(site=str(site), folder=str(test.parent), scratch=str(scratch))
    )
    recorder = scratch / "FileCheck"
    recorder.write_text(RECORDER.format(python=sys.executable, log=str(log)))
    recorder.chmod(0o755)
    lit = (ROOT / ".venv/bin/lit", "--verbose", scratch / test.name)
    result = subprocess.run(lit, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise UpdateError(f"its RUN lines fail\n{result.stdout}{result.stderr}")

    outputs: dict[str, str] = {}
    for prefix, text in map(json.loads, log.read_text().splitlines()):
        if "," in prefix:
            raise UpdateError(f"give each FileCheck one prefix, not {prefix}")
        if not text.strip():
            raise UpdateError(f"there is no output for {prefix}")
        if outputs.setdefault(prefix, text) != text:
            raise UpdateError(f"RUN lines with different output share {prefix}")
    if not outputs:
        raise UpdateError("no RUN line calls FileCheck")
    return outputs


def capture_names(
    lines: list[str], dialect: Dialect, is_kept: Callable[[str], bool]
) -> Iterator[str]:
    """Replaces names with FileCheck variables, which their first mention defines."""
    variables: dict[str, str] = {}

    def replace(found: re.Match[str]) -> str:
        name = found[1]
        if name is None or is_kept(name):
            return found[0]
        if name in variables:
            text = variables[name]
        else:
            variable = re.sub(r"^(?=\d)", "V", re.sub(r"\W", "_", name, flags=re.A))
            variable = variable.upper()
            while variable in variables.values():
                variable += "_"
            variables[name] = variable
            text = f"{variable}:{dialect.capture}"
        before, after = found.start(1) - found.start(), found.end(1) - found.start()
        return f"{found[0][:before]}[[{text}]]{found[0][after:]}"

    for line in lines:
        # Each function numbers its values anew.
        if dialect is IR and not line.startswith(" "):
            variables.clear()
        yield dialect.mention.sub(replace, line)


def make_patterns(output: str, words: set[str], folders: list[Path]) -> list[str]:
    """A FileCheck pattern for each line of output. `words` are the test's own."""
    output = re.sub(r"([\[{])(?=\1)", r"{{\\\1}}", output)
    for folder in folders:
        output = output.replace(str(folder), "{{.*}}")
    lines = [line.rstrip() for line in output.strip("\n").splitlines()]
    if output.startswith("slx.ir "):
        return list(capture_names(lines, IR, lambda _: False))
    if "<materialx" in output:
        lines = [line for line in lines if not line.startswith("<?xml")]
        return list(capture_names(lines, MATERIALX, words.__contains__))
    return lines


def make_checks(prefix: str, patterns: list[str]) -> Iterator[str]:
    """Directives that match the patterns on consecutive lines."""
    for number, pattern in enumerate(patterns):
        suffix = "" if number == 0 else "-NEXT" if pattern else "-EMPTY"
        yield f"{prefix + suffix + ':':{len(prefix) + 6}} {pattern}".rstrip()


def rewrite(test: Path, outputs: dict[str, str], scratch: Path) -> str:
    """The text of a test, with new checks in the place of the old."""
    lines = test.read_text(encoding="utf-8").splitlines()
    prefixes = "|".join(map(re.escape, outputs))
    check = re.compile(rf"\W*({prefixes}){DIRECTIVES}")
    old = [number for number, line in enumerate(lines) if check.match(line)]
    lines = [line for line in lines if not check.match(line)]
    runs = {
        n: found[1] for n, line in enumerate(lines) if (found := RUN_LINE.match(line))
    }
    code = " ".join(line.partition("//")[0] for line in lines if "RUN:" not in line)
    words = set(re.findall(r"\w+", code))

    checks = [
        runs[max(runs)] + line
        for prefix, output in outputs.items()
        for line in make_checks(
            prefix, make_patterns(output, words, [scratch, test.parent, ROOT])
        )
    ]
    if old:
        place = old[0]
    elif test.suffix == ".mtlx" or "split-file" in "".join(lines[n] for n in runs):
        # Only here are the checks sure to be in a comment, and in no input file.
        place = max(runs) + 1
    else:
        place = len(lines)
        checks.insert(0, "")
    lines[place:place] = checks
    return "\n".join(lines) + "\n"


def main() -> int:
    """Updates each test, and returns the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", type=Path, nargs="+")
    status = 0
    for name in parser.parse_args().tests:
        try:
            test = name.resolve(strict=True)
            with tempfile.TemporaryDirectory() as folder:
                scratch = Path(folder).resolve()
                text = rewrite(test, record_outputs(test, scratch), scratch)
            test.write_text(text, encoding="utf-8")
        except (UpdateError, OSError) as error:
            print(f"{name}: error: {str(error).rstrip()}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
