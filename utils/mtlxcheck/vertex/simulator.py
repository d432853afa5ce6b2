"""Compiles a shader for the PICA200, checks its form, and runs it in `slx-run`."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from .. import CheckError
from ..compiler import Compiler, Tool
from ..scene import Array

# The last axis of each value runs along a register.
Values = Mapping[str, ArrayLike]

_LIMIT = re.compile(r"error: .*(512|16 temporary|descriptors|96 float)")
_DECLARED = re.compile(r"^\.(?:in|fvec|bool|uniform) (\w+)", re.MULTILINE)
_OUTPUT = re.compile(r"^(o\d+) \((\w+).*\) = (.*)", re.MULTILINE)
_WRITE = re.compile(r"^ *\d+ +\w+ (o\d+)(?:\.(\w+))?,", re.MULTILINE)


class TooLargeError(CheckError):
    """The compiler has refused a shader, and named a limit of the hardware."""


def _spell(value: ArrayLike) -> str:
    rows = np.atleast_1d(np.asarray(value, np.float64))
    rows = rows.reshape(-1, rows.shape[-1])
    # A lane that the value lacks holds a number that no shader should see.
    filled = np.pad(rows, ((0, 0), (0, 4 - rows.shape[1])), constant_values=77)
    numbers = rows if np.asarray(value).dtype == bool else filled
    return ",".join(f"{number:.9g}" for number in numbers.ravel())


def spell_flags(values: Values) -> list[str]:
    """The options that give `slx-run` these values."""
    return [f"--set={name}={_spell(value)}" for name, value in values.items()]


def _check_writes(trace: str) -> None:
    """A second write to a lane of an output can hang the hardware."""
    writes = Counter(
        f"{register}.{lane}"
        for register, lanes in _WRITE.findall(trace)
        for lane in lanes or "xyzw"
    )
    if not writes:
        raise CheckError("the trace shows no write to an output")
    if twice := [lane for lane, count in writes.items() if count > 1]:
        raise CheckError(f"written more than once: {', '.join(twice)}")


class Binary:
    """A compiled shader, of which the compiler had nothing to say."""

    def __init__(
        self, slxc: Compiler, slx_run: Tool, source: Path, stem: Path, *options: str
    ) -> None:
        self._slxc, self._slx_run = slxc, slx_run
        self._source, self._options = source, options
        self._path = Path(f"{stem}.shbin")
        self._translate(source, self._path, options)
        self._listing = slxc.output([str(self._path)])
        self._names = set(_DECLARED.findall(self._listing))

    def _translate(self, source: Path, output: Path, options: Sequence[str]) -> None:
        result = self._slxc.run(source, output, options)
        if result.returncode == 1 and _LIMIT.search(result.stderr):
            raise TooLargeError(result.stderr)
        if result.returncode or result.stderr:
            raise CheckError(f"exit status {result.returncode}\n{result.stderr[:2000]}")

    def check_assembly(self) -> None:
        """Raises unless the printed assembly gives this program, with no warning."""
        text = self._path.with_suffix(".pica")
        again = self._path.with_suffix(".again.shbin")
        printing = ["--emit=pica-asm", str(self._source), "-o", str(text)]
        self._slxc.output([*self._options, *printing])
        try:
            self._translate(text, again, [])
        except CheckError as error:
            raise CheckError(f"its assembly is refused: {error}") from error
        if self._slxc.output([str(again)]) != self._listing:
            raise CheckError("its assembly gives another program")

    def run(self, values: Values) -> dict[str, Array]:
        """The outputs by first semantic. Values that the shader lacks are ignored."""
        flags = spell_flags({n: values[n] for n in values if n in self._names})
        printed = self._slx_run.output([str(self._path), "--trace", *flags])
        _check_writes(printed)
        outputs = {}
        for register, semantic, listed in _OUTPUT.findall(printed):
            if "-" in listed.split(", "):
                raise CheckError(f"a lane of {register} is never written")
            outputs[semantic] = np.array(listed.split(", "), np.float64)
        return outputs
