"""Runs a command on a pseudo-terminal, and prints what a user would have seen.

Usage: terminal.py PIPE TEXT COMMAND...

The command reads the named pipe PIPE, which holds it up until a line of
progress has appeared. Then it gets TEXT. Each line that was erased is printed
after "erased: ", and each that stayed after "kept: ".
"""

import os
import pty
import re
import select
import signal
import subprocess
import sys
from pathlib import Path

ERASE = "\r\x1b[K"


def read(terminal: int, patience: float) -> bytes:
    """What comes next; nothing at the end, or once the patience is used up."""
    try:
        ready = select.select([terminal], [], [], patience)[0]
        return os.read(terminal, 65536) if ready else b""
    except OSError:
        return b""


def give_up(*_: object) -> None:
    process.kill()
    raise TimeoutError("the command did not read the pipe, or did not end")


signal.signal(signal.SIGALRM, give_up)
signal.alarm(90)
pipe, text, *command = sys.argv[1:]
os.mkfifo(pipe)
ours, theirs = pty.openpty()
with subprocess.Popen(command, stdout=theirs, stderr=theirs) as process:
    os.close(theirs)
    with Path(pipe).open("w") as gate:
        seen = b""
        patience = float(os.environ.get("PATIENCE", "60"))
        while ERASE.encode() not in seen and (more := read(ours, patience)):
            seen += more
        gate.write(text)
    while more := read(ours, 60):
        seen += more
Path(pipe).unlink()

for line in seen.decode().removesuffix("\r\n").split("\r\n"):
    parts = line.split(ERASE)
    *erased, kept = (re.sub(r"\x1b\[[?0-9;]*[a-z]", "", part) for part in parts)
    print(*(f"erased: {part}\n" for part in erased if part), sep="", end="")
    if kept:
        print("kept:", kept)
sys.exit(process.returncode)
