"""Runs the compiler under test."""

import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from . import CheckError

_TIMEOUT_SECONDS = 120


class Compiler:
    """An slxc executable, named by path or found on PATH."""

    def __init__(self, name: str) -> None:
        found = shutil.which(name)
        if found is None:
            raise CheckError(f"cannot run '{name}'")
        self._path = Path(found).absolute()

    def run(
        self,
        source: Path,
        output: Path,
        options: Sequence[str],
        folder: Path | None = None,
    ) -> subprocess.CompletedProcess[str]:
        """Compiles to MaterialX from within `folder`, whatever the outcome."""
        try:
            return subprocess.run(
                [self._path, *options, "--emit=mtlx", source, "-o", output],
                cwd=folder,
                capture_output=True,
                text=True,
                errors="replace",
                timeout=_TIMEOUT_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired as error:
            raise CheckError(f"{source}: {error}") from error

    def compile(
        self,
        source: Path,
        output: Path,
        options: Sequence[str],
        folder: Path | None = None,
    ) -> None:
        """Like `run`, but the compiler must succeed."""
        result = self.run(source, output, options, folder)
        if result.returncode != 0:
            raise CheckError(
                f"{source}: exit status {result.returncode} with {' '.join(options)}\n"
                + "\n".join(result.stderr.splitlines()[:30])
            )
