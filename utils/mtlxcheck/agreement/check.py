"""Compares what the evaluator and each target make of a shader."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import CheckError
from ..compiler import Compiler, Tool
from ..document import Document
from ..graph import Literal
from ..metasl_programs.program import make_program
from ..pixels import difference
from ..probe import seeded
from ..random_programs.machine import Mask, settled
from ..validate import validate
from . import renderer
from .renderer import Settings
from .targets import Graph, Outputs, run_evaluator, run_glsl, run_hlsl

_LEVELS = ("-O0", "-O1")
_TOLERANCE = 1e-3
# Each sample costs the evaluator a process, so it sees only so many of a shader.
_EVALUATIONS = 6
# Enough to try each item of a small enum, and both values of a bool.
_CHANGED_TRIALS = 5


class _Reference(NamedTuple):
    """The outputs for some trials, and the samples at which they are certain."""

    trials: Sequence[Settings]
    outputs: Outputs
    known: Mask


@dataclass
class Checker:
    """The tools under test, and a folder for what they write."""

    compiler: Compiler
    evaluator: Tool
    folder: Path

    def check_files(self, sources: Sequence[Path]) -> Iterator[str]:
        """Checks every shader against its unoptimised GLSL, and describes each."""
        faults = []
        for source in sources:
            graphs = {level: self._graphs(source, level) for level in _LEVELS}
            for name, graph in graphs[_LEVELS[0]].items():
                found = list(self._shader_faults(source, name, graphs))
                faults += [f"{source}: {name}: {fault}" for fault in found]
                if not found:
                    agree = ("" if graph.images() else "the evaluator, ") + "GLSL, HLSL"
                    yield f"{name}: {agree} and MaterialX agree at {', '.join(_LEVELS)}"
        if faults:
            raise CheckError("\n".join(["results disagree", *faults]))

    def check_programs(self, seeds: range) -> str:
        """Checks the random shader of each seed, and returns a summary."""
        faults = [
            f"seed {seed}: {fault}"
            for seed in seeds
            for fault in self._seed_faults(seed)
        ]
        if faults:
            summary = (
                "random shaders fail; --seed N --programs 1 --keep FOLDER saves one"
            )
            raise CheckError("\n".join([summary, *faults]))
        return f"{len(seeds)} shaders agree at {', '.join(_LEVELS)}"

    def _compile(self, source: Path, kind: str, level: str, entry: str = "") -> Path:
        parts = filter(None, (source.stem, entry, level[1:], kind))
        output = self.folder / ".".join(parts)
        options = [level, f"--entry={entry}"] if entry else [level]
        self.compiler.compile(source, output, options)
        return output

    def _graphs(self, source: Path, level: str) -> dict[str, Graph]:
        document = Document(self._compile(source, "mtlx", level))
        validate(document)
        if not document.definitions:
            raise CheckError(f"{source}: no shader is defined")
        graphs = [Graph(document, definition) for definition in document.definitions]
        return {graph.name: graph for graph in graphs}

    def _shader_faults(
        self, source: Path, name: str, graphs: dict[str, dict[str, Graph]]
    ) -> Iterator[str]:
        graph = graphs[_LEVELS[0]][name]
        trials: list[Settings] = [{}]
        trials += [
            {key: _changed(port, number) for key, port in graph.ports.items()}
            for number in range(_CHANGED_TRIALS)
        ]
        glsl = self._compile(source, "glsl", _LEVELS[0], name)
        known = np.ones((len(trials), renderer.SAMPLES), np.bool_)
        reference = _Reference(trials, run_glsl(glsl, graph, trials), known)
        for level in _LEVELS:
            yield from self._faults(source, level, graphs[level][name], reference)
        try:
            validate(Document(self._compile(source, "mtlx", _LEVELS[-1], name)))
        except CheckError as error:
            yield str(error)

    def _seed_faults(self, seed: int) -> Iterator[str]:
        program = make_program(seed, renderer.geometry())
        source = self.folder / f"random{seed}.msl"
        source.write_text(program.source, encoding="utf-8")
        known = settled(np.concatenate(list(program.results.values()), axis=2))
        outputs = {name: runs[:1] for name, runs in program.results.items()}
        reference = _Reference([program.settings], outputs, known[np.newaxis])
        for level in _LEVELS:
            try:
                (graph,) = self._graphs(source, level).values()
            except CheckError as error:
                yield f"{level} MaterialX: {error}"
            else:
                yield from self._faults(source, level, graph, reference)

    def _faults(
        self, source: Path, level: str, graph: Graph, reference: _Reference
    ) -> Iterator[str]:
        def evaluator() -> Iterable[str]:
            arguments = [level, str(source), f"--entry={graph.name}"]
            return [] if graph.images() else self._evaluate(arguments, graph, reference)

        def glsl() -> Iterable[str]:
            path = self._compile(source, "glsl", level, graph.name)
            return _differences(
                graph, reference, run_glsl(path, graph, reference.trials)
            )

        def materialx() -> Iterable[str]:
            return _differences(graph, reference, graph.run(reference.trials))

        def hlsl() -> Iterable[str]:
            path = self._compile(source, "hlsl", level, graph.name)
            outputs = run_hlsl(self.compiler, path, graph, reference.trials)
            return _differences(graph, reference, outputs)

        checks: dict[str, Callable[[], Iterable[str]]] = {
            "evaluator": evaluator,
            "GLSL": glsl,
            "MaterialX": materialx,
            "HLSL": hlsl,
        }
        for target, check in checks.items():
            try:
                faults = list(check())
            except CheckError as error:
                faults = [str(error)]
            yield from (f"{level} {target}: {fault}" for fault in faults)

    def _evaluate(
        self, arguments: Sequence[str], graph: Graph, reference: _Reference
    ) -> Iterator[str]:
        places = np.argwhere(reference.known)
        chosen = np.zeros_like(reference.known)
        outputs = {name: pixels.copy() for name, pixels in reference.outputs.items()}
        # One sample of each equal share, and others at each level.
        for share, offset in enumerate(seeded(arguments[0])[:_EVALUATIONS]):
            trial, sample = places[int((share + offset) / _EVALUATIONS * len(places))]
            chosen[trial, sample] = True
            settings = renderer.inputs_at(sample) | reference.trials[trial]
            printed = run_evaluator(self.evaluator, arguments, graph, settings)
            for name, numbers in printed.items():
                outputs[name][trial, sample] = numbers
        return _differences(graph, reference._replace(known=chosen), outputs)


def _changed(port: Literal, trial: int) -> tuple[float, ...]:
    """Another value for a port. Real numbers stay near their defaults."""
    if port.type == "boolean":
        return (trial % 2,)
    if port.type == "integer":
        return (trial,)
    offsets = seeded(f"{port.port}{trial}")
    return tuple(
        number * (0.8 + 0.3 * offset) + 0.02 * offset
        for number, offset in zip(port.numbers, offsets, strict=False)
    )


def _differences(graph: Graph, reference: _Reference, actual: Outputs) -> Iterator[str]:
    if list(actual) != list(reference.outputs):
        raise CheckError(f"the outputs are {', '.join(actual)}")
    for name, expected in reference.outputs.items():
        for trial, known in enumerate(reference.known):
            wanted, got = expected[trial, known], actual[name][trial, known]
            if not np.isfinite(wanted).all():
                yield f"{name}: the expected value is not finite"
                break
            if fault := difference(graph.outputs[name].type, wanted, got, _TOLERANCE):
                yield f"{name}: {fault}" + f" in trial {trial}" * (len(expected) > 1)
                break
