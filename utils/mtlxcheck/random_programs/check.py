"""Checks that every level of optimisation gives a program's expected pixels."""

from collections.abc import Iterator
from pathlib import Path

from .. import CheckError, versions
from ..compiler import Compiler
from ..document import Document
from ..evaluate import SURFACE, evaluate
from ..flatten import Scope, standard_node
from ..graph import Value
from ..pixels import difference
from ..validate import validate
from .machine import settled
from .program import Program, make_program

_LEVELS = ("-O0", "-O1", "-O2")
_WINDOW = SURFACE._replace(size=16)
_TOLERANCE = 1e-3


def _faults(compiler: Compiler, program: Program, source: Path) -> Iterator[str]:
    text = f"#version {versions.running()}\n{program.source}"
    source.write_text(text, encoding="utf-8")
    values: dict[tuple[str, str], Value] = {}
    for level in _LEVELS:
        output = source.with_suffix(f".{level[1:]}.mtlx")
        compiler.compile(source, output, [level])
        if versions.of_document(output) != versions.running():
            raise CheckError(f"{level} gives a document of another version")
        document = Document(output)
        validate(document, glsl=False)
        scope = Scope(document)
        values |= {(level, name): scope.find(name) for name in program.results}
    pixels = evaluate(values.values(), [_WINDOW])
    for (level, name), value in values.items():
        runs = program.results[name]
        known = settled(runs)
        fault = difference(value.type, runs[0, known], pixels[value][known], _TOLERANCE)
        if fault:
            yield f"{level} {name}: {fault}"


def check_programs(compiler: Compiler, seeds: range, folder: Path) -> str:
    """Checks the program of each seed, and returns a summary."""
    uv = standard_node("texcoord", "vector2", {})
    position = standard_node("position", "vector3", {})
    geometry = evaluate([uv, position], [_WINDOW])
    messages = []
    for seed in seeds:
        program = make_program(seed, geometry[uv], geometry[position])
        try:
            faults = list(_faults(compiler, program, folder / f"random{seed}.mxsl"))
        except CheckError as error:
            faults = [str(error)]
        messages += [f"seed {seed}: {fault}" for fault in faults]
    if messages:
        summary = (
            f"random programs fail for MaterialX {versions.running()}; "
            "--seed N --programs 1 --keep FOLDER writes one out"
        )
        raise CheckError("\n".join([summary, *messages]))
    return f"{len(seeds)} programs agree at {', '.join(_LEVELS)}"
