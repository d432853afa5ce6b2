"""PPS beside the C preprocessor, on one file written for each."""

import random
import subprocess
from collections.abc import Iterator, Sequence

from mtlxcheck import CheckError

from . import measure
from .reports import Bench, Row

_VALUES = {"useFog": 1, "useShadow": 0, "hasMap": 1, "quality": 2, "lights": 4}
_CONDITIONS = (
    "@useFog",
    "@hasMap && @useShadow",
    "!@useShadow",
    "@quality >= {} && @useFog",
    "@lights > {} || @quality == 1",
)


def _sources(lines: int) -> tuple[str, str]:
    """The text with directives and with #if. Three lines in ten are directives."""
    rng = random.Random(1)
    pps, cpp = [], []
    for block in range(lines // 10):
        condition = rng.choice(_CONDITIONS).format(rng.randrange(9))
        for word, count in (("if " + condition, 3), ("else", 2), ("endif", 2)):
            code = "".join(
                f"    color.rgb += weight{block} * shade(uv, {rng.random():.3f});\n"
                for _ in range(count)
            )
            pps.append(f"    /*<$static {word}>*/\n{code}")
            cpp.append(f"#{word.replace('@', '')}\n{code}")
    return "".join(pps), "".join(cpp)


def with_values(lines: int) -> str:
    """A file of that many lines whose conditions need no options."""
    text = _sources(lines)[0]
    for name, value in _VALUES.items():
        truth = name.startswith(("use", "has"))
        text = text.replace(f"@{name}", f"({value} == 1)" if truth else str(value))
    return text


def against_cpp(bench: Bench, sizes: Sequence[int]) -> Iterator[Row]:
    """The cost of both tools, once their outputs are seen to agree."""
    yield "Lines", "CPU ms", "cpp's", "Wall ms", "cpp's", "Peak MiB", "M instructions"
    source, plain = bench.scratch / "big.hlsl", bench.scratch / "big.c"
    macros = [f"-D{name}={value}" for name, value in _VALUES.items()]
    for lines in sizes:
        for path, text in zip((source, plain), _sources(lines), strict=True):
            path.write_text(text, encoding="utf-8")
        ours: measure.Command = [bench.slxc, source, *macros]
        theirs: measure.Command = ["cpp", "-P", plain, *macros]
        words = [subprocess.check_output(tool).split() for tool in (ours, theirs)]
        if words[0] != words[1]:
            raise CheckError("slxc and cpp disagree")
        output = ["-o", str(bench.scratch / "big.out")]
        ours, theirs = [*ours, *output], [*theirs, *output]
        cpu, wall = measure.times(ours, bench.runs)
        cpp_cpu, cpp_wall = measure.times(theirs, bench.runs)
        size = measure.peak_mebibytes(ours), measure.million_instructions(ours)
        figures = cpu, cpp_cpu, wall, cpp_wall, *size
        yield f"{lines:,}", *(f"{figure:,.1f}" for figure in figures)
