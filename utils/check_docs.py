#!/usr/bin/env python3
"""Runs the commands and examples of Markdown pages, as docs/testing.md describes."""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent

# The tool and the suffix for each language whose blocks are compiled.
COMPILERS = {
    "slx": ("slxc", ".mxsl"),
    "mxsl": ("slxc", ".mxsl"),
    "sir": ("slx-opt", ".sir"),
}

# These install, build, measure or run the tests, of which this check is one.
NOT_RUN = re.compile(
    r"(?:\w+=\S+ +)*(?:bash +)?(?:(?:cmake|ninja|git|sudo|apt-get|\S*\blit)\s"
    r"|(?P<script>utils/(?:test|lint|benchmark|fuzz)\.sh|\.ci/run)\b)"
)
FENCE = re.compile(r"^( *)(`{3,})([^`\n]*)\n(.*?)^\1\2 *$", re.MULTILINE | re.DOTALL)
TIMEOUT_SECONDS = 300


class Block(NamedTuple):
    """A fenced block, with the words that follow its language as options."""

    line: int
    language: str
    options: dict[str, str]
    text: str


class Command(NamedTuple):
    """A command, and the output that the page shows, if it shows output."""

    line: int
    text: str
    output: str | None


def read_blocks(page: str) -> Iterator[Block]:
    """The fenced blocks of a page."""
    for found in FENCE.finditer(page):
        language, *words = found[3].split() or [""]
        options = {key: value for key, _, value in (w.partition("=") for w in words)}
        text = re.sub(f"(?m)^{found[1]}", "", found[4])
        yield Block(page.count("\n", 0, found.start()) + 1, language, options, text)


def read_commands(block: Block) -> Iterator[Command]:
    """The commands of a `console` or `sh` block."""
    command = r"((?:.*\\\n)*.+)\n"
    console = block.language == "console"
    pattern = rf"^\$ {command}((?:(?!\$ ).*\n)*)" if console else f"^{command}"
    for found in re.finditer(pattern, block.text, re.MULTILINE):
        line = block.line + 1 + block.text.count("\n", 0, found.start())
        yield Command(line, found[1], found[2] if console else None)


def matches(shown: str, actual: str) -> bool:
    """Compares texts. `...` is any part of a line or, alone, any lines."""
    lines = [line.rstrip() for line in actual.rstrip().splitlines()]
    # The numbers of actual lines that the shown lines so far can account for.
    reached = {0}
    for line in shown.rstrip().splitlines():
        if line.strip() == "..." and reached:
            reached = set(range(min(reached), len(lines) + 1))
            continue
        pattern = re.compile(".*".join(map(re.escape, line.rstrip().split("..."))))
        reached = {
            n + 1 for n in reached if n < len(lines) and pattern.fullmatch(lines[n])
        }
    return len(lines) in reached


class Checkout:
    """A scratch copy of the project, in which one page's commands run."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._status = 0
        for name in ("docs", "grammar", "include", "lib", "test", "tools", "utils"):
            shutil.copytree(ROOT / name, folder / name)
        (folder / ".venv").symlink_to(ROOT / ".venv")
        (folder / "build").symlink_to(ROOT / os.environ.get("SLX_BUILD_DIR", "build"))
        (folder / "utils/run.sh").write_text('#!/bin/sh\nexec slxc "$@"\n')

    def write(self, name: str, text: str) -> None:
        """Creates a file for later commands."""
        path = self._folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")

    def run(self, command: Command) -> str | None:
        """Runs a command, and returns what is wrong with the outcome."""
        if skipped := NOT_RUN.match(command.text):
            script = skipped["script"]
            exists = script is None or (ROOT / script).exists()
            return None if exists else f"{script} does not exist"
        result = subprocess.run(
            # The subshell lets a page show the last status with `echo $?`.
            ["bash", "-c", f"(exit {self._status}); {command.text}"],
            cwd=self._folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            timeout=TIMEOUT_SECONDS,
            check=False,
        )
        self._status = result.returncode
        allowed = (0, 1, 2) if "error:" in (command.output or "") else (0,)
        if result.returncode not in allowed:
            fault = f"ends with status {result.returncode}"
        elif command.output is not None and not matches(command.output, result.stdout):
            fault = "prints something else"
        else:
            return None
        return f"'{command.text}' {fault}\n{textwrap.indent(result.stdout, '  ')}"


def check_block(block: Block, checkout: Checkout) -> Iterator[tuple[int, str | None]]:
    """The outcome of each check that a block asks for, with its line."""
    if "fragment" in block.options:
        return
    if name := block.options.get("file"):
        checkout.write(name, block.text)
    elif name := block.options.get("from"):
        path = ROOT / name
        text = path.read_text(encoding="utf-8") if path.is_file() else ""
        found = matches(f"...\n{block.text}...", text)
        yield block.line, None if found else f"this is not in {name}"
    elif block.language in COMPILERS:
        tool, suffix = COMPILERS[block.language]
        name = f"line{block.line}{suffix}"
        checkout.write(name, block.text)
        yield block.line, checkout.run(Command(block.line, f"{tool} {name}", None))
    elif block.language in ("console", "sh"):
        for command in read_commands(block):
            yield command.line, checkout.run(command)


def main() -> int:
    """Checks each page, and returns the exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", type=Path, nargs="+")
    checks = failures = 0
    for page in parser.parse_args().pages:
        with tempfile.TemporaryDirectory() as folder:
            checkout = Checkout(Path(folder))
            for block in read_blocks(page.read_text(encoding="utf-8")):
                for line, fault in check_block(block, checkout):
                    checks += 1
                    if fault:
                        failures += 1
                        print(f"{page}:{line}: error: {fault.rstrip()}")
    print(f"{checks - failures} of {checks} examples hold")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
