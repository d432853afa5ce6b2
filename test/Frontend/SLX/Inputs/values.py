"""Prints what MaterialX computes for a program, at the UV (0.25, 0.75).

Usage: values.py SOURCE PREFIX [slxc flags]

The names come from the lines `// CHECK: name: ...` of the source. The documents
of -O0 and -O1 must both be valid, and must give the same values.
"""

import contextlib
import io
import re
import runpy
import subprocess
import sys
from pathlib import Path


def mtlxcheck(*arguments: str) -> str:
    """Runs the checker in this process, which loads the node library once."""
    sys.argv = ["mtlxcheck", *arguments]
    printed = io.StringIO()
    try:
        with contextlib.redirect_stdout(printed):
            runpy.run_module("mtlxcheck", run_name="__main__")
    except SystemExit as stop:
        if stop.code:
            raise
    return printed.getvalue()


def main() -> None:
    """Compiles, validates and evaluates."""
    source, prefix, *flags = sys.argv[1:]
    text = Path(source).read_text(encoding="utf-8")
    names = re.findall(r"^// CHECK: +([\w.]+): ", text, flags=re.MULTILINE)
    documents = {level: f"{prefix}{level}.mtlx" for level in ("-O0", "-O1")}
    for level, document in documents.items():
        command = ["slxc", "--verify-each", level, *flags, source, "-o", document]
        subprocess.run(command, check=True)
    mtlxcheck("validate", *documents.values())
    plain, optimised = (
        mtlxcheck("eval", document, *names, "--at", "0.25,0.75", "--digits", "5")
        for document in documents.values()
    )
    if plain != optimised:
        sys.exit(f"-O0 gives\n{plain}but -O1 gives\n{optimised}")
    print(plain, end="")


if __name__ == "__main__":
    main()
