"""Runs clang-tidy on the files that it has not yet found clean.

A clean result is stored under a hash of all that decides it: the tool, its
configuration, the compile command and the text of every file that is read.
Paths enter the hash relative to the checkout, so clones share their results.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

TIDY = "clang-tidy-19"
COMPILER = "clang++-19"

# The outputs, and a precompiled header, whose source is included as well.
UNWANTED_FLAGS = re.compile(r" -o \S+| -c(?= )| -Xclang -include-pch -Xclang \S+")


class Unit(NamedTuple):
    """A source file, with the flags and the folder that it is compiled with."""

    source: Path
    flags: list[str]
    folder: Path


def read_units(build: Path) -> dict[Path, Unit]:
    """The compile commands. Outside test/, their warnings become errors."""
    units = {}
    for entry in json.loads((build / "compile_commands.json").read_bytes()):
        source = Path(entry["file"]).resolve()
        words = shlex.split(UNWANTED_FLAGS.sub("", entry["command"]))
        flags = [word for word in words[1:] if word != entry["file"]]
        if not source.is_relative_to(Path("test").resolve()):
            flags += ["-Wall", "-Wextra", "-Werror"]
        units[source] = Unit(source, flags, Path(entry["directory"]))
    return units


def run(unit: Unit, *command: str | Path) -> subprocess.CompletedProcess[str]:
    """Runs a tool that takes the unit's flags as its last arguments."""
    return subprocess.run(
        [*command, *unit.flags],
        cwd=unit.folder,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )


class Cache:
    """The clean results, each an empty file that is named by its hash."""

    def __init__(self, build: Path) -> None:
        home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
        self._folder = Path(home, "slxc", "clang-tidy")
        self._folder.mkdir(parents=True, exist_ok=True)
        self._prefixes = [bytes(build.resolve()), bytes(Path.cwd())]
        self._version = subprocess.check_output([TIDY, "--version"])
        self._hash_file = functools.cache(lambda path: self._hash(path.read_bytes()))

    def _hash(self, text: bytes) -> str:
        for prefix in self._prefixes:
            text = text.replace(prefix, b"")
        return hashlib.sha256(text).hexdigest()

    def entry(self, unit: Unit) -> Path:
        """The file that exists if the unit is known to be clean."""
        rule = run(unit, COMPILER, "-M", unit.source).stdout
        names = shlex.split(rule.replace("\\\n", " "))[1:]
        files = [self._hash_file(unit.folder / name) for name in names]
        config = run(unit, TIDY, "--dump-config", unit.source, "--").stdout
        parts = [str(unit.source), config, *unit.flags, *names, *files]
        return self._folder / self._hash(self._version + "\0".join(parts).encode())


def check(cache: Cache, unit: Unit) -> str:
    """Prints the unit's faults, and returns 'cached', 'clean' or 'faulty'."""
    entry = cache.entry(unit)
    if entry.exists():
        return "cached"
    result = run(unit, TIDY, "--quiet", unit.source, "--")
    if result.returncode != 0:
        print(result.stdout or result.stderr, end="", flush=True)
        return "faulty"
    entry.touch()
    return "clean"


def main() -> int:
    """Checks the files, and returns the exit status."""
    parser = argparse.ArgumentParser(description="Run clang-tidy, from the root.")
    parser.add_argument("--build", type=Path, required=True, metavar="FOLDER")
    parser.add_argument("-j", "--jobs", type=int, default=os.cpu_count())
    parser.add_argument("files", type=Path, nargs="+")
    options = parser.parse_args()

    units = read_units(options.build)
    # A header is checked with each file that includes it.
    sources = [path.resolve() for path in options.files if path.suffix != ".h"]
    unbuilt = [source for source in sources if source not in units]
    for source in unbuilt:
        print(f"{source}: error: no target builds this file")

    chosen = [units[source] for source in sources if source in units]
    with ThreadPoolExecutor(options.jobs) as pool:
        found = list(pool.map(functools.partial(check, Cache(options.build)), chosen))
    found += ["faulty"] * len(unbuilt)
    print(", ".join(f"{found.count(k)} {k}" for k in ("clean", "cached", "faulty")))
    return 1 if "faulty" in found else 0


if __name__ == "__main__":
    sys.exit(main())
