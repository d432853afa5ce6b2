"""Gives each document to the MaterialX package of its own version.

The 1.39 package upgrades a 1.38 document as it reads it, which would hide a
node that 1.38 lacks. One process can hold only one package, so a command that
needs the other runs again in a child process.
"""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from . import CheckError

CURRENT = "1.39"
LEGACY = "1.38"

_FOLDER_VARIABLE = "MTLXCHECK_MATERIALX_138"
_CHILD_VARIABLE = "MTLXCHECK_RUNNING"


def running() -> str:
    """The version of the package that this process imports."""
    return os.environ.get(_CHILD_VARIABLE, CURRENT)


def of_document(path: Path) -> str:
    """The version of the package that should read a document."""
    text = re.sub(rb"<!--.*?-->", b"", path.read_bytes(), flags=re.DOTALL)
    legacy = re.search(rb"<materialx\b[^>]*\sversion\s*=\s*[\"']1\.38[\"'.]", text)
    return LEGACY if legacy else CURRENT


def run_legacy(arguments: Sequence[str]) -> str:
    """Runs a sub-command with the 1.38 package and returns what it printed."""
    folder = Path(os.environ.get(_FOLDER_VARIABLE, Path(sys.prefix, "materialx-1.38")))
    if not (folder / "MaterialX").is_dir():
        raise CheckError(
            f"MaterialX 1.38 is not in {folder}; {_FOLDER_VARIABLE} names another place"
        )
    search_path = os.pathsep.join([str(folder), str(Path(__file__).parent.parent)])
    child = subprocess.run(
        [sys.executable, "-m", "mtlxcheck", *arguments],
        env={**os.environ, "PYTHONPATH": search_path, _CHILD_VARIABLE: LEGACY},
        capture_output=True,
        text=True,
        check=False,
    )
    if child.returncode != 0:
        message = child.stdout + child.stderr.removeprefix("error: ")
        raise CheckError(message.strip() or f"exit status {child.returncode}")
    return child.stdout
