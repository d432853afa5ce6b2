"""Runs every row of a corpus's cases.tsv through the compiler."""

import csv
import functools
import multiprocessing
import re
import shlex
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from . import CheckError, versions
from .compare import compare
from .compiler import Compiler
from .document import Document
from .validate import validate

_LOCATED_ERROR = re.compile(r"^.+:\d+:\d+: error: ", re.MULTILINE)
_LOADLIB = re.compile(r'^\s*#\s*loadlib\s+"([^"]+)"', re.MULTILINE)


class _Case(NamedTuple):
    input: str
    expected: str
    options: list[str]


def _libraries(source: Path) -> list[Path]:
    """What `#loadlib` leaves out of a document. Source has a .mtlx beside it."""
    names = _LOADLIB.findall(source.read_text(encoding="utf-8", errors="replace"))
    return [(source.parent / name).with_suffix(".mtlx") for name in names]


def _check(compiler: Compiler, folder: Path, case: _Case, output: Path) -> None:
    if case.expected == "error":
        result = compiler.run(Path(case.input), output, case.options, folder)
        if result.returncode != 1 or not _LOCATED_ERROR.search(result.stderr):
            raise CheckError(
                "expected exit status 1 and a located error, "
                f"got status {result.returncode}\n{result.stderr}"
            )
        if output.exists():
            raise CheckError("a document was written in spite of the error")
        return

    compiler.compile(Path(case.input), output, case.options, folder)
    expected = folder / case.expected
    libraries = _libraries(folder / case.input)
    optimised = "-O0" not in case.options
    version = versions.of_document(expected)
    if versions.of_document(output) != version:
        raise CheckError(f"expected a MaterialX {version} document")
    if version == versions.LEGACY:
        common = [str(output), *(f"--library={path}" for path in libraries)]
        versions.run_legacy(["validate", "--no-glsl", *common])
        lenient = ["--allow-overwritten"] if optimised else []
        versions.run_legacy(["compare", *lenient, str(expected), *common])
    else:
        actual = Document(output, libraries)
        validate(actual, glsl=False)
        compare(Document(expected, libraries), actual, allow_overwritten=optimised)


def _fault(compiler: Compiler, folder: Path, case: _Case) -> str | None:
    with tempfile.TemporaryDirectory() as scratch:
        try:
            _check(compiler, folder, case, Path(scratch, "actual.mtlx"))
        except (CheckError, OSError) as error:
            return str(error).strip()
    return None


def check_corpus(compiler: Compiler, folder: Path, pattern: str, jobs: int) -> None:
    """Checks the rows whose input contains `pattern`, at -O0 and -O1."""
    with (folder / "cases.tsv").open(encoding="utf-8", newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))
    cases = [
        _Case(r["input"], r["expected"], [level, *shlex.split(r["arguments"] or "")])
        for r in rows
        if pattern in r["input"]
        for level in ("-O0", "-O1")
    ]
    if not cases:
        raise CheckError(f"no input of {folder / 'cases.tsv'} contains '{pattern}'")
    failed = 0
    # The workers inherit the recursion limit, and no OpenGL context exists yet.
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("fork")) as pool:
        faults = pool.map(functools.partial(_fault, compiler, folder), cases)
        for case, fault in zip(cases, faults, strict=True):
            if fault is not None:
                failed += 1
                print(f"FAIL: {case.input} {shlex.join(case.options)}")
                print("  " + fault.replace("\n", "\n  "), flush=True)
    print(f"{len(cases) - failed} passed, {failed} failed", flush=True)
    if failed:
        raise CheckError("the corpus does not hold")
