"""Types each line into a shell on a terminal, presses Tab, and prints the result."""

import os
import pty
import re
import signal
import sys

# Each makes a shell load the completion from the folder $SHARE.
SHELLS = {
    "bash": (
        ["bash", "--norc"],
        'for f in "$SHARE"/bash-completion/completions/*; do . "$f"; done',
    ),
    "zsh": (
        ["zsh", "-f"],
        'fpath+=("$SHARE/zsh/site-functions"); bindkey -e; '
        "autoload compinit; compinit -u -D",
    ),
}


def read_until(terminal: int, pattern: bytes) -> str:
    """Reads until the pattern matches, and returns its group."""
    seen = b""
    while not (found := re.search(pattern, seen)):
        seen += os.read(terminal, 4096)
    return found[1].decode()


def main() -> None:
    """Takes the name of the shell, and reads the lines from standard input."""
    command, setup = SHELLS[sys.argv[1]]
    lines = sys.stdin.read().splitlines()
    child, terminal = pty.fork()
    if not child:
        os.execvpe(command[0], command, {**os.environ, "TERM": "dumb", "HISTFILE": ""})
    signal.alarm(60)
    # Keys must wait for the line editor, which has started once it prompts.
    os.write(terminal, f"{setup}; PS1=$((6*7))'> '\n".encode())
    read_until(terminal, b"(42> )")
    for line in lines:
        # The ! shows where the cursor was left. Ctrl-A goes to the start.
        os.write(terminal, f"{line}\t!\x01echo $((7*7))'\x05'\n".encode())
        print(read_until(terminal, rb"(?s)\b49(slx[^\r]*)\r.*42> "))
    os.close(terminal)


if __name__ == "__main__":
    main()
