"""Runs the compiler under test."""

import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from . import CheckError

_TIMEOUT_SECONDS = 120


class Tool:
    """An executable, named by path or found on PATH."""

    def __init__(self, name: str) -> None:
        found = shutil.which(name)
        if found is None:
            raise CheckError(f"cannot run '{name}'")
        self._path = Path(found).absolute()

    def start(
        self, arguments: Sequence[str], folder: Path | None = None
    ) -> subprocess.CompletedProcess[str]:
        """Runs it from within `folder`, whatever the outcome."""
        try:
            return subprocess.run(
                [self._path, *arguments],
                cwd=folder,
                capture_output=True,
                text=True,
                errors="replace",
                timeout=_TIMEOUT_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired as error:
            raise CheckError(str(error)) from error

    def output(self, arguments: Sequence[str], folder: Path | None = None) -> str:
        """What it prints. It must succeed."""
        result = self.start(arguments, folder)
        if result.returncode != 0:
            raise CheckError(
                f"exit status {result.returncode} with {' '.join(arguments)}\n"
                + "\n".join(result.stderr.splitlines()[:30])
            )
        return result.stdout


def _arguments(source: Path, output: Path, options: Sequence[str]) -> list[str]:
    return [*options, f"--emit={output.suffix[1:]}", str(source), "-o", str(output)]


class Compiler(Tool):
    """An slxc executable. The suffix of an output says what to emit."""

    def run(
        self,
        source: Path,
        output: Path,
        options: Sequence[str],
        folder: Path | None = None,
    ) -> subprocess.CompletedProcess[str]:
        """Compiles from within `folder`, whatever the outcome."""
        return self.start(_arguments(source, output, options), folder)

    def compile(
        self,
        source: Path,
        output: Path,
        options: Sequence[str],
        folder: Path | None = None,
    ) -> None:
        """Like `run`, but the compiler must succeed."""
        self.output(_arguments(source, output, options), folder)
