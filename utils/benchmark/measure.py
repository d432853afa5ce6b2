"""Measures whole processes. Each function fails if the command does."""

import json
import re
import shlex
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]


class Times(NamedTuple):
    """Milliseconds: the mean of user and system time, and the median elapsed."""

    cpu: float
    wall: float


def run(command: Command) -> subprocess.CompletedProcess[str]:
    """Runs a command that must succeed, and keeps what it prints."""
    return subprocess.run(
        command, capture_output=True, text=True, errors="replace", check=True
    )


def times(command: Command, runs: int) -> Times:
    """The times of `runs` runs, after one that warms the file cache."""
    with tempfile.NamedTemporaryFile() as report:
        options = ["--shell=none", "--warmup=1", f"--runs={runs}"]
        text = shlex.join(map(str, command))
        run(["hyperfine", *options, "--export-json", report.name, text])
        result = json.loads(Path(report.name).read_bytes())["results"][0]
    return Times(1000 * (result["user"] + result["system"]), 1000 * result["median"])


def peak_mebibytes(command: Command) -> float:
    """The largest resident set."""
    # A direct child would inherit this process's own peak.
    return int(run(["time", "--format=\n%M", *command]).stderr.split()[-1]) / 1024


def million_instructions(command: Command) -> float:
    """The instructions executed in user mode, the dynamic loader's included."""
    with tempfile.NamedTemporaryFile() as profile:
        output = f"--callgrind-out-file={profile.name}"
        log = run(["valgrind", "--tool=callgrind", output, *command]).stderr
    return int(re.findall(r"Collected : (\d+)", log)[-1]) / 1e6
