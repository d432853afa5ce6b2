"""Disturbs the tools as they write, and checks what they leave.

Usage: outputs.py failures | signals
"""

import os
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

VARIATIONS = "".join(f"V{i} = {{ 0, 1 }};" for i in range(8))
SOURCES = {
    "a.mxsl": "mutable float r = time();\nfor (int i = 0:2000) { r = sin(r); }\n",
    "a.sir": "slx.ir 1\n" + "".join(f"func @f{i} {{\nyield\n}}\n" for i in range(9999)),
    "a.bsl": f"shader S {{ variations {{ {VARIATIONS} }};\n"
    "code { void vsmain() { int i = V0 + V7; } }; };\n",
    "a.pica": ".out p position\n.proc main\n"
    + "mov r0, v0\n" * 99
    + "mov p, r0\nend\n.end\n",
}

TO_FILES = [
    "slxc a.mxsl -o out/a.mtlx -MD",
    "slxc a.mxsl --emit=png -o out/a.png",
    "slxc a.bsl -o out -MF out/a.d",
    "slxc a.pica -o out/a.shbin --header out/a.h",
    "slxc --driver=mxslc a.mxsl -o out/a.mtlx",
    "slx-opt a.sir -o out/a.sir",
]
TO_STREAM = [
    "slxc a.mxsl -MF out/a.d",
    "slxc a.pica --header out/a.h",
    "slxc --list-passes",
    "slx-opt a.sir",
    "slx-run a.pica --trace",
]
OUT = Path("out")
NOBODY = 65534


def start(command: str, **options: Any) -> subprocess.Popen[str]:
    """Starts a copy of the tool, which any user can reach."""
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE} | options
    return subprocess.Popen(f"./{command}".split(), text=True, **options)


def contents() -> dict[str, bytes]:
    """All that the output folder holds."""
    return {path.name: path.read_bytes() for path in OUT.iterdir()}


def make_old(command: str) -> dict[str, bytes]:
    """Fills the output folder with old outputs, and returns the new ones."""
    shutil.rmtree(OUT, ignore_errors=True)
    OUT.mkdir()
    process = start(command)
    errors = process.communicate()[1]
    assert process.returncode == 0, errors
    new = contents()
    for name in new:
        Path("out", name).write_text("old")
    return new


def expect(command: str, status: int, message: str, **options: Any) -> None:
    """Checks that the disturbed command says `message`, and changes nothing."""
    old = contents()
    process = start(command, **options)
    errors = process.communicate()[1]
    assert process.returncode == status, (command, process.returncode, errors)
    assert errors.startswith("slxc: error: cannot write") or not message, errors
    assert errors.count("\n") == bool(message) and message in errors, (command, errors)
    assert contents() == old, command


def limit_files() -> None:
    """Lets files grow to 64 bytes only."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (64, 64))


@contextmanager
def pipe(closed: bool) -> Iterator[tuple[int, int]]:
    """Both ends of a pipe."""
    reading, writing = os.pipe()
    if closed:
        os.close(reading)
    yield reading, writing
    os.close(writing)


def failures() -> None:
    """No room, no permission and no reader."""
    for command in TO_FILES:
        make_old(command)
        expect(command, 1, "File too large", preexec_fn=limit_files)
        OUT.chmod(0o555)
        user = NOBODY if os.geteuid() == 0 else None
        expect(command, 1, "Permission denied", user=user)
        OUT.chmod(0o755)
    for command in TO_STREAM:
        make_old(command)
        with Path("/dev/full").open("wb") as full:
            expect(command, 1, "No space left on device", stdout=full)
        with Path("log").open("wb") as log:
            expect(command, 1, "File too large", stdout=log, preexec_fn=limit_files)
        with pipe(closed=True) as (_, writing):
            expect(command, -signal.SIGPIPE, "", stdout=writing)
            # Python ignores SIGPIPE, and so may whatever starts the tool.
            expect(command, 1, "Broken pipe", stdout=writing, restore_signals=False)
    make_old(TO_FILES[0])
    expect("slxc a.mxsl -o out/a.mtlx -MF none/a.d", 1, "No such file")
    expect("slxc a.mxsl -o out/a.mtlx -MF /dev/full", 1, "No space left on device")
    expect("slxc a.mxsl -o out/a.mtlx -MF out", 1, "Is a directory")


def restore_signals() -> None:
    """Undoes what a shell does for a job in the background."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


def signals() -> None:
    """A signal leaves all of the old outputs or all of the new ones."""
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        for command in TO_FILES:
            for waits in (False, True):
                new = make_old(command)
                old = contents()
                process = start(command, preexec_fn=restore_signals)
                while waits and process.poll() is None:
                    waits = len(list(OUT.iterdir())) == len(old)
                process.send_signal(number)
                assert not process.communicate()[1], command
                assert process.returncode in (0, -number), command
                assert contents() in (old, new), command
        # A reader that stops reading must not keep the signal from working.
        make_old(TO_STREAM[0])
        old = contents()
        with pipe(closed=False) as (reading, writing):
            process = start(TO_STREAM[0], stdout=writing, preexec_fn=restore_signals)
            os.read(reading, 1)
            process.send_signal(number)
            assert process.wait() == -number and contents() == old


def main() -> None:
    """Runs one group of checks in a scratch folder."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        os.chdir(folder)
        os.umask(0o022)
        for tool in ("slxc", "slx-opt", "slx-run"):
            shutil.copy(shutil.which(tool) or tool, tool)
        for name, text in SOURCES.items():
            Path(name).write_text(text)
        {"failures": failures, "signals": signals}[sys.argv[1]]()


if __name__ == "__main__":
    main()
