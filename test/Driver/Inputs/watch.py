"""Drives `slxc --watch` in the current folder through the scenario that is named.

Each step waits for a line of the compiler. To show that something starts no
compile, a scenario changes another input, whose line must be the next.
"""

import os
import re
import signal
import struct
import subprocess
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

STATUS = re.compile(r"slxc: (compiled|could not compile) (\S+) \(\d+ ms\)\n")
GOOD, BAD = "compiled", "could not compile"


class Watch:
    """A running compiler."""

    def __init__(self, process: subprocess.Popen[str]) -> None:
        self.process = process

    def expect(self, outcome: str, name: str) -> str:
        """Waits for the next compile to end, and returns its diagnostics."""
        text = ""
        for line in self.process.stderr:
            if found := STATUS.fullmatch(line):
                assert found.groups() == (outcome, name), text + line
                return text
            text += line
        raise AssertionError("the watch has ended: " + text)


@contextmanager
def watching(*arguments: str, end: int = signal.SIGTERM) -> Iterator[Watch]:
    command = ["slxc", "--watch", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield Watch(process)
            process.send_signal(end)
            assert process.wait() == 0
            assert process.stderr.read() == ""
        finally:
            process.kill()
    assert not list(Path().rglob(".slxc-*"))


def save(name: str, text: str | bytes) -> None:
    """Saves by rename, so that no half of the file can be seen."""
    Path(".new").write_bytes(text.encode() if isinstance(text, str) else text)
    Path(".new").replace(name)


def scaled(factor: object) -> str:
    return f"vec3 v = position() * {factor};\n"


def holds(name: str, factor: int) -> bool:
    return f'value="{factor}"' in Path(name).read_text()


def saves() -> None:
    source = Path("a.mxsl")
    save("a.mxsl", scaled(2))
    with watching("a.mxsl", "-o", "a.mtlx", end=signal.SIGINT) as watch:
        watch.expect(GOOD, "a.mxsl")
        assert holds("a.mtlx", 2)
        save("a.mxsl", scaled(3))
        watch.expect(GOOD, "a.mxsl")
        assert holds("a.mtlx", 3)

        source.write_text(scaled(4))
        while not holds("a.mtlx", 4):
            watch.expect(GOOD, "a.mxsl")

        save("a.mxsl", scaled("oops"))
        errors = ""
        while "oops" not in errors:
            errors = watch.process.stderr.readline()
        watch.expect(BAD, "a.mxsl")
        assert holds("a.mtlx", 4)

        source.unlink()
        assert "cannot read" in watch.expect(BAD, "a.mxsl")
        save("a.mxsl", scaled(5))
        watch.expect(GOOD, "a.mxsl")
        assert holds("a.mtlx", 5)


def same_stamp() -> None:
    """A file system with a coarse clock gives two saves one time."""
    source = Path("a.mxsl")
    save("a.mxsl", scaled(2))
    first = source.stat().st_mtime_ns
    with watching("a.mxsl", "-o", "a.mtlx") as watch:
        watch.expect(GOOD, "a.mxsl")
        watch.process.send_signal(signal.SIGSTOP)
        os.waitpid(watch.process.pid, os.WUNTRACED)
        source.write_text(scaled(3))
        # Such a clock would have moved on if the machine is very slow.
        if source.stat().st_mtime_ns - first < 2e9:
            os.utime(source, ns=(first, first))
        watch.process.send_signal(signal.SIGCONT)
        watch.expect(GOOD, "a.mxsl")
        assert holds("a.mtlx", 3)


def includes() -> None:
    save("a.mxsl", '#include "k.mxsl"\n' + scaled("K"))
    save("b.mxsl", scaled(2))
    with watching("a.mxsl", "b.mxsl", "-Inear", "-Ifar", "-o", ".") as watch:
        assert "cannot find" in watch.expect(BAD, "a.mxsl")
        watch.expect(GOOD, "b.mxsl")
        for factor, folder in [(3, "far"), (4, "far"), (5, "near")]:
            Path(folder).mkdir(exist_ok=True)
            save(f"{folder}/k.mxsl", f"#define K {factor}\n")
            watch.expect(GOOD, "a.mxsl")
            assert holds("a.mtlx", factor)
        save("far/k.mxsl", "no longer read")
        for factor in (6, 7):
            save("b.mxsl", scaled(factor))
            watch.expect(GOOD, "b.mxsl")


def during_compile() -> None:
    """An include that is a pipe holds the compile after the input was read."""
    os.mkfifo("gate.mxsl")
    save("a.mxsl", '#include "gate.mxsl"\n' + scaled(2))
    with watching("a.mxsl", "-o", "a.mtlx") as watch:
        with Path("gate.mxsl").open("w"):
            save("a.mxsl", scaled(3))
        watch.expect(GOOD, "a.mxsl")
        watch.expect(GOOD, "a.mxsl")
        assert holds("a.mtlx", 3)


def own_outputs() -> None:
    """The outputs go into a folder that is included as a whole."""
    Path("parts").mkdir()
    save("parts/first.mxsl", "#define FIRST\n")
    save("a.mxsl", '#include "parts"\n#ifndef K\n#define K 2\n#endif\n' + scaled("K"))
    save("b.mxsl", scaled(2))
    with watching("--emit=ir", "-MD", "a.mxsl", "b.mxsl", "-o", "parts") as watch:
        watch.expect(GOOD, "a.mxsl")
        watch.expect(GOOD, "b.mxsl")
        for factor in (3, 4):
            save("b.mxsl", scaled(factor))
            watch.expect(GOOD, "b.mxsl")
        save("parts/k.mxsl", "#define K 5\n")
        watch.expect(GOOD, "a.mxsl")
        assert "5.0" in Path("parts/a.sir").read_text()


def context_file() -> None:
    save("a.hlsl", "/*<$static if fancy>*/\nFANCY\n/*<$static endif>*/\n")
    save("c.json", '{"values": {"fancy": false}}')
    with watching("a.hlsl", "--context=c.json", "-o", "out.hlsl") as watch:
        watch.expect(GOOD, "a.hlsl")
        assert "FANCY" not in Path("out.hlsl").read_text()
        save("c.json", '{"values": {"fancy": true}}')
        watch.expect(GOOD, "a.hlsl")
        assert "FANCY" in Path("out.hlsl").read_text()


def make_pixel(color: bytes) -> bytes:
    header = b"IHDR" + struct.pack(">2I5B", 1, 1, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in (header, b"IDAT" + zlib.compress(b"\0" + color), b"IEND")
    )


def texture() -> None:
    save("a.mxsl", 'color3 c = image("t.png");\n')
    with watching("--emit=png", "--size=2", "a.mxsl", "-o", "a.png") as watch:
        assert "t.png" in watch.expect(GOOD, "a.mxsl")
        pictures = {Path("a.png").read_bytes()}
        for color in (b"\xff\0\0", b"\0\xff\0"):
            save("t.png", make_pixel(color))
            assert watch.expect(GOOD, "a.mxsl") == ""
            pictures.add(Path("a.png").read_bytes())
        assert len(pictures) == 3


def give_up(*_: object) -> None:
    raise TimeoutError("the compiler did not answer")


signal.signal(signal.SIGALRM, give_up)
signal.alarm(120)
globals()[sys.argv[1]]()
