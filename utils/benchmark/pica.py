"""The assembler beside picasso, and the compiler beside glslangValidator."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from mtlxcheck import CheckError

from . import measure
from .reports import Bench, Row


def against_picasso(
    bench: Bench, sources: Sequence[Path], picasso: Path
) -> Iterator[Row]:
    """The time of both tools, once their binaries are seen to be the same."""
    yield "Shader", "CPU ms", "picasso's", "Ratio", "Wall ms", "picasso's", "Ratio"
    outputs = bench.scratch / "ours.shbin", bench.scratch / "theirs.shbin"
    for source in sources:
        ours, theirs = (
            measure.times([tool, "-o", output, source], bench.runs)
            for tool, output in zip((bench.slxc, picasso), outputs, strict=True)
        )
        if outputs[0].read_bytes() != outputs[1].read_bytes():
            raise CheckError(f"slxc and picasso disagree on {source}")
        cells = [
            f"{figure:.2f}"
            for own, other in zip(ours, theirs, strict=True)
            for figure in (own, other, own / other)
        ]
        yield source.name, *cells


def against_glslang(bench: Bench, sources: Sequence[Path]) -> Iterator[Row]:
    """The time from HLSL to a .shbin, and the peer's from the same file to SPIR-V."""
    yield (
        "Shader",
        "CPU ms",
        "glslangValidator's",
        "M instructions",
        "glslangValidator's",
    )
    peer = ["glslangValidator", "-D", "-V", "-S", "vert", "-e", "main"]
    for source in sources:
        commands: list[measure.Command] = [
            [bench.slxc, "--emit=shbin", source, "-o", bench.scratch / "ours.shbin"],
            [*peer, source, "-o", bench.scratch / "theirs.spv"],
        ]
        figures = [measure.times(command, bench.runs).cpu for command in commands]
        figures += map(measure.million_instructions, commands)
        yield source.stem, *(f"{figure:.1f}" for figure in figures)
